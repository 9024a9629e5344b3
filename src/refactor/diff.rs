//! A plan as a unified diff of decoded text, for people to read.

use std::time::Duration;

use similar::{ChangeTag, TextDiff};

use super::{FileChange, Plan};

/// After this long, the diff of a file is made less minimal instead of slower.
pub const DIFF_TIMEOUT: Duration = Duration::from_millis(200);

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DiffLine {
    pub kind: DiffKind,
    /// The line has its `+`, `-` or space, and no `\n`.
    pub text: String,
    /// The line number is in the old file for a removed line, and else in the new one. A header has
    /// zero.
    pub number: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DiffKind {
    File,
    Hunk,
    Same,
    Removed,
    Added,
}

impl Plan {
    pub fn diff(&self) -> impl Iterator<Item = DiffLine> {
        self.files.iter().flat_map(|change| {
            let hunks = change.hunks(3);
            let header = change.header(!hunks.is_empty()).into_iter();
            header.map(|text| DiffLine { kind: DiffKind::File, text, number: 0 }).chain(hunks)
        })
    }
}

impl FileChange {
    fn header(&self, has_hunks: bool) -> Vec<String> {
        let (from, to) = self.paths();
        let first = from.or(to).unwrap_or_default();
        let second = to.or(from).unwrap_or_default();
        let mut lines = vec![format!("diff --git a/{first} b/{second}")];
        match (from, to) {
            (None, _) => lines.push("new file mode 100644".to_owned()),
            (_, None) => lines.push("deleted file mode 100644".to_owned()),
            _ if from == to => {}
            _ => lines.extend([format!("rename from {first}"), format!("rename to {second}")]),
        }
        let name = |side, path: Option<&str>| match path {
            // The tab tells `patch` where a name with spaces ends.
            Some(path) => format!("{side}/{path}{}", if path.contains(' ') { "\t" } else { "" }),
            None => "/dev/null".to_owned(),
        };
        if has_hunks {
            lines.extend([format!("--- {}", name('a', from)), format!("+++ {}", name('b', to))]);
        }
        lines
    }

    /// The changed lines, with `context` lines around them.
    pub fn hunks(&self, context: usize) -> Vec<DiffLine> {
        let (old, new) = match self {
            Self::Edit { old, new } if old.text != new.text => (&*old.text, &*new.text),
            Self::Create(new) => ("", &*new.text),
            Self::Remove { old: Some(old), .. } => (&*old.text, ""),
            _ => return Vec::new(),
        };
        let diff = TextDiff::configure().timeout(DIFF_TIMEOUT).diff_lines(old, new);
        let mut lines = Vec::new();
        for hunk in diff.unified_diff().context_radius(context).iter_hunks() {
            lines.push(DiffLine {
                kind: DiffKind::Hunk,
                text: hunk.header().to_string(),
                number: 0,
            });
            for change in hunk.iter_changes() {
                let (kind, sign) = match change.tag() {
                    ChangeTag::Equal => (DiffKind::Same, ' '),
                    ChangeTag::Delete => (DiffKind::Removed, '-'),
                    ChangeTag::Insert => (DiffKind::Added, '+'),
                };
                let text = format!("{sign}{}", change.value().trim_end_matches('\n'));
                let index = change.new_index().or(change.old_index()).unwrap_or_default();
                lines.push(DiffLine { kind, text, number: index + 1 });
                if change.missing_newline() {
                    let text = "\\ No newline at end of file".to_owned();
                    lines.push(DiffLine { kind: DiffKind::Same, text, number: 0 });
                }
            }
        }
        lines
    }
}
