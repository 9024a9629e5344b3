//! Front matter whose fences are not quite right. Taking it for text would publish it, and a
//! draft with it, so it is read as it was meant, with a warning.

use std::ops::Range;

use super::fences::{Block, json_block, lines};
use super::lookalike::{Lookalike, plain_text, plain_word};
use super::{Format, partial};
use crate::source::TextFinding;

/// Between fences that could be rules in the text, one of these shows that it is front matter.
const COMMON_KEYS: [&str; 5] = ["title", "draft", "date", "publishDate", "expiryDate"];

/// The block of a page that does not start with a proper fence, if it was meant to.
pub fn find(text: &str) -> Option<Block> {
    let is_blank = |c: char| {
        c.is_whitespace() || Lookalike::of(c).is_some_and(|lookalike| lookalike.plain.is_none())
    };
    let start = text.len() - text.trim_start_matches(is_blank).len();
    let first = text[start..].chars().next()?;
    let mut block = match Lookalike::of(first).map_or(Some(first), |it| it.plain)? {
        '-' => fenced(text, start, Format::Yaml)?,
        '+' => fenced(text, start, Format::Toml)?,
        '{' => braced(text, start)?,
        _ => return None,
    };
    if block.format == Format::Json {
        block.finding = lookalike_in(text, 0..start);
    }
    Some(block)
}

/// The block that a proper fence opens and an odd one closes. `start` is that of its first key.
pub fn close(text: &str, start: usize, format: Format) -> Option<Block> {
    let is_odd_fence = |line: &Range<usize>| {
        let line = &text[line.clone()];
        !line.starts_with([' ', '\t']) && after_fence(line, format).is_some_and(|it| it.is_empty())
    };
    let closing = lines(text, start..text.len()).find(is_odd_fence)?;
    let range = start..closing.start;
    if !has_common_key(text, range.clone(), format) {
        return None;
    }
    let finding = Some(warning(text, closing.clone(), format));
    Some(Block { format, range, body_start: closing.end, finding })
}

/// Whether a line of `range` has a key that few texts but front matter would have.
pub fn has_common_key(text: &str, range: Range<usize>, format: Format) -> bool {
    lines(text, range).any(|line| {
        let line = plain_text(&text[line]);
        line.split_once(format.key_sign()).is_some_and(|(key, _)| is_common_key(key))
    })
}

fn is_common_key(key: &str) -> bool {
    let key = plain_word(key);
    COMMON_KEYS.iter().any(|common| common.eq_ignore_ascii_case(&key))
}

fn fenced(text: &str, start: usize, format: Format) -> Option<Block> {
    let opening = lines(text, start..text.len()).next()?;
    let written = &text[opening.clone()];
    let rest = after_fence(written, format)?;
    // Hugo lets the first key follow the fence on its line.
    let first_key = match rest.as_str() {
        "" | "yaml" | "toml" => opening.end,
        comment if comment.starts_with('#') => opening.end,
        _ => opening.end - written.strip_prefix(format.fence())?.len(),
    };
    let closes = |line: &Range<usize>| {
        text[line.clone()].starts_with(format.fence())
            || after_fence(&text[line.clone()], format).is_some_and(|rest| rest.is_empty())
    };
    let closing = lines(text, opening.end..text.len()).find(closes)?;
    let range = first_key..closing.start;
    let mut content = lines(text, range.clone()).map(|line| plain_text(&text[line]));
    let first_line = content.find(|line| !line.trim().is_empty() && !line.starts_with('#'))?;
    partial::key_of_line(&first_line, 0..first_line.len(), format.key_sign())?;
    let is_plain_fence = plain_text(written).trim() == format.fence();
    if !is_plain_fence && !has_common_key(text, range.clone(), format) {
        return None;
    }
    let finding = lookalike_in(text, 0..start).unwrap_or_else(|| warning(text, opening, format));
    Some(Block { format, range, body_start: closing.end, finding: Some(finding) })
}

/// What follows the dashes or pluses of a line that could pass for a fence.
fn after_fence(line: &str, format: Format) -> Option<String> {
    let sign = if format == Format::Yaml { '-' } else { '+' };
    let plain = plain_text(line);
    let plain = plain.trim();
    let rest = plain.trim_start_matches(sign);
    // Editors that curl quotes turn `--` or `---` into one long dash.
    let least = if line.contains(['—', '–']) { 1 } else { 2 };
    (plain.len() - rest.len() >= least).then(|| rest.trim().to_owned())
}

fn braced(text: &str, start: usize) -> Option<Block> {
    let block = json_block(text, start);
    let plain = plain_text(&text[block.range.clone()]);
    let inside = plain.strip_prefix('{')?;
    let mut keys = inside.split([',', '\n']).filter_map(|pair| Some(pair.split_once(':')?.0));
    let starts_with_key =
        inside.trim_start().starts_with(|c: char| c.is_alphabetic() || "\"'".contains(c));
    (starts_with_key && keys.any(is_common_key)).then_some(block)
}

fn warning(text: &str, line: Range<usize>, format: Format) -> TextFinding {
    lookalike_in(text, line.clone()).unwrap_or_else(|| {
        let message = format!(
            "this is taken for a fence of front matter, which other programs may not do; \
             write {} on a line of its own",
            format.fence()
        );
        TextFinding::warning(line.start..line.start, message)
    })
}

fn lookalike_in(text: &str, range: Range<usize>) -> Option<TextFinding> {
    let mut characters = text[range.clone()].char_indices();
    let (offset, found) = characters.find_map(|(at, c)| Some((at, Lookalike::of(c)?)))?;
    let at = range.start + offset;
    let advice = if found.plain == Some(' ') { "delete it".to_owned() } else { found.advice() };
    let message = format!(
        "{} hides the front matter's fence from other programs; {advice}",
        found.describe()
    );
    Some(TextFinding::warning(at..at + found.character.len_utf8(), message))
}
