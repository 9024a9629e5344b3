//! A quick test of whether a link could lead to a page, by the last name in its path.

use xxhash_rust::xxh3::xxh3_64;

use crate::model::logical_path;
use crate::source::paths;

/// A set of names, as one bit for each hash. However a link is read, its last name is that of an
/// address of its target, so a link and an address that share no bit have nothing to do with each
/// other.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct NameFilter(u128);

impl NameFilter {
    pub const EVERYTHING: Self = Self(u128::MAX);

    /// Adds the last name of a decoded path. One such as `..` or `index.html` could stand for any.
    pub fn add(&mut self, path: &str) {
        let name = paths::file_name(path.trim_end_matches('/')).as_bytes();
        let stem = &name[..name.iter().position(|&byte| byte == b'.').unwrap_or(name.len())];
        let is_plain = |&byte: &u8| byte.is_ascii_graphic() && !byte.is_ascii_uppercase();
        let logical;
        let stem = if stem.iter().all(is_plain) {
            stem
        } else {
            logical = logical_path(&String::from_utf8_lossy(stem));
            &logical.as_bytes()[1..]
        };
        self.0 |= match stem {
            b"" | b"index" | b"_index" => u128::MAX,
            _ if stem.contains(&b'\\') => u128::MAX,
            _ => 1 << (xxh3_64(stem) >> 57),
        };
    }

    pub fn overlap(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_of_a_name_overlaps_its_address() {
        let of = |path| {
            let mut mentions = NameFilter::default();
            mentions.add(path);
            mentions
        };
        let address = of("/guide/marée-basse/");
        for link in
            ["Marée Basse.fr.md", "../mare\u{301}e-basse", "x/index.html", "..", "/", "a\\b"]
        {
            assert!(of(link).overlap(address), "{link}");
        }
        assert!(!of("/marée-basse/tides/").overlap(address));
    }
}
