//! Headings, links and shortcodes with their ranges.
//!
//! A [`Fragment`] hides what is not Markdown behind placeholders and parses the rest. The scan
//! that fills a [`Body`] and the HTML renderer both read its events, so they cannot disagree.

mod attributes;
mod autolink;
mod body;
pub mod destination;
mod fragment;
pub mod heading_id;
pub mod html;
pub mod html_tokens;
mod inserts;
mod link;
mod offsets;
mod scan;
mod shortcode;
mod syntax;
mod template;
#[cfg(test)]
mod tests;

pub use attributes::Attributes;
pub use body::{Anchor, Body, CallSite, Heading, UndefinedReference};
pub use fragment::{Fragment, NESTING_LIMIT, Piece, Spanned, TextKind};
pub use heading_id::{HeadingText, IdRule};
pub use inserts::{Insert, InsertKind};
pub use link::{Certainty, Link, LinkForm, TargetParts};
pub use scan::children;
pub use shortcode::{Argument, BUILT_IN_SHORTCODES, Call};
pub use syntax::{Extras, MathDelimiters, Syntax};
