//! Term pages, from the terms in front matter.

use std::sync::Arc;

use rayon::prelude::*;

use super::keys::KeyReader;
use crate::dialect::term_uses::TermUses;
use crate::front_matter::Node;
use crate::model::{Files, Kind, Page, PageId, Status, Structure, logical_path};
use crate::source::paths;

impl KeyReader<'_> {
    /// Adds a page for each term that has none. Gives each term with each page that has it.
    pub fn add_terms(
        &mut self,
        structure: &mut Structure,
        uses: &TermUses,
    ) -> Vec<(PageId, PageId)> {
        let counts = structure.pages.iter().map(|page| {
            // A page that is only linked to, not rendered, still has its terms.
            let render = || page.keys(self.files).get("build.render").and_then(Node::text);
            let is_linked = || {
                page.status == Status::NeverRendered && render().is_some_and(|how| how == "link")
            };
            page.language == self.factory.language && (page.published || is_linked())
        });
        let counts = counts.collect::<Vec<_>>();
        let mut members = Vec::new();
        for (plural, _) in self.factory.taxonomies.clone() {
            let Some(taxonomy) = self.hugo.config.taxonomies.iter().position(|it| *it == plural)
            else {
                continue;
            };
            let found = uses.resolve(taxonomy, &counts, |name| self.term(structure, &plural, name));
            members.extend(found.filter_map(|(page, term)| Some((term?, page))));
        }
        members
    }

    /// The page of a term, which is generated if there is none.
    fn term(&mut self, structure: &mut Structure, plural: &str, name: &str) -> Option<PageId> {
        let name = paths::follow("", name).filter(|name| !name.is_empty())?;
        let bare_path = paths::join(plural, &name);
        let written = structure.lookup.get(self.factory.language, &logical_path(&bare_path));
        let id = written.unwrap_or_else(|| {
            let mut page = self
                .factory
                .page(&bare_path, None, &structure.lookup, |id| structure[id].is_list());
            let id = PageId(structure.pages.len());
            self.note_list(id, &page);
            structure.findings.extend(self.read_metadata(id, &mut page, &bare_path));
            structure.add_page(page)
        });
        (structure[id].kind == Kind::Term).then_some(id)
    }
}

/// On a term's page, a key such as `tags_weight` counts before the usual order.
pub fn order_by_term_weight(structure: &mut Structure, files: &Files, taxonomies: &[String]) {
    let keys: Vec<String> = taxonomies.iter().map(|plural| format!("{plural}_weight")).collect();
    let has_any = |page: &Arc<Page>| keys.iter().any(|key| page.keys(files).param(key).is_some());
    if !structure.pages.par_iter().any(has_any) {
        return;
    }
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
