//! Work on other threads, whose results come back to the app as events.

use std::panic::{self, AssertUnwindSafe};
use std::sync::LazyLock;
use std::sync::mpsc::Sender;
use std::thread;

use rayon::{ThreadPool, ThreadPoolBuilder};

use super::app::App;
use crate::source::{Error, Result};

/// As much as the main thread has, since parsers recurse up to their limits.
const STACK_SIZE: usize = 8 * 1024 * 1024;

pub enum Event {
    Input(crossterm::event::Event),
    Call(Box<dyn FnOnce(&mut App) + Send>),
    /// The terminal is gone, or a signal asks Deckle to end.
    Terminate,
}

/// Lets any thread reach the app.
#[derive(Clone)]
pub struct Mailbox(pub Sender<Event>);

impl Mailbox {
    /// False once the app has ended.
    pub fn send(&self, event: Event) -> bool {
        self.0.send(event).is_ok()
    }

    pub fn call(&self, action: impl FnOnce(&mut App) + Send + 'static) -> bool {
        self.send(Event::Call(Box::new(action)))
    }
}

impl App {
    /// Runs `work` on a thread, and then `finish` here. A panic in `work` arrives as an error,
    /// and an error from `finish` is shown.
    pub fn spawn<T: Send + 'static>(
        &mut self,
        work: impl FnOnce() -> Result<T> + Send + 'static,
        finish: impl FnOnce(&mut Self, Result<T>) -> Result<()> + Send + 'static,
    ) {
        let mailbox = self.mailbox.clone();
        let started = thread::Builder::new().stack_size(STACK_SIZE).spawn(move || {
            lower_priority(1);
            let result = guarded(work);
            mailbox.call(|app| {
                app.running_jobs -= 1;
                let outcome = finish(app, result);
                app.report(outcome);
            });
        });
        match started {
            Ok(_) => self.running_jobs += 1,
            Err(cause) => self.report(Err(Error::io("start", "a thread", &cause))),
        }
    }
}

/// Makes the threads that share out parallel work give way to the screen's.
pub fn start_workers() {
    // If there are workers already, they serve as they are.
    let _ = workers(1).build_global();
}

/// Runs long parallel work on threads of its own, which give way to all others. On the shared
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

fn guarded<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    panic::catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|payload| {
        let text = payload.downcast_ref::<String>().map(String::as_str);
        let reason = text.or(payload.downcast_ref::<&str>().copied()).unwrap_or("no reason given");
        let error = Error::new(format!("a fault in Deckle stopped some work ({reason})"));
        Err(error.with_help("your text is safe; please report this"))
    })
}
