//! The workstation's parts, put together. Every part may use the [`App`], and only this module
//! knows them all.

mod events;
mod focus;
pub mod keys;
mod mouse;
pub mod tables;

use std::sync::mpsc::{self, Receiver};
use std::time::Instant;

use ratatui::text::Line;

use super::actions::find::LastSearch;
use super::clipboard::Clipboard;
use super::dialogs::{self, Confirm, Dialogs, Notice};
use super::files::{self, OpenFiles};
use super::input_state::InputState;
use super::jobs::{Event, Jobs};
use super::model::{self, Model};
use super::pane::{Layout, PaneId, Panes};
use super::plans::new_page;
use super::problems::ProblemsMemory;
use super::reorganise::ReorganiseMemory;
use super::session;
use super::settings::Settings;
use super::vim::Vim;
use crate::site::Site;
use crate::source::folders::UserFolders;
use crate::source::{Error, Result, Severity, encoding_choices, log};

pub struct App {
    pub settings: Settings,
    pub model: Model,
    pub files: OpenFiles,
    pub panes: Panes,
    pub layout: Layout,
    pub dialogs: Dialogs,
    pub input: InputState,
    pub jobs: Jobs,
    pub vim: Vim,
    pub memory: Memory,
    pub request: Option<Request>,
}

/// What commands keep from one use to the next.
#[derive(Default)]
pub struct Memory {
    pub clipboard: Clipboard,
    pub search: LastSearch,
    pub reorganise: ReorganiseMemory,
    pub problems: ProblemsMemory,
}

/// What only the event loop can do.
pub enum Request {
    Quit,
    Suspend,
    Redraw,
    /// Lends the terminal to the user's editor.
    Run(Box<std::process::Command>),
}

impl App {
    /// `site` needs only its settings; the rest loads in the background.
    pub fn new(site: Site, folders: UserFolders, settings: Settings) -> (Self, Receiver<Event>) {
        let (sender, events) = mpsc::channel();
        encoding_choices::register(&folders, site.root());
        let model = Model::new(site, folders);
        let app = Self {
            settings,
            files: OpenFiles::new(model.root(), &model.state_folder()),
            panes: Panes::new(tables::PANES, &model.site),
            model,
            layout: Layout::new(PaneId::TREE),
            dialogs: Dialogs::default(),
            input: InputState::new(),
            jobs: Jobs::new(sender),
            vim: Vim::default(),
            memory: Memory::default(),
            request: None,
        };
        (app, events)
    }

    /// Starts in the buffer of `page`, or else in the tree where the user left off.
    pub fn start(&mut self, page: Option<&str>) {
        if let Some(page) = page {
            let outcome = self.open_in_buffer(page);
            self.report(outcome);
        }
        session::resume(self);
        files::offer_recovery(self);
        model::load(self, Self::after_load);
        self.sync();
    }

    fn after_load(&mut self) {
        if self.model.site.is_empty() {
            new_page::offer_site(self);
        }
        self.sync();
        if let Some(command) = self.input.take_waiting_command() {
            let outcome = command.invoke(self);
            self.report(outcome);
        }
    }

    /// Lets every part catch up with what the others did. It costs little if that was nothing.
    pub fn sync(&mut self) {
        for pane in self.panes.rows() {
            (pane.flush)(self);
        }
        files::sync(self);
        for pane in self.panes.rows() {
            (pane.sync)(self);
        }
        if self.mode().is_some()
            && let Some(document) = self.files.documents.current_mut()
        {
            self.vim.rest_on_character(&mut document.editor);
        }
        dialogs::sync(self);
    }

    /// Starts the background work that is due.
    pub fn tick(&mut self, now: Instant) {
        files::tick_recovery(self, now);
        // A foreground job may be changing the files, which must not be read half changed.
        if self.jobs.is_busy() {
            return;
        }
        model::tick(self);
        for pane in self.panes.rows() {
            (pane.tick)(self, now);
        }
        files::tick(self, now);
    }

    pub fn shows_progress(&self) -> bool {
        !self.model.is_loaded()
            || self.jobs.is_busy()
            || self.panes.iter().any(|pane| pane.shows_progress())
    }

    pub fn say(&mut self, message: impl Into<String>) {
        self.dialogs.set_message(Severity::Info, message.into());
    }

    pub fn warn(&mut self, message: impl Into<String>) {
        self.dialogs.set_message(Severity::Warning, message.into());
    }

    /// Shows the error, if it is one.
    pub fn report(&mut self, outcome: Result<()>) {
        if let Err(error) = outcome {
            log::error(&error);
            self.dialogs.set_message(Severity::Error, error.to_string());
        }
    }

    pub fn report_settings(&mut self, mistakes: &[Error]) {
        match mistakes {
            [] => {}
            [only] => self.warn(only.to_string()),
            several => {
                let lines: Vec<Line> = several.iter().map(|it| it.to_string().into()).collect();
                let title = "Mistakes in your settings";
                self.dialogs.notify(Notice::new(title, move |app| {
                    let list = Confirm::new(title, "Defaults stand in for these lines.");
                    app.show(list.with_details(lines.clone()));
                    Ok(())
                }));
            }
        }
    }
}
