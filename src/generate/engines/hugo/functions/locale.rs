//! How each language writes dates and numbers.
//!
//! `locales.tsv` records what Hugo 0.168 prints, with its oddities. A row has a tag and the columns
//! of [`Conventions`], whose items are divided by `|`. A regional row leaves empty what it shares
//! with its language.

use std::sync::LazyLock;

use foldhash::HashMap;
use jiff::ZonedDateTime;

use super::template::{Result, TemplateError};

/// Tags that sites use and Hugo has no data for.
const UNKNOWN_TO_HUGO: [&str; 16] = [
    "cn", "cz", "dk", "en-en", "en-uk", "gr", "jp", "kr", "no-no", "sr-rs", "tw", "ua", "zh-cn",
    "zh-hk", "zh-sg", "zh-tw",
];
/// The currencies whose symbols the table has.
const CURRENCIES: [&str; 16] = [
    "USD", "EUR", "GBP", "JPY", "CNY", "CHF", "CAD", "AUD", "INR", "BRL", "RUB", "KRW", "SEK",
    "NOK", "DKK", "PLN",
];

type Items = Vec<&'static str>;

pub struct Conventions {
    long_months: Items,
    short_months: Items,
    long_weekdays: Items,
    short_weekdays: Items,
    /// Full, long, medium and short, with directives much like those of `strftime`.
    dates: Items,
    times: Items,
    /// The decimal sign, and the one between thousands.
    separators: Items,
    /// For each [`NumberStyle`], the positive and the negative pattern. `%n` is the number, `%c`
    /// the currency and `%%` a percent sign.
    patterns: Items,
    symbols: Items,
}

#[derive(Clone, Copy)]
pub enum NumberStyle {
    Plain,
    Percent,
    Currency,
    Accounting,
}

static TABLE: LazyLock<HashMap<&str, Conventions>> = LazyLock::new(|| {
    let rows = include_str!("locales.tsv").lines().map(|row| row.split('\t').collect::<Items>());
    let rows: HashMap<_, _> = rows.map(|row| (row[0], row)).collect();
    let read = |tag: &'static str| {
        let language = &rows[tag.split_once('-').map_or(tag, |(language, _)| language)];
        let column = |index: usize| {
            let own = rows[tag].get(index).filter(|cell| !cell.is_empty());
            own.unwrap_or(&language[index]).split('|').collect()
        };
        Conventions {
            long_months: column(1),
            short_months: column(2),
            long_weekdays: column(3),
            short_weekdays: column(4),
            dates: column(5),
            times: column(6),
            separators: column(7),
            patterns: column(8),
            symbols: column(9),
        }
    };
    rows.keys().map(|&tag| (tag, read(tag))).collect()
});

fn normalized(tag: &str) -> String {
    tag.to_ascii_lowercase().replace('_', "-")
}

/// The first of the tags that Hugo may know, or English.
pub fn locale_tag(tags: &[&str]) -> String {
    let may_be_known = |tag: &String| {
        let language = tag.split('-').next().unwrap_or("");
        matches!(language.len(), 2 | 3) && !tag.contains('.') && !UNKNOWN_TO_HUGO.contains(&&**tag)
    };
    tags.iter().map(|tag| normalized(tag)).find(may_be_known).unwrap_or_else(|| "en".into())
}

impl Conventions {
    pub fn of(tag: &str) -> Result<&'static Self> {
        TABLE.get(tag).or_else(|| TABLE.get(&*locale_tag(&[tag]))).ok_or_else(|| {
            TemplateError::unsupported(format!("dates and numbers in the language {tag}"))
        })
    }

    pub fn month(&self, time: &ZonedDateTime, is_long: bool) -> &'static str {
        let names = if is_long { &self.long_months } else { &self.short_months };
        names[time.month() as usize - 1]
    }

    pub fn weekday(&self, time: &ZonedDateTime, is_long: bool) -> &'static str {
        let names = if is_long { &self.long_weekdays } else { &self.short_weekdays };
        names[time.weekday().to_sunday_zero_offset() as usize]
    }

    /// The four layouts of dates come first, then those of times.
    pub fn layout(&self, index: usize) -> &'static str {
        self.dates.get(index).unwrap_or_else(|| &self.times[index - self.dates.len()])
    }

    pub fn decimal_sign(&self) -> &'static str {
        self.separators[0]
    }

    pub fn group_sign(&self) -> &'static str {
        self.separators[1]
    }

    pub fn pattern(&self, style: NumberStyle, is_negative: bool) -> &'static str {
        self.patterns[2 * style as usize + usize::from(is_negative)]
    }

    pub fn symbol(&self, currency: &str) -> Result<&'static str> {
        let index = CURRENCIES.iter().position(|code| code.eq_ignore_ascii_case(currency));
        let lacking = || TemplateError::unsupported(format!("the currency {currency}"));
        index.map(|index| self.symbols[index]).ok_or_else(lacking)
    }
}
