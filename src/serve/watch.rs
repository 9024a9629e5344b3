//! Noticing changes to a site on disk.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::{Duration, Instant};

use notify::{Config, Event, EventKind, EventKindMask, PollWatcher, RecommendedWatcher};
use notify::{RecursiveMode, Watcher as _};

use crate::site::Site;
use crate::source::paths;

/// An editor's save, or a checkout, is many events in quick succession.
const QUIET: Duration = Duration::from_millis(30);
const LONGEST_BURST: Duration = Duration::from_millis(500);
const POLL: Duration = Duration::from_secs(2);
/// The generator reads these itself, so the site may not count them among its sources.
const THEME_FOLDERS: [&str; 4] = ["templates", "themes", "assets", "i18n"];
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
    site: Site,
    sender: Sender<Message>,
    /// `None` if not even polling could be started.
    source: Option<Box<dyn notify::Watcher>>,
    is_polling: bool,
}

impl Watcher {
    /// Calls `on_change`, on a thread of its own, with each batch of files and folders that could
    /// show in the site's output. If events were lost, the empty path stands for the whole site.
    /// Where events cannot be had, it polls.
    pub fn start(site: &Site, on_change: impl Fn(Vec<String>) + Send + 'static) -> Self {
        let (sender, messages) = mpsc::channel();
        let (connecting, connected) = mpsc::channel();
        let (site, watcher) = (site.clone(), Self { sender: sender.clone(), connected });
        std::thread::spawn(move || {
            let mounts = std::fs::read_to_string("/proc/mounts").unwrap_or_default();
            let is_polling = is_shared(site.root(), &mounts);
            let mut watch = Watch { site, sender, source: None, is_polling };
            watch.connect();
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
    fn connect(&mut self) {
        self.source = self.open_source().ok();
        if self.source.is_none() && !std::mem::replace(&mut self.is_polling, true) {
            self.connect();
        }
    }

    /// The root's folders are watched one by one, which leaves out the output, `.git` and the like.
    fn open_source(&self) -> notify::Result<Box<dyn notify::Watcher>> {
        let (root, sender) = (self.site.root(), self.sender.clone());
        let handler = move |event| drop(sender.send(Message::Event(event)));
        let config = Config::default().with_event_kinds(EventKindMask::CORE);
        let config = config.with_follow_symlinks(false).with_poll_interval(POLL);
        let mut source: Box<dyn notify::Watcher> = match self.is_polling {
            true => Box::new(PollWatcher::new(handler, config)?),
            false => Box::new(RecommendedWatcher::new(handler, config)?),
        };
        source.watch(root, RecursiveMode::NonRecursive)?;
        for folder in root.read_dir()?.flatten().map(|entry| entry.path()).filter(|it| it.is_dir())
        {
            if paths::in_site(root, &folder).is_some_and(|path| self.matters(&path)) {
                source.watch(&folder, RecursiveMode::Recursive)?;
            }
        }
        Ok(source)
    }

    fn matters(&self, path: &str) -> bool {
        let is_theme = THEME_FOLDERS.iter().any(|top| paths::inside(top, path).is_some());
        is_theme || path == "config" || self.site.concerns(path)
    }

    /// `None` when it is time to stop.
    fn next_batch(&mut self, messages: &Receiver<Message>) -> Option<Vec<String>> {
        let mut changed = BTreeSet::new();
        let (mut next, start) = (messages.recv().ok(), Instant::now());
        while let Some(message) = next {
            let Message::Event(event) = message else { return None };
            changed.extend(self.paths_of(event));
            next = (start.elapsed() < LONGEST_BURST)
                .then(|| messages.recv_timeout(QUIET).ok())
                .flatten();
        }
        changed.retain(|path| self.matters(path));
        let tops = changed.iter().filter(|path| !path.is_empty() && !path.contains('/'));
        let mut new_folders = tops.map(|top| self.site.root().join(top)).filter(|top| top.is_dir());
        let source = self.source.as_mut()?;
        if new_folders.any(|folder| source.watch(&folder, RecursiveMode::Recursive).is_err()) {
            self.is_polling = true;
            self.connect();
        }
        Some(changed.into_iter().collect())
    }

    fn paths_of(&mut self, event: notify::Result<Event>) -> Vec<String> {
        match event {
            Ok(event) if event.need_rescan() => vec![String::new()],
            // A folder's time changes with its files, which have events of their own.
            Ok(Event {
                kind: EventKind::Modify(notify::event::ModifyKind::Metadata(_)),
                paths,
                ..
            }) if paths.iter().all(|path| path.is_dir()) => Vec::new(),
            Ok(event) => {
                event.paths.iter().filter_map(|it| paths::in_site(self.site.root(), it)).collect()
            }
            Err(_) if self.is_polling => Vec::new(),
            // Most often a new folder met the limit on watches.
            Err(_) => {
                self.is_polling = true;
                self.connect();
                vec![String::new()]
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_nearest_mount_says_whether_events_come() {
        let mounts =
            "/dev/a / ext4 rw\nhost:/x /my\\040sites nfs4 rw\n/dev/b /my\\040sites/own xfs rw\n";
        let is_shared = |root| is_shared(Path::new(root), mounts);
        assert_eq!(
            ["/home/a", "/my sites/a", "/my sites/own/a"].map(is_shared),
            [false, true, false]
        );
    }

    #[test]
    fn events_and_polling_both_report_sources_and_leave_out_the_output() {
        for is_polling in [false, true] {
            let files = [("deckle.yaml", ""), ("content/a.md", ""), ("public/a.html", "")];
            let (_folder, site) = crate::site::testing::load(&files);
            let (root, (sender, messages)) = (site.root().to_owned(), mpsc::channel());
            let mut watch = Watch { site, sender, source: None, is_polling };
            watch.connect();
            for path in ["public/b.html", "content/b.md"] {
                std::fs::write(root.join(path), "new").unwrap();
            }
            let mut batches = std::iter::from_fn(|| watch.next_batch(&messages));
            assert_eq!(batches.find(|batch| !batch.is_empty()).unwrap(), ["content/b.md"]);
        }
    }
}
