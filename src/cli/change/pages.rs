//! `new`, `set`, `mv`, `rm` and `reorder`.

use std::path::{Path, PathBuf};

use super::Apply;
use crate::cli::{Location, output};
use crate::model::PageId;
use crate::refactor::navigation::{self, Side};
use crate::refactor::{self, KeyChanges, NewPage, Removal};
use crate::site::Site;
use crate::source::{Error, Result};

#[derive(clap::Args)]
pub struct New {
    /// The file to create; a path outside the content folder counts from that folder
    page: PathBuf,
    /// The archetype to start from
    #[arg(short, long, value_name = "K")]
    kind: Option<String>,
    /// The title, if not the one that the file's name gives
    #[arg(short, long, value_name = "T")]
    title: Option<String>,
    /// Also add the page to the summary
    #[arg(long)]
    nav: bool,
    #[command(flatten)]
    apply: Apply,
}

impl New {
    pub fn run(self, location: &Location) -> Result<()> {
        let Self { page, kind, title, nav, apply } = self;
        let mut created = String::new();
        apply.run(location, Some(&page), |site| {
            let path = path_with_slash(location, site, &page)?;
            let (plan, path) =
                refactor::new_page(site, &NewPage { path, title, kind, listed: nav })?;
            created = path;
            Ok(plan)
        })?;
        if apply.dry_run {
            return Ok(());
        }
        output::print(|out| writeln!(out, "{}", crate::source::escape::printable(&created)))
    }
}

#[derive(clap::Args)]
pub struct Set {
    /// The file of the page to change
    page: PathBuf,
    /// VALUE is read as YAML; KEY may be dotted
    #[arg(value_name = "KEY=VALUE", value_parser = assignment, required_unless_present = "unset")]
    values: Vec<(String, String)>,
    /// Remove this key
    #[arg(long, value_name = "KEY")]
    unset: Vec<String>,
    /// If the URL changes, make the old one redirect
    #[arg(long)]
    alias: bool,
    #[command(flatten)]
    apply: Apply,
}

fn assignment(argument: &str) -> Result<(String, String), &'static str> {
    let parts = argument.split_once('=').map(|(key, value)| (key.trim(), value));
    let (key, value) = parts.ok_or("write it as KEY=VALUE")?;
    if key.split('.').any(str::is_empty) {
        return Err("the key, or a part of it, is empty");
    }
    Ok((key.to_owned(), value.to_owned()))
}

impl Set {
    pub fn run(self, location: &Location) -> Result<()> {
        let changes = KeyChanges { set: self.values, unset: self.unset, redirect: self.alias };
        self.apply.run(location, Some(&self.page), |site| {
            refactor::set_keys(site, &location.path_in(site, &self.page)?, &changes)
        })
    }
}

#[derive(clap::Args)]
pub struct Mv {
    /// The page, bundle, section or other file to move
    from: PathBuf,
    /// The new path, or a folder to move into (end it with /)
    to: PathBuf,
    /// Make the old URLs redirect to the new ones
    #[arg(long)]
    alias: bool,
    #[command(flatten)]
    apply: Apply,
}

impl Mv {
    pub fn run(self, location: &Location) -> Result<()> {
        self.apply.run(location, Some(&self.from), |site| {
            let from = location.path_in(site, &self.from)?;
            refactor::move_path(
                site,
                &from,
                &path_with_slash(location, site, &self.to)?,
                self.alias,
            )
        })
    }
}

#[derive(clap::Args)]
pub struct Rm {
    /// The page, folder or other file to delete
    page: PathBuf,
    /// Point the links to it at this page
    #[arg(long, value_name = "PAGE")]
    redirect_to: Option<PathBuf>,
    /// Also make its URL redirect to that page
    #[arg(long, requires = "redirect_to")]
    alias: bool,
    /// Delete it even if that breaks links
    #[arg(short, long)]
    force: bool,
    #[command(flatten)]
    apply: Apply,
}

impl Rm {
    pub fn run(self, location: &Location) -> Result<()> {
        self.apply.run(location, Some(&self.page), |site| {
            let removal = match &self.redirect_to {
                Some(target) => {
                    Removal::PointAt { page: page(location, site, target)?, redirect: self.alias }
                }
                None if self.force => Removal::BreakLinks,
                None => Removal::RefuseIfLinked,
            };
            refactor::remove(site, &location.path_in(site, &self.page)?, removal)
        })
    }
}

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("side").required(true))]
pub struct Reorder {
    /// The page to move in the navigation
    page: PathBuf,
    /// Put it before this page
    #[arg(long, value_name = "OTHER", group = "side")]
    before: Option<PathBuf>,
    /// Put it after this page
    #[arg(long, value_name = "OTHER", group = "side")]
    after: Option<PathBuf>,
    /// Put it last under this page
    #[arg(long, value_name = "OTHER", group = "side")]
    into: Option<PathBuf>,
    /// If that moves files, make the old URLs redirect
    #[arg(long)]
    alias: bool,
    #[command(flatten)]
    apply: Apply,
}

impl Reorder {
    pub fn run(self, location: &Location) -> Result<()> {
        let (side, other) = match (self.before, self.after) {
            (Some(other), _) => (Side::Before, other),
            (_, Some(other)) => (Side::After, other),
            _ => (Side::Into, self.into.unwrap_or_default()),
        };
        self.apply.run(location, Some(&self.page), |site| {
            let moved = page(location, site, &self.page)?;
            let other = page(location, site, &other)?;
            navigation::reorder_pages(site, moved, side, other, self.alias)
        })
    }
}

/// The page that a file or a folder stands for.
fn page(location: &Location, site: &Site, file: &Path) -> Result<PageId> {
    let path = location.path_in(site, file)?;
    let is_folder =
        |&id: &PageId| site.folder_of(crate::site::Target::Page(id)).as_ref() == Some(&path);
    let found = site.page_at(&path).or_else(|| site.structure().page_ids().find(is_folder));
    found.ok_or_else(|| {
        let error = Error::new("this is not a page of the site").in_file(&path);
        error.with_help("`deckle list` shows the pages")
    })
}

/// A last `/` says that the path is a folder, though that may not exist yet.
fn path_with_slash(location: &Location, site: &Site, file: &Path) -> Result<String> {
    let is_folder =
        file.to_string_lossy().ends_with(std::path::is_separator) || file.file_name().is_none();
    Ok(location.path_in(site, file)? + if is_folder { "/" } else { "" })
}
