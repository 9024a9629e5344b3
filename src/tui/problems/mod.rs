//! The audit in the workstation: the problems view, quick fixes, backlinks and completion.

use super::app::App;
use super::command::Area;
use super::panes::outline::Backlink;

pub const AREAS: &[Area] = &[];

#[derive(Default)]
pub struct State {}

/// Called when a character has been typed into the buffer.
pub fn after_typing(_app: &mut App, _character: char) {}

/// The outline's "Linked from" rows. It asks again when the audit, the page or the heading above
/// the cursor, whose id is given, has changed.
pub fn backlinks(_app: &App, _heading: Option<&str>) -> Vec<Backlink> {
    Vec::new()
}
