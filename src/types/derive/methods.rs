//! The derived methods of `Eq`, `Ord`, `Show`, `Read`, `Enum`, `Bounded` and `Ix`.

use std::sync::Arc;

use super::{Builder, Subject, all_fields};
use crate::term::{Clause, Constructor, DataDeclaration, Name, Prim, Term};

/// The methods that are derived, those of `containers` too.
pub const DERIVED: &str = "== compare showsPrec readsPrec minBound maxBound toEnum fromEnum succ pred enumFrom enumFromTo \
    enumFromThen enumFromThenTo range index inRange fmap foldr traverse";

/// The precedence of a constructor that is applied, and that of its argument.
const APPLICATION: usize = 10;
const ARGUMENT: usize = 11;

impl Builder<'_> {
    pub(super) fn method(&self, subject: &Subject) -> Option<Term> {
        let constructors: Vec<&Arc<Constructor>> = subject
            .variants
            .iter()
            .map(|variant| &variant.constructor)
            .collect();
        let (first, last) = (*constructors.first()?, *constructors.last()?);
        let [x, y] = ["x", "y"].map(|name| self.variable(name));
        Some(match self.method.as_str() {
            "==" => self.field_by_field(
                &constructors,
                "==",
                self.atom(true),
                |one, rest| self.prim(Prim::And, [one, rest]),
                self.atom(false),
            ),
            "compare" => {
                let positions = [x, y].map(|value| self.prim(Prim::ConstructorIndex, [value]));
                let equal = self.atom(Constructor::ordering(std::cmp::Ordering::Equal));
                self.field_by_field(
                    &constructors,
                    "compare",
                    equal,
                    |one, rest| self.call("derivedThen", [one, rest]),
                    self.prim(Prim::Compare, positions),
                )
            }
            "showsPrec" if first.data_type == DataDeclaration::List => self.equations(
                2,
                vec![(self.plain_clause(&["d", "x"]), self.call("showList", [x]))],
            ),
            "showsPrec" => self.equations(
                2,
                constructors
                    .iter()
                    .map(|constructor| self.showing(constructor))
                    .collect(),
            ),
            "readsPrec" => {
                let alternatives = self.list(
                    constructors
                        .iter()
                        .map(|constructor| self.reading(constructor))
                        .collect(),
                );
                self.equations(
                    1,
                    vec![(
                        self.plain_clause(&["d"]),
                        self.call("derivedChoice", [self.variable("d"), alternatives]),
                    )],
                )
            }
            "minBound" => self.bound(first),
            "maxBound" => self.bound(last),
            "toEnum" => self.equations(
                1,
                vec![(
                    self.plain_clause(&["x"]),
                    self.prim(Prim::Sibling, [self.atom(first.clone()), x]),
                )],
            ),
            "range" => self.call("derivedRange", []),
            "index" => self.call("derivedIndex", []),
            "inRange" => self.call("derivedInRange", []),
            built_in => self.atom(Prim::named(built_in)?),
        })
    }

    /// `C x1 x2` against `C y1 y2`, with the tests of their fields joined; and `otherwise` for
    /// different constructors.
    fn field_by_field(
        &self,
        constructors: &[&Arc<Constructor>],
        test: &str,
        no_fields: Term,
        join: impl Fn(Term, Term) -> Term,
        otherwise: Term,
    ) -> Term {
        let mut clauses = Vec::new();
        for constructor in constructors {
            let (left_names, left) = self.numbered("x", constructor.arity());
            let (right_names, right) = self.numbered("y", constructor.arity());
            let clause = Clause::made(
                [all_fields(constructor), all_fields(constructor)],
                [left_names, right_names].concat(),
                self.span,
            );
            let tests = left
                .into_iter()
                .zip(right)
                .map(|(x, y)| self.call(test, [x, y]));
            clauses.push((
                clause,
                tests
                    .rev()
                    .reduce(|rest, one| join(one, rest))
                    .unwrap_or(no_fields.clone()),
            ));
        }
        if constructors.len() > 1 {
            clauses.push((self.plain_clause(&["x", "y"]), otherwise));
        }
        self.equations(2, clauses)
    }

    fn showing(&self, constructor: &Arc<Constructor>) -> (Clause, Term) {
        let (clause, fields) = self.clause(&["d"], constructor);
        let declared = constructor.declaration();
        let at = |level: usize| -> Vec<Term> {
            fields
                .iter()
                .map(|field| self.call("showsPrec", [self.number(level), field.clone()]))
                .collect()
        };
        let context = self.variable("d");
        let prefix = self.text(&spelling(constructor).as_prefix());
        let body = match declared.infix.map(usize::from) {
            _ if matches!(constructor.data_type, DataDeclaration::Tuple(_)) => {
                self.call("derivedShowTuple", [self.list(at(0))])
            }
            _ if !declared.fields.is_empty() => {
                let labelled = declared
                    .fields
                    .iter()
                    .zip(at(0))
                    .map(|(label, shown)| self.pair(self.text(&label.as_prefix()), shown));
                self.call(
                    "derivedShowRecord",
                    [context, prefix, self.list(labelled.collect())],
                )
            }
            Some(level) => {
                let name = constructor.name;
                let operator = if name.is_operator() {
                    name.to_string()
                } else {
                    format!("`{name}`")
                };
                self.call(
                    "derivedShowInfix",
                    [context, self.number(level), self.text(&operator)]
                        .into_iter()
                        .chain(at(level + 1)),
                )
            }
            None => self.call(
                "derivedShowPrefix",
                [context, prefix, self.list(at(ARGUMENT))],
            ),
        };
        (clause, body)
    }

    /// The level of a constructor's alternative, and its reader.
    fn reading(&self, constructor: &Arc<Constructor>) -> Term {
        let declared = constructor.declaration();
        let name = spelling(constructor);
        let token = |reader: Term, text: &str| self.call("derivedToken", [reader, self.text(text)]);
        let field = |reader: Term, level: usize| {
            self.call(
                "derivedField",
                [reader, self.call("readsPrec", [self.number(level)])],
            )
        };
        let between = |reader: Term, [open, close]: [&str; 2], name: Name| {
            token(token(token(reader, open), name.as_str()), close)
        };
        let in_prefix = |reader: Term, name: Name| {
            if name.is_operator() {
                between(reader, ["(", ")"], name)
            } else {
                token(reader, name.as_str())
            }
        };
        let mut reader = self.call("derivedPure", [self.atom(constructor.clone())]);
        let mut level = ARGUMENT;
        if let DataDeclaration::Tuple(arity) = constructor.data_type {
            reader = token(reader, "(");
            for position in 0..arity {
                reader = field(
                    if position == 0 {
                        reader
                    } else {
                        token(reader, ",")
                    },
                    0,
                );
            }
            reader = token(reader, ")");
        } else if !declared.fields.is_empty() {
            reader = in_prefix(reader, name);
            for (position, &label) in declared.fields.iter().enumerate() {
                reader = token(reader, if position == 0 { "{" } else { "," });
                reader = field(token(in_prefix(reader, label), "="), 0);
            }
            reader = token(reader, "}");
        } else if let Some(own) = declared.infix {
            level = own.into();
            reader = field(reader, level + 1);
            reader = if name.is_operator() {
                token(reader, name.as_str())
            } else {
                between(reader, ["`", "`"], name)
            };
            reader = field(reader, level + 1);
        } else {
            reader = in_prefix(reader, name);
            for _ in 0..declared.arity {
                level = APPLICATION;
                reader = field(reader, ARGUMENT);
            }
        }
        self.pair(self.number(level), reader)
    }

    /// The constructor with the same bound in every field.
    fn bound(&self, constructor: &Arc<Constructor>) -> Term {
        let fields = (0..constructor.arity()).map(|_| self.call(self.method.as_str(), []));
        Term::apply(self.atom(constructor.clone()), fields, self.span)
    }
}

fn spelling(constructor: &Constructor) -> Name {
    match constructor.truth() {
        Some(truth) => Name::new(if truth { "True" } else { "False" }),
        None => constructor.name,
    }
}
