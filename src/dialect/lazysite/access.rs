//! What lazysite shows only to some readers. A static site cannot ask who is reading.

use foldhash::HashSet;

use super::Installation;
use crate::dialect::Reader;
use crate::front_matter::Node;
use crate::model::Config;
use crate::source::paths;

#[derive(Default)]
pub struct Access {
    /// Files and folders from the docroot; the empty path is all of it.
    closed: HashSet<String>,
}

impl Access {
    /// Takes the manager's pages, and whatever `auth/acls.json` restricts or calls a draft.
    pub fn read(reader: &Reader<'_>, installation: &Installation, config: &mut Config) -> Self {
        if !installation.is_current {
            return Self::default();
        }
        let manager = config.settings.text_at("manager_path").filter(|path| path != "/");
        let mut closed = vec![manager.unwrap_or_else(|| "manager".to_owned())];
        let path = installation.own("auth/acls.json");
        if reader.has(&path) {
            let known_findings = config.findings.len();
            let rules = reader.settings(&path, config).map(|file| file.root).unwrap_or_default();
            let restricts = |rule: &Node| {
                !rule.items_at("read").is_empty() || rule.flag_at("draft") == Some(true)
            };
            let restricted = rules.entries().iter().filter(|rule| restricts(&rule.node));
            closed.extend(restricted.map(|rule| rule.key.clone()));
            // As in lazysite, rules that cannot be read close everything.
            if config.findings.len() > known_findings {
                closed.push(String::new());
            }
        }
        Self { closed: closed.iter().map(|path| path.trim_matches('/').to_owned()).collect() }
    }

    /// `path` is from the docroot.
    pub fn is_closed(&self, path: &str) -> bool {
        let folders = path.match_indices('/').map(|(at, _)| &path[..at]);
        let mut names = folders.chain(["", path, paths::without_extension(path)]);
        names.any(|name| self.closed.contains(name))
    }
}

/// Whether a page's front matter, or the site's `auth_default`, has readers sign in or pay.
/// A value that lazysite does not know counts as a guard.
pub fn asks_for_a_reader(front_matter: &Node, variables: &Node) -> bool {
    let demands = |node: &Node| {
        let text = node.text().map(|text| text.trim().to_ascii_lowercase());
        node.flag() != Some(false) && !matches!(text.as_deref(), Some("" | "none" | "optional"))
    };
    front_matter.get("auth").or(variables.get("auth_default")).is_some_and(demands)
        || front_matter.get("payment").is_some_and(demands)
        || !front_matter.items_at("auth_groups").is_empty()
}
