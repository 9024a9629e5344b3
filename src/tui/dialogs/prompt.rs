//! Asking for one line of text.

use ratatui::layout::{Margin, Rect};
use ratatui::text::{Line, Span};

use super::{Dialog, Reply};
use crate::source::Result;
use crate::tui::app::App;
use crate::tui::editor::Editor;
use crate::tui::widgets::{Canvas, wrapped};

const WIDTH: u16 = 72;

type OnAccept = Box<dyn FnMut(&mut App, &str) -> Result<()>>;
type Explain = Box<dyn Fn(&str) -> String>;

pub struct Prompt {
    title: String,
    answer: Editor,
    explain: Option<Explain>,
    on_accept: OnAccept,
}

impl Prompt {
    /// If `on_accept` fails, the prompt stays for another try.
    pub fn new(
        title: impl Into<String>,
        text: &str,
        on_accept: impl FnMut(&mut App, &str) -> Result<()> + 'static,
    ) -> Self {
        let on_accept = Box::new(on_accept);
        Self { title: title.into(), answer: Editor::field(text), explain: None, on_accept }
    }

    /// Adds a line under the field, made from what has been typed.
    pub fn explained(self, explain: impl Fn(&str) -> String + 'static) -> Self {
        Self { explain: Some(Box::new(explain)), ..self }
    }
}

impl Dialog for Prompt {
    fn draw(&mut self, canvas: &mut Canvas, _: &App) {
        let width = WIDTH.min(canvas.area().width).saturating_sub(6).into();
        let help = self.explain.iter().map(|explain| explain(self.answer.text().trim()));
        let help: Vec<Line> = help
            .flat_map(|help| wrapped(&Line::styled(help, canvas.scheme.muted), width))
            .collect();
        let inner = canvas.popup(&*self.title, WIDTH, 3 + help.len().min(9) as u16);
        let inner = inner.inner(Margin::new(1, 0));
        let field = canvas.line(inner, Span::styled("› ", canvas.scheme.accent));
        canvas.field(field, &self.answer, true);
        canvas
            .lines(Rect { y: inner.y + 1, height: inner.height.saturating_sub(1), ..inner }, help);
    }

    fn accept(&mut self, app: &mut App) -> Result<Reply> {
        (self.on_accept)(app, self.answer.text().trim()).map(|()| Reply::Close)
    }

    fn allows_retry(&self) -> bool {
        true
    }

    fn field(&mut self) -> Option<&mut Editor> {
        Some(&mut self.answer)
    }
}
