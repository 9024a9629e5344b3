//! What becomes of each page, heading and stretch of text.

use std::ops::Range;

use foldhash::{HashMap, HashSet};
use rayon::prelude::*;
use similar::{DiffTag, TextDiff};

use crate::markdown::Heading;
use crate::model::{Document, FileId, PageId, logical_path};
use crate::refactor::Move;
use crate::refactor::builder::{Excerpt, PlanBuilder};
use crate::site::{Site, Target};
use crate::source::paths;

/// How alike an edited heading must be to its old self when others came or went as well.
const LIKENESS: f64 = 0.5;

pub struct Correspondence<'a> {
    pub builder: &'a PlanBuilder<'a>,
    pub before: &'a Site,
    pub after: &'a Site,
    /// What each page becomes, indexed by its id before the change.
    pub pages: Vec<Option<PageId>>,
    /// Whether each page has the same file, URL and text as before.
    pub is_settled: Vec<bool>,
    /// For each rewritten file, the plan's files that its parts go to, with those parts in order.
    excerpts: HashMap<String, Vec<(&'a str, Vec<Excerpt>)>>,
    /// For each rewritten file, its headings' old ids, composed.
    pub anchors: HashMap<String, HashMap<String, NewAnchor>>,
}

pub struct NewAnchor {
    /// The page that the heading has gone to, if it has left its own.
    pub page: Option<PageId>,
    /// `None` if it has become that page's title.
    pub id: Option<String>,
    /// Where the heading starts.
    pub offset: usize,
}

impl<'a> Correspondence<'a> {
    pub fn new(builder: &'a PlanBuilder<'a>, after: &'a Site) -> Self {
        let mut map = Self {
            builder,
            before: builder.site,
            after,
            pages: Vec::new(),
            is_settled: Vec::new(),
            excerpts: HashMap::default(),
            anchors: HashMap::default(),
        };
        let ids = (0..builder.site.pages().len()).into_par_iter();
        map.pages = ids.clone().map(|index| map.find_page(PageId(index))).collect();
        map.is_settled = ids.map(|index| map.stays(PageId(index))).collect();
        for (path, rewrite) in &builder.texts {
            let compared = || Some(same_lines(path, &rewrite.old.as_ref()?.text, &rewrite.text));
            let mut excerpts = rewrite.excerpts.clone().or_else(compared).unwrap_or_default();
            excerpts.sort_by(|a, b| (&a.source, a.range.start).cmp(&(&b.source, b.range.start)));
            map.excerpts.entry(path.clone()).or_default();
            for run in excerpts.chunk_by(|a, b| a.source == b.source) {
                map.excerpts.entry(run[0].source.clone()).or_default().push((path, run.to_vec()));
            }
        }
        let documents = builder.texts.keys().filter_map(|path| builder.site.document_at(path));
        map.anchors = documents.map(|old| (old.file.path.clone(), map.find_anchors(old))).collect();
        map
    }

    /// The plan's files in which `range` of a file stands unchanged, and where it starts in each.
    pub fn positions_after<'p>(&self, path: &'p str, range: &Range<usize>) -> Vec<(&'p str, usize)>
    where
        'a: 'p,
    {
        let Some(destinations) = self.excerpts.get(path) else { return vec![(path, range.start)] };
        let positions_after = destinations.iter().filter_map(|(to, excerpts)| {
            let next = excerpts.partition_point(|excerpt| excerpt.range.start <= range.start);
            let excerpt =
                excerpts.get(next.checked_sub(1)?).filter(|it| range.end <= it.range.end)?;
            Some((*to, excerpt.at + range.start - excerpt.range.start))
        });
        positions_after.collect()
    }

    /// What a link to `target` must lead to afterwards. `None` if that is gone.
    pub fn target(&self, target: Target, language: usize) -> Option<Target> {
        if let Some(page) = target.page() {
            return self.pages[page.0].map(Target::Page);
        }
        let path = self.builder.path_after(self.before.source_of(target)?)?;
        match target {
            Target::File(_) => self.after.file_at(&path).map(Target::File),
            _ => self.after.target_at(&path, language),
        }
    }

    /// The URLs of pages and files that change.
    pub fn changed_urls(&self) -> Vec<Move> {
        let Self { before, after, .. } = self;
        let shown = before.pages().filter(|(_, page)| page.exists());
        let pages =
            shown.filter_map(|(id, old)| Some((&*old.url, &*after.page(self.pages[id.0]?).url)));
        let assets = before.structure().assets.iter().filter_map(|asset| {
            let path = before.files().path(asset.file);
            let moved = self.builder.path_after(path)?;
            if moved == path && asset.owner.is_none() {
                return None;
            }
            let language = asset.owner.map_or(0, |owner| before.page(owner).language);
            Some((&*asset.url, after.url_of(after.target_at(&moved, language)?)?))
        });
        let changed = pages.chain(assets).filter(|(old, new)| old != new);
        changed.map(|(old, new)| Move::new(old, new)).collect()
    }

    /// Whether a heading gets another id, goes to another page or is lost.
    pub fn changes_anchors(&self) -> bool {
        self.anchors.iter().any(|(path, anchors)| {
            let headings = self.before.document_at(path).map_or(&[][..], |it| &it.body.headings);
            headings.iter().any(|old| match anchors.get(&*paths::composed(&old.id)) {
                Some(new) => new.page.is_some() || new.id.as_ref() != Some(&old.id),
                None => true,
            })
        })
    }

    fn stays(&self, id: PageId) -> bool {
        let path = self.before.path(id);
        let is_same = |new| {
            self.after.path(new) == path && self.after.page(new).url == self.before.page(id).url
        };
        self.pages[id.0].is_some_and(is_same)
            && path.is_none_or(|path| !self.builder.texts.contains_key(path))
    }

    fn find_page(&self, id: PageId) -> Option<PageId> {
        let before = self.before;
        let after = self.after;
        let page = self.before.page(id);
        let lookup = &after.structure().lookup;
        if let Some((language, logical)) = self.builder.successors.get(&id) {
            return lookup.get(*language, logical);
        }
        let in_language = |found: PageId| match after.page(found) {
            found if found.language != page.language => {
                lookup.get(page.language, &found.logical_path)
            }
            _ => None,
        };
        if let Some(path) = before.path(id).and_then(|path| self.builder.path_after(path)) {
            // One file can serve several languages.
            let is_shared = before.page_of(page.file?) != Some(id);
            let found = page_near(after, &path, page.file?)?;
            return if is_shared { in_language(found).or(Some(found)) } else { Some(found) };
        }
        let moved = before.folder_of(Target::Page(id)).and_then(|folder| {
            let to = self.builder.path_after(&folder).filter(|to| *to != folder)?;
            let tops = after.config().folders.content.iter();
            let inner = tops.filter_map(|top| paths::inside(top, &to)).min_by_key(|it| it.len())?;
            lookup.get(page.language, &logical_path(inner))
        });
        moved.or_else(|| lookup.get(page.language, &page.logical_path))
    }

    fn find_anchors(&self, old: &Document) -> HashMap<String, NewAnchor> {
        let path = &old.file.path;
        let document = |path: &str| self.after.document_at(&self.builder.path_after(path)?);
        let mut pairs: Vec<(&Heading, NewAnchor)> = Vec::new();
        let mut lost = Vec::new();
        let mut found = HashSet::default();
        for heading in &old.body.headings {
            // Its marks stay when its words change: `##` at its start, or the line under it.
            let Range { start, end } = heading.range;
            let is_underlined = heading.text_range.start == start;
            let mark = if is_underlined { end.saturating_sub(1) } else { start };
            let new =
                self.positions_after(path, &(mark..mark + 1)).into_iter().find_map(|(to, at)| {
                    let headings = &document(to)?.body.headings;
                    let index = headings.partition_point(|new| new.range.end <= at);
                    Some((to, headings.get(index).filter(|new| new.range.contains(&at))?))
                });
            let Some((to, new)) = new else {
                lost.push(heading);
                continue;
            };
            let page = if to == path { None } else { self.after.page_at(to) };
            if page.is_none() {
                found.insert(new.range.start);
            }
            pairs.push((
                heading,
                NewAnchor { page, id: Some(new.id.clone()), offset: new.range.start },
            ));
        }
        let headings = document(path).map_or(&[][..], |new| &new.body.headings);
        let fresh = headings.iter().filter(|new| !found.contains(&new.range.start)).collect();
        let anchor = |new: &Heading| NewAnchor {
            page: None,
            id: Some(new.id.clone()),
            offset: new.range.start,
        };
        pairs.extend(match_headings(lost, fresh).into_iter().map(|(old, new)| (old, anchor(new))));
        // Of headings with one id, a link reaches the first.
        pairs.sort_by_key(|(old, _)| std::cmp::Reverse(old.range.start));
        let mut anchors: HashMap<_, _> = pairs
            .into_iter()
            .map(|(old, new)| (paths::composed(&old.id).into_owned(), new))
            .collect();
        if let Some((id, moved)) = self.builder.promoted.as_ref().filter(|it| it.1.from == *path) {
            let page = self.after.page_at(&moved.to);
            anchors
                .insert(paths::composed(id).into_owned(), NewAnchor { page, id: None, offset: 0 });
        }
        anchors
    }
}

/// The page at `path`. Most files keep their place in the list or shift by one, which spares a search.
fn page_near(site: &Site, path: &str, old: FileId) -> Option<PageId> {
    let paths = &site.files().paths;
    let near = [old.0, old.0 + 1, old.0.saturating_sub(1)];
    match near.into_iter().find(|&index| paths.get(index).is_some_and(|known| **known == *path)) {
        Some(index) => site.page_of(FileId(index)),
        None => site.page_at(path),
    }
}

/// Guesses which new headings are old ones that were moved or reworded.
fn match_headings<'h>(
    lost: Vec<&'h Heading>,
    mut fresh: Vec<&'h Heading>,
) -> Vec<(&'h Heading, &'h Heading)> {
    let mut pairs = Vec::new();
    let mut reworded = Vec::new();
    for old in lost {
        match fresh.iter().position(|new| new.text == old.text) {
            Some(index) => pairs.push((old, fresh.remove(index))),
            None => reworded.push(old),
        }
    }
    if reworded.len() == fresh.len() {
        pairs.extend(reworded.into_iter().zip(fresh));
        return pairs;
    }
    for old in reworded {
        let likeness = |index: &usize| strsim::sorensen_dice(&old.text, &fresh[*index].text);
        let best = (0..fresh.len()).max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
        if let Some(index) = best.filter(|index| likeness(index) >= LIKENESS) {
            pairs.push((old, fresh.remove(index)));
        }
    }
    pairs
}

fn same_lines(path: &str, old: &str, new: &str) -> Vec<Excerpt> {
    let starts = |text: &str| {
        let ends = text.split_inclusive('\n').scan(0, |end, line| {
            *end += line.len();
            Some(*end)
        });
        [0].into_iter().chain(ends).collect::<Vec<usize>>()
    };
    let old_starts = starts(old);
    let new_starts = starts(new);
    let [old_lines, new_lines] = [old, new].map(|it| it.split_inclusive('\n').collect::<Vec<_>>());
    let timeout = std::time::Duration::from_secs(2);
    let diff = TextDiff::configure().timeout(timeout).diff_slices(&old_lines, &new_lines);
    let equal = diff.ops().iter().filter(|step| step.tag() == DiffTag::Equal);
    let excerpts = equal.map(|step| Excerpt {
        source: path.to_owned(),
        range: old_starts[step.old_range().start]..old_starts[step.old_range().end],
        at: new_starts[step.new_range().start],
    });
    excerpts.collect()
}
