//! Derivations, with bars and as outlines.

use super::*;

const PROOF: &[&str] = &["--sample", "proof-tree"];
const LOOP: &[&str] = &["--sample", "countdown", "-s", "big-step"];

#[test]
fn a_small_proof_is_drawn_whole() {
    assert_snapshot!(Window::open(PROOF, 80, 24).keys("G"));
}

#[test]
fn a_large_proof_is_drawn_around_the_last_step() {
    assert_snapshot!(Window::open(LOOP, 80, 24).keys("9l"));
}

#[test]
fn a_typing_is_drawn_above_its_equations() {
    assert_snapshot!(Window::open(&["--sample", "unification"], 80, 24).keys("9lvj⏎"));
}

#[test]
fn a_pane_too_low_for_bars_has_the_outline() {
    let mut window = Window::open(PROOF, 60, 15);
    let screen = window.keys("");
    assert!(screen.contains("▼ … ⟨x ≤ 3, σ₀⟩ ↓ ?"), "{screen}");
    window.keys("jk");
    assert!(window.selected()[0].contains("⟨x ≤ 3, σ₀⟩ ↓ ?"));
    window.resize(60, 24);
    assert!(window.keys("").contains("┄┄┄"));
}

#[test]
fn the_selected_judgement_is_in_sight_at_any_size() {
    let mut window = Window::open(LOOP, 80, 24);
    window.keys("20lk");
    for width in [40, 47, 63, 80, 131, 250] {
        for height in [15, 16, 19, 24, 37, 70] {
            window.resize(width, height);
            let screen = window.keys("k");
            assert_eq!(window.selected().len(), 1, "{screen}");
        }
    }
}

#[test]
fn a_second_click_folds_and_a_third_opens() {
    let mut window = Window::open(PROOF, 120, 30);
    let whole = window.keys("G");
    let (column, row) = window.find("⟨x + 1, σ₀⟩");
    window.click(column, row);
    assert_eq!(window.selected(), ["⟨x + 1, σ₀⟩ ↓ 3"]);
    window.click(column, row);
    assert!(window.keys("").contains("┇ 2 folded"));
    assert_eq!(window.keys("⏎⎋"), whole);
}

#[test]
fn the_keys_reach_every_judgement_of_a_proof_that_does_not_fit() {
    let mut window = Window::open(LOOP, 80, 24);
    assert!(window.keys("G").contains("left out"));
    let mut selections = Vec::new();
    for _ in 0..46 {
        let screen = window.keys("k");
        assert_eq!(window.selected().len(), 1, "{screen}");
        selections.push(window.selected());
    }
    selections.dedup();
    assert_eq!(selections.len(), 46);
}

#[test]
fn the_goal_of_the_heap_machine_is_in_sight_at_every_step() {
    for (width, height) in [(50, 18), (80, 24), (120, 36)] {
        let arguments = ["-e", "let x = 2 * 3 in x + x", "-s", "heap"];
        let mut window = Window::open(&arguments, width, height);
        window.keys(":view Derivation⏎");
        for _ in 0..6 {
            let screen = window.keys("l");
            assert!(screen.contains("⇓ ?"), "{screen}");
        }
    }
}
