//! The workstation.
//!
//! An event becomes a named command ([`command`]), which changes the state ([`app`]), which is
//! drawn ([`screen`]). Reading, auditing, building and plans run on other threads ([`jobs`]) over
//! snapshots of the site ([`model`]), so the screen never waits for them.

mod actions;
mod app;
mod clipboard;
mod command;
mod dialogs;
mod document;
mod editor;
mod event_loop;
mod fences;
mod files;
#[cfg(test)]
mod harness;
mod input;
mod input_state;
mod jobs;
mod keys;
mod model;
mod pane;
mod panes;
mod plans;
mod problems;
mod quit;
mod reorganise;
mod screen;
mod session;
mod settings;
mod terminal;
#[cfg(test)]
mod tests;
mod vim;
mod widgets;

use std::panic::{self, AssertUnwindSafe};
use std::path::Path;

use app::App;
use settings::Settings;

use crate::generate::PUBLISHER;
use crate::model::LoadOptions;
use crate::site::Site;
use crate::source::folders::UserFolders;
use crate::source::{Error, ErrorKind, Result, paths};

/// Runs the workstation on the site at `root` until the user quits. If `start` is a file, the
/// cursor starts in it.
pub fn run(root: &Path, options: LoadOptions, start: Option<&Path>) -> Result<()> {
    let _keys = terminal::keep_keys();
    jobs::start_workers();
    let site = Site::open(root, options, PUBLISHER)?;
    let page =
        start.filter(|start| !start.is_dir()).map(|file| path_in(&site, file)).transpose()?;
    let folders = UserFolders::find()?;
    let variable = |name: &str| std::env::var(name).unwrap_or_default();
    let (settings, mistakes) = Settings::load(&folders.config, &variable);
    let (mut app, events) = App::new(site, folders, settings);
    app.start(page.as_deref());
    app.report_settings(&mistakes);

    terminal::restore_on_panic();
    let ending = panic::catch_unwind(AssertUnwindSafe(|| {
        let outcome = event_loop::run(&mut app, &events);
        if outcome.is_err() {
            app.finish_work(&events);
        }
        outcome
    }));
    let is_kept = files::write_recovery_now(&mut app);
    session::remember(&app);
    terminal::restore();
    ending
        .unwrap_or_else(|payload| panic::resume_unwind(payload))
        .map_err(|cause| Error::io("use", "the terminal", &cause))?;
    match app.dialogs.take_message() {
        Some((_, failure)) if !is_kept => Err(Error::new(failure)),
        _ => Ok(()),
    }
}

fn path_in(site: &Site, file: &Path) -> Result<String> {
    paths::in_site(site.root(), &paths::canonical(file)).ok_or_else(|| {
        Error::of(
            ErrorKind::OutsideSite,
            format!("{} is outside the site at {}", file.display(), site.root().display()),
        )
    })
}
