//! All the ways to reduce the first term, drawn as a graph with its states listed beside it.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::text::Span;
use rustc_hash::FxHashSet;

use super::{listing, picture};
use crate::draw::{self, Emphasis, Framing, Glyph, Picture, glyphs};
use crate::scene::{
    Detail, Diagram, Key, Mark, Marks, Scene, Tag, Text, Tone, Vertex, VertexId, count,
};
use crate::timeline::{PathState, Paths};
use crate::ui::lane::Lane;
use crate::ui::stepper::Pane;
use crate::ui::surface::{Surface, styled};

pub fn draw(
    surface: &mut Surface,
    area: Rect,
    lane: &mut Lane,
    pane: &mut Pane,
) -> Vec<Span<'static>> {
    let (paths, here) = lane.timeline.paths();
    if paths.states[0].is_cut && paths.states.len() == 1 {
        surface.prose(
            area,
            &Text::prose("The paths are shown for a small term, under a tree or graph strategy."),
        );
        return Vec::new();
    }
    let lengths = paths.states.iter().map(|state| state.text.chars().count());
    let longest = lengths.max().unwrap_or(0);
    let with_terms = drawn(&scene(&paths, here, Labels::Terms), area);
    if with_terms.is_whole && longest <= draw::LONGEST_LABEL {
        picture::show(surface, area, &with_terms, None);
    } else {
        let list_width = (longest as u16 + 4).min(area.width / 2);
        let [left, right] = Layout::horizontal([Fill(1), Length(list_width)])
            .spacing(2)
            .areas(area);
        let with_numbers = drawn(&scene(&paths, here, Labels::Numbers), left);
        picture::show(surface, left, &with_numbers, None);
        listing::scrolled(
            surface,
            right,
            &listed(&paths, here, right.width.into()),
            pane,
        );
    }
    vec![styled(remark(&paths), surface.theme.muted)]
}

/// What stands for a state in the graph.
#[derive(Clone, Copy)]
enum Labels {
    Terms,
    Numbers,
}

/// The shortest way is drawn as the spine.
fn scene(paths: &Paths, here: Option<usize>, labels: Labels) -> Scene {
    let way = paths.shortest();
    let vertex = |(index, state): (usize, &PathState)| {
        let onward = way
            .iter()
            .skip_while(|&&on_way| on_way != index)
            .nth(1)
            .and_then(|next| state.next.iter().position(|other| other == next));
        let mut label = match labels {
            Labels::Terms => state.text.clone(),
            Labels::Numbers => index.to_string(),
        };
        if state.is_cut {
            label.push_str(" …");
        }
        Vertex {
            tone: tone(state),
            children: state.next.iter().copied().map(VertexId).collect(),
            onward,
            marks: Marks::default().and(here == Some(index), Mark::Current),
            tag: Some((Tag(index as u32), label.clone())),
            label,
            ..Vertex::blank(Key(index as u64), None, Default::default())
        }
    };
    Scene::of_diagram(Diagram {
        vertices: paths.states.iter().enumerate().map(vertex).collect(),
        above: 0,
    })
}

fn tone(state: &PathState) -> Tone {
    if state.is_normal {
        Tone::Literal
    } else {
        Tone::Plain
    }
}

fn drawn(scene: &Scene, area: Rect) -> Picture {
    let none = FxHashSet::default();
    let size = (area.width.into(), area.height.into());
    draw::picture(scene, Framing::plain(size, Detail::Calls, &none))
}

/// A row for each state, with its number.
fn listed(paths: &Paths, here: Option<usize>, width: usize) -> Vec<Vec<Glyph>> {
    let row = |(index, state): (usize, &PathState)| {
        let emphasis = if here == Some(index) {
            Emphasis::Redex
        } else {
            Emphasis::None
        };
        let number = glyphs(&format!("{index:>2}  "), Tone::Muted, Emphasis::None);
        let text = glyphs(&state.text, tone(state), emphasis);
        draw::crop(&[number, text].concat(), width)
    };
    paths.states.iter().enumerate().map(row).collect()
}

fn remark(paths: &Paths) -> String {
    let terms = count(paths.states.len(), "term");
    let is_cut = paths.states.iter().any(|state| state.is_cut);
    let steps = paths
        .shortest()
        .len()
        .checked_sub(1)
        .map(|steps| count(steps, "step"));
    match (steps, is_cut) {
        (None, true) => format!("the first {terms} · no normal form among them"),
        (None, false) => format!("{terms} · there is no normal form"),
        (Some(steps), true) => format!("the first {terms} · ━ shortest among them: {steps}"),
        (Some(steps), false) => format!("{terms} · ━ shortest: {steps}"),
    }
}
