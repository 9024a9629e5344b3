//! Filling in a site's settings from those of its themes, by the `_merge` rules.

use crate::front_matter::{Entry, Node, Value};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Strategy {
    None,
    /// New keys are added, and the values of known ones stay whole.
    Shallow,
    Deep,
}

/// The site's settings with each theme's merged in, the first theme first.
pub fn with_themes<'a>(own: &Node, themes: impl Iterator<Item = &'a Node>) -> Node {
    let mut merged = with_menus_renamed(own);
    for theme in themes {
        let mut theme = with_menus_renamed(theme);
        remove_strategies(&mut theme);
        merge(&mut merged, &theme, &mut Vec::new(), None);
    }
    remove_strategies(&mut merged);
    merged
}

/// `inherited` is the strategy of the nearest map above that has one.
fn merge(own: &mut Node, theme: &Node, path: &mut Vec<String>, inherited: Option<Strategy>) {
    let strategy = written(own).or(inherited).or_else(|| usual(path));
    let Value::Map(entries) = &mut own.value else { return };
    let adds = strategy.is_some_and(|it| it != Strategy::None);
    for new in theme.entries() {
        path.push(new.key.to_lowercase());
        let is_top = path.len() == 1;
        // A language that the site has gets the theme's `params`, though not its menus.
        let may_be_new = is_top || path.last().is_some_and(|key| key == "params");
        let known = entries.iter_mut().find(|old| old.key.eq_ignore_ascii_case(&new.key));
        match known {
            _ if is_top && matches!(&*path[0], "module" | "theme" | "themesdir") => {}
            Some(old) if strategy == Some(Strategy::Shallow) && !is_top => {
                merge(&mut old.node, &new.node, path, Some(Strategy::None));
            }
            Some(old) => merge(&mut old.node, &new.node, path, strategy),
            None if adds || (may_be_new && strategy.is_none() && usual(path).is_some()) => {
                entries.push(new.clone());
            }
            None => {}
        }
        path.pop();
    }
}

fn written(map: &Node) -> Option<Strategy> {
    Some(match &*map.text_at("_merge")?.to_lowercase() {
        "none" => Strategy::None,
        "shallow" => Strategy::Shallow,
        _ => Strategy::Deep,
    })
}

fn usual(path: &[String]) -> Option<Strategy> {
    let path: Vec<&str> = path.iter().map(String::as_str).collect();
    match path[..] {
        ["params"] | ["languages", _, "params"] => Some(Strategy::Deep),
        ["menus" | "mediatypes" | "outputformats"] | ["languages", _, "menus"] => {
            Some(Strategy::Shallow)
        }
        _ => None,
    }
}

fn remove_strategies(node: &mut Node) {
    if let Value::Map(entries) = &mut node.value {
        entries.retain(|entry| entry.key != "_merge");
        for entry in entries {
            remove_strategies(&mut entry.node);
        }
    }
}

/// `menu` is another name for `menus`, at the top and in a language.
fn with_menus_renamed(settings: &Node) -> Node {
    fn rename(map: &mut Node) {
        let Value::Map(entries) = &mut map.value else { return };
        let is_old = |entry: &Entry| entry.key.eq_ignore_ascii_case("menu");
        if let Some(index) = entries.iter().position(is_old) {
            let menus = entries.remove(index).node;
            map.merge(&menus.under("menus"));
        }
    }
    let mut settings = settings.clone();
    rename(&mut settings);
    if let Value::Map(entries) = &mut settings.value
        && let Some(all) = entries.iter_mut().find(|it| it.key.eq_ignore_ascii_case("languages"))
        && let Value::Map(languages) = &mut all.node.value
    {
        for language in languages {
            rename(&mut language.node);
        }
    }
    settings
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::front_matter::{Format, FrontMatter};

    #[test]
    fn a_theme_fills_in_only_what_the_strategies_allow() {
        let theme = "{title: t, params: {a: {x: t, y: t}}, menu: {main: t, foot: t}, \
                     outputFormats: {f: {rel: t}}, markup: {m: {k: t}}, languages: {fr: {params: {p: t}}}}";
        let read = |text| FrontMatter::of_file(text, Format::Yaml).root;
        for (own, key, expected) in [
            ("{}", "title", None),
            ("{_merge: deep}", "title", Some("t")),
            ("{}", "params.a.y", Some("t")),
            ("{params: {a: {x: s}}}", "params.a.x", Some("s")),
            ("{params: {a: {x: s}}}", "params.a.y", Some("t")),
            ("{params: {_merge: shallow, a: {x: s}}}", "params.a.y", None),
            ("{params: {_merge: none}}", "params.a.y", None),
            ("{menus: {main: s}}", "menus.main", Some("s")),
            ("{menus: {main: s}}", "menus.foot", Some("t")),
            ("{outputFormats: {f: {path: s}}}", "outputFormats.f.rel", None),
            ("{}", "markup.m.k", None),
            ("{markup: {_merge: deep, m: {}}}", "markup.m.k", Some("t")),
            ("{languages: {de: {}}}", "languages.fr.params.p", None),
            ("{languages: {fr: {}}}", "languages.fr.params.p", Some("t")),
            ("{languages: {fr: {params: {}}}}", "languages.fr.params.p", Some("t")),
        ] {
            let merged = with_themes(&read(own), [&read(theme)].into_iter());
            assert_eq!(merged.text_at(key).as_deref(), expected, "{own} {key}");
        }
    }
}
