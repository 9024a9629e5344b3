//! Which plural form a number takes in each language, by the cardinal rules of Unicode's CLDR.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Zero,
    One,
    Two,
    Few,
    Many,
    Other,
}

impl Form {
    /// The names are in the order of the forms.
    pub const NAMES: [&str; 6] = ["zero", "one", "two", "few", "many", "other"];
}

/// A number as it is written, without its sign.
#[derive(Clone, Copy)]
pub struct Count {
    whole: u64,
    /// The digits after the point, as a number.
    fraction: u64,
    has_point: bool,
}

impl Count {
    pub fn parse(text: &str) -> Option<Self> {
        let text = text.strip_prefix('-').unwrap_or(text);
        let (whole, fraction) = text.split_once('.').unwrap_or((text, "0"));
        let fraction = fraction.get(..18).unwrap_or(fraction).parse().ok()?;
        Some(Self { whole: whole.parse().ok()?, fraction, has_point: text.contains('.') })
    }
}

/// `language` has no region, except for `pt-pt`. One that is not known counts as English does.
pub fn form(language: &str, count: Count) -> Form {
    use Form::{One, Other, Two, Zero};
    let Count { whole, fraction, has_point } = count;
    let is = |number: u64| whole == number && fraction == 0;
    let one_if = |is_one: bool| if is_one { One } else { Other };
    let ends_in_one = |number: u64| number % 10 == 1 && number % 100 != 11;
    match language {
        "bm" | "bo" | "dz" | "id" | "ig" | "ii" | "in" | "ja" | "jbo" | "jv" | "km" | "ko"
        | "lo" | "ms" | "my" | "sah" | "sg" | "su" | "th" | "to" | "vi" | "wo" | "yo" | "yue"
        | "zh" => Other,
        "am" | "as" | "bn" | "doi" | "fa" | "gu" | "hi" | "kn" | "pcm" | "zu" => {
            one_if(whole == 0 || is(1))
        }
        "ff" | "fr" | "hy" | "kab" | "pt" => one_if(whole <= 1),
        "ak" | "bho" | "ln" | "mg" | "nso" | "pa" | "ti" | "wa" => one_if(is(0) || is(1)),
        "si" => one_if(is(0) || is(1) || (whole == 0 && fraction == 1)),
        "af" | "az" | "bg" | "ckb" | "el" | "eo" | "es" | "eu" | "fo" | "ha" | "hu" | "ka"
        | "kk" | "ku" | "ky" | "lb" | "ml" | "mn" | "mr" | "nb" | "ne" | "nn" | "no" | "or"
        | "ps" | "so" | "sq" | "ta" | "te" | "tk" | "tr" | "ug" | "uz" | "xh" => one_if(is(1)),
        "da" => one_if(is(1) || (fraction != 0 && whole <= 1)),
        "is" => one_if(fraction != 0 || ends_in_one(whole)),
        "mk" => one_if((!has_point && ends_in_one(whole)) || ends_in_one(fraction)),
        "ceb" | "fil" | "tl" => {
            one_if(!matches!(if has_point { fraction } else { whole } % 10, 4 | 6 | 9))
        }
        "lv" if fraction == 0 && (whole % 10 == 0 || (11..=19).contains(&(whole % 100))) => Zero,
        "lv" => one_if(ends_in_one(if fraction == 0 { whole } else { fraction })),
        "iu" | "se" | "sma" | "smj" | "smn" | "sms" if is(2) => Two,
        _ => form_among_many(language, count).unwrap_or(one_if(whole == 1 && !has_point)),
    }
}

/// The languages with more than two forms. `None` leaves the choice between `one` and `other`.
fn form_among_many(language: &str, count: Count) -> Option<Form> {
    use Form::{Few, Many, One, Other, Two, Zero};
    let Count { whole, fraction, has_point } = count;
    let east_slavic = |number: u64, rest: Form| match (number % 10, number % 100) {
        (_, 11..=14) => rest,
        (1, _) => One,
        (2..=4, _) => Few,
        _ => rest,
    };
    Some(match (language, whole, whole % 100) {
        ("bs" | "hr" | "sh" | "sr", ..) => {
            east_slavic(if has_point { fraction } else { whole }, Other)
        }
        ("cs" | "sk", ..) if has_point => Many,
        ("lt", ..) if fraction != 0 => Many,
        ("mo" | "ro" | "sl", ..) if has_point => Few,
        ("pl" | "ru" | "uk" | "he" | "iw", ..) if has_point => Other,
        _ if fraction != 0 => Other,
        ("be" | "ru" | "uk", ..) => east_slavic(whole, Many),
        ("pl", 1, _) => One,
        ("pl", ..) if east_slavic(whole, Many) == Few => Few,
        ("pl", ..) => Many,
        ("cs" | "sk", 2..=4, _) => Few,
        ("lt", _, 11..=19) => Other,
        ("lt", ..) if whole % 10 == 1 => One,
        ("lt", ..) if whole % 10 > 1 => Few,
        ("mo" | "ro", 0, _) | ("mo" | "ro", _, 2..=19) => Few,
        ("sl" | "dsb" | "hsb", _, 1) => One,
        ("sl" | "dsb" | "hsb", _, 2) => Two,
        ("sl" | "dsb" | "hsb", _, 3 | 4) => Few,
        ("ar" | "cy", 0, _) => Zero,
        ("ar" | "cy" | "ga" | "he" | "iw", 2, _) | ("gd", 2 | 12, _) => Two,
        ("ar", _, 3..=10) | ("cy", 3, _) | ("ga", 3..=6, _) => Few,
        ("ar", _, 11..=99) | ("cy", 6, _) | ("ga", 7..=10, _) => Many,
        ("he" | "iw", 11.., _) if whole % 10 == 0 => Many,
        ("gd", 11, _) => One,
        ("gd", 3..=19, _) | ("mt", 0, _) | ("mt", _, 2..=10) => Few,
        ("mt", _, 11..=19) => Many,
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_language_has_its_own_forms() {
        let numbers = ["0", "1", "2", "5", "11", "21", "22", "1.5"];
        for (language, expected) in [
            ("en", "other one other other other other other other"),
            ("fr", "one one other other other other other one"),
            ("ja", "other other other other other other other other"),
            ("ru", "many one few many many one few other"),
            ("pl", "many one few many many many few other"),
            ("cs", "other one few other other other other many"),
            ("ar", "zero one two few many many many other"),
        ] {
            let name = |number| Form::NAMES[form(language, Count::parse(number).unwrap()) as usize];
            assert_eq!(numbers.map(name).join(" "), expected, "{language}");
        }
    }
}
