//! Links to what is neither a page nor an asset: generated files, and files that the site ignores.

use super::{Correspondence, GONE, MovedLink, UNREACHABLE};
use crate::markdown::{Certainty, Link, LinkForm};
use crate::site::Target;
use crate::source::paths;

impl MovedLink<'_> {
    /// A feed, a further page of a list, or another file that a build makes below a page, follows
    /// that page.
    pub(super) fn to_generated(&self) -> Result<Option<String>, &'static str> {
        let Correspondence { before, after, .. } = self.map;
        let (folder, rest) = split_generated(self.link.parts().path);
        // No hook finds these by a source, so they are always read as URLs.
        let is_entry = self.link.form == LinkForm::Navigation;
        let form = if is_entry { LinkForm::Navigation } else { LinkForm::Html };
        let link = &Link::new(folder, self.link.range.clone(), form);
        let old = &before.resolve(self.source.base, link);
        let Some(owner) = old.target.page() else { return Ok(None) };
        let wanted = Target::Page(self.map.pages[owner.0].ok_or(GONE)?);
        let moved_link = MovedLink { link, old, ..*self };
        if moved_link.still_leads_to(wanted) {
            return Ok(None);
        }
        let folder = moved_link.format_link(wanted).ok_or(UNREACHABLE)?;
        let path = format!("{}/{rest}", folder.trim_end_matches('/'));
        match after.resolve_path(self.link_base, &path, form).target {
            target if target == self.old.target => Ok(Some(path)),
            _ => Err(GONE),
        }
    }

    /// A relative link to something on disk that is no part of the site, such as source code.
    pub(super) fn to_unknown_file(&self) -> Option<String> {
        let before = self.map.before;
        let written = self.link.parts().path;
        if written.is_empty()
            || written.starts_with('/')
            || self.link.certainty == Certainty::Computed
        {
            return None;
        }
        let follow = |from| paths::follow(paths::parent(from), &paths::percent_decode(written));
        let Some(old) = follow(self.source.base.path) else { return self.to_outside(written) };
        let new = self.map.builder.path_after(&old)?;
        if follow(self.link_base.path).as_ref() == Some(&new) || !before.root().join(&old).exists()
        {
            return None;
        }
        let style = before.link_style_of(self.source.base, self.link, &self.source.file.text);
        Some(style.path_between(self.link_base.path, &new))
    }

    /// A link that climbs out of the site, as to the repository around it, keeps its target.
    fn to_outside(&self, written: &str) -> Option<String> {
        let before = self.map.before;
        let from = self.source.base.path;
        let on_disk =
            || before.root().join(paths::parent(from)).join(&*paths::percent_decode(written));
        let depth = |path: &str| path.matches('/').count();
        let relative_path = written.trim_start_matches("./");
        let from_root = relative_path.strip_prefix(&"../".repeat(depth(from)))?;
        let new_depth = depth(self.link_base.path);
        if depth(from) == new_depth
            || !(before.config().conventions.links_from_file || on_disk().exists())
        {
            return None;
        }
        Some("../".repeat(new_depth) + from_root)
    }
}

/// Splits the path of a generated file after the page that it belongs to: `/log/` and `page/2/`.
pub fn split_generated(path: &str) -> (&str, &str) {
    let trimmed = path.trim_end_matches('/');
    let name = paths::file_name(trimmed);
    let mut folder = &trimmed[..trimmed.len() - name.len()];
    if name.parse::<u32>().is_ok() {
        folder = folder.strip_suffix("page/").unwrap_or(folder);
    }
    (if folder.is_empty() { "./" } else { folder }, &path[folder.len()..])
}
