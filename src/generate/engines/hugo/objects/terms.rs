//! Which pages have which terms, and how they spell them.

use std::borrow::Cow;

use foldhash::HashMap;

use super::super::project::Rendering;
use super::super::state::State;
use super::tree::{Tree, Visibility};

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
    /// Its pages and those of the terms below it, by weight and then in the usual order.
    pub members: Vec<Member>,
}

#[derive(Clone, Copy)]
pub struct Member {
    pub page: PageId,
    /// The term that the page names.
    pub term: PageId,
    pub weight: i64,
}

impl Terms {
    pub fn of(state: &State) -> &Self {
        state.objects.terms.get_or_init(|| {
            let tree = Tree::of(state);
            let mut terms = Self::default();
            let mut pages: Vec<PageId> = state.site.structure().page_ids().collect();
            // A page without a URL has no terms.
            pages.retain(|&id| state.project.rendering(&state.pages, id) != Rendering::Never);
            pages.sort_unstable_by_key(|&id| &state.site.page(id).logical_path);
            for (language, plural) in all_taxonomies(state) {
                terms.add_taxonomy(state, language, plural, &pages);
            }
            for term in terms.terms.values_mut() {
                term.members.sort_by_key(|it| (it.weight, tree.rank(it.page)));
                term.members.dedup_by_key(|it| it.page);
            }
            terms
        })
    }

    /// The result is `None` for a term that no page names.
    pub fn get(&self, term: PageId) -> Option<&Term> {
        self.terms.get(&term).filter(|term| !term.first_spelling.is_empty())
    }

    pub fn members(&self, term: PageId) -> &[Member] {
        self.terms.get(&term).map_or(&[], |term| &term.members)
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
                if term.first_spelling.is_empty() {
                    term.first_spelling = spelling.to_string();
                }
                if term.last_spelling != spelling {
                    term.last_spelling = spelling.into_owned();
                }
                if !of_page.contains(&(taxonomy, id)) {
                    of_page.push((taxonomy, id));
                    let weight = keys.param(&weight_key).and_then(Node::integer).unwrap_or(0);
                    self.add_member(state, Member { page, term: id, weight });
                }
            }
        }
    }

    fn add_member(&mut self, state: &State, member: Member) {
        let above = std::iter::successors(Some(member.term), |&id| state.site.page(id).parent);
        for id in above.take_while(|&id| state.site.page(id).kind == Kind::Term) {
            self.terms.entry(id).or_default().members.push(member);
        }
    }
}

pub fn taxonomy_page(state: &State, language: usize, plural: &str) -> Option<PageId> {
    let id = state.site.structure().lookup.get(language, &logical_path(plural))?;
    let is_taxonomy = state.site.page(id).kind == Kind::Taxonomy;
    (is_taxonomy && Tree::of(state).has(id, Visibility::Unlisted)).then_some(id)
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
