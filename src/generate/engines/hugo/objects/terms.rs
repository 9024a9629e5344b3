//! Which pages have which terms, and how they spell them.

use std::borrow::Cow;

use foldhash::HashMap;

use super::super::state::State;
use super::tree::{self, Tree, Visibility};
use crate::front_matter::Node;
use crate::model::{Kind, PageId, logical_path};
use crate::source::paths;

/// The model's own lists of terms leave out the pages that are not rendered or not listed.
#[derive(Default)]
pub struct Terms {
    terms: HashMap<PageId, Term>,
    /// Each page's terms in the order written, each after the page of its taxonomy.
    of_page: HashMap<PageId, Vec<(PageId, PageId)>>,
}

#[derive(Default)]
pub struct Term {
    /// The spellings of the first and the last page that has it, by path.
    pub first_spelling: String,
    pub last_spelling: String,
    /// Its pages with their weights in it, in order.
    pub members: Vec<(i64, PageId)>,
}

impl Terms {
    pub fn of(state: &State) -> &Self {
        state.objects.terms.get_or_init(|| {
            let tree = Tree::of(state);
            let mut terms = Self::default();
            let mut pages: Vec<PageId> = state.site.structure().page_ids().collect();
            pages.retain(|&id| can_have_terms(state, id));
            pages.sort_unstable_by_key(|&id| &state.site.page(id).logical_path);
            for (language, plural) in all_taxonomies(state) {
                terms.add_taxonomy(state, language, plural, &pages);
            }
            for term in terms.terms.values_mut() {
                term.members.sort_unstable_by_key(|&(weight, id)| (weight, tree.rank(id)));
            }
            terms
        })
    }

    pub fn get(&self, term: PageId) -> Option<&Term> {
        self.terms.get(&term)
    }

    pub fn members(&self, term: PageId) -> &[(i64, PageId)] {
        self.get(term).map_or(&[], |term| &term.members)
    }

    pub fn of_page(&self, page: PageId, taxonomy: PageId) -> impl Iterator<Item = PageId> {
        let all = self.of_page.get(&page).into_iter().flatten();
        all.filter(move |(owner, _)| *owner == taxonomy).map(|&(_, term)| term)
    }

    fn add_taxonomy(&mut self, state: &State, language: usize, plural: &str, pages: &[PageId]) {
        let Some(taxonomy) = taxonomy_page(state, language, plural) else { return };
        let weight_key = format!("{plural}_weight");
        let mut known: HashMap<Cow<'_, str>, Option<PageId>> = HashMap::default();
        for &page in pages.iter().filter(|&&id| state.site.page(id).language == language) {
            let keys = state.site.keys(page);
            for spelling in keys.terms(plural) {
                let found = known
                    .entry(spelling.clone())
                    .or_insert_with(|| term_page(state, language, plural, &spelling));
                let Some(id) = *found else { continue };
                let of_page = self.of_page.entry(page).or_default();
                let term = self.terms.entry(id).or_default();
                if term.members.is_empty() {
                    term.first_spelling = spelling.to_string();
                }
                if term.last_spelling != spelling {
                    term.last_spelling = spelling.into_owned();
                }
                if !of_page.contains(&(taxonomy, id)) {
                    of_page.push((taxonomy, id));
                    let weight = keys.param(&weight_key).and_then(Node::integer).unwrap_or(0);
                    term.members.push((weight, page));
                }
            }
        }
    }
}

pub fn taxonomy_page(state: &State, language: usize, plural: &str) -> Option<PageId> {
    let id = state.site.structure().lookup.get(language, &logical_path(plural))?;
    (state.site.page(id).kind == Kind::Taxonomy).then_some(id)
}

fn all_taxonomies(state: &State) -> impl Iterator<Item = (usize, &str)> {
    let config = state.site.config();
    (0..config.languages.len())
        .flat_map(|language| config.taxonomies.iter().map(move |plural| (language, &**plural)))
}

fn term_page(state: &State, language: usize, plural: &str, spelling: &str) -> Option<PageId> {
    let path = logical_path(&paths::join(plural, &paths::follow("", spelling)?));
    let id = state.site.structure().lookup.get(language, &path)?;
    let is_term = state.site.page(id).kind == Kind::Term;
    (is_term && Tree::of(state).has(id, Visibility::Unlisted)).then_some(id)
}

/// A page without a URL has no terms.
fn can_have_terms(state: &State, id: PageId) -> bool {
    let page = state.site.page(id);
    if !Tree::of(state).has(id, Visibility::Unlisted) || !tree::is_due(page) {
        return false;
    }
    let keys = state.site.keys(id);
    page.published
        || (keys.get("headless").and_then(Node::flag) != Some(true)
            && !matches!(tree::build_option(keys, "render").as_deref(), Some("never" | "false")))
}
