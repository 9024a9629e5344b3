//! What a complete sequence of vim's keys asks for.

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Phrase {
    pub count: Option<usize>,
    pub register: Option<char>,
    pub verb: Verb,
}

impl Phrase {
    pub fn times(&self) -> usize {
        self.count.unwrap_or(1)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verb {
    Go(Move),
    Operate(Operator, Target),
    /// A text object in visual mode.
    Select(Object),
    Insert(InsertAt),
    Put {
        after: bool,
    },
    Replace(char),
    SwapCase,
    Join {
        with_spaces: bool,
    },
    Increment {
        is_negative: bool,
    },
    Visual {
        by_lines: bool,
    },
    Reselect,
    SwapEnds,
    Repeat,
    Mark(char),
    Record(char),
    StopRecording,
    Play(char),
    /// The key after `z`, or Ctrl-E or Ctrl-Y.
    Scroll(char),
    /// A short form of a `:` line, such as `ZZ`.
    Ex(&'static str),
    Unsupported,
}

impl Verb {
    pub fn starts_insert(&self) -> bool {
        matches!(self, Self::Insert(_) | Self::Operate(Operator::Change, _))
    }
}

/// Where insert mode begins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InsertAt {
    Before,
    After,
    FirstLetter,
    LineStart,
    LineEnd,
    Below,
    Above,
    LastInsert,
    Overwrite,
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
    Replace(char),
    Join { with_spaces: bool },
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Target {
    Motion(Move),
    Object(Object),
    Lines,
    Selection,
    SelectedLines,
    /// As much text as a selection had, for `.` to repeat. Over several rows, `characters`
    /// counts in the last one.
    Extent {
        rows: usize,
        characters: usize,
        is_lines: bool,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Object {
    pub kind: char,
    pub around: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Move {
    /// A motion of one key, such as `w` or `$`.
    Plain(char),
    /// The key after `g`.
    AfterG(char),
    Find(Find),
    Mark {
        name: char,
        by_lines: bool,
    },
    /// What was typed after `/` or `?`.
    Search {
        line: String,
        is_forward: bool,
    },
}

/// One of `fFtT` with its character.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Find {
    pub wanted: char,
    pub is_forward: bool,
    pub stops_short: bool,
}
