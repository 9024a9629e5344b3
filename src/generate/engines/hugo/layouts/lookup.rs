//! Choosing among the templates that could serve a page.

use super::super::project::FormatId;
use super::name::{Category, TemplateName};
use crate::source::paths;

/// What a template is wanted for.
#[derive(Clone, Copy)]
pub struct Query<'a> {
    /// The page's logical path without its leading slash, with its `type` as the first part.
    pub path: &'a str,
    pub kind: &'a str,
    /// `single` or `list`.
    pub standard_layout: &'a str,
    /// The layout that front matter or `.Render` names.
    pub custom_layout: &'a str,
    /// No template with another layout will do.
    pub needs_custom_layout: bool,
    pub variant: &'a str,
    pub language: usize,
    pub format: FormatId,
    pub is_html_format: bool,
    pub media_type: &'a str,
    pub is_plain_text: bool,
}

/// One of the names under which a file is found.
pub struct Candidate {
    pub name: TemplateName,
    /// The index of its file.
    pub file: usize,
    pub is_embedded: bool,
    /// The path that decides between equally good candidates.
    pub path: String,
}

/// How well a template fits.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Fit {
    total: u8,
    /// What its kind and layout contribute.
    role: u8,
    /// What its format contributes.
    output: u8,
}

/// `candidates` must be in the order of their folders' depth, the top one first.
pub fn best<'c>(
    candidates: impl Iterator<Item = &'c Candidate>,
    query: &Query<'_>,
) -> Option<&'c Candidate> {
    let mut best: Option<(&Candidate, Fit)> = None;
    for candidate in candidates {
        if paths::inside(&candidate.name.folder, query.path).is_none() {
            continue;
        }
        let Some(fit) = fit(&candidate.name, query) else { continue };
        if best.is_none_or(|best| is_better((candidate, fit), best)) {
            best = Some((candidate, fit));
        }
    }
    best.map(|(candidate, _)| candidate)
}

/// Whether Hugo weighs this hook beside the one that it has `found`. It then assumes that another
/// format may choose otherwise.
pub fn is_rival(hook: &Candidate, found: Option<&Candidate>, query: &Query<'_>) -> bool {
    let variant = &hook.name.variant;
    found.is_none_or(|found| found.name != hook.name)
        && (variant.is_empty() || query.variant.is_empty() || variant == query.variant)
        && paths::inside(&hook.name.folder, query.path).is_some()
}

/// A base template for one kind or layout serves only the layouts that say as much in their names.
pub fn may_be_base_of(base: &TemplateName, layout: &TemplateName) -> bool {
    (base.kind.is_empty() || base.kind == layout.kind)
        && (base.layout.is_empty() || base.layout == "all" || base.layout == layout.layout)
}

/// A template in a nearer folder wins unless it says less about the page.
fn is_better((new, new_fit): (&Candidate, Fit), (old, old_fit): (&Candidate, Fit)) -> bool {
    if new.is_embedded != old.is_embedded {
        // The embedded hook for `goat` stands up to a site's hook for all code.
        let (embedded, own) = if new.is_embedded { (new, old) } else { (old, new) };
        let is_more_exact = !embedded.name.variant.is_empty() && own.name.variant.is_empty();
        return is_more_exact == new.is_embedded;
    }
    if new.name.folder.len() > old.name.folder.len() {
        return new_fit.role >= old_fit.role && new_fit.output >= old_fit.output;
    }
    if new_fit == old_fit {
        return new.path < old.path;
    }
    new_fit.total >= old_fit.total
}

fn fit(name: &TemplateName, query: &Query<'_>) -> Option<Fit> {
    if !name.variant.is_empty() && name.variant != query.variant {
        return None;
    }
    if suits(name, query) {
        return Some(weigh(name, query));
    }
    // Text is rendered for every format, so what was written for another has to serve.
    let is_last_resort = match name.category {
        Category::Shortcode => true,
        Category::Hook => !query.is_html_format || name.format == Some(query.format),
        _ => false,
    };
    is_last_resort.then_some(Fit { total: 1, ..Fit::default() })
}

fn suits(name: &TemplateName, query: &Query<'_>) -> bool {
    let is_custom = !name.layout.is_empty() && name.layout == query.custom_layout;
    let has_layout = is_custom || name.layout == query.standard_layout || name.layout == "all";
    // A format without templates of its own takes those of another with its media type.
    let may_borrow = name.category == Category::Base
        || is_custom
        || (!query.kind.is_empty() && (name.kind == query.kind || has_layout));
    (name.is_plain_text == query.is_plain_text || name.category == Category::Shortcode)
        && name.media_type == query.media_type
        && (name.kind.is_empty() || name.kind == query.kind)
        && (name.layout.is_empty() || has_layout)
        && (is_custom || !query.needs_custom_layout)
        && name.language.is_none_or(|language| language == query.language)
        && (name.format.is_none_or(|format| format == query.format) || may_borrow)
}

fn weigh(name: &TemplateName, query: &Query<'_>) -> Fit {
    let mut fit = Fit { total: 2, role: 0, output: 1 };
    if !name.kind.is_empty() {
        fit.total += 5;
        fit.role = 1;
    }
    if name.layout == "all" {
        fit.total += 2;
        fit.role = 1;
    } else if !name.layout.is_empty() && name.layout == query.standard_layout {
        fit.total += 4;
        fit.role = 1;
    }
    if !name.layout.is_empty() && name.layout == query.custom_layout {
        fit.total += 6;
        fit.role = 2;
    }
    if name.language.is_some() {
        fit.total += 1;
    }
    if name.format == Some(query.format) {
        fit.total += 4;
        fit.output += 1;
    }
    if !name.variant.is_empty() {
        fit.total += 4;
    }
    fit
}
