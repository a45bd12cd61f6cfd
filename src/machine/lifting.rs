//! Lambda lifting as a machine that lifts one abstraction a step.

use std::rc::Rc;

use super::{Account, Answer, End, Event, Machine, Rule, Status};
use crate::scene::{
    Board, Detail, Key, Mark, Marks, Outline, Panel, Request, Routes, Row, Scene, Structure, Terms,
    Text, Tier, Tone, count, shorten,
};
use crate::source::Span;
use crate::stages::{Laziness, Lift, lift, narrowed};
use crate::term::{Definition, Entry, Node, Program, Term};

const MOST_ROWS: usize = 200;

#[derive(Clone)]
pub struct Lifting {
    /// Before any lifting and after all of it.
    programs: Rc<[Program; 2]>,
    laziness: Laziness,
    lifts: Rc<[Lift]>,
    done: usize,
    end: End,
}

fn is_abstraction(term: &Term) -> bool {
    matches!(term.node(), Node::Lam(..))
        || matches!(term.node(), Node::Form(form) if form.shape.as_match().is_some())
}

/// The way to the innermost abstraction that has `span`.
fn route_to(term: &Term, span: Span) -> Option<Vec<usize>> {
    let (mut pending, mut route, mut found) = (vec![(term, 0, 0)], Vec::new(), None);
    while let Some((part, depth, child)) = pending.pop() {
        route.truncate(depth);
        route.push(child);
        found = found
            .or_else(|| (part.span() == span && is_abstraction(part)).then(|| route[1..].to_vec()));
        pending.extend(
            part.node()
                .children()
                .iter()
                .enumerate()
                .rev()
                .map(|(child, inner)| (inner, depth + 1, child)),
        );
    }
    found
}

fn written(program: &Program, definition: &Definition) -> String {
    Outline::of_item(program, &definition.body, 1 << 20).map_or("…".into(), |outline| {
        outline.as_item(Some(definition.name))
    })
}

impl Lifting {
    pub fn new(program: &Program, entry: &Entry, laziness: Laziness) -> Lifting {
        let before = narrowed(program, entry);
        let (after, lifts, _) = lift(&before, laziness, usize::MAX);
        Lifting {
            programs: Rc::new([before, after]),
            laziness,
            lifts: lifts.into(),
            done: 0,
            end: End::new(Status::Done, "no abstraction left"),
        }
    }

    fn sentence(&self, lifted: &Lift) -> String {
        let program = &self.programs[1];
        let quote = |term: &Term| Text::quote(shorten(&Outline::brief(program, term, 40), 30));
        let (was, now) = (quote(&lifted.abstraction), quote(&lifted.replacement));
        let extras = lifted
            .extras
            .iter()
            .map(quote)
            .collect::<Vec<_>>()
            .join(", ");
        let floating = if lifted.floated > 0 {
            format!(
                " First {} floated out of it.",
                count(lifted.floated, "binding")
            )
        } else {
            String::new()
        };
        match (
            lifted
                .made
                .map(|id| Text::quote(program.definition(id).name)),
            lifted.extras.len(),
        ) {
            (None, _) => format!(
                "{was} would only pass its parameters on, so it needs no definition: {now} takes its place.{floating}"
            ),
            (Some(name), 0) => {
                format!(
                    "Nothing is free in {was}, so it is a supercombinator as it stands: {name}.{floating}"
                )
            }
            (Some(name), 1) => format!(
                "{extras} is free in {was}, so {name} takes it as an extra parameter, and {now} takes the lambda's place.{floating}"
            ),
            (Some(name), _) => format!(
                "{extras} are free in {was}, so {name} takes them as extra parameters, outermost first.{floating}"
            ),
        }
    }
}

impl Machine for Lifting {
    fn end(&self) -> Option<&End> {
        (self.done == self.lifts.len()).then_some(&self.end)
    }

    fn step(&mut self) -> Option<Event> {
        let span = self.lifts.get(self.done)?.abstraction.span();
        self.done += 1;
        Some(Event {
            rule: Rule::Lift,
            span,
            effort: 0,
        })
    }

    fn step_aloud(&mut self, _request: &Request) -> Option<Account> {
        let (event, lifted) = (self.step()?, &self.lifts[self.done - 1]);
        Some(Account {
            event,
            redex: Outline::brief(&self.programs[1], &lifted.abstraction, 200),
            sentence: Text::prose(&self.sentence(lifted)),
        })
    }

    fn scene(&self, request: &Request) -> Scene {
        let (program, _, next) = lift(&self.programs[0], self.laziness, self.done);
        let outline = |term: &Term| {
            let next = next
                .and_then(|span| route_to(term, span))
                .map(|route| (route, Mark::Redex));
            Outline::near(
                &Terms(&program),
                term,
                &Routes {
                    next,
                    ..Routes::default()
                },
                request,
            )
        };
        let made = self
            .done
            .checked_sub(1)
            .and_then(|last| self.lifts[last].made)
            .map(|id| self.programs[1].definition(id).name);
        let mut rows = Vec::new();
        for definition in program.definitions().iter().take(MOST_ROWS) {
            let marks = if made == Some(definition.name) {
                Mark::Result.into()
            } else {
                Marks::default()
            };
            let is_next = next.is_some_and(|span| route_to(&definition.body, span).is_some());
            let texts = match definition.equations() {
                Some(_) => written(&program, definition)
                    .replace("\n ", " ")
                    .lines()
                    .map(|line| Text::plain(&line.split_whitespace().collect::<Vec<_>>().join(" ")))
                    .collect(),
                None => vec![
                    outline(&definition.body)
                        .line()
                        .after(&format!("{} = ", definition.name), Tone::Name),
                ],
            };
            for text in texts {
                rows.push(Row {
                    key: Key(rows.len() as u64),
                    text,
                    marks,
                    note: if is_next {
                        "next".into()
                    } else {
                        String::new()
                    },
                    ..Row::default()
                });
            }
        }
        let omitted = program.definitions().len().saturating_sub(MOST_ROWS);
        let scene = Scene::new(
            outline(&program.entries[0].term),
            request,
            Structure::Tree,
            next.unwrap_or_default(),
            Vec::new(),
        );
        let expression = Row {
            key: Key(u64::MAX),
            text: scene.line.clone(),
            ..Row::default()
        };
        let tier = |share, title: &str, rows, omitted| Tier {
            share,
            panels: vec![Panel {
                omitted,
                ..Panel::new(title, rows)
            }],
        };
        let tiers = vec![
            tier(3, "Definitions", rows, omitted),
            tier(1, "Expression", vec![expression], 0),
        ];
        let board = Board {
            title: "Lambda lifting",
            tiers,
            status: String::new(),
            chart: None,
        };
        Scene::with_board(
            board,
            scene.line.clone(),
            scene.diagram(Detail::Calls).clone(),
            scene.origin,
        )
    }

    fn answer(&self, _memory: usize) -> Result<Answer, End> {
        let program = &self.programs[1];
        let expression = Outline::of_item(program, &program.entries[0].term, 1 << 20)
            .map(|outline| outline.as_item(None));
        Ok(Answer::text(
            program
                .definitions()
                .iter()
                .map(|definition| written(program, definition))
                .chain(expression)
                .collect::<Vec<_>>()
                .join("\n"),
        ))
    }

    fn size(&self) -> u64 {
        (self.lifts.len() - self.done) as u64
    }

    fn bytes(&self) -> usize {
        0
    }

    fn fingerprint(&self) -> Option<Vec<u32>> {
        None
    }

    fn fork(&self) -> Box<dyn Machine> {
        Box::new(self.clone())
    }
}
