//! The engine for Hugo sites, which runs their own Go templates.
#![allow(dead_code, unused_imports)]

mod content;
mod functions;
mod layouts;
mod markdown;
mod memo;
mod objects;
mod pages;
mod pipes;
mod project;
mod resources;
mod scope;
mod state;
mod table;
mod template;
mod trace;
