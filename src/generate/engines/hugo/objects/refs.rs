//! Finding a page by its path: `GetPage`, `ref` and `relref`.

use std::borrow::Cow;

use super::super::pages::{Role, Standalone};
use super::super::project;
use super::super::scope::Scope;
use super::super::state::State;
use super::super::template::{Env, Map, Result, TemplateError, Value, exactly, field};
use super::file;
use super::missing_page::MissingPage;
use super::tree::{Tree, Visibility};
use crate::model::{Page, PageId, logical_path};
use crate::source::{Rule, Severity, paths};

/// Why a path leads to no page.
pub enum Miss {
    NotFound,
    Ambiguous,
}

pub fn absolute(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    through_owner(env, arguments, "Ref")
}

pub fn relative(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    through_owner(env, arguments, "RelRef")
}

/// The first argument is a page or a shortcode, and the second a path or the options.
fn through_owner(env: &dyn Env, arguments: &[Value], method: &str) -> Result<Value> {
    let [owner, target] = exactly(arguments)?;
    if !matches!(owner, Value::Object(_)) {
        return Err(owner.is_not("a page"));
    }
    let options = match target {
        Value::Map(_) => target.clone(),
        Value::List(list) if matches!(list.items.len(), 1 | 2) => {
            Value::map(Map::ANY, ["path", "outputFormat"].into_iter().zip(list.items.clone()))
        }
        _ => Value::map(Map::ANY, [("path", Value::from(&*target.to_text()?))]),
    };
    field(env, owner, method, &[options])
}

/// A page's `.Ref` or `.RelRef`.
pub fn reference(scope: &Scope, from: PageId, options: &Value, is_relative: bool) -> Result<Value> {
    let state = &*scope.state;
    let options = options.as_map().ok_or_else(|| options.is_not("a map of options"))?;
    let option = |name: &str| {
        let found = options.entries.iter().find(|(key, _)| key.eq_ignore_ascii_case(name));
        found.map_or(Ok(Cow::Borrowed("")), |(_, value)| value.to_text())
    };
    let written = option("path")?;
    let (path, fragment) = written.split_once('#').unwrap_or((&written, ""));
    let path = paths::percent_decode(path.split('?').next().unwrap_or(path));
    let unresolved = |why: &str| Ok(report_unresolved(scope, from, &written, why));
    let mut link = String::new();
    if !path.is_empty() {
        let code = option("lang")?;
        let mut languages = state.site.config().languages.iter();
        let language = match languages.position(|it| it.code.eq_ignore_ascii_case(&code)) {
            Some(language) => language,
            None if code.is_empty() => state.pages.get(from).language,
            None => return unresolved(&format!("the site has no language `{code}`")),
        };
        let target = match find_anywhere(state, Some(from), language, &path) {
            Ok(target) => target,
            Err(Miss::NotFound) => return unresolved("there is no such page"),
            Err(Miss::Ambiguous) => return unresolved("several pages have this name"),
        };
        let format = option("outputFormat")?;
        match url_of(scope, target, &format, is_relative)? {
            Some(url) => link = url,
            None => return unresolved(&format!("the page has no output format `{format}`")),
        }
    }
    if !fragment.is_empty() {
        link.extend(["#", &*paths::percent_decode(fragment)]);
    }
    Ok(link.into())
}

fn url_of(scope: &Scope, id: PageId, format: &str, is_relative: bool) -> Result<Option<String>> {
    let State { project, pages, .. } = &*scope.state;
    if format.is_empty() {
        let name = if is_relative { "RelPermalink" } else { "Permalink" };
        let url = project::page_method(scope, id, name, &[])?.unwrap_or_default();
        return Ok(Some(url.to_text()?.into_owned()));
    }
    let format = project.format_named(&format.to_lowercase());
    let format = format.filter(|format| project.formats_of(pages, id).contains(format));
    let target = format.map(|format| project.target(pages, id, format, None));
    Ok(target.map(|target| if is_relative { target.rel_permalink } else { target.permalink }))
}

/// Gives the URL that stands in for the page's.
fn report_unresolved(scope: &Scope, from: PageId, written: &str, why: &str) -> Value {
    let state = &*scope.state;
    let message = format!("the ref `{written}` leads nowhere: {why}");
    // A shortcode's path stands in the page, which is then the place to mend.
    let in_text = state.pages.document(from).and_then(|it| Some((it, it.text().find(written)?)));
    let finding = match in_text {
        Some((document, start)) => {
            let start = document.front_matter.body_start + start;
            document.file.finding(Rule::BrokenLink, start..start + written.len(), message)
        }
        None => scope.finding(Rule::BrokenLink, message),
    };
    let settings = state.project.settings(state.pages.get(from).language);
    let level = settings.text_at("refLinksErrorLevel").unwrap_or_default();
    let severity =
        if level.eq_ignore_ascii_case("warning") { Severity::Warning } else { Severity::Error };
    scope.report(finding.with_severity(severity).with_target(written));
    settings.text_at("refLinksNotFoundURL").unwrap_or_default().into()
}

pub fn page_get_page(state: &State, from: PageId, path: &str) -> Value {
    let language = state.pages.get(from).language;
    page_or_missing(state, find(state, Some(from), language, path))
}

/// The path may follow a kind, and come in parts, as it once had to.
pub fn site_get_page(state: &State, language: usize, arguments: &[Value]) -> Result<Value> {
    let mut parts = arguments.iter().map(Value::to_text).collect::<Result<Vec<_>>>()?;
    parts.retain(|part| !part.is_empty() && part != "/");
    let path = match &parts[..] {
        [] => "/".to_owned(),
        [kind, ..] if kind == "home" => "/".to_owned(),
        [kind] if kind == "section" && arguments.len() == 2 => "/".to_owned(),
        [path] => path.to_string(),
        [_, rest @ ..] => format!("/{}", rest.join("/")),
    };
    match find_anywhere(state, None, language, &path) {
        Err(Miss::Ambiguous) => Err(TemplateError::new(format!(
            "several pages have the name `{path}`; write its path from the content folder"
        ))),
        found => Ok(page_or_missing(state, found.ok())),
    }
}

fn page_or_missing(state: &State, found: Option<PageId>) -> Value {
    found.map_or_else(|| Value::object(MissingPage), |id| state.objects.page(id))
}

/// Like [`find`], but a bare name is looked for in every folder.
pub fn find_anywhere(
    state: &State,
    from: Option<PageId>,
    language: usize,
    path: &str,
) -> std::result::Result<PageId, Miss> {
    if let Some(found) = find(state, from, language, path) {
        return Ok(found);
    }
    if path.contains('/') {
        return Err(Miss::NotFound);
    }
    let path = without_language(state, path);
    let name = if is_file_name(&path) { paths::without_extension(&path) } else { &path };
    let found = Tree::of(state).named(state, language, &logical_path(name)[1..]);
    found.ok_or(Miss::NotFound)?.ok_or(Miss::Ambiguous)
}

/// Looks beside `from`, and then from the content folder.
fn find(state: &State, from: Option<PageId>, language: usize, path: &str) -> Option<PageId> {
    let lookup = &state.site.structure().lookup;
    let path = without_language(state, path);
    let home = state.site.page(state.site.home(language));
    let start = match from {
        _ if path.is_empty() => home,
        None if path.starts_with('.') => return None,
        None => home,
        Some(id) => match state.pages.role(id) {
            Role::Resource(owner) => state.pages.get(owner),
            _ => state.pages.get(id),
        },
    };
    let start = if start.language == language {
        Cow::Borrowed(start)
    } else {
        Cow::Owned(Page { language, ..start.clone() })
    };
    let is_there = |id: &PageId| Tree::of(state).has(*id, Visibility::Unlisted);
    let found = match lookup.find(&start, &path) {
        // A page beside it that is held back does not hide one at the top.
        Some(id) if !is_there(&id) && !path.starts_with('.') => lookup.find(home, &path),
        found => found,
    };
    found.filter(is_there).or_else(|| {
        let is_not_found = matches!(path.trim_matches('/'), "404" | "404.html" | "404.md");
        is_not_found.then(|| state.pages.standalone(language, Standalone::NotFound))
    })
}

fn is_file_name(path: &str) -> bool {
    paths::is_markdown(path) || matches!(paths::extension(path), "html" | "htm")
}

/// `about.fr.md` names the same page as `about.md`.
fn without_language<'a>(state: &State, path: &'a str) -> Cow<'a, str> {
    let stem = paths::without_extension(path);
    let bare = file::without_language(state, stem);
    if is_file_name(path) && bare.len() < stem.len() {
        format!("{bare}.{}", paths::extension(path)).into()
    } else {
        path.into()
    }
}
