//! Waiting for a lock in a way that the screen can show and the user can cancel.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::Mailbox;
use crate::source::{Error, ErrorKind, Result};

/// Tests end each wait themselves, however slow their machine is.
const LOCK_TIMEOUT: Duration = Duration::from_secs(if cfg!(test) { 600 } else { 10 });

/// What a foreground job shares with the screen.
pub struct Control {
    mailbox: Mailbox,
    is_waiting: AtomicBool,
    is_cancelled: AtomicBool,
}

impl Control {
    pub(super) fn new(mailbox: Mailbox) -> Self {
        Self { mailbox, is_waiting: AtomicBool::new(false), is_cancelled: AtomicBool::new(false) }
    }

    /// Calls `lock` with a function that says whether to try again. Only this wait can be
    /// cancelled, so a change is never left half made.
    pub fn wait_for_lock<T>(&self, lock: impl FnOnce(&dyn Fn() -> bool) -> Result<T>) -> Result<T> {
        let deadline = Instant::now() + LOCK_TIMEOUT;
        let result = lock(&|| {
            if !self.is_waiting.swap(true, Ordering::SeqCst) {
                // Any event leads to a frame.
                self.mailbox.call(|_| {});
            }
            !self.is_cancelled.load(Ordering::SeqCst) && Instant::now() < deadline
        });
        let has_waited = self.is_waiting.swap(false, Ordering::SeqCst);
        if has_waited && self.is_cancelled.load(Ordering::SeqCst) {
            return Err(Error::of(
                ErrorKind::Locked,
                "the change was cancelled, and has not been made",
            ));
        }
        result
    }

    pub(super) fn is_waiting(&self) -> bool {
        self.is_waiting.load(Ordering::SeqCst)
    }

    pub(super) fn cancel_wait(&self) {
        self.is_cancelled.store(true, Ordering::SeqCst);
    }
}
