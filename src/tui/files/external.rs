//! Handing a page to the user's own editor.

use std::io;
use std::path::Path;
use std::process::{Command, ExitStatus};

use super::{outside, save};
use crate::source::{Error, Result, paths};
use crate::tui::app::{App, Request};
use crate::tui::dialogs::Confirm;

pub fn open(app: &mut App) -> Result<()> {
    let document = app.document().ok_or_else(App::no_page)?;
    let path = document.path().to_owned();
    let line = document.position().line;
    let named = ["VISUAL", "EDITOR"].into_iter().filter_map(|name| std::env::var(name).ok());
    let editor = named.into_iter().find(|editor| !editor.trim().is_empty());
    let command = command(editor.as_deref().unwrap_or("vi"), &app.model.root().join(&path), line);
    let request = Request::Run(Box::new(command));
    if !document.is_unsaved() {
        app.request = Some(request);
        return Ok(());
    }
    let question = Confirm::new("Open in your editor", format!("{path} has unsaved edits."));
    app.show(question.guarded().choice('s', "Save it first", move |app| {
        app.request = save::save(app, &path).then_some(request);
        Ok(())
    }));
    Ok(())
}

pub fn return_from_editor(app: &mut App, status: io::Result<ExitStatus>) {
    let path = app.document().map(|document| document.path().to_owned()).unwrap_or_default();
    app.model.touch(&path);
    let outcome = outside::take_outside_change(app, &path).and_then(|_| match status {
        Ok(status) if status.success() => Ok(()),
        Ok(status) => Err(Error::new(format!("the editor failed ({status})"))
            .with_help("set VISUAL or EDITOR to the command that starts your editor")),
        Err(cause) => Err(Error::io("start", "the editor", &cause)),
    });
    app.report(outcome);
}

/// The shell reads the user's variable, which may hold flags. The file's name stays an argument.
fn command(editor: &str, file: &Path, line: usize) -> Command {
    let program = paths::stem(editor.split_whitespace().next().unwrap_or_default());
    let place = format!("{}:{line}", file.display());
    let mut command = Command::new("sh");
    command.arg("-c").arg(format!("{editor} \"$@\"")).arg("sh");
    match program {
        "code" | "codium" => command.args(["--goto", &place]),
        "subl" | "zed" | "hx" => command.arg(place),
        _ => command.arg(format!("+{line}")).arg(file),
    };
    command
}
