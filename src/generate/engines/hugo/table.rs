//! Every function that a template can call.

use std::sync::LazyLock;

use foldhash::HashMap;

use super::template::Function;
use super::{
    builtins, content, functions, goat, markdown, objects, pipes, project, resources, template,
};

static FUNCTIONS: LazyLock<HashMap<&'static str, Function>> = LazyLock::new(|| {
    let single = [
        template::FUNCTIONS,
        project::FUNCTIONS,
        objects::FUNCTIONS,
        content::FUNCTIONS,
        markdown::FUNCTIONS,
        goat::FUNCTIONS,
        pipes::FUNCTIONS,
    ];
    let tables =
        single.iter().chain(functions::TABLES).chain(resources::TABLES).chain(builtins::TABLES);
    tables.flat_map(|table| table.iter().copied()).collect()
});

pub fn find(name: &str) -> Option<Function> {
    FUNCTIONS.get(name).copied()
}
