//! Which page names which term, kept apart from the front matter so that listing is quick.

use std::borrow::Cow;
use std::sync::Arc;

use foldhash::HashMap;

use crate::model::{Keys, PageId};

/// The index of a taxonomy in the settings, and a term as a page writes it.
pub type WrittenTerm<'a> = (usize, Cow<'a, str>);

#[derive(Clone, Default)]
pub struct TermUses {
    /// The uses are sorted by page, then as written. Each has the index of its spelling.
    uses: Vec<(PageId, usize)>,
    spellings: Arc<Spellings>,
}

/// Every spelling that has been met, including those that an edit has taken away again.
#[derive(Clone, Default)]
struct Spellings {
    all: Vec<(usize, Arc<str>)>,
    /// Each taxonomy has a map from a spelling to its index in `all`.
    indices: Vec<HashMap<Arc<str>, usize>>,
}

impl TermUses {
    pub fn written_in<'a>(keys: Keys<'a>, taxonomies: &[String]) -> Vec<WrittenTerm<'a>> {
        let written = taxonomies
            .iter()
            .enumerate()
            .flat_map(|(index, taxonomy)| keys.terms(taxonomy).map(move |term| (index, term)));
        written.collect()
    }

    /// Gives these pages, which must be in order, other terms.
    pub fn replace(&mut self, pages: Vec<(PageId, Vec<WrittenTerm<'_>>)>) {
        let old = std::mem::take(&mut self.uses);
        let mut rest = &old[..];
        for (page, terms) in pages {
            self.uses.extend(&rest[..rest.partition_point(|&(other, _)| other < page)]);
            rest = &rest[rest.partition_point(|&(other, _)| other <= page)..];
            for (taxonomy, name) in terms {
                let index = self.index_of(taxonomy, &name);
                self.uses.push((page, index));
            }
        }
        self.uses.extend(rest);
    }

    fn index_of(&mut self, taxonomy: usize, name: &str) -> usize {
        if let Some(&index) = self.spellings.indices.get(taxonomy).and_then(|it| it.get(name)) {
            return index;
        }
        let Spellings { all, indices } = Arc::make_mut(&mut self.spellings);
        let name = Arc::from(name);
        indices.resize_with(indices.len().max(taxonomy + 1), HashMap::default);
        indices[taxonomy].insert(Arc::clone(&name), all.len());
        all.push((taxonomy, name));
        all.len() - 1
    }

    /// Each spelling in a taxonomy with how often it is used, by drafts too.
    pub fn counted(&self, taxonomy: usize) -> impl Iterator<Item = (&str, usize)> {
        let mut counts = vec![0; self.spellings.all.len()];
        for &(_, index) in &self.uses {
            counts[index] += 1;
        }
        let counted = self.spellings.all.iter().zip(counts);
        counted
            .filter(move |((own, _), count)| *own == taxonomy && *count > 0)
            .map(|((_, name), count)| (&**name, count))
    }

    /// Each use in a taxonomy by a page that `counts`, with what `find` makes of its spelling.
    /// That is asked once for each spelling, when it is first met.
    pub fn resolve<T: Copy>(
        &self,
        taxonomy: usize,
        counts: &[bool],
        mut find: impl FnMut(&str) -> T,
    ) -> impl Iterator<Item = (PageId, T)> {
        let mut found = vec![None; self.spellings.all.len()];
        self.uses.iter().filter(|(page, _)| counts[page.0]).filter_map(move |&(page, index)| {
            let (_, name) = Some(&self.spellings.all[index]).filter(|(own, _)| *own == taxonomy)?;
            Some((page, *found[index].get_or_insert_with(|| find(name))))
        })
    }
}
