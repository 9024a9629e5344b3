//! The function `strings.Diff`.

use std::fmt::Write;
use std::ops::Range;

use similar::{Algorithm, DiffTag, capture_diff_slices, group_diff_ops};

use super::arguments::texts;
use super::template::{Env, FunctionTable, Result, Value};

pub const FUNCTIONS: FunctionTable = &[("strings.Diff", diff)];

fn diff(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let [old_name, old, new_name, new] = texts(arguments)?;
    if old == new {
        return Ok("".into());
    }
    let [old, new] = [&old, &new].map(|text| text.split_inclusive('\n').collect::<Vec<_>>());
    env.budget().spend(old.len().saturating_mul(new.len()) / 100)?;
    let mut out = format!("diff {old_name} {new_name}\n--- {old_name}\n+++ {new_name}\n");
    for hunk in group_diff_ops(capture_diff_slices(Algorithm::Patience, &old, &new), 3) {
        let (Some(first), Some(last)) = (hunk.first(), hunk.last()) else { continue };
        let removed = span(first.old_range().start..last.old_range().end);
        let added = span(first.new_range().start..last.new_range().end);
        let _ = writeln!(out, "@@ -{removed} +{added} @@");
        for change in &hunk {
            if change.tag() == DiffTag::Equal {
                write_lines(&mut out, " ", &old[change.old_range()]);
            } else {
                write_lines(&mut out, "-", &old[change.old_range()]);
                write_lines(&mut out, "+", &new[change.new_range()]);
            }
        }
    }
    Ok(out.into())
}

fn span(lines: Range<usize>) -> String {
    format!("{},{}", lines.start + usize::from(!lines.is_empty()), lines.len())
}

fn write_lines(out: &mut String, sign: &str, lines: &[&str]) {
    for line in lines {
        out.extend([sign, line]);
        if !line.ends_with('\n') {
            out.push_str("\n\\ No newline at end of file\n");
        }
    }
}
