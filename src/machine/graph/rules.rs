//! The rules of graph reduction (Leombruni 4.3). Each ends by overwriting the root of the redex.

use super::Dialect;
use super::Graph;
use super::arena::{GraphAddress, GraphContent};
use crate::machine::reduce::Redex;
use crate::machine::values::Template;
use crate::scene::Nodes;
use crate::stages::{as_equation, compile_closed};
use crate::term::{Atom, DefinitionId, Name, Node, NodeId, Prim, Term, deep};

impl Graph {
    pub(super) fn apply_rule(&mut self, root: GraphAddress, redex: &Redex<GraphAddress>) {
        match redex {
            Redex::Beta => self.beta(root),
            Redex::Eta => self.eta(root),
            Redex::Let => self.plain_let(root),
            Redex::LetRec => self.letrec(root),
            Redex::Unfold(id) => self.unfold(root, *id),
            Redex::Fix => self.cyclic_y(root),
            Redex::Church(encoding) => self.church(root, encoding),
            Redex::Clause { index, values, .. } => self.clause(root, *index, values),
            Redex::Mismatch => self.built_in(root, &Template::atom(Prim::Fail)),
            Redex::BuiltIn(_, result) => self.built_in(root, result),
            Redex::Member => unreachable!("a graph ties a letrec with pointers"),
        }
    }

    fn child(&self, parent: GraphAddress, position: usize) -> GraphAddress {
        self.arena.resolve(self.node(&parent).children()[position])
    }

    /// `(λx. e) a`: an instance of `e`, with a pointer to `a` for each `x`, overwrites the root.
    /// The lambda is left as it was, since others may share it.
    fn beta(&mut self, root: GraphAddress) {
        let (lambda, argument) = (self.child(root, 0), self.child(root, 1));
        let parameter = self.node(&lambda).binders(0)[0];
        self.float_out_of(lambda, 0);
        self.instantiate_over(root, lambda, 0, &[(parameter, argument)]);
    }

    /// `λx. f x`: an instance of `f`, which belongs to the lambda's body until now, overwrites the root.
    fn eta(&mut self, root: GraphAddress) {
        self.instantiate_part_over(root, root, self.child(self.child(root, 0), 0), &[]);
    }

    /// `let x = a in e`: as `(λx. e) a`.
    fn plain_let(&mut self, root: GraphAddress) {
        let name = self.node(&root).binders(1)[0];
        self.instantiate_over(root, root, 1, &[(name, self.child(root, 0))]);
    }

    /// `letrec x = a; … in e`: each name gets its node before any is filled in, so they can
    /// point at each other and at themselves.
    fn letrec(&mut self, root: GraphAddress) {
        let names = self.node(&root).binders(0).to_vec();
        let knots: Vec<(Name, GraphAddress)> = names
            .iter()
            .map(|&name| (name, self.reserve_beside(root)))
            .collect();
        for &(name, knot) in &knots {
            self.arena[knot].name = Some(name);
            self.arena.retain(knot);
        }
        for (position, &(_, knot)) in knots.iter().enumerate() {
            self.instantiate_over(knot, root, position, &knots);
        }
        self.instantiate_over(root, root, knots.len(), &knots);
        knots.iter().for_each(|&(_, knot)| self.arena.release(knot));
        self.collector.expect_cycles();
    }

    /// A name is overwritten with its definition. All uses of a constant are one node, so a
    /// recursive one becomes a cycle.
    fn unfold(&mut self, root: GraphAddress, id: DefinitionId) {
        let body = self.program.definition(id).body.clone();
        if self.constants.contains_key(&id) {
            self.collector.expect_cycles();
        } else {
            self.hoist_from(&body);
        }
        self.build_over(root, &body, &[]);
    }

    /// `Y f  →  f (Y f)`, where the `Y f` on the right is the root itself.
    fn cyclic_y(&mut self, root: GraphAddress) {
        self.arena.write(
            root,
            GraphContent::Node(Node::App([self.child(root, 1), root])),
        );
        self.collector.expect_cycles();
    }

    /// `n a  →  (λf x. fⁿ x) a`. The number itself is left alone, since others may add it up.
    fn church(&mut self, root: GraphAddress, encoding: &Term) {
        let function = self.reserve_beside(root);
        let encoding = match self.dialect {
            Dialect::Supercombinators => as_equation(encoding, Name::new("$encoding")),
            Dialect::Combinators => compile_closed(encoding),
            Dialect::Plain | Dialect::FullyLazy => encoding.clone(),
        };
        self.build_over(function, &encoding, &[]);
        self.arena.write(
            root,
            GraphContent::Node(Node::App([function, self.child(root, 1)])),
        );
    }

    /// `f v₁ … vₙ`: an instance of the matching clause's body, with pointers to what matched.
    fn clause(&mut self, root: GraphAddress, index: usize, matched: &[GraphAddress]) {
        let mut head = root;
        while matches!(self.node(&head), Node::App(_)) {
            head = self.child(head, 0);
        }
        let bind = |names: &[Name]| {
            names
                .iter()
                .copied()
                .zip(matched.iter().copied())
                .collect::<Vec<_>>()
        };
        match self.node(&head) {
            Node::Atom(Atom::Global(id, _)) => {
                let equations = self.program.definition(*id).body.clone();
                self.hoist_from(&equations.node().children()[index]);
                self.build_over(
                    root,
                    &equations.node().children()[index],
                    &bind(equations.node().binders(index)),
                );
            }
            function => {
                let values = bind(function.binders(index));
                // The alternatives of a `case` are used once.
                if !matches!(function, Node::Form(form) if form.shape.as_match().is_some_and(|matcher| matcher.style == crate::term::MatchStyle::Case))
                {
                    self.float_out_of(head, index);
                }
                self.instantiate_over(root, head, index, &values);
            }
        }
    }

    /// The result of a built-in overwrites the root. If it is a node that is already there, the
    /// root becomes an indirection to it: a copy would be evaluated a second time.
    fn built_in(&mut self, root: GraphAddress, result: &Template<GraphAddress>) {
        let content = match result {
            Template::Existing(node) => GraphContent::Indirection(*node),
            Template::Atom(atom) => GraphContent::Node(Node::Atom(atom.clone())),
            Template::Text(text, rest) => {
                let (span, following) = (self.arena[root].site.span, self.reserve_beside(root));
                let name = Name::new("rest");
                self.arena.retain(following);
                deep(|| self.built_in(following, rest));
                let characters = text.chars().map(|c| Term::atom(Atom::Char(c), span));
                self.build_over(
                    root,
                    &Term::list(characters, Term::var(name, span), span),
                    &[(name, self.arena.resolve(following))],
                );
                return self.arena.release(following);
            }
            Template::App(both) => {
                GraphContent::Node(Node::App(both.each_ref().map(|part| match part {
                    Template::Existing(node) => *node,
                    _ => {
                        let cell = self.reserve_beside(root);
                        deep(|| self.built_in(cell, part));
                        cell
                    }
                })))
            }
        };
        self.arena.write(root, content);
        // The result is not written as the call was.
        self.arena[root].site.node = NodeId::NONE;
    }

    fn reserve_beside(&mut self, root: GraphAddress) -> GraphAddress {
        self.arena
            .reserve(self.arena[root].scope, self.arena[root].site.span.into())
    }
}
