//! Making the page that a broken link asks for.

use super::travel;
use crate::markdown::{Link, LinkForm};
use crate::refactor::NewPage;
use crate::site::{Basis, Change, LinkSource, Site, Target};
use crate::source::{Encoding, Result, SourceFile, paths};
use crate::tui::app::App;
use crate::tui::plans::new_page;

/// The page that would make the link sound, with the link's text for a title.
pub fn wanted_by(site: &Site, source: &LinkSource<'_>, link: &Link) -> Option<NewPage> {
    let resolved = site.resolve(source.base, link);
    let sought = resolved.sought.trim_end_matches("index.html").trim_end_matches('/');
    let is_page = matches!(paths::extension(sought), "" | "html") || paths::is_markdown(sought);
    if resolved.target != Target::Missing || link.embed || !is_page || sought.is_empty() {
        return None;
    }
    let from = source.base.page.unwrap_or_else(|| site.home(0));
    let home = || site.folder_of(Target::Page(site.home(site.page(from).language)));
    let path = match resolved.basis {
        Basis::File => sought.to_owned(),
        Basis::Logical if sought.starts_with('/') => paths::follow(&home()?, sought)?,
        Basis::Logical => paths::follow(paths::parent(source.base.path), sought)?,
        _ => file_for_url(site, sought)?,
    };
    let serves_link = |path: &&String| {
        let site =
            site.with_changes(vec![Change::Text(SourceFile::new(*path, "", Encoding::Utf8))]);
        site.at_url(&resolved.sought).is_some()
    };
    let files = files_for(site, source.base.path, &site.language(from).code, &path);
    let is_url = !matches!(resolved.basis, Basis::File | Basis::Logical);
    let serving = if is_url { files.iter().find(serves_link) } else { None };
    let path = serving.or(files.first())?.clone();
    let title = text_of(link, &source.file.text);
    site.is_page_source(&path).then(|| NewPage { path, title, ..NewPage::default() })
}

/// The files that could hold a page at `place`: one of that name, or its folder's index. Where
/// languages share folders, they are in the language of `linking_file`.
fn files_for(site: &Site, linking_file: &str, language: &str, place: &str) -> Vec<String> {
    if paths::is_markdown(place) {
        return vec![place.to_owned()];
    }
    let has_suffix = paths::extension(paths::stem(linking_file)) == language;
    let ending = if has_suffix { format!(".{language}.md") } else { ".md".to_owned() };
    let place = place.trim_end_matches(".html");
    let index =
        site.config().conventions.index_names.first().map(|name| format!("{place}/{name}{ending}"));
    [format!("{place}{ending}")].into_iter().chain(index).collect()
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
    if link.form != LinkForm::Inline {
        return None;
    }
    let before = text.get(link.span.start..link.range.start)?;
    let (words, _) = before.strip_prefix('[')?.rsplit_once("](")?;
    let is_title =
        words.starts_with(char::is_uppercase) && !words.contains(['*', '`', '[', '<', '\n', '\\']);
    is_title.then(|| words.to_owned())
}

pub fn create(app: &mut App, page: &NewPage) -> Result<()> {
    app.dialogs.close_all();
    let page = NewPage { path: page.path.clone(), title: page.title.clone(), ..NewPage::default() };
    travel::leave(app, |app| new_page::create(app, page))
}
