//! One run on screen: its timeline, and what the user has selected and folded in it.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::draw::Selection;
use crate::machine::Intervention;
use crate::scene::{Detail, Key, Scene};
use crate::source::Span;
use crate::timeline::Timeline;

/// Why nothing was reduced by hand.
pub enum Refusal {
    Strategy,
    NoRedex,
    NotARedex,
    NothingSelected,
}

pub struct Lane {
    pub timeline: Timeline,
    pub selected: Option<Key>,
    /// The selected branch of the program as parsed.
    pub branch: Option<usize>,
    /// The selected node of the derivation, and those that are folded.
    pub judgement: Option<usize>,
    pub folded_judgements: FxHashSet<usize>,
    /// Whether its scenes have tables. That does not change along a run.
    pub has_board: bool,
    /// The rows whose pointers have been followed, each with how many of them.
    followed: FxHashMap<Key, usize>,
    pub folded: FxHashSet<Key>,
    /// The type of each node of the state, once that has been asked for.
    pub types: Option<FxHashMap<Key, String>>,
    pub opened: FxHashSet<Key>,
    /// The nodes that the picture last showed folded for want of room.
    pub crowded_out: FxHashSet<Key>,
    /// The step that the selection and the folds were last checked against.
    checked: u64,
}

impl Lane {
    pub fn new(mut timeline: Timeline) -> Lane {
        let (folded, opened, crowded_out, folded_judgements, followed) = Default::default();
        let has_board = timeline.moment(0).scene.board.is_some();
        Lane {
            timeline,
            selected: None,
            branch: None,
            judgement: None,
            folded_judgements,
            has_board,
            followed,
            folded,
            opened,
            crowded_out,
            types: None,
            checked: 0,
        }
    }

    /// After a move the view follows the redex again, and folds on nodes that are gone are
    /// dropped before their addresses can be used again.
    pub fn catch_up(&mut self) {
        if std::mem::replace(&mut self.checked, self.timeline.position()) == self.checked {
            return;
        }
        self.types = None;
        self.deselect();
        self.timeline.change_request(|request| request.opened.clear());
        if self.is_by_hand() {
            self.select_redex(0);
        }
        let now = self.timeline.now();
        self.folded.retain(|&key| now.scene.diagram(Detail::EveryNode).find(|vertex| vertex.key == key).is_some());
    }

    pub fn deselect(&mut self) {
        (self.selected, self.branch, self.judgement) = (None, None, None);
        self.followed.clear();
        self.opened.clear();
    }

    pub fn has_selection(&self) -> bool {
        self.selected.is_some() || self.branch.is_some() || self.judgement.is_some()
    }

    /// Whether every redex is marked, for the user to choose from.
    pub fn is_by_hand(&self) -> bool {
        self.timeline.request().marks_every_redex
    }

    /// Moves the selection among the redexes. With none selected, it starts at the strategy's own.
    pub fn select_redex(&mut self, by: i64) {
        let now = self.timeline.now();
        let Some(outline) = &now.scene.outline else { return };
        let redexes = outline.redexes();
        let selected = redexes.iter().position(|&(id, _)| Some(outline[id].key) == self.selected);
        let from = selected.or_else(|| redexes.iter().position(|&(id, _)| outline[id].marks.is_next())).unwrap_or(0);
        let target = redexes.get((from as i64 + by).rem_euclid(redexes.len().max(1) as i64) as usize);
        self.select(target.map(|&(id, _)| outline[id].key));
    }

    /// Marks every redex, and contracts the selected one. Says why not if that fails.
    pub fn reduce_by_hand(&mut self) -> Result<(), Refusal> {
        let (was_by_hand, selected) = (self.is_by_hand(), self.selected);
        if !self.timeline.strategy().is_open_to_hand {
            return Err(Refusal::Strategy);
        }
        self.timeline.change_request(|request| request.marks_every_redex = true);
        let now = self.timeline.now();
        let outline = now.scene.outline.as_ref().ok_or(Refusal::Strategy)?;
        let redexes = outline.redexes();
        match redexes.iter().find(|&&(id, _)| Some(outline[id].key) == selected) {
            Some((_, route)) => self
                .timeline
                .intervene(Intervention::Pick { above: outline.above, route: route.clone() })
                .then_some(())
                .ok_or(Refusal::NoRedex),
            None if redexes.is_empty() => Err(Refusal::NoRedex),
            None => {
                self.select_redex(0);
                Err(if was_by_hand && selected.is_some() { Refusal::NotARedex } else { Refusal::NothingSelected })
            }
        }
    }

    pub fn fold_judgement(&mut self) {
        if let Some(index) = self.judgement.filter(|index| !self.folded_judgements.remove(index)) {
            self.folded_judgements.insert(index);
        }
    }

    /// Selects what the selected row points at: its first target, and at each later visit the next.
    pub fn follow_pointer(&mut self) {
        let now = self.timeline.now();
        let mut rows = now.scene.board.iter().flat_map(|board| board.rows());
        if let Some(row) = rows.find(|row| Some(row.key) == self.selected && !row.targets.is_empty()) {
            let visits = self.followed.entry(row.key).or_default();
            self.selected = Some(row.targets[*visits % row.targets.len()]);
            *visits += 1;
        }
    }

    pub fn select(&mut self, key: Option<Key>) {
        (self.selected, self.branch) = (key, None);
    }

    pub fn selection(&self, scene: &Scene) -> Selection {
        let diagram = scene.diagram(Detail::EveryNode);
        let vertex = diagram.find(|vertex| Some(vertex.key) == self.selected);
        Selection { node: self.selected, binder: vertex.and_then(|vertex| diagram[vertex].binder).or(self.selected) }
    }

    /// Where in the source the selected node comes from.
    pub fn selected_span(&self, scene: &Scene) -> Option<Span> {
        let diagram = scene.diagram(Detail::EveryNode);
        diagram.find(|vertex| Some(vertex.key) == self.selected).map(|vertex| diagram[vertex].span)
    }

    /// Opens the selected node if it is hidden in any way, and folds it otherwise.
    pub fn toggle_fold(&mut self, in_picture: bool) {
        let Some(key) = self.selected else { return };
        let now = self.timeline.now();
        let diagram = now.scene.diagram(Detail::EveryNode);
        let Some(vertex) = diagram.find(|vertex| vertex.key == key).map(|vertex| &diagram[vertex]) else { return };
        if vertex.is_cut {
            self.timeline.change_request(|request| _ = request.opened.insert(key));
        } else if self.folded.remove(&key) || in_picture && self.crowded_out.contains(&key) {
            self.opened.insert(key);
        } else if !vertex.children.is_empty() {
            self.folded.insert(key);
            self.opened.remove(&key);
        }
    }
}
