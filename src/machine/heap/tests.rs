//! Tests of what only this machine has: the two heaps, trimming, and the second thread.

use proptest::prelude::*;
use rustc_hash::FxHashSet;

use super::HeapMachine;
use super::cell::{HeapAddress, HeapCell};
use super::collector::CollectorPhase;
use super::trace::trace;
use crate::machine::{Intervention, Machine, MarkRate, Rule, Schedule, Status, Tuning};
use crate::testing::{DECLARATIONS, evaluate, program, rich_term, seeded};

fn start(text: &str, tuning: Tuning) -> HeapMachine {
    let program = program(text);
    HeapMachine::new(&program, &program.entries[0], tuning)
}

fn finished(text: &str, tuning: Tuning) -> HeapMachine {
    let mut machine = start(text, tuning);
    while machine.step().is_some() {}
    machine
}

/// Each reachable address with the stamp of its newest copy, found without the collector's help.
fn reachable(machine: &HeapMachine) -> Vec<(u64, u64)> {
    let mut pending = trace(machine).order;
    let mut seen = FxHashSet::default();
    let mut found = Vec::new();
    while let Some(at) = pending.pop() {
        if seen.insert(at) {
            let copies = [machine.heaps.live_copy(at), machine.heaps.idle_copy(at)];
            let newest = copies
                .into_iter()
                .flatten()
                .max_by_key(|cell| cell.stamp)
                .expect("a reachable cell is gone");
            found.push((at.0, newest.stamp.0));
            pending.extend(newest.content.pointers());
        }
    }
    found
}

fn idle_stamps(machine: &HeapMachine) -> FxHashSet<u64> {
    machine
        .heaps
        .addresses()
        .filter_map(|at| Some(machine.heaps.idle_copy(at)?.stamp.0))
        .collect()
}

/// Runs the machine, and checks that the collector and the evaluator each keep to their own heap.
fn check_each_step(machine: &mut HeapMachine) -> Result<(), TestCaseError> {
    for _ in 0..2000 {
        let before = reachable(machine);
        let idle = idle_stamps(machine);
        let live = machine.heaps.live_count();
        match machine.step().map(|event| event.rule) {
            None => break,
            Some(Rule::Swap) => {
                prop_assert_eq!(reachable(machine), before);
                prop_assert_eq!(machine.heaps.idle_count(), live);
            }
            Some(Rule::Mark | Rule::Prune) => {
                prop_assert_eq!(reachable(machine), before);
                prop_assert_eq!(machine.heaps.live_count(), live);
            }
            Some(_) => prop_assert_eq!(
                idle_stamps(machine),
                idle,
                "the machine wrote to the idle heap"
            ),
        }
    }
    Ok(())
}

fn check_against_graph(machine: &HeapMachine, text: &str) -> Result<(), TestCaseError> {
    // `graph` goes on under lambdas and around free variables, so only data is comparable.
    let graph = evaluate(&program(text), "graph", 3000);
    if let Some(expected) = graph.answer()
        && !expected.result.contains(['λ', 'y', 'z'])
        && let Some(end) = machine.end()
    {
        prop_assert_eq!(end.status, Status::Done, "{}", &end.reason);
        let found = machine.answer(1 << 28).unwrap().result;
        let normalised = evaluate(&program(&format!("{DECLARATIONS}{found}")), "graph", 3000);
        prop_assert_eq!(&normalised.answer().unwrap().result, &expected.result);
    }
    Ok(())
}

const CONSTANTS: &str = "\
unit = 0 + 1
viaFunction n = n + unit
viaConstant = CONS (unit + viaFunction 0) NIL
";

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn swaps_at_random_steps_lose_nothing_and_change_no_result(
        text in rich_term(),
        seed in any::<u64>(),
        trims in any::<bool>(),
        rate in prop::sample::select(vec!["all", "1", "2", "5", "1000"]),
        is_constant in any::<bool>(),
    ) {
        let arguments = match is_constant {
            true => "(viaFunction 0) true viaConstant succ",
            false => "1 true (CONS 2 NIL) succ",
        };
        let text = format!("{DECLARATIONS}{CONSTANTS}(\\x y z y'. {text}) {arguments}");
        let mark_rate = rate.parse().unwrap();
        let schedule = Schedule::Chance(0.3);
        let tuning = Tuning { schedule, mark_rate, seed, trims, ..Tuning::default() };
        let mut machine = start(&text, tuning);
        check_each_step(&mut machine)?;
        check_against_graph(&machine, &text)?;
    }
}

const WALK: &str = "\
down n = if n == 0 then NIL else CONS n (down (n - 1))
walk NIL = 0
walk (CONS _ t) = walk t
";

#[test]
fn trimming_keeps_the_peak_flat() {
    let peak = |length: u32, trims: bool| {
        let tuning = Tuning {
            trims,
            schedule: "every:100".parse().unwrap(),
            ..Tuning::default()
        };
        finished(
            &format!("{WALK}let xs = down {length} in walk xs + 1"),
            tuning,
        )
        .peak_cells
    };
    assert_eq!(peak(200, true), peak(2000, true));
    assert!(peak(200, false) > 400 && peak(2000, false) > 4000);
}

fn with_rate(rate: &str, schedule: &str) -> Tuning {
    Tuning {
        mark_rate: rate.parse().unwrap(),
        schedule: schedule.parse().unwrap(),
        ..Tuning::default()
    }
}

#[test]
fn what_no_code_can_reach_is_not_a_root() {
    let peak =
        |text: String| finished(&format!("{WALK}{text}"), with_rate("all", "every:100")).peak_cells;
    for shape in [
        "big = down N\nwalk big",
        "big = down N\ngo n = walk big + n\ngo 1",
        "let xs = down N in seq (walk xs) (walk (down N))",
    ] {
        assert!(peak(shape.replace('N', "2000")) < 100, "{shape}");
    }
    assert!(peak("big = down 2000\nwalk big + walk big".into()) > 2000);
}

#[test]
fn the_control_keeps_only_the_variables_that_it_uses() {
    let mut machine = start("let a = 1 + 1 in let b = 2 + 2 in b + b", Tuning::default());
    machine.step();
    machine.step();
    assert_eq!(trace(&machine).order, [HeapAddress(2)]);
}

#[test]
fn every_rate_gives_the_same_result_in_the_same_steps_of_evaluation() {
    let text = format!(
        "{DECLARATIONS}{WALK}big = down 30\nlater = len big\nagain n = n + later\n\
         len big + again (walk (down 20)) + again 1"
    );
    let uncollected = finished(&text, with_rate("all", "off"));
    for rate in ["all", "1", "2", "3", "7", "64", "18446744073709551615"] {
        for schedule in ["auto", "every:1", "every:13", "chance:0.2"] {
            let machine = finished(&text, with_rate(rate, schedule));
            assert_eq!(
                machine.answer(1 << 28).unwrap().result,
                "91",
                "{rate} {schedule}"
            );
            assert_eq!(machine.evaluated, uncollected.evaluated);
            assert!(machine.heaps.freed > 0, "{rate} {schedule}");
        }
    }
}

#[test]
fn the_mark_spreads_at_its_rate_while_the_machine_writes() {
    let text = format!("{DECLARATIONS}{WALK}let xs = down 50 in len xs + len xs");
    let mut machine = start(&text, with_rate("3", "every:20"));
    let marked = |machine: &HeapMachine| match &machine.collector.phase {
        CollectorPhase::Spreading(marker) => Some((marker.count(), marker.upcoming())),
        _ => None,
    };
    let mut writes_meanwhile = 0;
    while machine.end().is_none() {
        let before = marked(&machine);
        machine.step();
        if let (Some((before, _)), Some((after, Some(_)))) = (before, marked(&machine)) {
            assert_eq!(after, before + 3);
            writes_meanwhile += usize::from(machine.heaps.now() > machine.before_step.stamp);
        }
    }
    assert!(writes_meanwhile > 20, "{writes_meanwhile}");
}

#[test]
fn the_slowest_mark_keeps_up_with_a_long_run() {
    let tuning = Tuning {
        mark_rate: MarkRate::SLOWEST,
        ..Tuning::default()
    };
    let text =
        format!("{DECLARATIONS}{WALK}let xs = down 2000 in len xs + walk (down 30000) + len xs");
    let machine = finished(&text, tuning);
    assert!(
        machine.heaps.freed > 40_000 && machine.peak_cells < 25_000,
        "{}",
        machine.peak_cells
    );
}

#[test]
fn the_second_thread_changes_no_step() {
    let text = format!("{DECLARATIONS}{WALK}let xs = down 20000 in len xs + len xs");
    let [alone, helped] = [false, true].map(|is_concurrent| {
        let mut machine = start(
            &text,
            Tuning {
                is_concurrent,
                ..Tuning::default()
            },
        );
        let rules: Vec<Rule> = std::iter::from_fn(|| machine.step())
            .map(|event| event.rule)
            .collect();
        (
            rules,
            machine.stats(),
            machine.answer(1 << 28).unwrap().result,
        )
    });
    assert!(alone == helped && alone.2 == "40000");
}

#[test]
fn an_update_after_a_swap_leaves_a_copy_in_each_heap() {
    let mut machine = start(
        "let x = 2 * 3 in x + x",
        Tuning {
            schedule: Schedule::Off,
            ..Tuning::default()
        },
    );
    machine.step();
    machine.intervene(&Intervention::Swap);
    while machine.step().unwrap().rule != Rule::Update {}
    let shown = |cell: Option<&HeapCell>| machine.content_shown(&cell.unwrap().content).to_string();
    let at = HeapAddress(1);
    assert_eq!(
        [
            shown(machine.heaps.live_copy(at)),
            shown(machine.heaps.idle_copy(at))
        ],
        ["6", "2 * 3"]
    );
}

#[test]
fn the_derivation_has_a_node_for_each_rule_of_the_semantics() {
    let derivation = finished("let x = 1 + 2 in x", Tuning::default())
        .derivation()
        .unwrap();
    let rows: Vec<String> = derivation
        .judgements
        .iter()
        .map(|one| format!("{} {} {}", one.depth, one.rule, one.claim))
        .collect();
    assert_eq!(
        rows,
        [
            "0 Let Γ₀ : let x = 1 + 2 in x ⇓ Γ₂ : 3",
            "1 Var Γ₁ : x  with x ↦ #1 ⇓ Γ₂ : 3",
            "2 Op Γ₁ : 1 + 2 ⇓ Γ₁ : 3",
            "3 Num Γ₁ : 1 ⇓ Γ₁ : 1",
            "3 Num Γ₁ : 2 ⇓ Γ₁ : 2",
        ]
    );
    assert_eq!(derivation.heap(2), [&("#1".to_string(), "3".to_string())]);
}
