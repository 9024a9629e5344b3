//! Resources and data from other sites.

use std::sync::{Arc, OnceLock};
use std::time::Duration;

use super::super::functions::hash_value;
use super::super::memo::MemoMap;
use super::super::project::MediaType;
use super::super::scope::Scope;
use super::super::template::{Env, FunctionTable, Map, Result, TemplateError, Value};
use super::body::{Body, Content, bytes_of};
use super::remote_policy::{Policy, duration};
use super::resource::Resource;
use super::{key, media, one_or_many, option};
use crate::generate::images::Picture;
use crate::generate::remote::{Answer, Fetched, Remote, Request};
use crate::source::{Rule, paths};

pub const FUNCTIONS: FunctionTable = &[
    ("resources.GetRemote", get_remote),
    ("data.GetJSON", get_json),
    ("getJSON", get_json),
    ("data.GetCSV", get_csv),
    ("getCSV", get_csv),
];

/// The time that a request may take, unless a template gives it less or more, and the most.
const DEFAULT_TIME: Duration = Duration::from_secs(120);
const TIME_LIMIT: Duration = Duration::from_secs(600);

#[derive(Default)]
pub struct Downloads {
    policy: OnceLock<Result<Policy>>,
    answers: MemoMap<u128, Arc<Answer>>,
    resources: MemoMap<u128, Value>,
}

fn get_remote(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let scope = Scope::of(env)?;
    let (url, options) = match arguments {
        [url] => (url.to_text()?, &Value::Nil),
        [url, options @ (Value::Map(_) | Value::Nil)] => (url.to_text()?, options),
        _ => return Err(TemplateError::new("it takes an address, and perhaps a map of options")),
    };
    let key = request_key(&url, options)?;
    scope.state.resources.remote.resources.get(scope, key, || {
        let answer = fetch(scope, &url, options)?;
        if answer.status == 404 {
            return Ok(Value::Nil);
        }
        check_status(&url, &answer)?;
        let name = file_name(&url, &answer);
        let media_type = media_type(scope, &name, &answer, method(options)? == "HEAD")?;
        let stem = paths::without_extension(&name);
        let path = format!("{stem}_{}{}", key as u64, media_type.extension());
        let mut body = Body::of_type(&path, media_type, Content::Bytes(answer.body[..].into()));
        body.data = Arc::new(data(&answer, options)?);
        Ok(Value::object(Resource::new(key, Arc::new(body))))
    })
}

fn request_key(url: &str, options: &Value) -> Result<u128> {
    Ok(match option(options, "key") {
        Some(given) => key(&("remote", given.to_text()?)),
        None => key(&("remote", url, hash_value(options))),
    })
}

fn method(options: &Value) -> Result<String> {
    Ok(option(options, "method").map_or(Ok("GET".into()), Value::to_text)?.to_uppercase())
}

fn policy(scope: &Scope) -> Result<&Policy> {
    let read = || Policy::new(scope.state.project.settings(0));
    scope.state.resources.remote.policy.get_or_init(read).as_ref().map_err(TemplateError::clone)
}

/// One build asks once, however many pages do.
fn fetch(scope: &Scope, url: &str, options: &Value) -> Result<Arc<Answer>> {
    let policy = policy(scope)?;
    let method = method(options)?;
    if !policy.urls.allows(url) {
        return Err(TemplateError::new(format!("security.http.urls does not allow \"{url}\"")));
    }
    if !policy.methods.allows(&method) {
        return Err(TemplateError::new(format!("security.http.methods does not allow {method}")));
    }
    let key = request_key(url, options)?;
    scope.state.resources.remote.answers.get(scope, key, || {
        scope.note_untracked();
        let time = option(options, "timeout").map(|it| duration(&it.to_text()?));
        let request = Request {
            url,
            method,
            headers: request_headers(options)?,
            body: bytes_of(option(options, "body").unwrap_or(&Value::Nil))?.to_vec(),
            time: time.unwrap_or(Ok(DEFAULT_TIME))?.min(TIME_LIMIT),
            key,
            ttl: policy.ttl,
            may_follow: &|url| policy.urls.allows(url),
        };
        let tools = &scope.state.tools;
        let Fetched { content, problem } =
            Remote::new(tools.cache.as_deref(), tools.offline).exchange(&request);
        let Some(answer) = content else {
            return Err(TemplateError::new(problem.unwrap_or_default()));
        };
        if let Some(problem) = problem {
            scope.report(scope.finding(Rule::RemoteContent, problem));
        }
        Ok(Arc::new(answer))
    })
}

fn check_status(url: &str, answer: &Answer) -> Result<()> {
    if answer.is_success() {
        return Ok(());
    }
    let status = answer.status_line();
    Err(TemplateError::new(format!("cannot fetch {url}: the server answered {status}")))
}

fn request_headers(options: &Value) -> Result<Vec<(String, String)>> {
    let mut headers = Vec::new();
    let Some(Value::Map(given)) = option(options, "headers") else { return Ok(headers) };
    for (name, values) in &given.entries {
        // The client chooses the codings that it can unpack, and the host that was checked.
        if ["accept-encoding", "host"].iter().any(|own| name.eq_ignore_ascii_case(own)) {
            continue;
        }
        for value in one_or_many(values) {
            headers.push((name.to_string(), value.to_text()?.into_owned()));
        }
    }
    Ok(headers)
}

/// The name that the server suggests, or else the last part of the address.
fn file_name(url: &str, answer: &Answer) -> String {
    let suggested = answer.header("content-disposition").and_then(|header| {
        header.split(';').find_map(|part| part.trim().strip_prefix("filename="))
    });
    let url = url::Url::parse(url);
    let path = paths::percent_decode(url.as_ref().map_or("", |url| url.path()));
    let path = suggested.map_or(&*path, |name| name.trim_matches('"'));
    path.trim_end_matches('/').rsplit(['/', '\\']).next().unwrap_or_default().to_owned()
}

/// The content counts for a picture, then the type that the server states, then the name.
fn media_type(scope: &Scope, name: &str, answer: &Answer, is_head: bool) -> Result<Arc<MediaType>> {
    let project = &scope.state.project;
    let header = answer.header("content-type").unwrap_or_default();
    let stated = header.split(';').next().unwrap_or_default().trim().to_lowercase();
    let known = project.media_type_named(&stated);
    if is_head || policy(scope)?.media_types.allows(header) {
        return Ok(known.cloned().unwrap_or_else(|| Arc::new(MediaType::new(&stated, Vec::new()))));
    }
    if let Ok(picture) = Picture::of_bytes(answer.body[..].into()) {
        return Ok(media::of_format(scope, picture.format()));
    }
    let named = project.media_type_of_suffix(&paths::extension(name).to_lowercase());
    let found = match &*stated {
        "text/plain" | "application/octet-stream" => named.or(known),
        _ => known.or(named),
    };
    let is_plausible = |it: &&Arc<MediaType>| match (&*it.main_type, &*it.sub_type) {
        ("image", sub_type) => sub_type == "svg",
        (_, sub_type) => sub_type != "octet-stream",
    };
    found.filter(is_plausible).cloned().ok_or_else(|| {
        let help = "security.http.mediaTypes can allow it";
        TemplateError::new(format!("the type of {name}, \"{stated}\", is unknown or wrong; {help}"))
    })
}

/// Its `.Data`.
fn data(answer: &Answer, options: &Value) -> Result<Map> {
    let mut headers = Vec::new();
    for name in option(options, "responseHeaders").map_or(&[][..], one_or_many) {
        let name = name.to_text()?.to_lowercase();
        let values = answer.headers.iter().filter(|it| it.0 == name).map(|it| it.1.as_str());
        let values = Value::strings(values);
        if values.is_true() {
            headers.push((capitalised(&name), values));
        }
    }
    let length = answer.header("content-length").and_then(|it| it.parse::<i64>().ok());
    let entries = [
        ("ContentLength", length.unwrap_or(-1).into()),
        ("ContentType", answer.header("content-type").unwrap_or_default().into()),
        ("Headers", Value::map("map[string][]string", headers)),
        ("Status", answer.status_line().into()),
        ("StatusCode", i64::from(answer.status).into()),
        ("TransferEncoding", Value::strings(answer.header("transfer-encoding"))),
    ];
    let entries = entries.into_iter().map(|(key, value)| (key.into(), value)).collect();
    Ok(Map { type_name: Map::ANY, entries })
}

/// A header's name as it is usually written: `X-Frame-Options`.
fn capitalised(name: &str) -> String {
    let before = std::iter::once('-').chain(name.chars());
    let letter = |(c, before): (char, char)| if before == '-' { c.to_ascii_uppercase() } else { c };
    name.chars().zip(before).map(letter).collect()
}

fn get_json(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    unmarshal(env, &[("format", "json".into())], arguments)
}

fn get_csv(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let [delimiter, parts @ ..] = arguments else {
        return Err(TemplateError::new("it takes a delimiter and an address"));
    };
    unmarshal(env, &[("format", "csv".into()), ("delimiter", delimiter.clone())], parts)
}

/// `arguments` are the parts of an address or of a path in the site, and perhaps a map of headers.
fn unmarshal(env: &dyn Env, options: &[(&str, Value)], arguments: &[Value]) -> Result<Value> {
    let scope = Scope::of(env)?;
    let (parts, headers) = match arguments {
        [parts @ .., headers @ Value::Map(_)] => (parts, headers.clone()),
        _ => (arguments, Value::Nil),
    };
    let place = parts.iter().map(Value::to_text).collect::<Result<String>>()?;
    let text = if paths::scheme(&place).is_some() {
        let answer = fetch(scope, &place, &Value::map(Map::ANY, [("headers", headers)]))?;
        check_status(&place, &answer)?;
        String::from_utf8_lossy(&answer.body).into_owned().into()
    } else {
        Body::of_site_file(scope, &place)?.text()?
    };
    let function = env.function("transform.Unmarshal");
    let function = function.ok_or_else(|| TemplateError::unsupported("reading data"))?;
    function(env, &[Value::map(Map::ANY, options.iter().cloned()), text])
}
