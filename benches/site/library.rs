//! Work on a site that is already loaded, as the workstation does it.

use std::path::Path;
use std::time::Instant;

use deckle::{Builder, Options, Site};

use crate::sample::Sample;
use crate::{Result, median, report};

pub fn run(scratch: &Path, pages: usize) -> Result {
    let mut options = Options::default();
    options.state_folder = Some(scratch.join("state"));
    for (name, themed) in [("prose", false), ("docs theme", true)] {
        let sample = Sample { themed, ..Sample::prose(pages) };
        let root = scratch.join(name);
        sample.write(&root)?;
        let start = Instant::now();
        let site = Site::load_with(&root, &options)?;
        let mut builder = Builder::new();
        builder.build(&site)?;
        let cold = start.elapsed();
        report(&format!("load and build, {name}"), cold, "");
        let path = sample.path(pages / 2);
        let edited =
            |round| site.with_text(&path, &format!("{}\nRound {round}.\n", sample.page(pages / 2)));
        let again = median(|round| Ok(builder.build(&edited(round)).map(drop)?))?;
        report(
            "build again after editing one page's text",
            again,
            &format!("1/{:.0} of the first", cold.div_duration_f64(again)),
        );
        if !themed {
            moves(&site, &path)?;
        }
    }
    Ok(())
}

fn moves(site: &Site, path: &str) -> Result {
    let time = median(|_| Ok(site.plan_move(path, "content/s0/moved.md").map(drop)?))?;
    report("plan to move a page", time, "");
    let time = median(|_| Ok(site.plan_move("content/s0", "content/moved").map(drop)?))?;
    report("plan to move a section of 50 pages", time, "");
    Ok(())
}
