//! The run as a derivation in the natural semantics (Grange 3.4.2), with one heap and no stack.
//!
//! The program is run again with a recorder. A judgement begins when the machine starts on an
//! expression, and concludes when a value appears with the stack back at the depth it began at.

use super::cell::{HeapAddress, HeapContent, Stamp};
use super::code::ClosureOp;
use super::{Control, HeapMachine};
use crate::machine::{Machine, Schedule, Tuning};
use crate::scene::{Derivation, Judgement, subscript};
use crate::term::Atom;

#[derive(Clone)]
pub struct Recorder {
    derivation: Derivation,
    /// The judgements that have no conclusion yet, the innermost last.
    open: Vec<OpenJudgement>,
    /// The last write that has been recorded.
    seen: Stamp,
}

#[derive(Clone)]
struct OpenJudgement {
    /// Its place in the derivation.
    index: usize,
    /// The depth of the stack when it began.
    stack_depth: usize,
}

pub fn of(machine: &HeapMachine) -> Derivation {
    let recorder = Recorder {
        derivation: Derivation::default(),
        open: Vec::new(),
        seen: Stamp(0),
    };
    let tuning = Tuning {
        schedule: Schedule::Off,
        ..machine.tuning
    };
    let mut again = HeapMachine::recording(
        &machine.program,
        &machine.entry,
        tuning,
        Some(Box::new(recorder)),
    );
    for _ in 0..machine.evaluated.min(Derivation::MOST_STEPS) {
        again.step();
    }
    let derivation = again
        .recorder
        .map(|recorder| recorder.derivation)
        .unwrap_or_default();
    Derivation {
        letter: "Γ",
        cut_at: (machine.evaluated > Derivation::MOST_STEPS).then_some(Derivation::MOST_STEPS),
        ..derivation
    }
}

impl HeapMachine {
    /// The number of the heap as it is now. The semantics has no black holes, so they are left out.
    fn record_heap(&self, recorder: &mut Recorder) -> usize {
        if recorder.seen < self.heaps.now() {
            let mut written: Vec<HeapAddress> = self
                .heaps
                .addresses()
                .filter(|&at| self.heaps.read(at).stamp > recorder.seen)
                .collect();
            written.sort_unstable();
            for at in written {
                let content = &self.heaps.read(at).content;
                if !matches!(content, HeapContent::BlackHole(_)) {
                    let shown = self.content_shown(content).to_string();
                    recorder.derivation.writes.push((at.to_string(), shown));
                }
            }
            recorder.seen = self.heaps.now();
        }
        recorder.derivation.writes.len()
    }

    /// Opens a judgement, if the run is being recorded.
    fn begin(&mut self, rule: &'static str, subject: impl FnOnce(&Self) -> String) {
        let Some(mut recorder) = self.recorder.take() else {
            return;
        };
        let heap = self.record_heap(&mut recorder);
        let claim = format!("Γ{} : {} ⇓ ", subscript(heap), subject(self));
        let judgement = Judgement {
            depth: recorder.open.len(),
            rule,
            claim,
            is_open: true,
            heaps: vec![heap],
        };
        recorder.open.push(OpenJudgement {
            index: recorder.derivation.judgements.len(),
            stack_depth: self.stack.depth(),
        });
        recorder.derivation.judgements.push(judgement);
        self.recorder = Some(recorder);
    }

    pub(super) fn record_lookup(&mut self, at: HeapAddress) {
        self.begin("Var", |_| at.to_string());
    }

    pub(super) fn record_control(&mut self) {
        let rule = match &self.control {
            Control::Value(_) => return,
            Control::Cell(_) => "Var",
            Control::Code(code, _) => match &self.compiled[*code].op {
                ClosureOp::Variable(_) | ClosureOp::Constant(_) => "Var",
                ClosureOp::Atom(Atom::Int(_) | Atom::Real(_) | Atom::Char(_)) => "Num",
                ClosureOp::Atom(Atom::Con(_) | Atom::Free(_)) | ClosureOp::Construct(..) => "Con",
                ClosureOp::Atom(_)
                | ClosureOp::Function(_)
                | ClosureOp::Lambda(_)
                | ClosureOp::Clauses(..) => "Abs",
                ClosureOp::Apply(..) => "App",
                ClosureOp::BuiltIn { prim, .. } if prim.is_conditional() => "If",
                ClosureOp::BuiltIn { .. } => "Op",
                ClosureOp::Let(..) | ClosureOp::LetRec(..) => "Let",
            },
        };
        self.begin(rule, |machine| machine.control_shown().to_string());
    }

    /// The control is a value, which concludes every judgement that began at this depth or deeper.
    #[inline]
    pub(super) fn record_value(&mut self) {
        self.conclude(|machine| machine.control_shown().expression);
    }

    /// The same when an error has cut the stack back.
    pub(super) fn record_error(&mut self) {
        self.conclude(|_| "error".into());
    }

    #[inline]
    fn conclude(&mut self, outcome: impl Fn(&Self) -> String) {
        let Some(mut recorder) = self.recorder.take() else {
            return;
        };
        let depth = self.stack.depth();
        while let Some(open) = recorder.open.pop_if(|open| open.stack_depth >= depth) {
            let heap = self.record_heap(&mut recorder);
            let value = outcome(self);
            let judgement = &mut recorder.derivation.judgements[open.index];
            judgement.claim += &format!("Γ{} : {value}", subscript(heap));
            if judgement.heaps != [heap] {
                judgement.heaps.push(heap);
            }
            judgement.is_open = false;
        }
        self.recorder = Some(recorder);
    }
}
