//! Keeping XML readable, whatever text went into it. One stray byte makes a reader refuse the file.

use crate::source::paths;

/// Parts in which `&` and `<` are plain text, by how they start and end.
const VERBATIM: [(&str, &str); 3] = [("<![CDATA[", "]]>"), ("<!--", "-->"), ("<?", "?>")];

pub fn is_xml_file(name: &str) -> bool {
    matches!(paths::extension(name), "xml" | "rss" | "atom" | "svg" | "opml" | "rdf" | "xsl")
}

/// Replaces the characters that XML 1.0 has no way to write.
pub fn with_legal_characters(xml: String) -> String {
    let is_illegal = |character| matches!(character, '\0'..='\x08' | '\x0b' | '\x0c' | '\x0e'..='\x1f' | '\u{FFFE}' | '\u{FFFF}');
    if xml.contains(is_illegal) { xml.replace(is_illegal, "\u{FFFD}") } else { xml }
}

/// What a template wrote, with every `&` and `<` that starts nothing made into text.
/// A well-formed document stays as it is. Matching the elements' tags is left to the template.
pub fn mend(xml: String) -> String {
    let xml = with_legal_characters(xml);
    let declares_entities = xml.contains("<!DOCTYPE");
    // A tag on the template's first line leaves a line end, and nothing may precede the declaration.
    let mut rest = if xml.trim_start().starts_with("<?xml ") { xml.trim_start() } else { &xml };
    let mut out = String::with_capacity(rest.len());
    while let Some(index) = rest.find(['&', '<']) {
        out.push_str(&rest[..index]);
        rest = &rest[index..];
        let length = verbatim_length(rest).unwrap_or(1);
        let (found, after) = rest.split_at(length);
        out.push_str(match found {
            "&" if !is_reference(after, declares_entities) => "&amp;",
            "<" if !after.starts_with(|c: char| c.is_alphabetic() || "/!_:".contains(c)) => "&lt;",
            _ => found,
        });
        rest = after;
    }
    out + rest
}

fn verbatim_length(text: &str) -> Option<usize> {
    let (start, end) = VERBATIM.iter().find(|(start, _)| text.starts_with(start))?;
    let inner = text[start.len()..].find(end);
    Some(inner.map_or(text.len(), |inner| start.len() + inner + end.len()))
}

/// `text` is what follows an `&`.
fn is_reference(text: &str, declares_entities: bool) -> bool {
    let length = text.find(|c: char| !c.is_alphanumeric() && !"#_-.:".contains(c));
    let (name, after) = text.split_at(length.unwrap_or(text.len()));
    if !after.starts_with(';') {
        return false;
    }
    let Some(number) = name.strip_prefix('#') else {
        return matches!(name, "amp" | "lt" | "gt" | "quot" | "apos")
            || (declares_entities && !name.is_empty());
    };
    let code = match number.strip_prefix('x') {
        Some(digits) => u32::from_str_radix(digits, 16),
        None => number.parse(),
    };
    matches!(code, Ok(9 | 10 | 13 | 0x20..=0xD7FF | 0xE000..=0xFFFD | 0x1_0000..=0x10_FFFF))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stray_signs_become_text() {
        let xml =
            mend("\n<?xml version='1.0'?><a b='?c&d'>1 < 2 &nbsp;&#8;&am…\u{FFFF}\x1b</a>".into());
        let document = roxmltree::Document::parse(&xml).unwrap();
        assert_eq!(document.root_element().attribute("b"), Some("?c&d"));
        assert_eq!(document.root_element().text(), Some("1 < 2 &nbsp;&#8;&am…\u{FFFD}\u{FFFD}"));
    }

    #[test]
    fn a_well_formed_document_is_not_touched() {
        for xml in [
            "<?xml version='1.0'?><?a b&c?><é><!-- & < --><![CDATA[a & b < c]]>&lt;&#x1F30A;&#10;</é>",
            "<!DOCTYPE a [<!ENTITY sea 'x'>]><a>&sea;</a>",
        ] {
            assert_eq!(mend(xml.into()), xml);
        }
    }
}
