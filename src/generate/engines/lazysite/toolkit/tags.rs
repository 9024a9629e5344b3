//! Cutting a text into `[% … %]` tags and what lies between them.

use std::ops::Range;

use crate::source::{Result, SourceFile};

/// A tag and the text before it, after chomping. The last of a text has an empty tag.
pub struct Tag {
    pub before: Range<usize>,
    pub whole: Range<usize>,
    pub code: Range<usize>,
}

const CHOMP_FLAGS: [char; 4] = ['-', '~', '=', '+'];

/// Where the tags are, from `start` on.
pub fn find(file: &SourceFile, start: usize) -> Result<Vec<Range<usize>>> {
    let mut found = Vec::new();
    let mut next = start;
    while let Some(start) = file.text[next..].find("[%").map(|index| next + index) {
        let Some(length) = file.text[start + 2..].find("%]") else {
            return Err(file.error(start, "this tag is never closed").with_help("end it with %]"));
        };
        next = start + length + 4;
        found.push(start..next);
    }
    Ok(found)
}

/// Cuts the part `range` of `text` at `tags`. In Markdown an empty line would end a table or
/// loosen a list, so there a tag that prints nothing takes its line with it.
pub fn cut(text: &str, range: Range<usize>, tags: &[Range<usize>], is_markdown: bool) -> Vec<Tag> {
    let mut cuts = Vec::new();
    let mut next = range.start;
    for whole in tags.iter().cloned() {
        let inner = &text[whole.start + 2..whole.end - 2];
        let code = inner.strip_prefix(CHOMP_FLAGS).unwrap_or(inner);
        let code_start = whole.end - 2 - code.len();
        let code = code.trim_end();
        let closing_flag = code.chars().last().filter(|flag| CHOMP_FLAGS.contains(flag));
        let code = &code[..code.len() - usize::from(closing_flag.is_some())];
        let code = if inner.starts_with('#') { "" } else { code };

        let before = text[..whole.start].trim_end_matches([' ', '\t']);
        let after = text[whole.end..range.end].trim_start_matches([' ', '\t']);
        let next_line = after.strip_prefix("\r\n").or(after.strip_prefix('\n'));
        let starts_line = before.len() <= range.start || before.ends_with('\n');
        let takes_line = is_markdown && starts_line && next_line.is_some() && is_silent(code);
        let end = match inner.chars().next() {
            Some('~') => before.trim_end().len(),
            Some('-') if starts_line || before.len() <= next => without_line_end(before).len(),
            _ if takes_line => before.len(),
            _ => whole.start,
        };
        let rest = match (closing_flag, next_line) {
            (Some('~'), _) => after.trim_start().len(),
            (flag, Some(line)) if flag == Some('-') || takes_line => line.len(),
            _ => range.end - whole.end,
        };
        let code = code_start..code_start + code.len();
        cuts.push(Tag { before: next..end.max(next), whole, code });
        next = range.end - rest;
    }
    let end = range.end..range.end;
    cuts.push(Tag { before: next..range.end, whole: end.clone(), code: end });
    cuts
}

fn without_line_end(text: &str) -> &str {
    text.strip_suffix("\r\n").or(text.strip_suffix('\n')).unwrap_or(text)
}

fn is_silent(code: &str) -> bool {
    const SILENT: [&str; 12] = [
        "IF", "UNLESS", "ELSIF", "ELSE", "END", "FOREACH", "FOR", "NEXT", "LAST", "SET", "DEFAULT",
        "USE",
    ];
    let code = code.trim().trim_end_matches(';');
    let rest = code.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '_' || c == '.');
    let assigns = rest.trim_start().starts_with('=') && !rest.trim_start().starts_with("==");
    code.is_empty()
        || (!code.contains(';') && (assigns || SILENT.contains(&&code[..code.len() - rest.len()])))
}
