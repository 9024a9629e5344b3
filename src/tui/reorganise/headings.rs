//! Renaming, moving and extracting sections from the outline.

use std::sync::Arc;

use crate::markdown::Heading;
use crate::refactor::{FileChange, Plan, file_name_for, headings, name_parts, whole_of};
use crate::site::Site;
use crate::source::{Error, Result, paths};
use crate::tui::app::App;
use crate::tui::dialogs::Prompt;
use crate::tui::model;
use crate::tui::pane::PaneId;
use crate::tui::plans::{self, Proposal};

/// The heading that a command is about.
struct Chosen {
    site: Arc<Site>,
    path: String,
    index: usize,
    heading: Heading,
}

impl Chosen {
    /// Takes the outline's heading, or from elsewhere that of the cursor's section.
    fn of(app: &mut App) -> Result<Self> {
        let site = app.current_site()?;
        let open = app.document().ok_or_else(App::no_page)?;
        let offset = match app.layout.focus {
            PaneId::OUTLINE => {
                app.panes.selected_heading(PaneId::OUTLINE).map(|heading| heading.range.start)
            }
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
    app.panes.selected_heading(PaneId::OUTLINE).is_some()
}

pub fn rename(app: &mut App) -> Result<()> {
    let Chosen { site, path, index, heading } = Chosen::of(app)?;
    let written = site.read(&path)?.text[heading.text_range].replace(['\r', '\n'], " ");
    let prompt = Prompt::new("Rename the heading", &written, move |app, text| {
        let site = app.current_site()?;
        let path = path.clone();
        let text = text.to_owned();
        plans::propose(app, move || headings::rename(&site, &path, index, &text));
        Ok(())
    });
    app.show(prompt.explained(|_| "Links to it follow.".to_owned()));
    Ok(())
}

pub fn shift(app: &mut App, down: bool) -> Result<()> {
    let Chosen { site, path, index, .. } = Chosen::of(app)?;
    let work = move || Ok((headings::shift(&site, &path, index, down)?, path));
    plans::prepare(app, work, |app, ((plan, index), path)| finish_shift(app, plan, path, index));
    Ok(())
}

/// `index` is that of the heading once it has moved.
fn finish_shift(app: &mut App, plan: Plan, path: String, index: usize) -> Result<()> {
    // In the middle of writing, it is one more edit of the buffer.
    if let [FileChange::Edit { new, .. }] = &plan.files[..]
        && app.load(&path)?.is_unsaved()
    {
        app.load(&path)?.rewrite(&new.text);
        return model::when_current(app, move |app| select(app, &path, index));
    }
    Proposal::of(plan)
        .ask_if(|_| false)
        .after_applying(move |app| select(app, &path, index))
        .start(app);
    Ok(())
}

fn select(app: &mut App, path: &str, index: usize) -> Result<()> {
    let site = app.current_site()?;
    if let Some(heading) = site.document_at(path).and_then(|it| it.body.headings.get(index)) {
        app.load(path)?.jump(heading.range.start);
    }
    // Without the focus, the outline selects the heading at the cursor.
    let focus = std::mem::replace(&mut app.layout.focus, PaneId::BUFFER);
    app.sync();
    app.layout.focus = focus;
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
            let site = app.current_site()?;
            let path = path.clone();
            let to = to.to_owned();
            plans::propose(app, move || headings::extract(&site, &path, index, &to));
            Ok(())
        });
    app.show(prompt.explained(|_| "The heading stays, with a link to the new page.".to_owned()));
    Ok(())
}
