//! The characters of a diagram, told apart into words and strokes.

use std::collections::BTreeMap;

/// A column and a row, or a step from one cell to another.
pub type Cell = (i32, i32);

/// The characters that can be part of a drawing.
const STROKES: &str = "-_|v^><o*+.'/\\)( ";

/// The characters at which lines meet.
pub const JOINTS: &str = ".'+*o";

pub struct Grid {
    /// The characters that are drawn, by column and then by row.
    pub strokes: BTreeMap<Cell, char>,
    /// The characters that are written, in the same order.
    pub letters: BTreeMap<Cell, char>,
}

pub fn step((x, y): Cell, (across, down): Cell) -> Cell {
    (x + across, y + down)
}

/// The middle of a cell, in pixels.
pub fn centre((x, y): Cell) -> (i32, i32) {
    (8 * x, 16 * y)
}

impl Grid {
    pub fn new(text: &str) -> Self {
        let mut all = Self { strokes: BTreeMap::new(), letters: BTreeMap::new() };
        for (y, line) in (0..).zip(text.lines()) {
            let cells = (0..).zip(line.chars()).filter(|(_, character)| *character != ' ');
            all.strokes.extend(cells.map(|(x, character)| ((x, y), character)));
        }
        let mut letters = BTreeMap::new();
        for (&cell, &character) in &all.strokes {
            if all.is_letter(cell, letters.contains_key(&step(cell, (-1, 0)))) {
                letters.insert(cell, character);
            }
        }
        all.strokes.retain(|cell, _| !letters.contains_key(cell));
        Self { strokes: all.strokes, letters }
    }

    /// The stroke that lies `offset` from `cell`, or a space.
    pub fn at(&self, cell: Cell, offset: Cell) -> char {
        self.strokes.get(&step(cell, offset)).copied().unwrap_or(' ')
    }

    fn is_letter(&self, cell: Cell, follows_letter: bool) -> bool {
        let beside = |across| self.at(cell, (across, 0));
        let is_word = |across| !STROKES.contains(beside(across));
        let stands_alone = beside(-1) == ' ' && beside(1) == ' ' && !"o*".contains(beside(0));
        let is_in_words =
            follows_letter || is_word(1) || (stands_alone && (is_word(-2) || is_word(2)));
        is_word(0) || (is_in_words && !self.joins_another_row(cell))
    }

    fn joins_another_row(&self, cell: Cell) -> bool {
        let either_way = |(across, down): Cell, wanted: &str| {
            [(across, down), (-across, -down)].iter().any(|it| wanted.contains(self.at(cell, *it)))
        };
        let is_beside =
            |down, wanted| [-1, 1].iter().any(|it| self.at(cell, (*it, down)) == wanted);
        match self.at(cell, (0, 0)) {
            '|' => either_way((0, 1), "|.'+*o") || is_beside(-1, '.') || is_beside(1, '\''),
            '/' => either_way((-1, 1), "/.'+*o") || either_way((0, 1), "\\"),
            '\\' => either_way((1, 1), "\\.'+*o") || either_way((0, 1), "/"),
            '-' => [-1, 1].iter().any(|it| self.bend(step(cell, (*it, 0))).is_some()),
            '(' | ')' => either_way((0, 1), "|"),
            'v' | '^' | 'o' | '*' | '+' => {
                either_way((0, 1), "|") || either_way((-1, 1), "/") || either_way((1, 1), "\\")
            }
            _ => false,
        }
    }

    /// If a rounded corner is at `cell`, the step from it to the upright line that it bends into.
    pub fn bend(&self, cell: Cell) -> Option<Cell> {
        let ways: &[Cell] = match self.at(cell, (0, 0)) {
            '.' => &[(-1, 1), (1, 1)],
            '\'' => &[(-1, -1), (1, -1)],
            '+' => &[(-1, 1), (1, 1), (-1, -1), (1, -1)],
            _ => return None,
        };
        ways.iter().copied().find(|&(across, down)| {
            "-+".contains(self.at(cell, (-across, 0)))
                && "|+()^vo*".contains(self.at(cell, (across, down)))
                && self.at(cell, (0, down)) != '|'
        })
    }

    /// Whether a rounded corner bends into `cell`.
    pub fn ends_bend(&self, cell: Cell) -> bool {
        let offsets = [(-1, -1), (1, -1), (-1, 1), (1, 1)];
        offsets.iter().any(|&(x, y)| self.bend(step(cell, (-x, -y))) == Some((x, y)))
    }
}
