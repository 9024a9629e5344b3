//! Events in, frames out: the only part that talks to the real terminal.

use std::io;
use std::process::Command;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use ratatui::buffer::Buffer;
use ratatui::layout::Position;

use super::app::{App, Request};
use super::input::Keyboard;
use super::jobs::{Event, Mailbox};
use super::vim::Mode;
use super::{panes, screen, terminal};

/// How often timers are looked at, and progress is drawn.
const TICK: Duration = Duration::from_millis(100);

/// A flood of events still leaves a frame this often.
const BATCH: Duration = Duration::from_millis(50);

pub fn run(app: &mut App, events: &Receiver<Event>) -> io::Result<()> {
    let keyboard = Arc::new(Keyboard::default());
    #[cfg(unix)]
    listen_for_signals(app.mailbox.clone(), Arc::clone(&keyboard))?;
    terminal::take(app.settings.mouse)?;
    keyboard.set_modal(app.settings.keymap.is_modal);
    Arc::clone(&keyboard).listen(app.mailbox.clone());
    let mut output = Output::new()?;
    let mut needs_frame = true;
    loop {
        if needs_frame {
            output.draw(app)?;
        }
        // After the frame, so that the work which a key causes does not delay its echo.
        let has_changed = match app.needs_turn() {
            true => with_clock(app, |app| app.tick(Instant::now())),
            false => app.tick(Instant::now()),
        };
        if has_changed {
            output.draw(app)?;
        }
        let first = events.recv_timeout(TICK).ok();
        needs_frame = first.is_some() || app.shows_progress();
        let started = Instant::now();
        for event in first.into_iter().chain(events.try_iter()) {
            if !panes::build::stops_command(app, &event) {
                app.handle(event);
            }
            if app.needs_turn() || started.elapsed() > BATCH {
                break;
            }
        }
        keyboard.set_modal(app.settings.keymap.is_modal);

        match app.request.take() {
            None if app.build.wants_terminal() => lend(app, &keyboard, panes::build::attach)?,
            None => continue,
            Some(Request::Quit) => return Ok(()),
            Some(Request::Redraw) => terminal::take(app.settings.mouse)?,
            Some(Request::Suspend) => lend(app, &keyboard, |_| suspend())?,
            Some(Request::Run(command)) => lend(app, &keyboard, |app| run_editor(app, *command))?,
        }
        output = Output::new()?;
    }
}

/// Counts the seconds in a corner while `work` keeps frames from being drawn.
fn with_clock<T>(app: &mut App, work: impl FnOnce(&mut App) -> T) -> T {
    let (running, ended) = mpsc::channel::<()>();
    let clock = thread::Builder::new().spawn(move || {
        let is_running =
            |_: &u32| ended.recv_timeout(Duration::from_secs(1)) == Err(RecvTimeoutError::Timeout);
        let show = |seconds| _ = terminal::print_in_corner(&format!(" {seconds} s "));
        (1..).take_while(is_running).map(show).count() > 0
    });
    let result = work(app);
    drop(running);
    if clock.is_ok_and(|clock| clock.join().unwrap_or(true)) {
        app.request.get_or_insert(Request::Redraw);
    }
    result
}

/// Remembers what the terminal shows, so that a frame like the last one sends nothing.
struct Output {
    screen: terminal::Screen,
    shown: (Buffer, Option<Position>),
    has_bar_cursor: bool,
}

impl Output {
    fn new() -> io::Result<Self> {
        Ok(Self { screen: terminal::screen()?, shown: Default::default(), has_bar_cursor: false })
    }

    fn draw(&mut self, app: &mut App) -> io::Result<()> {
        if let Some(text) = app.clipboard.export() {
            terminal::copy(text)?;
        }
        let wants_bar = app.mode() == Some(Mode::Insert);
        if std::mem::replace(&mut self.has_bar_cursor, wants_bar) != wants_bar {
            terminal::set_cursor_bar(wants_bar)?;
        }
        self.screen.autoresize()?;
        let buffer = self.screen.current_buffer_mut();
        let cursor = screen::draw(app, buffer);
        if (&*buffer, cursor) == (&self.shown.0, self.shown.1) {
            buffer.reset();
            return Ok(());
        }
        self.shown = (buffer.clone(), cursor);
        self.screen.apply_buffer_with_cursor(cursor).map(drop)
    }
}

/// Lets another program have the terminal.
fn lend(app: &mut App, keyboard: &Keyboard, borrower: impl FnOnce(&mut App)) -> io::Result<()> {
    app.write_recovery_now();
    keyboard.lend(|| {
        terminal::restore();
        borrower(app);
        terminal::take(app.settings.mouse)
    })
}

#[cfg(unix)]
fn listen_for_signals(mailbox: Mailbox, keyboard: Arc<Keyboard>) -> io::Result<()> {
    use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGWINCH};
    let handled = [SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGWINCH];
    let mut signals = signal_hook::iterator::Signals::new(handled)?;
    thread::spawn(move || {
        for signal in &mut signals {
            match signal {
                // Any event leads to a frame, which takes the window's new size.
                SIGWINCH => mailbox.call(|_| {}),
                // A shell has had the terminal meanwhile, and has put its own modes back.
                SIGCONT => mailbox.call(|app| _ = app.request.get_or_insert(Request::Redraw)),
                // Ctrl-C in the user's editor is meant for that editor.
                SIGINT | SIGQUIT if keyboard.is_lent() => continue,
                _ => mailbox.send(Event::Terminate),
            };
        }
    });
    Ok(())
}

/// Returns when the shell brings Deckle back. Without a shell to do so, the signal is ignored.
fn suspend() {
    // The shell takes the terminal back only when a wrapper script around Deckle stops too.
    #[cfg(unix)]
    let _ = rustix::process::kill_current_process_group(rustix::process::Signal::TSTP);
}

fn run_editor(app: &mut App, mut command: Command) {
    let status = command.status();
    app.return_from_editor(status);
}
