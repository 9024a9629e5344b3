//! Which links must be checked again after an edit.

use std::sync::Arc;

use super::graph::{Graph, Node};
use super::name_filter::NameFilter;
use crate::markdown::{CallSite, Certainty, LinkForm};
use crate::model::{Document, FileId, PageId};
use crate::site::{LinkSource, Site, SourceKind, Target};

/// With more new ids than on this many pages, following every link again is the quicker way.
const MAX_PAGES_WITH_NEW_IDS: usize = 16;

/// How two snapshots with the same settings, paths and templates differ.
pub struct Changes<'a> {
    site: &'a Site,
    old: &'a Site,
    is_rearranged: bool,
    /// The files whose text differs, in order.
    files: Vec<FileId>,
    /// The pages whose own links may get another result, in order.
    sources: Vec<PageId>,
    /// The pages to which a link may get another result, in order.
    targets: Vec<PageId>,
    /// The names of the addresses that are new or gone, or lead to something else.
    addresses: NameFilter,
}

impl<'a> Changes<'a> {
    /// The result is `None` if there is no telling which links the changes show on.
    pub fn since(last: &'a Graph, site: &'a Site) -> Option<Self> {
        let old = &last.site;
        if old.pages_without_template() != site.pages_without_template() {
            return None;
        }
        let is_rearranged = !Arc::ptr_eq(old.structure(), site.structure());
        let mut changes = Self {
            site,
            old,
            is_rearranged,
            files: Vec::new(),
            sources: Vec::new(),
            targets: Vec::new(),
            addresses: NameFilter::default(),
        };
        changes.compare_documents(last)?;
        if is_rearranged {
            changes.compare_pages()?;
        }
        changes.targets.sort_unstable();
        Some(changes)
    }

    fn compare_documents(&mut self, last: &Graph) -> Option<()> {
        let old = self.old.files();
        let new = self.site.files();
        for file in new.edited_since(old) {
            self.files.push(file);
            if !offers_same_ids(old.document(file)?, new.document(file)?) {
                let is_included = |node: &Arc<Node>| node.targets.contains(&Target::File(file));
                if self.targets.len() > MAX_PAGES_WITH_NEW_IDS || last.nodes.iter().any(is_included)
                {
                    return None;
                }
                self.targets.extend(self.site.page_of(file));
            }
        }
        Some(())
    }

    fn compare_pages(&mut self) -> Option<()> {
        let old = self.old.structure();
        let new = self.site.structure();
        // A link that has no page of its own starts at home.
        if old.partials != new.partials || !old.addresses_alike(new, self.site.home(0)) {
            return None;
        }
        for id in old.page_ids() {
            if !old.addresses_alike(new, id) {
                self.targets.push(id);
                self.sources.push(id);
            } else if !Arc::ptr_eq(&old.pages[id.0], &new.pages[id.0])
                && old[id].inherited != new[id].inherited
            {
                self.sources.push(id);
            }
        }
        let added = new.pages.iter().skip(old.pages.len());
        let moved =
            self.targets.iter().flat_map(|id| [old, new].map(|it| it.pages.get(id.0))).flatten();
        for page in moved.chain(added) {
            let aliases = page.aliases.iter().map(|alias| &alias.url);
            for address in aliases.chain([&page.url, &page.logical_path]) {
                self.addresses.add(address);
            }
        }
        let is_moved = |owner| self.sources.binary_search(&owner).is_ok();
        if old.assets != new.assets || new.assets.iter().any(|it| it.owner.is_some_and(is_moved)) {
            self.addresses = NameFilter::EVERYTHING;
        }
        Some(())
    }

    /// Whether `node`, which was made from `source` in the old snapshot, must be made again. The
    /// suggestion for a finding can change with any address.
    pub fn touch(&self, node: &Node, source: &LinkSource<'_>) -> bool {
        let is_edited = |file: FileId| self.files.binary_search(&file).is_ok();
        let is_source = |page: PageId| {
            // A part of a bundle goes by the options in its owner's front matter.
            self.sources.binary_search(&page).is_ok()
                || (node.kind == SourceKind::Partial
                    && self.site.page(page).file.is_some_and(is_edited))
        };
        let mut pages = node.targets.iter().filter_map(|target| target.page());
        (self.is_rearranged && node.kind == SourceKind::Navigation)
            || node.file.is_some_and(is_edited)
            || node.page.is_some_and(is_source)
            || (!self.targets.is_empty()
                && pages.any(|page| self.targets.binary_search(&page).is_ok()))
            || (!node.link_findings.is_empty() && !self.site.is_addressed_like(self.old))
            || ((node.link_names.overlap(self.addresses) || self.may_meet_other_output(node))
                && !self.arrives_as_before(node, source))
    }

    /// Any change to the structure or the theme can add or remove a feed or a page of a list.
    fn may_meet_other_output(&self, node: &Node) -> bool {
        // Only a node with such a link goes by every name, and asking that spares a look at each.
        node.link_names == NameFilter::EVERYTHING
            && !self.site.shares_output_with(self.old)
            && node.targets.iter().any(|it| matches!(it, Target::Generated | Target::Missing))
    }

    /// Whether each link still leads where it did. A page at a new address can draw a link away
    /// from one that has not moved, so only following them tells.
    fn arrives_as_before(&self, node: &Node, source: &LinkSource<'_>) -> bool {
        let site = self.site;
        let mut links = source.links.iter().zip(&node.targets);
        links.all(|(link, &target)| {
            let is_published = || match target {
                Target::Asset(asset) => site.is_asset_published(asset),
                _ => true,
            };
            link.certainty == Certainty::Unused || {
                let resolved = site.resolve(source.base, link);
                resolved.target == target && resolved.unportable.is_none() && is_published()
            }
        })
    }
}

/// Ids come from the text itself, from its shortcodes and from what it includes.
fn offers_same_ids(old: &Document, new: &Document) -> bool {
    #[derive(PartialEq)]
    enum Offer {
        Id,
        Call { is_paired: bool },
        Include,
    }
    fn offer(document: &Document) -> impl Iterator<Item = (Offer, &str)> {
        let tag = |call: &CallSite| {
            let text = document.file.text.get(call.range.clone()).unwrap_or_default();
            (Offer::Call { is_paired: call.is_paired }, text)
        };
        let body = &document.body;
        let included = body.links.iter().filter(|link| link.form == LinkForm::Include);
        (body.ids().map(|id| (Offer::Id, id)))
            .chain(body.calls.iter().map(tag))
            .chain(included.map(|link| (Offer::Include, link.target.as_str())))
    }
    offer(old).eq(offer(new))
}
