//! Work on other threads, whose results come back to the app as events.
//!
//! The user works on beside a background job. No key may overtake a foreground job, so other
//! events are held until it has ended, while the screen goes on being drawn.

mod control;
mod threads;

use std::sync::Arc;
use std::sync::mpsc::{self, Sender};
use std::time::{Duration, Instant};

pub use control::Control;
pub use threads::{in_background, start_workers};

use super::app::App;
use crate::source::{Error, Result, log};

const SHORTEST_LOGGED: Duration = Duration::from_millis(5);

type Action = Box<dyn FnOnce(&mut App) + Send>;
type Finish = Box<dyn FnOnce(&mut App) -> Result<()>>;

pub enum Event {
    Input(crossterm::event::Event),
    /// Keys that came together, and what enters them. They keep their place among the input.
    Burst(Action),
    Call(Action),
    /// The work of the job with this number has ended.
    Done(u64),
    /// Another program has had the terminal.
    Redraw,
    /// The terminal is gone, or a signal asks Deckle to end.
    Terminate,
}

impl Event {
    /// Whether it must stay in order with the keys.
    pub fn is_input(&self) -> bool {
        matches!(self, Self::Input(_) | Self::Burst(_) | Self::Terminate)
    }
}

/// Lets any thread reach the app.
#[derive(Clone)]
pub struct Mailbox(Sender<Event>);

impl Mailbox {
    /// Returns false once the app has ended.
    pub fn send(&self, event: Event) -> bool {
        self.0.send(event).is_ok()
    }

    pub fn call(&self, action: impl FnOnce(&mut App) + Send + 'static) -> bool {
        self.send(Event::Call(Box::new(action)))
    }
}

pub struct Jobs {
    mailbox: Mailbox,
    running: Vec<Job>,
    last_number: u64,
    /// Whether Deckle is ending, so that no job may wait for a lock.
    is_ending: bool,
}

pub struct Job {
    number: u64,
    /// The log and the status line show this, so it never holds the user's text.
    name: String,
    started: Instant,
    /// Only a foreground job has one.
    control: Option<Arc<Control>>,
    finish: Finish,
}

impl Job {
    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn elapsed(&self) -> Duration {
        self.started.elapsed()
    }

    pub fn is_foreground(&self) -> bool {
        self.control.is_some()
    }

    pub fn finish(self, app: &mut App) -> Result<()> {
        (self.finish)(app)
    }
}

impl Jobs {
    pub fn new(sender: Sender<Event>) -> Self {
        Self { mailbox: Mailbox(sender), running: Vec::new(), last_number: 0, is_ending: false }
    }

    pub fn mailbox(&self) -> Mailbox {
        self.mailbox.clone()
    }

    /// Runs `work` on a thread, and then `finish` on this one. A panic in `work` arrives as an
    /// error, and an error from `finish` is shown.
    pub fn spawn<T: Send + 'static>(
        &mut self,
        name: &str,
        work: impl FnOnce() -> Result<T> + Send + 'static,
        finish: impl FnOnce(&mut App, Result<T>) -> Result<()> + 'static,
    ) {
        self.start(name, None, work, finish);
    }

    /// Runs `work` on a thread, and holds the keys until `finish` has had its result. The status
    /// line shows `name` meanwhile, and an error from either is shown.
    pub fn run_in_foreground<T: Send + 'static>(
        &mut self,
        name: &str,
        work: impl FnOnce(&Control) -> Result<T> + Send + 'static,
        finish: impl FnOnce(&mut App, T) -> Result<()> + 'static,
    ) {
        let control = Arc::new(Control::new(self.mailbox()));
        if self.is_ending {
            control.cancel_wait();
        }
        let shared = Arc::clone(&control);
        self.start(name, Some(control), move || work(&shared), |app, result| finish(app, result?));
    }

    pub fn foreground(&self) -> Option<&Job> {
        self.running.iter().find(|job| job.is_foreground())
    }

    pub fn is_foreground(&self, number: u64) -> bool {
        self.running.iter().any(|job| job.number == number && job.is_foreground())
    }

    /// Whether a foreground job is running.
    pub fn is_busy(&self) -> bool {
        self.foreground().is_some()
    }

    #[cfg(test)]
    pub fn is_idle(&self) -> bool {
        self.running.is_empty()
    }

    pub fn is_waiting_for_lock(&self) -> bool {
        self.controls().any(Control::is_waiting)
    }

    /// A job that has its lock already goes on to its end.
    pub fn cancel_waits(&self) {
        for control in self.controls() {
            control.cancel_wait();
        }
    }

    /// Cancels the waits of the jobs that are running, and of all later ones.
    pub fn prepare_to_end(&mut self) {
        self.is_ending = true;
        self.cancel_waits();
    }

    /// Hands over a job whose work has ended.
    pub fn take(&mut self, number: u64) -> Option<Job> {
        let index = self.running.iter().position(|job| job.number == number)?;
        Some(self.running.remove(index))
    }

    fn controls(&self) -> impl Iterator<Item = &Control> {
        self.running.iter().filter_map(|job| job.control.as_deref())
    }

    fn start<T: Send + 'static>(
        &mut self,
        name: &str,
        control: Option<Arc<Control>>,
        work: impl FnOnce() -> Result<T> + Send + 'static,
        finish: impl FnOnce(&mut App, Result<T>) -> Result<()> + 'static,
    ) {
        self.last_number += 1;
        let number = self.last_number;
        let (sender, receiver) = mpsc::channel();
        let mailbox = self.mailbox();
        let logged_name = name.to_owned();
        // The log would be full of the background jobs that run every second.
        let least_logged = if control.is_some() { Duration::ZERO } else { SHORTEST_LOGGED };
        let started = Instant::now();
        let spawned = threads::spawn(move || {
            let _ = sender.send(threads::guarded(work));
            let time = started.elapsed();
            if time >= least_logged {
                log::write(format_args!("job \"{logged_name}\" in {} ms", time.as_millis()));
            }
            mailbox.send(Event::Done(number));
        });
        if spawned.is_err() {
            self.mailbox.send(Event::Done(number));
        }
        let finish = Box::new(move |app: &mut App| {
            let result = match spawned {
                Ok(()) => receiver
                    .recv()
                    .unwrap_or_else(|_| Err(Error::new("a job ended without a result"))),
                Err(cause) => Err(Error::io("start", "a thread", &cause)),
            };
            finish(app, result)
        });
        self.running.push(Job { number, name: name.to_owned(), started, control, finish });
    }
}
