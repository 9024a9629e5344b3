//! The public API. It wraps the inner types, so that they stay free to change.

mod builder;
mod plan;
mod site;

pub use builder::{BuildSummary, Builder};
pub use plan::Plan;
pub use site::{Options, Page, Site};

/// Makes text safe to put into HTML, as content or as a quoted attribute.
pub fn escape_html(text: &str) -> String {
    crate::source::escape::html(text)
}
