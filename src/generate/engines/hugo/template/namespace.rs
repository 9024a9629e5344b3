//! The groups that Hugo's functions come in, such as `strings`.

use super::{Env, Object, Result, TemplateError, Value};

const NAMES: &str = "cast collections compare crypto css data debug diagrams encoding fmt hash \
    hugo images inflect js lang math openapi3 os partials path reflect resources safe strings \
    templates time transform urls";

/// A group as a value. Most calls need none, since they are resolved when they are parsed.
pub struct Namespace(&'static str);

impl Namespace {
    pub fn find(name: &str) -> Option<Self> {
        NAMES.split(' ').find(|it| *it == name).map(Self)
    }
}

impl Object for Namespace {
    fn type_name(&self) -> &'static str {
        "*tpl.Namespace"
    }

    fn call(&self, env: &dyn Env, name: &str, arguments: &[Value]) -> Result<Option<Value>> {
        let name = format!("{}.{name}", self.0);
        match env.function(&name) {
            Some(function) => function(env, arguments).map(Some),
            None => Err(TemplateError::unsupported(format_args!("the function `{name}`"))),
        }
    }
}
