//! A map that templates may change.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::lists::extend;
use super::math::{Operator, calculate};
use super::template::{Env, FunctionTable, List, Map, Object, Result, Value, exactly};

pub const FUNCTIONS: FunctionTable = &[
    ("collections.NewScratch", |_, _| Ok(Value::object(Scratch::default()))),
    ("newScratch", |_, _| Ok(Value::object(Scratch::default()))),
];

type Entries = BTreeMap<Arc<str>, Value>;

/// The result of `newScratch`, and what `.Store` and `.Scratch` are made of. Lists and maps in it
/// are changed in place unless a template still holds them.
#[derive(Default)]
pub struct Scratch(Mutex<Entries>);

impl Scratch {
    fn entries(&self) -> MutexGuard<'_, Entries> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn add(&self, env: &dyn Env, key: &Value, added: &Value) -> Result<()> {
        let key = name(key)?;
        match self.entries().entry(key).or_default() {
            slot @ Value::Nil => *slot = added.clone(),
            Value::List(list) => {
                extend(Arc::make_mut(list), std::slice::from_ref(added))?;
                env.budget().check_size(list.items.len())?;
            }
            slot => *slot = calculate(env, Operator::Add, slot, added)?,
        }
        Ok(())
    }

    fn set_in_map(&self, key: &Value, inner_key: &Value, value: &Value) -> Result<()> {
        let empty = || Value::Map(Arc::new(Map { type_name: Map::ANY, entries: Entries::new() }));
        match self.entries().entry(name(key)?).or_insert_with(empty) {
            Value::Map(map) => Arc::make_mut(map).entries.insert(name(inner_key)?, value.clone()),
            other => return Err(other.is_not("a map")),
        };
        Ok(())
    }

    fn sorted_map_values(&self, key: &Value) -> Result<Value> {
        match self.entries().get(&name(key)?) {
            None | Some(Value::Nil) => Ok(Value::Nil),
            Some(Value::Map(map)) => Ok(Value::list(List::ANY, map.entries.values().cloned())),
            Some(other) => Err(other.is_not("a map")),
        }
    }
}

fn name(key: &Value) -> Result<Arc<str>> {
    match key {
        Value::Text(text) | Value::Safe(_, text) => Ok(Arc::clone(text)),
        _ => Err(key.is_not("a string for the key")),
    }
}

impl Object for Scratch {
    fn type_name(&self) -> &'static str {
        "*hstore.Scratch"
    }

    fn call(&self, env: &dyn Env, method: &str, arguments: &[Value]) -> Result<Option<Value>> {
        match method {
            "Get" => {
                let [key] = exactly(arguments)?;
                return Ok(Some(self.entries().get(&name(key)?).cloned().unwrap_or_default()));
            }
            "GetSortedMapValues" => {
                let [key] = exactly(arguments)?;
                return self.sorted_map_values(key).map(Some);
            }
            "Values" => return Ok(Some(Value::map(Map::ANY, self.entries().clone()))),
            "Set" => {
                let [key, value] = exactly(arguments)?;
                self.entries().insert(name(key)?, value.clone());
            }
            "Add" => {
                let [key, value] = exactly(arguments)?;
                self.add(env, key, value)?;
            }
            "Delete" => {
                let [key] = exactly(arguments)?;
                self.entries().remove(&name(key)?);
            }
            "SetInMap" => {
                let [key, inner_key, value] = exactly(arguments)?;
                self.set_in_map(key, inner_key, value)?;
            }
            "DeleteInMap" => {
                let [key, inner_key] = exactly(arguments)?;
                if let Some(Value::Map(map)) = self.entries().get_mut(&name(key)?) {
                    Arc::make_mut(map).entries.remove(&name(inner_key)?);
                }
            }
            _ => return Ok(None),
        }
        Ok(Some("".into()))
    }
}
