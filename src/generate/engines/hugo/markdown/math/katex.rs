//! The converter's MathML in the elements and characters that KaTeX chooses for the same formula.

use icu_normalizer::DecomposingNormalizerBorrowed;
use roxmltree::{Document, Node};

use super::escape;

const NESTING_LIMIT: usize = 100;

/// Unicode's mathematical alphabets of 52 letters each, from U+1D400 on. KaTeX names no italics.
const ALPHABETS: [&str; 13] = [
    "bold",
    "",
    "bold-italic",
    "script",
    "bold-script",
    "fraktur",
    "double-struck",
    "bold-fraktur",
    "sans-serif",
    "bold-sans-serif",
    "sans-serif-italic",
    "sans-serif-bold-italic",
    "monospace",
];

/// The starts of the widths of the narrow spaces, which KaTeX writes as characters.
const SPACES: [(&str, &str); 4] = [
    ("0.16", "\u{2009}"),
    ("0.22", "\u{2005}"),
    ("0.27", "\u{2005}\u{200a}"),
    ("margin-left:-0.16", "\u{2009}\u{2063}"),
];

const ACCENTS: [(&str, &str); 4] = [("ˆ", "^"), ("¯", "ˉ"), ("\u{332}", "‾"), ("˜", "~")];

/// The content of a `math` element, as one element.
pub fn rewrite(mathml: &str, is_block: bool) -> Option<String> {
    let document = Document::parse(mathml).ok()?;
    if document.descendants().any(|node| node.ancestors().nth(NESTING_LIMIT).is_some()) {
        return None;
    }
    Some(match &children(document.root_element(), is_block)[..] {
        [only] if only.starts_with("<mrow") || only.starts_with("<mtable") => only.clone(),
        all => element("mrow", "", &all.concat()),
    })
}

fn element(tag: &str, attributes: &str, content: &str) -> String {
    format!("<{tag}{attributes}>{content}</{tag}>")
}

fn group(mut elements: Vec<String>) -> String {
    if elements.len() == 1 { elements.remove(0) } else { element("mrow", "", &elements.concat()) }
}

fn children(parent: Node<'_, '_>, is_block: bool) -> Vec<String> {
    let mut elements = Vec::new();
    for child in parent.children().filter(Node::is_element) {
        elements.extend(convert(child, is_block));
        if let Some(start) = elements.len().checked_sub(3)
            && elements[start..].iter().all(|it: &String| it.ends_with(">.</mo>"))
        {
            elements.splice(start.., [element("mo", "", "…")]);
        }
    }
    elements
}

fn convert(node: Node<'_, '_>, is_block: bool) -> Vec<String> {
    let mut attributes = String::new();
    for attribute in node.attributes() {
        attributes.extend([" ", attribute.name(), "=\""]);
        escape::html(&mut attributes, attribute.value());
        attributes.push('"');
    }
    let mut text = String::new();
    escape::html(&mut text, node.text().unwrap_or_default());
    let tag = node.tag_name().name();
    let converted = match tag {
        "mi" => identifier(&text, &attributes),
        "mo" => return operator(node, &text, &attributes),
        "mspace" => {
            let Some(width) = node.attribute("width").or(node.attribute("style")) else {
                return Vec::new();
            };
            match SPACES.iter().find(|(start, _)| width.starts_with(start)) {
                Some((_, space)) => element("mtext", "", space),
                None => format!("<mspace{attributes}/>"),
            }
        }
        "mrow" if attributes.is_empty() => group(children(node, is_block)),
        "mtd"
            if node.attribute("style").is_some_and(|style| style.ends_with("padding-left: 0;")) =>
        {
            // The right half of an aligned equation opens with an empty group.
            let content =
                element("mrow", "", &format!("<mrow></mrow>{}", children(node, is_block).concat()));
            element(tag, &attributes, &element("mstyle", "", &content))
        }
        "mtd" => {
            element(tag, &attributes, &element("mstyle", "", &group(children(node, is_block))))
        }
        "mrow" | "mtr" | "mtable" => element(tag, &attributes, &children(node, is_block).concat()),
        "msqrt" => element(tag, &attributes, &group(children(node, is_block))),
        _ if node.first_element_child().is_none() => element(tag, &attributes, &text),
        _ => {
            let parts = node.children().filter(Node::is_element);
            let parts: String = parts.map(|part| group(convert(part, is_block))).collect();
            element(if is_block { tag } else { inline_form(node) }, &attributes, &parts)
        }
    };
    vec![converted]
}

/// In a line of text, the limits of a sum stand beside it.
fn inline_form<'a>(node: Node<'a, '_>) -> &'a str {
    let has_limits = node.first_element_child().is_some_and(|base| {
        base.has_attribute("movablelimits")
            || base.text().is_some_and(|it| "∑∏∐⋃⋂⋁⋀⨁⨂".contains(it))
    });
    match node.tag_name().name() {
        "munder" if has_limits => "msub",
        "mover" if has_limits => "msup",
        "munderover" if has_limits => "msubsup",
        other => other,
    }
}

fn identifier(text: &str, attributes: &str) -> String {
    let letters = text.chars().filter(|c| !matches!(c, '\u{fe00}' | '\u{fe01}'));
    let styled = letters.map(|letter| {
        let variant = alphabet(letter)?;
        let attribute =
            if variant.is_empty() { String::new() } else { format!(" mathvariant=\"{variant}\"") };
        let letter = letter.to_string();
        Some(element(
            "mi",
            &attribute,
            &DecomposingNormalizerBorrowed::new_nfkd().normalize(&letter),
        ))
    });
    match styled.collect() {
        Some(letters) => group(letters),
        None if attributes.is_empty() && matches!(text, "∞" | "∂") => upright(text),
        None => element("mi", attributes, text),
    }
}

fn alphabet(letter: char) -> Option<&'static str> {
    match letter {
        'ℂ' | 'ℍ' | 'ℕ' | 'ℙ' | 'ℚ' | 'ℝ' | 'ℤ' => Some("double-struck"),
        'ℬ' | 'ℰ' | 'ℱ' | 'ℋ' | 'ℐ' | 'ℒ' | 'ℳ' | 'ℛ' => Some("script"),
        _ => ALPHABETS.get((letter as usize).checked_sub(0x1d400)? / 52).copied(),
    }
}

fn upright(text: &str) -> String {
    element("mi", " mathvariant=\"normal\"", text)
}

fn operator(node: Node<'_, '_>, text: &str, attributes: &str) -> Vec<String> {
    let is_ordinary = node.attribute("lspace") == Some("0") && !node.has_attribute("minsize");
    let is_accent = node.parent_element().is_some_and(|parent| parent.has_attribute("accent"));
    vec![match text {
        "\u{2063}" => return Vec::new(),
        _ if text.len() > 1 && text.bytes().all(|byte| byte.is_ascii_alphabetic()) => {
            return vec![element("mi", "", text), element("mo", "", "\u{2061}")];
        }
        "|" if is_ordinary => upright("∣"),
        "‖" if is_ordinary => upright("∥"),
        "/" if is_ordinary => upright("/"),
        "," | ";" => element("mo", " separator=\"true\"", text),
        _ if is_accent && let Some((_, accent)) = ACCENTS.iter().find(|it| it.0 == text) => {
            element("mo", attributes, accent)
        }
        _ => element("mo", attributes, text),
    }]
}
