//! The Markdown of a Hugo site, by its `markup` settings.

use super::heading_ids;
use crate::front_matter::Node;
use crate::markdown::{Extras, MathDelimiters, Syntax};

pub fn read(root: &Node) -> Syntax {
    let nothing = Node::default();
    let goldmark = root.lookup("markup.goldmark").unwrap_or(&nothing);
    let is_on = |key: &str| goldmark.flag_at(key) == Some(true);
    let is_off = |key: &str| goldmark.flag_at(key) == Some(false);
    let id_type = goldmark
        .text_at("parser.autoIDType")
        .or_else(|| goldmark.text_at("parser.autoHeadingIDType"));
    let math = match goldmark.lookup("extensions.passthrough") {
        Some(passthrough) if is_on("extensions.passthrough.enable") => math_delimiters(passthrough),
        _ => Vec::new(),
    };
    let extra = |name: &str| is_on(&format!("extensions.extras.{name}.enable"));
    Syntax {
        ids: match id_type.as_deref() {
            Some("github-ascii") => heading_ids::HUGO_ASCII,
            Some("blackfriday") => heading_ids::BLACKFRIDAY,
            _ => heading_ids::HUGO,
        },
        smart_punctuation: !is_off("extensions.typographer")
            && !is_on("extensions.typographer.disable"),
        smart_dashes: goldmark
            .lookup("extensions.typographer.enDash")
            .and_then(Node::text)
            .is_none_or(|dash| !matches!(&*dash, "" | "--")),
        autolinks: !is_off("extensions.linkify"),
        emoji: root.flag_at("enableEmoji") == Some(true),
        block_attributes: is_on("parser.attribute.block"),
        definition_ids: is_on("parser.autoDefinitionTermID"),
        shortcodes_in_code: true,
        math,
        extras: Extras {
            mark: extra("mark"),
            insert: extra("insert"),
            subscript: extra("subscript"),
            superscript: extra("superscript"),
        },
        ..Syntax::default()
    }
}

fn math_delimiters(passthrough: &Node) -> Vec<MathDelimiters> {
    let mut math = Vec::new();
    for (key, display) in [("delimiters.block", true), ("delimiters.inline", false)] {
        for pair in passthrough.items_at(key) {
            let marks = pair.items().iter().filter_map(Node::text);
            let marks: Vec<_> = marks.filter(|mark| !mark.is_empty()).collect();
            if let [open, close] = &marks[..] {
                math.push(MathDelimiters::new(open, close, display));
            }
        }
    }
    math.sort_by_key(|delimiters| std::cmp::Reverse(delimiters.open.len()));
    math
}
