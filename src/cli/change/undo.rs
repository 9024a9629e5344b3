//! `undo`.

use super::Apply;
use super::apply::print_diff;
use crate::cli::{Location, output};
use crate::refactor::Journal;
use crate::source::folders::UserFolders;
use crate::source::{Result, escape};

#[derive(clap::Args)]
pub struct Undo {
    /// Print the changes that can be undone, the newest first
    #[arg(long, conflicts_with_all = ["skip", "dry_run"])]
    list: bool,
    /// Keep the last change for good, so that undo reaches the one before it
    #[arg(long, conflicts_with = "dry_run")]
    skip: bool,
    #[command(flatten)]
    apply: Apply,
}

impl Undo {
    pub fn run(self, location: &Location) -> Result<()> {
        let journal = Journal::new(&UserFolders::find()?, &location.find_for(None)?.0);
        if self.list {
            let titles = journal.titles().collect::<Result<Vec<_>>>()?;
            return output::print_lines(titles.iter().map(|title| escape::printable(title)));
        } else if self.apply.dry_run {
            let plan = journal.plan_undo()?;
            print_diff(&plan, || journal.undo_patch())?;
            return self.apply.report(&plan);
        }
        let lock = journal.lock()?;
        if let Some(message) = &lock.recovered {
            // The interrupted change was the last one, and it is taken back now.
            output::say(message);
            return Ok(());
        } else if !self.skip {
            return self.apply.report(&lock.undo()?);
        }
        let title = journal.titles().next().and_then(Result::ok).unwrap_or_default();
        lock.skip()?;
        output::say(format_args!("“{title}” stays, and can no longer be undone"));
        Ok(())
    }
}
