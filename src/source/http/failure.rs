//! Why a request got no answer.

use std::fmt;
use std::io::ErrorKind;

use crate::source::error::describe_io;

/// It prints in words that can follow a colon.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Failure {
    /// The name servers say that there is no such host.
    NoSuchHost,
    /// The host itself refused the connection.
    Refused,
    Timeout,
    /// The exchange broke off, and another kind of request may fare better.
    Broken(String),
    /// The request was not made or did not get through, which says nothing of the host.
    NotSent(String),
}

impl From<ureq::Error> for Failure {
    fn from(cause: ureq::Error) -> Self {
        match cause {
            ureq::Error::Timeout(_) => Self::Timeout,
            ureq::Error::Io(cause) if cause.kind() == ErrorKind::ConnectionRefused => Self::Refused,
            ureq::Error::Io(cause) => {
                let inner = cause.get_ref().and_then(|inner| inner.downcast_ref());
                if let Some(rustls::Error::InvalidCertificate(error)) = inner {
                    return Self::Broken(describe_certificate(error));
                }
                Self::Broken(describe_io(&cause))
            }
            ureq::Error::ConnectProxyFailed(reason) => Self::NotSent(reason),
            other => Self::Broken(other.to_string()),
        }
    }
}

fn describe_certificate(error: &rustls::CertificateError) -> String {
    if *error == rustls::CertificateError::UnknownIssuer {
        return "its certificate comes from an unknown authority; SSL_CERT_FILE can name one"
            .into();
    }
    format!("its certificate is not valid: {error}")
}

impl fmt::Display for Failure {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::NoSuchHost => "its host does not exist",
            Self::Refused => "its host refuses connections",
            Self::Timeout => "the server took too long",
            Self::Broken(reason) | Self::NotSent(reason) => reason,
        })
    }
}
