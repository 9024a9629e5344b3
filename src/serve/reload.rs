//! What the preview adds to a page: live reload, and a panel of the page's errors.

use std::io::{self, Write};
use std::net::TcpStream;
use std::time::Duration;

use super::http;
use super::state::State;
use crate::source::{counted, escape};

pub const EVENTS_PATH: &str = "/__deckle/events";
pub const SCRIPT_PATH: &str = "/__deckle/reload.js";
pub const SCRIPT: &str = include_str!("reload.js");

/// Repeating the revision this often is how a closed tab is noticed.
const HEARTBEAT: Duration = Duration::from_secs(20);
/// This delay keeps a browser from reloading at each keystroke.
const SETTLE: Duration = Duration::from_millis(150);
const PANEL_STYLE: &str = "position:fixed;z-index:2147483647;inset:auto 1rem 1rem;max-height:45vh;\
    overflow:auto;padding:.75rem 1rem;border-left:4px solid #ff8a80;border-radius:.5rem;\
    background:#2b1516;color:#ffe9e7;font:13px/1.6 ui-monospace,monospace;overflow-wrap:anywhere";

/// Sends the revision, and again whenever it changes, until either side leaves.
pub fn stream_events(stream: &mut TcpStream, state: &State) -> io::Result<()> {
    http::send_head(stream, 200, &[("Content-Type", "text/event-stream".to_owned())])?;
    let mut known = None;
    while let Some(revision) = state.revision_after(known, HEARTBEAT) {
        if known.replace(revision).is_some() {
            std::thread::sleep(SETTLE);
        }
        stream.write_all(format!("retry: 500\ndata: {revision}\n\n").as_bytes())?;
    }
    Ok(())
}

pub fn add_to_page(html: &mut Vec<u8>, revision: u64, errors: &[String]) {
    let mut added = format!(
        r#"<script src="{SCRIPT_PATH}" data-events="{EVENTS_PATH}" data-revision="{revision}"></script>"#
    );
    if !errors.is_empty() {
        added += &format!(r#"<details id="deckle-errors" open dir="ltr" style="{PANEL_STYLE}">"#);
        added += &format!("<summary><b>{}</b></summary>", counted(errors.len(), "error"));
        added.extend(errors.iter().map(|error| format!("<div>{}</div>", escape::html(error))));
        added += "</details>";
    }
    let end = memchr::memmem::rfind(html, b"</body>").unwrap_or(html.len());
    html.splice(end..end, added.into_bytes());
}
