//! The plural and the singular of English nouns, as Hugo forms them.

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
    ("stratum", "strata"),
    ("crisis", "crises"),
    ("thesis", "theses"),
    ("appendix", "appendices"),
    ("quota", "quotas"),
    ("fez", "fezzes"),
    ("toe", "toes"),
    ("use", "uses"),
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
    "media",
    "news",
    "series",
    "species",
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
    ("rtex", "rtices"),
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
    ("tra", "tra"),
    ("dia", "dia"),
    ("", "s"),
];

/// The ending of a plural and that of its singular. The first that fits counts.
const SINGULAR_ENDINGS: &[(&str, &str)] = &[
    ("movies", "movie"),
    ("cookies", "cookie"),
    ("ies", "y"),
    ("hives", "hive"),
    ("tives", "tive"),
    ("ives", "ife"),
    ("eaves", "eaf"),
    ("aves", "afe"),
    ("lves", "lf"),
    ("rves", "rfe"),
    ("shoes", "shoe"),
    ("oes", "o"),
    ("ndices", "ndex"),
    ("rtices", "rtex"),
    ("trices", "trix"),
    ("xes", "x"),
    ("aches", "ache"),
    ("ches", "ch"),
    ("shes", "sh"),
    ("sses", "ss"),
    ("ouses", "ouse"),
    ("auses", "ause"),
    ("uses", "us"),
    ("yses", "ysis"),
    ("zzes", "zz"),
    ("ta", "tum"),
    ("tra", "trum"),
    ("ea", "eum"),
    ("ss", "ss"),
    ("us", "us"),
    ("sis", "sis"),
    ("s", ""),
];

pub fn plural(name: &str) -> String {
    let word = last_word(name);
    let is_plural = IRREGULAR.iter().any(|(_, plural)| *plural == word);
    if name.is_empty() || is_plural || UNCOUNTED.contains(&&*word) {
        return name.to_owned();
    }
    let whole = IRREGULAR.iter().find(|(singular, _)| *singular == word).copied();
    with_ending(name, whole.unwrap_or_else(|| ending(name, ENDINGS)))
}

pub fn singular(name: &str) -> String {
    let word = last_word(name);
    let is_singular = IRREGULAR.iter().any(|(singular, _)| *singular == word);
    if is_singular || UNCOUNTED.contains(&&*word) {
        return name.to_owned();
    }
    match IRREGULAR.iter().find(|(_, plural)| *plural == word) {
        Some(&(singular, plural)) => with_ending(name, (plural, singular)),
        None => with_ending(name, ending(name, SINGULAR_ENDINGS)),
    }
}

/// In lower case. A word starts after a gap, or with a capital that follows a small letter.
fn last_word(name: &str) -> String {
    let starts_word = |pair: &[u8]| {
        b"-_ ".contains(&pair[0]) || (pair[0].is_ascii_lowercase() && pair[1].is_ascii_uppercase())
    };
    let start = name.as_bytes().windows(2).rposition(starts_word).map_or(0, |at| at + 1);
    name[start..].to_ascii_lowercase()
}

fn ending<'a>(name: &str, endings: &[(&'a str, &'a str)]) -> (&'a str, &'a str) {
    endings.iter().find(|(ending, _)| name.ends_with(ending)).copied().unwrap_or_default()
}

fn with_ending(name: &str, (old, new): (&str, &str)) -> String {
    // Letters that stay keep their case.
    let same = old.bytes().zip(new.bytes()).take_while(|(a, b)| a == b).count();
    [&name[..name.len() - old.len() + same], &new[same..]].concat()
}
