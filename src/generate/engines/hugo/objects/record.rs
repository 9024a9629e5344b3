//! An object that is no more than a few named values.

use super::super::template::{Env, Object, Result, Value};

pub struct Record {
    pub type_name: &'static str,
    /// What it prints as.
    pub text: String,
    pub values: Vec<(&'static str, Value)>,
    /// The names that `jsonify` writes.
    pub fields: &'static [&'static str],
}

impl Record {
    pub fn get(&self, name: &str) -> Option<Value> {
        self.values.iter().find(|(known, _)| *known == name).map(|(_, value)| value.clone())
    }
}

impl Object for Record {
    fn type_name(&self) -> &'static str {
        self.type_name
    }

    fn call(&self, _: &dyn Env, name: &str, _: &[Value]) -> Result<Option<Value>> {
        Ok(if name == "String" { Some(self.text.as_str().into()) } else { self.get(name) })
    }

    fn text(&self) -> Option<String> {
        Some(self.text.clone())
    }

    fn fields(&self) -> &'static [&'static str] {
        self.fields
    }
}
