//! Offering to make links follow a heading or URL that a save has changed.

use super::preview::Offer;
use crate::front_matter::FrontMatter;
use crate::refactor::{self, Plan};
use crate::source::Result;
use crate::tui::app::App;
use crate::tui::dialogs::{Confirm, Notice};

/// Each earlier text costs a pass over the site's links when the page is saved.
const MAX_VERSIONS: usize = 8;

/// Notes whether other pages still link to the page as it was when it held `old_text`.
pub fn after_save(app: &mut App, path: &str, old_text: &str) {
    if let Some(saved) = &mut app.reorganise.saved_for_plan {
        return saved.push((path.to_owned(), old_text.to_owned()));
    }
    if !may_affect_links(app, path, old_text) || app.current_site().is_err() {
        return;
    }
    let outcome = note_version(app, path, old_text);
    app.report(outcome);
}

pub fn notices(app: &App) -> impl Iterator<Item = Notice> {
    let waiting = app.documents.iter().filter(|document| !document.linked_versions.is_empty());
    waiting.map(|document| {
        let path = document.path().to_owned();
        Notice::new(format!("Update the links to {path}?"), move |app| offer(app, &path))
    })
}

/// Shows the change to the links, planned for the site as it is now.
pub fn offer(app: &mut App, path: &str) -> Result<()> {
    let path = path.to_owned();
    if app.load(&path)?.is_unsaved() {
        let message = format!("{path} has unsaved edits, and links can only follow what is saved.");
        let question = Confirm::new("Update the links", message).without_default();
        let question = with_refusal(question, &path);
        app.show(question.choice('s', "Save it first", move |app| {
            if app.save(&path) { offer(app, &path) } else { Ok(()) }
        }));
        return Ok(());
    }
    drop_settled_versions(app, &path)?;
    let Some(old_text) = app.load(&path)?.linked_versions.first().cloned() else {
        app.say(format!("No link to {path} needs an update"));
        return Ok(());
    };
    let offer = plan_from(app, &path, &old_text)?;
    let refused = path.clone();
    let offer = offer.with_choices(move |question| with_refusal(question, &refused));
    let offer = offer.after_applying(move |app| {
        app.load(&path)?.linked_versions.retain(|text| *text != old_text);
        drop_settled_versions(app, &path)
    });
    offer.show(app);
    Ok(())
}

fn with_refusal(question: Confirm, path: &str) -> Confirm {
    let path = path.to_owned();
    question.choice('n', "Leave the links", move |app| {
        app.load(&path)?.linked_versions.clear();
        Ok(())
    })
}

fn may_affect_links(app: &App, path: &str, old_text: &str) -> bool {
    let site = &app.model.site;
    let Some(document) = app.documents.get(path) else { return false };
    if !site.is_page_source(path) {
        return false;
    }
    let head = |text: &str| text[..FrontMatter::of_page(text).body_start].to_owned();
    let [old_ids, new_ids] = [old_text, document.text()].map(|text| {
        let headings = site.parse(document.saved.with_text(text)).body.headings;
        headings.into_iter().map(|heading| heading.id).collect::<Vec<_>>()
    });
    // A heading that comes back settles an earlier offer.
    let may_settle = !document.linked_versions.is_empty() && old_ids != new_ids;
    may_settle || !new_ids.starts_with(&old_ids) || head(old_text) != head(document.text())
}

fn note_version(app: &mut App, path: &str, old_text: &str) -> Result<()> {
    let is_first = app.load(path)?.linked_versions.is_empty();
    drop_settled_versions(app, path)?;
    let offer = plan_from(app, path, old_text)?;
    let plan = offer.plan();
    let versions = &mut app.load(path)?.linked_versions;
    // A URL that the page had only between two saves needs no redirect.
    let is_due = if is_first { has_work(plan) } else { !plan.is_empty() };
    if is_due && versions.len() < MAX_VERSIONS {
        versions.push(old_text.to_owned());
    } else if let Some(warning) = plan.warnings.first() {
        app.warn(format!("Saved, but {warning}"));
    }
    Ok(())
}

fn drop_settled_versions(app: &mut App, path: &str) -> Result<()> {
    let mut unsettled = Vec::new();
    for text in app.load(path)?.linked_versions.clone() {
        if has_work(plan_from(app, path, &text)?.plan()) {
            unsettled.push(text);
        }
    }
    app.load(path)?.linked_versions = unsettled;
    Ok(())
}

fn plan_from(app: &mut App, path: &str, old_text: &str) -> Result<Offer> {
    let site = app.current_site()?;
    let old = app.load(path)?.saved.with_text(old_text);
    Offer::new(app, move |redirect| refactor::follow_edit(&site, &old, redirect))
}

fn has_work(plan: &Plan) -> bool {
    !plan.is_empty() || !plan.urls.is_empty()
}
