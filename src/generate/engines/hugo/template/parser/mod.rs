//! Parsing the blocks of a template.

mod pipeline;

use std::mem;
use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use super::lexer::{self, Kind, Token};
use super::syntax::{Branch, Expression, Facts, Node, Tree};
use super::{Definition, Function, Parsed, Result, TemplateError, Value};
use crate::source::SourceFile;

/// How deeply blocks, parentheses and pipes may nest in one file.
const DEPTH_LIMIT: usize = 150;

/// `functions` finds a function by its whole name, so `strings.ToLower` is one name.
pub fn parse(file: &Arc<SourceFile>, functions: fn(&str) -> Option<Function>) -> Result<Parsed> {
    let tokens = lexer::tokens(file)?;
    let is_blank = |token: &&Token| matches!(token.kind, Kind::Text(it) if it.trim().is_empty());
    let first_word = tokens.iter().skip_while(is_blank).take(2).map(|token| &token.kind);
    let starts_with_define =
        matches!(first_word.collect::<Vec<_>>()[..], [Kind::Open, Kind::Word("define")]);
    let mut parser = Parser {
        file,
        functions,
        tokens,
        next: 0,
        depth: 0,
        scope: Scope::default(),
        defines: Vec::new(),
        define_indices: HashMap::default(),
    };
    let body = parser.definition()?;
    if !matches!(parser.peek(0), Kind::End) {
        return Err(parser.error("this has no `if`, `with` or `range` to belong to"));
    }
    Ok(Parsed { body, defines: parser.defines, starts_with_define })
}

struct Parser<'a> {
    file: &'a Arc<SourceFile>,
    functions: fn(&str) -> Option<Function>,
    tokens: Vec<Token<'a>>,
    next: usize,
    depth: usize,
    scope: Scope<'a>,
    defines: Vec<(String, Definition)>,
    define_indices: HashMap<Arc<str>, usize>,
}

/// The state of the definition that is being parsed.
#[derive(Default)]
struct Scope<'a> {
    /// The variables that are visible, each at its slot.
    variables: Vec<&'a str>,
    /// The variables that were ever declared or assigned to.
    seen: HashSet<&'a str>,
    is_in_range: bool,
    facts: Facts,
}

impl<'a> Parser<'a> {
    fn token(&self, ahead: usize) -> &Token<'a> {
        &self.tokens[(self.next + ahead).min(self.tokens.len() - 1)]
    }

    fn peek(&self, ahead: usize) -> &Kind<'a> {
        &self.token(ahead).kind
    }

    fn offset(&self) -> usize {
        self.token(0).offset
    }

    fn error(&self, message: impl Into<String>) -> TemplateError {
        TemplateError::new(message).at(self.file, self.offset())
    }

    fn descend(&mut self) -> Result<()> {
        self.depth += 1;
        self.scope.facts.depth = self.scope.facts.depth.max(self.depth);
        if self.depth > DEPTH_LIMIT {
            let message = format!("this is nested more than {DEPTH_LIMIT} levels deep");
            return Err(TemplateError::limit(message).at(self.file, self.offset()));
        }
        Ok(())
    }

    fn skip_word(&mut self, word: &str) -> bool {
        let is_next = matches!(self.peek(0), Kind::Word(next) if *next == word);
        self.next += usize::from(is_next);
        is_next
    }

    fn close(&mut self) -> Result<()> {
        if !matches!(self.peek(0), Kind::Close) {
            return Err(self.error("`}}` is needed here"));
        }
        self.next += 1;
        Ok(())
    }

    /// Passes the `{{ end }}` of the block that starts at `offset`.
    fn end(&mut self, offset: usize) -> Result<()> {
        if matches!(self.peek(0), Kind::End) {
            return Err(TemplateError::new("this block has no `end`").at(self.file, offset));
        }
        if !self.skip_word("end") {
            return Err(self.error("`end` is needed here"));
        }
        self.close()
    }

    fn definition(&mut self) -> Result<Definition> {
        let outer = mem::take(&mut self.scope);
        self.declare("$");
        let nodes = self.nodes()?;
        let facts = mem::replace(&mut self.scope, outer).facts;
        Ok(Definition(Arc::new(Tree { file: Arc::clone(self.file), nodes, facts })))
    }

    /// Parses up to the word `else` or `end`, or to the end of the file.
    fn nodes(&mut self) -> Result<Vec<Node>> {
        self.descend()?;
        let variables = self.scope.variables.len();
        let mut nodes = Vec::new();
        while !matches!(self.peek(0), Kind::End) {
            let Token { kind, offset, .. } = self.token(0).clone();
            self.next += 1;
            if let Kind::Text(text) = kind {
                nodes.push(Node::Text(text.into(), offset));
            } else if matches!(self.peek(0), Kind::Word("else" | "end")) {
                break;
            } else if self.depth == 1 && self.skip_word("define") {
                let name = self.template_name()?;
                self.close()?;
                self.define(name, offset)?;
            } else {
                nodes.push(self.action()?);
            }
        }
        self.scope.variables.truncate(variables);
        self.depth -= 1;
        Ok(nodes)
    }

    fn action(&mut self) -> Result<Node> {
        let offset = self.offset();
        let Kind::Word(word) = *self.peek(0) else { return self.output() };
        let parse = match word {
            "if" | "with" => Self::choice,
            "range" => Self::range,
            "template" | "block" => Self::template,
            "break" | "continue" => Self::jump,
            "define" => return Err(self.error("`define` cannot stand inside a block")),
            _ => return self.output(),
        };
        self.next += 1;
        parse(self, word, offset)
    }

    fn output(&mut self) -> Result<Node> {
        let offset = self.offset();
        let node = if self.skip_word("return") {
            let is_bare = matches!(self.peek(0), Kind::Close);
            Node::Return(if is_bare { None } else { Some(Arc::new(self.pipeline()?)) })
        } else {
            let assigns = self.is_at_assignment();
            let value = Arc::new(self.pipeline()?);
            if self.skip_word("return") {
                Node::Return(Some(value))
            } else if assigns {
                Node::Evaluate(value)
            } else {
                Node::Print(value, offset)
            }
        };
        self.close()?;
        Ok(node)
    }

    fn choice(&mut self, word: &str, offset: usize) -> Result<Node> {
        let variables = self.scope.variables.len();
        let binds_dot = word == "with";
        let deferred = if binds_dot { self.defer_options()? } else { None };
        let is_deferred = deferred.is_some();
        let value = deferred.map_or_else(|| self.pipeline(), Ok)?;
        let mut branches = vec![self.branch(value, offset)?];
        let mut otherwise = Vec::new();
        while self.skip_word("else") {
            let offset = self.offset();
            if !self.skip_word(word) {
                self.close()?;
                otherwise = self.nodes()?;
                break;
            }
            let value = self.pipeline()?;
            branches.push(self.branch(value, offset)?);
        }
        self.end(offset)?;
        self.scope.variables.truncate(variables);
        if is_deferred {
            return Ok(Node::Defer(branches.swap_remove(0)));
        }
        Ok(Node::Choice { binds_dot, branches, otherwise })
    }

    fn branch(&mut self, value: Expression, offset: usize) -> Result<Branch> {
        self.close()?;
        Ok(Branch { value: Arc::new(value), body: self.nodes()?, offset })
    }

    fn range(&mut self, _word: &str, offset: usize) -> Result<Node> {
        let variables = self.scope.variables.len();
        let value = self.range_pipeline()?;
        let slots = if let Expression::Assign(slots, _) = &value { slots.clone() } else { vec![] };
        let was_in_range = mem::replace(&mut self.scope.is_in_range, true);
        let branch = self.branch(value, offset)?;
        self.scope.is_in_range = was_in_range;
        let mut otherwise = Vec::new();
        if self.skip_word("else") {
            self.close()?;
            otherwise = self.nodes()?;
        }
        self.end(offset)?;
        self.scope.variables.truncate(variables);
        Ok(Node::Range { slots, branch, otherwise })
    }

    fn jump(&mut self, word: &str, _offset: usize) -> Result<Node> {
        if !self.scope.is_in_range {
            return Err(self.error(format!("`{word}` can stand only inside a `range`")));
        }
        self.close()?;
        Ok(if word == "break" { Node::Break } else { Node::Continue })
    }

    fn template(&mut self, word: &str, offset: usize) -> Result<Node> {
        let name = self.template_name()?;
        let dot = if word == "template" && matches!(self.peek(0), Kind::Close) {
            Expression::Constant(Value::Nil)
        } else {
            self.pipeline()?
        };
        self.close()?;
        if word == "block" {
            self.define(Arc::clone(&name), offset)?;
        }
        Ok(Node::Template { name, dot: Arc::new(dot), offset })
    }

    fn template_name(&mut self) -> Result<Arc<str>> {
        let Kind::Constant(Value::Text(name)) = self.peek(0).clone() else {
            return Err(self.error("the name of a template, in quotes, is needed here"));
        };
        self.next += 1;
        Ok(name)
    }

    /// Parses the body of a `define` or `block`. An empty one gives way to another of its name.
    fn define(&mut self, name: Arc<str>, offset: usize) -> Result<()> {
        let definition = self.definition()?;
        self.end(offset)?;
        let Some(&index) = self.define_indices.get(&name) else {
            self.defines.push((name.to_string(), definition));
            self.define_indices.insert(name, self.defines.len() - 1);
            return Ok(());
        };
        let earlier = &mut self.defines[index].1;
        if earlier.is_empty() {
            *earlier = definition;
        } else if !definition.is_empty() {
            let message = format!("the template `{name}` is defined twice in this file");
            return Err(TemplateError::new(message).at(self.file, offset));
        }
        Ok(())
    }
}
