//! Every way to reduce a small term, as a graph of states that are merged up to the names of bound variables.

use crate::machine::{Intervention, Machine};
use crate::scene::Request;

const MOST_STATES: usize = 60;
const LARGEST_STATE: u64 = 200;

pub struct PathState {
    pub text: String,
    fingerprint: Option<Vec<u32>>,
    /// The states that its redexes lead to, from left to right and without repeats.
    pub next: Vec<usize>,
    /// The state before it on a shortest way from the first.
    pub parent: Option<usize>,
    pub is_normal: bool,
    /// It has redexes that were not followed.
    pub is_cut: bool,
}

/// In the order of their distance from the first.
pub struct Paths {
    pub states: Vec<PathState>,
}

fn fingerprint(machine: &dyn Machine) -> Option<Vec<u32>> {
    (machine.size() <= LARGEST_STATE)
        .then(|| machine.fingerprint())
        .flatten()
}

impl Paths {
    pub fn from(start: &dyn Machine) -> Paths {
        let state = |machine: &dyn Machine, parent| PathState {
            text: String::new(),
            fingerprint: fingerprint(machine),
            next: Vec::new(),
            parent,
            is_normal: false,
            is_cut: false,
        };
        let request = Request {
            marks_every_redex: true,
            ..Request::with_budget(4 * LARGEST_STATE as usize)
        };
        let (mut paths, mut machines, mut index) = (
            Paths {
                states: vec![state(start, None)],
            },
            vec![start.fork()],
            0,
        );
        while let Some(scene) = machines.get(index).map(|machine| machine.scene(&request)) {
            let (above, redexes) = scene.outline.as_ref().map_or((0, Vec::new()), |outline| {
                (outline.above, outline.redexes())
            });
            let is_over = machines[index].end().is_some();
            let is_cut = paths.states[index].fingerprint.is_none()
                || above > 0
                || redexes.is_empty() && !is_over;
            let here = &mut paths.states[index];
            (here.text, here.is_cut, here.is_normal) =
                (scene.line.string, is_cut, redexes.is_empty() && is_over);
            for (_, route) in redexes.into_iter().filter(|_| !is_cut) {
                let mut machine = machines[index].fork();
                let is_taken = machine.intervene(&Intervention::Pick { above, route })
                    && machine.step().is_some();
                let known = paths.find(&*machine);
                if !is_taken || known.is_none() && machines.len() == MOST_STATES {
                    paths.states[index].is_cut = true;
                    continue;
                }
                let next = known.unwrap_or_else(|| {
                    paths.states.push(state(&*machine, Some(index)));
                    machines.push(machine);
                    machines.len() - 1
                });
                let edges = &mut paths.states[index].next;
                edges.extend((!edges.contains(&next)).then_some(next));
            }
            index += 1;
        }
        paths
    }

    pub fn find(&self, machine: &dyn Machine) -> Option<usize> {
        let wanted = fingerprint(machine)?;
        self.states
            .iter()
            .position(|state| state.fingerprint.as_ref() == Some(&wanted))
    }

    /// The states on a shortest way to one without a redex, from the first.
    pub fn shortest(&self) -> Vec<usize> {
        let mut way: Vec<usize> = std::iter::successors(
            self.states.iter().position(|state| state.is_normal),
            |&index| self.states[index].parent,
        )
        .collect();
        way.reverse();
        way
    }
}
