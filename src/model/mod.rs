//! The vocabulary that dialects fill in and everything above them reads.

mod alphabet;
mod base_url;
mod config;
mod date;
pub mod date_layout;
mod document;
mod edit;
mod field;
mod keys;
mod lookup;
mod nav_format;
mod navigation;
mod page;
pub mod plural;
mod structure;
pub mod title_case;

pub use alphabet::Alphabet;
pub use base_url::BaseUrl;
pub use config::{Config, Conventions, Folders, Language, LoadOptions, SettingsFile};
pub use date::parse_date;
pub use document::{Document, FileId, Files};
pub use edit::{Edit, KeyEdit};
pub use field::{Field, FieldKind};
pub use keys::{AbsentKeys, Keys};
pub use lookup::{Lookup, logical_path};
pub use nav_format::{Gap, NavContext, NavFormat, NewEntry, Origin, Side, SortKey};
pub use navigation::{EntryLink, Menu, MenuId, MenuKind, NavEntry, Sidebar};
pub use page::{Alias, Kind, Page, PageId, Status, clean_url, output_path};
pub use structure::{Asset, AssetId, Structure};
