//! What a template is for, as its path tells.

use std::sync::Arc;

use super::super::project::{FormatId, MediaType, Project};
use crate::model::Language;
use crate::source::paths;

const KINDS: [&str; 5] = ["home", "page", "section", "taxonomy", "term"];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Category {
    #[default]
    Layout,
    Base,
    Partial,
    Shortcode,
    Hook,
}

/// The parts of a path such as `docs/_markup/render-codeblock-go.term.en.rss.xml`. An empty part
/// fits any page.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct TemplateName {
    pub category: Category,
    /// It serves the pages at and below this logical path, which has no leading slash.
    pub folder: String,
    /// The name of a partial or shortcode, or the kind of a hook.
    pub name: String,
    /// A code block's language, or the type of a quotation or formula.
    pub variant: String,
    pub kind: String,
    pub layout: String,
    pub language: Option<usize>,
    pub format: Option<FormatId>,
    pub media_type: String,
    pub suffix: String,
    pub is_plain_text: bool,
}

/// The path in today's folder scheme, in lower case.
pub fn modern_path(path: &str) -> String {
    let path = path.trim_start_matches('/').to_lowercase();
    let path = path.strip_prefix("_default/").unwrap_or(&path);
    if path.starts_with("partials/") || path.starts_with("shortcodes/") {
        return format!("_{path}");
    }
    match paths::file_name(path).split_once("-baseof.") {
        Some((layout, rest)) => {
            paths::join(paths::parent(path), &format!("baseof.{layout}.{rest}"))
        }
        None => path.to_owned(),
    }
}

impl TemplateName {
    /// `path` must be a [`modern_path`].
    pub fn parse(path: &str, project: &Project, languages: &[Language]) -> Self {
        let mut parts: Vec<&str> = paths::file_name(path).split('.').collect();
        let suffix = if parts.len() > 1 { parts.pop().unwrap_or_default() } else { "" };
        let mut parsed = Self { suffix: suffix.to_owned(), ..Self::default() };
        let has_own_name = parsed.read_folder(paths::parent(path), parts[0]);
        let mut unknown = Vec::new();
        for (index, &part) in parts.iter().enumerate().skip(usize::from(has_own_name)) {
            let language = languages.iter().position(|language| language.code == part);
            let format = project.format_named(part).filter(|&format| {
                // The name of `robots.txt` is fixed, whatever suffix the site gives to plain text.
                part == "robots"
                    || project
                        .format(format)
                        .media_type
                        .suffixes
                        .iter()
                        .any(|known| known == suffix)
            });
            if index > 0 && language.is_some() && parsed.language.is_none() {
                parsed.language = language;
            } else if format.is_some() && parsed.format.is_none() {
                parsed.format = format;
            } else if KINDS.contains(&part) && parsed.kind.is_empty() {
                parsed.kind = part.to_owned();
            } else if part == "baseof" && !has_own_name {
                parsed.category = Category::Base;
            } else {
                unknown.push(part);
            }
        }
        if parsed.category == Category::Partial {
            parsed.name = [&[&*parsed.name], &unknown[..]].concat().join(".");
        } else {
            parsed.layout = unknown.first().map(|&layout| layout.to_owned()).unwrap_or_default();
        }
        if parsed.layout == "index" && parsed.folder.is_empty() && !has_own_name {
            parsed.kind = "home".into();
            parsed.layout.clear();
        }
        parsed.read_suffix(project);
        parsed
    }

    /// Says whether the file's name starts with a name of the author's choice.
    fn read_folder(&mut self, folder: &str, first: &str) -> bool {
        let marked = format!("/{folder}/");
        let around = |special: &str| {
            let (above, below) = marked.split_once(special)?;
            Some((above.trim_start_matches('/').to_owned(), [below, first].concat()))
        };
        if let Some((_, name)) = around("/_partials/").filter(|(above, _)| above.is_empty()) {
            self.category = Category::Partial;
            self.name = name;
        } else if let Some((above, name)) = around("/_shortcodes/") {
            self.category = Category::Shortcode;
            self.folder = above;
            self.name = name;
        } else if let Some((above, name)) = around("/_markup/") {
            let name = name.strip_prefix("render-").unwrap_or_default();
            let (kind, variant) = name.split_once('-').unwrap_or((name, ""));
            self.category = Category::Hook;
            self.folder = above;
            self.name = kind.to_owned();
            self.variant = variant.to_owned();
        } else {
            self.folder = folder.to_owned();
        }
        self.category != Category::Layout
    }

    /// A suffix that belongs to one output format stands for it.
    fn read_suffix(&mut self, project: &Project) {
        let formats = project.formats().iter().enumerate();
        let fitting =
            formats.filter(|(_, format)| format.media_type.suffixes.contains(&self.suffix));
        // A format whose files have no suffix, such as `_redirects`, lends its name instead.
        self.format = self.format.or_else(|| {
            project
                .format_named(&self.suffix)
                .filter(|&id| !project.format(id).media_type.suffixes.contains(&self.suffix))
        });
        let fitting: Vec<FormatId> = fitting.map(|(index, _)| FormatId(index)).collect();
        let media_type = match &*self.suffix {
            "xml" => project.media_type_named("application/rss+xml"),
            suffix => project.media_type_of_suffix(suffix),
        };
        let implied = match fitting[..] {
            [only] => Some(only),
            _ => project.format_named(&self.suffix).filter(|id| fitting.contains(id)),
        };
        self.format = self.format.or(implied);
        match self.format.map(|id| project.format(id)) {
            Some(format) => {
                self.media_type.clone_from(&format.media_type.name);
                self.is_plain_text = format.is_plain_text;
            }
            None => {
                // A site may give a suffix to a second media type, whose formats it then stands for.
                let of_formats = fitting.iter().map(|&id| &project.format(id).media_type);
                let is_usual =
                    |it: &&Arc<MediaType>| media_type.is_some_and(|usual| usual.name == it.name);
                let media_type =
                    of_formats.clone().find(is_usual).or(of_formats.clone().next()).or(media_type);
                self.media_type = media_type.map(|it| it.name.clone()).unwrap_or_default();
                self.is_plain_text = fitting.iter().any(|&id| project.format(id).is_plain_text);
            }
        }
    }
}
