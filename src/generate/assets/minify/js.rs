//! Scripts without the spaces and comments that mean nothing. No token is rewritten.

use foldhash::HashSet;
use oxc_allocator::Allocator;
use oxc_ast::AstKind;
use oxc_ast_visit::Visit;
use oxc_parser::config::TokensParserConfig;
use oxc_parser::{Kind, ParseOptions, Parser, Token};
use oxc_span::{GetSpan, SourceType};

use crate::generate::assets::stack;

/// A script this short cannot nest deeply enough to need a stack of its own.
const SHORT: usize = 100;

/// The result is `None` if the script does not parse.
pub fn minify(text: &str) -> Option<String> {
    if text.len() <= SHORT {
        return minify_here(text);
    }
    let bytes = text.len().saturating_mul(8 << 10).clamp(2 << 20, 4 * stack::LARGE);
    stack::with_stack(bytes, || Ok(minify_here(text))).ok()?
}

fn minify_here(text: &str) -> Option<String> {
    let allocator = Allocator::default();
    // An event handler may return.
    let options = ParseOptions { allow_return_outside_function: true, ..ParseOptions::default() };
    let parser = || Parser::new(&allocator, text, SourceType::unambiguous()).with_options(options);
    // When it collects tokens, oxc fails an assertion on some scripts that do not parse.
    let checked = parser().parse();
    if checked.panicked || checked.diagnostics.has_errors() {
        return None;
    }
    let parsed = parser().with_config(TokensParserConfig).parse();
    let mut ends = StatementEnds::default();
    ends.visit_program(&parsed.program);
    let comments = parsed.program.comments.iter().map(|comment| comment.span);
    let mut notices = comments.filter(|span| span.source_text(text).starts_with("/*!")).peekable();
    let mut out = String::with_capacity(text.len());
    if let Some(line) = &parsed.program.hashbang {
        out.extend([line.span.source_text(text), "\n"]);
    }
    let mut previous: Option<&Token> = None;
    let is_code = |token: &&Token| !matches!(token.kind(), Kind::HashbangComment | Kind::Eof);
    for token in parsed.tokens.iter().filter(is_code) {
        let ends_statement = previous.is_some_and(|it| ends.0.contains(&it.end()));
        match previous {
            Some(previous) if ends_statement => match (previous.kind(), token.kind()) {
                (Kind::Semicolon, Kind::RCurly) => _ = out.pop(),
                (Kind::Semicolon, _) | (_, Kind::RCurly) => {}
                // The line's end may stand for a semicolon.
                _ if token.is_on_new_line() => out.push('\n'),
                _ if would_join(previous, token, text) => out.push(' '),
                _ => {}
            },
            Some(previous) if would_join(previous, token, text) => out.push(' '),
            _ => {}
        }
        // Inside a statement, a comment of several lines could end it.
        if previous.is_none_or(|it| ends_statement && it.kind() == Kind::Semicolon) {
            while let Some(notice) = notices.next_if(|span| span.end <= token.start()) {
                out.push_str(notice.source_text(text));
            }
        }
        out.push_str(token.span().source_text(text));
        previous = Some(token);
    }
    out.extend(notices.map(|notice| notice.source_text(text)));
    Some(out)
}

fn would_join(before: &Token, after: &Token, text: &str) -> bool {
    if before.end() == after.start() {
        return false;
    }
    let last = text.as_bytes()[before.end() as usize - 1];
    let first = text.as_bytes()[after.start() as usize];
    let is_word = |byte: u8| byte.is_ascii_alphanumeric() || b"_$\\".contains(&byte) || byte > 127;
    let is_number = before.kind().is_number();
    let takes_letters = is_word(last) || is_number || before.escaped();
    ((takes_letters || before.kind() == Kind::RegExp) && is_word(first))
        || (is_number && first == b'.')
        || matches!(&[last, first], b"++" | b"--" | b"//" | b"<!" | b"</" | b"->")
}

/// Where the statements end that a semicolon closes.
#[derive(Default)]
struct StatementEnds(HashSet<u32>);

impl<'a> Visit<'a> for StatementEnds {
    fn enter_node(&mut self, kind: AstKind<'a>) {
        match kind {
            AstKind::ExpressionStatement(_)
            | AstKind::VariableDeclaration(_)
            | AstKind::ReturnStatement(_)
            | AstKind::ThrowStatement(_)
            | AstKind::BreakStatement(_)
            | AstKind::ContinueStatement(_)
            | AstKind::DoWhileStatement(_)
            | AstKind::DebuggerStatement(_)
            | AstKind::Directive(_)
            | AstKind::PropertyDefinition(_)
            | AstKind::AccessorProperty(_)
            | AstKind::ImportDeclaration(_)
            | AstKind::ExportAllDeclaration(_)
            | AstKind::ExportDefaultDeclaration(_)
            | AstKind::ExportFromDeclaration(_)
            | AstKind::ExportNamedDeclaration(_) => _ = self.0.insert(kind.span().end),
            _ => {}
        }
    }
}
