//! A page's four dates, as times with the offsets that they were written with.

use jiff::tz::TimeZone;
use jiff::{SignedDuration, Timestamp, ZonedDateTime};

use super::super::state::State;
use super::super::template::Value;
use super::terms::Terms;
use super::tree::{self, Tree};
use crate::front_matter::Node;
use crate::model::{Kind, PageId, parse_date};

/// The keys that hold dates unless the settings say otherwise.
const USUAL_KEYS: [&str; 8] = [
    "publishdate",
    "pubdate",
    "published",
    "expirydate",
    "unpublishdate",
    "date",
    "lastmod",
    "modified",
];

#[derive(Clone, Copy)]
pub enum Which {
    Date,
    Lastmod,
    PublishDate,
    ExpiryDate,
}

impl Which {
    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "Date" => Self::Date,
            "Lastmod" => Self::Lastmod,
            "PublishDate" => Self::PublishDate,
            "ExpiryDate" => Self::ExpiryDate,
            _ => return None,
        })
    }
}

pub fn get(state: &State, id: PageId, which: Which) -> Value {
    let date = state.objects.page_caches[id.0].dates[which as usize].get_or_init(|| {
        let page = state.pages.get(id);
        let date = match which {
            Which::Date => page.date.clone(),
            Which::Lastmod => page.lastmod.clone(),
            Which::PublishDate => publish_date(state, id),
            Which::ExpiryDate => page.published_until.map(|time| as_written(state, id, time)),
        };
        date.map_or_else(Value::zero_time, |date| with_fraction(state, id, date).into())
    });
    date.clone()
}

pub fn seconds(state: &State, id: PageId, which: Which) -> i64 {
    seconds_of(&get(state, id, which))
}

pub fn seconds_of(time: &Value) -> i64 {
    if let Value::Time(time) = time { time.timestamp().as_second() } else { i64::MIN }
}

/// The dates in the page's front matter, by their keys in lower case.
pub fn written(state: &State, id: PageId) -> Vec<(String, ZonedDateTime)> {
    let keys = state.pages.keys(id);
    let settings = state.project.settings(state.pages.get(id).language);
    let chosen = settings.entries_at("frontmatter").iter().flat_map(|entry| entry.node.items());
    let chosen = chosen.filter_map(Node::text).map(|key| key.to_lowercase());
    let names = USUAL_KEYS.into_iter().map(String::from).chain(chosen);
    let read = |name: String| {
        let date = parse(&keys.get(&name)?.text()?, &state.site.config().time_zone)?;
        Some((name, date))
    };
    names.filter_map(read).collect()
}

/// Reads a date as the model does, but keeps the fraction of its second.
pub fn parse(text: &str, zone: &TimeZone) -> Option<ZonedDateTime> {
    let date = parse_date(text, zone).ok()?;
    let Some((_, after)) = text.split_once(':').and_then(|(_, clock)| clock.split_once('.')) else {
        return Some(date);
    };
    let digits = after.bytes().take_while(u8::is_ascii_digit).chain(std::iter::repeat(b'0'));
    let nanoseconds = digits.take(9).fold(0, |sum, digit| 10 * sum + i64::from(digit - b'0'));
    Some(date.checked_add(SignedDuration::from_nanos(nanoseconds)).unwrap_or(date))
}

/// The model keeps only whole seconds.
fn with_fraction(state: &State, id: PageId, date: ZonedDateTime) -> ZonedDateTime {
    let second = date.timestamp().as_second();
    let mut exact = written(state, id).into_iter().map(|(_, exact)| exact);
    exact
        .find(|it| it.timestamp().as_second() == second && it.offset() == date.offset())
        .filter(|it| it.subsec_nanosecond() != 0)
        .unwrap_or(date)
}

/// A list without any date of its own takes them from its pages.
pub fn are_inherited(state: &State, id: PageId) -> bool {
    let page = state.pages.get(id);
    let is_dated_by_git = page.file.is_some() && page.date.is_none() && page.lastmod.is_some();
    page.is_list() && !is_dated_by_git && written(state, id).is_empty()
}

fn publish_date(state: &State, id: PageId) -> Option<ZonedDateTime> {
    let time_of = |id| Some((state.pages.get(id).published_from?, id));
    let (time, source) = time_of(id).or_else(|| {
        if !are_inherited(state, id) {
            return None;
        }
        let mut below = Tree::of(state).descendants(id);
        if matches!(state.pages.get(id).kind, Kind::Taxonomy | Kind::Term) {
            let lists = below.iter().chain([&id]);
            let members = lists.flat_map(|&term| Terms::of(state).members(term));
            let members: Vec<PageId> = members.map(|member| member.page).collect();
            for &member in &members {
                if are_inherited(state, member) {
                    below.extend(Tree::of(state).descendants(member));
                }
            }
            below.extend(members);
        }
        let now = state.locales[0].now.timestamp();
        let due = below.into_iter().filter(|&page| tree::is_due(state.pages.get(page)));
        due.filter_map(time_of).filter(|(time, _)| *time < now).max()
    })?;
    Some(as_written(state, source, time))
}

/// The model keeps only the instant of some dates.
fn as_written(state: &State, id: PageId, time: Timestamp) -> ZonedDateTime {
    let page = state.pages.get(id);
    let written = written(state, id).into_iter().map(|(_, date)| date);
    let mut known = written.chain(page.date.clone()).chain(page.lastmod.clone());
    known
        .find(|date| date.timestamp().as_second() == time.as_second())
        .unwrap_or_else(|| time.to_zoned_datetime(state.site.config().time_zone.clone()))
}
