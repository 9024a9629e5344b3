//! Data files and the clock as template values.

use tera::Value;

use super::lookup::Layouts;
use crate::front_matter::{Format, Node};
use crate::generate::templating::values::{map_of, object};
use crate::generate::theme::read_data;
use crate::site::Site;
use crate::source::{Result, paths};

/// What templates read from outside the snapshot. A change in it outdates every file.
pub struct Inputs {
    pub data: Value,
    pub now: Value,
}

impl Inputs {
    pub fn read(site: &Site, layouts: &Layouts) -> Result<Self> {
        let reads_data = layouts.any(|usage| usage.site.has("data"));
        let data = if reads_data { data(site)? } else { Value::none() };
        Ok(Self { data, now: now(site, layouts) })
    }
}

impl PartialEq for Inputs {
    fn eq(&self, other: &Self) -> bool {
        // Equal maps may still differ in order, which a loop would show.
        let printed = |inputs: &Self| format!("{}{}", inputs.data, inputs.now);
        printed(self) == printed(other)
    }
}

/// The files under `data/`, nested by their folders and named by their stems.
fn data(site: &Site) -> Result<Value> {
    let mut all = Node::default();
    for (_, path) in site.files().under("data") {
        let Some(format) = Format::of_file(path) else { continue };
        let steps = paths::without_extension(path).rsplit('/');
        all.merge(&steps.fold(read_data(&*site.read(path)?, format)?, Node::under));
    }
    Ok(map_of(all.get("data").unwrap_or(&Node::default())))
}

/// The year, and the finer parts that a template reads, since each outdates the build sooner.
fn now(site: &Site, layouts: &Layouts) -> Value {
    let instant = crate::generate::date::build_time();
    let now = instant.to_zoned_datetime(site.config().time_zone.clone());
    let finer = [
        ("month", now.month().into()),
        ("day", now.day().into()),
        ("unix", instant.as_second().into()),
    ];
    let finer = finer.into_iter().filter(|(name, _)| layouts.any(|usage| usage.now.has(name)));
    object(finer.chain([("year", now.year().into())]))
}
