//! The same work on a site of the reader's choice. Nothing in its folder is changed.

use std::fs;
use std::path::Path;

use deckle::{Builder, Options, Site};

use crate::{Result, median, report};

pub fn run(scratch: &Path, root: &Path) -> Result {
    let options = |round: usize| {
        let mut options = Options::default();
        options.state_folder = Some(scratch.join(format!("state{round}")));
        options
    };
    let builder =
        |round: usize| Builder::new().offline(true).output(scratch.join(round.to_string()));
    let cold = median(|round| {
        Ok(builder(round).build(&Site::load_with(root, &options(round))?).map(drop)?)
    })?;
    report("load and build", cold, "");
    let time =
        median(|round| Ok(Site::load_with(root, &options(round)).map(|site| drop(site.audit()))?))?;
    report("load and audit", time, "");

    let mut site = Site::load_with(root, &options(0))?;
    let mut builder = builder(0);
    let (path, text) = titled_page(&site).ok_or("no published page has its title in its file")?;
    let title =
        site.pages().find(|page| page.path() == Some(&path)).map_or("", |it| it.title()).to_owned();
    builder.build(&site)?;
    let edited = |site: &Site, round| site.with_text(&path, &format!("{text}\nRound {round}.\n"));
    let again = median(|round| Ok(builder.build(&edited(&site, round)).map(drop)?))?;
    let share = format!("1/{:.0} of the first", cold.div_duration_f64(again));
    report("build again after editing one page's text", again, &share);
    for (work, edits_title) in [("text", false), ("title", true)] {
        let time = median(|round| {
            site = match edits_title {
                true => {
                    site.with_text(&path, &text.replacen(&title, &format!("{title} {round}"), 1))
                }
                false => edited(&site, round),
            };
            site.audit();
            Ok(())
        })?;
        report(&format!("edit the {work} and audit the site"), time, &path);
    }
    Ok(())
}

/// The path and text of a page from the middle of the site.
fn titled_page(site: &Site) -> Option<(String, String)> {
    let pages: Vec<_> =
        site.pages().filter(|page| page.is_published() && page.path().is_some()).collect();
    pages[pages.len() / 2..].iter().find_map(|page| {
        let text = fs::read_to_string(site.root().join(page.path()?)).ok()?;
        let is_titled = !page.title().is_empty() && text.contains(page.title());
        is_titled.then_some((page.path()?.to_owned(), text))
    })
}
