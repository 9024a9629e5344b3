//! Cutting a page's HTML into its summary and the rest.

use std::ops::ControlFlow;
use std::sync::Arc;

use super::words::cjk_weight;
use crate::generate::engines::hugo::functions::plainify;
use crate::generate::html::is_void;
use crate::markdown::html_tokens::{self, Fallback, Token};

/// It stands for `<!--more-->` while Markdown is rendered.
pub const DIVIDER: &str = "HUGOMORE42";
const PARAGRAPH_END: &str = "</p>";

#[derive(Clone, Default)]
pub struct Parts {
    pub content: Arc<str>,
    pub summary: Arc<str>,
    pub rest: Arc<str>,
    pub is_truncated: bool,
    /// The `.Type` of the summary.
    pub kind: &'static str,
}

impl Parts {
    pub fn with_summary(html: &str, summary: &str) -> Self {
        let content: Arc<str> = html.into();
        let rest = Arc::clone(&content);
        Self { content, summary: summary.into(), rest, is_truncated: false, kind: "frontmatter" }
    }

    /// The result is `None` if a hook has dropped the divider.
    pub fn at_divider(html: &str, is_markdown: bool) -> Option<Self> {
        let (mut before, mut after) = html.split_once(DIVIDER)?;
        // What follows the divider in its own paragraph still belongs to the summary.
        let mut summary_end = 0;
        if is_markdown {
            let end = after.find(PARAGRAPH_END).map_or(0, |at| at + PARAGRAPH_END.len());
            if let Some(outside) = without_paragraph_start(before) {
                before = outside;
                after = &after[end..];
            } else {
                summary_end = end;
            }
        }
        let (summary_tail, rest) = after.split_at(summary_end);
        if is_markdown {
            after = after.strip_prefix('\n').unwrap_or(after);
        }
        Some(Self {
            content: [before, after].concat().trim().into(),
            summary: [before, summary_tail].concat().trim().into(),
            rest: rest.trim().into(),
            is_truncated: !after.trim().is_empty(),
            kind: "manual",
        })
    }

    /// The summary ends with the paragraph in which it reaches `length` words, or with the
    /// elements around that paragraph.
    pub fn automatic(html: &str, length: usize, is_cjk: bool) -> Self {
        let (summary, rest) = html.split_at(end_of_summary(html, length, is_cjk));
        Self {
            content: html.into(),
            summary: summary.trim().into(),
            rest: rest.trim().into(),
            is_truncated: !rest.trim().is_empty(),
            kind: "auto",
        }
    }
}

fn without_paragraph_start(html: &str) -> Option<&str> {
    let (before, tag) = html.trim_end().strip_suffix('>')?.rsplit_once('<')?;
    (tag == "p" || tag.starts_with("p ")).then_some(before)
}

/// Hugo counts the words of the HTML rather than of the text, and misses the last character of
/// each paragraph. A list shows other paragraphs unless the count is the same.
fn end_of_summary(html: &str, length: usize, is_cjk: bool) -> usize {
    if length == 0 {
        return 0;
    }
    let mut count = 0;
    let mut start = 0;
    for (end, _) in html.match_indices(PARAGRAPH_END) {
        let mut characters = html[start..end].chars();
        characters.next_back();
        for word in characters.as_str().split_whitespace().filter(|word| !looks_like_html(word)) {
            count += if is_cjk { cjk_weight(&plainify(word)) } else { 1 };
            if count >= length {
                return end_of_elements(html, end + PARAGRAPH_END.len());
            }
        }
        // The next stretch starts with the `>` of this tag.
        start = end + PARAGRAPH_END.len() - 1;
    }
    html.len()
}

/// Where all elements that are open at `cut` have ended, or else `cut` itself.
fn end_of_elements(html: &str, cut: usize) -> usize {
    let mut open: Vec<&[u8]> = Vec::new();
    let mut end = cut;
    html_tokens::read(html, Fallback::Text, |token| {
        match token {
            Token::StartTag { name, range, .. } if !is_void(name) => {
                open.extend(html.as_bytes().get(range.start + 1..range.start + 1 + name.len()));
            }
            Token::EndTag { name, range } => {
                let index = open.iter().rposition(|written| written.eq_ignore_ascii_case(name));
                open.truncate(index.unwrap_or(open.len()));
                if range.end >= cut && open.is_empty() {
                    end = range.end;
                    return ControlFlow::Break(());
                }
            }
            _ => {}
        }
        ControlFlow::Continue(())
    });
    end
}

/// Whether it is a tag without attributes, the start of a tag, or an attribute.
fn looks_like_html(word: &str) -> bool {
    let is_name = |name: &str| !name.is_empty() && name.bytes().all(|it| it.is_ascii_alphabetic());
    if let Some(tag) = word.strip_prefix('<') {
        let tag = tag.strip_prefix('/').unwrap_or(tag);
        return is_name(tag.strip_suffix('>').unwrap_or(tag));
    }
    let attribute = word.split_once('=');
    word == ">" || attribute.is_some_and(|(name, it)| is_name(name) && it.starts_with(['"', '\'']))
}
