//! What a pane can show. A view reads a run's scenes and its timeline, or the document, and never a
//! machine. So it works for every strategy that has something for it to show.
//!
//! A *lane* is one run, of which there are several when strategies are compared. A view draws the
//! inside of its pane, and may give a *remark* to go on the pane's bottom border.

mod board;
mod browser;
mod calculation;
mod charts;
mod derivation;
pub mod heaps;
mod listing;
pub mod output;
mod paths;
mod picture;
mod search;
pub mod source;
pub mod steps;
mod tree;

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::text::Span;

pub use self::picture::Placement;
use super::Document;
use super::lane::Lane;
use super::stepper::{Pane, Stepper};
use super::surface::{Surface, row, styled};
use crate::config::Action;
use crate::draw;
use crate::scene::{Detail, Structure};
use crate::stages::Stage;
use crate::term::Paradigm;
use crate::timeline::Grain;

/// The heights from which the overview has room for tables, or a picture, above its steps.
const LOWEST_WITH_BOARD: u16 = 11;
const LOWEST_WITH_PICTURE: u16 = 15;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum View {
    Calculation,
    Board,
    Tables,
    Derivation,
    Picture,
    Steps,
    Overview,
    Tree,
    Program,
    Term,
    Source,
    Output,
    Search,
    Paths,
    Stage(Stage),
}

impl View {
    /// Those that have something to show of this run.
    pub fn all(lane: &mut Lane) -> impl Iterator<Item = View> + use<> {
        let mut views = Vec::new();
        views.push(if lane.has_board {
            View::Board
        } else {
            View::Calculation
        });
        if lane.timeline.strategy().is_tunable {
            views.push(View::Tables);
        }
        if lane.timeline.derivation().is_some() {
            views.push(View::Derivation);
        }
        views.extend([
            View::Picture,
            View::Steps,
            View::Overview,
            View::Tree,
            View::Program,
            View::Term,
            View::Source,
        ]);
        if !lane.timeline.printout().pieces.is_empty() {
            views.push(View::Output);
        }
        if !lane.has_board {
            views.extend([View::Search, View::Paths]);
        }
        let strategy = lane.timeline.strategy();
        if strategy.paradigm() == Paradigm::Functional && !strategy.unifies() {
            views.extend(Stage::ALL.map(View::Stage));
        }
        views.into_iter()
    }

    /// Its name and what it shows.
    pub fn words(self) -> (&'static str, &'static str) {
        match self {
            View::Calculation => ("Calculation", "each step with its reason, as in a book"),
            View::Board => ("Machine", "each part of the state"),
            View::Tables => ("Tables", "the heaps as tables, with stamps"),
            View::Derivation => ("Derivation", "the run so far as a proof tree"),
            View::Picture => ("Picture", "the graph or tree, drawn"),
            View::Steps => ("Steps", "a line for each step so far"),
            View::Overview => ("Picture and steps", "both, if there is room"),
            View::Tree => ("Syntax tree", "the current term, to browse"),
            View::Program => ("Program", "the file as it was parsed"),
            View::Term => ("Term", "the current term as text"),
            View::Source => ("Source", "the file, with the redex marked"),
            View::Output => ("Output", "all that has been printed so far"),
            View::Search => ("Search", "how labels find the next redex"),
            View::Paths => ("Paths", "every way to reduce a small term"),
            View::Stage(stage) => (stage.name(), stage.summary()),
        }
    }
}

pub fn title(stepper: &mut Stepper, pane: usize) -> String {
    let view = stepper.panes[pane].view;
    let lane = stepper.lane_of(pane);
    let now = stepper.lanes[lane].timeline.now();
    match (view, now.scene.structure) {
        (View::Board, _) if let Some(board) = &now.scene.board => board.title.into(),
        (View::Calculation, _) if stepper.lanes[lane].timeline.grain() == Grain::Machine => {
            "Machine steps".into()
        }
        (View::Source, _) => source::title(&stepper.document, &mut stepper.lanes[lane]),
        (View::Picture, Structure::Graph) => "Graph".into(),
        (View::Picture, Structure::Tree) => "Tree".into(),
        (View::Stage(stage), _) => format!("Stage: {}", stage.name()),
        _ => {
            let (name, _) = view.words();
            name.into()
        }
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
    let is_tunable = stepper.lanes[index].timeline.strategy().is_tunable;
    if is_tunable && stepper.panes[pane].view == View::Board {
        return heaps::draw(surface, area, stepper, pane);
    }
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
    let pane = &mut panes[pane];
    let lesson = if is_alone { document.lesson } else { None };
    let may_expand = document.program.is_lambda();
    let lane = &mut lanes[index];
    match pane.view {
        View::Board | View::Tables if lane.has_board => {
            return board::draw(surface, area, lane, is_alone);
        }
        View::Picture | View::Board | View::Tables => {
            let detail = detail.for_area(picture::room_for_one(area), lanes, may_expand);
            return picture::draw(surface, area, &mut lanes[index], detail, true);
        }
        View::Overview if lane.has_board && area.height >= LOWEST_WITH_BOARD => {
            let step_rows = (area.height / 4).max(3);
            let [top, bottom] = Layout::vertical([Fill(1), Length(step_rows)]).areas(area);
            if !bottom.is_empty() {
                steps::draw(surface, bottom, lane, lesson);
            }
            return board::draw(surface, top, lane, is_alone);
        }
        View::Overview if area.height >= LOWEST_WITH_PICTURE => {
            let [top, rule, bottom] = overview_areas(area);
            let detail = detail.for_area(top, lanes, may_expand);
            steps::draw(surface, bottom, &mut lanes[index], lesson);
            picture::draw(surface, top, &mut lanes[index], detail, false);
            draw_rule(surface, rule);
        }
        View::Overview => {
            steps::draw(surface, area, lane, lesson);
            return key_hint(surface, Action::Zoom, "zooms in for more");
        }
        View::Calculation => calculation::draw(surface, area, lane),
        View::Derivation => return derivation::draw(surface, area, lane, pane),
        View::Steps => steps::draw(surface, area, lane, lesson),
        View::Output => return output::draw(surface, area, lane, pane),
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
        View::Term => draw_term_as_text(surface, area, lane, pane),
        View::Source => return source::draw(surface, area, document, lane, pane),
        View::Stage(stage) => {
            let text = stage_text(stage_texts, document, stage);
            source::plain(surface, area, text, pane);
            return key_hint(surface, Action::Fold, "steps it");
        }
    }
    Vec::new()
}

/// The areas of the picture, the rule below it, and the steps.
fn overview_areas(area: Rect) -> [Rect; 3] {
    let step_rows = (area.height * 3 / 10).max(7);
    let [top, bottom] = Layout::vertical([Fill(1), Length(step_rows)]).areas(area);
    let above_rule = Rect {
        height: top.height.saturating_sub(1),
        ..top
    };
    [above_rule, row(top, above_rule.height.into()), bottom]
}

fn draw_term_as_text(surface: &mut Surface, area: Rect, lane: &mut Lane, pane: &mut Pane) {
    let now = lane.timeline.now();
    let glyphs = draw::fit(
        &now.scene.line,
        usize::MAX,
        lane.selection(&now.scene),
        true,
    );
    let rows = draw::wrap(&glyphs, area.width.into());
    listing::scrolled(surface, area, &rows, pane);
}

/// The text of a stage, or why there is none. It is made the first time that it is asked for.
fn stage_text<'a>(
    known: &'a mut Vec<(Stage, String)>,
    document: &Document,
    stage: Stage,
) -> &'a str {
    let place = known.iter().position(|(other, _)| *other == stage);
    let place = place.unwrap_or_else(|| {
        known.push((stage, document.stage_text(stage).unwrap_or_else(|why| why)));
        known.len() - 1
    });
    let (_, text) = &known[place];
    text
}

/// A remark that says what a key does.
fn key_hint(surface: &Surface, action: Action, effect: &str) -> Vec<Span<'static>> {
    let key = surface.keys.label(action);
    vec![styled(format!("{key} {effect}"), surface.theme.muted)]
}

fn draw_rule(surface: &mut Surface, area: Rect) {
    let rule = styled("─".repeat(area.width.into()), surface.theme.border);
    surface.line(area, rule);
}

/// What is left of an area below its first `rows`, which it must have.
fn below(area: Rect, rows: u16) -> Rect {
    Rect {
        y: area.y + rows,
        height: area.height - rows,
        ..area
    }
}

/// The item `by` places on from the `current` one, stopping at the ends, or else the first.
fn moved<T>(items: &[T], current: Option<usize>, by: i64) -> Option<&T> {
    let place = current.map_or(0, |current| current.saturating_add_signed(by as isize));
    items.get(place).or(items.last())
}

/// The up and down keys: they select in a tree or picture, travel in the steps, and scroll text.
pub fn move_cursor(stepper: &mut Stepper, by: i64) {
    let focus = stepper.focus;
    let index = stepper.lane_of(focus);
    let lane = &mut stepper.lanes[index];
    let drawn = stepper.detail.shown();
    match (stepper.panes[focus].view, drawn) {
        _ if lane.is_by_hand() => lane.select_redex(by),
        (View::Board | View::Tables | View::Overview, _) if lane.has_board => {
            board::move_selection(lane, by)
        }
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
        (
            View::Term | View::Source | View::Output | View::Search | View::Paths | View::Stage(_),
            _,
        ) => {
            let pane = &mut stepper.panes[focus];
            let from = pane.scroll.unwrap_or(pane.drawn_from);
            pane.scroll = Some(from.saturating_add_signed(by as isize));
        }
        (View::Calculation, _) if lane.timeline.grain() == Grain::Calculation => {
            lane.timeline.move_by_lines(by)
        }
        _ if by < 0 => stepper.back(by.unsigned_abs()),
        _ => stepper.forward(by.unsigned_abs()),
    }
}

/// Selects a branch of the program, and with it a node of the current term that came from there.
pub fn select_branch(stepper: &mut Stepper, branch: usize) {
    let index = stepper.lane_of(stepper.focus);
    let lane = &mut stepper.lanes[index];
    let branches = &stepper.document.tree.branches;
    let span = branches.get(branch).map(|branch| branch.span);
    let now = lane.timeline.now();
    let diagram = now.scene.diagram(Detail::EveryNode);
    let vertex = diagram.find(|vertex| Some(vertex.span) == span);
    lane.select(vertex.map(|vertex| diagram[vertex].key));
    lane.branch = span.is_some().then_some(branch);
}
