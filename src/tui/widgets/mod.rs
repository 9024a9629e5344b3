//! The pieces that panes and dialogs are drawn from.

mod canvas;
pub mod diff;
mod fuzzy;
mod list;
mod paragraph;

pub use canvas::Canvas;
pub use fuzzy::Fuzzy;
pub use list::{List, Row};
pub use paragraph::wrapped;
use ratatui::text::Span;

use super::settings::Scheme;
use crate::source::Severity;

/// The sign of a severity, so that no meaning rests on colour alone.
pub fn severity_mark(severity: Severity, scheme: &Scheme) -> Span<'static> {
    match severity {
        Severity::Error => Span::styled("✗", scheme.error),
        Severity::Warning => Span::styled("!", scheme.warning),
        Severity::Info => Span::styled("i", scheme.info),
    }
}
