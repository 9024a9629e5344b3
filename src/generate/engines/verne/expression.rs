//! Parsing expressions, from the loosest operator to the tightest.

use tera::Value;

use super::filters::Filter;
use super::syntax::{Comparison, Expression, Step, Test};
use crate::generate::templating::Scanner;
use crate::source::Result;

const COMPARISONS: [(&str, Comparison); 6] = [
    ("==", Comparison::Equal),
    ("!=", Comparison::Unequal),
    ("<=", Comparison::AtMost),
    (">=", Comparison::AtLeast),
    ("<", Comparison::Less),
    (">", Comparison::Greater),
];

const TESTS: [(&str, Test); 7] = [
    ("defined", Test::Defined),
    ("none", Test::None),
    ("empty", Test::Empty),
    ("string", Test::String),
    ("number", Test::Number),
    ("list", Test::List),
    ("map", Test::Map),
];

type Rule = fn(&mut Scanner) -> Result<Expression>;

pub fn expression(scanner: &mut Scanner) -> Result<Expression> {
    scanner.enter()?;
    let conjunction: Rule = |scanner| joined(scanner, "and", negation, Expression::All);
    joined(scanner, "or", conjunction, Expression::Any).inspect(|_| scanner.leave())
}

fn joined(
    scanner: &mut Scanner,
    word: &str,
    operand: Rule,
    join: fn(Vec<Expression>) -> Expression,
) -> Result<Expression> {
    let first = operand(scanner)?;
    if scanner.peek_word() != word {
        return Ok(first);
    }
    let mut operands = vec![first];
    while scanner.eat_word(word) {
        operands.push(operand(scanner)?);
    }
    Ok(join(operands))
}

fn negation(scanner: &mut Scanner) -> Result<Expression> {
    if !scanner.eat_word("not") {
        return comparison(scanner);
    }
    scanner.enter()?;
    let inner = negation(scanner)?;
    scanner.leave();
    Ok(Expression::Not(Box::new(inner)))
}

fn comparison(scanner: &mut Scanner) -> Result<Expression> {
    let left = chain(scanner)?;
    if scanner.eat_word("is") {
        let negated = scanner.eat_word("not");
        let Some(&(_, test)) = TESTS.iter().find(|(name, _)| scanner.eat_word(name)) else {
            let names = TESTS.map(|(name, _)| name).join(", ");
            return Err(scanner.expected("a test").with_help(format!("use one of {names}")));
        };
        let test = Expression::Test(Box::new(left), test);
        return Ok(if negated { Expression::Not(Box::new(test)) } else { test });
    }
    let comparison = match COMPARISONS.iter().find(|(symbol, _)| scanner.eat(symbol)) {
        Some(&(_, comparison)) => comparison,
        None if scanner.eat_word("in") => Comparison::In,
        None => return Ok(left),
    };
    Ok(Expression::Compare(Box::new([left, chain(scanner)?]), comparison))
}

/// A value with the fields, indexes and filters after it.
fn chain(scanner: &mut Scanner) -> Result<Expression> {
    let base = primary(scanner)?;
    let mut steps = Vec::new();
    loop {
        let mut at = scanner.offset();
        let step = if scanner.eat(".") {
            Step::Field(scanner.word("the name of a field")?.to_owned())
        } else if scanner.eat("[") {
            let index = expression(scanner)?;
            scanner.expect("]")?;
            Step::Index(index)
        } else if scanner.eat("|") {
            at = scanner.offset();
            let name = scanner.word("the name of a filter")?;
            Step::Filter(filter(scanner, at, name)?, arguments(scanner)?)
        } else if steps.is_empty() {
            return Ok(base);
        } else {
            return Ok(Expression::Chain(Box::new(base), steps));
        };
        steps.push((at, step));
    }
}

fn primary(scanner: &mut Scanner) -> Result<Expression> {
    let at = scanner.offset();
    if let Some(text) = string(scanner)? {
        return Ok(Expression::Literal(text.into()));
    }
    if let Some(number) = scanner.integer()? {
        return Ok(Expression::Literal(number.into()));
    }
    if scanner.eat("(") {
        let inner = expression(scanner)?;
        return scanner.expect(")").map(|()| inner);
    }
    Ok(match scanner.word("a value")? {
        "true" => Expression::Literal(true.into()),
        "false" => Expression::Literal(false.into()),
        "none" => Expression::Literal(Value::none()),
        name if scanner.rest().starts_with('(') => {
            let filter = filter(scanner, at, name)?;
            let mut arguments = arguments(scanner)?.into_iter();
            let subject = arguments.next().unwrap_or(Expression::Literal(Value::none()));
            let step = Step::Filter(filter, arguments.collect());
            Expression::Chain(Box::new(subject), vec![(at, step)])
        }
        name => Expression::Name(at, name.to_owned()),
    })
}

fn filter(scanner: &Scanner, at: usize, name: &str) -> Result<Filter> {
    Filter::named(name).map_err(|message| scanner.file.error(at, message))
}

fn arguments(scanner: &mut Scanner) -> Result<Vec<Expression>> {
    let mut arguments = Vec::new();
    if !scanner.eat("(") {
        return Ok(arguments);
    }
    while !scanner.eat(")") {
        arguments.push(expression(scanner)?);
        if !scanner.eat(",") && !scanner.rest().starts_with(')') {
            return Err(scanner.expected("`,` or `)`").with_help("arguments have no names"));
        }
    }
    Ok(arguments)
}

pub fn string(scanner: &mut Scanner) -> Result<Option<String>> {
    let quote = if scanner.rest().starts_with('"') { '"' } else { '\'' };
    let Some(written) = scanner.quoted(quote)? else { return Ok(None) };
    let mut characters = written.chars();
    let unescaped = std::iter::from_fn(|| match characters.next()? {
        '\\' => match characters.next()? {
            'n' => Some('\n'),
            't' => Some('\t'),
            other => Some(other),
        },
        other => Some(other),
    });
    Ok(Some(unescaped.collect()))
}
