//! Finding the parts of a text that are not Markdown: shortcodes, formulas, template tags,
//! `:::` blocks and attribute lines.

use std::cell::LazyCell;
use std::ops::Range;

use pulldown_cmark::{Event, Options, Parser, Tag};

use super::offsets::{Lookahead, covers};
use super::shortcode::{self, Found};
use super::{Attributes, Call, MathDelimiters, Syntax, TextKind};
use crate::source::TextFinding;

/// Something that a placeholder stands for.
#[derive(Clone, Debug)]
pub struct Insert {
    /// The range counts in the whole file, as do the ranges of a call.
    pub range: Range<usize>,
    /// Where the placeholder is in the fragment's text.
    pub at: usize,
    pub kind: InsertKind,
}

#[derive(Clone, Debug)]
pub enum InsertKind {
    Shortcode(Call),
    Math {
        formula: String,
        display: bool,
    },
    /// `[% … %]`.
    TemplateTag,
    /// `::: include` or `::: oembed`, with what follows the name and the line below it.
    Directive {
        name: String,
        options: String,
        target: String,
        target_range: Range<usize>,
    },
}

/// What to do with a range before the Markdown parser sees it.
pub enum Edit {
    Hide(InsertKind),
    Replace(String),
    /// The line is removed, and its attributes go to the block above.
    Attach(Attributes),
}

type Edits = Vec<(Range<usize>, Edit)>;

/// The edits for `text`, in order and apart from each other.
pub fn find(text: &str, syntax: &Syntax, kind: TextKind, findings: &mut Vec<TextFinding>) -> Edits {
    if kind == TextKind::Bare {
        return Edits::new();
    }

    // Most pages have none of these constructs, and are spared this extra parse.
    let literal = LazyCell::new(|| {
        if kind == TextKind::Markdown { Literal::of(text) } else { Literal::default() }
    });
    let in_prose = |offset| !covers(&literal.code, offset);
    let mut edits = Edits::new();
    if memchr::memmem::find(text.as_bytes(), b"{{").is_some() {
        let is_live = |offset| syntax.shortcodes_in_code || in_prose(offset);
        let calls = shortcode::find(text, is_live, findings).into_iter();
        edits.extend(calls.map(|(range, found)| match found {
            Found::Call(call) => (range, Edit::Hide(InsertKind::Shortcode(call))),
            Found::Dropped => (range, Edit::Replace(String::new())),
        }));
    }
    if syntax.template_tags && kind != TextKind::Verbatim {
        edits = add(edits, |is_free| template_tags(text, &|at| is_free(at) && in_prose(at)));
    }
    if kind != TextKind::Markdown {
        return edits;
    }
    if memchr::memmem::find(text.as_bytes(), b":::").is_some() {
        edits = add(edits, |is_free| colon_blocks(text, &|at| is_free(at) && in_prose(at)));
    }
    let in_text = |offset| in_prose(offset) && !covers(&literal.html, offset);
    for delimiters in &syntax.math {
        if memchr::memmem::find(text.as_bytes(), delimiters.open.as_bytes()).is_some() {
            edits =
                add(edits, |is_free| formulas(text, delimiters, &|at| is_free(at) && in_text(at)));
        }
    }
    if syntax.block_attributes {
        edits = add(edits, |is_free| attribute_lines(text, &|at| is_free(at) && in_text(at)));
    }
    edits
}

/// Adds the edits that `search` finds where there are none yet.
fn add(mut edits: Edits, search: impl FnOnce(&dyn Fn(usize) -> bool) -> Edits) -> Edits {
    let taken: Vec<Range<usize>> = edits.iter().map(|(range, _)| range.clone()).collect();
    let is_clear = |range: &Range<usize>| {
        let next = taken.partition_point(|other| other.end <= range.start);
        taken.get(next).is_none_or(|other| other.start >= range.end)
    };
    let found = search(&|offset| !covers(&taken, offset));
    edits.extend(found.into_iter().filter(|(range, _)| is_clear(range)));
    edits.sort_by_key(|(range, _)| range.start);
    edits
}

#[derive(Default)]
struct Literal {
    code: Vec<Range<usize>>,
    html: Vec<Range<usize>>,
}

impl Literal {
    fn of(text: &str) -> Self {
        let options =
            Options::ENABLE_TABLES | Options::ENABLE_FOOTNOTES | Options::ENABLE_DEFINITION_LIST;
        let mut literal = Self::default();
        for (event, range) in Parser::new_ext(text, options).into_offset_iter() {
            match event {
                Event::Code(_) | Event::Start(Tag::CodeBlock(_)) => literal.code.push(range),
                Event::InlineHtml(_) | Event::Start(Tag::HtmlBlock) => literal.html.push(range),
                _ => {}
            }
        }
        literal
    }
}

fn template_tags(text: &str, is_live: &dyn Fn(usize) -> bool) -> Edits {
    let mut edits = Edits::new();
    let mut starts = Lookahead::new(text, "[%");
    let mut ends = Lookahead::new(text, "%]");
    let mut next = 0;
    while let Some(start) = starts.from(next) {
        next = start + 2;
        if let Some(end) = ends.from(next)
            && is_live(start)
        {
            next = end + 2;
            edits.push((start..next, Edit::Hide(InsertKind::TemplateTag)));
        }
    }
    edits
}

fn formulas(text: &str, delimiters: &MathDelimiters, is_live: &dyn Fn(usize) -> bool) -> Edits {
    let MathDelimiters { open, close, display } = delimiters;
    let mut edits = Edits::new();
    let mut starts = Lookahead::new(text, open);
    let mut ends = Lookahead::new(text, close);
    let mut blank_lines = [Lookahead::new(text, "\n\n"), Lookahead::new(text, "\n\r\n")];
    let mut next = 0;
    while let Some(start) = starts.from(next) {
        next = start + open.len();
        let Some(end) = ends.from(next) else { break };
        let before = &text[..start];
        let formula = &text[next..end];
        let after = &text[end + close.len()..];
        // Prices and shell variables have dollar signs too.
        let is_money = open == "$"
            && (formula.starts_with(char::is_whitespace)
                || formula.ends_with(char::is_whitespace)
                || before.ends_with(|c: char| c.is_ascii_alphanumeric() || c == '/')
                || after.starts_with(|c: char| c.is_ascii_alphanumeric() || c == '{'));
        let crosses_blocks =
            blank_lines.iter_mut().any(|blank| blank.from(next).is_some_and(|at| at < end));
        if formula.is_empty() || is_money || crosses_blocks || before.ends_with('\\') {
            continue;
        }
        if is_live(start) && is_live(end) {
            next = end + close.len();
            let math = InsertKind::Math { formula: formula.to_owned(), display: *display };
            edits.push((start..next, Edit::Hide(math)));
        }
    }
    edits
}

/// Each line without its line end, with its offset.
fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    text.split_inclusive('\n').scan(0, |offset, line| {
        let start = std::mem::replace(offset, *offset + line.len());
        Some((start, line.trim_end_matches(['\r', '\n'])))
    })
}

/// Turns to spaces the empty lines that would make code of the indented HTML after them, so that
/// offsets hold. The result is `None` if there are none.
pub fn join_html_blocks(text: &str) -> Option<String> {
    const CONTAINERS: [&str; 14] = [
        "div", "section", "article", "aside", "header", "footer", "nav", "form", "table", "ul",
        "ol", "dl", "figure", "details",
    ];
    let mut joined = None;
    let mut open = None;
    let mut in_fence = false;
    // Where the last line ended, if it ended with a tag.
    let mut after_tag: Option<usize> = None;
    for (start, line) in lines(text).filter(|(_, line)| !line.trim().is_empty()) {
        let is_indented = line.starts_with("    ") || line.starts_with('\t');
        if is_indented
            && open.is_some()
            && !in_fence
            && let Some(end) = after_tag
        {
            let gap = end..text[..start].rfind('\n').unwrap_or(end).max(end);
            if text[gap.clone()].contains('\n') {
                let copy: &mut String = joined.get_or_insert_with(|| text.to_owned());
                copy.replace_range(gap.clone(), &" ".repeat(gap.len()));
            }
        }
        let name = line.trim_start_matches(['<', '/']).split([' ', '>']).next();
        if line.starts_with("```") {
            in_fence = !in_fence;
        } else if line.starts_with("</") {
            if open == name {
                open = None;
            }
        } else if line.starts_with('<') && open.is_none() && !in_fence {
            open = name
                .filter(|name| CONTAINERS.contains(name) && !line.contains(&format!("</{name}>")));
        }
        after_tag = (line.trim_end().ends_with('>') || line.trim_end().ends_with("%]"))
            .then_some(start + line.len());
    }
    joined
}

/// `::: name` up to a bare `:::` is a `div` of that class, or one of the two directives.
fn colon_blocks(text: &str, is_live: &dyn Fn(usize) -> bool) -> Edits {
    let mut edits = Edits::new();
    let mut open: Vec<(Range<usize>, &str, usize)> = Vec::new();
    for (start, line) in lines(text).filter(|&(at, line)| line.starts_with(":::") && is_live(at)) {
        let rest = line.trim_start_matches(':');
        let end = start + line.len();
        if let Some(name) = rest.strip_prefix(' ').and_then(|rest| rest.split_whitespace().next()) {
            if name.chars().all(|c| c.is_alphanumeric() || matches!(c, '-' | '_')) {
                open.push((start..end - rest.trim_start().len() + name.len(), name, end));
            }
        } else if rest.trim().is_empty()
            && let Some((opener, name, line_end)) = open.pop()
        {
            let content = &text[line_end..start];
            let target = content.trim();
            if matches!(name, "include" | "oembed") && !target.contains('\n') {
                let target_start = start - content.trim_start().len();
                let directive = InsertKind::Directive {
                    name: name.to_owned(),
                    options: text[opener.end..line_end].trim().to_owned(),
                    target: target.to_owned(),
                    target_range: target_start..target_start + target.len(),
                };
                // Blank lines make it a block of its own.
                edits.push((opener.start..opener.start, Edit::Replace("\n".to_owned())));
                edits.push((opener.start..end, Edit::Hide(directive)));
                edits.push((end..end, Edit::Replace("\n".to_owned())));
            } else {
                edits.push((opener, Edit::Replace(format!("\n<div class=\"{name}\">\n\n"))));
                edits.push((start..end, Edit::Replace("\n</div>\n".to_owned())));
            }
        }
    }
    edits
}

fn attribute_lines(text: &str, is_live: &dyn Fn(usize) -> bool) -> Edits {
    let attach = |(start, line): (usize, &str)| {
        let attributes = Attributes::in_braces(line.trim())?;
        let at = start + line.find('{')?;
        is_live(at).then(|| (start..start + line.len(), Edit::Attach(attributes)))
    };
    lines(text).filter_map(attach).collect()
}
