//! Runs of marks that open and close: `~~deleted~~`, `==marked==` and their kin.

use icu_properties::props::GeneralCategoryGroup as Group;

use super::Settings;
use super::tree::{Inline, Span};
use crate::markdown::heading_id::is_in;

/// How far back a closing run looks for its opener.
const SEARCH_LIMIT: usize = 64;

/// A run of one character, and what its neighbours allow it to do.
#[derive(Clone, Copy)]
pub struct Run {
    pub length: usize,
    pub can_open: bool,
    pub can_close: bool,
}

/// A run whose characters are the inlines from `index` on, one each.
pub struct Delimiter {
    pub index: usize,
    pub run: Run,
    tag: &'static str,
}

pub fn is_punctuation(character: char) -> bool {
    is_in(Group::Punctuation.union(Group::Symbol), character)
}

impl Run {
    /// `line` starts with the run, which is of an ASCII character.
    pub fn scan(before: char, line: &str) -> Self {
        let length =
            line.bytes().take(SEARCH_LIMIT).take_while(|&it| it == line.as_bytes()[0]).count();
        let after = line[length..].chars().next().unwrap_or(' ');
        let flanks = |inner: char, outer: char| {
            !inner.is_whitespace()
                && (!is_punctuation(inner) || outer.is_whitespace() || is_punctuation(outer))
        };
        Self { length, can_open: flanks(after, before), can_close: flanks(before, after) }
    }
}

impl Delimiter {
    pub fn scan(settings: &Settings, before: char, line: &str, index: usize) -> Option<Self> {
        let extras = settings.syntax.extras;
        let mark = line.chars().next().filter(|&mark| mark != before)?;
        let mut run = Run::scan(before, line);
        let tag = match (mark, run.length) {
            ('~', 1) if extras.subscript => "sub",
            ('~', 1 | 2) if settings.strikethrough => "del",
            ('~', 2) if extras.subscript => "sub",
            ('^', 1 | 2) if extras.superscript => "sup",
            ('+', 2) if extras.insert => "ins",
            ('=', 2) if extras.mark => "mark",
            _ => return None,
        };
        // An exponent may be a sign, as in `x^-1^` and `Na^+^`.
        if tag == "sup" {
            run.can_open |= line[1..].starts_with(['+', '-', '\'']);
        }
        Some(Self { index, run, tag })
    }

    fn is_closed_by(&self, closer: &Self) -> bool {
        let is_ambiguous =
            (self.run.can_close || closer.run.can_open) && self.run.length + closer.run.length == 3;
        self.tag == closer.tag && !is_ambiguous
    }
}

/// Turns the runs that match into tags. A pair never crosses the border of another span.
pub fn resolve(inlines: &mut Vec<Inline>, delimiters: Vec<Delimiter>) {
    if delimiters.len() < 2 {
        return;
    }
    let mut openers: Vec<Delimiter> = Vec::new();
    let mut floors = Vec::new();
    let mut delimiters = delimiters.into_iter().peekable();
    let mut changes = Vec::new();
    for (index, inline) in inlines.iter().enumerate() {
        match inline {
            Inline::Open(_) => floors.push(openers.len()),
            Inline::Close => openers.truncate(floors.pop().unwrap_or(0)),
            _ => {}
        }
        let Some(mut closer) = delimiters.next_if(|next| next.index == index) else { continue };
        let floor = floors.last().copied().unwrap_or(0);
        while closer.run.can_close && closer.run.length > 0 {
            let mut candidates = (floor..openers.len()).rev().take(SEARCH_LIMIT);
            let Some(at) = candidates.find(|&at| openers[at].is_closed_by(&closer)) else { break };
            let opener = &mut openers[at];
            let used = opener.run.length.min(closer.run.length);
            opener.run.length -= used;
            let first = opener.index + opener.run.length;
            changes.push((first, Inline::Open(Span::Tag(opener.tag))));
            changes.push((closer.index, Inline::Close));
            if used == 2 {
                changes.extend([first + 1, closer.index + 1].map(|at| (at, Inline::Text(0..0))));
            }
            closer.index += used;
            closer.run.length -= used;
            let is_left = opener.run.length > 0;
            openers.truncate(at + usize::from(is_left));
        }
        if closer.run.can_open && closer.run.length > 0 {
            openers.push(closer);
        }
    }
    for (index, inline) in changes {
        inlines[index] = inline;
    }
    inlines.retain(|inline| !matches!(inline, Inline::Text(range) if range.is_empty()));
}
