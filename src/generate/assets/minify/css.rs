//! Style sheets without the spaces and comments that mean nothing. No value is rewritten.

use crate::generate::assets::css_tokens::{self, Kind, Token, find_outside_brackets};

#[derive(Clone, Copy, PartialEq)]
enum Part {
    Selector,
    AtRule,
    Declaration,
}

/// Minifies a style sheet, or the declarations of a `style` attribute.
pub fn minify(text: &str) -> String {
    let tokens = css_tokens::tokenize(text, false);
    let mut out = String::with_capacity(text.len());
    let mut rest = &tokens[..];
    let mut owes_semicolon = false;
    while let Some(first) = rest.first() {
        if first.is_blank() {
            if first.text.starts_with("/*!") {
                out.push_str(first.text);
            }
            rest = &rest[1..];
            continue;
        }
        let is_custom = first.text.starts_with("--");
        let end = find_outside_brackets(rest, if is_custom { b";}" } else { b";}{" });
        let closer = rest.get(end).map_or("", |token| token.text);
        let statement = css_tokens::trim(&rest[..end]);
        if owes_semicolon && (!statement.is_empty() || closer == "{") {
            out.push(';');
        }
        let is_at_rule = first.text.starts_with('@');
        match closer {
            _ if is_custom => write_custom_property(&mut out, statement),
            _ if is_at_rule => write(&mut out, statement, Part::AtRule),
            "{" => write(&mut out, statement, Part::Selector),
            _ => write(&mut out, statement, Part::Declaration),
        }
        // Another sheet may be appended to one that ends with an `@import`.
        owes_semicolon = closer == ";" && !is_at_rule;
        if !owes_semicolon {
            out.push_str(closer);
        }
        rest = rest.get(end + 1..).unwrap_or_default();
    }
    out
}

/// Scripts can read such a value as it is written.
fn write_custom_property(out: &mut String, tokens: &[Token<'_>]) {
    let (name, value) = tokens.split_at(tokens.len().min(find_outside_brackets(tokens, b":") + 1));
    write(out, name, Part::Declaration);
    let value = css_tokens::trim(value);
    if value.is_empty() {
        out.push(' ');
    }
    out.extend(value.iter().map(|token| token.text));
}

fn write(out: &mut String, tokens: &[Token<'_>], part: Part) {
    let mut previous: Option<Kind> = None;
    let mut gap = "";
    let mut depth = 0_usize;
    for token in tokens {
        match token.kind {
            Kind::Space => gap = " ",
            // Without it, two tokens would become one, and a space would make a descendant.
            Kind::Comment if gap.is_empty() => gap = "/**/",
            Kind::Comment => {}
            kind => {
                if previous.is_some_and(|previous| needs_gap(previous, kind, part, depth)) {
                    out.push_str(gap);
                }
                match kind {
                    Kind::Sign(b'(' | b'[') => depth += 1,
                    Kind::Sign(b')' | b']') => depth = depth.saturating_sub(1),
                    _ => {}
                }
                out.push_str(token.text);
                previous = Some(kind);
                gap = "";
            }
        }
    }
}

fn needs_gap(before: Kind, after: Kind, part: Part, depth: usize) -> bool {
    let is_tight = |kind| match (kind, part) {
        (Kind::Sign(b','), _) | (Kind::Sign(b'>' | b'+' | b'~'), Part::Selector) => true,
        (Kind::Sign(b':' | b'!'), Part::Declaration) => depth == 0,
        _ => false,
    };
    let follows_feature = part == Part::AtRule && depth > 0 && before == Kind::Sign(b':');
    let is_inside_bracket = before == Kind::Sign(b'(') || after == Kind::Sign(b')');
    !(is_tight(before) || is_tight(after) || follows_feature || is_inside_bracket)
}
