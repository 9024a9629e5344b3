//! Which shortcodes and hooks a site has, as far as the names of its files tell.

use foldhash::{HashMap, HashSet};

use crate::dialect::hugo::{Component, Hugo};
use crate::generate::engines::hugo::content::parse::enables_inline_shortcodes;
use crate::markdown::{BUILT_IN_SHORTCODES, Call};
use crate::site::Site;
use crate::source::paths;

#[derive(Default)]
pub struct Names {
    /// Each shortcode, and whether it is the site's own rather than a theme's.
    shortcodes: HashMap<String, bool>,
    has_inline_shortcodes: bool,
    /// The kind and the variant of each of the site's own hooks.
    hooks: Vec<(String, String)>,
    pub hook_files: HashSet<String>,
}

impl Names {
    pub fn new(site: &Site, hugo: &Hugo) -> Self {
        let has_inline_shortcodes = enables_inline_shortcodes(&site.config().settings);
        let mut names = Self { has_inline_shortcodes, ..Self::default() };
        for (file, path, mount) in hugo.mounts.files(Component::Layouts, site.files()) {
            let is_own = mount.module == 0;
            if let Some(name) = Call::name_of_template(&path) {
                *names.shortcodes.entry(name.to_lowercase()).or_default() |= is_own;
            } else if is_own
                && paths::file_name(paths::parent(&path)) == "_markup"
                && let Some(name) = paths::file_name(&path).strip_prefix("render-")
            {
                let name = name.split('.').next().unwrap_or_default();
                let (kind, variant) = name.split_once('-').unwrap_or((name, ""));
                names.hooks.push((kind.to_owned(), variant.to_owned()));
                names.hook_files.insert(site.files().path(file).to_owned());
            }
        }
        names
    }

    /// A built-in shortcode suits the built-in styles, so only the site's own counts before it.
    pub fn runs(&self, name: &str) -> bool {
        match self.shortcodes.get(&name.to_lowercase()) {
            Some(&is_own) => is_own || !BUILT_IN_SHORTCODES.contains(&name),
            None if name.ends_with(".inline") => self.has_inline_shortcodes,
            None => Call::HUGO_NAMES.contains(&name),
        }
    }

    pub fn has_hook(&self, kind: &str, variant: &str) -> bool {
        let mut hooks = self.hooks.iter();
        hooks.any(|own| own.0 == kind && (own.1.is_empty() || own.1.eq_ignore_ascii_case(variant)))
    }
}
