//! Taking the terminal over, and giving it back on every way out.

use std::io::{self, BufWriter, Stdout, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::{panic, thread};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use crossterm::cursor::{SetCursorStyle, Show};
use crossterm::event::{DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste};
use crossterm::execute;
use crossterm::style::{Print, ResetColor};
use crossterm::terminal::{self, EnterAlternateScreen, LeaveAlternateScreen};
use ratatui::backend::CrosstermBackend;

/// Clicks, drags and the wheel. Bare motion is left out, since it would flood a slow link.
const REPORT_MOUSE: &str = "\x1b[?1000h\x1b[?1002h\x1b[?1006h";

/// Terminals drop a longer clipboard sequence, or stall on it.
const CLIPBOARD_LIMIT: usize = 512 * 1024;

static IS_TAKEN: AtomicBool = AtomicBool::new(false);

pub type Screen = ratatui::Terminal<CrosstermBackend<BufWriter<Stdout>>>;

pub fn screen() -> io::Result<Screen> {
    Screen::new(CrosstermBackend::new(BufWriter::with_capacity(64 * 1024, io::stdout())))
}

pub fn take(mouse: bool) -> io::Result<()> {
    terminal::enable_raw_mode()?;
    IS_TAKEN.store(true, Ordering::SeqCst);
    let mouse = if mouse { REPORT_MOUSE } else { "" };
    let clear = terminal::Clear(terminal::ClearType::All);
    execute!(io::stdout(), EnterAlternateScreen, clear, EnableBracketedPaste, Print(mouse))
}

/// Does what it can: after a hang-up there is no terminal left to restore.
pub fn restore() {
    if IS_TAKEN.swap(false, Ordering::SeqCst) {
        let _ = execute!(
            io::stdout(),
            DisableMouseCapture,
            DisableBracketedPaste,
            SetCursorStyle::DefaultUserShape,
            ResetColor,
            LeaveAlternateScreen,
            Show
        );
        let _ = terminal::disable_raw_mode();
    }
}

/// Lets a panic of this thread print on a sound terminal. Workers stay silent while the screen
/// is ours: their panics come back as messages.
pub fn restore_on_panic() {
    let (print, owner) = (panic::take_hook(), thread::current().id());
    panic::set_hook(Box::new(move |details| {
        if thread::current().id() == owner {
            restore();
        }
        if !IS_TAKEN.load(Ordering::SeqCst) {
            print(details);
        }
    }));
}

/// Offers text to the clipboard of the user's own machine, by OSC 52.
pub fn copy(text: &str) -> io::Result<()> {
    if text.len() > CLIPBOARD_LIMIT {
        return Ok(());
    }
    write!(io::stdout(), "\x1b]52;c;{}\x07", STANDARD.encode(text))?;
    io::stdout().flush()
}

/// A bar while a modal keymap inserts, and the user's own shape otherwise.
pub fn set_cursor_bar(is_bar: bool) -> io::Result<()> {
    let style = if is_bar { SetCursorStyle::SteadyBar } else { SetCursorStyle::DefaultUserShape };
    execute!(io::stdout(), style)
}
