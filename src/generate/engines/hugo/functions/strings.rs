//! The namespace `strings`, but for regular expressions, `truncate` and `Diff`.

use icu_properties::CodePointMapData;
use icu_properties::props::Script;

use super::arguments::{check_count, count, limit, texts, with_text};
use super::html::plainify;
use super::template::{Env, FunctionTable, Result, Safe, TemplateError, Value, exactly};
use crate::model::title_case::{first_upper, title_case};

pub const FUNCTIONS: FunctionTable = &[
    ("strings.Chomp", chomp),
    ("chomp", chomp),
    ("strings.Contains", |_, arguments| test(arguments, |text, part| text.contains(part))),
    ("strings.ContainsAny", |_, arguments| test(arguments, |text, set| text.contains(among(set)))),
    ("strings.ContainsNonSpace", |_, arguments| with_text(arguments, |it| !it.trim().is_empty())),
    ("strings.Count", count_matches),
    ("strings.CountRunes", count_runes),
    ("countrunes", count_runes),
    ("strings.CountWords", count_words),
    ("countwords", count_words),
    ("strings.FirstUpper", |_, arguments| with_text(arguments, first_upper)),
    ("strings.HasPrefix", has_prefix),
    ("hasPrefix", has_prefix),
    ("strings.HasSuffix", has_suffix),
    ("hasSuffix", has_suffix),
    ("strings.Repeat", repeat),
    ("strings.Replace", replace),
    ("replace", replace),
    ("strings.ReplacePairs", replace_pairs),
    ("strings.RuneCount", |_, arguments| with_text(arguments, |text| text.chars().count())),
    ("strings.SliceString", slice_string),
    ("slicestr", slice_string),
    ("strings.Split", split),
    ("split", split),
    ("strings.Substr", substr),
    ("substr", substr),
    ("strings.Title", title),
    ("title", title),
    ("strings.ToLower", |_, arguments| with_text(arguments, lower)),
    ("lower", |_, arguments| with_text(arguments, lower)),
    ("strings.ToUpper", |_, arguments| with_text(arguments, upper)),
    ("upper", |_, arguments| with_text(arguments, upper)),
    ("strings.Trim", trim),
    ("trim", trim),
    ("strings.TrimLeft", |_, given| cut(given, |set, text| text.trim_start_matches(among(set)))),
    ("strings.TrimRight", |_, given| cut(given, |set, text| text.trim_end_matches(among(set)))),
    ("strings.TrimPrefix", |_, given| cut(given, |it, text| text.strip_prefix(it).unwrap_or(text))),
    ("strings.TrimSuffix", |_, given| cut(given, |it, text| text.strip_suffix(it).unwrap_or(text))),
    ("strings.TrimSpace", |_, arguments| with_text(arguments, |text| Value::from(text.trim()))),
];

fn among(set: &str) -> impl Fn(char) -> bool {
    |character| set.contains(character)
}

fn test(arguments: &[Value], holds: fn(&str, &str) -> bool) -> Result<Value> {
    let [text, other] = texts(arguments)?;
    Ok(holds(&text, &other).into())
}

fn cut(arguments: &[Value], rest: for<'a> fn(&str, &'a str) -> &'a str) -> Result<Value> {
    let [unwanted, text] = texts(arguments)?;
    Ok(rest(&unwanted, &text).into())
}

fn has_prefix(_: &dyn Env, arguments: &[Value]) -> Result<Value> {
    test(arguments, |text, prefix| text.starts_with(prefix))
}

fn has_suffix(_: &dyn Env, arguments: &[Value]) -> Result<Value> {
    test(arguments, |text, suffix| text.ends_with(suffix))
}

fn trim(_: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let [text, set] = texts(arguments)?;
    Ok(text.trim_start_matches(among(&set)).trim_end_matches(among(&set)).into())
}

fn chomp(_: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let [text] = texts(arguments)?;
    let rest = text.trim_end_matches(['\r', '\n']);
    let is_html = matches!(arguments[0], Value::Safe(Safe::Html, _));
    Ok(if is_html { Value::html(rest) } else { rest.into() })
}

/// Go changes the case of each character by itself, and always into one character.
pub fn lower(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    text.chars().filter_map(|character| character.to_lowercase().next()).collect()
}

fn upper(text: &str) -> String {
    let single = |character: char| match character.to_uppercase() {
        mut upper if upper.len() == 1 => upper.next(),
        _ => Some(character),
    };
    text.chars().filter_map(single).collect()
}

fn title(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    with_text(arguments, |text| title_case(text, &env.locale().title_case))
}

/// Whether it is of a script that may be written without spaces.
pub fn is_cjk(character: char) -> bool {
    !character.is_ascii()
        && matches!(
            CodePointMapData::<Script>::new().get(character),
            Script::Han | Script::Hangul | Script::Hiragana | Script::Katakana
        )
}

fn count_matches(_: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let [part, text] = texts(arguments)?;
    Ok(text.matches(&*part).count().into())
}

fn count_runes(_: &dyn Env, arguments: &[Value]) -> Result<Value> {
    with_text(arguments, |text| plainify(text).chars().filter(|it| !it.is_whitespace()).count())
}

fn count_words(_: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let [text] = texts(arguments)?;
    let has_cjk = text.contains(is_cjk);
    let weight = |word: &str| if has_cjk && !word.is_ascii() { word.chars().count() } else { 1 };
    Ok(plainify(&text).split_whitespace().map(weight).sum::<usize>().into())
}

fn repeat(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let [times, text] = exactly(arguments)?;
    let times = count(times)?;
    let text = text.to_text()?;
    env.budget().check_size(text.len().saturating_mul(times))?;
    Ok(text.repeat(times).into())
}

fn replace(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    check_count(arguments, 3..=4)?;
    let [text, old, new] = texts(&arguments[..3])?;
    let limit = limit(arguments.get(3))?;
    if new.len() > old.len() {
        let growth = text.matches(&*old).take(limit).count().saturating_mul(new.len() - old.len());
        env.budget().check_size(growth.saturating_add(text.len()))?;
    }
    Ok(text.replacen(&*old, &new, limit).into())
}

fn replace_pairs(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    check_count(arguments, 2..=usize::MAX)?;
    let (pairs, text) = arguments.split_at(arguments.len() - 1);
    let pairs = if let [Value::List(list)] = pairs { &list.items } else { pairs };
    let pairs = pairs.chunks(2).map(texts::<2>).collect::<Result<Vec<_>>>();
    let pairs = pairs.map_err(|_| TemplateError::new("it needs pairs of old and new text"))?;
    let text = text[0].to_text()?;
    let mut out = String::with_capacity(text.len());
    let mut rest = &*text;
    // An empty text matches once at each place.
    let mut matched_empty = false;
    loop {
        let applies = |old: &str| rest.starts_with(old) && !(old.is_empty() && matched_empty);
        if let Some([old, new]) = pairs.iter().find(|[old, _]| applies(old)) {
            out.push_str(new);
            env.budget().check_size(out.len())?;
            rest = &rest[old.len()..];
            matched_empty = old.is_empty();
            continue;
        }
        let Some(character) = rest.chars().next() else { return Ok(out.into()) };
        out.push(character);
        rest = &rest[character.len_utf8()..];
        matched_empty = false;
    }
}

fn split(_: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let [text, separator] = exactly(arguments)?;
    let text = text.to_text()?;
    Ok(match separator.as_str().ok_or_else(|| separator.is_not("a string to split at"))? {
        "" => Value::strings(text.split_inclusive(|_| true)),
        separator => Value::strings(text.split(separator)),
    })
}

/// The characters from `start` up to `end`, neither of which is negative.
fn characters(text: &str, start: i64, end: i64) -> Value {
    let offset = |position: i64| {
        text.char_indices().nth(position as usize).map_or(text.len(), |(offset, _)| offset)
    };
    text[offset(start)..offset(end.max(start))].into()
}

fn substr(_: &dyn Env, arguments: &[Value]) -> Result<Value> {
    check_count(arguments, 2..=3)?;
    let text = arguments[0].to_text()?;
    let length = text.chars().count() as i64;
    let start = arguments[1].to_int()?;
    let start = if start < 0 { (start + length).max(0) } else { start };
    let end = match arguments.get(2).map_or(Ok(length), Value::to_int)? {
        from_end @ ..0 => length + from_end,
        count => start.saturating_add(count),
    };
    Ok(characters(&text, start, end))
}

fn slice_string(_: &dyn Env, arguments: &[Value]) -> Result<Value> {
    check_count(arguments, 1..=3)?;
    let text = arguments[0].to_text()?;
    let length = text.chars().count() as i64;
    let start = arguments.get(1).map_or(Ok(0), Value::to_int)?;
    let end = arguments.get(2).map_or(Ok(length), Value::to_int)?;
    if arguments.len() > 1 && !((0..length).contains(&start) && (start..=length).contains(&end)) {
        let message = format!("a text of {length} characters has no part from {start} to {end}");
        return Err(TemplateError::new(message));
    }
    Ok(characters(&text, start, end))
}
