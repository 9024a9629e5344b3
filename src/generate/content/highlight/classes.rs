//! From the engine's scopes to a few short class names, those of the Chroma highlighter, so that
//! existing style sheets fit.

use std::cell::RefCell;
use std::sync::LazyLock;

use foldhash::HashMap;
use syntect::parsing::Scope;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Keyword,
    Type,
    Constant,
    String,
    Escape,
    Number,
    Comment,
    Function,
    Builtin,
    Name,
    Tag,
    Attribute,
    Variable,
    Operator,
    Heading,
    Inserted,
    Deleted,
    Emphasis,
    Strong,
}

/// In the order of [`Class`], with the scopes that each covers. The longest scope that fits wins.
const CLASSES: [(Class, &str, &[&str]); 19] = [
    (Class::Keyword, "k", &["keyword", "storage", "keyword.operator.word"]),
    (
        Class::Type,
        "kt",
        &["support.type", "support.class", "storage.type.primitive", "storage.type.numeric"],
    ),
    (Class::Constant, "kc", &["constant.language", "support.constant", "variable.language"]),
    (Class::String, "s", &["string", "markup.raw.inline", "markup.underline.link"]),
    (Class::Escape, "se", &["constant.character", "constant.other.placeholder"]),
    (Class::Number, "m", &["constant.numeric", "constant.other"]),
    (Class::Comment, "c", &["comment", "markup.quote"]),
    (Class::Function, "nf", &["entity.name.function", "variable.function"]),
    (Class::Builtin, "nb", &["support.function", "support.macro"]),
    (Class::Name, "nc", &["entity.name", "entity.other.inherited-class"]),
    (Class::Tag, "nt", &["entity.name.tag", "meta.mapping.key", "meta.structure.dictionary.key"]),
    (
        Class::Attribute,
        "na",
        &["entity.other.attribute-name", "variable.annotation", "variable.parameter.option"],
    ),
    (
        Class::Variable,
        "nv",
        &[
            "variable.other.readwrite.shell",
            "variable.other.php",
            "punctuation.definition.variable",
        ],
    ),
    (Class::Operator, "o", &["keyword.operator"]),
    (
        Class::Heading,
        "gh",
        &["markup.heading", "entity.name.section", "meta.diff.header", "meta.diff.range"],
    ),
    (Class::Inserted, "gi", &["markup.inserted"]),
    (Class::Deleted, "gd", &["markup.deleted"]),
    (Class::Emphasis, "ge", &["markup.italic"]),
    (Class::Strong, "gs", &["markup.bold"]),
];

/// Code inside a string, and YAML's bare words, are not shown as strings.
const UNCOLOURED: [&str; 4] =
    ["meta.interpolation", "meta.template.expression", "source", "string.unquoted.plain"];

static SCOPES: LazyLock<Vec<(Scope, Option<Class>)>> = LazyLock::new(|| {
    let coloured = CLASSES
        .iter()
        .flat_map(|(class, _, scopes)| scopes.iter().map(|scope| (*scope, Some(*class))));
    let all = coloured.chain(UNCOLOURED.map(|scope| (scope, None)));
    let mut scopes: Vec<_> =
        all.filter_map(|(name, class)| Some((Scope::new(name).ok()?, class))).collect();
    scopes.sort_by_key(|(scope, _)| std::cmp::Reverse(scope.len()));
    scopes
});

thread_local! {
    /// For each scope met, the first of [`SCOPES`] that covers it.
    static PLACES: RefCell<HashMap<Scope, Option<usize>>> = RefCell::default();
}

impl Class {
    /// The class inside `scope`, where the class outside it is `outer`.
    pub(super) fn of(scope: Scope, outer: Option<Self>) -> Option<Self> {
        let find = || SCOPES.iter().position(|(known, _)| known.is_prefix_of(scope));
        let place = PLACES.with_borrow_mut(|places| *places.entry(scope).or_insert_with(find));
        let found = place.map_or(outer, |place| SCOPES[place].1);
        // A quoted key is a key first.
        if outer == Some(Self::Tag) && found == Some(Self::String) { outer } else { found }
    }

    pub(super) fn from_index(index: u8) -> Option<Self> {
        CLASSES.get(usize::from(index)).map(|(class, ..)| *class)
    }

    /// The CSS class.
    pub fn name(self) -> &'static str {
        CLASSES[self as usize].1
    }
}
