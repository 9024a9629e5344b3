//! Moving, reordering, renaming and deleting, from the tree and the outline.

mod headings;
mod navigation;
mod pages;
mod replace;
mod terms;
#[cfg(test)]
mod tests;
mod undo;

use super::command::{Area, Command, Context};
use super::model::when_current;
use crate::refactor::navigation::{Direction, Side};

pub const AREAS: &[Area] = &[
    Area {
        title: "Reorganising pages",
        context: Context::TREE,
        commands: &[
            Command::new("page.move", "Move or rename the page", |app| {
                when_current(app, pages::ask_to_move)
            })
            .hint("move")
            .when(pages::is_selected),
            Command::new("page.delete", "Delete the page", |app| when_current(app, pages::delete)),
            Command::new("tree.move-up", "Move the entry up", |app| {
                when_current(app, |app| navigation::step(app, Direction::Up))
            }),
            Command::new("tree.move-down", "Move the entry down", |app| {
                when_current(app, |app| navigation::step(app, Direction::Down))
            })
            .hint("move down")
            .when(navigation::is_selected),
            Command::new("tree.indent", "Put the entry under the one above", |app| {
                when_current(app, |app| navigation::step(app, Direction::In))
            }),
            Command::new("tree.outdent", "Lift the entry out of its parent", |app| {
                when_current(app, |app| navigation::step(app, Direction::Out))
            }),
            Command::new("tree.cut", "Pick the entry up, to paste it elsewhere", |app| {
                when_current(app, navigation::cut)
            }),
            Command::new("tree.paste", "Paste the entry after this one", |app| {
                when_current(app, |app| navigation::paste(app, Side::After))
            })
            .hint("paste")
            .when(|app| app.memory.reorganise.cut.is_some()),
            Command::new("tree.paste-into", "Paste the entry under this one", |app| {
                when_current(app, |app| navigation::paste(app, Side::Into))
            })
            .hint("paste under")
            .when(|app| app.memory.reorganise.cut.is_some()),
            Command::new(
                "navigation.toggle",
                "Add the page to the navigation, or take it out",
                |app| when_current(app, navigation::toggle),
            )
            .hint("add to navigation")
            .when(|app| pages::is_selected(app) && !navigation::is_selected(app)),
            Command::new("navigation.add-header", "Add a header above the entry", |app| {
                when_current(app, navigation::add_header)
            }),
            Command::new("navigation.rename", "Rename the entry or header", |app| {
                when_current(app, navigation::rename)
            }),
        ],
    },
    Area {
        title: "Reorganising sections",
        context: Context::OUTLINE,
        commands: &[
            Command::new("heading.rename", "Rename the heading; links follow", |app| {
                when_current(app, headings::rename)
            })
            .hint("rename")
            .when(headings::is_selected),
            Command::new("heading.move-up", "Move the section up", |app| {
                when_current(app, |app| headings::shift(app, false))
            }),
            Command::new("heading.move-down", "Move the section down", |app| {
                when_current(app, |app| headings::shift(app, true))
            })
            .hint("move down")
            .when(headings::is_selected),
            Command::new("heading.extract", "Extract the section to a new page", |app| {
                when_current(app, headings::extract)
            })
            .hint("extract")
            .when(headings::is_selected),
        ],
    },
    Area {
        title: "Reorganising the site",
        context: Context::PANES,
        commands: &[
            Command::new("site.undo", "Undo the last change to the site's files", undo::ask)
                .hint("undo")
                .when(|app| app.model.has_applied_plan),
            Command::new("site.replace", "Find and replace in every page", replace::open),
            Command::new("site.terms", "List, rename and merge terms", |app| {
                when_current(app, terms::open)
            }),
            Command::new("file.move", "Move or rename an image or other file", |app| {
                when_current(app, pages::pick_asset_to_move)
            }),
            Command::new("file.delete", "Delete an image or other file", |app| {
                when_current(app, pages::pick_asset_to_delete)
            }),
        ],
    },
    replace::AREA,
];

#[derive(Default)]
pub struct ReorganiseMemory {
    cut: Option<navigation::Cut>,
}
