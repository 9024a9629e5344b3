//! Choosing one of many things by typing part of its name.

use ratatui::layout::{Constraint, Layout, Margin, Rect};
use ratatui::style::Style;
use ratatui::text::Span;

use super::{Dialog, Reply};
use crate::source::Result;
use crate::tui::app::App;
use crate::tui::editor::Editor;
use crate::tui::widgets::{Canvas, Fuzzy, List, Row};

type OnPick = Box<dyn FnMut(&mut App, usize) -> Result<()>>;
type OnText = Box<dyn FnMut(&mut App, &str) -> Result<()>>;

pub struct Picker {
    title: String,
    items: Vec<Item>,
    on_pick: OnPick,
    free_text: Option<FreeText>,
    query: Editor,
    /// The query that `matches` belongs to.
    matched: Option<String>,
    /// Indices of items. `None` is the row for the typed text.
    matches: Vec<Option<usize>>,
    list: List,
    allows_retry: bool,
}

/// The label and the detail are searched; the note stands at the right.
#[derive(Clone, Debug, Default)]
pub struct Item {
    pub label: String,
    pub detail: String,
    pub note: String,
}

struct FreeText {
    describe: fn(&str) -> Option<String>,
    on_text: OnText,
}

impl Item {
    pub fn new(label: impl Into<String>, detail: impl Into<String>) -> Self {
        Self { label: label.into(), detail: detail.into(), note: String::new() }
    }

    pub fn with_note(self, note: impl Into<String>) -> Self {
        Self { note: note.into(), ..self }
    }
}

impl Picker {
    /// `on_pick` gets the index in `items`.
    pub fn new(
        title: impl Into<String>,
        items: Vec<Item>,
        on_pick: impl FnMut(&mut App, usize) -> Result<()> + 'static,
    ) -> Self {
        Self {
            title: title.into(),
            list: List::new(items.len()),
            items,
            on_pick: Box::new(on_pick),
            free_text: None,
            query: Editor::default(),
            matched: None,
            matches: Vec::new(),
            allows_retry: true,
        }
    }

    /// Offers the typed text itself, in a row that `describe` words, whenever it does. That row
    /// comes first, unless the best item begins with the text.
    pub fn or_text(
        self,
        describe: fn(&str) -> Option<String>,
        on_text: impl FnMut(&mut App, &str) -> Result<()> + 'static,
    ) -> Self {
        Self { free_text: Some(FreeText { describe, on_text: Box::new(on_text) }), ..self }
    }

    /// Keeps it closed although a job that the choice has started fails.
    pub fn without_retry(self) -> Self {
        Self { allows_retry: false, ..self }
    }

    pub fn starting_at(mut self, index: usize) -> Self {
        self.list.select(index);
        self
    }

    fn described_text(&self) -> Option<String> {
        let query = self.query.text().trim();
        let is_new = !query.is_empty() && self.items.iter().all(|item| item.label != query);
        if !is_new {
            return None;
        }
        (self.free_text.as_ref()?.describe)(query)
    }
}

impl Dialog for Picker {
    fn draw(&mut self, canvas: &mut Canvas, _: &App) {
        let rows = self.items.len().clamp(2, 18) as u16;
        let inner = canvas.popup(&*self.title, 84, rows + 4);
        let count = format!("{}/{}", self.matches.iter().flatten().count(), self.items.len());
        let area = draw_query(canvas, inner, &self.query, &count);
        let scheme = canvas.scheme.clone();
        let mut fuzzy = Fuzzy::new(self.query.text());
        if self.matches.is_empty() {
            canvas.line(area, Span::styled(" Nothing matches", scheme.muted));
        }
        self.list.draw(canvas, area, true, |row| match self.matches[row] {
            Some(index) => {
                let Item { label, detail, note } = &self.items[index];
                let mut spans = fuzzy.spans(label, Style::new(), scheme.matched);
                spans.extend([Span::raw("  "), Span::styled(detail, scheme.muted)]);
                Row::new(spans, Span::styled(note, scheme.accent))
            }
            None => {
                Row::new(Span::styled(self.described_text().unwrap_or_default(), scheme.accent), "")
            }
        });
    }

    fn accept(&mut self, app: &mut App) -> Result<Reply> {
        match (self.list.selected().map(|row| self.matches[row]), &mut self.free_text) {
            (Some(Some(index)), _) => (self.on_pick)(app, index)?,
            (Some(None), Some(free)) => (free.on_text)(app, self.query.text().trim())?,
            _ => return Ok(Reply::Stay),
        }
        Ok(Reply::Close)
    }

    fn allows_retry(&self) -> bool {
        self.allows_retry
    }

    fn field(&mut self) -> Option<&mut Editor> {
        Some(&mut self.query)
    }

    fn list(&mut self) -> Option<&mut List> {
        Some(&mut self.list)
    }

    fn refresh(&mut self, _: &mut App) -> Reply {
        let query = self.query.text();
        if self.matched.as_deref() != Some(query) {
            let pairs = self.items.iter().map(|item| (&*item.label, &*item.detail));
            self.matches = Fuzzy::new(query).rank(pairs).into_iter().map(Some).collect();
            if self.described_text().is_some() {
                let typed = query.to_lowercase();
                let best =
                    self.matches.first().copied().flatten().map(|index| &self.items[index].label);
                let is_begun = best.is_some_and(|label| label.to_lowercase().starts_with(&typed));
                self.matches.insert(usize::from(is_begun), None);
            }
            if self.matched.replace(query.to_owned()).is_some() {
                self.list = List::new(self.matches.len());
            }
        }
        Reply::Stay
    }
}

/// Draws a query with a note at its right and a line under it, and returns the room below.
pub fn draw_query(canvas: &mut Canvas, inner: Rect, query: &Editor, note: &str) -> Rect {
    let rows = [Constraint::Length(1), Constraint::Length(1), Constraint::Fill(1)];
    let [top, rule, rest] = inner.layout(&Layout::vertical(rows));
    let top = canvas.line(top.inner(Margin::new(1, 0)), Span::styled("› ", canvas.scheme.accent));
    let top = canvas.line_right(top, Span::styled(format!(" {note}"), canvas.scheme.muted));
    canvas.field(top, query, true);
    canvas.divider(rule, "", true);
    rest
}
