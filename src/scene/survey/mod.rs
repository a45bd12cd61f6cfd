//! Copying a machine's nodes into an [`Outline`].
//!
//! For a scene, the copy starts along the [`Routes`] to the last step and the next, spreads out
//! from there, and stops at a budget. For a result it takes everything, and undoes sharing. The
//! walk that does both is in [`walk`].

mod abbreviate;
mod walk;

use std::rc::Rc;

use self::walk::{Purpose, Survey, Visit};
use super::nodes::{Nodes, Terms};
use super::outline::{Outline, PartId, PartKind};
use super::{Key, Mark, Request, Tag, naming};
use crate::term::{Atom, Clause, MatchStyle, Program, Style, Term};

/// The ways from the top of a survey to the places that matter, as child positions.
#[derive(Default)]
pub struct Routes {
    /// How many levels lie above the top.
    pub above: usize,
    /// To where evaluation stands, and how to mark that place.
    pub next: Option<(Vec<usize>, Mark)>,
    /// To where the last step happened, and how to mark that place.
    pub last: Option<(Vec<usize>, Mark)>,
}

impl Outline {
    /// The nodes around `routes`, within the request's budget.
    pub fn near<N: Nodes>(nodes: &N, top: &N::Ref, routes: &Routes, request: &Request) -> Outline {
        let mut outline = Outline::empty(nodes.style());
        outline.above = routes.above;
        let start = Visit {
            next: routes.next.is_some().then_some(0),
            last: routes.last.is_some().then_some(0),
            ..Visit::default()
        };
        let mut survey = Survey::new(nodes, &mut outline, Purpose::Scene(request), routes);
        survey.reach(top, Key::default().child(routes.above), start);
        survey.run();
        let always_named = survey.always_named;
        outline.tag_shared_parts(&always_named);
        outline.shared_names = nodes.shared_names();
        naming::resolve(&mut outline);
        outline
    }

    /// A term that is in no machine, on one line and within a budget of nodes.
    pub fn brief(program: &Program, term: &Term, budget: usize) -> String {
        let request = Request::with_budget(budget);
        Outline::near(&Terms(program), term, &Routes::default(), &request).plain(Outline::ROOT)
    }

    /// A clause's left side.
    pub fn heading_of(program: &Program, clause: &Clause, style: MatchStyle) -> String {
        Outline::empty(&program.style)
            .heading(&clause.with_deferred(&program.style.deferred), style)
    }

    /// A definition's body or an expression, in full. `None` if it has more than `most` nodes.
    pub fn of_item(program: &Program, term: &Term, most: usize) -> Option<Outline> {
        Outline::of_bound(&Terms(program), term, most)
    }

    /// The same for any nodes: what a name is bound to, with a function's equations written out.
    pub fn of_bound<N: Nodes>(nodes: &N, top: &N::Ref, most: usize) -> Option<Outline> {
        let start = Visit {
            is_bound: true,
            ..Visit::default()
        };
        Outline::unshared(nodes, top, start, None, most)
    }

    /// The whole term written out, with the definitions of `program` in place of their names
    /// where that ends. `None` if it has more than `most` nodes.
    pub fn whole<N: Nodes>(
        nodes: &N,
        top: &N::Ref,
        program: Option<&Program>,
        most: usize,
    ) -> Option<Outline> {
        Outline::unshared(nodes, top, Visit::default(), program, most)
    }

    fn unshared<N: Nodes>(
        nodes: &N,
        top: &N::Ref,
        start: Visit,
        program: Option<&Program>,
        most: usize,
    ) -> Option<Outline> {
        let mut outline = Outline::empty(nodes.style());
        let routes = Routes::default();
        let mut survey = Survey::new(nodes, &mut outline, Purpose::Whole(most), &routes);
        survey.reach(top, Key::default(), start);
        survey.run();
        if let Some(program) = program {
            outline.unfold_definitions(program, most);
        }
        if outline.parts.len() > most {
            return None;
        }
        naming::resolve(&mut outline);
        Some(outline)
    }

    fn empty(style: &Rc<Style>) -> Outline {
        Outline {
            style: style.clone(),
            ..Outline::default()
        }
    }

    /// Puts definitions in place of their names, until there are more than `most` parts.
    fn unfold_definitions(&mut self, program: &Program, most: usize) {
        let terms = Terms(program);
        let routes = Routes::default();
        let mut done = 0;
        while done < self.parts.len() && self.parts.len() <= most {
            // A part that is unfolded is looked at again, since it may have become another name.
            if let Some(body) = unfolding(program, &self.parts[done].kind) {
                let mut survey = Survey::new(&terms, self, Purpose::Whole(most), &routes);
                survey.describe(body, PartId(done as u32), Visit::default());
                survey.run();
            } else {
                done += 1;
            }
        }
    }

    /// Keeps a tag only where several edges meet, counting those that pass through an indirection.
    fn tag_shared_parts(&mut self, always_named: &[PartId]) {
        let mut edges = vec![0u32; self.parts.len()];
        for named in always_named {
            edges[named.0 as usize] += 1;
        }
        let children = self
            .ids()
            .filter(|&id| !matches!(self[id].kind, PartKind::Indirection))
            .flat_map(|id| self.children(id));
        for &child in children.chain([&Outline::ROOT]) {
            edges[child.0 as usize] += 1;
            let target = self.direct(child);
            if target != child {
                edges[target.0 as usize] += 1;
            }
        }
        for (part, edges) in self.parts.iter_mut().zip(edges) {
            part.tag = (edges > 1).then(|| part.tag.unwrap_or(Tag(0)));
        }
    }
}

/// The term to write for a defined name. A recursive definition stays a name, and so does one that
/// has only equations.
fn unfolding<'a>(program: &'a Program, kind: &PartKind) -> Option<&'a Term> {
    let &PartKind::Atom(Atom::Global(id, _)) = kind else {
        return None;
    };
    let definition = program.definition(id);
    if definition.recursive {
        return None;
    }
    match &definition.as_lambda {
        Some(lambda) => Some(lambda),
        None if definition.equations().is_none() => Some(&definition.body),
        None => None,
    }
}
