//! Colours for code blocks.

use std::ops::Range;

use ratatui::style::Style;

use crate::tui::app::App;
use crate::tui::settings::Scheme;

#[derive(Default)]
pub struct CodeColours {}

impl CodeColours {
    pub fn of_line(
        &self,
        _language: &str,
        line: &str,
        scheme: &Scheme,
    ) -> Vec<(Range<usize>, Style)> {
        vec![(0..line.len(), scheme.code)]
    }
}

pub fn request(_app: &mut App, _shown: &Range<usize>) {}
