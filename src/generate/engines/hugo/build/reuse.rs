//! Which jobs of the last build still hold after an edit.
//!
//! A job is run again if it read something that has changed. Stores carry values between jobs, so
//! a change spreads to those who read what was stored, and a job that is run again needs the jobs
//! that stored what it reads.

use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use super::super::project::Component;
use super::super::state::State;
use super::super::store::StoreKey;
use super::super::trace::Trace;
use super::render::Rendered;
use crate::generate::output::Stamp;
use crate::model::FileId;

/// A trace is known by its address.
type Address = usize;

/// What differs between two snapshots with one structure.
pub struct Edits<'a> {
    state: &'a State,
    /// The edited files, in order.
    files: Vec<FileId>,
    /// Whether each trace that was asked about is out of date.
    verdicts: HashMap<Address, bool>,
    /// What traces that are out of date have stored.
    changed_keys: HashSet<StoreKey>,
}

/// A hash of the state of every file that templates may read from the disk.
pub fn disk_state(state: &State) -> u64 {
    let mut hasher = foldhash::fast::FixedState::default().build_hasher();
    state.locales[0].now.date().hash(&mut hasher);
    let site = &state.site;
    for component in [
        Component::Layouts,
        Component::Assets,
        Component::Data,
        Component::I18n,
        Component::Content,
    ] {
        for file in state.project.files(component) {
            if site.document_at(&file.source).is_none() {
                (&file.source, Stamp::of_file(&site.root().join(&file.source))).hash(&mut hasher);
            }
        }
    }
    hasher.finish()
}

/// Each trace that `roots` lead to, once.
pub fn reachable<'t>(roots: impl Iterator<Item = &'t Arc<Trace>>) -> Vec<&'t Arc<Trace>> {
    let mut seen = HashSet::default();
    let mut found = Vec::new();
    for root in roots {
        let mut queue = vec![root];
        while let Some(trace) = queue.pop() {
            if seen.insert(address(trace)) {
                found.push(trace);
                queue.extend(&trace.used);
            }
        }
    }
    found
}

fn address(trace: &Arc<Trace>) -> Address {
    Arc::as_ptr(trace).addr()
}

impl<'a> Edits<'a> {
    /// The result is `None` if more than the text of pages has changed.
    pub fn between(old: &State, state: &'a State) -> Option<Self> {
        let site = &state.site;
        if !Arc::ptr_eq(old.site.structure(), site.structure())
            || old.tools.offline != state.tools.offline
        {
            return None;
        }
        let files: Vec<FileId> = site.files().edited_since(old.site.files()).collect();
        let is_text = |file: &FileId| {
            site.page_of(*file).is_some()
                || site.structure().partials.iter().any(|it| it.0 == *file)
        };
        files.iter().all(is_text).then(|| Self {
            state,
            files,
            verdicts: HashMap::default(),
            changed_keys: HashSet::default(),
        })
    }

    /// Says for each job whether it must run again.
    pub fn stale_jobs(&mut self, last: &[Arc<Rendered>]) -> Vec<bool> {
        let traces = reachable(last.iter().map(|job| &job.trace));
        loop {
            let known = self.changed_keys.len();
            self.verdicts.retain(|_, is_stale| *is_stale);
            for trace in &traces {
                if self.is_stale(trace) {
                    self.changed_keys.extend(&trace.store_writes);
                }
            }
            if self.changed_keys.len() == known {
                break;
            }
        }
        let mut stale: Vec<bool> = last.iter().map(|job| self.is_stale(&job.trace)).collect();
        add_writers(last, &mut stale);
        stale
    }

    /// Whether a cached result can be used without running anything again.
    pub fn holds(&self, trace: &Arc<Trace>) -> bool {
        let has_no_effect = |trace: &&Arc<Trace>| trace.store_writes.is_empty();
        self.verdicts.get(&address(trace)) == Some(&false)
            && reachable([trace].into_iter()).iter().all(has_no_effect)
    }

    /// Whether the jobs that ran again used the stores in no way that concerns those that did not.
    /// `stale` says which ran, and `new` has all jobs as they are now.
    pub fn kept_jobs_hold(
        &mut self,
        last: &[Arc<Rendered>],
        new: &[Arc<Rendered>],
        stale: &[bool],
    ) -> bool {
        let traces = |jobs: &'_ [Arc<Rendered>], wanted: bool| -> Vec<Arc<Trace>> {
            let jobs = jobs.iter().zip(stale).filter(|(_, is_stale)| **is_stale == wanted);
            reachable(jobs.map(|(job, _)| &job.trace)).into_iter().cloned().collect()
        };
        let keys = |traces: &[Arc<Trace>], of: fn(&Trace) -> &[StoreKey]| -> HashSet<StoreKey> {
            traces.iter().flat_map(|trace| of(trace)).copied().collect()
        };
        let [before, after, kept] = [traces(last, true), traces(new, true), traces(last, false)];
        let [read_before, read_by_kept] =
            [&before, &kept].map(|it| keys(it, |trace| &trace.store_reads));
        let written_by_kept = keys(&kept, |trace| &trace.store_writes);
        let written_now = keys(&after, |trace| &trace.store_writes);
        after.iter().all(|trace| {
            let is_unseen = |key| {
                !read_before.contains(key)
                    && written_by_kept.contains(key)
                    && !written_now.contains(key)
            };
            let misses_value = trace.store_reads.iter().any(is_unseen);
            let is_read = trace.store_writes.iter().any(|key| read_by_kept.contains(key));
            !(misses_value || (is_read && self.is_stale(trace)))
        })
    }

    pub fn is_stale(&mut self, trace: &Arc<Trace>) -> bool {
        if let Some(&known) = self.verdicts.get(&address(trace)) {
            return known;
        }
        let pages = trace.pages.iter().filter_map(|&page| self.state.pages.get(page).file);
        let mut documents = pages.chain(trace.documents.iter().copied());
        let is_stale = trace.is_untracked
            || trace.reads_whole_store
            || documents.any(|file| self.files.binary_search(&file).is_ok())
            || trace.store_reads.iter().any(|key| self.changed_keys.contains(key))
            || trace.files.iter().any(|(path, stamp)| Stamp::of_file(path) != *stamp)
            || trace.used.iter().any(|used| self.is_stale(used));
        self.verdicts.insert(address(trace), is_stale);
        is_stale
    }
}

/// Marks the jobs that stored what the stale ones read. A cached result counts as the first job's
/// that used it.
fn add_writers(last: &[Arc<Rendered>], stale: &mut [bool]) {
    let mut writers: HashMap<StoreKey, Vec<(Address, usize)>> = HashMap::default();
    let mut seen = HashSet::default();
    for (index, job) in last.iter().enumerate() {
        let mut queue = vec![&job.trace];
        while let Some(trace) = queue.pop() {
            if seen.insert(address(trace)) {
                queue.extend(&trace.used);
                for &key in &trace.store_writes {
                    writers.entry(key).or_default().push((address(trace), index));
                }
            }
        }
    }
    let mut queue: Vec<usize> = (0..last.len()).filter(|&index| stale[index]).collect();
    while let Some(index) = queue.pop() {
        let own = reachable([&last[index].trace].into_iter());
        if own.iter().any(|trace| trace.reads_whole_store) {
            return stale.fill(true);
        }
        let addresses: HashSet<Address> = own.iter().map(|trace| address(trace)).collect();
        let keys = own.iter().flat_map(|trace| &trace.store_reads);
        for &(writer, job) in keys.filter_map(|key| writers.get(key)).flatten() {
            if !stale[job] && !addresses.contains(&writer) {
                stale[job] = true;
                queue.push(job);
            }
        }
    }
}
