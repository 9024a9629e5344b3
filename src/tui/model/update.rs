//! The jobs that load the site, bring it up to date and audit it.

use std::sync::Arc;

use super::{Findings, Nodes};
use crate::generate::PUBLISHER;
use crate::site::{Change, Site};
use crate::source::{Result, drop_in_background, paths};
use crate::tui::app::App;
use crate::tui::files::{self, Watch};

/// A new snapshot, ready to be adopted.
struct Update {
    site: Arc<Site>,
    /// This is `None` if the pages are arranged as they were.
    nodes: Option<Nodes>,
    /// The snapshot holds the changes up to this time.
    clock: u64,
}

impl App {
    /// The site with every edit so far. It makes the screen wait if the site is behind, so a
    /// command calls it within [`when_current`].
    pub fn current_site(&mut self) -> Result<Arc<Site>> {
        if is_behind(self)? {
            let update = prepare_update(self)();
            adopt(self, update);
        }
        Ok(Arc::clone(&self.model.site))
    }
}

/// Goes on to `next` once the site holds every edit so far, and holds the keys until then.
pub fn when_current(
    app: &mut App,
    next: impl FnOnce(&mut App) -> Result<()> + 'static,
) -> Result<()> {
    // A macro is played within one event, and cannot be held.
    if app.vim.is_playing_macro() {
        app.current_site()?;
    }
    if !is_behind(app)? {
        return next(app);
    }
    let work = prepare_update(app);
    app.jobs.run_in_foreground(
        "Reading the changes",
        |_| Ok(work()),
        |app, update| {
            adopt(app, update);
            next(app)
        },
    );
    Ok(())
}

/// This is like [`when_current`], and gives `next` the audit of that site. The ranges of its
/// findings count in the buffers as they are.
pub fn when_audited(
    app: &mut App,
    next: impl FnOnce(&mut App, Arc<Findings>) -> Result<()> + 'static,
) -> Result<()> {
    when_current(app, |app| {
        let last = Arc::clone(&app.model.findings);
        let site = Arc::clone(&app.model.site);
        if app.model.has_current_audit() {
            return next(app, last);
        }
        if app.vim.is_playing_macro() {
            return next(app, Arc::new(last.next(site)));
        }
        app.jobs.run_in_foreground(
            "Checking links",
            move |_| Ok(last.next(site)),
            |app, findings| {
                adopt_findings(app, findings);
                let findings = Arc::clone(&app.model.findings);
                next(app, findings)
            },
        );
        Ok(())
    })
}

/// Takes back any change that was interrupted, reads the site, and goes on to `next`.
pub fn load(app: &mut App, next: fn(&mut App)) {
    let watch = Watch::start(&app.model.site, app.jobs.mailbox());
    let root = app.model.root().to_owned();
    let options = app.model.site.options().clone();
    let journal = app.model.journal();
    let progress = Arc::clone(&app.model.progress);
    let work = move || {
        // A file that changes once it has been read must not be missed.
        if let Some(watch) = &watch {
            watch.watcher.wait_until_ready();
        }
        let rolled_back = journal.recover();
        let site = Arc::new(Site::load(&root, options, PUBLISHER, &progress)?);
        let nodes = Some(Nodes::new(&site, 0));
        Ok((watch, rolled_back, Update { site, nodes, clock: 0 }))
    };
    app.jobs.spawn("Reading the site", work, move |app, loaded| {
        app.model.is_loaded = true;
        if loaded.is_err() {
            app.input.stop_waiting_for_site();
        }
        let (watch, rolled_back, update) = loaded?;
        app.files.set_watch(watch);
        adopt(app, update);
        files::refresh_git(app);
        next(app);
        if let Some(message) = rolled_back? {
            app.warn(message);
        }
        Ok(())
    });
}

/// One update and one audit run at a time. What changes meanwhile waits for the next.
pub fn tick(app: &mut App) {
    let model = &app.model;
    // Without its folder the site would be read as empty.
    let can_update = model.is_loaded && !model.is_updating && app.files.has_site_folder();
    if can_update && !model.pending.is_empty() {
        start_update(app);
    }
    let model = &app.model;
    let is_tried = model.audited.as_ref().is_some_and(|site| Arc::ptr_eq(site, &model.site));
    if model.is_loaded && !model.is_auditing && !is_tried && !model.has_current_audit() {
        start_audit(app);
    }
}

fn is_behind(app: &mut App) -> Result<bool> {
    app.model.require_loaded()?;
    files::require_site_folder(app)?;
    app.sync();
    Ok(!app.model.pending.is_empty())
}

fn start_update(app: &mut App) {
    let base = Arc::clone(&app.model.site);
    let work = prepare_update(app);
    app.model.is_updating = true;
    app.jobs.spawn(
        "Reading the changes",
        || Ok(work()),
        move |app, update| {
            app.model.is_updating = false;
            // A command may have needed the site sooner.
            let is_outdated = !Arc::ptr_eq(&base, &app.model.site);
            drop_in_background(base);
            match update {
                Ok(update) if is_outdated => drop_in_background(update),
                Ok(update) => adopt(app, update),
                Err(error) => {
                    app.model.pending.clear();
                    return Err(error);
                }
            }
            Ok(())
        },
    );
}

fn start_audit(app: &mut App) {
    let site = Arc::clone(&app.model.site);
    let last = Arc::clone(&app.model.findings);
    drop_in_background(app.model.audited.replace(Arc::clone(&site)));
    app.model.is_auditing = true;
    app.jobs.spawn(
        "Checking links",
        move || Ok(last.next(site)),
        |app, findings| {
            app.model.is_auditing = false;
            // A command may have needed the audit sooner.
            if app.model.has_current_audit() {
                drop_in_background(findings?);
            } else {
                adopt_findings(app, findings?);
            }
            Ok(())
        },
    );
}

/// The work of making the next snapshot, for any thread.
fn prepare_update(app: &App) -> impl FnOnce() -> Update + use<> {
    let old = Arc::clone(&app.model.site);
    let changes = pending_changes(app);
    let language = app.model.language;
    let clock = app.model.clock;
    move || {
        let site = Arc::new(old.with_changes(changes));
        let is_rearranged = !Arc::ptr_eq(old.structure(), site.structure());
        Update { nodes: is_rearranged.then(|| Nodes::new(&site, language)), site, clock }
    }
}

fn pending_changes(app: &App) -> Vec<Change> {
    let pending = || app.model.pending.keys();
    let is_unsaved = |path: &str| app.files.documents.get(path).is_some_and(|it| it.is_unsaved());
    let reloads = pending().filter(|path| !is_unsaved(path)).cloned().map(Change::Reload);
    let is_pending = |path: &str| pending().any(|folder| paths::inside(folder, path).is_some());
    let edited = app.files.documents.iter().filter(|it| it.is_unsaved() && is_pending(it.path()));
    reloads.chain(edited.map(|document| Change::Text(document.source()))).collect()
}

fn adopt(app: &mut App, Update { site, nodes, clock }: Update) {
    let model = &mut app.model;
    model.pending.retain(|_, changed| *changed > clock);
    let old = std::mem::replace(&mut model.site, site);
    model.version += 1;
    if let Some(nodes) = &nodes {
        model.page_count = nodes.page_count;
    }
    model.nodes = nodes;
    for document in app.files.documents.iter_mut() {
        document.read_only = model.why_read_only(document.path());
    }
    app.sync();
    drop_in_background(old);
}

fn adopt_findings(app: &mut App, findings: Findings) {
    drop_in_background(std::mem::replace(&mut app.model.findings, Arc::new(findings)));
    app.model.version += 1;
}
