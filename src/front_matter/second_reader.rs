//! A second opinion on YAML, from `serde_yaml`. Our own reader keeps the positions that edits need,
//! but other programs must read an edited file as it does.

use serde_yaml::Value as Theirs;

use super::{Node, Value};

/// Whether `serde_yaml` reads `source`, and finds in it what we found.
pub fn agrees(source: &str, ours: &Node) -> bool {
    serde_yaml::from_str::<Theirs>(source)
        .is_ok_and(|mut theirs| theirs.apply_merge().is_ok() && same(&ours.value, &theirs))
}

/// Readers differ on which spellings are numbers, so those need only be single values in both.
fn same(ours: &Value, theirs: &Theirs) -> bool {
    match (ours, theirs) {
        (_, Theirs::Tagged(tagged)) => same(ours, &tagged.value),
        (Value::List(ours), Theirs::Sequence(theirs)) => {
            ours.len() == theirs.len() && ours.iter().zip(theirs).all(|(a, b)| same(&a.value, b))
        }
        (Value::Map(ours), Theirs::Mapping(theirs)) => {
            let has_odd_keys = theirs.keys().any(|key| !key.is_string());
            ours.len() == theirs.len()
                && ours.iter().all(|entry| {
                    theirs.get(&entry.key).map_or(has_odd_keys, |it| same(&entry.node.value, it))
                })
        }
        (Value::Map(ours), Theirs::Null) => ours.is_empty(),
        (Value::Null, Theirs::Null) => true,
        (Value::Bool(ours), Theirs::Bool(theirs)) => ours == theirs,
        (Value::Text(ours), Theirs::String(theirs)) => ours == theirs,
        (Value::Integer(_) | Value::Float(..), Theirs::Number(_) | Theirs::String(_)) => true,
        (Value::Text(_), Theirs::Number(_)) => true,
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::agrees;
    use crate::front_matter::{Format, FrontMatter};

    #[test]
    fn both_readers_find_the_same_values() {
        for source in [
            "",
            "# only a comment\n",
            "a: 1\nb: -2.50\nc: true\nd: ~\ne:\nf: 2021-03-04\ng: yes\n2024: x\n",
            "a: 'it''s'\nb: \"\\u00e9\\t\\\"\"\nc: x#y # z\n\"d e\": é\n",
            "a: one\n  two\n\n  three\nb: \"one\n  two\"\n",
            "a: |\n  x\n   y\n\nb: >-\n  x\n  y\n\n  z\nc: |+\n  x\n\n",
            "a:\n- x\n- - y\n  - z\n- b: 1\n  c: [d, {e: f}, 'g, h']\n",
            "a: &n {x: 1, y: 2}\nb: *n\nc:\n  <<: *n\n  y: 3\n",
            "a: !!str 1\nb: []\nc: {}\n",
        ] {
            for source in [source.to_owned(), source.replace('\n', "\r\n")] {
                let ours = FrontMatter::of_file(&source, Format::Yaml);
                assert!(ours.error().is_none() && agrees(&source, &ours.root), "{source:?}");
            }
        }
    }

    #[test]
    fn a_difference_is_noticed() {
        let ours = FrontMatter::of_file("a: [x, y]", Format::Yaml).root;
        for other in ["a: [x, z]", "a: [x]", "b: [x, y]", "a: x", "a: [x, y"] {
            assert!(!agrees(other, &ours), "{other}");
        }
    }
}
