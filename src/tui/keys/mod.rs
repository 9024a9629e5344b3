//! From a key press to what it does.

mod dispatch;
mod joined;
mod key;
mod keymap;

pub use joined::separate;
pub use key::{Key, describe};
pub use keymap::{BUILT_IN, Keymap};
