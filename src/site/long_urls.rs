//! URLs that are too long to be the path of a file.

use std::ops::Range;

use super::Site;
use crate::front_matter::Node;
use crate::model::{Page, PageId, logical_path};
use crate::source::paths::{self, NAME_LIMIT, PATH_LIMIT};
use crate::source::{Finding, Rule};

impl Site {
    /// A finding for each published page or alias that a build could not write, at the value
    /// that gives it its URL.
    pub(super) fn overlong_urls(&self) -> Vec<Finding> {
        let mut findings = Vec::new();
        for &id in &self.index.overlong {
            let page = self.page(id);
            for alias in page.aliases.iter().filter(|alias| paths::is_overlong(&alias.url)) {
                findings.extend(self.overlong_at(id, alias.range.clone(), &alias.url));
            }
            if paths::is_overlong(&page.output) {
                findings.extend(self.overlong_page(id, page));
            }
        }
        findings
    }

    fn overlong_page(&self, id: PageId, page: &Page) -> Vec<Finding> {
        let mut findings = Vec::new();
        if let Some(document) = self.document(id) {
            let root = &document.front_matter.root;
            let node = ["url", "slug", "title"].iter().find_map(|key| root.get(key));
            let range = node.map_or(0..0, |node| node.range.clone());
            findings.extend(self.overlong_at(id, range, &page.output));
            return findings;
        }
        // A term's page has no source, so the finding is in each page that has the term.
        for &member in &page.children {
            let own = self.keys(member).without_inherited();
            let terms = own.param(&page.section).map_or(&[][..], Node::items);
            if let Some(term) = terms.iter().find(|term| is_term_of(term, page)) {
                findings.extend(self.overlong_at(member, term.range.clone(), &page.output));
            }
        }
        if findings.is_empty() {
            let settings = self.config().files.first().map_or("", |file| &file.path);
            findings.push(Finding::about_file(Rule::Config, settings, message(&page.output)));
        }
        findings
    }

    fn overlong_at(&self, page: PageId, range: Range<usize>, url: &str) -> Option<Finding> {
        Some(self.document(page)?.file.finding(Rule::FrontMatter, range, message(url)))
    }
}

/// Whether a term in front matter leads to this generated page. Such a page has the term either as
/// its title or as its logical path.
fn is_term_of(term: &Node, page: &Page) -> bool {
    let Some(name) = term.text() else { return false };
    paths::composed(&name).to_lowercase() == paths::composed(&page.title).to_lowercase()
        || logical_path(&paths::join(&page.section, &name)) == page.logical_path
}

fn message(url: &str) -> String {
    let longest = url.split('/').max_by_key(|part| part.len()).unwrap_or_default();
    let (part, limit) =
        if longest.len() > NAME_LIMIT { (longest, NAME_LIMIT) } else { (url, PATH_LIMIT) };
    let start: String = part.chars().take(20).collect();
    format!(
        "`{start}…` is too long for a file name: it takes {} bytes in the URL, and {limit} fit; \
         shorten it",
        part.len()
    )
}

#[cfg(test)]
mod tests {
    use crate::site::testing::load;

    #[test]
    fn the_overlong_term_is_blamed_and_not_the_longest() {
        // The first term is the longer one, but its URL drops the punctuation.
        let short_url = format!("sea{}", "!".repeat(400));
        let text = format!("---\ntags:\n  - {short_url}\n  - {}\n---\n", "a".repeat(300));
        for settings in ["deckle.yaml", "verne.yaml", "hugo.yaml"] {
            let files = [(settings, "taxonomies: {tag: tags}"), ("content/a.md", &text)];
            let (_folder, site) = load(&files);
            let lines: Vec<_> = site.overlong_urls().iter().map(|finding| finding.line).collect();
            assert_eq!(lines, [4], "{settings}");
        }
    }
}
