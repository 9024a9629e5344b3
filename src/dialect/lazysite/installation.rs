//! Where lazysite keeps its own files, which it has moved between versions.

use std::path::Path;

use crate::front_matter::Node;
use crate::source::paths;

const DOCROOT: &str = "public_html";

/// Paths are from the site's root.
#[derive(Clone, Debug, Default)]
pub struct Installation {
    pub docroot: String,
    /// The folder of settings and templates, which is never published.
    pub system_folder: String,
    /// It has `lazysite/`, not the earlier `templates/`.
    pub is_current: bool,
}

impl Installation {
    pub fn find(root: &Path) -> Option<Self> {
        let current = ["lazysite.conf", "nav.conf", "templates/view.tt"];
        let layouts = [
            (DOCROOT, "public_html-lazysite", true),
            (DOCROOT, "public_html/lazysite", true),
            (DOCROOT, "public_html/templates", false),
            ("", "lazysite", true),
            ("", "templates", false),
        ];
        let (docroot, system_folder, is_current) =
            layouts.into_iter().find(|&(_, folder, is_current)| {
                let markers = if is_current { &current[..] } else { &["layout.tt"] };
                markers.iter().any(|marker| root.join(folder).join(marker).is_file())
            })?;
        Some(Self {
            docroot: docroot.to_owned(),
            system_folder: system_folder.to_owned(),
            is_current,
        })
    }

    /// The path from the docroot, if the file is one that visitors can be given.
    pub fn served<'p>(&self, path: &'p str) -> Option<&'p str> {
        let inner = paths::inside(&self.docroot, path)?;
        let top = inner.split('/').next()?;
        let is_private = paths::inside(&self.system_folder, path).is_some()
            || matches!(top, "cgi-bin" | "deckle.yaml" | "deckle.yml")
            || (self.is_current && (top == "lazysite" || paths::extension(path) == "brief"))
            || (top == "templates" && matches!(paths::extension(path), "tt" | "vars"));
        (!is_private).then_some(inner)
    }

    pub fn variables_file(&self) -> String {
        self.own(if self.is_current { "lazysite.conf" } else { "layout.vars" })
    }

    pub fn nav_file(&self, variables: &Node) -> Option<String> {
        if !self.is_current {
            return None;
        }
        match variables.text_at("nav_file") {
            Some(path) if path != "lazysite/nav.conf" => paths::follow(&self.docroot, &path),
            _ => Some(self.own("nav.conf")),
        }
    }

    /// The folder that holds `registries/`.
    pub fn templates(&self) -> String {
        self.own(if self.is_current { "templates" } else { "" })
    }

    pub fn template_folders(&self) -> Vec<String> {
        let mut folders = vec![self.templates()];
        if self.is_current {
            folders.push(self.own("layouts"));
        }
        folders
    }

    /// Where the layout of this name, or else the site's only one, can be. The first that exists counts.
    pub fn layouts(&self, name: Option<&str>) -> Vec<String> {
        if !self.is_current {
            return vec![self.own("layout.tt")];
        }
        let is_name =
            |name: &&str| name.bytes().all(|b| b.is_ascii_alphanumeric() || b"_-".contains(&b));
        let named = name.filter(is_name);
        let named = named.map(|name| self.own(&format!("layouts/{name}/layout.tt")));
        let only = self.own("templates/view.tt");
        named.into_iter().chain([only]).collect()
    }

    /// The file that a template at `path` writes, if it is a registry.
    pub fn registry<'p>(&self, path: &'p str) -> Option<&'p str> {
        let name = paths::inside(&self.templates(), path)?.strip_prefix("registries/")?;
        name.strip_suffix(".tt").filter(|name| !name.is_empty() && !name.contains('/'))
    }

    /// A file in lazysite's own folder.
    pub fn own(&self, name: &str) -> String {
        paths::join(&self.system_folder, name)
    }
}
