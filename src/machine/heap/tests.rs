//! Tests of what only this machine has: the two heaps, trimming, and the second thread.

use proptest::prelude::*;
use rustc_hash::FxHashSet;

use super::HeapMachine;
use super::cell::{HeapAddress, HeapCell};
use crate::machine::{Intervention, Machine, Rule, Schedule, Status, Tuning};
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
    let mut pending = machine.roots();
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

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn swaps_at_random_steps_lose_nothing_and_change_no_result(
        text in rich_term(),
        seed in any::<u64>(),
        trims in any::<bool>(),
    ) {
        let text = format!("{DECLARATIONS}(\\x y z y'. {text}) 1 true (CONS 2 NIL) succ");
        let tuning = Tuning { schedule: Schedule::Chance(0.3), seed, trims, ..Tuning::default() };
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
