//! The HTTP client behind external link checks and remote content.

mod address;
mod request;

use std::sync::Arc;
use std::time::Duration;

use ureq::config::ConfigBuilder;
use ureq::tls::TlsConfig;
use ureq::typestate::AgentScope;

pub use self::address::{Origin, follow};
pub use self::request::{describe, request};

/// Settings for a client that gives up after `timeout`, and hands redirects and error statuses
/// to its caller, who has rules for both.
pub fn client_settings(timeout: Duration) -> ConfigBuilder<AgentScope> {
    #[expect(deprecated, reason = "ring compiles in seconds, and only public pages are fetched")]
    let provider = Arc::new(rustls::crypto::ring::default_provider());
    ureq::Agent::config_builder()
        .tls_config(TlsConfig::builder().unversioned_rustls_crypto_provider(provider).build())
        .user_agent(concat!("deckle/", env!("CARGO_PKG_VERSION")))
        .timeout_global(Some(timeout))
        .max_redirects(0)
        .http_status_as_error(false)
}
