//! Which fragments a page has.

use super::{LinkBase, Site, Target};
use crate::markdown::{LinkForm, NESTING_LIMIT};
use crate::model::{Document, PageId};
use crate::source::paths;

impl Site {
    /// Whether `#fragment`, as written in a link, leads somewhere on the page. Ids that the
    /// theme adds are not known here, and a page whose text comes from elsewhere may have any.
    pub fn has_anchor(&self, page: PageId, fragment: &str) -> bool {
        let (fragment, _) = paths::split_fragment(fragment);
        if fragment.is_empty() || fragment.eq_ignore_ascii_case("top") || self.page(page).read_only
        {
            return true;
        }
        let has = |document: &Document, wanted: &str| document.body.ids().any(|id| id == wanted);
        if self.document(page).is_some_and(|document| has(document, fragment)) {
            return true;
        }
        let decoded = paths::percent_decode(fragment);
        let wanted = paths::composed(&decoded);
        let documents = self.documents_shown(page);
        documents
            .iter()
            .flat_map(|document| document.body.ids())
            .any(|id| paths::composed(id) == wanted)
    }

    /// The page's own document, then those that it includes.
    pub fn documents_shown(&self, page: PageId) -> Vec<&Document> {
        let mut documents: Vec<&Document> =
            self.document(page).map(|own| &**own).into_iter().collect();
        let mut next = 0;
        while let Some(&document) = documents.get(next)
            && next < NESTING_LIMIT * NESTING_LIMIT
        {
            next += 1;
            let link_base = LinkBase { path: &document.file.path, page: Some(page) };
            for link in document.body.links.iter().filter(|link| link.form == LinkForm::Include) {
                if let Target::File(file) = self.resolve(link_base, link).target
                    && let Some(included) = self.files.document(file)
                    && !documents.iter().any(|known| std::ptr::eq(*known, &**included))
                {
                    documents.push(included);
                }
            }
        }
        documents
    }
}
