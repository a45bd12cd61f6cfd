//! Running the binary in a pseudo-terminal.

use std::io::{Read, Write};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};

/// Only a broken program waits this long.
pub const PATIENCE: Duration = Duration::from_secs(60);

pub struct Terminal {
    master: Box<dyn MasterPty>,
    pub child: Box<dyn Child + Send + Sync>,
    keyboard: Box<dyn Write + Send>,
    output: Receiver<Vec<u8>>,
    screen: vt100::Parser,
    modes_before: String,
}

pub fn size(cols: u16, rows: u16) -> PtySize {
    PtySize {
        rows,
        cols,
        ..PtySize::default()
    }
}

fn modes(master: &dyn MasterPty) -> String {
    format!("{:?}", master.get_termios().unwrap().local_flags)
}

impl Terminal {
    pub fn start(arguments: &[&str]) -> Terminal {
        Terminal::with_state(
            arguments,
            tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR"))
                .unwrap()
                .path(),
        )
    }

    pub fn with_state(arguments: &[&str], state: &std::path::Path) -> Terminal {
        Terminal::with_editor(arguments, state, "echo ' * 7' >>")
    }

    pub fn with_editor(arguments: &[&str], state: &std::path::Path, editor: &str) -> Terminal {
        let terminal = native_pty_system().openpty(size(100, 30)).unwrap();
        let modes_before = modes(&*terminal.master);
        let mut command = CommandBuilder::new(env!("CARGO_BIN_EXE_thunkscope"));
        command.args(arguments);
        command.cwd(env!("CARGO_TARGET_TMPDIR"));
        command.env("XDG_STATE_HOME", state);
        command.env("VISUAL", editor);
        command.env("XDG_CONFIG_HOME", env!("CARGO_TARGET_TMPDIR"));
        let child = terminal.slave.spawn_command(command).unwrap();
        let (mut reader, (sender, output)) =
            (terminal.master.try_clone_reader().unwrap(), channel());
        std::thread::spawn(move || {
            let mut bytes = [0; 4096];
            while let Ok(count @ 1..) = reader.read(&mut bytes) {
                _ = sender.send(bytes[..count].to_vec());
            }
        });
        let keyboard = terminal.master.take_writer().unwrap();
        Terminal {
            master: terminal.master,
            child,
            keyboard,
            output,
            screen: vt100::Parser::new(30, 100, 0),
            modes_before,
        }
    }

    /// Types the keys and reads until the screen shows `wanted`.
    pub fn expect(&mut self, keys: &str, wanted: &str) {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
        while !self.screen.screen().contents().contains(wanted) {
            let bytes = self.output.recv_timeout(PATIENCE).unwrap_or_else(|_| {
                panic!("no {wanted:?} in\n{}", self.screen.screen().contents())
            });
            self.screen.process(&bytes);
        }
    }

    pub fn resize(&mut self, cols: u16, rows: u16) {
        self.screen.screen_mut().set_size(rows, cols);
        self.master.resize(size(cols, rows)).unwrap();
    }

    /// Types the keys, and checks that the program ends well and leaves the terminal as it was.
    pub fn leave(mut self, keys: &str) {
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

impl Drop for Terminal {
    fn drop(&mut self) {
        _ = self.child.kill();
    }
}
