//! Dropping values that nest so deeply that plain recursion would overflow the stack.

use std::cell::{Cell, RefCell};
use std::mem;

use super::{List, Map, Value};

/// What lies deeper than this is put off until the outermost value has been dropped.
const DEPTH_LIMIT: usize = 64;

thread_local! {
    static DEPTH: Cell<usize> = const { Cell::new(0) };
    static HAS_PUT_OFF: Cell<bool> = const { Cell::new(false) };
    static PUT_OFF: RefCell<Vec<Value>> = const { RefCell::new(Vec::new()) };
}

/// Drops the values that another one holds.
pub fn release(values: impl IntoIterator<Item = Value>) {
    let depth = DEPTH.get();
    if depth >= DEPTH_LIMIT {
        HAS_PUT_OFF.set(true);
        // The queue is gone only while the thread ends. The values are then dropped at once.
        _ = PUT_OFF.try_with(|queue| queue.borrow_mut().extend(values));
        return;
    }
    DEPTH.set(depth + 1);
    drop(values);
    while depth == 0 && HAS_PUT_OFF.replace(false) {
        drop(PUT_OFF.try_with(RefCell::take));
    }
    DEPTH.set(depth);
}

impl Drop for List {
    fn drop(&mut self) {
        release(mem::take(&mut self.items));
    }
}

impl Drop for Map {
    fn drop(&mut self) {
        release(mem::take(&mut self.entries).into_values());
    }
}
