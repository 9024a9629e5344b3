//! The file behind a resource: what it holds, and where it is published.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use super::super::project::MediaType;
use super::super::scope::Scope;
use super::super::template::{Env, Map, Object, Result, TemplateError, Value};
use super::super::trace::{FileContent, Publishable};
use super::{key, media, once};
use crate::generate::images::{Cache, Picture};
use crate::model::clean_url;
use crate::source::{Error, paths};

/// The largest file that is read into memory. Larger ones can still be published.
const SIZE_LIMIT: u64 = 512 << 20;

pub struct Body {
    /// The path from the output folder.
    pub path: String,
    /// The path in `assets/` that it came from, if any.
    pub asset_path: Option<String>,
    pub media_type: Arc<MediaType>,
    pub content: Content,
    pub data: Arc<Map>,
    /// The files that are published with it.
    pub companions: Vec<Arc<Self>>,
    /// The path that the pictures made from it are named after.
    pub picture_path: String,
    /// The build copies it whether or not a template asks for its address.
    pub is_copied: bool,
    text: OnceLock<Result<Value>>,
    picture: OnceLock<Result<Arc<Picture>>>,
}

#[derive(Clone)]
pub enum Content {
    Bytes(Arc<[u8]>),
    File(PathBuf),
    Picture(Arc<Picture>, Arc<Cache>),
}

/// A string of Go's that is not UTF-8.
struct Binary(Arc<[u8]>);

impl Content {
    /// The file at a path from the site's root, with its unsaved text if it has any.
    pub fn of_site_file(scope: &Scope, path: &str) -> Result<Self> {
        let site = &scope.state.site;
        if let Some(file) = site.text(path) {
            return Ok(Self::Bytes(file.encode()?.into()));
        }
        let real = site.boundary().readable(path)?;
        // Opening a named pipe would wait for ever.
        if !real.is_file() {
            return Err(TemplateError::new(format!("{path} is not a file")));
        }
        Ok(Self::File(real))
    }
}

impl Body {
    /// Its media type goes by the extension of `path`.
    pub fn new(scope: &Scope, path: &str, content: Content) -> Self {
        Self::of_type(path, media::of_path(scope, path), content)
    }

    /// The file that a template names by its path from the site's root.
    pub fn of_site_file(scope: &Scope, written: &str) -> Result<Arc<Self>> {
        let path = paths::follow("", written)
            .ok_or_else(|| TemplateError::new(format!("{written} is outside the site")))?;
        once(scope, key(&("site file", &path)), || {
            scope.note_file(scope.state.site.root().join(&path));
            Ok(Self::new(scope, &path, Content::of_site_file(scope, &path)?))
        })
    }

    pub fn of_type(path: &str, media_type: Arc<MediaType>, content: Content) -> Self {
        let path = clean_url(path).trim_matches('/').to_owned();
        Self {
            picture_path: path.clone(),
            path,
            asset_path: None,
            media_type,
            content,
            data: Arc::new(Map { type_name: Map::ANY, entries: BTreeMap::new() }),
            companions: Vec::new(),
            is_copied: false,
            text: OnceLock::new(),
            picture: OnceLock::new(),
        }
    }

    /// The next file in a chain of transformations, which keeps all else.
    pub fn changed(&self, path: &str, content: Content) -> Self {
        Self {
            asset_path: self.asset_path.clone(),
            data: Arc::clone(&self.data),
            companions: self.companions.clone(),
            picture_path: self.picture_path.clone(),
            ..Self::of_type(path, Arc::clone(&self.media_type), content)
        }
    }

    pub fn set_data(&mut self, key: &str, value: Value) {
        Arc::make_mut(&mut self.data).entries.insert(key.into(), value);
    }

    pub fn bytes(&self) -> Result<Arc<[u8]>> {
        match &self.content {
            Content::Bytes(bytes) => Ok(Arc::clone(bytes)),
            Content::File(path) => {
                let unreadable = |cause| Error::io("read", path, &cause);
                if fs::metadata(path).map_err(unreadable)?.len() > SIZE_LIMIT {
                    return Err(TemplateError::limit(format!(
                        "{} is too large to read",
                        self.path
                    )));
                }
                Ok(fs::read(path).map_err(unreadable)?.into())
            }
            Content::Picture(picture, cache) => {
                Ok(picture.bytes(cache).map_err(|error| self.blame(error))?.into())
            }
        }
    }

    /// Its `.Content`.
    pub fn text(&self) -> Result<Value> {
        let read = || {
            let bytes = self.bytes()?;
            Ok(match str::from_utf8(&bytes) {
                Ok(text) => text.into(),
                Err(_) => Value::object(Binary(bytes)),
            })
        };
        self.text.get_or_init(read).clone()
    }

    pub fn picture(&self) -> Result<Arc<Picture>> {
        let open = || {
            let picture = match &self.content {
                Content::Bytes(bytes) => Picture::of_bytes(Arc::clone(bytes)),
                Content::File(path) => Picture::open(path.clone()),
                Content::Picture(picture, _) => return Ok(Arc::clone(picture)),
            };
            Ok(Arc::new(picture.map_err(|error| self.blame(error))?))
        };
        self.picture.get_or_init(open).clone()
    }

    /// Names the picture that an error is about. The error's own place is left for the template.
    pub fn blame(&self, error: Error) -> TemplateError {
        Error::of(error.kind, format!("{}: {}", self.picture_path, error.message)).into()
    }

    pub fn publish(self: &Arc<Self>, scope: &Scope) -> Result<()> {
        if self.path.is_empty() || paths::is_overlong(&self.path) {
            return Err(TemplateError::new(format!("no file can be named \"{}\"", self.path)));
        }
        for companion in &self.companions {
            companion.publish(scope)?;
        }
        if !self.is_copied {
            scope.publish(Arc::<Self>::clone(self));
        }
        Ok(())
    }

    pub fn rel_permalink(&self, scope: &Scope) -> String {
        let base = paths::percent_encode(&scope.state.project.base_url.path);
        [&*base, "/", &escape(&self.path)].concat()
    }

    pub fn permalink(&self, scope: &Scope) -> String {
        scope.state.project.base_url.origin.clone() + &self.rel_permalink(scope)
    }
}

/// The bytes of any text, which may be the `.Content` of a picture.
pub fn bytes_of(text: &Value) -> Result<Arc<[u8]>> {
    Ok(match text {
        Value::Text(text) | Value::Safe(_, text) => Arc::clone(text).into(),
        _ if let Some(Binary(bytes)) = text.downcast() => Arc::clone(bytes),
        _ => text.to_text()?.as_bytes().into(),
    })
}

/// Like Go, this leaves brackets, quotes, `!` and `*` alone unless something else needs escaping.
fn escape(path: &str) -> Cow<'_, str> {
    const ESCAPED: &AsciiSet = &{
        let mut set = NON_ALPHANUMERIC.add(b' ');
        let mut kept: &[u8] = b"-._~$&+,/:;=@";
        while let [first, rest @ ..] = kept {
            set = set.remove(*first);
            kept = rest;
        }
        set
    };
    if path.bytes().all(|it| it.is_ascii_alphanumeric() || b"-._~$&+,/:;=@!'()*[]".contains(&it)) {
        return path.into();
    }
    utf8_percent_encode(path, ESCAPED).into()
}

impl Publishable for Body {
    fn path(&self) -> &str {
        &self.path
    }

    fn content(&self) -> Result<FileContent> {
        match &self.content {
            Content::File(path) => Ok(FileContent::File(path.clone())),
            _ => self.bytes().map(FileContent::Bytes),
        }
    }
}

impl Object for Binary {
    fn type_name(&self) -> &'static str {
        "string"
    }

    fn call(&self, _: &dyn Env, _: &str, _: &[Value]) -> Result<Option<Value>> {
        Ok(None)
    }

    fn text(&self) -> Option<String> {
        Some(String::from_utf8_lossy(&self.0).into_owned())
    }

    fn underlying(&self) -> Option<Value> {
        self.text().map(Value::from)
    }

    fn bytes(&self) -> Option<&[u8]> {
        Some(&self.0)
    }
}
