//! Choosing a page of the site.

use super::{Item, Picker};
use crate::source::Result;
use crate::tui::app::App;

/// Lets the user choose a page by title or path, and gives its path to `on_pick`. Pages that are
/// being worked on come first.
pub fn pick_page(
    app: &mut App,
    title: &str,
    mut on_pick: impl FnMut(&mut App, &str) -> Result<()> + 'static,
) {
    let site = &app.model.site;
    let current = app.document().map(|document| document.path());
    let mut pages: Vec<_> =
        site.pages().filter_map(|(id, page)| Some((site.path(id)?, page))).collect();
    pages.sort_by_cached_key(|(path, page)| {
        (
            app.files.documents.get(path).is_none() || current == Some(path),
            page.language != app.model.language,
            page.file,
        )
    });
    let item = |(path, page): &(&str, &crate::model::Page)| {
        let is_unsaved = app.files.documents.get(path).is_some_and(|open| open.is_unsaved());
        let title = if page.title.is_empty() { page.label() } else { &page.title };
        Item::new(title, *path).with_note(if is_unsaved { "●" } else { "" })
    };
    let items = pages.iter().map(item).collect();
    let paths: Vec<String> = pages.into_iter().map(|(path, _)| path.to_owned()).collect();
    app.show(Picker::new(title, items, move |app, index| on_pick(app, &paths[index])));
}
