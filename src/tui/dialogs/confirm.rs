//! A question with a key for each answer, and room for a diff or a list under it.

use std::time::{Duration, Instant};

use ratatui::layout::{Constraint, Layout, Margin};
use ratatui::text::{Line, Span};

use super::{Dialog, Reply};
use crate::source::Result;
use crate::tui::app::App;
use crate::tui::command::Context;
use crate::tui::widgets::{Canvas, List, wrapped};

/// Keys that follow each other within this time are taken for typing.
const TYPING_PAUSE: Duration = Duration::from_secs(1);

type Action = Box<dyn FnOnce(&mut App) -> Result<()>>;

pub struct Confirm {
    title: String,
    message: String,
    choices: Vec<Choice>,
    has_default: bool,
    is_guarded: bool,
    /// When a character last came that was no answer.
    last_stray: Option<Instant>,
    details: Vec<Line<'static>>,
    /// The details as rows, and the width that they were broken for.
    rows: (Vec<Line<'static>>, usize),
    list: List,
}

struct Choice {
    key: char,
    label: String,
    action: Action,
}

impl Confirm {
    /// Without choices it is a notice.
    pub fn new(title: impl Into<String>, message: impl Into<String>) -> Self {
        Self {
            title: title.into(),
            message: message.into(),
            choices: Vec::new(),
            has_default: true,
            is_guarded: false,
            last_stray: None,
            details: Vec::new(),
            rows: (Vec::new(), 0),
            list: List::of_text(0),
        }
    }

    /// Enter takes the first choice.
    pub fn choice(
        mut self,
        key: char,
        label: impl Into<String>,
        action: impl FnOnce(&mut App) -> Result<()> + 'static,
    ) -> Self {
        self.choices.push(Choice { key, label: label.into(), action: Box::new(action) });
        self
    }

    /// Makes sure that a stray Enter does not answer it.
    pub fn without_default(self) -> Self {
        Self { has_default: false, ..self }
    }

    /// This suits a question that one letter opens. After a character that is no answer it takes
    /// none until the typing pauses, so that a word typed into the wrong pane does not agree to it.
    pub fn guarded(self) -> Self {
        Self { is_guarded: true, ..self }
    }

    pub fn with_details(self, details: Vec<Line<'static>>) -> Self {
        Self { details, ..self }
    }

    /// The action is spent even if it fails, so the dialog closes either way.
    fn choose(&mut self, app: &mut App, index: usize) -> Reply {
        if self.last_stray.is_some_and(|last| app.input.last_input() < last + TYPING_PAUSE) {
            self.last_stray = Some(app.input.last_input());
            app.warn("That looked like typing, so it was not taken as an answer");
            return Reply::Stay;
        }
        let outcome = (self.choices.remove(index).action)(app);
        app.report(outcome);
        Reply::Close
    }

    fn answers(&self, canvas: &Canvas) -> Line<'static> {
        let first = if self.has_default { "Enter/" } else { "" };
        let keys = self.choices.iter().enumerate().map(|(index, choice)| {
            let enter = if index == 0 { first } else { "" };
            let shift = if choice.key.is_uppercase() { "Shift-" } else { "" };
            (format!("{enter}{shift}{}", choice.key), &*choice.label)
        });
        let escape = ("Esc".to_owned(), if self.choices.is_empty() { "Close" } else { "Not now" });
        // Spaces that do not break keep each key with its label.
        let spans = keys.chain([escape]).flat_map(|(key, label)| {
            let label = format!(" {label}").replace(' ', "\u{a0}");
            [Span::styled(key, canvas.scheme.key), Span::raw(label + "   ")]
        });
        spans.collect()
    }
}

impl Dialog for Confirm {
    fn draw(&mut self, canvas: &mut Canvas, _: &App) {
        let widest = self.details.iter().take(500).map(Line::width).max().unwrap_or(0);
        let outer = (widest + 4).clamp(66, 110) as u16;
        let outer = canvas.popup_width(outer);
        let width = usize::from(outer.saturating_sub(4));
        if self.rows.1 != width {
            self.rows =
                (self.details.iter().flat_map(|line| wrapped(line, width)).collect(), width);
            self.list.set_length(self.rows.0.len());
        }
        let message: Vec<Line> =
            self.message.lines().flat_map(|line| wrapped(&line.into(), width)).collect();
        let answers = wrapped(&self.answers(canvas), width);
        let ruled = if self.details.is_empty() { 0 } else { 1 };
        let heights = [message.len(), ruled, self.rows.0.len(), 1, answers.len()];
        let heights = heights.map(|height| height.min(200) as u16);
        let inner = canvas.popup(&*self.title, outer, heights.iter().sum::<u16>() + 2);
        let mut constraints = heights.map(Constraint::Length);
        constraints[2] = Constraint::Fill(1);
        let [top, upper_rule, middle, lower_rule, bottom] =
            inner.layout(&Layout::vertical(constraints));
        canvas.lines(top.inner(Margin::new(1, 0)), message);
        canvas.divider(upper_rule, "", true);
        self.list.draw(canvas, middle, true, |index| self.rows.0[index].clone().into());
        canvas.divider(lower_rule, "", true);
        canvas.lines(bottom.inner(Margin::new(1, 0)), answers);
    }

    fn accept(&mut self, app: &mut App) -> Result<Reply> {
        Ok(match (self.choices.is_empty(), self.has_default) {
            (true, _) => Reply::Close,
            (false, true) => self.choose(app, 0),
            (false, false) => Reply::Stay,
        })
    }

    fn shows_answers(&self) -> bool {
        true
    }

    fn list(&mut self) -> Option<&mut List> {
        Some(&mut self.list)
    }

    fn character(&mut self, app: &mut App, character: char) -> Option<Result<Reply>> {
        if let Some(index) = self.choices.iter().position(|choice| choice.key == character) {
            return Some(Ok(self.choose(app, index)));
        }
        if self.is_guarded && !scrolls(app, character) {
            self.last_stray = Some(app.input.last_input());
        }
        None
    }
}

fn scrolls(app: &App, character: char) -> bool {
    let bindings = app.settings.keymap.bindings().iter();
    let mut in_lists = bindings.filter(|binding| binding.context == Context::LIST);
    in_lists.any(|binding| binding.keys.first().and_then(|key| key.character()) == Some(character))
}
