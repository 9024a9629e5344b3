//! `deckle check --fix`.

use std::collections::BTreeSet;
use std::path::Path;

use crate::audit::Auditor;
use crate::cli::Location;
use crate::cli::change::Apply;
use crate::model::LoadOptions;
use crate::refactor::Plan;
use crate::site::{Change, Site};
use crate::source::{Result, Splice, counted};

/// Fixing a link's path can reveal a mistake in its fragment, and that one a redirect.
const ROUNDS: usize = 3;

pub fn run(
    location: &Location,
    folder: Option<&Path>,
    auditor: &Auditor,
    dry_run: bool,
) -> Result<()> {
    let (root, _) = location.find(folder, LoadOptions::default())?;
    Apply { dry_run }
        .run_at(&root, || plan(&location.load(folder, LoadOptions::default())?, auditor))
}

fn plan(site: &Site, auditor: &Auditor) -> Result<Plan> {
    let mut fixed = site.clone();
    let mut paths = BTreeSet::new();
    let mut count = 0;
    for _ in 0..ROUNDS {
        let edits = auditor.check(&fixed).certain_fixes();
        if edits.is_empty() {
            break;
        }
        count += edits.values().map(Vec::len).sum::<usize>();
        let changes = edits.iter().filter_map(|(path, splices)| {
            let file = fixed.text(path)?;
            Some(Change::Text(file.with_text(Splice::apply_all(&file.text, splices)?)))
        });
        fixed = fixed.with_changes(changes.collect());
        paths.extend(edits.into_keys());
    }
    let mut plan = Plan::new(format!("Fix {}", counted(count, "finding")));
    for path in paths {
        plan.rewrite(&*site.read(&path)?, fixed.read(&path)?.text.clone());
    }
    Ok(plan.completed(site))
}
