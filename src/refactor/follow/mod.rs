//! Making links follow a change: each is resolved in the site before and in the site after, and
//! respelt only if it would lead somewhere else.

mod correspondence;
mod embedded;
mod link;
mod redirects;

use std::collections::BTreeMap;

use rayon::prelude::*;

use self::correspondence::Correspondence;
use self::link::Repair;
pub use self::link::link_to;
use super::Move;
use super::draft::Draft;
use crate::front_matter::{Editor, Format};
use crate::model::PageId;
use crate::site::Site;
use crate::source::{Error, Finding, Result, Rule, Splice};

/// The site after the change, before its links were respelt.
pub struct Followed {
    pub site: Site,
    /// By the ids before.
    pages: Vec<Option<PageId>>,
}

impl Followed {
    /// What has become of a page.
    pub fn page(&self, before: PageId) -> Option<PageId> {
        self.pages.get(before.0).copied().flatten()
    }
}

impl Draft<'_> {
    /// Call it once, when the moves and edits that can change where links lead are all in.
    pub fn follow_links(&mut self) -> Result<Followed> {
        if !self.plan.renames.is_empty() {
            refuse_unread_settings(self.site)?;
        }
        let after = self.preview();
        let map = Correspondence::new(self, &after);
        let extra = embedded::links(self);
        let mut sources = self.site.link_sources();
        sources.extend(extra.iter().map(embedded::Found::source));
        let repairs: Vec<Repair> = (sources.par_iter())
            .flat_map_iter(|source| source.links.iter().flat_map(|link| map.repairs(source, link)))
            .collect();
        let followed = Followed { pages: map.pages, site: after };

        let mut by_file: BTreeMap<String, Vec<Splice>> = BTreeMap::new();
        for repair in repairs {
            match repair {
                Repair::Splice(path, splice) => by_file.entry(path).or_default().push(splice),
                Repair::Impossible(warning) => self.plan.warnings.push(warning),
            }
        }
        for (path, mut splices) in by_file {
            // One value can be found twice, as a menu's link and as a setting.
            splices.sort_by_key(|splice| (splice.range.start, splice.range.end));
            splices.dedup_by(|next, kept| next.range.start < kept.range.end || next == kept);
            let text = Splice::apply_all(&self.current(&path)?.text, &splices);
            self.set_text(&path, text.ok_or_else(|| Error::new("edits overlap").in_file(&path))?)?;
        }
        self.plan.urls = self.changed_urls(&followed);
        self.keep_old_aliases(&followed)?;
        let leftovers = embedded::leftovers(self, &followed.site);
        self.plan.warnings.extend(leftovers);
        Ok(followed)
    }

    /// Like [`follow_links`](Self::follow_links), but a link that would break refuses the change.
    pub fn follow_every_link(&mut self) -> Result<Followed> {
        let followed = self.follow_links()?;
        self.plan.warnings.first().map_or(Ok(followed), |warning| Err(Error::new(warning)))
    }

    fn changed_urls(&self, followed: &Followed) -> Vec<Move> {
        let (before, after) = (self.site, &followed.site);
        let shown = before.pages().filter(|(_, page)| page.exists());
        let pages =
            shown.filter_map(|(id, old)| Some((&*old.url, &*after.page(followed.page(id)?).url)));
        let assets = before.structure().assets.iter().filter_map(|asset| {
            let path = before.files().path(asset.file);
            let moved = self.path_after(path).filter(|to| to != path || asset.owner.is_some())?;
            let language = asset.owner.map_or(0, |owner| before.page(owner).language);
            Some((&*asset.url, after.url_of(after.target_at(&moved, language)?)?))
        });
        let changed = pages.chain(assets).filter(|(old, new)| old != new);
        changed.map(|(old, new)| Move::new(old, new)).collect()
    }

    /// Refuses a change after which two pages claim a URL that they did not both claim before.
    pub fn refuse_new_rivals(&self, after: &Site) -> Result<()> {
        fn rivals(site: &Site) -> Vec<&Finding> {
            site.structure().findings.iter().filter(|it| it.rule == Rule::DuplicateUrl).collect()
        }
        let (old, new) = (rivals(self.site), rivals(after));
        let known: foldhash::HashSet<_> = old.iter().map(|finding| &finding.target).collect();
        match new.iter().find(|finding| new.len() > old.len() && !known.contains(&finding.target)) {
            Some(finding) => Err(Error::new(&finding.message).in_file(&finding.path)),
            None => Ok(()),
        }
    }
}

/// Settings that do not parse hide their menus, and the patterns that make URLs.
fn refuse_unread_settings(site: &Site) -> Result<()> {
    let files = site.config().files.iter();
    let mut files = files.filter_map(|file| Some((file, Format::of_file(&file.path)?)));
    files.try_for_each(|(file, format)| Editor::of_file(file, format).map(drop))
}
