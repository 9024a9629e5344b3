//! What Hugo reads although YAML or JSON forbid it. A repaired copy is parsed, and its positions
//! are taken back to the text as it is written.

use std::ops::Range;
use std::sync::LazyLock;

use regex::Regex;

use super::fences::lines;
use super::{Format, FrontMatter, Node, Value, partial};
use crate::source::{Severity, Splice};

/// Characters that YAML forbids are moved up into this private plane while it is parsed.
const PRIVATE_PLANE: u32 = 0x10_0000;

impl FrontMatter {
    /// If Hugo would read past the error in `text`, reads it likewise, and leaves a warning.
    #[must_use]
    pub fn or_lenient(mut self, text: &str) -> Self {
        let mut errors = self.findings.iter().filter(|it| it.severity == Severity::Error);
        // An error before the range is one of the fences.
        let is_syntax = errors.next().is_some_and(|it| it.range.start >= self.range.start);
        let Some(format) = self.format else { return self };
        if !is_syntax || format == Format::Toml {
            return self;
        }
        let mut splices = match format {
            Format::Yaml => yaml_repairs(text, self.range.clone()),
            _ => json_repairs(text, self.range.clone()),
        };
        splices.sort_by_key(|splice| (splice.range.start, splice.range.end));
        let Some(repaired) = Splice::apply_all(&text[..self.range.end], &splices) else {
            return self;
        };
        let mut read = Self::parse(&repaired, self.range.start..repaired.len(), format);
        if splices.is_empty() || read.error().is_some() || !read.root.is_map() {
            return self;
        }
        let positions = Positions::new(&splices);
        positions.restore(&mut read.root);
        for entry in &mut read.overridden {
            entry.key_range = positions.range(&entry.key_range);
            positions.restore(&mut entry.node);
        }
        for finding in &mut self.findings {
            if finding.severity == Severity::Error {
                finding.severity = Severity::Warning;
                finding.message.push_str(" (it is read all the same)");
            }
        }
        Self { root: read.root, overridden: read.overridden, ..self }
    }
}

fn is_forbidden(character: char) -> bool {
    matches!(character, '\u{fffe}' | '\u{ffff}')
        || (character.is_control() && !matches!(character, '\t' | '\n' | '\r' | '\u{85}'))
}

fn yaml_repairs(text: &str, range: Range<usize>) -> Vec<Splice> {
    let mut splices = Vec::new();
    for (offset, character) in text[range.clone()].char_indices() {
        if is_forbidden(character) {
            let at = range.start + offset;
            let moved = String::from_iter(char::from_u32(PRIVATE_PLANE + u32::from(character)));
            splices.push(Splice::replace(at..at + character.len_utf8(), moved));
        }
    }
    let mut context = Context::default();
    for line in lines(text, range) {
        context.repair(&text[line.clone()], line.start, &mut splices);
    }
    splices
}

/// What the lines so far mean for the next one.
#[derive(Default)]
struct Context {
    /// The indentation of a key or an item on the line before that has no value yet.
    bare_key: Option<usize>,
    /// The indentation of the key whose `|` or `>` block this is.
    block: Option<usize>,
    open_brackets: usize,
}

impl Context {
    fn repair(&mut self, line: &str, start: usize, splices: &mut Vec<Splice>) {
        let content = line.trim_ascii();
        let indent = line.len() - line.trim_ascii_start().len();
        if content.is_empty() || self.block.is_some_and(|key| indent > key) {
            return;
        }
        self.block = None;
        if content.starts_with('#') {
            return;
        }
        // What follows the dash of an item is read like a line that is indented so far.
        let is_item = content == "-" || content.starts_with("- ");
        let column =
            if is_item { line.len() - line[indent + 1..].trim_ascii_start().len() } else { indent };
        let after_key = partial::key_of_line(line, column..line.len(), ':')
            .map(|(_, at)| at)
            .filter(|&at| line[at..].chars().next().is_none_or(|next| next.is_ascii_whitespace()));
        let is_value = !is_item && !content.ends_with(':') && !has_key(content);
        if line[..indent].contains('\t') {
            self.repair_tabs(&line[..indent], start, splices);
        } else if self.bare_key == Some(indent) && after_key.is_none() && is_value {
            splices.push(Splice::insert(start, " "));
        }
        let value = line[after_key.unwrap_or(column)..].trim_ascii();
        let owner = if after_key.is_some() { column } else { indent };
        let value_end = start + line.trim_ascii_end().len();
        let value_start = value_end - value.len();
        self.bare_key = value.is_empty().then_some(owner);
        if value.starts_with(['|', '>']) {
            self.block = Some(owner);
        } else if self.open_brackets > 0 || value.starts_with(['[', '{']) {
            self.open_brackets += value.matches(['[', '{']).count();
            self.open_brackets =
                self.open_brackets.saturating_sub(value.matches([']', '}']).count());
        } else if (after_key.is_some() || is_item) && needs_quotes(value, is_item) {
            splices.push(Splice::insert(value_start, "'"));
            let quotes = value.match_indices('\'').map(|(at, _)| value_start + at);
            splices.extend(quotes.chain([value_end]).map(|at| Splice::insert(at, "'")));
        }
        if let Some(found) = TIGHT_COMMENT.find(value) {
            splices.push(Splice::insert(value_start + found.end() - 1, " "));
        }
    }

    /// In brackets a tab is as good as spaces. Elsewhere it counts for nothing, if spaces lead.
    fn repair_tabs(&self, indentation: &str, start: usize, splices: &mut Vec<Splice>) {
        let range = start..start + indentation.len();
        if self.open_brackets > 0 {
            splices.push(Splice::replace(range, indentation.replace('\t', "        ")));
        } else if indentation.starts_with(' ') {
            splices.push(Splice::replace(range, indentation.replace('\t', "")));
        }
    }
}

/// Whether a value starts with a sign that YAML reserves and Hugo takes for text.
fn needs_quotes(value: &str, is_item: bool) -> bool {
    value == "?" || value.starts_with([',', '}']) || (is_item && value.starts_with('%'))
}

/// Whether a line starts with a key that is more than a simple name.
fn has_key(content: &str) -> bool {
    match content.chars().next() {
        Some('[' | '{') => false,
        Some(quote @ ('"' | '\'')) => content.contains(&format!("{quote}: ")),
        _ => content.contains(": "),
    }
}

/// A comment that follows a value in quotes or brackets without a space.
static TIGHT_COMMENT: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r#"^(?:"(?:[^"\\]|\\.)*"|'(?:[^']|'')*'|\[(?:[^\]"']|"[^"]*"|'[^']*')*[\],])#"#)
        .expect("the pattern is valid")
});

/// Half of a surrogate pair is read as the replacement character.
fn json_repairs(text: &str, range: Range<usize>) -> Vec<Splice> {
    static ESCAPE: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r"(?i)\\ud[89ab]..\\ud[c-f]..|(\\ud[89a-f]..)|\\.")
            .expect("the pattern is valid")
    });
    let halves = ESCAPE.captures_iter(&text[range.clone()]).filter_map(|found| found.get(1));
    let in_file = |half: regex::Match<'_>| range.start + half.start()..range.start + half.end();
    halves.map(|half| Splice::replace(in_file(half), "\\ufffd")).collect()
}

/// The range of each splice, in order, in the repaired text and in the written one.
struct Positions(Vec<(Range<usize>, Range<usize>)>);

impl Positions {
    fn new(splices: &[Splice]) -> Self {
        let mut pairs: Vec<(Range<usize>, Range<usize>)> = Vec::new();
        for splice in splices {
            let start = match pairs.last() {
                Some((repaired, written)) => repaired.end + splice.range.start - written.end,
                None => splice.range.start,
            };
            pairs.push((start..start + splice.text.len(), splice.range.clone()));
        }
        Self(pairs)
    }

    fn offset(&self, offset: usize) -> usize {
        let before = &self.0[..self.0.partition_point(|(repaired, _)| repaired.start < offset)];
        before
            .last()
            .map_or(offset, |(repaired, written)| written.end + offset.saturating_sub(repaired.end))
    }

    fn range(&self, range: &Range<usize>) -> Range<usize> {
        self.offset(range.start)..self.offset(range.end)
    }

    fn restore(&self, node: &mut Node) {
        node.range = self.range(&node.range);
        match &mut node.value {
            Value::Text(text) => *text = restore_forbidden(text),
            Value::List(items) => {
                for item in items {
                    self.restore(item);
                }
            }
            Value::Map(entries) => {
                for entry in entries {
                    entry.key = restore_forbidden(&entry.key);
                    entry.key_range = self.range(&entry.key_range);
                    self.restore(&mut entry.node);
                }
            }
            _ => {}
        }
    }
}

fn restore_forbidden(text: &str) -> String {
    let original = |c: char| char::from_u32(u32::from(c).checked_sub(PRIVATE_PLANE)?);
    text.chars().map(|c| original(c).filter(|&it| is_forbidden(it)).unwrap_or(c)).collect()
}
