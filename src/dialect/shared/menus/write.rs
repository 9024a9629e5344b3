//! Changing named menus. Their entries are ordered by `weight` and nested by `parent`.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::HashSet;

use crate::dialect::shared::weights::new_weights;
use crate::front_matter::{Node, Step, Value};
use crate::model::{Edit, Gap, KeyEdit, NavContext, NavEntry, NavFormat, NewEntry, PageId};
use crate::source::{Error, ErrorKind, Result};

/// An entry's steps lead to its map, or to the menu's bare name in `menus: [main]`.
#[derive(Debug)]
pub struct MenuFormat;

impl NavFormat for MenuFormat {
    fn move_entry(&self, site: NavContext, entry: &NavEntry, gap: &Gap) -> Result<Vec<Edit>> {
        let mut edits = Vec::new();
        let mut own_keys = Vec::new();
        if gap.old_index.is_none() {
            let parent = gap.parent.map(|parent| parent.origin.identifier.as_str().into());
            own_keys.push(("parent", parent));
        }
        for (other, weight) in new_weights(entry, gap) {
            let key = ("weight", Some(Value::Integer(weight)));
            if std::ptr::eq(other, entry) {
                own_keys.push(key);
            } else {
                edits.push(set_keys(site, other, &[key]));
            }
        }
        if !own_keys.is_empty() {
            edits.push(set_keys(site, entry, &own_keys));
        }
        Ok(edits)
    }

    /// The new entry is written where its neighbour is: in the settings, or in front matter.
    fn add_entry(&self, site: NavContext, new: &NewEntry, gap: &Gap) -> Result<Vec<Edit>> {
        let origin = &gap.anchor.origin;
        if let Some((Step::Index(_), list)) = origin.steps.split_last()
            && front_matter_at(site, &origin.path).is_none()
        {
            let target = site.structure[new.page].logical_path.as_str();
            let value = Value::map([("name", new.title.into()), ("pageRef", target.into())]);
            let insert = KeyEdit::Insert { list: list.to_vec(), index: usize::MAX, value };
            return Ok(vec![Edit::keys(&origin.path, vec![insert])]);
        }
        join_menu(site, new.page, &gap.menu.name)
    }

    fn rename(&self, site: NavContext, entry: &NavEntry, title: &str) -> Result<Vec<Edit>> {
        let mut keys = Vec::new();
        if !entry.children.is_empty() {
            // Its children know it by its old name.
            keys.push(("identifier", Some(entry.origin.identifier.as_str().into())));
        }
        keys.push(("name", Some(title.into())));
        Ok(vec![set_keys(site, entry, &keys)])
    }

    fn remove(&self, site: NavContext, entries: &[&NavEntry]) -> Result<Vec<Edit>> {
        let removed: HashSet<_> = entries.iter().map(|&entry| std::ptr::from_ref(entry)).collect();
        let mut edits = Vec::new();
        // Several languages can share one written entry.
        let mut by_file: BTreeMap<&str, BTreeSet<&[Step]>> = BTreeMap::new();
        for entry in entries {
            for child in &entry.children {
                if !removed.contains(&std::ptr::from_ref(child)) {
                    edits.push(set_keys(site, child, &[("parent", None)]));
                }
            }
            by_file.entry(&entry.origin.path).or_default().insert(&entry.origin.steps);
        }
        for (path, items) in by_file {
            // The last item goes first, so that the steps to the others stay true.
            let removals = items.into_iter().rev().map(|steps| KeyEdit::Prune(steps.to_vec()));
            edits.push(Edit::keys(path, removals.collect()));
        }
        Ok(edits)
    }

    fn lists_extracted_pages(&self) -> bool {
        false
    }
}

/// Names the menu in the page's front matter.
pub fn join_menu(site: NavContext, page: PageId, menu: &str) -> Result<Vec<Edit>> {
    let Some(root) = site.front_matter(page) else {
        let label = site.structure[page].label();
        return Err(Error::of(
            ErrorKind::Refused,
            format!("“{label}” has no file to name a menu in"),
        ));
    };
    let key = if root.get("menu").is_some() { "menu" } else { "menus" };
    let edit = match root.get(key) {
        Some(menus) if menus.is_map() => {
            KeyEdit::Set(vec![key.into(), menu.into(), "weight".into()], Value::Integer(0))
        }
        Some(_) => {
            KeyEdit::Insert { list: vec![key.into()], index: usize::MAX, value: menu.into() }
        }
        None => KeyEdit::Set(vec![key.into()], menu.into()),
    };
    Ok(vec![Edit::PageKeys { page, edits: vec![edit] }])
}

/// Sets keys of an entry, or with `None` removes them. All must be set at once, because the steps
/// to the entry can change.
fn set_keys(site: NavContext, entry: &NavEntry, keys: &[(&str, Option<Value>)]) -> Edit {
    let path = &entry.origin.path;
    let steps = &entry.origin.steps;
    if let Some(menus) = front_matter_at(site, path).and_then(|root| as_map(root, steps, keys)) {
        return Edit::keys(path, vec![KeyEdit::Set(steps[..1].to_vec(), menus)]);
    }
    let edits = keys.iter().map(|(key, value)| {
        let steps = [steps, &[(*key).into()][..]].concat();
        match value {
            Some(value) => KeyEdit::Set(steps, value.clone()),
            None => KeyEdit::Unset(steps),
        }
    });
    Edit::keys(path, edits.collect())
}

fn front_matter_at<'a>(site: NavContext<'a>, path: &str) -> Option<&'a Node> {
    Some(&site.files.document(site.files.find(path)?)?.front_matter.root)
}

/// If the entry is a bare name, as in `menus: [main]`, gives the same menus as a map with its keys.
fn as_map(root: &Node, steps: &[Step], keys: &[(&str, Option<Value>)]) -> Option<Value> {
    let own_name = root.follow(steps)?.text()?;
    let names: Vec<_> =
        root.follow(steps.get(..1)?)?.items().iter().filter_map(Node::text).collect();
    let entry = |name: &str| {
        let keys = if name == own_name { keys } else { &[] };
        Value::map(keys.iter().filter_map(|(key, value)| Some((*key, value.clone()?))))
    };
    Some(Value::map(names.iter().map(|name| (&**name, entry(name)))))
}
