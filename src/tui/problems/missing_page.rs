//! Making the page that a broken link asks for.

use super::travel;
use crate::markdown::{Link, LinkForm};
use crate::refactor::{self, NewPage};
use crate::site::{Basis, LinkSource, Site, Target};
use crate::source::{Position, Result, paths};
use crate::tui::app::App;
use crate::tui::reorganise;

/// The page that would make the link sound, with the link's text for a title.
pub fn wanted_by(site: &Site, source: &LinkSource<'_>, link: &Link) -> Option<NewPage> {
    let resolved = site.resolve(source.place, link);
    let sought = resolved.sought.trim_end_matches("index.html").trim_end_matches('/');
    let is_page = matches!(paths::extension(sought), "" | "html") || paths::is_markdown(sought);
    if resolved.target != Target::Missing || link.embed || !is_page || sought.is_empty() {
        return None;
    }
    let from = source.place.page.unwrap_or_else(|| site.home(0));
    let home = || site.folder_of(Target::Page(site.home(site.page(from).language)));
    let path = match resolved.basis {
        Basis::File => sought.to_owned(),
        Basis::Logical if sought.starts_with('/') => paths::follow(&home()?, sought)?,
        Basis::Logical => paths::follow(paths::parent(source.place.path), sought)?,
        _ => file_for_url(site, sought)?,
    };
    let conventions = &site.config().conventions;
    let path = match conventions.index_names.first() {
        _ if paths::is_markdown(&path) => path,
        Some(index) if conventions.needs_trailing_slash && resolved.sought.ends_with('/') => {
            format!("{path}/{index}.md")
        }
        _ => {
            // Where languages share folders, the page is in that of the file that links to it.
            let code = paths::extension(paths::stem(source.place.path));
            let suffix =
                if code == site.language(from).code { format!(".{code}") } else { String::new() };
            format!("{}{suffix}.md", path.trim_end_matches(".html"))
        }
    };
    let title = text_of(link, &source.file.text);
    site.is_page_source(&path).then(|| NewPage { path, title, ..NewPage::default() })
}

/// Goes down from the folder of the nearest page above the URL.
fn file_for_url(site: &Site, url: &str) -> Option<String> {
    url.rmatch_indices('/').find_map(|(at, _)| {
        let above = site.at_url(&url[..=at]).filter(|target| matches!(target, Target::Page(_)))?;
        paths::follow(&site.folder_of(above)?, &url[at + 1..])
    })
}

/// The words of `[words](target)`, if they are plain and start with a capital, as a title would.
fn text_of(link: &Link, text: &str) -> Option<String> {
    let before =
        text.get(link.span.start..link.range.start).filter(|_| link.form == LinkForm::Inline)?;
    let (words, _) = before.strip_prefix('[')?.rsplit_once("](")?;
    let is_title =
        words.starts_with(char::is_uppercase) && !words.contains(['*', '`', '[', '<', '\n', '\\']);
    is_title.then(|| words.to_owned())
}

pub fn create(app: &mut App, page: &NewPage) -> Result<()> {
    let (plan, path) = refactor::new_page(&*app.current_site()?, page)?;
    app.dialogs.clear();
    if !reorganise::apply(app, &plan)? {
        return Ok(());
    }
    travel::leave(app, |app| app.open_at(&path, Position { line: 1, column: 1 }))
}
