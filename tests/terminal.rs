//! The real binary in a pseudo-terminal.
#![cfg(unix)]

use std::io::{Read, Write};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};

const RIGHT: &str = "\x1b[C";
const LEFT: &str = "\x1b[D";
const END: &str = "\x1b[F";
/// Only a broken program waits this long.
const PATIENCE: Duration = Duration::from_secs(60);

struct Session {
    master: Box<dyn MasterPty>,
    child: Box<dyn Child + Send + Sync>,
    keyboard: Box<dyn Write + Send>,
    output: Receiver<Vec<u8>>,
    screen: vt100::Parser,
    modes_before: String,
}

fn size(cols: u16, rows: u16) -> PtySize {
    PtySize { rows, cols, ..PtySize::default() }
}

fn modes(master: &dyn MasterPty) -> String {
    format!("{:?}", master.get_termios().unwrap().local_flags)
}

impl Session {
    fn start(arguments: &[&str]) -> Session {
        Session::with_state(arguments, tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap().path())
    }

    fn with_state(arguments: &[&str], state: &std::path::Path) -> Session {
        let terminal = native_pty_system().openpty(size(100, 30)).unwrap();
        let modes_before = modes(&*terminal.master);
        let mut command = CommandBuilder::new(env!("CARGO_BIN_EXE_thunkscope"));
        command.args(arguments);
        command.env("XDG_STATE_HOME", state);
        command.env("VISUAL", "echo ' * 7' >>");
        command.env("XDG_CONFIG_HOME", env!("CARGO_TARGET_TMPDIR"));
        let child = terminal.slave.spawn_command(command).unwrap();
        let (mut reader, (sender, output)) = (terminal.master.try_clone_reader().unwrap(), channel());
        std::thread::spawn(move || {
            let mut bytes = [0; 4096];
            while let Ok(count @ 1..) = reader.read(&mut bytes) {
                _ = sender.send(bytes[..count].to_vec());
            }
        });
        let keyboard = terminal.master.take_writer().unwrap();
        Session {
            master: terminal.master,
            child,
            keyboard,
            output,
            screen: vt100::Parser::new(30, 100, 0),
            modes_before,
        }
    }

    /// Types the keys and reads until the screen shows `wanted`.
    fn expect(&mut self, keys: &str, wanted: &str) {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
        while !self.screen.screen().contents().contains(wanted) {
            let bytes = self
                .output
                .recv_timeout(PATIENCE)
                .unwrap_or_else(|_| panic!("no {wanted:?} in\n{}", self.screen.screen().contents()));
            self.screen.process(&bytes);
        }
    }

    fn resize(&mut self, cols: u16, rows: u16) {
        self.screen.screen_mut().set_size(rows, cols);
        self.master.resize(size(cols, rows)).unwrap();
    }

    /// Types the keys, and checks that the program ends well and leaves the terminal as it was.
    fn leave(mut self, keys: &str) {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
        while let Ok(bytes) = self.output.recv_timeout(PATIENCE) {
            self.screen.process(&bytes);
        }
        let screen = self.screen.screen();
        assert!(!screen.bracketed_paste() && !screen.alternate_screen() && !screen.hide_cursor());
        assert_eq!(screen.mouse_protocol_mode(), vt100::MouseProtocolMode::None);
        assert_eq!(modes(&*self.master), self.modes_before);
        assert!(self.child.wait().unwrap().success());
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        _ = self.child.kill();
    }
}

#[test]
fn a_term_is_stepped_with_the_arrow_keys() {
    let mut session = Session::start(&["-e", "(\\x. x + x) (2 * 3)"]);
    session.expect("", "step 0 of 3");
    session.expect(RIGHT, "#1 + #1  where #1 = 2 * 3");
    session.expect("", "overwritten");
    session.expect(END, "normal form: 12");
    session.expect(LEFT, "step 2 of 3");
    session.expect("c", "applicative order");
    session.leave("q");
}

#[test]
fn playing_goes_to_the_end_by_itself() {
    let mut session = Session::start(&["--sample", "sharing"]);
    session.expect("", "step 0");
    session.expect("++++++p", "normal form: 12");
    session.leave("q");
}

#[test]
fn omega_is_proved_a_loop_and_ctrl_c_quits() {
    let mut session = Session::start(&["-e", "Ω"]);
    session.expect("", "step 0");
    session.expect(END, "never ends");
    session.leave("\x03");
}

#[test]
fn an_endless_run_answers_keys_and_survives_resizes() {
    let mut session = Session::start(&["--max-steps", "999999999999", "-e", "(\\x. x x x) (\\x. x x x)"]);
    session.expect("", "step 0");
    session.expect(END, "running…");
    session.resize(20, 5);
    session.expect("", "Too small");
    session.resize(80, 24);
    session.expect("", "Esc cancel");
    session.expect("\x1b", "End finish");
    session.expect("g", "step 0");
    session.leave("q");
}

#[test]
fn a_request_to_terminate_restores_the_terminal() {
    let mut session = Session::start(&[]);
    session.expect("", "Pick a program");
    let killed = std::process::Command::new("sh")
        .arg("-c")
        .arg(format!("kill {}", session.child.process_id().unwrap()))
        .status();
    assert!(killed.unwrap().success());
    session.leave("");
}

#[test]
fn text_that_was_typed_survives_a_kill() {
    let state = tempfile::tempdir().unwrap();
    let mut session = Session::with_state(&[], state.path());
    session.expect("", "Pick a program");
    session.expect("ehalf = \\n. n / 2\r\x1b[200~half\r  84\x1b[201~", "  84");
    let killed = std::process::Command::new("sh")
        .arg("-c")
        .arg(format!("kill -9 {}", session.child.process_id().unwrap()))
        .status();
    assert!(killed.unwrap().success() && !session.child.wait().unwrap().success());
    let mut session = Session::with_state(&[], state.path());
    session.expect("", "was never saved");
    session.expect("r", "half = λn. n / 2");
    session.expect("\x1b", "step 0");
    session.expect(END, "normal form: 42");
    session.expect("q", "not saved");
    session.leave("d");
    assert_eq!(state.path().join("thunkscope/drafts").read_dir().unwrap().count(), 0);
}

#[test]
fn the_users_own_editor_changes_the_file() {
    let file = tempfile::Builder::new().suffix(".lam").tempfile().unwrap();
    std::fs::write(file.path(), "6").unwrap();
    let mut session = Session::start(&[file.path().to_str().unwrap()]);
    session.expect("", "step 0");
    session.expect("E", "step 0 of 1");
    session.leave("q");
    assert_eq!(std::fs::read_to_string(file.path()).unwrap(), "6 * 7\n");
}
