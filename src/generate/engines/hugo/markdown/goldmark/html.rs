//! Writing blocks as HTML, or handing them to their render hooks.

use std::fmt::Write;

use foldhash::HashMap;

use super::attributes::{self, Attributes};
use super::document::{Document, Wanted};
use super::tree::{Block, Inline, Kind, Span, Table, Text, extent};
use super::{CodeBlock, HookCall, Hooks, Settings, escape, plain};
use crate::generate::engines::hugo::markdown::record::Record;
use crate::generate::engines::hugo::template::{Result, Value};

pub(super) const OMITTED: &str = "<!-- raw HTML omitted -->";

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

pub(super) struct Writer<'a> {
    pub source: &'a str,
    pub settings: &'a Settings,
    /// There are none for a table of contents.
    pub hooks: Option<&'a dyn Hooks>,
    pub id_prefix: &'a str,
    pub out: String,
    pub is_in_table: bool,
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

    pub fn put<const N: usize>(&mut self, parts: [&str; N]) {
        self.out.extend(parts);
    }

    fn capture(&mut self, write: impl FnOnce(&mut Self) -> Result<()>) -> Result<String> {
        let start = self.out.len();
        write(self)?;
        Ok(self.out.split_off(start))
    }

    pub fn next_ordinal(&mut self, kind: &'static str) -> usize {
        let count = self.ordinals.entry(kind).or_default();
        *count += 1;
        *count - 1
    }

    pub fn has_hook(&self, kind: &'static str, variant: &str) -> Result<bool> {
        self.hooks.map_or(Ok(false), |hooks| hooks.has(kind, variant))
    }

    pub fn run_hook(&mut self, call: HookCall<'_>) -> Result<()> {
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

    pub fn is_lone_image(&self, inlines: &[Inline]) -> bool {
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

    fn quote(&mut self, block: &Block) -> Result<()> {
        let html = self.capture(|writer| writer.blocks(&block.children))?;
        let call = self.call("blockquote", block);
        let alert = Alert::of(&html);
        let variant = if alert.is_some() { "alert" } else { "regular" };
        if self.has_hook("blockquote", variant)? {
            let alert = alert.unwrap_or_else(|| Alert { text: html.clone(), ..Alert::default() });
            let fields = vec![
                ("Type", variant.into()),
                ("AlertType", alert.kind.to_lowercase().into()),
                ("AlertSign", alert.sign.into()),
                ("AlertTitle", Value::html(alert.title)),
                ("Text", Value::html(alert.text)),
            ];
            return self.run_hook(HookCall { variant, fields, ..call });
        }
        self.open("blockquote", &block.attributes, "cite");
        self.put([if block.attributes.0.is_empty() { "\n" } else { "" }, &html, "</blockquote>\n"]);
        Ok(())
    }

    fn code(&mut self, block: &Block, info: Option<&str>, code: &str) -> Result<()> {
        let language = info.and_then(|info| info.split(' ').next()).unwrap_or_default();
        let (Some(info), Some(hooks), true) = (info, self.hooks, self.settings.code_fences) else {
            self.out.push_str("<pre><code");
            if !language.is_empty() {
                attributes::write(
                    &mut self.out,
                    "class",
                    &format!("language-{}", escape::resolve(language)),
                );
            }
            self.out.push('>');
            escape::html(&mut self.out, code);
            let is_ended = code.is_empty() || code.ends_with('\n');
            self.put([if is_ended { "" } else { "\n" }, "</code></pre>\n"]);
            return Ok(());
        };
        let mut attributes = Attributes::default();
        if let Some(at) = info.find('{')
            && info[at..].contains('}')
        {
            let message =
                "the attributes of this code block cannot be read; a value may need quotes";
            attributes =
                Attributes::parse(&info[at..]).ok_or_else(|| hooks.error(block.offset, message))?.0;
        }
        let language = language.split('{').next().unwrap_or_default();
        let call = self.call("codeblock", block);
        let code = CodeBlock {
            language: language.to_owned(),
            code: code.trim_end_matches(['\r', '\n']).to_owned(),
            options: attributes.take_options(),
            attributes: attributes.for_hooks(),
            ordinal: call.ordinal,
        };
        if hooks.has("codeblock", language)? {
            let attributes = &attributes;
            return self.run_hook(HookCall {
                variant: language,
                attributes,
                code: Some(code),
                ..call
            });
        }
        self.out.push_str(&hooks.highlight(&code)?);
        Ok(())
    }

    fn raw_html(&mut self, html: &str) {
        if self.settings.is_unsafe {
            return self.out.push_str(html);
        }
        let html = html.trim_ascii();
        if html.starts_with("<!--") {
            return;
        }
        self.put([OMITTED, "\n"]);
        // The line that ends an element which may hold blank lines is omitted on its own.
        let name = html.get(1..).and_then(|rest| rest.split([' ', '\t', '\n', '>']).next());
        let is_raw = |raw: &&str| name.is_some_and(|name| name.eq_ignore_ascii_case(raw));
        if html.contains('\n')
            && (html.starts_with("<!")
                || html.starts_with("<?")
                || ["script", "pre", "style", "textarea"].iter().any(is_raw))
        {
            self.put([OMITTED, "\n"]);
        }
    }

    fn table(&mut self, block: &Block, table: &Table) -> Result<()> {
        self.is_in_table = true;
        let mut rows = Vec::new();
        for row in &table.rows {
            let cells = row
                .iter()
                .map(|cell| Ok((self.capture(|it| it.text(&cell.text))?, cell.alignment)));
            rows.push(cells.collect::<Result<Vec<_>>>()?);
        }
        self.is_in_table = false;
        let (head, body) = rows.split_at(1);
        if self.has_hook("table", "")? {
            let fields = vec![("THead", rows_value(head)), ("TBody", rows_value(body))];
            let call = self.call("table", block);
            return self.run_hook(HookCall { fields, ..call });
        }
        let mut attributes = block.attributes.for_hooks();
        attributes.0.retain(|(_, value)| value.is_true());
        attributes.0.sort_by(|a, b| a.0.cmp(&b.0));
        self.out.push_str("<table");
        attributes.write_all(&mut self.out);
        self.out.push_str(">\n");
        for (part, tag, rows) in [("thead", "th", head), ("tbody", "td", body)] {
            self.put(["\t<", part, ">\n"]);
            for row in rows {
                self.out.push_str("\t\t\t<tr>\n");
                for (html, alignment) in row {
                    self.put(["\t\t\t\t\t<", tag]);
                    if !alignment.is_empty() {
                        self.put([" style=\"text-align: ", alignment, "\""]);
                    }
                    self.put([">", html, "</", tag, ">\n"]);
                }
                self.out.push_str("\t\t\t</tr>\n");
            }
            self.put(["\t</", part, ">\n"]);
        }
        self.out.push_str("</table>\n");
        Ok(())
    }

    fn footnotes(&mut self, footnotes: &[(Block, usize)]) -> Result<()> {
        if footnotes.is_empty() {
            return Ok(());
        }
        let prefix = self.id_prefix;
        let rule_end = self.settings.void_end();
        self.put(["<div class=\"footnotes\" role=\"doc-endnotes\">\n<hr", rule_end, "\n<ol>\n"]);
        for (number, (footnote, mentions)) in (1..).zip(footnotes) {
            let _ = writeln!(self.out, "<li id=\"{prefix}fn:{number}\">");
            let mut backlinks = String::new();
            for repeat in 0..*mentions {
                let _ = write!(
                    backlinks,
                    "&#160;<a href=\"#{}\" class=\"footnote-backref\" role=\"doc-backlink\">{}</a>",
                    self.mention_id(number, repeat),
                    self.settings.backlink
                );
            }
            if let Some((last, others)) = footnote.children.split_last()
                && let Kind::Paragraph { text, .. } = &last.kind
            {
                self.blocks(others)?;
                self.paragraph(last, text, false, true, &backlinks)?;
            } else {
                self.blocks(&footnote.children)?;
                self.out.push_str(&backlinks);
            }
            self.out.push_str("</li>\n");
        }
        self.out.push_str("</ol>\n</div>\n");
        Ok(())
    }

    pub fn mention_id(&self, number: usize, repeat: usize) -> String {
        let repeat = if repeat == 0 { String::new() } else { repeat.to_string() };
        format!("{}fnref{repeat}:{number}", self.id_prefix)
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

fn rows_value(rows: &[Vec<(String, &'static str)>]) -> Value {
    let cell = |(html, alignment): &(String, &str)| {
        let fields = [Value::html(html.as_str()), (*alignment).into()];
        Record::value("hooks.TableCell", &["Text", "Alignment"], fields)
    };
    let rows = rows.iter().map(|row| Value::list("hooks.TableRow", row.iter().map(cell)));
    Value::list("[]hooks.TableRow", rows)
}

/// A quote that opens with `[!NOTE]+ Title`.
#[derive(Default)]
struct Alert<'a> {
    kind: &'a str,
    sign: &'a str,
    title: &'a str,
    text: String,
}

impl<'a> Alert<'a> {
    fn of(html: &'a str) -> Option<Self> {
        let (first, rest) = html.strip_prefix("<p>[!")?.split_once('\n')?;
        let (kind, after) = first.split_once(']')?;
        if kind.is_empty() || !kind.bytes().all(|byte| byte.is_ascii_alphabetic()) {
            return None;
        }
        let (sign, title) = after.split_at(usize::from(after.starts_with(['+', '-'])));
        let (title, opener) =
            title.strip_suffix("</p>").map_or((title, "<p>"), |title| (title, ""));
        Some(Self { kind, sign, title: title.trim(), text: [opener, rest.trim()].concat() })
    }
}
