//! Polytypes, and the environment Γ that gives one to each name.

use std::rc::Rc;

use indexmap::IndexSet;

use crate::scene::shorten;
use crate::term::{DefinitionId, Name, deep};
use crate::unification::{Type, TypeSubstitution};

/// `∀a b. τ`
#[derive(Clone, Debug)]
pub struct Polytype {
    pub quantified: IndexSet<Name>,
    pub body: Type,
}

impl Polytype {
    pub fn monomorphic(body: Type) -> Polytype {
        Polytype {
            quantified: IndexSet::new(),
            body,
        }
    }

    pub fn free_variables(&self) -> impl Iterator<Item = Name> {
        let occurrences = self.body.occurrences();
        occurrences.filter(|variable| !self.quantified.contains(variable))
    }

    /// Every variable is fresh when it is made, so no later substitution has a quantified one.
    fn under(&self, substitution: &TypeSubstitution) -> Polytype {
        Polytype {
            quantified: self.quantified.clone(),
            body: substitution.apply(&self.body),
        }
    }

    pub fn brief(&self, most: usize) -> String {
        let body = self.body.brief(most);
        if self.quantified.is_empty() {
            return body;
        }
        let variables = self.quantified.iter().take(most);
        let names: Vec<&str> = variables.map(|name| name.as_str()).collect();
        shorten(&format!("∀{}. {body}", names.join(" ")), most)
    }
}

/// A name of the program. A local one never hides a definition, since those go by their ids.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ProgramVariable {
    pub name: Name,
    pub definition: Option<DefinitionId>,
}

impl ProgramVariable {
    pub fn local(name: Name) -> ProgramVariable {
        ProgramVariable {
            name,
            definition: None,
        }
    }
}

/// `x : σ`
#[derive(Clone, Debug)]
pub struct Assumption {
    pub variable: ProgramVariable,
    pub polytype: Polytype,
}

impl Assumption {
    pub fn brief(&self, most: usize) -> String {
        format!("{} : {}", self.variable.name, self.polytype.brief(most))
    }
}

/// A list that shares its tail, since every judgement keeps its own.
#[derive(Clone, Default)]
pub struct Environment(Option<Rc<Link>>);

struct Link {
    assumption: Assumption,
    rest: Environment,
    /// No type variable is free here or in the rest, so no substitution changes them.
    is_closed: bool,
}

impl Drop for Link {
    fn drop(&mut self) {
        let rest = std::mem::take(&mut self.rest);
        deep(move || drop(rest));
    }
}

impl Environment {
    /// `Γ, x : σ`
    pub fn with(&self, assumption: Assumption) -> Environment {
        let is_closed = self.0.as_ref().is_none_or(|link| link.is_closed)
            && assumption.polytype.free_variables().next().is_none();
        Environment(Some(Rc::new(Link {
            assumption,
            rest: self.clone(),
            is_closed,
        })))
    }

    pub fn with_all(&self, assumptions: &[Assumption]) -> Environment {
        let assumptions = assumptions.iter().cloned();
        assumptions.fold(self.clone(), |known, assumption| known.with(assumption))
    }

    fn links(&self) -> impl Iterator<Item = &Link> {
        std::iter::successors(self.0.as_deref(), |link| link.rest.0.as_deref())
    }

    fn open_links(&self) -> impl Iterator<Item = &Link> {
        self.links().take_while(|link| !link.is_closed)
    }

    /// The newest first.
    pub fn assumptions(&self) -> impl Iterator<Item = &Assumption> {
        self.links().map(|link| &link.assumption)
    }

    pub fn get(&self, variable: ProgramVariable) -> Option<&Assumption> {
        self.assumptions().find(|known| known.variable == variable)
    }

    /// The number of nodes that a substitution has to look at.
    pub fn open_size(&self) -> u64 {
        let sizes = self
            .open_links()
            .map(|link| link.assumption.polytype.body.size());
        sizes.fold(0, u64::saturating_add)
    }

    /// `SΓ`, which costs [`Environment::open_size`]. The result may be far larger.
    pub fn under(&self, substitution: &TypeSubstitution) -> Environment {
        let open: Vec<&Link> = self.open_links().collect();
        let Some(oldest) = open.last() else {
            return self.clone();
        };
        let mut environment = oldest.rest.clone();
        for Link { assumption, .. } in open.into_iter().rev() {
            let assumption = Assumption {
                variable: assumption.variable,
                polytype: assumption.polytype.under(substitution),
            };
            // Finding out whether it is closed now would cost the size of the result.
            environment = Environment(Some(Rc::new(Link {
                assumption,
                rest: environment,
                is_closed: false,
            })));
        }
        environment
    }

    /// `Γ(τ)`: quantifies the variables of `body` that are not free in the environment.
    pub fn generalise(&self, body: Type) -> Polytype {
        let fixed: IndexSet<Name> = self
            .open_links()
            .flat_map(|link| link.assumption.polytype.free_variables())
            .collect();
        let mut quantified = body.variables();
        quantified.retain(|variable| !fixed.contains(variable));
        Polytype { quantified, body }
    }
}
