//! Changes to the tree of values alone, which say what the edited text must read as.

use crate::front_matter::{DEPTH_LIMIT, Entry, Format, FrontMatter, Node, Step, Value};

/// The steps of a key such as `menu.main.0.name`. A key with dots in it is found if it is there.
pub fn steps_of(root: &Node, dotted: &str) -> Vec<Step> {
    let mut steps = Vec::new();
    let mut node = Some(root);
    let mut rest = Some(dotted);
    while let Some(whole) = rest {
        let is_one_key = node.is_some_and(|node| node.entry(whole).is_some());
        let (name, after) = match whole.split_once('.') {
            Some((name, after)) if !is_one_key => (name, Some(after)),
            _ => (whole, None),
        };
        let step = match (node.map(|node| &node.value), name.parse()) {
            (Some(Value::List(_)), Ok(index)) => Step::Index(index),
            _ => name.into(),
        };
        node = node.and_then(|node| node.follow(std::slice::from_ref(&step)));
        steps.push(step);
        rest = after;
    }
    steps
}

pub fn dotted(steps: &[Step]) -> String {
    let name = |step: &Step| match step {
        Step::Key(key) => key.clone(),
        Step::Index(index) => index.to_string(),
    };
    steps.iter().map(name).collect::<Vec<_>>().join(".")
}

/// What typed text means as YAML, and its spelling if YAML can take that as it is. What YAML
/// would cut short or take apart, such as `Pier #2` or `Route 9: north`, is text.
pub fn read_typed(typed: &str) -> (Value, Option<&str>) {
    let trimmed = typed.trim();
    let read = FrontMatter::of_file(trimmed, Format::Yaml);
    let is_one_line = !trimmed.contains(['\n', '\r']);
    let is_collection = matches!(read.root.value, Value::List(_) | Value::Map(_));
    let fits = match (is_collection, is_one_line) {
        (true, true) => trimmed.starts_with(['[', '{']),
        (true, false) => true,
        (false, _) => is_one_line && !trimmed.starts_with(['|', '>']),
    };
    if fits && read.error().is_none() && !trimmed.is_empty() && read.root.range == read.range {
        (read.root.value, is_one_line.then_some(trimmed))
    } else {
        (typed.into(), None)
    }
}

/// Whether two values mean the same. Unless `exactly`, an empty list or map is as good as none,
/// because TOML has no syntax for a table once its last key is gone.
pub fn same(a: &Value, b: &Value, exactly: bool) -> bool {
    match (a, b) {
        _ if !exactly && is_empty(a) && is_empty(b) => true,
        (Value::List(a), Value::List(b)) => {
            a.len() == b.len() && a.iter().zip(b).all(|(a, b)| same(&a.value, &b.value, exactly))
        }
        (Value::Map(a), Value::Map(b)) => {
            let [a, b] = [a, b].map(|entries| {
                let counts = |entry: &&Entry| exactly || !is_empty(&entry.node.value);
                let mut sorted: Vec<&Entry> = entries.iter().filter(counts).collect();
                sorted.sort_by_key(|entry| &entry.key);
                sorted
            });
            let alike = |(a, b): (&&Entry, &&Entry)| {
                a.key == b.key && same(&a.node.value, &b.node.value, exactly)
            };
            a.len() == b.len() && a.iter().zip(&b).all(alike)
        }
        // A number that TOML or JSON cannot spell, such as `007`, is written as text.
        (Value::Float(_, a), Value::Float(_, b)) => a == b,
        (Value::Float(_, a), Value::Text(b)) => !exactly && a == b,
        _ => a == b,
    }
}

fn is_empty(value: &Value) -> bool {
    match value {
        Value::Null => true,
        Value::List(items) => items.is_empty(),
        Value::Map(entries) => entries.iter().all(|entry| is_empty(&entry.node.value)),
        _ => false,
    }
}

fn position(node: &Node, key: &str) -> Option<usize> {
    let found = node.entry(key)?;
    node.entries().iter().position(|entry| entry.key == found.key)
}

/// The node at `steps`, made with the maps above it if need be.
fn get_or_create<'a>(root: &'a mut Node, steps: &[Step]) -> Option<&'a mut Node> {
    if steps.len() > DEPTH_LIMIT {
        return None;
    }
    steps.iter().try_fold(root, |node, step| match step {
        Step::Key(key) => {
            let found = position(node, key);
            if node.value == Value::Null {
                node.value = Value::Map(Vec::new());
            }
            let Value::Map(entries) = &mut node.value else { return None };
            let new = Entry { key: key.clone(), key_range: 0..0, node: Node::default() };
            match found {
                Some(index) => entries.get_mut(index).map(|entry| &mut entry.node),
                None => Some(&mut entries.push_mut(new).node),
            }
        }
        Step::Index(index) => {
            let Value::List(items) = &mut node.value else { return None };
            if *index == items.len() {
                items.push(Node::default());
            }
            items.get_mut(*index)
        }
    })
}

pub fn set(root: &mut Node, steps: &[Step], value: &Value) -> Option<()> {
    get_or_create(root, steps)?.value = value.clone();
    Some(())
}

pub fn insert(root: &mut Node, list: &[Step], index: usize, value: &Value) -> Option<()> {
    let node = get_or_create(root, list).filter(|node| !node.is_map())?;
    let mut items = node.items().to_vec();
    items.insert(index.min(items.len()), value.clone().into());
    node.value = Value::List(items);
    Some(())
}

pub fn remove(root: &mut Node, steps: &[Step]) -> Option<Node> {
    let (last, parent) = steps.split_last()?;
    let parent = get_or_create(root, parent)?;
    let index = match last {
        Step::Key(key) => position(parent, key)?,
        Step::Index(index) => *index,
    };
    match &mut parent.value {
        Value::Map(entries) if index < entries.len() => Some(entries.remove(index).node),
        Value::List(items) if index < items.len() => Some(items.remove(index)),
        _ => None,
    }
}

/// Where `steps` lead once an item has been put at `index` of `list`.
pub fn after_insertion(steps: &[Step], list: &[Step], index: usize) -> Vec<Step> {
    let mut shifted = steps.to_vec();
    if steps.starts_with(list)
        && let Some(Step::Index(position)) = shifted.get_mut(list.len())
    {
        *position += usize::from(*position >= index);
    }
    shifted
}
