//! Joining style sheets that import each other.

mod bundle;
mod inline;
#[cfg(test)]
mod tests;

pub use bundle::{Options, bundle};
pub use inline::inline_imports;

use super::css_tokens::{self, Kind, Token, find_outside_brackets};

/// An `@import` rule.
struct Import<'a, 'b> {
    address: &'a str,
    /// The layer, the features and the media that it is limited to.
    conditions: &'a [Token<'b>],
    /// The number of its tokens, with the semicolon.
    length: usize,
}

impl<'a, 'b> Import<'a, 'b> {
    /// The rule that the tokens start with, if it is an import.
    fn read(tokens: &'a [Token<'b>]) -> Option<Self> {
        if !tokens.first()?.text.eq_ignore_ascii_case("@import") {
            return None;
        }
        let end = find_outside_brackets(tokens, b";");
        let prelude = css_tokens::trim(&tokens[1..end]);
        let (address, length) = match prelude.first()? {
            string if string.kind == Kind::String => (string.content(), 1),
            _ => url(prelude)?,
        };
        let conditions = css_tokens::trim(&prelude[length..]);
        Some(Self { address, conditions, length: tokens.len().min(end + 1) })
    }
}

/// The address in the `url()` that the tokens start with, and the number of its tokens.
fn url<'a>(tokens: &'a [Token<'_>]) -> Option<(&'a str, usize)> {
    match tokens {
        [url, ..] if url.kind == Kind::Url => Some((url.content(), 1)),
        [name, open, rest @ ..] if name.text.eq_ignore_ascii_case("url") && open.text == "(" => {
            let end = find_outside_brackets(rest, b")");
            let string = css_tokens::trim(&rest[..end]).first()?;
            (end < rest.len() && string.kind == Kind::String).then(|| (string.content(), end + 3))
        }
        _ => None,
    }
}
