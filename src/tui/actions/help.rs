//! The keys of the keymap in use, with those of the focused pane first.

use ratatui::text::{Line, Span};

use crate::source::Result;
use crate::tui::app::{App, tables};
use crate::tui::command::{Command, Context};
use crate::tui::dialogs::Confirm;
use crate::tui::keys;
use crate::tui::settings::Keymap;

const KEYS_WIDTH: usize = 22;

pub fn open(app: &mut App) -> Result<()> {
    let scheme = &app.settings.scheme;
    let keymap = &app.settings.keymap;
    let mut areas: Vec<_> = tables::areas().collect();
    areas.sort_by_key(|area| area.context != app.layout.focus.context());
    let mut lines = Vec::new();
    for area in areas {
        let rows = area.commands.iter().map(|command| (keys_of(keymap, command), command));
        let rows = rows.filter(|(keys, _)| !keys.is_empty()).map(|(keys, command)| {
            let keys = keys.iter().take(2).map(|(_, keys)| &**keys).collect::<Vec<_>>().join(", ");
            let keys = Span::styled(format!("{keys:>KEYS_WIDTH$}  "), scheme.key);
            Line::from(vec![keys, Span::raw(command.title)])
        });
        add_group(&mut lines, Line::styled(area.title, scheme.group), rows.collect());
    }
    for (title, marks) in app.panes.iter().filter_map(|pane| pane.legend(scheme)) {
        let rows = marks.into_iter().map(|(mark, meaning)| {
            let indent = Span::raw(" ".repeat(KEYS_WIDTH - 1));
            Line::from(vec![indent, mark, Span::raw("  "), meaning.into()])
        });
        add_group(&mut lines, Line::styled(title, scheme.group), rows.collect());
    }
    let title = format!("Keys of the {} keymap", app.settings.keymap_name);
    let message =
        format!("{} finds every command, also those without a key.", app.key_for("app.palette"));
    app.show(Confirm::new(title, message).with_details(lines));
    Ok(())
}

/// Each of the command's keys once, with the first context that it is bound in.
pub fn keys_of(keymap: &Keymap, command: &Command) -> Vec<(Context, String)> {
    let mut found: Vec<(Context, String)> = Vec::new();
    for binding in keymap.bindings().iter().filter(|it| it.command.name == command.name) {
        let keys = keys::describe(&binding.keys);
        if found.iter().all(|(_, known)| *known != keys) {
            found.push((binding.context, keys));
        }
    }
    found
}

fn add_group(lines: &mut Vec<Line<'static>>, title: Line<'static>, rows: Vec<Line<'static>>) {
    if rows.is_empty() {
        return;
    }
    if !lines.is_empty() {
        lines.push(Line::default());
    }
    lines.push(title);
    lines.extend(rows);
}
