//! The real binary in a pseudo-terminal.
#![cfg(unix)]

mod closing;
mod pty;

use closing::ends_when_closed;
use pty::Terminal;

const RIGHT: &str = "\x1b[C";
const LEFT: &str = "\x1b[D";
const END: &str = "\x1b[F";

#[test]
fn a_term_is_stepped_with_the_arrow_keys() {
    let mut terminal = Terminal::start(&["-e", "(\\x. x + x) (2 * 3)"]);
    terminal.expect("", "step 0 of 3");
    terminal.expect(RIGHT, "x + x  where x = 2 * 3");
    terminal.expect("", "overwritten");
    terminal.expect(END, "normal form: 12");
    terminal.expect(LEFT, "step 2 of 3");
    terminal.expect("c", "applicative order");
    terminal.leave("q");
}

#[test]
fn playing_goes_to_the_end_by_itself() {
    let mut terminal = Terminal::start(&["--sample", "sharing"]);
    terminal.expect("", "step 0");
    terminal.expect("++++++p", "normal form: 12");
    terminal.leave("q");
}

#[test]
fn omega_is_proved_a_loop_and_ctrl_c_quits() {
    let mut terminal = Terminal::start(&["-e", "Ω"]);
    terminal.expect("", "step 0");
    terminal.expect(END, "never ends");
    terminal.leave("\x03");
}

#[test]
fn an_endless_run_answers_keys_and_survives_resizes() {
    let mut terminal = Terminal::start(&[
        "--max-steps",
        "999999999999",
        "-e",
        "(\\x. x x x) (\\x. x x x)",
    ]);
    terminal.expect("", "step 0");
    terminal.expect(END, "running…");
    terminal.resize(20, 5);
    terminal.expect("", "Too small");
    terminal.resize(80, 24);
    terminal.expect("", "Esc cancel");
    terminal.expect("\x1b", "End finish");
    terminal.expect("g", "step 0");
    terminal.leave("q");
}

#[test]
fn a_request_to_terminate_restores_the_terminal() {
    let mut terminal = Terminal::start(&[]);
    terminal.expect("", "Pick a program");
    let killed = std::process::Command::new("sh")
        .arg("-c")
        .arg(format!("kill {}", terminal.child.process_id().unwrap()))
        .status();
    assert!(killed.unwrap().success());
    terminal.leave("");
}

#[test]
fn text_that_was_typed_survives_a_kill() {
    let state = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::with_state(&[], state.path());
    terminal.expect("", "Pick a program");
    terminal.expect("ehalf = \\n. n / 2\r\x1b[200~half\r  84\x1b[201~", "  84");
    let killed = std::process::Command::new("sh")
        .arg("-c")
        .arg(format!("kill -9 {}", terminal.child.process_id().unwrap()))
        .status();
    assert!(killed.unwrap().success() && !terminal.child.wait().unwrap().success());
    let mut terminal = Terminal::with_state(&[], state.path());
    terminal.expect("", "was never saved");
    terminal.expect("r", "half = λn. n / 2");
    terminal.expect("\x1b", "step 0");
    terminal.expect(END, "normal form: 42");
    terminal.expect("q", "not saved");
    terminal.leave("d");
    assert_eq!(
        state
            .path()
            .join("thunkscope/drafts")
            .read_dir()
            .unwrap()
            .count(),
        0
    );
}

#[test]
fn the_users_own_editor_changes_the_file() {
    let file = tempfile::Builder::new().suffix(".lam").tempfile().unwrap();
    std::fs::write(file.path(), "6").unwrap();
    let mut terminal = Terminal::start(&[file.path().to_str().unwrap()]);
    terminal.expect("", "step 0");
    terminal.expect("E", "step 0 of 1");
    terminal.leave("q");
    assert_eq!(std::fs::read_to_string(file.path()).unwrap(), "6 * 7\n");
}

#[test]
fn a_terminal_is_shown_the_control_characters_of_a_program() {
    let mut terminal = Terminal::start(&["run", "--lang", "hs", "-e", r#"putStr "a\ESC[2Jb""#]);
    terminal.expect("", "a␛[2Jb");
}

#[test]
fn a_file_with_no_main_takes_an_expression_and_steps_it() {
    let folder = tempfile::tempdir().unwrap();
    let [file, module, state] =
        ["sort.hs", "Place.hs", "state"].map(|name| folder.path().join(name));
    let place = |test: &str| {
        format!(
            "module Place where\nplace x [] = [x]\nplace x (y:ys)\n  | x {test} y = x : y : ys\n  | otherwise = y : place x ys\n"
        )
    };
    std::fs::write(&module, place("<=")).unwrap();
    std::fs::write(&file, "import Gone (half)\nimport Place\nordered [] = []\nordered (x:xs) = place x (ordered xs)\nmean xs = half (sum xs)\n").unwrap();
    let mut terminal = Terminal::with_state(&[file.to_str().unwrap()], &state);
    terminal.expect("", "ordered :: Ord a => [a] -> [a]");
    terminal.expect("", "set aside: needs the missing module Gone");
    terminal.expect("orde\t ()", "expected [a], but found ()");
    terminal.expect("\x7f\x7f[2,3,1]", "Num a) => [a]");
    terminal.expect("\r", "step 0");
    terminal.expect("5l", "Place.hs");
    terminal.expect(END, "normal form: [1,2,3]");
    std::fs::write(&module, place(">= 0 +")).unwrap();
    terminal.expect("", "Place.hs has changed");
    terminal.expect(END, "normal form: [3,2,1]");
    terminal.leave("q");

    let mut terminal = Terminal::with_state(&[file.to_str().unwrap()], &state);
    terminal.expect("", "Definitions");
    terminal.expect("\x1b[A", "ordered [2,3,1]");
    terminal.leave("\x03");
}

#[test]
fn a_file_with_a_mistake_opens_in_the_editor_at_it() {
    let file = tempfile::Builder::new().suffix(".hs").tempfile().unwrap();
    std::fs::write(file.path(), "one = 1\ntwo = ne + one\n").unwrap();
    let mut terminal = Terminal::start(&[file.path().to_str().unwrap()]);
    terminal.expect("", "line 2, column 7");
    terminal.expect("", "ne is not defined");
    terminal.expect("o\x13", "Saved");
    terminal.expect("\x1b", "two :: Int");
    terminal.leave("\x03");
    assert_eq!(
        std::fs::read_to_string(file.path()).unwrap(),
        "one = 1\ntwo = one + one\n"
    );
}

#[test]
fn the_stepper_writes_a_file_at_its_step_and_only_once() {
    // The stepper runs in the folder above this one.
    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    let path = std::path::Path::new(folder.path().file_name().unwrap()).join("log");
    let program = folder.path().join("p.lam");
    let text = format!("data R = AppendFile\n1 + 1 + fst (primAsk 0 AppendFile {path:?} \"x\")");
    std::fs::write(&program, text).unwrap();
    let mut terminal = Terminal::start(&[program.to_str().unwrap(), "--allow-files"]);
    terminal.expect("", "step 0");
    terminal.expect(RIGHT, "waiting");
    let written = folder.path().join("log");
    assert!(!written.exists());
    terminal.expect(END, "normal form: 2");
    terminal.expect("g", "step 0");
    terminal.expect("cG", "Both reach");
    terminal.leave("q");
    assert_eq!(std::fs::read_to_string(written).unwrap(), "x");
}

/// A file that holds `bytes`, and a folder for drafts.
struct Work {
    folder: tempfile::TempDir,
    file: String,
}

impl Work {
    fn new(bytes: &[u8]) -> Work {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("work.lam").to_str().unwrap().to_string();
        std::fs::write(&file, bytes).unwrap();
        Work { folder, file }
    }

    /// `script` is the editor: a shell line, in which `$1` is the copy and `$app` the app's process.
    fn open(&self, script: &str) -> Terminal {
        let editor = format!("app=$PPID; edit() {{ {script}; }}; edit");
        let mut terminal = Terminal::with_editor(&[&self.file], self.folder.path(), &editor);
        terminal.expect("", "work.lam");
        terminal
    }

    fn bytes(&self) -> Vec<u8> {
        std::fs::read(&self.file).unwrap()
    }

    fn draft_files(&self) -> usize {
        let drafts = self.folder.path().join("thunkscope/drafts");
        drafts.read_dir().map_or(0, Iterator::count)
    }

    /// Starts again, and checks that a draft which ends so is offered.
    fn assert_offers(&self, ending: &str) {
        let mut terminal = self.open("true");
        terminal.expect("", "was never saved");
        terminal.expect("", ending);
        terminal.leave("dq");
        assert_eq!(self.draft_files(), 0);
    }
}

#[test]
fn saving_keeps_the_bytes_that_were_not_edited() {
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_be_bytes).collect();
    let czech = |text: &str| [b"-- \xe8\xed\x9alo\r\n", text.as_bytes()].concat();
    for (before, after) in [
        (czech("6"), czech("67")),
        (utf16("\u{feff}-- λ\n6"), utf16("\u{feff}-- λ\n67")),
    ] {
        let work = Work::new(&before);
        let link = work.folder.path().join("link");
        std::fs::hard_link(&work.file, &link).unwrap();
        let mut terminal = work.open("true");
        terminal.expect("e7\x13", "Saved");
        terminal.expect("\x1b", "step 0");
        terminal.leave("q");
        assert_eq!(work.bytes(), after);
        assert_eq!(std::fs::read(link).unwrap(), after);
    }
}

#[test]
fn saving_asks_before_it_changes_the_encoding() {
    let work = Work::new(b"-- caf\xe9\r\nK ");
    let mut terminal = work.open("true");
    terminal.expect("eΩ\x13", "lacks the Ω");
    assert_eq!(work.bytes(), b"-- caf\xe9\r\nK ");
    terminal.expect("u", "Saved");
    assert_eq!(work.bytes(), "-- café\r\nK Ω".as_bytes());
}

#[test]
fn what_a_failing_editor_wrote_is_kept_unsaved() {
    let work = Work::new(b"6");
    let mut terminal = work.open(r#"echo ' * 7' >> "$1"; exit 3"#);
    terminal.expect("E", "Its text is kept");
    terminal.expect(END, "normal form: 42");
    assert_eq!(work.bytes(), b"6");
    terminal.expect("q", "has changes");
    terminal.leave("s");
    assert_eq!(work.bytes(), b"6 * 7\n");
    assert_eq!(work.draft_files(), 0);
}

#[test]
fn what_the_editor_wrote_survives_a_kill() {
    let work = Work::new(b"6");
    let mut terminal = work.open(r#"echo ' * 7' >> "$1"; kill -9 $app"#);
    terminal.expect("E", "");
    assert!(!terminal.child.wait().unwrap().success());
    work.assert_offers("6 * 7");
}

#[test]
fn a_kill_before_the_editor_has_written_leaves_nothing_to_offer() {
    let work = Work::new(b"6");
    let mut terminal = work.open("kill -9 $app");
    terminal.expect("E", "");
    assert!(!terminal.child.wait().unwrap().success());
    work.open("true").leave("q");
}

#[test]
fn a_request_to_terminate_is_honoured_once_the_editor_has_ended() {
    let work = Work::new(b"6");
    work.open(r#"kill $app; echo ' * 7' >> "$1""#).leave("E");
    assert_eq!(work.bytes(), b"6 * 7\n");
    work.open(r#"kill $app; echo ' + 1' >> "$1"; exit 1"#)
        .leave("E");
    work.assert_offers("+ 1");
}

#[test]
fn an_interruption_during_the_edit_is_the_editors() {
    let work = Work::new(b"6");
    let mut terminal = work.open(r#"kill -INT $app; echo ' * 7' >> "$1""#);
    terminal.expect("E", "step 0 of 1");
    terminal.expect(END, "normal form: 42");
    terminal.leave("q");
}

#[test]
fn closing_the_terminal_ends_the_app_and_keeps_the_draft() {
    // In the last, the signal goes only to the shell, which ignores it.
    for start in ["exec", "trap '' HUP; exec", "trap '' HUP; true &&"] {
        let work = Work::new(b"6");
        let line = format!(r#"{start} "$0" {}; exit $?"#, work.file);
        assert!(
            ends_when_closed(&line, work.folder.path(), "e * 7", "6 * 7"),
            "{start}"
        );
        work.assert_offers("6 * 7");
    }
}

#[test]
fn closing_the_terminal_ends_an_endless_run() {
    let state = tempfile::tempdir().unwrap();
    let line =
        r#"trap '' HUP; "$0" --max-steps 999999999999 -e '(\x. x x x) (\x. x x x)'; exit $?"#;
    assert!(ends_when_closed(line, state.path(), END, "running…"));
}
