//! GoAT diagrams: drawings in characters, turned into SVG.

mod grid;
mod lines;
mod shapes;
#[cfg(test)]
mod tests;

use self::grid::Grid;
use super::template::{Env, FunctionTable, Object, Result, Value, exactly};

pub const FUNCTIONS: FunctionTable = &[("diagrams.Goat", goat)];

/// No character takes more bytes of SVG than this.
const BYTES_PER_CHARACTER: usize = 400;

fn goat(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let [text] = exactly(arguments)?;
    let text = text.to_text()?;
    env.budget().check_size(text.len().saturating_mul(BYTES_PER_CHARACTER))?;
    Ok(Value::object(Diagram::of(&text)))
}

struct Diagram {
    /// The SVG without its outermost element.
    inner: String,
    width: usize,
    height: usize,
}

impl Diagram {
    fn of(text: &str) -> Self {
        let grid = Grid::new(text);
        let mut inner = "<g transform='translate(8,16)'>\n".to_owned();
        lines::draw(&grid, &mut inner);
        shapes::draw(&grid, &mut inner);
        inner.push_str("</g>\n");
        let columns = text.lines().map(|line| line.chars().count()).max().unwrap_or(0);
        Self { inner, width: 8 * (columns + 1), height: 16 * text.lines().count() + 9 }
    }

    fn wrapped(&self) -> String {
        let Self { inner, width, height } = self;
        format!(
            "<svg class='diagram' xmlns='http://www.w3.org/2000/svg' version='1.1' \
             height='{height}' width='{width}' font-family='Menlo,Lucida Console,monospace'>\n\
             {inner}</svg>\n"
        )
    }
}

impl Object for Diagram {
    fn type_name(&self) -> &'static str {
        "diagrams.goatDiagram"
    }

    fn call(&self, _env: &dyn Env, name: &str, _arguments: &[Value]) -> Result<Option<Value>> {
        Ok(Some(match name {
            "Inner" => Value::html(self.inner.as_str()),
            "Wrapped" => Value::html(self.wrapped()),
            "Width" => self.width.into(),
            "Height" => self.height.into(),
            _ => return Ok(None),
        }))
    }
}
