//! The picture that the terminal draws, as texts and lines for a document.
//!
//! Every distance is in columns and rows of text, and a cell's middle is at whole numbers.

use rustc_hash::FxHashSet;

use crate::draw::{self, Direction, DrawnEdge, Emphasis, Framing, Glyph, Picture};
use crate::scene::{Detail, Scene, Tone};
use crate::timeline::Moment;

/// The room that a figure is laid out in.
const COLUMNS: usize = 100;
const ROWS: usize = 50;

pub type Point = (f32, f32);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Highlight {
    None,
    /// The root of the next redex, and the node that the last step wrote.
    Next,
    Last,
    /// The words beside those.
    NextNote,
    LastNote,
}

/// Text that looks the same throughout.
pub struct Run {
    /// The middle of its first cell.
    pub start: Point,
    pub text: String,
    pub columns: usize,
    pub tone: Tone,
    pub highlight: Highlight,
}

pub struct Stroke {
    pub points: Vec<Point>,
    pub has_arrow: bool,
    pub is_spine: bool,
    pub tone: Tone,
}

pub struct Figure {
    pub runs: Vec<Run>,
    pub strokes: Vec<Stroke>,
    pub width: f32,
    pub height: f32,
}

/// Only a small lambda term is drawn with every application.
pub fn detail(scene: &Scene) -> Detail {
    let is_small_term = scene
        .outline
        .as_ref()
        .is_some_and(|outline| outline.is_lambda() && outline.ids().len() <= 40);
    if is_small_term {
        Detail::EveryNode
    } else {
        Detail::Calls
    }
}

pub fn picture(moment: &Moment) -> Picture {
    let scene = &moment.scene;
    let none = FxHashSet::default();
    let account = moment.account.as_ref().filter(|_| scene.outline.is_some());
    let framing = Framing {
        was: account.map(|account| account.redex.as_str()),
        ..Framing::plain((COLUMNS, ROWS), detail(scene), &none)
    };
    draw::picture(scene, framing)
}

fn highlight(glyph: &Glyph) -> Highlight {
    match glyph.emphasis {
        Emphasis::RedexRoot | Emphasis::Culprit => Highlight::Next,
        Emphasis::ResultRoot => Highlight::Last,
        Emphasis::RedexNote => Highlight::NextNote,
        Emphasis::ResultNote => Highlight::LastNote,
        _ => Highlight::None,
    }
}

impl Figure {
    pub fn of(moment: &Moment) -> Figure {
        let picture = picture(moment);
        let mut figure = Figure {
            runs: Vec::new(),
            strokes: picture
                .edges
                .iter()
                .filter_map(|edge| stroke(&picture, edge))
                .collect(),
            width: 0.0,
            height: 0.0,
        };
        for (row, column, glyphs) in &picture.texts {
            figure.add_text(*row, *column, glyphs);
        }
        let mut row = picture.rows.len();
        let key = draw::key(&picture.signs, picture.width.max(COLUMNS / 2));
        for line in picture
            .caption
            .iter()
            .chain([&key])
            .filter(|line| !line.is_empty())
        {
            row += 1;
            figure.add_text(row, 0, line);
        }
        figure.width = figure.width.max(picture.width as f32);
        figure.height = figure.height.max(picture.rows.len() as f32);
        figure
    }

    fn add_text(&mut self, row: usize, mut column: usize, glyphs: &[Glyph]) {
        let is_alike = |one: &Glyph, next: &Glyph| {
            highlight(one) == highlight(next)
                && (one.tone == next.tone || highlight(one) != Highlight::None)
        };
        for alike in glyphs.chunk_by(is_alike) {
            self.runs.push(Run {
                start: (column as f32, row as f32),
                text: alike.iter().map(|glyph| glyph.symbol).collect(),
                columns: draw::width(alike),
                tone: alike[0].tone,
                highlight: highlight(&alike[0]),
            });
            column += draw::width(alike);
        }
        self.width = self.width.max(column as f32);
        self.height = self.height.max(row as f32 + 1.0);
    }
}

/// An edge by its corners. It slants through a fork, and stops short of the labels at its ends.
fn stroke(picture: &Picture, edge: &DrawnEdge) -> Option<Stroke> {
    let mut points: Vec<Point> = edge
        .cells
        .iter()
        .map(|&(x, y)| (x as f32, y as f32))
        .collect();
    let (&(x, y), &(end_x, end_y)) = (points.first()?, points.last()?);
    let from = &picture.nodes[edge.from];
    points[0] = if edge.is_tail {
        (x - 0.6, y)
    } else {
        (x, y + 0.5)
    };
    if edge.leaves_a_fork {
        let anchor = from.anchor as f32;
        points.insert(0, (anchor + 0.4 * (x - anchor).clamp(-1.0, 1.0), y - 0.5));
    }
    let ends_at_text = picture.texts.iter().any(|(row, column, glyphs)| {
        let end = edge.cells[edge.cells.len() - 1];
        *row == end.1 && (*column..column + draw::width(glyphs)).contains(&end.0)
    });
    match edge.arrow {
        Some(Direction::Down) => points.push((end_x, end_y + 0.5)),
        Some(Direction::Up) => points.push((end_x, end_y - 0.5)),
        Some(Direction::Left) => points.push((end_x - 1.0, end_y)),
        Some(Direction::Right) => points.push((end_x + 0.5, end_y)),
        None if ends_at_text => *points.last_mut()? = (end_x, end_y - 0.5),
        None => {}
    }
    points.dedup();
    let is_corner = |&index: &usize| match (index.checked_sub(1), points.get(index + 1)) {
        (Some(before), Some(after)) => points[before].0 != after.0 && points[before].1 != after.1,
        _ => true,
    };
    Some(Stroke {
        points: (0..points.len())
            .filter(is_corner)
            .map(|index| points[index])
            .collect(),
        has_arrow: edge.arrow.is_some(),
        is_spine: edge.is_spine,
        tone: edge.tone,
    })
}
