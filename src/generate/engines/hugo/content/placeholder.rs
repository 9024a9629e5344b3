//! The words that stand for shortcodes while Markdown is rendered.
//!
//! They have the form of Hugo's, since they show in the ids of headings and in tables of contents,
//! and themes search for them there.

use super::stage::Stage;
use crate::generate::engines::hugo::scope::Scope;
use crate::generate::engines::hugo::template::{Env, Result};

const PREFIX: &str = "HAHAHUGOSHORTCODE";
const SUFFIX: &str = "HBHB";
const TABLE_OF_CONTENTS: &str = "TOC0";

#[derive(Clone, Copy)]
pub enum Placeholder {
    /// `owner` is the id of a page. Higher numbers are those of texts that templates render.
    Call {
        owner: usize,
        ordinal: usize,
    },
    TableOfContents,
    /// A call that a theme in another language fills in.
    Left {
        offset: usize,
    },
}

/// Gives what a placeholder stands for, or `None` to leave it.
pub type Resolve<'a> = &'a dyn Fn(Placeholder) -> Result<Option<String>>;

impl Placeholder {
    pub fn text(self) -> String {
        match self {
            Self::Call { owner, ordinal } => format!("{PREFIX}{owner}s{ordinal}{SUFFIX}"),
            Self::TableOfContents => [PREFIX, TABLE_OF_CONTENTS, SUFFIX].concat(),
            Self::Left { offset } => format!("{PREFIX}AT{offset}{SUFFIX}"),
        }
    }

    /// Reads what follows the prefix, and gives the rest of the text too.
    fn read(text: &str) -> Option<(Self, &str)> {
        if let Some(rest) = text.strip_prefix(TABLE_OF_CONTENTS) {
            return Some((Self::TableOfContents, rest.strip_prefix(SUFFIX)?));
        }
        let (owner, rest) = number(text)?;
        let (ordinal, rest) = number(rest.strip_prefix('s')?)?;
        Some((Self::Call { owner, ordinal }, rest.strip_prefix(SUFFIX)?))
    }
}

fn number(text: &str) -> Option<(usize, &str)> {
    let (digits, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
    Some((digits.parse().ok()?, rest))
}

/// Replaces the placeholders in order, with those that their replacements hold. One that is a
/// whole paragraph takes the paragraph's place.
pub fn expand(scope: &Scope, html: String, resolve: Resolve<'_>) -> Result<String> {
    if !html.contains(PREFIX) {
        return Ok(html);
    }
    let mut out = String::with_capacity(html.len() * 2);
    expand_into(scope, &mut out, &html, resolve)?;
    Ok(out)
}

fn expand_into(scope: &Scope, out: &mut String, html: &str, resolve: Resolve<'_>) -> Result<()> {
    let mut rest = html;
    while let Some(start) = memchr::memmem::find(rest.as_bytes(), PREFIX.as_bytes()) {
        out.push_str(&rest[..start]);
        rest = &rest[start + PREFIX.len()..];
        if let Some((placeholder, after)) = Placeholder::read(rest)
            && let Some(replacement) = resolve(placeholder)?
        {
            rest = after;
            if out.ends_with("<p>")
                && let Some(after) = rest.strip_prefix("</p>")
            {
                out.truncate(out.len() - "<p>".len());
                rest = after;
            }
            scope.budget().check_size(out.len() + replacement.len())?;
            Stage::current().run(|| expand_into(scope, out, &replacement, resolve))?;
        } else {
            out.push_str(PREFIX);
        }
    }
    out.push_str(rest);
    Ok(())
}
