//! Matching what the user typed against names, with gaps allowed.

use std::cmp::Reverse;

use nucleo_matcher::pattern::{AtomKind, CaseMatching, Normalization, Pattern};
use nucleo_matcher::{Config, Matcher, Utf32Str};
use ratatui::style::Style;
use ratatui::text::Span;
use unicode_segmentation::UnicodeSegmentation;

pub struct Fuzzy {
    pattern: Pattern,
    matcher: Matcher,
    scratch: Vec<char>,
}

impl Fuzzy {
    pub fn new(query: &str) -> Self {
        Self::of_kind(query, AtomKind::Fuzzy)
    }

    /// Each word must occur whole, for lists that are not ranked.
    pub fn without_gaps(query: &str) -> Self {
        Self::of_kind(query, AtomKind::Substring)
    }

    fn of_kind(query: &str, kind: AtomKind) -> Self {
        let pattern = Pattern::new(query, CaseMatching::Ignore, Normalization::Smart, kind);
        let mut config = Config::DEFAULT;
        config.prefer_prefix = true;
        Self { pattern, matcher: Matcher::new(config), scratch: Vec::new() }
    }

    pub fn score(&mut self, text: &str) -> Option<u32> {
        self.pattern.score(Utf32Str::new(text, &mut self.scratch), &mut self.matcher)
    }

    /// The indices of the pairs that match, best first. A match in the name beats one that needs
    /// the detail, and equals keep their order.
    pub fn rank<'a>(&mut self, pairs: impl Iterator<Item = (&'a str, &'a str)>) -> Vec<usize> {
        let mut scored: Vec<_> = pairs
            .enumerate()
            .filter_map(|(index, (name, detail))| {
                let in_name = self.score(name).map(|score| score + score / 4);
                let score = in_name.or_else(|| self.score(&[name, detail].join(" ")))?;
                Some((Reverse(score), if score == 0 { 0 } else { name.len() }, index))
            })
            .collect();
        scored.sort_unstable();
        scored.into_iter().map(|(.., index)| index).collect()
    }

    /// `text` in `plain`, with the letters that match in `matched`.
    pub fn spans<'a>(&mut self, text: &'a str, plain: Style, matched: Style) -> Vec<Span<'a>> {
        let mut indices = Vec::new();
        self.pattern.indices(
            Utf32Str::new(text, &mut self.scratch),
            &mut self.matcher,
            &mut indices,
        );
        if indices.is_empty() {
            return vec![Span::styled(text, plain)];
        }
        let style = |index| if indices.contains(&index) { plain.patch(matched) } else { plain };
        text.graphemes(true).zip(0..).map(|(it, index)| Span::styled(it, style(index))).collect()
    }
}
