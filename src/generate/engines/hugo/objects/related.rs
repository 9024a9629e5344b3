//! `Related`: the pages of a list that share keywords with a page.

use std::cmp::Reverse;
use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use super::super::functions::format_time;
use super::super::scope::Scope;
use super::super::template::{Env, List, Map, Result, TemplateError, Value, field};
use super::dates::{self, Which};
use super::lists::PageList;
use super::page::{self, FoundBy, HEADINGS, PageObject};
use super::{no_pages, page_id, params};
use crate::front_matter::Node;
use crate::model::PageId;

/// The methods of a page that an index can name. Any other name is that of a parameter.
const METHODS: [&str; 17] = [
    "Kind",
    "BundleType",
    "Section",
    "Lang",
    "Aliases",
    "Name",
    "Keywords",
    "Description",
    "Title",
    "LinkTitle",
    "Slug",
    "Date",
    "PublishDate",
    "ExpiryDate",
    "Lastmod",
    "Type",
    "Layout",
];

/// The keywords of the pages of one list.
pub struct Index {
    threshold: i64,
    includes_newer: bool,
    fields: Vec<Field>,
    /// For each position in the list, when its page was published.
    published: Vec<i64>,
    /// For each position, its place among pages of equal weight.
    ranks: Vec<usize>,
}

/// One of the `indices` of the settings.
#[derive(Default)]
struct Field {
    name: String,
    weight: i64,
    pattern: Option<String>,
    to_lower: bool,
    is_fragments: bool,
    filters_headings: bool,
    /// A keyword on more than this percentage of the pages that have any is dropped. Zero keeps all.
    most_percent: usize,
    /// The positions of the pages that have each keyword.
    pages: HashMap<String, Vec<usize>>,
}

#[derive(Default)]
struct Query {
    document: Option<PageId>,
    indices: Vec<String>,
    /// Further keywords, each list after the name of its index.
    keywords: Vec<(String, Value)>,
    fragments: Vec<String>,
}

/// `Related`, or one of the two methods that it has replaced.
pub fn search(scope: &Scope, pages: &PageList, name: &str, arguments: &[Value]) -> Result<Value> {
    if pages.ids.is_empty() {
        return Ok(no_pages());
    }
    let query = Query::read(scope, name, arguments)?;
    let index = pages.related.get(scope, (), || Index::new(scope, &pages.ids).map(Arc::new))?;
    scope.budget().spend(pages.ids.len())?;
    // The sum of the weights of each page's matches, and their number.
    let mut scores = vec![(0_i64, 0_i64); pages.ids.len()];
    let mut headings: HashSet<String> = HashSet::default();
    let published = query.document.map(|id| dates::get(&scope.state, id, Which::PublishDate));
    let limit = published.filter(|date| date.is_true() && !index.includes_newer);
    let limit = limit.as_ref().map_or(i64::MAX, dates::seconds_of);
    for (field, keyword) in index.keywords_for(scope, &query)? {
        for &at in field.pages.get(&keyword).into_iter().flatten() {
            if Some(pages.ids[at]) != query.document && index.published[at] <= limit {
                scores[at] = (scores[at].0.saturating_add(field.weight), scores[at].1 + 1);
                if field.filters_headings {
                    headings.insert(keyword.clone());
                }
            }
        }
    }
    let found = index.best(&scores);
    if headings.is_empty() {
        return Ok(pages.pick(found));
    }
    let found = found.into_iter().map(|at| with_headings(scope, pages.ids[at], &headings));
    Ok(Value::list(List::PAGES, found.collect::<Result<Vec<_>>>()?))
}

impl Query {
    fn read(scope: &Scope, name: &str, arguments: &[Value]) -> Result<Self> {
        let document = |value: &Value| page_id(value).ok_or_else(|| value.is_not("a page"));
        let mut query = Self::default();
        match (name, arguments) {
            ("RelatedTo", _) => query.add_keywords(scope, arguments)?,
            ("RelatedIndices", [page, indices @ ..]) => {
                query.document = Some(document(page)?);
                query.indices = texts(indices)?;
            }
            (_, [Value::Map(options)]) => {
                if let [page] = option(options, "document") {
                    query.document = Some(document(page)?);
                }
                query.indices = texts(option(options, "indices"))?;
                query.fragments = texts(option(options, "fragments"))?;
                query.add_keywords(scope, option(options, "namedSlices"))?;
            }
            (_, [page]) => query.document = Some(document(page)?),
            _ => return Err(TemplateError::new("it takes a page or a map of options")),
        }
        Ok(query)
    }

    /// Each value is a result of `keyVals`.
    fn add_keywords(&mut self, scope: &Scope, values: &[Value]) -> Result<()> {
        for value in values {
            let name = field(scope, value, "Key", &[])?.to_text()?.into_owned();
            self.keywords.push((name, field(scope, value, "Values", &[])?));
        }
        Ok(())
    }
}

/// The items of an option, of which a single value is one.
fn option<'a>(options: &'a Map, name: &str) -> &'a [Value] {
    match options.entries.iter().find(|(key, _)| key.eq_ignore_ascii_case(name)) {
        None | Some((_, Value::Nil)) => &[],
        Some((_, Value::List(list))) => &list.items,
        Some((_, single)) => std::slice::from_ref(single),
    }
}

fn texts(values: &[Value]) -> Result<Vec<String>> {
    values.iter().map(|value| Ok(value.to_text()?.into_owned())).collect()
}

impl Index {
    fn new(scope: &Scope, ids: &[PageId]) -> Result<Self> {
        let state = &*scope.state;
        let settings = state.project.settings(state.pages.get(ids[0]).language);
        let written = settings.get("related");
        let mut fields = match written {
            Some(related) => {
                related.items_at("indices").iter().map(|node| Field::read(node, related)).collect()
            }
            None => Field::defaults(settings),
        };
        for field in fields.iter_mut().filter(|field| field.weight != 0) {
            field.add_pages(scope, ids)?;
        }
        let published = ids.iter().map(|&id| dates::seconds(state, id, Which::PublishDate));
        let published: Vec<i64> = published.collect();
        let mut order: Vec<usize> = (0..ids.len()).collect();
        order.sort_by_cached_key(|&at| (Reverse(published[at]), page::name(state, ids[at])));
        let mut ranks = vec![0; ids.len()];
        for (rank, at) in order.into_iter().enumerate() {
            ranks[at] = rank;
        }
        let threshold = |related: &Node| related.get("threshold").and_then(Node::integer);
        Ok(Self {
            threshold: written.map_or(80, |related| threshold(related).unwrap_or(0)),
            includes_newer: settings.flag_at("related.includeNewer") == Some(true),
            fields,
            published,
            ranks,
        })
    }

    fn field(&self, name: &str) -> Result<&Field> {
        self.fields.iter().find(|field| field.name.eq_ignore_ascii_case(name)).ok_or_else(|| {
            TemplateError::new(format!("the `related` settings have no index named `{name}`"))
        })
    }

    fn keywords_for(&self, scope: &Scope, query: &Query) -> Result<Vec<(&Field, String)>> {
        let mut fields: Vec<&Field> =
            query.indices.iter().map(|name| self.field(name)).collect::<Result<_>>()?;
        if fields.is_empty() {
            fields.extend(&self.fields);
        }
        let mut found = Vec::new();
        for field in fields {
            if let Some(id) = query.document {
                found.extend(field.keywords_of(scope, id)?.into_iter().map(|it| (field, it)));
            }
            if field.is_fragments {
                found.extend(query.fragments.iter().map(|it| (field, it.clone())));
            }
        }
        for (name, values) in &query.keywords {
            let field = self.field(name)?;
            let mut keywords = Vec::new();
            field.add_keywords(scope, values, &mut keywords)?;
            found.extend(keywords.into_iter().map(|it| (field, it)));
        }
        Ok(found)
    }

    /// The positions that pass the threshold, the best first. More matches lower the threshold.
    fn best(&self, scores: &[(i64, i64)]) -> Vec<usize> {
        let weights = || self.fields.iter().map(|field| field.weight as f64);
        let least = weights().fold(0.0, f64::min);
        let range = weights().fold(0.0, f64::max) - least;
        let passes = |&at: &usize| {
            let (sum, matches) = scores[at];
            let percent = || (((sum / matches) as f64 - least) / range * 100.0).round() as i64;
            matches > 0 && percent() >= self.threshold / matches
        };
        let mut found: Vec<usize> = (0..scores.len()).filter(passes).collect();
        found.sort_unstable_by_key(|&at| (Reverse(scores[at].0), self.ranks[at]));
        found
    }
}

impl Field {
    fn read(node: &Node, related: &Node) -> Self {
        let number = |key| node.get(key).and_then(Node::integer).unwrap_or(0);
        let is_fragments = node.text_at("type").is_some_and(|name| name == "fragments");
        Self {
            name: node.text_at("name").unwrap_or_default(),
            weight: number("weight"),
            pattern: node.text_at("pattern"),
            to_lower: [node, related].iter().any(|it| it.flag_at("toLower") == Some(true)),
            is_fragments,
            filters_headings: is_fragments && node.flag_at("applyFilter") == Some(true),
            most_percent: number("cardinalityThreshold").try_into().unwrap_or(0),
            pages: HashMap::default(),
        }
    }

    fn defaults(settings: &Node) -> Vec<Self> {
        let field = |name: &str, weight| Self { name: name.to_owned(), weight, ..Self::default() };
        let mut fields = vec![field("keywords", 100), field("date", 10)];
        if settings.get("taxonomies").is_none_or(|all| all.get("tag").is_some()) {
            fields.push(field("tags", 80));
        }
        fields
    }

    fn add_pages(&mut self, scope: &Scope, ids: &[PageId]) -> Result<()> {
        let mut with_keywords = 0;
        for (at, &id) in ids.iter().enumerate() {
            let keywords = self.keywords_of(scope, id)?;
            with_keywords += usize::from(!keywords.is_empty());
            for keyword in keywords {
                self.pages.entry(keyword).or_default().push(at);
            }
        }
        let most = self.most_percent;
        if most > 0 {
            self.pages.retain(|_, pages| (pages.len() * 100).div_ceil(with_keywords) <= most);
        }
        Ok(())
    }

    fn keywords_of(&self, scope: &Scope, id: PageId) -> Result<Vec<String>> {
        let state = &*scope.state;
        let value = match METHODS.iter().find(|name| name.eq_ignore_ascii_case(&self.name)) {
            Some(method) => page::metadata(state, id, method),
            None => params::find(params::of_page(state, id), &self.name).cloned(),
        };
        let mut keywords = Vec::new();
        self.add_keywords(scope, &value.unwrap_or_default(), &mut keywords)?;
        if self.is_fragments {
            let identifiers = field(scope, &fragments(scope, id)?, "Identifiers", &[])?;
            keywords.extend(texts(identifiers.as_list().map_or(&[], |list| &list.items))?);
        }
        Ok(keywords)
    }

    fn add_keywords(&self, scope: &Scope, value: &Value, keywords: &mut Vec<String>) -> Result<()> {
        match value {
            Value::Nil => {}
            Value::List(list) => {
                for item in list.items.iter().filter(|item| item.as_map().is_none()) {
                    self.add_keywords(scope, item, keywords)?;
                }
            }
            Value::Time(time) => {
                keywords.push(format_time(scope, time, self.pattern.as_deref().unwrap_or("2006"))?);
            }
            _ if self.to_lower => keywords.push(value.to_text()?.to_lowercase()),
            _ => keywords.push(value.to_text()?.into_owned()),
        }
        Ok(())
    }
}

fn fragments(scope: &Scope, id: PageId) -> Result<Value> {
    Ok(page::method(scope, id, "Fragments", &[])?.into())
}

/// The page, with those of its headings whose ids are `wanted`.
fn with_headings(scope: &Scope, id: PageId, wanted: &HashSet<String>) -> Result<Value> {
    let mut found = Vec::new();
    let mut waiting = vec![fragments(scope, id)?];
    let mut is_top = true;
    while let Some(heading) = waiting.pop() {
        let below = field(scope, &heading, "Headings", &[])?;
        waiting.extend(below.as_list().into_iter().flat_map(|it| it.items.iter().rev().cloned()));
        if !is_top && wanted.contains(&*field(scope, &heading, "ID", &[])?.to_text()?) {
            found.push(heading);
        }
        is_top = false;
    }
    Ok(PageObject::found_by(&scope.state, id, FoundBy::Headings(Value::list(HEADINGS, found))))
}
