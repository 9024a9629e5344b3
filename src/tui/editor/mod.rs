//! Text with a cursor and an undo history. Pages and one-line fields are both edited with it.

mod history;
mod lists;
mod marks;
mod markup;
mod motion;
mod table;
#[cfg(test)]
pub mod tests;
mod text;
mod view;
pub mod wrap;

use std::ops::Range;

pub use history::Run;
use history::{Change, History};
pub use lists::Prefix;
use marks::Marks;
pub use motion::Motion;
pub use text::Text;
use view::View;
pub use view::VisualRow;

use crate::source::Splice;

pub struct Editor {
    text: Text,
    selection: Selection,
    history: History,
    view: View,
    marks: Marks,
    /// The text before this offset is out of sight and out of the cursor's reach.
    floor: usize,
    revision: u64,
    /// Whether plain motions extend the selection, as after Emacs's set-mark.
    marking: bool,
    /// Whether neither cursor nor text has changed since the last kill.
    follows_kill: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Selection {
    anchor: usize,
    cursor: usize,
}

impl Selection {
    fn at(offset: usize) -> Self {
        Self { anchor: offset, cursor: offset }
    }
}

impl Default for Editor {
    fn default() -> Self {
        Self::new("")
    }
}

impl Editor {
    pub fn new(text: &str) -> Self {
        Self {
            text: Text::new(text),
            selection: Selection::default(),
            history: History::default(),
            view: View::default(),
            marks: Marks::default(),
            floor: 0,
            revision: 0,
            marking: false,
            follows_kill: false,
        }
    }

    /// A field, with the cursor after its text.
    pub fn field(text: &str) -> Self {
        Self { selection: Selection::at(text.len()), ..Self::new(text) }
    }

    pub fn text(&self) -> &str {
        self.text.as_str()
    }

    pub fn lines(&self) -> &Text {
        &self.text
    }

    /// A number that grows with every change of the text.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    pub fn cursor(&self) -> usize {
        self.selection.cursor
    }

    pub fn anchor(&self) -> usize {
        self.selection.anchor
    }

    pub fn row(&self) -> usize {
        self.text.row_at(self.cursor())
    }

    /// The selected range, which is empty and at the cursor if nothing is selected.
    pub fn selection(&self) -> Range<usize> {
        let Selection { anchor, cursor } = self.selection;
        anchor.min(cursor)..anchor.max(cursor)
    }

    pub fn selected_text(&self) -> &str {
        &self.text()[self.selection()]
    }

    pub fn floor(&self) -> usize {
        self.floor
    }

    pub fn set_floor(&mut self, floor: usize) {
        self.floor = self.text().floor_char_boundary(floor);
        self.selection = self.within_reach(self.selection);
    }

    /// The part of a line that is within reach.
    pub fn line_range(&self, row: usize) -> Range<usize> {
        let line = self.text.line_range(row);
        line.start.max(self.floor)..line.end.max(self.floor)
    }

    pub fn set_cursor(&mut self, offset: usize) {
        self.marking = false;
        self.select(offset, offset);
    }

    pub fn select(&mut self, anchor: usize, cursor: usize) {
        self.selection = self.within_reach(Selection { anchor, cursor });
        self.follows_kill = false;
        self.history.seal();
        self.view.follow_cursor();
    }

    /// Corrects where the last edit left the cursor, without ending its undo step.
    pub fn nudge_cursor(&mut self, offset: usize) {
        self.selection = self.on_boundaries(Selection::at(offset));
    }

    pub fn toggle_mark(&mut self) {
        let was_marking = self.marking;
        self.set_cursor(self.cursor());
        self.marking = !was_marking;
    }

    /// Where the mark was set, while plain motions extend the selection from it.
    pub fn active_mark(&self) -> Option<usize> {
        self.marking.then_some(self.anchor())
    }

    pub fn follows_kill(&self) -> bool {
        self.follows_kill
    }

    /// Removes a range that goes to the clipboard, and returns what was there.
    pub fn kill(&mut self, range: Range<usize>) -> String {
        let removed = self.text()[range.clone()].to_owned();
        self.replace(range, "", Run::Alone);
        self.follows_kill |= !removed.is_empty();
        removed
    }

    /// Types one character. Undo takes back a word at a time.
    pub fn type_character(&mut self, character: char) {
        let selection = self.selection();
        if !character.is_whitespace() && self.text()[..selection.start].ends_with([' ', '\t']) {
            self.history.seal();
        }
        self.replace(selection, character.encode_utf8(&mut [0; 4]), Run::Typing);
    }

    /// Puts text in place of the selection as one undo step, with this file's line ends.
    pub fn insert(&mut self, text: &str) {
        self.replace(self.selection(), &self.with_line_ends(text), Run::Alone);
    }

    pub fn with_line_ends(&self, text: &str) -> String {
        text::split(text).0.join(self.text.line_end(self.row()))
    }

    /// Deletes the selection, or else as far as the motion goes, and returns what was there.
    pub fn delete(&mut self, motion: Motion) -> String {
        let mut range = self.selection();
        if range.is_empty() {
            let target = self.target(motion);
            range = range.start.min(target)..range.end.max(target);
        }
        let removed = self.text()[range.clone()].to_owned();
        let by_character = matches!(motion, Motion::Left | Motion::Right);
        self.replace(range, "", if by_character { Run::Deleting } else { Run::Alone });
        removed
    }

    /// Replaces a range and leaves the cursor after the new text.
    pub fn replace(&mut self, range: Range<usize>, text: &str, run: Run) {
        // A file may end with its closing fence, and the body must not join that line.
        let needs_break = self.floor == self.text().len()
            && !text.is_empty()
            && !self.text.line(usize::MAX).is_empty();
        let line_end = if needs_break { self.text.line_end(self.row()) } else { "" };
        let splice = Splice::replace(range, [line_end, text].concat());
        let after = Selection::at(splice.range.start + splice.text.len());
        self.commit(&splice, run, after);
    }

    /// Replaces a range, then selects `selected`, which counts from the start of the new text.
    pub fn replace_and_select(&mut self, range: Range<usize>, text: &str, selected: Range<usize>) {
        self.replace(range, text, Run::Alone);
        let start = self.cursor().saturating_sub(text.len());
        self.select(start + selected.start, start + selected.end);
    }

    /// Applies splices anywhere in the text as one step. The cursor stays with the text around
    /// it. False, with nothing done, if they overlap or do not fit.
    pub fn apply(&mut self, splices: &[Splice], run: Run) -> bool {
        let Some(new) = Splice::apply_all(self.text(), splices) else { return false };
        let Selection { anchor, cursor } = self.selection;
        let after = Selection { anchor: shift(anchor, splices), cursor: shift(cursor, splices) };
        if let Some(whole) = Splice::between(self.text(), &new) {
            let top = shift(self.view.top, splices);
            // The one splice that spans them all would take the marks between them away.
            let mut marks = self.marks.clone();
            let mut ordered: Vec<&Splice> = splices.iter().collect();
            ordered.sort_by_key(|splice| splice.range.start);
            for splice in ordered.iter().rev() {
                marks.follow(&self.text, splice);
            }
            self.commit(&whole, run, after);
            marks.note_change(&self.text, whole.range.start);
            self.marks = marks;
            self.view.top = top;
        }
        true
    }

    pub fn undo(&mut self) -> bool {
        let step = self.history.undo();
        let is_undone = self.replay(step);
        if is_undone && let Some(marks) = self.history.undone_marks() {
            self.marks.restore(marks);
        }
        is_undone
    }

    pub fn redo(&mut self) -> bool {
        let step = self.history.redo();
        self.replay(step)
    }

    /// Leaves nothing to undo or redo.
    pub fn clear_history(&mut self) {
        self.history = History::default();
    }

    /// Ends the current undo step.
    pub fn seal(&mut self) {
        self.history.seal();
    }

    /// While this is on, all edits are one undo step.
    pub fn set_grouping(&mut self, grouping: bool) {
        self.history.set_grouping(grouping);
    }

    fn replay(&mut self, step: Option<(Vec<Splice>, Selection)>) -> bool {
        let Some((splices, selection)) = step else { return false };
        for splice in &splices {
            self.change_text(splice);
        }
        self.selection = self.on_boundaries(selection);
        true
    }

    fn commit(&mut self, splice: &Splice, run: Run, after: Selection) {
        let Some(removed) = self.text().get(splice.range.clone()) else { return };
        if removed != splice.text {
            let at = splice.range.start;
            let inserted = splice.text.clone();
            let change = Change { at, removed: removed.to_owned(), inserted };
            self.history.record(change, run, self.selection, after, &self.marks);
            self.change_text(splice);
        }
        self.selection = self.on_boundaries(after);
    }

    /// The floor falls to the top, for the owner to raise again once it has read the new text.
    fn change_text(&mut self, splice: &Splice) {
        self.marks.follow(&self.text, splice);
        self.text.splice(splice);
        self.marks.note_change(&self.text, splice.range.start);
        if splice.range.start < self.view.top {
            self.view.top = shift(self.view.top, std::slice::from_ref(splice));
        }
        if splice.range.start < self.floor {
            self.floor = 0;
        }
        self.revision += 1;
        self.marking = false;
        self.follows_kill = false;
        self.view.text_changed();
    }

    fn within_reach(&self, Selection { anchor, cursor }: Selection) -> Selection {
        self.on_boundaries(Selection {
            anchor: anchor.max(self.floor),
            cursor: cursor.max(self.floor),
        })
    }

    fn on_boundaries(&self, Selection { anchor, cursor }: Selection) -> Selection {
        let snap = |offset| {
            let offset = self.text().floor_char_boundary(offset);
            offset.min(self.text.line_range(self.text.row_at(offset)).end)
        };
        Selection { anchor: snap(anchor), cursor: snap(cursor) }
    }
}

/// Where `offset` lies once the splices, which all count in the old text, are applied.
pub fn shift(offset: usize, splices: &[Splice]) -> usize {
    let mut added = 0;
    let mut removed = 0;
    for Splice { range, text } in splices.iter().filter(|splice| splice.range.start <= offset) {
        let passed = offset.min(range.end) - range.start;
        removed += passed;
        added += if range.end <= offset { text.len() } else { passed.min(text.len()) };
    }
    offset + added - removed
}
