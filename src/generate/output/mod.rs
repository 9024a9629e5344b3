//! The output folder: which one may be used, what was written there, and changing it safely.

mod guard;
mod record;
mod removal;
mod stamp;
mod writer;

pub use guard::output_folder;
pub use record::is_publishable;
pub use removal::clean;
pub use stamp::Stamp;
pub use writer::Writer;
