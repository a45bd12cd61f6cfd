//! One level of a term: a variable, an atom, an application, an abstraction or a binding form.
//!
//! A node is generic in its children, so that the tree machine and the graph machine can share it.

use std::rc::Rc;

use super::child::{ARGUMENT, FUNCTION, LAMBDA_BODY, LET_BODY};
use super::{Atom, Form, Name};

/// `R` is how a node refers to a child: a whole term in a tree, or an address in a graph.
#[derive(Clone, Debug)]
pub enum Node<R> {
    Var(Name),
    Atom(Atom),
    /// The function, then the argument.
    App([R; 2]),
    /// The parameter, then the body.
    Lam(Lambda, R),
    /// A `let`, a `letrec`, or a function defined by patterns.
    Form(Box<Form<R>>),
}

#[derive(Clone, Debug)]
pub struct Lambda {
    pub parameter: Name,
    /// What this abstraction is the Church encoding of, so that it can be shown by that name.
    pub encodes: Option<Rc<Atom>>,
}

impl<R> Node<R> {
    #[inline]
    pub fn children(&self) -> &[R] {
        match self {
            Node::Var(_) | Node::Atom(_) => &[],
            Node::App(both) => both,
            Node::Lam(_, body) => std::slice::from_ref(body),
            Node::Form(form) => &form.children,
        }
    }

    pub fn children_mut(&mut self) -> &mut [R] {
        match self {
            Node::Var(_) | Node::Atom(_) => &mut [],
            Node::App(both) => both,
            Node::Lam(_, body) => std::slice::from_mut(body),
            Node::Form(form) => &mut form.children,
        }
    }

    /// The names this node binds in its child at `index`.
    #[inline]
    pub fn binders(&self, index: usize) -> &[Name] {
        match self {
            Node::Lam(lambda, _) => std::slice::from_ref(&lambda.parameter),
            Node::Form(form) => form.shape.binders(index),
            _ => &[],
        }
    }

    /// The names that it binds, if it is a `let` or a `letrec`.
    pub fn let_names(&self) -> &[Name] {
        self.binders(LET_BODY)
    }

    /// Whether it is a lambda, or is defined by clauses.
    pub fn is_function(&self) -> bool {
        match self {
            Node::Lam(..) => true,
            Node::Form(form) => form.shape.as_match().is_some(),
            _ => false,
        }
    }

    /// The name of the local function whose equations it is.
    pub fn function_name(&self) -> Option<Name> {
        match self {
            Node::Form(form) => form.shape.function_name(),
            _ => None,
        }
    }

    /// The same node over other children.
    pub fn map<S>(&self, mut child: impl FnMut(usize, &R) -> S) -> Node<S> {
        match self {
            Node::Var(name) => Node::Var(*name),
            Node::Atom(atom) => Node::Atom(atom.clone()),
            Node::App([function, argument]) => {
                Node::App([child(FUNCTION, function), child(ARGUMENT, argument)])
            }
            Node::Lam(lambda, body) => Node::Lam(lambda.clone(), child(LAMBDA_BODY, body)),
            Node::Form(form) => Node::Form(Box::new(Form {
                shape: form.shape.clone(),
                children: form
                    .children
                    .iter()
                    .enumerate()
                    .map(|(index, old)| child(index, old))
                    .collect(),
            })),
        }
    }
}
