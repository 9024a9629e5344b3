//! Reading the keyboard on a thread of its own.

mod burst;
#[cfg(unix)]
mod parser;
#[cfg(unix)]
mod sequences;
#[cfg(all(test, unix))]
mod tests;

use std::io;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use crossterm::event::Event as Input;

use self::burst::Burst;
#[cfg(test)]
pub use self::burst::join_lines;
use super::jobs::{Event, Mailbox};

/// How often the thread looks whether another program is to have the terminal.
const POLL_INTERVAL: Duration = Duration::from_millis(100);

/// The pieces of one long paste follow each other within this time.
const PASTE_GAP: Duration = Duration::from_millis(30);

#[derive(Default)]
pub struct Keyboard {
    is_modal: AtomicBool,
    is_lent: AtomicBool,
    reading: Mutex<()>,
}

impl Keyboard {
    /// Sends the terminal's input to `mailbox`, and then word that the terminal is gone.
    pub fn listen(self: Arc<Self>, mailbox: Mailbox) {
        thread::spawn(move || {
            let mut reader = Reader::default();
            let mut last_paste: Option<Instant> = None;
            loop {
                let reading = self.reading.lock().unwrap_or_else(PoisonError::into_inner);
                if self.is_lent() {
                    drop(reading);
                    thread::sleep(Duration::from_millis(5));
                    continue;
                }
                let Ok(inputs) = reader.read(&self.is_modal) else { break };
                let continues_paste = last_paste.is_some_and(|time| time.elapsed() < PASTE_GAP);
                for burst in burst::join_lines(inputs, continues_paste) {
                    last_paste = matches!(burst, Burst::Lines(_)).then(Instant::now);
                    mailbox.send(burst.into());
                }
            }
            mailbox.send(Event::Terminate);
        });
    }

    pub fn set_modal(&self, is_modal: bool) {
        self.is_modal.store(is_modal, Ordering::Relaxed);
    }

    pub fn is_lent(&self) -> bool {
        self.is_lent.load(Ordering::SeqCst)
    }

    /// Reads no keys while `borrower` runs.
    pub fn lend<T>(&self, borrower: impl FnOnce() -> T) -> T {
        self.is_lent.store(true, Ordering::SeqCst);
        let _reading = self.reading.lock().unwrap_or_else(PoisonError::into_inner);
        let result = borrower();
        self.is_lent.store(false, Ordering::SeqCst);
        result
    }
}

#[derive(Default)]
struct Reader {
    #[cfg(unix)]
    parser: parser::Parser,
}

impl Reader {
    /// The input that came together, or nothing after a short wait.
    #[cfg(unix)]
    fn read(&mut self, is_modal: &AtomicBool) -> io::Result<Vec<Input>> {
        let timeout = self.parser.timeout();
        let bytes = super::terminal::read(timeout.unwrap_or(POLL_INTERVAL))?;
        self.parser.is_modal = is_modal.load(Ordering::Relaxed);
        if !bytes.is_empty() {
            return Ok(self.parser.feed(&bytes));
        }
        Ok(if timeout.is_some() { self.parser.time_out() } else { Vec::new() })
    }

    #[cfg(not(unix))]
    fn read(&mut self, _is_modal: &AtomicBool) -> io::Result<Vec<Input>> {
        let mut inputs = Vec::new();
        let mut timeout = POLL_INTERVAL;
        while crossterm::event::poll(timeout)? {
            inputs.push(crossterm::event::read()?);
            timeout = Duration::ZERO;
        }
        Ok(inputs)
    }
}
