//! The heap machine, type inference, IMP and Turing machines on screen.

use super::*;

#[test]
fn the_mark_spreads_while_the_program_writes_the_other_heap() {
    assert_snapshot!(Window::open(&["--sample", "first-swap"], 80, 24).keys("19l"));
}

#[test]
fn the_heaps_between_marking_and_pruning() {
    let arguments = ["--sample", "two-copies", "--mark-rate", "all"];
    let mut window = Window::open(&arguments, 100, 30);
    window.keys("13l");
    assert_snapshot!(window.keys("vj⏎"));
}

#[test]
fn every_step_of_a_small_run_is_a_picture_that_reads_in_ascii() {
    for sample in ["first-swap", "two-copies"] {
        let mut window = Window::open(&["--sample", sample], 80, 24);
        for _ in 0..45 {
            let screen = window.keys("l");
            assert!(
                screen.contains("│ Last ") && screen.contains("│ Next "),
                "{screen}"
            );
            let unknown = |window: &Window| {
                window
                    .buffer
                    .content
                    .iter()
                    .filter(|cell| cell.symbol() == "?")
                    .count()
            };
            let before = unknown(&window);
            crate::ui::ascii::convert(&mut window.buffer);
            assert_eq!(unknown(&window), before, "{screen}");
        }
    }
}

#[test]
fn a_selected_cell_shows_what_holds_it() {
    let screen = Window::open(&["--sample", "first-swap"], 80, 24).keys("6ljj");
    assert!(
        screen.contains("selected") && screen.contains("holds it"),
        "{screen}"
    );
    assert!(screen.contains("the control → #3 → #1"), "{screen}");
}

#[test]
fn large_heaps_are_tables() {
    let mut window = Window::open(&["--sample", "space-leak"], 80, 24);
    let screen = window.keys(":goto 280⏎");
    assert!(
        screen.contains("Control · ") && !screen.contains("│ Next "),
        "{screen}"
    );
}

#[test]
fn the_collectors_menu_sets_the_mark_rate() {
    let mut window = Window::open(&["--sample", "first-swap"], 100, 30);
    assert!(window.keys("Wjjjjjj⏎").contains("heap --mark-rate 2"));
}

#[test]
fn a_swap_on_request_changes_the_sides_of_live_and_idle() {
    let mut window = Window::open(
        &["-e", "let x = 2 * 3 in x + x", "-s", "heap", "--gc", "off"],
        100,
        30,
    );
    assert!(window.keys("l").contains("Heap A · writable"));
    let screen = window.keys("w");
    assert!(
        screen.contains("Heap B · now writable") && screen.contains("1 swap"),
        "{screen}"
    );
    assert!(
        window.keys("h").contains("Heap A · writable") && window.keys("G").contains("value: 12")
    );
}

#[test]
fn auto_swaps_early_in_the_first_sample() {
    assert!(
        !Window::open(&["--sample", "first-swap"], 100, 30)
            .keys("24l")
            .contains("0 swaps")
    );
}

#[test]
fn an_ill_typed_program_opens_at_the_equation_that_fails() {
    assert_snapshot!(Window::open(&["--sample", "type-error"], 100, 30).keys(""));
}

#[test]
fn types_show_on_the_tree_and_for_the_selected_node() {
    let mut window = Window::open(&["-e", "(\\f. f 1) (\\x. [x, true])"], 120, 36);
    assert!(window.keys("t").contains("λx :: Int -> (Int, Bool)"));
    assert!(window.keys("lj").contains("has the type (Int, Bool)."));
    assert!(!window.keys("⎋t").contains("::"));
}

#[test]
fn four_semantics_side_by_side() {
    assert_snapshot!(Window::open(&["--sample", "four-semantics"], 140, 44).keys("9l"));
}

#[test]
fn the_user_chooses_a_move_and_can_start_on_another_tape() {
    let mut window = Window::open(&["--sample", "guessing"], 100, 30);
    assert_snapshot!(window.keys("jj"));
    assert!(window.keys("⏎").contains("By your choice") && window.keys("G").contains("■ stuck"));
    assert!(
        window.keys("gG").contains("accepted: abaXbb")
            && window.keys("/aab⏎G").contains("accepted: Xab")
    );
}

#[test]
fn a_unification_problem_is_stepped_and_a_sample_still_opens() {
    let problem = ["-s", "unify", "-e", "a -> [a] = Bool -> c, [d] = c"];
    let mut window = Window::open(&problem, 80, 24);
    assert_snapshot!(window.keys("2l"));
    assert!(
        window
            .keys("G")
            .contains("{a ↦ Bool, c ↦ [Bool], d ↦ Bool}")
    );
    assert!(window.keys("/x = [x]⏎G").contains("fails: OccursCheck"));
    // Every view, and every key that is for programs.
    window.keys("tTcoQrs⏎c");
    for _ in 0..9 {
        window.keys("vv⏎gl");
    }
    assert!(
        window
            .keys(":sample sharing⏎")
            .contains("graph · normal order")
    );
}

#[test]
fn granges_w_shows_the_substitutions_that_it_composes() {
    let arguments = ["-s", "infer-grange", "-e", "\\f. f (f 1)"];
    assert_snapshot!(Window::open(&arguments, 80, 24).keys("Gh"));
}

#[test]
fn the_blocks_of_an_elsa_file_are_stepped() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("homework.lc");
    let text = "let FIRST = \\xy z -> xy\neval one :\n  FIRST K b\n  =~> K\n";
    std::fs::write(&path, text).unwrap();
    let screen = Window::open(&[path.to_str().unwrap()], 80, 24).keys("G");
    assert!(screen.contains("normal form: K"), "{screen}");
}
