//! Making resources from text and from other resources.

use std::sync::Arc;

use base64::prelude::{BASE64_STANDARD, Engine};
use md5::Md5;
use sha2::{Digest, Sha256, Sha384, Sha512};

use super::super::scope::Scope;
use super::super::template::{Env, FunctionTable, Mode, Result, TemplateError, Value, exactly};
use super::body::{Body, Content, bytes_of};
use super::resource::Resource;
use super::{key, once};
use crate::source::{Encoding, SourceFile, paths};

pub const FUNCTIONS: FunctionTable = &[
    ("resources.FromString", from_string),
    ("resources.Concat", concat),
    ("resources.Copy", copy),
    ("resources.ExecuteAsTemplate", execute_as_template),
    ("resources.Fingerprint", fingerprint),
    ("fingerprint", fingerprint),
];

fn from_string(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let scope = Scope::of(env)?;
    let [path, content] = exactly(arguments)?;
    let path = path.to_text()?;
    let bytes = bytes_of(content)?;
    let key = key(&("string", path.trim_start_matches('/'), &bytes));
    let body = once(scope, key, || Ok(Body::new(scope, &path, Content::Bytes(bytes))))?;
    Ok(Value::object(Resource::new(key, body)))
}

/// The first call for a path decides what the file holds, whatever later ones list.
fn concat(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let scope = Scope::of(env)?;
    let [path, parts] = exactly(arguments)?;
    let path = path.to_text()?;
    let parts = &parts.as_list().ok_or_else(|| parts.is_not("a list of resources"))?.items;
    let parts = parts.iter().map(Resource::of).collect::<Result<Vec<_>>>()?;
    let [first, ..] = parts[..] else {
        return Err(TemplateError::new("there are no resources to join"));
    };
    let key = key(&("concat", path.trim_start_matches('/')));
    let body = once(scope, key, || {
        let media_type = Arc::clone(&first.body(scope)?.media_type);
        let mut bytes = Vec::new();
        for (index, part) in parts.iter().enumerate() {
            let part = part.body(scope)?;
            if part.media_type.name != media_type.name {
                let names = format!("{} and {}", media_type.name, part.media_type.name);
                return Err(TemplateError::new(format!("{names} cannot be joined into one file")));
            }
            // A script may end in a comment, or without a semicolon.
            if index > 0 && media_type.sub_type == "javascript" {
                bytes.extend_from_slice(b"\n;\n");
            }
            bytes.extend_from_slice(&part.bytes()?);
            env.budget().check_size(bytes.len())?;
        }
        Ok(Body::new(scope, &path, Content::Bytes(bytes.into())))
    })?;
    Ok(Value::object(Resource::new(key, body)))
}

fn copy(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let [path, resource] = exactly(arguments)?;
    Ok(Value::object(Resource::of(resource)?.copy(Scope::of(env)?, &path.to_text()?)?))
}

/// It runs once for a resource and a path, whatever the dot and the language of later calls.
fn execute_as_template(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let [path, dot, resource] = exactly(arguments)?;
    let path = path.to_text()?.into_owned();
    let dot = dot.clone();
    let language = Scope::of(env)?.language;
    Resource::of(resource)?.then(key(&("template", &path)), move |scope, input| {
        let mut scope = scope.clone();
        scope.language = language;
        let text = String::from_utf8_lossy(&input.bytes()?).into_owned();
        let file = SourceFile::new(source_path(&scope, input), text, Encoding::default());
        let layout = scope.state.layouts.compile(&Arc::new(file), Mode::Text)?;
        Ok(input.changed(&path, Content::Bytes(layout.render(&scope, &dot)?.into_bytes().into())))
    })
}

/// The path that errors in a resource's text are reported at.
fn source_path(scope: &Scope, body: &Body) -> String {
    let Content::File(real) = &body.content else { return body.path.clone() };
    paths::in_site(scope.state.site.root(), real).unwrap_or_else(|| body.path.clone())
}

fn fingerprint(_: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let (algorithm, resource) = match arguments {
        [resource] => (String::new(), resource),
        [algorithm, resource] => (algorithm.to_text()?.into_owned(), resource),
        _ => return Err(TemplateError::new("it takes a resource, and perhaps an algorithm first")),
    };
    let algorithm = if algorithm.is_empty() { "sha256".to_owned() } else { algorithm };
    Resource::of(resource)?.then(key(&("fingerprint", &algorithm)), move |_, input| {
        let bytes = input.bytes()?;
        let digest = digest(&algorithm, &bytes)?;
        let hex: String = digest.iter().map(|byte| format!("{byte:02x}")).collect();
        let stem = paths::without_extension(&input.path);
        let path = format!("{stem}.{hex}{}", &input.path[stem.len()..]);
        let mut body = input.changed(&path, input.content.clone());
        body.set_data(
            "Integrity",
            format!("{algorithm}-{}", BASE64_STANDARD.encode(digest)).into(),
        );
        Ok(body)
    })
}

fn digest(algorithm: &str, bytes: &[u8]) -> Result<Vec<u8>> {
    Ok(match algorithm {
        "md5" => Md5::digest(bytes).to_vec(),
        "sha256" => Sha256::digest(bytes).to_vec(),
        "sha384" => Sha384::digest(bytes).to_vec(),
        "sha512" => Sha512::digest(bytes).to_vec(),
        _ => {
            let message =
                format!("the algorithm is md5, sha256, sha384 or sha512, not {algorithm}");
            return Err(TemplateError::new(message));
        }
    })
}
