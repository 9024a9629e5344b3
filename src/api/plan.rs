//! Changing a site's sources.

use std::fmt::Write;

use super::Site;
use crate::refactor::{self, Journal, KeyChanges, headings};
use crate::source::Result;

/// A change to a site that has been worked out but not made.
#[derive(Clone, Debug)]
#[must_use = "a plan changes nothing until it is applied"]
pub struct Plan(refactor::Plan);

impl Plan {
    /// The change as a unified diff.
    pub fn diff(&self) -> String {
        self.0.diff().fold(String::new(), |mut diff, line| {
            let _ = writeln!(diff, "{}", line.text);
            diff
        })
    }

    /// What the plan cannot put right, such as a link that it cannot rewrite.
    pub fn warnings(&self) -> &[String] {
        &self.0.warnings
    }
}

impl Site {
    /// Plans to move a page, bundle, section or asset. Every link to it follows.
    pub fn plan_move(&self, from: &str, to: &str) -> Result<Plan> {
        refactor::move_path(&self.inner, from, to, false).map(Plan)
    }

    /// Plans to set a front-matter key, which may be dotted, to a value written as YAML. If the
    /// page's URL changes, links follow.
    pub fn plan_set(&self, page: &str, key: &str, value: &str) -> Result<Plan> {
        let changes =
            KeyChanges { set: vec![(key.to_owned(), value.to_owned())], ..KeyChanges::default() };
        refactor::set_keys(&self.inner, page, &changes).map(Plan)
    }

    /// Plans to give the heading with this id other text. Links to it follow.
    pub fn plan_rename_heading(&self, page: &str, id: &str, text: &str) -> Result<Plan> {
        headings::rename(&self.inner, page, headings::find(&self.inner, page, id)?, text).map(Plan)
    }

    /// Makes the change on disk, wholly or not at all, and records it for `deckle undo`.
    ///
    /// It is refused if one of its files has changed since this snapshot. The snapshot stays as
    /// it is, so load the site again to go on.
    pub fn apply(&self, plan: &Plan) -> Result<()> {
        Journal::new(&self.user_folders()?, self.root()).apply(&plan.0)
    }
}
