//! Noticing changes to a site on disk.

mod coverage;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::{Duration, Instant};

use notify::Watcher as _;
use notify::event::ModifyKind;
use notify::{Config, Event, EventKind, EventKindMask, PollWatcher, RecommendedWatcher};

use self::coverage::{Coverage, matters};
use crate::dialect;
use crate::generate::PUBLISHER;
use crate::site::Site;
use crate::source::paths;

/// An editor's save, or a checkout, is many events in quick succession.
const QUIET: Duration = Duration::from_millis(30);
const LONGEST_BURST: Duration = Duration::from_millis(500);
const POLL: Duration = Duration::from_secs(2);
/// File systems that other machines write to, and that therefore send no events.
const SHARED: [&str; 9] = ["nfs", "cifs", "smb", "9p", "fuse", "ceph", "afs", "vboxsf", "virtiofs"];

/// Watches until it is dropped.
pub struct Watcher {
    sender: Sender<Message>,
    connected: Receiver<()>,
}

enum Message {
    Event(notify::Result<Event>),
    Stop,
}

struct Watch {
    /// Only its settings are used.
    site: Site,
    coverage: Coverage,
    sender: Sender<Message>,
    /// There is none if not even polling could be started.
    source: Option<Box<dyn notify::Watcher>>,
    is_polling: bool,
}

/// What a run of events says.
#[derive(Default)]
struct Burst {
    changed_paths: BTreeSet<PathBuf>,
    has_lost_events: bool,
}

impl Watcher {
    /// Calls `on_change`, on a thread of its own, with each batch of files and folders that could
    /// show in the site's output. If events were lost, the empty path stands for the whole site.
    /// It follows symbolic links and changes of the settings. Where events cannot be had, it polls.
    pub fn start(site: &Site, on_change: impl Fn(Vec<String>) + Send + 'static) -> Self {
        let (sender, messages) = mpsc::channel();
        let (connecting, connected) = mpsc::channel();
        let site = site.clone();
        let watcher = Self { sender: sender.clone(), connected };
        std::thread::spawn(move || {
            let mut watch = Watch::new(site, sender, false);
            drop(connecting);
            while let Some(changed) = watch.next_batch(&messages) {
                if !changed.is_empty() {
                    on_change(changed);
                }
            }
        });
        watcher
    }

    /// Returns once no further change can go unnoticed.
    pub fn wait_until_ready(&self) {
        let _ = self.connected.recv();
    }
}

impl Drop for Watcher {
    fn drop(&mut self) {
        let _ = self.sender.send(Message::Stop);
    }
}

impl Watch {
    fn new(site: Site, sender: Sender<Message>, is_polling: bool) -> Self {
        let coverage = Coverage::of(&site);
        let mut watch = Self { site, coverage, sender, source: None, is_polling };
        watch.connect();
        watch
    }

    fn connect(&mut self) {
        let mounts = std::fs::read_to_string("/proc/mounts").unwrap_or_default();
        self.is_polling |= self.coverage.folders().any(|(folder, _)| is_shared(folder, &mounts));
        // The old watches go first, since they count against the system's limit.
        self.source = None;
        self.source = self.open_source().ok();
        if self.source.is_none() && !self.is_polling {
            self.is_polling = true;
            self.source = self.open_source().ok();
        }
    }

    fn open_source(&self) -> notify::Result<Box<dyn notify::Watcher>> {
        let sender = self.sender.clone();
        let handler = move |event| drop(sender.send(Message::Event(event)));
        let config = Config::default().with_event_kinds(EventKindMask::CORE);
        let config = config.with_follow_symlinks(false).with_poll_interval(POLL);
        let mut source: Box<dyn notify::Watcher> = if self.is_polling {
            Box::new(PollWatcher::new(handler, config)?)
        } else {
            Box::new(RecommendedWatcher::new(handler, config)?)
        };
        for (folder, mode) in self.coverage.folders() {
            // A folder that has just gone is no reason to poll: its parent sees it come back.
            if let Err(cause) = source.watch(folder, mode)
                && folder.exists()
            {
                return Err(cause);
            }
        }
        Ok(source)
    }

    /// The result is `None` when it is time to stop.
    fn next_batch(&mut self, messages: &Receiver<Message>) -> Option<Vec<String>> {
        let burst = self.next_burst(messages)?;
        let mut changed = BTreeSet::new();
        let mut may_be_outdated = false;
        let mut needs_new_watches = burst.has_lost_events;
        for location in &burst.changed_paths {
            let mut paths = self.coverage.site_paths(self.site.root(), location);
            paths.retain(|path| matters(&self.site, path));
            if !paths.is_empty() {
                may_be_outdated |= self.coverage.may_be_outdated_by(location);
                needs_new_watches |= self.coverage.holds_watch(location);
                changed.extend(paths);
            }
        }
        if needs_new_watches || changed.iter().any(|path| self.may_configure(path)) {
            self.read_settings();
            may_be_outdated = true;
        }
        if may_be_outdated {
            let coverage = Coverage::of(&self.site);
            needs_new_watches |= !coverage.folders().eq(self.coverage.folders());
            self.coverage = coverage;
        }
        if needs_new_watches {
            self.connect();
            // Anything may have changed while it was not watched.
            return Some(vec![String::new()]);
        }
        Some(changed.into_iter().collect())
    }

    fn may_configure(&self, path: &str) -> bool {
        let mut files = self.site.config().all_files();
        dialect::may_configure(path) || files.any(|file| paths::inside(path, &file.path).is_some())
    }

    fn read_settings(&mut self) {
        if let Ok(site) = Site::open(self.site.root(), self.site.options().clone(), PUBLISHER) {
            self.site = site;
        }
    }

    fn next_burst(&mut self, messages: &Receiver<Message>) -> Option<Burst> {
        let mut burst = Burst::default();
        let mut message = messages.recv().ok()?;
        let start = Instant::now();
        loop {
            let Message::Event(event) = message else { return None };
            self.add(event, &mut burst);
            if start.elapsed() >= LONGEST_BURST {
                return Some(burst);
            }
            let Ok(next) = messages.recv_timeout(QUIET) else { return Some(burst) };
            message = next;
        }
    }

    fn add(&mut self, event: notify::Result<Event>, burst: &mut Burst) {
        match event {
            // Among the lost events may be those of new folders, which then have no watch.
            Ok(event) if event.need_rescan() => burst.has_lost_events = true,
            // A folder's time changes with its files, which have events of their own.
            Ok(Event { kind: EventKind::Modify(ModifyKind::Metadata(_)), paths, .. })
                if paths.iter().all(|path| path.is_dir() && !path.is_symlink()) => {}
            Ok(event) => burst.changed_paths.extend(event.paths),
            Err(_) if self.is_polling => {}
            // Most often a new folder met the limit on watches.
            Err(_) => {
                self.is_polling = true;
                burst.has_lost_events = true;
            }
        }
    }
}

/// `mounts` has a line for each file system: its source, its folder and its kind.
fn is_shared(root: &Path, mounts: &str) -> bool {
    let mounts = mounts.lines().filter_map(|line| {
        let mut fields = line.split(' ').skip(1);
        Some((fields.next()?.replace("\\040", " "), fields.next()?))
    });
    let nearest = mounts.filter(|(folder, _)| root.starts_with(folder)).max_by_key(|it| it.0.len());
    nearest.is_some_and(|(_, kind)| SHARED.iter().any(|shared| kind.starts_with(shared)))
}
