//! Adding the edits that a dialect asks for to a plan.

use super::builder::{MappedText, PlanBuilder};
use super::create::blank_page;
use super::{name_parts, whole_of};
use crate::front_matter::{Editor, Node, Step};
use crate::model::{Edit, KeyEdit, Page, PageId};
use crate::site::{Site, Target};
use crate::source::{Error, ErrorKind, Result, Splice, line_end_of, paths};

impl PlanBuilder<'_> {
    /// The ids of pages in `edits` count in `site`.
    pub(super) fn apply(&mut self, site: &Site, edits: Vec<Edit>) -> Result<()> {
        for edit in edits {
            match edit {
                Edit::Text { path, splices } => self.apply_splices(&path, &splices)?,
                Edit::Keys { path, edits } => self.apply_key_edits(&path, &edits)?,
                Edit::PageKeys { page, edits } => {
                    let path = self.ensure_file(site, page)?;
                    self.apply_key_edits(&path, &edits)?;
                }
                Edit::MovePage { page, parent } => {
                    let from = whole_of(site, page).ok_or_else(|| no_folder(site.page(page)))?;
                    let folder = self.ensure_section(site, parent)?;
                    let to = paths::join(&folder, paths::file_name(&from));
                    self.move_with_translations(&from, &to)?;
                }
                Edit::Warning(warning) => self.plan.warnings.push(warning),
            }
        }
        Ok(())
    }

    fn apply_splices(&mut self, path: &str, splices: &[Splice]) -> Result<()> {
        let old = self.current(path)?.text;
        let Some(new) = Splice::apply_all(&old, splices) else {
            return Err(Error::new("edits overlap").in_file(path));
        };
        match new.strip_suffix(line_end_of(&old)) {
            Some(bare) if !old.ends_with('\n') => self.set_text(path, bare.to_owned()),
            _ => self.set_text(path, new),
        }
    }

    fn apply_key_edits(&mut self, path: &str, edits: &[KeyEdit]) -> Result<()> {
        let is_deleted = self.path_after(path).is_none();
        if is_deleted {
            return Ok(());
        }
        self.edit_keys(path, |editor| {
            for edit in edits {
                apply_key_edit(editor, edit)?;
            }
            Ok(())
        })
    }

    /// Gives the path of the page's file. A section that is only a folder gets an index file.
    fn ensure_file(&mut self, site: &Site, id: PageId) -> Result<String> {
        if let Some(path) = site.path(id) {
            return Ok(path.to_owned());
        }
        let page = site.page(id);
        let folder = site.folder_of(Target::Page(id)).ok_or_else(|| no_folder(page))?;
        // The file's name shows its language in the same way as those of the section's pages.
        let member = page.children.iter().find_map(|&child| site.path(child));
        let code = member.map_or("", |path| name_parts(site, path)[1]);
        let path = index_file(site, &folder, &format!("{code}.md"));
        let mut mapped = MappedText::default();
        mapped.text = blank_page(site, &page.title, None, false)?;
        self.create(&path, mapped);
        Ok(path)
    }

    /// Gives the folder for a page's children. A single page becomes that folder's index.
    fn ensure_section(&mut self, site: &Site, id: PageId) -> Result<String> {
        let page = site.page(id);
        let folder = site.folder_of(Target::Page(id));
        let path = match site.path(id) {
            Some(path) if !page.is_list() => path,
            _ => return folder.ok_or_else(|| no_folder(page)),
        };
        let [name, code, extension] = name_parts(site, path);
        let folder = folder.unwrap_or_else(|| name.to_owned());
        let index = index_file(site, &folder, &[code, extension].concat());
        if index != path {
            self.move_with_translations(path, &index)?;
        }
        Ok(folder)
    }
}

fn apply_key_edit(editor: &mut Editor<'_>, edit: &KeyEdit) -> Result<()> {
    match edit {
        KeyEdit::Set(steps, value) => editor.set(steps, value)?,
        KeyEdit::Unset(steps) => editor.unset(steps)?,
        KeyEdit::Prune(steps) => {
            editor.unset(steps)?;
            for length in (1..steps.len()).rev() {
                if editor.root().follow(&steps[..length]).is_some_and(is_empty) {
                    editor.unset(&steps[..length])?;
                }
            }
        }
        KeyEdit::Insert { list, index, value } => editor.insert_item(list, *index, value)?,
        KeyEdit::MoveItem { item, list, index } => {
            let old_list = editor.move_item(item, list, *index)?;
            if editor.root().follow(&old_list).is_some_and(is_empty) {
                editor.unset(&old_list)?;
            }
        }
        KeyEdit::LiftChildren { item, children } => {
            let Some((Step::Index(index), list)) = item.split_last() else { return Ok(()) };
            let count = editor.root().follow(children).map_or(0, |node| node.items().len());
            for child in (0..count).rev() {
                let child = [children, &[Step::Index(child)][..]].concat();
                editor.move_item(&child, list, index + 1)?;
            }
        }
    }
    Ok(())
}

fn is_empty(node: &Node) -> bool {
    if node.is_map() { node.entries().is_empty() } else { node.items().is_empty() }
}

fn index_file(site: &Site, folder: &str, ending: &str) -> String {
    let name = site.config().conventions.index_names.first().unwrap_or(&"index");
    paths::join(folder, &format!("{name}{ending}"))
}

fn no_folder(page: &Page) -> Error {
    Error::of(ErrorKind::Refused, format!("“{}” has no file or folder of its own", page.label()))
}
