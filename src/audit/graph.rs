//! Every link of a site, followed.

use std::sync::Arc;

use foldhash::HashSet;
use rayon::prelude::*;

use super::context::Context;
use super::links::{Fault, Judge, LinkState};
use crate::markdown::{CallSite, LinkForm};
use crate::model::{Document, FileId, PageId};
use crate::site::{LinkSource, Site, SourceKind, Target};
use crate::source::Finding;

pub struct Graph {
    pub site: Site,
    pub context: Arc<Context>,
    /// One for each of the site's link sources, in their order.
    pub nodes: Vec<Arc<Node>>,
}

/// What came of the links of one source.
pub struct Node {
    pub kind: SourceKind,
    /// A settings file may have none.
    pub file: Option<FileId>,
    pub page: Option<PageId>,
    /// One for each link. A link that no reader sees has [`Target::Unchecked`].
    pub targets: Vec<Target>,
    /// Each with its link's place in `targets`.
    pub faults: Vec<(usize, Fault)>,
    undefined: Vec<Finding>,
    pub not_checked: usize,
}

impl Graph {
    /// Keeps those nodes of `last` that no change has touched.
    pub fn new(site: &Site, context: &Arc<Context>, last: Option<&Self>) -> Self {
        let judge = Judge::new(site, context);
        let last = last.filter(|last| Arc::ptr_eq(&last.context, context));
        let changes = last.and_then(|last| Some((last, Changes::since(last, site)?)));
        let sources = site.link_sources();
        let nodes = sources.par_iter().with_min_len(64).enumerate().map(|(index, source)| {
            let kept = changes.as_ref().and_then(|(last, changes)| {
                // The navigation comes first, and only it can have grown or shrunk.
                let node =
                    last.nodes.get((index + last.nodes.len()).checked_sub(sources.len())?)?;
                (node.kind == source.kind && !changes.touch(site, node)).then(|| node.clone())
            });
            kept.unwrap_or_else(|| Node::new(site, &judge, source).into())
        });
        Self { site: site.clone(), context: context.clone(), nodes: nodes.collect() }
    }

    pub fn findings(&self) -> impl Iterator<Item = &Finding> {
        self.nodes.iter().flat_map(|node| node.findings())
    }

    /// Each node with the links that it was made from.
    pub fn sources(&self) -> impl Iterator<Item = (LinkSource<'_>, &Node)> {
        self.site.link_sources().into_iter().zip(self.nodes.iter().map(|node| &**node))
    }
}

impl Node {
    /// Whether the links stand in Markdown, not in a template or the navigation.
    pub fn is_text(&self) -> bool {
        matches!(self.kind, SourceKind::Page | SourceKind::Partial)
    }

    pub fn findings(&self) -> impl Iterator<Item = &Finding> {
        self.faults.iter().map(|(_, fault)| &fault.finding).chain(&self.undefined)
    }

    pub fn new(site: &Site, judge: &Judge<'_>, source: &LinkSource<'_>) -> Self {
        let (kind, page) = (source.kind, source.place.page);
        let own = page.filter(|_| kind == SourceKind::Page).and_then(|page| site.page(page).file);
        let file = own.or_else(|| site.file_at(&source.file.path));
        let text = file.filter(|_| matches!(kind, SourceKind::Page | SourceKind::Partial));
        let undefined = match text.and_then(|file| site.files().document(file)) {
            Some(document) => judge.undefined_references(document).collect(),
            None => Vec::new(),
        };
        let (targets, faults) = (Vec::with_capacity(source.links.len()), Vec::new());
        let mut node = Self { kind, file, page, targets, faults, undefined, not_checked: 0 };
        for (index, link) in source.links.iter().enumerate() {
            let (target, state) = judge.link(source, link);
            node.targets.push(target);
            match state {
                LinkState::NotChecked => node.not_checked += 1,
                LinkState::Faulty(fault) => node.faults.push((index, *fault)),
                LinkState::Passed => {}
            }
        }
        node
    }
}

/// How two snapshots that fit one context differ.
#[derive(Default)]
struct Changes {
    is_rearranged: bool,
    files: HashSet<FileId>,
    /// The pages whose ids may have changed.
    pages: HashSet<PageId>,
}

impl Changes {
    /// `None` if there is no telling which pages the changes show on.
    fn since(last: &Graph, site: &Site) -> Option<Self> {
        let is_rearranged = !Arc::ptr_eq(last.site.structure(), site.structure());
        let mut changes = Self { is_rearranged, ..Self::default() };
        let pairs = last.site.files().documents.iter().zip(site.files().documents.iter());
        for (index, pair) in pairs.enumerate() {
            let (old, new) = match pair {
                (Some(old), Some(new)) => (old, new),
                (None, None) => continue,
                _ => return None,
            };
            if Arc::ptr_eq(old, new) {
                continue;
            }
            let file = FileId(index);
            changes.files.insert(file);
            if !offers_same_ids(old, new) {
                let is_included = |node: &Arc<Node>| node.targets.contains(&Target::File(file));
                if changes.pages.len() > 16 || last.nodes.iter().any(is_included) {
                    return None;
                }
                changes.pages.extend(site.page_of(file));
            }
        }
        Some(changes)
    }

    fn touch(&self, site: &Site, node: &Node) -> bool {
        let mut pages = node.targets.iter().filter_map(|target| target.page());
        // A part of a bundle goes by the options in its owner's front matter.
        let owner = node
            .page
            .filter(|_| node.kind == SourceKind::Partial)
            .and_then(|page| site.page(page).file);
        (self.is_rearranged && node.kind == SourceKind::Navigation)
            || node.file.into_iter().chain(owner).any(|file| self.files.contains(&file))
            || (!self.pages.is_empty() && pages.any(|page| self.pages.contains(&page)))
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
