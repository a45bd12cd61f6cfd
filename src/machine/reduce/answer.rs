//! The result as text, and what else it can be read as.

use super::Flat;
use super::Store;
use super::analyse::StoredCall;
use crate::machine::values::show::{self, Hindrance};
use crate::machine::{Answer, End, LastLine, Status};
use crate::scene::MOST_TEXT;
use crate::scene::Nodes;
use crate::scene::{Outline, PartId, PartKind, Terms};
use crate::term::{Atom, Manner, Origin, Output, Program};
use crate::term::{Sort, TypeRepId};

/// The memory that one node takes on its way to being printed.
const BYTES_A_NODE: usize = 128;
/// Larger results are not compared with the definitions.
pub(super) const LARGEST_NAMED: usize = 2000;

pub fn output_so_far<S: Store>(store: &S, output: Output, most: usize) -> String {
    let (values, root) = (StoredCall::at_focus(store), store.root());
    show::output(&values, &root, output, most).map_or_else(
        || show::beginning_of_list(&values, &root, most),
        |written| written.text,
    )
}

pub fn too_large() -> End {
    End::new(
        Status::Limit,
        "the result is too large to print: the limit is 64 MiB of text, within --max-memory",
    )
}

pub fn write<S: Store>(store: &S, output: Output, memory: usize) -> Result<Answer, End> {
    let most = MOST_TEXT.min(memory / 32);
    match (
        show::output(&StoredCall::at_focus(store), &store.root(), output, most)
            .map(|written| (written.text, written.hindrance)),
        output,
    ) {
        (Some((text, None)), _) if text.len() > most => Err(too_large()),
        (Some((text, None)), _) => Ok(Answer::of_output(text)),
        (Some((text, Some(Hindrance::Function))), output)
            if output.manner != Manner::Value || text.contains('\n') =>
        {
            Err(End::new(Status::Error, "a function cannot be shown"))
        }
        (Some((_, Some(Hindrance::NotAString))), _) => Err(End::new(
            Status::Stuck,
            "what is printed here is not a proper string, list or action",
        )),
        _ => {
            let size = store
                .unfolded_size()
                .filter(|&size| size <= MOST_TEXT.min(memory / 16) as u64)
                .ok_or_else(too_large)?;
            match (size > LARGEST_NAMED as u64)
                .then(|| Flat::of(store, &store.root(), store.program()))
                .flatten()
            {
                Some(flat) => flat.answer(store.program(), output, memory),
                None => as_term(
                    store,
                    &store.root(),
                    store.program(),
                    output.type_rep,
                    memory,
                )
                .ok_or_else(too_large),
            }
        }
    }
}

/// `None` if the result is too large to print.
pub(super) fn as_term<N: Nodes>(
    nodes: &N,
    root: &N::Ref,
    program: &Program,
    type_rep: Option<TypeRepId>,
    memory: usize,
) -> Option<Answer> {
    let outline = Outline::whole(
        nodes,
        root,
        Some(program).filter(|_| program.style.is_lambda()),
        MOST_TEXT.min(memory / BYTES_A_NODE),
    )?;
    let digits_fit = |id| !matches!(&outline[id].kind, PartKind::Atom(Atom::Int(n)) if n.bits() > memory as u64 / 32);
    outline.ids().all(digits_fit).then_some(())?;
    let result = Some(outline.plain(Outline::ROOT)).filter(|text| text.len() <= MOST_TEXT)?;
    let nameless = outline.nameless();
    if !program.style.is_lambda() {
        return Some(Answer {
            result,
            readings: Vec::new(),
            nameless,
            last_line: LastLine::Ended,
        });
    }
    let mut readings = encoded(&outline, Outline::ROOT, type_rep, 8);
    if let size @ ..=LARGEST_NAMED = outline.ids().len() {
        for name in names_for(nameless, size, program) {
            if !readings.contains(&name) {
                readings.push(name);
            }
        }
    }
    Some(Answer {
        result,
        readings,
        nameless,
        last_line: LastLine::Ended,
    })
}

/// The defined functions that the result is equal to, the user's first.
fn names_for(nameless: u128, size: usize, program: &Program) -> Vec<String> {
    let functions = program
        .definitions()
        .iter()
        .filter(|definition| definition.is_lambda() && !definition.recursive);
    let mut equal: Vec<_> = functions
        .filter(|definition| {
            Outline::whole(&Terms(program), &definition.body, Some(program), size)
                .is_some_and(|body| body.nameless() == nameless)
        })
        .collect();
    let hidden = |name| {
        program
            .definitions()
            .iter()
            .any(|other| other.origin == Origin::User && other.name == name)
    };
    equal.retain(|definition| definition.origin == Origin::User || !hidden(definition.name));
    equal.sort_by_key(|definition| definition.origin == Origin::Library);
    equal
        .iter()
        .map(|definition| definition.name.to_string())
        .collect()
}

/// The numbers, booleans, pairs and lists that the part is the Church encoding of.
fn encoded(
    outline: &Outline,
    id: PartId,
    type_rep: Option<TypeRepId>,
    depth: usize,
) -> Vec<String> {
    let body_of = |lambda: PartId| {
        matches!(outline[lambda].kind, PartKind::Lam(_)).then(|| outline.children(lambda)[0])
    };
    let is_bound_by = |variable: PartId, lambda: PartId| outline.binder(variable) == Some(lambda);
    // The arguments that the first parameter is applied to at this part.
    let call = |part: PartId| {
        let (head, applications) = outline.spine(part, |_| false);
        is_bound_by(head, id).then(|| {
            applications
                .iter()
                .map(|&application| outline.argument(application))
                .collect::<Vec<_>>()
        })
    };
    let member = |part: PartId, index: usize, field: usize| {
        encoded(
            outline,
            part,
            outline.style().field_type_rep(type_rep, index, field),
            depth.checked_sub(1)?,
        )
        .into_iter()
        .next()
    };
    let Some(inner) = body_of(id) else {
        return Vec::new();
    };
    let Some(mut rest) = body_of(inner) else {
        let members = call(inner)
            .filter(|members| members.len() == 2)
            .and_then(|members| {
                members
                    .into_iter()
                    .enumerate()
                    .map(|(field, part)| member(part, 0, field))
                    .collect::<Option<Vec<_>>>()
            });
        return members
            .map(|members| format!("[{}]", members.join(", ")))
            .into_iter()
            .collect();
    };
    if is_bound_by(rest, id) {
        return vec!["true".into()];
    }
    let (mut count, mut members) = (0, Vec::new());
    while let Some(arguments) = call(rest) {
        match arguments[..] {
            [next] => (count, rest) = (count + 1, next),
            [head, tail] if let Some(head) = member(head, 1, 0) => {
                members.push(head);
                rest = tail;
            }
            _ => return Vec::new(),
        }
    }
    match (is_bound_by(rest, inner), count, members.len()) {
        (true, 0, 0) => match outline.style().sort(type_rep) {
            Some(Sort::Number) => vec!["0".into()],
            Some(Sort::Truth) => vec!["false".into()],
            _ => vec!["0".into(), "false".into()],
        },
        (true, _, 0) => vec![count.to_string()],
        (true, 0, _) => vec![format!("the list of {}", members.join(", "))],
        _ => Vec::new(),
    }
}
