//! Reading the TOML files in which keys, colours and settings are written.

use std::ops::Range;
use std::path::Path;

use toml_edit::{Document, Item, TableLike};

use crate::source::{Encoding, Error, Result, SourceFile};

pub struct TomlFile {
    source: SourceFile,
    document: Document<String>,
}

/// One `name = value` of a file. Names keep their case, since `g` and `G` are different keys.
pub struct Setting<'a> {
    pub name: &'a str,
    pub item: &'a Item,
    range: Range<usize>,
    file: &'a TomlFile,
}

impl TomlFile {
    pub fn built_in(name: &str, text: &str) -> Result<Self> {
        Self::parse(SourceFile::new(name, text, Encoding::Utf8))
    }

    /// `None` if the user has no such file.
    pub fn of_user(path: &Path) -> Result<Option<Self>> {
        if !path.exists() {
            return Ok(None);
        }
        Self::parse(SourceFile::read(Path::new(""), &path.to_string_lossy())?).map(Some)
    }

    fn parse(source: SourceFile) -> Result<Self> {
        match Document::parse(source.text.clone()) {
            Ok(document) => Ok(Self { source, document }),
            Err(error) => {
                Err(source.error(error.span().unwrap_or_default().start, error.message()))
            }
        }
    }

    pub fn settings(&self) -> Vec<Setting<'_>> {
        self.settings_in(self.document.as_table())
    }

    fn settings_in<'a>(&'a self, table: &'a dyn TableLike) -> Vec<Setting<'a>> {
        let range = |name| table.key(name).and_then(|key| key.span()).unwrap_or_default();
        table
            .iter()
            .map(|(name, item)| Setting { name, item, range: range(name), file: self })
            .collect()
    }
}

impl<'a> Setting<'a> {
    pub fn error(&self, message: impl Into<String>) -> Error {
        self.file.source.error(self.range.start, message)
    }

    /// An error about a name that is not among `known`, with the nearest one that is.
    pub fn unknown<'k>(
        &self,
        kind: &str,
        name: &str,
        known: impl IntoIterator<Item = &'k str>,
    ) -> Error {
        let error = self.error(format!("there is no {kind} `{name}`"));
        match known.into_iter().min_by_key(|known| strsim::levenshtein(known, name)) {
            Some(nearest) => error.with_help(format!("did you mean `{nearest}`?")),
            None => error,
        }
    }

    pub fn text(&self) -> Result<&'a str> {
        self.item
            .as_str()
            .ok_or_else(|| self.error(format!("`{}` needs text in quotes", self.name)))
    }

    pub fn flag(&self) -> Result<bool> {
        self.item
            .as_bool()
            .ok_or_else(|| self.error(format!("`{}` needs true or false", self.name)))
    }

    pub fn section(&self) -> Result<Vec<Self>> {
        let table = self.item.as_table_like();
        let table =
            table.ok_or_else(|| self.error(format!("`{}` belongs in a [section]", self.name)))?;
        Ok(self.file.settings_in(table))
    }
}

/// The files that make up `name`, each to be laid over the one before: the first built-in one,
/// the built-in one of that name, and the user's own. Files that do not parse go to `mistakes`.
pub fn layers(
    built_in: &[(&str, &str)],
    folder: &Path,
    name: &str,
    mistakes: &mut Vec<Error>,
) -> Vec<TomlFile> {
    let ours = built_in.iter().enumerate().filter(|(index, it)| *index == 0 || it.0 == name);
    let ours = ours.map(|(_, (name, text))| TomlFile::built_in(name, text));
    let theirs = TomlFile::of_user(&folder.join(format!("{name}.toml"))).transpose();
    ours.chain(theirs).filter_map(|file| file.map_err(|error| mistakes.push(error)).ok()).collect()
}

/// The built-in names, then those of the user's other files in `folder`.
pub fn names(built_in: &[(&str, &str)], folder: &Path) -> Vec<String> {
    let mut names: Vec<String> = built_in.iter().map(|(name, _)| (*name).to_owned()).collect();
    let files = folder.read_dir().into_iter().flatten().flatten();
    let mut own: Vec<String> = files
        .filter_map(|file| Some(file.file_name().to_str()?.strip_suffix(".toml")?.to_owned()))
        .filter(|name| !names.contains(name))
        .collect();
    own.sort();
    names.append(&mut own);
    names
}
