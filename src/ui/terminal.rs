//! Taking over the terminal, the event loop, and giving the terminal back whatever happens: to the
//! shell, or for a while to the user's own editor.

#![expect(
    clippy::disallowed_macros,
    clippy::disallowed_methods,
    clippy::disallowed_types,
    reason = "it owns the terminal"
)]

use std::io::{self, stdout};
use std::process::Command;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crossterm::clipboard::CopyToClipboard;
use crossterm::event::{
    self, DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture,
};
use crossterm::terminal::{
    Clear, ClearType, EnterAlternateScreen, LeaveAlternateScreen, disable_raw_mode, enable_raw_mode,
};
use crossterm::{cursor, execute};
use ratatui::Terminal;
use ratatui::backend::CrosstermBackend;
use signal_hook::consts::TERM_SIGNALS;

use super::app::{App, TerminalCommand};
use crate::load::Input;
use crate::source::decode;

/// How long the machines run before keys are looked at again.
const SLICE: Duration = Duration::from_millis(12);
/// How often the screen shows the progress of a long run, and how often signals are noticed.
const REFRESH: Duration = Duration::from_millis(100);

/// The terminal is the app's for as long as this lives.
pub(super) struct Takeover;

impl Takeover {
    pub(super) fn begin(mouse: bool) -> io::Result<Takeover> {
        // The message of a panic must be printed after the screen is restored, or it is lost.
        let report = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            give_back();
            report(panic);
        }));
        let takeover = Takeover;
        take(mouse)?;
        Ok(takeover)
    }
}

impl Drop for Takeover {
    fn drop(&mut self) {
        if !std::thread::panicking() {
            give_back();
        }
    }
}

fn take(mouse: bool) -> io::Result<()> {
    enable_raw_mode()?;
    execute!(stdout(), EnterAlternateScreen)?;
    // Not every terminal can tell a paste from keys.
    _ = execute!(stdout(), EnableBracketedPaste);
    if mouse {
        execute!(stdout(), EnableMouseCapture)?;
    }
    Ok(())
}

/// If the terminal is gone there is nobody to tell, so errors are ignored.
fn give_back() {
    _ = execute!(stdout(), DisableMouseCapture);
    _ = execute!(stdout(), DisableBracketedPaste);
    _ = execute!(stdout(), LeaveAlternateScreen, cursor::Show);
    _ = disable_raw_mode();
}

/// `Terminal::clear` would ask where the cursor is, and not every terminal answers.
fn blank_terminal() -> io::Result<Terminal<CrosstermBackend<io::Stdout>>> {
    execute!(stdout(), Clear(ClearType::All))?;
    Terminal::new(CrosstermBackend::new(stdout()))
}

/// The event loop: work for a slice of time, draw if there is news, and handle what has arrived.
pub fn run(mut app: App) -> io::Result<()> {
    let terminated = Arc::new(AtomicBool::new(false));
    for &signal in TERM_SIGNALS {
        signal_hook::flag::register(signal, terminated.clone())?;
    }
    let _takeover = Takeover::begin(app.config.mouse)?;
    let mut terminal = blank_terminal()?;
    let mut stale = true;
    let mut drawn = Instant::now();
    'running: while !terminated.load(Ordering::Relaxed) {
        let was_working = app.has_work();
        stale |= app.work(Instant::now() + SLICE);
        let shows_progress = was_working && (!app.has_work() || drawn.elapsed() >= REFRESH);
        if stale || shows_progress {
            terminal.draw(|frame| app.draw(frame.buffer_mut()))?;
            stale = false;
            drawn = Instant::now();
        }
        let mut patience = if app.has_work() {
            Duration::ZERO
        } else {
            app.next_beat().map_or(REFRESH, |wait| wait.min(REFRESH))
        };
        // Everything that has arrived is handled before the next frame, so held keys and bursts
        // of resizes never queue up behind drawing.
        while event::poll(patience)? {
            patience = Duration::ZERO;
            match app.handle(event::read()?) {
                TerminalCommand::Nothing => continue,
                TerminalCommand::Redraw => {}
                TerminalCommand::Quit => break 'running,
                TerminalCommand::Copy(text) => {
                    execute!(stdout(), CopyToClipboard::to_clipboard_from(text))?
                }
                TerminalCommand::EditOutside => {
                    give_back();
                    app.edit_outside();
                    // Ctrl-C in the editor was meant for the editor.
                    terminated.store(false, Ordering::Relaxed);
                    take(app.config.mouse)?;
                    terminal = blank_terminal()?;
                }
                TerminalCommand::Suspend => {
                    suspend(app.config.mouse)?;
                    terminal = blank_terminal()?;
                }
            }
            stale = true;
        }
    }
    // This writes the draft of the last keys.
    app.work(Instant::now());
    Ok(())
}

fn suspend(mouse: bool) -> io::Result<()> {
    give_back();
    #[cfg(unix)]
    signal_hook::low_level::raise(signal_hook::consts::SIGTSTP)?;
    take(mouse)
}

/// Runs the user's own editor on a copy of the text, and gives what the copy holds afterwards.
pub(super) fn run_editor(input: &Input) -> io::Result<String> {
    let editor = ["VISUAL", "EDITOR"]
        .into_iter()
        .filter_map(|name| std::env::var(name).ok())
        .find(|editor| !editor.trim().is_empty())
        .ok_or_else(|| io::Error::other("neither $VISUAL nor $EDITOR is set"))?;
    let copy = tempfile::Builder::new()
        .prefix("thunkscope-")
        .suffix(&format!(".{}", input.notation.extension()))
        .tempfile()?
        .into_temp_path();
    std::fs::write(&copy, &input.text)?;
    let status = through_a_shell(&editor).arg(&copy).status()?;
    if !status.success() {
        return Err(io::Error::other(format!("`{editor}` ended with {status}")));
    }
    decode(&std::fs::read(&copy)?).map_err(|error| io::Error::other(error.message))
}

/// The editor's command, lacking only the file. It may hold arguments too, so a shell reads it.
fn through_a_shell(editor: &str) -> Command {
    if cfg!(windows) {
        let mut command = Command::new("cmd");
        command.arg("/C").arg(editor);
        command
    } else {
        let mut command = Command::new("sh");
        command
            .arg("-c")
            .arg(format!("{editor} \"$1\""))
            .arg("editor");
        command
    }
}

#[cfg(all(test, unix))]
mod tests {
    use std::io::Read;

    use portable_pty::{CommandBuilder, PtySize, native_pty_system};

    const INSIDE: &str = "THUNKSCOPE_TEST_INSIDE_TERMINAL";

    /// Starts itself again in a pseudo-terminal, and there takes the terminal over and panics.
    #[test]
    fn a_panic_gives_the_terminal_back_before_its_message() {
        if std::env::var_os(INSIDE).is_some() {
            let _takeover = super::Takeover::begin(true).unwrap();
            panic!("on purpose");
        }
        let terminal = native_pty_system().openpty(PtySize::default()).unwrap();
        let before = terminal.master.get_termios().unwrap().local_flags;
        let mut command = CommandBuilder::new(std::env::current_exe().unwrap());
        command.args(["a_panic_gives_the_terminal_back", "--nocapture"]);
        command.env(INSIDE, "1");
        let mut child = terminal.slave.spawn_command(command).unwrap();
        drop(terminal.slave);
        let mut output = Vec::new();
        _ = terminal
            .master
            .try_clone_reader()
            .unwrap()
            .read_to_end(&mut output);
        assert!(!child.wait().unwrap().success());
        let output = String::from_utf8_lossy(&output);
        let places = ["\x1b[?1049h", "\x1b[?1000l", "\x1b[?1049l", "on purpose"]
            .map(|sign| output.rfind(sign).unwrap());
        assert!(places.is_sorted(), "{output:?}");
        assert_eq!(terminal.master.get_termios().unwrap().local_flags, before);
    }
}
