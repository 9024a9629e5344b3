//! Writing blocks as HTML, or handing them to their render hooks.

mod footnotes;
mod inlines;
mod quotes;
mod tables;
mod verbatim;

use foldhash::HashMap;

use super::attributes::{self, Attributes};
use super::document::{Document, Wanted};
use super::tree::{Block, Inline, Kind, Span, Table, Text, extent};
use super::{BOUNDARY, CodeBlock, HookCall, Hooks, Settings, escape, plain};

use crate::generate::engines::hugo::template::{Result, Value};

const OMITTED: &str = "<!-- raw HTML omitted -->";

/// `id_prefix` goes before the ids of footnotes.
pub fn render(
    source: &str,
    settings: &Settings,
    id_prefix: &str,
    hooks: &dyn Hooks,
) -> Result<String> {
    let document = Document::parse(source, settings, Wanted::Everything)?;
    let mut writer = Writer::new(source, settings, Some(hooks));
    writer.id_prefix = id_prefix;
    writer.out.reserve(source.len() * 3 / 2);
    writer.blocks(&document.blocks)?;
    writer.footnotes(&document.footnotes)?;
    if source.contains(BOUNDARY) {
        // In code and in blocks of HTML they were written with the rest.
        return Ok(writer.out.replace(&format!("{BOUNDARY}\n"), "").replace(BOUNDARY, ""));
    }
    Ok(writer.out)
}

pub struct Heading {
    pub id: String,
    pub level: usize,
    pub html: String,
}

#[derive(Default)]
pub struct Outline {
    pub headings: Vec<Heading>,
    /// The ids of definition terms.
    pub term_ids: Vec<String>,
}

pub fn outline(source: &str, settings: &Settings) -> Result<Outline> {
    let document = Document::parse(source, settings, Wanted::Headings)?;
    let mut outline = Outline::default();
    Writer::new(source, settings, None).collect(&document.blocks, &mut outline)?;
    Ok(outline)
}

struct Writer<'a> {
    source: &'a str,
    settings: &'a Settings,
    /// There are none for a table of contents.
    hooks: Option<&'a dyn Hooks>,
    id_prefix: &'a str,
    out: String,
    is_in_table: bool,
    ordinals: HashMap<&'static str, usize>,
}

impl<'a> Writer<'a> {
    fn new(source: &'a str, settings: &'a Settings, hooks: Option<&'a dyn Hooks>) -> Self {
        let ordinals = HashMap::default();
        Self {
            source,
            settings,
            hooks,
            id_prefix: "",
            out: String::new(),
            is_in_table: false,
            ordinals,
        }
    }

    fn collect(&mut self, blocks: &[Block], outline: &mut Outline) -> Result<()> {
        for block in blocks {
            let id = block.attributes.text("id").map(str::to_owned);
            match &block.kind {
                Kind::Heading { level, text } => {
                    let html = self.capture(|writer| writer.text(text))?;
                    outline.headings.push(Heading {
                        id: id.unwrap_or_default(),
                        level: *level,
                        html,
                    });
                }
                Kind::Term(_) => outline.term_ids.extend(id),
                _ => self.collect(&block.children, outline)?,
            }
        }
        Ok(())
    }

    fn put<const N: usize>(&mut self, parts: [&str; N]) {
        self.out.extend(parts);
    }

    fn capture(&mut self, write: impl FnOnce(&mut Self) -> Result<()>) -> Result<String> {
        let start = self.out.len();
        write(self)?;
        Ok(self.out.split_off(start))
    }

    fn next_ordinal(&mut self, kind: &'static str) -> usize {
        let count = self.ordinals.entry(kind).or_default();
        *count += 1;
        *count - 1
    }

    fn has_hook(&self, kind: &'static str, variant: &str) -> Result<bool> {
        self.hooks.map_or(Ok(false), |hooks| hooks.has(kind, variant))
    }

    fn run_hook(&mut self, call: HookCall<'_>) -> Result<()> {
        if let Some(hooks) = self.hooks {
            self.out.push_str(&hooks.run(call)?);
        }
        Ok(())
    }

    fn call<'b>(&mut self, kind: &'static str, block: &'b Block) -> HookCall<'b> {
        let Block { offset, attributes, .. } = block;
        let ordinal = self.next_ordinal(kind);
        HookCall {
            kind,
            variant: "",
            offset: *offset,
            ordinal,
            attributes,
            fields: Vec::new(),
            code: None,
        }
    }

    /// `more` names the attributes that only this element has.
    fn open(&mut self, tag: &str, attributes: &Attributes, more: &str) {
        self.put(["<", tag]);
        attributes.write_known(&mut self.out, more);
        self.out.push('>');
    }

    fn blocks(&mut self, blocks: &[Block]) -> Result<()> {
        for (index, block) in blocks.iter().enumerate() {
            self.block(block, index + 1 == blocks.len())?;
        }
        Ok(())
    }

    fn block(&mut self, block: &Block, is_last: bool) -> Result<()> {
        match &block.kind {
            Kind::Paragraph { text, is_tight } => {
                self.paragraph(block, text, *is_tight, is_last, "")?
            }
            Kind::Heading { level, text } => self.heading(block, *level, text)?,
            Kind::Quote => self.quote(block)?,
            Kind::List { start } => {
                let tag = if start.is_some() { "ol" } else { "ul" };
                self.put(["<", tag]);
                if let Some(start) = start.filter(|&start| start != 1) {
                    attributes::write(&mut self.out, "start", &start.to_string());
                }
                block.attributes.write_known(&mut self.out, "start reversed type");
                self.out.push_str(">\n");
                self.contents(block, tag)?;
            }
            Kind::Item => {
                self.out.push_str("<li>");
                if block.children.first().is_some_and(|first| !self.starts_with_bare_text(first)) {
                    self.out.push('\n');
                }
                self.contents(block, "li")?;
            }
            Kind::Definitions => {
                self.open("dl", &block.attributes, "");
                self.out.push('\n');
                self.contents(block, "dl")?;
            }
            Kind::Term(text) => {
                self.open("dt", &block.attributes, "");
                self.text(text)?;
                self.out.push_str("</dt>\n");
            }
            Kind::Description { is_tight } => {
                self.out.push_str(if *is_tight { "<dd>" } else { "<dd>\n" });
                self.contents(block, "dd")?;
            }
            Kind::Code { info, code } => self.code(block, info.as_deref(), code)?,
            Kind::Html(html) => self.raw_html(html),
            Kind::Rule => {
                self.out.push_str("<hr");
                block.attributes.write_known(&mut self.out, "align color noshade size width");
                self.put([self.settings.void_end(), "\n"]);
            }
            Kind::Table(table) => self.table(block, table)?,
            Kind::Footnote { .. } | Kind::Footnotes => {}
        }
        Ok(())
    }

    fn contents(&mut self, block: &Block, tag: &str) -> Result<()> {
        self.blocks(&block.children)?;
        self.put(["</", tag, ">\n"]);
        Ok(())
    }

    fn starts_with_bare_text(&self, block: &Block) -> bool {
        matches!(&block.kind, Kind::Paragraph { text, is_tight: true }
            if !text.inlines.first().is_some_and(is_display_formula))
    }

    /// A displayed formula splits its paragraph. `ending` is HTML for the end of the last part.
    fn paragraph(
        &mut self,
        block: &Block,
        text: &Text,
        is_tight: bool,
        is_last: bool,
        ending: &str,
    ) -> Result<()> {
        let none = Attributes::default();
        let mut rest = &text.inlines[..];
        if !is_tight && ending.is_empty() && self.is_lone_image(rest) {
            return self.inlines(text, rest, &block.attributes);
        }
        // Hugo drops the paragraph of one boundary, but not that of several.
        if !is_tight && rest.is_empty() && text.written.matches(BOUNDARY).nth(1).is_some() {
            self.put(["<p>", ending, "</p>\n"]);
        }
        while let Some(first) = rest.first() {
            let mut length = extent(rest);
            while !is_display_formula(first)
                && rest.get(length).is_some_and(|it| !is_display_formula(it))
            {
                length += extent(&rest[length..]);
            }
            let (part, after) = rest.split_at(length);
            rest = after;
            let (attributes, ending) =
                if rest.is_empty() { (&block.attributes, ending) } else { (&none, "") };
            if is_display_formula(first) {
                self.passthrough(text, first, Some(attributes))?;
                self.out.push_str(ending);
            } else if is_tight {
                self.inlines(text, part, &none)?;
                self.out.push_str(if is_last && rest.is_empty() { "" } else { "\n" });
            } else if !part.iter().all(|inline| is_blank(text, inline)) {
                self.open("p", attributes, "");
                self.inlines(text, part, &none)?;
                self.put([ending, "</p>\n"]);
            }
        }
        Ok(())
    }

    fn is_lone_image(&self, inlines: &[Inline]) -> bool {
        !self.settings.wraps_images
            && matches!(inlines.first(), Some(Inline::Open(Span::Link(link))) if link.is_image)
            && extent(inlines) == inlines.len()
    }

    fn heading(&mut self, block: &Block, level: usize, text: &Text) -> Result<()> {
        let html = self.capture(|writer| writer.text(text))?;
        if self.has_hook("heading", "")? {
            let fields = vec![
                ("Level", level.into()),
                ("Anchor", block.attributes.text("id").unwrap_or_default().into()),
                ("Text", Value::html(html)),
                ("PlainText", plain::text(&text.written, &text.inlines).into()),
            ];
            let call = self.call("heading", block);
            return self.run_hook(HookCall { fields, ..call });
        }
        let tag = format!("h{level}");
        self.put(["<", &tag]);
        block.attributes.write_all(&mut self.out);
        self.put([">", &html, "</", &tag, ">\n"]);
        Ok(())
    }
}

fn is_display_formula(inline: &Inline) -> bool {
    matches!(inline, Inline::Passthrough { is_block: true, .. })
}

fn is_blank(text: &Text, inline: &Inline) -> bool {
    match inline {
        Inline::Text(range) => text.written[range.clone()].trim_ascii().is_empty(),
        other => matches!(other, Inline::Break { .. }),
    }
}
