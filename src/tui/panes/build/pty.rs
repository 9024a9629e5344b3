//! A pseudo-terminal, and the process group that runs on it.

use std::ffi::OsStr;
use std::fs::File;
use std::io::{self, Write};
use std::os::fd::OwnedFd;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::process::CommandExt;
use std::process::Command;

use rustix::fs::{Mode, OFlags};
use rustix::io::{Errno, FdFlags};
use rustix::process::{self, Pid, Signal};
use rustix::{pty, termios};

pub struct Pty {
    master: File,
    /// This is kept open, since the master cannot be read while nobody has this side.
    slave: OwnedFd,
}

impl Pty {
    /// Opens one, and sets `command` up to start a session with it as the controlling terminal.
    pub fn open_for(command: &mut Command) -> io::Result<Self> {
        let master = pty::openpt(pty::OpenptFlags::RDWR | pty::OpenptFlags::NOCTTY)?;
        rustix::io::fcntl_setfd(&master, FdFlags::CLOEXEC)?;
        pty::grantpt(&master)?;
        pty::unlockpt(&master)?;
        let name = pty::ptsname(&master, Vec::new())?;
        let flags = OFlags::RDWR | OFlags::NOCTTY | OFlags::NONBLOCK | OFlags::CLOEXEC;
        let slave = rustix::fs::open(name.as_c_str(), flags, Mode::empty())?;
        // gpg's agent is no child of the command, and opens the terminal by this name.
        command.env("GPG_TTY", OsStr::from_bytes(name.as_bytes()));
        let terminal = slave.try_clone()?;
        // SAFETY: Between fork and exec, the closure only makes two system calls.
        unsafe {
            command.pre_exec(move || {
                process::setsid()?;
                Ok(process::ioctl_tiocsctty(&terminal)?)
            });
        }
        let opened = Self { master: master.into(), slave };
        opened.follow_window_size();
        Ok(opened)
    }

    pub fn reader(&self) -> io::Result<File> {
        self.master.try_clone()
    }

    pub fn write(&self, keys: &[u8]) -> io::Result<()> {
        (&self.master).write_all(keys)
    }

    pub fn follow_window_size(&self) {
        if let Ok(size) = termios::tcgetwinsize(io::stdout()) {
            let _ = termios::tcsetwinsize(&self.master, size);
        }
    }

    /// Whether a process waits for keys. On Linux, a read of no bytes fails while one does.
    pub fn is_being_read(&self) -> bool {
        cfg!(target_os = "linux") && rustix::io::read(&self.slave, &mut [0; 0]) == Err(Errno::AGAIN)
    }
}

pub fn terminate_group(id: u32) {
    signal_group(id, Signal::TERM);
    // A stopped process sees the signal only when it goes on.
    signal_group(id, Signal::CONT);
}

pub fn kill_group(id: u32) {
    signal_group(id, Signal::KILL);
}

fn signal_group(id: u32, signal: Signal) {
    if let Some(group) = i32::try_from(id).ok().and_then(Pid::from_raw) {
        // It fails only if the whole group has ended.
        let _ = process::kill_process_group(group, signal);
    }
}
