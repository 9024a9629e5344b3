//! Finding the true cause of a syntax error. A parser says where it gave up, which is often a line
//! later and for another reason. A typo is the cause if repairing it gets the parser further.

use std::ops::Range;

use super::fences::lines;
use super::lookalike::Lookalike;
use super::{Format, partial};
use crate::source::TextFinding;

/// Each guess costs a parse, so larger texts keep the parser's own message.
const SIZE_LIMIT: usize = 1 << 20;

/// A guess at what is wrong with one line.
struct Repair {
    /// The line as it should be, with the same line end.
    line: String,
    /// Where in the line the typo is.
    offset: usize,
    cause: String,
}

/// A better account of `error`, which is the first in `range`, if a likely typo explains it.
/// `first_error` gives the offset of the first error in a text of that format.
pub fn explain(
    text: &str,
    range: Range<usize>,
    format: Format,
    error: &TextFinding,
    first_error: impl Fn(&str) -> Option<usize>,
) -> Option<TextFinding> {
    if range.len() > SIZE_LIMIT {
        return None;
    }
    let ranges: Vec<Range<usize>> = lines(text, range).collect();
    let written: Vec<&str> = ranges.iter().map(|line| &text[line.clone()]).collect();
    let failed = ranges.partition_point(|line| line.start <= error.range.start).checked_sub(1)?;
    let gets_past = |repaired: &[&str], line: usize| {
        let end: usize = repaired[..=line.max(failed)].iter().map(|line| line.len()).sum();
        first_error(&repaired.concat()).is_none_or(|offset| offset >= end)
    };
    let finding = |line: usize, repair: &Repair| {
        let at = ranges[line].start + repair.offset;
        TextFinding::error(at..at, format!("this is not valid {}: {}", format.name(), repair.cause))
    };
    let near = [Some(failed), failed.checked_sub(1), failed.checked_sub(2), Some(failed + 1)];
    let near: Vec<usize> = near.into_iter().flatten().filter(|&it| it < written.len()).collect();
    for guess in [lookalikes, typos] {
        for &line in &near {
            for repair in guess(written[line], format) {
                let mut repaired = written.clone();
                repaired[line] = &repair.line;
                if gets_past(&repaired, line) {
                    return Some(finding(line, &repair));
                }
            }
        }
        // A typo that is made on every line gets no further until all are repaired.
        let repairs: Vec<_> = written.iter().map(|line| guess(line, format).pop()).collect();
        let mut repaired = written.clone();
        for (line, repair) in repaired.iter_mut().zip(&repairs) {
            if let Some(repair) = repair {
                *line = &repair.line;
            }
        }
        let nearest = near.iter().find_map(|&line| Some((line, repairs[line].as_ref()?)));
        if let Some((line, repair)) = nearest
            && gets_past(&repaired, line)
        {
            return Some(finding(line, repair));
        }
    }
    None
}

/// One repair for each kind of look-alike in the line, and last one for all of them.
fn lookalikes(line: &str, _: Format) -> Vec<Repair> {
    let mut kinds: Vec<(usize, Lookalike)> = Vec::new();
    for (offset, character) in line.char_indices() {
        if let Some(found) = Lookalike::of(character)
            && kinds.iter().all(|(_, known)| !known.is_same_kind(found))
        {
            kinds.push((offset, found));
        }
    }
    let repair = |(offset, first): (usize, Lookalike), all: bool| {
        let mut repaired = String::new();
        for character in line.chars() {
            match Lookalike::of(character).filter(|it| all || it.is_same_kind(first)) {
                // The full-width colon has its space built in.
                Some(Lookalike { plain: Some(':'), .. }) => repaired.push_str(": "),
                Some(found) => repaired.extend(found.plain),
                None => repaired.push(character),
            }
        }
        let cause = format!("{} stands here; {}", first.describe(), first.advice());
        Repair { line: repaired, offset, cause }
    };
    let mut repairs: Vec<Repair> = kinds.iter().map(|&kind| repair(kind, false)).collect();
    if kinds.len() > 1 {
        repairs.push(repair(kinds[0], true));
    }
    repairs
}

/// The typos of people who write several formats.
fn typos(line: &str, format: Format) -> Vec<Repair> {
    let after_key = |sign| Some(partial::key_of_line(line, 0..line.len(), sign)?.1);
    let repair = |range: Range<usize>, new: &str, cause: &str| Repair {
        line: [&line[..range.start], new, &line[range.end..]].concat(),
        offset: range.start,
        cause: cause.to_owned(),
    };
    let mut repairs = Vec::new();
    match (format, after_key(':'), after_key('=')) {
        (Format::Yaml, Some(at), _) if line[at..].starts_with(|c: char| !c.is_whitespace()) => {
            repairs.push(repair(at..at, " ", "the colon after a key needs a space after it"));
        }
        (Format::Yaml, Some(at), _) => {
            let indent = line.len() - line.trim_start_matches(' ').len();
            if indent > 0 {
                let cause = "this key is indented, but what is above it cannot hold keys; \
                             line it up with the keys that it belongs with";
                repairs.push(repair(0..indent, "", cause));
            }
            let value = line[at..].trim();
            let start = line.len() - line[at..].trim_start().len();
            let cause = if value.starts_with(['@', '`', '%', '*', ',']) {
                Some("a value that starts with this sign must be in quotes")
            } else if value.starts_with(['"', '\'', '[', '{']) {
                None
            } else if value.contains(": ") || value.ends_with(':') {
                Some("this value holds a colon; put it in quotes")
            } else {
                None
            };
            repairs.extend(cause.map(|cause| repair(start..start + value.len(), "''", cause)));
        }
        (Format::Yaml, None, Some(at)) => {
            repairs.push(repair(at - 1..at, ": ", "between --- lines, write `key: value`"));
        }
        (Format::Toml, Some(at), _) => {
            let end = line.trim_end().len();
            repairs.push(repair(at - 1..end, "= 0", "write `key = value`, with text in quotes"));
        }
        _ => {}
    }
    repairs
}
