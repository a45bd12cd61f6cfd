//! One run on screen: its timeline, and what the user has selected and folded in it.
//!
//! A *board* is a state shown as tables, such as a machine's stack and heap.

use rustc_hash::{FxHashMap, FxHashSet};

use super::hand::Score;
use super::view::Placement;
use crate::draw::Selection;
use crate::machine::Intervention;
use crate::scene::{Detail, Key, Scene, Text};
use crate::source::Span;
use crate::timeline::{Grain, Timeline};

pub struct Lane {
    pub timeline: Timeline,
    pub selected: Option<Key>,
    /// The selected branch of the program as parsed.
    pub branch: Option<usize>,
    /// The selected node of the derivation, and those that are folded.
    pub judgement: Option<usize>,
    pub folded_judgements: FxHashSet<usize>,
    /// The judgement that the derivation was last drawn around, if that was with bars.
    pub proof_centre: Option<usize>,
    /// Whether its scenes have tables. That does not change along a run.
    pub has_board: bool,
    /// The rows whose pointers have been followed, each with how many of them.
    followed: FxHashMap<Key, usize>,
    pub folded: FxHashSet<Key>,
    pub quiz: Option<Score>,
    /// In place of the sentence about the step, until the next key.
    pub remark: Option<Text>,
    /// The type of each node of the state, once that has been asked for.
    pub types: Option<FxHashMap<Key, String>>,
    pub opened: FxHashSet<Key>,
    /// The nodes that the picture last showed folded for want of room.
    pub crowded_out: FxHashSet<Key>,
    pub placement: Placement,
    /// The step that the selection and the folds were last checked against.
    checked: (u64, Grain),
}

impl Lane {
    pub fn new(mut timeline: Timeline) -> Lane {
        let has_board = timeline.moment(0).scene.board.is_some();
        Lane {
            timeline,
            selected: None,
            branch: None,
            judgement: None,
            folded_judgements: FxHashSet::default(),
            proof_centre: None,
            has_board,
            followed: FxHashMap::default(),
            folded: FxHashSet::default(),
            opened: FxHashSet::default(),
            crowded_out: FxHashSet::default(),
            placement: Placement::default(),
            quiz: None,
            remark: None,
            types: None,
            checked: (0, Grain::Machine),
        }
    }

    /// After a move the view follows the redex again, and folds on nodes that are gone are
    /// dropped before their addresses can be used again.
    pub fn catch_up(&mut self) {
        let place = (self.timeline.position(), self.timeline.grain());
        if self.checked == place {
            return;
        }
        self.checked = place;
        self.types = None;
        self.deselect();
        self.timeline
            .change_request(|request| request.opened.clear());
        if self.is_by_hand() && self.quiz.is_none() {
            self.select_redex(0);
        }
        let now = self.timeline.now();
        self.folded.retain(|&key| {
            now.scene
                .diagram(Detail::EveryNode)
                .find(|vertex| vertex.key == key)
                .is_some()
        });
    }

    pub fn deselect(&mut self) {
        self.selected = None;
        self.branch = None;
        self.judgement = None;
        self.followed.clear();
        self.opened.clear();
    }

    pub fn has_selection(&self) -> bool {
        self.selected.is_some() || self.branch.is_some() || self.judgement.is_some()
    }

    pub fn fold_judgement(&mut self) {
        let Some(index) = self.judgement else { return };
        let was_folded = self.folded_judgements.remove(&index);
        if !was_folded {
            self.folded_judgements.insert(index);
        }
    }

    /// Uses the selected row if it is a choice. Otherwise selects its first target, and at each
    /// later visit the next.
    pub fn open_row(&mut self) {
        if let Some(key) = self.selected
            && self.choices().contains(&key)
            && self.timeline.intervene(Intervention::Choose(key))
        {
            return;
        }
        let now = self.timeline.now();
        let mut rows = now.scene.board.iter().flat_map(|board| board.rows());
        if let Some(row) =
            rows.find(|row| Some(row.key) == self.selected && !row.targets.is_empty())
        {
            let visits = self.followed.entry(row.key).or_default();
            self.selected = Some(row.targets[*visits % row.targets.len()]);
            *visits += 1;
        }
    }

    pub fn select(&mut self, key: Option<Key>) {
        self.selected = key;
        self.branch = None;
    }

    pub fn selection(&self, scene: &Scene) -> Selection {
        let diagram = scene.diagram(Detail::EveryNode);
        let vertex = diagram.find(|vertex| Some(vertex.key) == self.selected);
        Selection {
            node: self.selected,
            binder: vertex
                .and_then(|vertex| diagram[vertex].binder)
                .or(self.selected),
        }
    }

    /// Where in the source the selected node comes from.
    pub fn selected_span(&self, scene: &Scene) -> Option<Span> {
        let diagram = scene.diagram(Detail::EveryNode);
        diagram
            .find(|vertex| Some(vertex.key) == self.selected)
            .map(|vertex| diagram[vertex].span)
    }

    /// Opens the selected node if it is hidden in any way, and folds it otherwise.
    pub fn toggle_fold(&mut self, in_picture: bool) {
        let Some(key) = self.selected else { return };
        let now = self.timeline.now();
        let diagram = now.scene.diagram(Detail::EveryNode);
        let Some(vertex) = diagram
            .find(|vertex| vertex.key == key)
            .map(|vertex| &diagram[vertex])
        else {
            return;
        };
        if vertex.is_cut {
            // The scene stops short of what is below it, so a larger one is asked for.
            self.timeline.change_request(|request| {
                request.opened.insert(key);
            });
        } else if self.folded.remove(&key) || (in_picture && self.crowded_out.contains(&key)) {
            self.opened.insert(key);
        } else if !vertex.children.is_empty() {
            self.folded.insert(key);
            self.opened.remove(&key);
        }
    }
}
