//! The order of a page's resources.
//!
//! Hugo's comparison is not a total order where a bundle has several types of file, so the result
//! depends on how it sorts: runs of 20 by insertion, joined by Kim and Kutzner's SymMerge.

use std::sync::Arc;

use super::super::scope::Scope;
use super::super::template::{Result, Value};
use super::resource::Resource;

const RUN: usize = 20;

pub struct Item {
    pub value: Value,
    pub resource_type: String,
    pub rank: Rank,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    File(Arc<str>),
    /// The page's place in the usual order of pages.
    Page(usize),
}

impl Item {
    pub fn of_file(scope: &Scope, resource: Resource) -> Result<Self> {
        Ok(Self {
            resource_type: resource.body(scope)?.media_type.main_type.clone(),
            rank: Rank::File(Arc::clone(&resource.labels.name)),
            value: Value::object(resource),
        })
    }
}

pub fn sort(items: &mut [Item]) {
    for run in items.chunks_mut(RUN) {
        for start in 1..run.len() {
            let mut at = start;
            while at > 0 && comes_before(&run[at], &run[at - 1]) {
                run.swap(at, at - 1);
                at -= 1;
            }
        }
    }
    let mut length = RUN;
    while length < items.len() {
        for pair in items.chunks_mut(2 * length) {
            merge(pair, length);
        }
        length *= 2;
    }
}

fn comes_before(a: &Item, b: &Item) -> bool {
    a.resource_type < b.resource_type || a.rank < b.rank
}

/// Merges the runs before and from `split` in place.
fn merge(items: &mut [Item], split: usize) {
    let length = items.len();
    if split == 0 || split >= length {
        return;
    }
    if split == 1 {
        let end = bisect(1, length, |at| comes_before(&items[at], &items[0]));
        items[..end].rotate_left(1);
    } else if split == length - 1 {
        let start = bisect(0, split, |at| !comes_before(&items[split], &items[at]));
        items[start..].rotate_right(1);
    } else {
        let middle = length / 2;
        let mirror = middle + split;
        let is_in_place = |at: usize| !comes_before(&items[mirror - 1 - at], &items[at]);
        let start = bisect(mirror.saturating_sub(length), split.min(middle), is_in_place);
        let end = mirror - start;
        items[start..end].rotate_left(split - start);
        let (left, right) = items.split_at_mut(middle);
        merge(left, start);
        merge(right, end - middle);
    }
}

/// The first place from `low` to `high` that is not `too_low`.
fn bisect(mut low: usize, mut high: usize, too_low: impl Fn(usize) -> bool) -> usize {
    while low < high {
        let middle = low.midpoint(high);
        if too_low(middle) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    low
}
