//! A progress bar on standard error, for work that takes a while.

use std::io::{self, IsTerminal, Write};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use crate::source::Progress;

/// Quicker work would only make the bar flicker.
const FIRST_DRAW: Duration = Duration::from_millis(150);
const REDRAW: Duration = Duration::from_millis(80);
const WIDTH: usize = 24;
const CLEAR_LINE: &str = "\r\x1b[2K";

/// Runs `work`, and draws its progress if standard error is a terminal.
pub fn show<T>(work: impl FnOnce(&Progress) -> T) -> T {
    let progress = &Progress::default();
    if !io::stderr().is_terminal() || std::env::var_os("TERM").is_some_and(|name| name == "dumb") {
        return work(progress);
    }
    thread::scope(|scope| {
        // Dropping the sender, on a panic too, ends the drawing.
        let (_running, ended) = mpsc::channel::<()>();
        scope.spawn(move || {
            let mut wait = FIRST_DRAW;
            while ended.recv_timeout(wait) == Err(RecvTimeoutError::Timeout) {
                let _ = write!(io::stderr(), "{CLEAR_LINE}{}", bar(progress));
                wait = REDRAW;
            }
            if wait == REDRAW {
                let _ = write!(io::stderr(), "{CLEAR_LINE}");
            }
        });
        work(progress)
    })
}

fn bar(progress: &Progress) -> String {
    let (stage, done, total) = progress.read();
    let Some(filled) = (done * WIDTH).checked_div(total) else { return stage.to_owned() };
    format!("{stage} [{}{}] {done}/{total}", "=".repeat(filled), " ".repeat(WIDTH - filled))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_bar_fills_with_the_work() {
        let progress = Progress::default();
        progress.begin("Reading", 4);
        progress.advance();
        assert_eq!(bar(&progress), "Reading [======                  ] 1/4");
    }
}
