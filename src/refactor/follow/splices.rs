//! Writing a link's new parts in the syntax that surrounds it.

use std::ops::Range;

use crate::front_matter::{Format, write_text};
use crate::markdown::{Link, LinkForm};
use crate::site::Site;
use crate::source::{SourceFile, Splice};

/// The parts of a link that change.
#[derive(Default)]
pub struct NewTarget {
    pub path: Option<String>,
    /// An empty fragment is dropped.
    pub fragment: Option<String>,
    /// The `lang` argument that a `ref` gets.
    pub language: Option<String>,
    /// Why the link breaks all the same.
    pub breakage: Option<&'static str>,
}

impl NewTarget {
    pub fn impossible(reason: &'static str) -> Self {
        Self { breakage: Some(reason), ..Self::default() }
    }

    pub fn changes_target(&self) -> bool {
        self.path.is_some() || self.fragment.is_some()
    }

    /// The link's whole target, with its query and fragment.
    pub fn target(&self, link: &Link) -> String {
        let parts = link.parts();
        let mut target = self.path.as_deref().unwrap_or(parts.path).to_owned();
        if let Some(query) = parts.query {
            target.extend(["?", query]);
        }
        match self.fragment.as_deref().or(parts.fragment) {
            None | Some("") => {}
            Some(fragment) => target.extend(["#", fragment]),
        }
        target
    }

    /// The splices that write the new target. They count in the link's file as it was.
    pub fn splices(mut self, site: &Site, file: &SourceFile, link: &Link) -> Vec<Splice> {
        let text = &file.text;
        if !self.changes_target() {
            return Vec::new();
        }
        let is_plain =
            |new: &String| new.chars().all(|c| c.is_alphanumeric() || "/-_.".contains(c));
        let is_simple = text.get(link.range.clone()) == Some(&link.target)
            && self.path.iter().chain(&self.fragment).all(is_plain);
        if let (false, Some(format)) = (is_simple, format_of_value(site, file, link)) {
            // Some generators find an entry's page by comparing its URL as text.
            if link.form == LinkForm::Navigation && !link.parts().path.contains('%') {
                self.path = self.path.map(|path| path.replace("%20", " ").replace("%27", "'"));
            }
            let range = with_quotes(text, link.range.clone());
            let value = write_text(&self.target(link), &text[range.clone()], format);
            return vec![Splice::replace(range, value)];
        }
        let is_argument = is_argument(site, file, link);
        let is_bare = with_quotes(text, link.range.clone()) == link.range;
        let mut splices = Vec::new();
        if let Some(path) = &self.path {
            let path = match link.form {
                LinkForm::Include if is_bare && !is_argument => path.replace(' ', "%20"),
                LinkForm::Html => path.replace('&', "&amp;"),
                _ => path.clone(),
            };
            splices.push(Splice::replace(link.path_range(text), path));
        }
        if let (Some(new), Some(old)) = (&self.fragment, link.fragment_range(text)) {
            splices.push(Splice::replace(old.start - usize::from(new.is_empty())..old.end, new));
        }
        if is_argument {
            return self.as_argument(text, link, splices);
        }
        splices
    }

    /// Adds the quotes and the language that a shortcode's argument needs for its new value.
    fn as_argument(&self, text: &str, link: &Link, splices: Vec<Splice>) -> Vec<Splice> {
        // The fragment of `{{< ref "a" >}}#b` stands outside the argument.
        let (mut inside, mut splices): (Vec<_>, Vec<_>) =
            splices.into_iter().partition(|splice| splice.range.end <= link.range.end);
        let whole = with_quotes(text, link.range.clone());
        for Splice { range, .. } in &mut inside {
            *range = range.start - whole.start..range.end - whole.start;
        }
        let old = &text[whole.clone()];
        let mut new = Splice::apply_all(old, &inside).unwrap_or_else(|| old.to_owned());
        let is_named = text[..whole.start].trim_end().ends_with('=');
        let needs_quotes = if is_named {
            new.contains([' ', '='])
        } else {
            new.contains([' ', '=']) || (is_word(old) && !is_word(&new))
        };
        if whole == link.range && needs_quotes {
            new = format!("\"{new}\"");
        }
        match (&self.language, &link.language) {
            (Some(code), Some(old)) => splices.push(Splice::replace(old.range.clone(), code)),
            (Some(code), None) if is_named => new = format!("{new} lang=\"{code}\""),
            (Some(code), None) => new = format!("path={new} lang=\"{code}\""),
            (None, _) => {}
        }
        if new != old {
            splices.push(Splice::replace(whole, new));
        }
        splices
    }
}

/// Whether Hugo reads this as an argument that has neither a name nor quotes.
fn is_word(argument: &str) -> bool {
    argument.starts_with(|c: char| c.is_alphanumeric() || c == '_')
        && argument.chars().all(|c| c.is_alphanumeric() || "-_.".contains(c))
}

/// Whether the link is the whole of a shortcode's argument.
fn is_argument(site: &Site, file: &SourceFile, link: &Link) -> bool {
    let Some(document) = site.document_at(&file.path) else { return false };
    let calls = &document.body.calls;
    let next = calls.partition_point(|call| call.range.start < link.range.start);
    let is_in_call = calls[..next].last().is_some_and(|call| link.range.end <= call.range.end);
    // A caption's own links are Markdown or HTML.
    is_in_call && !matches!(link.form, LinkForm::Inline | LinkForm::Html | LinkForm::Autolink)
}

/// The format of the settings or front matter, if the link is a value there.
fn format_of_value(site: &Site, file: &SourceFile, link: &Link) -> Option<Format> {
    Format::of_file(&file.path).or_else(|| {
        let front_matter = &site.document_at(&file.path)?.front_matter;
        if link.range.start < front_matter.body_start { front_matter.format } else { None }
    })
}

fn with_quotes(text: &str, range: Range<usize>) -> Range<usize> {
    let before = &text[..range.start];
    let after = &text[range.end..];
    let quotes = ['"', '\'', '`'].iter().any(|&it| before.ends_with(it) && after.starts_with(it));
    range.start - usize::from(quotes)..range.end + usize::from(quotes)
}
