//! Reading a module's `import` and `export` statements, and taking them out of its text.

use oxc_ast::ast::{
    Declaration, ExportDefaultDeclaration, ExportDefaultDeclarationKind, ImportDeclaration,
    ImportDeclarationSpecifier, Program, Statement, StringLiteral,
};
use oxc_span::{GetSpan, Span};

use super::edits::Edits;
use super::scopes::declared_names;

const DEFAULT: &str = "__d_default";

/// A statement that names another module.
pub struct Request<'a> {
    pub source: &'a str,
    pub span: Span,
    pub bindings: Vec<Binding<'a>>,
    pub kind: RequestKind,
}

#[derive(Clone, Copy, PartialEq)]
pub enum RequestKind {
    Import,
    /// `import "name"`.
    SideEffects,
    Export,
    /// `export * from "name"`.
    ExportAll,
}

pub struct Binding<'a> {
    /// The name in the other module, or `None` for the whole of it.
    pub imported: Option<&'a str>,
    /// The name in this module, or under which it exports it.
    pub name: &'a str,
    pub span: Span,
}

#[derive(Default)]
pub struct Declarations<'a> {
    pub is_module: bool,
    pub requests: Vec<Request<'a>>,
    /// Each exported name with the local one.
    pub exports: Vec<(&'a str, &'a str)>,
}

pub fn take<'a>(program: &Program<'a>, edits: &mut Edits) -> Declarations<'a> {
    let mut found = Declarations::default();
    for statement in &program.body {
        let span = statement.span();
        found.is_module |= statement.is_module_declaration();
        match statement {
            Statement::ImportDeclaration(it) => found.import(it),
            Statement::ExportFromDeclaration(it) => {
                let bindings = it.specifiers.iter().map(|it| Binding {
                    imported: Some(it.local.name().as_str()),
                    name: it.exported.name().as_str(),
                    span: it.span,
                });
                found.request(&it.source, bindings.collect(), RequestKind::Export);
            }
            Statement::ExportAllDeclaration(it) => match &it.exported {
                Some(name) => {
                    let whole = Binding { imported: None, name: name.name().as_str(), span };
                    found.request(&it.source, vec![whole], RequestKind::Export);
                }
                None => found.request(&it.source, Vec::new(), RequestKind::ExportAll),
            },
            Statement::ExportNamedDeclaration(it) => {
                let specifiers = it.specifiers.iter();
                found.exports.extend(
                    specifiers.map(|it| (it.exported.name().as_str(), it.local.name().as_str())),
                );
            }
            Statement::ExportDeclaration(it) => {
                found.exports.extend(declared_names(&it.declaration).iter().map(|it| (*it, *it)));
                edits.between(span.start, it.declaration.span().start, ";");
                hoist(&it.declaration, edits);
                continue;
            }
            Statement::ExportDefaultDeclaration(it) => {
                found.exports.push(("default", name_default(it, edits)));
                continue;
            }
            other => {
                if let Some(declaration) = other.as_declaration() {
                    hoist(declaration, edits);
                }
                continue;
            }
        }
        // The lines around it must not run together.
        edits.replace(span, ";");
    }
    found
}

/// esbuild does the same, so scripts that read a variable before its line work under it.
fn hoist(declaration: &Declaration<'_>, edits: &mut Edits) {
    if let Declaration::VariableDeclaration(it) = declaration
        && let keyword @ ("let" | "const") = it.kind.as_str()
    {
        edits.replace(Span::sized(it.span.start, keyword.len() as u32), "var");
    }
}

/// Makes the default export a declaration, and gives its name.
fn name_default<'a>(export: &ExportDefaultDeclaration<'a>, edits: &mut Edits) -> &'a str {
    let start = export.span.start;
    let name = match &export.declaration {
        ExportDefaultDeclarationKind::FunctionDeclaration(function) if function.id.is_none() => {
            let keyword = if function.r#async { "async function" } else { "function" };
            let star = if function.generator { "*" } else { "" };
            edits.between(start, function.params.span.start, format!(";{keyword}{star} {DEFAULT}"));
            return DEFAULT;
        }
        ExportDefaultDeclarationKind::FunctionDeclaration(function) => function.name(),
        ExportDefaultDeclarationKind::ClassDeclaration(class) => class.name(),
        _ => None,
    };
    let value_start = export.declaration.span().start;
    if let Some(name) = name {
        edits.between(start, value_start, ";");
        return name.as_str();
    }
    edits.between(start, value_start, format!(";var {DEFAULT} = "));
    if matches!(export.declaration, ExportDefaultDeclarationKind::ClassDeclaration(_)) {
        edits.insert(export.span.end, ";");
    }
    DEFAULT
}

impl<'a> Declarations<'a> {
    fn request(
        &mut self,
        source: &StringLiteral<'a>,
        bindings: Vec<Binding<'a>>,
        kind: RequestKind,
    ) {
        self.requests.push(Request {
            source: source.value.as_str(),
            span: source.span,
            bindings,
            kind,
        });
    }

    fn import(&mut self, import: &ImportDeclaration<'a>) {
        let Some(specifiers) = &import.specifiers else {
            return self.request(&import.source, Vec::new(), RequestKind::SideEffects);
        };
        let bindings = specifiers.iter().map(|specifier| Binding {
            imported: match specifier {
                ImportDeclarationSpecifier::ImportSpecifier(it) => {
                    Some(it.imported.name().as_str())
                }
                ImportDeclarationSpecifier::ImportDefaultSpecifier(_) => Some("default"),
                ImportDeclarationSpecifier::ImportNamespaceSpecifier(_) => None,
            },
            name: specifier.name().as_str(),
            span: specifier.span(),
        });
        self.request(&import.source, bindings.collect(), RequestKind::Import);
    }
}
