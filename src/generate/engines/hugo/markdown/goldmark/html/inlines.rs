//! Writing inlines as HTML, or handing them to their render hooks.

use std::fmt::Write;

use icu_properties::CodePointMapData;
use icu_properties::props::{EastAsianWidth, GeneralCategoryGroup as Group, Script};

use super::super::settings::LineBreaks;
use super::super::tree::{Inline, Link, Span, Text};
use super::{Attributes, HookCall, OMITTED, Writer, attributes, escape, plain};
use crate::generate::engines::hugo::template::{Result, Value};
use crate::markdown::heading_id::is_in;

const IMAGE_ATTRIBUTES: &str = "align border crossorigin decoding height importance intrinsicsize \
    ismap loading referrerpolicy sizes srcset usemap width";

/// A span that is open.
struct Opened<'a> {
    span: &'a Span,
    /// Where its content starts, among the inlines and in the output.
    index: usize,
    start: usize,
    ordinal: usize,
}

impl Writer<'_> {
    pub(super) fn text(&mut self, text: &Text) -> Result<()> {
        self.inlines(text, &text.inlines, &Attributes::default())
    }

    /// `attributes` are for an image that stands in place of a paragraph.
    pub(super) fn inlines(
        &mut self,
        text: &Text,
        inlines: &[Inline],
        attributes: &Attributes,
    ) -> Result<()> {
        let mut open = Vec::new();
        for (index, inline) in inlines.iter().enumerate() {
            match inline {
                Inline::Open(span) => {
                    let mut ordinal = 0;
                    match span {
                        Span::Tag(tag) => self.put(["<", tag, ">"]),
                        Span::Link(link) => ordinal = self.next_ordinal(kind(link)),
                    }
                    open.push(Opened { span, index: index + 1, start: self.out.len(), ordinal });
                }
                Inline::Close => match open.pop() {
                    Some(Opened { span: Span::Tag(tag), .. }) => self.put(["</", tag, ">"]),
                    Some(Opened { span: Span::Link(link), index: first, start, ordinal }) => {
                        let is_alone = first - 1 == open.last().map_or(0, |outer| outer.index)
                            && inlines.get(index + 1).is_none_or(|it| matches!(it, Inline::Close));
                        let call = HookCall {
                            kind: kind(link),
                            variant: "",
                            offset: text.locate(link.start),
                            ordinal,
                            attributes: if open.is_empty() {
                                attributes
                            } else {
                                &Attributes::default()
                            },
                            fields: vec![(
                                "IsBlock",
                                (is_alone && !self.settings.wraps_images).into(),
                            )],
                            code: None,
                        };
                        let html = self.out.split_off(start);
                        self.link(link, &text.written, &inlines[first..index], html, call)?;
                    }
                    None => {}
                },
                Inline::Break { is_hard } if *is_hard || self.settings.hard_wraps => {
                    self.put(["<br", self.settings.void_end(), "\n"]);
                }
                Inline::Break { .. } => {
                    if !self.joins_lines(&text.written, &inlines[..index], &inlines[index + 1..]) {
                        self.out.push('\n');
                    }
                }
                _ => self.leaf(text, inline)?,
            }
        }
        Ok(())
    }

    fn words(&mut self, written: &str) {
        if self.settings.escaped_space && written.contains("\\ ") {
            return escape::html(&mut self.out, &escape::resolve(&written.replace("\\ ", "")));
        }
        escape::html(&mut self.out, &escape::resolve(written));
    }

    fn leaf(&mut self, text: &Text, inline: &Inline) -> Result<()> {
        let written = &text.written;
        match inline {
            Inline::Text(range) => self.words(&written[range.clone()]),
            Inline::Substitution(html) => self.out.push_str(html),
            Inline::Code(range) => {
                let mut code = plain::code(&written[range.clone()]).replace('\n', " ");
                if self.is_in_table {
                    code = code.replace("\\|", "|");
                }
                self.out.push_str("<code>");
                escape::html(&mut self.out, &code);
                self.out.push_str("</code>");
            }
            Inline::Html(range) if self.settings.is_unsafe => {
                self.out.push_str(&written[range.clone()])
            }
            Inline::Html(range) if !written[range.clone()].starts_with("<!--") => {
                self.out.push_str(OMITTED)
            }
            Inline::Emoji { emoji, .. } => {
                for character in emoji.chars() {
                    match character {
                        '\u{200d}' => self.out.push_str("&zwj;"),
                        _ => drop(write!(self.out, "&#x{:x};", u32::from(character))),
                    }
                }
            }
            Inline::Autolink { label, url, is_email } => {
                let scheme = if *is_email { "mailto:" } else { "" };
                // Hugo counts from the character that sets the address off.
                let start =
                    label.start - usize::from(written[..label.start].ends_with(['<', ' ', '(']));
                self.autolink(
                    &written[label.clone()],
                    &[scheme, url].concat(),
                    text.locate(start),
                )?;
            }
            Inline::Passthrough { .. } => self.passthrough(text, inline, None)?,
            Inline::Footnote { number, repeat } if self.hooks.is_some() => {
                let id = self.mention_id(*number, *repeat);
                let prefix = self.id_prefix;
                let _ = write!(
                    self.out,
                    "<sup id=\"{id}\"><a href=\"#{prefix}fn:{number}\" class=\"footnote-ref\" \
                     role=\"doc-noteref\">{number}</a></sup>"
                );
            }
            Inline::Checkbox(is_checked) => {
                let checked = if *is_checked { "checked=\"\" " } else { "" };
                let end = self.settings.void_end();
                self.put(["<input ", checked, "disabled=\"\" type=\"checkbox\"", end, " "]);
            }
            _ => {}
        }
        Ok(())
    }

    fn address(&mut self, address: &str) {
        if self.settings.is_unsafe || !escape::is_dangerous(address) {
            escape::url(&mut self.out, address);
        }
    }

    fn link(
        &mut self,
        link: &Link,
        written: &str,
        content: &[Inline],
        html: String,
        mut call: HookCall<'_>,
    ) -> Result<()> {
        if self.has_hook(call.kind, "")? {
            call.fields.extend([
                ("Destination", link.destination.as_str().into()),
                ("Title", link.title.as_deref().unwrap_or_default().into()),
                ("Text", Value::html(html)),
                ("PlainText", plain::text(written, content).into()),
            ]);
            return self.run_hook(call);
        }
        self.out.push_str(if link.is_image { "<img src=\"" } else { "<a href=\"" });
        self.address(&escape::resolve(&link.destination));
        self.out.push('"');
        if link.is_image {
            self.out.push_str(" alt=\"");
            self.description(written, content);
            self.out.push('"');
        }
        if let Some(title) = &link.title {
            attributes::write(&mut self.out, "title", &escape::resolve(title));
        }
        if link.is_image {
            call.attributes.write_known(&mut self.out, IMAGE_ATTRIBUTES);
            self.out.push_str(self.settings.void_end());
        } else {
            self.put([">", &html, "</a>"]);
        }
        Ok(())
    }

    fn description(&mut self, written: &str, content: &[Inline]) {
        for inline in content {
            match inline {
                Inline::Text(range) => self.words(&written[range.clone()]),
                Inline::Code(range) => {
                    escape::html(&mut self.out, plain::code(&written[range.clone()]))
                }
                Inline::Substitution(html) => self.out.push_str(html),
                Inline::Break { .. } => self.out.push('\n'),
                _ => {}
            }
        }
    }

    fn autolink(&mut self, label: &str, url: &str, offset: usize) -> Result<()> {
        if self.has_hook("link", "")? {
            let fields = vec![
                ("Destination", url.into()),
                ("Title", "".into()),
                ("Text", Value::html(label)),
                ("PlainText", label.into()),
            ];
            let ordinal = self.next_ordinal("autolink");
            let attributes = &Attributes::default();
            return self.run_hook(HookCall {
                kind: "link",
                variant: "",
                offset,
                ordinal,
                attributes,
                fields,
                code: None,
            });
        }
        self.out.push_str("<a href=\"");
        self.address(url);
        self.out.push_str("\">");
        escape::html(&mut self.out, label);
        self.out.push_str("</a>");
        Ok(())
    }

    /// A formula has attributes if it stands as a block.
    pub(super) fn passthrough(
        &mut self,
        text: &Text,
        inline: &Inline,
        attributes: Option<&Attributes>,
    ) -> Result<()> {
        let Inline::Passthrough { range, open, close, .. } = inline else { return Ok(()) };
        // Hugo takes it from the source, with the indentation and the marks of quotes.
        let offset = text.locate(range.start);
        let whole = self.source.get(offset..text.locate(range.end)).unwrap_or_default();
        let variant = if attributes.is_some() { "block" } else { "inline" };
        let ordinal = self.next_ordinal("passthrough");
        if !self.has_hook("passthrough", variant)? {
            self.out.push_str(whole);
            return Ok(());
        }
        let inner = whole.get(*open..whole.len().saturating_sub(*close)).unwrap_or_default();
        let fields = vec![("Type", variant.into()), ("Inner", inner.into())];
        let none = Attributes::default();
        let attributes = attributes.unwrap_or(&none);
        self.run_hook(HookCall {
            kind: "passthrough",
            variant,
            offset,
            ordinal,
            attributes,
            fields,
            code: None,
        })
    }

    /// Whether the line end between East Asian characters is dropped.
    fn joins_lines(&self, written: &str, before: &[Inline], after: &[Inline]) -> bool {
        let style = self.settings.line_breaks;
        if style == LineBreaks::Kept {
            return false;
        }
        let next = after.iter().find(|inline| !matches!(inline, Inline::Open(_)));
        let (Some(Inline::Text(last)), Some(Inline::Text(next) | Inline::Code(next))) =
            (before.last(), next)
        else {
            return false;
        };
        let ends =
            written[last.clone()].chars().next_back().zip(written[next.clone()].chars().next());
        let Some(ends) = ends.map(<[char; 2]>::from) else { return false };
        let width = |c| CodePointMapData::<EastAsianWidth>::new().get(c);
        let is_wide = |c| matches!(width(c), EastAsianWidth::Wide | EastAsianWidth::Fullwidth);
        if style == LineBreaks::Simple {
            return ends.into_iter().all(is_wide);
        }
        if ends.into_iter().all(|c| is_wide(c) || width(c) == EastAsianWidth::Halfwidth) {
            return !ends
                .into_iter()
                .any(|c| CodePointMapData::<Script>::new().get(c) == Script::Hangul);
        }
        ends.into_iter()
            .any(|c| matches!(c, '\u{200b}' | '\u{3000}') || is_in(Group::Punctuation, c))
    }
}

fn kind(link: &Link) -> &'static str {
    if link.is_image { "image" } else { "link" }
}
