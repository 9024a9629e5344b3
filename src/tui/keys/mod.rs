//! From a key press to what it does.

mod dispatch;
mod key;
mod keymap;

pub use key::{Key, describe};
pub use keymap::{BUILT_IN, Keymap, Lookup};
