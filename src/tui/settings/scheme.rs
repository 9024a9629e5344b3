//! Colour schemes: a style for each part that the screen has.

use std::collections::BTreeMap;
use std::path::Path;

use ratatui::style::{Color, Modifier, Style};

use super::colour::Depth;
use super::file::{self, Setting};
use crate::source::{Error, Result};

pub const BUILT_IN: &[(&str, &str)] = &[
    ("dark", include_str!("../../../themes/terminal/dark.toml")),
    ("light", include_str!("../../../themes/terminal/light.toml")),
    ("terminal", include_str!("../../../themes/terminal/terminal.toml")),
];

macro_rules! scheme {
    ($($part:ident)*) => {
        /// `themes/terminal/dark.toml` says what each part is.
        #[derive(Clone, Debug, Default)]
        pub struct Scheme {
            $(pub $part: Style,)*
        }

        impl Scheme {
            const PARTS: &[&str] = &[$(stringify!($part)),*];

            fn part(&mut self, name: &str) -> Option<&mut Style> {
                match name {
                    $(stringify!($part) => Some(&mut self.$part),)*
                    _ => None,
                }
            }
        }
    };
}

scheme! {
    text muted accent key bar badge border border_focused title title_focused group
    selected selected_inactive matched found field
    error warning info success changed added removed
    line_number line_number_current heading markup link target broken doubtful code quote shortcode
    keyword string comment constant function kind
}

impl Scheme {
    /// A line with a mistake goes to `mistakes`, and leaves its part as it was.
    pub fn load(folder: &Path, name: &str, depth: Depth, mistakes: &mut Vec<Error>) -> Self {
        let files = file::layers(BUILT_IN, folder, name, mistakes);
        let mut palette = BTreeMap::new();
        let mut styles = Vec::new();
        for section in files.iter().flat_map(|file| file.settings()) {
            match (section.name, section.section()) {
                (_, Err(error)) => mistakes.push(error),
                ("styles", Ok(mut settings)) => styles.append(&mut settings),
                ("palette", Ok(settings)) => {
                    for setting in settings {
                        match setting.text().and_then(|text| colour(&setting, text, &palette)) {
                            Ok(colour) => drop(palette.insert(setting.name, colour)),
                            Err(error) => mistakes.push(error),
                        }
                    }
                }
                (other, _) => {
                    mistakes.push(section.unknown("section", other, ["palette", "styles"]))
                }
            }
        }
        let mut scheme = Self::default();
        for setting in styles {
            match (scheme.part(setting.name), style(&setting, &palette, depth)) {
                (Some(part), Ok(style)) => *part = style,
                (Some(_), Err(error)) => mistakes.push(error),
                (None, _) => {
                    mistakes.push(setting.unknown("style", setting.name, Self::PARTS.to_vec()));
                }
            }
        }
        scheme
    }
}

/// Reads words such as `bold yellow on #102030`.
fn style(setting: &Setting, palette: &BTreeMap<&str, Color>, depth: Depth) -> Result<Style> {
    let mut style = Style::new();
    let mut words = setting.text()?.split_whitespace();
    let colour = |word| colour(setting, word, palette).map(|colour| depth.reduce(colour));
    while let Some(word) = words.next() {
        style = match word {
            "bold" => style.add_modifier(Modifier::BOLD),
            "dim" => style.add_modifier(Modifier::DIM),
            "italic" => style.add_modifier(Modifier::ITALIC),
            "underline" => style.add_modifier(Modifier::UNDERLINED),
            "reverse" => style.add_modifier(Modifier::REVERSED),
            "on" => style.bg(colour(words.next().unwrap_or_default())?),
            _ => style.fg(colour(word)?),
        };
    }
    Ok(style)
}

fn colour(setting: &Setting, word: &str, palette: &BTreeMap<&str, Color>) -> Result<Color> {
    let own = palette.get(word).copied().or_else(|| word.parse().ok());
    own.ok_or_else(|| {
        let error = setting.error(format!("`{word}` is not a colour"));
        error.with_help("use #rrggbb, a number up to 255, or a name from the palette")
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn built_in_schemes_have_no_mistakes_and_leave_no_part_out() {
        for (name, _) in BUILT_IN {
            let mut mistakes = Vec::new();
            let mut scheme = Scheme::load(Path::new("absent"), name, Depth::Full, &mut mistakes);
            assert_eq!(mistakes, []);
            for part in Scheme::PARTS {
                assert_ne!(scheme.part(part), Some(&mut Style::new()), "{name}: {part}");
            }
        }
    }

    #[test]
    fn a_user_file_overrides_what_it_names_and_its_mistakes_are_placed() {
        let folder = tempfile::tempdir().unwrap();
        let text = "[palette]\nred = \"#ff0000\"\n[styles]\nlink = \"bold blu\"\n";
        std::fs::write(folder.path().join("dark.toml"), text).unwrap();
        let mut mistakes = Vec::new();
        let scheme = Scheme::load(folder.path(), "dark", Depth::Full, &mut mistakes);
        assert_eq!(scheme.error.fg, Some(Color::Rgb(255, 0, 0)));
        assert!(scheme.link.fg.is_some());
        assert!(mistakes[0].to_string().contains("dark.toml:4:1: `blu` is not a colour"));
    }
}
