//! Closing a pseudo-terminal under the binary, as closing a window does.

use std::io::{Read, Write};
use std::time::{Duration, Instant};

use portable_pty::{CommandBuilder, native_pty_system};

use crate::pty::{PATIENCE, size};

/// Runs a shell line in a terminal, types the keys, and closes the terminal once it shows `wanted`.
/// `$0` is the binary. Says whether the shell then ends, and ends well.
pub fn ends_when_closed(line: &str, state: &std::path::Path, keys: &str, wanted: &str) -> bool {
    let terminal = native_pty_system().openpty(size(100, 30)).unwrap();
    let mut command = CommandBuilder::new("sh");
    command.args(["-c", line, env!("CARGO_BIN_EXE_thunkscope")]);
    command.env("XDG_STATE_HOME", state);
    command.env("XDG_CONFIG_HOME", env!("CARGO_TARGET_TMPDIR"));
    let mut child = terminal.slave.spawn_command(command).unwrap();
    drop(terminal.slave);
    let mut keyboard = terminal.master.take_writer().unwrap();
    let mut reader = terminal.master.try_clone_reader().unwrap();
    let mut screen = vt100::Parser::new(30, 100, 0);
    let mut read_until = |wanted: &str| {
        let mut bytes = [0; 4096];
        while !screen.screen().contents().contains(wanted) {
            let count = reader.read(&mut bytes).unwrap();
            assert!(
                count > 0,
                "no {wanted:?} in\n{}",
                screen.screen().contents()
            );
            screen.process(&bytes[..count]);
        }
    };
    read_until("thunkscope");
    keyboard.write_all(keys.as_bytes()).unwrap();
    read_until(wanted);
    drop((reader, terminal.master, keyboard));
    let closed = Instant::now();
    while closed.elapsed() < PATIENCE {
        if let Some(status) = child.try_wait().unwrap() {
            return status.success();
        }
        std::thread::sleep(Duration::from_millis(20));
    }
    // The shell leads a process group of its own, which holds what it started.
    let group = format!("kill -9 -{}", child.process_id().unwrap());
    _ = std::process::Command::new("sh")
        .args(["-c", &group])
        .status();
    false
}
