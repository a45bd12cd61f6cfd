//! The rules of reduction on trees. `e[a/x]` is `e` with `a` for each free `x`.

use crate::machine::reduce::Redex;
use crate::machine::values::Template;
use crate::source::Span;
use crate::term::child::{FUNCTION, LAMBDA_BODY, LET_BODY, LET_BOUND};
use crate::term::{
    Atom, Form, Name, Node, Prim, Program, Renaming, ShapeKind, Substitution, Term, deep,
};

/// One step. It notes the binders that it renames and the term that it substitutes, for the scene.
pub struct Rules<'a> {
    pub program: &'a Program,
    pub renamings: &'a mut Vec<Renaming>,
    pub substituted: Option<Term>,
}

impl Rules<'_> {
    pub fn contract(&mut self, term: &Term, redex: &Redex<Term>) -> Term {
        match (redex, term.node()) {
            (Redex::Beta, Node::App([function, argument])) => self.beta(function, argument),
            (Redex::Fix, Node::App([_, function])) => self.fix(term, function),
            (Redex::Church(encoding), Node::App(_)) => term.with_child(FUNCTION, encoding.clone()),
            (Redex::Eta, _) => term.subterm(&[LAMBDA_BODY, FUNCTION]).clone(),
            (Redex::Let, Node::Form(form)) => self.plain_let(form),
            (Redex::LetRec | Redex::Member, Node::Form(form)) => self.letrec(form, term.span()),
            (Redex::Unfold(id), _) => self.program.definition(*id).body.clone(),
            (Redex::Clause { index, values, .. }, _) => {
                let (head, _) = term.spine();
                self.clause(head, *index, values)
            }
            (Redex::Mismatch, _) => Term::atom(Prim::Fail, term.span()),
            (Redex::BuiltIn(_, result), _) => build(result, term.span()),
            _ => unreachable!("the search names the redex at the focus"),
        }
    }

    fn substitute(&mut self, body: &Term, name: Name, value: &Term) -> Term {
        self.substituted = Some(value.clone());
        Substitution::apply(body, &[(name, value.clone())], self.renamings)
    }

    /// `(λx. e) a  →  e[a/x]`
    fn beta(&mut self, function: &Term, argument: &Term) -> Term {
        let Node::Lam(lambda, body) = function.node() else {
            unreachable!("a beta redex starts with a lambda")
        };
        self.substitute(body, lambda.parameter, argument)
    }

    /// `let x = a in e  →  e[a/x]`
    fn plain_let(&mut self, form: &Form<Term>) -> Term {
        let name = form.shape.binders(LET_BODY)[0];
        self.substitute(&form.children[LET_BODY], name, &form.children[LET_BOUND])
    }

    /// `fix (λx. e)  →  e[fix (λx. e)/x]`, and for any other function `fix f  →  f (fix f)`
    fn fix(&mut self, whole: &Term, function: &Term) -> Term {
        let written_out = match function.node() {
            Node::Atom(Atom::Global(id, _)) => &self.program.definition(*id).body,
            _ => function,
        };
        match written_out.node() {
            Node::Lam(lambda, body) => self.substitute(body, lambda.parameter, whole),
            _ => Term::app(function.clone(), whole.clone(), whole.span()),
        }
    }

    /// `letrec x = a in e  →  e[(letrec x = a in x)/x]`, and
    /// `letrec x = a in x  →  a[(letrec x = a in x)/x]`
    fn letrec(&mut self, form: &Form<Term>, span: Span) -> Term {
        let body = match form.shape.kind {
            ShapeKind::Member { member, .. } => &form.children[member],
            _ => &form.children[form.shape.bound_terms()],
        };
        Substitution::apply(body, &members(form, body, span), self.renamings)
    }

    /// `f v₁ … vₙ  →  e[…]`, where the clause `f p₁ … pₙ = e` is the first that matches
    fn clause(&mut self, head: &Term, index: usize, matched: &[Term]) -> Term {
        let (function, group) = match head.node() {
            Node::Atom(Atom::Global(id, _)) => (&self.program.definition(*id).body, None),
            Node::Form(form) if let ShapeKind::Member { member, .. } = form.shape.kind => {
                (&form.children[member], Some(form))
            }
            _ => (head, None),
        };
        let binders = function.node().binders(index);
        let body = &function.node().children()[index];
        let mut values: Vec<(Name, Term)> = binders
            .iter()
            .copied()
            .zip(matched.iter().cloned())
            .collect();
        if let Some(group) = group {
            let siblings = members(group, body, head.span());
            values.extend(
                siblings
                    .into_iter()
                    .filter(|(name, _)| !binders.contains(name)),
            );
        }
        Substitution::apply(body, &values, self.renamings)
    }
}

/// For each name of a `letrec` group that `body` uses, the term that means that member.
fn members(group: &Form<Term>, body: &Term, span: Span) -> Vec<(Name, Term)> {
    let bound = &group.children[..group.shape.bound_terms()];
    let mut used = Vec::new();
    for (member, &name) in group.shape.let_names().iter().enumerate() {
        if body.has_free(name) {
            let term = Term::form(group.shape.member(member), bound.to_vec(), span);
            used.push((name, term));
        }
    }
    used
}

/// The result of a built-in, as a term.
fn build(template: &Template<Term>, span: Span) -> Term {
    match template {
        Template::Existing(term) => term.clone(),
        Template::Aside(both) => build(&both.1, span),
        Template::Atom(atom) => Term::atom(atom.clone(), span),
        Template::Text(text, rest) => Term::list(
            text.chars().map(|c| Term::atom(Atom::Char(c), span)),
            deep(|| build(rest, span)),
            span,
        ),
        Template::App(both) => {
            let [function, argument] = &**both;
            Term::app(build(function, span), build(argument, span), span)
        }
    }
}
