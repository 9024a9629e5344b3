//! The line that is typed after `:`, `/` or `?`.

use std::ops::Range;

use ratatui::layout::{Margin, Rect};
use ratatui::text::{Line, Span};

use super::strokes::ENTER;
use super::{Mode, ex, grammar};
use crate::source::Result;
use crate::tui::app::App;
use crate::tui::command::Context;
use crate::tui::dialogs::{Dialog, Reply};
use crate::tui::editor::{Editor, Motion};
use crate::tui::vim::dispatch;
use crate::tui::widgets::{Canvas, wrapped};

pub const CONTEXT: Context = Context("command-line");

const HELP: &str = "w, q, wq, q!, e!, a line number, s/a/b/g, %s/a/b/g, or a command's name";
const WIDTH: u16 = 78;
const HISTORY_LIMIT: usize = 200;

pub struct CommandLine {
    /// The key that opened it.
    prompt: char,
    field: Editor,
    /// How many lines back in the history the field is.
    age: usize,
    /// The matches of the search that is being typed.
    matches: Vec<Range<usize>>,
    status: String,
}

/// Opens the `:` line, with the range of a selection or of a count.
pub fn open_command_line(app: &mut App) -> Result<()> {
    let mut range = match app.vim.count {
        None => String::new(),
        Some(1) => ".".to_owned(),
        Some(count) => format!(".,.+{}", count - 1),
    };
    if let Some(Mode::Visual { .. }) = app.mode()
        && let Some(document) = app.files.documents.current_mut()
    {
        app.vim.leave_visual(&mut document.editor);
        range = "'<,'>".to_owned();
    }
    app.show(CommandLine::new(':', &range));
    Ok(())
}

pub fn open_search(app: &mut App, is_forward: bool) {
    app.vim.search_origin = app.document().map(|it| (it.editor.anchor(), it.editor.cursor()));
    app.show(CommandLine::new(if is_forward { '/' } else { '?' }, ""));
}

/// Undoes the moves that showed matches while the search was typed.
pub fn return_to_origin(app: &mut App) {
    if let Some((anchor, cursor)) = app.vim.search_origin.take()
        && let Some(document) = app.document_mut()
    {
        document.editor.select(anchor, cursor);
    }
}

impl CommandLine {
    fn new(prompt: char, text: &str) -> Self {
        Self {
            prompt,
            field: Editor::field(text),
            age: 0,
            matches: Vec::new(),
            status: String::new(),
        }
    }

    /// As in vim, Backspace on an empty line closes it.
    pub fn backspace(&mut self, _: &mut App) -> Result<Reply> {
        if self.field.text().is_empty() {
            return Ok(Reply::Close);
        }
        self.field.delete(Motion::Left);
        Ok(Reply::Stay)
    }

    pub fn recall(&mut self, app: &App, is_older: bool) -> Result<Reply> {
        let same_kind = app.vim.history.iter().rev().filter(|it| (it.0 == ':') != self.is_search());
        let mut lines = std::iter::once("").chain(same_kind.map(|(_, line)| line.as_str()));
        let age = if is_older { self.age + 1 } else { self.age.saturating_sub(1) };
        if let Some(line) = lines.nth(age) {
            self.age = age;
            self.field.select(0, usize::MAX);
            self.field.insert(line);
        }
        Ok(Reply::Stay)
    }

    fn is_search(&self) -> bool {
        self.prompt != ':'
    }

    /// Moves the cursor to where Enter would take it.
    fn preview(&mut self, app: &mut App) -> Result<()> {
        let Some((anchor, cursor)) = app.vim.search_origin else { return Ok(()) };
        let editor = &mut app.files.documents.current_mut().ok_or_else(App::no_page)?.editor;
        editor.select(anchor, cursor);
        if self.field.text().is_empty() {
            return Ok(());
        }
        let mut search = app.vim.search.clone();
        search.set_line(self.field.text(), self.prompt == '/')?;
        self.matches = search.matches(editor)?;
        let keys = &app.vim.pending;
        let times = grammar::bare_count(keys.trim_end_matches(self.prompt)).unwrap_or(1);
        let found = search.find(editor, editor.cursor(), false, times)?.offset;
        editor.select(if app.vim.is_visual() { anchor } else { found }, found);
        let number = self.matches.partition_point(|range| range.start <= found);
        self.status = format!("{number} of {}", self.matches.len());
        Ok(())
    }
}

impl Dialog for CommandLine {
    fn draw(&mut self, canvas: &mut Canvas, app: &App) {
        let inner = if self.is_search() {
            let inner = canvas.popup_at(app.layout.dock, "Search");
            let style =
                if self.matches.is_empty() { canvas.scheme.warning } else { canvas.scheme.muted };
            let status = if self.status.is_empty() {
                Line::default()
            } else {
                Line::styled(self.status.clone(), style)
            };
            canvas.label_right(Rect { y: app.layout.dock.y, ..inner }, status);
            inner.inner(Margin::new(1, 0))
        } else {
            let width = WIDTH.min(canvas.area().width).saturating_sub(6);
            let help = wrapped(&Line::styled(HELP, canvas.scheme.muted), width.into());
            let inner =
                canvas.popup("Command", WIDTH, 3 + help.len() as u16).inner(Margin::new(1, 0));
            let below = Rect { y: inner.y + 1, height: inner.height.saturating_sub(1), ..inner };
            canvas.lines(below, help);
            inner
        };
        let room = canvas.line(inner, Span::styled(self.prompt.to_string(), canvas.scheme.accent));
        canvas.field(room, &self.field, true);
    }

    /// The line closes even if its command fails, as the fingers of vim's users expect.
    fn accept(&mut self, app: &mut App) -> Result<Reply> {
        let line = self.field.text();
        if !line.is_empty() && !app.vim.macros.is_playing {
            let entry = (self.prompt, line.to_owned());
            let history = &mut app.vim.history;
            history.retain(|old| *old != entry);
            history.push(entry);
            history.drain(..history.len().saturating_sub(HISTORY_LIMIT));
        }
        let outcome = if self.is_search() {
            return_to_origin(app);
            app.vim.pending.push_str(line);
            dispatch::feed_vim(app, ENTER)
        } else {
            let outcome = ex::run(app, line);
            if !line.is_empty() {
                app.vim.registers.set_text(':', line);
            }
            app.vim.conclude(outcome)
        };
        app.report(outcome);
        Ok(Reply::Close)
    }

    fn context(&self) -> Option<Context> {
        Some(CONTEXT)
    }

    fn field(&mut self) -> Option<&mut Editor> {
        Some(&mut self.field)
    }

    fn refresh(&mut self, app: &mut App) -> Reply {
        self.matches.clear();
        self.status.clear();
        if !app.vim.macros.is_playing
            && let Err(error) = self.preview(app)
        {
            self.status = error.to_string();
        }
        Reply::Stay
    }

    fn matches(&self) -> &[Range<usize>] {
        &self.matches
    }

    fn docked_rows(&self) -> u16 {
        if self.is_search() { 3 } else { 0 }
    }
}
