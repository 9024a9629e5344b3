//! Setting a page's front matter, and following an edit that was made by hand.

use super::builder::PlanBuilder;
use super::translations::with_all_languages;
use super::{FileChange, Plan};
use crate::front_matter::{Value, read_typed, steps_of};
use crate::site::{Change, Site};
use crate::source::{Error, ErrorKind, Result, Rule, SourceFile};

#[derive(Default)]
pub struct KeyChanges {
    /// Dotted keys with their values, as typed in YAML.
    pub set: Vec<(String, String)>,
    pub unset: Vec<String>,
    /// If the page's URL changes, the old one redirects to it.
    pub redirect: bool,
}

/// If the page's URL changes, the links to it follow.
pub fn set_keys(site: &Site, path: &str, changes: &KeyChanges) -> Result<Plan> {
    let site = &*with_all_languages(site);
    if !site.is_page_source(path) {
        let error = Error::of(ErrorKind::NotFound, "this is not a page of the site").in_file(path);
        return Err(error.with_help("give the path of a page's file"));
    }
    let keys = changes.set.iter().map(|(key, _)| key).chain(&changes.unset);
    let keys = keys.map(String::as_str).collect::<Vec<_>>().join(", ");
    let mut builder = PlanBuilder::new(site, format!("Change {keys} in {path}"));
    builder.edit_keys(path, |editor| {
        for (key, typed) in &changes.set {
            let steps = steps_of(editor.root(), key);
            match read_typed(typed).0 {
                list @ Value::List(_) if indents_lists(site, key) => editor.set(&steps, &list)?,
                _ => editor.set_typed(&steps, typed)?,
            }
        }
        for key in &changes.unset {
            editor.unset(&steps_of(editor.root(), key))?;
        }
        Ok(())
    })?;
    let followed = builder.follow_links()?;
    let messages = |site: &Site| {
        let findings = site.structure().findings.iter();
        let findings = findings.filter(|it| it.path == path && it.rule == Rule::FrontMatter);
        findings.map(|finding| finding.message.clone()).collect::<Vec<_>>()
    };
    let known = messages(site);
    let new = messages(&followed.site).into_iter().filter(|message| !known.contains(message));
    let collision =
        builder.refuse_new_collisions(&followed.site).err().map(|error| error.to_string());
    builder.plan.warnings.extend(new.map(|message| format!("{path}: {message}")).chain(collision));
    if changes.redirect {
        builder.add_redirects(&followed)?;
    }
    builder.finish()
}

/// Whether the pages that have this list all write it with dashes, which is the only way that some
/// generators read.
fn indents_lists(site: &Site, key: &str) -> bool {
    let documents = site.pages().filter_map(|(id, _)| site.document(id));
    let lists = documents.filter_map(|document| {
        let list = document.front_matter.root.lookup(key)?;
        document.file.text.get(list.range.clone()).filter(|it| it.starts_with(['-', '[']))
    });
    let mut lists = lists.take(20).peekable();
    lists.peek().is_some() && lists.all(|list| list.starts_with('-'))
}

/// Makes links follow the headings and the URL of a page that `site` has in its edited form, and
/// that was `old` before.
pub fn follow_edit(site: &Site, old: &SourceFile, redirect: bool) -> Result<Plan> {
    let edited = site.read(&old.path)?.into_owned();
    let before = site.with_changes(vec![Change::Text(old.clone())]);
    let mut builder = PlanBuilder::new(&before, format!("Update the links to {}", old.path));
    builder.set_text(&old.path, edited.text.clone())?;
    let followed = builder.follow_links()?;
    if redirect {
        builder.add_redirects(&followed)?;
    }
    let text = builder.current(&old.path)?.text;
    let mut plan = builder.into_plan()?;
    plan.files.retain(|it| !matches!(it, FileChange::Edit { new, .. } if new.path == old.path));
    plan.rewrite(&edited, text);
    Ok(plan.completed(site))
}
