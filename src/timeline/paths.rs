//! Every way to reduce a small term, as a graph of states that are merged up to the names of bound
//! variables.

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
    if machine.size() > LARGEST_STATE {
        return None;
    }
    machine.fingerprint()
}

impl PathState {
    /// A state that has been reached, but whose redexes are still to be followed.
    fn new(machine: &dyn Machine, parent: Option<usize>) -> PathState {
        PathState {
            text: String::new(),
            fingerprint: fingerprint(machine),
            next: Vec::new(),
            parent,
            is_normal: false,
            is_cut: false,
        }
    }
}

impl Paths {
    /// Searches breadth first.
    pub fn from(start: &dyn Machine) -> Paths {
        let mut paths = Paths {
            states: vec![PathState::new(start, None)],
        };
        let mut machines = vec![start.fork()];
        let mut index = 0;
        while index < machines.len() {
            paths.explore(index, &mut machines);
            index += 1;
        }
        paths
    }

    /// Follows each redex of one state. `machines` has a machine for each state, and grows with
    /// them.
    fn explore(&mut self, index: usize, machines: &mut Vec<Box<dyn Machine>>) {
        let request = Request {
            marks_every_redex: true,
            ..Request::with_budget(4 * LARGEST_STATE as usize)
        };
        let scene = machines[index].scene(&request);
        let (above, redexes) = match &scene.outline {
            Some(outline) => (outline.above, outline.redexes()),
            None => (0, Vec::new()),
        };
        let is_over = machines[index].end().is_some();
        let here = &mut self.states[index];
        here.text = scene.line.string;
        here.is_normal = redexes.is_empty() && is_over;
        here.is_cut = here.fingerprint.is_none() || above > 0 || (redexes.is_empty() && !is_over);
        if here.is_cut {
            return;
        }
        for (_, route) in redexes {
            let mut machine = machines[index].fork();
            let is_taken =
                machine.intervene(&Intervention::Pick { above, route }) && machine.step().is_some();
            let known = self.find(&*machine);
            if !is_taken || (known.is_none() && machines.len() == MOST_STATES) {
                self.states[index].is_cut = true;
                continue;
            }
            let next = known.unwrap_or(machines.len());
            if known.is_none() {
                self.states.push(PathState::new(&*machine, Some(index)));
                machines.push(machine);
            }
            let edges = &mut self.states[index].next;
            if !edges.contains(&next) {
                edges.push(next);
            }
        }
    }

    /// The index of the state that `machine` is in.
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
