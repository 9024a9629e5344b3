//! The names in a script that no function or block of it declares.

use foldhash::HashSet;
use oxc_ast::AstKind;
use oxc_ast::ast::{Declaration, Program};
use oxc_ast_visit::Visit;
use oxc_span::{GetSpan, Span};

pub struct Reference<'a> {
    pub name: &'a str,
    pub span: Span,
    /// The nodes around it, the innermost first, as far as they belong to one expression.
    pub ancestors: Vec<AstKind<'a>>,
    pub is_in_try: bool,
}

#[derive(Default)]
pub struct Survey<'a> {
    /// Those to the file's own top level, and to globals.
    pub references: Vec<Reference<'a>>,
    pub top_level: HashSet<&'a str>,
    /// `import()`, `debugger`, and what no bundle can hold.
    pub notable: Vec<AstKind<'a>>,
    pub top_level_await: Option<Span>,
}

struct Scope<'a> {
    start: u32,
    holds_vars: bool,
    names: HashSet<&'a str>,
    references: Vec<Reference<'a>>,
}

struct Walker<'a, 'b> {
    is_wanted: &'b dyn Fn(&str) -> bool,
    ancestors: Vec<AstKind<'a>>,
    scopes: Vec<Scope<'a>>,
    survey: Survey<'a>,
}

/// Only the references to names that are wanted are listed.
pub fn survey<'a>(program: &Program<'a>, is_wanted: &dyn Fn(&str) -> bool) -> Survey<'a> {
    let mut walker =
        Walker { is_wanted, ancestors: Vec::new(), scopes: Vec::new(), survey: Survey::default() };
    walker.visit_program(program);
    walker.survey
}

pub fn declared_names<'a>(declaration: &Declaration<'a>) -> Vec<&'a str> {
    let Declaration::VariableDeclaration(variables) = declaration else {
        return declaration.id().map(|id| id.name.as_str()).into_iter().collect();
    };
    let bindings = variables.declarations.iter().flat_map(|it| it.id.get_binding_identifiers());
    bindings.map(|binding| binding.name.as_str()).collect()
}

/// Whether the node's scope holds the `var`s inside it, if it has a scope.
fn scope_kind(kind: AstKind<'_>) -> Option<bool> {
    match kind {
        AstKind::Program(_) | AstKind::FunctionBody(_) | AstKind::StaticBlock(_) => Some(true),
        AstKind::Function(_)
        | AstKind::ArrowFunctionExpression(_)
        | AstKind::Class(_)
        | AstKind::BlockStatement(_)
        | AstKind::CatchClause(_)
        | AstKind::SwitchStatement(_)
        | AstKind::ForStatement(_)
        | AstKind::ForInStatement(_)
        | AstKind::ForOfStatement(_) => Some(false),
        _ => None,
    }
}

impl<'a> Visit<'a> for Walker<'a, '_> {
    fn enter_node(&mut self, kind: AstKind<'a>) {
        match kind {
            AstKind::BindingIdentifier(it) => self.declare(it.name.as_str()),
            AstKind::IdentifierReference(it) => self.refer(it.name.as_str(), it.span),
            AstKind::ImportMeta(it) => self.refer("import.meta", it.span),
            AstKind::ImportExpression(_)
            | AstKind::DebuggerStatement(_)
            | AstKind::Decorator(_) => {
                self.survey.notable.push(kind);
            }
            AstKind::AwaitExpression(it) => self.note_await(it.span),
            AstKind::ForOfStatement(it) if it.r#await => self.note_await(it.span),
            _ => {}
        }
        if let Some(holds_vars) = scope_kind(kind) {
            let start = match kind {
                AstKind::SwitchStatement(it) => it.discriminant.span().end,
                _ => 0,
            };
            self.scopes.push(Scope {
                start,
                holds_vars,
                names: HashSet::default(),
                references: Vec::new(),
            });
        }
        self.ancestors.push(kind);
    }

    fn leave_node(&mut self, kind: AstKind<'a>) {
        self.ancestors.pop();
        if scope_kind(kind).is_some()
            && let Some(Scope { start, names, mut references, .. }) = self.scopes.pop()
        {
            if let Some(outer) = self.scopes.last_mut() {
                references.retain(|it| it.span.start < start || !names.contains(it.name));
                outer.references.append(&mut references);
            } else {
                self.survey.references = references;
                self.survey.top_level = names;
            }
        }
    }
}

impl<'a> Walker<'a, '_> {
    fn declare(&mut self, name: &'a str) {
        if !(self.is_wanted)(name) {
            return;
        }
        let mut scopes = self.scopes.iter_mut().rev();
        let declaration = self.ancestors.iter().rev().find(|kind| {
            matches!(kind, AstKind::VariableDeclaration(_) | AstKind::FormalParameters(_))
                || scope_kind(**kind).is_some()
        });
        let scope = match declaration {
            Some(AstKind::VariableDeclaration(it)) if it.kind.is_var() => {
                scopes.find(|scope| scope.holds_vars)
            }
            Some(AstKind::Function(it)) if it.is_declaration() => scopes.nth(1),
            Some(AstKind::Class(it)) if it.is_declaration() => scopes.nth(1),
            _ => scopes.next(),
        };
        if let Some(scope) = scope {
            scope.names.insert(name);
        }
    }

    fn refer(&mut self, name: &'a str, span: Span) {
        if (self.is_wanted)(name)
            && let Some(scope) = self.scopes.last_mut()
        {
            let outwards = self.ancestors.iter().rev().copied();
            scope.references.push(Reference {
                name,
                span,
                is_in_try: outwards.clone().any(|it| matches!(it, AstKind::TryStatement(_))),
                ancestors: outwards.take_while(|it| scope_kind(*it).is_none()).take(16).collect(),
            });
        }
    }

    fn note_await(&mut self, span: Span) {
        let is_function = |it: &AstKind<'_>| {
            matches!(it, AstKind::Function(_) | AstKind::ArrowFunctionExpression(_))
        };
        if !self.ancestors.iter().any(is_function) {
            self.survey.top_level_await = Some(span);
        }
    }
}

impl Reference<'_> {
    /// Whether it is also the key, as in `{ name }`.
    pub fn is_shorthand(&self) -> bool {
        match self.ancestors.first() {
            Some(AstKind::ObjectProperty(it)) => it.shorthand,
            Some(AstKind::AssignmentTargetPropertyIdentifier(it)) => it.binding.span == self.span,
            _ => false,
        }
    }

    pub fn is_called(&self) -> bool {
        match self.ancestors.first() {
            Some(AstKind::CallExpression(it)) => it.callee.span() == self.span,
            Some(AstKind::TaggedTemplateExpression(it)) => it.tag.span() == self.span,
            _ => false,
        }
    }

    /// The assignment whose left side holds it, with that side.
    pub fn assignment(&self) -> Option<(Span, Span)> {
        self.ancestors.iter().find_map(|kind| match kind {
            AstKind::UpdateExpression(it) => Some((it.span, it.argument.span())),
            AstKind::AssignmentExpression(it) if it.left.span().contains_inclusive(self.span) => {
                Some((it.span, it.left.span()))
            }
            _ => None,
        })
    }

    /// The name and each longer path that starts with it, such as `process.env`.
    pub fn paths(&self) -> Vec<(String, Span)> {
        let mut paths = vec![(self.name.to_owned(), self.span)];
        for ancestor in &self.ancestors {
            let (path, span) = &paths[paths.len() - 1];
            let property = match ancestor {
                AstKind::StaticMemberExpression(it) => it.property.name.as_str(),
                AstKind::ComputedMemberExpression(it)
                    if it.object.span() == *span
                        && let Some(name) = it.static_property_name() =>
                {
                    name.as_str()
                }
                _ => break,
            };
            paths.push((format!("{path}.{property}"), ancestor.span()));
        }
        paths
    }
}
