//! An object that has nothing but fields.

use crate::generate::engines::hugo::template::{Env, Object, Result, Value, format};

pub struct Record {
    type_name: &'static str,
    names: &'static [&'static str],
    values: Vec<Value>,
}

impl Record {
    pub fn value(
        type_name: &'static str,
        names: &'static [&'static str],
        values: impl Into<Vec<Value>>,
    ) -> Value {
        Value::object(Self { type_name, names, values: values.into() })
    }
}

impl Object for Record {
    fn type_name(&self) -> &'static str {
        self.type_name
    }

    fn call(&self, _env: &dyn Env, name: &str, _arguments: &[Value]) -> Result<Option<Value>> {
        let place = self.names.iter().position(|known| *known == name);
        Ok(place.and_then(|place| self.values.get(place)).cloned())
    }

    fn text(&self) -> Option<String> {
        let values: Vec<_> = self.values.iter().map(format::print).collect();
        Some(format!("{{{}}}", values.join(" ")))
    }

    fn fields(&self) -> &'static [&'static str] {
        self.names
    }
}
