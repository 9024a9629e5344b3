//! Compiling Sass with grass.

mod bounds;
mod loader;
mod prepare;
#[cfg(test)]
mod tests;

use std::panic::{self, AssertUnwindSafe};

use grass_compiler::ErrorKind as SassError;

use super::{Compiled, Entry, Files, Location, minify, stack};
use crate::source::{Error, ErrorKind, Result};
use bounds::{Bounds, Exceeded};
use loader::Loader;

#[derive(Default)]
pub struct Options {
    /// The folders that are searched after that of the importing file.
    pub load_paths: Vec<Location>,
    /// Style sheets that are in no file, by the names that import them.
    pub modules: Vec<(String, String)>,
    /// The files were written for LibSass, which does not look into `calc()`.
    pub is_libsass: bool,
    pub is_compressed: bool,
}

pub fn compile(files: &dyn Files, entry: &Entry, options: &Options) -> Result<Compiled> {
    let mut compiled = stack::with_stack(stack::LARGE, || compile_here(files, entry, options))?;
    // The compressed style of grass also changes what interpolation gives.
    if options.is_compressed {
        compiled.text = minify::css::minify(&compiled.text) + "\n";
    }
    Ok(compiled)
}

fn compile_here(files: &dyn Files, entry: &Entry, options: &Options) -> Result<Compiled> {
    let loader = Loader::new(files, entry, options);
    let bounds = Bounds::new();
    let settings = grass_compiler::Options::default().fs(&loader).logger(&bounds);
    let run = || grass_compiler::from_path(loader.root(), &settings);
    let outcome = panic::catch_unwind(AssertUnwindSafe(run)).map_err(|cause| {
        if let Some(Exceeded(place)) = cause.downcast_ref() {
            let error = Error::of(ErrorKind::Refused, "this loop or recursion does not end");
            return loader.locate(error, place);
        }
        cause.downcast().map(|error: Box<Error>| *error).unwrap_or_else(|_| {
            let message = "Deckle's Sass compiler failed on this file or one that it imports";
            Error::of(ErrorKind::Unsupported, message).in_file(&entry.file.path)
        })
    })?;
    match outcome.map_err(|error| error.kind()) {
        Ok(text) => Ok(Compiled { text, sources: loader.sources(), copies: Vec::new() }),
        Err(SassError::ParseError { message, loc, .. }) => {
            Err(loader.locate(Error::of(ErrorKind::InvalidInput, message), &loc))
        }
        Err(_) => Err(Error::new("this cannot be read as Sass").in_file(&entry.file.path)),
    }
}
