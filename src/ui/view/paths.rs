//! All the ways to reduce the first term, drawn as a graph with its states listed beside it.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::text::Span;
use rustc_hash::FxHashSet;

use super::{picture, source};
use crate::draw::{self, Emphasis, Framing, glyphs};
use crate::scene::{Detail, Diagram, Key, Mark, Scene, Tag, Text, Tone, Vertex, VertexId, count};
use crate::timeline::Paths;
use crate::ui::lane::Lane;
use crate::ui::stepper::Pane;
use crate::ui::surface::{Surface, styled};

/// The shortest way is drawn as the spine.
fn scene(paths: &Paths, here: Option<usize>, with_terms: bool) -> Scene {
    let way = paths.shortest();
    let vertex = |(index, state): (usize, &crate::timeline::PathState)| {
        let onward = way
            .iter()
            .skip_while(|&&on_way| on_way != index)
            .nth(1)
            .and_then(|next| state.next.iter().position(|other| other == next));
        let label = if with_terms {
            state.text.clone()
        } else {
            index.to_string()
        } + if state.is_cut { " …" } else { "" };
        Vertex {
            tone: if state.is_normal {
                Tone::Literal
            } else {
                Tone::Plain
            },
            children: state.next.iter().copied().map(VertexId).collect(),
            onward,
            marks: if here == Some(index) {
                Mark::Current.into()
            } else {
                Default::default()
            },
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
    let none = FxHashSet::default();
    let drawn = |area: Rect, with_terms: bool| {
        let framing = Framing {
            width: area.width.into(),
            height: area.height.into(),
            detail: Detail::Calls,
            selection: Default::default(),
            folded: &none,
            opened: &none,
            cut_loose: None,
        };
        draw::picture(&scene(&paths, here, with_terms), framing)
    };
    let longest = paths
        .states
        .iter()
        .map(|state| state.text.chars().count())
        .max()
        .unwrap_or(0);
    match Some(drawn(area, true))
        .filter(|picture| picture.is_whole && longest <= draw::LONGEST_LABEL)
    {
        Some(whole) => picture::show(surface, area, &whole, false),
        None => {
            let [left, right] =
                Layout::horizontal([Fill(1), Length((longest as u16 + 4).min(area.width / 2))])
                    .spacing(2)
                    .areas(area);
            picture::show(surface, left, &drawn(left, false), false);
            let row = |(index, state): (usize, &crate::timeline::PathState)| {
                let emphasis = if here == Some(index) {
                    Emphasis::Redex
                } else {
                    Emphasis::None
                };
                let text = glyphs(
                    &state.text,
                    if state.is_normal {
                        Tone::Literal
                    } else {
                        Tone::Plain
                    },
                    emphasis,
                );
                draw::crop(
                    &[
                        glyphs(&format!("{index:>2}  "), Tone::Muted, Emphasis::None),
                        text,
                    ]
                    .concat(),
                    right.width.into(),
                )
            };
            source::scrolled(
                surface,
                right,
                &paths.states.iter().enumerate().map(row).collect::<Vec<_>>(),
                pane,
            );
        }
    }
    let is_cut = paths.states.iter().any(|state| state.is_cut);
    let end = match (paths.shortest().len(), is_cut) {
        (0, true) => "no normal form among them".into(),
        (0, false) => "there is no normal form".into(),
        (length, _) => format!(
            "━ shortest{}: {}",
            if is_cut { " among them" } else { "" },
            count(length - 1, "step")
        ),
    };
    vec![styled(
        format!(
            "{}{} · {end}",
            if is_cut { "the first " } else { "" },
            count(paths.states.len(), "term")
        ),
        surface.theme.muted,
    )]
}
