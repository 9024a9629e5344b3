//! `cascade`: front matter that a section, or the settings, pass to the pages below.

use std::sync::Arc;

use regex::Regex;

use super::glob::glob;
use crate::front_matter::{Node, Value};
use crate::model::Page;

/// Which pages a cascade or a permalink pattern is for.
pub struct PageMatcher {
    path: Option<Regex>,
    kind: Option<Regex>,
    /// Its language and environment are those of this build.
    applies: bool,
}

impl PageMatcher {
    /// Reads the `target` of `owner`. Without one, every page matches.
    pub fn of(owner: &Node, language: &str) -> Self {
        let target = owner.get("target").or(owner.get("_target"));
        let pattern = |key| glob(&target?.text_at(key)?);
        let fits = |key, value: &str| {
            let mut patterns = target
                .map_or(&[][..], |target| target.items_at(key))
                .iter()
                .filter_map(|item| glob(&item.text()?))
                .peekable();
            patterns.peek().is_none() || patterns.any(|pattern| pattern.is_match(value))
        };
        let applies = fits("lang", language)
            && fits("sites.matrix.languages", language)
            && fits("environment", "production");
        Self { path: pattern("path"), kind: pattern("kind"), applies }
    }

    pub fn matches(&self, page: &Page) -> bool {
        self.applies
            && self.kind.as_ref().is_none_or(|kind| kind.is_match(page.kind.name()))
            && self.path.as_ref().is_none_or(|path| path.is_match(&page.logical_path))
    }
}

pub struct Cascade {
    matcher: PageMatcher,
    values: Arc<Node>,
}

impl Cascade {
    /// The cascades in front matter or settings, in the order written, which is their rank.
    pub fn all_in(owner: &Node, language: &str) -> Vec<Arc<Self>> {
        let cascades = owner.items_at("cascade").iter().filter(|item| item.is_map()).map(|item| {
            // What cascades under `params` acts as front matter too, `draft` and `build` included.
            let values = item
                .entries()
                .iter()
                .chain(item.entries_at("params"))
                .filter(|entry| !matches!(&*entry.key, "target" | "_target"));
            Self {
                matcher: PageMatcher::of(item, language),
                values: Node::from(Value::Map(values.cloned().collect())).into(),
            }
        });
        cascades.map(Arc::new).collect()
    }

    pub fn values_for(&self, page: &Page) -> Option<Arc<Node>> {
        self.matcher.matches(page).then(|| self.values.clone())
    }
}
