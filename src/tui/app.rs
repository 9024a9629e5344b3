//! Everything that the workstation knows, and how an event changes it.

use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver};
use std::time::Instant;

use crossterm::event::{Event as Input, KeyEventKind};
use ratatui::text::Line;

use super::actions::find::Search;
use super::clipboard::Clipboard;
use super::command::Command;
use super::dialogs::{Confirm, Dialog, Notice};
use super::files::{Documents, Git, Outside, Recovery, SiteFolder};
use super::jobs::{Event, Mailbox};
use super::keys::Key;
use super::model::Model;
use super::panes::buffer::Buffer;
use super::panes::build::Build;
use super::panes::form::Form;
use super::panes::outline::Outline;
use super::panes::tree::Tree;
use super::panes::{self, Pane};
use super::screen::Layout;
use super::settings::Settings;
use super::vim::Vim;
use super::{problems, reorganise};
use crate::site::Site;
use crate::source::folders::UserFolders;
use crate::source::{Error, Result, Severity, encoding_choices, log};

pub struct App {
    /// The canonical path of the site's folder.
    pub root: PathBuf,
    pub folders: UserFolders,
    pub settings: Settings,
    pub model: Model,

    pub documents: Documents,
    pub site_folder: SiteFolder,
    pub outside: Outside,
    pub recovery: Recovery,
    pub git: Git,

    pub focus: Pane,
    pub layout: Layout,
    pub tree: Tree,
    pub form: Form,
    pub buffer: Buffer,
    pub outline: Outline,
    pub build: Build,
    pub reorganise: reorganise::State,
    pub problems: problems::State,
    pub dialogs: Vec<Box<dyn Dialog>>,
    /// The notices that [`App::notify`] was given.
    pub posted: Vec<Notice>,
    /// Shown in place of the hints until the next key.
    pub message: Option<(Severity, String)>,

    pub pending_keys: Vec<Key>,
    /// A command that waits for the site to load, and the input that came after it.
    pub held: Option<(&'static Command, Vec<Input>)>,
    pub last_input: Instant,
    pub clipboard: Clipboard,
    pub search: Search,
    pub vim: Vim,

    pub mailbox: Mailbox,
    pub running_jobs: usize,
    pub request: Option<Request>,
    /// Slow work that waits for the frame which tells of it.
    announced: Option<Work>,
    /// What the dialogs were last refreshed for.
    refreshed: [u64; 5],
}

type Work = Box<dyn FnOnce(&mut App) -> Result<()>>;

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
        let root = site.root().to_owned();
        encoding_choices::register(&folders, &root);
        let model = Model::new(site);
        let app = Self {
            recovery: Recovery::new(&folders.state_of(&root)),
            site_folder: SiteFolder::open(&root),
            tree: Tree::new(&model.site),
            root,
            folders,
            settings,
            model,
            documents: Documents::default(),
            outside: Outside::default(),
            git: Git::default(),
            focus: Pane::Tree,
            layout: Layout::default(),
            form: Form::default(),
            buffer: Buffer::default(),
            outline: Outline::default(),
            build: Build::default(),
            reorganise: Default::default(),
            problems: Default::default(),
            dialogs: Vec::new(),
            posted: Vec::new(),
            message: None,
            pending_keys: Vec::new(),
            held: None,
            last_input: Instant::now(),
            clipboard: Clipboard::default(),
            search: Search::default(),
            vim: Vim::default(),
            mailbox: Mailbox(sender),
            running_jobs: 0,
            request: None,
            announced: None,
            refreshed: Default::default(),
        };
        (app, events)
    }

    /// Starts in the buffer of `page`, or else in the tree where the user left off.
    pub fn start(&mut self, page: Option<&str>) {
        if let Some(page) = page {
            let outcome = self.open(page).map(|()| self.focus = Pane::Buffer);
            self.report(outcome);
        }
        self.resume();
        self.offer_recovery();
        self.load_site();
        self.sync();
    }

    pub fn handle(&mut self, event: Event) {
        self.do_announced();
        match event {
            Event::Input(input) if self.holds_back(&input) => {}
            Event::Input(input) => {
                self.last_input = Instant::now();
                match input {
                    Input::Key(key) if key.kind != KeyEventKind::Release => self.press(key.into()),
                    Input::Paste(text) => self.paste(&text),
                    Input::Mouse(mouse) => self.handle_mouse(mouse),
                    _ => {}
                }
            }
            Event::Call(action) => action(self),
            Event::Terminate => self.request = Some(Request::Quit),
        }
        self.sync();
    }

    /// Lets every part catch up with what the others did. It costs little if that was nothing.
    pub fn sync(&mut self) {
        self.write_form();
        self.sync_documents();
        panes::tree::follow(self);
        panes::form::follow(self);
        panes::outline::follow(self);
        if let (Some(_), Some(document)) = (self.mode(), self.documents.current_mut()) {
            self.vim.rest_on_character(&mut document.editor);
        }
        let field = self.dialogs.last_mut().and_then(|dialog| dialog.field());
        let field = field.map_or(0, |field| field.revision());
        let page = self.document().map(|it| (it.editor.revision(), it.editor.cursor()));
        let (revision, cursor) = page.unwrap_or_default();
        let state = [self.dialogs.len() as u64, field, revision, cursor as u64, self.model.version];
        if std::mem::replace(&mut self.refreshed, state) != state {
            self.refresh_dialogs();
        }
    }

    /// Starts the background work that is due. True if the screen has changed.
    pub fn tick(&mut self, now: Instant) -> bool {
        let has_worked = self.do_announced();
        self.tick_model();
        panes::build::tick(self, now);
        self.tick_recovery(now);
        self.tick_outside(now);
        has_worked
    }

    /// For work that holds the screen because no key may overtake it: says what goes on, and does
    /// it after the next frame.
    pub fn announce(&mut self, doing: &str, work: impl FnOnce(&mut Self) -> Result<()> + 'static) {
        self.say(format!("{doing}…"));
        self.announced = Some(Box::new(work));
    }

    /// Whether further events should wait for the event loop.
    pub fn needs_turn(&self) -> bool {
        self.request.is_some() || self.announced.is_some()
    }

    fn do_announced(&mut self) -> bool {
        let Some(work) = self.announced.take() else { return false };
        self.message = None;
        let outcome = work(self);
        self.report(outcome);
        self.sync();
        true
    }

    pub fn shows_progress(&self) -> bool {
        !self.model.is_loaded || self.build.is_running()
    }

    pub fn state_folder(&self) -> PathBuf {
        self.folders.state_of(&self.root)
    }

    pub fn say(&mut self, message: impl Into<String>) {
        self.message = Some((Severity::Info, message.into()));
    }

    pub fn warn(&mut self, message: impl Into<String>) {
        self.message = Some((Severity::Warning, message.into()));
    }

    /// Shows the error, if it is one.
    pub fn report(&mut self, outcome: Result<()>) {
        if let Err(error) = outcome {
            log::error(&error);
            self.message = Some((Severity::Error, error.to_string()));
        }
    }

    pub fn report_settings(&mut self, mistakes: &[Error]) {
        match mistakes {
            [] => {}
            [only] => self.warn(only.to_string()),
            several => {
                let lines: Vec<Line> = several.iter().map(|it| it.to_string().into()).collect();
                let title = "Mistakes in your settings";
                self.notify(Notice::new(title, move |app| {
                    let list = Confirm::new(title, "Defaults stand in for these lines.");
                    app.show(list.with_details(lines.clone()));
                    Ok(())
                }));
            }
        }
    }

    fn sync_documents(&mut self) {
        let mut refusal = None;
        for document in self.documents.iter_mut() {
            if !document.reparse() {
                continue;
            }
            if let Some(reason) = document.read_only.filter(|_| document.is_unsaved()) {
                document.reload(document.saved.clone());
                document.reparse();
                refusal = Some(reason);
            }
            self.model.touch(document.path());
            self.recovery.note_edit();
        }
        refusal.into_iter().for_each(|reason| self.warn(reason));
    }
}
