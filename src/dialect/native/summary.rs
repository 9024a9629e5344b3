//! `summary:`, the table of contents that the author writes out.

use crate::dialect::shared::{Checker, entry_link, is_safe_url};
use crate::front_matter::{Node, Step, Value};
use crate::markdown::LinkForm;
use crate::model::{NavEntry, Origin};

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
    let path = &check.file.path;
    let origin = Origin::Summary { path: path.clone(), steps: steps.clone() };
    if item.entry("header").is_some() {
        let title = check.text(item, "header").unwrap_or_default();
        return Some(NavEntry { is_header: true, ..NavEntry::new(title, origin) });
    }
    if item.get("title").or(item.get("url")).is_none() {
        check.refuse(item, "summary", "each entry needs a title and a url, or a header");
        return None;
    }
    let mut entry = NavEntry::new(check.text(item, "title").unwrap_or_default(), origin);
    let safe = |url: &str| match is_safe_url(url) {
        true => Ok(()),
        false => Err("it must be a path such as /guide/, an #anchor, or an http(s):// address"),
    };
    if check.read(item, "url", safe).is_some() {
        entry.link =
            item.get("url").and_then(|url| entry_link(check.file, url, LinkForm::Navigation));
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
