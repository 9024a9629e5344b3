//! What is kept of a page's HTML after the page is written, for lists, feeds and search.

use std::sync::OnceLock;

use super::Context;
use crate::generate::content::{Borrowed, Rendered};
use crate::generate::html;
use crate::generate::search::Words;
use crate::model::PageId;
use crate::source::count_words;

const SUMMARY_WORDS: i64 = 70;
const DESCRIPTION_LENGTH: usize = 160;
const WORDS_A_MINUTE: usize = 200;

#[derive(Debug, Default)]
pub struct PageSummary {
    /// The opening, as HTML whose links work from any page.
    pub html: String,
    pub is_truncated: bool,
    description: OnceLock<String>,
    /// This is zero unless a template wants it.
    pub word_count: usize,
    pub words: Words,
    pub borrowed: Borrowed,
}

impl PageSummary {
    pub fn new(context: &Context, id: PageId, content: &Rendered) -> Self {
        let Context { site, plan, .. } = context;
        let page = site.page(id);
        let length = site.config().settings.get("summaryLength").and_then(|node| node.integer());
        let length = length.unwrap_or(SUMMARY_WORDS).try_into().unwrap_or(0);
        let (summary, is_truncated) = match site.keys(id).text("summary") {
            Some(text) if html::more_marker(&content.html).is_none() => {
                (context.markdown.markdownify(site, id, &text).into(), true)
            }
            _ if page.title_in_body => {
                html::opening(html::after_title(&content.html).trim(), length)
            }
            _ => html::opening(content.html.trim(), length),
        };
        let summary = html::rebase(&summary, "", &site.config().base_url.rooted(&page.url));
        let index = plan.search[page.language].as_ref().filter(|index| index.has(id));
        let needs_text = plan.counts_words || index.is_some();
        let text = if needs_text { html::Text::of(&content.html) } else { html::Text::default() };
        Self {
            description: OnceLock::new(),
            html: summary,
            is_truncated,
            word_count: if plan.counts_words { count_words(&text.body) } else { 0 },
            words: index.map(|index| index.words_of(site, id, &text)).unwrap_or_default(),
            borrowed: content.borrowed.clone(),
        }
    }

    /// The first words, as text.
    pub fn description(&self) -> &str {
        self.description.get_or_init(|| first_words(&self.html))
    }

    /// In minutes.
    pub fn reading_time(&self) -> usize {
        (self.word_count / WORDS_A_MINUTE).max(1)
    }
}

/// The start of the first paragraph, cut after a word.
fn first_words(summary: &str) -> String {
    let text = html::first_paragraph(summary);
    let Some((end, _)) = text.char_indices().nth(DESCRIPTION_LENGTH) else { return text };
    format!("{}…", text[..end].rsplit_once(' ').map_or(&text[..end], |(words, _)| words))
}
