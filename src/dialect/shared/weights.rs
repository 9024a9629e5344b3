//! Choosing the weights that put entries in a wanted order.

use std::ops::Range;

use crate::model::{Gap, NavEntry, SortKey};

/// The entry's weight. Zero means that it has none.
pub fn weight_of(entry: &NavEntry) -> i64 {
    match entry.origin.sort_key {
        SortKey::Weight(weight) => weight,
        _ => 0,
    }
}

/// The fewest new weights that put `entry` in the gap.
pub fn new_weights<'a>(entry: &'a NavEntry, gap: &Gap<'a>) -> Vec<(&'a NavEntry, i64)> {
    let mut order: Vec<&NavEntry> = gap.siblings.iter().collect();
    let mut to = gap.index;
    if let Some(from) = gap.old_index {
        order.remove(from);
        if from < to {
            to -= 1;
        }
    }
    order.insert(to, entry);
    let weights: Vec<i64> = order.iter().map(|entry| weight_of(entry)).collect();
    let changes = reweigh(&weights, to, gap.old_index).into_iter();
    changes.map(|(index, weight)| (order[index], weight)).collect()
}

/// `weights` are in the wanted order, in which only the one at `to` is out of turn; it came
/// `from` another index, or from elsewhere. Zero means none, and sorts last.
fn reweigh(weights: &[i64], to: usize, from: Option<usize>) -> Vec<(usize, i64)> {
    // Either the entry gets a new weight, or those that it passes do.
    let passed = from.map(|from| if from < to { from..to } else { to + 1..from + 1 });
    let step = if weights.iter().all(|weight| weight % 10 == 0) { 10 } else { 1 };
    let mut options = Vec::new();
    for seed in std::iter::once(to..to + 1).chain(passed) {
        let start = weights[..seed.start].iter().rposition(|&it| it != 0).map_or(0, |at| at + 1);
        let fill = |window: Range<usize>| Some((window.start, spread(weights, window, step)?));
        options.extend((seed.end..=weights.len()).find_map(|end| fill(start..end)));
        options.extend((0..=start).rev().find_map(|start| fill(start..seed.end)));
    }
    let changes = options.into_iter().map(|(start, new)| {
        let numbered = (start..).zip(new);
        numbered.filter(|&(index, weight)| weights[index] != weight).collect::<Vec<_>>()
    });
    let cost = |changes: &Vec<(usize, i64)>| (changes.len(), changes.iter().any(|it| it.1 < 0));
    changes.min_by_key(cost).unwrap_or_default()
}

/// Weights for a window that lie strictly between those of its neighbours, if there is room.
fn spread(weights: &[i64], window: Range<usize>, step: i64) -> Option<Vec<i64>> {
    let low = window.start.checked_sub(1).map(|before| i128::from(weights[before]));
    let high = weights.get(window.end).filter(|&&it| it != 0).map(|&after| i128::from(after));
    let count = window.len() as i128;
    let own = i128::from(weights[window.start]);
    let room = i128::from(step) * (count + 1);
    let (low, high) = match (low, high) {
        _ if count == 1
            && own != 0
            && low.is_none_or(|it| it < own)
            && high.is_none_or(|it| own < it) =>
        {
            (own - 1, own + 1)
        }
        (low, None) => (low.unwrap_or(0).max(0), low.unwrap_or(0).max(0) + room),
        (low, Some(high)) if low.is_none_or(|low| low < 0) && high > count => (0, high),
        (None, Some(high)) => (high.min(0) - room, high.min(0)),
        (Some(low), Some(high)) => (low, if low < 0 { high.min(0) } else { high }),
    };
    let weight = |index| i64::try_from(low + (high - low) * index / (count + 1)).ok();
    if high - low <= count {
        return None;
    }
    (1..=count).map(weight).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_weight_changes_where_one_is_enough() {
        assert_eq!(reweigh(&[10, 30, 20], 1, Some(2)), [(1, 15)]);
        assert_eq!(reweigh(&[1, 3, 2], 1, Some(2)), [(2, 4)]);
        assert_eq!(reweigh(&[3, 1, 2], 0, Some(2)), [(0, -1)]);
        assert_eq!(reweigh(&[0, 0, 0], 1, Some(0)), [(0, 10)]);
        assert_eq!(reweigh(&[10, 12, 20], 1, None), []);
    }

    #[test]
    fn any_move_gives_the_wanted_order() {
        let mut random = fastrand::Rng::with_seed(2);
        let rank = |&(index, weight): &(usize, i64)| (weight == 0, weight, index);
        for _ in 0..5000 {
            let mut weights: Vec<i64> =
                (0..random.usize(2..8)).map(|_| random.i64(-2..6)).collect();
            weights.sort_by_key(|&weight| (weight == 0, weight));
            // Equal weights keep the order that they had, as titles and dates would make them.
            let mut order: Vec<(usize, i64)> = weights.into_iter().enumerate().collect();
            let from = random.usize(..order.len());
            let to = random.usize(..order.len());
            if from == to {
                continue;
            }
            let moved = order.remove(from);
            order.insert(to, moved);
            let weights: Vec<i64> = order.iter().map(|it| it.1).collect();
            for (index, weight) in reweigh(&weights, to, Some(from)) {
                order[index].1 = weight;
            }
            assert!(order.is_sorted_by_key(rank), "{weights:?} {from} to {to}: {order:?}");
        }
    }
}
