//! HTML without the spaces, quotes, comments and tags that a browser does not need.

mod attributes;
mod data_url;
mod elements;
mod pieces;

use elements::{Display, display};
use pieces::{Attribute, Page, Piece};

use super::text::{Context, collapse, is_space, shorten_references};
use super::{HtmlSettings, Language, Minifier, svg};

/// A page can hold another in a comment, a frame or a script, and so on without end.
const DEPTH_LIMIT: usize = 4;

struct Writer<'a> {
    minifier: &'a Minifier,
    settings: &'a HtmlSettings,
    page: &'a Page<'a>,
    /// The pieces after the one at hand.
    rest: &'a [Piece<'a>],
    depth: usize,
    out: String,
    /// A space at the start of the next text would mean nothing.
    follows_space: bool,
    is_preformatted: bool,
}

pub fn minify(minifier: &Minifier, html: &str, depth: usize) -> String {
    if depth > DEPTH_LIMIT {
        return html.to_owned();
    }
    let page = pieces::read(html);
    let mut writer = Writer {
        minifier,
        settings: &minifier.settings.html,
        page: &page,
        rest: &page.pieces,
        depth,
        out: String::with_capacity(html.len()),
        follows_space: true,
        is_preformatted: false,
    };
    while let [piece, rest @ ..] = writer.rest {
        writer.rest = rest;
        writer.piece(piece);
    }
    writer.out
}

impl Writer<'_> {
    fn piece(&mut self, piece: &Piece<'_>) {
        match piece {
            Piece::Doctype => self.out.push_str("<!doctype html>"),
            Piece::Text(text) if !self.is_preformatted => self.text(text),
            Piece::Text(text) | Piece::Raw(text) => self.out.push_str(text),
            Piece::Comment(comment) => self.comment(comment),
            Piece::Start(name, range) => self.start(name, &self.page.attributes[range.clone()]),
            Piece::End(name) => self.end(name),
            Piece::Svg(text) if self.minifier.is_enabled(Language::Svg) => {
                self.out.push_str(&svg::minify(self.minifier, text, true));
                self.follows_space = false;
            }
            Piece::Svg(text) | Piece::Math(text) => {
                self.out.push_str(text);
                self.follows_space = false;
            }
        }
    }

    fn text(&mut self, text: &str) {
        let text = shorten_references(collapse(text), Context::Html);
        let mut text = &*text;
        if self.follows_space {
            text = text.strip_prefix(is_space).unwrap_or(text);
        }
        self.follows_space = text.is_empty() || text.ends_with(is_space);
        if text.ends_with(is_space) && !self.is_space_needed() {
            text = &text[..text.len() - 1];
            self.follows_space = false;
        }
        self.out.push_str(text);
    }

    /// Whether anything follows in the same line.
    fn is_space_needed(&self) -> bool {
        for piece in self.rest {
            match piece {
                Piece::Text(text) if text.trim_ascii().is_empty() => {}
                Piece::Comment(_) | Piece::Doctype => {}
                Piece::Start(..) | Piece::End(_) if self.settings.keeps_spaces => return true,
                Piece::Start(name, _) => return display(name) != Display::Block,
                Piece::End(name) if display(name) == Display::Block => return false,
                Piece::End(_) => {}
                _ => return true,
            }
        }
        false
    }

    fn comment(&mut self, comment: &str) {
        let inner = comment.trim_start_matches("<!").trim_start_matches("--");
        let is_conditional = inner.starts_with("[if ")
            || inner.ends_with("[endif]-->")
            || inner.ends_with("[endif]>");
        let is_special = is_conditional || comment.starts_with("<!--#");
        if self.settings.keeps_comments || comment.starts_with("<![CDATA[") {
            self.out.push_str(comment);
        } else if is_special && self.settings.keeps_special_comments {
            let closing = "<![endif]-->";
            match comment.strip_suffix(closing).and_then(|it| it.split_once('>')) {
                Some((opening, html)) => {
                    let html = minify(self.minifier, html, self.depth + 1);
                    self.out.extend([opening, ">", &html, closing]);
                }
                None => self.out.push_str(comment),
            }
        }
    }

    fn start(&mut self, name: &str, attributes: &[Attribute<'_>]) {
        let is_empty = matches!(self.rest.first(), Some(Piece::End(next)) if next == name);
        if attributes.is_empty() && is_empty && matches!(name, "script" | "style") {
            self.rest = &self.rest[1..];
            return;
        }
        if attributes.is_empty() && self.is_implied(name) {
            return;
        }
        self.is_preformatted |= name == "pre";
        self.pass_tag(name);
        self.out.extend(["<", name]);
        attributes::write(&mut self.out, self.minifier, name, attributes);
        self.out.push('>');
        if is_empty && display(name) == Display::Inline {
            self.follows_space = false;
        }
        match self.rest {
            [Piece::Text(_), rest @ ..] if matches!(name, "select" | "optgroup") => {
                self.rest = rest
            }
            [Piece::Raw(content), rest @ ..] => {
                self.rest = rest;
                let minified = match attributes::content_language(name, attributes) {
                    Some(Language::Html) => Some(minify(self.minifier, content, self.depth + 1)),
                    Some(language) => self.minifier.minify_repeated(language, content),
                    None => None,
                };
                self.out.push_str(minified.as_deref().unwrap_or(content));
            }
            _ => {}
        }
    }

    fn end(&mut self, name: &str) {
        self.follows_space |= name == "template";
        self.is_preformatted &= name != "pre";
        if self.is_implied(name) {
            return;
        }
        if self.settings.keeps_end_tags || !self.is_end_implied(name) {
            self.pass_tag(name);
            self.out.extend(["</", name, ">"]);
        }
        if let ("option" | "optgroup", [Piece::Text(_), rest @ ..]) = (name, self.rest) {
            self.rest = rest;
        }
    }

    fn pass_tag(&mut self, name: &str) {
        match display(name) {
            _ if self.settings.keeps_spaces => self.follows_space = false,
            Display::Object => self.follows_space = false,
            Display::Block => self.follows_space = true,
            Display::Inline | Display::Transparent => {}
        }
    }

    fn is_implied(&self, name: &str) -> bool {
        name == "colgroup"
            || (!self.settings.keeps_document_tags && matches!(name, "html" | "head" | "body"))
    }

    fn is_end_implied(&self, name: &str) -> bool {
        let is_blank =
            |it: &&Piece<'_>| matches!(it, Piece::Text(it) if it.trim_ascii().is_empty());
        match (name, self.rest.iter().find(|piece| !is_blank(piece))) {
            ("p", None) => true,
            ("p", Some(Piece::Start(next, _))) => elements::ends_paragraph(next),
            ("p", Some(Piece::End(next))) => !elements::leaves_paragraph_open(next),
            ("optgroup", next) => !matches!(next, Some(Piece::Start(next, _)) if next == "option"),
            _ => elements::has_optional_end(name),
        }
    }
}
