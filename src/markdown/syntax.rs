//! The ways in which sites' Markdown differs.

use super::IdRule;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Syntax {
    pub ids: IdRule,
    pub smart_punctuation: bool,
    /// Smart punctuation includes `--`. Sites that document options often turn that off.
    pub smart_dashes: bool,
    /// A bare `https://…` or `www.…` is a link.
    pub autolinks: bool,
    pub emoji: bool,
    /// An image without a title is captioned with its description.
    pub alt_captions: bool,
    /// `{#id .class}` on a line of its own belongs to the block above.
    pub block_attributes: bool,
    /// The terms of a definition list get ids as headings do.
    pub definition_ids: bool,
    /// Shortcodes run inside code as well, as they do in Hugo.
    pub shortcodes_in_code: bool,
    /// `[% … %]` outside code is kept whole for a template engine.
    pub template_tags: bool,
    /// `[Heading text][]` links to that heading of the page.
    pub heading_references: bool,
    /// Indented lines inside an HTML element are HTML even after an empty line, not code.
    pub whole_html_blocks: bool,
    /// Longer openers come first.
    pub math: Vec<MathDelimiters>,
    pub extras: Extras,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MathDelimiters {
    pub open: String,
    pub close: String,
    pub display: bool,
}

/// `==marked==`, `++inserted++`, `~subscript~` and `^superscript^`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Extras {
    pub mark: bool,
    pub insert: bool,
    pub subscript: bool,
    pub superscript: bool,
}

impl MathDelimiters {
    pub fn new(open: &str, close: &str, display: bool) -> Self {
        Self { open: open.to_owned(), close: close.to_owned(), display }
    }
}

impl Default for Syntax {
    /// Markdown as a code host shows it, with smart punctuation.
    fn default() -> Self {
        Self {
            ids: IdRule::GITHUB,
            smart_punctuation: true,
            smart_dashes: true,
            autolinks: true,
            emoji: false,
            alt_captions: false,
            block_attributes: false,
            definition_ids: false,
            shortcodes_in_code: false,
            template_tags: false,
            heading_references: false,
            whole_html_blocks: false,
            math: vec![MathDelimiters::new("$$", "$$", true), MathDelimiters::new("$", "$", false)],
            extras: Extras::default(),
        }
    }
}
