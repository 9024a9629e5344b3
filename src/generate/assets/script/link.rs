//! Turning one file of JavaScript into the body of a function in the bundle.
//!
//! Each module has an object of getters, and each use of an import reads from that object. So
//! bindings are live, and modules can import each other.

use foldhash::{HashMap, HashSet};
use oxc_allocator::Allocator;
use oxc_ast::AstKind;
use oxc_ast::ast::Expression;
use oxc_span::{GetSpan, SourceType, Span};

use super::Format;
use super::declarations::{self, Declarations, RequestKind};
use super::edits::{Edits, Script, is_identifier, member};
use super::graph::{Graph, Module, Needed, namespace};
use super::scopes::{self, Reference, Survey};
use crate::generate::assets::Location;
use crate::source::Result;

struct Linker<'a, 'b> {
    script: Script<'a>,
    location: &'a Location,
    graph: &'a mut Graph<'b>,
    module: Module,
    edits: Edits,
    /// What each imported name stands for.
    imports: HashMap<&'a str, String>,
}

pub fn link(
    graph: &mut Graph<'_>,
    location: &Location,
    script: Script<'_>,
    is_typescript: bool,
) -> Result<Module> {
    let allocator = Allocator::default();
    let program = script.parse(&allocator, SourceType::unambiguous())?;
    let mut edits = Edits::default();
    if let Some(line) = &program.hashbang {
        edits.replace(line.span, "");
    }
    let declarations = declarations::take(&program, &mut edits);
    let imported = declarations.requests.iter().flat_map(|request| &request.bindings);
    let exported: HashSet<&str> = declarations.exports.iter().map(|(_, local)| *local).collect();
    let names: HashSet<&str> = imported.map(|it| it.name).chain(exported.iter().copied()).collect();
    let survey = scopes::survey(&program, &|name| names.contains(name) || graph.watches(name));
    let module = Module { is_esm: declarations.is_module, ..Module::default() };
    let mut linker = Linker { script, location, graph, module, edits, imports: HashMap::default() };
    linker.declare(&declarations, &survey, is_typescript)?;
    for reference in &survey.references {
        if !survey.top_level.contains(reference.name) {
            linker.global(reference)?;
        } else if let Some(value) = linker.imports.get(reference.name) {
            linker.substitute(reference, value.clone());
        } else if exported.contains(reference.name) {
            linker.follow_assignment(reference);
        }
    }
    for node in &survey.notable {
        linker.notable(*node)?;
    }
    if let Some(span) = survey.top_level_await {
        if linker.graph.options.format != Format::Esm {
            return Err(
                script.error(span, "`await` outside a function needs the format esm".into())
            );
        }
        linker.module.is_esm = true;
        linker.graph.is_async = true;
    }
    Ok(Module { body: linker.edits.apply(script.text), ..linker.module })
}

impl<'a> Linker<'a, '_> {
    fn find(&mut self, source: &str, span: Span, is_require: bool) -> Result<usize> {
        let found = self.graph.find(self.location, source, is_require)?;
        found.ok_or_else(|| {
            self.script.error(span, format!("cannot find {source}, which this imports"))
        })
    }

    fn declare(
        &mut self,
        declarations: &Declarations<'a>,
        survey: &Survey<'a>,
        is_typescript: bool,
    ) -> Result<()> {
        let used: HashSet<&str> = survey.references.iter().map(|it| it.name).collect();
        for request in &declarations.requests {
            // In TypeScript, an import that is not used as a value may be a type.
            let may_be_types = is_typescript && request.kind == RequestKind::Import;
            let bindings = request.bindings.iter();
            let bindings: Vec<_> =
                bindings.filter(|it| !may_be_types || used.contains(it.name)).collect();
            if may_be_types && bindings.is_empty() {
                continue;
            }
            let id = self.find(request.source, request.span, false)?;
            self.module.imports.push(id);
            if request.kind == RequestKind::ExportAll {
                self.module.exports_all_of.push(id);
            }
            for binding in bindings {
                let value = binding.imported.map_or(namespace(id), |it| member(&namespace(id), it));
                if let Some(name) = binding.imported {
                    let message = format!("{} does not export {name}", request.source);
                    let error = self.script.error(binding.span, message);
                    self.module.needs.push(Needed { module: id, name: name.to_owned(), error });
                }
                if request.kind == RequestKind::Import {
                    self.imports.insert(binding.name, value);
                } else {
                    self.module.exports.push((binding.name.to_owned(), value));
                }
            }
        }
        for &(name, local) in &declarations.exports {
            let value = self.imports.get(local).map_or(local, String::as_str);
            self.module.exports.push((name.to_owned(), value.to_owned()));
        }
        Ok(())
    }

    fn substitute(&mut self, reference: &Reference<'_>, value: String) {
        let text = match reference.ancestors.first() {
            Some(AstKind::ExportSpecifier(_)) => return,
            _ if reference.is_shorthand() => format!("{}: {value}", reference.name),
            // A function must not get the module as `this`. Brackets could join the line before.
            _ if reference.is_called() => format!("__d_same({value})"),
            _ => value,
        };
        self.edits.replace(reference.span, text);
    }

    /// What the bundle itself exports are copies, which have to follow each change.
    fn follow_assignment(&mut self, reference: &Reference<'_>) {
        if self.graph.options.format == Format::Esm
            && let Some((whole, _)) = reference.assignment()
        {
            self.edits.insert(whole.start, " __d_changed(");
            self.edits.insert(whole.end, ")");
            // The closing bracket could make a call with the next line.
            if let Some(AstKind::ExpressionStatement(statement)) = reference.ancestors.get(1)
                && statement.span.end == whole.end
            {
                self.edits.insert(whole.end, ";");
            }
        }
    }

    fn global(&mut self, reference: &Reference<'_>) -> Result<()> {
        let options = self.graph.options;
        let paths = reference.paths();
        let assigned = reference.assignment().map(|(_, target)| target);
        for (path, span) in paths.iter().rev().filter(|(_, span)| Some(*span) != assigned) {
            let Some((_, value)) = options.defines.iter().find(|(key, _)| key == path) else {
                continue;
            };
            let is_simple = value.starts_with('"') || value.split('.').all(is_identifier);
            let value = if is_simple { value.clone() } else { format!("__d_same({value})") };
            if *span == reference.span {
                self.substitute(reference, value);
            } else {
                self.edits.replace(*span, value);
            }
            return Ok(());
        }
        if let Some(&id) = self.graph.injected.get(reference.name) {
            self.substitute(reference, member(&namespace(id), reference.name));
            return Ok(());
        }
        match (reference.name, reference.ancestors.get(paths.len() - 1)) {
            ("require", _) => self.require(reference)?,
            ("import.meta", _) if options.format != Format::Esm => {
                self.edits.replace(reference.span, "__d_meta");
            }
            ("console", Some(AstKind::CallExpression(call)))
                if options.drops_console && call.callee.span().start == reference.span.start =>
            {
                self.edits.replace(call.span, "__d_same()");
            }
            _ => {}
        }
        Ok(())
    }

    fn require(&mut self, reference: &Reference<'_>) -> Result<()> {
        if let Some(AstKind::CallExpression(call)) = reference.ancestors.first()
            && reference.is_called()
            && let [argument] = &call.arguments[..]
            && let Some(argument) = argument.as_expression()
            && let Some(source) = self.literal(argument)?
            // A script may try for a package that need not be there.
            && !(reference.is_in_try && self.graph.find(self.location, source, true)?.is_none())
        {
            let id = self.find(source, argument.span(), true)?;
            self.module.requires.push(id);
            self.edits.replace(call.span, format!("__d_load({id})"));
        } else {
            self.substitute(reference, "__d_require".into());
        }
        Ok(())
    }

    /// The name that is imported, unless it is worked out when the script runs.
    fn literal<'c>(&self, argument: &Expression<'c>) -> Result<Option<&'c str>> {
        let written = argument.span().source_text(self.script.text);
        match argument {
            Expression::StringLiteral(it) => Ok(Some(it.value.as_str())),
            Expression::TemplateLiteral(it) if let Some(text) = it.single_quasi() => {
                Ok(Some(text.as_str()))
            }
            // esbuild bundles every file that the pattern could name.
            Expression::TemplateLiteral(_) | Expression::BinaryExpression(_)
                if written
                    .get(1..)
                    .is_some_and(|it| it.starts_with("./") || it.starts_with("../")) =>
            {
                Err(self.script.unsupported(argument.span(), "importing by a pattern"))
            }
            _ => Ok(None),
        }
    }

    fn notable(&mut self, node: AstKind<'_>) -> Result<()> {
        match node {
            AstKind::ImportExpression(import) => {
                if let Some(source) = self.literal(&import.source)?
                    && !self.graph.is_external(source)
                {
                    let id = self.find(source, import.source.span(), false)?;
                    self.edits
                        .replace(import.span, format!("__d_later({id}, () => {})", namespace(id)));
                }
            }
            AstKind::DebuggerStatement(it) if self.graph.options.drops_debugger => {
                self.edits.replace(it.span, ";");
            }
            AstKind::Decorator(it) => return Err(self.script.unsupported(it.span, "decorators")),
            _ => {}
        }
        Ok(())
    }
}
