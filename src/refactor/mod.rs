//! Changes to a site. Each operation computes a [`Plan`]; the [`Journal`] applies and undoes them.
//!
//! An operation says only what it moves or rewrites, in a [`PlanBuilder`](builder::PlanBuilder).
//! That builds the site as it will be, and rewrites each link that would lead elsewhere in it.

mod builder;
mod consequences;
mod create;
mod diff;
mod edits;
mod encoding;
mod follow;
pub mod headings;
mod journal;
mod keys;
mod moves;
pub mod navigation;
mod patch;
mod plan;
mod remove;
pub mod replace;
mod side_effects;
mod symlinks;
pub mod terms;
#[cfg(test)]
mod tests;
mod translations;
mod wording;

pub use create::{NewPage, NewSite, file_name_for, kinds, new_page, new_site};
pub use diff::{DiffKind, DiffLine};
pub use encoding::convert_to_utf8;
pub use journal::Journal;
pub use keys::{KeyChanges, follow_edit, set_keys};
pub use moves::{move_path, name_parts, whole_of};
pub use patch::PatchText;
pub use plan::{FileChange, Move, Outcome, Plan};
pub use remove::{InboundLink, Removal, inbound_links, remove};
