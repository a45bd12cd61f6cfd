//! The objects that `--json` prints. Their fields are a promise to other programs.

use serde_json::{Map, Value};

use crate::calculation::Line;
use crate::load::SetAsideReport;
use crate::machine::{Account, Answer, End, Status};
use crate::source::{Diagnostic, ErrorKind, Sources};
use crate::timeline::Outcome;
use crate::unification::Unification;

pub type Object = Map<String, Value>;

fn object<const N: usize>(fields: [(&str, Value); N]) -> Object {
    fields
        .into_iter()
        .map(|(name, value)| (name.into(), value))
        .collect()
}

fn error(diagnostic: &Diagnostic, sources: &Sources) -> Value {
    let mut error = object([
        ("kind", diagnostic.kind.name().into()),
        ("message", diagnostic.message.clone().into()),
    ]);
    if let Some((file, bytes)) = sources.locate(diagnostic.span) {
        let place = file.place(bytes.start);
        error.extend(object([
            ("file", file.name.clone().into()),
            ("line", place.line.into()),
            ("column", place.column.into()),
        ]));
    }
    let related = diagnostic.labels.iter().filter_map(|(span, label)| {
        let (file, bytes) = sources.locate(*span)?;
        let place = file.place(bytes.start);
        Some(object([
            ("message", label.clone().into()),
            ("line", place.line.into()),
            ("column", place.column.into()),
        ]))
    });
    if !diagnostic.labels.is_empty() {
        error.insert("labels".into(), related.collect());
    }
    if let Some(hint) = &diagnostic.hint {
        error.insert("hint".into(), hint.clone().into());
    }
    error.into()
}

pub fn status_of(diagnostic: &Diagnostic) -> Status {
    if diagnostic.kind == ErrorKind::Limit {
        Status::Limit
    } else {
        Status::Error
    }
}

/// A program that could not be read.
pub fn failure(diagnostic: &Diagnostic, sources: &Sources) -> Object {
    object([
        ("status", status_of(diagnostic).name().into()),
        ("error", error(diagnostic, sources)),
    ])
}

pub fn calculation_line(line: &Line, term: String, reason: Option<String>) -> Object {
    let mut fields = object([
        ("step", line.step.into()),
        ("depth", line.depth.into()),
        ("term", term.into()),
    ]);
    if let Some(reason) = reason.filter(|_| line.depth == 0) {
        fields.insert("reason".into(), reason.into());
    }
    fields
}

/// A result, or why there is none.
pub fn ending(ended: Result<&Answer, &End>, sources: &Sources) -> Object {
    match ended {
        Ok(answer) => object([
            ("status", Status::Done.name().into()),
            ("result", answer.result.clone().into()),
            ("readings", answer.readings.clone().into()),
        ]),
        Err(end) => {
            let mut fields = object([("status", end.status.name().into())]);
            if end.status != Status::Loop {
                fields.insert("error".into(), error(&end.diagnostic(), sources));
            }
            fields.insert("reason".into(), end.reason.clone().into());
            fields
        }
    }
}

pub fn outcome(outcome: &Outcome, sources: &Sources) -> Object {
    let end = outcome.reported_end();
    let mut fields = ending(outcome.answer().ok_or(end), sources);
    let stats: Object = [("peak_size", outcome.peak_size)]
        .iter()
        .chain(&outcome.stats)
        .map(|&(name, n)| (name.into(), n.into()))
        .collect();
    let rules: Object = outcome
        .tally
        .iter()
        .map(|(rule, times)| (rule.name().into(), times.into()))
        .collect();
    fields.extend(object([
        ("reason", end.reason.clone().into()),
        ("strategy", outcome.strategy.name.into()),
        ("steps", outcome.steps.into()),
        ("rules", rules.into()),
        ("stats", stats.into()),
    ]));
    fields
}

/// One step of a trace: the term before it, and after.
pub fn step(number: u64, account: &Account, before: &str, after: &str) -> Object {
    object([
        ("step", number.into()),
        ("rule", account.event.rule.name().into()),
        ("redex", account.redex.clone().into()),
        ("before", before.into()),
        ("term", after.into()),
        ("sentence", account.sentence.string.clone().into()),
    ])
}

/// The only object of a trace that has no steps.
pub fn start(term: &str) -> Object {
    object([("step", 0.into()), ("term", term.into())])
}

/// `sizes` are those of the program before the translation and after.
pub fn stage(text: &str, sizes: Option<[u64; 2]>) -> Object {
    let mut fields = object([
        ("status", Status::Done.name().into()),
        ("result", text.into()),
    ]);
    if let Some([before, after]) = sizes {
        let stats = object([("size", after.into()), ("source_size", before.into())]);
        fields.insert("stats".into(), stats.into());
    }
    fields
}

/// Each name with its type, and the program with its binders typed if that was asked for.
pub fn types(types: &[(String, String)], annotated: Option<&str>) -> Object {
    let types: Object = types
        .iter()
        .map(|(name, written)| (name.clone(), written.clone().into()))
        .collect();
    let mut fields = object([
        ("status", Status::Done.name().into()),
        ("types", types.into()),
    ]);
    if let Some(text) = annotated {
        fields.insert("result".into(), text.into());
    }
    fields
}

/// The field that `type` adds if declarations of the file are set aside: each with the reason.
pub fn set_aside(report: &SetAsideReport) -> Option<(String, Value)> {
    let reasons: Object = report
        .own()
        .map(|declared| {
            (
                declared.title.to_string(),
                declared.error.message.clone().into(),
            )
        })
        .collect();
    (!reasons.is_empty()).then(|| ("set_aside".into(), reasons.into()))
}

/// The field that `type --steps` adds.
pub fn inference(steps: &[Account]) -> (String, Value) {
    let step = |account: &Account| {
        object([
            ("rule", account.event.rule.name().into()),
            ("subject", account.redex.clone().into()),
            ("sentence", account.sentence.string.clone().into()),
        ])
    };
    ("inference".into(), steps.iter().map(step).collect())
}

/// The fields that `unify` adds. Each of the `steps` comes with the equations after it.
pub fn unification(machine: &Unification, steps: Option<&[(Account, String)]>) -> Object {
    let mut fields = Object::new();
    if let Some(unifier) = machine.unifier() {
        let mappings: Object = unifier
            .mappings()
            .map(|(variable, value)| (variable.to_string(), value.to_string().into()))
            .collect();
        fields.insert("unifier".into(), mappings.into());
    }
    if let Some(rule) = machine.failed_rule() {
        fields.insert("rule".into(), rule.into());
    }
    let step = |(account, equations): &(Account, String)| {
        object([
            ("rule", account.event.rule.name().into()),
            ("subject", account.redex.clone().into()),
            ("sentence", account.sentence.string.clone().into()),
            ("equations", equations.clone().into()),
        ])
    };
    if let Some(steps) = steps {
        fields.insert("inference".into(), steps.iter().map(step).collect());
    }
    fields
}

/// What `equiv` found, with the term or the context that shows it.
pub fn verdict(
    status: Status,
    result: &str,
    reason: &str,
    witness: Option<(&str, String)>,
) -> Object {
    let mut fields = object([
        ("status", status.name().into()),
        ("result", result.into()),
        ("reason", reason.into()),
    ]);
    if let Some((name, text)) = witness {
        fields.insert(name.into(), text.into());
    }
    fields
}

/// What `check` found: how many steps are right, and how the reduction ends or the name of its
/// first mistake.
pub fn marking(
    right: usize,
    verdict: Result<&str, (&str, &Diagnostic)>,
    sources: &Sources,
) -> Object {
    let mut fields = match verdict {
        Ok(ending) => object([
            ("status", Status::Done.name().into()),
            ("reason", ending.into()),
        ]),
        Err((fault, diagnostic)) => {
            let mut fields = failure(diagnostic, sources);
            fields.insert("mistake".into(), fault.into());
            fields
        }
    };
    fields.insert("steps".into(), right.into());
    fields
}
