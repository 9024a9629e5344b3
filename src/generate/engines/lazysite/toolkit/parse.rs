//! Statements and blocks.

use std::ops::Range;

use super::expression::{arguments, expression, primary};
use super::filters::Filter;
use super::tags::{self, Tag};
use super::{Expression, FilterCall, Node, Statement, Template};
use crate::generate::templating::Scanner;
use crate::source::{Result, SourceFile};

const BLOCK_ENDS: [&str; 3] = ["ELSIF", "ELSE", "END"];

const UNSUPPORTED: [&str; 24] = [
    "BLOCK", "BREAK", "CALL", "CASE", "CATCH", "CLEAR", "DEBUG", "FILTER", "FINAL", "INSERT",
    "MACRO", "META", "PERL", "PLUGIN", "PROCESS", "RAWPERL", "RETURN", "STOP", "SWITCH", "TAGS",
    "THROW", "TRY", "WHILE", "WRAPPER",
];

impl Template {
    pub fn parse(file: SourceFile) -> Result<Self> {
        Self::of_body(file, 0, None)
    }

    /// The body of a page, from `start` on. `live` are the tags to run, if not all of them:
    /// those of a Markdown text that lie outside its code.
    pub fn of_body(file: SourceFile, start: usize, live: Option<&[Range<usize>]>) -> Result<Self> {
        let tags = match live {
            Some(live) => live.to_vec(),
            None => tags::find(&file, start)?,
        };
        let tags = tags::cut(&file.text, start..file.text.len(), &tags, live.is_some());
        let scanner = Scanner::new(&file, 0..0).with_comments();
        let mut parser = Parser { scanner, tags: tags.into_iter(), tag: 0..0 };
        let (nodes, _) = parser.block(None, &[])?;
        Ok(Self { file, nodes })
    }
}

struct Parser<'a> {
    /// This scans the code of the current tag.
    scanner: Scanner<'a>,
    tags: std::vec::IntoIter<Tag>,
    tag: Range<usize>,
}

impl<'a> Parser<'a> {
    /// Reads up to one of `ends`, and returns that word too. `opening` is where the block began.
    fn block(&mut self, opening: Option<usize>, ends: &[&str]) -> Result<(Vec<Node>, &'a str)> {
        self.end_of_statement()?;
        self.scanner.enter()?;
        let mut nodes = Vec::new();
        let end = loop {
            while self.scanner.eat(";") {}
            if self.scanner.rest().is_empty() {
                let Some(Tag { before, whole, code }) = self.tags.next() else {
                    let Some(at) = opening else { break "" };
                    let error = self.scanner.file.error(at, "this block is never closed");
                    return Err(error.with_help("add [% END %]"));
                };
                nodes.push(Node { range: before, statement: Statement::Text });
                self.tag = whole;
                self.scanner.ahead = code;
                continue;
            }
            match self.scanner.peek_word() {
                word if ends.contains(&word) && self.scanner.eat(word) => break word,
                word if BLOCK_ENDS.contains(&word) => {
                    let error = self.scanner.error(format!("{word} does not belong here"));
                    return Err(error.with_help("check that each IF and FOREACH has one END"));
                }
                _ => self.statement(&mut nodes)?,
            }
        };
        self.scanner.leave();
        Ok((nodes, end))
    }

    fn statement(&mut self, nodes: &mut Vec<Node>) -> Result<()> {
        let range = self.tag.clone();
        let at = self.scanner.offset();
        let node = |statement| Node { range: range.clone(), statement };
        let statements = match self.scanner.peek_word() {
            "IF" | "UNLESS" => vec![self.conditional(at)?],
            "FOREACH" | "FOR" => vec![self.repetition(at)?],
            word if UNSUPPORTED.contains(&word) => {
                let error = self.scanner.error(format!("Deckle does not run the directive {word}"));
                return Err(error.with_help("use IF, UNLESS, FOREACH, INCLUDE or an assignment"));
            }
            _ => self.simple(at)?,
        };
        let mut made: Vec<Node> = statements.into_iter().map(node).collect();
        let filters = self.filters()?;
        if let [Node { statement: Statement::Set { path, value, .. }, .. }] = &mut made[..]
            && !filters.is_empty()
        {
            // `name = value | filter` keeps what the right side would print.
            let value = std::mem::replace(value, Expression::Literal(().into()));
            let body =
                vec![node(Statement::Filtered(vec![node(Statement::Print(value))], filters))];
            made = vec![node(Statement::Capture { path: std::mem::take(path), body })];
        } else if !filters.is_empty() {
            made = vec![node(Statement::Filtered(made, filters))];
        }
        if matches!(self.scanner.peek_word(), "IF" | "UNLESS") {
            made = vec![node(Statement::If(vec![(Some(self.condition()?), made)]))];
        }
        nodes.append(&mut made);
        self.end_of_statement()
    }

    fn simple(&mut self, at: usize) -> Result<Vec<Statement>> {
        let word = self.scanner.peek_word();
        if ["INCLUDE", "USE", "NEXT", "LAST", "SET", "DEFAULT", "GET"].contains(&word) {
            self.scanner.eat(word);
        }
        let mut assignments = Vec::new();
        while !["INCLUDE", "USE"].contains(&word)
            && let Some(path) = self.target()
        {
            assignments.push(if self.scanner.eat_word("BLOCK") {
                Statement::Capture { path, body: self.block(Some(at), &["END"])?.0 }
            } else {
                let value = expression(&mut self.scanner)?;
                Statement::Set { path, value, only_if_false: word == "DEFAULT" }
            });
            self.scanner.eat(",");
        }
        Ok(vec![match word {
            _ if !assignments.is_empty() => return Ok(assignments),
            "SET" | "DEFAULT" => return Err(self.scanner.expected("`name = value`")),
            "INCLUDE" => self.include()?,
            "USE" => self.plugin()?,
            "NEXT" => Statement::Next,
            "LAST" => Statement::Last,
            _ => Statement::Print(expression(&mut self.scanner)?),
        }])
    }

    /// Reads `name =` or `name.field =`, if that comes next.
    fn target(&mut self) -> Option<Vec<String>> {
        let start = self.scanner.ahead.start;
        let mut path = Vec::new();
        while path.len() < 8 && !self.scanner.peek_word().is_empty() {
            path.push(self.scanner.word("a name").ok()?.to_owned());
            if self.scanner.eat(".") {
                continue;
            }
            if !self.scanner.rest().starts_with("==")
                && (self.scanner.eat("=>") || self.scanner.eat("="))
            {
                return Some(path);
            }
            break;
        }
        self.scanner.ahead.start = start;
        None
    }

    /// Reads `IF …` or `UNLESS …`.
    fn condition(&mut self) -> Result<Expression> {
        let negated = self.scanner.word("IF")? == "UNLESS";
        let condition = expression(&mut self.scanner)?;
        Ok(if negated { Expression::Not(Box::new(condition)) } else { condition })
    }

    fn conditional(&mut self, at: usize) -> Result<Statement> {
        let mut branches = Vec::new();
        let mut condition = Some(self.condition()?);
        loop {
            let ends = if condition.is_some() { &BLOCK_ENDS[..] } else { &["END"] };
            let (body, end) = self.block(Some(at), ends)?;
            branches.push((condition, body));
            condition = match end {
                "ELSIF" => Some(expression(&mut self.scanner)?),
                "ELSE" => None,
                _ => return Ok(Statement::If(branches)),
            };
        }
    }

    fn repetition(&mut self, at: usize) -> Result<Statement> {
        self.scanner.word("FOREACH")?;
        let name = self.scanner.word("a name")?.to_owned();
        if !self.scanner.eat_word("IN") && !self.scanner.eat("=") {
            return Err(self.scanner.expected("`IN`").with_help("write FOREACH item IN list"));
        }
        let source = expression(&mut self.scanner)?;
        Ok(Statement::Foreach { name, source, body: self.block(Some(at), &["END"])?.0 })
    }

    fn include(&mut self) -> Result<Statement> {
        let rest = self.scanner.rest();
        let is_in_name = |c: char| c.is_alphanumeric() || "_-./".contains(c);
        let bare = rest.split(|c| !is_in_name(c)).next().unwrap_or_default();
        let name = if bare.is_empty() {
            self.scanner.eat("$");
            primary(&mut self.scanner)?
        } else {
            self.scanner.eat(bare);
            Expression::Literal(bare.into())
        };
        let mut arguments = Vec::new();
        while let Some(path) = self.target() {
            arguments.push((path.join("."), expression(&mut self.scanner)?));
            self.scanner.eat(",");
        }
        Ok(Statement::Include { name, arguments })
    }

    fn plugin(&mut self) -> Result<Statement> {
        if !self.scanner.eat_word("JSON") {
            return Err(self.scanner.expected("`JSON`").with_help("Deckle has no other plugin"));
        }
        self.scanner.eat(".Escape");
        arguments(&mut self.scanner).map(|_| Statement::UseJson)
    }

    fn filters(&mut self) -> Result<Vec<FilterCall>> {
        let mut calls = Vec::new();
        while self.scanner.eat("|") || self.scanner.eat_word("FILTER") {
            let at = self.scanner.offset();
            let filter = Filter::named(self.scanner.word("the name of a filter")?);
            let filter = filter.map_err(|message| self.scanner.file.error(at, message))?;
            let arguments = arguments(&mut self.scanner)?.unwrap_or_default();
            calls.push(FilterCall { at, filter, arguments });
        }
        Ok(calls)
    }

    fn end_of_statement(&mut self) -> Result<()> {
        match self.scanner.rest().chars().next() {
            None | Some(';') => Ok(()),
            Some(_) => Err(self.scanner.expected("the end of the tag")),
        }
    }
}
