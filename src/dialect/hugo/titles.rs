//! The titles that Hugo generates for sections, taxonomies and terms.

use crate::front_matter::Node;
use crate::source::capitalise;

const SMALL_WORDS: [&str; 21] = [
    "a", "an", "and", "as", "at", "but", "by", "en", "for", "if", "in", "nor", "of", "on", "or",
    "per", "the", "to", "v", "via", "vs",
];
/// The Chicago style keeps longer prepositions small too.
const PREPOSITIONS: [&str; 34] = [
    "about", "above", "across", "after", "against", "along", "among", "around", "before", "behind",
    "below", "beside", "between", "beyond", "down", "during", "from", "inside", "into", "like",
    "near", "off", "onto", "out", "over", "since", "than", "through", "under", "until", "up",
    "with", "within", "without",
];

/// These words have a plural that follows no rule.
const IRREGULAR: &[(&str, &str)] = &[
    ("person", "people"),
    ("child", "children"),
    ("man", "men"),
    ("woman", "women"),
    ("mouse", "mice"),
    ("goose", "geese"),
    ("tooth", "teeth"),
    ("foot", "feet"),
    ("ox", "oxen"),
    ("quiz", "quizzes"),
    ("alias", "aliases"),
    ("criterion", "criteria"),
    ("datum", "data"),
    ("medium", "media"),
    ("axis", "axes"),
    ("cactus", "cacti"),
    ("corpus", "corpora"),
    ("focus", "foci"),
    ("genus", "genera"),
    ("radius", "radii"),
    ("syllabus", "syllabi"),
    ("phenomenon", "phenomena"),
    ("potato", "potatoes"),
    ("tomato", "tomatoes"),
    ("stadium", "stadiums"),
    ("thief", "thieves"),
    ("salesman", "salesmen"),
    ("vita", "vitae"),
];
const UNCOUNTED: &[&str] = &[
    "chassis",
    "equipment",
    "information",
    "fish",
    "sheep",
    "deer",
    "money",
    "rice",
    "police",
    "aircraft",
    "you",
    "salmon",
];
/// An ending and what it becomes. The first that fits counts.
const ENDINGS: &[(&str, &str)] = &[
    ("quy", "quies"),
    ("ea", "ea"),
    ("afe", "aves"),
    ("sis", "ses"),
    ("ss", "sses"),
    ("us", "uses"),
    ("s", "s"),
    ("dex", "dices"),
    ("tex", "tices"),
    ("dix", "dices"),
    ("trix", "trices"),
    ("x", "xes"),
    ("ch", "ches"),
    ("sh", "shes"),
    ("z", "zes"),
    ("ay", "ays"),
    ("ey", "eys"),
    ("oy", "oys"),
    ("uy", "uys"),
    ("y", "ies"),
    ("eaf", "eaves"),
    ("lf", "lves"),
    ("rf", "rves"),
    ("ife", "ives"),
    ("io", "ios"),
    ("to", "tos"),
    ("oo", "oos"),
    ("no", "nos"),
    ("lo", "los"),
    ("o", "oes"),
    ("tum", "ta"),
    ("dium", "dia"),
    ("ta", "ta"),
    ("dia", "dia"),
    ("", "s"),
];

pub struct Titles {
    pluralize: bool,
    /// `none` if titles are not capitalised.
    style: String,
}

impl Titles {
    pub fn read(settings: &Node) -> Self {
        let style = settings.text_at("titleCaseStyle").unwrap_or_default().to_lowercase();
        Self {
            pluralize: settings.flag_at("pluralizeListTitles") != Some(false),
            style: if settings.flag_at("capitalizeListTitles") == Some(false) {
                "none".into()
            } else {
                style
            },
        }
    }

    pub fn of_section(&self, name: &str) -> String {
        self.capitalize(&if self.pluralize { plural(name) } else { name.to_owned() })
    }

    pub fn capitalize(&self, text: &str) -> String {
        let is_gap = |c: char| match &*self.style {
            "go" => c.is_whitespace() || (c.is_ascii() && !c.is_ascii_alphanumeric() && c != '_'),
            _ => c.is_whitespace() || "-/".contains(c),
        };
        let words: Vec<&str> = match &*self.style {
            "none" => return text.to_owned(),
            "firstupper" => vec![text],
            _ => text.split_inclusive(is_gap).collect(),
        };
        let convert = |(index, word): (usize, &&str)| {
            let bare = word.trim_end_matches(|c| is_gap(c) || c == '.').to_lowercase();
            let is_small = SMALL_WORDS.contains(&&*bare)
                || (self.style == "chicago" && PREPOSITIONS.contains(&&*bare));
            let is_inside =
                index > 0 && index + 1 < words.len() && !words[index - 1].trim_end().ends_with(':');
            if is_small && is_inside && self.style != "go" {
                word.to_lowercase()
            } else {
                with_capital(word)
            }
        };
        words.iter().enumerate().map(convert).collect()
    }
}

fn with_capital(word: &str) -> String {
    let (before, rest) = word.split_at(word.find(char::is_alphanumeric).unwrap_or(0));
    before.to_owned() + &capitalise(rest)
}

fn plural(name: &str) -> String {
    let start = name.rfind(['-', '_', ' ']).map_or(0, |at| at + 1);
    let word = name[start..].to_ascii_lowercase();
    if UNCOUNTED.contains(&&*word) || IRREGULAR.iter().any(|(_, plural)| *plural == word) {
        return name.to_owned();
    }
    let whole = IRREGULAR.iter().find(|(singular, _)| *singular == word);
    let (old, new) = whole
        .or_else(|| ENDINGS.iter().find(|(ending, _)| word.ends_with(ending)))
        .copied()
        .unwrap_or_default();
    // Letters that stay keep their case.
    let same = old.bytes().zip(new.bytes()).take_while(|(a, b)| a == b).count();
    [&name[..name.len() - old.len() + same], &new[same..]].concat()
}
