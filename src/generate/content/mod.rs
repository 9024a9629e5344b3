//! A page's Markdown as HTML.
