//! What keys and clicks do in the form.

use ratatui::layout::Position;

use super::Form;
use super::fields::{FormField, is_named};
use crate::front_matter::{self, steps_of};
use crate::model::FieldKind;
use crate::source::{Error, Result};
use crate::tui::app::App;
use crate::tui::command::{Area, Command, Context};
use crate::tui::dialogs::{Item, Picker};
use crate::tui::editor::Run;
use crate::tui::pane::{Pane, PaneId};

pub const AREAS: &[Area] = &[Area {
    title: "Front matter",
    context: Context::FORM,
    commands: &[
        Command::new("form.next", "Complete the term, or go to the next field", next).hint("next"),
        Command::new("form.previous", "Go to the previous field", |app| {
            if app.panes.get_mut::<Form>().list.selected() == Some(0) {
                app.layout.focus = PaneId::TREE;
            }
            app.panes.get_mut::<Form>().list.step(-1);
            Ok(())
        }),
        Command::new("form.activate", "Tick, choose or open the field", activate)
            .hint("change")
            .when(|app| app.panes.get::<Form>().typing.is_none()),
        Command::new("form.add", "Add a key", pick_key).hint("add key"),
        Command::new("form.remove", "Remove the key", remove).hint("remove"),
        Command::new("form.today", "Set the field to today's date", |app| {
            set_selected(app, &jiff::ZonedDateTime::now().date().to_string())
        })
        .hint("today")
        .when(|app| {
            app.panes
                .get::<Form>()
                .selected()
                .is_some_and(|field| field.kind == Some(FieldKind::Date))
        }),
        Command::new("form.raw", "Edit the front matter as text", open_raw).hint("as text"),
    ],
}];

pub fn click(app: &mut App, at: Position, clicks: usize) -> Result<()> {
    let is_row = app.panes.get_mut::<Form>().list.click(at);
    app.sync();
    if is_row && app.panes.get_mut::<Form>().typing.is_none() && clicks == 1 {
        activate(app)
    } else {
        Ok(())
    }
}

pub fn toggle_raw(app: &mut App) -> Result<()> {
    let document = app.document_mut().ok_or_else(App::no_page)?;
    if !document.is_raw {
        return open_raw(app);
    }
    document.show_raw(false);
    Ok(())
}

/// The cursor goes to the error if there is one, or else at the selected value.
fn open_raw(app: &mut App) -> Result<()> {
    let document = app.files.documents.current_mut().ok_or_else(App::no_page)?;
    let front = &document.front;
    let value =
        app.panes.get_mut::<Form>().selected().and_then(|field| front.root.follow(&field.steps));
    let place = front.error().map(|error| &error.range).or(value.map(|node| &node.range));
    let offset = place.unwrap_or(&front.range).start;
    document.show_raw(true);
    document.jump(offset);
    app.layout.focus = PaneId::BUFFER;
    Ok(())
}

fn next(app: &mut App) -> Result<()> {
    let form = app.panes.get_mut::<Form>();
    let completion = form.completions().first().map(|term| (*term).to_owned());
    if let (Some(term), Some(input)) = (completion, form.field()) {
        let started = input.text().rsplit(',').next().unwrap_or_default().trim_start().len();
        if started > 0 && input.revision() > 0 {
            input.replace(
                input.cursor() - started..input.cursor(),
                &format!("{term}, "),
                Run::Alone,
            );
            return Ok(());
        }
    }
    if form.selected().is_none() {
        app.layout.focus = PaneId::BUFFER;
    }
    form.list.step(1);
    Ok(())
}

fn activate(app: &mut App) -> Result<()> {
    let front = &app.files.documents.current().ok_or_else(App::no_page)?.front;
    match app.panes.get_mut::<Form>().selected().cloned() {
        _ if front.error().is_some() => open_raw(app),
        None => pick_key(app),
        Some(_) if app.panes.get_mut::<Form>().typing.is_some() => {
            app.panes.get_mut::<Form>().list.step(1);
            Ok(())
        }
        Some(FormField { kind: Some(FieldKind::Flag), steps, .. }) => {
            let is_set = front.root.follow(&steps).and_then(|node| node.flag()) == Some(true);
            set_selected(app, if is_set { "false" } else { "true" })
        }
        Some(field @ FormField { kind: Some(FieldKind::Choice(choices)), .. }) => {
            let text = field.text(&front.root).unwrap_or_default();
            let current = choices.iter().position(|choice| choice.eq_ignore_ascii_case(&text));
            let items = choices.iter().map(|choice| Item::new(*choice, "")).collect();
            let picker =
                Picker::new(field.label, items, |app, index| set_selected(app, choices[index]));
            app.show(picker.starting_at(current.unwrap_or(0)));
            Ok(())
        }
        Some(_) => open_raw(app),
    }
}

fn set_selected(app: &mut App, text: &str) -> Result<()> {
    change_selected(app, |field, editor| field.write(editor, text))
}

fn remove(app: &mut App) -> Result<()> {
    change_selected(app, |field, editor| editor.unset(&field.steps))?;
    app.panes.get_mut::<Form>().added = None;
    app.panes.get_mut::<Form>().read.1 = None;
    Ok(())
}

fn change_selected(
    app: &mut App,
    change: impl FnOnce(&FormField, &mut front_matter::Editor) -> Result<()>,
) -> Result<()> {
    let field = app
        .panes
        .get_mut::<Form>()
        .selected()
        .cloned()
        .ok_or_else(|| Error::new("no field is selected"))?;
    let page = app.document().ok_or_else(App::no_page)?.source();
    super::edit_front_matter(app, &page, Run::Alone, |editor| change(&field, editor))
}

fn pick_key(app: &mut App) -> Result<()> {
    let mut known = app.model.site.config().fields.clone();
    known.retain(|known| {
        app.panes.get_mut::<Form>().fields.iter().all(|field| !is_named(known, &field.label))
    });
    let items = known.iter().map(|field| Item::new(&*field.key, field.help)).collect();
    let picker = Picker::new("Add a key", items, move |app, index| {
        // A theme's key joins the others under `params`, if the page keeps them there.
        let has_params = app.document().is_some_and(|it| it.front.root.get("params").is_some());
        let prefix = if known[index].is_param && has_params { "params." } else { "" };
        add(app, &format!("{prefix}{}", known[index].key))
    });
    app.show(picker.or_text(|key| Some(format!("Add your own key “{key}”")), add));
    Ok(())
}

fn add(app: &mut App, dotted: &str) -> Result<()> {
    let steps = steps_of(&app.document().ok_or_else(App::no_page)?.front.root, dotted);
    app.panes.get_mut::<Form>().added = Some(steps.clone());
    app.panes.get_mut::<Form>().read.1 = None;
    app.sync();
    let row = app.panes.get_mut::<Form>().fields.iter().position(|field| field.steps == steps);
    app.panes.get_mut::<Form>().list.select(row.unwrap_or(0));
    Ok(())
}
