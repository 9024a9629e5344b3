//! Parsing one line of code, with a memory for the lines that keep coming back, such as `}` or an
//! import. The engine runs every pattern of a context over every line, so even those are costly.

use std::cell::RefCell;

use foldhash::{HashMap, HashSet};
use syntect::parsing::{ParseState, ScopeStackOp};
use xxhash_rust::xxh3::xxh3_64;

use super::SYNTAXES;

const REMEMBERED_LIMIT: usize = 4096;
const SEEN_LIMIT: usize = 1 << 17;
const STATES_PER_LINE: usize = 8;

type Steps = Vec<(usize, ScopeStackOp)>;

#[derive(Default)]
struct Memory {
    /// Hashes of lines. Most lines come only once, and are not worth copying two states for.
    seen: HashSet<u64>,
    /// For each line: the state before it, its steps, and the state after it.
    remembered: HashMap<String, Vec<(ParseState, Steps, ParseState)>>,
}

thread_local! {
    static MEMORY: RefCell<Memory> = RefCell::default();
}

pub fn parse(state: &mut ParseState, line: &str) -> Option<Steps> {
    MEMORY.with_borrow_mut(|memory| {
        if memory.seen.len() >= SEEN_LIMIT || memory.remembered.len() >= REMEMBERED_LIMIT {
            *memory = Memory::default();
        }
        if memory.seen.insert(xxh3_64(line.as_bytes())) {
            return state.parse_line(line, &SYNTAXES).ok();
        }
        let known = memory.remembered.entry(line.to_owned()).or_default();
        if let Some((_, steps, after)) = known.iter().find(|(before, ..)| before == state) {
            state.clone_from(after);
            return Some(steps.clone());
        }
        let before = state.clone();
        let steps = state.parse_line(line, &SYNTAXES).ok()?;
        known.truncate(STATES_PER_LINE - 1);
        known.insert(0, (before, steps.clone(), state.clone()));
        Some(steps)
    })
}

#[cfg(test)]
mod tests {
    use crate::generate::content::highlight::{Class, tokens};

    #[test]
    fn a_remembered_line_is_coloured_by_where_it_stands() {
        let classes = |code| {
            tokens("rust", code).unwrap().iter().map(|token| token.class).collect::<Vec<_>>()
        };
        for _ in 0..3 {
            assert_eq!(classes("loop\n"), [Class::Keyword]);
            assert_eq!(classes("/*\nloop\n*/\n"), [Class::Comment; 3]);
        }
    }
}
