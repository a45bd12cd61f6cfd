//! Editing, saving, exporting and the prompt.

use super::*;

#[test]
fn the_editor_shows_a_mistake_as_it_is_typed_and_steps_the_result() {
    let mut window = Window::open(&[], 80, 24);
    assert_snapshot!(window.keys("etwice f x = f (f x)⏎twice (\\n. n * n 3"));
    assert!(window.keys("↶)3").contains("ready to step"));
    assert!(
        window.keys("⎋G").contains("normal form: 81")
            && window.keys("q").contains("changes that are not saved")
    );
    assert!(
        window.keys("⎋/twice (⏎").contains("is never closed")
            && window.keys("+ 1) 5⏎G").contains("normal form: 7")
    );
    assert!(window.keys("/↑").contains("› twice (+ 1) 5"));
}

#[test]
fn a_change_outside_is_read_again_but_never_overwrites_unsaved_text() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("work.lam");
    std::fs::write(&path, "1 + 1\r\n").unwrap();
    let mut window = Window::open(&[path.to_str().unwrap()], 100, 24);
    std::fs::write(&path, "20 + 22\r\n").unwrap();
    assert!(window.keys("G").contains("normal form: 42"));
    window.keys("e3 * 3");
    std::fs::write(&path, "theirs\r\n").unwrap();
    assert!(
        window.keys("0").contains("3 * 30") && window.keys("✎").contains("has other text in it")
    );
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "theirs\r\n");
    window.keys("o");
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "20 + 22\r\n3 * 30");
}

#[test]
fn the_palette_exports_a_comparison_and_replaces_no_file() {
    let folder = tempfile::tempdir().unwrap();
    let (mut window, path) = (
        Window::open(SHARING, 100, 30),
        folder.path().join("run.html"),
    );
    assert_snapshot!(window.keys(":exp"));
    window.keys(&format!(
        "⎋c:export html {0}⏎:export html {0}⏎",
        path.display()
    ));
    assert_eq!(
        std::fs::read_to_string(folder.path().join("run-2.html"))
            .unwrap()
            .matches("<article>")
            .count(),
        2
    );
}

#[test]
fn a_restored_edit_does_not_silently_replace_newer_work() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("work.lam");
    let open = || {
        let app = app_for_test(
            Config::load(None, None).unwrap(),
            &[path.to_str().unwrap()],
            Some(folder.path().join("drafts")),
        );
        Window {
            app,
            buffer: Buffer::empty(Rect::new(0, 0, 100, 24)),
        }
    };
    std::fs::write(&path, "1 + 2").unwrap();
    open().keys("e3");
    std::fs::write(&path, "newer").unwrap();
    assert!(open().keys("r✎").contains("has other text in it"));
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "newer");
}

#[test]
fn undo_outlasts_stepping_and_a_deleted_file_can_be_saved_again() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("work.lam");
    let mut window = Window::open(&["-e", "1 + 2"], 100, 24);
    assert!(window.keys("e3⎋e↶⎋G").contains("normal form: 3"));
    window.keys(&format!("✎{}⏎", path.display()));
    std::fs::remove_file(&path).unwrap();
    assert!(
        window.keys("g").contains("The file is gone") && window.keys("q").contains("not saved")
    );
    window.keys("s");
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "1 + 2");
}

#[test]
fn a_file_without_main_lists_its_definitions_and_types_what_is_typed() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("Shapes.hs");
    let text = "import qualified Gone\ndata Shape = Square Int\narea (Square side) = side * side\nhalf = Gone.half\n";
    std::fs::write(&path, text).unwrap();
    let mut window = Window::open(&[path.to_str().unwrap()], 80, 24);
    assert_snapshot!(window.keys("area (Square 3)"));
}

#[test]
fn an_empty_haskell_file_opens() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("New.hs");
    std::fs::write(&path, "").unwrap();
    let screen = Window::open(&[path.to_str().unwrap()], 80, 24).keys("1 + 2");
    assert!(screen.contains(":: Num a => a"), "{screen}");
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn nothing_that_is_typed_upsets_the_prompt(
        pieces in prop::collection::vec(prop::sample::select(vec![
            "area ", "(Box 1 ", "1.5", "(", ")", "[", "..", "]", " >>= ", "do ", "<-", "\\", "::", " Int", "\"", "'", "λ", "`", "⇥", "⌫", "↑", "⏎", "⎋",
        ]), 1..10),
    ) {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("Shapes.hs");
        std::fs::write(&path, "data Box = Box Double Double\nclass Shape a where area :: a -> Double\n").unwrap();
        // After `⏎` or `⎋` the keys are commands, so each of those ends the line.
        let line = pieces.concat();
        let typed = line.split_inclusive(['⏎', '⎋']).next().unwrap();
        let screen = Window::open(&[path.to_str().unwrap()], 80, 24).keys(typed);
        prop_assert!(screen.contains("Shapes.hs"), "{}", screen);
    }
}

#[test]
fn an_ill_typed_file_opens_in_the_editor_with_its_inference_behind() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("Mean.hs");
    std::fs::write(
        &path,
        "mean :: [Int] -> Double\nmean xs = sum xs / length xs\n",
    )
    .unwrap();
    let screen = Window::open(&[path.to_str().unwrap()], 80, 24).keys("");
    assert!(
        screen.contains("sum xs / length xs") && screen.contains("fromIntegral"),
        "{screen}"
    );
}
