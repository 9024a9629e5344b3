//! Making pages, and a site for them.

use super::{Proposal, prepare};
use crate::refactor::{self, FileChange, NewPage, NewSite, Plan};
use crate::site::Site;
use crate::source::{Error, Result, paths};
use crate::tui::app::App;
use crate::tui::dialogs::{Confirm, Item, Notice, Picker, Prompt};
use crate::tui::model;

pub fn ask(app: &mut App) -> Result<()> {
    model::when_current(app, ask_for_title)
}

fn ask_for_title(app: &mut App) -> Result<()> {
    let site = app.current_site()?;
    let folder = folder_for_new_page(app, &site);
    let kinds = refactor::kinds(&site);
    let shown_folder = folder.clone();
    let prompt = Prompt::new("New page", "", move |app, answer| {
        let (path, title) =
            read_answer(&folder, answer).ok_or_else(|| Error::new("the page needs a title"))?;
        if kinds.iter().all(|kind| kind == "default") {
            return create_listed(app, &path, title.as_deref(), None);
        }
        let choices: Vec<_> = [None].into_iter().chain(kinds.iter().cloned().map(Some)).collect();
        let items = choices
            .iter()
            .map(|kind| Item::new(kind.as_deref().unwrap_or("The usual kind here"), ""));
        app.show(Picker::new("Kind of page", items.collect(), move |app, index| {
            create_listed(app, &path, title.as_deref(), choices[index].clone())
        }));
        Ok(())
    });
    app.show(prompt.explained(move |answer| match read_answer(&shown_folder, answer) {
        Some((path, _)) => path,
        None => format!("A title, or a path that ends in .md, for a page in {shown_folder}/"),
    }));
    Ok(())
}

/// This is the first screen of an empty folder, unless the user is already doing something else.
pub fn offer_site(app: &mut App) {
    if app.dialogs.is_empty() && app.document().is_none() && !app.is_holding_input() {
        return ask_to_start_site(app);
    }
    app.dialogs.notify(Notice::new("There are no pages yet. Start a site here?", |app| {
        ask_to_start_site(app);
        Ok(())
    }));
}

fn ask_to_start_site(app: &mut App) {
    let message =
        format!("There are no pages in {}. Start a site here?", app.model.root().display());
    app.show(Confirm::new("Welcome to Deckle", message).choice('y', "Start a site", |app| {
        let suggested = NewSite::suggested(app.model.root());
        let title = suggested.title.clone();
        let prompt = Prompt::new("The site's title", "", move |app, typed| {
            let title = if typed.is_empty() { &suggested.title } else { typed }.to_owned();
            let root = app.model.root().to_owned();
            let site = NewSite { title, ..suggested.clone() };
            Proposal::new(move |_| refactor::new_site(&root, &site, false))
                .ask_if(|_| false)
                .after_applying(|app| {
                    app.say(format!("Started a site; {} makes a page", app.key_for("file.new")));
                    Ok(())
                })
                .start(app);
            Ok(())
        });
        app.show(prompt.explained(move |_| format!("Leave it empty for “{title}”.")));
        Ok(())
    }));
}

/// A new page goes inside the selected section, or beside the selected page.
fn folder_for_new_page(app: &App, site: &Site) -> String {
    let selected = app.panes.selected_page().and_then(|it| it.site.path(it.page?));
    let Some((path, page)) = selected.and_then(|path| Some((path, site.page(site.page_at(path)?))))
    else {
        return site.config().folders.content.first().cloned().unwrap_or_default();
    };
    let folder = paths::parent(path);
    if page.is_bundle && !page.is_list() { paths::parent(folder) } else { folder }.to_owned()
}

/// The new file's path, and its title if that is what was typed.
fn read_answer(folder: &str, answer: &str) -> Option<(String, Option<String>)> {
    if paths::is_markdown(answer) {
        return Some((paths::follow(folder, answer)?, None));
    }
    let name = Some(refactor::file_name_for(answer)).filter(|name| !name.is_empty())?;
    Some((paths::join(folder, &format!("{name}.md")), Some(answer.to_owned())))
}

fn create_listed(
    app: &mut App,
    path: &str,
    title: Option<&str>,
    kind: Option<String>,
) -> Result<()> {
    let page =
        NewPage { path: path.to_owned(), title: title.map(str::to_owned), kind, listed: true };
    create(app, page)
}

/// Makes a page that ends in an empty line and puts the cursor there, so that what is typed
/// has a line end after it.
pub fn create(app: &mut App, page: NewPage) -> Result<()> {
    let site = app.current_site()?;

    prepare(
        app,
        move || refactor::new_page(&site, &page),
        |app, (mut plan, path)| {
            let last_line = end_with_empty_line(&mut plan, &path);
            Proposal::of(plan)
                .ask_if(|_| false)
                .after_applying(move |app| app.open_at_offset(&path, last_line))
                .start(app);
            Ok(())
        },
    );
    Ok(())
}

/// Returns the offset of that line in the new file at `path`.
fn end_with_empty_line(plan: &mut Plan, path: &str) -> usize {
    let mut last_line = 0;
    for change in &mut plan.files {
        if let FileChange::Create(file) = change
            && file.path == path
        {
            let line_end = if file.text.contains("\r\n") { "\r\n" } else { "\n" };
            let mut text = file.text.to_string();
            while !text.ends_with(&line_end.repeat(2)) {
                text.push_str(line_end);
            }
            last_line = text.len() - line_end.len();
            *file = file.with_text(text);
        }
    }
    last_line
}
