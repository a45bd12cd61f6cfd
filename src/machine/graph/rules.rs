//! The rules of graph reduction (Leombruni 4.3). Each ends with an *update*: the result overwrites
//! the root of the redex.

use smallvec::SmallVec;

use super::cell::GraphAddress;
use super::{Dialect, Graph};
use crate::machine::reduce::Redex;
use crate::machine::values::Template;
use crate::scene::Nodes;
use crate::stages::{as_equation, compile_closed};
use crate::term::child::{ARGUMENT, FUNCTION, LAMBDA_BODY, LET_BODY, LET_BOUND};
use crate::term::{Atom, DefinitionId, Name, Node, NodeId, Prim, Term, deep};

/// Variables, each with the node that it stands for.
type Substitutes = SmallVec<[(Name, GraphAddress); 8]>;

#[inline(always)]
fn substitutes(names: &[Name], nodes: &[GraphAddress]) -> Substitutes {
    let mut substitutes = Substitutes::new();
    for (&name, &node) in names.iter().zip(nodes) {
        substitutes.push((name, node));
    }
    substitutes
}

impl Graph {
    #[inline]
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

    /// Overwrites the root of the redex with the result. The root keeps its address, so whatever
    /// points at it sees the result, and the work is done only once.
    ///
    /// A cell that was reserved for a part of the result is filled in the same way.
    #[inline(always)]
    pub(super) fn update(&mut self, root: GraphAddress, result: Node<GraphAddress>) {
        self.arena.write(root, result);
    }

    /// The update for a result that is already in the graph. The root becomes an indirection to
    /// it, since a copy would be evaluated a second time.
    #[inline]
    pub(super) fn update_with_indirection(&mut self, root: GraphAddress, result: GraphAddress) {
        self.arena.write_indirection(root, result);
    }

    /// `(λx. e) a`: an instance of `e`, with a pointer to `a` for each `x`, overwrites the root.
    /// The lambda is left as it was, since others may share it.
    fn beta(&mut self, root: GraphAddress) {
        let lambda = self.child(root, FUNCTION);
        let argument = self.child(root, ARGUMENT);
        let parameter = self.node(&lambda).binders(LAMBDA_BODY)[0];
        self.note_variables(
            &[(parameter, argument)],
            self.arena.record(lambda).site.span,
        );
        self.float_out_of(lambda, LAMBDA_BODY);
        self.instantiate(root, lambda, LAMBDA_BODY, &[(parameter, argument)]);
    }

    /// `λx. f x`: an instance of `f`, which belongs to the lambda's body until now, overwrites the
    /// root.
    fn eta(&mut self, root: GraphAddress) {
        let body = self.child(root, LAMBDA_BODY);
        let function = self.child(body, FUNCTION);
        self.instantiate_part(root, root, function, &[]);
    }

    /// `let x = a in e`: as `(λx. e) a`.
    fn plain_let(&mut self, root: GraphAddress) {
        let name = self.node(&root).binders(LET_BODY)[0];
        let bound = self.child(root, LET_BOUND);
        self.note_variables(&[(name, bound)], self.arena.record(root).site.span);
        self.instantiate_let(root, &[(LET_BODY, root)], &[(name, bound)]);
    }

    /// `letrec x = a; … in e`: each name gets its node before any is filled in, so they can
    /// point at each other and at themselves.
    fn letrec(&mut self, root: GraphAddress) {
        let names: SmallVec<[Name; 4]> = self.node(&root).let_names().into();
        let knots: Substitutes = names
            .iter()
            .map(|&name| (name, self.reserve_beside(root)))
            .collect();
        for &(name, knot) in &knots {
            self.arena.record_mut(knot).name = Some(name);
            self.arena.retain(knot);
        }
        let cells = knots.iter().map(|&(_, knot)| knot).chain([root]);
        let targets: SmallVec<[_; 4]> = cells.enumerate().collect();
        self.instantiate_let(root, &targets, &knots);
        for &(_, knot) in &knots {
            self.arena.release(knot);
        }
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
        self.instantiate_term(root, &body, &[]);
    }

    /// `Y f  →  f (Y f)`, where the `Y f` on the right is the root itself.
    fn cyclic_y(&mut self, root: GraphAddress) {
        let function = self.child(root, ARGUMENT);
        if let Node::Lam(lambda, _) = self.node(&function) {
            self.note_variables(
                &[(lambda.parameter, root)],
                self.arena.record(function).site.span,
            );
        }
        self.update(root, Node::App([function, root]));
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
        self.instantiate_term(function, &encoding, &[]);
        let argument = self.child(root, ARGUMENT);
        self.update(root, Node::App([function, argument]));
    }

    /// `f v₁ … vₙ`: an instance of the matching clause's body, with pointers to what matched.
    fn clause(&mut self, root: GraphAddress, index: usize, matched: &[GraphAddress]) {
        let mut head = root;
        while matches!(self.node(&head), Node::App(_)) {
            head = self.child(head, FUNCTION);
        }
        match self.node(&head) {
            Node::Atom(Atom::Global(id, _)) => {
                let equations = self.program.definition(*id).body.clone();
                let body = &equations.node().children()[index];
                let values = substitutes(equations.node().binders(index), matched);
                self.note_variables(&values, body.span());
                self.hoist_from(body);
                self.instantiate_term(root, body, &values);
            }
            function => {
                let values = substitutes(function.binders(index), matched);
                // The alternatives of a `case` are used once.
                if !matches!(function, Node::Form(form) if form.shape.is_case()) {
                    self.float_out_of(head, index);
                }
                self.note_variables(&values, self.arena.record(head).site.span);
                self.instantiate(root, head, index, &values);
            }
        }
    }

    /// The result of a built-in overwrites the root.
    fn built_in(&mut self, root: GraphAddress, result: &Template<GraphAddress>) {
        match result {
            Template::Existing(node) => self.update_with_indirection(root, *node),
            Template::Atom(atom) => self.update(root, Node::Atom(atom.clone())),
            Template::App(both) => {
                let [function, argument] = &**both;
                let function = self.part_of_result(root, function);
                let argument = self.part_of_result(root, argument);
                self.update(root, Node::App([function, argument]));
            }
            Template::Aside(both) => return self.built_in(root, &both.1),
            Template::Text(text, rest) => return self.text(root, text, rest),
        }
        // The result is not written as the call was.
        self.arena.record_mut(root).site.node = NodeId::NONE;
    }

    fn part_of_result(
        &mut self,
        root: GraphAddress,
        part: &Template<GraphAddress>,
    ) -> GraphAddress {
        if let Template::Existing(node) = part {
            return *node;
        }
        let cell = self.reserve_beside(root);
        deep(|| self.built_in(cell, part));
        cell
    }

    /// The characters of `text`, in front of the list `rest`, overwrite the root.
    fn text(&mut self, root: GraphAddress, text: &str, rest: &Template<GraphAddress>) {
        let span = self.arena.record(root).site.span;
        let following = self.reserve_beside(root);
        let name = Name::new("rest");
        self.arena.retain(following);
        deep(|| self.built_in(following, rest));
        let characters = text.chars().map(|c| Term::atom(Atom::Char(c), span));
        let list = Term::list(characters, Term::var(name, span), span);
        self.instantiate_term(root, &list, &[(name, self.arena.resolve(following))]);
        self.arena.release(following);
    }

    /// A new cell in the same scope as `root`.
    fn reserve_beside(&mut self, root: GraphAddress) -> GraphAddress {
        self.arena.reserve(
            self.arena.record(root).scope,
            self.arena.record(root).site.span.into(),
        )
    }
}
