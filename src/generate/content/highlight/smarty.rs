//! Smarty's tags, which the engine has no syntax for. Hugo sites show shortcodes as `tpl`.

use std::sync::LazyLock;

use regex::Regex;

use super::{BLOCK_LIMIT, Class, LINE_LIMIT, Token, push};

static PIECE: LazyLock<Option<Regex>> = LazyLock::new(|| {
    Regex::new(r#"\*[^}]*\*\}|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|[$0-9][\w.]*|\w+|\S"#).ok()
});

/// The coloured runs of `code`, in order. `None` if the language is another.
pub fn smarty_tokens(language: &str, code: &str) -> Option<Vec<Token>> {
    let is_smarty = ["tpl", "smarty"].iter().any(|name| name.eq_ignore_ascii_case(language));
    if !is_smarty || code.len() > BLOCK_LIMIT {
        return None;
    }
    let pattern = PIECE.as_ref()?;
    let mut tokens = Vec::new();
    let mut depth = 0_usize;
    let mut line_start = 0;
    for line in code.split_inclusive('\n') {
        let mut at = if line.len() <= LINE_LIMIT { 0 } else { line.len() };
        loop {
            if depth == 0 {
                at = line[at..].find('{').map_or(line.len(), |found| at + found);
            }
            let Some(piece) = pattern.find_at(line, at) else { break };
            at = piece.end();
            let class = class_of(piece.as_str());
            if class == Class::Comment {
                depth = if piece.as_str() == "{" { depth + 1 } else { depth.saturating_sub(1) };
            }
            push(&mut tokens, line_start + piece.start()..line_start + at, Some(&Some(class)));
        }
        line_start += line.len();
    }
    Some(tokens)
}

/// Braces are coloured as comments are, and a comment takes in the brace that ends it.
fn class_of(piece: &str) -> Class {
    match piece.as_bytes() {
        b"{" | [.., b'}'] => Class::Comment,
        b"true" | b"false" | b"null" => Class::Constant,
        [b'"' | b'\'', _, ..] => Class::String,
        [b'$', ..] => Class::Variable,
        [b'0'..=b'9', ..] => Class::Number,
        [mark] if mark.is_ascii_punctuation() => Class::Operator,
        _ => Class::Attribute,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_is_in_braces_is_coloured() {
        let code = "it's {{< box a=\"}\"\n  n=2 on=true >}} x {* c d *} y {$v.w}";
        let tokens = smarty_tokens("tpl", code).unwrap();
        let shown = tokens.iter().map(|it| format!("{}:{}", it.class.name(), &code[it.range()]));
        assert_eq!(
            shown.collect::<Vec<_>>().join(" "),
            "c:{{ o:< na:box na:a o:= s:\"}\" na:n o:= m:2 na:on o:= kc:true o:> c:}} \
             c:{* c d *} c:{ nv:$v.w c:}"
        );
    }
}
