//! A program with a type on every binder.

use rustc_hash::{FxHashMap, FxHashSet};

use super::text::signature;
use crate::lower::{BinderPlace, BoundBy, WrittenBinder};
use crate::resolve::tree::VariableSpelling;
use crate::scene::{MOST_TEXT, Outline};
use crate::source::{File, Sources};
use crate::syntax::haskell::{InsertedText, Insertion, code_of, with_insertions};
use crate::term::{Entry, Name, Notation, Program, Term};
use crate::types::Sites;

/// The user's own Haskell, comments and layout included, and then an expression that was given
/// beside it. `None` if the text would be too long.
pub fn haskell(
    sources: &Sources,
    notation: Notation,
    entry: Option<&Entry>,
    binders: &[WrittenBinder],
    sites: &Sites,
) -> Option<String> {
    let main = sources.main();
    let mut text = match notation {
        Notation::LiterateHaskell => without_blank_runs(&annotated_file(
            &main.with_text(code_of(&main.text)),
            binders,
            sites,
        )?),
        _ => annotated_file(main, binders, sites)?,
    };
    text.truncate(text.trim_end().len());
    if let Some(entry) = entry.filter(|entry| !entry.is_main) {
        if let Some((given, _)) = sources
            .locate(entry.term.span())
            .filter(|(file, _)| !std::ptr::eq(*file, main))
        {
            text = format!(
                "{text}\n\n{}",
                annotated_file(given, binders, sites)?.trim_end()
            );
        }
        if let Some(written) = sites.of_definition(Name::new("it"), entry.term.span()) {
            text = format!("{text}\n  :: {written}");
        }
    }
    (text.len() <= MOST_TEXT).then_some(text)
}

/// What is left of a literate file has a blank line for each line of prose.
fn without_blank_runs(text: &str) -> String {
    let paragraphs: Vec<&str> = text
        .split("\n\n")
        .map(|part| part.trim_matches('\n'))
        .filter(|part| !part.is_empty())
        .collect();
    paragraphs.join("\n\n")
}

fn annotated_file(file: &File, binders: &[WrittenBinder], sites: &Sites) -> Option<String> {
    let mut insertions = Vec::new();
    let mut done = FxHashSet::default();
    // A variable of a pattern binding is bound in the pattern too, and its declaration comes later.
    for binder in binders
        .iter()
        .rev()
        .filter(|binder| file.range(binder.span).is_some() && done.insert(binder.span))
    {
        let written = match binder.bound_by {
            BoundBy::Parameter(construct, position) => sites.of_binder(construct, position),
            BoundBy::Definition(body) => sites.of_body(body),
        };
        insertions.extend(
            written
                .into_iter()
                .flat_map(|written| annotation(binder, written)),
        );
    }
    insertions.reverse();
    insertions.sort_by_key(|insertion| {
        (
            insertion.at,
            matches!(insertion.text, InsertedText::Inline(_)),
        )
    });
    with_insertions(file, &insertions)
}

fn annotation(
    &WrittenBinder {
        name, span, place, ..
    }: &WrittenBinder,
    written: &str,
) -> Vec<Insertion> {
    let inline = |at, text: String| Insertion {
        at,
        text: InsertedText::Inline(text),
    };
    match place {
        BinderPlace::Declaration(start) => {
            vec![Insertion {
                at: start.start,
                text: InsertedText::Declaration(signature(name.as_str(), written)),
            }]
        }
        BinderPlace::Pattern(VariableSpelling::Alone) => {
            vec![
                inline(span.start, "(".into()),
                inline(span.end, format!(" :: {written})")),
            ]
        }
        BinderPlace::Pattern(VariableSpelling::Pun) => {
            vec![inline(
                span.end,
                format!(" = ({})", signature(name.as_str(), written)),
            )]
        }
        // Haskell has no place for a type on either.
        BinderPlace::Pattern(VariableSpelling::BeforePattern | VariableSpelling::Implied) => {
            Vec::new()
        }
    }
}

/// The user's definitions and `entry`, written from their terms. `None` if the text would be too
/// long.
pub fn terms(
    program: &Program,
    entry: Option<&Entry>,
    types: &[(String, String)],
    sites: &Sites,
) -> Option<String> {
    let types: FxHashMap<&str, &str> = types
        .iter()
        .map(|(name, written)| (name.as_str(), written.as_str()))
        .collect();
    let item = |name: Option<Name>, term: &Term| {
        let mut outline = Outline::of_item(program, term, MOST_TEXT / 4)?;
        outline
            .annotate(|construct, position| sites.of_binder(construct, position).map(String::from));
        let text = outline.as_item(name);
        Some(
            match (
                name,
                sites.of_definition(name.unwrap_or(Name::new("it")), term.span()),
            ) {
                (Some(name), Some(written)) => {
                    format!("{}\n{text}", signature(name.as_str(), written))
                }
                (None, Some(written)) => format!("{text}\n  :: {written}"),
                (_, None) => text,
            },
        )
    };
    let typed = program
        .own_definitions()
        .filter(|(_, definition)| types.contains_key(definition.name.as_str()));
    let definitions = typed.map(|(_, definition)| item(Some(definition.name), &definition.body));
    let expression = entry
        .filter(|entry| !entry.is_main)
        .map(|entry| item(None, &entry.term));
    let items: Vec<String> = definitions.chain(expression).collect::<Option<_>>()?;
    Some(items.join("\n\n")).filter(|text| text.len() <= MOST_TEXT)
}
