//! A resource as templates see it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::super::project::media_type_value;
use super::super::scope::Scope;
use super::super::template::{Env, List, Map, Object, Result, TemplateError, Value, exactly};
use super::body::{Body, Content};
use super::{key, once, pictures};

/// The most transformations in a row.
const CHAIN_LIMIT: usize = 200;

pub struct Resource {
    pub labels: Arc<Labels>,
    /// The key of `origin`, which the keys of what is made from it start from.
    origin_key: u128,
    origin: Arc<Body>,
    /// What is still to be done to `origin`.
    steps: Vec<Arc<Step>>,
    /// A template has needed the result of the steps.
    is_used: AtomicBool,
}

/// What a resource is called. Transformations leave it as it is.
#[derive(Clone)]
pub struct Labels {
    pub name: Arc<str>,
    pub title: Arc<str>,
    /// The name that it had before front matter gave it another.
    pub own_name: Arc<str>,
    /// A name that also finds it: that of its file, in lower case, with hyphens and no language.
    pub plain_name: Arc<str>,
    pub params: Value,
}

type Work = dyn Fn(&Scope, &Body) -> Result<Body> + Send + Sync;

struct Step {
    key: u128,
    work: Box<Work>,
}

impl Labels {
    pub fn new(name: &str) -> Self {
        let name: Arc<str> = name.into();
        Self {
            title: Arc::clone(&name),
            own_name: Arc::clone(&name),
            plain_name: Arc::clone(&name),
            name,
            params: Value::map::<&str>(Map::PARAMS, []),
        }
    }
}

impl Resource {
    /// It is named after its path.
    pub fn new(key: u128, body: Arc<Body>) -> Self {
        Self::labelled(key, Arc::new(Labels::new(&format!("/{}", body.path))), body)
    }

    pub fn labelled(origin_key: u128, labels: Arc<Labels>, origin: Arc<Body>) -> Self {
        Self { labels, origin_key, origin, steps: Vec::new(), is_used: AtomicBool::new(false) }
    }

    pub fn of(value: &Value) -> Result<&Self> {
        value.downcast().ok_or_else(|| value.is_not("a resource that is not a page"))
    }

    pub fn key(&self) -> u128 {
        self.steps.iter().fold(self.origin_key, |before, step| key(&(before, step.key)))
    }

    pub fn relabelled(&self, labels: Labels) -> Self {
        Self { labels: Arc::new(labels), ..self.with_steps(self.steps.clone()) }
    }

    /// The resource that `work` makes of this one. `key` tells `work` from all other.
    pub fn then(
        &self,
        key: u128,
        work: impl Fn(&Scope, &Body) -> Result<Body> + Send + Sync + 'static,
    ) -> Result<Value> {
        if self.steps.len() == CHAIN_LIMIT {
            let message = format!("a resource is transformed more than {CHAIN_LIMIT} times");
            return Err(TemplateError::limit(message));
        }
        let step = Arc::new(Step { key, work: Box::new(work) });
        Ok(Value::object(self.with_steps(self.steps.iter().cloned().chain([step]).collect())))
    }

    fn with_steps(&self, steps: Vec<Arc<Step>>) -> Self {
        let origin = Arc::clone(&self.origin);
        Self { steps, ..Self::labelled(self.origin_key, Arc::clone(&self.labels), origin) }
    }

    /// Runs the steps that have not yet run in this build.
    pub fn body(&self, scope: &Scope) -> Result<Arc<Body>> {
        let mut body = Arc::clone(&self.origin);
        let mut so_far = self.origin_key;
        for step in &self.steps {
            so_far = key(&(so_far, step.key));
            body = once(scope, so_far, || (step.work)(scope, &body))?;
            self.is_used.store(true, Ordering::Relaxed);
        }
        Ok(body)
    }

    /// The same resource at another path. As in Hugo, steps that nothing has needed yet come after
    /// the copying, so a fingerprint still goes into the new name.
    pub fn copy(&self, scope: &Scope, path: &str) -> Result<Self> {
        let is_used = self.is_used.load(Ordering::Relaxed);
        let source = if is_used { self.body(scope)? } else { Arc::clone(&self.origin) };
        let key = key(&("copy", path.trim_start_matches('/')));
        let origin = once(scope, key, || {
            let mut body = source.changed(path, source.content.clone());
            body.picture_path.clone_from(&body.path);
            Ok(body)
        })?;
        let steps = if is_used { Vec::new() } else { self.steps.clone() };
        Ok(Self { steps, ..Self::labelled(key, Arc::clone(&self.labels), origin) })
    }

    fn field(&self, scope: &Scope, name: &str) -> Result<Option<Value>> {
        let published = || {
            let body = self.body(scope)?;
            body.publish(scope).map(|()| body)
        };
        Ok(Some(match name {
            "RelPermalink" => published()?.rel_permalink(scope).into(),
            "Permalink" => published()?.permalink(scope).into(),
            "Publish" => published().map(|_| "")?.into(),
            "Name" | "String" => Arc::clone(&self.labels.name).into(),
            "NameNormalized" => Arc::clone(&self.labels.plain_name).into(),
            "Title" => Arc::clone(&self.labels.title).into(),
            "Params" => self.labels.params.clone(),
            "Content" => self.body(scope)?.text()?,
            "Data" => Value::Map(Arc::clone(&self.body(scope)?.data)),
            "MediaType" => media_type_value(&self.body(scope)?.media_type),
            "ResourceType" => self.body(scope)?.media_type.main_type.as_str().into(),
            "Key" if self.steps.is_empty() && matches!(self.origin.content, Content::File(_)) => {
                format!("/{}", self.origin.path).into()
            }
            "Key" => format!("/{}_{}", self.body(scope)?.path, self.key() as u64).into(),
            "Err" => Value::Nil,
            _ => return Ok(None),
        }))
    }
}

impl Object for Resource {
    fn type_name(&self) -> &'static str {
        "*resources.resourceAdapter"
    }

    fn call(&self, env: &dyn Env, name: &str, arguments: &[Value]) -> Result<Option<Value>> {
        let scope = Scope::of(env)?;
        let Some(value) = self.field(scope, name)? else {
            return pictures::method(scope, self, name, arguments);
        };
        exactly::<0>(arguments)?;
        Ok(Some(value))
    }

    fn text(&self) -> Option<String> {
        Some(self.labels.name.to_string())
    }

    fn identity(&self) -> Option<(&'static str, u64)> {
        Some(("resource", self.key() as u64))
    }

    fn list_type(&self) -> Option<&'static str> {
        Some(List::RESOURCES)
    }
}
