//! Taking what is on screen out of the app: runs to a file, and text to the clipboard.

use std::path::{Path, PathBuf};

use super::{App, TerminalCommand};
use crate::export::{self, Format, TraceDocument, Transcript, text};
use crate::scene::{Key, Scene, count};
use crate::timeline::{Grain, Timeline};
use crate::ui::storage::{unused_path, write_file};

/// An export has this many steps from the start, or as many up to the step on screen if that is
/// further.
const EXPORTED_STEPS: u64 = 200;

/// The timeline is left as it was found.
fn transcript(timeline: &mut Timeline) -> Transcript {
    let position = timeline.position();
    let last = timeline
        .furthest_number()
        .min(EXPORTED_STEPS)
        .max(timeline.number());
    let first = last.saturating_sub(EXPORTED_STEPS);
    let ending = match timeline.counted_outcome() {
        Some(outcome) if outcome.steps <= last => text::ending(&outcome, 200),
        _ => "the run goes on".into(),
    };
    let request_of_the_screen = timeline.request().clone();
    timeline.change_request(|request| {
        request.budget = export::BUDGET;
        request.hides_next = false;
    });
    let (moments, derivation) = match timeline.grain() {
        Grain::Calculation => (timeline.main_line(first..=last), None),
        Grain::Machine => {
            let moments = (first..=last).map(|step| timeline.moment(step)).collect();
            timeline.seek(last);
            let derivation = timeline.derivation();
            timeline.seek(position);
            (moments, derivation)
        }
    };
    timeline.change_request(|request| *request = request_of_the_screen);
    Transcript {
        strategy: timeline.strategy().heading(timeline.tuning()),
        moments,
        ending,
        derivation,
    }
}

/// The text of the node with this key, or else of the row of the board.
fn text_of(scene: &Scene, key: Key) -> Option<String> {
    if let Some(outline) = &scene.outline
        && let Some(id) = outline.ids().find(|&id| outline[id].key == key)
    {
        return Some(outline.plain(id));
    }
    let mut rows = scene.board.iter().flat_map(|board| board.rows());
    let row = rows.find(|row| row.key == key)?;
    Some(row.text.string.clone())
}

impl App {
    /// It never replaces a file. Gives what to say.
    pub(super) fn export(&mut self, format: Format, path: Option<PathBuf>) -> Option<String> {
        let stepper = self.stepper.as_mut()?;
        let title = stepper.document.sources.main().short_name().to_string();
        let [_, extension, _] = format.words();
        let wanted = match path {
            Some(path) => path,
            None => Path::new(&title.replace(['<', '>'], "")).with_extension(extension),
        };
        let path = unused_path(&wanted);
        let transcripts: Vec<Transcript> = stepper
            .lanes
            .iter_mut()
            .map(|lane| transcript(&mut lane.timeline))
            .collect();
        let states: usize = transcripts
            .iter()
            .map(|transcript| transcript.moments.len())
            .sum();
        let document = TraceDocument {
            title,
            sections: vec![transcripts],
        };
        let text = format.write(&document) + "\n";
        Some(match write_file(&path, &text) {
            Ok(()) => format!("Wrote {} to {}.", count(states, "state"), path.display()),
            Err(error) => format!("{} was not written: {error}.", path.display()),
        })
    }

    /// The selected node or row, or else the whole state.
    pub(super) fn copy(&mut self) -> TerminalCommand {
        let Some(stepper) = &mut self.stepper else {
            return TerminalCommand::Nothing;
        };
        let lane = stepper.lane_mut();
        let now = lane.timeline.now();
        let selected = lane.selected.and_then(|key| text_of(&now.scene, key));
        let text = selected.unwrap_or_else(|| now.scene.line.string.clone());
        let amount = count(text.chars().count(), "character");
        self.notice = Some(format!("Sent {amount} to the terminal's clipboard."));
        TerminalCommand::Copy(text)
    }
}
