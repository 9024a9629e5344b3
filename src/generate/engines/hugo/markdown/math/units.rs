//! mhchem's `\pu`: a number with physical units, as LaTeX.

use super::{command, enclosed, leading};

/// `None` if the text has notation that is not known here.
pub fn to_latex(text: &str) -> Option<String> {
    let (mut latex, rest) = number(text.trim());
    let units = rest.trim_start();
    if !latex.is_empty() && !units.is_empty() {
        latex.push('~');
    }
    if let Some((above, below)) = units.split_once("//") {
        latex += &format!(r"\frac{{{}}}{{{}}}", product(above)?, product(below)?);
    } else {
        let factors: Option<Vec<_>> = units.split('/').map(product).collect();
        let has_product = units.split('/').any(|it| it.trim().contains([' ', '*', '.']));
        latex += &factors?.join(if has_product { r"\,/\," } else { "/" });
    }
    Some(format!("{{{latex}}}"))
}

fn digits(text: &str) -> (&str, &str) {
    leading(text, |it| it.is_ascii_digit())
}

/// Splits a whole number, with its sign, from the start of `text`.
fn integer(text: &str) -> Option<(&str, &str)> {
    let (found, rest) = digits(text.strip_prefix(['-', '+']).unwrap_or(text));
    (!found.is_empty()).then(|| text.split_at(text.len() - rest.len()))
}

fn number(text: &str) -> (String, &str) {
    let Some((whole, mut rest)) = integer(text) else { return (String::new(), text) };
    let (sign, whole) = leading(whole, |it| !it.is_ascii_digit());
    let mut latex = format!("{sign}{}", in_threes(whole, whole.len() % 3));
    if let Some((decimals, after)) = rest.strip_prefix(['.', ',']).map(digits)
        && !decimals.is_empty()
    {
        latex.push_str(if rest.starts_with(',') { "{,}" } else { "." });
        latex += &in_threes(decimals, 0);
        rest = after;
    }
    if let Some((exponent, after)) = rest.strip_prefix(['e', 'E']).and_then(integer) {
        let times = if rest.starts_with('e') { r"\cdot" } else { r"\times" };
        latex += &format!("{times} 10^{{{exponent}}}");
        rest = after;
    }
    (latex, rest)
}

/// Spaces five digits or more, at every third from `first` on.
fn in_threes(digits: &str, first: usize) -> String {
    let mut latex = String::new();
    for (at, digit) in digits.char_indices() {
        if digits.len() > 4 && at > 0 && at % 3 == first {
            latex.push_str(r"\mkern2mu ");
        }
        latex.push(digit);
    }
    latex
}

fn product(text: &str) -> Option<String> {
    let mut latex = String::new();
    let mut rest = text.trim();
    while !rest.is_empty() {
        let (between, after) = leading(rest, |it| matches!(it, ' ' | '*' | '.'));
        if between.contains(['*', '.']) {
            latex.push_str(r"\mkern1mu{\cdot}\mkern1mu ");
        } else if !between.is_empty() {
            latex.push_str(r"\mkern3mu ");
        }
        let (name, after) = unit_name(after)?;
        let raised = after.strip_prefix('^').unwrap_or(after);
        let (power, after) = match integer(raised).or_else(|| enclosed(raised, '{', '}')) {
            Some((power, after)) => (format!("^{{{power}}}"), after),
            None => (String::new(), after),
        };
        latex += &format!(r"\mathrm{{{}{power}}}", name.replace('°', r"{}^{\circ}"));
        rest = after;
    }
    Some(latex)
}

fn unit_name(text: &str) -> Option<(&str, &str)> {
    let after = command(text).map_or(text, |(_, after)| after.trim_start());
    let (_, rest) = leading(after, |it| it.is_alphabetic() || it == '°');
    (rest.len() < text.len()).then(|| text.split_at(text.len() - rest.len()))
}
