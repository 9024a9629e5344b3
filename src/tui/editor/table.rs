//! Lining up the columns of a Markdown table.

use super::{Editor, wrap};

impl Editor {
    /// Pads the table at the cursor. False if there is none.
    pub fn align_table(&mut self) -> bool {
        let row = self.row();
        let top = self.text.row_at(self.floor);
        let is_row = |row: &usize| self.text.line(*row).contains('|');
        let first = (top..=row).rev().take_while(is_row).last();
        let last = (row..=self.text.last_row()).take_while(is_row).last();
        let (Some(first), Some(last)) = (first, last) else { return false };
        let lines: Vec<&str> = (first..=last).map(|row| self.text.line(row)).collect();
        let Some(aligned) = align(&lines) else { return false };

        let before = &self.text()[self.line_range(row).start..self.cursor()];
        let bars_passed = bars(before).count() + usize::from(!indent_is_followed_by_bar(before));
        let mut text = String::new();
        let mut cursor = 0;
        for (line, number) in aligned.iter().zip(first..) {
            if number == row {
                let bar = bars(line).take(bars_passed).last().unwrap_or(0);
                cursor = text.len() + (bar + 2).min(line.len());
            }
            text.push_str(line);
            text.push_str(if number < last { self.text.line_end(number) } else { "" });
        }
        let range = self.line_range(first).start..self.line_range(last).end;
        self.replace_and_select(range, &text, cursor..cursor);
        true
    }
}

fn align(lines: &[&str]) -> Option<Vec<String>> {
    let first = lines.first()?;
    let margin = &first[..first.len() - without_margin(first).len()];
    let rows: Vec<Vec<&str>> = lines.iter().map(|line| cells(line)).collect();
    let is_rule = |cell: &&str| !cell.is_empty() && cell.trim_matches([':', '-']).is_empty();
    let rule = rows.get(1).filter(|rule| rule.iter().all(is_rule))?;
    let mut widths = vec![3; rows.iter().map(Vec::len).max()?];
    for row in rows.iter().take(1).chain(rows.iter().skip(2)) {
        for (width, cell) in widths.iter_mut().zip(row) {
            *width = wrap::advance(0, cell).max(*width);
        }
    }
    let line = |(number, row): (usize, &Vec<&str>)| {
        // Cells beyond the header are kept, but the header itself does not grow to them.
        let count = row.len().max(rows[0].len());
        let padded = widths.iter().take(count).enumerate().map(|(index, &width)| {
            let marks = rule.get(index).copied().unwrap_or_default();
            let sides = (marks.starts_with(':'), marks.ends_with(':'));
            match number {
                1 => ruled(width, sides),
                _ => padded(row.get(index).copied().unwrap_or_default(), width, sides),
            }
        });
        format!("{margin}| {} |", padded.collect::<Vec<_>>().join(" | "))
    };
    Some(rows.iter().enumerate().map(line).collect())
}

fn ruled(width: usize, (left, right): (bool, bool)) -> String {
    let end = |colon| if colon { ":" } else { "-" };
    [end(left), &"-".repeat(width - 2), end(right)].concat()
}

fn padded(cell: &str, width: usize, sides: (bool, bool)) -> String {
    let spare = width - wrap::advance(0, cell);
    let before = match sides {
        (true, true) => spare / 2,
        (false, true) => spare,
        _ => 0,
    };
    [&" ".repeat(before), cell, &" ".repeat(spare - before)].concat()
}

fn cells(line: &str) -> Vec<&str> {
    let line = without_margin(line).trim_end();
    let line = line.strip_prefix('|').unwrap_or(line);
    let mut cells = Vec::new();
    let mut start = 0;
    for bar in bars(line) {
        cells.push(line[start..bar].trim());
        start = bar + 1;
    }
    cells.extend((start < line.len()).then(|| line[start..].trim()));
    cells
}

fn bars(line: &str) -> impl Iterator<Item = usize> {
    line.match_indices('|').map(|(at, _)| at).filter(|&at| !line[..at].ends_with('\\'))
}

fn without_margin(line: &str) -> &str {
    line.trim_start_matches([' ', '\t', '>'])
}

fn indent_is_followed_by_bar(line: &str) -> bool {
    without_margin(line).starts_with('|')
}
