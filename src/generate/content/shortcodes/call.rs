//! Shortcodes written in Rust. [`ShortcodeCall`] is part of the public API.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use crate::source::Result;

type Handler = dyn Fn(&ShortcodeCall<'_>) -> Result<String> + Send + Sync;

/// Shortcodes written in Rust. One of these wins over a template or a built-in shortcode of the
/// same name.
#[derive(Clone, Default)]
pub struct Shortcodes {
    handlers: BTreeMap<String, Arc<Handler>>,
}

impl Shortcodes {
    pub fn register(
        &mut self,
        name: impl Into<String>,
        handler: impl Fn(&ShortcodeCall<'_>) -> Result<String> + Send + Sync + 'static,
    ) {
        self.handlers.insert(name.into(), Arc::new(handler));
    }

    pub fn has(&self, name: &str) -> bool {
        self.handlers.contains_key(name)
    }

    pub fn call(&self, call: &ShortcodeCall<'_>) -> Option<Result<String>> {
        self.handlers.get(call.name).map(|handler| handler(call))
    }
}

impl fmt::Debug for Shortcodes {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_set().entries(self.handlers.keys()).finish()
    }
}

/// One use of a shortcode, in a page or a template.
#[derive(Debug)]
pub struct ShortcodeCall<'a> {
    name: &'a str,
    arguments: Vec<(Option<&'a str>, &'a str)>,
    body: &'a str,
    source: &'a str,
}

impl<'a> ShortcodeCall<'a> {
    pub(crate) fn new(
        name: &'a str,
        arguments: Vec<(Option<&'a str>, &'a str)>,
        body: &'a str,
        source: &'a str,
    ) -> Self {
        Self { name, arguments, body, source }
    }

    /// The shortcode's name.
    pub fn name(&self) -> &'a str {
        self.name
    }

    /// The value of the argument `name`, as plain text.
    pub fn argument(&self, name: &str) -> Option<&'a str> {
        self.named().find(|(given, _)| *given == name).map(|(_, value)| value)
    }

    /// The arguments that have names, in the order written.
    pub fn named(&self) -> impl Iterator<Item = (&'a str, &'a str)> {
        self.arguments.iter().filter_map(|&(name, value)| Some((name?, value)))
    }

    /// The arguments that have none.
    pub fn positional(&self) -> impl Iterator<Item = &'a str> {
        self.arguments.iter().filter(|(name, _)| name.is_none()).map(|&(_, value)| value)
    }

    /// The content between the opening and closing tags, as HTML. Empty if there is no closing tag.
    pub fn body(&self) -> &'a str {
        self.body
    }

    /// The same content as it is written.
    pub fn source(&self) -> &'a str {
        self.source
    }
}
