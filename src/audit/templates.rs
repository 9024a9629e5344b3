//! What a site's own templates add to its pages, as far as that shows without running them.

use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use crate::markdown::{BUILT_IN_SHORTCODES, Call};
use crate::model::{Document, FileId};
use crate::site::Site;
use crate::source::paths;

/// The site's scan puts this in place of each byte of a template tag.
const TAG: char = '\u{1}';

#[derive(Default)]
pub struct Templates {
    documents: Vec<(FileId, Arc<Document>)>,
    /// The ids that layouts give to every page.
    ids: HashSet<String>,
    /// How the ids start that layouts compute, such as the `year-` of `year-{{ year }}`.
    id_starts: Vec<String>,
    shortcodes: HashMap<String, Shortcode>,
    /// The Go shortcodes of the site, of its themes and of Hugo itself, in lower case.
    go_shortcodes: HashSet<String>,
    /// Whether a page leads to the pages of its terms.
    pub show_terms: bool,
}

pub struct Shortcode {
    document: Arc<Document>,
    /// It is not in the language of Deckle's own themes.
    is_foreign: bool,
}

impl Templates {
    pub fn of(site: &Site) -> Self {
        let mut templates = Self::default();
        let files = site.files();
        let config = site.config();
        let mut has_layouts = false;
        let mut name_terms = false;
        for folder in &config.folders.templates {
            for (id, path) in files.under(folder).filter(|(_, path)| site.is_template(path)) {
                let Some(document) = files.document(id) else { continue };
                templates.documents.push((id, document.clone()));
                let inside = paths::inside(folder, path).unwrap_or_default();
                let is_foreign = paths::file_name(folder) != "templates";
                if let Some(name) = Call::name_of_template(inside) {
                    templates
                        .add_shortcode(name, Shortcode { document: document.clone(), is_foreign });
                    continue;
                }
                templates.add_layout(document);
                let text = &document.file.text;
                has_layouts |= !is_foreign && paths::stem(path) == "single";
                name_terms |= text.contains("terms")
                    || config.taxonomies.iter().any(|name| text.contains(name));
            }
        }
        if config.conventions.template_engine == Some("hugo") {
            templates.go_shortcodes = go_shortcodes(site);
        }
        templates.show_terms = name_terms || !has_layouts;
        templates
    }

    fn add_shortcode(&mut self, name: &str, shortcode: Shortcode) {
        if self.shortcodes.get(name).is_none_or(|known| known.is_foreign) {
            self.shortcodes.insert(name.to_owned(), shortcode);
        }
    }

    fn add_layout(&mut self, document: &Document) {
        for id in document.body.ids() {
            match id.split_once(TAG) {
                None => {
                    self.ids.insert(id.to_owned());
                }
                Some(("", _)) => {}
                Some((start, _)) => self.id_starts.push(start.to_owned()),
            }
        }
    }

    /// Whether none has changed, given that the site has the same files.
    pub fn are_those_of(&self, site: &Site) -> bool {
        self.documents.iter().all(|(id, known)| {
            site.files().document(*id).is_some_and(|document| Arc::ptr_eq(document, known))
        })
    }

    pub fn has_id(&self, id: &str) -> bool {
        self.ids.contains(id)
    }

    pub fn may_compute_id(&self, id: &str) -> bool {
        self.id_starts.iter().any(|start| id.starts_with(start))
    }

    pub fn shortcode(&self, name: &str) -> Option<&Shortcode> {
        self.shortcodes.get(name)
    }

    /// Whether Deckle can render the shortcode.
    pub fn knows_shortcode(&self, name: &str) -> bool {
        BUILT_IN_SHORTCODES.contains(&name)
            || self.shortcode(name).is_some_and(|shortcode| !shortcode.is_foreign)
            || self.go_shortcodes.contains(&name.to_lowercase())
            || (!self.go_shortcodes.is_empty() && name.ends_with(".inline"))
    }

    pub fn known_shortcodes(&self) -> impl Iterator<Item = &str> {
        let own = self.shortcodes.keys().chain(&self.go_shortcodes).map(String::as_str);
        own.filter(|name| self.knows_shortcode(name)).chain(BUILT_IN_SHORTCODES.iter().copied())
    }
}

/// The templates of themes and modules are not parsed, so only their names are known.
fn go_shortcodes(site: &Site) -> HashSet<String> {
    let folders = &site.config().folders;
    let mut names: HashSet<String> = Call::HUGO_NAMES.iter().map(|&name| name.into()).collect();
    for folder in folders.templates.iter().chain(&folders.other) {
        // A folder of shortcodes may be mounted on its own.
        let is_mounted = paths::file_name(folder).trim_start_matches('_') == "shortcodes";
        let top = if is_mounted { paths::parent(folder) } else { folder };
        let inside = site.files().under(folder).filter_map(|(_, path)| paths::inside(top, path));
        names.extend(inside.filter_map(Call::name_of_template).map(str::to_lowercase));
    }
    names
}

impl Shortcode {
    pub fn has_id(&self, id: &str) -> bool {
        self.document.body.ids().any(|known| known == id)
    }

    /// Whether it computes an id that could be this one, or brings in other text.
    pub fn may_make_id(&self, id: &str) -> bool {
        const BRING_TEXT: [&str; 7] = [
            ".Content",
            "RenderShortcodes",
            "RenderString",
            "readFile",
            "partial",
            "include",
            "##",
        ];
        let mut starts = self.document.body.ids().filter_map(|known| known.split_once(TAG));
        starts.any(|(start, _)| id.starts_with(start))
            || BRING_TEXT.iter().any(|sign| self.document.file.text.contains(sign))
    }
}
