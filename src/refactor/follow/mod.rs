//! Making links follow a change: each is resolved in the site before and in the site after, and
//! rewritten only if it would lead somewhere else.

mod correspondence;
mod embedded;
mod leftovers;
mod link;
mod redirects;
mod splices;

use std::collections::BTreeMap;

use rayon::prelude::*;

use self::correspondence::Correspondence;
use self::link::Repair;
pub use self::link::link_to;
use super::builder::PlanBuilder;
use super::symlinks::Location;
use crate::front_matter::{Editor, Format};
use crate::model::PageId;
use crate::site::Site;
use crate::source::{Error, ErrorKind, Finding, Result, Rule, Splice};

/// The site after the change, before its links were rewritten.
pub struct Followed {
    pub site: Site,
    /// What each page becomes, indexed by its id before the change.
    pages: Vec<Option<PageId>>,
    /// The warning for the first link that breaks.
    first_breakage: Option<String>,
}

impl Followed {
    /// What has become of a page.
    pub fn page(&self, before: PageId) -> Option<PageId> {
        self.pages.get(before.0).copied().flatten()
    }
}

impl PlanBuilder<'_> {
    /// Rewrites the links that the change affects. Call it once, when the moves and edits that can
    /// change where links lead are all in.
    pub fn follow_links(&mut self) -> Result<Followed> {
        if !self.plan.renames.is_empty() {
            refuse_unread_settings(self.site)?;
        }
        let after = self.preview();
        let map = Correspondence::new(self, &after);
        let extra = embedded::links(self);
        let mut sources = self.site.link_sources();
        sources.extend(extra.iter().map(embedded::EmbeddedLinks::source));
        sources.retain(|source| !self.site.config().folders.is_foreign(&source.file.path));
        let repairs: Vec<Repair> = (sources.par_iter())
            .flat_map_iter(|source| source.links.iter().flat_map(|link| map.repairs(source, link)))
            .collect();
        let mut by_file: BTreeMap<String, Vec<Repair>> = BTreeMap::new();
        for repair in repairs {
            by_file.entry(repair.path.clone()).or_default().push(repair);
        }
        self.hold_back_linked_files(&mut by_file);
        let broken = by_file.values().flatten().filter(|repair| repair.breakage.is_some());
        let broken: Vec<&Repair> = broken.collect();
        let urls = map.changed_urls();
        let affects_links = !urls.is_empty() || self.moves_files() || map.changes_anchors();
        let unwritten = if affects_links { map.unwritten_links() } else { Vec::new() };
        let pages = map.pages;

        let mut first_breakage = None;
        for Repair { source, link, breakage, .. } in broken {
            let reason = breakage.unwrap_or_default();
            let message = format!("the link to {} will break: {reason}", link.target);
            let warning = source.file.error(link.range.start, message).to_string();
            first_breakage.get_or_insert_with(|| warning.clone());
            self.warn_of_link(&source.file.path, link.parts().path, warning);
        }
        for link in unwritten {
            self.warn_of_link(&link.file, &link.path, link.warning);
        }
        for (path, repairs) in by_file {
            let splices = splices_of(&repairs);
            if !splices.is_empty() {
                let text = Splice::apply_all(&self.current(&path)?.text, &splices);
                let text = text.ok_or_else(|| Error::new("edits overlap").in_file(&path))?;
                self.set_text(&path, text)?;
            }
        }
        let followed = Followed { pages, site: after, first_breakage };
        self.plan.urls = urls;
        self.keep_old_aliases(&followed)?;
        let mentions = leftovers::mentions(self, &followed);
        self.plan.warnings.extend(mentions);
        if affects_links {
            self.warn_of_unread_pages();
        }
        Ok(followed)
    }

    /// Like [`follow_links`](Self::follow_links), but a link that would break refuses the change.
    pub fn follow_every_link(&mut self) -> Result<Followed> {
        let followed = self.follow_links()?;
        match &followed.first_breakage {
            Some(warning) => Err(Error::of(ErrorKind::Refused, warning)),
            None => Ok(followed),
        }
    }

    fn warn_of_link(&mut self, file: &str, link_path: &str, warning: String) {
        let file = self.path_after(file).unwrap_or_else(|| file.to_owned());
        self.plan.broken_links.insert((file, link_path.to_owned()));
        self.plan.warnings.push(warning);
    }

    /// Marks links as broken where a symbolic link would carry them out of the site, or into a page
    /// that needs other ones.
    fn hold_back_linked_files(&self, by_file: &mut BTreeMap<String, Vec<Repair<'_>>>) {
        let paths: Vec<&str> = by_file.keys().map(String::as_str).collect();
        let mut held = Vec::new();
        for (&path, location) in paths.iter().zip(Location::of_each(self.site.root(), &paths)) {
            let reason = match location {
                Location::Outside => "its file lies outside the site, behind a symbolic link",
                Location::Elsewhere(real) if self.site.document_at(&real).is_some() => {
                    let wanted = by_file.get(&real).map(|repairs| splices_of(repairs));
                    if wanted == Some(splices_of(&by_file[path])) {
                        continue;
                    }
                    "its file is a symbolic link to a page that needs another link"
                }
                _ => continue,
            };
            held.push((path.to_owned(), reason));
        }
        for (path, reason) in held {
            for repair in by_file.get_mut(&path).into_iter().flatten() {
                repair.splices.clear();
                repair.breakage.get_or_insert(reason);
            }
        }
    }

    /// Refuses a change after which two pages claim a URL that they did not both claim before.
    pub fn refuse_new_collisions(&self, after: &Site) -> Result<()> {
        fn collisions(site: &Site) -> Vec<&Finding> {
            site.structure().findings.iter().filter(|it| it.rule == Rule::DuplicateUrl).collect()
        }
        let old = collisions(self.site);
        let new = collisions(after);
        let known: foldhash::HashSet<_> = old.iter().map(|finding| &finding.target).collect();
        match new.iter().find(|finding| new.len() > old.len() && !known.contains(&finding.target)) {
            Some(finding) => {
                Err(Error::of(ErrorKind::Refused, &finding.message).in_file(&finding.path))
            }
            None => Ok(()),
        }
    }
}

/// The splices of one file, in order and apart.
fn splices_of(repairs: &[Repair<'_>]) -> Vec<Splice> {
    let mut splices: Vec<Splice> = repairs.iter().flat_map(|it| it.splices.clone()).collect();
    // One value can be found twice, as a menu's link and as a setting.
    splices.sort_by_key(|splice| (splice.range.start, splice.range.end));
    splices.dedup_by(|next, kept| next.range.start < kept.range.end || next == kept);
    splices
}

/// Settings that do not parse hide their menus, and the patterns that make URLs.
fn refuse_unread_settings(site: &Site) -> Result<()> {
    for file in &site.config().files {
        if let Some(format) = Format::of_file(&file.path) {
            Editor::of_file(file, format)?;
        }
    }
    Ok(())
}
