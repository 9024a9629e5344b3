//! The template functions that know nothing of a site.

mod arguments;
mod cast;
mod compare;
mod diff;
mod digest;
mod duration;
mod encoding;
mod hash;
mod html;
mod inflect;
mod lists;
mod locale;
mod maps;
mod math;
mod numbers;
mod openapi;
mod path;
mod query;
mod random;
mod regexp;
mod remarshal;
mod scratch;
mod sets;
mod sort;
mod strings;
#[cfg(test)]
mod tests;
mod time;
mod time_methods;
mod time_parse;
mod truncate;
mod unmarshal;
mod url;
mod url_object;

pub use digest::xxhash64;
pub use hash::hash_value;
pub use html::plainify;
pub use locale::locale_tag;
pub use path::clean as clean_path;
pub use scratch::Scratch;
pub use time::format_time;
pub use time_methods::method;
pub use unmarshal::decode;

use super::template::{self, FunctionTable};

pub const TABLES: &[FunctionTable] = &[
    cast::FUNCTIONS,
    compare::FUNCTIONS,
    diff::FUNCTIONS,
    digest::FUNCTIONS,
    duration::FUNCTIONS,
    encoding::FUNCTIONS,
    html::FUNCTIONS,
    inflect::FUNCTIONS,
    lists::FUNCTIONS,
    maps::FUNCTIONS,
    math::FUNCTIONS,
    numbers::FUNCTIONS,
    openapi::FUNCTIONS,
    path::FUNCTIONS,
    query::FUNCTIONS,
    random::FUNCTIONS,
    regexp::FUNCTIONS,
    remarshal::FUNCTIONS,
    scratch::FUNCTIONS,
    sets::FUNCTIONS,
    sort::FUNCTIONS,
    strings::FUNCTIONS,
    time::FUNCTIONS,
    truncate::FUNCTIONS,
    unmarshal::FUNCTIONS,
    url_object::FUNCTIONS,
];
