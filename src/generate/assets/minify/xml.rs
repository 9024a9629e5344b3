//! XML without comments and the spaces around tags.

use super::text::{Context, collapse, is_space, shorten_references};
use super::xml_tokens::{self, Tag, Token};

pub fn minify(xml: &str, keeps_spaces: bool) -> String {
    let tokens = xml_tokens::tokenize(xml);
    let mut out = String::with_capacity(xml.len());
    let mut follows_space = true;
    let mut rest = &tokens[..];
    while let [(token, _), following @ ..] = rest {
        rest = following;
        match token {
            Token::Text(text) => {
                let text = shorten_references(collapse(text), Context::Xml);
                let mut text = &*text;
                if follows_space {
                    text = text.strip_prefix(is_space).unwrap_or(text);
                }
                follows_space = text.is_empty() || text.ends_with(is_space);
                if text.ends_with(is_space) && !is_space_needed(rest, keeps_spaces) {
                    text = &text[..text.len() - 1];
                    follows_space = false;
                }
                out.push_str(text);
            }
            Token::Data("") | Token::Comment(_) => {}
            Token::Data(data) => {
                xml_tokens::write_data(&mut out, data);
                follows_space = data.ends_with(is_space);
            }
            Token::Declaration(whole) => out.push_str(whole),
            Token::Start(tag) => {
                write_opening(&mut out, tag);
                let closing = if tag.is_empty { Some(0) } else { xml_tokens::closing_length(rest) };
                out.push_str(if closing.is_some() { "/>" } else { ">" });
                rest = &rest[closing.unwrap_or(0)..];
                follows_space &= !keeps_spaces;
            }
            Token::End(name) => {
                out.extend(["</", name, ">"]);
                follows_space &= !keeps_spaces;
            }
        }
    }
    out
}

fn is_space_needed(following: &[(Token<'_>, &str)], keeps_spaces: bool) -> bool {
    for (token, _) in following {
        match token {
            Token::Text(text) | Token::Data(text) => return !text.starts_with(is_space),
            Token::Start(_) | Token::End(_) => return keeps_spaces,
            Token::Comment(_) | Token::Declaration(_) => {}
        }
    }
    false
}

fn write_opening(out: &mut String, tag: &Tag<'_>) {
    out.extend(["<", tag.name]);
    for &(name, value) in &tag.attributes {
        out.extend([" ", name, "="]);
        if value.starts_with('"') {
            out.push_str(&shorten_references(value.into(), Context::XmlAttribute));
        } else {
            out.push_str(value);
        }
    }
}
