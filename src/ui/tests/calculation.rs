//! The calculation view, and the source beside it.

use super::*;

const COURSE: &str = "\
square x = x * x
place x [] = [x]
place x (y:ys)
  | x <= y = x : y : ys
  | otherwise = y : place x ys
count 0 = 0
count n = 1 + count (n - 1)
size n | count n > 9 = 'L' | otherwise = 'S'
second xs = head (tail xs) + 1
";

fn open(expression: &str) -> Window {
    let program = format!("{COURSE}main = print ({expression})");
    Window::open(&["--lang", "hs", "-e", &program], 80, 24)
}

#[track_caller]
fn assert_shows(screen: &str, wanted: &[&str]) {
    for text in wanted {
        assert!(screen.contains(text), "no {text:?} in\n{screen}");
    }
}

#[test]
fn one_key_takes_an_equation_with_its_guards() {
    let screen = open("place (1 + 2) [1,4]").keys("l");
    let side = ["x <= 1  where x = 1 + 2", "= 3 <= 1", "= False"];
    assert_shows(&screen, &side);
    assert_shows(&screen, &["▶ 1 : place 3 [4]", "step 1 of 2"]);
    assert_shows(
        &screen,
        &["▶   | otherwise", "with x = 1 + 2, y = 1, ys = [4]"],
    );
}

#[test]
fn the_machines_steps_are_entered_and_left_at_the_same_place() {
    let mut window = open("place 3 [1,4]");
    let first = window.keys("l");
    assert_shows(
        &window.keys("M"),
        &["machine step 3 of", "▶ 1 : place 3 [4]"],
    );
    assert_eq!(window.keys("M"), first);
    // From the middle of a step, the next key completes that step.
    assert_shows(&window.keys("MlM"), &["step 1 of 2"]);
    assert_shows(&window.keys("l"), &["step 2 of 2", "▶ [1,3,4]"]);
    assert_eq!(window.keys("h"), first);
}

#[test]
fn both_orders_read_like_a_book() {
    assert_snapshot!(open("square (1 + 2)").keys("cG"));
}

#[test]
fn the_order_can_change_midway() {
    let screen = open("square (square (1 + 2))").keys("loG");
    assert_shows(&screen, &["mixed", "▶ 81"]);
}

#[test]
fn a_breakpoint_stops_at_the_end_of_its_step() {
    let screen = open("square 2 : place 3 [1,4]").keys("bfunction place⏎G");
    assert_shows(&screen, &["▶ 4 : 1 : place 3 [4]"]);
}

#[test]
fn a_long_side_calculation_is_taken_a_line_at_a_time() {
    assert_shows(&open("size 1").keys("l"), &["▶ 'S'"]);
    assert_shows(
        &open("size 20").keys("l"),
        &["= 1 + count (20 - 1) > 9", "step 0 of 1"],
    );
    assert_shows(
        &open("size 1").keys("j"),
        &["1 + count (1 - 1) > 9", "step 0 of 1"],
    );
}

#[test]
fn a_guard_of_the_library_that_fails_is_not_what_comes_next() {
    let screen = open("take 1 (map square [2,3])").keys("l");
    assert_shows(
        &screen,
        &["take must see whether its list is empty: map square [2,3]"],
    );
}

#[test]
fn an_error_of_the_library_is_blamed_on_the_users_call() {
    let screen = open("second [5]").keys("G");
    assert_shows(
        &screen,
        &["▶ head [] + 1", "head [] fails", "second xs = head"],
    );
}

#[test]
fn far_steps_are_the_same_however_they_are_reached() {
    let mut window = open("count 2000");
    let forwards = window.keys(":goto 700⏎");
    assert_shows(&window.keys("G"), &["step 6001 of 6001", "▶ 2000"]);
    let calculation = |screen: &str| -> Vec<String> {
        let rows = screen.lines().skip(2).take(12);
        rows.map(|row| row.chars().take(40).collect()).collect()
    };
    assert_eq!(
        calculation(&window.keys(":goto 701⏎h")),
        calculation(&forwards)
    );
    assert_shows(&window.keys("699h"), &["step 1 of 6001"]);
}
