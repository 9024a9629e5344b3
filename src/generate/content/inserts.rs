//! Text, and the formulas, shortcodes and directives that stand in it.

use std::borrow::Cow;
use std::ops::Range;

use math_core::MathDisplay;

use super::Element;
use super::writer::{Walk, Writer};
use crate::markdown::{Fragment, Insert, InsertKind, Piece};
use crate::source::escape::push_html;
use crate::source::{Rule, Severity};

/// The converter recurses into braces.
const FORMULA_DEPTH_LIMIT: usize = 64;
const FORMULA_SIZE_LIMIT: usize = 8 * 1024;
const BLOCK_TAGS: [&str; 23] = [
    "div",
    "p",
    "blockquote",
    "details",
    "figure",
    "pre",
    "ul",
    "ol",
    "dl",
    "table",
    "section",
    "aside",
    "nav",
    "form",
    "hr",
    "h1",
    "h2",
    "h3",
    "h4",
    "h5",
    "h6",
    "article",
    "header",
];

impl Writer<'_> {
    pub fn write_text(&mut self, fragment: &Fragment<'_>, text: &str, walk: &mut Walk) {
        if !fragment.has_placeholder(text) {
            return self.write_words(text);
        }
        for piece in fragment.pieces(text) {
            match piece {
                Piece::Text(words) => self.write_words(words),
                Piece::Insert(insert) => {
                    let html = self.capture(|writer| writer.write_insert(fragment, insert));
                    // A paragraph cannot hold a block, so it makes way for one.
                    let interrupts = walk.paragraph.is_some()
                        && walk.inline_depth == 0
                        && starts_with_block(&html);
                    if interrupts {
                        self.end_paragraph(walk);
                    }
                    self.out.push_str(&html);
                    if interrupts {
                        self.reopen_paragraph(walk);
                    }
                }
            }
        }
    }

    fn write_words(&mut self, mut words: &str) {
        while self.site.config().syntax.emoji
            && let Some((before, after)) = words.split_once(':')
        {
            let named = after
                .split_once(':')
                .and_then(|(name, rest)| Some((emojis::get_by_shortcode(name)?.as_str(), rest)));
            let (sign, rest) = named.unwrap_or((":", after));
            self.element("", before, sign);
            words = rest;
        }
        push_html(&mut self.out, words);
    }

    /// Raw HTML as it is, with its inserts.
    pub fn write_raw(&mut self, fragment: &Fragment<'_>, html: &str) {
        for piece in fragment.pieces(html) {
            match piece {
                Piece::Text(html) => self.out.push_str(html),
                Piece::Insert(insert) => self.write_insert(fragment, insert),
            }
        }
    }

    /// Text for code or an attribute, where an insert can only give more text.
    pub fn plain_text<'t>(&mut self, fragment: &Fragment<'_>, text: &'t str) -> Cow<'t, str> {
        if !fragment.has_placeholder(text) {
            return text.into();
        }
        let file = &self.document().file;
        let pieces = fragment.pieces(text).map(|piece| match piece {
            Piece::Text(text) => text.to_owned(),
            Piece::Insert(Insert { kind: InsertKind::Shortcode(call), .. }) => {
                self.shortcode_text(fragment, call)
            }
            Piece::Insert(insert) => self
                .host
                .insert(file, insert)
                .unwrap_or_else(|| file.text[insert.range.clone()].to_owned()),
        });
        pieces.collect::<String>().into()
    }

    fn write_insert(&mut self, fragment: &Fragment<'_>, insert: &Insert) {
        let file = &self.document().file;
        match &insert.kind {
            InsertKind::Shortcode(call) => self.write_shortcode(fragment, call),
            InsertKind::Math { formula, display } => {
                let element = Element::Formula { text: formula, is_block: *display };
                match self.hook(insert.range.start, &element) {
                    Some(output) => self.out.push_str(&output),
                    None => self.write_math(formula, *display, insert.range.clone()),
                }
            }
            _ if let Some(html) = self.host.insert(file, insert) => self.out.push_str(&html),
            InsertKind::TemplateTag => push_html(&mut self.out, &file.text[insert.range.clone()]),
            InsertKind::Directive { name, target, target_range, .. } => {
                if name == "include" && crate::source::paths::scheme(target).is_none() {
                    return self.write_include(target, target_range.clone(), false);
                }
                self.out.push_str("<p><a");
                self.href(target);
                self.element(">", target, "</a></p>\n");
            }
        }
    }

    /// A formula that cannot be converted is shown as it is written, with a warning.
    pub fn write_math(&mut self, formula: &str, display: bool, range: Range<usize>) {
        let mut depth = 0_usize;
        let is_too_deep = formula.bytes().any(|byte| {
            depth = (depth + usize::from(byte == b'{')).saturating_sub(usize::from(byte == b'}'));
            depth > FORMULA_DEPTH_LIMIT
        });
        let style = if display { MathDisplay::Block } else { MathDisplay::Inline };
        let converted = if is_too_deep || formula.len() > FORMULA_SIZE_LIMIT {
            Err("it is too long or too deeply nested; split it".to_owned())
        } else {
            self.renderer
                .math
                .convert_with_local_state(formula, style)
                .map_err(|error| error.error_message())
        };
        match converted {
            Ok(converted) => {
                self.rendered.has_math = true;
                self.out.push_str(&converted.mathml);
            }
            Err(reason) => {
                self.report(
                    Rule::Markup,
                    Severity::Warning,
                    range,
                    format!("the formula is shown as written: {reason}"),
                );
                self.element("<code class=\"math-error\">", formula, "</code>");
            }
        }
    }

    pub fn report(&mut self, rule: Rule, severity: Severity, range: Range<usize>, message: String) {
        let finding = self.document().file.finding(rule, range, message).with_severity(severity);
        self.rendered.findings.push(finding);
    }
}

fn starts_with_block(html: &str) -> bool {
    let name = html
        .trim_start()
        .strip_prefix('<')
        .and_then(|rest| rest.split(|c: char| !c.is_ascii_alphanumeric()).next());
    name.is_some_and(|name| BLOCK_TAGS.contains(&name))
}
