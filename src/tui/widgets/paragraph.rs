//! Breaking styled text into rows.

use ratatui::text::{Line, Span};

use crate::tui::editor::wrap;

/// The rows that `line` needs within `width`; at least one.
pub fn wrapped(line: &Line, width: usize) -> Vec<Line<'static>> {
    let text: String = line.spans.iter().map(|span| &*span.content).collect();
    let (rows, indent) = wrap::rows(&text, width.max(1));
    let mut spans = line.spans.iter().peekable();
    let mut span_start = 0;
    let mut lines = Vec::new();
    for row in rows.into_iter().filter(|row| !row.is_empty() || row.start == 0) {
        let end = row.start + text[row.clone()].trim_end_matches(' ').len();
        let mut pieces = vec![Span::raw(" ".repeat(if row.start == 0 { 0 } else { indent }))];
        while let Some(span) = spans.peek() {
            let span_end = span_start + span.content.len();
            let piece = text.get(span_start.max(row.start)..span_end.min(end));
            pieces.extend(piece.map(|piece| Span::styled(piece.to_owned(), span.style)));
            if span_end > row.end {
                break;
            }
            span_start = span_end;
            spans.next();
        }
        lines.push(Line::from(pieces).style(line.style));
    }
    lines
}
