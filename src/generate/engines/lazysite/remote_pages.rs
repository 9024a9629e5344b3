//! `.url` files, whose pages are written elsewhere.

use rayon::prelude::*;

use super::Lazysite;
use super::job::ttl_of;
use crate::dialect::lazysite::asks_for_a_reader;
use crate::generate::remote::{DEFAULT_TTL, Origin};
use crate::model::Document;
use crate::source::{Finding, Rule};

const NOT_FETCHED: &str =
    "<div class=\"errorbox\">\n<p>The text of this page could not be fetched.</p>\n</div>\n";
const GUARDED: &str = "the remote page is only for readers who sign in or pay, so it is left out";

impl Lazysite {
    pub(super) fn fetch_pages(&mut self) {
        let site = self.site.clone();
        let remote = site.pages().filter(|(_, page)| page.published && page.read_only);
        let stubs: Vec<_> = remote.filter_map(|(id, _)| Some((id, site.document(id)?))).collect();
        let fetched: Vec<_> = stubs.par_iter().map(|(_, stub)| self.fetch_page(stub)).collect();
        for ((id, stub), (document, origin, mut problem)) in stubs.into_iter().zip(fetched) {
            if asks_for_a_reader(&document.front_matter.root, &site.config().settings) {
                problem = Some(GUARDED.to_owned());
            } else {
                self.remote_pages.insert(id, (document, origin));
            }
            let warning =
                |problem| Finding::about_file(Rule::RemoteContent, &stub.file.path, problem);
            self.findings.extend(problem.map(warning));
        }
    }

    /// The page that `stub` names, or one that says that it could not be had.
    fn fetch_page(&self, stub: &Document) -> (Document, Origin, Option<String>) {
        let url = stub.text().split_whitespace().next().unwrap_or_default();
        let parse = |text: String| self.site.parse(stub.file.with_text(text));
        // A remote page states its `ttl` itself, so that is learnt from the last copy.
        let ttl = self.remote.copy(url).and_then(|copy| ttl_of(&parse(copy).front_matter.root));
        let fetched = self.remote.fetch(url, ttl.unwrap_or(DEFAULT_TTL), Origin::Site);
        match fetched.content {
            Some(found) => (parse(found.text), found.origin, fetched.problem),
            None => (parse(NOT_FETCHED.to_owned()), Origin::Public, fetched.problem),
        }
    }
}
