//! Changing a site's sources.

use std::path::PathBuf;

use super::Site;
use crate::refactor::{self, Journal, KeyChanges, PatchText, headings};
use crate::source::Result;

/// A change to a site that has been worked out but not made.
#[derive(Clone, Debug)]
#[must_use = "a plan changes nothing until it is applied"]
pub struct Plan {
    inner: refactor::Plan,
    root: PathBuf,
}

impl Plan {
    /// The change as a unified diff that `git apply` takes. A file that is not UTF-8 gets a
    /// binary patch.
    pub fn diff(&self) -> String {
        match self.inner.patch(&self.root, PatchText::Utf8) {
            Ok(patch) => String::from_utf8_lossy(&patch).into_owned(),
            // Applying this plan will say why it has no bytes, and until then its text is shown.
            Err(_) => self.inner.diff().map(|line| line.text + "\n").collect(),
        }
    }

    /// What the plan cannot put right, such as a link that it cannot rewrite.
    pub fn warnings(&self) -> &[String] {
        &self.inner.warnings
    }
}

impl Site {
    /// Plans to move a page, bundle, section or asset. Every link to it follows.
    pub fn plan_move(&self, from: &str, to: &str) -> Result<Plan> {
        refactor::move_path(&self.inner, from, to, false).map(|plan| self.wrap(plan))
    }

    /// Plans to set a front-matter key, which may be dotted, to a value written as YAML. If the
    /// page's URL changes, links follow.
    pub fn plan_set(&self, page: &str, key: &str, value: &str) -> Result<Plan> {
        let changes =
            KeyChanges { set: vec![(key.to_owned(), value.to_owned())], ..KeyChanges::default() };
        refactor::set_keys(&self.inner, page, &changes).map(|plan| self.wrap(plan))
    }

    /// Plans to give the heading with this id other text. Links to it follow.
    pub fn plan_rename_heading(&self, page: &str, id: &str, text: &str) -> Result<Plan> {
        headings::rename(&self.inner, page, headings::find(&self.inner, page, id)?, text)
            .map(|plan| self.wrap(plan))
    }

    /// Makes the change on disk, wholly or not at all, and records it for `deckle undo`.
    ///
    /// It is refused if one of its files has changed since this snapshot. The snapshot stays as
    /// it is, so load the site again to go on.
    pub fn apply(&self, plan: &Plan) -> Result<()> {
        Journal::new(&self.user_folders()?, self.root()).apply(&plan.inner)
    }

    fn wrap(&self, inner: refactor::Plan) -> Plan {
        Plan { inner, root: self.root().to_owned() }
    }
}
