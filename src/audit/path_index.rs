//! Finding the URL or file that a wrong path probably meant.

use std::ops::Range;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use foldhash::HashMap;
use xxhash_rust::xxh3::xxh3_64;

use super::names::{Names, fold};
use crate::site::Target;
use crate::source::paths;

/// Of many paths with one name, this many are looked at.
const SAME_NAME_LIMIT: usize = 64;

/// Targets by path.
pub struct PathIndex {
    /// Every [`key`], one after the other. A site's worth is made whenever an address changes.
    keys: String,
    /// The targets, in the order of their keys.
    targets: Vec<(Range<usize>, Target)>,
    /// The names in each folder that has been searched.
    folders: Mutex<HashMap<String, Arc<Names>>>,
    /// The hash of each key's [`name_of`], with the key's index, in order.
    by_name: OnceLock<Vec<(u64, usize)>>,
}

#[derive(Clone, Copy, Debug)]
pub struct Guess {
    pub target: Target,
    /// The paths differ in nothing but letter case, punctuation or their ending.
    pub is_certain: bool,
}

/// How well a target suits a link.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Suitability {
    Unusable,
    OtherLanguage,
    DefaultLanguage,
    OwnLanguage,
}

impl<'a> FromIterator<(&'a str, Target)> for PathIndex {
    fn from_iter<I: IntoIterator<Item = (&'a str, Target)>>(targets: I) -> Self {
        let mut sorted: Vec<_> =
            targets.into_iter().map(|(path, target)| (key(path), target)).collect();
        sorted.sort_by_key(|&(key, _)| key);
        sorted.dedup_by_key(|&mut (key, _)| key);
        let mut keys = String::new();
        let mut targets = Vec::with_capacity(sorted.len());
        for (key, target) in sorted {
            targets.push((keys.len()..keys.len() + key.len(), target));
            keys.push_str(key);
        }
        Self { targets, keys, folders: Mutex::default(), by_name: OnceLock::new() }
    }
}

impl PathIndex {
    /// What is at the path, whatever its ending.
    pub fn at(&self, path: &str) -> Option<Target> {
        self.at_key(key(path))
    }

    fn at_key(&self, key: &str) -> Option<Target> {
        self.starting_at(key).next().filter(|&(found, _)| found == key).map(|(_, target)| target)
    }

    fn entry(&self, index: usize) -> (&str, Target) {
        let (range, target) = &self.targets[index];
        (&self.keys[range.clone()], *target)
    }

    /// The keys that do not come before `start`, in order.
    fn starting_at(&self, start: &str) -> impl Iterator<Item = (&str, Target)> + use<'_> {
        let first = self.targets.partition_point(|(range, _)| &self.keys[range.clone()] < start);
        (first..self.targets.len()).map(|index| self.entry(index))
    }

    /// The first name below `folder` of each key in it, at any depth.
    fn below(&self, folder: &str) -> impl Iterator<Item = &str> + use<'_> {
        let start = if folder.is_empty() { String::new() } else { format!("{folder}/") };
        let inside = self.starting_at(&start).map_while(move |(key, _)| key.strip_prefix(&start));
        inside.filter_map(|rest| rest.split('/').next()).filter(|name| !name.is_empty())
    }

    fn names_in(&self, folder: &str) -> Arc<Names> {
        let mut folders = self.folders.lock().unwrap_or_else(PoisonError::into_inner);
        let names = folders.entry(folder.to_owned()).or_insert_with(|| {
            let mut names: Vec<&str> = self.below(folder).collect();
            names.dedup();
            Arc::new(names.into_iter().collect())
        });
        Arc::clone(names)
    }

    /// A path of the same name in another folder is likelier than a neighbour with a similar name,
    /// unless it is in another language and the neighbour only a typo away.
    pub fn nearest(
        &self,
        path: &str,
        suitability: impl Fn(Target) -> Suitability,
    ) -> Option<Guess> {
        let wanted = key(path);
        let name = name_of(key(path));
        let target_at =
            |key: &str| self.at_key(key).filter(|&it| suitability(it) > Suitability::Unusable);
        let corrected =
            self.correct(wanted).and_then(|(key, is_same)| Some((target_at(&key)?, key, is_same)));
        if let Some((target, key, is_certain)) = &corrected
            && (*is_certain || name_of(key) == name)
        {
            return Some(Guess { target: *target, is_certain: *is_certain });
        }
        let same_named = self
            .same_named(&name)
            .rev()
            .filter(|&(_, target)| suitability(target) > Suitability::Unusable);
        let same_name =
            same_named.max_by_key(|&(key, target)| (suitability(target), similarity(key, wanted)));
        let same_name =
            |least| same_name.map(|(_, target)| target).filter(|&it| suitability(it) >= least);
        let typo = corrected.as_ref().filter(|(_, key, _)| key.len().abs_diff(wanted.len()) <= 2);
        let target = (same_name(Suitability::OwnLanguage).or(typo.map(|(target, ..)| *target)))
            .or(same_name(Suitability::DefaultLanguage))
            .or(corrected.map(|(target, ..)| target))?;
        Some(Guess { target, is_certain: false })
    }

    /// Walks down the path, and takes the nearest name wherever the one in the path is not there.
    fn correct(&self, wanted: &str) -> Option<(String, bool)> {
        let mut key = String::new();
        let mut is_same = true;
        for part in wanted.split('/').filter(|part| !part.is_empty()) {
            let mut next = paths::join(&key, part);
            if self.at_key(&next).is_none() && self.below(&next).next().is_none() {
                let names = self.names_in(&key);
                let nearest = names.nearest(part)?;
                next = paths::join(&key, nearest.name);
                is_same &= nearest.is_same;
            }
            key = next;
        }
        Some((key, is_same))
    }

    fn same_named(&self, name: &str) -> impl DoubleEndedIterator<Item = (&str, Target)> {
        let by_name = self.by_name.get_or_init(|| {
            let hash = |index| xxh3_64(name_of(self.entry(index).0).as_bytes());
            let mut by_name: Vec<_> =
                (0..self.targets.len()).map(|index| (hash(index), index)).collect();
            by_name.sort_unstable();
            by_name
        });
        let hash = xxh3_64(name.as_bytes());
        let after = &by_name[by_name.partition_point(|&(known, _)| known < hash)..];
        // Two things that are both called `1` have nothing in common.
        let most = if name.contains(char::is_alphabetic) { SAME_NAME_LIMIT } else { 0 };
        let count = after.partition_point(|&(known, _)| known == hash).min(most);
        after[..count].iter().map(|&(_, index)| self.entry(index))
    }
}

/// One spelling for `/a/b/`, `a/b.md`, `a/b.html` and `a/b/index.md`.
fn key(path: &str) -> &str {
    let path = path.trim_matches('/');
    if !paths::is_markdown(path) && !matches!(paths::extension(path), "html" | "htm") {
        return path;
    }
    match paths::stem(path) {
        "index" | "_index" | "README" => paths::parent(path),
        _ => paths::without_extension(path),
    }
}

fn name_of(key: &str) -> String {
    let is_type = |ending: &str| ending.starts_with(|c: char| c.is_ascii_alphabetic());
    fold(if is_type(paths::extension(key)) { paths::stem(key) } else { paths::file_name(key) })
}

/// How many bytes two paths share at their starts and their ends.
fn similarity(a: &str, b: &str) -> usize {
    let is_same = |(a, b): &(u8, u8)| a == b;
    a.bytes().zip(b.bytes()).take_while(is_same).count()
        + a.bytes().rev().zip(b.bytes().rev()).take_while(is_same).count()
}
