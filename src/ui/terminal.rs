//! Taking over the terminal, the event loop, and giving the terminal back whatever happens: to the
//! shell, or for a while to the user's own editor.

#![expect(
    clippy::disallowed_macros,
    clippy::disallowed_methods,
    clippy::disallowed_types,
    reason = "it owns the terminal"
)]

use std::io::{self, Write, stdout};
use std::time::{Duration, Instant};

use crossterm::clipboard::CopyToClipboard;
use crossterm::event::{
    DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture,
};
use crossterm::terminal::{
    Clear, ClearType, EnterAlternateScreen, LeaveAlternateScreen, disable_raw_mode, enable_raw_mode,
};
use crossterm::{cursor, execute};
use ratatui::Terminal;
use ratatui::backend::CrosstermBackend;

use super::app::{App, TerminalCommand};
use super::events::{Events, terminal_is_closed};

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
fn blank_terminal() -> io::Result<Terminal<CrosstermBackend<Screen>>> {
    execute!(stdout(), Clear(ClearType::All))?;
    Terminal::new(CrosstermBackend::new(Screen))
}

/// Standard output, which swallows what is written once the terminal has closed. ratatui would
/// report that failure on the same terminal when it is dropped, and panic.
struct Screen;

impl Write for Screen {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match stdout().write(bytes) {
            Err(_) if terminal_is_closed() => Ok(bytes.len()),
            written => written,
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        match stdout().flush() {
            Err(_) if terminal_is_closed() => Ok(()),
            flushed => flushed,
        }
    }
}

/// A terminal that has closed is reported as a broken pipe.
pub fn run(mut app: App) -> io::Result<()> {
    let events = Events::listen()?;
    let _takeover = Takeover::begin(app.config.mouse)?;
    let outcome = event_loop(&mut app, &events);
    // However it ended, the last keys are not lost.
    _ = app.keep_draft();
    if terminal_is_closed() {
        return Err(io::ErrorKind::BrokenPipe.into());
    }
    outcome
}

/// Works for a slice of time, draws if there is news, and handles what has arrived.
fn event_loop(app: &mut App, events: &Events) -> io::Result<()> {
    let mut terminal = blank_terminal()?;
    let mut stale = true;
    let mut drawn = Instant::now();
    while !events.must_end() {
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
        while let Some(event) = events.next(patience)? {
            patience = Duration::ZERO;
            match app.handle(event) {
                TerminalCommand::Nothing => continue,
                TerminalCommand::Redraw => {}
                TerminalCommand::Quit => return Ok(()),
                TerminalCommand::Copy(text) => {
                    execute!(stdout(), CopyToClipboard::to_clipboard_from(text))?
                }
                TerminalCommand::EditOutside => {
                    give_back();
                    app.edit_outside();
                    // Ctrl-C in the editor was meant for the editor.
                    events.forget_interruption();
                    if events.must_end() {
                        return Ok(());
                    }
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
