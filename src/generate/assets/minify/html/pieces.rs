//! A page as a list of tags and what stands between them, all as written.

use std::borrow::Cow;
use std::ops::{ControlFlow, Range};

use crate::generate::assets::minify::text::is_space;
use crate::markdown::html_tokens::{self, Fallback, Token};

pub enum Piece<'a> {
    Text(&'a str),
    Doctype,
    Comment(&'a str),
    /// A name in lower case, and where its attributes are in [`Page::attributes`].
    Start(Cow<'a, str>, Range<usize>),
    End(Cow<'a, str>),
    /// The content of an element that holds no markup of the page's own.
    Raw(&'a str),
    Svg(&'a str),
    Math(&'a str),
}

#[derive(Clone)]
pub struct Attribute<'a> {
    pub name: Cow<'a, str>,
    pub value: Cow<'a, str>,
    pub is_quoted: bool,
}

#[derive(Default)]
pub struct Page<'a> {
    pub pieces: Vec<Piece<'a>>,
    pub attributes: Vec<Attribute<'a>>,
}

struct Reader<'a> {
    html: &'a str,
    page: Page<'a>,
    /// Where the text begins that is in no piece yet.
    position: usize,
    /// The values of the coming tag's attributes.
    values: Vec<Range<usize>>,
    /// The element whose end tag is the only markup for now.
    whole: Option<&'static str>,
}

pub fn read(html: &str) -> Page<'_> {
    let mut reader =
        Reader { html, page: Page::default(), position: 0, values: Vec::new(), whole: None };
    html_tokens::read(html, Fallback::Markup, |token| {
        match (token, reader.whole) {
            (Token::EndTag { name, range }, Some(whole)) if name == whole.as_bytes() => {
                reader.end_whole(whole, range);
            }
            (Token::Text(_), _) | (_, Some(_)) => {}
            (Token::Attribute(attribute), _) => reader.values.push(attribute.range()),
            (Token::StartTag { name, range, is_self_closing }, _) => {
                reader.start(name, range, is_self_closing);
            }
            (Token::EndTag { range, .. }, _) => {
                let name = lower_case(tag_name(&html[range.start + 2..]));
                reader.add(Piece::End(name), range);
            }
            (Token::Comment(range), _) => {
                if let Some(comment) = html.get(range.clone()) {
                    reader.add(Piece::Comment(comment), range);
                }
            }
        }
        ControlFlow::Continue(())
    });
    if reader.whole.is_some() {
        reader.page.pieces.push(Piece::Raw(&html[reader.position..]));
    } else {
        reader.add_text(html.len());
    }
    reader.page
}

impl<'a> Reader<'a> {
    fn add(&mut self, piece: Piece<'a>, range: Range<usize>) {
        self.add_text(range.start);
        self.page.pieces.push(piece);
        self.position = range.end;
    }

    fn add_text(&mut self, end: usize) {
        let mut text = self.html.get(self.position..end).unwrap_or_default();
        self.position = end;
        // The tokenizer passes over a document type in silence.
        let declared = text.trim_start_matches(|it| is_space(it) || it == '\u{feff}');
        if declared.get(..9).is_some_and(|start| start.eq_ignore_ascii_case("<!doctype")) {
            self.page.pieces.push(Piece::Doctype);
            text = declared.split_once('>').map_or("", |(_, rest)| rest);
        }
        if !text.is_empty() {
            self.page.pieces.push(Piece::Text(text));
        }
    }

    fn start(&mut self, name: &[u8], range: Range<usize>, is_self_closing: bool) {
        let wholes = ["script", "style", "textarea", "iframe", "svg", "math"];
        let whole = wholes.into_iter().find(|whole| whole.as_bytes() == name);
        if let Some(foreign @ ("svg" | "math")) = whole {
            self.add_text(range.start);
            if is_self_closing {
                self.end_whole(foreign, range);
            } else {
                self.whole = whole;
            }
        } else {
            let name = tag_name(&self.html[range.start + 1..]);
            let first = self.page.attributes.len();
            self.add_attributes(range.start + 1 + name.len()..range.end - 1);
            self.add(Piece::Start(lower_case(name), first..self.page.attributes.len()), range);
            self.whole = whole;
        }
        self.values.clear();
    }

    /// The tokenizer tells of values only, so the names are the words between those.
    fn add_attributes(&mut self, range: Range<usize>) {
        let html = self.html;
        let attributes = &mut self.page.attributes;
        let mut position = range.start;
        for value in &self.values {
            let before = html.get(position..value.start).unwrap_or_default();
            let is_quoted = before.ends_with(['"', '\'']);
            add_names(attributes, &before[..before.len() - usize::from(is_quoted)]);
            if let Some(last) = attributes.last_mut() {
                last.value = html[value.clone()].into();
                last.is_quoted = is_quoted;
            }
            position = value.end + usize::from(is_quoted);
        }
        add_names(attributes, html.get(position..range.end).unwrap_or_default());
    }

    fn end_whole(&mut self, name: &'static str, end_tag: Range<usize>) {
        let pieces = &mut self.page.pieces;
        match name {
            "svg" => pieces.push(Piece::Svg(&self.html[self.position..end_tag.end])),
            "math" => pieces.push(Piece::Math(&self.html[self.position..end_tag.end])),
            _ => {
                if self.position < end_tag.start {
                    pieces.push(Piece::Raw(&self.html[self.position..end_tag.start]));
                }
                pieces.push(Piece::End(name.into()));
            }
        }
        self.position = end_tag.end;
        self.whole = None;
    }
}

fn add_names<'a>(attributes: &mut Vec<Attribute<'a>>, text: &'a str) {
    let names = text.split(|it| is_space(it) || it == '/' || it == '=');
    for name in names.filter(|name| !name.is_empty()) {
        attributes.push(Attribute { name: lower_case(name), value: "".into(), is_quoted: false });
    }
}

fn tag_name(text: &str) -> &str {
    let is_end = |byte: u8| byte.is_ascii_whitespace() || byte == b'/' || byte == b'>';
    &text[..text.bytes().position(is_end).unwrap_or(text.len())]
}

fn lower_case(name: &str) -> Cow<'_, str> {
    if name.bytes().any(|byte| byte.is_ascii_uppercase()) {
        return name.to_ascii_lowercase().into();
    }
    name.into()
}
