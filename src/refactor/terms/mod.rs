//! The terms of a site's taxonomies: counting, renaming and merging them.

mod pages;

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};

use foldhash::HashMap;

use self::pages::term_path;
use super::Plan;
use super::builder::PlanBuilder;
use crate::front_matter::{Editor, Node, Step, Value};
use crate::model::{Document, LoadOptions, Status};
use crate::site::Site;
use crate::source::{Error, ErrorKind, Result, paths};

pub struct Term {
    /// The spelling that is used most.
    pub name: String,
    /// The number of pages that have it, including drafts.
    pub pages: usize,
    /// Its other spellings, and other terms that may be meant as the same.
    pub alike: Vec<String>,
}

/// The terms in alphabetical order.
pub fn list(site: &Site, taxonomy: &str) -> Vec<Term> {
    let mut spellings: BTreeMap<String, BTreeMap<String, usize>> = BTreeMap::new();
    for (id, _) in site.pages() {
        for name in site.keys(id).terms(taxonomy) {
            *spellings.entry(key(&name)).or_default().entry(name.into_owned()).or_default() += 1;
        }
    }
    let term = |counts: BTreeMap<String, usize>| {
        let name = counts.iter().max_by_key(|it| it.1).map(|it| it.0.clone()).unwrap_or_default();
        let alike = counts.keys().filter(|other| **other != name).cloned().collect();
        Term { pages: counts.values().sum(), name, alike }
    };
    let mut terms: Vec<Term> = spellings.into_values().map(term).collect();
    let mut by_likeness: HashMap<String, Vec<usize>> = HashMap::default();
    for (index, term) in terms.iter().enumerate() {
        for likeness in likenesses(&term.name) {
            by_likeness.entry(likeness).or_default().push(index);
        }
    }
    for group in by_likeness.values() {
        for &index in group {
            let others = group.iter().filter(|&&other| other != index).take(4);
            let names: Vec<String> = others.map(|&other| terms[other].name.clone()).collect();
            terms[index].alike.extend(names);
        }
    }
    for term in &mut terms {
        term.alike.sort_unstable();
        term.alike.dedup();
    }
    terms
}

/// Two terms are alike if they share one of these: they differ in punctuation, a plural, or one
/// letter of a long word.
fn likenesses(name: &str) -> impl Iterator<Item = String> {
    let bare = letters(name);
    let singular = match bare.strip_suffix("ies") {
        Some(stem) => format!("{stem}y"),
        None => bare.strip_suffix('s').filter(|it| it.len() > 2).unwrap_or(&bare).to_owned(),
    };
    let is_long = (6..40).contains(&bare.chars().count());
    let gaps = bare.char_indices().filter(|(_, letter)| is_long && !letter.is_numeric());
    let shortened: Vec<String> =
        gaps.map(|(at, letter)| [&bare[..at], &bare[at + letter.len_utf8()..]].concat()).collect();
    [bare, singular].into_iter().chain(shortened)
}

fn key(name: &str) -> String {
    paths::composed(name.trim()).to_lowercase()
}

fn letters(name: &str) -> String {
    key(name).chars().filter(|c| c.is_alphanumeric() || "+#".contains(*c)).collect()
}

/// If `new` is a term already, the two are merged.
pub fn rename(site: &Site, taxonomy: &str, old: &str, new: &str) -> Result<Plan> {
    let site = &*with_all_terms(site);
    let known = &site.config().taxonomies;
    let taxonomy = taxonomy_named(site, taxonomy);
    if new.trim().is_empty() {
        return Err(Error::of(ErrorKind::Refused, "a term cannot be empty"));
    }
    let mut builder = PlanBuilder::new(site, format!("Rename “{old}” to “{new}” in {taxonomy}"));
    let spellings = &spellings(site, taxonomy, old);
    let mut is_used = false;
    for (id, _) in site.pages() {
        let Some(document) = site.document(id) else { continue };
        let lists = lists_with(&document.front_matter.root, taxonomy, spellings);
        is_used |= !lists.is_empty();
        if lists.is_empty() {
            builder.warn_if_unparsed(document, old);
        } else if builder.may_write(&document.file.path) {
            builder.edit_keys(&document.file.path, |editor| {
                for list in &lists {
                    replace_in(editor, list, spellings, new)?;
                }
                Ok(())
            })?;
        }
    }
    if !is_used {
        let terms = list(site, taxonomy);
        let nearest =
            terms.iter().min_by_key(|term| strsim::levenshtein(&key(&term.name), &key(old)));
        let help = nearest.map_or_else(
            || format!("the site's taxonomies are: {}", known.join(", ")),
            |term| format!("did you mean “{}”?", term.name),
        );
        return Err(Error::of(ErrorKind::NotFound, format!("no page has “{old}” in {taxonomy}"))
            .with_help(help));
    }
    builder.follow_term_pages(taxonomy, spellings, new)?;
    builder.follow_links()?;
    builder.warn_of_unread_pages();
    builder.finish()
}

/// The taxonomy that the user means, who may have typed it in another case or in the singular.
fn taxonomy_named<'a>(site: &'a Site, typed: &'a str) -> &'a str {
    let known = &site.config().taxonomies;
    if let Some(name) = known.iter().find(|name| name.eq_ignore_ascii_case(typed)) {
        return name;
    }
    match known.iter().find(|name| likenesses(name).nth(1) == Some(key(typed))) {
        Some(plural) if list(site, typed).is_empty() => plural,
        _ => typed,
    }
}

/// The site with every page published, so that each term has its page.
fn with_all_terms(site: &Site) -> Cow<'_, Site> {
    let is_held_back = site.pages().any(|(_, page)| {
        !page.published && matches!(page.status, Status::Draft | Status::Future | Status::Expired)
    });
    if !is_held_back && !site.config().has_disabled_languages {
        return Cow::Borrowed(site);
    }
    Cow::Owned(site.with_options(LoadOptions {
        drafts: true,
        future: true,
        expired: true,
        all_languages: true,
        ..site.options().clone()
    }))
}

/// The [`key`]s of the ways in which one term is written.
type Spellings = BTreeSet<String>;

/// `term`, and the names that the site publishes on one page with it, as Hugo does with
/// `Day Trip` and `day-trip`.
fn spellings(site: &Site, taxonomy: &str, term: &str) -> Spellings {
    let is_alike = |name: &str| letters(name) == letters(term);
    let mut by_page: HashMap<&str, Spellings> = HashMap::default();
    for (id, _) in site.pages() {
        let terms = site.terms(id).iter().map(|&term| site.page(term));
        let terms = terms.filter(|term| term.section.eq_ignore_ascii_case(taxonomy));
        let mut slugs = terms.map(term_path).filter(|it| is_alike(it));
        // With two such terms on a page, there is no telling which name is whose.
        let (Some(slug), None) = (slugs.next(), slugs.next()) else { continue };
        let items = site.keys(id).param(taxonomy).map_or(&[][..], Node::items);
        let names = items.iter().filter_map(Node::text).filter(|name| is_alike(name));
        by_page.entry(slug).or_default().extend(names.map(|name| key(&name)));
    }
    let own = key(term);
    let shared = by_page.into_iter().filter(|(slug, names)| *slug == own || names.contains(&own));
    shared.flat_map(|(_, names)| names).chain([key(term)]).collect()
}

/// Where the front matter has the term: among its own keys, or those that it cascades.
fn lists_with(root: &Node, taxonomy: &str, term: &Spellings) -> Vec<Vec<Step>> {
    let cascades =
        (0..root.items_at("cascade").len()).map(|it| vec!["cascade".into(), Step::Index(it)]);
    let maps = [vec![], vec!["cascade".into()]].into_iter().chain(cascades);
    let lists = maps.flat_map(|map: Vec<Step>| {
        [
            [&map[..], &[taxonomy.into()]].concat(),
            [&map[..], &["params".into(), taxonomy.into()]].concat(),
        ]
    });
    let has_term = |list: &Node| list.items().iter().any(|item| is_term(item, term));
    lists.filter(|steps| root.follow(steps).is_some_and(has_term)).collect()
}

fn is_term(item: &Node, term: &Spellings) -> bool {
    item.text().is_some_and(|text| term.contains(&key(&text)))
}

fn replace_in(editor: &mut Editor<'_>, list: &[Step], old: &Spellings, new: &str) -> Result<()> {
    let Some(Value::List(items)) = editor.root().follow(list).map(|node| node.value.clone()) else {
        return editor.set(list, &new.into());
    };
    let merged = &Spellings::from([key(new)]);
    let has_new = items.iter().any(|item| is_term(item, merged) && !is_term(item, old));
    let first = items.iter().position(|item| is_term(item, old));
    for (index, _) in items.iter().enumerate().rev().filter(|(_, item)| is_term(item, old)) {
        let steps = [list, &[Step::Index(index)]].concat();
        if !has_new && first == Some(index) {
            editor.set(&steps, &new.into())?
        } else {
            editor.unset(&steps)?
        }
    }
    Ok(())
}

impl PlanBuilder<'_> {
    /// Front matter that does not parse may have the term in the part that could not be read.
    fn warn_if_unparsed(&mut self, document: &Document, term: &str) {
        let file = &document.file;
        let front_matter = &document.front_matter;
        let head = file.text.get(front_matter.range.clone()).unwrap_or_default();
        if front_matter.error().is_some() && key(head).contains(&key(term)) {
            let reason = "its front matter does not parse";
            self.plan.warnings.push(format!("{}: “{term}” stays here, as {reason}", file.path));
        }
    }
}
