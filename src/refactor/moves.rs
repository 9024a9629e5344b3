//! Moving a page, a bundle, a section or an asset, with its translations.

use std::collections::BTreeSet;

use super::Plan;
use super::builder::PlanBuilder;
use super::translations::{companion, with_all_languages};
use crate::model::{Kind, PageId};
use crate::site::Site;
use crate::source::{Error, ErrorKind, Result, paths};

/// A page's new name that ends in one of these is meant to have it as its extension. Any other
/// ending, as in `v1.3` or `node.js`, is a part of the name.
const TEXT_EXTENSIONS: &str = "md markdown mdown mdx html htm txt text rst adoc asciidoc org pandoc \
    pdc json yaml yml toml xml pdf bak old orig tmp";

/// A `to` that ends in `/`, or that is a folder while `from` is a file, is the folder to move into.
/// But as in a shell, a folder takes the name of a `to` that is not there yet.
/// With `redirect`, the old URLs go on working.
pub fn move_path(site: &Site, from: &str, to: &str, redirect: bool) -> Result<Plan> {
    let site = &*with_all_languages(site);
    let (from, to) = endpoints(site, from, to)?;
    let mut builder = PlanBuilder::new(site, format!("Move {from} to {to}"));
    builder.move_with_translations(&from, &to)?;
    builder.finish_move(redirect)
}

/// The folder that a page stands for, or else its file: what moves when the page moves.
pub fn whole_of(site: &Site, page: PageId) -> Option<String> {
    let is_home = site.page(page).kind == Kind::Home;
    let folder = if is_home { None } else { site.folder_of(crate::site::Target::Page(page)) };
    folder.or_else(|| site.path(page).map(str::to_owned))
}

fn endpoints(site: &Site, from: &str, to: &str) -> Result<(String, String)> {
    let outside =
        |path| Error::of(ErrorKind::OutsideSite, "this lies outside the site").in_file(path);
    let is_into = to.ends_with('/');
    let mut to = paths::follow("", to).ok_or_else(|| outside(to))?;
    let mut from = paths::follow("", from).ok_or_else(|| outside(from))?;
    let on_disk = |path: &str| site.root().join(path);
    if on_disk(&from).symlink_metadata().is_err() {
        // The name on disk may be stored with decomposed accents.
        let known = site.file_at(&from).map(|file| site.files().path(file).to_owned());
        let missing =
            Error::of(ErrorKind::NotFound, "there is no such file or folder").in_file(&from);
        from = known.ok_or_else(|| missing.with_help("check the path"))?;
    }
    let page = site.page_at(&from).map(|id| site.page(id));
    let is_leaf_bundle = page.is_some_and(|page| page.is_bundle && page.kind == Kind::Page);
    let is_into = if on_disk(&from).is_dir() {
        is_into && on_disk(&to).is_dir()
    } else {
        is_into || on_disk(&to).is_dir()
    };
    if is_leaf_bundle && (is_into || !has_extension(&to)) {
        from = paths::parent(&from).to_owned();
    } else if is_leaf_bundle
        && paths::file_name(&from) == paths::file_name(&to)
        && !on_disk(paths::parent(&to)).exists()
        && paths::inside(paths::parent(&from), &to).is_none()
    {
        from = paths::parent(&from).to_owned();
        to = paths::parent(&to).to_owned();
    } else if page.is_some() && !is_into && !site.is_page_source(&to) && !has_extension(&to) {
        to = format!("{to}.{}", paths::extension(&from));
    }
    if is_into {
        to = paths::join(&to, paths::file_name(&from));
    }
    Ok((from, to))
}

pub(super) fn has_extension(page_path: &str) -> bool {
    TEXT_EXTENSIONS.split(' ').any(|known| known.eq_ignore_ascii_case(paths::extension(page_path)))
}

impl PlanBuilder<'_> {
    pub(super) fn move_with_translations(&mut self, from: &str, to: &str) -> Result<()> {
        let site = self.site;
        let refusal = |message: &str| Error::of(ErrorKind::Refused, message).in_file(from);
        let config = site.config();
        let needed = config.folders.sources().chain(config.files.iter().map(|file| &*file.path));
        if from.is_empty() {
            return Err(Error::of(
                ErrorKind::Refused,
                "the site as a whole cannot be moved from inside",
            ));
        } else if from == to {
            return Err(refusal("it is already there"));
        } else if paths::inside(from, to).is_some() {
            return Err(refusal("a folder cannot move into itself"));
        } else if needed.into_iter().any(|needed| paths::inside(from, needed).is_some()) {
            let error = refusal("the site's settings depend on this being where it is");
            return Err(error.with_help("move what is inside it, or move it by hand"));
        }
        self.rename(from, to);
        let files = site.file_at(from).into_iter().chain(site.files().under(from).map(|it| it.0));
        let pages = files.filter_map(|file| site.page_of(file));
        let companions: BTreeSet<(String, String)> = pages
            .flat_map(|page| site.translations(page).iter().map(move |&other| (page, other)))
            .filter_map(|(page, other)| companion(site, page, other, from, to))
            .collect();
        for (from, to) in companions {
            if from != to && self.path_after(&from).as_ref() == Some(&from) {
                self.rename(&from, &to);
            }
        }
        let is_taken = |to: &String| site.root().join(to).symlink_metadata().is_ok();
        let mut renames = self.plan.renames.iter();
        match renames.find(|it| is_taken(&it.to) && it.from.to_lowercase() != it.to.to_lowercase())
        {
            Some(taken) => Err(Error::already_exists(&taken.to, site.root())),
            None => Ok(()),
        }
    }

    pub(super) fn finish_move(mut self, redirect: bool) -> Result<Plan> {
        let followed = self.follow_links()?;
        let site = self.site;
        let lost = site.pages().filter(|(id, _)| followed.page(*id).is_none());
        if let Some(path) = lost.filter_map(|(id, _)| site.path(id)).next() {
            let error = Error::of(ErrorKind::Refused, "this would no longer be a page of the site")
                .in_file(path);
            return Err(error
                .with_help("keep it among the pages and outside any bundle, with its extension"));
        }
        self.refuse_new_collisions(&followed.site)?;
        self.warn_of_visibility(&followed.site);
        if redirect {
            self.add_redirects(&followed)?;
        }
        self.finish()
    }
}

/// A page's path in three: up to its name, its language such as `.fr` if any, and `.md`.
pub fn name_parts<'p>(site: &Site, path: &'p str) -> [&'p str; 3] {
    let bare = paths::without_extension(path);
    let mut codes = site.config().languages.iter().map(|language| &language.code);
    let has_code = codes.any(|code| code.eq_ignore_ascii_case(paths::extension(bare)));
    let name = if has_code { paths::without_extension(bare) } else { bare };
    [name, &bare[name.len()..], &path[bare.len()..]]
}

impl Error {
    pub(in crate::refactor) fn already_exists(path: &str, root: &std::path::Path) -> Self {
        let help = if root.join(path).is_dir() {
            "end the path with / to move into that folder, or choose another name"
        } else {
            "choose another name, or move it away first"
        };
        Self::of(ErrorKind::AlreadyExists, "this already exists, and Deckle does not overwrite")
            .in_file(path)
            .with_help(help)
    }
}
