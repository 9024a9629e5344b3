//! Noticing changes to a site on disk.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use notify::{Config, Event, EventKindMask, RecommendedWatcher, RecursiveMode, Watcher as _};

use crate::site::{Change, Site};
use crate::source::{Error, Result, paths};

/// An editor's save, or a checkout, is many events in quick succession.
const QUIET: Duration = Duration::from_millis(30);
const LONGEST_BURST: Duration = Duration::from_millis(500);
/// The generator reads these itself, so the site may not count them among its sources.
const THEME_FOLDERS: [&str; 4] = ["templates", "themes", "assets", "i18n"];

pub struct Watcher {
    root: PathBuf,
    events: Receiver<notify::Result<Event>>,
    _watcher: RecommendedWatcher,
}

impl Watcher {
    pub fn new(site: &Site) -> Result<Self> {
        let failed = |cause: notify::Error| {
            Error::new(format!("cannot watch the site for changes: {cause}"))
                .with_help("raise the system's limit on watched files")
        };
        let (sender, events) = mpsc::channel();
        let config =
            Config::default().with_event_kinds(EventKindMask::CORE).with_follow_symlinks(false);
        let mut watcher = RecommendedWatcher::new(sender, config).map_err(failed)?;
        watcher.watch(site.root(), RecursiveMode::Recursive).map_err(failed)?;
        Ok(Self { root: site.root().to_owned(), events, _watcher: watcher })
    }

    /// Waits until something changes that could show in `site`'s output.
    pub fn changes(&self, site: &Site) -> Option<Vec<Change>> {
        let is_theme =
            |path: &str| THEME_FOLDERS.iter().any(|top| paths::inside(top, path).is_some());
        loop {
            let mut paths = self.paths_of(self.events.recv().ok()?);
            let start = Instant::now();
            while start.elapsed() < LONGEST_BURST
                && let Ok(event) = self.events.recv_timeout(QUIET)
            {
                paths.append(&mut self.paths_of(event));
            }
            paths.retain(|path| site.concerns(path) || is_theme(path));
            if !paths.is_empty() {
                return Some(paths.into_iter().map(Change::Reload).collect());
            }
        }
    }

    /// If events were lost, the empty path stands for the whole site.
    fn paths_of(&self, event: notify::Result<Event>) -> BTreeSet<String> {
        match event {
            Ok(event) if !event.need_rescan() => {
                event.paths.iter().filter_map(|path| paths::in_site(&self.root, path)).collect()
            }
            _ => BTreeSet::from([String::new()]),
        }
    }
}
