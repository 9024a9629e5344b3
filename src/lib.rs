//! The library behind Deckle, a terminal workstation for Markdown sites.
//!
//! Load a [`Site`], [audit](Site::audit) it, work out a [`Plan`] to change it, and build it with a
//! [`Builder`], to which you can add shortcodes written in Rust.
//!
//! ```
//! use deckle::{Builder, Error, Options, Site, escape_html};
//!
//! # fn main() -> Result<(), Box<dyn std::error::Error>> {
//! # let scratch = tempfile::tempdir()?;
//! # let folder = scratch.path().join("site");
//! # std::fs::create_dir(&folder)?;
//! # let mut options = Options::default();
//! # options.state_folder = Some(scratch.path().join("state"));
//! std::fs::write(folder.join("README.md"), "# Harbour\n\n{{< berth number=4 >}} [Tides](tide.md)")?;
//! std::fs::write(folder.join("tides.md"), "# Tides\n")?;
//!
//! let site = Site::load_with(&folder, &options)?;
//! let broken = site.audit().into_iter().find(|found| found.rule.name() == "broken-link");
//! assert_eq!(broken.and_then(|found| found.suggestion).as_deref(), Some("tides.md"));
//!
//! let mut builder = Builder::new().shortcode("berth", |call| {
//!     let number = call.argument("number").ok_or_else(|| Error::new("it needs a number"))?;
//!     Ok(format!("<b>Berth {}</b>", escape_html(number)))
//! });
//! let built = builder.build(&site)?;
//! assert!(std::fs::read_to_string(built.output.join("index.html"))?.contains("<b>Berth 4</b>"));
//! # Ok(())
//! # }
//! ```

#![warn(missing_docs)]

mod api;
mod audit;
mod cli;
mod dialect;
mod front_matter;
mod generate;
mod markdown;
mod model;
mod refactor;
mod serve;
mod site;
mod source;
mod tui;

pub use api::{BuildSummary, Builder, Options, Page, Plan, Site, escape_html};
pub use cli::run;
pub use generate::content::ShortcodeCall;
pub use source::{Error, ErrorKind, Finding, Result, Rule, Severity};
