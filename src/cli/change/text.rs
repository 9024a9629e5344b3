//! `rename-heading`, `rename-term` and `replace`.

use std::path::PathBuf;

use super::Apply;
use crate::cli::{Location, output};
use crate::model::LoadOptions;
use crate::refactor::replace::Search;
use crate::refactor::{headings, terms};
use crate::source::{Error, Result, escape};

#[derive(clap::Args)]
pub struct RenameHeading {
    /// The file of the page that has the heading
    page: PathBuf,
    /// The heading's id, as in a link to it
    #[arg(allow_hyphen_values = true)]
    old_id: String,
    /// What it is to say, in Markdown
    #[arg(allow_hyphen_values = true)]
    new_text: String,
    #[command(flatten)]
    apply: Apply,
}

impl RenameHeading {
    pub fn run(self, location: &Location) -> Result<()> {
        self.apply.run(location, Some(&self.page), |site| {
            let path = location.path_in(site, &self.page)?;
            headings::rename(
                site,
                &path,
                headings::find(site, &path, &self.old_id)?,
                &self.new_text,
            )
        })
    }
}

#[derive(clap::Args)]
pub struct RenameTerm {
    /// The front-matter key, such as `tags`
    taxonomy: String,
    /// The term as it is now
    old: String,
    /// If it is a term already, the two are merged
    new: String,
    #[command(flatten)]
    apply: Apply,
}

impl RenameTerm {
    pub fn run(self, location: &Location) -> Result<()> {
        self.apply
            .run(location, None, |site| terms::rename(site, &self.taxonomy, &self.old, &self.new))
    }
}

#[derive(clap::Args)]
pub struct Replace {
    /// The text to look for
    find: String,
    /// With --regex, `$1` or `${name}` stands for a group
    replacement: String,
    /// Read FIND as a regular expression
    #[arg(short = 'e', long)]
    regex: bool,
    /// Match in either letter case
    #[arg(short, long)]
    ignore_case: bool,
    /// Leave the targets of links alone
    #[arg(long)]
    spare_links: bool,
    /// Print the hits with their numbers, and change nothing
    #[arg(long)]
    list: bool,
    /// Leave out the hits with these numbers
    #[arg(long, value_name = "N,N", value_delimiter = ',')]
    skip: Vec<usize>,
    #[command(flatten)]
    apply: Apply,
}

impl Replace {
    pub fn run(self, location: &Location) -> Result<()> {
        let Self { find, replacement, regex, ignore_case, spare_links, list, skip, apply } = self;
        let search = Search {
            find,
            replacement,
            is_regex: regex,
            ignores_case: ignore_case,
            spares_links: spare_links,
        };
        if list {
            return list_hits(location, &search);
        }
        apply.run(location, None, |site| {
            let hits = search.hits(site, usize::MAX)?;
            if let Some(number) = skip.iter().find(|number| !(1..=hits.len()).contains(*number)) {
                return Err(Error::new(format!("there is no hit {number}")).with_help("see --list"));
            }
            let kept = (1..).zip(hits).filter(|(number, _)| !skip.contains(number));
            search.plan(site, &kept.map(|(_, hit)| hit).collect::<Vec<_>>())
        })
    }
}

fn list_hits(location: &Location, search: &Search) -> Result<()> {
    let site = location.load(None, LoadOptions::default())?;
    let hits = search.hits(&site, usize::MAX)?;
    output::print(|out| {
        for (number, hit) in (1..).zip(&hits) {
            let Some(file) = site.text(&hit.path) else { continue };
            let column = file.position(hit.splice.range.start).column;
            let context = file.text[hit.context.clone()].trim();
            let line = format!("{number} {}:{}:{column}: {context}", hit.path, hit.line);
            writeln!(out, "{}", escape::printable(&line))?;
        }
        Ok(())
    })
}
