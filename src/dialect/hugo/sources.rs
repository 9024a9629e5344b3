//! Sorting the content files into pages and the resources of bundles, each with its language.

use foldhash::HashSet;

use super::Hugo;
use super::mounts::Component;
use crate::dialect::Resource;
use crate::model::{FileId, Files, logical_path};
use crate::source::paths;

/// The formats besides Markdown that make a page. Deckle reads all but HTML as Markdown.
const OTHER_FORMATS: [&str; 8] = ["html", "htm", "org", "adoc", "asciidoc", "pandoc", "pdc", "rst"];

pub fn is_content(path: &str) -> bool {
    paths::is_markdown(path) || OTHER_FORMATS.contains(&paths::extension(path))
}

/// Of two files for one page, Hugo takes the earlier shape.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Shape {
    Leaf,
    Branch,
    Single,
    Resource,
}

#[derive(Clone)]
pub struct Source {
    pub file: FileId,
    /// `None` for a resource that serves every language.
    pub language: Option<usize>,
    /// The path counts from the content root.
    pub path: String,
    /// For a page, the path without `index`, language and extension; for a resource, without
    /// the language.
    pub bare_path: String,
    pub logical_path: String,
    pub shape: Shape,
}

pub struct Content {
    /// Parents come before their children, and the winner comes first among duplicates.
    pub pages: Vec<Source>,
    pub resources: Vec<Resource>,
}

impl Hugo {
    pub(super) fn content(&self, files: &Files) -> Content {
        let mut sources: Vec<Source> = Vec::new();
        let mut seen = HashSet::default();
        for (file, path, mount) in self.mounts.files(Component::Content, files) {
            let is_page = files.document(file).is_some() && is_content(&path);
            if (is_content(&path) && !is_page) || paths::file_name(&path).starts_with("_content.") {
                continue;
            }
            let Some((name, named)) = self.split_language(paths::stem(&path)) else { continue };
            let folder = paths::parent(&path);
            let (shape, bare_path) = match name {
                _ if !is_page && named.is_none() => (Shape::Resource, path.clone()),
                _ if !is_page => (
                    Shape::Resource,
                    format!("{}.{}", paths::join(folder, name), paths::extension(&path)),
                ),
                _ if name.eq_ignore_ascii_case("index") => (Shape::Leaf, folder.to_owned()),
                _ if name.eq_ignore_ascii_case("_index") => (Shape::Branch, folder.to_owned()),
                _ => (Shape::Single, paths::join(folder, name)),
            };
            let languages: Vec<usize> =
                named.map_or_else(|| mount.languages.clone(), |language| vec![language]);
            for &language in if languages.is_empty() { &[0][..] } else { &languages } {
                let language = (is_page || named.is_some() || language > 0).then_some(language);
                if self.config.folders.content.len() == 1 || seen.insert((language, path.clone())) {
                    sources.push(Source {
                        file,
                        language,
                        path: path.clone(),
                        logical_path: logical_path(&bare_path),
                        bare_path: bare_path.clone(),
                        shape,
                    });
                }
            }
        }
        let (mut pages, resources) = split_bundles(sources);
        let rank = |source: &Source| {
            (
                source.shape,
                !paths::is_markdown(&source.path),
                source.path.matches('.').count() < 2,
                std::cmp::Reverse(source.file),
            )
        };
        pages.sort_by(|a, b| {
            a.logical_path.cmp(&b.logical_path).then_with(|| rank(a).cmp(&rank(b)))
        });
        let resource = |Source { file, language, path, shape, .. }| Resource {
            file,
            language,
            path,
            is_partial: shape != Shape::Resource,
        };
        Content { pages, resources: resources.into_iter().map(resource).collect() }
    }

    /// Whether a folder above this content file is named for a language that is switched off, as
    /// `index.fr.files` is. Hugo does not look into such a folder.
    pub fn is_in_disabled_folder(&self, path: &str) -> bool {
        let mut folders = paths::parent(path).split('/');
        !self.disabled_languages.is_empty()
            && folders.any(|name| self.split_language(paths::stem(name)).is_none())
    }

    /// The name before a language's code, and that language. `None` if it is switched off.
    fn split_language<'n>(&self, stem: &'n str) -> Option<(&'n str, Option<usize>)> {
        for (at, _) in stem.rmatch_indices('.') {
            let code = stem[at + 1..].split('.').next().unwrap_or_default();
            if self.disabled_languages.iter().any(|disabled| disabled.eq_ignore_ascii_case(code)) {
                return None;
            }
            if let Some(language) = self
                .config
                .languages
                .iter()
                .position(|language| language.code.eq_ignore_ascii_case(code))
            {
                return Some((&stem[..at], Some(language)));
            }
        }
        Some((stem, None))
    }
}

/// Everything inside a leaf bundle is its resource, Markdown too.
fn split_bundles(sources: Vec<Source>) -> (Vec<Source>, Vec<Source>) {
    let leaves = sources.iter().filter(|source| source.shape == Shape::Leaf);
    let leaves: HashSet<(Option<usize>, String)> =
        leaves.map(|source| (source.language, source.bare_path.clone())).collect();
    let folders: HashSet<&str> = leaves.iter().map(|(_, bare_path)| bare_path.as_str()).collect();
    sources.into_iter().partition(|source| {
        let folder = paths::parent(&source.path);
        let mut above = [""]
            .into_iter()
            .chain(folder.match_indices('/').map(|(at, _)| &folder[..at]))
            .chain([folder]);
        let bundle = above.find(|bare_path| {
            folders.contains(bare_path)
                && (source.shape != Shape::Branch
                    || leaves.contains(&(source.language, (*bare_path).to_owned())))
        });
        source.shape != Shape::Resource
            && bundle.is_none_or(|bundle| source.shape == Shape::Leaf && bundle == folder)
    })
}
