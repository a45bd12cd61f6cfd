//! The real binary in a pseudo-terminal.
#![cfg(unix)]

mod pty;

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
    std::fs::write(&file, "import Place\nordered [] = []\nordered (x:xs) = place x (ordered xs)\nmean xs = sum xs / 2\n").unwrap();
    let mut terminal = Terminal::with_state(&[file.to_str().unwrap()], &state);
    terminal.expect("", "ordered :: [a] -> [a]");
    terminal.expect("", "set aside: needs floating point");
    terminal.expect("orde\t 1", "expected [a], but found Int");
    terminal.expect("\x7f[2,3,1]", ":: [Int]");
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
