//! What a pane can show. Every view works for every strategy, since all read the same scene.

mod board;
mod derivation;
mod paths;
mod picture;
mod search;
pub mod source;
pub mod steps;
mod tree;

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::text::Span;

use super::lane::Lane;
use super::stepper::Stepper;
use super::surface::{Surface, row, styled};
use crate::config::Action;
use crate::draw;
use crate::scene::{Detail, Structure};
use crate::stages::Stage;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum View {
    Board,
    Derivation,
    Picture,
    Steps,
    Overview,
    Tree,
    Program,
    Term,
    Source,
    Search,
    Paths,
    Stage(Stage),
}

impl View {
    /// Those that have something to show of this run.
    pub fn all(lane: &mut Lane) -> impl Iterator<Item = View> + use<> {
        let has_stages = lane.timeline.strategy().paradigm() == crate::term::Paradigm::Functional;
        let special = [
            lane.has_board.then_some(View::Board),
            lane.timeline.derivation().map(|_| View::Derivation),
        ];
        special
            .into_iter()
            .flatten()
            .chain([
                View::Picture,
                View::Steps,
                View::Overview,
                View::Tree,
                View::Program,
                View::Term,
                View::Source,
            ])
            .chain(
                [View::Search, View::Paths]
                    .into_iter()
                    .take(if lane.has_board { 0 } else { 2 }),
            )
            .chain(
                Stage::ALL
                    .map(View::Stage)
                    .into_iter()
                    .filter(move |_| has_stages),
            )
    }

    /// Its name and what it shows.
    pub fn words(self) -> (&'static str, &'static str) {
        match self {
            View::Board => ("Machine", "each part of the state as a table"),
            View::Derivation => ("Derivation", "the run so far as a proof tree"),
            View::Picture => ("Picture", "the graph or tree, drawn"),
            View::Steps => ("Steps", "a line for each step so far"),
            View::Overview => ("Picture and steps", "both, if there is room"),
            View::Tree => ("Syntax tree", "the current term, to browse"),
            View::Program => ("Program", "the file as it was parsed"),
            View::Term => ("Term", "the current term as text"),
            View::Source => ("Source", "the file, with the redex marked"),
            View::Search => ("Search", "how labels find the next redex"),
            View::Paths => ("Paths", "every way to reduce a small term"),
            View::Stage(stage) => (stage.name(), stage.summary()),
        }
    }
}

pub fn title(stepper: &mut Stepper, pane: usize) -> String {
    let (view, lane) = (stepper.panes[pane].view, stepper.lane_of(pane));
    let now = stepper.lanes[lane].timeline.now();
    match (view, now.scene.structure) {
        (View::Board, _) if let Some(board) = &now.scene.board => board.title.into(),
        (View::Picture, Structure::Graph) => "Graph".into(),
        (View::Picture, Structure::Tree) => "Tree".into(),
        (View::Stage(stage), _) => format!("Stage: {}", stage.name()),
        _ => view.words().0.into(),
    }
}

/// Draws a pane's inside, and gives a remark for its bottom border.
pub fn draw(
    surface: &mut Surface,
    area: Rect,
    stepper: &mut Stepper,
    pane: usize,
) -> Vec<Span<'static>> {
    let index = stepper.lane_of(pane);
    let is_alone = !stepper.is_comparing();
    let Stepper {
        document,
        lanes,
        panes,
        detail,
        folded_branches,
        stage_texts,
        typed,
        ..
    } = stepper;
    let (pane, lesson, may_expand) = (
        &mut panes[pane],
        document.lesson.filter(|_| is_alone),
        document.program.is_lambda(),
    );
    let [top, bottom] =
        Layout::vertical([Fill(1), Length((area.height * 3 / 10).max(7))]).areas(area);
    let above_rule = Rect {
        height: top.height.saturating_sub(1),
        ..top
    };
    if lanes[index].has_board
        && (pane.view == View::Board || pane.view == View::Overview && area.height >= 11)
    {
        let [top, bottom] = Layout::vertical([
            Fill(1),
            Length(if pane.view == View::Overview {
                (area.height / 4).max(3)
            } else {
                0
            }),
        ])
        .areas(area);
        if !bottom.is_empty() {
            steps::draw(surface, bottom, &mut lanes[index], lesson);
        }
        return board::draw(surface, top, &mut lanes[index], is_alone);
    }
    let detail = match pane.view {
        View::Picture | View::Board => {
            detail.for_area(picture::room_for_one(area), lanes, may_expand)
        }
        View::Overview if area.height >= 15 => detail.for_area(above_rule, lanes, may_expand),
        _ => Detail::Calls,
    };
    let lane = &mut lanes[index];
    match pane.view {
        View::Picture | View::Board => return picture::draw(surface, area, lane, detail, true),
        View::Derivation => return derivation::draw(surface, area, lane, pane),
        View::Overview if area.height >= 15 => {
            steps::draw(surface, bottom, lane, lesson);
            picture::draw(surface, above_rule, lane, detail, false);
            surface.line(
                row(top, above_rule.height.into()),
                styled("─".repeat(top.width.into()), surface.theme.border),
            );
        }
        View::Overview => {
            steps::draw(surface, area, lane, lesson);
            return vec![styled(
                format!("{} zooms in for more", surface.keys.label(Action::Zoom)),
                surface.theme.muted,
            )];
        }
        View::Steps => steps::draw(surface, area, lane, lesson),
        View::Search => search::draw(surface, area, lane, pane),
        View::Paths => return paths::draw(surface, area, lane, pane),
        View::Tree => tree::draw_term(surface, area, lane, pane),
        View::Program => tree::draw_program(
            surface,
            area,
            &document.tree,
            folded_branches,
            lane.branch,
            typed.as_ref().map(|typed| &typed.sites),
            pane,
        ),
        View::Term => {
            let now = lane.timeline.now();
            let rows = draw::wrap(
                &draw::fit(
                    &now.scene.line,
                    usize::MAX,
                    lane.selection(&now.scene),
                    true,
                ),
                area.width.into(),
            );
            source::scrolled(surface, area, &rows, pane);
        }
        View::Source => return source::draw(surface, area, document, lane, pane),
        View::Stage(stage) => {
            if stage_texts.iter().all(|(known, _)| *known != stage) {
                stage_texts.push((stage, document.stage_text(stage).unwrap_or_else(|why| why)));
            }
            stage_texts
                .iter()
                .filter(|(known, _)| *known == stage)
                .for_each(|(_, text)| source::plain(surface, area, text, pane));
            return vec![styled(
                format!("{} steps it", surface.keys.label(Action::Fold)),
                surface.theme.muted,
            )];
        }
    }
    Vec::new()
}

/// The up and down keys: they select in a tree or picture, travel in the steps, and scroll text.
pub fn move_cursor(stepper: &mut Stepper, by: i64) {
    let (index, focus) = (stepper.lane_of(stepper.focus), stepper.focus);
    let lane = &mut stepper.lanes[index];
    let drawn = stepper.detail.shown();
    match (stepper.panes[focus].view, drawn) {
        _ if lane.is_by_hand() => lane.select_redex(by),
        (View::Board | View::Overview, _) if lane.has_board => board::move_selection(lane, by),
        (View::Derivation, _) => derivation::move_selection(lane, by),
        (View::Tree, _) => tree::move_in_term(lane, Detail::Calls, by),
        (View::Picture | View::Overview, Some(detail)) => tree::move_in_term(lane, detail, by),
        (View::Program, _) => {
            if let Some(branch) = tree::moved_branch(
                &stepper.document.tree,
                &stepper.folded_branches,
                lane.branch,
                by,
            ) {
                select_branch(stepper, branch);
            }
        }
        (View::Term | View::Source | View::Search | View::Paths | View::Stage(_), _) => {
            let pane = &mut stepper.panes[focus];
            pane.scroll = Some(
                pane.scroll
                    .unwrap_or(pane.drawn_from)
                    .saturating_add_signed(by as isize),
            );
        }
        _ if by < 0 => stepper.back(by.unsigned_abs()),
        _ => stepper.forward(by.unsigned_abs()),
    }
}

/// Selects a branch of the program, and with it a node of the current term that came from there.
pub fn select_branch(stepper: &mut Stepper, branch: usize) {
    let index = stepper.lane_of(stepper.focus);
    let (lane, span) = (
        &mut stepper.lanes[index],
        stepper
            .document
            .tree
            .branches
            .get(branch)
            .map(|branch| branch.span),
    );
    let now = lane.timeline.now();
    let diagram = now.scene.diagram(Detail::EveryNode);
    lane.select(
        diagram
            .find(|vertex| Some(vertex.span) == span)
            .map(|vertex| diagram[vertex].key),
    );
    lane.branch = span.map(|_| branch);
}
