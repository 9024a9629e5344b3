//! What all changing commands share: lock, load, plan, then print or apply.

use std::io::{self, IsTerminal};
use std::path::Path;

use crate::cli::{Location, location, output};
use crate::dialect;
use crate::refactor::{DiffKind, Journal, PatchText, Plan};
use crate::site::Site;
use crate::source::folders::UserFolders;
use crate::source::{Result, escape, paths};

/// More would bury the summary; a dry run lists them all.
const URLS_SHOWN: usize = 10;

#[derive(clap::Args)]
pub struct Apply {
    /// Print the change as a unified diff, and change nothing
    #[arg(long)]
    pub dry_run: bool,
}

impl Apply {
    /// Plans a change to the site that holds `file`, or else the working folder, and makes it.
    pub fn run(
        &self,
        location: &Location,
        file: Option<&Path>,
        plan: impl FnOnce(&Site) -> Result<Plan>,
    ) -> Result<()> {
        // From inside a site, a stray path is a mistake rather than the start of another site.
        let is_in_site = |path: &Path| dialect::find_root(&paths::canonical(path)).is_some();
        let file = file.filter(|file| is_in_site(file) || !is_in_site(Path::new(".")));
        let (root, options) = location.find_for(file)?;
        self.run_at(&root, || {
            let site = location::load(&root, options)?;
            let mut plan = plan(&site)?;
            plan.warn_of_new_faults(&site);
            Ok(plan)
        })
    }

    /// The site is locked while `plan` reads it, so no other Deckle can make the plan stale.
    pub fn run_at(&self, root: &Path, plan: impl FnOnce() -> Result<Plan>) -> Result<()> {
        if self.dry_run {
            let plan = plan()?;
            plan.check(root)?;
            print_diff(&plan, || plan.patch(root, PatchText::AnyEncoding))?;
            return self.report(&plan);
        }
        let journal = Journal::new(&UserFolders::find()?, root);
        let lock = journal.lock()?;
        if let Some(message) = &lock.recovered {
            output::say(message);
        }
        let plan = plan()?;
        lock.apply(&plan)?;
        self.report(&plan)
    }

    pub fn report(&self, plan: &Plan) -> Result<()> {
        let shown = if self.dry_run { usize::MAX } else { URLS_SHOWN };
        for url in plan.urls.iter().take(shown) {
            output::say(format_args!("{} → {}", url.from, url.to));
        }
        if plan.urls.len() > shown {
            output::say(format_args!("and {} more URLs", plan.urls.len() - shown));
        }
        for warning in &plan.warnings {
            output::say(format_args!("warning: {warning}"));
        }
        let note = if self.dry_run { " (dry run)" } else { "" };
        output::say(format_args!("{}: {}{note}", plan.title, plan.summary()));
        Ok(())
    }
}

/// A pipe gets the patch, which holds the files' own bytes. A terminal gets their text, made safe.
pub(super) fn print_diff(plan: &Plan, patch: impl FnOnce() -> Result<Vec<u8>>) -> Result<()> {
    if !io::stdout().is_terminal() {
        let patch = patch()?;
        return output::print(|out| out.write_all(&patch));
    }
    let has_colour = std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    output::print(|out| {
        for line in plan.diff() {
            let text = line.text.trim_end_matches('\r').replace('\t', "    ");
            let colour = match line.kind {
                DiffKind::File => Some(1),
                DiffKind::Hunk => Some(36),
                DiffKind::Removed => Some(31),
                DiffKind::Added => Some(32),
                DiffKind::Same => None,
            };
            let text = escape::printable(&text);
            match colour {
                Some(colour) if has_colour => writeln!(out, "\x1b[{colour}m{text}\x1b[0m")?,
                _ => writeln!(out, "{text}")?,
            }
        }
        Ok(())
    })
}
