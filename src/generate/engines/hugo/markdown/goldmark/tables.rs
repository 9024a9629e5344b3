//! Tables. Goldmark finds them in the lines of a finished paragraph, so they end where it ends.

use std::ops::Range;

use super::tree::{Block, Cell, Kind, Table, Text, column};

/// Short rows are filled up, so a small text could ask for a huge table.
const CELL_LIMIT: usize = 1 << 20;

/// Takes the lines that are a table off the end of a paragraph whose container starts at `margin`.
pub fn take(source: &str, lines: &mut Vec<Range<usize>>, margin: usize) -> Option<Block> {
    let (index, alignments) = lines.iter().enumerate().skip(1).find_map(|(index, line)| {
        let alignments = alignments(&source[line.clone()])?;
        let is_indented = column(source, line.start) >= margin + 4;
        (!is_indented).then_some((index, alignments))
    })?;
    let head = lines[index - 1].clone();
    if cells(source, head.clone()).len() > alignments.len()
        || alignments.len().saturating_mul(lines.len()) > CELL_LIMIT
    {
        return None;
    }
    let rows = [&head].into_iter().chain(&lines[index + 1..]).map(|line| {
        let written = cells(source, line.clone()).into_iter().zip(&alignments);
        let mut row: Vec<_> = written
            .map(|(range, alignment)| Cell { text: Text::new(source, &[range]), alignment })
            .collect();
        row.resize_with(alignments.len(), || Cell { text: Text::default(), alignment: "" });
        row
    });
    let table = Table { rows: rows.collect() };
    lines.truncate(index - 1);
    Some(Block::new(Kind::Table(table), head.start))
}

fn alignments(line: &str) -> Option<Vec<&'static str>> {
    if !line.bytes().all(|byte| b" \t-|:".contains(&byte)) || line.bytes().all(|byte| byte == b'-')
    {
        return None;
    }
    let line = line.trim_ascii();
    let line = line.strip_prefix('|').unwrap_or(line);
    let columns = line.strip_suffix('|').unwrap_or(line).split('|').map(|column| {
        let column = column.trim_ascii();
        let dashes = column.strip_prefix(':').unwrap_or(column);
        let dashes = dashes.strip_suffix(':').unwrap_or(dashes);
        if dashes.is_empty() || dashes.bytes().any(|byte| byte != b'-') {
            return None;
        }
        Some(match (column.starts_with(':'), column.ends_with(':')) {
            (true, true) => "center",
            (true, false) => "left",
            (false, true) => "right",
            (false, false) => "",
        })
    });
    columns.collect()
}

fn cells(source: &str, line: Range<usize>) -> Vec<Range<usize>> {
    let bytes = source.as_bytes();
    let mut end = line.start + source[line.clone()].trim_ascii_end().len();
    let mut start = line.start + usize::from(bytes[line.start] == b'|');
    if source[line.start..end].ends_with('|') && !source[line.start..end].ends_with("\\|") {
        end -= 1;
    }
    let mut cells = Vec::new();
    while start < end {
        let is_border = |&at: &usize| bytes[at] == b'|' && bytes[at - 1] != b'\\';
        let border = (start..end).find(is_border).unwrap_or(end);
        cells.push(border - source[start..border].trim_ascii_start().len()..border);
        start = border + 1;
    }
    cells
}
