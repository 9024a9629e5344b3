//! The threads that jobs run on.

use std::panic::{self, AssertUnwindSafe};
use std::sync::LazyLock;
use std::{io, thread};

use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::source::{Error, Result};

/// The main thread has as much, since parsers recurse up to their limits.
const STACK_SIZE: usize = 8 * 1024 * 1024;

pub fn spawn(work: impl FnOnce() + Send + 'static) -> io::Result<()> {
    thread::Builder::new().stack_size(STACK_SIZE).spawn(|| {
        lower_priority(1);
        work();
    })?;
    Ok(())
}

/// Makes the threads that share out parallel work yield to the screen's.
pub fn start_workers() {
    // If there are workers already, they serve as they are.
    let _ = workers(1).build_global();
}

/// Runs long parallel work on threads of its own, which yield to all others. On the shared
/// workers, the audit of each key press would have to wait for it.
pub fn in_background<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    static POOL: LazyLock<Option<ThreadPool>> = LazyLock::new(|| workers(2).build().ok());
    match &*POOL {
        Some(pool) => pool.install(work),
        None => work(),
    }
}

fn workers(steps: i32) -> ThreadPoolBuilder {
    ThreadPoolBuilder::new().stack_size(STACK_SIZE).start_handler(move |_| lower_priority(steps))
}

/// Lowers this thread's priority. Only Linux has one for each thread.
fn lower_priority(steps: i32) {
    #[cfg(target_os = "linux")]
    let _ = rustix::process::nice(steps * 6);
    #[cfg(not(target_os = "linux"))]
    let _ = steps;
}

/// Turns a panic into an error.
pub fn guarded<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    panic::catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|payload| {
        let text = payload.downcast_ref::<String>().map(String::as_str);
        let reason = text.or(payload.downcast_ref::<&str>().copied()).unwrap_or("no reason given");
        let error = Error::new(format!("a fault in Deckle stopped some work ({reason})"));
        Err(error.with_help("your text is safe; please report this"))
    })
}
