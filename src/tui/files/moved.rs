//! Finding an open file that another program has moved.

use std::sync::Arc;
use std::time::Duration;

use similar::TextDiff;

use super::documents;
use crate::model::Files;
use crate::site::Site;
use crate::source::{SourceFile, Splice, paths};
use crate::tui::app::App;
use crate::tui::document::{Identity, LastSeen, Stamp};

/// The share of its words that a page must keep to count as the same page.
const MIN_SIMILARITY: f32 = 0.7;

/// Lets an open file that is no longer at `path` go on where it is now, and gives that path.
pub fn follow_move(app: &mut App, path: &str) -> String {
    let found = prepare_search(app, path).and_then(|search| search());
    go_on_at(app, path, found)
}

/// The work of looking through the site for an open file, or `None` if it is not missing.
pub fn prepare_search(
    app: &mut App,
    path: &str,
) -> Option<impl FnOnce() -> Option<String> + use<>> {
    let site = Arc::clone(&app.model.site);
    let document = app.files.documents.get_mut(path)?;
    if site.root().join(path).exists() {
        document.last_seen = None;
        return None;
    }
    if document.last_seen.is_none()
        && let Some(stamp) = document.stamp
    {
        let files = site.file_at(path).map(|_| site.files().clone());
        document.last_seen = Some(Arc::new(LastSeen { identity: stamp.identity, files }));
    }
    let seen = document.last_seen.clone()?;
    let saved = document.saved.clone();
    Some(move || find(&site, &saved, &seen))
}

/// Gives an open file the path at which it was `found`, if any, and returns the path that it has.
pub fn go_on_at(app: &mut App, path: &str, found: Option<String>) -> String {
    let Some(to) = found else { return path.to_owned() };
    // Unsaved text under the new name must not be pushed out.
    if app.files.documents.get(&to).is_some_and(|open| open.is_unsaved()) {
        return path.to_owned();
    }
    documents::move_document(app, path, &to);
    app.files.recovery.note_edit();
    app.say(format!("{path} has moved to {to}"));
    to
}

/// A rename keeps the file's identity. A move that rewrites links, or a checkout, makes a new
/// file, which is recognised by its text among those that the site did not have before.
pub fn find(site: &Site, old: &SourceFile, seen: &LastSeen) -> Option<String> {
    let candidates = files_like(site, &old.path);
    let identity_of = |path: &str| Stamp::of(&site.root().join(path))?.identity;
    let is_same = |identity: Identity| {
        candidates.iter().find(|path| identity_of(path) == Some(identity)).cloned()
    };
    seen.identity
        .and_then(is_same)
        .or_else(|| most_alike(site, old, &candidates, seen.files.as_ref()?))
}

/// An editor's backup has another extension, and the output holds only copies.
fn files_like(site: &Site, path: &str) -> Vec<String> {
    let output = site.root().join(&site.config().folders.output);
    let is_source = move |entry: &ignore::DirEntry| {
        entry.path() != output && entry.file_name() != "node_modules"
    };
    let mut walk = ignore::WalkBuilder::new(site.root());
    walk.standard_filters(false).hidden(true).filter_entry(is_source);
    let files = walk.build().flatten().filter(|it| it.file_type().is_some_and(|it| it.is_file()));
    let is_alike = |other: &String| {
        paths::extension(other) == paths::extension(path)
            || (paths::is_markdown(other) && paths::is_markdown(path))
    };
    files.filter_map(|entry| paths::in_site(site.root(), entry.path())).filter(is_alike).collect()
}

/// Returns `None` where two files are as good, since following the wrong one would merge into it.
fn most_alike(site: &Site, old: &SourceFile, paths: &[String], known: &Files) -> Option<String> {
    let (title, words) = gist(site, old.clone());
    let mut scored = Vec::new();
    for path in paths.iter().filter(|path| known.find(path).is_none() && site.concerns(path)) {
        let Ok(file) = site.boundary().read(path) else { continue };
        let has_same_name = paths::file_name(path) == paths::file_name(&old.path);
        let (other_title, other_words) = gist(site, file);
        let is_blank = title.is_none() && words.trim().is_empty();
        if other_title != title || (is_blank && !has_same_name) {
            continue;
        }
        let mut config = TextDiff::configure();
        let [own, other] =
            [&words, &other_words].map(|it| it.split_whitespace().collect::<Vec<_>>());
        let likeness = config.timeout(Duration::from_millis(100)).diff_slices(&own, &other).ratio();
        if likeness >= MIN_SIMILARITY {
            scored.push(((likeness.to_bits(), has_same_name), path));
        }
    }
    // The bits of positive floats are in the order of their values.
    scored.sort();
    match &scored[..] {
        [.., (second, _), (best, _)] if second == best => None,
        [.., (_, path)] => Some((*path).clone()),
        [] => None,
    }
}

/// What a move leaves alone: the title, and the body without the targets of its links.
fn gist(site: &Site, file: SourceFile) -> (Option<String>, String) {
    let page = site.parse(file);
    let start = page.front_matter.body_start;
    let in_body = page.body.links.iter().filter(|link| link.range.start >= start);
    let targets: Vec<Splice> = in_body
        .map(|link| Splice::replace(link.range.start - start..link.range.end - start, ""))
        .collect();
    let words = Splice::apply_all(page.text(), &targets).unwrap_or_else(|| page.text().to_owned());
    (page.front_matter.root.text_at("title"), words)
}
