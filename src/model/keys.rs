//! Asking a page for the value of a key.

use std::borrow::Cow;
use std::sync::Arc;

use crate::front_matter::{Node, Value};

/// A page's front matter together with what cascades down to it.
#[derive(Clone, Copy)]
pub struct Keys<'a> {
    pub own: Option<&'a Node>,
    pub inherited: &'a [Arc<Node>],
    pub(super) absent: AbsentKeys,
}

/// Keys that a page surely lacks, as one bit for each hash. Every page is asked for dozens, and
/// this answers most without a look at the front matter, which lies scattered in memory.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct AbsentKeys(u128);

impl<'a> Keys<'a> {
    pub fn new(own: Option<&'a Node>, inherited: &'a [Arc<Node>]) -> Self {
        Self { own, inherited, absent: AbsentKeys::default() }
    }

    /// The keys of one map.
    pub fn of(own: &'a Node) -> Self {
        Self::new(Some(own), &[])
    }

    pub fn without_inherited(self) -> Self {
        Self { inherited: &[], ..self }
    }

    /// The page's own front matter, then each map that cascades to it.
    pub fn layers(self) -> impl DoubleEndedIterator<Item = &'a Node> {
        self.own.into_iter().chain(self.inherited.iter().map(|node| &**node))
    }

    pub fn get(self, dotted: &str) -> Option<&'a Node> {
        self.search(dotted, |layer, key| key.find_in(layer))
    }

    /// A key that may also stand under `params`. An empty string counts as not set.
    pub fn param(self, dotted: &str) -> Option<&'a Node> {
        let is_set = |node: &&Node| !matches!(&node.value, Value::Text(text) if text.is_empty());
        self.search(dotted, |layer, key| {
            let under_params = layer.get("params").and_then(|params| key.find_in(params));
            under_params.filter(is_set).or_else(|| key.find_in(layer).filter(is_set))
        })
    }

    /// The terms of a taxonomy as the page writes them. A blank one is none.
    pub fn terms(self, taxonomy: &str) -> impl Iterator<Item = Cow<'a, str>> + use<'a> {
        let items = self.param(taxonomy).map_or(&[][..], Node::items);
        items.iter().filter_map(Node::text).filter(|term| !term.trim().is_empty())
    }

    pub fn text(self, dotted: &str) -> Option<String> {
        Some(self.param(dotted)?.text()?.into_owned())
    }

    pub fn flag(self, dotted: &str) -> Option<bool> {
        self.param(dotted)?.flag()
    }

    pub fn absent(self) -> AbsentKeys {
        let layers = self.layers();
        let entries = layers.flat_map(|it| it.entries().iter().chain(it.entries_at("params")));
        AbsentKeys(!entries.fold(0, |present, entry| present | bit_of(&entry.key)))
    }

    fn search(
        self,
        dotted: &str,
        find: impl Fn(&'a Node, DottedKey<'_>) -> Option<&'a Node>,
    ) -> Option<&'a Node> {
        let key = DottedKey::new(dotted);
        if self.absent.0 & bit_of(key.first) != 0 {
            return None;
        }
        self.layers().find_map(|layer| find(layer, key))
    }
}

#[derive(Clone, Copy)]
struct DottedKey<'k> {
    first: &'k str,
    rest: Option<&'k str>,
}

impl<'k> DottedKey<'k> {
    fn new(dotted: &'k str) -> Self {
        match dotted.bytes().position(|byte| byte == b'.') {
            Some(dot) => Self { first: &dotted[..dot], rest: Some(&dotted[dot + 1..]) },
            None => Self { first: dotted, rest: None },
        }
    }

    fn find_in(self, map: &Node) -> Option<&Node> {
        let node = map.get(self.first)?;
        self.rest.map_or(Some(node), |rest| node.lookup(rest))
    }
}

/// A key gives the same bit in any letter case.
fn bit_of(key: &str) -> u128 {
    let letter = |at: usize| key.as_bytes().get(at).map_or(0, u8::to_ascii_lowercase);
    let length = key.len();
    let sample = [length as u8, letter(0), letter(length / 2), letter(length.wrapping_sub(1))];
    1 << (u32::from_le_bytes(sample).wrapping_mul(0x9E37_79B1) >> 25)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::front_matter::FrontMatter;

    #[test]
    fn knowing_the_absent_keys_changes_no_answer() {
        let own = "---\nMENUPRE: a\nparams: {Hidden: b, link: {errorlevel: c}}\n'': d\n---\n";
        let own = FrontMatter::of_page(own).root;
        let inherited = [FrontMatter::of_page("---\nbuild: {list: e}\n---\n").root.into()];
        let keys = Keys::new(Some(&own), &inherited);
        let keys = Keys { absent: keys.absent(), ..keys };
        let asked = ["menuPre", "hidden", "link.errorlevel", "", "build.list", "title", "link.x"];
        let answers = asked.map(|key| keys.text(key).unwrap_or_default());
        assert_eq!(answers, ["a", "b", "c", "d", "e", "", ""]);
        assert_ne!(keys.absent.0 & bit_of("title"), 0);
    }
}
