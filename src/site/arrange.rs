//! From a site's files to its structure.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::Site;
use super::index::Index;
use super::load::Loaded;
use super::output::LazyOutput;
use crate::dialect::{ConnectInput, PageTable};
use crate::model::{Document, FileId, Files};
use crate::source::Finding;

impl Site {
    /// `files` must be in the order of their paths.
    pub(super) fn arranged(self, files: Vec<Loaded>, unreadable: Vec<Finding>) -> Self {
        let (paths, documents): (Vec<_>, Vec<_>) = files.into_iter().unzip();
        let files = Files { paths: paths.into(), documents: documents.into() };
        Self { files, unreadable: unreadable.into(), ..self }.rearranged()
    }

    /// Builds the structure anew, and keeps nothing of the old one.
    pub(super) fn rearranged(self) -> Self {
        let page_table = PageTable::new(&*self.dialect, &self.files, &self.options);
        self.connected(page_table, false)
    }

    /// The structure must be that of the same files, but for those in `edited`, as they were.
    pub(super) fn revised(self, edited: &BTreeMap<FileId, &Document>) -> Self {
        let page_table =
            self.page_table.revised(&*self.dialect, &self.files, &self.options, edited);
        self.connected(page_table, true)
    }

    fn connected(mut self, page_table: PageTable, is_revision: bool) -> Self {
        let files = &self.files;
        let last = is_revision.then_some(&*self.structure);
        let mut structure = page_table.to_structure();
        let input = ConnectInput { files, options: &self.options, page_table: &page_table, last };
        self.dialect.connect(&mut structure, input);
        if !last.is_some_and(|last| last.is_addressed_like(&structure)) {
            self.index = Arc::new(Index::new(&structure, files));
        }
        structure.findings.extend(self.index.collisions(&structure, files));
        self.page_table = page_table.into();
        self.structure = structure.into();
        // The output depends on the menus, and a menu's link is published alike whatever it holds.
        let publisher = std::mem::replace(&mut self.output, LazyOutput::empty()).publisher;
        self.resolve_navigation();
        self.output = LazyOutput::new(publisher);
        self
    }
}
