//! Following objects from the variables that hold them, through fields, filters and assignments.

use std::collections::{BTreeMap, BTreeSet};

use super::position::{self, Position};
use super::{Fields, LIST_FIELDS, PAGE_FIELDS, Usage, leads_to_pages};
use crate::generate::templating::tags::Token::{self, Number, Sign, Text, Word};
use crate::generate::templating::tags::{Tag, closing};

/// A value whose fields are computed on demand, or one that holds such values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Object {
    Page,
    OtherPage,
    Pages,
    /// A map of lists of pages, as `group_by` gives.
    Groups,
    Site,
    Paginator,
    Assets,
    Now,
}

const GLOBALS: [(&str, Object); 6] = [
    ("page", Object::Page),
    ("pages", Object::Pages),
    ("site", Object::Site),
    ("paginator", Object::Paginator),
    ("assets", Object::Assets),
    ("now", Object::Now),
];

struct Flow<'a> {
    usage: Usage,
    /// What each variable may hold, anywhere and at any time.
    variables: BTreeMap<&'a str, BTreeSet<Object>>,
    has_grown: bool,
    /// A component that takes `...rest` gets its arguments under other names than they were given.
    has_rest_arguments: bool,
}

pub fn follow(tags: &[&Tag<'_>]) -> Usage {
    let globals = GLOBALS.map(|(name, object)| (name, BTreeSet::from([object])));
    let has_rest_arguments = tags.iter().any(|tag| tag.tokens.contains(&Sign("...")));
    let mut flow = Flow {
        usage: Usage::default(),
        variables: globals.into(),
        has_grown: true,
        has_rest_arguments,
    };
    while std::mem::take(&mut flow.has_grown) {
        for tag in tags {
            flow.visit(tag);
        }
    }
    let mut usage = flow.usage;
    // An object that is used whole is followed no further, so a name counts wherever it stands.
    let tokens = tags.iter().flat_map(|tag| &tag.tokens);
    let names = tokens.filter_map(|token| match *token {
        Word(name) | Text(name) if leads_to_pages(name) => Some(name.to_owned()),
        _ => None,
    });
    let names: BTreeSet<String> = names.collect();
    let mut shows_pages = usage.paginator.is_used_whole;
    for fields in [&mut usage.page, &mut usage.site] {
        if fields.is_used_whole {
            fields.named.extend(names.iter().cloned());
            shows_pages |= fields.is_indexed || !names.is_empty();
        }
    }
    usage.other_pages.is_used_whole |= shows_pages;
    if usage.other_pages.is_used_whole && names.contains("pages") {
        usage.other_pages.named.insert("pages".to_owned());
    }
    usage
}

impl<'a> Flow<'a> {
    fn visit(&mut self, tag: &'a Tag<'_>) {
        for (start, token) in tag.tokens.iter().enumerate() {
            let Word(name) = token else { continue };
            if !position::is_read(tag, start) {
                continue;
            }
            match *name {
                "__tera_context" => {
                    for (_, object) in GLOBALS {
                        self.use_whole(object);
                    }
                }
                "param" => _ = self.field(Object::Page, "params"),
                _ => {}
            }
            for object in self.variables.get(name).cloned().unwrap_or_default() {
                self.follow_chain(tag, start, object);
            }
        }
    }

    /// Follows the fields, subscripts and filters after the variable at `start`.
    fn follow_chain(&mut self, tag: &'a Tag<'_>, start: usize, object: Object) {
        let mut objects = BTreeSet::from([object]);
        let mut end = start + 1;
        while let Some(length) = step_length(&tag.tokens[end..]) {
            let step = &tag.tokens[end..end + length];
            objects = objects.into_iter().flat_map(|object| self.step(object, step)).collect();
            end += length;
        }
        for object in objects {
            self.arrive(object, position::of(tag, start..end));
        }
    }

    /// What may come of one step.
    fn step(&mut self, object: Object, step: &[Token<'_>]) -> Vec<Object> {
        match (object, step) {
            (_, [Sign("|"), Word(name), arguments @ ..]) => self.filter(object, name, arguments),
            (Object::Pages, _) if step.contains(&Sign(":")) => vec![Object::Pages],
            (Object::Pages, _) => vec![Object::OtherPage],
            (Object::Groups, _) => vec![Object::Pages],
            (_, [Sign("."), Word(name)]) => Vec::from_iter(self.field(object, name)),
            (_, [Sign("["), Text(name), Sign("]")]) if !name.contains('\\') => {
                Vec::from_iter(self.field(object, name))
            }
            _ => {
                self.fields(object).is_indexed = true;
                children(object)
            }
        }
    }

    fn field(&mut self, object: Object, name: &str) -> Option<Object> {
        self.fields(object).named.insert(name.to_owned());
        if children(object).is_empty() {
            return None;
        }
        if PAGE_FIELDS.contains(&name) {
            return Some(Object::OtherPage);
        }
        LIST_FIELDS.contains(&name).then_some(Object::Pages)
    }

    fn filter(&mut self, object: Object, name: &str, arguments: &[Token<'_>]) -> Vec<Object> {
        match (object, name, arguments) {
            (_, "default", _) | (Object::Pages, "reverse", _) => vec![object],
            (Object::Pages | Object::Groups, "length", _) | (Object::Groups, "keys", _) => vec![],
            (Object::Pages, "first" | "last" | "nth", _) => vec![Object::OtherPage],
            (Object::Pages, "sort" | "group_by", [_, Word("attribute"), _, Text(path), _])
                if is_plain_path(path) =>
            {
                self.field(Object::OtherPage, path.split('.').next().unwrap_or_default());
                vec![if name == "sort" { Object::Pages } else { Object::Groups }]
            }
            _ => {
                self.use_whole(object);
                // These take the name of a field, which may be one that leads to other pages.
                if matches!(name, "get" | "sort" | "group_by") {
                    self.fields(object).is_indexed = true;
                }
                vec![]
            }
        }
    }

    fn arrive(&mut self, object: Object, position: Position<'a>) {
        match (position, object) {
            (Position::Condition, _) => _ = self.fields(object).named.insert("title".to_owned()),
            (Position::Assigned(name), _) => self.assign(name, object),
            (Position::Argument(name), _) if !self.has_rest_arguments => self.assign(name, object),
            (Position::Looped(name), Object::Pages) => self.assign(name, Object::OtherPage),
            (Position::Looped(name), Object::Groups) => self.assign(name, Object::Pages),
            _ => self.use_whole(object),
        }
    }

    fn assign(&mut self, name: &'a str, object: Object) {
        self.has_grown |= self.variables.entry(name).or_default().insert(object);
    }

    fn use_whole(&mut self, object: Object) {
        self.fields(object).is_used_whole = true;
    }

    fn fields(&mut self, object: Object) -> &mut Fields {
        match object {
            Object::Page => &mut self.usage.page,
            Object::OtherPage | Object::Pages | Object::Groups => &mut self.usage.other_pages,
            Object::Site => &mut self.usage.site,
            Object::Paginator => &mut self.usage.paginator,
            Object::Assets => &mut self.usage.assets,
            Object::Now => &mut self.usage.now,
        }
    }
}

/// What a field of unknown name may hold.
fn children(object: Object) -> Vec<Object> {
    match object {
        Object::Assets | Object::Now => Vec::new(),
        _ => vec![Object::OtherPage, Object::Pages],
    }
}

/// How many tokens a field, a subscript or a filter at the start of `tokens` takes.
fn step_length(tokens: &[Token<'_>]) -> Option<usize> {
    match tokens {
        [Sign("|"), Word(_), Sign("("), ..] => Some(closing(tokens, 2)? + 1),
        [Sign("."), Word(_) | Number, ..] | [Sign("|"), Word(_), ..] => Some(2),
        [Sign("["), ..] => Some(closing(tokens, 0)? + 1),
        _ => None,
    }
}

/// Whether a path such as `params.rank` stays within one page.
fn is_plain_path(path: &str) -> bool {
    let first = path.split('.').next().unwrap_or_default();
    !path.contains('\\') && !leads_to_pages(first)
}
