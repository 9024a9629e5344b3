//! The names that list templates had before Hugo 0.146, and what each stands for now.

use super::super::project::Project;
use super::name::TemplateName;
use crate::source::paths;

/// In each list, an earlier name wins. `ONE` and `MANY` are a taxonomy's singular and plural.
const TERM: [&str; 12] = [
    "MANY/term",
    "MANY/ONE",
    "term/term",
    "term/ONE",
    "term/taxonomy",
    "term/list",
    "taxonomy/term",
    "taxonomy/ONE",
    "ONE/term",
    "ONE/ONE",
    "_default/ONE",
    "_default/taxonomy",
];
const TAXONOMY: [&str; 12] = [
    "MANY/ONE.terms",
    "MANY/terms",
    "ONE/ONE.terms",
    "ONE/terms",
    "ONE/taxonomy",
    "ONE/list",
    "taxonomy/ONE.terms",
    "taxonomy/terms",
    "taxonomy/taxonomy",
    "taxonomy/list",
    "_default/ONE.terms",
    "_default/terms",
];

/// An old path without its suffixes, and the pages that it serves.
struct OldName {
    path: String,
    folder: String,
    kind: &'static str,
}

pub struct OldNames(Vec<OldName>);

impl OldNames {
    pub fn new(project: &Project, languages: usize) -> Self {
        let mut taxonomies = Vec::new();
        for language in 0..languages {
            match project.settings(language).get("taxonomies") {
                Some(map) => taxonomies.extend(map.entries().iter().filter_map(|entry| {
                    Some((entry.key.to_lowercase(), entry.node.text()?.to_lowercase()))
                })),
                None => taxonomies.extend(
                    [("tag", "tags"), ("category", "categories")]
                        .map(|(one, many)| (one.into(), many.into())),
                ),
            }
        }
        let mut names = Vec::new();
        for (patterns, kind) in [(TERM, "term"), (TAXONOMY, "taxonomy")] {
            for pattern in patterns {
                if !pattern.contains("ONE") && !pattern.contains("MANY") {
                    names.push(OldName { path: pattern.to_owned(), folder: String::new(), kind });
                    continue;
                }
                for (one, many) in &taxonomies {
                    let path = pattern.replace("ONE", one).replace("MANY", many);
                    names.push(OldName { path, folder: many.clone(), kind });
                }
            }
        }
        for path in ["section/section", "section/list"] {
            names.push(OldName { path: path.into(), folder: String::new(), kind: "section" });
        }
        Self(names)
    }

    /// What else the layout at `path` is found as, each with its rank among the old names.
    pub fn meanings(&self, path: &str, name: &TemplateName) -> Vec<(usize, TemplateName)> {
        let path = path.to_lowercase();
        let bare = paths::without_extension(&path);
        let meaning = |folder: &str, kind: &str| TemplateName {
            folder: folder.to_owned(),
            kind: kind.to_owned(),
            layout: String::new(),
            ..name.clone()
        };
        let ranked = self.0.iter().enumerate().filter(|(_, old)| old.path == bare);
        let mut meanings: Vec<_> =
            ranked.map(|(rank, old)| (rank + 3, meaning(&old.folder, old.kind))).collect();
        // A section's template could be named after the section.
        let section = paths::file_name(bare);
        if name.layout == section
            && !["list", "single", "all"].contains(&section)
            && let Some(rank) =
                [section, "section", "_default"].iter().position(|it| *it == paths::parent(bare))
        {
            meanings.push((rank, meaning(section, "section")));
        }
        meanings
    }
}
