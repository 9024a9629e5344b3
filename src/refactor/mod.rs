//! Changes to a site. Each operation computes a [`Plan`]; the [`Journal`] applies and undoes them.

mod diff;
mod journal;
mod plan;

pub use diff::{DiffKind, DiffLine};
pub use journal::Journal;
pub use plan::{FileChange, Move, Outcome, Plan};
