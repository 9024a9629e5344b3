//! The HTTP client behind external link checks and remote content.

mod address;
mod body;
mod failure;
mod forward;
mod lookup;
mod proxy;
mod request;
mod roots;

use std::time::Duration;

use ureq::config::ConfigBuilder;
use ureq::typestate::AgentScope;

pub use self::address::{Origin, follow, location};
pub use self::body::{read_bytes, read_text};
pub use self::failure::Failure;
pub use self::request::{Reply, request, request_with};

/// Settings for a client that gives up after `timeout`, and hands redirects and error statuses
/// to its caller, who has rules for both.
pub fn client_settings(timeout: Duration) -> ConfigBuilder<AgentScope> {
    ureq::Agent::config_builder()
        .user_agent(concat!("deckle/", env!("CARGO_PKG_VERSION")))
        .timeout_global(Some(timeout))
        .max_redirects(0)
        .http_status_as_error(false)
        .proxy(None)
}
