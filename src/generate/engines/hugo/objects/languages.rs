//! The languages of a site.

use super::super::project::Project;
use super::super::state::State;
use super::super::template::Value;
use super::params;
use super::record::Record;
use super::tree::Tree;
use crate::dialect::Sorter;
use crate::front_matter::Node;
use crate::model::Language;

/// A site's or page's `.Language`.
pub fn language(state: &State, index: usize) -> Value {
    let cache = &state.objects.site_caches[index].language;
    cache.get_or_init(|| Value::object(read(state, index))).clone()
}

pub fn all(state: &State) -> Value {
    let languages = Tree::of(state).languages.iter();
    Value::list("langs.Languages", languages.map(|&index| language(state, index)))
}

pub fn by_weight(state: &State) -> Vec<usize> {
    languages_by_weight(&state.project, &state.site.config().languages)
}

/// Languages without a weight come last.
pub fn languages_by_weight(project: &Project, languages: &[Language]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..languages.len()).collect();
    order.sort_by_cached_key(|&index| {
        let weight = weight_in(project.settings(index), &languages[index].code);
        (weight == 0, weight, &languages[index].code)
    });
    order
}

pub fn weight(state: &State, index: usize) -> i64 {
    weight_in(state.project.settings(index), &state.site.config().languages[index].code)
}

fn weight_in(settings: &Node, code: &str) -> i64 {
    settings.get("languages").and_then(|all| all.get(code)?.get("weight")?.integer()).unwrap_or(0)
}

/// Orders text by the language's alphabet.
pub fn sorter(state: &State, index: usize) -> &Sorter {
    let cache = &state.objects.site_caches[index].sorter;
    cache.get_or_init(|| Sorter::new(&state.site.config().languages[index].code))
}

/// The language's entry under `languages`.
pub fn definition(state: &State, index: usize) -> Option<&Node> {
    let code = &state.site.config().languages[index].code;
    state.project.settings(index).get("languages")?.get(code)
}

fn read(state: &State, index: usize) -> Record {
    let language = &state.site.config().languages[index];
    let own = definition(state, index);
    let text = |keys: &[&str]| {
        Value::from(keys.iter().find_map(|key| own?.text_at(key)).unwrap_or_default())
    };
    let code = Value::from(language.code.as_str());
    let locale = Value::from(language.locale.as_str());
    let label = text(&["label", "languageName"]);
    let direction = text(&["direction", "languageDirection"]);
    Record {
        type_name: "*langs.Language",
        text: language.code.clone(),
        values: vec![
            ("Lang", code.clone()),
            ("Name", code),
            ("Locale", locale.clone()),
            ("LanguageCode", locale),
            ("Label", label.clone()),
            ("LanguageName", label),
            ("Direction", direction.clone()),
            ("LanguageDirection", direction),
            ("Params", params::of_site(state, index).clone()),
            ("Title", text(&["title"])),
            ("Weight", weight(state, index).into()),
            ("IsDefault", (index == 0).into()),
            ("Disabled", false.into()),
        ],
        fields: &["Lang", "Title", "Weight", "Disabled", "Direction", "Label", "Locale"],
    }
}
