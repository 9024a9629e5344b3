//! The words of a heading that Hugo makes its id from.
//!
//! Hugo leaves out more than markup: all lines but the last, addresses, formulas, smart dashes,
//! and whatever follows the first run of text in an emphasis or link. Links depend on the result,
//! so it is copied with its quirks.

use pulldown_cmark::{Event, LinkType, Tag};

use crate::markdown::{Fragment, Piece, Spanned, Syntax};

pub fn literal(fragment: &Fragment<'_>, content: &[Spanned<'_>], syntax: &Syntax) -> String {
    let mut literal = String::new();
    let mut depth = 0;
    // Whether the element that is open has given its first run, and whether it has begun to.
    let mut is_spent = false;
    let mut has_begun = false;
    for (event, range) in content {
        match event {
            Event::Start(tag) => {
                is_spent |= has_begun
                    || matches!(
                        tag,
                        Tag::Link { link_type: LinkType::Autolink | LinkType::Email, .. }
                    );
                depth += 1;
            }
            Event::End(_) => {
                depth -= 1;
                is_spent = true;
            }
            Event::SoftBreak | Event::HardBreak if depth == 0 => literal.clear(),
            Event::Text(text) if !is_spent => {
                let written = &fragment.text[range.clone()];
                let text = if written.starts_with("&#") { written } else { text };
                let is_escaped = fragment.text[..range.start].ends_with('\\') || written != text;
                let skip =
                    if is_escaped { text.chars().next().map_or(0, char::len_utf8) } else { 0 };
                let end = if depth > 0 {
                    end_of_run(&text[skip..], syntax).map(|end| skip + end)
                } else {
                    None
                };
                push_text(&mut literal, fragment, &text[..end.unwrap_or(text.len())], syntax);
                // Smart punctuation that opens the run is the whole run.
                if end == Some(0) {
                    literal.push('“');
                }
                is_spent = end.is_some();
                has_begun = true;
            }
            Event::Code(code) if !is_spent && !has_begun => {
                literal.extend(words(
                    fragment,
                    &code.replace("&amp;", "&").replace("&lt;", "<").replace("&gt;", ">"),
                ));
                is_spent = true;
            }
            _ => is_spent = true,
        }
        if depth == 0 {
            is_spent = false;
            has_begun = false;
        }
    }
    literal
}

/// A run ends before smart punctuation, and after a mark that could have opened something.
fn end_of_run(text: &str, syntax: &Syntax) -> Option<usize> {
    let marks: &[&str] =
        if syntax.smart_punctuation { &["'", "\"", "--", "...", "<<", ">>"] } else { &[] };
    let smart = marks.iter().filter_map(|mark| text.find(mark));
    smart.chain(text.find(['_', '*', '~', '[']).map(|at| at + 1)).min()
}

fn push_text(literal: &mut String, fragment: &Fragment<'_>, text: &str, syntax: &Syntax) {
    for word in words(fragment, text).flat_map(|words| words.split_inclusive(' ')) {
        let is_mail = |(name, host): (&str, &str)| {
            syntax.autolinks && !name.is_empty() && host.trim_end_matches([' ', '.']).contains('.')
        };
        if word.split_once('@').is_some_and(is_mail) {
            literal.push_str(&word[word.trim_end().len()..]);
        } else if syntax.smart_punctuation && word.contains("--") {
            let en_dash = if syntax.smart_dashes { "–" } else { "--" };
            literal.push_str(&word.replace("---", "—").replace("--", en_dash));
        } else {
            literal.push_str(word);
        }
    }
}

fn words<'t>(fragment: &'t Fragment<'_>, text: &'t str) -> impl Iterator<Item = &'t str> {
    fragment.pieces(text).map(|piece| if let Piece::Text(text) = piece { text } else { "" })
}
