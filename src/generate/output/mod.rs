//! The output folder: which one may be used, what was written there, and changing it safely.

mod compare;
mod guard;
mod record;
mod removal;
mod stamp;
#[cfg(test)]
mod tests;
mod writer;

pub use guard::output_folder;
pub use record::is_publishable;
pub use removal::clean;
pub use stamp::Stamp;
pub use writer::{Permission, Writer};
