//! An open file. Form and buffer both edit its one text, so they share one undo history.

use std::cell::OnceCell;
use std::fs::Metadata;
use std::path::Path;
use std::sync::Arc;
use std::time::SystemTime;

use serde::{Deserialize, Serialize};
use similar::{DiffTag, TextDiff};

use super::editor::{Editor, Run};
use super::fences::{self, Fence};
use crate::front_matter::FrontMatter;
use crate::model::Files;
use crate::source::{Position, Result, SourceFile, Splice, check_writable, count_words, paths};

pub struct OpenDocument {
    pub editor: Editor,
    /// The file as it was last read or written: what the user's edits started from.
    pub saved: SourceFile,
    /// This is `None` while the file is not on disk.
    pub stamp: Option<Stamp>,
    /// The file as it is now, if that clashes with the user's edits.
    pub conflict: Option<SourceFile>,
    /// What is known of the file while it is missing from its path.
    pub last_seen: Option<Arc<LastSeen>>,
    /// Texts that the file had before a save, whose headings or URL other pages still link to.
    pub linked_versions: Vec<String>,
    /// Texts that a save has replaced, until the links to them have been checked.
    pub saved_over: Vec<String>,
    pub front: FrontMatter,
    /// Whether the buffer shows the front matter as text, above the body.
    pub is_raw: bool,
    /// Why the text may not be changed.
    pub read_only: Option<&'static str>,
    is_unsaved: bool,
    parsed_revision: Option<u64>,
    fences: OnceCell<Vec<Fence>>,
}

/// Enough of a file's metadata to notice that it may have changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stamp {
    modified: Option<SystemTime>,
    size: u64,
    pub is_read_only: bool,
    pub identity: Option<Identity>,
}

/// What a file keeps when it is renamed. The number alone is soon given to another file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Identity {
    inode: u64,
    /// The time in nanoseconds. Where it is not kept, that of the last change stands in.
    created: u64,
}

pub struct LastSeen {
    pub identity: Option<Identity>,
    /// The site's files while this one was among them.
    pub files: Option<Files>,
}

impl Identity {
    fn of(file: &Metadata) -> Option<Self> {
        let created = file.created().or_else(|_| file.modified()).ok()?;
        let created = created.duration_since(SystemTime::UNIX_EPOCH).ok()?.as_nanos() as u64;
        #[cfg(unix)]
        return Some(Self { inode: std::os::unix::fs::MetadataExt::ino(file), created });
        #[cfg(not(unix))]
        None
    }
}

impl Stamp {
    pub fn of(path: &Path) -> Option<Self> {
        path.metadata().ok().map(|file| Self {
            modified: file.modified().ok(),
            size: file.len(),
            is_read_only: check_writable(path).is_err(),
            identity: Identity::of(&file),
        })
    }
}

impl OpenDocument {
    pub fn read(root: &Path, path: &str) -> Result<Self> {
        let stamp = Stamp::of(&root.join(path));
        Ok(Self::new(paths::Boundary::of(root).read(path)?, stamp))
    }

    /// The cursor starts on the first line of the body.
    pub fn new(saved: SourceFile, stamp: Option<Stamp>) -> Self {
        let mut document = Self {
            editor: Editor::new(&saved.text),
            saved,
            stamp,
            conflict: None,
            last_seen: None,
            linked_versions: Vec::new(),
            saved_over: Vec::new(),
            front: FrontMatter::default(),
            is_raw: false,
            read_only: None,
            is_unsaved: false,
            parsed_revision: None,
            fences: OnceCell::new(),
        };
        document.reparse();
        document.editor.set_cursor(document.front.body_start);
        document.show_raw(document.front.error().is_some());
        document
    }

    pub fn path(&self) -> &str {
        &self.saved.path
    }

    pub fn text(&self) -> &str {
        self.editor.text()
    }

    /// The file as a save would write it.
    pub fn source(&self) -> SourceFile {
        self.saved.with_text(self.text())
    }

    pub fn is_unsaved(&self) -> bool {
        self.is_unsaved
    }

    pub fn is_markdown(&self) -> bool {
        paths::is_markdown(self.path())
    }

    pub fn may_have_front_matter(&self) -> bool {
        self.is_markdown() || self.front.format.is_some()
    }

    /// Brings what is derived from the text up to date. Returns false if the text has not changed.
    pub fn reparse(&mut self) -> bool {
        if self.parsed_revision.replace(self.editor.revision()) == Some(self.editor.revision()) {
            return false;
        }
        self.front = self.read_front_matter();
        self.is_unsaved = self.text() != self.saved.text;
        self.fences.take();
        // Text that the cursor is in must not vanish, as when a fence is typed or an edit undone.
        self.show_raw(self.is_raw || self.editor.selection().start < self.front.body_start);
        true
    }

    fn read_front_matter(&self) -> FrontMatter {
        let is_page = self.is_markdown() || matches!(paths::extension(self.path()), "html" | "htm");
        if is_page { FrontMatter::of_page(self.text()) } else { FrontMatter::default() }
    }

    pub fn show_raw(&mut self, is_raw: bool) {
        self.is_raw = is_raw;
        self.editor.set_floor(if is_raw { 0 } else { self.front.body_start });
    }

    /// Moves the cursor, and brings the front matter into sight if that is where it goes.
    pub fn jump(&mut self, offset: usize) {
        self.show_raw(self.is_raw || offset < self.front.body_start);
        self.editor.set_cursor(offset);
        self.editor.centre();
    }

    pub fn offset_of(&self, Position { line, column }: Position) -> usize {
        let line = self.editor.lines().line_range(line.saturating_sub(1));
        let found = self.text()[line.clone()].char_indices().nth(column.saturating_sub(1));
        found.map_or(line.end, |(at, _)| line.start + at)
    }

    pub fn position(&self) -> Position {
        let row = self.editor.row();
        let before = self.editor.lines().line_range(row).start..self.editor.cursor();
        Position { line: row + 1, column: self.text()[before].chars().count() + 1 }
    }

    /// Changes the text to `new` as one undo step. The cursor stays with the lines around it.
    pub fn rewrite(&mut self, new: &str) {
        let timeout = std::time::Duration::from_millis(100);
        let diff = TextDiff::configure().timeout(timeout).diff_lines(self.text(), new);
        let mut old_at = 0;
        let mut new_at = 0;
        let mut splices = Vec::new();
        for (tag, old_lines, new_lines) in diff.ops().iter().map(|op| op.as_tag_tuple()) {
            let old_size: usize = old_lines.filter_map(|it| diff.old_slice(it)).map(str::len).sum();
            let new_size: usize = new_lines.filter_map(|it| diff.new_slice(it)).map(str::len).sum();
            if tag != DiffTag::Equal {
                splices
                    .push(Splice::replace(old_at..old_at + old_size, &new[new_at..][..new_size]));
            }
            old_at += old_size;
            new_at += new_size;
        }
        self.editor.apply(&splices, Run::Alone);
        let body = if self.is_raw { 0 } else { self.read_front_matter().body_start };
        if self.editor.selection().start < body {
            self.editor.nudge_cursor(body);
        }
    }

    /// Takes `file` as what is on disk, and leaves the text as it is.
    pub fn rebase(&mut self, file: SourceFile) {
        self.saved = file;
        self.conflict = None;
        self.parsed_revision = None;
        self.is_unsaved = self.text() != self.saved.text;
    }

    /// Takes `file` as what is on disk and as the text. Undo brings the old text back.
    pub fn reload(&mut self, file: SourceFile) {
        self.rewrite(&file.text);
        self.rebase(file);
    }

    /// The code blocks in order. A file that is not Markdown is one block.
    pub fn fences(&self) -> &[Fence] {
        self.fences.get_or_init(|| {
            if self.is_markdown() {
                fences::scan(self.editor.lines(), self.front.body_start)
            } else {
                vec![Fence::whole(self.editor.lines(), paths::extension(self.path()))]
            }
        })
    }

    pub fn is_in_code(&self) -> bool {
        let cursor = self.editor.cursor();
        let holds_cursor = |fence: &Fence| (fence.code.start..=fence.code.end).contains(&cursor);
        cursor < self.front.body_start || self.fences().iter().any(holds_cursor)
    }

    pub fn words(&self) -> usize {
        let head = self.text().get(..self.front.body_start).unwrap_or_default();
        self.editor.lines().words().saturating_sub(count_words(head))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::source::Encoding;

    fn document(text: &str) -> OpenDocument {
        OpenDocument::new(SourceFile::new("a.md", text, Encoding::Utf8), None)
    }

    #[test]
    fn the_cursor_keeps_its_line_when_the_text_is_rewritten_around_it() {
        let mut document = document("one\ntwo\nthree\n");
        document.editor.set_cursor(5);
        document.rewrite("zero\none\ntwo\n3\n");
        assert_eq!(document.position(), Position { line: 3, column: 2 });
    }

    #[test]
    fn front_matter_that_is_typed_stays_in_sight() {
        let mut document = document("\nText");
        document.editor.insert("---\ntitle: A\n---");
        document.reparse();
        assert!(document.is_raw);
    }

    #[test]
    fn words_are_counted_without_marks() {
        assert_eq!(document("---\ntitle: A\n---\n## It's low - 潮汐\n").words(), 4);
    }
}
