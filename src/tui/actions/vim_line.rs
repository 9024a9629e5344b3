//! The `:` line of the vim keymap.

use super::find;
use crate::source::{Error, Position, Result};
use crate::tui::app::App;
use crate::tui::command;
use crate::tui::dialogs::Prompt;
use crate::tui::files::{quit_without_saving, save_all_then};

const HELP: &str = "w, q, wq, q!, e!, a line number, s/a/b/g, %s/a/b/g, or a command's name";

pub fn open(app: &mut App) -> Result<()> {
    app.show(Prompt::new(":", "", run).explained(|_| HELP.to_owned()));
    Ok(())
}

fn run(app: &mut App, line: &str) -> Result<()> {
    if let Some(parts) = line.trim_start_matches('%').strip_prefix("s/") {
        return substitute(app, parts, line.starts_with('%'));
    }
    if let Ok(line) = line.parse() {
        let document = app.document_mut().ok_or_else(App::no_page)?;
        document.jump(document.offset_of(Position { line, column: 1 }));
        return Ok(());
    }
    let name = match line {
        "" | "noh" => return Ok(()),
        "wq" | "x" | "wqa" | "xa" => return save_all_then(app, quit_without_saving),
        "q!" | "qa!" => return quit_without_saving(app),
        "w" => "file.save",
        "wa" => "file.save-all",
        "q" | "qa" => "app.quit",
        "e" => "app.go-to-page",
        "e!" => "file.revert",
        "make" => "build.run",
        "h" | "help" => "app.help",
        other => other,
    };
    let unknown = || Error::new(format!("there is no command `{name}`"));
    (command::named(name).ok_or_else(unknown)?.run)(app)
}

fn substitute(app: &mut App, parts: &str, everywhere: bool) -> Result<()> {
    let parts = parts.replace("\\/", "\0");
    let mut parts = parts.split('/').map(|part| part.replace('\0', "/"));
    let [pattern, replacement, flags] = [(); 3].map(|()| parts.next().unwrap_or_default());
    if find::Search::pattern_for(&pattern, true).is_none() {
        return Err(Error::new(format!("`{pattern}` is not a regular expression")));
    }
    app.search.set(&pattern, true);
    let mut last_row = None;
    find::replace_matches(app, &replacement, |editor, range| {
        let row = editor.lines().row_at(range.start);
        let is_first = last_row.replace(row) != Some(row);
        (everywhere || editor.selected_rows().contains(&row)) && (is_first || flags.contains('g'))
    })
}
