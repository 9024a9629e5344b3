//! The result of `try`.

use super::{Env, Object, Result, Value, release};

pub struct Attempt {
    value: Value,
    error: Value,
}

impl Attempt {
    /// Passes on the errors that a template may not catch.
    pub fn of(result: Result<Value>) -> Result<Value> {
        let attempt = match result {
            Ok(value) => Self { value, error: Value::Nil },
            Err(error) if error.is_catchable() => {
                let error = Value::object(Caught(error.inner().message.clone()));
                Self { value: Value::Nil, error }
            }
            Err(error) => return Err(error),
        };
        Ok(Value::object(attempt))
    }
}

impl Drop for Attempt {
    fn drop(&mut self) {
        release([std::mem::take(&mut self.value)]);
    }
}

impl Object for Attempt {
    fn type_name(&self) -> &'static str {
        "template.TryValue"
    }

    fn call(&self, _env: &dyn Env, name: &str, _arguments: &[Value]) -> Result<Option<Value>> {
        Ok(match name {
            "Value" => Some(self.value.clone()),
            "Err" => Some(self.error.clone()),
            _ => None,
        })
    }

    fn fields(&self) -> &'static [&'static str] {
        &["Value", "Err"]
    }
}

/// The message of an error.
struct Caught(String);

impl Object for Caught {
    fn type_name(&self) -> &'static str {
        "*template.TryError"
    }

    fn call(&self, _env: &dyn Env, name: &str, _arguments: &[Value]) -> Result<Option<Value>> {
        Ok(match name {
            "Error" => Some(self.0.as_str().into()),
            "Cause" | "Err" | "Unwrap" => Some(Value::object(Self(self.0.clone()))),
            _ => None,
        })
    }

    fn text(&self) -> Option<String> {
        Some(self.0.clone())
    }
}
