//! The `calc` command: each expression's steps as a textbook prints them.

use std::rc::Rc;

use super::arguments::{Job, Options};
use super::commands::{Done, limits, one_strategy, prepare_with};
use super::console::{Console, Stop};
use super::outside::Outside;
use super::tracing::TRACE_LIMIT;
use crate::calculation::{Calculation, Context, Line};
use crate::export::{CalculationRow, CalculationRows, NotesFormat, WrittenLine, json};
use crate::load::{Loaded, Results};
use crate::machine::{End, Limits, Run};
use crate::runnable::Task;
use crate::scene::{Request, Text};
use crate::source::Sources;
use crate::timeline::Outcome;

/// How many nodes of the last line are looked at for the call that failed.
const BLAMED_BUDGET: usize = 200;

/// One calculation's lines on their way out.
enum Printing {
    Text(CalculationRows),
    /// The object of the last line also says how the run ended, so each waits for the next.
    Json(Option<json::Object>),
    /// A document is written at the end, from these rows.
    Notes(CalculationRows, Vec<CalculationRow>),
}

pub fn calculate(console: &mut Console, job: &Job, format: Option<NotesFormat>) -> Done {
    let given = Options {
        results: Results::AsData,
        ..job.options.clone()
    };
    let (sources, Loaded { program, .. }, options) = prepare_with(console, job, &given)?;
    let strategy = one_strategy(job, &options, &program)?;
    let limits = limits(&options, Some(TRACE_LIMIT));
    let mut notes = Vec::new();
    let mut outside = Outside::new(job.input.surroundings(&options));
    for (index, task) in program.tasks().enumerate() {
        outside.begin();
        let _budget = console.allow(&limits);
        let mut run = Run::new(strategy.start_for_reading(&task, options.tuning()));
        let (Task::Term(terms, _), Some(_)) = (&task, run.machine().followed()) else {
            return Err(Stop::Usage(format!(
                "`calc` follows the strategies whose states are your own terms, \
                 and `{}` is not one; use `trace`",
                strategy.name
            )));
        };
        let mut printing = match format {
            Some(_) => Printing::Notes(CalculationRows::default(), Vec::new()),
            None if job.json => Printing::Json(None),
            None => Printing::Text(CalculationRows::default()),
        };
        if index > 0 && matches!(printing, Printing::Text(_)) {
            console.line("")?;
        }
        let context = Context::new(terms, &sources);
        let end = follow(
            console,
            &mut outside,
            &context,
            &mut run,
            &limits,
            &mut printing,
        )?;
        let outcome = console.conclude(Outcome::new(strategy, &run, end, limits.memory, None));
        notes.push(printing.finish(console, &outcome, &sources)?);
        console.stop_if_interrupted()?;
    }
    let Some(format) = format else {
        return Ok(());
    };
    let document = format.write(sources.main().short_name(), &notes);
    if job.json {
        console.object(json::stage(&document, None))
    } else {
        console.line(&document)
    }
}

/// Prints each line, and gives the end in the user's terms. A line may be known only some steps
/// after its state, so it is written from a second machine that comes behind.
fn follow(
    console: &mut Console,
    outside: &mut Outside,
    context: &Rc<Context>,
    run: &mut Run,
    limits: &Limits,
    printing: &mut Printing,
) -> Result<End, Stop> {
    let mut calculation = Calculation::new(context, 0);
    let mut behind = run.fork();
    let mut last_line = None;
    let end = loop {
        let end = outside.stop(console, run, limits);
        // It may have been forked while the run waited.
        behind.resume();
        for line in calculation.follow(run, end.is_some()) {
            while behind.steps < line.state && behind.step().is_some() {}
            if let Some(limit) = printing.print(console, context, &behind, &line)? {
                return Ok(limit);
            }
            last_line = Some(line);
        }
        if let Some(end) = end {
            break end;
        }
        run.step();
    };
    let Some(last_line) = last_line else {
        return Ok(end);
    };
    let request = Request::with_budget(BLAMED_BUDGET);
    let scene = context.scene(behind.machine(), &last_line.viewpoint(), &request);
    Ok(context.blamed(&end, &last_line, &scene))
}

impl Printing {
    /// `run` is in the line's state. Gives the limit that the line is over, if it is.
    fn print(
        &mut self,
        console: &mut Console,
        context: &Context,
        run: &Run,
        line: &Line,
    ) -> Result<Option<End>, Stop> {
        let Some(machine) = run.machine().followed() else {
            return Ok(None);
        };
        let reason = line
            .change
            .as_ref()
            .map(|change| context.reason(&change.reason));
        let term = match self {
            Printing::Json(_) => context
                .standing_alone(machine, line)
                .map(|term| Text::plain(&term)),
            _ => context.text(machine, line),
        };
        let written = match term {
            Ok(term) => WrittenLine {
                state: line.state,
                depth: line.depth,
                term,
                reason,
            },
            Err(limit) => return Ok(Some(limit)),
        };
        match self {
            Printing::Text(layout) => print_rows(console, layout.push(written))?,
            Printing::Notes(layout, rows) => rows.extend(layout.push(written)),
            Printing::Json(waiting) => {
                let object = json::calculation_line(line, written.term.string, written.reason);
                if let Some(earlier) = waiting.replace(object) {
                    console.object(earlier)?;
                }
            }
        }
        Ok(None)
    }

    /// Says how the run ended, and gives the rows that were kept for a document.
    fn finish(
        self,
        console: &mut Console,
        outcome: &Outcome,
        sources: &Sources,
    ) -> Result<Vec<CalculationRow>, Stop> {
        let end = outcome.reported_end();
        console.note(end.status);
        let mut kept = Vec::new();
        match self {
            Printing::Json(last) => {
                let mut last = last.unwrap_or_default();
                last.extend(json::ending(outcome.answer().ok_or(end), sources));
                console.object(last)?;
                return Ok(kept);
            }
            Printing::Text(mut layout) => print_rows(console, layout.finish())?,
            Printing::Notes(mut layout, rows) => {
                kept = rows;
                kept.extend(layout.finish());
            }
        }
        if outcome.answer().is_none() {
            console.diagnose(end.status.name(), &end.diagnostic(), sources);
        }
        Ok(kept)
    }
}

fn print_rows(console: &mut Console, rows: Vec<CalculationRow>) -> Done {
    for row in rows {
        console.line(&row.text())?;
    }
    Ok(())
}
