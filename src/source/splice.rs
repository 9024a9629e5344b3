//! The only way that Deckle edits a user's text.

use std::ops::Range;

/// Replaces `range` with `text`; every other byte stays.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Splice {
    pub range: Range<usize>,
    pub text: String,
}

impl Splice {
    pub fn replace(range: Range<usize>, text: impl Into<String>) -> Self {
        Self { range, text: text.into() }
    }

    pub fn insert(offset: usize, text: impl Into<String>) -> Self {
        Self::replace(offset..offset, text)
    }

    pub fn remove(range: Range<usize>) -> Self {
        Self::replace(range, "")
    }

    /// The smallest single splice that turns `old` into `new`, or `None` if they are equal.
    pub fn between(old: &str, new: &str) -> Option<Self> {
        if old == new {
            return None;
        }
        let same_start = old.bytes().zip(new.bytes()).take_while(|(a, b)| a == b).count();
        let start = old.floor_char_boundary(same_start);
        let ends = old[start..].bytes().rev().zip(new[start..].bytes().rev());
        let end = old.ceil_char_boundary(old.len() - ends.take_while(|(a, b)| a == b).count());
        Some(Self::replace(start..end, &new[start..new.len() - (old.len() - end)]))
    }

    /// Applies splices that all count in `text`, given in any order. `None` if two overlap or
    /// one does not fit.
    pub fn apply_all(text: &str, splices: &[Self]) -> Option<String> {
        let mut ordered: Vec<&Self> = splices.iter().collect();
        ordered.sort_by_key(|splice| (splice.range.start, splice.range.end));
        let mut out = String::with_capacity(text.len());
        let mut copied = 0;
        for splice in ordered {
            out.push_str(text.get(copied..splice.range.start)?);
            out.push_str(&splice.text);
            copied = splice.range.end;
        }
        out.push_str(text.get(copied..)?);
        Some(out)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_difference_respects_character_boundaries() {
        assert_eq!(Splice::between("café!", "cafè!"), Some(Splice::replace(3..5, "è")));
        assert_eq!(Splice::between("aa", "aaa"), Some(Splice::insert(2, "a")));
        assert_eq!(Splice::between("é", "©"), Some(Splice::replace(0..2, "©")));
    }

    #[test]
    fn overlapping_splices_are_refused() {
        let splices = [Splice::replace(2..3, "X"), Splice::remove(0..1)];
        assert_eq!(Splice::apply_all("abc", &splices).as_deref(), Some("bX"));
        assert_eq!(Splice::apply_all("abc", &[Splice::remove(0..2), Splice::remove(1..3)]), None);
    }
}
