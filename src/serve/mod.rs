//! The preview server: it renders pages from the latest snapshot as a browser asks for them, and
//! writes nothing to disk.

mod http;
mod reload;
mod respond;
mod state;
mod watch;

use std::io::ErrorKind;
use std::net::{IpAddr, Ipv4Addr, SocketAddr, TcpListener, TcpStream};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::sync::Arc;
use std::thread;
use std::time::Duration;

use self::state::State;
pub use self::watch::Watcher;
use crate::site::Site;
use crate::source::{Approvals, Error, Result};

const DEFAULT_PORT: u16 = 1313;

/// A running preview. Dropping it stops the server.
pub struct Server {
    address: SocketAddr,
    state: Arc<State>,
}

#[derive(Clone, Debug)]
pub struct ServeOptions {
    pub bind: IpAddr,
    /// A port of `None` takes the first free one from the usual one on, and 0 any free port.
    pub port: Option<u16>,
    /// The site's cache folder, for highlighted code and remote content.
    pub cache: Option<PathBuf>,
    /// Remote content comes from the cache only.
    pub offline: bool,
    /// The commands that templates may run.
    pub approvals: Approvals,
}

impl Default for ServeOptions {
    fn default() -> Self {
        Self {
            bind: Ipv4Addr::LOCALHOST.into(),
            port: None,
            cache: None,
            offline: false,
            approvals: Approvals::default(),
        }
    }
}

impl Server {
    pub fn start(site: Arc<Site>, options: &ServeOptions) -> Result<Self> {
        let listener = listen(options)?;
        let mut address =
            listener.local_addr().map_err(|cause| Error::io("use", "the port", &cause))?;
        let state = Arc::new(State::new(site, options.clone()));
        if address.ip().is_unspecified() {
            address.set_ip(Ipv4Addr::LOCALHOST.into());
        }
        let shared = Arc::clone(&state);
        thread::spawn(move || {
            for stream in listener.incoming() {
                if shared.is_stopped() {
                    break;
                }
                let Ok(stream) = stream else { continue };
                let state = Arc::clone(&shared);
                // If no thread can be had, the connection closes and the browser tries again.
                let _ = thread::Builder::new().spawn(move || respond::answer(stream, &state));
            }
        });
        Ok(Self { address, state })
    }

    /// Serves `site` from now on, reads the theme again, and reloads the browsers. It does not
    /// wait.
    pub fn update(&self, site: Arc<Site>) {
        self.state.update(site);
    }

    /// Where a browser finds the page with this URL in the model.
    pub fn url(&self, page_url: &str) -> String {
        format!("http://{}{}", self.address, self.state.site().config().base_url.rooted(page_url))
    }

    /// In an SSH session, the command that brings the preview to the user's own machine.
    pub fn tunnel_hint(&self) -> Option<String> {
        let connection = std::env::var("SSH_CONNECTION").ok()?;
        tunnel_command(self.address, &connection, std::env::var("USER").ok().as_deref())
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.state.stop();
        // Wakes the thread that is waiting for a connection.
        let _ = TcpStream::connect_timeout(&self.address, Duration::from_millis(200));
    }
}

fn listen(options: &ServeOptions) -> Result<TcpListener> {
    let ports = options.port.map_or(DEFAULT_PORT..=DEFAULT_PORT + 99, |port| port..=port);
    let addresses: Vec<_> = ports.map(|port| SocketAddr::new(options.bind, port)).collect();
    TcpListener::bind(&addresses[..]).map_err(|cause| {
        let error = Error::io("listen on", addresses[0].to_string(), &cause);
        match cause.kind() {
            ErrorKind::AddrNotAvailable => {
                error.with_help("give --bind an address of this machine")
            }
            _ => error.with_help("choose another port with -p"),
        }
    })
}

/// `connection` is the client's address and port, then the server's.
fn tunnel_command(address: SocketAddr, connection: &str, user: Option<&str>) -> Option<String> {
    let [_, _, host, ssh_port] = connection.split_whitespace().collect::<Vec<_>>()[..] else {
        return None;
    };
    let user = user.map(|name| format!("{name}@")).unwrap_or_default();
    let ssh_port = if ssh_port == "22" { String::new() } else { format!("-p {ssh_port} ") };
    Some(format!("ssh -N -L {}:{address} {ssh_port}{user}{host}", address.port()))
}

pub fn open_in_browser(url: &str) -> Result<()> {
    let opener = match std::env::consts::OS {
        "macos" => "open",
        "windows" => "explorer",
        _ => "xdg-open",
    };
    let mut command = Command::new(opener);
    command.arg(url).stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null());
    let mut child = command.spawn().map_err(|cause| {
        Error::io("run", opener, &cause).with_help(format!("open {url} yourself"))
    })?;
    thread::spawn(move || child.wait());
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tunnel_goes_back_the_way_the_session_came() {
        let address = "127.0.0.1:1314".parse().unwrap();
        let command = tunnel_command(address, "192.0.2.1 50000 192.0.2.9 2222", Some("writer"));
        assert_eq!(command.unwrap(), "ssh -N -L 1314:127.0.0.1:1314 -p 2222 writer@192.0.2.9");
    }
}
