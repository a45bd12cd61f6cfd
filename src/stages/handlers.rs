//! Data as functions: a value is given one handler for each constructor of its type, and calls its
//! own. This is Scott's encoding (Grange 1.4.1), which `--church` also uses for declared types.

use std::mem;

use super::{Rewritten, bind, fresh, has_only_variables, variables};
use crate::source::{Diagnostic, Span};
use crate::term::{
    Atom, Constructor, Match, MatchStyle, Name, Node, Pattern, Prim, Substitution, Term,
};

/// `λfields. λhandlers. handler fields`
pub fn constructor(constructor: &Constructor, span: Span) -> Term {
    let numbered = |stem: &str, count: usize| {
        (1..=count)
            .map(|n| Name::new(&format!("{stem}{n}")))
            .collect::<Vec<_>>()
    };
    let fields = numbered("x", constructor.arity());
    let handlers = numbered("k", constructor.siblings.len());
    let call = Term::apply(
        Term::var(handlers[constructor.index], span),
        variables(&fields, span),
        span,
    );
    Term::lambdas(&fields, Term::lambdas(&handlers, call, span), span)
}

/// `λk. k a b …`
pub fn tuple(members: Vec<Term>, span: Span) -> Term {
    let k = fresh("k", &members, &[]);
    Term::lam(k, Term::apply(Term::var(k, span), members, span), span)
}

/// One choice on the way through a clause's patterns: `chooser` picks among `arities.len()`
/// handlers, and the one at `wanted` receives `fields` and goes on.
pub struct Choice {
    chooser: Term,
    arities: Vec<usize>,
    wanted: usize,
    fields: Vec<Name>,
}

impl Choice {
    /// `chooser` takes what to do if true, and then what to do if false.
    pub fn boolean(chooser: Term, truth: bool) -> Choice {
        Choice {
            chooser,
            arities: vec![0, 0],
            wanted: usize::from(!truth),
            fields: Vec::new(),
        }
    }

    pub fn data(subject: Term, constructor: &Constructor, fields: &[Name]) -> Choice {
        Choice {
            chooser: subject,
            arities: constructor
                .siblings
                .iter()
                .map(|declared| declared.arity)
                .collect(),
            wanted: constructor.index,
            fields: fields.into(),
        }
    }

    /// `inner` for the wanted constructor, and `otherwise` for each of the rest.
    fn handlers(&self, inner: Term, otherwise: &Term, span: Span) -> Vec<Term> {
        let handler = |(index, &arity): (usize, &usize)| {
            if index == self.wanted {
                Term::lambdas(&self.fields, inner.clone(), span)
            } else {
                Term::lambdas(&vec![Name::new("_"); arity], otherwise.clone(), span)
            }
        };
        self.arities.iter().enumerate().map(handler).collect()
    }
}

/// What the clauses from some point on come to.
enum Chosen {
    Term(Term),
    /// A variable given a handler for each constructor. An earlier clause that asks the same
    /// variable, and nothing more, only replaces one of them.
    Handlers(Name, Vec<Term>),
}

impl Chosen {
    fn into_term(self, span: Span) -> Term {
        match self {
            Chosen::Term(term) => term,
            Chosen::Handlers(subject, handlers) => {
                Term::apply(Term::var(subject, span), handlers, span)
            }
        }
    }

    /// With a clause in front that gives `matched` if its `choices` all go its way.
    fn after(self, choices: Vec<Choice>, matched: Term, next: Name, span: Span) -> Chosen {
        let asked = if let [only] = &choices[..]
            && let Node::Var(subject) = only.chooser.node()
        {
            Some((only, *subject))
        } else {
            None
        };
        let rest = match (asked, self) {
            (Some((only, subject)), Chosen::Handlers(same, mut handlers))
                if subject == same && handlers.len() == only.arities.len() =>
            {
                handlers[only.wanted] = Term::lambdas(&only.fields, matched, span);
                return Chosen::Handlers(subject, handlers);
            }
            (_, rest) => rest.into_term(span),
        };
        // The rest is bound to `next` only where it would otherwise be written more than once.
        let ways_to_fail: usize = choices.iter().map(|choice| choice.arities.len() - 1).sum();
        let is_inlined = ways_to_fail <= 1 || rest.size() == 1;
        if is_inlined && let Some((only, subject)) = asked {
            return Chosen::Handlers(subject, only.handlers(matched, &rest, span));
        }
        let otherwise = if is_inlined {
            rest.clone()
        } else {
            Term::var(next, span)
        };
        let tested = choices.iter().rfold(matched, |inner, choice| {
            Term::apply(
                choice.chooser.clone(),
                choice.handlers(inner, &otherwise, span),
                span,
            )
        });
        if is_inlined {
            Chosen::Term(tested)
        } else {
            Chosen::Term(bind(next, rest, tested, span))
        }
    }
}

/// How an encoding looks at a value.
pub trait Inspection {
    fn literal(&self, literal: &Atom, subject: Term, span: Span) -> Result<Choice, Diagnostic>;

    fn data(
        &self,
        constructor: &Constructor,
        subject: Term,
        fields: &[Name],
        span: Span,
    ) -> Result<Vec<Choice>, Diagnostic>;

    /// The function that evaluates its first argument and gives its second.
    fn seq(&self, span: Span) -> Rewritten;
}

/// Tries the clauses in order. Each is given the rest as `next`, to fall back on.
pub fn matcher(
    inspection: &impl Inspection,
    matcher: &Match,
    bodies: &[Term],
    span: Span,
) -> Rewritten {
    let mut tests = Tests {
        inspection,
        bodies,
        taken: matcher
            .clauses
            .iter()
            .flat_map(|clause| clause.binders.clone())
            .collect(),
        count: 0,
        choices: Vec::new(),
        values: Vec::new(),
        span,
    };
    if let ([clause], [body]) = (&matcher.clauses[..], bodies)
        && has_only_variables(clause)
    {
        return Ok(Term::lambdas(&clause.binders, body.clone(), span));
    }
    let arguments: Vec<Name> = (0..matcher.arity).map(|_| tests.new_name()).collect();
    let next = fresh("next", bodies, &tests.taken);
    let shared_count = tests.count;
    let failure = match matcher.style {
        MatchStyle::Lambda => Prim::Fail,
        _ => Prim::Error,
    };
    let mut rest = Chosen::Term(Term::atom(failure, span));
    for (clause, body) in matcher.clauses.iter().zip(bodies).rev() {
        // Each clause numbers its own variables from the same place.
        tests.count = shared_count;
        for (pattern, &argument) in clause.patterns.iter().zip(&arguments) {
            tests.pattern(pattern, argument)?;
        }
        let values: Vec<_> = clause
            .binders
            .iter()
            .copied()
            .zip(tests.values.drain(..))
            .collect();
        let matched = Substitution::apply(body, &values, &mut Vec::new());
        rest = rest.after(mem::take(&mut tests.choices), matched, next, span);
    }
    let rest = rest.into_term(span);
    Ok(Term::lambdas(&arguments, rest, span))
}

/// Turns the patterns of a clause into choices.
struct Tests<'a, I> {
    inspection: &'a I,
    bodies: &'a [Term],
    taken: Vec<Name>,
    count: usize,
    choices: Vec<Choice>,
    /// What each variable of the patterns stands for.
    values: Vec<Term>,
    span: Span,
}

impl<I: Inspection> Tests<'_, I> {
    fn new_name(&mut self) -> Name {
        self.count += 1;
        fresh(&format!("v{}", self.count), self.bodies, &self.taken)
    }

    fn pattern(&mut self, pattern: &Pattern, name: Name) -> Result<(), Diagnostic> {
        let span = self.span;
        let subject = Term::var(name, span);
        match pattern {
            Pattern::Wildcard => {}
            Pattern::Variable => self.values.push(subject),
            Pattern::As(inner) | Pattern::Kept(inner) => {
                self.values.push(subject);
                self.pattern(inner, name)?;
            }
            Pattern::Strict(inner) => {
                self.choices.push(Choice {
                    chooser: Term::app(self.inspection.seq(span)?, subject, span),
                    arities: vec![0],
                    wanted: 0,
                    fields: Vec::new(),
                });
                self.pattern(inner, name)?;
            }
            Pattern::Literal(literal) => self
                .choices
                .push(self.inspection.literal(literal, subject, span)?),
            Pattern::Data(constructor, patterns) => {
                let fields: Vec<Name> = patterns.iter().map(|_| self.new_name()).collect();
                self.choices
                    .extend(self.inspection.data(constructor, subject, &fields, span)?);
                for (pattern, field) in patterns.iter().zip(fields) {
                    self.pattern(pattern, field)?;
                }
            }
        }
        Ok(())
    }
}
