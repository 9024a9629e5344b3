//! The only way that Deckle edits a user's text.

use std::ops::Range;

/// Texts are compared in blocks, which is many times faster than byte by byte.
const BLOCK: usize = 256;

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
        let a = old.as_bytes();
        let b = new.as_bytes();
        let start = old.floor_char_boundary(shared(a.chunks(BLOCK).zip(b.chunks(BLOCK)), false));
        let ends = a[start..].rchunks(BLOCK).zip(b[start..].rchunks(BLOCK));
        let end = old.ceil_char_boundary(old.len() - shared(ends, true));
        Some(Self::replace(start..end, &new[start..new.len() - (old.len() - end)]))
    }

    /// Applies splices that all count in `text`, given in any order. The result is `None` if two
    /// overlap or one does not fit.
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

/// How many bytes agree, from the start of each block or from its end.
fn shared<'a>(blocks: impl Iterator<Item = (&'a [u8], &'a [u8])>, from_end: bool) -> usize {
    let mut length = 0;
    for (a, b) in blocks {
        if a != b {
            let is_same = |(a, b): &(&u8, &u8)| a == b;
            let same = if from_end {
                a.iter().rev().zip(b.iter().rev()).take_while(is_same).count()
            } else {
                a.iter().zip(b).take_while(is_same).count()
            };
            return length + same;
        }
        length += a.len();
    }
    length
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_difference_respects_character_boundaries() {
        assert_eq!(Splice::between("café!", "cafè!"), Some(Splice::replace(3..5, "è")));
        let long = |middle| ["a".repeat(700), middle, "b".repeat(700)].concat();
        assert_eq!(
            Splice::between(&long("x".into()), &long("yz".into())),
            Some(Splice::replace(700..701, "yz"))
        );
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
