//! Taxonomy and term pages.

use std::borrow::Cow;

use foldhash::{HashMap, HashSet};
use rayon::prelude::*;

use super::Native;
use crate::dialect::shared::{terms_of, title_from_name};
use crate::model::{Files, Kind, Page, PageId, Structure, logical_path};
use crate::source::paths;

impl Native {
    pub(super) fn add_terms(&self, structure: &mut Structure, files: &Files) {
        for taxonomy in &self.config.taxonomies {
            let terms = gather(structure, files, taxonomy);
            if terms.is_empty() {
                continue;
            }
            let home = structure.lookup.get(0, "/");
            let list =
                list_page(structure, taxonomy, Kind::Taxonomy, &title_from_name(taxonomy), home);
            structure[list].section.clone_from(taxonomy);
            // Where two terms would share a URL, the one that is spelt like it keeps it.
            let mut terms: Vec<_> = terms
                .into_iter()
                .map(|(key, term)| ((self.rules.term_slug)(&key), key, term))
                .collect();
            terms.sort_by(|(a_slug, a, _), (b_slug, b, _)| (a_slug != a, a).cmp(&(b_slug != b, b)));
            let mut taken = HashSet::default();
            for (slug, key, (name, pages)) in terms {
                // Verne's rule leaves nothing of a term in another script.
                let names = [slug, self::slug(&key), "term".to_owned()];
                let base = names
                    .into_iter()
                    .find(|name| !name.trim_matches('-').is_empty())
                    .unwrap_or_default();
                let numbered = (2..).map(|number| format!("{base}-{number}"));
                let slug = [base.clone()]
                    .into_iter()
                    .chain(numbered)
                    .find(|slug| taken.insert(slug.clone()));
                let place = format!("{taxonomy}/{}", slug.unwrap_or_default());
                let term = list_page(structure, &place, Kind::Term, &name, Some(list));
                pages.iter().for_each(|&page| structure[page].terms.push(term));
                structure[term].section.clone_from(taxonomy);
                structure[term].children = pages;
                if structure[term].published {
                    structure[list].children.push(term);
                }
            }
        }
    }
}

/// Each term by its lower-case name, with the first spelling met and its pages.
fn gather(
    structure: &Structure,
    files: &Files,
    taxonomy: &str,
) -> HashMap<String, (String, Vec<PageId>)> {
    let published = structure.pages.par_iter().enumerate().filter(|(_, page)| page.published);
    let uses = published.flat_map_iter(|(index, page)| {
        terms_of(page.keys(files), taxonomy)
            .map(move |name| (paths::composed(&name).to_lowercase(), name, PageId(index)))
    });
    let mut terms: HashMap<String, (String, Vec<PageId>)> = HashMap::default();
    for (key, name, id) in uses.collect::<Vec<(String, Cow<'_, str>, PageId)>>() {
        let (_, pages) = terms.entry(key).or_insert_with(|| (name.into_owned(), Vec::new()));
        if pages.last() != Some(&id) {
            pages.push(id);
        }
    }
    terms
}

/// The page at `place`, which the site may have written itself to give it a title and a text.
fn list_page(
    structure: &mut Structure,
    place: &str,
    kind: Kind,
    title: &str,
    parent: Option<PageId>,
) -> PageId {
    let logical_path = logical_path(place);
    if let Some(id) = structure.lookup.get(0, &logical_path) {
        let page = &mut structure[id];
        page.kind = kind;
        if page.file.is_none() {
            (page.published, page.status) = (true, Default::default());
        }
        if let Some(above) = page.parent {
            structure[above].children.retain(|&child| child != id);
        }
        return id;
    }
    let mut page = Page {
        kind,
        logical_path,
        title: title.to_owned(),
        parent,
        published: true,
        listed: true,
        ..Page::default()
    };
    page.set_url(&format!("/{place}/"));
    structure.add_page(page)
}

/// Keeps `C`, `C++` and `C#` apart, in characters that every server passes.
pub fn slug(term: &str) -> String {
    let spelt = term.replace('+', " plus ").replace('#', " sharp ");
    let is_gap = |c: char| {
        c.is_whitespace() || (c.is_ascii() && !c.is_ascii_alphanumeric() && !"._".contains(c))
    };
    let words =
        spelt.split(is_gap).map(|word| word.trim_matches('.')).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join("-")
}
