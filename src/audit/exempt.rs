//! Adding an exception to `audit:` in `deckle.yaml`.

use crate::front_matter::{Editor, Format, Step};
use crate::site::{Change, Site};
use crate::source::{Encoding, Error, Result, SourceFile};

pub enum Exemption<'a> {
    /// No link with this target is reported.
    Target(&'a str),
    /// The page at this path may be an orphan.
    Standalone(&'a str),
}

impl Exemption<'_> {
    /// The settings file with the exception in it. The site may not have that file yet.
    pub fn written_into(self, site: &Site) -> Result<SourceFile> {
        let (key, item) = match self {
            Self::Target(target) => ("ignore", target),
            Self::Standalone(path) => ("standalone", path),
        };
        let new = SourceFile::new("deckle.yaml", "", Encoding::Utf8);
        let file = site.config().deckle.as_ref().map_or(&new, |settings| &settings.file);
        let mut editor = Editor::of_file(file, Format::Yaml)?;
        let list = ["audit", key].map(Step::from);
        let end = editor.root().follow(&list).map_or(0, |items| items.items().len());
        let pattern = globset::escape(item).replace('\\', "\\\\");
        editor.insert_item(&list, end, &pattern.as_str().into())?;
        let file = file.with_text(editor.into_text());
        if site.config().deckle.is_none()
            && site.with_changes(vec![Change::Text(file.clone())]).config().dialect
                != site.config().dialect
        {
            let error = Error::new("a deckle.yaml would change how this folder is read");
            return Err(error.with_help("write one with `contentDir: .` first"));
        }
        Ok(file)
    }
}
