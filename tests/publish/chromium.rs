//! Headless Chromium, driven over the DevTools protocol on a pair of pipes.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use serde_json::{Value, json};
use tempfile::TempDir;

const TIMEOUT: Duration = Duration::from_secs(90);
const FLAGS: [&str; 9] = [
    "--headless",
    "--remote-debugging-pipe",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];

pub struct Browser {
    process: Child,
    input: ChildStdin,
    messages: Receiver<Value>,
    session: Option<String>,
    calls: u64,
    /// Console errors, uncaught exceptions and failed loads so far.
    pub errors: Vec<String>,
    pub requests: Vec<String>,
    _profile: TempDir,
}

impl Browser {
    /// `None`, with a note that the test runner does not hide, if Chromium is not installed.
    pub fn start() -> Option<Self> {
        let folders = std::env::var_os("PATH").unwrap_or_default();
        let found = std::env::split_paths(&folders).map(|folder| folder.join("chromium"));
        let Some(program) = found.into_iter().find(|program| program.is_file()) else {
            let test = std::thread::current().name().unwrap_or_default().to_owned();
            let note = format!("\nskipped {test}: chromium is not installed\n");
            std::io::stderr().write_all(note.as_bytes()).unwrap();
            return None;
        };
        let profile = tempfile::tempdir().unwrap();
        // Chromium reads the protocol from descriptor 3 and writes it to 4.
        let launch =
            r#"[ "$(id -u)" = 0 ] && set -- "$@" --no-sandbox; exec "$@" 3<&0 4>&1 <&- >&2"#;
        let mut process = Command::new("sh")
            .args(["-c", launch, "sh"])
            .arg(program)
            .args(FLAGS)
            .arg(format!("--user-data-dir={}", profile.path().display()))
            .envs(["HOME", "XDG_CONFIG_HOME", "XDG_CACHE_HOME"].map(|name| (name, profile.path())))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let input = process.stdin.take().unwrap();
        let output = process.stdout.take().unwrap();
        let (sender, messages) = mpsc::channel();
        std::thread::spawn(move || {
            let mut texts = BufReader::new(output).split(0).map_while(Result::ok);
            texts.try_for_each(|text| sender.send(serde_json::from_slice(&text).unwrap()))
        });
        let (errors, requests) = Default::default();
        let mut browser = Self {
            process,
            input,
            messages,
            session: None,
            calls: 0,
            errors,
            requests,
            _profile: profile,
        };
        let mut tab = browser.call("Target.createTarget", json!({"url": "about:blank"}));
        tab["flatten"] = true.into();
        let attached = browser.call("Target.attachToTarget", tab);
        browser.session = attached["sessionId"].as_str().map(str::to_owned);
        for domain in ["Runtime", "Log", "Network", "Page"] {
            browser.call(&format!("{domain}.enable"), json!({}));
        }
        browser.resize(1280);
        Some(browser)
    }

    pub fn call(&mut self, method: &str, params: Value) -> Value {
        self.calls += 1;
        let mut call = json!({"id": self.calls, "method": method, "params": params});
        if let Some(session) = &self.session {
            call["sessionId"] = session.as_str().into();
        }
        self.input.write_all(format!("{call}\0").as_bytes()).unwrap();
        loop {
            let message = self.messages.recv_timeout(TIMEOUT).expect("Chromium did not answer");
            if message["id"] == self.calls {
                return message["result"].clone();
            }
            self.note(message["method"].as_str().unwrap_or_default(), &message["params"]);
        }
    }

    fn note(&mut self, event: &str, details: &Value) {
        if event == "Network.requestWillBeSent" {
            self.requests.push(details["request"]["url"].as_str().unwrap().to_owned());
        } else if event == "Runtime.exceptionThrown"
            || details["type"] == "error"
            || details["entry"]["level"] == "error"
        {
            self.errors.push(details.to_string());
        }
    }

    pub fn open(&mut self, url: &str) {
        self.evaluate("window.isOldPage = true");
        self.call("Page.navigate", json!({"url": url}));
        self.wait_for("!window.isOldPage && document.readyState == 'complete'");
    }

    pub fn resize(&mut self, width: u32) {
        let screen =
            json!({"width": width, "height": 800, "deviceScaleFactor": 1, "mobile": false});
        self.call("Emulation.setDeviceMetricsOverride", screen);
    }

    pub fn evaluate(&mut self, script: &str) -> Value {
        let call = json!({"expression": script, "returnByValue": true, "awaitPromise": true});
        self.call("Runtime.evaluate", call)["result"]["value"].clone()
    }

    #[track_caller]
    pub fn wait_for(&mut self, condition: &str) {
        let start = Instant::now();
        while self.evaluate(&format!("!!({condition})")) != true {
            assert!(start.elapsed() < TIMEOUT, "never true: {condition}\n{:#?}", self.errors);
            std::thread::sleep(Duration::from_millis(30));
        }
    }

    pub fn click(&mut self, selector: &str) {
        self.wait_for(&format!("document.querySelector({selector:?})?.checkVisibility()"));
        self.evaluate(&format!("document.querySelector({selector:?}).click()"));
    }

    pub fn press(&mut self, key: &str) {
        for kind in ["keyDown", "keyUp"] {
            self.call("Input.dispatchKeyEvent", json!({"type": kind, "key": key}));
        }
    }

    pub fn type_text(&mut self, text: &str) {
        self.call("Input.insertText", json!({"text": text}));
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        // Asked rather than killed, it takes its child processes with it.
        if self.input.write_all(b"{\"id\": 0, \"method\": \"Browser.close\"}\0").is_ok() {
            while self.messages.recv_timeout(Duration::from_secs(5)).is_ok() {}
        }
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
