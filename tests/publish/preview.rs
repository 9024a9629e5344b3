//! `deckle serve` as a child process, and plain requests to it.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Stdio};
use std::time::{Duration, Instant};

use crate::support::Sandbox;

pub struct Preview {
    process: Child,
    /// The home page's address, as the program printed it.
    pub url: String,
    pub host: String,
}

impl Preview {
    pub fn start(site: &Sandbox) -> Self {
        let mut command = site.command(&["serve", "-p", "0"]);
        let mut process = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let mut line = String::new();
        BufReader::new(process.stdout.take().unwrap()).read_line(&mut line).unwrap();
        let url = line.trim().strip_prefix("Serving ").expect("no address was printed").to_owned();
        Self { process, host: url.split('/').nth(2).unwrap().to_owned(), url }
    }

    /// The whole response, head included.
    pub fn get(&self, path: &str) -> String {
        self.send(&format!("GET {path} HTTP/1.1\r\nHost: {}\r\n\r\n", self.host))
    }

    pub fn send(&self, request: &str) -> String {
        let mut stream = TcpStream::connect(&self.host).unwrap();
        stream.write_all(request.as_bytes()).unwrap();
        let mut response = String::new();
        stream.read_to_string(&mut response).unwrap();
        response
    }

    #[track_caller]
    pub fn wait_for(&self, path: &str, piece: &str) -> String {
        let start = Instant::now();
        loop {
            let response = self.get(path);
            if response.contains(piece) {
                return response;
            }
            assert!(start.elapsed() < Duration::from_secs(60), "{piece} never came:\n{response}");
            std::thread::sleep(Duration::from_millis(30));
        }
    }
}

impl Drop for Preview {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
