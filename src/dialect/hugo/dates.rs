//! Which keys give a page its four dates, by the `frontmatter` setting.

use jiff::tz::TimeZone;
use jiff::{Timestamp, ZonedDateTime};

use crate::dialect::shared::first_date;
use crate::front_matter::Node;
use crate::model::{Keys, Kind, Page, PageId, Status, Structure, parse_date};

const DEFAULTS: [(&str, &[&str]); 4] = [
    ("date", &["date", "publishdate", "lastmod"]),
    ("lastmod", &[":git", "lastmod", "date", "publishdate"]),
    ("publishDate", &["publishdate", "date"]),
    ("expiryDate", &["expirydate"]),
];

pub struct DateKeys([Vec<String>; 4]);

pub struct Dates {
    pub date: Option<ZonedDateTime>,
    pub lastmod: Option<ZonedDateTime>,
    pub publish: Option<ZonedDateTime>,
    pub expiry: Option<ZonedDateTime>,
    /// What follows the date in the file's name, if the date was taken from there.
    pub slug: Option<String>,
}

impl DateKeys {
    pub fn read(settings: &Node) -> Self {
        Self(DEFAULTS.map(|(name, defaults)| {
            let written = settings
                .items_at(&format!("frontmatter.{name}"))
                .iter()
                .filter_map(|key| Some(key.text()?.to_lowercase()));
            let mut written: Vec<String> = written.collect();
            if written.is_empty() {
                written.push(":default".to_owned());
            }
            let keys = written.iter().flat_map(|key| {
                if key == ":default" { defaults.to_vec() } else { vec![key.as_str()] }
            });
            keys.flat_map(|key| [key].into_iter().chain(other_names(key).iter().copied()))
                .map(String::from)
                .collect()
        }))
    }

    /// `name` is the page's file or bundle name. `of_file` gives the date of `:git` or
    /// `:filemodtime`.
    pub fn dates(
        &self,
        keys: Keys<'_>,
        name: &str,
        zone: &TimeZone,
        of_file: impl Fn(&str) -> Option<ZonedDateTime>,
    ) -> Dates {
        let mut slug = None;
        let mut found: [Option<ZonedDateTime>; 4] = Default::default();
        for (index, sources) in self.0.iter().enumerate() {
            // A date that has been found stands in for its key in the lists that follow.
            let earlier = |key: &str| {
                found[DEFAULTS.iter().position(|(name, _)| name.eq_ignore_ascii_case(key))?].clone()
            };
            found[index] = sources.iter().find_map(|source| {
                if !source.starts_with(':') {
                    return first_date(keys, [source.as_str()].into_iter(), zone)
                        .or_else(|| earlier(source));
                }
                if source != ":filename" {
                    return of_file(source);
                }
                let (date, rest) = date_in_name(name, zone)?;
                slug = Some(rest.trim_matches([' ', '-', '_']).to_owned())
                    .filter(|rest| !rest.is_empty());
                Some(date)
            });
        }
        let [date, lastmod, publish, expiry] = found;
        Dates { date, lastmod, publish, expiry, slug }
    }
}

fn other_names(key: &str) -> &'static [&'static str] {
    match key {
        "publishdate" => &["pubdate", "published"],
        "lastmod" => &["modified"],
        "expirydate" => &["unpublishdate"],
        _ => &[],
    }
}

/// `2026-04-12-rest` or `2026-04-12-09-30-00-rest`.
fn date_in_name<'n>(name: &'n str, zone: &TimeZone) -> Option<(ZonedDateTime, &'n str)> {
    let (day, rest) = name.split_at_checked(10)?;
    let timed = rest.get(1..9).filter(|clock| {
        clock.matches('-').count() == 2
            && clock.bytes().all(|byte| byte == b'-' || byte.is_ascii_digit())
    });
    let timed = timed.and_then(|clock| {
        Some((parse_date(&format!("{day} {}", clock.replace('-', ":")), zone).ok()?, &rest[9..]))
    });
    timed.or_else(|| Some((parse_date(day, zone).ok()?, rest)))
}

/// A list page without dates of its own takes the newest of the pages below it. Parents must come
/// before their children.
pub fn pass_upwards(structure: &mut Structure) {
    /// The newest date and the newest change, each with the page that has it.
    type Newest = [Option<(Timestamp, PageId)>; 2];
    let raise = |newest: &mut Newest, id: PageId, page: &Page| {
        for (newest, date) in newest.iter_mut().zip([&page.date, &page.lastmod]) {
            let time = date.as_ref().map(ZonedDateTime::timestamp);
            if time > newest.map(|(time, _)| time) {
                *newest = time.map(|time| (time, id));
            }
        }
    };
    let mut newest = vec![Newest::default(); structure.pages.len()];
    let mut order: Vec<PageId> = (0..structure.pages.len()).rev().map(PageId).collect();
    // A section can have a term, so it needs its own dates first.
    order.sort_by_key(|&id| matches!(structure[id].kind, Kind::Home | Kind::Taxonomy | Kind::Term));
    for id in order {
        let page = &structure[id];
        if page.kind == Kind::Term {
            for &member in &page.children {
                raise(&mut newest[id.0], member, &structure[member]);
            }
        }
        if page.is_list() && page.date.is_none() && page.lastmod.is_none() {
            let [date, lastmod] = newest[id.0].map(|newest| Some(&structure[newest?.1]));
            let date = date.and_then(|page| page.date.clone());
            let lastmod = lastmod.and_then(|page| page.lastmod.clone());
            structure[id].date = date;
            structure[id].lastmod = lastmod;
        }
        let page = &structure[id];
        let Some(parent) = page.parent else { continue };
        if page.published || page.status == Status::NeverRendered {
            raise(&mut newest[parent.0], id, page);
        }
        // What lies below a list counts further up, whatever dates the list has itself.
        if page.is_list() {
            for (_, below) in newest[id.0].into_iter().flatten() {
                raise(&mut newest[parent.0], below, &structure[below]);
            }
        }
    }
}
