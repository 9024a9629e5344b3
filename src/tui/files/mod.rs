//! Open files and the disk: saving, recovery, and changes that come from outside.

mod documents;
pub mod encoding;
mod external;
mod git;
mod moved;
mod new_page;
mod outside;
mod place;
mod recode;
mod recovery;
mod save;
mod site_folder;
mod translation;
mod watch;

pub use documents::Documents;
pub use git::Git;
pub use new_page::{ask as new_page, create as create_page};
pub use outside::Outside;
pub use recovery::Recovery;
pub use save::{ask_about_unsaved, save_all_then};
pub use site_folder::SiteFolder;
pub use translation::offer as offer_translation;
pub use watch::Watch;

use super::app::{App, Request};
use super::command::{Area, Command, Context};
use super::dialogs::{Confirm, Notice, notices};
use super::document::Document;
use super::widgets::diff;
use crate::source::{Error, Result};

pub const AREAS: &[Area] = &[Area {
    title: "Files",
    context: Context::GLOBAL,
    commands: &[
        Command::new("file.save", "Save", save::save_current)
            .hint("save")
            .when(|app| app.documents.iter().any(Document::is_unsaved)),
        Command::new("file.save-all", "Save all", |app| save_all_then(app, |_| Ok(()))),
        Command::new("file.save-as", "Save as another file", save::save_as),
        Command::new("file.new", "New page", new_page::ask),
        Command::new("file.revert", "Show the unsaved edits, and offer to drop them", revert),
        Command::new(
            "app.notices",
            "Open the notices: update links, settle a conflict",
            notices::open,
        ),
        Command::new("file.recover", "Recover or take over unsaved work", recovery::recover),
        Command::new("file.encoding", "Choose the encoding to read the page in", encoding::choose),
        Command::new("file.convert", "Convert the page to UTF-8", encoding::convert),
        Command::new("file.external", "Open in your own editor", external::open),
        Command::new("file.settings", "Open the site's settings", open_settings),
        Command::new("file.reload-site", "Read the whole site again", |app| {
            app.model.reload();
            Ok(())
        }),
    ],
}];

/// The notices about text that is at stake.
pub fn urgent_notices(app: &App) -> Vec<Notice> {
    let folder = site_folder::notice(app).into_iter();
    folder.chain(outside::notices(app)).chain(recovery::notices(app)).collect()
}

pub fn quit(app: &mut App) -> Result<()> {
    if app.documents.unsaved_paths().is_empty() {
        return quit_without_saving(app);
    }
    let question = ask_about_unsaved(app, "Quit")
        .choice('y', "Save and quit", |app| save_all_then(app, quit_without_saving))
        .choice('n', "Discard and quit", quit_without_saving);
    app.show(question);
    Ok(())
}

pub fn quit_without_saving(app: &mut App) -> Result<()> {
    for document in app.documents.iter_mut().filter(|document| document.is_unsaved()) {
        document.reload(document.saved.clone());
    }
    app.request = Some(Request::Quit);
    Ok(())
}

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
        let document = app.documents.get_mut(&path).ok_or_else(App::no_page)?;
        document.reload(document.saved.clone());
        app.take_outside_change(&path).map(drop)
    }));
    Ok(())
}
