//! Term pages, from the terms in front matter.

use std::borrow::Cow;
use std::sync::Arc;

use foldhash::HashMap;

use super::keys::KeyReader;
use crate::dialect::shared::term_uses;
use crate::front_matter::Node;
use crate::model::{Files, Kind, Page, PageId, Status, Structure, logical_path};
use crate::source::paths;

impl KeyReader<'_> {
    /// Adds a page for each term that has none. Gives each term with each page that has it.
    /// `pages` are those of the structure that may have keys of their own.
    pub fn add_terms(
        &mut self,
        structure: &mut Structure,
        pages: &[Arc<Page>],
    ) -> Vec<(PageId, PageId)> {
        let (files, language) = (self.files, self.placer.language);
        let counts = |id: PageId| {
            let page = &structure[id];
            // A page that is only linked to, not rendered, still has its terms.
            let render = || page.keys(files).get("build.render").and_then(Node::text);
            page.language == language
                && (page.published
                    || (page.status == Status::NeverRendered
                        && render().is_some_and(|how| how == "link")))
        };
        let mut uses = Vec::new();
        for (taxonomy, (plural, _)) in self.placer.taxonomies.iter().enumerate() {
            uses.extend(
                term_uses(pages, files, plural, counts)
                    .into_iter()
                    .map(|(id, name)| (id, taxonomy, name)),
            );
        }
        let mut known: HashMap<(usize, Cow<'_, str>), Option<PageId>> = HashMap::default();
        let members = uses.into_iter().filter_map(|(page, taxonomy, name)| {
            let term = known
                .entry((taxonomy, name))
                .or_insert_with_key(|(_, name)| self.term(structure, taxonomy, name));
            term.map(|term| (term, page))
        });
        members.collect()
    }

    /// The page of a term, which is made up if there is none.
    fn term(&mut self, structure: &mut Structure, taxonomy: usize, name: &str) -> Option<PageId> {
        let name = paths::follow("", name).filter(|name| !name.is_empty())?;
        let place = paths::join(&self.placer.taxonomies[taxonomy].0, &name);
        let written = structure.lookup.get(self.placer.language, &logical_path(&place));
        let id = written.unwrap_or_else(|| {
            let mut page =
                self.placer.page(&place, None, &structure.lookup, |id| structure[id].is_list());
            let id = PageId(structure.pages.len());
            self.note_list(id, &page);
            structure.findings.extend(self.describe(id, &mut page, &place));
            structure.add_page(page)
        });
        (structure[id].kind == Kind::Term).then_some(id)
    }
}

/// On a term's page, a key such as `tags_weight` counts before the usual order.
pub fn order_by_term_weight(structure: &mut Structure, files: &Files) {
    for id in structure.page_ids() {
        if structure[id].kind == Kind::Term {
            let key = format!("{}_weight", structure[id].section);
            let mut children = std::mem::take(&mut structure[id].children);
            children.sort_by_cached_key(|&child| {
                structure[child].keys(files).param(&key).and_then(Node::integer).unwrap_or(0)
            });
            structure[id].children = children;
        }
    }
}
