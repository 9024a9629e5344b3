//! The site as the user has it, unsaved edits included, kept current on other threads.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::app::App;
use super::files::Watch;
use super::findings::Findings;
use super::panes::tree::Nodes;
use crate::generate::PUBLISHER;
use crate::refactor::Journal;
use crate::site::{Change, Site};
use crate::source::{Error, ErrorKind, Progress, Result, drop_in_background, paths};

pub struct Model {
    /// It can be a moment behind the buffers; [`App::current_site`] is not.
    pub site: Arc<Site>,
    /// The audit of `site`, or of an earlier snapshot.
    pub findings: Arc<Findings>,
    /// Until then `site` has its settings, but no pages.
    pub is_loaded: bool,
    /// Grows with each new snapshot and audit.
    pub version: u64,
    pub progress: Arc<Progress>,
    /// Files that `site` is behind on, each with the time of its last change on `clock`.
    pending: BTreeMap<String, u64>,
    clock: u64,
    is_updating: bool,
    is_auditing: bool,
    audited: Option<Arc<Site>>,
}

impl Model {
    pub fn new(site: Site) -> Self {
        let site = Arc::new(site);
        Self {
            findings: Arc::new(Findings::none(Arc::clone(&site))),
            site,
            is_loaded: false,
            version: 0,
            progress: Arc::default(),
            pending: BTreeMap::new(),
            clock: 0,
            is_updating: false,
            is_auditing: false,
            audited: None,
        }
    }

    /// Notes that a file or folder has changed, in a buffer or on disk.
    pub fn touch(&mut self, path: &str) {
        self.clock += 1;
        self.pending.insert(path.to_owned(), self.clock);
    }

    pub fn pending_paths(&self) -> impl Iterator<Item = String> {
        self.pending.keys().cloned()
    }

    /// A command that fails with this error is run again when the site is there.
    pub fn require_loaded(&self) -> Result<()> {
        if self.is_loaded {
            Ok(())
        } else {
            Err(Error::of(ErrorKind::Loading, "the site is still being read"))
        }
    }

    pub fn reload(&mut self) {
        self.touch("");
    }

    pub fn why_read_only(&self, path: &str) -> Option<&'static str> {
        let is_read_only =
            self.site.page_at(path).is_some_and(|page| self.site.page(page).read_only);
        is_read_only.then_some("This page is read-only: its text is fetched from the address in it")
    }
}

impl App {
    /// The site with every edit so far. It waits for that, so use it once for a command, not for
    /// each frame.
    pub fn current_site(&mut self) -> Result<Arc<Site>> {
        self.model.require_loaded()?;
        self.require_site_folder()?;
        self.sync();
        if !self.model.pending.is_empty() {
            let site = self.model.site.with_changes(self.pending_changes());
            self.adopt(site.into(), None, self.model.clock);
        }
        Ok(Arc::clone(&self.model.site))
    }

    pub fn load_site(&mut self) {
        let watch = Watch::start(&self.model.site, self.mailbox.clone());
        let root = self.root.clone();
        let options = self.model.site.options().clone();
        let journal = Journal::new(&self.folders, &root);
        let progress = Arc::clone(&self.model.progress);
        self.spawn(
            move || {
                // A file that changes once it has been read must not be missed.
                watch.iter().for_each(|watch| watch.watcher.wait_until_ready());
                Ok((watch, journal.recover(), Site::load(&root, options, PUBLISHER, &progress)?))
            },
            |app, loaded| {
                app.model.is_loaded = true;
                let (watch, rolled_back, site) = loaded.inspect_err(|_| app.held = None)?;
                app.outside.watch = watch;
                app.adopt(site.into(), None, 0);
                app.after_load();
                app.release_input();
                rolled_back.map(|message| message.into_iter().for_each(|message| app.warn(message)))
            },
        );
    }

    /// One update and one audit run at a time. What changes meanwhile waits for the next.
    pub(super) fn tick_model(&mut self) {
        let model = &self.model;
        // Without its folder the site would be read as empty.
        let can_update = model.is_loaded && !model.is_updating && self.site_folder.is_present();
        if can_update && !model.pending.is_empty() {
            self.start_update();
        }
        let model = &self.model;
        let is_audited = model.audited.as_ref().is_some_and(|site| Arc::ptr_eq(site, &model.site));
        if model.is_loaded && !model.is_auditing && !is_audited {
            self.start_audit();
        }
    }

    fn start_update(&mut self) {
        let base = Arc::clone(&self.model.site);
        let clock = self.model.clock;
        let changes = self.pending_changes();
        let site = Arc::clone(&base);
        let language = self.tree.language();
        self.model.is_updating = true;
        self.spawn(
            move || {
                let next = Arc::new(site.with_changes(changes));
                let is_rearranged = !Arc::ptr_eq(site.structure(), next.structure());
                Ok((is_rearranged.then(|| Nodes::new(&next, language)), next))
            },
            move |app, site| {
                app.model.is_updating = false;
                match site {
                    // `current_site` got there first.
                    Ok(_) if !Arc::ptr_eq(&base, &app.model.site) => {}
                    Ok((nodes, site)) => {
                        drop(base);
                        app.adopt(site, nodes, clock);
                    }
                    Err(error) => {
                        app.model.pending.clear();
                        return Err(error);
                    }
                }
                Ok(())
            },
        );
    }

    fn start_audit(&mut self) {
        let site = Arc::clone(&self.model.site);
        let last = Arc::clone(&self.model.findings);
        drop_in_background(self.model.audited.replace(Arc::clone(&site)));
        self.model.is_auditing = true;
        self.spawn(
            move || Ok(last.next(site)),
            |app, findings| {
                app.model.is_auditing = false;
                drop_in_background(std::mem::replace(&mut app.model.findings, Arc::new(findings?)));
                app.model.version += 1;
                Ok(())
            },
        );
    }

    fn pending_changes(&self) -> Vec<Change> {
        let pending = || self.model.pending.keys();
        let is_unsaved = |path: &str| self.documents.get(path).is_some_and(|it| it.is_unsaved());
        let reloads = pending().filter(|path| !is_unsaved(path)).cloned().map(Change::Reload);
        let is_pending = |path: &str| pending().any(|folder| paths::inside(folder, path).is_some());
        let edited = self.documents.iter().filter(|it| it.is_unsaved() && is_pending(it.path()));
        reloads.chain(edited.map(|document| Change::Text(document.source()))).collect()
    }

    /// `site` holds the changes up to `clock`.
    fn adopt(&mut self, site: Arc<Site>, nodes: Option<Nodes>, clock: u64) {
        self.model.pending.retain(|_, changed| *changed > clock);
        let old = std::mem::replace(&mut self.model.site, site);
        self.model.version += 1;
        for document in self.documents.iter_mut() {
            document.read_only = self.model.why_read_only(document.path());
        }
        self.tree.take_site(&self.model.site, nodes);
        self.watch_site();
        drop_in_background(old);
    }
}
