//! Differences between texts, as coloured lines.

use std::time::Duration;

use ratatui::text::Line;
use similar::TextDiff;

use crate::tui::settings::Scheme;

pub fn between(old: &str, new: &str, scheme: &Scheme) -> Vec<Line<'static>> {
    let diff = TextDiff::configure().timeout(Duration::from_millis(200)).diff_lines(old, new);
    coloured(&diff.unified_diff().context_radius(2).missing_newline_hint(false).to_string(), scheme)
}

/// Colours a unified diff.
pub fn coloured(unified: &str, scheme: &Scheme) -> Vec<Line<'static>> {
    let line = |line: &str| {
        let style = match line.as_bytes() {
            [b'+', ..] => scheme.added,
            [b'-', ..] => scheme.removed,
            [b'@', ..] => scheme.info,
            _ => scheme.muted,
        };
        Line::styled(line.replace('\t', "    "), style)
    };
    unified.lines().map(line).collect()
}
