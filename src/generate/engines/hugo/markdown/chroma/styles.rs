//! Chroma's colour schemes.
//!
//! `styles.txt` holds what `hugo gen chromastyles` prints for each. It opens with the classes and
//! their names. Then each line has a style's name, its mode, its twin in the other mode, and its
//! rules, in which `_` stands for a background and `b`, `i` and `u` for bold, italic and underlined.

use std::fmt::Write;
use std::sync::{LazyLock, OnceLock};

use foldhash::HashMap;

use crate::generate::engines::hugo::markdown::functions::option;
use crate::generate::engines::hugo::template::{Map, Result, TemplateError, Value};

const TABLE: &str = include_str!("styles.txt");
/// The style that an unknown name gives.
const FALLBACK: &str = "swapoff";
const NUMBER: &str = "white-space:pre;-webkit-user-select:none;user-select:none;margin-right:0.4em;padding:0 0.4em 0 0.4em";
pub const TEXT_SIZE: &str = "-webkit-text-size-adjust:none;";

/// The rules that all styles share.
const LAYOUT: [(&str, &str); 4] = [
    ("lnlinks", "outline:none;text-decoration:none;color:inherit"),
    ("lntd", "vertical-align:top;padding:0;margin:0;border:0;"),
    ("lntable", "border-spacing:0;padding:0;margin:0;border:0;"),
    ("line", "display:flex;"),
];

type Rules = HashMap<&'static str, String>;

pub struct Style {
    name: &'static str,
    mode: &'static str,
    twin: &'static str,
    written: &'static str,
    rules: OnceLock<Rules>,
}

static STYLES: LazyLock<Vec<Style>> = LazyLock::new(|| {
    let lines = TABLE.lines().skip_while(|line| !line.is_empty());
    let styles = lines.filter_map(|line| match line.splitn(4, ' ').collect::<Vec<_>>()[..] {
        [name, mode, twin, written] => {
            Some(Style { name, mode, twin, written, rules: OnceLock::new() })
        }
        _ => None,
    });
    styles.collect()
});

impl Style {
    fn find(name: &str) -> Option<&'static Self> {
        STYLES.iter().find(|style| style.name.eq_ignore_ascii_case(name))
    }

    pub fn named(name: &str) -> &'static Self {
        Self::find(name).or_else(|| Self::find(FALLBACK)).unwrap_or(&STYLES[0])
    }

    /// The declarations for a class, which may be none.
    pub fn css(&self, class: &str) -> &str {
        self.rules.get_or_init(|| self.read()).get(class).map_or("", String::as_str)
    }

    fn read(&self) -> Rules {
        let mut rules: Rules =
            LAYOUT.iter().map(|(class, css)| (*class, (*css).to_owned())).collect();
        for (classes, short) in self.written.split(' ').filter_map(|rule| rule.split_once('=')) {
            rules.extend(
                classes.split(',').map(|class| (class, declarations(class, short.split(';')))),
            );
        }
        let background = rules.entry("bg").or_default();
        background.push(';');
        let wrapper = [background, TEXT_SIZE].concat();
        rules.insert("chroma", wrapper);
        rules
    }
}

fn declarations<'a>(class: &str, words: impl Iterator<Item = &'a str>) -> String {
    let layout = matches!(class, "ln" | "lnt").then(|| NUMBER.to_owned());
    let own = words.filter_map(|word| match word {
        "b" | "bold" => Some("font-weight:bold".to_owned()),
        "i" | "italic" => Some("font-style:italic".to_owned()),
        "u" | "underline" => Some("text-decoration:underline".to_owned()),
        _ if word.starts_with('#') => Some(format!("color:{word}")),
        _ => Some(format!(
            "background-color:#{}",
            word.strip_prefix('_').or(word.strip_prefix("bg:#"))?
        )),
    });
    layout.into_iter().chain(own).collect::<Vec<_>>().join(";")
}

/// The text of `css.ChromaStyles`.
pub fn style_sheet(site_style: &str, options: &Map) -> Result<String> {
    let text =
        |name: &str| option(options, name).and_then(Value::as_str).filter(|it| !it.is_empty());
    let flag = |name: &str| option(options, name).is_some_and(Value::is_true);
    let name = text("style").unwrap_or(site_style);
    let mut style = Style::find(name)
        .ok_or_else(|| TemplateError::new(format!("no style is called `{name}`")))?;
    if let Some(mode) = text("mode").filter(|mode| *mode != style.mode) {
        let twin = Style::find(style.twin).filter(|twin| twin.mode == mode);
        style = twin
            .ok_or_else(|| TemplateError::new(format!("the style `{name}` has no {mode} mode")))?;
    }
    let mode_class = text(if style.mode == "dark" { "classDark" } else { "classLight" });
    let outer = if flag("modeSelector") {
        format!(".{} ", mode_class.unwrap_or(style.mode))
    } else {
        String::new()
    };
    let mut sheet = String::new();
    let names = TABLE.lines().take_while(|line| !line.is_empty()).flat_map(|line| line.split(' '));
    for (class, name) in names.filter_map(|pair| pair.split_once('=')) {
        let given = match class {
            "hl" => text("highlightStyle"),
            "ln" => text("lineNumbersInlineStyle"),
            "lnt" => text("lineNumbersTableStyle"),
            _ => None,
        };
        let css = given
            .map_or_else(|| style.css(class).to_owned(), |it| declarations(class, it.split(' ')));
        if css.is_empty() {
            continue;
        }
        if !flag("omitClassComments") {
            let _ = write!(sheet, "/* {name} */ ");
        }
        let wrapper = if matches!(class, "bg" | "chroma") { "" } else { ".chroma " };
        let _ = writeln!(sheet, "{outer}{wrapper}.{class} {{ {css} }}");
    }
    Ok(sheet)
}
