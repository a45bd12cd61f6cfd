//! Named fields: in constructions, updates and patterns (Report 3.15).

use super::Resolver;
use super::patterns::not_a_pattern;
use super::scope::{Entity, NameTarget, Namespace};
use super::tree::{
    DataConstructor, Expression, ExpressionKind, PatternKind, Variable, VariableSpelling,
};
use crate::source::{Diagnostic, Span, nearest};
use crate::syntax::{Expr, Identifier, RecordField};
use crate::term::{Constructor, Name};

/// The field that is named, unless it is `..`.
fn label(field: &RecordField) -> Option<Identifier> {
    match field {
        RecordField::Given(word, _) | RecordField::Pun(word) => Some(*word),
        RecordField::Wildcard(_) => None,
    }
}

fn plain(word: Identifier) -> Identifier {
    Identifier {
        name: word.name.split_qualifier().1,
        ..word
    }
}

fn wildcard(fields: &[RecordField]) -> Option<Span> {
    fields.iter().find_map(|field| match field {
        RecordField::Wildcard(dots) => Some(*dots),
        _ => None,
    })
}

/// The position in the constructor of each field that is named.
fn positions(constructor: &Constructor, written: &[RecordField]) -> Result<Vec<usize>, Diagnostic> {
    let declared = &constructor.declaration().fields;
    let mut positions = Vec::new();
    for Identifier { name, span } in written.iter().filter_map(label).map(plain) {
        let Some(position) = declared.iter().position(|&field| field == name) else {
            let near = nearest(name.as_str(), declared.iter().map(|field| field.as_str()));
            return Err(Diagnostic {
                hint: near.map(|near| format!("did you mean `{near}`?")),
                ..Diagnostic::scope(
                    span,
                    format!("`{}` has no field `{name}`", constructor.name),
                )
            });
        };
        if positions.contains(&position) {
            return Err(Diagnostic::scope(
                span,
                format!("the field `{name}` is given twice"),
            ));
        }
        positions.push(position);
    }
    Ok(positions)
}

impl Resolver {
    /// What each named field is given.
    fn field_values(&mut self, fields: &[RecordField]) -> Result<Vec<Expression>, Diagnostic> {
        let mut values = Vec::new();
        for field in fields {
            match field {
                RecordField::Given(_, value) => values.push(self.expression(value)?),
                RecordField::Pun(word) => values.push(self.expression(&Expr::from(plain(*word)))?),
                RecordField::Wildcard(_) => {}
            }
        }
        Ok(values)
    }

    pub(super) fn record(
        &mut self,
        base: &Expr,
        fields: &[RecordField],
        span: Span,
    ) -> Result<ExpressionKind, Diagnostic> {
        match base.word() {
            Some(word) if word.name.is_constructor() => self.construction(word, fields),
            _ => self.update(base, fields, span),
        }
    }

    fn construction(
        &mut self,
        word: Identifier,
        fields: &[RecordField],
    ) -> Result<ExpressionKind, Diagnostic> {
        let NameTarget::Constructor(data) = self.constructor(word)?.target else {
            self.field_values(fields)?;
            return Ok(ExpressionKind::Unavailable);
        };
        let positions = positions(&data.constructor, fields)?;
        let mut given: Vec<_> = positions
            .iter()
            .copied()
            .zip(self.field_values(fields)?)
            .collect();
        if let Some(dots) = wildcard(fields) {
            for (position, &name) in data.constructor.declaration().fields.iter().enumerate() {
                if !positions.contains(&position) && self.is_local(name) {
                    given.push((
                        position,
                        self.expression(&Expr::from(Identifier { name, span: dots }))?,
                    ));
                }
            }
        }
        Ok(ExpressionKind::Construction(data, given))
    }

    fn update(
        &mut self,
        base: &Expr,
        fields: &[RecordField],
        span: Span,
    ) -> Result<ExpressionKind, Diagnostic> {
        let (Some(first), None) = (fields.iter().find_map(label), wildcard(fields)) else {
            return Err(Diagnostic::syntax(
                span,
                "an update needs at least one field, and takes no `..`",
            ));
        };
        let not_a_field = || {
            Diagnostic::scope(
                first.span,
                format!("`{}` is not a field of any record", first.name),
            )
        };
        let entity = self
            .entity(Namespace::Value, first)?
            .ok_or_else(not_a_field)?;
        self.note_use(&entity, first);
        let record = Box::new(self.expression(base)?);
        let values = self.field_values(fields)?;
        let constructors = match entity.target {
            NameTarget::Field(_, constructors) => constructors,
            NameTarget::Opaque(_) | NameTarget::Missing | NameTarget::Absent(_) => {
                return Ok(ExpressionKind::Unavailable);
            }
            _ => return Err(not_a_field()),
        };
        let has_first = |data: &&DataConstructor| {
            data.constructor
                .declaration()
                .fields
                .contains(&plain(first).name)
        };
        let mut owners = Vec::new();
        let mut complaint = not_a_field();
        for data in constructors.iter().filter(has_first) {
            match positions(&data.constructor, fields) {
                Ok(_) => owners.push(data.clone()),
                Err(lacking) => complaint = lacking,
            }
        }
        if owners.is_empty() {
            return Err(complaint);
        }
        let names = fields.iter().filter_map(label).map(|word| plain(word).name);
        Ok(ExpressionKind::Update {
            record,
            owners,
            fields: names.zip(values).collect(),
        })
    }

    pub(super) fn record_pattern(
        &mut self,
        head: &Expr,
        fields: &[RecordField],
        depth: usize,
    ) -> Result<PatternKind, Diagnostic> {
        let entity = self.constructor(head.word().ok_or_else(|| not_a_pattern(head.span))?)?;
        let mut given = Vec::new();
        for field in fields {
            match field {
                RecordField::Given(_, pattern) => given.push(self.pattern(pattern, depth)?),
                RecordField::Pun(word) => {
                    let Identifier { name, span } = plain(*word);
                    let variable = Variable {
                        name,
                        span,
                        spelling: VariableSpelling::Pun,
                    };
                    given.push(self.made(PatternKind::Variable(variable), span));
                }
                RecordField::Wildcard(_) => {}
            }
        }
        let NameTarget::Constructor(DataConstructor { constructor, .. }) = &entity.target else {
            self.has_unknown_locals |= wildcard(fields).is_some();
            return Ok(PatternKind::Unavailable(given));
        };
        let mut by_position: Vec<_> = (0..constructor.arity()).map(|_| None).collect();
        for (position, pattern) in positions(constructor, fields)?.into_iter().zip(given) {
            by_position[position] = Some(pattern);
        }
        let mut patterns = Vec::new();
        for (position, pattern) in by_position.into_iter().enumerate() {
            let name = constructor.declaration().fields.get(position).copied();
            patterns.push(pattern.unwrap_or_else(|| {
                let kind = self.unnamed_field(&entity, name, wildcard(fields));
                self.made(kind, head.span)
            }));
        }
        Ok(PatternKind::Data(constructor.clone(), patterns))
    }

    /// `..` binds each field that is in scope.
    fn unnamed_field(
        &self,
        constructor: &Entity,
        name: Option<Name>,
        dots: Option<Span>,
    ) -> PatternKind {
        match name.zip(dots) {
            Some((name, span)) if self.member(constructor, name).is_some() => {
                PatternKind::Variable(Variable {
                    name,
                    span,
                    spelling: VariableSpelling::Implied,
                })
            }
            _ => PatternKind::Wildcard,
        }
    }
}
