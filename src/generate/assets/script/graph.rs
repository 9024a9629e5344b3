//! Finding and reading all the modules of a bundle.

use std::sync::Arc;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use foldhash::HashMap;

use super::edits::{Script, quote};
use super::{Options, jsx, link, typescript};
use crate::generate::assets::resolve::{self, Purpose, Resolved, Resolver};
use crate::generate::assets::{Entry, Files, Location, loaders};
use crate::source::{Error, ErrorKind, Result, SourceFile, paths};

/// The entry is the first module.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Origin {
    Entry,
    File(Location),
    External(String),
    /// JSON that is in no file.
    Json(String),
}

#[derive(Default)]
pub struct Module {
    /// Otherwise it is CommonJS, and what it exports is known only when it runs.
    pub is_esm: bool,
    pub body: String,
    /// The modules that run before it.
    pub imports: Vec<usize>,
    pub requires: Vec<usize>,
    /// Each name with the expression that gives its value.
    pub exports: Vec<(String, String)>,
    pub exports_all_of: Vec<usize>,
    pub needs: Vec<Needed>,
}

/// A name that another module must export.
pub struct Needed {
    pub module: usize,
    pub name: String,
    pub error: Error,
}

pub struct Graph<'a> {
    files: &'a dyn Files,
    resolver: Resolver<'a>,
    pub options: &'a Options,
    ids: HashMap<Origin, usize>,
    pub origins: Vec<Origin>,
    pub modules: Vec<Module>,
    /// The globals that `inject` replaces, with the modules that export them.
    pub injected: HashMap<String, usize>,
    /// A module awaits something at its top level.
    pub is_async: bool,
    pub sources: Vec<Arc<SourceFile>>,
    pub copies: Vec<(String, Vec<u8>)>,
}

/// The variable that holds what a module exports.
pub fn namespace(id: usize) -> String {
    format!("__d_{id}")
}

impl<'a> Graph<'a> {
    pub fn load(files: &'a dyn Files, entry: &Entry, options: &'a Options) -> Result<Self> {
        let mut graph = Self {
            files,
            resolver: Resolver::new(files),
            options,
            ids: HashMap::default(),
            origins: vec![Origin::Entry],
            modules: vec![Module::default()],
            injected: HashMap::default(),
            is_async: false,
            sources: Vec::new(),
            copies: Vec::new(),
        };
        let mut first = Vec::new();
        for path in &options.inject {
            let found = graph.find(&Location::Asset(String::new()), path, false)?;
            let id = found.ok_or_else(|| {
                Error::new(format!("cannot find {path}, which is to be injected"))
            })?;
            graph.read_new()?;
            let names = graph.modules[id].exports.iter().map(|(name, _)| (name.clone(), id));
            graph.injected.extend(names);
            first.push(id);
        }
        graph.ids.insert(Origin::File(entry.location.clone()), 0);
        graph.modules[0] = graph.compile(&entry.location, &entry.file, &options.entry_loader)?;
        graph.modules[0].imports.splice(..0, first);
        graph.read_new()?;
        Ok(graph)
    }

    /// Whether a global of this name may have to be rewritten.
    pub fn watches(&self, name: &str) -> bool {
        matches!(name, "require" | "import.meta")
            || (name == "console" && self.options.drops_console)
            || self.injected.contains_key(name)
            || self.options.defines.iter().any(|(key, _)| key.split('.').next() == Some(name))
    }

    pub fn is_external(&self, source: &str) -> bool {
        !self.options.shims.iter().any(|(name, _)| name == source)
            && resolve::is_external(source, &self.options.externals)
    }

    /// The number of the module that `importer` names.
    pub fn find(
        &mut self,
        importer: &Location,
        source: &str,
        is_require: bool,
    ) -> Result<Option<usize>> {
        let options = self.options;
        let shim = options.shims.iter().find(|(name, _)| name == source);
        let source = shim.map_or(source, |(_, path)| path);
        let purpose = Purpose::script(options.platform, is_require);
        let origin = if let Some((_, json)) = options.modules.iter().find(|it| it.0 == source) {
            Origin::Json(json.clone())
        } else if self.is_external(source) {
            Origin::External(source.to_owned())
        } else {
            let top = Location::Asset(String::new());
            match self.resolver.resolve(
                if shim.is_some() { &top } else { importer },
                source,
                &purpose,
            )? {
                Some(Resolved::File(file)) => Origin::File(file),
                Some(Resolved::Nothing) => Origin::Json("{}".into()),
                // It is taken for one of Node's own modules.
                None if options.platform == "node" && !source.starts_with('.') => {
                    Origin::External(source.to_owned())
                }
                None => return Ok(None),
            }
        };
        Ok(Some(*self.ids.entry(origin).or_insert_with_key(|origin| {
            self.origins.push(origin.clone());
            self.origins.len() - 1
        })))
    }

    fn read_new(&mut self) -> Result<()> {
        while let Some(origin) = self.origins.get(self.modules.len()).cloned() {
            let module = match origin {
                Origin::File(location) => self.read(&location)?,
                Origin::Json(json) => value(&format!("JSON.parse({})", quote(&json))),
                Origin::External(name) => value(&format!("__d_require({})", quote(&name))),
                Origin::Entry => Module::default(),
            };
            self.modules.push(module);
        }
        Ok(())
    }

    fn read(&mut self, location: &Location) -> Result<Module> {
        let path = location.path();
        let loader = loaders::named(&self.options.loaders, path).unwrap_or_else(|| {
            match paths::extension(path) {
                "mjs" | "cjs" => "js",
                "mts" | "cts" => "ts",
                "txt" => "text",
                other => other,
            }
        });
        let text = match loader {
            "js" | "jsx" | "ts" | "tsx" | "json" => {
                return self.compile(location, &self.files.read_text(location)?, loader);
            }
            "empty" => return Ok(Module::default()),
            "text" => self.files.read_text(location)?.text.clone(),
            "base64" => BASE64_STANDARD.encode(self.files.read(location)?),
            "dataurl" => loaders::data_url(self.files, location)?,
            "file" => format!("./{}", loaders::copy(self.files, location, &mut self.copies)?),
            _ => {
                let message = format!("Deckle does not support importing {path} into a script");
                return Err(Error::of(ErrorKind::Unsupported, message));
            }
        };
        Ok(value(&quote(&text)))
    }

    fn compile(
        &mut self,
        location: &Location,
        file: &Arc<SourceFile>,
        loader: &str,
    ) -> Result<Module> {
        self.sources.push(Arc::clone(file));
        if loader == "json" {
            resolve::parse_json(file)?;
            return Ok(value(&format!("JSON.parse({})", quote(&file.text))));
        }
        let is_typescript = loader.starts_with("ts");
        let has_jsx = loader.ends_with('x');
        let mut text = file.text.clone();
        if is_typescript {
            text = typescript::strip(Script { file, text: &text }, has_jsx)?;
        }
        if has_jsx {
            text = jsx::lower(Script { file, text: &text }, &self.options.jsx)?;
        }
        link::link(self, location, Script { file, text: &text }, is_typescript)
    }
}

fn value(expression: &str) -> Module {
    Module { body: format!("module.exports = {expression};"), ..Module::default() }
}
