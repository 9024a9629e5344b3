//! Other programs that need the terminal.

use super::{PAGE, Terminal, on_page, site};
use crate::support::{BINARY, Sandbox};

const SHIFT_F5: &str = "\x1b[15;2~";

fn running(script: &str) -> (Sandbox, Terminal) {
    let site = site();
    site.write("deckle.yaml", "title: Harbour\nbuild:\n  command: sh deploy.sh\n");
    site.write("deploy.sh", script);
    let mut terminal = on_page(&site);
    terminal.send(SHIFT_F5).wait_for("Run this command?").send("Y");
    (site, terminal)
}

#[test]
fn a_command_that_asks_gets_the_terminal() {
    let mut scripts = vec![
        "printf 'Passphrase: ' > /dev/tty; read word < /dev/tty; echo \"got $word\"",
        "printf 'Passphrase: ' > $GPG_TTY; head -n 1 < $GPG_TTY | sed 's/^/got /'",
    ];
    if cfg!(target_os = "linux") {
        scripts.push("printf 'Passphrase: '; read word < /dev/tty; echo \"got $word\"");
    }
    for script in scripts {
        let (_site, mut terminal) = running(script);
        terminal.wait_for("Ctrl-Z goes back").wait_for("Passphrase:").send("ebb\r");
        terminal.wait_for("deploy.sh took").wait_for("got ebb");
    }
}

#[test]
fn a_question_does_not_take_the_keys_from_someone_who_types() {
    let wait = "until [ -e go ]; do sleep 0.05; done";
    let (site, mut terminal) =
        running(&format!("{wait}; echo Who? > /dev/tty; read who < /dev/tty; echo \"got $who\""));
    terminal.wait_for("Running").send("Boats ").wait_for("Boats Hourly.");
    site.write("go", "");
    terminal.wait_for("Asks on the terminal").send("go ").wait_for("Boats go Hourly.");
    terminal.send(SHIFT_F5).wait_for("Who?").send("\x1a").wait_for("Boats go Hourly.");
    terminal.send(SHIFT_F5).wait_for("Ctrl-Z goes back").send("me\r").wait_for("got me");
}

#[test]
fn ctrl_c_stops_a_command_whatever_it_does() {
    for (script, sign) in [
        ("trap '' INT TERM HUP; echo ready; sleep 100", "ready"),
        ("echo ready; kill -STOP 0", "ready"),
        ("trap '' INT TERM; stty raw < /dev/tty; echo Who? > /dev/tty; sleep 100", "Who?"),
    ] {
        let (_site, mut terminal) = running(script);
        terminal.wait_for(sign).send("\x03").wait_for("deploy.sh failed");
    }
}

#[test]
fn suspending_works_under_a_wrapper_script() {
    let site = site();
    site.write("../wrapper.sh", format!("'{BINARY}' {PAGE}\necho wrapper ended\n"));
    let mut terminal = Terminal::start_program("sh", &site, &["-i"], &[("PS1", "shell> ")]);
    terminal.wait_for("shell>").send("sh ../wrapper.sh\r").wait_for("no problems");
    terminal.send("\x0bsuspend").wait_for("Suspend to the shell").send("\r").wait_for("Stopped");
    assert!(terminal.is_restored());
    terminal.send("fg\r").wait_for("Hourly.").send("Back ").wait_for("Back Hourly.");
    terminal.send("\x13").wait_for("Saved").send("\x11").wait_for("wrapper ended");
}
