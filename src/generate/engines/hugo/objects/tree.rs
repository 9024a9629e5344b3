//! Which of the model's pages templates can see, and in which lists.

use std::sync::OnceLock;

use foldhash::HashMap;

use super::super::state::State;
use super::languages;
use crate::front_matter::Node;
use crate::model::{Kind, Page, PageId, Status};
use crate::source::paths;

/// Each level includes what the ones before it allow.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Visibility {
    /// The page is no part of this build.
    Absent,
    /// Only `GetPage` and `ref` find it.
    Unlisted,
    /// It is in the lists of its section and its terms.
    Local,
    /// It is in the site's lists too.
    Global,
}

pub struct Tree {
    visibility: Vec<Visibility>,
    /// Each page's place in the usual order of its language.
    ranks: Vec<usize>,
    /// The pages right below each page that are not absent, in the usual order.
    children: Vec<Vec<PageId>>,
    /// The languages by weight, where the model has the default one first.
    pub languages: Vec<usize>,
    /// By language and the last part of the path; `None` where that is ambiguous.
    names: OnceLock<HashMap<(usize, String), Option<PageId>>>,
}

impl Tree {
    pub fn of(state: &State) -> &Self {
        state.objects.tree.get_or_init(|| Self::new(state))
    }

    fn new(state: &State) -> Self {
        let count = state.pages.len();
        let mut tree = Self {
            visibility: vec![Visibility::Absent; count],
            ranks: vec![0; count],
            children: vec![Vec::new(); count],
            languages: languages::by_weight(state),
            names: OnceLock::new(),
        };
        for (language, ranked) in state.site.structure().ranked.iter().enumerate() {
            let disabled = disabled_kinds(state.project.settings(language));
            for (rank, &id) in ranked.iter().enumerate() {
                tree.ranks[id.0] = rank;
                tree.visibility[id.0] = visibility(state, id, &disabled);
                if let Some(parent) = state.site.page(id).parent
                    && tree.has(id, Visibility::Unlisted)
                {
                    tree.children[parent.0].push(id);
                }
            }
        }
        tree
    }

    pub fn has(&self, id: PageId, least: Visibility) -> bool {
        self.visibility[id.0] >= least
    }

    pub fn rank(&self, id: PageId) -> usize {
        self.ranks[id.0]
    }

    pub fn children(&self, id: PageId) -> &[PageId] {
        &self.children[id.0]
    }

    /// Every page below `id`, in the usual order.
    pub fn descendants(&self, id: PageId) -> Vec<PageId> {
        let mut found = self.children(id).to_vec();
        let mut next = 0;
        while let Some(&page) = found.get(next) {
            found.extend(self.children(page));
            next += 1;
        }
        found.sort_unstable_by_key(|&page| self.rank(page));
        found
    }

    /// The language's place among the sites.
    pub fn language_rank(&self, language: usize) -> usize {
        self.languages.iter().position(|&it| it == language).unwrap_or(0)
    }

    /// The pages whose logical path ends in `name`: none, one, or `Some(None)` for several.
    pub fn named(&self, state: &State, language: usize, name: &str) -> Option<Option<PageId>> {
        let names = self.names.get_or_init(|| {
            let mut names = HashMap::default();
            for (id, page) in state.site.pages() {
                if self.has(id, Visibility::Unlisted) {
                    let key = (page.language, paths::file_name(&page.logical_path).to_owned());
                    names.entry(key).and_modify(|found| *found = None).or_insert(Some(id));
                }
            }
            names
        });
        names.get(&(language, name.to_owned())).copied()
    }
}

/// Its dates and its being a draft do not hold it back, though it may not be rendered.
pub fn is_due(page: &Page) -> bool {
    page.published || page.status == Status::NeverRendered
}

fn disabled_kinds(settings: &Node) -> Vec<String> {
    let names = settings.items_at("disableKinds").iter().filter_map(Node::text);
    names.map(|name| name.to_lowercase().replace("taxonomyterm", "taxonomy")).collect()
}

fn visibility(state: &State, id: PageId, disabled: &[String]) -> Visibility {
    let page = state.site.page(id);
    if state.site.structure().lookup.get(page.language, &page.logical_path) != Some(id) {
        return Visibility::Absent;
    }
    let is_disabled = |kind: Kind| disabled.iter().any(|name| name == kind.name());
    if !is_due(page) || is_disabled(page.kind) {
        // The pages below it still need it as their parent.
        let is_parent = match page.kind {
            Kind::Home | Kind::Section => true,
            Kind::Taxonomy => !is_disabled(Kind::Term),
            Kind::Term | Kind::Page => false,
        };
        return if is_parent { Visibility::Unlisted } else { Visibility::Absent };
    }
    if !page.listed {
        return Visibility::Unlisted;
    }
    let keys = state.site.keys(id);
    match ["build", "_build"].iter().find_map(|key| keys.get(key)?.text_at("list")).as_deref() {
        Some("local") => Visibility::Local,
        _ => Visibility::Global,
    }
}
