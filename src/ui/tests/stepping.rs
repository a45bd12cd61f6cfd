//! Moving along a run, and changing its course.

use super::*;

#[test]
fn stepping_over_the_prelude_stops_only_at_the_users_own_steps() {
    let mut window = Window::open(&["--sample", "infinite-list"], 120, 36);
    let screen = window.keys("Mull");
    assert!(
        screen.contains("step 10 of")
            && screen.contains("the equation from n matches with n = 1 + 1."),
        "{screen}"
    );
    assert!(
        window.keys("h").contains("step 4 of")
            && window.keys("99l").contains("normal form: [1,2,3]")
    );
}

#[test]
fn a_stage_can_be_read_and_then_stepped_to_the_same_result() {
    let mut window = Window::open(&["--sample", "equations"], 120, 36);
    assert!(window.keys(":view enriched⏎").contains("[] ERROR"));
    let screen = window.keys("⏎G");
    assert!(
        screen.contains("equations.hs · enriched") && screen.contains("normal form: 1"),
        "{screen}"
    );
    assert!(window.keys("Skk⏎").contains("count 7 [7, 2 + 1]"));
}

#[test]
fn toggling_the_order_moves_the_redex_at_once() {
    let screen = Window::open(SHARING, 80, 24).keys("o");
    assert!(
        screen.contains("graph · applicative order · step 0 of 3") && screen.contains("▼ * next"),
        "{screen}"
    );
}

#[test]
fn a_count_repeats_and_a_lane_that_ended_waits_for_the_others() {
    let mut window = Window::open(&["--sample", "church-if"], 120, 36);
    let screen = window.keys("14lh");
    assert!(
        screen.contains("step 11 of 11") && screen.contains("step 13 of 15"),
        "{screen}"
    );
    let screen = window.keys("3hil");
    assert!(
        screen.contains("step 11 of 11") && screen.contains("step 10 of 15"),
        "{screen}"
    );
}

#[test]
fn every_sample_steps_to_an_end_under_every_strategy() {
    for (sample, strategy) in SAMPLES.iter().flat_map(|sample| {
        crate::strategy::Strategy::all_for(sample.notation().paradigm())
            .map(move |strategy| (sample, strategy))
    }) {
        let screen = Window::open(
            &[
                "--sample",
                sample.file,
                "-s",
                strategy.name,
                "--max-steps",
                "300",
            ],
            80,
            24,
        )
        .keys("llG");
        assert!(
            screen.contains('■'),
            "{} under {}:\n{screen}",
            sample.file,
            strategy.name
        );
    }
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn any_keys_and_clicks_at_any_size_leave_a_screen(
        sample in 0..SAMPLES.len(),
        moves in prop::collection::vec((prop::sample::select("lllhgGosSuwWtTrrBQnNbe/y\\(⌫↶⎋⎋vvcaxi⇥⇥jjjk⏎⏎⎋zd#]?m3".chars().collect::<Vec<_>>()), 0..130u16, 0..45u16, 0..8u8), 40),
    ) {
        let mut window = Window::open(&["--sample", SAMPLES[sample].file, "--max-steps", "200"], 100, 30);
        for (key, x, y, kind) in moves {
            match kind {
                0 => window.resize(x, y),
                1 => window.click(x, y),
                _ => _ = window.keys(&key.to_string()),
            }
        }
        window.resize(80, 24);
        prop_assert!(window.keys("⎋⎋⎋⎋").contains("q quit"));
    }
}

#[test]
fn a_redex_is_picked_by_hand_and_another_strategy_goes_on_from_there() {
    let mut window = Window::open(&["--sample", "confluence"], 120, 36);
    assert!(
        window
            .keys("rjr")
            .contains("By hand: the argument 3 takes the place of y.")
    );
    let screen = window.keys("⎋sg⏎");
    assert!(
        screen.contains("graph goes on from the term of step 1.")
            && screen.contains("0        (λx. x + x) 3"),
        "{screen}"
    );
}

#[test]
fn a_run_stops_at_each_kind_of_breakpoint_and_steps_over_a_call() {
    let open = || {
        let program = "f 0 = 0\nf n = g n + f (n - 1)\ng n = n * n + 1\nmain = print (f 2)";
        let mut window = Window::open(&["--lang", "hs", "-e", program], 120, 36);
        window.keys("M");
        window
    };
    assert!(
        open()
            .keys("bfunction g⏎GG")
            .contains("the equation g n matches with n = 1")
    );
    assert!(
        open()
            .keys("b1⏎G")
            .contains("he first equation f 0 matches")
    );
    assert!(open().keys(":break rule -⏎G").contains("2 - 1 is 1"));
    assert!(
        open().keys("ln").contains("▶ 5 + f (2 - 1)"),
        "{}",
        open().keys("ln")
    );
    assert!(open().keys(":goto 7⏎").contains("step 7 of"));
    assert!(
        Window::open(&["--sample", "first-swap"], 120, 36)
            .keys("N")
            .contains("The heaps swap roles")
    );
}

#[test]
fn a_click_on_the_timeline_goes_to_that_step() {
    let mut window = Window::open(SHARING, 80, 24);
    let bar = window
        .keys("")
        .lines()
        .nth(22)
        .unwrap()
        .chars()
        .position(|c| c == '●')
        .unwrap();
    window.click(bar as u16 + 8, 22);
    assert!(window.keys("").contains("step 2 of 3"));
}

#[test]
fn the_quiz_hides_the_next_redex_and_explains_a_wrong_pick() {
    let mut window = Window::open(&["--sample", "confluence"], 140, 36);
    assert!(!window.keys("Qj").contains("next"));
    assert!(
        window
            .keys("jr")
            .contains("(λy. y) 3 is inside the redex (λx. x + x) ((λy. y) 3), and normal takes the outermost first.")
    );
    assert!(
        window
            .keys("jr")
            .contains("quiz 1/2 · tree · normal order · step 1")
    );
}

#[test]
fn a_long_run_shows_its_value_early() {
    let mut window = Window::open(&["--lang", "hs", "-e", "sum [1 .. 30000]"], 100, 30);
    let started = Instant::now();
    while !window.keys("⎋").contains("the value is 450015000") {
        assert!(started.elapsed() < Duration::from_secs(60));
    }
}
