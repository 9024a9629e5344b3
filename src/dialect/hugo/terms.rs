//! Term pages, from the terms in front matter.

use super::pages::Builder;
use crate::dialect::shared::terms_of;
use crate::front_matter::Node;
use crate::model::{Files, Kind, PageId, Status, Structure};
use crate::source::paths;

impl Builder<'_> {
    /// Adds a page for each term that has none. Gives each term with each page that has it.
    pub fn add_terms(&mut self, structure: &mut Structure) -> Vec<(PageId, PageId)> {
        let mut members = Vec::new();
        for id in self.page_ids() {
            let (page, keys) = (&structure[id], structure[id].keys(self.files));
            // A page that is only linked to, not rendered, still has its terms.
            let is_linked = page.status == Status::NeverRendered
                && keys.get("build.render").and_then(Node::text).is_some_and(|how| how == "link");
            if !page.published && !is_linked {
                continue;
            }
            let places = self.taxonomies.iter().flat_map(|(plural, _)| {
                terms_of(keys, plural).filter_map(move |term| {
                    paths::follow("", &term)
                        .filter(|term| !term.is_empty())
                        .map(|term| paths::join(plural, &term))
                })
            });
            for place in places.collect::<Vec<_>>() {
                let term = self.add_generated(structure, &place);
                members.extend((structure[term].kind == Kind::Term).then_some((term, id)));
            }
        }
        members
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
