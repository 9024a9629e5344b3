//! Room for parsers that recurse as deeply as their input nests.

use std::thread;

use crate::source::{Error, ErrorKind, Result};

/// Only the part of a stack that is used takes memory.
pub const LARGE: usize = 256 << 20;

/// Runs `work` on a thread with a stack of `bytes`. A panic in another crate's parser is an error.
pub fn with_stack<T: Send>(bytes: usize, work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    thread::scope(|scope| {
        let started = thread::Builder::new().stack_size(bytes).spawn_scoped(scope, work);
        let worker = started.map_err(|cause| Error::io("start", "a thread", &cause))?;
        worker.join().unwrap_or_else(|_| {
            Err(Error::of(ErrorKind::Unsupported, "Deckle's compiler failed on this file"))
        })
    })
}
