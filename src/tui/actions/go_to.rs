//! Jumping to a page, a line or a heading by name.

use crate::source::{Position, Result};
use crate::tui::app::App;
use crate::tui::dialogs::{Item, Picker, pick_page};

pub fn page(app: &mut App) -> Result<()> {
    app.model.require_loaded()?;
    pick_page(app, "Go to page", App::open_in_buffer);
    Ok(())
}

pub fn line_or_heading(app: &mut App) -> Result<()> {
    let document = app.document().ok_or_else(App::no_page)?;
    let path = document.path().to_owned();
    let cursor = document.editor.cursor();
    let parsed = app.model.site.parse(document.source());
    let headings = if document.is_markdown() { parsed.body.headings } else { Vec::new() };
    let items = headings.iter().map(|heading| {
        let label = format!("{} {}", "#".repeat(heading.level.into()), heading.text);
        let line = document.editor.lines().row_at(heading.range.start) + 1;
        Item::new(label, "").with_note(line.to_string())
    });
    let items = items.collect();
    let same_path = path.clone();
    let current =
        headings.partition_point(|heading| heading.range.start <= cursor).saturating_sub(1);
    let picker = Picker::new("Go to a heading, or type a line number", items, move |app, index| {
        app.open_at_offset(&path, headings[index].range.start)
    });
    let describe = |text: &str| position(text).map(|at| format!("Line {}", at.line));
    let go = move |app: &mut App, text: &str| {
        position(text).map_or(Ok(()), |at| app.open_at(&same_path, at))
    };
    app.show(picker.or_text(describe, go).starting_at(current));
    Ok(())
}

/// Reads `12` or `12:5`.
fn position(text: &str) -> Option<Position> {
    let (line, column) = text.split_once(':').unwrap_or((text, "1"));
    Some(Position { line: line.parse().ok()?, column: column.parse().unwrap_or(1) })
}
