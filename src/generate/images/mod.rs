//! Reading, resizing and converting pictures, for any engine.
//!
//! The size of a result follows from the header of its source. Its pixels are computed only when
//! its bytes are asked for.

mod adjust;
mod cache;
mod codec;
mod color;
mod compose;
mod dither;
mod filter;
mod geometry;
mod header;
mod metadata;
mod picture;
mod qr;
mod resample;
mod smart_crop;
mod spec;
#[cfg(test)]
mod tests;

pub use adjust::Adjustment;
pub use cache::Cache;
pub use codec::Format;
pub use color::Color;
pub use dither::Dither;
pub use filter::Filter;
pub use geometry::Size;
pub use metadata::{Metadata, Tag};
pub use picture::Picture;
pub use qr::qr_code;
pub use spec::{Settings, Spec};

use crate::source::{Error, ErrorKind};

fn invalid(message: impl Into<String>) -> Error {
    Error::of(ErrorKind::InvalidInput, message)
}

fn unsupported(what: impl std::fmt::Display) -> Error {
    Error::of(ErrorKind::Unsupported, format!("Deckle does not support {what}"))
}
