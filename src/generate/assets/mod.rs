//! Minifying, Sass and scripts, for any engine.
