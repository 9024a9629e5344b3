//! A link as it is written, before anything is known of where it leads.

use std::ops::Range;

use super::Argument;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Link {
    /// The target, with Markdown escapes and HTML entities undone, but still percent-encoded.
    pub target: String,
    /// The bytes that spell `target`, inside any `<>` or quotes.
    pub range: Range<usize>,
    /// The whole link, definition, attribute or shortcode tag.
    pub span: Range<usize>,
    pub form: LinkForm,
    /// Whether the target is an image or other file that the page embeds.
    pub embed: bool,
    pub certainty: Certainty,
    /// The fragment of `[a]({{< ref "b" >}}#c)`, without `#`, which stands outside `range`.
    pub outer_fragment: Option<Box<(String, Range<usize>)>>,
    /// The `lang` of a `ref` that names a page in another language.
    pub language: Option<Box<Argument>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum LinkForm {
    /// `[text](target)` or `![text](target)`.
    Inline,
    /// `[label]: target`.
    Definition,
    /// `<https://…>` or a bare address.
    Autolink,
    /// An attribute of raw HTML, in a page or a template.
    Html,
    /// A shortcode argument that is used as a URL, such as a figure's `src`.
    Argument,
    /// A reference to a page by its source: `ref`, `relref`, `pageRef`, `menuPageRef`.
    Ref,
    /// A reference to a file whose text is included.
    Include,
    /// A target in the navigation. A relative URL starts at the top of the published site, and a
    /// page's file in the content folder.
    Navigation,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Certainty {
    Literal,
    /// This is probably a link, but a template that Deckle does not run has the last word. It is
    /// followed if it leads somewhere, and is not reported if it does not.
    Guessed,
    /// The target holds a shortcode or template tag, so only its result would tell.
    Computed,
    /// A definition that nothing uses, or a URL that a template only compares with.
    /// It follows a move, but no reader sees it.
    Unused,
}

/// `path?query#fragment`, the last two without their marks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TargetParts<'a> {
    pub path: &'a str,
    pub query: Option<&'a str>,
    pub fragment: Option<&'a str>,
}

impl<'a> TargetParts<'a> {
    pub fn of(target: &'a str) -> Self {
        let split = |text: &'a str, mark| match text.split_once(mark) {
            Some((before, after)) => (before, Some(after)),
            None => (text, None),
        };
        let (rest, fragment) = split(target, '#');
        let (path, query) = split(rest, '?');
        Self { path, query, fragment }
    }
}

impl Link {
    /// A literal link that spans just its target.
    pub fn new(target: impl Into<String>, range: Range<usize>, form: LinkForm) -> Self {
        Self {
            target: target.into(),
            span: range.clone(),
            range,
            form,
            embed: false,
            certainty: Certainty::Literal,
            outer_fragment: None,
            language: None,
        }
    }

    pub fn parts(&self) -> TargetParts<'_> {
        let parts = TargetParts::of(&self.target);
        let outer = self.outer_fragment.as_ref().map(|outer| outer.0.as_str());
        TargetParts { fragment: parts.fragment.or(outer), ..parts }
    }

    /// The bytes of the path alone, in the `text` of the link's file.
    pub fn path_range(&self, text: &str) -> Range<usize> {
        let written = text.get(self.range.clone()).unwrap_or_default();
        let end = mark_in(written, &['?', '#']).unwrap_or(written.len());
        let escaped = end < written.len() && written[..end].ends_with('\\');
        self.range.start..self.range.start + end - usize::from(escaped)
    }

    /// The bytes after `#`, in the `text` of the link's file.
    pub fn fragment_range(&self, text: &str) -> Option<Range<usize>> {
        match mark_in(text.get(self.range.clone())?, &['#']) {
            Some(at) => Some(self.range.start + at + 1..self.range.end),
            None => self.outer_fragment.as_ref().map(|outer| outer.1.clone()),
        }
    }
}

/// The first of `marks` that is not the `#` of a numeric entity.
fn mark_in(written: &str, marks: &[char]) -> Option<usize> {
    written.match_indices(marks).map(|(at, _)| at).find(|&at| !written[..at].ends_with('&'))
}
