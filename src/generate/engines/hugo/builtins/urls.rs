//! `relURL`, `absURL`, their forms for a language, and `urlize`.

use std::borrow::Cow;

use percent_encoding::{AsciiSet, utf8_percent_encode};

use super::super::functions::clean_path;
use super::super::project::{self, PATH_ESCAPES};
use super::super::scope::Scope;
use super::super::template::{Env, FunctionTable, Result, Value, exactly};
use crate::source::paths;

pub const FUNCTIONS: FunctionTable = &[
    ("absURL", abs_url),
    ("urls.AbsURL", abs_url),
    ("absLangURL", abs_lang_url),
    ("urls.AbsLangURL", abs_lang_url),
    ("relURL", rel_url),
    ("urls.RelURL", rel_url),
    ("relLangURL", rel_lang_url),
    ("urls.RelLangURL", rel_lang_url),
    ("urlize", urlize),
    ("urls.URLize", urlize),
];

/// What may stay in a path that needs no other escape.
const WRITTEN_PATH: &AsciiSet = &PATH_ESCAPES
    .remove(b'!')
    .remove(b'\'')
    .remove(b'(')
    .remove(b')')
    .remove(b'*')
    .remove(b'[')
    .remove(b']')
    .remove(b'%');

fn abs_url(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let [url] = exactly(arguments)?;
    Ok(absolute(Scope::of(env)?, &url.to_text()?, false).into())
}

fn abs_lang_url(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let [url] = exactly(arguments)?;
    Ok(absolute(Scope::of(env)?, &url.to_text()?, true).into())
}

fn rel_url(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let [url] = exactly(arguments)?;
    Ok(relative(Scope::of(env)?, &url.to_text().unwrap_or_default(), false).into())
}

fn rel_lang_url(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let [url] = exactly(arguments)?;
    Ok(relative(Scope::of(env)?, &url.to_text()?, true).into())
}

fn urlize(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let [text] = exactly(arguments)?;
    let path = project::make_path(Scope::of(env)?, &text.to_text().unwrap_or_default());
    let (path, fragment) = path.split_once('#').unwrap_or((&path, ""));
    let mark = if fragment.is_empty() { "" } else { "#" };
    Ok([&encode(path), mark, &encode(fragment)].concat().into())
}

fn absolute(scope: &Scope, url: &str, in_language: bool) -> String {
    if paths::is_full_address(url) || is_malformed(url) {
        return url.to_owned();
    }
    let base = &scope.state.project.base_url;
    let is_rooted = url.starts_with('/');
    let top = if is_rooted { "" } else { &base.path };
    let url = with_language(scope, url, in_language);
    // Where the base URL has no host, Hugo loses the first slash as it adds the language.
    let loses_slash = base.origin.is_empty() && is_rooted && !url.starts_with('/');
    let (url, fragment) = url.split_once('#').unwrap_or((&url, ""));
    let (written, query) = url.split_at(url.find('?').unwrap_or(url.len()));
    let is_folder = written.ends_with('/') || (url.is_empty() && fragment.is_empty());
    let mut path = clean_path(&format!("/{top}/{written}"));
    if is_folder && !path.ends_with('/') {
        path.push('/');
    }
    let mark = if fragment.is_empty() { "" } else { "#" };
    let fragment: Vec<_> = fragment.split('?').map(encode).collect();
    [&base.origin, &*encode(&path[usize::from(loses_slash)..]), query, mark, &fragment.join("?")]
        .concat()
}

fn relative(scope: &Scope, url: &str, in_language: bool) -> String {
    let base = &scope.state.project.base_url;
    let is_rooted = url.starts_with('/');
    let own = base.strip_origin(url).filter(|_| !is_rooted && !base.origin.is_empty());
    let own = own.and_then(|path| path.strip_prefix(&*base.rooted("/")));
    if own.is_none() && (paths::is_full_address(url) || is_malformed(url)) {
        return url.to_owned();
    }
    let inner = own.unwrap_or(url);
    // With `canonifyURLs`, the base URL is put in front of every link once the page is rendered.
    let has_top = !is_rooted && !scope.state.canonifies_urls;
    let top = if has_top { base.rooted("/") } else { "/".into() };
    let mut path = clean_path(&format!("/{top}/{}", with_language(scope, inner, in_language)));
    if (inner.ends_with('/') || url.is_empty()) && !path.ends_with('/') {
        path.push('/');
    }
    path
}

fn with_language<'a>(scope: &Scope, url: &'a str, in_language: bool) -> Cow<'a, str> {
    let code = scope.state.site.config().languages[scope.language].prefix.trim_start_matches('/');
    let inner = url.strip_prefix('/').unwrap_or(url);
    if !in_language || code.is_empty() || paths::inside(code, inner).is_some() {
        return url.into();
    }
    format!("{code}/{inner}").into()
}

/// Go refuses to parse such a URL, and Hugo then leaves it as it is.
fn is_malformed(url: &str) -> bool {
    let path = url.split(['?', '#']).next().unwrap_or_default();
    let is_escape = |rest: &str| rest.bytes().take(2).filter(u8::is_ascii_hexdigit).count() == 2;
    url.bytes().any(|byte| byte.is_ascii_control())
        || !path.split('%').skip(1).all(is_escape)
        || path.split('/').next().is_some_and(|first| first.contains(':'))
}

fn encode(path: &str) -> Cow<'_, str> {
    match utf8_percent_encode(path, WRITTEN_PATH).into() {
        Cow::Borrowed(path) => path.into(),
        Cow::Owned(_) => {
            utf8_percent_encode(&paths::percent_decode(path), PATH_ESCAPES).to_string().into()
        }
    }
}
