//! Starting the translation that a page lacks.

use std::sync::Arc;

use super::{Proposal, prepare};
use crate::refactor::{FileChange, Plan, name_parts};
use crate::site::{Change, Site};
use crate::source::{Encoding, Result, SourceFile, paths};
use crate::tui::app::App;
use crate::tui::dialogs::Confirm;
use crate::tui::model;

/// Asks whether to copy the page at `original` into `language`, or to edit it.
pub fn offer(app: &mut App, original: String, language: usize) -> Result<()> {
    model::when_current(app, move |app| {
        let site = Arc::clone(&app.model.site);
        let work = move || Ok((file_for(&site, &original, language), original));
        prepare(app, work, move |app, (path, original)| match path {
            Some(path) => ask(app, original, path, language),
            None => app.open_in_buffer(&original),
        });
        Ok(())
    })
}

fn ask(app: &mut App, original: String, path: String, language: usize) -> Result<()> {
    let copy = SourceFile::new(&path, app.load(&original)?.text(), Encoding::Utf8);
    let plan =
        Plan { files: vec![FileChange::Create(copy)], ..Plan::new(format!("Create {path}")) };
    let name = &app.model.site.config().languages[language].name;
    let question =
        Confirm::new(format!("Translate into {name}"), format!("Create {path} from {original}?"))
            .choice('y', "Create it", move |app| {
                Proposal::of(plan)
                    .ask_if(|_| false)
                    .after_applying(move |app| app.open_in_buffer(&path))
                    .start(app);
                Ok(())
            })
            .choice('o', "Edit the original", move |app| app.open_in_buffer(&original));
    app.show(question);
    Ok(())
}

/// A free path that the site would take for the translation: the same name in the language's own
/// folder, or else one with the language's code in it.
fn file_for(site: &Site, original: &str, language: usize) -> Option<String> {
    let inner = &site.page(site.page_at(original)?).content_path;
    let code = &site.config().languages.get(language)?.code;
    let [inner_name, _, ending] = name_parts(site, inner);
    let [name, ..] = name_parts(site, original);
    let folders = site.config().folders.content.iter();
    let in_folders = folders.map(|folder| paths::join(folder, &format!("{inner_name}{ending}")));
    let mut candidates: Vec<String> =
        in_folders.chain([format!("{name}.{code}{ending}")]).collect();
    // Where the original names its language, so does the translation.
    if !name_parts(site, original)[1].is_empty() {
        candidates.rotate_right(1);
    }
    let text = &site.document_at(original)?.file.text;
    candidates.into_iter().filter(|path| site.file_at(path).is_none()).find(|path| {
        let copy = SourceFile::new(path, &**text, Encoding::Utf8);
        let site = site.with_changes(vec![Change::Text(copy)]);
        site.page_at(path).is_some_and(|page| {
            let is_original = |&other: &_| site.path(other) == Some(original);
            site.page(page).language == language && site.translations(page).iter().any(is_original)
        })
    })
}
