//! The files as grass sees them.
//!
//! Each has the path `/NUMBER/NAME`, and each import is rewritten to such a path. grass's own search
//! knows one folder for a file, and takes the end of a name such as `jquery.ui` for an extension.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{fmt, io, panic};

use grass_compiler::Fs;
use grass_compiler::codemap::SpanLoc;

use super::{Options, prepare};
use crate::generate::assets::{Entry, Files, Location};
use crate::source::{Encoding, Error, Position, Result, SourceFile, paths};

/// LibSass's `unquote` takes any value. grass is built without the other two functions, which here
/// give the same results in each build.
const PRELUDE: &str = "$-seed: 12345;
@function unquote($string) { @return if(type-of($string) == string, #{$string}, $string); }
@function random($limit: null) {
  $-seed: $-seed * 48271 % 2147483647 !global;
  @return if($limit, $-seed % $limit + 1, $-seed / 2147483647);
}
@function unique-id() { @return u#{random(2147483647)}; }";
const ROOT: &str = "/root.scss";

pub struct Loader<'a> {
    files: &'a dyn Files,
    options: &'a Options,
    /// The entry is the first. A file has its text once it has been read.
    known: RefCell<Vec<(Location, Option<Arc<SourceFile>>)>>,
}

impl<'a> Loader<'a> {
    pub fn new(files: &'a dyn Files, entry: &Entry, options: &'a Options) -> Self {
        let mut known = vec![(entry.location.clone(), Some(Arc::clone(&entry.file)))];
        for (name, text) in &options.modules {
            let file = SourceFile::new(name, text, Encoding::default());
            known.push((Location::Site(name.clone()), Some(Arc::new(file))));
        }
        Self { files, options, known: RefCell::new(known) }
    }

    /// The file that the compilation starts from.
    pub fn root(&self) -> String {
        if self.options.is_libsass { ROOT.to_owned() } else { self.path_of(0) }
    }

    pub fn sources(&self) -> Vec<Arc<SourceFile>> {
        let known = self.known.borrow();
        let imported = &known[1 + self.options.modules.len()..];
        known[..1].iter().chain(imported).filter_map(|(_, file)| file.clone()).collect()
    }

    pub fn locate(&self, error: Error, place: &SpanLoc) -> Error {
        let index = split(Path::new(place.file.name())).map_or(0, |(index, _)| index);
        let Some((_, Some(file))) = self.known.borrow().get(index).cloned() else { return error };
        // Rewriting keeps the lines, but may move what is in one.
        let line = place.begin.line;
        let is_same = file.text.lines().nth(line) == Some(place.file.source_line(line));
        let column = if is_same { place.begin.column + 1 } else { 1 };
        error.in_file(&file.path).at(Position { line: line + 1, column })
    }

    fn path_of(&self, index: usize) -> String {
        let known = self.known.borrow();
        let path = known[index].0.path();
        let name = paths::file_name(path).rsplit(':').next().unwrap_or_default();
        let stem = name.split('.').next().unwrap_or_default().replace(['"', '\\'], "-");
        let extension = match paths::extension(path) {
            "sass" => "sass",
            "css" if index > 0 && !self.options.is_libsass => "css",
            _ => "scss",
        };
        format!("/{index}/{stem}.{extension}")
    }

    /// The path for grass of what the file numbered `importer` imports as `url`.
    fn resolve(&self, importer: usize, url: &str) -> Option<String> {
        if let Some(index) = self.options.modules.iter().position(|(name, _)| name == url) {
            return Some(self.path_of(index + 1));
        }
        let importer = self.known.borrow().get(importer)?.0.clone();
        let entry = self.known.borrow()[0].0.clone();
        let folders = [importer.folders(self.files), entry.folders(self.files)].concat();
        let names = candidates(url);
        let found = folders.iter().chain(&self.options.load_paths).find_map(|folder| {
            names.iter().filter_map(|name| folder.join(name)).find(|it| self.files.is_file(it))
        })?;
        let mut known = self.known.borrow_mut();
        let index =
            known.iter().position(|(location, _)| *location == found).unwrap_or_else(|| {
                known.push((found, None));
                known.len() - 1
            });
        drop(known);
        Some(self.path_of(index))
    }

    /// Also finds what was not rewritten, such as the argument of `meta.load-css`.
    fn find(&self, path: &Path) -> Option<String> {
        let (index, name) = split(path)?;
        if index < self.known.borrow().len() && path == Path::new(&self.path_of(index)) {
            return Some(self.path_of(index));
        }
        self.resolve(index, name)
    }

    fn text_of(&self, index: usize) -> Result<String> {
        let (location, file) = self.known.borrow()[index].clone();
        let file = file.map_or_else(|| self.files.read_text(&location), Ok)?;
        self.known.borrow_mut()[index].1 = Some(Arc::clone(&file));
        let is_indented = paths::extension(location.path()) == "sass";
        if self.path_of(index).ends_with(".css") {
            return Ok(file.text.clone());
        }
        prepare::prepare(&file, is_indented, self.options, &|url| self.resolve(index, url))
    }
}

fn split(path: &Path) -> Option<(usize, &str)> {
    let (index, name) = path.to_str()?.strip_prefix('/')?.split_once('/')?;
    Some((index.parse().ok()?, name))
}

fn candidates(url: &str) -> Vec<String> {
    let partial = paths::join(paths::parent(url), &format!("_{}", paths::file_name(url)));
    if matches!(paths::extension(url), "scss" | "sass" | "css") {
        return vec![partial, url.to_owned()];
    }
    let files = [partial, url.to_owned()];
    let indexes = [format!("{url}/_index"), format!("{url}/index")];
    let mut names = Vec::new();
    for stems in [files, indexes] {
        for extension in ["scss", "sass", "css"] {
            names.extend(stems.iter().map(|stem| format!("{stem}.{extension}")));
        }
    }
    names
}

impl Fs for Loader<'_> {
    fn is_dir(&self, _path: &Path) -> bool {
        true
    }

    fn is_file(&self, path: &Path) -> bool {
        self.find(path).is_some()
    }

    fn canonicalize(&self, path: &Path) -> io::Result<PathBuf> {
        self.find(path).map(PathBuf::from).ok_or_else(|| io::ErrorKind::NotFound.into())
    }

    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let Some((index, _)) = split(path) else {
            return Ok(format!("{PRELUDE}@import \"{}\";", self.path_of(0)).into_bytes());
        };
        // grass panics at an error from here, and loses it. So the error is thrown past grass.
        let text =
            self.text_of(index).unwrap_or_else(|error| panic::resume_unwind(Box::new(error)));
        Ok(text.into_bytes())
    }
}

impl fmt::Debug for Loader<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("Loader")
    }
}
