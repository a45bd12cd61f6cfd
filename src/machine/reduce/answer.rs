//! The result of a run as text: what the program printed, or else the term that was reached.

use super::analyse::StoredCall;
use super::readings::readings;
use super::{Flat, Store};
use crate::machine::values::show::{self, Hindrance};
use crate::machine::{Answer, End, LastLine, Status};
use crate::scene::{MOST_TEXT, Nodes, Outline, PartKind};
use crate::term::{Atom, Manner, Output, Program, TypeRepId};

/// The memory that one node takes on its way to being printed.
const BYTES_A_NODE: usize = 128;
/// Larger results are not compared with the definitions.
pub(super) const LARGEST_NAMED: usize = 2000;

pub fn output_so_far<S: Store>(store: &S, output: Output, most: usize) -> String {
    let values = StoredCall::at_focus(store);
    let root = store.root();
    match show::output(&values, &root, output, most) {
        Some(shown) => shown.text,
        None => show::beginning_of_list(&values, &root, most),
    }
}

pub fn too_large() -> End {
    End::new(
        Status::Limit,
        "the result is too large to print: the limit is 64 MiB of text, within --max-memory",
    )
}

/// The state written out in full, unless that takes more than `memory` bytes.
pub fn answer<S: Store>(store: &S, output: Output, memory: usize) -> Result<Answer, End> {
    let most = MOST_TEXT.min(memory / 32);
    let shown = show::output(&StoredCall::at_focus(store), &store.root(), output, most);
    match shown.map(|shown| (shown.text, shown.hindrance)) {
        Some((text, None)) if text.len() > most => Err(too_large()),
        Some((text, None)) => Ok(Answer::of_output(text)),
        Some((text, Some(Hindrance::Function)))
            if output.manner != Manner::Value || text.contains('\n') =>
        {
            Err(End::new(Status::Error, "a function cannot be shown"))
        }
        Some((_, Some(Hindrance::NotAString))) => Err(End::new(
            Status::Stuck,
            "what is printed here is not a proper string, list or action",
        )),
        _ => whole_term(store, output, memory),
    }
}

/// The answer for a state that is not printed as a Haskell value.
fn whole_term<S: Store>(store: &S, output: Output, memory: usize) -> Result<Answer, End> {
    let size = store
        .unfolded_size()
        .filter(|&size| size <= MOST_TEXT.min(memory / 16) as u64)
        .ok_or_else(too_large)?;
    let program = store.program();
    if size > LARGEST_NAMED as u64
        && let Some(flat) = Flat::of(store, &store.root(), program)
    {
        return flat.answer(program, output, memory);
    }
    as_term(store, &store.root(), program, output.type_rep, memory).ok_or_else(too_large)
}

/// `None` if the result is too large to print.
pub(super) fn as_term<N: Nodes>(
    nodes: &N,
    root: &N::Ref,
    program: &Program,
    type_rep: Option<TypeRepId>,
    memory: usize,
) -> Option<Answer> {
    let is_lambda_notation = program.style.is_lambda();
    let definitions = if is_lambda_notation {
        Some(program)
    } else {
        None
    };
    let most_nodes = MOST_TEXT.min(memory / BYTES_A_NODE);
    let outline = Outline::whole(nodes, root, definitions, most_nodes)?;
    let is_too_many_digits = |id| match &outline[id].kind {
        PartKind::Atom(Atom::Int(n)) => n.bits() > memory as u64 / 32,
        _ => false,
    };
    if outline.ids().any(is_too_many_digits) {
        return None;
    }
    let result = outline.plain(Outline::ROOT);
    if result.len() > MOST_TEXT {
        return None;
    }
    let nameless = outline.nameless();
    let readings = if is_lambda_notation {
        readings(&outline, nameless, type_rep, program)
    } else {
        Vec::new()
    };
    Some(Answer {
        result,
        readings,
        nameless,
        last_line: LastLine::Ended,
    })
}
