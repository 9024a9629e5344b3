//! The threads that run templates.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::thread;

use crate::source::{Error, Result};

/// Templates recurse, within their bound on depth. Only the part that is used takes memory.
const STACK_SIZE: usize = 256 << 20;

/// Maps `items` in parallel, and gives the first error in their order if there is one.
///
/// A template may wait for a result that another thread is working on. Rayon's threads take other
/// work while they wait, which could then wait for the very result that lies below it on the stack.
pub fn map<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> Result<R> + Sync) -> Result<Vec<R>> {
    let next = AtomicUsize::new(0);
    let has_failed = AtomicBool::new(false);
    let run = || {
        let mut results = Vec::new();
        while !has_failed.load(Ordering::Relaxed) {
            let index = next.fetch_add(1, Ordering::Relaxed);
            let Some(item) = items.get(index) else { break };
            let result = work(item);
            has_failed.fetch_or(result.is_err(), Ordering::Relaxed);
            results.push((index, result));
        }
        results
    };
    let mut results = Vec::with_capacity(items.len());
    thread::scope(|scope| -> Result<()> {
        let mut threads = Vec::new();
        for _ in 0..rayon::current_num_threads().min(items.len()) {
            match thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, run) {
                Ok(thread) => threads.push(thread),
                Err(cause) if threads.is_empty() => {
                    return Err(Error::io("start", "a thread", &cause));
                }
                Err(_) => break,
            }
        }
        for thread in threads {
            results.extend(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        Ok(())
    })?;
    results.sort_unstable_by_key(|(index, _)| *index);
    results.into_iter().map(|(_, result)| result).collect()
}
