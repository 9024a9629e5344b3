//! The straight lines of a diagram.

use std::fmt::Write;

use super::grid::{Cell, Grid, JOINTS, centre, step};

/// A place in pixels.
type Point = (i32, i32);

struct Kind {
    stroke: char,
    direction: Cell,
    /// What such a line runs into, besides the joints.
    ends: &'static str,
}

const KINDS: [Kind; 5] = [
    Kind { stroke: '-', direction: (1, 0), ends: "<>()" },
    Kind { stroke: '_', direction: (1, 0), ends: "" },
    Kind { stroke: '|', direction: (0, 1), ends: "^v" },
    Kind { stroke: '/', direction: (1, -1), ends: "^v|" },
    Kind { stroke: '\\', direction: (1, 1), ends: "^v|" },
];

pub fn push_line((x1, y1): Point, (x2, y2): Point, out: &mut String) {
    _ = writeln!(
        out,
        "<path d='M {x1},{y1} L {x2},{y2}' fill='none' stroke='currentColor'></path>"
    );
}

pub fn draw(grid: &Grid, out: &mut String) {
    for kind in &KINDS {
        let mut runs: Vec<_> = grid.strokes.keys().filter_map(|it| kind.run(grid, *it)).collect();
        if kind.direction.1 == 0 {
            runs.sort_by_key(|&((x, y), _)| (y, x));
        }
        for (first, last) in runs {
            let (from, to) = match kind.stroke {
                '-' => level(grid, first, last),
                '_' => underline(grid, first, last),
                '|' => upright(grid, first, last),
                _ => slanted(grid, first, last, kind.direction),
            };
            if from != to {
                push_line(from, to, out);
            }
        }
    }
    for (&cell, &character) in &grid.letters {
        let (x, y) = centre(cell);
        if matches!(character, '╱' | '╳') {
            push_line((x - 4, y + 8), (x + 4, y - 8), out);
        }
        if matches!(character, '╲' | '╳') {
            push_line((x - 4, y - 8), (x + 4, y + 8), out);
        }
    }
    for &cell in grid.strokes.keys() {
        if let Some(down) = half_step(grid, cell) {
            let (x, y) = centre(cell);
            push_line((x, y + down.min(0)), (x, y + down.max(0)), out);
        }
    }
}

impl Kind {
    /// Whether a line goes from `cell` to the next cell.
    fn links(&self, grid: &Grid, cell: Cell) -> bool {
        let is_end = |it| self.stroke != '_' && (JOINTS.contains(it) || self.ends.contains(it));
        match (grid.at(cell, (0, 0)), grid.at(cell, self.direction)) {
            (here, next) if here == self.stroke => next == here || is_end(next),
            (here, next) if next == self.stroke => is_end(here),
            (here, next) if self.stroke == '|' => is_end(here) && ".'+".contains(next),
            (here, next) => self.stroke == '-' && here == '+' && next == '+',
        }
    }

    /// The first and last cell of the line that starts at `first`. A line stops at every joint.
    fn run(&self, grid: &Grid, first: Cell) -> Option<(Cell, Cell)> {
        let is_stroke = |cell| grid.at(cell, (0, 0)) == self.stroke;
        let before = step(first, (-self.direction.0, -self.direction.1));
        let starts =
            if is_stroke(first) { !self.links(grid, before) } else { self.links(grid, first) };
        if !starts {
            return None;
        }
        let mut last = first;
        while (last == first || is_stroke(last)) && self.links(grid, last) {
            last = step(last, self.direction);
        }
        Some((first, last))
    }
}

fn level(grid: &Grid, first: Cell, last: Cell) -> (Point, Point) {
    if first == last {
        return (centre(first), centre(step(first, (1, 0))));
    }
    // A rounded corner takes up the cell beside it.
    let inset = |cell| i32::from(grid.bend(cell).is_some());
    (centre(step(first, (inset(first), 0))), centre(step(last, (-inset(last), 0))))
}

fn underline(grid: &Grid, first: Cell, last: Cell) -> (Point, Point) {
    // How far the line reaches past the middle of its end, to meet what stands there.
    let reach = |cell, across| match (grid.at(cell, (across, 0)), grid.at(cell, (across, 1))) {
        ('|' | '.', _) | (_, '|' | '\'') => 8,
        ('/', _) if across < 0 => 12,
        ('\\', _) if across > 0 => 12,
        ('/' | '\\', _) | (_, '/' | '\\') => 4,
        _ => 0,
    };
    let (left, y) = centre(first);
    let from = left - reach(first, -1);
    let to = centre(last).0 + reach(last, 1);
    ((from, y + 8), (if from == to { to + 8 } else { to }, y + 8))
}

fn upright(grid: &Grid, first: Cell, last: Cell) -> (Point, Point) {
    let reach = if first == last && !grid.ends_bend(first) { (0, 8) } else { (0, 0) };
    (step(centre(first), (0, -reach.1)), step(centre(last), reach))
}

fn slanted(grid: &Grid, first: Cell, last: Cell, (across, down): Cell) -> (Point, Point) {
    // The line goes on to the edge of its cell where it stands alone or meets another there.
    let reach = |cell, sign: i32| {
        let edge = i32::from(down * sign < 0);
        let is_slant = "/\\".contains(grid.at(cell, (0, 0)));
        let meets = [-1, 0, 1].iter().any(|it| grid.at(cell, (*it, -edge)) == '_')
            || "/\\".contains(grid.at(cell, (0, down * sign)));
        if is_slant && (first == last || meets) {
            (4 * across * sign, 8 * down * sign)
        } else {
            (0, 0)
        }
    };
    (step(centre(first), reach(first, -1)), step(centre(last), reach(last, 1)))
}

/// How far up or down a line must go from the middle of `cell` to meet one at its edge.
fn half_step(grid: &Grid, cell: Cell) -> Option<i32> {
    let has_underline = |down| [-1, 1].iter().any(|it| grid.at(cell, (*it, down)) == '_');
    let above = grid.at(cell, (0, -1));
    let below = grid.at(cell, (0, 1));
    match grid.at(cell, (0, 0)) {
        '.' if has_underline(0) => Some(8),
        '\'' if has_underline(-1) => Some(-8),
        '|' if above != '|' && (has_underline(-1) || above == '-') => Some(-8),
        '|' if below != '|' && (has_underline(0) || below == '-') => Some(8),
        _ => None,
    }
}
