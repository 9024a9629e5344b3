//! A pseudo-terminal with the program in it, and the screen that its output draws.

use std::io::{Read, Write};
use std::num::NonZeroU16;
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize};

use crate::support::{BINARY, Sandbox};

const TIMEOUT: Duration = Duration::from_secs(30);

pub struct Terminal {
    child: Box<dyn Child + Send + Sync>,
    master: Box<dyn MasterPty + Send>,
    keyboard: Box<dyn Write + Send>,
    chunks: Receiver<Vec<u8>>,
    output: Vec<u8>,
    parser: vt100::Parser,
}

impl Terminal {
    pub fn start(site: &Sandbox, arguments: &[&str], variables: &[(&str, &str)]) -> Self {
        Self::start_program(BINARY, site, arguments, variables)
    }

    pub fn start_program(
        program: &str,
        site: &Sandbox,
        arguments: &[&str],
        variables: &[(&str, &str)],
    ) -> Self {
        let pair = portable_pty::native_pty_system().openpty(size(120, 32)).unwrap();
        let mut command = CommandBuilder::new(program);
        command.args(arguments);
        command.cwd(site.root());
        command.env("TERM", "xterm-256color");
        site.environment().into_iter().for_each(|(name, value)| command.env(name, value));
        variables.iter().for_each(|(name, value)| command.env(name, value));
        let child = pair.slave.spawn_command(command).unwrap();
        let mut reader = pair.master.try_clone_reader().unwrap();
        let (sender, chunks) = mpsc::channel();
        std::thread::spawn(move || {
            let mut chunk = [0; 8192];
            while let Ok(length @ 1..) = reader.read(&mut chunk) {
                let _ = sender.send(chunk[..length].to_vec());
            }
        });
        let keyboard = pair.master.take_writer().unwrap();
        let parser = vt100::Parser::new(cells(32), cells(120), 0);
        Self { child, master: pair.master, keyboard, chunks, output: Vec::new(), parser }
    }

    pub fn send(&mut self, keys: &str) -> &mut Self {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
        self
    }

    pub fn signal(&mut self, name: &str) -> &mut Self {
        let kill = format!("kill -{name} {}", self.child.process_id().unwrap());
        assert!(std::process::Command::new("sh").args(["-c", &kill]).status().unwrap().success());
        self
    }

    pub fn resize(&mut self, columns: u16, rows: u16) -> &mut Self {
        self.parser.screen_mut().set_size(cells(rows), cells(columns));
        self.master.resize(size(columns, rows)).unwrap();
        self
    }

    #[track_caller]
    pub fn wait_for(&mut self, text: &str) -> &mut Self {
        self.wait_until(text, |terminal| terminal.parser.screen().contents().contains(text))
    }

    #[track_caller]
    pub fn wait_until(&mut self, what: &str, is_there: impl Fn(&mut Self) -> bool) -> &mut Self {
        let deadline = Instant::now() + TIMEOUT;
        while !is_there(self) {
            assert!(Instant::now() < deadline, "no {what:?}:\n{}", self.parser.screen().contents());
            self.bytes_within(Duration::from_millis(20));
        }
        self
    }

    /// Whether it ended with success.
    #[track_caller]
    pub fn wait_for_exit(&mut self) -> bool {
        self.wait_until("exit", |terminal| terminal.child.try_wait().unwrap().is_some());
        self.bytes_within(TIMEOUT);
        self.child.wait().unwrap().success()
    }

    #[track_caller]
    pub fn assert_lacks(&self, text: &str) {
        let screen = self.parser.screen().contents();
        assert!(!screen.contains(text), "{text:?} shows:\n{screen}");
    }

    /// Reads for this long, or until the program has ended.
    pub fn bytes_within(&mut self, time: Duration) -> usize {
        let deadline = Instant::now() + time;
        let before = self.output.len();
        while let Ok(chunk) =
            self.chunks.recv_timeout(deadline.saturating_duration_since(Instant::now()))
        {
            self.parser.process(&chunk);
            self.output.extend(chunk);
        }
        self.output.len() - before
    }

    pub fn output(&self) -> String {
        String::from_utf8_lossy(&self.output).into_owned()
    }

    pub fn is_restored(&self) -> bool {
        let screen = self.parser.screen();
        let has_mouse = screen.mouse_protocol_mode() != vt100::MouseProtocolMode::None;
        !(screen.alternate_screen()
            || screen.hide_cursor()
            || screen.bracketed_paste()
            || has_mouse)
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        if self.child.try_wait().is_ok_and(|status| status.is_none()) {
            let _ = self.child.kill().and_then(|()| self.child.wait());
        }
    }
}

fn cells(count: u16) -> NonZeroU16 {
    NonZeroU16::new(count).unwrap()
}

fn size(cols: u16, rows: u16) -> PtySize {
    PtySize { rows, cols, pixel_width: 0, pixel_height: 0 }
}
