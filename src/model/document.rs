//! The files of a site, and those among them that are parsed.

use std::sync::Arc;

use crate::front_matter::FrontMatter;
use crate::markdown::{Body, Syntax};
use crate::source::{SourceFile, paths};

/// A parsed file. It depends on nothing but its own text and the site's [`Syntax`].
#[derive(Clone, Debug, Default)]
pub struct Document {
    pub file: SourceFile,
    pub front_matter: FrontMatter,
    pub body: Body,
}

impl Document {
    pub fn parse(file: SourceFile, front_matter: FrontMatter, syntax: &Syntax) -> Self {
        let body = Body::scan(&file.text, front_matter.body_start, syntax, is_html(&file.path));
        Self { file, front_matter, body }
    }

    /// The text after the front matter.
    pub fn text(&self) -> &str {
        self.file.text.get(self.front_matter.body_start..).unwrap_or_default()
    }

    pub fn is_html(&self) -> bool {
        is_html(&self.file.path)
    }

    /// Whether reading it has brought anything to light.
    pub fn has_findings(&self) -> bool {
        !self.file.encoding.is_utf8()
            || !self.front_matter.findings.is_empty()
            || !self.body.findings.is_empty()
    }

    /// Whether all that a dialect reads is equal: the front matter and the opening heading.
    pub fn has_same_metadata(&self, other: &Self) -> bool {
        fn metadata(document: &Document) -> (Option<&str>, Option<&str>) {
            let head = document.file.text.get(..document.front_matter.body_start);
            (head, document.body.title().map(|heading| heading.text.as_str()))
        }
        metadata(self) == metadata(other)
    }
}

fn is_html(path: &str) -> bool {
    matches!(paths::extension(path), "html" | "htm")
}

/// An index into [`Files`]. It holds for one snapshot of a site only.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FileId(pub usize);

/// Every source file of a site, in the order of their paths.
#[derive(Clone, Debug, Default)]
pub struct Files {
    pub paths: Arc<Vec<Arc<str>>>,
    /// For each path, its parsed text if it is a page's source, a partial or a template.
    pub documents: Arc<Vec<Option<Arc<Document>>>>,
}

impl Files {
    pub fn iter(&self) -> impl Iterator<Item = (FileId, &str)> {
        self.paths.iter().enumerate().map(|(index, path)| (FileId(index), &**path))
    }

    /// The files at any depth in `folder`.
    pub fn under<'a>(&'a self, folder: &str) -> impl Iterator<Item = (FileId, &'a str)> + use<'a> {
        let prefix = if folder.is_empty() { String::new() } else { format!("{folder}/") };
        let start = self.paths.partition_point(|path| **path < *prefix);
        let length = self.paths[start..].partition_point(|path| path.starts_with(&prefix));
        (start..start + length).map(|index| (FileId(index), &*self.paths[index]))
    }

    pub fn find(&self, path: &str) -> Option<FileId> {
        self.paths.binary_search_by(|known| (**known).cmp(path)).ok().map(FileId)
    }

    /// The files whose documents are not those of `old`, which must have the same paths.
    pub fn edited_since<'a>(&'a self, old: &'a Self) -> impl Iterator<Item = FileId> + 'a {
        let address = |document: &Option<Arc<Document>>| document.as_ref().map(Arc::as_ptr);
        let pairs = self.documents.iter().zip(old.documents.iter()).enumerate();
        pairs.filter(move |(_, (a, b))| address(a) != address(b)).map(|(index, _)| FileId(index))
    }

    pub fn path(&self, file: FileId) -> &str {
        &self.paths[file.0]
    }

    pub fn document(&self, file: FileId) -> Option<&Arc<Document>> {
        self.documents[file.0].as_ref()
    }
}
