//! Taking the terminal over, and giving it back on every way out.

use std::io::{self, Write};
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

/// Arrow and keypad keys in their usual form, whatever the last program left switched on.
const NORMAL_KEYS: &str = "\x1b[?1l\x1b>";

/// Terminals drop a longer clipboard sequence, or stall on it.
const CLIPBOARD_LIMIT: usize = 512 * 1024;

static IS_TAKEN: AtomicBool = AtomicBool::new(false);

pub type Screen = ratatui::Terminal<CrosstermBackend<FrameWriter>>;

/// Sends each frame in one piece.
pub struct FrameWriter(Vec<u8>);

impl Write for FrameWriter {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        let frame = std::mem::take(&mut self.0);
        io::stdout().write_all(with_basic_colours(&String::from_utf8_lossy(&frame)).as_bytes())?;
        io::stdout().flush()
    }
}

pub fn screen() -> io::Result<Screen> {
    Screen::new(CrosstermBackend::new(FrameWriter(Vec::new())))
}

/// Keeps the keys that are typed from now on as they are. Otherwise the terminal would take Ctrl-S
/// and Ctrl-Q for flow control. Dropping the result ends that.
pub fn keep_keys() -> impl Drop {
    struct RawMode;
    impl Drop for RawMode {
        fn drop(&mut self) {
            let _ = terminal::disable_raw_mode();
        }
    }
    // `take` reports a terminal that cannot do this.
    let _ = terminal::enable_raw_mode();
    RawMode
}

pub fn take(mouse: bool) -> io::Result<()> {
    terminal::enable_raw_mode()?;
    // After a stop from outside, the library wrongly believes that the mode still holds.
    #[cfg(unix)]
    if let Ok(mut modes) = rustix::termios::tcgetattr(io::stdin()) {
        modes.make_raw();
        rustix::termios::tcsetattr(io::stdin(), rustix::termios::OptionalActions::Now, &modes)?;
    }
    IS_TAKEN.store(true, Ordering::SeqCst);
    let mouse = if mouse { REPORT_MOUSE } else { "" };
    let clear = terminal::Clear(terminal::ClearType::All);
    execute!(io::stdout(), EnterAlternateScreen, clear, EnableBracketedPaste, Print(mouse))?;
    execute!(io::stdout(), Print(NORMAL_KEYS))
}

/// Waits up to `timeout` for input, and reads it to its end. It fails once the terminal is gone.
#[cfg(unix)]
pub fn read(mut timeout: std::time::Duration) -> io::Result<Vec<u8>> {
    use std::time::Duration;

    use rustix::event::{PollFd, PollFlags, Timespec, poll};
    use rustix::io::Errno;

    /// More bytes than this at once are no key, and may be the first packet of a paste.
    const LONG_READ: usize = 64;
    const PACKET_GAP: Duration = Duration::from_millis(10);
    const READ_LIMIT: usize = 1 << 20;

    let input = io::stdin();
    let mut bytes = Vec::new();
    let mut buffer = [0; 4096];
    while bytes.len() < READ_LIMIT {
        let wait = Timespec::try_from(timeout).map_err(io::Error::other)?;
        match poll(&mut [PollFd::new(&input, PollFlags::IN)], Some(&wait)) {
            Ok(0) => break,
            Ok(_) => {}
            Err(Errno::INTR) => continue,
            Err(cause) => return Err(cause.into()),
        }
        match rustix::io::read(&input, &mut buffer) {
            Ok(length @ 1..) => bytes.extend_from_slice(&buffer[..length]),
            Err(Errno::INTR | Errno::AGAIN) => continue,
            // The last keys before a hang-up still count, and the next call reports it.
            _ if !bytes.is_empty() => break,
            Ok(_) => return Err(io::ErrorKind::UnexpectedEof.into()),
            Err(cause) => return Err(cause.into()),
        }
        timeout = if bytes.len() > LONG_READ { PACKET_GAP } else { Duration::ZERO };
    }
    Ok(bytes)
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
    let print = panic::take_hook();
    let owner = thread::current().id();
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

/// The library writes even the first 16 colours in the form for 256, which a terminal with only
/// those 16 does not know.
fn with_basic_colours(frame: &str) -> String {
    let shorten = |sequence: &str| {
        let end = sequence.find(|it: char| !it.is_ascii_digit() && it != ';').unwrap_or(0);
        let (numbers, rest) = sequence.split_at(end);
        let numbers: Vec<&str> = numbers.split(';').collect();
        let mut left = &numbers[..];
        let mut codes = Vec::new();
        while !left.is_empty() {
            let length = match left {
                ["38" | "48", "5", _, ..] => 3,
                ["38" | "48", "2", _, _, _, ..] => 5,
                _ => 1,
            };
            let ground = if left[0] == "38" { 30 } else { 40 };
            codes.push(match left[length - 1].parse::<u8>() {
                Ok(index @ 0..16) if length == 3 => {
                    (ground + index / 8 * 60 + index % 8).to_string()
                }
                _ => left[..length].join(";"),
            });
            left = &left[length..];
        }
        if rest.starts_with('m') { codes.join(";") + rest } else { sequence.to_owned() }
    };
    let mut pieces = frame.split("\x1b[");
    let before = pieces.next().map(str::to_owned);
    before.into_iter().chain(pieces.map(shorten)).collect::<Vec<_>>().join("\x1b[")
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_the_first_16_colours_are_written_the_short_way() {
        let kept = "38;5;1m\x1b[38;5;1H\x1b[38;2;38;5;1;48;5;16m";
        let frame = format!("{kept}\x1b[38;5;1;48;5;12m38;5;1m");
        assert_eq!(super::with_basic_colours(&frame), format!("{kept}\x1b[31;104m38;5;1m"));
    }
}
