//! Events in, frames out: the only part that talks to the real terminal.

use std::io;
use std::mem::ManuallyDrop;
use std::process::Command;
use std::sync::Arc;
use std::sync::mpsc::Receiver;
use std::thread;
use std::time::{Duration, Instant};

use ratatui::buffer::Buffer;
use ratatui::layout::Position;

use super::app::{App, Request};
use super::input::Keyboard;
use super::jobs::{Event, Mailbox};
use super::panes::build::Build;
use super::vim::Mode;
use super::{files, panes, screen, terminal};

/// How often timers are looked at, and progress is drawn.
const TICK: Duration = Duration::from_millis(100);

/// A flood of events still leaves a frame this often.
const BATCH: Duration = Duration::from_millis(50);

pub fn run(app: &mut App, events: &Receiver<Event>) -> io::Result<()> {
    let keyboard = Arc::new(Keyboard::default());
    #[cfg(unix)]
    listen_for_signals(app.jobs.mailbox(), Arc::clone(&keyboard))?;
    terminal::take(app.settings.mouse)?;
    keyboard.set_modal(app.settings.keymap.is_modal);
    Arc::clone(&keyboard).listen(app.jobs.mailbox());
    // Dropping it shows the cursor, and panics if the terminal has gone. `terminal::restore` does
    // that instead.
    let mut output = ManuallyDrop::new(Output::new()?);
    let mut needs_frame = true;
    loop {
        if needs_frame {
            output.draw(app)?;
        }
        // After the frame, so that the work which a key causes does not delay its echo.
        app.tick(Instant::now());
        needs_frame = app.replay() || handle_batch(app, events) || app.shows_progress();
        keyboard.set_modal(app.settings.keymap.is_modal);

        match app.request.take() {
            None if !app.jobs.is_busy() && app.panes.get::<Build>().wants_terminal() => {
                lend(app, &keyboard, panes::build::attach)?
            }
            None => continue,
            Some(Request::Quit) => return Ok(()),
            Some(Request::Redraw) => terminal::take(app.settings.mouse)?,
            Some(Request::Suspend) => lend(app, &keyboard, |_| suspend())?,
            Some(Request::Run(command)) => lend(app, &keyboard, |app| run_editor(app, *command))?,
        }
        *output = Output::new()?;
    }
}

/// Waits for an event, and handles it with those that follow at once. Returns whether any came.
fn handle_batch(app: &mut App, events: &Receiver<Event>) -> bool {
    let Ok(mut event) = events.recv_timeout(TICK) else { return false };
    let deadline = Instant::now() + BATCH;
    loop {
        if app.is_holding_input() || !panes::build::stops_command(app, &event) {
            app.handle(event);
        }
        let left = deadline.saturating_duration_since(Instant::now());
        if app.request.is_some() || left.is_zero() {
            return true;
        }
        // Most foreground jobs end so soon that their progress would only flicker.
        let wait = if app.jobs.is_busy() { left } else { Duration::ZERO };
        match events.recv_timeout(wait) {
            Ok(next) => event = next,
            Err(_) => return true,
        }
    }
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
        if let Some(text) = app.memory.clipboard.export() {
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
    files::write_recovery_now(app);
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
                SIGCONT => mailbox.send(Event::Redraw),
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
    files::return_from_editor(app, status);
}
