//! Finding the name that was probably meant, at a cost that does not grow with their number.

use std::sync::OnceLock;

use xxhash_rust::xxh3::xxh3_64;

use crate::source::paths;

/// Up to this many names are compared one by one.
const FEW: usize = 48;
/// Longer names are not typos, and comparing them takes quadratic time.
const LENGTH_LIMIT: usize = 120;

#[derive(Default)]
pub struct Names {
    /// Pairs of a folded name and the name itself, sorted. See [`fold`].
    entries: Vec<(String, String)>,
    /// The hash of each folded name with one character deleted, and the name's position.
    deletions: OnceLock<Vec<(u64, usize)>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Nearest<'a> {
    pub name: &'a str,
    /// No other name differs only in letter case, accents or punctuation, as this one does.
    pub is_same: bool,
}

impl<S: Into<String>> FromIterator<S> for Names {
    fn from_iter<I: IntoIterator<Item = S>>(names: I) -> Self {
        let names = names.into_iter().map(Into::into);
        let mut entries: Vec<_> = names.map(|name: String| (fold(&name), name)).collect();
        entries.sort_unstable();
        entries.dedup();
        Self { entries, deletions: OnceLock::new() }
    }
}

impl Names {
    pub fn nearest(&self, wanted: &str) -> Option<Nearest<'_>> {
        let folded = fold(wanted);
        if folded.is_empty() {
            return None;
        }
        let start = self.entries.partition_point(|(known, _)| *known < folded);
        let after = &self.entries[start..];
        match &after[..after.partition_point(|(known, _)| *known == folded)] {
            [] => {}
            [(_, name)] => return Some(Nearest { name, is_same: true }),
            several => {
                let distance = |name: &&String| strsim::osa_distance(name, wanted);
                let name = several.iter().take(FEW).map(|(_, name)| name).min_by_key(distance)?;
                return Some(Nearest { name, is_same: false });
            }
        }
        let scored = self.candidates(&folded, start).into_iter().filter_map(|index| {
            let (known, name) = &self.entries[index];
            Some((difference(&folded, known)?, name))
        });
        scored.min().map(|(_, name)| Nearest { name, is_same: false })
    }

    /// The names that one typo sets apart from `folded`, and those that sort beside it.
    fn candidates(&self, folded: &str, position: usize) -> Vec<usize> {
        if self.entries.len() <= FEW {
            return (0..self.entries.len()).collect();
        }
        let deletions = self.deletions.get_or_init(|| {
            let of_entries = self.entries.iter().enumerate();
            let mut deletions: Vec<_> = of_entries
                .flat_map(|(index, (known, _))| {
                    deletion_hashes(known).map(move |hash| (hash, index))
                })
                .collect();
            deletions.sort_unstable();
            deletions
        });
        let similar = deletion_hashes(folded).flat_map(|hash| {
            let from = &deletions[deletions.partition_point(|&(known, _)| known < hash)..];
            from.iter().take(2).filter(move |&&(known, _)| known == hash).map(|&(_, index)| index)
        });
        similar.chain(position.saturating_sub(2)..(position + 2).min(self.entries.len())).collect()
    }
}

/// The hashes of a name, and of the name without each of its characters in turn.
fn deletion_hashes(name: &str) -> impl Iterator<Item = u64> {
    let mut shorter = Vec::new();
    let characters = if name.len() <= LENGTH_LIMIT { name } else { "" }.char_indices();
    let deletions = characters.map(move |(at, left_out)| {
        shorter.clear();
        shorter.extend_from_slice(&name.as_bytes()[..at]);
        shorter.extend_from_slice(&name.as_bytes()[at + left_out.len_utf8()..]);
        xxh3_64(&shorter)
    });
    deletions.chain([xxh3_64(name.as_bytes())])
}

/// Lower case without accents, with one `-` for each run of marks between words. `+` and `#`
/// stay, since they tell C from C++ and C#.
pub fn fold(name: &str) -> String {
    let decomposed;
    let name = if name.is_ascii() {
        name
    } else {
        decomposed = icu_normalizer::DecomposingNormalizerBorrowed::new_nfd().normalize(name);
        &decomposed
    };
    let mut folded = String::with_capacity(name.len());
    for character in name.chars().filter(|c| !matches!(c, '\u{300}'..='\u{36f}')) {
        let is_mark = character.is_whitespace() || character.is_ascii_punctuation();
        if !is_mark || "+#".contains(character) {
            folded.extend(character.to_lowercase());
        } else if !folded.is_empty() && !folded.ends_with('-') {
            folded.push('-');
        }
    }
    folded.truncate(folded.trim_end_matches('-').len());
    paths::composed(&folded).into_owned()
}

/// How far apart two folded names are, unless one is too far off to stand for the other.
fn difference(wanted: &str, known: &str) -> Option<usize> {
    if wanted.len().max(known.len()) > LENGTH_LIMIT {
        return None;
    }
    let (short, long) = if wanted.len() < known.len() { (wanted, known) } else { (known, wanted) };
    let length = long.chars().count();
    let added = long.len() - short.len();
    let allowed = (length / 4).min(3);
    if length.abs_diff(short.chars().count()) <= allowed {
        let distance = strsim::osa_distance(wanted, known);
        if distance <= allowed {
            return Some(distance);
        }
    }
    // A name that has grown, as `install` into `installation` or `how-to-install`.
    let has_grown = short.len() >= 4
        && added <= 2 * short.len()
        && (long.starts_with(short)
            || long.strip_suffix(short).is_some_and(|start| start.ends_with('-')));
    has_grown.then_some(allowed + added)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn slips_are_found_among_few_names_and_among_many() {
        for padding in [0, 5000] {
            let known = ["install", "marée-basse", "c++", "faq"].map(String::from);
            let names: Names = (0..padding).map(|n| format!("page-{n}")).chain(known).collect();
            let nearest = |wanted| names.nearest(wanted).map(|found| (found.name, found.is_same));
            assert_eq!(nearest("Maree_Basse"), Some(("marée-basse", true)));
            for wanted in ["instal", "nistall", "unstall", "installation"] {
                assert_eq!(nearest(wanted), Some(("install", false)), "{wanted}");
            }
            for wanted in ["c", "far", "lighthouse", "", "--"] {
                assert_eq!(nearest(wanted), None, "{wanted}");
            }
        }
    }

    #[test]
    fn two_names_that_fold_alike_leave_doubt() {
        let names: Names = ["a-b", "a_b"].into_iter().collect();
        assert_eq!(names.nearest("A_b"), Some(Nearest { name: "a_b", is_same: false }));
    }
}
