//! The gallery, the help, and panes side by side.

use super::*;

#[test]
fn both_orders_at_once() {
    assert_snapshot!(Window::open(&[SHARING, &["-s", "normal"]].concat(), 100, 30).keys("llc"));
}

#[test]
fn four_panes_one_of_which_loops() {
    assert_snapshot!(Window::open(&["--sample", "orders"], 100, 30).keys("a⏎a⏎G"));
}

#[test]
fn the_help() {
    assert_snapshot!(Window::open(SHARING, 120, 30).keys("?"));
}

#[test]
fn the_smallest_window_and_one_too_small() {
    let mut window = Window::open(SHARING, 40, 10);
    assert_snapshot!(window.keys("G"));
    window.resize(39, 10);
    assert!(window.keys("").starts_with("Too small"));
}

#[test]
fn the_gallery_opens_a_sample_and_can_be_left_again() {
    let mut window = Window::open(&[], 80, 24);
    assert!(
        window
            .keys("")
            .contains("An argument used twice is evaluated once.")
    );
    assert!(window.keys("j⏎l").contains("overwriting.lam"));
    assert!(window.keys("m⎋").contains("step 1 of 7"));
}
