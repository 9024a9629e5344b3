//! The language that a page's text is written in.

use crate::generate::engines::hugo::pages::Pages;
use crate::generate::engines::hugo::template::{Result, TemplateError};
use crate::model::PageId;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Markdown,
    Html,
}

impl Format {
    /// `markup` in the front matter counts before the file's extension.
    pub fn of_page(pages: &Pages, page: PageId) -> Result<Self> {
        let Some(document) = pages.document(page) else { return Ok(Self::Markdown) };
        let markup = pages.keys(page).get("markup").and_then(|node| node.text());
        let format = match markup {
            Some(name) if !name.is_empty() => Self::named(&name),
            _ => Self::known(crate::source::paths::extension(&document.file.path))
                .unwrap_or(Ok(Self::Markdown)),
        };
        format.map_err(|error| error.at(&document.file, 0))
    }

    pub fn named(name: &str) -> Result<Self> {
        Self::known(name).unwrap_or_else(|| {
            Err(TemplateError::new(format!("`{name}` is not a kind of markup; use `markdown`")))
        })
    }

    fn known(name: &str) -> Option<Result<Self>> {
        let language = match &*name.to_ascii_lowercase() {
            "markdown" | "md" | "mdown" | "goldmark" | "blackfriday" | "mmark" => {
                return Some(Ok(Self::Markdown));
            }
            "html" | "htm" => return Some(Ok(Self::Html)),
            "org" => "Org Mode",
            "asciidoc" | "asciidocext" | "adoc" | "ad" => "AsciiDoc",
            "pandoc" | "pdc" => "Pandoc's Markdown",
            "rst" => "reStructuredText",
            _ => return None,
        };
        Some(Err(TemplateError::unsupported(format!("text in {language}"))))
    }
}
