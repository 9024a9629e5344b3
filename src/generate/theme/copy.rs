//! Copying a built-in theme into a site, for editing.

use super::layers::{self, BUILT_IN_THEMES, SHARED};
use crate::source::{Error, Result, paths};

/// The files of a built-in theme whose paths are at or under one of `only`, or all if it is empty.
pub fn built_in_files(theme: &str, only: &[String]) -> Result<Vec<(String, Vec<u8>)>> {
    let name = BUILT_IN_THEMES.into_iter().find(|name| *name == theme).ok_or_else(|| {
        Error::new(format!("there is no built-in theme called {theme}"))
            .with_help(format!("choose {}", BUILT_IN_THEMES.join(" or ")))
    })?;
    let mut files = layers::built_in_files(SHARED);
    files.extend(layers::built_in_files(name));
    let selects = |wanted: &str, path: &str| {
        let wanted = wanted.trim_end_matches('/');
        [wanted, &format!("templates/{wanted}")].iter().any(|at| paths::inside(at, path).is_some())
    };
    if let Some(wanted) = only.iter().find(|wanted| !files.keys().any(|f| selects(wanted, f))) {
        let error = Error::new(format!("the {name} theme has no {wanted}"));
        return Err(error.with_help(format!("see its files with `deckle theme list {name}`")));
    }
    let is_wanted = |path: &str| only.is_empty() || only.iter().any(|wanted| selects(wanted, path));
    let wanted = files.into_iter().filter(|(path, _)| is_wanted(path));
    wanted.map(|(path, file)| Ok((path, file.bytes()?.into_owned()))).collect()
}
