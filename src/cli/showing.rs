//! The `show` command: a program as it was parsed, or at a stage of its translation.

use super::arguments::{Job, Options, Shown};
use super::commands::{Done, read};
use super::console::Console;
use super::input::InputText;
use crate::export::{json, text};
use crate::load::{Checking, translate};
use crate::source::{Diagnostic, ErrorKind};
use crate::stages::Stage;

struct Listing {
    text: String,
    /// For combinators, the size of the program before the translation and after.
    sizes: Option<[u64; 2]>,
}

impl Listing {
    /// `text` is `None` if it would have been too long.
    fn new(text: Option<String>, sizes: Option<[u64; 2]>) -> Result<Listing, Diagnostic> {
        match text {
            Some(text) if text.is_empty() => Err(Diagnostic::new(
                ErrorKind::Syntax,
                "there is nothing to show: the program is empty",
            )),
            Some(text) => Ok(Listing { text, sizes }),
            None => Err(Diagnostic::new(
                ErrorKind::Limit,
                "this stage is longer than the limit of 64 MiB of text",
            )),
        }
    }
}

pub fn show(console: &mut Console, job: &Job, shown: Shown) -> Done {
    let mut input = read(console, job)?;
    let listing = match shown {
        Shown::Tree => list_tree(&mut input, &job.options),
        Shown::Stage(stage) => list_stage(console, &mut input, &job.options, stage),
    };
    console.mention(input.note.take());
    let Listing { text, sizes } =
        listing.map_err(|diagnostic| console.refuse(&diagnostic, &input.sources, job.json))?;
    if job.json {
        return console.object(json::stage(&text, sizes));
    }
    console.line(&text)?;
    if let Some([before, after]) = sizes {
        console.remark(&format!("  size {after}, from {before} as lambda terms"));
    }
    Ok(())
}

fn list_tree(input: &mut InputText, options: &Options) -> Result<Listing, Diagnostic> {
    let options = Options {
        church: false,
        ..options.clone()
    };
    let (loaded, _) = input.load_as(&options, Some(Checking::Untyped))?;
    Listing::new(text::parse_tree(&loaded.tree), None)
}

fn list_stage(
    console: &mut Console,
    input: &mut InputText,
    options: &Options,
    stage: Stage,
) -> Result<Listing, Diagnostic> {
    if input.options(options)?.unifies() {
        let message = "only functional programs are translated";
        return Err(Diagnostic::new(ErrorKind::Syntax, message));
    }
    let as_lambda_terms = match stage {
        Stage::Ski | Stage::SkiTurner => {
            translate(&input.input, &mut input.input.sources(), Stage::Applied).ok()
        }
        _ => None,
    };
    let (program, set_aside) = translate(&input.input, &mut input.sources, stage)?;
    console.mention(set_aside.note());
    let sizes = as_lambda_terms.map(|(before, _)| [before.size(), program.size()]);
    Listing::new(text::program(&program), sizes)
}
