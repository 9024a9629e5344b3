//! All that speaks to the user: the open dialogs, the notices that wait, and the message.

use std::any::Any;
use std::ops::Range;

use ratatui::layout::Rect;

use super::{Dialog, Notice, Reply};
use crate::source::{Result, Severity};
use crate::tui::app::App;
use crate::tui::widgets::Canvas;

#[derive(Default)]
pub struct Dialogs {
    stack: Vec<Box<dyn Dialog>>,
    /// A dialog that has closed for a foreground job, and comes back if that fails.
    waiting: Option<Box<dyn Dialog>>,
    posted: Vec<Notice>,
    /// This shows in place of the hints until the next key.
    message: Option<(Severity, String)>,
    /// The state that the dialogs were last refreshed for.
    refreshed: [u64; 5],
}

impl Dialogs {
    pub fn len(&self) -> usize {
        self.stack.len()
    }

    pub fn is_empty(&self) -> bool {
        self.stack.is_empty()
    }

    pub fn top(&self) -> Option<&dyn Dialog> {
        self.stack.last().map(|dialog| &**dialog)
    }

    pub fn top_mut(&mut self) -> Option<&mut dyn Dialog> {
        self.stack.last_mut().map(|dialog| &mut **dialog)
    }

    /// The topmost open dialog that is a `D`.
    pub fn find<D: Dialog>(&mut self) -> Option<&mut D> {
        self.stack.iter_mut().rev().find_map(|it| (&mut **it as &mut dyn Any).downcast_mut())
    }

    /// Whether a dialog keeps the keys from the panes.
    pub fn is_modal(&self) -> bool {
        self.top().is_some_and(|dialog| !dialog.is_floating())
    }

    pub fn docked_rows(&self) -> u16 {
        self.stack.iter().map(|dialog| dialog.docked_rows()).max().unwrap_or(0)
    }

    pub fn matches(&self) -> &[Range<usize>] {
        let mut all = self.stack.iter().map(|dialog| dialog.matches());
        all.rfind(|matches| !matches.is_empty()).unwrap_or_default()
    }

    pub fn close_top(&mut self) {
        self.stack.pop();
    }

    pub fn close_top_if(&mut self, condition: impl FnOnce(&mut dyn Dialog) -> bool) {
        self.stack.pop_if(|dialog| condition(&mut **dialog));
    }

    pub fn close_all(&mut self) {
        self.stack.clear();
    }

    /// This is called when the last foreground job has ended.
    pub fn end_wait(&mut self, has_failed: bool) {
        if let Some(dialog) = self.waiting.take()
            && has_failed
        {
            self.stack.push(dialog);
        }
    }

    /// A background job does this instead of showing a dialog. The notice waits until it is opened.
    pub fn notify(&mut self, notice: Notice) {
        self.posted.retain(|posted| posted.text != notice.text);
        self.posted.push(notice);
    }

    pub(super) fn withdraw(&mut self, notice: &Notice) {
        self.posted.retain(|posted| !posted.is_copy_of(notice));
    }

    pub fn posted_notices(&self) -> &[Notice] {
        &self.posted
    }

    pub fn message(&self) -> Option<&(Severity, String)> {
        self.message.as_ref()
    }

    pub fn set_message(&mut self, severity: Severity, text: String) {
        self.message = Some((severity, text));
    }

    pub fn take_message(&mut self) -> Option<(Severity, String)> {
        self.message.take()
    }
}

/// A dialog's methods take the app, so the dialog leaves the stack while one of them runs.
impl App {
    pub fn show(&mut self, mut dialog: impl Dialog) {
        if dialog.refresh(self) == Reply::Stay {
            self.dialogs.stack.push(Box::new(dialog));
        }
    }

    pub fn accept_dialog(&mut self) -> Result<()> {
        self.with_top_dialog(|dialog, app| dialog.accept(app))
    }

    /// Runs `action` on the top dialog, if that is a `D`.
    pub fn with_dialog<D: Dialog>(
        &mut self,
        action: impl FnOnce(&mut D, &mut Self) -> Result<Reply>,
    ) -> Result<()> {
        self.with_top_dialog(|dialog, app| match (dialog as &mut dyn Any).downcast_mut() {
            Some(dialog) => action(dialog, app),
            None => Ok(Reply::Stay),
        })
    }

    /// The dialog returns to the stack under any that `action` opened.
    pub fn with_top_dialog(
        &mut self,
        action: impl FnOnce(&mut dyn Dialog, &mut Self) -> Result<Reply>,
    ) -> Result<()> {
        let Some(mut dialog) = self.dialogs.stack.pop() else { return Ok(()) };
        let index = self.dialogs.len();
        let reply = action(&mut *dialog, self);
        if !matches!(reply, Ok(Reply::Close)) {
            self.dialogs.stack.insert(index.min(self.dialogs.len()), dialog);
        } else if self.jobs.is_busy() && dialog.allows_retry() {
            self.dialogs.waiting = Some(dialog);
        }
        reply.map(drop)
    }
}

/// Refreshes the dialogs if their field, the open page, the site or its audit has changed.
pub fn sync(app: &mut App) {
    let field = app.dialogs.top_mut().and_then(|dialog| dialog.field());
    let field = field.map_or(0, |field| field.revision());
    let page = app.document().map(|it| (it.editor.revision(), it.editor.cursor()));
    let (revision, cursor) = page.unwrap_or_default();
    let state = [app.dialogs.len() as u64, field, revision, cursor as u64, app.model.version()];
    if app.dialogs.refreshed != state {
        app.dialogs.refreshed = state;
        refresh(app);
    }
}

pub fn refresh(app: &mut App) {
    let mut stack = std::mem::take(&mut app.dialogs.stack);
    stack.retain_mut(|dialog| dialog.refresh(app) == Reply::Stay);
    app.dialogs.stack.splice(..0, stack);
}

pub fn draw(app: &mut App, canvas: &mut Canvas) {
    let screen = canvas.area();
    let mut stack = std::mem::take(&mut app.dialogs.stack);
    for dialog in &mut stack {
        if dialog.fades_panes() {
            canvas.fade(Rect { y: 1, height: screen.height - 2, ..screen });
        }
        dialog.draw(canvas, app);
    }
    app.dialogs.stack = stack;
}
