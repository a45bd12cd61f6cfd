//! Lambda lifting as a machine that lifts one abstraction a step.
//!
//! The lifting itself is in `stages`. This machine does all of it at the start, and for a scene
//! does it again as far as the current step.

use std::rc::Rc;

use indexmap::IndexSet;

use super::{Account, Answer, End, Event, Machine, Rule, Status};
use crate::scene::{
    Board, Detail, Key, Mark, Marks, Outline, Panel, Request, Routes, Row, Scene, Structure, Terms,
    Text, Tier, Tone, count, shorten,
};
use crate::source::Span;
use crate::stages::{Laziness, Lift, lift, narrowed};
use crate::term::{Atom, Definition, Entry, Name, Node, Program, Term};

const MOST_ROWS: usize = 200;

#[derive(Clone)]
pub struct Lifting {
    /// The program before any lifting.
    before: Rc<Program>,
    /// The program after all of it.
    after: Rc<Program>,
    laziness: Laziness,
    lifts: Rc<[Lift]>,
    done: usize,
    end: End,
}

fn is_abstraction(term: &Term) -> bool {
    matches!(term.node(), Node::Lam(..))
        || matches!(term.node(), Node::Form(form) if form.shape.as_match().is_some())
}

/// The route to the first abstraction, in prefix order, that has `span`.
fn route_to(term: &Term, span: Span) -> Option<Vec<usize>> {
    // Each part that is still to visit, with its depth and its position in its parent.
    let mut pending = vec![(term, 0, 0)];
    let mut route = Vec::new();
    while let Some((part, depth, position)) = pending.pop() {
        route.truncate(depth);
        route.push(position);
        if part.span() == span && is_abstraction(part) {
            // The whole term has no parent, so its position is no part of the route.
            return Some(route[1..].to_vec());
        }
        for (position, child) in part.node().children().iter().enumerate().rev() {
            pending.push((child, depth + 1, position));
        }
    }
    None
}

/// The names in `term` that nothing in the program binds or defines, each once.
fn unbound_names(term: &Term) -> IndexSet<Name> {
    let mut names = IndexSet::new();
    term.for_each_node(|node| {
        if let Node::Atom(Atom::Free(name)) = node {
            names.insert(*name);
        }
    });
    names
}

fn written(program: &Program, definition: &Definition) -> String {
    Outline::of_item(program, &definition.body, 1 << 20).map_or("…".into(), |outline| {
        outline.as_item(Some(definition.name))
    })
}

/// The program at one step, as a scene shows it.
struct Snapshot<'a> {
    program: &'a Program,
    /// The abstraction that the next step lifts.
    next: Option<Span>,
    /// The supercombinator that the last step made.
    made: Option<Name>,
    request: &'a Request,
}

impl Snapshot<'_> {
    fn route_to_next(&self, term: &Term) -> Option<Vec<usize>> {
        route_to(term, self.next?)
    }

    fn outline(&self, term: &Term) -> Outline {
        let routes = Routes {
            next: self.route_to_next(term).map(|route| (route, Mark::Redex)),
            ..Routes::default()
        };
        Outline::near(&Terms(self.program), term, &routes, self.request)
    }

    fn definition_rows(&self) -> Vec<Row> {
        let mut rows = Vec::new();
        for definition in self.program.definitions().iter().take(MOST_ROWS) {
            let marks = if self.made == Some(definition.name) {
                Mark::Result.into()
            } else {
                Marks::default()
            };
            let is_next = self.route_to_next(&definition.body).is_some();
            let note = if is_next { "next" } else { "" };
            for text in self.lines(definition) {
                rows.push(Row {
                    key: Key(rows.len() as u64),
                    text,
                    marks,
                    note: note.into(),
                    ..Row::default()
                });
            }
        }
        rows
    }

    /// One line for each equation.
    fn lines(&self, definition: &Definition) -> Vec<Text> {
        if definition.equations().is_none() {
            let left_side = format!("{} = ", definition.name);
            return vec![
                self.outline(&definition.body)
                    .line()
                    .after(&left_side, Tone::Name),
            ];
        }
        written(self.program, definition)
            .replace("\n ", " ")
            .lines()
            .map(|line| Text::plain(&line.split_whitespace().collect::<Vec<_>>().join(" ")))
            .collect()
    }
}

impl Lifting {
    pub fn new(program: &Program, entry: &Entry, laziness: Laziness) -> Lifting {
        let before = narrowed(program, entry);
        let (after, lifts, _) = lift(&before, laziness, usize::MAX);
        Lifting {
            before: Rc::new(before),
            after: Rc::new(after),
            laziness,
            lifts: lifts.into(),
            done: 0,
            end: End::new(Status::Done, "no abstraction left"),
        }
    }

    fn sentence(&self, lifted: &Lift) -> String {
        let program = &self.after;
        let quote = |term: &Term| Text::quote(shorten(&Outline::brief(program, term, 40), 30));
        let was = quote(&lifted.function);
        let now = quote(&lifted.replacement);
        let extras = Vec::from_iter(lifted.extras.iter().map(quote)).join(", ");
        let floating = match lifted.floated {
            0 => String::new(),
            bindings => format!(
                "First, {} floated out of the lambda. ",
                count(bindings, "binding")
            ),
        };
        let unbound = Vec::from_iter(unbound_names(&lifted.function).into_iter().map(Text::quote));
        let constants = match &unbound[..] {
            [] => String::new(),
            [only] => format!("{only} is free in the whole program, and counts as a constant. "),
            _ => format!(
                "{} are free in the whole program, and count as constants. ",
                unbound.join(", ")
            ),
        };
        let nothing = if unbound.is_empty() {
            "Nothing"
        } else {
            "Nothing else"
        };
        let made = lifted
            .made
            .map(|id| Text::quote(program.definition(id).name));
        let lifting = match (made, lifted.extras.len()) {
            (None, _) => format!(
                "{was} would only pass its parameters on, so it needs no definition: {now} takes \
                 its place."
            ),
            (Some(name), 0) => format!(
                "{nothing} is free in {was}, so it is a supercombinator as it stands: {name}."
            ),
            (Some(name), 1) => format!(
                "{extras} is free in {was}, so {name} takes it as an extra parameter, and {now} \
                 takes the lambda's place."
            ),
            (Some(name), _) => format!(
                "{extras} are free in {was}, so {name} takes them as extra parameters, outermost \
                 first."
            ),
        };
        format!("{floating}{constants}{lifting}")
    }

    /// The supercombinator that the last step made.
    fn last_made(&self) -> Option<Name> {
        let last = &self.lifts[self.done.checked_sub(1)?];
        Some(self.after.definition(last.made?).name)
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
        let event = self.step()?;
        let lifted = &self.lifts[self.done - 1];
        Some(Account::new(
            event,
            Outline::brief(&self.after, &lifted.abstraction, 200),
            Text::prose(&self.sentence(lifted)),
        ))
    }

    fn scene(&self, request: &Request) -> Scene {
        let (program, _, next) = lift(&self.before, self.laziness, self.done);
        let snapshot = Snapshot {
            program: &program,
            next,
            made: self.last_made(),
            request,
        };
        let rows = snapshot.definition_rows();
        let omitted = program.definitions().len().saturating_sub(MOST_ROWS);
        let scene = Scene::new(
            snapshot.outline(&program.entries[0].term),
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
            heaps: None,
        };
        Scene::with_board(
            board,
            scene.line.clone(),
            scene.diagram(Detail::Calls).clone(),
            scene.origin,
        )
    }

    fn answer(&self, _memory: usize) -> Result<Answer, End> {
        let program = &self.after;
        let expression = Outline::of_item(program, &program.entries[0].term, 1 << 20)
            .map(|outline| outline.as_item(None));
        let items: Vec<String> = program
            .definitions()
            .iter()
            .map(|definition| written(program, definition))
            .chain(expression)
            .collect();
        Ok(Answer::text(items.join("\n")))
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
