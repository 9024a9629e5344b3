//! Limiting the requests that each host gets.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use foldhash::HashMap;

/// A host that fails this often in a row is left alone, or a dead one with a thousand links
/// would cost a thousand time-outs.
const FAILURE_LIMIT: usize = 4;

pub struct Hosts {
    limit: usize,
    states: Mutex<HashMap<String, State>>,
    changed: Condvar,
    have_answered: AtomicBool,
}

#[derive(Default)]
struct State {
    requests: usize,
    paused_until: Option<Instant>,
    failures: usize,
}

/// The right to make one request.
pub struct Permit<'a> {
    hosts: &'a Hosts,
    host: String,
}

impl Hosts {
    /// Each host gets at most `limit` requests at a time.
    pub fn new(limit: usize) -> Self {
        Self {
            limit,
            states: Mutex::default(),
            changed: Condvar::new(),
            have_answered: AtomicBool::new(false),
        }
    }

    /// Waits until the host of `url` may be asked. The result is `None` once it is left alone.
    pub fn permit(&self, url: &str) -> Option<Permit<'_>> {
        let host = host_of(url);
        let mut states = self.states();
        loop {
            let state = states.entry(host.clone()).or_default();
            let pause =
                state.paused_until.and_then(|end| end.checked_duration_since(Instant::now()));
            if state.failures >= FAILURE_LIMIT {
                return None;
            }
            if pause.is_none() && state.requests < self.limit {
                state.requests += 1;
                return Some(Permit { hosts: self, host });
            }
            let waited = self.changed.wait_timeout(states, pause.unwrap_or(Duration::from_mins(1)));
            states = waited.unwrap_or_else(PoisonError::into_inner).0;
        }
    }

    pub fn have_answered(&self) -> bool {
        self.have_answered.load(Ordering::Relaxed)
    }

    fn states(&self) -> MutexGuard<'_, HashMap<String, State>> {
        self.states.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Permit<'_> {
    pub fn succeed(self) {
        self.hosts.have_answered.store(true, Ordering::Relaxed);
        self.change(|state| state.failures = 0);
    }

    pub fn fail(self) {
        self.change(|state| state.failures += 1);
    }

    /// No request goes to the host until `time` has passed.
    pub fn pause(self, time: Duration) {
        self.change(|state| {
            state.paused_until = state.paused_until.max(Some(Instant::now() + time))
        });
    }

    /// No further request goes to the host.
    pub fn give_up(self) {
        self.change(|state| state.failures = FAILURE_LIMIT);
    }

    fn change(&self, change: impl FnOnce(&mut State)) {
        if let Some(state) = self.hosts.states().get_mut(&self.host) {
            change(state);
        }
    }
}

impl Drop for Permit<'_> {
    fn drop(&mut self) {
        self.change(|state| state.requests -= 1);
        self.hosts.changed.notify_all();
    }
}

/// The host in lower case, with its port.
pub fn host_of(url: &str) -> String {
    let rest = url.split_once("//").map_or("", |(_, rest)| rest);
    let authority = rest.split(['/', '?', '#']).next().unwrap_or_default();
    authority.rsplit('@').next().unwrap_or_default().to_lowercase()
}
