//! What is changed in a Sass file before grass reads it. Every line keeps its number.

use super::{Options, bounds};
use crate::generate::assets::css_tokens::{self, Kind, Token, find_outside_brackets};
use crate::source::{Error, ErrorKind, Result, SourceFile, Splice, paths};

type Resolve<'a> = &'a dyn Fn(&str) -> Option<String>;

pub fn prepare(
    file: &SourceFile,
    is_indented: bool,
    options: &Options,
    resolve: Resolve<'_>,
) -> Result<String> {
    let tokens = css_tokens::tokenize(&file.text, true);
    let mut splices: Vec<Splice> = Vec::new();
    let mut rewritten_to = 0;
    for (index, token) in tokens.iter().enumerate() {
        if token.start < rewritten_to {
            continue;
        }
        let rest = &tokens[index + 1..];
        let is_call = rest.first().is_some_and(|next| next.text == "(");
        let is_member = index > 0 && matches!(tokens[index - 1].text, "." | "$");
        match token.text {
            "@import" | "@use" | "@forward" => {
                splices.extend(imports(token.text, statement(rest, is_indented), resolve));
            }
            "@mixin" | "@function" | "@while" | "@for" if !is_indented => {
                splices.extend(body_start(rest).map(|at| Splice::insert(at, bounds::CHECK)));
            }
            "@extend" if options.is_libsass => {
                splices.extend(split_compound(statement(rest, is_indented)));
            }
            "*" if options.is_libsass && is_beside_interpolation(&tokens[..index], rest) => {
                splices.push(Splice::replace(token.start..token.end(), "#{\"*\"}"));
            }
            "random" | "unique-id" if is_call && !options.is_libsass => {
                let message = format!("Deckle does not support `{}()` with Dart Sass", token.text);
                let error = Error::of(ErrorKind::Unsupported, message);
                return Err(error.in_file(&file.path).at(file.position(token.start)));
            }
            "and" if is_call => splices.push(Splice::insert(token.end(), " ")),
            // LibSass lets a line of the indented syntax end with a semicolon.
            ";" if is_indented
                && rest.first().is_none_or(|next| next.is_blank() && next.text.contains('\n')) =>
            {
                splices.push(Splice::replace(token.start..token.end(), ""));
            }
            "calc" if is_call && !is_member && (options.is_libsass || has_constant(rest)) => {
                if let Some(splice) = calc_as_text(&tokens[index..]) {
                    rewritten_to = splice.range.end;
                    splices.push(splice);
                }
            }
            _ => {}
        }
    }
    Ok(Splice::apply_all(&file.text, &splices).unwrap_or_else(|| file.text.clone()))
}

/// Whether the brackets at the start of `tokens` name a constant of CSS, which grass does not know.
fn has_constant(tokens: &[Token<'_>]) -> bool {
    let inside = &tokens[1..];
    let inside = &inside[..find_outside_brackets(inside, b")")];
    inside.iter().any(|token| matches!(token.text, "infinity" | "-infinity" | "pi"))
}

fn statement<'a, 'b>(tokens: &'a [Token<'b>], is_indented: bool) -> &'a [Token<'b>] {
    let is_end =
        |it: &Token<'_>| matches!(it.text, ";" | "}") || (is_indented && it.text.contains('\n'));
    &tokens[..tokens.iter().position(is_end).unwrap_or(tokens.len())]
}

fn imports(keyword: &str, tokens: &[Token<'_>], resolve: Resolve<'_>) -> Vec<Splice> {
    let mut splices = Vec::new();
    let tokens: Vec<_> = tokens.iter().filter(|token| !token.is_blank()).collect();
    let count = if keyword == "@import" { usize::MAX } else { 1 };
    for argument in tokens.split(|token| token.text == ",").take(count) {
        let Some(string) = argument.first().filter(|it| it.kind == Kind::String) else { continue };
        let url = string.content();
        let is_for_browser =
            url.ends_with(".css") || url.contains("//") && paths::is_full_address(url);
        if keyword == "@import" && (is_for_browser || argument.len() > 1) {
            continue;
        }
        let Some(path) = resolve(url) else { continue };
        let mut text = format!("\"{path}\"");
        // The namespace would otherwise be the name of the file that was found, such as `index`.
        if keyword == "@use" && argument.get(1).is_none_or(|next| next.text != "as") {
            let name = url.rsplit(['/', ':']).next().and_then(|name| name.split('.').next());
            let name = name.unwrap_or_default().trim_start_matches('_');
            if name.starts_with(char::is_alphabetic) {
                text = format!("{text} as {name}");
            }
        }
        splices.push(Splice::replace(string.start..string.end(), text));
    }
    splices
}

/// The offset just inside the block that ends a rule's prelude.
fn body_start(mut tokens: &[Token<'_>]) -> Option<usize> {
    loop {
        let index = find_outside_brackets(tokens, b"{;}#");
        let found = tokens.get(index)?;
        tokens = &tokens[index + 1..];
        match found.text {
            "{" => return Some(found.end()),
            "#" if tokens.first()?.text == "{" => {
                tokens = tokens.get(find_outside_brackets(&tokens[1..], b"}") + 2..)?;
            }
            "#" => {}
            _ => return None,
        }
    }
}

/// LibSass extends each part of a selector such as `a.b`, which Dart Sass refuses.
fn split_compound(tokens: &[Token<'_>]) -> Vec<Splice> {
    let plain = &tokens[..find_outside_brackets(tokens, b"([{")];
    let joints = plain.windows(3).filter(|three| {
        three[0].kind == Kind::Word
            && matches!(three[1].text, "." | ":" | "#" | "%")
            && (three[2].kind == Kind::Word || three[2].text == ":")
    });
    joints.map(|three| Splice::insert(three[1].start, ", ")).collect()
}

/// LibSass leaves `#{$a} * 2` as text, which Dart Sass refuses to multiply.
fn is_beside_interpolation(before: &[Token<'_>], after: &[Token<'_>]) -> bool {
    let follows = before.iter().rfind(|it| !it.is_blank()).is_some_and(|it| it.text == "}");
    let next = after.iter().skip_while(|it| it.is_blank()).take(2).map(|it| it.text);
    let is_operator = after.first().is_none_or(|it| it.text != "=");
    is_operator && (follows || next.eq(["#", "{"]))
}

/// LibSass takes `calc(...)` as text with interpolation, where Dart Sass works it out or refuses it.
fn calc_as_text(tokens: &[Token<'_>]) -> Option<Splice> {
    let call = tokens.get(..find_outside_brackets(&tokens[2..], b")") + 3)?;
    let mut text = String::new();
    let mut line_ends = String::new();
    let mut interpolations = 0;
    for token in call {
        match token.kind {
            Kind::Sign(b'{') => interpolations += 1,
            Kind::Sign(b'}') => interpolations -= 1,
            // LibSass would leave a variable as it is, which no author means.
            Kind::String | Kind::Sign(b'$') if interpolations == 0 => return None,
            _ => {}
        }
        line_ends.extend(token.text.matches('\n'));
        text.push_str(if token.is_blank() { " " } else { token.text });
    }
    let range = call[0].start..call[call.len() - 1].end();
    Some(Splice::replace(range, format!("#{{\"{text}\"{line_ends}}}")))
}
