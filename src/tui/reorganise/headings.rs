//! Renaming, moving and extracting sections from the outline.

use std::sync::Arc;

use super::plans::apply_or_propose_then;
use super::preview::propose;
use crate::markdown::Heading;
use crate::refactor::{FileChange, file_name_for, headings, name_parts, whole_of};
use crate::site::Site;
use crate::source::{Error, Result, paths};
use crate::tui::app::App;
use crate::tui::dialogs::Prompt;
use crate::tui::panes::Pane;

/// The heading that a command is about.
struct Chosen {
    site: Arc<Site>,
    path: String,
    index: usize,
    heading: Heading,
}

impl Chosen {
    /// That of the outline's row, or from elsewhere that of the cursor's section.
    fn of(app: &mut App) -> Result<Self> {
        let site = app.current_site()?;
        app.sync();
        let open = app.document().ok_or_else(App::no_page)?;
        let offset = match app.focus {
            Pane::Outline => app.outline.selected_heading().map(|heading| heading.range.start),
            _ => Some(open.editor.cursor()),
        };
        let all = site.document_at(open.path()).map_or(&[][..], |parsed| &parsed.body.headings);
        let index = offset.and_then(|offset| all.iter().rposition(|it| it.range.start <= offset));
        let index = index.ok_or_else(|| {
            Error::new("no heading is selected").with_help("pick one in the outline")
        })?;
        Ok(Self { path: open.path().to_owned(), index, heading: all[index].clone(), site })
    }
}

pub fn is_selected(app: &App) -> bool {
    app.outline.selected_heading().is_some()
}

pub fn rename(app: &mut App) -> Result<()> {
    let Chosen { site, path, index, heading } = Chosen::of(app)?;
    let written = site.read(&path)?.text[heading.text_range].replace(['\r', '\n'], " ");
    let prompt = Prompt::new("Rename the heading", &written, move |app, text| {
        let plan = headings::rename(&*app.current_site()?, &path, index, text)?;
        propose(app, plan)
    });
    app.show(prompt.explained(|_| "Links to it follow.".to_owned()));
    Ok(())
}

pub fn shift(app: &mut App, down: bool) -> Result<()> {
    let Chosen { site, path, index, .. } = Chosen::of(app)?;
    let (plan, index) = headings::shift(&site, &path, index, down)?;
    // In the middle of writing, it is one more edit of the buffer.
    if let [FileChange::Edit { new, .. }] = &plan.files[..]
        && app.load(&path)?.is_unsaved()
    {
        app.load(&path)?.rewrite(&new.text);
        return select(app, &path, index);
    }
    apply_or_propose_then(app, plan, move |app| select(app, &path, index))
}

fn select(app: &mut App, path: &str, index: usize) -> Result<()> {
    let site = app.current_site()?;
    if let Some(heading) = site.document_at(path).and_then(|it| it.body.headings.get(index)) {
        app.load(path)?.jump(heading.range.start);
    }
    // Without the focus, the outline selects the heading at the cursor.
    let focus = std::mem::replace(&mut app.focus, Pane::Buffer);
    app.sync();
    app.focus = focus;
    Ok(())
}

pub fn extract(app: &mut App) -> Result<()> {
    let Chosen { site, path, index, heading } = Chosen::of(app)?;
    // A file inside a bundle would be no page, so the new one goes beside the bundle.
    let page = site.page_at(&path).filter(|&page| !site.page(page).is_list());
    let beside = page.and_then(|page| whole_of(&site, page)).unwrap_or_else(|| path.clone());
    let ending = &name_parts(&site, &path)[1..].concat();
    let suggestion = paths::join(paths::parent(&beside), &(file_name_for(&heading.text) + ending));
    let prompt =
        Prompt::new(format!("Extract “{}” to", heading.text), &suggestion, move |app, to| {
            let plan = headings::extract(&*app.current_site()?, &path, index, to)?;
            propose(app, plan)
        });
    app.show(prompt.explained(|_| "The heading stays, with a link to the new page.".to_owned()));
    Ok(())
}
