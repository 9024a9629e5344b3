//! The keys of the keymap in use, with those of the focused pane first.

use ratatui::text::{Line, Span};

use super::Confirm;
use crate::source::Result;
use crate::tui::app::App;
use crate::tui::command::{self, Command, Context};
use crate::tui::keys::{self, Keymap};
use crate::tui::panes::tree;

const KEYS_WIDTH: usize = 22;

pub fn open(app: &mut App) -> Result<()> {
    let scheme = &app.settings.scheme;
    let keymap = &app.settings.keymap;
    let mut areas: Vec<_> = command::areas().collect();
    areas.sort_by_key(|area| area.context != app.focus.context());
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
    let legend = tree::legend(scheme).into_iter().map(|(mark, meaning)| {
        Line::from(vec![
            Span::raw(" ".repeat(KEYS_WIDTH - 1)),
            mark,
            Span::raw("  "),
            meaning.into(),
        ])
    });
    add_group(&mut lines, Line::styled("Marks in the tree", scheme.group), legend.collect());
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
    if !rows.is_empty() {
        lines
            .extend((!lines.is_empty()).then(Line::default).into_iter().chain([title]).chain(rows));
    }
}
