//! Programs that print, read and touch files.

use super::*;

const ECHO: &str = r#"letrec echo n = THEN (putStr "Name? ") (case primInputLine n of { NIL -> putStrLn "bye"; l -> THEN (putStr l) (echo (n + 1)) }) in echo 0"#;
const ASKING: &str = "Type a line for the program";

fn end_the_input(window: &mut Window) -> String {
    window.send(Event::Key(KeyEvent::new(
        KeyCode::Char('d'),
        KeyModifiers::CONTROL,
    )));
    window.keys("")
}

#[test]
fn a_line_is_asked_for_once_and_then_replayed() {
    for strategy in ["graph", "normal", "need", "heap"] {
        let mut window = Window::open(&["-e", ECHO, "-s", strategy], 80, 30);
        assert!(!window.keys("").contains("Output"));
        assert!(window.keys("G").contains(ASKING), "{strategy}");
        let screen = window.keys("quill⏎");
        assert!(
            screen.contains(ASKING) && screen.contains("│ Name? quill "),
            "{screen}"
        );
        let ended = end_the_input(&mut window);
        assert!(
            ended.contains("│ Name? bye") && !ended.contains(ASKING),
            "{ended}"
        );
        assert!(!window.keys("g").contains("quill"));
        assert!(window.keys("G").contains("│ Name? bye"));
        assert!(window.keys("ggG").contains(ASKING));
    }
}

#[test]
fn a_line_can_be_put_off() {
    let mut window = Window::open(&["-e", ECHO], 80, 24);
    assert!(
        window
            .keys("G⎋")
            .contains("waiting: the program is about to read a line")
    );
    assert!(!window.keys("h").contains(ASKING));
    assert!(window.keys("l").contains(ASKING));
    assert!(window.keys("⎋l").contains(ASKING));
}

#[test]
fn compared_runs_share_what_is_typed() {
    let mut window = Window::open(&["-e", ECHO, "-s", "graph", "-s", "heap"], 100, 30);
    window.keys("Gonce⏎");
    assert!(end_the_input(&mut window).contains("Both reach"));
}

#[test]
fn what_is_printed_stays_text() {
    let program = r#"THEN (putStr "a\ESC[2J\tb\n") (primTrace "seen" (putStr "c"))"#;
    let screen = Window::open(&["-e", program], 80, 30).keys("G");
    assert!(
        screen.contains("│ a␛[2J   b") && screen.contains("│ seen") && !screen.contains('\x1b')
    );
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn no_keys_upset_a_run_that_reads(keys in "[llllhhGGgocnrz⏎⏎⏎⎋⇥]{30}", height in 10..30u16) {
        Window::open(&["-e", ECHO, "--max-steps", "300"], 60, height).keys(&keys);
    }
}
