//! Text, tags and blocks.

use super::expression::{expression, string};
use super::syntax::{Expression, Node, Statement, Template};
use crate::generate::templating::{NESTING_LIMIT, Scanner};
use crate::source::{Error, Result, SourceFile};

impl Template {
    pub fn parse(file: SourceFile) -> Result<Self> {
        let scanner = Scanner::new(&file, 0..file.text.len());
        let (nodes, _) = Parser { scanner }.block(None, &[])?;
        Ok(Self { file, nodes })
    }
}

struct Parser<'a> {
    scanner: Scanner<'a>,
}

impl<'a> Parser<'a> {
    /// Reads up to a statement that starts with one of `ends`, and returns that word too.
    /// `opening` is the place of the statement that began the block.
    fn block(&mut self, opening: Option<usize>, ends: &[&str]) -> Result<(Vec<Node>, &'a str)> {
        self.scanner.enter()?;
        let mut nodes = Vec::new();
        // The shortcodes that an `endshortcode` may yet claim, with the nesting found after each.
        let mut unpaired: Vec<(usize, usize)> = Vec::new();
        let end = loop {
            let Some((at, kind)) = self.text_and_opening(&mut nodes) else {
                match (opening, ends.last()) {
                    (Some(at), Some(end)) => return Err(self.never_closed(at, &tag(end))),
                    _ => break "",
                }
            };
            let statement = match kind {
                b'#' => {
                    self.comment(at)?;
                    continue;
                }
                b'{' => {
                    let value = expression(&mut self.scanner)?;
                    self.close("}}")?;
                    Statement::Print(value)
                }
                _ => match self.scanner.word("a statement such as `if`")? {
                    word if ends.contains(&word) => break word,
                    "endshortcode" => {
                        self.pair_shortcode(at, &mut nodes, &mut unpaired)?;
                        continue;
                    }
                    word => self.statement(at, word, ends)?,
                },
            };
            if let Statement::Shortcode { .. } = statement {
                unpaired.push((nodes.len(), 0));
            }
            nodes.push(Node { at, statement });
        };
        self.scanner.leave();
        Ok((nodes, end))
    }

    /// Adds the text before the next tag, and returns that tag's place and second byte.
    fn text_and_opening(&mut self, nodes: &mut Vec<Node>) -> Option<(usize, u8)> {
        let source = &self.scanner.file.text;
        let start = self.scanner.ahead.start;
        let bytes = source.as_bytes();
        let opening = memchr::memchr_iter(b'{', &bytes[start..])
            .filter_map(|index| Some((start + index, *bytes.get(start + index + 1)?)))
            .find(|(_, kind)| b"{%#".contains(kind));
        let mut end = source.len();
        self.scanner.ahead.start = end;
        if let Some((at, kind)) = opening {
            let trims = bytes.get(at + 2) == Some(&b'-');
            let before_indent = source[..at].trim_end_matches([' ', '\t']);
            let starts_line = before_indent.is_empty() || before_indent.ends_with('\n');
            end = match kind {
                _ if trims => source[..at].trim_ascii_end().len(),
                b'%' if starts_line => before_indent.len(),
                _ => at,
            };
            self.scanner.ahead.start = at + 2 + usize::from(trims);
        }
        if start < end {
            nodes.push(Node { at: start, statement: Statement::Text(start..end) });
        }
        opening
    }

    fn comment(&mut self, at: usize) -> Result<()> {
        let length = self.scanner.rest().find("#}").ok_or_else(|| self.never_closed(at, "#}"))?;
        self.scanner.ahead.start += length + 2;
        Ok(())
    }

    /// Reads the end of a tag, and the white space that goes with it.
    fn close(&mut self, delimiter: &str) -> Result<()> {
        let trims = self.scanner.rest().strip_prefix('-').is_some_and(|r| r.starts_with(delimiter));
        self.scanner.ahead.start += usize::from(trims);
        self.scanner.expect(delimiter).map_err(|error| {
            if self.scanner.rest().starts_with(['+', '-', '*', '/', '~']) {
                error.with_help("Verne templates have no arithmetic")
            } else {
                error
            }
        })?;
        let after = &self.scanner.file.text[self.scanner.ahead.clone()];
        let kept = match delimiter {
            _ if trims => after.trim_ascii_start(),
            "%}" => after.strip_prefix("\r\n").or(after.strip_prefix('\n')).unwrap_or(after),
            _ => after,
        };
        self.scanner.ahead.start += after.len() - kept.len();
        Ok(())
    }

    fn statement(&mut self, at: usize, word: &str, ends: &[&str]) -> Result<Statement> {
        let error = |message: String| self.scanner.file.error(at, message);
        match word {
            "if" => self.conditional(at),
            "for" => self.repetition(at),
            "with" => {
                let (name, value) = self.binding()?;
                Ok(Statement::With { name, value, body: self.body(at, "endwith")? })
            }
            "include" => {
                let name = string(&mut self.scanner)?;
                let name = name.ok_or_else(|| self.scanner.expected("a file name in quotes"))?;
                self.close("%}").map(|()| Statement::Include(name))
            }
            "shortcode" => self.shortcode(),
            "elif" | "else" | "endif" | "endfor" | "endwith" => {
                let help = ends.last().map_or("remove it".to_owned(), |end| {
                    format!("the block that is open ends with {}", tag(end))
                });
                Err(error(format!("`{word}` does not belong here")).with_help(help))
            }
            _ => Err(error(format!("Verne templates have no `{word}` statement"))
                .with_help("use if, for, with, include or shortcode")),
        }
    }

    fn conditional(&mut self, at: usize) -> Result<Statement> {
        let mut branches = Vec::new();
        let mut word = "elif";
        while word == "elif" {
            let condition = expression(&mut self.scanner)?;
            self.close("%}")?;
            let (body, end) = self.block(Some(at), &["elif", "else", "endif"])?;
            branches.push((Some(condition), body));
            word = end;
        }
        if word == "else" {
            branches.push((None, self.body(at, "endif")?));
        } else {
            self.close("%}")?;
        }
        Ok(Statement::If(branches))
    }

    fn repetition(&mut self, at: usize) -> Result<Statement> {
        let mut key = None;
        let mut item = self.scanner.word("a name")?.to_owned();
        if self.scanner.eat(",") {
            key = Some(std::mem::replace(&mut item, self.scanner.word("a name")?.to_owned()));
        }
        if !self.scanner.eat_word("in") {
            return Err(self.scanner.expected("`in`"));
        }
        let source = expression(&mut self.scanner)?;
        Ok(Statement::For { key, item, source, body: self.body(at, "endfor")? })
    }

    fn shortcode(&mut self) -> Result<Statement> {
        let name = self.scanner.word("the name of a shortcode")?.to_owned();
        let mut arguments = Vec::new();
        while !self.scanner.peek_word().is_empty() {
            arguments.push(self.binding()?);
            self.scanner.eat(",");
        }
        self.close("%}")?;
        Ok(Statement::Shortcode { name, arguments, body: Vec::new() })
    }

    /// Makes the nodes since the nearest unpaired shortcode its body.
    fn pair_shortcode(
        &mut self,
        at: usize,
        nodes: &mut Vec<Node>,
        unpaired: &mut Vec<(usize, usize)>,
    ) -> Result<()> {
        let Some((index, nesting)) = unpaired.pop() else {
            let error = self.scanner.file.error(at, "no shortcode is open here");
            return Err(error.with_help("remove this `endshortcode`"));
        };
        if nesting == NESTING_LIMIT {
            return Err(self.scanner.too_deep());
        }
        if let Some((_, outer)) = unpaired.last_mut() {
            *outer = (nesting + 1).max(*outer);
        }
        let inner = nodes.split_off(index + 1);
        if let Some(Node { statement: Statement::Shortcode { body, .. }, .. }) = nodes.last_mut() {
            *body = inner;
        }
        self.close("%}")
    }

    fn binding(&mut self) -> Result<(String, Expression)> {
        let name = self.scanner.word("a name")?.to_owned();
        self.scanner.expect("=")?;
        Ok((name, expression(&mut self.scanner)?))
    }

    /// The rest of an opening tag, the block after it, and its closing tag.
    fn body(&mut self, at: usize, end: &str) -> Result<Vec<Node>> {
        self.close("%}")?;
        let (nodes, _) = self.block(Some(at), &[end])?;
        self.close("%}").map(|()| nodes)
    }

    fn never_closed(&self, at: usize, end: &str) -> Error {
        self.scanner.file.error(at, "this is never closed").with_help(format!("add {end}"))
    }
}

fn tag(word: &str) -> String {
    format!("{{% {word} %}}")
}
