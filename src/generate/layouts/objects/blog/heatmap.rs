//! How many posts each month has, from the first post to the last.

use std::collections::BTreeMap;
use std::ops::Range;

use tera::Value;

use crate::generate::templating::values::{list, object};
use crate::site::Site;

/// Months are counted from January of the year 0.
pub struct Heatmap {
    counts: BTreeMap<i32, usize>,
    span: Range<i32>,
    busiest: usize,
}

impl Heatmap {
    pub fn of(site: &Site) -> Self {
        let mut counts: BTreeMap<i32, usize> = BTreeMap::new();
        for date in super::posts(site).into_iter().filter_map(|id| site.page(id).date.as_ref()) {
            *counts
                .entry(i32::from(date.year()) * 12 + i32::from(date.month()) - 1)
                .or_default() += 1;
        }
        let ends = counts.keys().next().zip(counts.keys().next_back());
        let span = ends.map_or(0..0, |(first, last)| *first..last + 1);
        Self { busiest: counts.values().copied().max().unwrap_or(1), span, counts }
    }

    pub fn months(&self) -> Value {
        list(self.span.clone().map(|month| self.cell(month)))
    }

    pub fn years(&self) -> Value {
        let years = self.span.start.div_euclid(12)..(self.span.end + 11).div_euclid(12);
        list(years.map(|year| {
            let cells = list((0..12).map(|month| self.cell(year * 12 + month)));
            object([("year", year.into()), ("cells", cells)])
        }))
    }

    fn cell(&self, index: i32) -> Value {
        let year = index.div_euclid(12);
        let month = index.rem_euclid(12) + 1;
        let count = self.counts.get(&index).copied().unwrap_or(0);
        let level = match count * 100 / self.busiest {
            _ if count == 0 => 0,
            ..40 => 1,
            40..75 => 2,
            75.. => 3,
        };
        object([
            ("year", year.into()),
            ("month", month.into()),
            ("key", format!("{year:04}-{month:02}").into()),
            ("count", count.into()),
            ("level", level.into()),
            ("empty", (!self.span.contains(&index)).into()),
        ])
    }
}
