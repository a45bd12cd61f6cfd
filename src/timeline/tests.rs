//! Moving about in a run must show what stepping straight through it shows.

use std::time::{Duration, Instant};

use proptest::prelude::*;

use super::{Checkpoints, StepBudget, Timeline};
use crate::machine::Status;
use crate::runnable::Runnable;
use crate::scene::Request;
use crate::testing::{DECLARATIONS, any_strategy, program, rich_term, seeded, strategy};

fn timeline(text: &str, name: &str) -> Timeline {
    let program = program(text);
    Timeline::new(
        Runnable::Functional(program).task(0),
        strategy(name),
        Default::default(),
        StepBudget {
            steps: 50_000,
            memory: 1 << 28,
        },
        Request::with_budget(200),
    )
}

fn arrive(timeline: &mut Timeline) {
    while timeline.is_moving() {
        timeline.work(Instant::now() + Duration::from_micros(50));
    }
}

fn line_at(timeline: &mut Timeline, step: u64) -> String {
    timeline.seek(step);
    arrive(timeline);
    timeline.now().scene.line.string.clone()
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn back_after_step_restores_the_same_scene(
        text in rich_term(),
        strategy in any_strategy(),
        toggles in prop::collection::vec(0..12u64, 0..3),
    ) {
        let mut timeline = timeline(&format!("{DECLARATIONS}{text}"), strategy.name);
        let mut seen = Vec::new();
        while seen.len() < 12 && timeline.position() == seen.len() as u64 {
            if toggles.contains(&timeline.position()) {
                timeline.toggle_order();
            }
            seen.push(timeline.now());
            timeline.advance(1);
            arrive(&mut timeline);
        }
        for moment in seen.iter().rev() {
            // Otherwise this would only compare what was remembered with itself.
            timeline.moments.clear();
            timeline.seek(moment.step);
            prop_assert_eq!(&timeline.now(), moment);
        }
    }
}

#[test]
fn any_step_of_a_long_run_is_what_stepping_straight_there_gives() {
    let text = "fib n = if n < 2 then n else fib (n - 1) + fib (n - 2)\nfib 17";
    let mut timeline = timeline(text, "graph");
    timeline.finish();
    arrive(&mut timeline);
    assert_eq!(timeline.now().scene.line.string, "1597");
    for step in [20_001, 7, 15_000, 14_999] {
        let program = program(text);
        let mut machine =
            strategy("graph").start(&program, &program.entries[0], Default::default());
        for _ in 0..step {
            machine.step();
        }
        assert_eq!(
            line_at(&mut timeline, step),
            machine.scene(timeline.request()).line.string
        );
    }
}

#[test]
fn the_order_changes_from_this_step_on_and_for_the_whole_run_after_a_restart() {
    let mut timeline = timeline("(\\f. f (1 + 1)) (\\x. x * x)", "normal");
    assert_eq!(line_at(&mut timeline, 1), "(λx. x * x) (1 + 1)");
    timeline.toggle_order();
    assert_eq!(line_at(&mut timeline, 2), "(λx. x * x) 2");
    assert_eq!(line_at(&mut timeline, 1), "(λx. x * x) (1 + 1)");
    timeline.restart();
    assert_eq!(line_at(&mut timeline, 1), "(λf. f 2) (λx. x * x)");
}

#[test]
fn the_end_of_a_loop_is_its_proof_and_one_can_still_go_round() {
    let mut timeline = timeline("(\\x. x x) (\\x. x x)", "normal");
    timeline.finish();
    arrive(&mut timeline);
    assert_eq!(
        (timeline.position(), timeline.end_here().unwrap().status),
        (1, Status::Loop)
    );
    line_at(&mut timeline, 5);
    assert_eq!(
        (timeline.position(), timeline.end_here().unwrap().status),
        (5, Status::Loop)
    );
}

#[test]
fn each_finish_goes_one_budget_further() {
    let mut timeline = timeline("(\\x. x x x) (\\x. x x x)", "graph");
    for expected in [50_000, 100_000] {
        timeline.finish();
        arrive(&mut timeline);
        assert_eq!(
            (timeline.position(), timeline.end_here().unwrap().status),
            (expected, Status::Limit)
        );
    }
}

#[test]
fn a_long_replay_waits_its_turn_and_leaves_the_way_back_short() {
    let mut timeline = timeline(
        "count n = if n == 0 then 0 else count (n - 1)\ncount 10000",
        "graph",
    );
    let expected = line_at(&mut timeline, 30_000);
    line_at(&mut timeline, 0);
    timeline.checkpoints = Checkpoints::new(timeline.checkpoints.at_or_before(0));
    timeline.moments.clear();
    timeline.seek(30_001);
    assert!(timeline.is_moving() && timeline.position() == 0);
    line_at(&mut timeline, 30_001);
    timeline.seek(30_000);
    assert!(!timeline.is_moving() && timeline.now().scene.line.string == expected);
}
