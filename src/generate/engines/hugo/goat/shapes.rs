//! All that a diagram has besides straight lines.

use std::fmt::Write;

use super::grid::{Cell, Grid, JOINTS, centre, step};
use super::lines::push_line;

/// Draws the shape that a character at a cell stands for, if it stands for one.
type Shape = fn(&Grid, Cell, char, &mut String);

pub fn draw(grid: &Grid, out: &mut String) {
    let by_column: Vec<_> = grid.strokes.iter().collect();
    let mut by_row = by_column.clone();
    by_row.sort_by_key(|&(&(x, y), _)| (y, x));
    let shapes: [(Shape, _); 4] =
        [(arrowhead, &by_column), (corner, &by_row), (dot, &by_column), (bridge, &by_column)];
    for (shape, cells) in shapes {
        for &(&cell, &character) in cells {
            shape(grid, cell, character, out);
        }
    }
    for (&cell, &character) in &grid.letters {
        if !"╱╲╳".contains(character) {
            letter(cell, character, out);
        }
    }
}

fn arrowhead(grid: &Grid, cell: Cell, character: char, out: &mut String) {
    let (angle, ahead) = match character {
        '>' => (0, (1, 0)),
        '<' => (180, (-1, 0)),
        'v' => (90, (0, 1)),
        '^' => (270, (0, -1)),
        _ => return,
    };
    let mut turns = Vec::new();
    if ahead.0 == 0 {
        let behind = |across| grid.at(cell, (across * ahead.1, -ahead.1));
        turns.extend((behind(1) == '/').then_some(30));
        turns.extend((behind(-1) == '\\').then_some(-30));
    }
    if turns.is_empty() || grid.at(cell, (0, -ahead.1)) == '|' {
        turns = vec![0];
    }
    let (x, y) = centre(cell);
    let target = grid.at(cell, ahead);
    let meets_line =
        ahead.0 == 0 && (target == '-' || (JOINTS.contains(target) && !is_dot(target)));
    for turn in turns {
        // The tip touches what it points at.
        let shift = match turn {
            0 if meets_line => 8,
            0 if ahead.1 == 0 && is_dot(target) => -8,
            0 => 0,
            _ => 4,
        };
        if shift == 8 {
            push_line((x, y + 8 * ahead.1.min(0)), (x, y + 8 * ahead.1.max(0)), out);
        }
        push_triangle((x, y), shift, angle + turn, out);
    }
}

fn push_triangle((x, y): (i32, i32), shift: i32, angle: i32, out: &mut String) {
    let [tip, base] = [8, -4].map(|it| f64::from(x + shift + it));
    let [middle, top, bottom] = [0.0, -5.6, 5.6].map(|it| y as f32 + it);
    _ = writeln!(
        out,
        "<polygon points='{tip:.6},{middle:.6} {base:.6},{top:.6} {base:.6},{bottom:.6}' \
         fill='currentColor' transform='rotate({angle}.000000, {x}.000000, {y}.000000)'></polygon>"
    );
}

fn is_dot(character: char) -> bool {
    matches!(character, 'o' | '*')
}

fn dot(_grid: &Grid, cell: Cell, character: char, out: &mut String) {
    if is_dot(character) {
        let (x, y) = centre(cell);
        let fill = if character == 'o' { "#fff" } else { "currentColor" };
        _ = writeln!(
            out,
            "<circle cx='{x}' cy='{y}' r='6' stroke='currentColor' fill='{fill}'></circle>"
        );
    }
}

fn push_arc(from: (i32, i32), to: (i32, i32), radius: i32, is_clockwise: bool, out: &mut String) {
    let sweep = u8::from(is_clockwise);
    _ = writeln!(
        out,
        "<path d='M {},{} A {radius},{radius} 0 0,{sweep} {},{}' fill='none' \
         stroke='currentColor'></path>",
        from.0, from.1, to.0, to.1
    );
}

fn corner(grid: &Grid, cell: Cell, _character: char, out: &mut String) {
    let Some((across, down)) = grid.bend(cell) else { return };
    let level = centre(step(cell, (-across, 0)));
    let upright = centre(step(cell, (across, down)));
    let (top, bottom) = if down > 0 { (level, upright) } else { (upright, level) };
    push_arc(top, bottom, 16, across > 0, out);
}

/// An upright line that hops over a level one.
fn bridge(grid: &Grid, cell: Cell, character: char, out: &mut String) {
    if "()".contains(character) && grid.at(cell, (-1, 0)) == '-' && grid.at(cell, (1, 0)) == '-' {
        let (x, y) = centre(cell);
        push_line((x, y - 16), (x, y - 8), out);
        push_line((x, y + 8), (x, y + 16), out);
        push_arc((x, y - 8), (x, y + 8), 9, character == ')', out);
    }
}

fn letter(cell: Cell, character: char, out: &mut String) {
    let (x, y) = centre(cell);
    let shade = match character {
        '▉' => Some("currentColor"),
        '▓' => Some("rgb(64,64,64)"),
        '▒' => Some("rgb(128,128,128)"),
        '░' => Some("rgb(191,191,191)"),
        _ => None,
    };
    if let Some(fill) = shade {
        let (left, top) = step((x, y), (-4, -8));
        _ = write!(out, "<rect x='{left}' y='{top}' width='8' height='16' fill='{fill}'></rect>");
        return;
    }
    let text = match character {
        '&' => "&amp;",
        '<' => "&lt;",
        '>' => "&gt;",
        _ => &character.to_string(),
    };
    _ = writeln!(
        out,
        "<text text-anchor='middle' x='{x}' y='{}' fill='currentColor' \
         style='font-size:1em'>{text}</text>",
        y + 4
    );
}
