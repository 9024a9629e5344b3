//! Settings, data files and the clock as template values.

use jiff::Timestamp;
use tera::Value;

use crate::front_matter::{Format, Node};
use crate::generate::foreign::values::{object, of_node};
use crate::generate::theme::read_data;
use crate::site::Site;
use crate::source::{Result, paths};

pub fn map_of(node: &Node) -> Value {
    object(node.entries().iter().map(|entry| (entry.key.clone(), of_node(&entry.node))))
}

/// The files under `data/`, nested by their folders and named by their stems.
pub fn data(site: &Site) -> Result<Value> {
    let mut all = Node::default();
    for (_, path) in site.files().under("data") {
        let Some(format) = Format::of_file(path) else { continue };
        let steps = paths::without_extension(path).rsplit('/');
        all.merge(&steps.fold(read_data(&*site.read(path)?, format)?, Node::under));
    }
    Ok(map_of(all.get("data").unwrap_or(&Node::default())))
}

/// The year, and the finer parts that a template mentions, since each outdates the build sooner.
pub fn now(site: &Site, is_mentioned: impl Fn(&str) -> bool) -> Value {
    let fixed = std::env::var("SOURCE_DATE_EPOCH").ok();
    let fixed = fixed.and_then(|seconds| Timestamp::from_second(seconds.parse().ok()?).ok());
    let instant = fixed.unwrap_or_else(Timestamp::now);
    let now = instant.to_zoned_datetime(site.config().time_zone.clone());
    let finer = [
        ("month", now.month().into()),
        ("day", now.day().into()),
        ("unix", instant.as_second().into()),
    ];
    let finer = finer.into_iter().filter(|(name, _)| is_mentioned("now") && is_mentioned(name));
    object(finer.chain([("year", now.year().into())]))
}
