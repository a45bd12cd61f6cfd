//! Why a redex is not the one that a strategy takes.
//!
//! A *route* is the way from the root to a node, as the position of each child that is entered.

use crate::machine::Order;
use crate::scene::{Outline, PartId, PartKind, Text, shorten};
use crate::strategy::Strategy;
use crate::term::Atom;
use crate::term::child::ARGUMENT;

fn quote(outline: &Outline, id: PartId) -> String {
    Text::quote(shorten(&outline.plain(id), 30))
}

/// Each node that a route passes, with the position of the child that it goes on to.
fn ancestors(outline: &Outline, route: &[usize]) -> Vec<(PartId, usize)> {
    let mut ancestors = Vec::new();
    let mut at = outline.direct(Outline::ROOT);
    for &child in route {
        ancestors.push((at, child));
        at = outline.direct(outline.children(at)[child]);
    }
    ancestors
}

/// Whether that child of `parent` is part of a match, or a branch of a conditional.
fn is_branch(outline: &Outline, parent: PartId, child: usize) -> bool {
    match &outline[parent].kind {
        PartKind::Form(shape) => shape.as_match().is_some(),
        PartKind::App if child == ARGUMENT => {
            let (head, applications) = outline.spine(parent, |_| false);
            match outline[head].kind {
                PartKind::Atom(Atom::Prim(prim)) => prim.is_branch(applications.len() - 1),
                _ => false,
            }
        }
        _ => false,
    }
}

/// A sentence for [`Text::prose`]. The outline has every redex marked, and `picked` is one of them.
pub fn why_not(outline: &Outline, picked: PartId, strategy: &Strategy) -> String {
    let redexes = outline.redexes();
    let name = Text::quote(strategy.name);
    let this = quote(outline, picked);
    let route = |wanted: &dyn Fn(PartId) -> bool| {
        redexes
            .iter()
            .find(|&&(id, _)| wanted(id))
            .map(|(id, route)| (*id, &route[..]))
    };
    let own = route(&|id| id == picked).map_or(&[][..], |(_, route)| route);
    let next = route(&|id| outline[id].marks.is_next());
    let above = ancestors(outline, own);
    let is_under_lambda = above
        .iter()
        .any(|&(id, _)| matches!(outline[id].kind, PartKind::Lam(_)));
    let is_in_branch = above
        .iter()
        .any(|&(id, child)| is_branch(outline, id, child));
    let instead = next.map_or(String::new(), |(next, _)| {
        format!(" It takes {}.", quote(outline, next))
    });
    match next {
        _ if is_under_lambda && strategy.is_weak => {
            format!("{this} is under a λ, where {name} never reduces.{instead}")
        }
        _ if is_in_branch => {
            format!("{this} is in a branch that has not been chosen yet.{instead}")
        }
        None => format!("{this} is a redex, but {name} does not need it and stops here."),
        Some((next, route)) if own.starts_with(route) && strategy.order == Order::Normal => {
            format!(
                "{this} is inside the redex {}, and {name} takes the outermost first.",
                quote(outline, next)
            )
        }
        Some((next, route)) if route.starts_with(own) => {
            format!(
                "{this} has the redex {} inside it, and {name} takes that first.",
                quote(outline, next)
            )
        }
        Some((next, route)) if route < own && !own.starts_with(route) => {
            format!(
                "{} stands further left than {this}, and {name} takes the leftmost first.",
                quote(outline, next)
            )
        }
        Some(_) => format!("{this} is a redex, but {name} does not need it yet.{instead}"),
    }
}
