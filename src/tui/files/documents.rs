//! The files that are open, and which of them is on the screen.

use std::collections::BTreeMap;

use crate::source::{Error, Position, Result};
use crate::tui::app::App;
use crate::tui::document::OpenDocument;
use crate::tui::pane::PaneId;

#[derive(Default)]
pub struct Documents {
    by_path: BTreeMap<String, OpenDocument>,
    current: Option<String>,
}

impl Documents {
    pub fn get(&self, path: &str) -> Option<&OpenDocument> {
        self.by_path.get(path)
    }

    pub fn get_mut(&mut self, path: &str) -> Option<&mut OpenDocument> {
        self.by_path.get_mut(path)
    }

    pub fn current(&self) -> Option<&OpenDocument> {
        self.get(self.current.as_ref()?)
    }

    pub fn current_mut(&mut self) -> Option<&mut OpenDocument> {
        self.by_path.get_mut(self.current.as_ref()?)
    }

    pub fn iter(&self) -> impl Iterator<Item = &OpenDocument> {
        self.by_path.values()
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut OpenDocument> {
        self.by_path.values_mut()
    }

    pub fn unsaved_paths(&self) -> Vec<String> {
        self.iter().filter(|it| it.is_unsaved()).map(|it| it.path().to_owned()).collect()
    }

    pub fn insert(&mut self, document: OpenDocument) {
        self.by_path.insert(document.path().to_owned(), document);
    }

    pub fn close(&mut self, path: &str) {
        self.by_path.remove(path);
        self.current.take_if(|current| current == path);
    }
}

impl App {
    pub fn document(&self) -> Option<&OpenDocument> {
        self.files.documents.current()
    }

    /// Edit through its `editor`; the rest of the app follows by itself.
    pub fn document_mut(&mut self) -> Option<&mut OpenDocument> {
        self.files.documents.current_mut()
    }

    pub fn no_page() -> Error {
        Error::new("no page is open").with_help("pick one in the tree")
    }

    /// Any text file of the site, opened if need be, but not put on the screen.
    pub fn load(&mut self, path: &str) -> Result<&mut OpenDocument> {
        if self.files.documents.get(path).is_none() {
            let mut document = OpenDocument::read(self.model.root(), path)?;
            document.read_only = self.model.why_read_only(path);
            self.files.documents.insert(document);
        }
        self.files.documents.get_mut(path).ok_or_else(Self::no_page)
    }

    /// Puts a file on the screen, and leaves the focus where it is.
    pub fn open(&mut self, path: &str) -> Result<()> {
        self.load(path)?;
        if self.files.documents.current.as_deref() == Some(path) {
            return Ok(());
        }
        if let Some(left) = self.files.documents.current_mut() {
            self.vim.escape(&mut left.editor);
        }
        self.files.documents.current = Some(path.to_owned());
        // Pages that were only glanced at would pile up.
        let is_touched = |it: &OpenDocument| {
            it.editor.revision() > 0 || it.editor.cursor() != it.front.body_start || it.is_unsaved()
        };
        self.files.documents.by_path.retain(|open, document| open == path || is_touched(document));
        Ok(())
    }

    /// Puts a file on the screen, and the focus in its text.
    pub fn open_in_buffer(&mut self, path: &str) -> Result<()> {
        self.open(path)?;
        self.layout.focus = PaneId::BUFFER;
        Ok(())
    }

    /// Opens a file with the cursor in the buffer, at a byte offset.
    pub fn open_at_offset(&mut self, path: &str, offset: usize) -> Result<()> {
        self.open(path)?;
        self.load(path)?.jump(offset);
        self.layout.focus = PaneId::BUFFER;
        Ok(())
    }

    /// This is like [`open_at_offset`](Self::open_at_offset). The very start stands for the whole
    /// page.
    pub fn open_at(&mut self, path: &str, position: Position) -> Result<()> {
        let document = self.load(path)?;
        let offset = document.offset_of(position);
        let offset = if offset == 0 { document.editor.floor() } else { offset };
        self.open_at_offset(path, offset)
    }
}

/// Lets an open file go on under a new path, with its cursor and history.
pub fn move_document(app: &mut App, from: &str, to: &str) {
    if let Some(mut document) = app.files.documents.by_path.remove(from) {
        to.clone_into(&mut document.saved.path);
        document.last_seen = None;
        app.files.documents.insert(document);
    }
    if app.files.documents.current.as_deref() == Some(from) {
        app.files.documents.current = Some(to.to_owned());
    }
    for pane in app.panes.iter_mut() {
        pane.follow_move(from, to);
    }
    app.model.touch(from);
    app.model.touch(to);
}
