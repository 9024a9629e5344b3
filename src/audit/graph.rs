//! Every link of a site, followed.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rayon::prelude::*;

use super::changes::Changes;
use super::context::Context;
use super::links::{LinkChecker, LinkFinding, LinkState};
use super::name_filter::NameFilter;
use super::pages::Candidates;
use crate::model::{FileId, PageId};
use crate::site::{LinkSource, Site, SourceKind, Target};
use crate::source::{Finding, paths};

pub struct Graph {
    pub site: Site,
    pub context: Arc<Context>,
    /// One for each of the site's link sources, in their order.
    pub nodes: Vec<Arc<Node>>,
    pub candidates: Candidates,
    /// The page that was last asked about, and the answer.
    incoming: Mutex<Option<(PageId, Incoming)>>,
}

/// Links, each as the index of its node and its own index there.
type Incoming = Arc<[(usize, usize)]>;

/// What came of the links of one source.
pub struct Node {
    pub kind: SourceKind,
    /// A settings file may have none.
    pub file: Option<FileId>,
    pub page: Option<PageId>,
    /// One for each link. A link that no reader sees has [`Target::Unchecked`].
    pub targets: Vec<Target>,
    pub link_findings: Vec<LinkFinding>,
    undefined: Vec<Finding>,
    pub not_checked: usize,
    /// What a new address must be called to change where one of the links leads.
    pub link_names: NameFilter,
}

impl Graph {
    /// Keeps those nodes of `last` that no change has touched.
    pub fn new(site: &Site, context: &Arc<Context>, last: Option<&Self>) -> Self {
        let checker = LinkChecker::new(site, context);
        let asked = last.and_then(|last| Some(last.lock_incoming().as_ref()?.0));
        let last = last.filter(|last| last.context.has_basis_of(context));
        let changes = last.and_then(|last| Some((last, Changes::since(last, site)?)));
        if changes.is_none() {
            checker.prepare_for_all();
        }
        let known = last.map(|last| (&last.site, &last.candidates));
        let (sources, candidates) =
            rayon::join(|| site.link_sources(), || Candidates::new(site, known));
        let nodes = sources.par_iter().with_min_len(64).enumerate().map(|(index, source)| {
            let kept = changes.as_ref().and_then(|(last, changes)| {
                // The navigation comes first, and only it can have grown or shrunk.
                let node =
                    last.nodes.get((index + last.nodes.len()).checked_sub(sources.len())?)?;
                (node.kind == source.kind && !changes.touch(node, source)).then(|| node.clone())
            });
            kept.unwrap_or_else(|| Node::new(site, &checker, source).into())
        });
        let nodes = nodes.collect();
        let incoming = Mutex::default();
        let graph =
            Self { site: site.clone(), context: context.clone(), nodes, candidates, incoming };
        // The screen asks the same after each key, and should not have to search for it.
        if let Some(page) = asked {
            graph.links_to(page);
        }
        graph
    }

    pub fn links_to(&self, page: PageId) -> Incoming {
        if let Some((asked, links)) = &*self.lock_incoming()
            && *asked == page
        {
            return Arc::clone(links);
        }
        let mut links = Vec::new();
        for (node_index, node) in self.nodes.iter().enumerate() {
            for (link_index, target) in node.targets.iter().enumerate() {
                if target.page() == Some(page) {
                    links.push((node_index, link_index));
                }
            }
        }
        let links = Incoming::from(links);
        *self.lock_incoming() = Some((page, Arc::clone(&links)));
        links
    }

    fn lock_incoming(&self) -> MutexGuard<'_, Option<(PageId, Incoming)>> {
        self.incoming.lock().unwrap_or_else(PoisonError::into_inner)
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
        self.link_findings.iter().map(|found| &found.finding).chain(&self.undefined)
    }

    pub fn new(site: &Site, checker: &LinkChecker<'_>, source: &LinkSource<'_>) -> Self {
        let kind = source.kind;
        let page = source.base.page;
        let own = match page {
            Some(page) if kind == SourceKind::Page => site.page(page).file,
            _ => None,
        };
        let file = own.or_else(|| site.file_at(&source.file.path));
        let mut node = Self {
            kind,
            file,
            page,
            targets: Vec::with_capacity(source.links.len()),
            link_findings: Vec::new(),
            undefined: Vec::new(),
            not_checked: 0,
            link_names: NameFilter::default(),
        };
        if node.is_text()
            && let Some(document) = file.and_then(|file| site.files().document(file))
        {
            node.undefined = checker.undefined_references(document);
        }
        for link in source.links.iter() {
            let (target, state) = checker.link(source, link);
            node.targets.push(target);
            match (target, link.parts().path) {
                (Target::External, _) | (_, "") => {}
                // A list's feed and its further pages go by the list's name, not their own.
                (Target::Generated | Target::Missing | Target::Unchecked, _) => {
                    node.link_names = NameFilter::EVERYTHING
                }
                (_, path) => node.link_names.add(&paths::percent_decode(path)),
            }
            match state {
                LinkState::NotChecked => node.not_checked += 1,
                LinkState::Failed(found) => node.link_findings.push(*found),
                LinkState::Passed => {}
            }
        }
        node
    }
}
