//! The whole workstation on a temporary site, with a screen in memory.

use std::fs;
use std::rc::Rc;
use std::sync::mpsc::Receiver;
use std::time::{Duration, Instant};

use crossterm::event::{
    Event as Input, KeyCode, KeyEvent, KeyModifiers, MouseEvent, MouseEventKind,
};
use ratatui::Terminal;
use ratatui::backend::TestBackend;
use ratatui::buffer::Cell;
use ratatui::layout::Position;
use tempfile::TempDir;
use unicode_width::UnicodeWidthStr;

use super::app::{App, tables};
use super::jobs::Event;
use super::keys::Key;
use super::settings::Settings;
use super::{files, screen};
use crate::generate::PUBLISHER;
use crate::site::Site;
use crate::source::folders::UserFolders;

/// Each method that acts waits until the background work that it caused is done.
pub struct Harness {
    pub app: App,
    pub terminal: Terminal<TestBackend>,
    events: Receiver<Event>,
    folder: Rc<TempDir>,
}

impl Harness {
    /// Starts in the tree, on a screen of 120 by 32.
    pub fn new(files: &[(&str, &str)]) -> Self {
        Self::start(crate::site::testing::load(files).0.into(), None).settled()
    }

    /// Starts in the buffer of `page`.
    pub fn on_page(files: &[(&str, &str)], page: &str) -> Self {
        Self::start(crate::site::testing::load(files).0.into(), Some(page)).settled()
    }

    /// Ends without any tidying, as a kill would, and starts again on the same folders.
    pub fn restart(self) -> Self {
        self.restart_unsettled().settled()
    }

    /// This is like `restart`, but the site has not been read yet.
    pub fn restart_unsettled(self) -> Self {
        let Self { app, folder, .. } = self;
        drop(app);
        Self::start(folder, None)
    }

    /// Starts another Deckle on the same folders.
    pub fn second_window(&self) -> Self {
        Self::start(Rc::clone(&self.folder), None).settled()
    }

    fn settled(mut self) -> Self {
        self.settle();
        self
    }

    fn start(folder: Rc<TempDir>, page: Option<&str>) -> Self {
        let folders = UserFolders::under(folder.path());
        let variable = |name: &str| if name == "COLORTERM" { "truecolor" } else { "" }.to_owned();
        let (settings, mistakes) = Settings::load(&folders.config, &variable);
        let site = Site::open(&folder.path().join("site"), Default::default(), PUBLISHER).unwrap();
        let (mut app, events) = App::new(site, folders, settings);

        app.start(page);
        app.report_settings(&mistakes);
        let terminal = Terminal::new(TestBackend::new(120, 32)).unwrap();
        Self { app, terminal, events, folder }
    }

    /// Presses keys written as in a keymap: `ctrl-p down enter`.
    #[track_caller]
    pub fn press(&mut self, keys: &str) -> &mut Self {
        for key in Key::parse_sequence(keys).unwrap() {
            self.input(Input::Key(KeyEvent::new(key.code, key.modifiers)));
        }
        self
    }

    /// This is like `press`, but waits for no job.
    #[track_caller]
    pub fn send(&mut self, keys: &str) -> &mut Self {
        for key in Key::parse_sequence(keys).unwrap() {
            self.app.handle(Event::Input(Input::Key(KeyEvent::new(key.code, key.modifiers))));
        }
        self.draw()
    }

    /// Handles what other threads send until `is_done` holds.
    pub fn run_until(&mut self, is_done: fn(&App) -> bool) -> &mut Self {
        while !is_done(&self.app) {
            self.app.handle(self.events.recv_timeout(Duration::from_secs(60)).unwrap());
        }
        self.draw()
    }

    /// Ends as the workstation does when its terminal is gone.
    pub fn hang_up(&mut self) -> &mut Self {
        self.app.finish_work(&self.events);
        assert!(files::write_recovery_now(&mut self.app));
        self
    }

    fn draw(&mut self) -> &mut Self {
        self.terminal
            .draw(|frame| {
                if let Some(cursor) = screen::draw(&mut self.app, frame.buffer_mut()) {
                    frame.set_cursor_position(cursor);
                }
            })
            .unwrap();
        self
    }

    pub fn type_text(&mut self, text: &str) -> &mut Self {
        for character in text.chars() {
            let code = if character == '\n' { KeyCode::Enter } else { KeyCode::Char(character) };
            self.app.handle(Event::Input(Input::Key(code.into())));
        }
        self.settle()
    }

    /// Runs a command by its name.
    #[track_caller]
    pub fn run(&mut self, name: &str) -> &mut Self {
        let command = tables::command(name).unwrap();
        self.app.handle(Event::Call(Box::new(|app| {
            let outcome = command.invoke(app);
            app.report(outcome);
        })));
        self.settle()
    }

    pub fn mouse(&mut self, kind: MouseEventKind, at: Position) -> &mut Self {
        let modifiers = KeyModifiers::NONE;
        self.input(Input::Mouse(MouseEvent { kind, column: at.x, row: at.y, modifiers }))
    }

    pub fn input(&mut self, input: Input) -> &mut Self {
        self.app.handle(Event::Input(input));
        self.settle()
    }

    pub fn resize(&mut self, width: u16, height: u16) -> &mut Self {
        self.terminal.backend_mut().resize(width, height);
        self.settle()
    }

    /// Lets every timer run out.
    pub fn wait(&mut self) -> &mut Self {
        self.app.files.poll_at_next_tick();
        for _ in 0..2 {
            self.app.tick(Instant::now() + Duration::from_secs(5));
            self.settle();
        }
        self
    }

    pub fn settle(&mut self) -> &mut Self {
        self.app.sync();
        loop {
            self.app.tick(self.app.input.last_input());
            if self.draw().app.jobs.is_idle() {
                return self;
            }
            self.run_until(|app| app.jobs.is_idle());
        }
    }

    pub fn screen(&self) -> String {
        let buffer = self.terminal.backend().buffer();
        let row = |cells: &[Cell]| {
            let mut text = String::new();
            let mut column = 0;
            while let Some(cell) = cells.get(column) {
                text.push_str(cell.symbol());
                column += cell.symbol().width().max(1);
            }
            text.trim_end().replace('\u{a0}', " ") + "\n"
        };
        buffer.content.chunks(buffer.area.width.max(1).into()).map(row).collect()
    }

    /// Where `text` first is on the screen.
    #[track_caller]
    pub fn find(&self, text: &str) -> Position {
        let screen = self.screen();
        let found = screen
            .lines()
            .zip(0..)
            .find_map(|(line, y)| Some(Position::new(line[..line.find(text)?].width() as u16, y)));
        found.unwrap_or_else(|| panic!("{text:?} is not on the screen:\n{screen}"))
    }

    #[track_caller]
    pub fn shows(&mut self, text: &str) -> &mut Self {
        self.find(text);
        self
    }

    #[track_caller]
    pub fn lacks(&mut self, text: &str) -> &mut Self {
        assert!(!self.screen().contains(text), "{text:?} is on the screen:\n{}", self.screen());
        self
    }

    /// The whole text of the page in the buffer.
    pub fn text(&self) -> &str {
        self.app.document().unwrap().text()
    }

    #[track_caller]
    pub fn read(&self, path: &str) -> String {
        fs::read_to_string(self.app.model.root().join(path)).unwrap()
    }

    pub fn write(&mut self, path: &str, bytes: impl AsRef<[u8]>) -> &mut Self {
        let path = self.app.model.root().join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
        self
    }
}
