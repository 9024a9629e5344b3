//! One style sheet with all that it imports, and copies of the files that it names.

use std::sync::Arc;

use super::{Import, url};
use crate::generate::assets::css_tokens::{self, Token, find_outside_brackets, text_of};
use crate::generate::assets::resolve::{self, Purpose, Resolved, Resolver};
use crate::generate::assets::{Compiled, Entry, Files, Location, loaders, minify};
use crate::source::{Error, ErrorKind, Result, SIZE_LIMIT, SourceFile, paths};

const DEPTH_LIMIT: usize = 100;
const FILE_LIMIT: usize = 10_000;

#[derive(Default)]
pub struct Options {
    pub minifies: bool,
    pub externals: Vec<String>,
    /// The ends of file names, with how such files are read.
    pub loaders: Vec<(String, String)>,
    /// The fields of a `package.json` that name its style sheet.
    pub main_fields: Vec<String>,
    /// Style sheets that are in no file, by the names that import them.
    pub modules: Vec<(String, String)>,
    /// The URL of the folder that holds the result and the copies, with its closing slash.
    pub folder_url: String,
}

struct Bundler<'a> {
    files: &'a dyn Files,
    options: &'a Options,
    resolver: Resolver<'a>,
    /// The files that are being read, the entry first.
    open: Vec<Location>,
    /// The rules that must come before all others.
    head: String,
    compiled: Compiled,
}

pub fn bundle(files: &dyn Files, entry: &Entry, options: &Options) -> Result<Compiled> {
    let mut bundler = Bundler {
        files,
        options,
        resolver: Resolver::new(files),
        open: Vec::new(),
        head: String::new(),
        compiled: Compiled { text: String::new(), sources: Vec::new(), copies: Vec::new() },
    };
    bundler.add(&entry.location, &entry.file)?;
    let text = bundler.head + bundler.compiled.text.trim_start();
    let text = if options.minifies { minify::css::minify(&text) + "\n" } else { text };
    Ok(Compiled { text, ..bundler.compiled })
}

impl Bundler<'_> {
    fn add(&mut self, location: &Location, file: &Arc<SourceFile>) -> Result<()> {
        if self.open.len() > DEPTH_LIMIT
            || self.compiled.sources.len() > FILE_LIMIT
            || self.compiled.text.len() as u64 > SIZE_LIMIT
        {
            return Err(Error::of(ErrorKind::Refused, "the style sheet imports too much"));
        }
        self.compiled.sources.push(Arc::clone(file));
        self.open.push(location.clone());
        let tokens = css_tokens::tokenize(&file.text, false);
        let mut rest = &tokens[..];
        while let Some(first) = rest.first() {
            let length = self.step(location, rest).map_err(|error| match error.path {
                Some(_) => error,
                None => error.in_file(&file.path).at(file.position(first.start)),
            })?;
            rest = rest.get(length..).unwrap_or_default();
        }
        self.open.pop();
        Ok(())
    }

    /// Writes what the tokens start with, and gives the number of those that it has used.
    fn step(&mut self, location: &Location, tokens: &[Token<'_>]) -> Result<usize> {
        if let Some(import) = Import::read(tokens) {
            if self.is_external(import.address) {
                self.head.extend([&text_of(&tokens[..import.length]), "\n"]);
            } else {
                self.import(location, &import)?;
            }
            return Ok(import.length);
        }
        if let Some((address, length)) = url(tokens)
            && !self.is_external(address)
        {
            let address = self.address(location, address)?;
            self.compiled.text.push_str(&format!("url(\"{address}\")"));
            return Ok(length);
        }
        if matches!(tokens[0].text, "@charset" | "@layer") {
            let end = find_outside_brackets(tokens, b";{");
            let is_first = self.compiled.text.trim().is_empty();
            let is_statement = tokens.get(end).is_some_and(|it| it.text == ";");
            // The order of layers must be set before an external import uses one.
            if is_statement && tokens[0].text == "@layer" && is_first {
                self.head.extend([&text_of(&tokens[..=end]), "\n"]);
                return Ok(end + 1);
            } else if tokens[0].text == "@charset" {
                if !self.head.starts_with("@charset") {
                    self.head.insert_str(0, "@charset \"UTF-8\";\n");
                }
                return Ok(end + 1);
            }
        }
        self.compiled.text.push_str(tokens[0].text);
        Ok(1)
    }

    fn is_external(&self, address: &str) -> bool {
        address.is_empty()
            || address.starts_with('#')
            || address.starts_with("data:")
            || resolve::is_external(address, &self.options.externals)
    }

    fn find(&mut self, importer: &Location, address: &str) -> Result<Location> {
        let purpose = Purpose {
            extensions: &[".css"],
            conditions: ["style", "browser", "import", "default"],
            main_fields: self.options.main_fields.iter().map(String::as_str).collect(),
        };
        match self.resolver.resolve(importer, address, &purpose)? {
            Some(Resolved::File(file)) => Ok(file),
            _ => Err(Error::of(ErrorKind::InvalidInput, format!("cannot find {address}"))),
        }
    }

    fn import(&mut self, importer: &Location, import: &Import<'_, '_>) -> Result<()> {
        let rules = wrapping_rules(import.conditions);
        for rule in &rules {
            self.compiled.text.extend([rule, " {\n"]);
        }
        if let Some((_, text)) = self.options.modules.iter().find(|it| it.0 == import.address) {
            self.compiled.text.push_str(text);
        } else {
            let file = self.find(importer, import.address)?;
            let is_empty = loaders::named(&self.options.loaders, file.path()) == Some("empty");
            if !is_empty && !self.open.contains(&file) {
                self.add(&file, &self.files.read_text(&file)?)?;
            }
        }
        self.compiled.text.push_str(&"\n}".repeat(rules.len()));
        Ok(())
    }

    fn address(&mut self, importer: &Location, written: &str) -> Result<String> {
        let (path, suffix) = written.split_at(written.find(['?', '#']).unwrap_or(written.len()));
        let file = self.find(importer, path)?;
        match loaders::named(&self.options.loaders, path).unwrap_or("file") {
            "file" | "copy" => {
                let name = loaders::copy(self.files, &file, &mut self.compiled.copies)?;
                Ok(format!("{}{}{suffix}", self.options.folder_url, paths::percent_encode(&name)))
            }
            "dataurl" | "base64" | "text" | "binary" => loaders::data_url(self.files, &file),
            "empty" => Ok(String::new()),
            other => {
                Err(Error::of(ErrorKind::InvalidInput, format!("the loader {other} gives no URL")))
            }
        }
    }
}

/// The rules that stand for the conditions of an import, the outermost first.
fn wrapping_rules(mut conditions: &[Token<'_>]) -> Vec<String> {
    let mut rules = Vec::new();
    for name in ["layer", "supports"] {
        match conditions {
            [first, open, rest @ ..] if first.text == name && open.text == "(" => {
                let end = find_outside_brackets(rest, b")");
                let inner = text_of(&rest[..end]);
                rules.push(if name == "layer" {
                    format!("@layer {inner}")
                } else {
                    format!("@supports ({inner})")
                });
                conditions = css_tokens::trim(rest.get(end + 1..).unwrap_or_default());
            }
            [first, rest @ ..] if first.text == name => {
                rules.push(format!("@{name}"));
                conditions = css_tokens::trim(rest);
            }
            _ => {}
        }
    }
    if !conditions.is_empty() {
        rules.push(format!("@media {}", text_of(conditions)));
    }
    rules.reverse();
    rules
}
