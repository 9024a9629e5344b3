//! Links in Markdown and in raw HTML.

use std::ops::Range;

use pulldown_cmark::{Event, LinkType, Tag};

use super::Scanner;
use crate::markdown::fragment::label_key;
use crate::markdown::html::Html;
use crate::markdown::{
    Anchor, Certainty, Fragment, InsertKind, Link, LinkForm, Spanned, UndefinedReference,
    destination,
};

impl Scanner<'_> {
    pub(super) fn link(
        &mut self,
        fragment: &Fragment<'_>,
        tag: &Tag<'_>,
        span: &Range<usize>,
        text_end: usize,
    ) {
        let (Tag::Link { link_type, dest_url, id, .. }
        | Tag::Image { link_type, dest_url, id, .. }) = tag
        else {
            return;
        };
        let embed = matches!(tag, Tag::Image { .. });
        let (range, form) = match link_type {
            LinkType::Inline => {
                (destination::of_inline(&fragment.text, text_end, span.end), LinkForm::Inline)
            }
            LinkType::Autolink => {
                let bracket = usize::from(fragment.text[span.clone()].starts_with('<'));
                (Some(span.start + bracket..span.end - bracket), LinkForm::Autolink)
            }
            LinkType::Email | LinkType::WikiLink { .. } => return,
            _ => {
                *self.used_labels.entry(label_key(id)).or_insert(true) &= embed;
                return;
            }
        };
        let link = Link::new(&**dest_url, range.unwrap_or_else(|| span.clone()), form);
        self.add_link(fragment, Link { span: span.clone(), embed, ..link });
    }

    /// A reference link is known by its definition, since that is where its target stands.
    pub(super) fn definitions(&mut self, fragment: &Fragment<'_>) {
        for (key, definition) in fragment.definitions() {
            let span = definition.span.clone();
            let range = destination::of_definition(&fragment.text, span.clone());
            let link = Link::new(
                &definition.target,
                range.unwrap_or_else(|| span.clone()),
                LinkForm::Definition,
            );
            let used = self.used_labels.get(key).copied();
            let certainty = if used.is_some() { Certainty::Literal } else { Certainty::Unused };
            self.add_link(fragment, Link { span, embed: used == Some(true), certainty, ..link });
        }
    }

    /// `lines` are the events of one HTML block, or one inline tag.
    pub(super) fn html(
        &mut self,
        fragment: &Fragment<'_>,
        lines: &[Spanned<'_>],
        comments: &mut Vec<Range<usize>>,
    ) {
        let Some(start) = lines.first().map(|(_, range)| range.start) else { return };
        // Spaces take the place of the quote marks between lines, so that offsets hold.
        let mut text = String::new();
        for (event, range) in lines {
            text.extend(std::iter::repeat_n(' ', (range.start - start).saturating_sub(text.len())));
            match event {
                Event::InlineHtml(_) => push_unquoted(&mut text, &fragment.text[range.clone()]),
                _ => text.push_str(&fragment.text[range.clone()]),
            }
        }
        let shift = |range: &Range<usize>| start + range.start..start + range.end;
        let html = Html::scan(&text);
        for link in html.links {
            self.add_link(
                fragment,
                Link { range: shift(&link.range), span: shift(&link.span), ..link },
            );
        }
        for Anchor { id, offset } in html.anchors {
            let offset = fragment.locate(shift(&(offset..offset))).start;
            self.body.anchors.push(Anchor { id, offset });
        }
        comments.extend(html.comments.iter().map(shift));
    }

    /// Takes a link whose ranges count in the fragment's text.
    fn add_link(&mut self, fragment: &Fragment<'_>, mut link: Link) {
        link.range = fragment.locate(link.range);
        link.span = fragment.locate(link.span);
        if let Some((insert, after)) = fragment.leading_insert(&link.target)
            && matches!(&insert.kind, InsertKind::Shortcode(call) if call.is_ref())
        {
            // The shortcode is the link, and is noted with the other shortcodes.
            if let Some(name) =
                after.strip_prefix('#').filter(|name| !fragment.has_placeholder(name))
            {
                let range = insert.range.end + 1..link.range.end;
                self.outer_fragments.insert(insert.range.start, (name.to_owned(), range));
            }
            return;
        }
        if fragment.has_placeholder(&link.target) {
            self.source[link.range.clone()].clone_into(&mut link.target);
            link.certainty = Certainty::Computed;
        }
        self.body.links.push(link);
    }

    pub(super) fn undefined(
        &mut self,
        fragment: &Fragment<'_>,
        references: Vec<(String, LinkType, Range<usize>)>,
    ) {
        for (label, link_type, range) in references {
            // `grid[row][column]`, the citations `[1][2]` and the labels `[**a**][**b**]` are not
            // meant as links.
            let before = &fragment.text[..range.start];
            let is_index = before.ends_with(|c: char| c.is_ascii_alphanumeric() || c == ']')
                || label.starts_with('*')
                || fragment.text[range.clone()]
                    .chars()
                    .all(|c| c.is_ascii_digit() || "[]".contains(c));
            let is_reference = matches!(link_type, LinkType::Reference | LinkType::Collapsed);
            if is_reference && !is_index && !fragment.has_placeholder(&label) {
                self.body
                    .undefined
                    .push(UndefinedReference { label, range: fragment.locate(range) });
            }
        }
    }

    /// The parser leaves `[^name]` as text when it has no definition. `at` is such a `[`.
    pub(super) fn undefined_footnote(&mut self, fragment: &Fragment<'_>, at: usize) {
        let Some(rest) = fragment.text[at..].strip_prefix("[^") else { return };
        let length = rest.find(|c: char| !c.is_alphanumeric() && !"-_".contains(c)).unwrap_or(0);
        if length > 0 && rest[length..].starts_with(']') && !fragment.text[..at].ends_with('\\') {
            let label = format!("^{}", &rest[..length]);
            let range = fragment.locate(at..at + length + 3);
            self.body.undefined.push(UndefinedReference { label, range });
        }
    }
}

/// Adds an inline tag with spaces for the marks of the block quote that it may run through.
fn push_unquoted(text: &mut String, tag: &str) {
    let mut is_line_start = false;
    for (at, character) in tag.char_indices() {
        let is_mark = is_line_start && character == '>' && at + 1 < tag.len();
        text.push(if is_mark { ' ' } else { character });
        is_line_start = character == '\n' || (is_line_start && " \t>".contains(character));
    }
}
