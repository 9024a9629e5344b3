//! `deckle list`.

use std::path::PathBuf;
use std::process::ExitCode;

use serde::Serialize;
use unicode_width::UnicodeWidthStr;

use super::{Location, output};
use crate::model::{Kind, LoadOptions, NavEntry, Page, PageId, Status};
use crate::site::Site;
use crate::source::Result;
use crate::source::escape::printable;

#[derive(clap::Args)]
pub struct Arguments {
    /// The site's folder
    #[arg(value_name = "DIR")]
    folder: Option<PathBuf>,
    /// How to print the list
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum Format {
    #[default]
    Text,
    Json,
}

#[derive(Serialize)]
struct Listing<'a> {
    dialect: &'a str,
    pages: Vec<ListedPage<'a>>,
    tree: Vec<TreeRow<'a>>,
}

#[derive(Serialize)]
struct ListedPage<'a> {
    path: Option<&'a str>,
    url: &'a str,
    title: &'a str,
    kind: Kind,
    lang: &'a str,
    published: bool,
    aliases: Vec<&'a str>,
    children: Vec<&'a str>,
    headings: Vec<ListedHeading<'a>>,
}

#[derive(Serialize)]
struct ListedHeading<'a> {
    level: u8,
    id: &'a str,
    text: &'a str,
}

#[derive(Serialize)]
struct TreeRow<'a> {
    title: &'a str,
    url: Option<&'a str>,
    path: Option<&'a str>,
    header: bool,
    number: &'a str,
    hidden: bool,
    /// The name of the menu that the entry is in.
    menu: &'a str,
    children: Vec<TreeRow<'a>>,
}

impl Arguments {
    pub fn run(self, location: &Location) -> Result<ExitCode> {
        let site = location.load(self.folder.as_deref(), LoadOptions::default())?;
        let mut pages: Vec<_> = site.pages().filter(|(_, page)| page.exists()).collect();
        pages.sort_by_key(|(_, page)| &page.url);
        match self.format {
            Format::Text => print_table(&site, &pages)?,
            Format::Json => {
                let pages = pages.iter().map(|&(id, page)| listed(&site, id, page)).collect();
                let tree =
                    site.tree(0).flat_map(|menu| rows(&site, &menu.name, &menu.entries)).collect();
                output::print_json(&Listing { dialect: site.config().dialect, pages, tree })?;
            }
        }
        for finding in &site.config().findings {
            output::say(format_args!("{}: {finding}", finding.severity.name()));
        }
        Ok(ExitCode::SUCCESS)
    }
}

fn listed<'a>(site: &'a Site, id: PageId, page: &'a Page) -> ListedPage<'a> {
    let headings = site.document(id).into_iter().flat_map(|document| &document.body.headings);
    ListedPage {
        path: site.path(id),
        url: &page.url,
        title: &page.title,
        kind: page.kind,
        lang: &site.language(id).code,
        published: page.published,
        aliases: page.aliases.iter().map(|alias| &*alias.url).collect(),
        children: page.children.iter().map(|&child| &*site.page(child).url).collect(),
        headings: headings
            .map(|heading| ListedHeading {
                level: heading.level,
                id: &heading.id,
                text: &heading.text,
            })
            .collect(),
    }
}

fn rows<'a>(site: &'a Site, menu: &'a str, entries: &'a [NavEntry]) -> Vec<TreeRow<'a>> {
    let row = |entry: &'a NavEntry| {
        let page = entry.page.map(|id| site.page(id)).filter(|page| page.exists());
        TreeRow {
            title: &entry.title,
            url: page.map(|page| &*page.url).or_else(|| Some(&entry.link.as_ref()?.link.target)),
            path: entry.page.and_then(|id| site.path(id)),
            header: entry.is_header,
            number: &entry.number,
            hidden: entry.hidden,
            menu,
            children: rows(site, menu, &entry.children),
        }
    };
    entries.iter().map(row).collect()
}

fn print_table(site: &Site, pages: &[(PageId, &Page)]) -> Result<()> {
    // One long name must not push every other line off the screen.
    const WIDEST: usize = 48;
    let lines: Vec<_> = pages
        .iter()
        .map(|&(id, page)| ([printable(&page.url), printable(site.path(id).unwrap_or("-"))], page))
        .collect();
    let widths = [0, 1].map(|column| {
        lines.iter().map(|(cells, _)| cells[column].width()).max().unwrap_or(0).min(WIDEST)
    });
    output::print(|out| {
        for (cells, page) in &lines {
            for (cell, width) in cells.iter().zip(widths) {
                write!(out, "{cell}{:1$}  ", "", width.saturating_sub(cell.width()))?;
            }
            match page.status {
                Status::Ready => writeln!(out, "{}", printable(&page.title))?,
                status => writeln!(out, "{} ({})", printable(&page.title), status.reason())?,
            }
        }
        Ok(())
    })
}
