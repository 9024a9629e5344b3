//! What the server's threads share: the latest snapshot, and the preview made from it.

use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, SystemTime};

use super::ServeOptions;
use crate::generate::{Preview, Tools};
use crate::site::Site;
use crate::source::Result;

pub struct State {
    pub options: ServeOptions,
    tools: Tools,
    latest: Mutex<Latest>,
    changed: Condvar,
    /// The preview is made on the first request after a change, so that typing costs nothing while
    /// nobody looks.
    preview: Mutex<Option<(u64, Result<Arc<Preview>>)>>,
}

struct Latest {
    site: Arc<Site>,
    revision: u64,
    stopped: bool,
}

impl State {
    pub fn new(site: Arc<Site>, options: ServeOptions) -> Self {
        // Starting from the clock makes pages left open from an earlier run reload.
        let revision = SystemTime::UNIX_EPOCH.elapsed().map_or(0, |time| time.as_micros() as u64);
        let latest = Mutex::new(Latest { site, revision, stopped: false });
        let tools = Tools {
            offline: options.offline,
            approvals: options.approvals.clone(),
            ..Tools::new(options.cache.clone(), Default::default())
        };
        Self { options, tools, latest, changed: Condvar::new(), preview: Mutex::new(None) }
    }

    fn latest(&self) -> MutexGuard<'_, Latest> {
        self.latest.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn site(&self) -> Arc<Site> {
        Arc::clone(&self.latest().site)
    }

    pub fn update(&self, site: Arc<Site>) {
        let mut latest = self.latest();
        latest.site = site;
        latest.revision += 1;
        self.changed.notify_all();
    }

    pub fn stop(&self) {
        self.latest().stopped = true;
        self.changed.notify_all();
    }

    pub fn is_stopped(&self) -> bool {
        self.latest().stopped
    }

    /// The current revision, as soon as it is not `known` or `timeout` has run out. The result is
    /// `None` once the server has stopped.
    pub fn revision_after(&self, known: Option<u64>, timeout: Duration) -> Option<u64> {
        let is_old = |latest: &mut Latest| !latest.stopped && Some(latest.revision) == known;
        let waited = self.changed.wait_timeout_while(self.latest(), timeout, is_old);
        let (latest, _) = waited.unwrap_or_else(PoisonError::into_inner);
        (!latest.stopped).then_some(latest.revision)
    }

    pub fn preview(&self) -> (u64, Result<Arc<Preview>>) {
        let mut cached = self.preview.lock().unwrap_or_else(PoisonError::into_inner);
        let (site, revision) = {
            let latest = self.latest();
            (Arc::clone(&latest.site), latest.revision)
        };
        let (made_from, old) = cached.take().unzip();
        let preview = match old {
            Some(current) if made_from == Some(revision) => current,
            old => {
                let old = old.and_then(Result::ok);
                Preview::new(&site, &self.tools, old.as_deref()).map(Arc::new)
            }
        };
        cached.insert((revision, preview)).clone()
    }
}
