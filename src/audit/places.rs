//! Finding the URL or file that a wrong path probably meant.

use std::sync::OnceLock;

use foldhash::HashMap;

use super::names::{Names, fold};
use crate::site::Target;
use crate::source::paths;

/// Of many places with one name, this many are looked at.
const NAMESAKES: usize = 64;

/// Targets by path, as a tree.
#[derive(Default)]
pub struct Places {
    /// By [`key`].
    targets: HashMap<String, Target>,
    folders: HashMap<String, Folder>,
    /// The keys in order, under the folded stems of their last parts.
    by_name: OnceLock<HashMap<String, Vec<String>>>,
}

#[derive(Default)]
struct Folder {
    children: Vec<String>,
    names: OnceLock<Names>,
}

#[derive(Clone, Copy, Debug)]
pub struct Guess {
    pub target: Target,
    /// The paths differ in nothing but letter case, punctuation or their ending.
    pub is_certain: bool,
}

/// How well a target suits a link.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    None,
    OtherLanguage,
    DefaultLanguage,
    OwnLanguage,
}

impl<'a> FromIterator<(&'a str, Target)> for Places {
    fn from_iter<I: IntoIterator<Item = (&'a str, Target)>>(targets: I) -> Self {
        let mut places = Self::default();
        for (path, target) in targets {
            places.add(key(path), target);
        }
        places
    }
}

impl Places {
    fn add(&mut self, key: &str, target: Target) {
        if self.targets.contains_key(key) {
            return;
        }
        self.targets.insert(key.to_owned(), target);
        let mut below = key;
        while !below.is_empty() {
            let (folder, name) = (paths::parent(below), paths::file_name(below).to_owned());
            if let Some(known) = self.folders.get_mut(folder) {
                return known.children.push(name);
            }
            self.folders
                .insert(folder.to_owned(), Folder { children: vec![name], ..Folder::default() });
            below = folder;
        }
    }

    /// What is at the path, whatever its ending.
    pub fn at(&self, path: &str) -> Option<Target> {
        self.targets.get(key(path)).copied()
    }

    /// A namesake in another folder is likelier than a neighbour with a similar name, unless it
    /// is in another language and the neighbour only a slip away.
    pub fn nearest(&self, path: &str, fit: impl Fn(Target) -> Fit) -> Option<Guess> {
        let (wanted, name) = (key(path), name_of(key(path)));
        let target_at =
            |key: &str| self.targets.get(key).copied().filter(|&it| fit(it) > Fit::None);
        let mended =
            self.mend(wanted).and_then(|(key, is_same)| Some((target_at(&key)?, key, is_same)));
        if let Some((target, key, is_certain)) = &mended
            && (*is_certain || name_of(key) == name)
        {
            return Some(Guess { target: *target, is_certain: *is_certain });
        }
        let keys = self.namesakes(&name).iter().take(NAMESAKES).rev();
        let namesakes = keys.filter_map(|key| Some((key, target_at(key)?)));
        let namesake = namesakes.max_by_key(|&(key, target)| (fit(target), likeness(key, wanted)));
        let namesake = |least| namesake.map(|(_, target)| target).filter(|&it| fit(it) >= least);
        let slip = mended.as_ref().filter(|(_, key, _)| key.len().abs_diff(wanted.len()) <= 2);
        let target = (namesake(Fit::OwnLanguage).or(slip.map(|(target, ..)| *target)))
            .or(namesake(Fit::DefaultLanguage))
            .or(mended.map(|(target, ..)| target))?;
        Some(Guess { target, is_certain: false })
    }

    /// Walks down the path, and takes the nearest name wherever the one in the path is not there.
    fn mend(&self, wanted: &str) -> Option<(String, bool)> {
        let (mut key, mut is_same) = (String::new(), true);
        for part in wanted.split('/').filter(|part| !part.is_empty()) {
            let mut next = paths::join(&key, part);
            if !self.targets.contains_key(&next) && !self.folders.contains_key(&next) {
                let folder = self.folders.get(&key)?;
                let nearest =
                    folder.names.get_or_init(|| folder.children.iter().collect()).nearest(part)?;
                next = paths::join(&key, nearest.name);
                is_same &= nearest.is_same;
            }
            key = next;
        }
        Some((key, is_same))
    }

    fn namesakes(&self, name: &str) -> &[String] {
        let by_name = self.by_name.get_or_init(|| {
            let mut by_name: HashMap<String, Vec<String>> = HashMap::default();
            for key in self.targets.keys() {
                by_name.entry(name_of(key)).or_default().push(key.clone());
            }
            by_name.values_mut().for_each(|keys| keys.sort_unstable());
            by_name
        });
        // Two things that are both called `1` have nothing in common.
        by_name.get(name).filter(|_| name.contains(char::is_alphabetic)).map_or(&[], Vec::as_slice)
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
fn likeness(a: &str, b: &str) -> usize {
    let is_same = |(a, b): &(u8, u8)| a == b;
    a.bytes().zip(b.bytes()).take_while(is_same).count()
        + a.bytes().rev().zip(b.bytes().rev()).take_while(is_same).count()
}
