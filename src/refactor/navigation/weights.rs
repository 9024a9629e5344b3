//! Order that is kept in weights: of menu entries, and of pages among their siblings.

use std::ops::Range;

use super::{Gap, Side};
use crate::front_matter::{Node, Step, Value};
use crate::model::{NavEntry, Origin, PageId};
use crate::refactor::builder::{MappedText, PlanBuilder};
use crate::refactor::create::blank_page;
use crate::refactor::{name_parts, whole_of};
use crate::site::Target;
use crate::source::{Error, Result, paths};

impl PlanBuilder<'_> {
    pub(super) fn place_in_menu(&mut self, entry: &NavEntry, gap: &Gap<'_>) -> Result<()> {
        let parent = match gap.parent.map(|parent| &parent.origin) {
            Some(Origin::Menu { identifier, .. }) => Some(identifier.as_str().into()),
            _ => None,
        };
        let mut own = Vec::from_iter(gap.own.is_none().then_some(("parent", parent)));
        let weight = |entry: &NavEntry| match entry.origin {
            Origin::Menu { weight, .. } => weight,
            _ => 0,
        };
        for (other, weight) in new_weights(entry, gap, weight) {
            let key = ("weight", Some(Value::Integer(weight)));
            if std::ptr::eq(other, entry) {
                own.push(key)
            } else {
                self.set_menu_keys(other, &[key])?
            }
        }
        self.set_menu_keys(entry, &own)
    }

    /// All of an entry's keys must be set at once, because its steps can change. `None` removes.
    pub(super) fn set_menu_keys(
        &mut self,
        entry: &NavEntry,
        keys: &[(&str, Option<Value>)],
    ) -> Result<()> {
        let (Origin::Menu { path, steps, .. }, [_, ..]) = (&entry.origin, keys) else {
            return Ok(());
        };
        self.edit_keys(path, |editor| {
            if let Some(menus) = as_map(editor.root(), steps, keys) {
                return editor.set(&steps[..1], &menus);
            }
            keys.iter().try_for_each(|(key, value)| {
                let steps = [steps, &[(*key).into()][..]].concat();
                match value {
                    Some(value) => editor.set(&steps, value),
                    None => editor.unset(&steps),
                }
            })
        })
    }

    pub(super) fn place_among_pages(
        &mut self,
        entry: &NavEntry,
        gap: &Gap<'_>,
        side: Side,
    ) -> Result<()> {
        let site = self.site;
        let (Some(page), Some(parent)) = (entry.page, gap.parent.and_then(|parent| parent.page))
        else {
            return Err(Error::new(format!("“{}” is not a page", entry.title)));
        };
        if gap.own.is_none() {
            let from = whole_of(site, page).ok_or_else(|| no_folder(&entry.title))?;
            let folder = self.make_section(parent)?;
            self.move_with_translations(&from, &paths::join(&folder, paths::file_name(&from)))?;
        }
        match gap.siblings.first().map(|sibling| &sibling.origin) {
            Some(Origin::Sorted(by)) if gap.own.is_some() => {
                let error = Error::new(format!("these pages are ordered by {by}, not by hand"));
                let by_weight =
                    site.config().fields.iter().any(|field| field.key == "ordersectionsby");
                Err(error.with_help(match by_weight {
                    true => "change that, or set `ordersectionsby: weight` on their section",
                    false => "change that, or list them under `summary:` in the settings",
                }))
            }
            Some(Origin::Sorted(by)) if side != Side::Into => {
                self.plan.warnings.push(format!("its place there follows from its {by}"));
                Ok(())
            }
            // Weights are not forced on a section that has none, just to make a newcomer last.
            Some(Origin::Weight) if side != Side::Into || self.are_weighted(gap) => {
                let weight = |entry: &NavEntry| entry.page.map_or(0, |page| site.page(page).weight);
                if gap.siblings.iter().all(|sibling| weight(sibling) == 0) {
                    let note = "these pages were ordered by date and title; weights now come first";
                    self.plan.warnings.push(note.to_owned());
                }
                let mut changes = new_weights(entry, gap, weight).into_iter();
                changes.try_for_each(|(entry, weight)| self.set_weight(entry, weight))
            }
            _ => Ok(()),
        }
    }

    fn are_weighted(&self, gap: &Gap<'_>) -> bool {
        let mut pages = gap.siblings.iter().filter_map(|sibling| sibling.page);
        gap.own.is_some() || pages.all(|page| self.site.page(page).weight != 0)
    }

    fn set_weight(&mut self, entry: &NavEntry, weight: i64) -> Result<()> {
        let path = self.file_of(entry)?;
        self.edit_keys(&path, |editor| editor.set(&["weight".into()], &Value::Integer(weight)))
    }

    /// A section that is only a folder gets an index file, so that it can have keys.
    pub(super) fn file_of(&mut self, entry: &NavEntry) -> Result<String> {
        let site = self.site;
        let page = entry.page.ok_or_else(|| no_folder(&entry.title))?;
        if let Some(path) = site.path(page) {
            return Ok(path.to_owned());
        }
        let folder = site.folder_of(Target::Page(page)).ok_or_else(|| no_folder(&entry.title))?;
        // Its language is told as that of the pages in it is.
        let member = site.page(page).children.iter().find_map(|&child| site.path(child));
        let code = member.map_or("", |path| name_parts(site, path)[1]);
        let path = self.index_file(&folder, &format!("{code}.md"));
        let mut mapped = MappedText::default();
        mapped.text = blank_page(site, &site.page(page).title, None, false)?;
        self.create(&path, mapped);
        Ok(path)
    }

    /// The folder for a page's children. A single page becomes that folder's own.
    fn make_section(&mut self, id: PageId) -> Result<String> {
        let site = self.site;
        let page = self.site.page(id);
        let folder = site.folder_of(Target::Page(id));
        let (Some(path), false) = (site.path(id), page.is_list()) else {
            return folder.ok_or_else(|| no_folder(page.label()));
        };
        let [name, code, extension] = name_parts(site, path);
        let folder = folder.unwrap_or_else(|| name.to_owned());
        let index = self.index_file(&folder, &[code, extension].concat());
        if index != path {
            self.move_with_translations(path, &index)?;
        }
        Ok(folder)
    }

    fn index_file(&self, folder: &str, ending: &str) -> String {
        let name = self.site.config().conventions.index_names.first().unwrap_or(&"index");
        paths::join(folder, &format!("{name}{ending}"))
    }
}

fn no_folder(title: &str) -> Error {
    Error::new(format!("“{title}” has no file or folder of its own"))
}

/// If the entry is a bare name, as in `menus: [main]`, the same menus as a map with its keys.
fn as_map(root: &Node, steps: &[Step], keys: &[(&str, Option<Value>)]) -> Option<Value> {
    let own = root.follow(steps)?.text()?;
    let names: Vec<_> =
        root.follow(steps.get(..1)?)?.items().iter().filter_map(Node::text).collect();
    let entry = |name: &str| {
        Value::map(
            keys.iter().filter(|_| name == own).filter_map(|(key, it)| Some((*key, it.clone()?))),
        )
    };
    Some(Value::map(names.iter().map(|name| (&**name, entry(name)))))
}

/// The fewest new weights that put `entry` in the gap.
fn new_weights<'a>(
    entry: &'a NavEntry,
    gap: &Gap<'a>,
    weight: impl Fn(&NavEntry) -> i64,
) -> Vec<(&'a NavEntry, i64)> {
    let mut order: Vec<&NavEntry> = gap.siblings.iter().collect();
    let to = gap.index - usize::from(gap.own.is_some_and(|own| own < gap.index));
    gap.own.map(|own| order.remove(own));
    order.insert(to, entry);
    let weights: Vec<i64> = order.iter().map(|entry| weight(entry)).collect();
    let changes = reweigh(&weights, to, gap.own).into_iter();
    changes.map(|(index, weight)| (order[index], weight)).collect()
}

/// `weights` are in the wanted order, in which only the one at `to` is out of turn; it came
/// `from` another index, or from elsewhere. Zero means none, and sorts last.
fn reweigh(weights: &[i64], to: usize, from: Option<usize>) -> Vec<(usize, i64)> {
    // Either the entry gets a new weight, or those that it passes do.
    let passed = from.map(|from| if from < to { from..to } else { to + 1..from + 1 });
    let step = if weights.iter().all(|weight| weight % 10 == 0) { 10 } else { 1 };
    let mut options = Vec::new();
    for seed in std::iter::once(to..to + 1).chain(passed) {
        let start = weights[..seed.start].iter().rposition(|&it| it != 0).map_or(0, |at| at + 1);
        let fill = |window: Range<usize>| Some((window.start, spread(weights, window, step)?));
        options.extend((seed.end..=weights.len()).find_map(|end| fill(start..end)));
        options.extend((0..=start).rev().find_map(|start| fill(start..seed.end)));
    }
    let changes = options.into_iter().map(|(start, new)| {
        let numbered = (start..).zip(new);
        numbered.filter(|&(index, weight)| weights[index] != weight).collect::<Vec<_>>()
    });
    let cost = |changes: &Vec<(usize, i64)>| (changes.len(), changes.iter().any(|it| it.1 < 0));
    changes.min_by_key(cost).unwrap_or_default()
}

/// Weights for a window that lie strictly between those of its neighbours, if there is room.
fn spread(weights: &[i64], window: Range<usize>, step: i64) -> Option<Vec<i64>> {
    let low = window.start.checked_sub(1).map(|before| i128::from(weights[before]));
    let high = weights.get(window.end).filter(|&&it| it != 0).map(|&after| i128::from(after));
    let count = window.len() as i128;
    let own = i128::from(weights[window.start]);
    let room = i128::from(step) * (count + 1);
    let (low, high) = match (low, high) {
        _ if count == 1
            && own != 0
            && low.is_none_or(|it| it < own)
            && high.is_none_or(|it| own < it) =>
        {
            (own - 1, own + 1)
        }
        (low, None) => (low.unwrap_or(0).max(0), low.unwrap_or(0).max(0) + room),
        (low, Some(high)) if low.is_none_or(|low| low < 0) && high > count => (0, high),
        (None, Some(high)) => (high.min(0) - room, high.min(0)),
        (Some(low), Some(high)) => (low, if low < 0 { high.min(0) } else { high }),
    };
    let weight = |index| i64::try_from(low + (high - low) * index / (count + 1)).ok();
    (high - low > count).then(|| (1..=count).map(weight).collect())?
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_weight_changes_where_one_is_enough() {
        assert_eq!(reweigh(&[10, 30, 20], 1, Some(2)), [(1, 15)]);
        assert_eq!(reweigh(&[1, 3, 2], 1, Some(2)), [(2, 4)]);
        assert_eq!(reweigh(&[3, 1, 2], 0, Some(2)), [(0, -1)]);
        assert_eq!(reweigh(&[0, 0, 0], 1, Some(0)), [(0, 10)]);
        assert_eq!(reweigh(&[10, 12, 20], 1, None), []);
    }

    #[test]
    fn any_move_gives_the_wanted_order() {
        let mut random = fastrand::Rng::with_seed(2);
        let rank = |&(index, weight): &(usize, i64)| (weight == 0, weight, index);
        for _ in 0..5000 {
            let mut weights: Vec<i64> =
                (0..random.usize(2..8)).map(|_| random.i64(-2..6)).collect();
            weights.sort_by_key(|&weight| (weight == 0, weight));
            // Equal weights keep the order that they had, as titles and dates would make them.
            let mut order: Vec<(usize, i64)> = weights.into_iter().enumerate().collect();
            let from = random.usize(..order.len());
            let to = random.usize(..order.len());
            if from == to {
                continue;
            }
            let moved = order.remove(from);
            order.insert(to, moved);
            let weights: Vec<i64> = order.iter().map(|it| it.1).collect();
            for (index, weight) in reweigh(&weights, to, Some(from)) {
                order[index].1 = weight;
            }
            assert!(order.is_sorted_by_key(rank), "{weights:?} {from} to {to}: {order:?}");
        }
    }
}
