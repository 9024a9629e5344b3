//! A heading's HTML as the text of a link to it, which may hold neither links nor blocks.

use std::ops::ControlFlow;

use super::goldmark::escape;
use crate::markdown::html_tokens::{self, Fallback, Token};

const TAGS: &str = "abbr b bdi bdo br cite code data del dfn em i img ins kbd mark q rp rt ruby s \
    samp small span strong sub sup time u var wbr";

pub fn clean(html: &str) -> String {
    if !html.contains('<') {
        return html.to_owned();
    }
    let mut out = String::new();
    let mut text = Vec::new();
    let mut attributes = String::new();
    let mut is_hidden = false;
    html_tokens::read(html, Fallback::Markup, |token| {
        if !matches!(token, Token::Text(_)) {
            escape::go_html(&mut out, &String::from_utf8_lossy(&std::mem::take(&mut text)));
        }
        match token {
            Token::Text(piece) if !is_hidden => text.extend_from_slice(piece),
            Token::Attribute(attribute) => {
                let name = String::from_utf8_lossy(&attribute.name()).into_owned();
                let value = attribute.value();
                if is_kept(attribute.tag == b"img", &name, &value) {
                    attributes.extend([" ", &name, "=\""]);
                    escape::go_html(&mut attributes, &value);
                    attributes.push('"');
                }
            }
            Token::StartTag { name, is_self_closing, .. } => {
                is_hidden = matches!(name, b"script" | b"style");
                if let Some(tag) = known(name) {
                    out.extend(["<", tag, &attributes, if is_self_closing { "/>" } else { ">" }]);
                }
                attributes.clear();
            }
            Token::EndTag { name, .. } => {
                is_hidden = false;
                if let Some(tag) = known(name) {
                    out.extend(["</", tag, ">"]);
                }
            }
            _ => {}
        }
        ControlFlow::Continue(())
    });
    escape::go_html(&mut out, &String::from_utf8_lossy(&text));
    out.split_ascii_whitespace().collect::<Vec<_>>().join(" ")
}

fn known(name: &[u8]) -> Option<&'static str> {
    TAGS.split(' ').find(|tag| tag.as_bytes() == name)
}

fn is_kept(is_image: bool, name: &str, value: &str) -> bool {
    let is_prose =
        |c: char| c.is_alphanumeric() || c.is_whitespace() || "-_',[]!./\\()".contains(c);
    match name {
        "class" | "id" | "lang" | "dir" => true,
        "title" => value.chars().all(is_prose),
        "alt" => is_image && value.chars().all(is_prose),
        "src" => is_image && !value.contains(' ') && !escape::is_dangerous(value),
        "width" | "height" | "align" => is_image,
        _ => false,
    }
}
