//! Finding where a page's front matter starts and ends.

use std::ops::Range;

use super::{Format, json, odd_fences, partial};
use crate::source::TextFinding;

pub struct Block {
    pub format: Format,
    pub range: Range<usize>,
    pub body_start: usize,
    pub finding: Option<TextFinding>,
}

/// Like Hugo, this looks past blank lines, and lets any line that starts with the fence close it.
pub fn find(text: &str) -> Option<Block> {
    let start = text.len() - text.trim_ascii_start().len();
    let opening = lines(text, start..text.len()).next()?;
    let format = match text[opening.clone()].trim_ascii_end() {
        "---" => Format::Yaml,
        "+++" => Format::Toml,
        _ => return find_json(text, start).or_else(|| odd_fences::find(text)),
    };
    let fence = format.fence();
    let closes = |line: &Range<usize>| {
        let line = &text[line.clone()];
        line.starts_with(fence) || (format == Format::Yaml && line.trim_ascii_end() == "...")
    };
    if let Some(closing) = lines(text, opening.end..text.len()).find(closes) {
        let body_start = past_blank_rest(text, closing.start + fence.len());
        return Some(Block {
            format,
            range: opening.end..closing.start,
            body_start,
            finding: None,
        });
    }
    if let Some(block) = odd_fences::close(text, opening.end, format) {
        return Some(block);
    }
    // Without a key under it, a lone `---` is a rule in the text.
    let is_filled = |line: &Range<usize>| !text[line.clone()].trim().is_empty();
    let first_line = lines(text, opening.end..text.len()).find(is_filled)?;
    let range = opening.end..first_blank_line(text, first_line.start);
    let starts_with_key = first_line.start == opening.end
        && partial::key_of_line(text, first_line, format.key_sign()).is_some();
    if !starts_with_key && !odd_fences::has_common_key(text, range.clone(), format) {
        return None;
    }
    let message = format!("the front matter is not closed; end it with a line of {fence}");
    let finding = Some(TextFinding::error(start..start + fence.len(), message));
    Some(Block { format, body_start: range.end, range, finding })
}

fn find_json(text: &str, start: usize) -> Option<Block> {
    // A page may also start with a shortcode or a template tag.
    if !text[start..].strip_prefix('{')?.trim_ascii_start().starts_with(['"', '}']) {
        return None;
    }
    Some(json_block(text, start))
}

/// The block whose opening brace is at `start`.
pub fn json_block(text: &str, start: usize) -> Block {
    let end = json::end_of_value(text, start).unwrap_or_else(|| {
        let blank = first_blank_line(text, start);
        let closing = lines(text, start..blank).find(|line| text[line.clone()].starts_with('}'));
        let first = lines(text, start..blank).next().unwrap_or_default();
        let first = text[first].trim_end();
        let on_one_line = first.ends_with('}').then_some(start + first.len());
        closing.map(|line| line.start + 1).or(on_one_line).unwrap_or(blank)
    });
    let body_start = past_blank_rest(text, end);
    Block { format: Format::Json, range: start..end, body_start, finding: None }
}

fn first_blank_line(text: &str, from: usize) -> usize {
    let blank = lines(text, from..text.len()).find(|line| text[line.clone()].trim().is_empty());
    blank.map_or(text.len(), |line| line.start)
}

/// The start of the next line, unless there is more text on this one.
fn past_blank_rest(text: &str, offset: usize) -> usize {
    let rest = lines(text, offset..text.len()).next();
    rest.filter(|rest| text[rest.clone()].trim().is_empty()).map_or(offset, |rest| rest.end)
}

/// The lines of `range`, each with its line end.
pub fn lines(text: &str, range: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    let mut start = range.start;
    std::iter::from_fn(move || {
        let rest = text.as_bytes().get(start..range.end).filter(|rest| !rest.is_empty())?;
        let length = match memchr::memchr2(b'\n', b'\r', rest) {
            Some(at) if rest[at..].starts_with(b"\r\n") => at + 2,
            Some(at) => at + 1,
            None => rest.len(),
        };
        start += length;
        Some(start - length..start)
    })
}
