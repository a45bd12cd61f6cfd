//! Taking over the terminal, the event loop, and giving the terminal back whatever happens.

use std::io::{self, stdout};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crossterm::event::{self, DisableMouseCapture, EnableMouseCapture};
use crossterm::terminal::{
    EnterAlternateScreen, LeaveAlternateScreen, disable_raw_mode, enable_raw_mode,
};
use crossterm::{cursor, execute};
use ratatui::Terminal;
use ratatui::backend::CrosstermBackend;
use signal_hook::consts::TERM_SIGNALS;

use super::app::{App, TerminalCommand};
use crossterm::clipboard::CopyToClipboard;
use crossterm::event::{DisableBracketedPaste, EnableBracketedPaste};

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
        execute!(stdout(), EnableMouseCapture)
    } else {
        Ok(())
    }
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
    execute!(
        stdout(),
        crossterm::terminal::Clear(crossterm::terminal::ClearType::All)
    )?;
    Terminal::new(CrosstermBackend::new(stdout()))
}

pub fn run(mut app: App) -> io::Result<()> {
    let terminated = Arc::new(AtomicBool::new(false));
    for &signal in TERM_SIGNALS {
        signal_hook::flag::register(signal, terminated.clone())?;
    }
    let _takeover = Takeover::begin(app.config.mouse)?;
    let mut terminal = blank_terminal()?;
    let (mut stale, mut drawn) = (true, Instant::now());
    'running: while !terminated.load(Ordering::Relaxed) {
        let was_working = app.has_work();
        stale |= app.work(Instant::now() + SLICE);
        if stale || was_working && (!app.has_work() || drawn.elapsed() >= REFRESH) {
            terminal.draw(|frame| app.draw(frame.buffer_mut()))?;
            (stale, drawn) = (false, Instant::now());
        }
        let mut patience = if app.has_work() {
            Duration::ZERO
        } else {
            app.next_beat().map_or(REFRESH, |wait| wait.min(REFRESH))
        };
        // Everything that has arrived is handled before the next frame, so held keys and bursts of
        // resizes never queue up behind drawing.
        while event::poll(std::mem::take(&mut patience))? {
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
    app.work(Instant::now());
    Ok(())
}

fn suspend(mouse: bool) -> io::Result<()> {
    give_back();
    #[cfg(unix)]
    signal_hook::low_level::raise(signal_hook::consts::SIGTSTP)?;
    take(mouse)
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
