//! mhchem's `\ce`: chemical formulas and equations, as LaTeX.

use super::{command, enclosed, leading};

/// Each comes before those that it starts with.
const ARROWS: [(&str, &str); 7] = [
    ("<=>>", "xrightequilibrium"),
    ("<<=>", "xleftequilibrium"),
    ("<=>", "xrightleftharpoons"),
    ("<-->", "xrightleftarrows"),
    ("<->", "xleftrightarrow"),
    ("->", "xrightarrow"),
    ("<-", "xleftarrow"),
];

/// What stands between spaces.
const OPERATORS: [(&str, &str); 11] = [
    ("+", " {}+{} "),
    ("-", " {}-{} "),
    ("=", " {}={} "),
    ("<", " {}<{} "),
    (">", " {}>{} "),
    (r"\pm", r" {}\pm{} "),
    (r"\approx", r" {}\approx{} "),
    ("v", r" \downarrow{} "),
    ("(v)", r" \downarrow{} "),
    ("^", r" \uparrow{} "),
    ("(^)", r" \uparrow{} "),
];

const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi \
    rho sigma tau upsilon phi chi psi omega";

/// How deeply the labels of arrows may hold other arrows.
const DEPTH_LIMIT: usize = 4;

/// `None` if the text has notation that is not known here.
pub fn to_latex(text: &str) -> Option<String> {
    Some(format!("{{{}}}", equation(text, 0)?))
}

fn equation(text: &str, depth: usize) -> Option<String> {
    if depth > DEPTH_LIMIT {
        return None;
    }
    let mut latex = String::new();
    let mut rest = text.trim();
    let mut is_after_formula = false;
    while !rest.is_empty() {
        let (word, after_word) = leading(rest, |it| it != ' ');
        if let Some((sign, name)) = arrow(rest) {
            rest = &rest[sign.len()..];
            let above = label(&mut rest, depth)?;
            let below = label(&mut rest, depth)?;
            let below = if below.is_empty() { below } else { format!("[{{{below}}}]") };
            latex += &format!(r" \{name}{below}{{{above}}} ");
            is_after_formula = false;
        } else if let Some((_, operator)) = OPERATORS.iter().find(|(sign, _)| *sign == word) {
            latex.push_str(operator);
            rest = after_word;
            // The marks of a gas and a precipitate belong to the formula before them.
            is_after_formula = word.contains(['v', '^']);
        } else {
            if is_after_formula {
                latex.push_str(if is_state(rest) { r"\mskip2mu " } else { "~" });
            }
            rest = formula(amount(rest, &mut latex), &mut latex)?;
            is_after_formula = true;
        }
        rest = rest.trim_start();
    }
    Some(latex)
}

fn arrow(text: &str) -> Option<(&'static str, &'static str)> {
    ARROWS.into_iter().find(|(sign, _)| text.starts_with(sign))
}

/// Takes the label in brackets that may follow an arrow.
fn label(rest: &mut &str, depth: usize) -> Option<String> {
    let Some((text, after)) = enclosed(rest, '[', ']') else { return Some(String::new()) };
    *rest = after;
    match enclosed(text, '{', '}') {
        Some((words, "")) => Some(format!(r"{{\text{{{words}}}}}")),
        _ => equation(text, depth + 1),
    }
}

/// Whether `text` starts with a state of aggregation, such as `(aq)`.
fn is_state(text: &str) -> bool {
    enclosed(text, '(', ')').is_some_and(|(state, after)| {
        (1..=3).contains(&state.len())
            && state.bytes().all(|it| it.is_ascii_lowercase())
            && !after.starts_with(|it: char| it.is_ascii_alphanumeric())
    })
}

fn digits(text: &str) -> (&str, &str) {
    leading(text, |it| it.is_ascii_digit())
}

/// Writes the number of molecules, if `text` starts with one, and gives what follows it.
fn amount<'a>(text: &'a str, latex: &mut String) -> &'a str {
    let (whole, after) = digits(text);
    let (part, after_part) = after.get(1..).map_or(("", after), digits);
    let (amount, rest) = if whole.is_empty() {
        let (letters, after) = leading(text, |it| it.is_ascii_lowercase());
        match enclosed(text, '$', '$') {
            Some((math, after)) if starts_formula(after.trim_start()) => {
                (format!("{math} "), after)
            }
            None if letters.len() == 1 && starts_element(after.trim_start()) => {
                (letters.to_owned(), after)
            }
            _ => return text,
        }
    } else {
        match after.chars().next() {
            Some('.') if !part.is_empty() => (format!("{whole}.{part}"), after_part),
            Some(',') if !part.is_empty() => (format!("{whole}{{,}}{part}"), after_part),
            Some('/') if !part.is_empty() => {
                let fraction = format!(r"\frac{{{whole}}}{{{part}}}");
                let choices = format!("{{{fraction}}}").repeat(3);
                (format!(r"\mathchoice{{\textstyle{fraction}}}{choices}"), after_part)
            }
            _ => (whole.to_owned(), after),
        }
    };
    latex.push_str(&amount);
    if !starts_formula(rest.trim_start()) {
        return rest;
    }
    latex.push_str(r"\,");
    rest.trim_start()
}

fn starts_element(text: &str) -> bool {
    text.starts_with(|it: char| it.is_ascii_uppercase())
}

fn starts_formula(text: &str) -> bool {
    text.starts_with(|it: char| it.is_ascii_alphabetic() || matches!(it, '(' | '[' | '^'))
}

/// Writes one formula, up to a space or an arrow, and gives what follows it.
fn formula<'a>(text: &'a str, latex: &mut String) -> Option<&'a str> {
    let mut rest = isotope(text, latex)?;
    while let Some(first) = rest.chars().next() {
        if first == ' ' || arrow(rest).is_some() {
            break;
        }
        let is_first = rest.len() == text.len();
        let after = &rest[first.len_utf8()..];
        let (piece, next) = match first {
            'A'..='Z' | 'a'..='z' | '\\' => {
                let (name, next) = letters(rest)?;
                (format!(r"\mathrm{{{name}}}"), next)
            }
            '(' if !is_first && is_state(rest) => (r"\mskip2mu (".to_owned(), after),
            '(' | ')' | '[' | ']' => (first.to_string(), after),
            '$' => enclosed(rest, '$', '$').map(|(math, next)| (format!("{math} "), next))?,
            _ if is_first => return None,
            '0'..='9' => subscript(digits(rest)),
            '_' => script(after).map(|(text, next)| subscript((&text, next)))?,
            '^' => script(after).filter(|it| !it.1.starts_with('_')).map(superscript)?,
            '+' | '-' if ends_charge(after) => superscript((first.to_string(), after)),
            '+' if starts_element(after) => superscript((first.to_string(), after)),
            '-' if is_prefix(&text[..text.len() - rest.len()]) => (r"\text{-}".to_owned(), after),
            '-' | '=' if starts_element(after) => (format!("{{{first}}}"), after),
            '#' => (r"{\equiv}".to_owned(), after),
            '*' | '.' | '·' if !after.is_empty() => {
                latex.push_str(r"\,{\cdot}\,");
                (String::new(), amount(after.trim_start(), latex))
            }
            _ => return None,
        };
        latex.push_str(&piece);
        rest = next;
    }
    Some(rest)
}

/// Splits Latin and Greek letters from the start of `text`.
fn letters(text: &str) -> Option<(&str, &str)> {
    let mut rest = text;
    loop {
        rest = leading(rest, |it| it.is_ascii_alphabetic()).1;
        let Some((name, after)) = command(rest) else { break };
        if !GREEK.split(' ').any(|it| it.eq_ignore_ascii_case(&name[1..])) {
            return None;
        }
        rest = after.trim_start();
    }
    (rest.len() < text.len()).then(|| text.split_at(text.len() - rest.len()))
}

/// Whether `text` is one small letter, which a hyphen joins to a name.
fn is_prefix(text: &str) -> bool {
    let is_greek = command(text).is_some_and(|(_, after)| after.is_empty());
    is_greek || matches!(text.as_bytes(), [b'a'..=b'z'])
}

/// Whether a sign before `text` is a charge, rather than a bond or an operator.
fn ends_charge(text: &str) -> bool {
    text.is_empty() || text.starts_with([' ', ')', ']']) || is_state(text) || arrow(text).is_some()
}

fn subscript<'a>((text, rest): (&str, &'a str)) -> (String, &'a str) {
    (format!(r"{{\vphantom{{X}}}}_{{\smash[t]{{{text}}}}}"), rest)
}

fn superscript((text, rest): (String, &str)) -> (String, &str) {
    (format!(r"{{\vphantom{{X}}}}^{{{text}}}"), rest)
}

/// Splits what a `^` or `_` applies to from the start of `text`, as LaTeX.
fn script(text: &str) -> Option<(String, &str)> {
    let (inside, rest) = enclosed(text, '{', '}').unwrap_or_else(|| {
        let (number, after) = digits(text);
        let is_charge = after.starts_with(['+', '-']) && ends_charge(&after[1..]);
        let is_letter = number.is_empty() && after.starts_with(|it: char| it.is_ascii_lowercase());
        text.split_at(number.len() + usize::from(is_charge || is_letter))
    });
    if let Some((math, "")) = enclosed(inside, '$', '$') {
        return Some((math.to_owned(), rest));
    }
    let mut latex = String::new();
    let mut left = inside;
    while !left.is_empty() {
        let (word, after) = leading(left, |it| it.is_ascii_alphabetic());
        let (signs, after) = leading(after, |it| it.is_ascii_digit() || "+-()".contains(it));
        if word.len() > 1 || starts_element(word) {
            latex += &format!(r"\mathrm{{{word}}}{signs}");
        } else if after.len() < left.len() {
            latex.extend([word, signs]);
        } else {
            return None;
        }
        left = after;
    }
    (!latex.is_empty()).then_some((latex, rest))
}

/// Writes the mass and atomic numbers, if `text` starts with them, and gives what follows.
fn isotope<'a>(text: &'a str, latex: &mut String) -> Option<&'a str> {
    let Some(rest) = text.strip_prefix('^') else { return Some(text) };
    let (mass, rest) = script(rest)?;
    let (number, rest) = rest.strip_prefix('_').map_or(Some((String::new(), rest)), script)?;
    // Hidden copies make the room in which the numbers are set flush right.
    *latex += &format!(r"{{\vphantom{{X}}}}^{{\hphantom{{{mass}}}}}_{{\hphantom{{{number}}}}}");
    *latex += &format!(r"{{\vphantom{{X}}}}^{{\smash[t]{{\vphantom{{2}}}}\mathllap{{{mass}}}}}");
    *latex += &format!(r"_{{\vphantom{{2}}\mathllap{{\smash[t]{{{number}}}}}}}");
    Some(rest)
}
