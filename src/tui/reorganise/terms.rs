//! The terms of every taxonomy with their counts, to rename or merge.

use crate::refactor::terms::{self, Term};
use crate::source::{Error, Result, counted};
use crate::tui::app::App;
use crate::tui::dialogs::{Item, Picker, Prompt};
use crate::tui::plans;

pub fn open(app: &mut App) -> Result<()> {
    let site = app.current_site()?;
    let work = move || {
        let mut all = Vec::new();
        for taxonomy in &site.config().taxonomies {
            all.extend(
                terms::list(&site, taxonomy).into_iter().map(|term| (taxonomy.clone(), term)),
            );
        }
        Ok(all)
    };
    plans::prepare(app, work, pick);
    Ok(())
}

/// Each term comes with its taxonomy.
fn pick(app: &mut App, mut all: Vec<(String, Term)>) -> Result<()> {
    if all.is_empty() {
        return Err(Error::new("no page has a term")
            .with_help("name the keys under `taxonomies` in the settings"));
    }
    all.sort_by_key(|(_, term)| term.alike.is_empty());
    let item = |(taxonomy, term): &(String, Term)| {
        let detail = match &term.alike[..] {
            [] => taxonomy.clone(),
            alike => format!("{taxonomy} · looks like {}", alike.join(", ")),
        };
        Item::new(&term.name, detail).with_note(counted(term.pages, "page"))
    };
    let items = all.iter().map(item).collect();
    app.show(Picker::new("Rename or merge a term", items, move |app, index| {
        let (taxonomy, term) = &all[index];
        let others = all.iter().filter(|other| other.0 == *taxonomy && other.1.name != term.name);
        ask_for_name(
            app,
            taxonomy.clone(),
            term,
            others.map(|(_, it)| (it.name.to_lowercase(), it.pages)).collect(),
        );
        Ok(())
    }));
    Ok(())
}

/// `others` are the taxonomy's other terms in lower case, with their counts.
fn ask_for_name(app: &mut App, taxonomy: String, term: &Term, others: Vec<(String, usize)>) {
    let count =
        |name: &str| others.iter().find(|other| other.0 == name.to_lowercase()).map(|it| it.1);
    let commoner = term.alike.iter().find(|name| count(name) > Some(term.pages));
    let old = term.name.clone();
    let suggestion = commoner.unwrap_or(&term.name);
    let prompt =
        Prompt::new(format!("Rename “{old}” in {taxonomy} to"), suggestion, move |app, new| {
            let site = app.current_site()?;
            let taxonomy = taxonomy.clone();
            let old = old.clone();
            let new = new.to_owned();
            plans::propose(app, move || terms::rename(&site, &taxonomy, &old, &new));
            Ok(())
        });
    app.show(prompt.explained(
        move |name| match others.iter().find(|it| it.0 == name.to_lowercase()) {
            Some((_, pages)) => {
                format!("This merges it into a term of {}.", counted(*pages, "page"))
            }
            None => "Give the name of another term to merge the two.".to_owned(),
        },
    ));
}
