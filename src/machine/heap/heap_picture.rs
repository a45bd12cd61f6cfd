//! The state as a [`HeapPicture`], for as long as there are few enough cells to draw them all.

use rustc_hash::FxHashMap;

use super::HeapMachine;
use super::board::{
    CONTROL_KEY, ROOTS_KEY, cell_key, frame_key, older_copy_key, push_with_addresses, targets,
};
use super::cell::{HeapAddress, HeapCell, HeapContent};
use super::code::CodeId;
use super::collector::{CollectorPhase, CollectorStep};
use super::roots::held_by_cell;
use super::rules::Did;
use super::stack::Continuation;
use super::trace::{MOST_TRACED, Tracing};
use super::words::hole;
use crate::machine::Rule;
use crate::scene::{
    CellKind, CellPicture, Fate, HeapPicture, HeapRegion, HeapRole, Key, RootPicture, Tag, Text,
    Tone, count, shorten,
};

const MOST_CELLS: usize = 96;
const MOST_FRAMES: usize = 8;
/// A text may be cut off after this many characters.
const TEXT_IN_SIGHT: usize = 28;
const CODE_BUDGET: usize = 60;

pub fn heap_picture(machine: &HeapMachine, tracing: &Tracing) -> Option<HeapPicture> {
    if machine.cells() > MOST_CELLS {
        return None;
    }
    let removed = machine.just_removed();
    if machine.cells() + removed.len() > MOST_CELLS {
        return None;
    }
    let mut builder = Builder {
        machine,
        tracing,
        removed,
        next_cell: match machine.evaluates_next() {
            true => machine.next_cell().or_else(|| machine.needed_by_call()),
            false => None,
        },
        uses: FxHashMap::default(),
    };
    let control = builder.control();
    let stack = builder.stack();
    let mut heaps = [HeapRole::Live, HeapRole::Idle].map(|role| builder.region(role));
    heaps.sort_by_key(|heap| heap.name);
    for cell in heaps.iter_mut().flat_map(|heap| &mut heap.cells) {
        if let Some(uses) = builder.uses.get(&cell.key).filter(|uses| uses.in_sight > 1) {
            cell.uses = uses.all;
        }
    }
    Some(HeapPicture {
        last: Text::prose(&machine.last_caption()),
        next: Text::prose(&machine.next_caption()),
        control,
        stack,
        heaps,
    })
}

impl HeapMachine {
    /// Whether the mark has reached this copy of a cell.
    pub(super) fn is_marked(&self, at: HeapAddress, role: HeapRole) -> bool {
        let is_idle = role == HeapRole::Idle;
        match &self.collector.phase {
            CollectorPhase::Spreading(marker) => {
                marker.has_marked(at) && self.heaps.at_swap.is_newest_idle(at) == is_idle
            }
            CollectorPhase::Marked(_) => is_idle && !self.is_condemned(at),
            _ => false,
        }
    }

    fn is_condemned(&self, at: HeapAddress) -> bool {
        match &self.collector.phase {
            CollectorPhase::Marked(marking) => marking.condemned().any(|other| other == at),
            _ => false,
        }
    }
}

struct Builder<'a> {
    machine: &'a HeapMachine,
    tracing: &'a Tracing,
    removed: Vec<HeapAddress>,
    /// The cell that the next step reads or writes.
    next_cell: Option<HeapAddress>,
    uses: FxHashMap<Key, Uses>,
}

/// In how many places the value of a cell is wanted, and how many of those a reader can count.
#[derive(Default)]
struct Uses {
    all: usize,
    in_sight: usize,
}

fn text_of(written: &str) -> Text {
    let mut text = Text::default();
    push_with_addresses(&mut text, written, Tone::Plain);
    text
}

fn distinct(pointers: &[HeapAddress]) -> Vec<HeapAddress> {
    let mut distinct = pointers.to_vec();
    distinct.sort_unstable();
    distinct.dedup();
    distinct
}

fn root(key: Key, written: &str, held: &[HeapAddress]) -> RootPicture {
    RootPicture {
        key,
        text: text_of(written),
        pointers: targets(&distinct(held)),
        frames: 0,
        change: None,
        is_result: false,
        read_from: None,
        is_next: false,
    }
}

impl Builder<'_> {
    /// Code holds one pointer for a variable, however often it is written there.
    fn note_uses(&mut self, written: &str, held: &[HeapAddress]) {
        for at in distinct(held) {
            let address = at.to_string();
            let mentions = |text: &str| {
                let afterwards = text.split(&address).skip(1);
                let whole =
                    afterwards.filter(|after| !after.starts_with(|c: char| c.is_ascii_digit()));
                whole.count().max(1)
            };
            let uses = self.uses.entry(cell_key(at)).or_default();
            uses.all += mentions(written);
            uses.in_sight += mentions(&shorten(written, TEXT_IN_SIGHT));
        }
    }

    fn control(&mut self) -> RootPicture {
        let machine = self.machine;
        let held = machine.held_by_control(&mut machine.constant_finder());
        let written = machine.with_addresses(&machine.control_shown());
        self.note_uses(&written, &held);
        let is_changed = match machine.last_step {
            None | Some((_, Did::Collected)) => false,
            Some((_, Did::Updated(..))) => {
                machine.stack.depth() + 1 != machine.before_step.stack_depth
            }
            Some(_) => true,
        };
        let change = match machine.last_step {
            Some((_, Did::BeganSecondOperand)) => "second operand",
            _ => "changed",
        };
        let is_result = matches!(
            machine.last_step,
            Some((
                _,
                Did::Ran(_) | Did::Read { .. } | Did::Matched(..) | Did::Called
            ))
        );
        RootPicture {
            change: is_changed.then_some(change),
            is_result,
            read_from: match machine.last_step {
                Some((_, Did::Read { at, .. })) => Some(at.to_string()),
                _ => None,
            },
            is_next: machine.evaluates_next()
                && machine.receiving_frame().is_none()
                && self.next_cell.is_none(),
            ..root(CONTROL_KEY, &written, &held)
        }
    }

    fn stack(&mut self) -> Vec<RootPicture> {
        let machine = self.machine;
        let mut roots = Vec::new();
        let mut frames = machine.stack.numbered_frames().take(MOST_TRACED);
        for (place, (continuation, pointers)) in frames.by_ref().take(MOST_FRAMES) {
            roots.push(self.frame(place, continuation, pointers));
        }
        if machine.stack.depth() > MOST_FRAMES {
            let mut finder = machine.constant_finder();
            let mut held = Vec::new();
            for (_, (continuation, pointers)) in frames {
                held.extend(machine.held_by_frame(continuation, pointers, &mut finder));
            }
            let frames = machine.stack.depth() - MOST_FRAMES;
            let written = format!("… {}", count(frames, "more frame"));
            roots.push(RootPicture {
                frames,
                ..root(ROOTS_KEY, &written, &held)
            });
        }
        if let Some(finishing) = &machine.finishing
            && machine.end.is_none()
        {
            let held = machine.held_by_result(&mut machine.constant_finder());
            let value = machine.with_addresses(&machine.value_shown(&finishing.value));
            roots.push(root(ROOTS_KEY, &format!("result: {value}"), &held));
        }
        for &(id, at) in machine.permanent_constants() {
            let name = machine.program.definition(id).name;
            roots.push(root(ROOTS_KEY, &format!("top-level {name}{at}"), &[at]));
        }
        roots
    }

    fn frame(
        &mut self,
        place: usize,
        continuation: &Continuation,
        pointers: &[HeapAddress],
    ) -> RootPicture {
        let machine = self.machine;
        let held = machine.held_by_frame(continuation, pointers, &mut machine.constant_finder());
        let mut written =
            machine.with_addresses(&machine.frame_shown(continuation, pointers, &hole()));
        if matches!(continuation, Continuation::Retry(_)) {
            written = format!("resume {written}");
        }
        match (continuation, pointers) {
            (Continuation::Update, [thunk]) => written = format!("store □ in {thunk}"),
            _ => self.note_uses(&written, &held),
        }
        let depth_before = machine.before_step.stack_depth;
        let is_pushed = match machine.last_step {
            Some((_, Did::BeganSecondOperand)) => place + 1 >= depth_before,
            _ => place >= depth_before,
        };
        let is_top = place + 1 == machine.stack.depth();
        RootPicture {
            frames: 1,
            change: is_pushed.then_some("new"),
            is_next: is_top && machine.evaluates_next() && machine.receiving_frame().is_some(),
            ..root(frame_key(place), &written, &held)
        }
    }

    fn region(&mut self, role: HeapRole) -> HeapRegion {
        let machine = self.machine;
        let mut addresses: Vec<HeapAddress> = machine.heaps.addresses().collect();
        addresses.extend(&self.removed);
        let mut cells = Vec::new();
        for at in distinct(&addresses) {
            if let Some(cell) = machine.heaps.copy(at, role) {
                cells.push(self.cell(at, cell, role));
            } else if role == HeapRole::Idle && self.removed.contains(&at) {
                cells.push(removed_cell(at));
            }
        }
        let upcoming = self.upcoming(role);
        HeapRegion {
            name: match role {
                HeapRole::Live => machine.live_name(),
                HeapRole::Idle => machine.idle_name(),
            },
            role,
            is_just_swapped: matches!(machine.last_step, Some((Rule::Swap, _))),
            activity: upcoming.map_or_else(|| self.activity(role), String::from),
            is_next: upcoming.is_some(),
            cells,
        }
    }

    /// What the next step does to a whole heap, if it is the collector's.
    fn upcoming(&self, role: HeapRole) -> Option<&'static str> {
        let machine = self.machine;
        if machine.end.is_some() {
            return None;
        }
        match (role, machine.collector.due(&machine.heaps)?) {
            (HeapRole::Live, CollectorStep::Swap) => Some("next: read-only"),
            (HeapRole::Live, _) => None,
            (HeapRole::Idle, CollectorStep::Swap) => Some("next: writable"),
            (HeapRole::Idle, CollectorStep::Mark) => Some("next: the mark ends"),
            (HeapRole::Idle, CollectorStep::Prune) => match &machine.collector.phase {
                CollectorPhase::Marked(marking) if marking.condemned().next().is_none() => {
                    Some("next: all of it stays")
                }
                _ => Some("next: each ✗ goes"),
            },
        }
    }

    fn activity(&self, role: HeapRole) -> String {
        match (role, &self.machine.collector.phase) {
            (HeapRole::Live, _) => "all writes go here".into(),
            (_, CollectorPhase::Resting) => "the collector waits".into(),
            (_, CollectorPhase::Swapped { .. }) => "about to be marked".into(),
            (_, CollectorPhase::Spreading(marker)) => {
                format!("collecting: {} marked", marker.count())
            }
            (_, CollectorPhase::Marked(_)) => "about to be pruned".into(),
        }
    }

    fn cell(&mut self, at: HeapAddress, cell: &HeapCell, role: HeapRole) -> CellPicture {
        let machine = self.machine;
        let is_garbage = self.tracing.is_complete && !self.tracing.holders.contains_key(&at);
        let fate = if machine.heaps.read(at).stamp != cell.stamp {
            Fate::Superseded
        } else if is_garbage {
            Fate::Garbage
        } else {
            Fate::InUse
        };
        let (kind, mut written) = match &cell.content {
            HeapContent::BlackHole(code) if fate != Fate::InUse => {
                (CellKind::Thunk, self.code(*code))
            }
            HeapContent::BlackHole(code) => (CellKind::BlackHole, self.code(*code)),
            content => {
                let written = machine.with_addresses(&machine.content_shown(content));
                match content {
                    HeapContent::Thunk(..) => (CellKind::Thunk, written),
                    _ => (CellKind::Value, written),
                }
            }
        };
        if let Some(&(id, _)) = machine.constants.iter().find(|&&(_, cell)| cell == at) {
            written = format!("{}: {written}", machine.program.definition(id).name);
        }
        let mut pointers = Vec::new();
        if fate == Fate::InUse {
            let held = held_by_cell(&cell.content, &mut machine.constant_finder());
            self.note_uses(&written, &held);
            pointers = targets(&distinct(&held));
        }
        CellPicture {
            key: match fate {
                Fate::Superseded => older_copy_key(at),
                _ => cell_key(at),
            },
            kind,
            text: text_of(&written),
            pointers,
            fate,
            successor: (fate == Fate::Superseded && !is_garbage).then(|| cell_key(at)),
            value_goes_to: (kind == CellKind::BlackHole && role == HeapRole::Idle)
                .then(|| machine.live_name()),
            has_older_copy: fate != Fate::Superseded
                && [HeapRole::Live, HeapRole::Idle]
                    .iter()
                    .all(|&role| machine.heaps.copy(at, role).is_some()),
            is_marked: machine.is_marked(at, role),
            is_condemned: role == HeapRole::Idle && machine.is_condemned(at),
            change: self.change(at, cell, role, fate),
            was: match machine.last_step {
                Some((_, Did::Updated(updated, code)))
                    if updated == at && role == HeapRole::Live =>
                {
                    Some(self.code(code))
                }
                _ => None,
            },
            is_next: fate == Fate::InUse && self.next_cell == Some(at),
            ..removed_cell(at)
        }
    }

    /// The environment of a thunk is gone once it runs, so its variables have no addresses.
    fn code(&self, code: CodeId) -> String {
        self.machine
            .written(&self.machine.compiled[code].term, CODE_BUDGET)
    }

    fn change(
        &self,
        at: HeapAddress,
        cell: &HeapCell,
        role: HeapRole,
        fate: Fate,
    ) -> Option<&'static str> {
        let machine = self.machine;
        let is_written = cell.stamp > machine.before_step.stamp;
        let is_read =
            matches!(machine.last_step, Some((_, Did::Read { at: read, .. })) if read == at);
        let is_just_condemned = matches!(machine.last_step, Some((Rule::Mark, _)))
            && role == HeapRole::Idle
            && machine.is_condemned(at);
        if is_written && at > machine.before_step.last_address {
            Some("new")
        } else if is_written && matches!(cell.content, HeapContent::BlackHole(_)) {
            Some("started")
        } else if is_written {
            Some("updated")
        } else if machine.collector.just_marked.contains(&at) && machine.is_marked(at, role) {
            Some("marked")
        } else if is_just_condemned && fate == Fate::Superseded {
            Some("out of date")
        } else if is_just_condemned {
            Some("not reached")
        } else if is_read && fate != Fate::Superseded {
            Some("read")
        } else {
            None
        }
    }
}

/// The place where a cell was.
fn removed_cell(at: HeapAddress) -> CellPicture {
    CellPicture {
        key: ROOTS_KEY,
        address: at.to_string(),
        tag: Tag(at.0 as u32),
        kind: CellKind::Value,
        text: Text::default(),
        pointers: Vec::new(),
        fate: Fate::Removed,
        successor: None,
        value_goes_to: None,
        has_older_copy: false,
        is_marked: false,
        is_condemned: false,
        uses: 0,
        change: Some("removed"),
        was: None,
        is_next: false,
    }
}
