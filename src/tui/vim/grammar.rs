//! Reading vim's keys: a count, an operator, and a motion or text object.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Phrase {
    pub count: Option<usize>,
    pub verb: Verb,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verb {
    Go(Move),
    Operate(Operator, Target),
    /// A text object in visual mode.
    Select(Target),
    /// One of `iaIAoO`.
    Insert(char),
    Put {
        after: bool,
    },
    Replace(char),
    Join,
    Visual {
        by_lines: bool,
    },
    SwapEnds,
    Repeat,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Delete,
    Change,
    Yank,
    Indent,
    Outdent,
    Upper,
    Lower,
    SwapCase,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Motion(Move),
    Lines,
    Selection,
    Object { kind: char, around: bool },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    /// A motion of one key, such as `w` or `$`.
    Plain(char),
    /// The key after `g`.
    AfterG(char),
    /// One of `fFtT`, and the character to find.
    Find(char, char),
}

#[derive(Debug, PartialEq, Eq)]
pub enum Unfinished {
    NeedsMore,
    Invalid,
}

/// Larger counts are slips of the finger, and would only stall the screen.
const COUNT_LIMIT: usize = 99_999;

pub fn parse(keys: &str, is_visual: bool) -> Result<Phrase, Unfinished> {
    let (mut count, keys) = split_count(keys);
    let verb = match (operator(keys), is_visual) {
        (Some((operator, ..)), true) => Verb::Operate(operator, Target::Selection),
        (Some((operator, last, rest)), false) => {
            let (second, rest) = split_count(rest);
            if let Some(second) = second {
                count = Some((count.unwrap_or(1) * second).min(COUNT_LIMIT));
            }
            Verb::Operate(
                operator,
                if rest.starts_with(last) { Target::Lines } else { target(rest)? },
            )
        }
        (None, true) => visual_verb(keys)?,
        (None, false) => normal_verb(keys)?,
    };
    Ok(Phrase { count, verb })
}

fn normal_verb(keys: &str) -> Result<Verb, Unfinished> {
    let over = |operator, key| Verb::Operate(operator, Target::Motion(Move::Plain(key)));
    Ok(match nth(keys, 0)? {
        key @ ('i' | 'a' | 'I' | 'A' | 'o' | 'O') => Verb::Insert(key),
        'x' => over(Operator::Delete, 'l'),
        'X' => over(Operator::Delete, 'h'),
        'D' => over(Operator::Delete, '$'),
        'C' => over(Operator::Change, '$'),
        's' => over(Operator::Change, 'l'),
        '~' => over(Operator::SwapCase, 'l'),
        'S' => Verb::Operate(Operator::Change, Target::Lines),
        'Y' => Verb::Operate(Operator::Yank, Target::Lines),
        key @ ('p' | 'P') => Verb::Put { after: key == 'p' },
        'r' => Verb::Replace(nth(keys, 1)?),
        'J' => Verb::Join,
        key @ ('v' | 'V') => Verb::Visual { by_lines: key == 'V' },
        '.' => Verb::Repeat,
        _ => Verb::Go(motion(keys)?),
    })
}

fn visual_verb(keys: &str) -> Result<Verb, Unfinished> {
    let on_selection = |operator| Verb::Operate(operator, Target::Selection);
    Ok(match nth(keys, 0)? {
        'x' | 'X' | 'D' => on_selection(Operator::Delete),
        's' | 'S' | 'C' => on_selection(Operator::Change),
        'Y' => on_selection(Operator::Yank),
        'u' => on_selection(Operator::Lower),
        'U' => on_selection(Operator::Upper),
        '~' => on_selection(Operator::SwapCase),
        'o' => Verb::SwapEnds,
        'i' | 'a' => Verb::Select(target(keys)?),
        'p' | 'P' | 'J' | 'v' | 'V' => normal_verb(keys)?,
        _ => Verb::Go(motion(keys)?),
    })
}

/// The operator that `keys` start with, its last key, and the keys after it.
fn operator(keys: &str) -> Option<(Operator, char, &str)> {
    let spellings = [
        ("d", Operator::Delete),
        ("c", Operator::Change),
        ("y", Operator::Yank),
        (">", Operator::Indent),
        ("<", Operator::Outdent),
        ("gU", Operator::Upper),
        ("gu", Operator::Lower),
        ("g~", Operator::SwapCase),
    ];
    spellings.into_iter().find_map(|(spelling, operator)| {
        Some((operator, spelling.chars().last()?, keys.strip_prefix(spelling)?))
    })
}

fn target(keys: &str) -> Result<Target, Unfinished> {
    Ok(match nth(keys, 0)? {
        key @ ('i' | 'a') => Target::Object { kind: nth(keys, 1)?, around: key == 'a' },
        _ => Target::Motion(motion(keys)?),
    })
}

fn motion(keys: &str) -> Result<Move, Unfinished> {
    match nth(keys, 0)? {
        key @ ('f' | 'F' | 't' | 'T') => Ok(Move::Find(key, nth(keys, 1)?)),
        'g' if "gjke".contains(nth(keys, 1)?) => Ok(Move::AfterG(nth(keys, 1)?)),
        key if "hjklwWbBeE0^$G{}%;,+-".contains(key) => Ok(Move::Plain(key)),
        _ => Err(Unfinished::Invalid),
    }
}

fn nth(keys: &str, index: usize) -> Result<char, Unfinished> {
    keys.chars().nth(index).ok_or(Unfinished::NeedsMore)
}

fn split_count(keys: &str) -> (Option<usize>, &str) {
    let rest = keys.trim_start_matches(|key: char| key.is_ascii_digit());
    if rest.len() == keys.len() || keys.starts_with('0') {
        return (None, keys);
    }
    let count = keys[..keys.len() - rest.len()].parse().unwrap_or(COUNT_LIMIT);
    (Some(count.min(COUNT_LIMIT)), rest)
}
