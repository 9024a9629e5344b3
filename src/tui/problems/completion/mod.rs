//! Completing a link's target while it is typed.

mod candidates;
mod slot;

use std::sync::Arc;

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Span;

use self::slot::Slot;
use crate::markdown::LinkForm;
use crate::site::{LinkBase, Site, Target};
use crate::source::{Error, Result, Splice};
use crate::tui::app::App;
use crate::tui::command::Context;
use crate::tui::dialogs::{Dialog, Reply};
use crate::tui::document::OpenDocument;
use crate::tui::editor::Run;
use crate::tui::widgets::{Canvas, Fuzzy, List, Row};

const ROWS: usize = 8;
const WIDTH: u16 = 60;

#[derive(Default)]
pub struct CompletionMemory {
    /// The start of the target that the list is open for. If the list is gone, Esc closed it.
    offered_at: Option<usize>,
    completed: Option<Completed>,
}

/// A target that was just inserted with its closer, which left the cursor behind them.
struct Completed {
    path: String,
    /// Where a fragment would go, unless the target has one.
    target_end: Option<usize>,
    end: usize,
    closer: char,
}

struct Completion {
    /// The snapshot in which the targets count.
    site: Arc<Site>,
    slot: Option<Slot>,
    suggestions: Vec<Suggestion>,
    list: List,
}

struct Suggestion {
    target: Target,
    label: String,
    detail: String,
    is_anchor: bool,
}

/// This is called when a character has been typed into the buffer.
pub fn after_typing(app: &mut App, character: char) {
    if let Some(completed) = app.memory.problems.completion.completed.take() {
        completed.continue_with(app, character);
    }
    let start = slot_at_cursor(app).map(|slot| slot.start);
    let memory = &mut app.memory.problems.completion;
    memory.offered_at.take_if(|at| Some(*at) != start || "(\"#".contains(character));
    if start.is_some() && memory.offered_at.is_none() && app.dialogs.is_empty() {
        show(app);
    }
}

pub fn open(app: &mut App) -> Result<()> {
    let refusal = || Error::new("the cursor is not in a link's target").with_help("type ]( first");
    slot_at_cursor(app).ok_or_else(refusal)?;
    if app.dialogs.find::<Completion>().is_none() {
        show(app);
    }
    Ok(())
}

pub fn step(app: &mut App, rows: isize) -> Result<()> {
    if let Some(completion) = app.dialogs.find::<Completion>() {
        let next = completion.list.selected().unwrap_or(0) as isize + rows;
        completion
            .list
            .select(next.rem_euclid(completion.suggestions.len().max(1) as isize) as usize);
    }
    Ok(())
}

fn show(app: &mut App) {
    let site = Arc::clone(&app.model.site);
    app.show(Completion { site, slot: None, suggestions: Vec::new(), list: List::default() });
}

fn slot_at_cursor(app: &App) -> Option<Slot> {
    let document = app.document().filter(|it| app.is_in_buffer() && it.is_markdown())?;
    let editor = &document.editor;
    let slot = Slot::at(editor.text(), editor.line_range(editor.row()), editor.cursor())?;
    (!document.is_in_code() && editor.selection().is_empty()).then_some(slot)
}

/// The length of the ` >}}` or ` >}})` that `text` starts with.
fn rest_of_ref(text: &str) -> Option<usize> {
    let rest = text.trim_start_matches(' ').strip_prefix(['>', '%'])?.strip_prefix("}}")?;
    Some(text.len() - rest.strip_prefix(')').unwrap_or(rest).len())
}

impl Completed {
    /// Fingers that go on with the closer get no second one, and a `#` goes into the target.
    fn continue_with(self, app: &mut App, character: char) {
        let is_next =
            |it: &&mut OpenDocument| it.path() == self.path && it.editor.cursor() == self.end + 1;
        let Some(document) = app.document_mut().filter(is_next) else { return };
        let editor = &mut document.editor;
        let line = &editor.text()[editor.line_range(editor.row()).start..editor.cursor()];
        let closes_remark =
            character == ')' && line.matches('(').count() >= line.matches(')').count();
        let typed = Splice::remove(self.end..self.end + 1);
        match self.target_end {
            _ if character == self.closer && !closes_remark => {
                editor.apply(&[typed], Run::Typing);
            }
            Some(at) if character == '#' => {
                editor.apply(&[Splice::insert(at, "#"), typed], Run::Typing);
                editor.set_cursor(at + 1);
            }
            _ => return,
        }
        app.sync();
    }
}

impl Dialog for Completion {
    fn draw(&mut self, canvas: &mut Canvas, app: &App) {
        let (Some(cursor), Some(slot)) = (app.layout.cursor, &self.slot) else { return };
        let screen = canvas.area();
        let scheme = canvas.scheme.clone();
        let width = WIDTH.min(screen.width);
        let height = self.suggestions.len().min(ROWS) as u16 + 2;
        let fits_below = cursor.y + height + 1 < screen.bottom();
        let y = if fits_below { cursor.y + 1 } else { cursor.y.saturating_sub(height) };
        let typed = Span::raw(&slot.typed).width() as u16;
        let x = cursor.x.saturating_sub(typed + 2).min(screen.right() - width);
        let inner = canvas.popup_at(Rect { x, y, width, height }, "");
        let mut fuzzy = Fuzzy::new(candidates::query(&slot.typed));
        self.list.draw(canvas, inner, true, |row| {
            let Suggestion { target, label, detail, is_anchor } = &self.suggestions[row];
            let mut left = fuzzy.spans(label, Style::new(), scheme.matched);
            let is_held_back = target.page().is_some_and(|page| !self.site.page(page).published);
            left.extend(
                (is_held_back && !is_anchor)
                    .then(|| Span::styled(" (not published)", scheme.warning)),
            );
            let mark = if *is_anchor { "#" } else { "" };
            Row::new(left, Span::styled([mark, detail].concat(), scheme.muted))
        });
    }

    fn accept(&mut self, app: &mut App) -> Result<Reply> {
        let (Some(slot), Some(row)) = (&self.slot, self.list.selected()) else {
            return Ok(Reply::Close);
        };
        let suggestion = &self.suggestions[row];
        let document = app.document_mut().ok_or_else(App::no_page)?;
        let path = document.path().to_owned();
        let base = LinkBase { path: &path, page: self.site.page_at(&path) };
        let id = suggestion.is_anchor.then_some(&*suggestion.detail);
        let [target, tail] = candidates::format_link(&self.site, base, slot, suggestion.target, id)
            .ok_or_else(|| {
                Error::new(format!("no link from here can lead to {}", suggestion.detail))
            })?;
        let closer = slot.closed_at.is_none().then_some(slot.closer);
        let written = format!("{target}{tail}{}", String::from_iter(closer));
        let words = suggestion.label.replace('[', "\\[").replace(']', "\\]");
        let words = slot.empty_text.map(|at| Splice::insert(at, words));
        let start = slot.start + words.as_ref().map_or(0, |it| it.text.len());
        let mut end = start + written.len() + slot.closed_at.map_or(0, |at| at + 1 - slot.end);
        let splices: Vec<_> =
            words.into_iter().chain([Splice::replace(slot.start..slot.end, written)]).collect();
        document.editor.apply(&splices, Run::Alone);
        if slot.form == LinkForm::Ref {
            end += rest_of_ref(&document.text()[end..]).unwrap_or(0);
        }
        let closer = document.text()[..end].chars().next_back().unwrap_or(slot.closer);
        document.editor.set_cursor(end);
        let is_whole = id.is_none() && slot.closed_at.is_none_or(|at| at == slot.end);
        let target_end = is_whole.then_some(start + target.len());
        let completed = Some(Completed { path, target_end, end, closer });
        app.memory.problems.completion = CompletionMemory { offered_at: None, completed };
        Ok(Reply::Close)
    }

    fn context(&self) -> Option<Context> {
        Some(super::COMPLETION)
    }

    fn list(&mut self) -> Option<&mut List> {
        Some(&mut self.list)
    }

    /// It closes when nothing matches, so that Enter and the arrow keys are the buffer's again.
    fn refresh(&mut self, app: &mut App) -> Reply {
        let slot = slot_at_cursor(app);
        if slot != self.slot {
            self.site = Arc::clone(&app.model.site);
            let path = app.document().map_or("", |document| document.path());
            let base = LinkBase { path, page: self.site.page_at(path) };
            let found = slot.iter().flat_map(|slot| candidates::matching(&self.site, base, slot));
            self.suggestions = found
                .map(|it| Suggestion {
                    target: it.target,
                    label: it.label.to_owned(),
                    detail: it.detail.to_owned(),
                    is_anchor: it.is_anchor,
                })
                .collect();
            self.slot = slot;
            self.list = List::new(self.suggestions.len());
        }
        let start = match &self.slot {
            Some(slot) if !self.suggestions.is_empty() => Some(slot.start),
            _ => None,
        };
        app.memory.problems.completion.offered_at = start;
        if start.is_some() { Reply::Stay } else { Reply::Close }
    }

    fn is_floating(&self) -> bool {
        true
    }
}
