//! Writing the modules of a bundle as one script.

use std::collections::BTreeMap;

use foldhash::HashSet;

use super::Format;
use super::edits::{is_identifier, member, quote};
use super::graph::{Graph, Module, Origin, namespace};
use crate::source::{Error, ErrorKind, Result};

const RUNTIME: &str = include_str!("runtime.js");

/// All that a module exports, with what it has from `export *`.
struct Exports {
    values: BTreeMap<String, String>,
    /// More names may come from a module whose names are known only when it runs.
    is_open: bool,
}

pub fn write(graph: &Graph<'_>) -> Result<String> {
    let exports: Vec<Exports> = (0..graph.modules.len()).map(|id| exports_of(graph, id)).collect();
    check(graph, &exports)?;
    let format = graph.options.format;
    let mut out = String::new();
    let mut table = String::new();
    for (id, module) in graph.modules.iter().enumerate() {
        let name = namespace(id);
        if let Origin::External(source) = &graph.origins[id]
            && format == Format::Esm
            && graph.modules.iter().any(|it| it.imports.contains(&id))
        {
            out.push_str(&format!("import * as {name} from {};\n", quote(source)));
            table.push_str(&format!("[() => {{}}, {name}],\n"));
        } else {
            out.push_str(&format!("var {name} = {{}};\n"));
            table.push_str(&entry_of(graph, id, module, &exports[id]));
        }
    }
    out.extend([RUNTIME, "var __d_modules = [\n", &table, "];\n"]);
    let wait = if graph.is_async { "await " } else { "" };
    match format {
        Format::Iife => return Ok(format!("(() => {{\n{out}__d_load(0);\n}})();\n")),
        Format::CommonJs => out.push_str("module.exports = __d_load(0);\n"),
        Format::Esm => out.push_str(&format!("{wait}__d_import(0);\n{}", export_list(&exports[0]))),
    }
    Ok(out)
}

fn exports_of(graph: &Graph<'_>, id: usize) -> Exports {
    let module = &graph.modules[id];
    let mut exports =
        Exports { values: module.exports.iter().cloned().collect(), is_open: !module.is_esm };
    let mut seen = HashSet::from_iter([id]);
    let mut pending: Vec<(usize, usize)> =
        module.exports_all_of.iter().rev().map(|it| (*it, *it)).collect();
    while let Some((other, through)) = pending.pop() {
        if !seen.insert(other) {
            continue;
        }
        let other = &graph.modules[other];
        exports.is_open |= !other.is_esm;
        for (name, _) in other.exports.iter().filter(|(name, _)| name != "default") {
            exports.values.entry(name.clone()).or_insert_with(|| member(&namespace(through), name));
        }
        pending.extend(other.exports_all_of.iter().rev().map(|it| (*it, through)));
    }
    exports
}

fn check(graph: &Graph<'_>, exports: &[Exports]) -> Result<()> {
    let unsupported =
        |what| Err(Error::of(ErrorKind::Unsupported, format!("Deckle does not support {what}")));
    for module in &graph.modules {
        for needed in &module.needs {
            let exports = &exports[needed.module];
            if !exports.is_open && !exports.values.contains_key(&needed.name) {
                return Err(needed.error.clone());
            }
        }
        if graph.is_async && module.requires.iter().any(|id| graph.modules[*id].is_esm) {
            return unsupported("`require` of an ES module in a bundle with a top-level `await`");
        }
    }
    if graph.options.format == Format::Esm && graph.modules[0].is_esm && exports[0].is_open {
        return unsupported("`export *` of a CommonJS or external module from a bundle");
    }
    Ok(())
}

/// A row of the runtime's table: the body, and the namespace or a function that keeps one.
fn entry_of(graph: &Graph<'_>, id: usize, module: &Module, exports: &Exports) -> String {
    let name = namespace(id);
    let body = &module.body;
    let wait = if graph.is_async && module.is_esm { "await " } else { "" };
    let mut head = String::new();
    for import in &module.imports {
        head.push_str(&format!("{wait}__d_import({import});"));
        if module.exports_all_of.contains(import) && exports.is_open {
            head.push_str(&format!("__d_copy({name}, {}, \"default\");", namespace(*import)));
        }
    }
    if !module.is_esm {
        return format!(
            "[function (exports, module) {{{head}\n{body}\n}}, null, (it) => {name} = it],\n"
        );
    }
    let getters =
        exports.values.iter().map(|(key, value)| format!("{}: () => {value}", key_of(key)));
    let getters = getters.collect::<Vec<_>>().join(", ");
    let keyword = if graph.is_async { "async function" } else { "function" };
    format!("[{keyword} () {{\n__d_export({name}, {{{getters}}});{head}\n{body}\n}}, {name}],\n")
}

fn key_of(name: &str) -> String {
    if is_identifier(name) { name.to_owned() } else { quote(name) }
}

fn export_list(exports: &Exports) -> String {
    if exports.is_open {
        return "export default __d_load(0);\n".to_owned();
    }
    let mut copies = String::new();
    let mut list = String::new();
    for (index, name) in exports.values.keys().enumerate() {
        copies.push_str(&format!("__d_out{index} = {}, ", member(&namespace(0), name)));
        list.push_str(&format!(
            "var __d_out{index}; export {{ __d_out{index} as {} }};\n",
            key_of(name)
        ));
    }
    format!("{list}__d_changed = (value) => ({copies}value);\n__d_changed();\n")
}
