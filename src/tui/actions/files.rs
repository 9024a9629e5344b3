//! The commands for open files.

use crate::source::{Error, Result};
use crate::tui::app::App;
use crate::tui::command::{Area, Command, Context};
use crate::tui::dialogs::{Confirm, notices};
use crate::tui::document::OpenDocument;
use crate::tui::files::{self, encoding, save_all_then};
use crate::tui::plans::new_page;
use crate::tui::widgets::diff;

pub const AREAS: &[Area] = &[Area {
    title: "Files",
    context: Context::GLOBAL,
    commands: &[
        Command::new("file.save", "Save", files::save_current)
            .hint("save")
            .when(|app| app.files.documents.iter().any(OpenDocument::is_unsaved)),
        Command::new("file.save-all", "Save all", |app| save_all_then(app, |_| Ok(()))),
        Command::new("file.save-as", "Save as another file", files::save_as),
        Command::new("file.new", "New page", new_page::ask),
        Command::new("file.revert", "Show the unsaved edits, and offer to drop them", revert),
        Command::new(
            "app.notices",
            "Open the notices: update links, settle a conflict",
            notices::open,
        ),
        Command::new("file.recover", "Recover or take over unsaved work", files::recover),
        Command::new("file.encoding", "Choose the encoding to read the page in", encoding::choose),
        Command::new("file.convert", "Convert the page to UTF-8", encoding::convert),
        Command::new("file.external", "Open in your own editor", files::open_in_editor),
        Command::new("file.settings", "Open the site's settings", open_settings),
        Command::new("file.reload-site", "Read the whole site again", |app| {
            app.model.reload();
            Ok(())
        }),
    ],
}];

fn open_settings(app: &mut App) -> Result<()> {
    let main = app.model.site.config().files.first().map(|file| file.path.clone());
    let none =
        || Error::new("this site has no settings file").with_help("`deckle init` writes one");
    app.open_at_offset(&main.ok_or_else(none)?, 0)
}

fn revert(app: &mut App) -> Result<()> {
    let document = app.document().ok_or_else(App::no_page)?;
    let path = document.path().to_owned();
    if !document.is_unsaved() {
        app.say(format!("{path} has no unsaved edits"));
        return Ok(());
    }
    let details = diff::between(&document.saved.text, document.text(), &app.settings.scheme);
    let question = Confirm::new("Unsaved edits", &*path).without_default().with_details(details);
    app.show(question.choice('d', "Drop them (undo brings them back)", move |app| {
        let document = app.files.documents.get_mut(&path).ok_or_else(App::no_page)?;
        document.reload(document.saved.clone());
        files::take_outside_change(app, &path).map(drop)
    }));
    Ok(())
}
