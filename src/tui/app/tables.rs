//! The lists from which the workstation is put together: its panes, commands and notices.

use super::App;
use crate::tui::command::{Area, Command, Context};
use crate::tui::dialogs::{self, Notice};
use crate::tui::pane::{PaneId, PaneRow, Side};
use crate::tui::panes::{self, buffer, build, form, outline, preview, tree};
use crate::tui::{actions, files, plans, problems, reorganise, vim};

/// Tab visits the panes in this order, and they are synced and drawn in it.
pub const PANES: &[PaneRow] = &[
    PaneRow::new::<tree::Tree>(PaneId::TREE, Side::Left, tree::AREAS),
    PaneRow::new::<form::Form>(PaneId::FORM, Side::Top, form::AREAS),
    PaneRow::new::<buffer::Buffer>(PaneId::BUFFER, Side::Centre, &[]),
    PaneRow::new::<preview::Preview>(preview::ID, Side::Right, &[]),
    PaneRow::new::<outline::Outline>(PaneId::OUTLINE, Side::Right, outline::AREAS),
    PaneRow::new::<build::Build>(build::ID, Side::Bottom, build::AREAS),
];

/// Help and palette show these commands, then those of each pane, and then [`LAST_AREAS`].
const FIRST_AREAS: &[&[Area]] = &[
    actions::general::AREAS,
    actions::files::AREAS,
    actions::find::AREAS,
    build::GLOBAL_AREAS,
    problems::AREAS,
    panes::AREAS,
];

const LAST_AREAS: &[&[Area]] =
    &[reorganise::AREAS, actions::writing::AREAS, actions::text::AREAS, dialogs::AREAS, vim::AREAS];

/// Keys, palette, help, hints and the key reference all come from this list.
pub fn areas() -> impl Iterator<Item = &'static Area> {
    let of_panes = PANES.iter().map(|pane| &pane.commands);
    FIRST_AREAS.iter().chain(of_panes).chain(LAST_AREAS).copied().flatten()
}

pub fn commands() -> impl Iterator<Item = &'static Command> {
    areas().flat_map(|area| area.commands)
}

pub fn command(name: &str) -> Option<&'static Command> {
    commands().find(|command| command.name == name)
}

/// The contexts that have a meaning while no dialog is open.
pub fn pane_contexts() -> Vec<Context> {
    let mut contexts = vec![Context::GLOBAL, Context::PANES, Context::LIST, Context::TEXT];
    contexts.extend(PANES.iter().map(|pane| pane.id.context()));
    contexts.push(Context::NORMAL);
    contexts
}

/// The most pressing notices come first. Most follow from the state, and so end with their cause.
pub fn notices(app: &App) -> Vec<Notice> {
    let mut notices = files::urgent_notices(app);
    notices.extend(plans::link_updates::notices(app));
    notices.extend_from_slice(app.dialogs.posted_notices());
    notices.extend(files::encoding::notice(app));
    notices
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    #[test]
    fn no_two_commands_or_panes_share_a_name() {
        let mut names = HashSet::new();
        let panes = super::PANES.iter().map(|pane| pane.id.0);
        for name in super::commands().map(|command| command.name).chain(panes) {
            assert!(names.insert(name), "{name}");
        }
    }
}
