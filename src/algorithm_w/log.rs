//! The record of one inference, and the bookkeeping that every rule shares.
//!
//! A rule *opens* a judgement, works through its premises, and *closes* it. Each premise hands back
//! a substitution, which is composed at once with those before it. So when the rule closes, that
//! composition is its own substitution.

use super::environment::{Assumption, Environment, Polytype};
use crate::scene::subscript;
use crate::source::{Diagnostic, ErrorKind, Span};
use crate::term::{Name, Term};
use crate::unification::{Type, TypeSubstitution};

/// Explicit substitutions take quadratic time, and types can grow exponentially.
const MOST_WORK: u64 = 4_000_000;
const MOST_STEPS: usize = 50_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InferenceRule {
    // Figure 2.11
    Var,
    Abs,
    App,
    Let,
    // Figures 2.7 and 2.12
    Num,
    BinOp,
    If,
    // Sections 2.2.3 and 2.2.5, and the built-ins
    Rec,
    Match,
    Const,
    // Figure 2.10
    VarEquiv,
    Left,
    Right,
    Arrow,
    Constructor,
}

impl InferenceRule {
    pub fn name(self) -> &'static str {
        match self {
            InferenceRule::Var => "Var",
            InferenceRule::Abs => "Abs",
            InferenceRule::App => "App",
            InferenceRule::Let => "Let",
            InferenceRule::Num => "Num",
            InferenceRule::BinOp => "BinOp",
            InferenceRule::If => "If",
            InferenceRule::Rec => "Rec",
            InferenceRule::Match => "Match",
            InferenceRule::Const => "Const",
            InferenceRule::VarEquiv => "VarEquiv",
            InferenceRule::Left => "Left",
            InferenceRule::Right => "Right",
            InferenceRule::Arrow => "Arrow",
            InferenceRule::Constructor => "Constructor",
        }
    }
}

/// What a judgement is about.
pub enum Topic {
    Term(Term),
    /// Top-level definitions, which are a `let` whose body is the rest of the program.
    Definitions(Vec<Name>),
    Unification(Type, Type),
}

/// A place in [`Log::judgements`].
pub type JudgementId = usize;

/// `Γ ⊢ e : τ, S`. Its times are numbers of steps taken.
pub struct LoggedJudgement {
    pub rule: InferenceRule,
    pub topic: Topic,
    pub span: Span,
    pub environment: Environment,
    pub depth: usize,
    pub premises: Vec<JudgementId>,
    pub opened: usize,
    pub conclusion: Option<Conclusion>,
}

pub struct Conclusion {
    pub closed: usize,
    /// Only a term has one.
    pub found: Option<Type>,
    pub substitution: TypeSubstitution,
}

pub enum Deed {
    Opened,
    /// Names enter the environment with fresh types, or with those of a pattern.
    Assumed(Vec<Assumption>),
    Generalised(Vec<Assumption>),
    /// L's `let` stands for an applied lambda.
    KeptMonomorphic(Vec<Assumption>),
    Closed,
    /// A variable's or a constant's judgement is closed with an instance of this.
    Instantiated(Polytype),
    Failed,
}

pub struct LoggedStep {
    pub judgement: JudgementId,
    pub deed: Deed,
}

#[derive(Default)]
pub struct Log {
    /// In the order they were opened.
    pub judgements: Vec<LoggedJudgement>,
    pub steps: Vec<LoggedStep>,
}

pub type Inferred<T> = Result<T, Diagnostic>;

/// A judgement that is open, with the composition of its premises' substitutions so far.
struct OpenJudgement {
    id: JudgementId,
    substitution: TypeSubstitution,
}

#[derive(Default)]
pub struct Recorder {
    pub log: Log,
    /// The innermost last.
    open: Vec<OpenJudgement>,
    fresh_count: usize,
    /// How many nodes of types have been looked at.
    work: u64,
}

impl Recorder {
    pub fn fresh(&mut self) -> Type {
        self.fresh_count += 1;
        Type::variable(Name::new(&format!("τ{}", subscript(self.fresh_count))))
    }

    /// Allows for looking at this many nodes.
    pub fn spend(&mut self, nodes: u64) -> Inferred<()> {
        self.work = self.work.saturating_add(nodes);
        let message = if self.work > MOST_WORK {
            "the types and substitutions have grown too large to write out"
        } else if self.log.steps.len() > MOST_STEPS {
            "this takes more than the limit of 50,000 steps"
        } else {
            return Ok(());
        };
        let error = Diagnostic::new(ErrorKind::Limit, message).at(self.span());
        Err(error.hint("`infer-w` shares its types, and gets further"))
    }

    /// That of the innermost open judgement.
    pub fn span(&self) -> Span {
        let innermost = self.open.last();
        innermost.map_or(Span::NONE, |open| self.log.judgements[open.id].span)
    }

    pub fn environment(&self) -> Environment {
        let innermost = self.open.last();
        innermost.map_or_else(Environment::default, |open| {
            self.log.judgements[open.id].environment.clone()
        })
    }

    /// Opens a judgement without a step, as a rule with no premises does.
    pub fn begin(
        &mut self,
        rule: InferenceRule,
        topic: Topic,
        span: Span,
        environment: &Environment,
    ) {
        let id = self.log.judgements.len();
        if let Some(parent) = self.open.last() {
            self.log.judgements[parent.id].premises.push(id);
        }
        self.log.judgements.push(LoggedJudgement {
            rule,
            topic,
            span,
            environment: environment.clone(),
            depth: self.open.len(),
            premises: Vec::new(),
            opened: self.log.steps.len() + 1,
            conclusion: None,
        });
        self.open.push(OpenJudgement {
            id,
            substitution: TypeSubstitution::default(),
        });
    }

    /// A step of the innermost open judgement.
    pub fn record(&mut self, deed: Deed) {
        if let Some(open) = self.open.last() {
            let judgement = open.id;
            self.log.steps.push(LoggedStep { judgement, deed });
        }
    }

    /// Records that the innermost open judgement does not hold.
    pub fn fail<T>(&mut self, error: Diagnostic) -> Inferred<T> {
        self.record(Deed::Failed);
        Err(error)
    }

    /// The composition so far in the innermost open judgement.
    pub fn substitution(&self) -> TypeSubstitution {
        let innermost = self.open.last();
        innermost.map_or_else(Default::default, |open| open.substitution.clone())
    }

    /// Composes `later` with the substitution of the innermost open judgement.
    pub fn compose(&mut self, later: &TypeSubstitution) -> Inferred<()> {
        if later.is_empty() {
            return Ok(());
        }
        let composition = later.after(&self.substitution());
        self.spend(composition.size())?;
        if let Some(open) = self.open.last_mut() {
            open.substitution = composition;
        }
        Ok(())
    }

    /// `Sτ`, for the composition so far.
    pub fn updated(&mut self, old: &Type) -> Inferred<Type> {
        let new = self.substitution().apply(old);
        self.spend(new.size())?;
        Ok(new)
    }

    /// `SΓ`, for the composition so far.
    pub fn updated_environment(&mut self, old: &Environment) -> Inferred<Environment> {
        let substitution = self.substitution();
        if substitution.is_empty() {
            return Ok(old.clone());
        }
        let new = old.under(&substitution);
        self.spend(new.open_size())?;
        Ok(new)
    }

    /// Closes the innermost open judgement in one step, and hands its substitution on.
    pub fn close(&mut self, found: Option<Type>, deed: Deed) -> Inferred<()> {
        self.record(deed);
        let Some(OpenJudgement { id, substitution }) = self.open.pop() else {
            return Ok(());
        };
        self.log.judgements[id].conclusion = Some(Conclusion {
            closed: self.log.steps.len(),
            found,
            substitution: substitution.clone(),
        });
        self.spend(1)?;
        self.compose(&substitution)
    }
}
