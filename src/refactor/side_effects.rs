//! Warnings of what a change does besides what was asked, and of what it could not look at.

use std::sync::Arc;

use super::builder::PlanBuilder;
use super::symlinks::Location;
use crate::front_matter::Node;
use crate::model::{Page, PageId};
use crate::site::Site;
use crate::source::{SourceFile, counted, paths};

/// How many files are named that appear or disappear. More would bury the other warnings.
const FILES_SHOWN: usize = 20;

impl PlanBuilder<'_> {
    /// Names the pages and folders that could not be read, since they stay as they are.
    pub(super) fn warn_of_unread_pages(&mut self) {
        let site = self.site;
        for finding in site.unread() {
            let path = &finding.path;
            let on_disk = site.root().join(&finding.path);
            let may_hold_links = if on_disk.is_dir() {
                let folders = &site.config().folders;
                let mut tops = folders.content.iter().chain(&folders.templates);
                tops.any(|top| paths::inside(top, path).or(paths::inside(path, top)).is_some())
                    && !matches!(Location::of(site.root(), path), Location::Elsewhere(_))
            } else {
                let is_lost_link = on_disk.is_symlink() && !on_disk.exists();
                (site.is_page_source(path) || site.is_template(path)) && !is_lost_link
            };
            let warning = format!(
                "{path}: this could not be read, so no link or text in it is changed ({})",
                finding.message
            );
            let is_new = !self.plan.warnings.contains(&warning);
            if may_hold_links && is_new && self.path_after(path).is_some() {
                self.plan.warnings.push(warning);
            }
        }
    }

    /// Names each file that appears on the published site or disappears from it, though the change
    /// neither creates nor deletes it.
    pub(super) fn warn_of_visibility(&mut self, after: &Site) {
        let site = self.site;
        let mut warnings = Vec::new();
        let mut lost_cascades: Vec<(PageId, &Arc<Node>)> = Vec::new();
        for (file, path) in site.files().iter() {
            if site.files().document(file).is_none() {
                continue;
            }
            let Some(new_path) = self.path_after(path) else { continue };
            let new = after.page_at(&new_path).map(|id| after.page(id));
            let Some(id) = site.page_of(file) else {
                let is_asked = || self.plan.renames.iter().any(|rename| rename.from == path);
                if let Some(new) = new.filter(|new| new.published && !is_asked()) {
                    let change = format!("will be published as a page of its own, at {}", new.url);
                    warnings.push(format!("{path}: this part of a bundle {change}"));
                }
                continue;
            };
            let old = site.page(id);
            let lost: Vec<&Arc<Node>> = new.map_or(Vec::new(), |new| lost_values(old, new));
            let change = match new {
                None => Some("this will be a part of a bundle, and no longer a page".to_owned()),
                Some(new) if old.published && !new.published => Some(format!(
                    "this will not be published: afterwards it {}",
                    new.status.reason()
                )),
                Some(new) if !old.published && new.published => {
                    Some(published(site, id, lost.first().copied()))
                }
                Some(_) => None,
            };
            match change {
                Some(change) => warnings.push(format!("{path}: {change}")),
                None => lost_cascades.extend(lost.into_iter().map(|values| (id, values))),
            }
        }
        let further = warnings.split_off(warnings.len().min(FILES_SHOWN));
        if !further.is_empty() {
            let files = counted(further.len(), "more file");
            warnings.push(format!("and {files} will appear on the site or disappear from it"));
        }
        self.plan.warnings.extend(warnings);
        self.warn_of_idle_cascades(after, lost_cascades);
    }

    /// A cascade that names a path reaches nothing once the pages there have moved.
    fn warn_of_idle_cascades(&mut self, after: &Site, mut lost: Vec<(PageId, &Arc<Node>)>) {
        while let Some(&(id, values)) = lost.first() {
            lost.retain(|(_, other)| !is_same(other, values));
            let is_used = |page: &Page| page.inherited.iter().any(|it| is_same(it, values));
            let Some(file) = cascade_file(self.site, id, values) else { continue };
            let has_pattern = file.text.contains("target");
            let is_kept = self.path_after(&file.path).is_some();
            if has_pattern && is_kept && !after.pages().any(|(_, page)| is_used(page)) {
                let advice = "will no longer reach any page; change its `target`";
                self.plan.warnings.push(format!("{}: a cascade here {advice}", file.path));
            }
        }
    }
}

/// Says that a page which is held back will be published, and why if a cascade is the cause.
fn published(site: &Site, id: PageId, lost: Option<&Arc<Node>>) -> String {
    let text = format!("this {}, but will be published", site.page(id).status.reason());
    match lost.and_then(|values| cascade_file(site, id, values)) {
        Some(file) => format!("{text}, because the cascade in {} no longer reaches it", file.path),
        None => text,
    }
}

/// The values that cascade to a page before the change and not after it.
fn lost_values<'p>(old: &'p Page, new: &Page) -> Vec<&'p Arc<Node>> {
    let is_kept = |values: &Node| new.inherited.iter().any(|other| is_same(other, values));
    old.inherited.iter().filter(|values| !is_kept(values)).collect()
}

/// Where the values are written does not count, since an edit above them shifts that.
fn is_same(a: &Node, b: &Node) -> bool {
    let a = a.entries();
    let b = b.entries();
    a.len() == b.len()
        && a.iter().zip(b).all(|(a, b)| {
            a.key == b.key && a.node.text() == b.node.text() && is_same(&a.node, &b.node)
        })
}

/// The page above, or the settings file, in which values that cascade to a page are written.
fn cascade_file<'s>(site: &'s Site, page: PageId, values: &Node) -> Option<&'s SourceFile> {
    let first = values.entries().first()?;
    let above = std::iter::successors(Some(page), |&id| site.page(id).parent);
    let pages = above.filter_map(|id| site.document(id)).map(|document| &document.file);
    let mut files = pages.chain(site.config().files.iter().map(|file| &**file));
    files.find(|file| {
        file.text.get(first.key_range.clone()).is_some_and(|key| key.contains(&first.key))
    })
}
