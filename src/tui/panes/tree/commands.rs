//! What keys and clicks do in the page tree.

use std::sync::Arc;

use ratatui::layout::Position;

use super::Tree;
use crate::source::{Error, Result, counted};
use crate::tui::app::App;
use crate::tui::command::{Area, Command, Context};
use crate::tui::dialogs::{Item, Picker};
use crate::tui::model::{NodeKind, Nodes};
use crate::tui::pane::PaneId;
use crate::tui::plans::{new_page, translation};

pub const AREAS: &[Area] = &[Area {
    title: "Page tree",
    context: Context::TREE,
    commands: &[
        Command::new("tree.open", "Edit the selected page", open).hint("edit"),
        Command::new("tree.filter", "Filter the tree", |app| {
            let tree = app.panes.get_mut::<Tree>();
            tree.filter.get_or_insert_default();
            tree.is_typing_filter = true;
            Ok(())
        })
        .hint("filter"),
        Command::new("tree.new", "New page beside the selected one", new_page::ask).hint("new"),
        Command::new("tree.fold", "Fold the branch, or go to its parent", fold),
        Command::new("tree.unfold", "Unfold the branch, or go into it", unfold),
        Command::new("tree.toggle", "Fold or unfold the branch", toggle),
        Command::new("tree.fold-all", "Fold every branch", |app| set_all(app, false)),
        Command::new("tree.unfold-all", "Unfold every branch", |app| set_all(app, true)),
        Command::new("tree.language", "Switch to another language", pick_language)
            .hint("language")
            .when(|app| app.model.site.config().languages.len() > 1),
    ],
}];

pub fn click(app: &mut App, at: Position, clicks: usize) -> Result<()> {
    let tree = app.panes.get_mut::<Tree>();
    if !tree.list.click(at) {
        return Ok(());
    }
    let Some(node) = tree.selected_node() else { return Ok(()) };
    let arrow =
        usize::from(app.layout.area_of(PaneId::TREE).x) + 2 + 2 * tree.nodes.all[node].depth;
    match clicks {
        _ if usize::from(at.x).abs_diff(arrow) <= 1 => toggle(app),
        2 => open(app),
        _ => Ok(()),
    }
}

fn open(app: &mut App) -> Result<()> {
    let tree = app.panes.get_mut::<Tree>();
    tree.is_typing_filter = false;
    let Some(node) = tree.selected_node() else { return Ok(()) };
    let nodes = &tree.nodes;
    if let Some(path) = nodes.path(node).map(str::to_owned) {
        let lacking = (nodes.all[node].kind == NodeKind::Untranslated).then_some(nodes.language);
        tree.clear_filter();
        if let Some(language) = lacking {
            return translation::offer(app, path, language);
        }
        app.open(&path)?;
        app.layout.focus = PaneId::BUFFER;
        return Ok(());
    }
    // An entry without a page is edited where it is written.
    match nodes.entry(node).and_then(|entry| entry.link.clone()) {
        _ if nodes.has_children(node) => toggle(app),
        Some(written) => app.open_at_offset(&written.path, written.link.range.start),
        None if nodes.all[node].page.is_some() => {
            Err(Error::new("this page is generated, and has no file"))
        }
        None => Ok(()),
    }
}

fn toggle(app: &mut App) -> Result<()> {
    let tree = app.panes.get_mut::<Tree>();
    if let Some(node) = tree.selected_node().filter(|&node| tree.nodes.has_children(node)) {
        tree.set_unfolded(node, !tree.is_unfolded(node));
    }
    Ok(())
}

fn fold(app: &mut App) -> Result<()> {
    let tree = app.panes.get_mut::<Tree>();
    let Some(node) = tree.selected_node() else { return Ok(()) };
    if tree.nodes.has_children(node) && tree.is_unfolded(node) && tree.filtered.is_empty() {
        tree.set_unfolded(node, false);
    } else if let Some(Ok(row)) = tree.nodes.all[node].parent.map(|it| tree.rows.binary_search(&it))
    {
        tree.list.select(row);
    }
    Ok(())
}

fn unfold(app: &mut App) -> Result<()> {
    let tree = app.panes.get_mut::<Tree>();
    match tree.selected_node().filter(|&node| tree.nodes.has_children(node)) {
        Some(node) if tree.is_unfolded(node) => tree.list.step(1),
        Some(node) => tree.set_unfolded(node, true),
        None => {}
    }
    Ok(())
}

fn set_all(app: &mut App, is_open: bool) -> Result<()> {
    let tree = app.panes.get_mut::<Tree>();
    let nodes = &tree.nodes;
    let stays = tree
        .selected_node()
        .and_then(|node| if is_open { Some(node) } else { nodes.upwards(node).last() });
    let branches = (0..nodes.all.len()).filter(|&node| nodes.has_children(node));
    tree.is_open = branches.map(|node| (nodes.key(node).to_owned(), is_open)).collect();
    tree.make_rows();
    if let Some(node) = stays {
        tree.reveal(node);
    }
    Ok(())
}

fn pick_language(app: &mut App) -> Result<()> {
    let site = Arc::clone(&app.model.site);
    let languages = &site.config().languages;
    if languages.len() < 2 {
        return Err(Error::new("this site has only one language"));
    }
    let items = languages.iter().enumerate().map(|(number, language)| {
        let pages = site.pages().filter(|(_, page)| page.language == number && page.file.is_some());
        Item::new(&language.name, &language.code).with_note(counted(pages.count(), "page"))
    });
    let next = (app.panes.get_mut::<Tree>().language() + 1) % languages.len();
    app.show(Picker::new("Language", items.collect(), switch_language).starting_at(next));
    Ok(())
}

/// Goes to the translation of the selected page, if there is one.
fn switch_language(app: &mut App, language: usize) -> Result<()> {
    let site = Arc::clone(&app.panes.get_mut::<Tree>().nodes.site);
    let page = app.panes.get_mut::<Tree>().selected().and_then(|selected| selected.page);
    let mut translations = page.iter().flat_map(|&page| site.translations(page));
    let translation = translations.find(|&&other| site.page(other).language == language);
    app.panes.get_mut::<Tree>().rebuild(Nodes::new(&site, language));
    app.panes.get_mut::<Tree>().followed.1 =
        app.document().map(|document| document.path().to_owned());
    translation.and_then(|&page| site.path(page)).map_or(Ok(()), |path| app.open(path))
}
