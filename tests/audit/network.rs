//! Certificates and proxies, against servers on loopback.

use std::io::{self, Read, Write};
use std::net::{Shutdown, SocketAddr, TcpListener, TcpStream};
use std::sync::{Arc, Mutex};
use std::thread;

use rustls::pki_types::PrivatePkcs8KeyDer;
use rustls::{ServerConfig, ServerConnection, StreamOwned};
use serde_json::Value;

use super::HOME;
use crate::support::Sandbox;

const INHERITED: [&str; 6] =
    ["http_proxy", "https_proxy", "all_proxy", "no_proxy", "ssl_cert_file", "ssl_cert_dir"];

/// A listener that keeps the head of each request.
struct Peer {
    address: SocketAddr,
    heads: Arc<Mutex<Vec<String>>>,
}

impl Peer {
    fn start(
        serve: impl Fn(TcpStream, &Mutex<Vec<String>>) -> io::Result<()> + Send + 'static,
    ) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let peer = Self { address: listener.local_addr().unwrap(), heads: Arc::default() };
        let heads = Arc::clone(&peer.heads);
        thread::spawn(move || {
            for stream in listener.incoming().flatten() {
                // A client that distrusts the server hangs up, which is no fault.
                let _ = serve(stream, &heads);
            }
        });
        peer
    }

    fn answering(status: u16) -> Self {
        Self::start(move |stream, heads| answer(stream, heads, status))
    }

    /// Also gives the server's certificate.
    fn with_tls() -> (Self, String) {
        let made = rcgen::generate_simple_self_signed(["127.0.0.1".to_owned()]).unwrap();
        #[expect(deprecated, reason = "it is the provider that the program is built with")]
        let provider = Arc::new(rustls::crypto::ring::default_provider());
        let key = PrivatePkcs8KeyDer::from(made.signing_key.serialize_der());
        let builder = ServerConfig::builder_with_provider(provider);
        let builder = builder.with_safe_default_protocol_versions().unwrap().with_no_client_auth();
        let config = builder.with_single_cert(vec![made.cert.der().clone()], key.into());
        let config = Arc::new(config.unwrap());
        let peer = Self::start(move |stream, heads| {
            let connection = ServerConnection::new(Arc::clone(&config)).unwrap();
            answer(StreamOwned::new(connection, stream), heads, 200)
        });
        (peer, made.cert.pem())
    }

    /// A proxy that leads every tunnel to `server`.
    fn tunnel_to(server: SocketAddr) -> Self {
        Self::start(move |mut client, heads| {
            read_head(&mut client, heads)?;
            let server = TcpStream::connect(server)?;
            client.write_all(b"HTTP/1.1 200 OK\r\n\r\n")?;
            thread::scope(|scope| {
                scope.spawn(|| io::copy(&mut &client, &mut &server));
                io::copy(&mut &server, &mut &client)?;
                client.shutdown(Shutdown::Both)
            })
        })
    }

    /// The heads since the last call, in lower case.
    fn asked(&self) -> String {
        std::mem::take(&mut *self.heads.lock().unwrap()).concat().to_lowercase()
    }
}

fn read_head(stream: &mut impl Read, heads: &Mutex<Vec<String>>) -> io::Result<()> {
    let mut head = Vec::new();
    while !head.ends_with(b"\r\n\r\n") {
        let mut byte = [0];
        stream.read_exact(&mut byte)?;
        head.extend(byte);
    }
    heads.lock().unwrap().push(String::from_utf8(head).unwrap());
    Ok(())
}

fn answer(
    mut stream: impl Read + Write,
    heads: &Mutex<Vec<String>>,
    status: u16,
) -> io::Result<()> {
    read_head(&mut stream, heads)?;
    stream.write_all(format!("HTTP/1.1 {status} X\r\nContent-Length: 0\r\n\r\n").as_bytes())?;
    stream.flush()
}

/// What a check makes of one link: "there", "gone", or why it could not tell.
fn verdict(url: &str, variables: &[(&str, &str)]) -> String {
    let site = Sandbox::new(&[("deckle.yaml", ""), (HOME, &format!("[a]({url})\n"))]);
    let mut command = site.command(&["check", "--external", "--format", "json"]);
    for name in INHERITED {
        command.env_remove(name).env_remove(name.to_uppercase());
    }
    let output = command.envs(variables.iter().copied()).output().unwrap();
    let report: Value = serde_json::from_slice(&output.stdout).unwrap();
    let external = &report["summary"]["external"];
    assert_eq!(external["addresses"], 1);
    let findings = report["findings"].as_array().unwrap();
    if findings.iter().any(|finding| finding["rule"] == "external-link") {
        return "gone".to_owned();
    }
    external["could_not_tell"][0]["reason"].as_str().unwrap_or("there").to_owned()
}

/// A folder with the certificate in it, and the path of that file.
fn stored(certificate: &str) -> (Sandbox, String) {
    let folder = Sandbox::new(&[("own.pem", certificate)]);
    let path = folder.path("own.pem").display().to_string();
    (folder, path)
}

#[test]
fn the_certificates_that_the_variables_name_are_trusted() {
    let (server, certificate) = Peer::with_tls();
    let (folder, file) = stored(&certificate);
    let url = format!("https://{}/", server.address);
    assert!(verdict(&url, &[]).contains("unknown authority"));
    assert_eq!(verdict(&url, &[("SSL_CERT_FILE", &file)]), "there");
    assert_eq!(verdict(&url, &[("SSL_CERT_DIR", folder.root().to_str().unwrap())]), "there");
    let missing = verdict(&url, &[("SSL_CERT_FILE", &format!("{file}.gone"))]);
    assert_eq!(missing, "SSL_CERT_FILE leads to no certificate");
}

#[test]
fn plain_http_goes_to_its_own_proxy_with_the_whole_address() {
    let server = Peer::answering(200);
    let proxy = Peer::answering(200);
    let url = format!("http://{}/a?b", server.address);
    let through = format!("http://ann:p%40ss@{}", proxy.address);
    assert_eq!(verdict(&url, &[("http_proxy", &through)]), "there");
    let head = proxy.asked();
    assert!(head.starts_with(&format!("head {url} http/1.1\r\n")), "{head}");
    assert!(head.contains(&format!("\nhost: {}\r\n", server.address)), "{head}");
    assert!(head.contains("\nproxy-authorization: basic yw5uonbac3m=\r\n"), "{head}");
    assert_eq!(server.asked(), "");

    let exempt = [("all_proxy", &*through), ("no_proxy", "a.test, 127.0.0.0/8")];
    for variables in [&[("https_proxy", &*through)][..], &exempt] {
        assert_eq!(verdict(&url, variables), "there");
        assert!(server.asked().starts_with("head /a?b "));
        assert_eq!(proxy.asked(), "");
    }
}

#[test]
fn https_goes_through_a_tunnel_that_does_not_pass_on_the_password() {
    let (server, certificate) = Peer::with_tls();
    let (_folder, file) = stored(&certificate);
    let proxy = Peer::tunnel_to(server.address);
    let through = format!("ann:secret@{}", proxy.address);
    let url = format!("https://{}/", server.address);
    assert_eq!(verdict(&url, &[("https_proxy", &through), ("SSL_CERT_FILE", &file)]), "there");
    let head = proxy.asked();
    assert!(head.starts_with(&format!("connect {} ", server.address)), "{head}");
    assert!(head.contains("proxy-authorization") && !server.asked().contains("authorization"));
}

#[test]
fn a_failing_proxy_is_no_proof_that_a_page_is_gone() {
    let server = Peer::answering(200);
    // The port of a connected socket is taken, and yet refuses connections.
    let holder = TcpListener::bind("127.0.0.1:0").unwrap();
    let taken = TcpStream::connect(holder.local_addr().unwrap()).unwrap();
    let dead = taken.local_addr().unwrap();
    assert_eq!(verdict(&format!("http://{dead}/"), &[]), "gone");
    for proxy in [dead, Peer::answering(502).address] {
        for scheme in ["http", "https"] {
            let through = format!("http://ann:secret@{proxy}");
            let reason =
                verdict(&format!("{scheme}://{}/", server.address), &[("ALL_PROXY", &through)]);
            assert!(reason.starts_with("the proxy ") && !reason.contains("secret"), "{reason}");
        }
    }
    let relaying = Peer::answering(404).address.to_string();
    assert_eq!(
        verdict(&format!("http://{}/", server.address), &[("http_proxy", &relaying)]),
        "gone"
    );
}
