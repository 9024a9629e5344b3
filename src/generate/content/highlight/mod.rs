//! Colouring code. This is the only module that knows the highlighting engine.

mod cache;
mod classes;
mod lines;
mod smarty;

use std::ops::Range;
use std::path::PathBuf;
use std::sync::{Arc, LazyLock};

pub use classes::Class;
use foldhash::HashMap;
pub use smarty::smarty_tokens;
use syntect::parsing::{BasicScopeStackOp, ParseState, ScopeStack, SyntaxReference, SyntaxSet};

use self::cache::Cache;

/// The engine's regular expressions can take very long over minified or generated code.
const LINE_LIMIT: usize = 2000;
const BLOCK_LIMIT: usize = 256 * 1024;

static SYNTAXES: LazyLock<SyntaxSet> = LazyLock::new(two_face::syntax::extra_newlines);

/// Finds a syntax by extension, or else by name. Of two, the later wins, as in the engine.
static BY_TOKEN: LazyLock<HashMap<String, &SyntaxReference>> = LazyLock::new(|| {
    let names = SYNTAXES.syntaxes().iter().map(|syntax| (&syntax.name, syntax));
    let extensions = SYNTAXES
        .syntaxes()
        .iter()
        .flat_map(|syntax| syntax.file_extensions.iter().map(move |extension| (extension, syntax)));
    names.chain(extensions).map(|(token, syntax)| (token.to_ascii_lowercase(), syntax)).collect()
});

/// A coloured run of code. It never holds a line end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    start: u32,
    length: u16,
    pub class: Class,
}

impl Token {
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.start as usize + usize::from(self.length)
    }
}

/// Makes each `<<EOF` one string, as Chroma has it.
pub fn join_heredoc_openings(code: &str, tokens: &[Token]) -> Vec<Token> {
    let mut joined: Vec<Token> = Vec::with_capacity(tokens.len());
    for &token in tokens {
        match joined.last_mut() {
            Some(last)
                if token.class == Class::Keyword
                    && last.range().end == token.range().start
                    && matches!(&code[last.range()], "<<" | "<<-") =>
            {
                last.class = Class::String;
                last.length = last.length.saturating_add(token.length);
            }
            _ => joined.push(token),
        }
    }
    joined
}

/// [`tokens`] with a memory.
pub struct Highlighter {
    cache: Cache,
}

impl Highlighter {
    pub fn new(cache_folder: Option<PathBuf>) -> Self {
        Self { cache: Cache::new(cache_folder) }
    }

    pub fn tokens(&self, language: &str, code: &str) -> Option<Arc<[Token]>> {
        if is_plain(language) {
            return None;
        }
        self.cache.get_or_insert(language, code, || tokens(language, code))
    }

    pub fn save(&self) {
        self.cache.save();
    }
}

/// The coloured runs of `code`, in order. `None` if the language is not known.
pub fn tokens(language: &str, code: &str) -> Option<Vec<Token>> {
    if code.len() > BLOCK_LIMIT {
        return None;
    }
    let syntax = syntax_named(language)?;
    let mut state = ParseState::new(syntax);
    let mut scopes = ScopeStack::new();
    let mut classes: Vec<Option<Class>> = Vec::new();
    let mut tokens = Vec::new();
    let mut line_start = 0;
    for line in code.split_inclusive('\n') {
        let steps =
            if line.len() <= LINE_LIMIT { lines::parse(&mut state, line)? } else { Vec::new() };
        let mut from = 0;
        let end = line.trim_end_matches(['\r', '\n']).len().min(LINE_LIMIT);
        for (at, step) in steps {
            push(&mut tokens, line_start + from..line_start + at.min(end), classes.last());
            from = at.min(end);
            let followed = scopes.apply_with_hook(&step, |change, _| match change {
                BasicScopeStackOp::Push(scope) => {
                    classes.push(Class::of(scope, classes.last().copied().flatten()))
                }
                BasicScopeStackOp::Pop => classes.truncate(classes.len().saturating_sub(1)),
            });
            followed.ok()?;
        }
        push(
            &mut tokens,
            line_start + from..line_start + line.floor_char_boundary(end),
            classes.last(),
        );
        line_start += line.len();
    }
    Some(tokens)
}

fn push(tokens: &mut Vec<Token>, range: Range<usize>, class: Option<&Option<Class>>) {
    let Some(&Some(class)) = class else { return };
    if range.is_empty() {
        return;
    }
    match tokens.last_mut() {
        Some(last) if last.class == class && last.range().end == range.start => {
            last.length += range.len() as u16
        }
        _ => tokens.push(Token { start: range.start as u32, length: range.len() as u16, class }),
    }
}

/// These need no syntax definitions, which take a while to load.
fn is_plain(language: &str) -> bool {
    matches!(language, "" | "text" | "txt" | "plain" | "plaintext" | "none")
}

fn syntax_named(language: &str) -> Option<&'static SyntaxReference> {
    let language = language.to_ascii_lowercase();
    let token = match language.as_str() {
        name if is_plain(name) => return None,
        "console" | "shell" | "shell-session" | "shellsession" | "terminal" => "sh",
        "csharp" => "cs",
        "golang" => "go",
        "jsonc" | "json5" => "json",
        "docker" => "dockerfile",
        "go-html-template" | "go-template" | "gohtml" | "tera" => "html",
        "node" | "mjs" | "cjs" => "js",
        "python3" => "py",
        "objc" => "m",
        "pwsh" => "ps1",
        other => other,
    };
    BY_TOKEN.get(token).copied()
}
