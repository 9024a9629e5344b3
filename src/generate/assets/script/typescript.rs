//! TypeScript as JavaScript. Imports that only name types are dropped later, when linking.

use foldhash::HashSet;
use oxc_allocator::Allocator;
use oxc_ast::AstKind;
use oxc_ast::ast::{
    Class, Declaration, ExportDefaultDeclarationKind, MethodDefinition, Program, Statement,
    TSEnumDeclaration, TSEnumMemberName, TSNamespaceDeclaration, TSNamespaceDeclarationBody,
};
use oxc_ast_visit::Visit;
use oxc_span::{GetSpan, SourceType, Span};

use super::edits::{Edits, Script, is_identifier, quote};
use crate::source::{Error, Result};

struct Eraser<'a> {
    script: Script<'a>,
    edits: Edits,
    ancestors: Vec<AstKind<'a>>,
    /// The last part that was taken out whole.
    erased: Span,
    /// The names at the top of the file that have no value.
    types: HashSet<&'a str>,
    failure: Option<Error>,
}

pub fn strip(script: Script<'_>, has_jsx: bool) -> Result<String> {
    let allocator = Allocator::default();
    let program = script.parse(&allocator, SourceType::ts().with_jsx(has_jsx))?;
    let mut eraser = Eraser {
        script,
        edits: Edits::default(),
        ancestors: Vec::new(),
        erased: Span::empty(0),
        types: type_names(&program),
        failure: None,
    };
    eraser.visit_program(&program);
    eraser.failure.map_or_else(|| Ok(eraser.edits.apply(script.text)), Err)
}

impl<'a> Visit<'a> for Eraser<'a> {
    fn enter_node(&mut self, kind: AstKind<'a>) {
        if !self.erased.contains_inclusive(kind.span()) {
            match self.replacement(kind) {
                Some(text) => self.erase(kind.span(), text),
                None => self.trim(kind),
            }
        }
        self.ancestors.push(kind);
    }

    fn leave_node(&mut self, kind: AstKind<'a>) {
        self.ancestors.pop();
        let span = kind.span();
        let is_in_loop_head = matches!(
            self.ancestors.last(),
            Some(
                AstKind::ForStatement(_) | AstKind::ForInStatement(_) | AstKind::ForOfStatement(_)
            )
        );
        match kind {
            _ if self.erased.contains_inclusive(span) => {}
            AstKind::TSTypeAssertion(_) => self.edits.insert(span.end, ")"),
            AstKind::VariableDeclaration(_) if is_in_loop_head => {}
            // Without its type, a line could run on into the next.
            AstKind::ExpressionStatement(_)
            | AstKind::VariableDeclaration(_)
            | AstKind::ReturnStatement(_)
            | AstKind::PropertyDefinition(_)
                if !span.source_text(self.script.text).ends_with(';') =>
            {
                self.edits.insert(span.end, ";");
            }
            _ => {}
        }
    }
}

impl<'a> Eraser<'a> {
    /// What stands in for a node that goes whole.
    fn replacement(&self, kind: AstKind<'a>) -> Option<&'static str> {
        let is_type = match kind {
            AstKind::TSTypeAnnotation(_)
            | AstKind::TSTypeParameterDeclaration(_)
            | AstKind::TSTypeParameterInstantiation(_) => return Some(""),
            AstKind::TSInterfaceDeclaration(_)
            | AstKind::TSTypeAliasDeclaration(_)
            | AstKind::TSGlobalDeclaration(_)
            | AstKind::TSExternalModuleDeclaration(_)
            | AstKind::TSNamespaceExportDeclaration(_)
            | AstKind::TSIndexSignature(_) => true,
            AstKind::TSNamespaceDeclaration(it) => has_only_types(it),
            AstKind::TSEnumDeclaration(it) => it.declare,
            AstKind::VariableDeclaration(it) => it.declare,
            AstKind::Class(it) => it.declare,
            AstKind::Function(it) => it.body.is_none(),
            AstKind::MethodDefinition(it) => it.value.body.is_none(),
            AstKind::PropertyDefinition(it) => it.declare || it.r#type.is_abstract(),
            AstKind::ImportDeclaration(it) => it.import_kind.is_type(),
            AstKind::TSImportEqualsDeclaration(it) => it.import_kind.is_type(),
            AstKind::ExportAllDeclaration(it) => it.export_kind.is_type(),
            AstKind::ExportFromDeclaration(it) => it.export_kind.is_type(),
            AstKind::ExportNamedDeclaration(it) => it.export_kind.is_type(),
            AstKind::ExportDeclaration(it) => is_type(&it.declaration),
            AstKind::ExportDefaultDeclaration(it) => match &it.declaration {
                ExportDefaultDeclarationKind::TSInterfaceDeclaration(_) => true,
                ExportDefaultDeclarationKind::FunctionDeclaration(it) => it.body.is_none(),
                ExportDefaultDeclarationKind::Identifier(it) => {
                    self.types.contains(it.name.as_str())
                }
                _ => false,
            },
            _ => false,
        };
        is_type.then_some(";")
    }

    /// Takes the types out of a node that stays.
    fn trim(&mut self, kind: AstKind<'a>) {
        let span = kind.span();
        match kind {
            AstKind::TSAsExpression(it) => self.remove(it.expression.span().end, span.end),
            AstKind::TSSatisfiesExpression(it) => self.remove(it.expression.span().end, span.end),
            AstKind::TSNonNullExpression(_) => self.remove(span.end - 1, span.end),
            AstKind::TSTypeAssertion(it) => {
                self.erase(Span::new(span.start, it.expression.span().start), "(");
            }
            AstKind::TSThisParameter(_) => self.erase_item(span),
            AstKind::ImportSpecifier(it) if it.import_kind.is_type() => self.erase_item(span),
            AstKind::ExportSpecifier(it) => {
                let is_local =
                    matches!(self.ancestors.last(), Some(AstKind::ExportNamedDeclaration(_)));
                if it.export_kind.is_type()
                    || (is_local && self.types.contains(it.local.name().as_str()))
                {
                    self.erase_item(span);
                }
            }
            // No line may end before the arrow, or between `async` and the parameters.
            AstKind::ArrowFunctionExpression(it) => {
                if let Some(parameters) = &it.type_parameters {
                    self.remove(parameters.span.start, it.params.span.start);
                }
                if let Some(result) = &it.return_type {
                    self.remove(it.params.span.end, result.span.end);
                }
            }
            AstKind::FormalParameter(it) => {
                self.remove(span.start, it.pattern.span().start);
                self.remove_mark(it.optional, it.pattern.span().end);
            }
            AstKind::VariableDeclarator(it) => self.remove_mark(it.definite, it.id.span().end),
            AstKind::Class(it) => self.trim_class(it),
            AstKind::PropertyDefinition(it) => {
                self.trim_member(span, it.key.span(), it.optional || it.definite);
            }
            AstKind::MethodDefinition(it) => {
                self.trim_member(span, it.key.span(), it.optional);
                self.assign_parameter_properties(it);
            }
            AstKind::TSEnumDeclaration(it) => self.begin_enum(it),
            AstKind::TSImportEqualsDeclaration(it) => {
                self.edits.between(span.start, it.id.span.start, "const ");
            }
            AstKind::TSExportAssignment(it) => {
                self.edits.between(span.start, it.expression.span().start, "module.exports = ");
            }
            AstKind::TSNamespaceDeclaration(_) => self.refuse(span, "a namespace with values"),
            AstKind::Decorator(_) => self.refuse(span, "decorators"),
            _ => {}
        }
    }

    fn refuse(&mut self, span: Span, what: &str) {
        self.failure.get_or_insert(self.script.unsupported(span, what));
    }

    fn remove(&mut self, start: u32, end: u32) {
        self.edits.between(start, end, "");
    }

    fn erase(&mut self, span: Span, text: &str) {
        self.edits.replace(span, text);
        self.erased = span;
    }

    /// Erases an item of a list, with the comma after it.
    fn erase_item(&mut self, span: Span) {
        let rest = &self.script.text[span.end as usize..];
        let after_comma = rest.trim_start().strip_prefix(',').unwrap_or(rest);
        self.erase(span.expand_right((rest.len() - after_comma.len()) as u32), "");
    }

    /// Removes the `?` or `!` after a name.
    fn remove_mark(&mut self, is_marked: bool, name_end: u32) {
        if is_marked && let Some(at) = self.script.text[name_end as usize..].find(['?', '!']) {
            self.remove(name_end + at as u32, name_end + at as u32 + 1);
        }
    }

    fn trim_class(&mut self, class: &Class<'a>) {
        if class.span.source_text(self.script.text).starts_with("abstract") {
            self.remove(class.span.start, class.span.start + "abstract".len() as u32);
        }
        if let Some(first) = class.implements.first()
            && let Some(keyword) = self.script.text[..first.span.start as usize].rfind("implements")
        {
            self.remove(keyword as u32, class.body.span.start);
        }
    }

    fn trim_member(&mut self, member: Span, key: Span, is_marked: bool) {
        let modifiers = Span::new(member.start, key.start);
        let words = modifiers.source_text(self.script.text).split_inclusive(char::is_whitespace);
        let of_types = ["public", "private", "protected", "readonly", "override"];
        let kept: String = words.filter(|word| !of_types.contains(&word.trim_end())).collect();
        self.edits.replace(modifiers, kept);
        self.remove_mark(is_marked, key.end);
    }

    fn assign_parameter_properties(&mut self, method: &MethodDefinition<'a>) {
        let properties = method.value.params.items.iter().filter(|it| it.has_modifier());
        let names = properties.filter_map(|it| it.pattern.get_identifier_name());
        let assignments: String = names.map(|name| format!(";this.{name} = {name};")).collect();
        let Some(body) = &method.value.body else { return };
        let super_call = body.statements.iter().find(|statement| {
            matches!(statement, Statement::ExpressionStatement(it) if it.expression.is_super_call_expression())
        });
        self.edits.insert(super_call.map_or(body.span.start + 1, |it| it.span().end), assignments);
    }

    /// An enum becomes a function that fills an object. Its initialisers stay where they are.
    fn begin_enum(&mut self, declaration: &TSEnumDeclaration<'a>) {
        let name = declaration.id.name;
        let is_at_top = self
            .ancestors
            .iter()
            .all(|it| matches!(it, AstKind::Program(_) | AstKind::ExportDeclaration(_)));
        let (keyword, earlier) =
            if is_at_top { ("var", format!("{name} || ")) } else { ("let", String::new()) };
        let mut glue = format!("{keyword} {name} = (({name}) => {{ var __d_value = -1;");
        let mut position = declaration.span.start;
        let members = &declaration.body.members;
        let computed = members.iter().filter_map(|it| it.initializer.as_ref());
        let computed = computed.filter(|it| !it.is_literal());
        let words: HashSet<&str> = computed
            .flat_map(|it| {
                it.span()
                    .source_text(self.script.text)
                    .split(|it: char| !it.is_alphanumeric() && !"_$.".contains(it))
            })
            .collect();
        for member in members {
            let key = match &member.id {
                TSEnumMemberName::Identifier(it) => it.name.as_str(),
                TSEnumMemberName::String(it) | TSEnumMemberName::ComputedString(it) => {
                    it.value.as_str()
                }
                TSEnumMemberName::ComputedTemplateString(_) => {
                    return self.refuse(member.span, "this name");
                }
            };
            if words.contains(key) && is_identifier(key) && key != name.as_str() {
                glue.push_str(&format!(" var {key} ="));
            }
            let key = quote(key);
            glue.push_str(&format!(" {name}[{key}] = __d_value = "));
            match &member.initializer {
                Some(value) => {
                    self.edits.between(position, value.span().start, std::mem::take(&mut glue));
                    position = value.span().end;
                }
                None => glue.push_str("__d_value + 1"),
            }
            glue.push_str(&format!(
                "; if (typeof __d_value != \"string\") {name}[__d_value] = {key};"
            ));
        }
        glue.push_str(&format!(" return {name}; }})({earlier}{{}});"));
        self.edits.between(position, declaration.span.end, glue);
    }
}

fn is_type(declaration: &Declaration<'_>) -> bool {
    match declaration {
        Declaration::FunctionDeclaration(it) => it.body.is_none(),
        Declaration::TSNamespaceDeclaration(it) => has_only_types(it),
        Declaration::TSInterfaceDeclaration(_) | Declaration::TSTypeAliasDeclaration(_) => true,
        other => other.declare(),
    }
}

fn declaration_of<'a, 'b>(statement: &'b Statement<'a>) -> Option<&'b Declaration<'a>> {
    match statement {
        Statement::ExportDeclaration(export) => Some(&export.declaration),
        other => other.as_declaration(),
    }
}

fn has_only_types(namespace: &TSNamespaceDeclaration<'_>) -> bool {
    namespace.declare
        || match &namespace.body {
            TSNamespaceDeclarationBody::TSNamespaceDeclaration(inner) => has_only_types(inner),
            TSNamespaceDeclarationBody::TSModuleBlock(block) => {
                block.body.iter().all(|it| declaration_of(it).is_some_and(is_type))
            }
        }
}

fn type_names<'a>(program: &Program<'a>) -> HashSet<&'a str> {
    let mut types = HashSet::default();
    let mut values = HashSet::default();
    for statement in &program.body {
        if let Statement::ImportDeclaration(import) = statement {
            for specifier in import.specifiers.iter().flatten() {
                let is_marked =
                    specifier.span().source_text(program.source_text).starts_with("type ");
                if import.import_kind.is_type() || is_marked {
                    types.insert(specifier.name().as_str());
                }
            }
        } else if let Some(declaration) = declaration_of(statement) {
            let names = if is_type(declaration) { &mut types } else { &mut values };
            names.extend(super::scopes::declared_names(declaration));
        }
    }
    &types - &values
}
