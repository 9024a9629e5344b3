//! Tables in the preview. Columns that do not fit wrap within themselves.

use pulldown_cmark::Alignment;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use crate::tui::widgets::wrapped;

pub struct Table {
    alignments: Vec<Alignment>,
    /// Each row comes with the offset at which it is written.
    rows: Vec<(usize, Vec<Line<'static>>)>,
}

impl Table {
    pub fn new(alignments: Vec<Alignment>) -> Self {
        Self { alignments, rows: Vec::new() }
    }

    pub fn start_row(&mut self, offset: usize) {
        self.rows.push((offset, Vec::new()));
    }

    pub fn add_cell(&mut self, cell: Line<'static>) {
        if let Some((_, cells)) = self.rows.last_mut() {
            cells.push(cell);
        }
    }

    pub fn rows(&self, room: usize, border: Style) -> Vec<(usize, Line<'static>)> {
        let widths = self.widths(room);
        let mut lines = Vec::new();
        for (number, (offset, cells)) in self.rows.iter().enumerate() {
            let cells: Vec<Vec<Line>> =
                cells.iter().zip(&widths).map(|(cell, &width)| wrapped(cell, width)).collect();
            for depth in 0..cells.iter().map(Vec::len).max().unwrap_or(0) {
                let mut line = Line::default();
                for (column, cell) in cells.iter().enumerate() {
                    line.extend((column > 0).then(|| Span::styled(" │ ", border)));
                    let text = cell.get(depth).cloned().unwrap_or_default();
                    line.extend(padded(text, widths[column], self.alignments[column]));
                }
                lines.push((*offset, line));
            }
            if number == 0 {
                let rule: Vec<String> = widths.iter().map(|&width| "─".repeat(width)).collect();
                lines.push((*offset, Line::styled(rule.join("─┼─"), border)));
            }
        }
        lines
    }

    /// The widest columns give way first.
    fn widths(&self, room: usize) -> Vec<usize> {
        let widest = |column| {
            self.rows.iter().filter_map(|(_, cells)| cells.get(column)).map(Line::width).max()
        };
        let wanted: Vec<usize> =
            (0..self.alignments.len()).map(|column| widest(column).unwrap_or(0)).collect();
        let room = room.saturating_sub(3 * wanted.len().saturating_sub(1));
        let fits =
            |&most: &usize| wanted.iter().map(|&width| width.min(most)).sum::<usize>() <= room;
        let most = (3..=room).rev().find(fits).unwrap_or(3);
        wanted.into_iter().map(|width| width.min(most)).collect()
    }
}

fn padded(text: Line<'static>, width: usize, alignment: Alignment) -> Vec<Span<'static>> {
    let spare = width.saturating_sub(text.width());
    let before = match alignment {
        Alignment::Right => spare,
        Alignment::Center => spare / 2,
        Alignment::Left | Alignment::None => 0,
    };
    [vec![Span::raw(" ".repeat(before))], text.spans, vec![Span::raw(" ".repeat(spare - before))]]
        .concat()
}
