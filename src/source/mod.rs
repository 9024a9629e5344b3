//! Files as text: decoding, positions, splices, diagnostics and safe writes.

mod approvals;
mod attributes;
mod background_drop;
mod charset;
mod encoding;
pub mod encoding_choices;
mod error;
pub mod escape;
mod file;
mod finding;
pub mod folders;
mod git;
pub mod http;
mod lines;
mod lock;
pub mod log;
pub mod paths;
mod progress;
mod splice;
mod words;
mod write;

pub use approvals::Approvals;
pub use background_drop::drop_in_background;
pub use charset::Charset;
pub use encoding::Encoding;
pub use error::{Error, ErrorKind, Result, describe_regex_error};
pub use file::{SIZE_LIMIT, SourceFile};
pub use finding::{Finding, Rule, Severity, TextFinding};
pub use git::Git;
pub use lines::{LineIndex, Position, line_end_of};
pub use lock::FileLock;
pub use progress::Progress;
pub use splice::Splice;
pub use words::{capitalise, count_words, counted};
pub use write::{
    check_writable, flush_folder, is_written_in_place, replace_file, write_atomically,
};
