//! Results that are worked out once in a build, by the first thread that needs them.
//!
//! Templates have side effects, so a second thread waits rather than repeats the work.

use std::collections::hash_map::Entry;
use std::hash::Hash;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, OnceLock, PoisonError, RwLock};
use std::thread::{self, ThreadId};

use foldhash::HashMap;

use super::scope::Scope;
use super::template::{Result, TemplateError};
use super::trace::Trace;

pub struct Memo<T>(OnceLock<(Result<T>, Option<Arc<Trace>>)>);

/// One [`Memo`] for each key.
pub struct MemoMap<K, T>(RwLock<HashMap<K, Arc<Memo<T>>>>);

/// Who works on which memo, and who waits for which. A memo is known by its address.
#[derive(Default)]
pub struct Waits {
    graph: Mutex<WaitGraph>,
    finished: Condvar,
}

#[derive(Default)]
struct WaitGraph {
    workers: HashMap<usize, ThreadId>,
    waiting: HashMap<ThreadId, usize>,
}

/// The right to work on a memo. Dropping it wakes those who wait, even after a panic.
struct Claim<'a> {
    waits: &'a Waits,
    address: usize,
}

impl<T> Memo<T> {
    pub fn get(&self, scope: &Scope, work: impl FnOnce() -> Result<T>) -> Result<&T> {
        let found = self.get_unless_circular(scope, work)?;
        found.ok_or_else(|| TemplateError::new("this needs its own result, so it would never end"))
    }

    /// The result is `None` if the value is needed in order to work out that very value.
    pub fn get_unless_circular(
        &self,
        scope: &Scope,
        work: impl FnOnce() -> Result<T>,
    ) -> Result<Option<&T>> {
        if self.0.get().is_none() {
            let address = std::ptr::from_ref(self).addr();
            if let Some(_claim) = scope.state.waits.claim(address, || self.0.get().is_some()) {
                let (result, trace) = scope.traced(work);
                let trace = if trace.is_empty() { None } else { Some(Arc::new(trace)) };
                let _ = self.0.set((result, trace));
            }
        }
        let Some((result, trace)) = self.0.get() else { return Ok(None) };
        if let Some(trace) = trace {
            scope.note_use(trace);
        }
        result.as_ref().map(Some).map_err(TemplateError::clone)
    }
}

impl<K: Hash + Eq, T: Clone> MemoMap<K, T> {
    pub fn get(&self, scope: &Scope, key: K, work: impl FnOnce() -> Result<T>) -> Result<T> {
        self.memo(key).get(scope, work).cloned()
    }

    /// Takes over each result of an earlier snapshot whose trace `holds`.
    pub fn keep_from(&self, old: &Self, holds: impl Fn(&Arc<Trace>) -> bool)
    where
        K: Clone,
    {
        let old = old.0.read().unwrap_or_else(PoisonError::into_inner);
        let mut new = self.0.write().unwrap_or_else(PoisonError::into_inner);
        for (key, memo) in old.iter() {
            if let Some((Ok(_), trace)) = memo.0.get()
                && trace.as_ref().is_none_or(&holds)
            {
                new.insert(key.clone(), Arc::clone(memo));
            }
        }
    }

    pub fn memo(&self, key: K) -> Arc<Memo<T>> {
        if let Some(memo) = self.0.read().unwrap_or_else(PoisonError::into_inner).get(&key) {
            return Arc::clone(memo);
        }
        Arc::clone(self.0.write().unwrap_or_else(PoisonError::into_inner).entry(key).or_default())
    }
}

impl Waits {
    /// The result is `None` once the work is done, or if waiting for it would close a circle.
    fn claim(&self, address: usize, is_done: impl Fn() -> bool) -> Option<Claim<'_>> {
        let me = thread::current().id();
        let mut graph = self.lock();
        while !is_done() {
            if let Entry::Vacant(worker) = graph.workers.entry(address) {
                worker.insert(me);
                return Some(Claim { waits: self, address });
            }
            if graph.depends_on(address, me) {
                break;
            }
            graph.waiting.insert(me, address);
            graph = self.finished.wait(graph).unwrap_or_else(PoisonError::into_inner);
            graph.waiting.remove(&me);
        }
        None
    }

    fn lock(&self) -> MutexGuard<'_, WaitGraph> {
        self.graph.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl WaitGraph {
    fn depends_on(&self, mut address: usize, thread: ThreadId) -> bool {
        for _ in 0..=self.waiting.len() {
            let Some(worker) = self.workers.get(&address) else { break };
            if *worker == thread {
                return true;
            }
            let Some(&next) = self.waiting.get(worker) else { break };
            address = next;
        }
        false
    }
}

impl Drop for Claim<'_> {
    fn drop(&mut self) {
        let mut graph = self.waits.lock();
        graph.workers.remove(&self.address);
        if !graph.waiting.is_empty() {
            self.waits.finished.notify_all();
        }
    }
}

impl<T> Default for Memo<T> {
    fn default() -> Self {
        Self(OnceLock::new())
    }
}

impl<K, T> Default for MemoMap<K, T> {
    fn default() -> Self {
        Self(RwLock::default())
    }
}
