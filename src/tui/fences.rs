//! Finding code fences by their lines alone, which is quick enough to do on every key.

use std::ops::Range;

use super::editor::{Prefix, Text};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fence {
    /// This includes the lines that open and close it.
    pub range: Range<usize>,
    /// The lines between those, without the last line end.
    pub code: Range<usize>,
    pub language: String,
}

impl Fence {
    pub fn whole(text: &Text, language: &str) -> Self {
        let range = 0..text.as_str().len();
        Self { code: range.clone(), range, language: language.to_owned() }
    }
}

pub fn scan(text: &Text, from: usize) -> Vec<Fence> {
    let mut marks = (text.row_at(from)..=text.last_row())
        .filter_map(|row| mark(text.line(row)).map(|(mark, info)| (row, mark, info)));
    let mut fences = Vec::new();
    while let Some((first, opening, info)) = marks.next() {
        let closing = marks.find(|(_, mark, info)| mark.starts_with(opening) && info.is_empty());
        let last = closing.map_or(usize::MAX - 1, |(row, ..)| row);
        let start = text.after_line(first);
        fences.push(Fence {
            range: text.line_range(first).start..text.after_line(last),
            code: start..text.line_range(last - 1).end.max(start),
            language: language_of(info).to_owned(),
        });
    }
    fences
}

/// The first of the words after a fence's opening mark.
pub fn language_of(info: &str) -> &str {
    info.split([' ', ',', '{']).next().unwrap_or_default()
}

/// The run of backticks or tildes on a fence's line, and the words after it.
fn mark(line: &str) -> Option<(&str, &str)> {
    if line.starts_with(char::is_alphabetic) {
        return None;
    }
    let line = &line[Prefix::of(line).end..];
    let sign = line.chars().next().filter(|sign| matches!(sign, '`' | '~'))?;
    let (mark, info) = line.split_at(line.len() - line.trim_start_matches(sign).len());
    (mark.len() >= 3 && !(sign == '`' && info.contains('`'))).then(|| (mark, info.trim()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_fence_ends_only_at_one_as_long() {
        let text = Text::new("a\n````md {x}\n```\n````\n``` a ```\n- ~~~\nopen");
        let fences = scan(&text, 0);
        let found = fences.iter().map(|it| (&*it.language, &text.as_str()[it.code.clone()]));
        assert_eq!(found.collect::<Vec<_>>(), [("md", "```"), ("", "open")]);
    }
}
