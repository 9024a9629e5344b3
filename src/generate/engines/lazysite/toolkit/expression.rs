//! Parsing expressions. Operators bind as in Perl, into which Template Toolkit translates them.

use tera::Value;

use super::{Expression, Operator, Segment};
use crate::generate::templating::Scanner;
use crate::source::Result;

/// The operators, from the loosest to the tightest.
const LEVELS: [&[(&str, Operator)]; 5] = [
    &[("||", Operator::Or), ("OR", Operator::Or), ("or", Operator::Or)],
    &[("&&", Operator::And), ("AND", Operator::And), ("and", Operator::And)],
    &[
        ("==", Operator::Equal),
        ("!=", Operator::Unequal),
        ("<=", Operator::AtMost),
        (">=", Operator::AtLeast),
        ("<", Operator::Less),
        (">", Operator::Greater),
    ],
    &[("_", Operator::Join), ("+", Operator::Add), ("-", Operator::Subtract)],
    &[
        ("*", Operator::Multiply),
        ("/", Operator::Divide),
        ("div", Operator::Quotient),
        ("DIV", Operator::Quotient),
        ("%", Operator::Remainder),
        ("mod", Operator::Remainder),
        ("MOD", Operator::Remainder),
    ],
];

pub fn expression(scanner: &mut Scanner) -> Result<Expression> {
    scanner.enter()?;
    let mut result = operations(scanner, 0)?;
    if scanner.eat("?") {
        let this = expression(scanner)?;
        scanner.expect(":")?;
        result = Expression::Choice(Box::new([result, this, expression(scanner)?]));
    }
    scanner.leave();
    Ok(result)
}

fn operations(scanner: &mut Scanner, level: usize) -> Result<Expression> {
    let Some(operators) = LEVELS.get(level) else { return negation(scanner) };
    let first = operations(scanner, level + 1)?;
    let mut rest = Vec::new();
    loop {
        let at = scanner.offset();
        let word = scanner.peek_word();
        let mut allowed = operators.iter().filter(|(symbol, _)| word.is_empty() || word == *symbol);
        match allowed.find(|(symbol, _)| scanner.eat(symbol)) {
            Some(&(_, operator)) => rest.push((at, operator, operations(scanner, level + 1)?)),
            None if rest.is_empty() => return Ok(first),
            None => return Ok(Expression::Operations(Box::new(first), rest)),
        }
    }
}

fn negation(scanner: &mut Scanner) -> Result<Expression> {
    if !(scanner.eat("!") || scanner.eat_word("NOT") || scanner.eat_word("not")) {
        return primary(scanner);
    }
    scanner.enter()?;
    let inner = negation(scanner)?;
    scanner.leave();
    Ok(Expression::Not(Box::new(inner)))
}

pub fn primary(scanner: &mut Scanner) -> Result<Expression> {
    let at = scanner.offset();
    if let Some(text) = single_quoted(scanner)? {
        Ok(Expression::Literal(text.into()))
    } else if let Some(text) = scanner.quoted('"')? {
        interpolated(scanner, at + 1, text)
    } else if let Some(number) = number(scanner)? {
        Ok(Expression::Literal(number))
    } else if scanner.eat("(") {
        let inner = expression(scanner)?;
        scanner.expect(")").map(|()| inner)
    } else if scanner.eat("[") {
        Ok(Expression::List(at, sequence(scanner, "]", expression)?))
    } else if scanner.eat("{") {
        Ok(Expression::Hash(at, sequence(scanner, "}", pair)?))
    } else {
        variable(scanner)
    }
}

fn number(scanner: &mut Scanner) -> Result<Option<Value>> {
    let written = scanner.rest();
    let start = scanner.offset();
    let Some(whole) = scanner.integer()? else { return Ok(None) };
    let fraction = written[scanner.ahead.start - start..].strip_prefix('.').unwrap_or_default();
    match fraction.bytes().take_while(u8::is_ascii_digit).count() {
        0 => Ok(Some(whole.into())),
        digits => {
            scanner.ahead.start += 1 + digits;
            Ok(written[..scanner.ahead.start - start].parse::<f64>().ok().map(Value::from))
        }
    }
}

fn variable(scanner: &mut Scanner) -> Result<Expression> {
    let mut segments = Vec::new();
    while segments.is_empty() || scanner.eat(".") {
        let at = scanner.offset();
        let key = if scanner.eat("${") {
            let key = expression(scanner)?;
            scanner.expect("}").map(|()| key)?
        } else if scanner.eat("$") {
            named(at, [scanner.word("a name")?])
        } else if let Some(index) = scanner.integer()? {
            Expression::Literal(index.into())
        } else {
            Expression::Literal(scanner.word("a value")?.into())
        };
        segments.push(Segment { at, key, arguments: arguments(scanner)? });
    }
    Ok(Expression::Variable(segments))
}

fn named<'a>(at: usize, names: impl IntoIterator<Item = &'a str>) -> Expression {
    let segment =
        |name: &str| Segment { at, key: Expression::Literal(name.into()), arguments: None };
    Expression::Variable(names.into_iter().map(segment).collect())
}

/// Arguments in brackets, if they come next. Named ones count as their values.
pub fn arguments(scanner: &mut Scanner) -> Result<Option<Vec<Expression>>> {
    let argument = |scanner: &mut Scanner| {
        let first = expression(scanner)?;
        if scanner.eat("=>") || scanner.eat("=") { expression(scanner) } else { Ok(first) }
    };
    scanner.eat("(").then(|| sequence(scanner, ")", argument)).transpose()
}

/// Items up to `end`. Commas are optional.
fn sequence<T>(
    scanner: &mut Scanner,
    end: &str,
    item: fn(&mut Scanner) -> Result<T>,
) -> Result<Vec<T>> {
    let mut items = Vec::new();
    while !scanner.eat(end) {
        if scanner.rest().is_empty() {
            return Err(scanner.expected(&format!("`{end}`")));
        }
        items.push(item(scanner)?);
        scanner.eat(",");
    }
    Ok(items)
}

fn pair(scanner: &mut Scanner) -> Result<(String, Expression)> {
    let key = match single_quoted(scanner)? {
        Some(key) => key,
        None => scanner.quoted('"')?.map_or_else(|| scanner.word("a key"), Ok)?.to_owned(),
    };
    if !scanner.eat("=>") && !scanner.eat("=") {
        return Err(scanner.expected("`=>`"));
    }
    Ok((key, expression(scanner)?))
}

fn single_quoted(scanner: &mut Scanner) -> Result<Option<String>> {
    let unescaped = |text: &str| {
        text.split("\\\\").map(|part| part.replace("\\'", "'")).collect::<Vec<_>>().join("\\")
    };
    Ok(scanner.quoted('\'')?.map(unescaped))
}

/// The inside of double quotes, where `$name` and `${name}` stand for variables.
fn interpolated(scanner: &Scanner, at: usize, text: &str) -> Result<Expression> {
    let mut parts = Vec::new();
    let mut literal = String::new();
    let mut rest = text;
    while let Some(character) = rest.chars().next() {
        rest = &rest[character.len_utf8()..];
        let name = match (character, rest.chars().next()) {
            ('\\', Some(escaped)) => {
                rest = &rest[escaped.len_utf8()..];
                match escaped {
                    'n' => literal.push('\n'),
                    'r' => literal.push('\r'),
                    't' => literal.push('\t'),
                    other => literal.push(other),
                }
                continue;
            }
            ('$', Some('{')) => {
                let unclosed = || scanner.file.error(at, "a `${` in this string has no `}`");
                let name;
                (name, rest) = rest[1..].split_once('}').ok_or_else(unclosed)?;
                name.trim()
            }
            ('$', Some('a'..='z' | 'A'..='Z' | '_')) => {
                let mut names =
                    rest.split(|c: char| !c.is_ascii_alphanumeric() && !"_.".contains(c));
                let name = names.next().unwrap_or_default().trim_end_matches('.');
                rest = &rest[name.len()..];
                name
            }
            _ => {
                literal.push(character);
                continue;
            }
        };
        parts.extend([
            Expression::Literal(std::mem::take(&mut literal).into()),
            named(at, name.split('.')),
        ]);
    }
    parts.push(Expression::Literal(literal.into()));
    let first = Box::new(parts.remove(0));
    Ok(Expression::Operations(
        first,
        parts.into_iter().map(|part| (at, Operator::Join, part)).collect(),
    ))
}
