//! Moving, reordering, renaming and deleting, from the tree and the outline.

use super::app::App;
use super::command::Area;

pub const AREAS: &[Area] = &[];

#[derive(Default)]
pub struct State {}

/// Called when the file at `path`, which held `old_text`, has been saved.
pub fn after_save(_app: &mut App, _path: &str, _old_text: &str) {}
