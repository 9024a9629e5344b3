//! Colours as schemes write them, and as far as the terminal can show them.

use ratatui::style::Color;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Depth {
    None,
    Sixteen,
    Indexed,
    Full,
}

impl Depth {
    /// `variable` gives the value of an environment variable, or nothing.
    pub fn detect(variable: &dyn Fn(&str) -> String) -> Self {
        let term = variable("TERM");
        let says = |words: &[&str]| words.iter().any(|word| term.contains(word));
        if !variable("NO_COLOR").is_empty() || term == "dumb" || term.starts_with("vt") {
            Self::None
        } else if matches!(&*variable("COLORTERM"), "truecolor" | "24bit")
            // SSH drops COLORTERM, but these names say as much.
            || says(&["direct", "kitty", "ghostty", "alacritty", "wezterm", "foot"])
        {
            Self::Full
        } else if says(&["256"]) {
            Self::Indexed
        } else {
            Self::Sixteen
        }
    }

    /// The nearest colour that the terminal has.
    pub fn reduce(self, colour: Color) -> Color {
        match (self, colour) {
            (Self::None, _) => Color::Reset,
            (Self::Indexed, Color::Rgb(red, green, blue)) => nearest([red, green, blue], 16..=255),
            (Self::Sixteen, Color::Rgb(red, green, blue)) => nearest([red, green, blue], 0..=15),
            (Self::Sixteen, Color::Indexed(index)) => nearest(channels(index), 0..=15),
            _ => colour,
        }
    }
}

fn nearest(wanted: [u8; 3], indices: std::ops::RangeInclusive<u8>) -> Color {
    let distance = |index: &u8| {
        let differences = channels(*index).into_iter().zip(wanted).map(|(a, b)| a.abs_diff(b));
        differences.map(|difference| u32::from(difference).pow(2)).sum::<u32>()
    };
    Color::Indexed(indices.min_by_key(distance).unwrap_or_default())
}

/// A colour of xterm's table.
fn channels(index: u8) -> [u8; 3] {
    match index {
        8 => [127; 3],
        0..16 => [1, 2, 4].map(|bit| if index & bit == 0 { 0 } else { 205 + index / 8 * 50 }),
        16..232 => {
            [36, 6, 1].map(|step| [0, 95, 135, 175, 215, 255][usize::from((index - 16) / step % 6)])
        }
        232.. => [8 + (index - 232) * 10; 3],
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_environment_says_how_many_colours_there_are() {
        for (variables, depth) in [
            (&[("TERM", "tmux-256color")][..], Depth::Indexed),
            (&[("TERM", "xterm"), ("COLORTERM", "truecolor")], Depth::Full),
            (&[("TERM", "screen")], Depth::Sixteen),
            (&[("COLORTERM", "truecolor"), ("NO_COLOR", "1")], Depth::None),
        ] {
            let value = |name: &str| variables.iter().find(|it| it.0 == name).map_or("", |it| it.1);
            assert_eq!(Depth::detect(&|name| value(name).to_owned()), depth);
        }
    }

    #[test]
    fn colours_fall_back_to_the_nearest() {
        assert_eq!(Depth::Indexed.reduce(Color::Rgb(250, 130, 5)), Color::Indexed(208));
        assert_eq!(Depth::Sixteen.reduce(Color::Rgb(200, 20, 20)), Color::Indexed(1));
    }
}
