//! Bundling JavaScript and TypeScript. Syntax is not lowered, and unused code is not removed.

mod declarations;
mod edits;
mod graph;
mod jsx;
mod link;
mod output;
mod scopes;
#[cfg(test)]
mod tests;
mod typescript;

pub use jsx::Jsx;

use super::{Compiled, Entry, Files, minify, stack};
use crate::source::{Error, ErrorKind, Result};
use graph::Graph;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Format {
    #[default]
    Iife,
    CommonJs,
    Esm,
}

#[derive(Default)]
pub struct Options {
    pub format: Format,
    /// The language of the entry: `js`, `jsx`, `ts` or `tsx`.
    pub entry_loader: String,
    /// `browser`, `node` or `neutral`, which decides among the files of a package.
    pub platform: &'static str,
    pub minifies: bool,
    /// Globals such as `process.env.NAME`, with the code that replaces each.
    pub defines: Vec<(String, String)>,
    pub externals: Vec<String>,
    /// Names that are imported, with the assets that stand in for them.
    pub shims: Vec<(String, String)>,
    /// The assets whose exports replace globals of the same names.
    pub inject: Vec<String>,
    /// The ends of file names, with how such files are read.
    pub loaders: Vec<(String, String)>,
    /// JSON that is in no file, by the names that import it.
    pub modules: Vec<(String, String)>,
    pub jsx: Jsx,
    pub drops_console: bool,
    pub drops_debugger: bool,
}

pub fn bundle(files: &dyn Files, entry: &Entry, options: &Options) -> Result<Compiled> {
    let compiled = stack::with_stack(4 * stack::LARGE, || {
        let graph = Graph::load(files, entry, options)?;
        Ok(Compiled { text: output::write(&graph)?, sources: graph.sources, copies: graph.copies })
    })?;
    // Minifying also proves that the edits have left a script.
    let minified = minify::js::minify(&compiled.text).ok_or_else(|| {
        let message =
            "Deckle cannot bundle this script; one of its imports or defines may be faulty";
        Error::of(ErrorKind::Unsupported, message).in_file(&entry.file.path)
    })?;
    Ok(if options.minifies { Compiled { text: minified + "\n", ..compiled } } else { compiled })
}
