//! Which certificate authorities are trusted.

use std::sync::{Arc, LazyLock};

use ureq::tls::{Certificate, RootCerts, TlsConfig};

use super::Failure;

const VARIABLES: [&str; 2] = ["SSL_CERT_FILE", "SSL_CERT_DIR"];

static ROOTS: LazyLock<Result<RootCerts, Failure>> = LazyLock::new(load);

pub fn tls_settings() -> Result<TlsConfig, Failure> {
    #[expect(deprecated, reason = "ring compiles in seconds, and only public pages are fetched")]
    let provider = Arc::new(rustls::crypto::ring::default_provider());
    let settings = TlsConfig::builder().unversioned_rustls_crypto_provider(provider);
    Ok(settings.root_certs(ROOTS.clone()?).build())
}

/// The authorities that the variables name, else the system's, else the bundled ones.
fn load() -> Result<RootCerts, Failure> {
    let found = rustls_native_certs::load_native_certs().certs;
    if !found.is_empty() {
        let owned = found.iter().map(|certificate| Certificate::from_der(certificate).to_owned());
        return Ok(RootCerts::Specific(Arc::new(owned.collect())));
    }
    // A user who chose whom to trust does not get others unasked.
    let is_set = |name: &&str| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    match VARIABLES.into_iter().find(is_set) {
        Some(name) => Err(Failure::NotSent(format!("{name} leads to no certificate"))),
        None => Ok(RootCerts::WebPki),
    }
}
