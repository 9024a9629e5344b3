//! `summary:`, the table of contents that the author writes out.

use std::collections::BTreeMap;

use foldhash::HashSet;

use crate::dialect::shared::{Checker, is_safe_url, link_in_value};
use crate::front_matter::{Node, Step, Value};
use crate::markdown::LinkForm;
use crate::model::{Edit, Gap, KeyEdit, NavContext, NavEntry, NavFormat, NewEntry, Origin};
use crate::source::Result;

const DEPTH_LIMIT: usize = 16;

pub fn read(root: &Node, check: &mut Checker<'_>) -> Vec<NavEntry> {
    let mut entries = read_list(root, "summary", &[], check);
    // Chapters count from the first header, and run on across the later ones.
    let chapters = entries.iter_mut().skip_while(|entry| !entry.is_header);
    number(chapters, "");
    entries
}

fn read_list(owner: &Node, key: &str, above: &[Step], check: &mut Checker<'_>) -> Vec<NavEntry> {
    let Some(list) = owner.get(key) else { return Vec::new() };
    let Value::List(items) = &list.value else {
        check.refuse(list, key, "it must be a list of entries such as `- {title: Home, url: /}`");
        return Vec::new();
    };
    if above.len() / 2 >= DEPTH_LIMIT && !items.is_empty() {
        check.refuse(
            list,
            key,
            &format!("the summary may be {DEPTH_LIMIT} levels deep; move these entries up"),
        );
        return Vec::new();
    }
    let entries = items.iter().enumerate().filter_map(|(index, item)| {
        read_entry(item, [above, &[key.into(), Step::Index(index)]].concat(), check)
    });
    entries.collect()
}

fn read_entry(item: &Node, steps: Vec<Step>, check: &mut Checker<'_>) -> Option<NavEntry> {
    let origin = Origin { steps: steps.clone(), ..Origin::new(&SummaryFormat, &check.file.path) };
    if item.entry("header").is_some() {
        let title = check.text(item, "header").unwrap_or_default();
        return Some(NavEntry { is_header: true, ..NavEntry::new(title, origin) });
    }
    if item.get("title").or(item.get("url")).is_none() {
        check.refuse(item, "summary", "each entry needs a title and a url, or a header");
        return None;
    }
    let mut entry = NavEntry::new(check.text(item, "title").unwrap_or_default(), origin);
    let safe = |url: &str| {
        if is_safe_url(url) {
            Ok(())
        } else {
            Err("it must be a path such as /guide/, an #anchor, or an http(s):// address")
        }
    };
    if check.read(item, "url", safe).is_some() {
        entry.link =
            item.get("url").and_then(|url| link_in_value(check.file, url, LinkForm::Navigation));
    }
    entry.children = read_list(item, "children", &steps, check);
    Some(entry)
}

fn number<'a>(entries: impl Iterator<Item = &'a mut NavEntry>, prefix: &str) {
    for (index, entry) in entries.filter(|entry| !entry.is_header).enumerate() {
        entry.number = format!("{prefix}{}", index + 1);
        number(entry.children.iter_mut(), &format!("{}.", entry.number));
    }
}

/// An entry's steps lead to its item in `summary`, or in the `children` of another.
#[derive(Debug)]
struct SummaryFormat;

impl NavFormat for SummaryFormat {
    fn move_entry(&self, _site: NavContext, entry: &NavEntry, gap: &Gap) -> Result<Vec<Edit>> {
        let (list, index) = position_of(gap);
        let edit = KeyEdit::MoveItem { item: entry.origin.steps.clone(), list, index };
        Ok(vec![Edit::keys(&entry.origin.path, vec![edit])])
    }

    fn add_entry(&self, _site: NavContext, new: &NewEntry, gap: &Gap) -> Result<Vec<Edit>> {
        Ok(vec![insert(gap, Value::map([("title", new.title.into()), ("url", new.link.into())]))])
    }

    fn add_header(&self, _site: NavContext, title: &str, gap: &Gap) -> Result<Vec<Edit>> {
        Ok(vec![insert(gap, Value::map([("header", title.into())]))])
    }

    fn rename(&self, _site: NavContext, entry: &NavEntry, title: &str) -> Result<Vec<Edit>> {
        let key = if entry.is_header { "header" } else { "title" };
        let edit = KeyEdit::Set(steps_to_key(entry, key), title.into());
        Ok(vec![Edit::keys(&entry.origin.path, vec![edit])])
    }

    fn remove(&self, _site: NavContext, entries: &[&NavEntry]) -> Result<Vec<Edit>> {
        let removed: HashSet<&[Step]> =
            entries.iter().map(|entry| &entry.origin.steps[..]).collect();
        // An entry that goes with all that it holds is one edit, not one for each.
        let mut items: BTreeMap<&[Step], (&NavEntry, bool)> = BTreeMap::new();
        for entry in entries {
            let steps = &entry.origin.steps;
            let mut above = (1..steps.len()).filter_map(|length| items.get(&steps[..length]));
            if !above.any(|(_, is_whole)| *is_whole) {
                items.insert(steps, (entry, is_removed_whole(entry, &removed)));
            }
        }
        // The last item goes first, so that the steps to the others stay true.
        let mut edits = Vec::new();
        for (steps, (entry, is_whole)) in items.into_iter().rev() {
            if !is_whole {
                let children = steps_to_key(entry, "children");
                edits.push(KeyEdit::LiftChildren { item: steps.to_vec(), children });
            }
            edits.push(KeyEdit::Prune(steps.to_vec()));
        }
        Ok(vec![Edit::keys(&entries[0].origin.path, edits)])
    }
}

fn is_removed_whole(entry: &NavEntry, removed: &HashSet<&[Step]>) -> bool {
    removed.contains(&entry.origin.steps[..])
        && entry.children.iter().all(|child| is_removed_whole(child, removed))
}

fn steps_to_key(entry: &NavEntry, key: &str) -> Vec<Step> {
    [&entry.origin.steps[..], &[key.into()]].concat()
}

fn insert(gap: &Gap, value: Value) -> Edit {
    let (list, index) = position_of(gap);
    Edit::keys(&gap.anchor.origin.path, vec![KeyEdit::Insert { list, index, value }])
}

/// The list of a gap, and its index there. The list may have items that are no valid entries.
fn position_of(gap: &Gap) -> (Vec<Step>, usize) {
    let list = match gap.parent {
        Some(parent) => steps_to_key(parent, "children"),
        None => vec!["summary".into()],
    };
    match gap.siblings.get(gap.index).and_then(|next| next.origin.steps.last()) {
        Some(Step::Index(index)) => (list, *index),
        _ => (list, usize::MAX),
    }
}
