//! The state of a unification as a scene: the equations, above the rules.

use super::rules::{self, UnificationRule};
use super::{Application, Equation, LARGEST, Unification};
use crate::machine::Machine;
use crate::scene::{
    Board, Diagram, Key, Mark, Marks, Panel, Row, Scene, Text, Tier, Tone, Vertex, count,
};
use crate::source::Span;

const MOST_ROWS: usize = 200;
/// The most characters of one side of an equation.
const LONGEST_SIDE: usize = 200;

fn equation_key(place: usize) -> Key {
    Key(place as u64)
}

fn rule_key(rule: UnificationRule) -> Key {
    Key((1 << 40) | rule as u64)
}

pub fn scene(machine: &Unification, budget: usize) -> Scene {
    let tier = |share, panel| Tier {
        share,
        panels: vec![panel],
    };
    let board = Board {
        title: "Unification",
        tiers: vec![
            tier(1, equations_panel(machine)),
            tier(1, rules_panel(machine)),
        ],
        status: count(machine.equations.len(), "equation"),
        chart: None,
        heaps: None,
    };
    let in_hand = in_hand(machine).map(|application| &machine.equations[application.at]);
    let diagram = diagram(in_hand.or(machine.equations.first()), budget / 4);
    let origin = in_hand.map_or(Span::NONE, |equation| equation.span);
    Scene::with_board(board, line(machine, budget), diagram, origin)
}

/// The next step, or the one that has failed.
fn in_hand(machine: &Unification) -> Option<Application> {
    let failed = machine.last.filter(|last| last.rule.fails());
    machine.next.or(failed)
}

fn marks(machine: &Unification, place: usize) -> Marks {
    let is_in_hand = in_hand(machine).is_some_and(|application| application.at == place);
    Marks::default()
        .and(is_in_hand && machine.next.is_some(), Mark::Redex)
        .and(is_in_hand && machine.next.is_none(), Mark::Culprit)
        .and(machine.changed.binary_search(&place).is_ok(), Mark::Result)
}

/// The whole problem, as far as about `budget` nodes.
fn line(machine: &Unification, budget: usize) -> Text {
    let mut text = Text::default();
    if machine.failed_rule().is_some() {
        text.push("Fail", Tone::Keyword);
        return text;
    }
    let room = 4 * budget.max(20);
    text.push("{", Tone::Muted);
    for (place, equation) in machine.equations.iter().enumerate() {
        if place > 0 {
            text.push(", ", Tone::Muted);
        }
        let start = text.string.len();
        if start > room {
            text.push("…", Tone::Muted);
            break;
        }
        text.push(&equation.brief(room), Tone::Plain);
        text.enclose(start, equation_key(place), marks(machine, place));
    }
    text.push("}", Tone::Muted);
    text
}

fn equations_panel(machine: &Unification) -> Panel {
    let equations = &machine.equations;
    let centre = in_hand(machine).map_or(0, |application| application.at);
    let first = centre.saturating_sub(MOST_ROWS / 2);
    let rules: Vec<Option<UnificationRule>> = if machine.size() <= LARGEST {
        rules::applicable(equations)
            .take(first + MOST_ROWS)
            .collect()
    } else {
        Vec::new()
    };
    let row = |(place, equation): (usize, &Equation)| {
        let marks = marks(machine, place);
        let note = match rules.get(place) {
            Some(Some(rule)) if marks.has(Mark::Culprit) => format!("fails: {}", rule.name()),
            Some(Some(rule)) if marks.has(Mark::Redex) => format!("next: {}", rule.name()),
            Some(None) => "solved".into(),
            _ if marks.has(Mark::Result) => "new".into(),
            _ => String::new(),
        };
        let text = Text::plain(&equation.brief(LONGEST_SIDE));
        Row {
            marks,
            note,
            ..Row::new(equation_key(place), text)
        }
    };
    let shown = equations.iter().enumerate().skip(first).take(MOST_ROWS);
    let rows: Vec<Row> = shown.map(row).collect();
    Panel {
        is_active: machine.next.is_some(),
        omitted: equations.len() - rows.len(),
        ..Panel::new("Equations", rows)
    }
}

fn rules_panel(machine: &Unification) -> Panel {
    let row = |rule: UnificationRule| {
        let (taken, outcome) = rule.pattern();
        let text = Text::of([
            (format!("{:12}", rule.name()), Tone::Name),
            (format!("{taken:17}"), Tone::Plain),
            (outcome.into(), Tone::Muted),
        ]);
        let is_in_hand = in_hand(machine).is_some_and(|application| application.rule == rule);
        let mark = match machine.next {
            Some(_) => Mark::Redex,
            None => Mark::Culprit,
        };
        Row {
            marks: Marks::default().and(is_in_hand, mark),
            ..Row::new(rule_key(rule), text)
        }
    };
    Panel::new("Rules", UnificationRule::ALL.map(row).into())
}

/// The two sides of one equation, as trees.
fn diagram(equation: Option<&Equation>, most_vertices: usize) -> Diagram {
    let span = equation.map_or(Span::NONE, |equation| equation.span);
    let sides = equation.into_iter().flat_map(|of| [&of.left, &of.right]);
    let parts = sides
        .flat_map(|side| side.parts())
        .map(|(depth, part)| (depth + 1, part.head().label()));
    let root = (0, if equation.is_some() { "≐" } else { "∅" }.to_string());
    let labels = std::iter::once(root).chain(parts.take(most_vertices));
    let vertex = |((depth, label), number): ((usize, String), u64)| {
        let blank = Vertex::blank(Key((2 << 40) | number), None, span);
        (depth, Vertex { label, ..blank })
    };
    Diagram::of_tree(labels.zip(0..).map(vertex).collect())
}
