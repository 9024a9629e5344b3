//! What becomes of a term's own page when the term is renamed.

use foldhash::HashMap;

use super::{Spellings, is_term, key, letters};
use crate::model::{Kind, Page, PageId};
use crate::refactor::builder::PlanBuilder;
use crate::refactor::name_parts;
use crate::site::Site;
use crate::source::{Result, paths};

/// The term's path below its taxonomy, which has several parts for `fruit/stone`.
pub fn term_path(page: &Page) -> &str {
    let below =
        paths::inside(&page.section.to_lowercase(), page.logical_path.trim_start_matches('/'));
    below.unwrap_or_else(|| paths::file_name(&page.logical_path))
}

impl PlanBuilder<'_> {
    /// Hands the links to a term's page, and its own text if it has any, to the new term's page.
    pub(super) fn follow_term_pages(
        &mut self,
        taxonomy: &str,
        old: &Spellings,
        new: &str,
    ) -> Result<()> {
        let site = self.site;
        let after = self.preview();
        let still_used = members(&after);
        let is_term_page =
            |page: &Page| page.kind == Kind::Term && page.section.eq_ignore_ascii_case(taxonomy);
        let mut terms: Vec<(PageId, PageId)> = members(site).into_iter().collect();
        terms.sort_unstable();
        for (id, member) in terms {
            let page = site.page(id);
            let now = after.structure().lookup.get(page.language, &page.logical_path);
            if !is_term_page(page) || now.is_some_and(|now| still_used.contains_key(&now)) {
                continue;
            }
            let member =
                after.structure().lookup.get(page.language, &site.page(member).logical_path);
            let its_terms = member.map_or(&[][..], |member| after.terms(member));
            let mut its_terms = its_terms.iter().map(|&term| after.page(term));
            let successor = its_terms.find(|term| {
                is_term_page(term)
                    && (letters(term_path(term)) == letters(new) || key(&term.title) == key(new))
            });
            let Some(successor) = successor else { continue };
            self.successors.insert(id, (successor.language, successor.logical_path.clone()));
            let Some(path) = site.path(id) else { continue };
            if let Some(taken) = successor.file.map(|file| after.files().path(file)) {
                self.warn_of_merge(path, taken);
                continue;
            }
            let title = site.keys(id).own.and_then(|own| own.get("title"));
            if self.move_term_page(page, path, term_path(successor))
                && title.is_some_and(|title| is_term(title, old))
            {
                self.edit_keys(path, |editor| editor.set(&["title".into()], &new.into()))?;
            }
        }
        Ok(())
    }

    /// Moves the file at `path`, with what belongs to it, to the term path `to`. False if a file
    /// is in the way.
    fn move_term_page(&mut self, page: &Page, path: &str, to: &str) -> bool {
        let site = self.site;
        let [name, code, extension] = name_parts(site, path);
        let is_index = site.config().conventions.index_names.contains(&paths::file_name(name));
        let from = if is_index { paths::parent(name) } else { name };
        let top = term_path(page).split('/').fold(from, |folder, _| paths::parent(folder));
        let to = paths::join(top, to);
        let moves = if is_index {
            folder_moves(site, from, &to)
        } else {
            vec![(path.to_owned(), [&to, code, extension].concat())]
        };
        if let Some((_, taken)) = moves.iter().find(|(_, to)| site.root().join(to).exists()) {
            self.warn_of_merge(path, taken);
            return false;
        }
        for (from, to) in moves {
            self.rename(&from, &to);
        }
        true
    }

    fn warn_of_merge(&mut self, path: &str, taken: &str) {
        self.plan
            .warnings
            .push(format!("{path} stays, because {taken} exists; merge them by hand"));
    }
}

/// Each term that is in use, with one of the pages that have it.
fn members(site: &Site) -> HashMap<PageId, PageId> {
    let pages = site.structure().page_ids();
    pages.flat_map(|page| site.terms(page).iter().map(move |&term| (term, page))).collect()
}

/// The folder of `fruit` can hold that of `fruit/stone`, which is another term and stays.
fn folder_moves(site: &Site, from: &str, to: &str) -> Vec<(String, String)> {
    let files = || site.files().under(from);
    let is_term = |file| site.page_of(file).is_some_and(|id| site.page(id).kind == Kind::Term);
    let terms = files().filter(|(file, _)| is_term(*file)).map(|(_, path)| paths::parent(path));
    let inner: Vec<&str> = terms.filter(|folder| *folder != from).collect();
    if inner.is_empty() && paths::inside(from, to).is_none() && !site.root().join(to).exists() {
        return vec![(from.to_owned(), to.to_owned())];
    }
    let is_own = |path: &&str| inner.iter().all(|folder| paths::inside(folder, path).is_none());
    let own = files().map(|(_, path)| path).filter(is_own);
    own.map(|path| (path.to_owned(), [to, &path[from.len()..]].concat())).collect()
}
