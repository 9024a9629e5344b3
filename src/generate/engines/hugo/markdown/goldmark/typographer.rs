//! Curly quotes, dashes and ellipses, by Goldmark's rules.

use icu_properties::props::GeneralCategoryGroup as Group;

use super::delimiters::{Run, is_punctuation};
use crate::front_matter::Node;
use crate::markdown::heading_id::is_in;

#[derive(Clone, Copy)]
enum Sign {
    LeftSingle,
    RightSingle,
    LeftDouble,
    RightDouble,
    EnDash,
    EmDash,
    Ellipsis,
    LeftAngle,
    RightAngle,
    Apostrophe,
}

/// The setting and the default of each [`Sign`], in its order.
const SIGNS: [(&str, &str); 10] = [
    ("leftSingleQuote", "&lsquo;"),
    ("rightSingleQuote", "&rsquo;"),
    ("leftDoubleQuote", "&ldquo;"),
    ("rightDoubleQuote", "&rdquo;"),
    ("enDash", "&ndash;"),
    ("emDash", "&mdash;"),
    ("ellipsis", "&hellip;"),
    ("leftAngleQuote", "&laquo;"),
    ("rightAngleQuote", "&raquo;"),
    ("apostrophe", "&rsquo;"),
];

const RUNS: [(&str, Sign); 5] = [
    ("---", Sign::EmDash),
    ("--", Sign::EnDash),
    ("...", Sign::Ellipsis),
    ("<<", Sign::LeftAngle),
    (">>", Sign::RightAngle),
];

pub struct Substitutions([String; 10]);

/// How many quotations are open. The count runs through the whole text, not one paragraph.
#[derive(Clone, Copy, Default)]
pub struct OpenQuotes {
    single: usize,
    double: usize,
}

impl Substitutions {
    pub fn read(settings: &Node) -> Self {
        Self(SIGNS.map(|(key, default)| {
            settings.get(key).and_then(Node::text).map_or(default.to_owned(), Into::into)
        }))
    }

    /// The HTML for the start of `line`, and how many bytes it stands for.
    pub fn find(&self, before: char, line: &str, open: &mut OpenQuotes) -> Option<(&str, usize)> {
        let (sign, length) = match line.as_bytes()[0] {
            b'\'' => (single_quote(before, line, &mut open.single)?, 1),
            b'"' => (double_quote(before, line, &mut open.double)?, 1),
            _ => {
                let (run, sign) = RUNS.iter().find(|(run, _)| line.starts_with(run))?;
                (*sign, run.len())
            }
        };
        Some((&self.0[sign as usize], length))
    }
}

fn is_letter(character: char) -> bool {
    is_in(Group::Letter, character)
}

fn is_digit(character: char) -> bool {
    is_in(Group::DecimalNumber, character)
}

fn is_word_end(byte: &u8) -> bool {
    byte.is_ascii_punctuation() || byte.is_ascii_whitespace()
}

fn single_quote(before: char, line: &str, open: &mut usize) -> Option<Sign> {
    let run = Run::scan(before, line);
    let only_opens = run.can_open && !run.can_close;
    let rest = &line[1..];
    let is_decade = matches!(rest.as_bytes(), [b'0'..=b'9', b'0'..=b'9', b's', ..])
        && rest[3..].chars().next().is_none_or(|c| c.is_whitespace() || is_punctuation(c));
    // As in 'twas, 'em and 'net.
    let is_elision = (before.is_whitespace() || is_in(Group::Punctuation, before))
        && rest.starts_with(['t', 'e', 'n', 'l']);
    let is_inside_word = (is_letter(before) || is_digit(before)) && rest.starts_with(is_letter);
    if (only_opens && is_decade) || is_elision || is_inside_word {
        return Some(Sign::Apostrophe);
    }
    if only_opens {
        let is_ending = |ending: &str| {
            rest.strip_prefix(ending)
                .is_some_and(|after| after.as_bytes().first().is_none_or(is_word_end))
        };
        if ["s", "m", "t", "d", "ve", "ll", "re"].into_iter().any(is_ending) {
            return Some(Sign::RightSingle);
        }
        *open += 1;
        return Some(Sign::LeftSingle);
    }
    if rest.len() > 1 && !rest.starts_with(is_digit) {
        return Some(Sign::RightSingle);
    }
    if *open > 0 && closes(run, line) {
        *open -= 1;
        return Some(Sign::RightSingle);
    }
    None
}

fn double_quote(before: char, line: &str, open: &mut usize) -> Option<Sign> {
    let run = Run::scan(before, line);
    if run.can_open && !run.can_close {
        *open += 1;
        return Some(Sign::LeftDouble);
    }
    let is_inches = is_digit(before) && line[1..].starts_with('"');
    if *open > 0 && closes(run, line) && !is_inches {
        *open -= 1;
        return Some(Sign::RightDouble);
    }
    None
}

fn closes(run: Run, line: &str) -> bool {
    let ends_clause = line[1..].starts_with(|c| is_in(Group::Punctuation, c))
        && line.as_bytes().get(2).is_none_or(is_word_end);
    run.can_close && (!run.can_open || ends_clause)
}
