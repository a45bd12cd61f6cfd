//! The `calc` command: each expression's steps as a textbook prints them.

use std::time::Instant;

use super::arguments::Job;
use super::commands::{Done, limits, one_strategy, prepare};
use super::console::{Console, Stop};
use super::tracing::TRACE_LIMIT;
use crate::calculation::{Calculation, CalculationLine};
use crate::export::{CalculationRow, CalculationRows, NotesFormat, json};
use crate::load::Loaded;
use crate::machine::Run;
use crate::runnable::Task;
use crate::source::Sources;
use crate::timeline::Outcome;

/// One calculation's lines on their way out.
enum Printing {
    Text(CalculationRows),
    /// The object of the last line also says how the run ended, so each waits for the next.
    Json(Option<json::Object>),
    /// A document is written at the end, from these rows.
    Notes(CalculationRows, Vec<CalculationRow>),
}

pub fn calculate(console: &mut Console, job: &Job, format: Option<NotesFormat>) -> Done {
    let (sources, Loaded { program, .. }, options) = prepare(console, job)?;
    let strategy = one_strategy(job, &options, &program)?;
    let limits = limits(&options, Some(TRACE_LIMIT));
    let mut notes = Vec::new();
    for (index, task) in program.tasks().enumerate() {
        let _budget = console.allow(&limits);
        let mut run = Run::new(strategy.start_on(&task, options.tuning()));
        let (Task::Term(terms, _), Some(_)) = (&task, run.machine().followed()) else {
            return Err(Stop::Usage(format!(
                "`calc` follows the tree and graph strategies that take one redex at a time, \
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
        let mut calculation = Calculation::new(terms, &sources);
        let started = Instant::now();
        let end = loop {
            let end = run.stop(&limits, started);
            match calculation.follow(run.machine(), end.is_some()) {
                Ok(lines) => printing.print(console, lines)?,
                Err(limit) => break limit,
            }
            if let Some(end) = end {
                break end;
            }
            run.step();
        };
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

impl Printing {
    fn print(&mut self, console: &mut Console, lines: Vec<CalculationLine>) -> Done {
        for line in lines {
            match self {
                Printing::Text(layout) => print_rows(console, layout.push(line))?,
                Printing::Notes(layout, rows) => rows.extend(layout.push(line)),
                Printing::Json(waiting) => {
                    if let Some(earlier) = waiting.replace(json::calculation_line(&line)) {
                        console.object(earlier)?;
                    }
                }
            }
        }
        Ok(())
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
