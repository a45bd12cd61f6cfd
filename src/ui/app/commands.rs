//! The palette and the other prompts, and what they ask for: going to a step, exporting, copying.

use std::path::{Path, PathBuf};

use crossterm::event::{KeyCode, KeyEvent};

use super::files::Leaving;
use super::{App, TerminalCommand, standing_alone, untitled};
use crate::export::{self, Format, Transcript, text};

use crate::scene::count;
use crate::timeline::Timeline;
use crate::ui::palette::{self, PaletteCommand, PaletteEntry};
use crate::ui::prompt::{Asking, Prompt};
use crate::ui::storage::write_atomically;

/// An export has this many steps from the start, or as many up to the step on screen if that is further.
const EXPORTED_STEPS: u64 = 200;

fn transcript(timeline: &mut Timeline) -> Transcript {
    let known = timeline
        .outcome()
        .map_or(timeline.scouted().0, |outcome| outcome.steps);
    let last = known.min(EXPORTED_STEPS).max(timeline.position());
    let ending = timeline
        .outcome()
        .filter(|outcome| outcome.steps <= last)
        .map_or("the run goes on".into(), |outcome| {
            text::ending(outcome, 200)
        });
    let (request, position) = (timeline.request().clone(), timeline.position());
    timeline
        .change_request(|request| (request.budget, request.hides_next) = (export::BUDGET, false));
    let moments = (last.saturating_sub(EXPORTED_STEPS)..=last)
        .map(|step| timeline.moment(step))
        .collect();
    timeline.seek(last);
    let derivation = timeline.derivation();
    timeline.seek(position);
    timeline.change_request(|changed| *changed = request);
    Transcript {
        strategy: timeline.strategy().heading(timeline.tuning()),
        moments,
        ending,
        derivation,
    }
}

/// `path`, or if that is taken the same with a number.
fn unused(path: &Path) -> PathBuf {
    let numbered = |number: u32| {
        path.with_file_name(format!(
            "{}-{number}",
            path.file_stem().unwrap_or_default().display()
        ))
        .with_added_extension(path.extension().unwrap_or_default())
    };
    [path.into()]
        .into_iter()
        .chain((2..).map(numbered))
        .find(|path: &PathBuf| path.symlink_metadata().is_err())
        .unwrap_or_default()
}

impl App {
    pub(super) fn open_palette(&mut self, start: &str) {
        let entries = palette::entries(
            self.stepper
                .as_mut()
                .filter(|_| !self.in_gallery && self.definitions.is_none()),
            &self.config.keys,
        );
        self.prompt = Some(Prompt::new(Asking::Command(entries), start));
        self.update_prompt();
    }

    pub(super) fn ask_for_expression(&mut self) {
        if !self.in_gallery && self.open_definitions() {
            return;
        }
        let notation = if self.in_gallery {
            untitled().notation
        } else {
            self.edit_buffer.input.notation
        };
        let mut prompt = Prompt::new(Asking::Expression(notation.paradigm()), "");
        prompt.listed = self
            .history
            .newest_first()
            .map(|earlier| PaletteEntry {
                label: earlier.clone(),
                help: String::new(),
                command: PaletteCommand::Complete(""),
            })
            .collect();
        self.prompt = Some(prompt);
    }

    pub(super) fn update_prompt(&mut self) {
        let Some(prompt) = &mut self.prompt else {
            return;
        };
        (prompt.complaint, prompt.selected) = (None, None);
        if let Asking::Command(all) = &prompt.asking {
            let exact = self
                .stepper
                .as_ref()
                .filter(|_| !self.in_gallery && self.definitions.is_none())
                .and_then(|stepper| palette::with_argument(prompt.text(), stepper));
            let others = palette::matching(all, prompt.text())
                .into_iter()
                .filter(|entry| {
                    exact
                        .as_ref()
                        .is_none_or(|exact| exact.label != entry.label)
                });
            (prompt.listed, prompt.selected) =
                (exact.iter().chain(others).cloned().collect(), Some(0));
        }
    }

    pub(super) fn key_in_prompt(&mut self, key: KeyEvent) -> TerminalCommand {
        let Some(prompt) = &mut self.prompt else {
            return TerminalCommand::Nothing;
        };
        let text = prompt.text().trim().to_string();
        match (key.code, &prompt.asking) {
            (KeyCode::Esc, _) => self.prompt = None,
            (KeyCode::Enter, Asking::Command(_)) => {
                let selected = prompt.selected.unwrap_or(0);
                return self.run_entry(selected);
            }
            (KeyCode::Enter, Asking::Expression(_)) => return self.step_expression(text),
            (KeyCode::Enter, Asking::FileName(_)) if text.is_empty() => {}
            (KeyCode::Enter, Asking::FileName(then)) => {
                let then = then.clone();
                self.prompt = None;
                return self.save_as(text.into(), then);
            }
            _ => _ = prompt.key(key).then(|| self.update_prompt()),
        }
        TerminalCommand::Redraw
    }

    /// In the open file's scope; with no text, the file's own expressions again. From the gallery it stands alone.
    fn step_expression(&mut self, text: String) -> TerminalCommand {
        let input = if self.in_gallery {
            standing_alone(&text)
        } else {
            self.with_expression(&text)
        };
        if let (Err(mistake), Some(prompt)) = ((self.open)(&input), &mut self.prompt) {
            let hint = mistake
                .diagnostic
                .hint
                .map_or(String::new(), |hint| format!(" — {hint}"));
            prompt.complaint = Some(mistake.diagnostic.message + &hint);
            return TerminalCommand::Redraw;
        }
        self.history.add(&text);
        self.prompt = None;
        if self.in_gallery {
            return self.leave(Leaving::Expression(text));
        }
        self.edit_buffer.input = input;
        _ = self.reload(false);
        TerminalCommand::Redraw
    }

    pub(super) fn run_entry(&mut self, index: usize) -> TerminalCommand {
        let Some(command) = self
            .prompt
            .as_ref()
            .and_then(|prompt| prompt.listed.get(index))
            .map(|entry| entry.command.clone())
        else {
            return TerminalCommand::Nothing;
        };
        self.prompt = None;
        match (command, &mut self.stepper) {
            (PaletteCommand::Act(action), _) => return self.act(action, 1),
            (PaletteCommand::Choose(choice), _) => self.choose(choice),
            (PaletteCommand::Sample(index), _) => return self.leave(Leaving::Sample(index)),
            (PaletteCommand::Complete(start), _) => self.open_palette(start),
            (PaletteCommand::Export(format, path), _) => self.notice = self.export(format, path),
            (PaletteCommand::GoTo(step), Some(stepper)) => stepper.go_to(step),
            (PaletteCommand::Break(breakpoint), Some(stepper)) => {
                self.notice = Some(stepper.toggle_breakpoint(breakpoint, &self.config.keys))
            }
            (_, None) => {}
        }
        TerminalCommand::Redraw
    }

    /// It never replaces a file.
    fn export(&mut self, format: Format, path: Option<PathBuf>) -> Option<String> {
        let stepper = self.stepper.as_mut()?;
        let title = stepper.document.sources.main().short_name().to_string();
        let path = unused(&path.unwrap_or_else(|| {
            Path::new(&title.replace(['<', '>'], "")).with_extension(format.words()[1])
        }));
        let transcripts: Vec<Transcript> = stepper
            .lanes
            .iter_mut()
            .map(|lane| transcript(&mut lane.timeline))
            .collect();
        let states = transcripts
            .iter()
            .map(|transcript| transcript.moments.len())
            .sum::<usize>();
        Some(
            match write_atomically(
                &path,
                &(format.write(&export::TraceDocument {
                    title,
                    sections: vec![transcripts],
                }) + "\n"),
            ) {
                Ok(()) => format!("Wrote {} to {}.", count(states, "state"), path.display()),
                Err(error) => format!("{} was not written: {error}.", path.display()),
            },
        )
    }

    /// The selected node or row, or else the whole state.
    pub(super) fn copy(&mut self) -> TerminalCommand {
        let Some(lane) = self.stepper.as_mut().map(|stepper| stepper.lane_mut()) else {
            return TerminalCommand::Nothing;
        };
        let now = lane.timeline.now();
        let node = now.scene.outline.as_ref().and_then(|outline| {
            Some(
                outline.plain(
                    outline
                        .ids()
                        .find(|&id| Some(outline[id].key) == lane.selected)?,
                ),
            )
        });
        let row = now
            .scene
            .board
            .iter()
            .flat_map(|board| board.rows())
            .find(|row| Some(row.key) == lane.selected)
            .map(|row| row.text.string.clone());
        let text = node
            .or(row)
            .unwrap_or_else(|| now.scene.line.string.clone());
        self.notice = Some(format!(
            "Sent {} to the terminal's clipboard.",
            count(text.chars().count(), "character")
        ));
        TerminalCommand::Copy(text)
    }
}
