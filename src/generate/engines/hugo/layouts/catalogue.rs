//! Every template of a site, its themes and Deckle itself, parsed and listed by what it is for.

use std::sync::{Arc, OnceLock};

use foldhash::HashMap;
use include_dir::{Dir, DirEntry, include_dir};
use rayon::prelude::*;

use super::super::project::{Component, Project};
use super::super::table;
use super::super::template::{self, Definition, Mode, Parsed, Result};
use super::Layout;
use super::legacy::OldNames;
use super::lookup::Candidate;
use super::name::{Category, TemplateName, modern_path};
use crate::model::Language;
use crate::source::{Encoding, SourceFile, paths};

static EMBEDDED: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/themes/hugo/layouts");

pub struct TemplateFile {
    /// The path in today's folder scheme.
    pub path: Arc<str>,
    pub name: TemplateName,
    pub module: usize,
    pub is_embedded: bool,
    /// A file that does not parse stops only the pages that need it.
    pub parsed: Result<(Arc<SourceFile>, Arc<Parsed>)>,
    /// The `define` that makes it a partial, if it is written inside another file.
    pub inline: Option<Definition>,
    pub linked: OnceLock<Result<Arc<Layout>>>,
}

#[derive(Default)]
pub struct Catalogue {
    pub files: Vec<TemplateFile>,
    pub by_path: HashMap<Arc<str>, usize>,
    /// Layouts and base templates have no name.
    candidates: HashMap<Category, HashMap<String, Vec<Candidate>>>,
    /// The `define`s that any template may call.
    defines: HashMap<String, Definition>,
}

/// A template before it is parsed.
struct Found {
    written_path: String,
    module: usize,
    text: Result<Arc<SourceFile>>,
}

/// Of the templates with one meaning, the least counts. An old name comes before today's, then
/// the module decides, and then whether the file is in `_default/`.
type Precedence = (usize, usize, bool);

impl TemplateFile {
    pub fn mode(&self) -> Mode {
        if self.name.is_plain_text { Mode::Text } else { Mode::Html }
    }

    pub fn needs_base(&self) -> bool {
        self.name.category == Category::Layout
            && self.parsed.as_ref().is_ok_and(|(_, parsed)| parsed.starts_with_define)
    }
}

impl Catalogue {
    pub fn new(project: &Project, languages: &[Language]) -> Self {
        let found = find(project);
        let files = found.par_iter().map(|found| {
            let path = modern_path(&found.written_path);
            let parse = |file: Arc<SourceFile>| {
                template::parse(&file, table::find).map(|it| (file, Arc::new(it)))
            };
            TemplateFile {
                name: TemplateName::parse(&path, project, languages),
                path: path.into(),
                module: found.module,
                is_embedded: found.module == usize::MAX,
                parsed: found.text.clone().and_then(parse),
                inline: None,
                linked: OnceLock::new(),
            }
        });
        let mut catalogue = Self { files: files.collect(), ..Self::default() };
        let old_names = OldNames::new(project, languages.len());
        let mut meanings: Vec<(Precedence, TemplateName, usize)> = Vec::new();
        for (index, (file, found)) in catalogue.files.iter().zip(&found).enumerate() {
            let is_outside_default = !found.written_path.starts_with("_default/");
            meanings.push((
                (usize::MAX, found.module, is_outside_default),
                file.name.clone(),
                index,
            ));
            if file.name.category == Category::Layout {
                for (rank, name) in old_names.meanings(&found.written_path, &file.name) {
                    meanings.push(((rank, found.module, false), name, index));
                }
            }
        }
        for (index, parent) in catalogue.add_defines(project, languages) {
            let name = catalogue.files[index].name.clone();
            meanings.push(((usize::MAX, found[parent].module, true), name, index));
        }
        meanings.sort_by_key(|(precedence, ..)| *precedence);
        for (_, name, file) in meanings {
            catalogue.add_candidate(name, file);
        }
        for list in catalogue.candidates.values_mut().flat_map(|named| named.values_mut()) {
            list.sort_by(|a, b| {
                (a.name.folder.len(), &a.path).cmp(&(b.name.folder.len(), &b.path))
            });
        }
        catalogue
    }

    pub fn candidates(&self, category: Category, name: &str) -> &[Candidate] {
        self.candidates.get(&category).and_then(|named| named.get(name)).map_or(&[], Vec::as_slice)
    }

    /// What `{{ template "name" }}` calls, unless the calling file defines it.
    pub fn shared_definition(&self, name: &str) -> Option<Definition> {
        if let Some(definition) = self.defines.get(name) {
            return Some(definition.clone());
        }
        let path = match name.strip_prefix("_internal/") {
            Some(inner) if inner.contains('/') => modern_path(inner),
            Some(inner) => format!("_partials/{}", inner.replace("_async.", ".")),
            None => modern_path(name),
        };
        let file = &self.files[*self.by_path.get(&*path)?];
        file.inline.clone().or_else(|| Some(file.parsed.as_ref().ok()?.1.body.clone()))
    }

    fn add_candidate(&mut self, name: TemplateName, file: usize) {
        let TemplateFile { path, is_embedded, module, .. } = &self.files[file];
        self.by_path.entry(Arc::clone(path)).or_insert(file);
        let list =
            self.candidates.entry(name.category).or_default().entry(name.name.clone()).or_default();
        // The settings can put an embedded hook before the site's, so both are kept.
        let in_any_language = TemplateName { language: None, ..name.clone() };
        let hides = |known: &Candidate| {
            let is_above = known.name == in_any_language && self.files[known.file].module < *module;
            (known.name == name || is_above) && known.is_embedded == *is_embedded
        };
        if !list.iter().any(hides) {
            list.push(Candidate { name, file, is_embedded: *is_embedded, path: path.to_string() });
        }
    }

    /// Gives the index of each inline partial, with that of the file that holds it.
    fn add_defines(&mut self, project: &Project, languages: &[Language]) -> Vec<(usize, usize)> {
        let mut inline = Vec::new();
        for (index, file) in self.files.iter().enumerate() {
            let Ok((source, parsed)) = &file.parsed else { continue };
            let is_shared = !file.needs_base() && file.name.category != Category::Base;
            for (name, definition) in &parsed.defines {
                if name.starts_with("partials/") || name.starts_with("_partials/") {
                    let suffix =
                        if paths::extension(name).is_empty() { &file.name.suffix } else { "" };
                    let path = modern_path([name, ".", suffix].concat().trim_end_matches('.'));
                    let partial = TemplateFile {
                        name: TemplateName::parse(&path, project, languages),
                        path: path.into(),
                        module: file.module,
                        is_embedded: file.is_embedded,
                        parsed: Ok((Arc::clone(source), Arc::clone(parsed))),
                        inline: Some(definition.clone()),
                        linked: OnceLock::new(),
                    };
                    inline.push((partial, index));
                } else if !is_shared {
                    continue;
                }
                if self.defines.get(name).is_none_or(Definition::is_empty) {
                    self.defines.insert(name.clone(), definition.clone());
                }
            }
        }
        let mut added = Vec::new();
        for (partial, parent) in inline {
            added.push((self.files.len(), parent));
            self.files.push(partial);
        }
        added
    }
}

/// The site's templates come first, then those of its modules, and the embedded ones last.
fn find(project: &Project) -> Vec<Found> {
    let is_template =
        |path: &str| !paths::file_name(path).starts_with(['.', '#']) && !path.ends_with('~');
    let mut mounted: Vec<_> =
        project.files(Component::Layouts).iter().filter(|file| is_template(&file.path)).collect();
    mounted.sort_by_key(|file| file.module);
    let mut seen = foldhash::HashSet::default();
    mounted.retain(|file| seen.insert(&file.path));
    let read = mounted.par_iter().map(|file| Found {
        written_path: file.path.clone(),
        module: file.module,
        text: project.read_text(file),
    });
    let mut found: Vec<Found> = read.collect();
    let mut folders = vec![&EMBEDDED];
    while let Some(folder) = folders.pop() {
        for entry in folder.entries() {
            match entry {
                DirEntry::Dir(inner) => folders.push(inner),
                DirEntry::File(file) => {
                    let path = file.path().to_string_lossy().replace('\\', "/");
                    let text = String::from_utf8_lossy(file.contents());
                    let source =
                        SourceFile::new(format!("(built in)/{path}"), text, Encoding::Utf8);
                    found.push(Found {
                        written_path: path,
                        module: usize::MAX,
                        text: Ok(source.into()),
                    });
                }
            }
        }
    }
    found
}
