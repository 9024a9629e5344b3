//! Putting imported assets in place of their `@import` rules, for a program that cannot see them.

use foldhash::HashSet;

use super::Import;
use crate::generate::assets::css_tokens::{self, Kind};
use crate::generate::assets::{Entry, Files, Location};
use crate::source::{Error, ErrorKind, Result, SourceFile};

const DEPTH_LIMIT: usize = 100;

struct Inliner<'a> {
    files: &'a dyn Files,
    may_stay: &'a dyn Fn(&str) -> bool,
    seen: HashSet<Location>,
    out: String,
}

/// Each file is taken once. A rule with `url()` or with conditions stays, as does one whose file is
/// not found if `may_stay` says so.
pub fn inline_imports(
    files: &dyn Files,
    entry: &Entry,
    may_stay: &dyn Fn(&str) -> bool,
) -> Result<String> {
    let seen = HashSet::from_iter([entry.location.clone()]);
    let mut inliner = Inliner { files, may_stay, seen, out: String::new() };
    inliner.add(&entry.location, &entry.file, 0)?;
    Ok(inliner.out)
}

impl Inliner<'_> {
    fn add(&mut self, location: &Location, file: &SourceFile, depth: usize) -> Result<()> {
        let tokens = css_tokens::tokenize(&file.text, false);
        let mut rest = &tokens[..];
        while let [first, following @ ..] = rest {
            if let Some(import) = Import::read(rest)
                && import.conditions.is_empty()
                && css_tokens::trim(following).first().is_some_and(|it| it.kind == Kind::String)
            {
                let found = location.parent().join(import.address);
                if let Some(found) =
                    found.filter(|it| depth < DEPTH_LIMIT && self.files.is_file(it))
                {
                    if self.seen.insert(found.clone()) {
                        self.add(&found, &*self.files.read_text(&found)?, depth + 1)?;
                    }
                    rest = &rest[import.length..];
                    continue;
                }
                if !(self.may_stay)(import.address) {
                    let message = format!("cannot find {}, which this imports", import.address);
                    let error = Error::of(ErrorKind::InvalidInput, message);
                    return Err(error.in_file(&file.path).at(file.position(first.start)));
                }
            }
            self.out.push_str(first.text);
            rest = following;
        }
        Ok(())
    }
}
