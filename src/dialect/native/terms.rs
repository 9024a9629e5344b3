//! Taxonomy and term pages.

use foldhash::{HashMap, HashSet};

use super::Native;
use crate::dialect::shared::title_from_name;
use crate::dialect::term_uses::TermUses;
use crate::model::{Kind, Page, PageId, Status, Structure, logical_path};
use crate::source::paths;

impl Native {
    pub(super) fn add_terms(&self, structure: &mut Structure, uses: &TermUses) {
        let published: Vec<bool> = structure.pages.iter().map(|page| page.published).collect();
        for (index, taxonomy) in self.config.taxonomies.iter().enumerate() {
            let terms = gather(uses, index, &published);
            if terms.is_empty() {
                continue;
            }
            let home = structure.lookup.get(0, "/");
            let list =
                list_page(structure, taxonomy, Kind::Taxonomy, &title_from_name(taxonomy), home);
            structure[list].section.clone_from(taxonomy);
            // Where two terms would share a URL, the one that is written like it keeps it.
            let mut terms: Vec<_> =
                terms.into_iter().map(|term| ((self.rules.term_slug)(&term.key), term)).collect();
            terms.sort_by(|(a_slug, a), (b_slug, b)| {
                (*a_slug != a.key, &a.key).cmp(&(*b_slug != b.key, &b.key))
            });
            let mut taken = HashSet::default();
            for (slug, Term { key, name, pages }) in terms {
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
                let bare_path = format!("{taxonomy}/{}", slug.unwrap_or_default());
                let term = list_page(structure, &bare_path, Kind::Term, &name, Some(list));
                for page in &pages {
                    structure.relations[page.0].terms.push(term);
                }
                structure[term].section.clone_from(taxonomy);
                structure[term].children = pages;
                if structure[term].published {
                    structure[list].children.push(term);
                }
            }
        }
    }
}

struct Term {
    /// The term in lower case.
    key: String,
    /// The first spelling that was met.
    name: String,
    pages: Vec<PageId>,
}

fn gather(uses: &TermUses, taxonomy: usize, published: &[bool]) -> Vec<Term> {
    let mut terms = Vec::new();
    let mut by_key = HashMap::default();
    let find = |name: &str| {
        *by_key.entry(paths::composed(name).to_lowercase()).or_insert_with_key(|key| {
            terms.push(Term { key: key.clone(), name: name.to_owned(), pages: Vec::new() });
            terms.len() - 1
        })
    };
    for (id, term) in uses.resolve(taxonomy, published, find).collect::<Vec<_>>() {
        let pages = &mut terms[term].pages;
        if pages.last() != Some(&id) {
            pages.push(id);
        }
    }
    terms
}

/// The page at `bare_path`, which the site may have written itself to give it a title and a text.
fn list_page(
    structure: &mut Structure,
    bare_path: &str,
    kind: Kind,
    title: &str,
    parent: Option<PageId>,
) -> PageId {
    let logical_path = logical_path(bare_path);
    if let Some(id) = structure.lookup.get(0, &logical_path) {
        let page = &mut structure[id];
        page.kind = kind;
        if page.file.is_none() {
            page.published = true;
            page.status = Status::Ready;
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
    page.set_url(&format!("/{bare_path}/"));
    structure.add_page(page)
}

/// Keeps `C`, `C++` and `C#` apart, in characters that every server passes.
pub fn slug(term: &str) -> String {
    let expanded = term.replace('+', " plus ").replace('#', " sharp ");
    let is_gap = |c: char| {
        c.is_whitespace() || (c.is_ascii() && !c.is_ascii_alphanumeric() && !"._".contains(c))
    };
    let words =
        expanded.split(is_gap).map(|word| word.trim_matches('.')).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join("-")
}
