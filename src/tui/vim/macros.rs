//! Recording keys, and handing them out again.

use super::strokes::{self, Stroke};

#[derive(Default)]
pub struct Macros {
    /// The register that is being recorded into, and the keys so far.
    recording: Option<(char, Vec<Stroke>)>,
    /// The macros that are running, the innermost last.
    running: Vec<Playback>,
    /// The register that `@@` plays.
    pub last_played: Option<char>,
    /// Whether keys come from a macro now.
    pub is_playing: bool,
}

struct Playback {
    strokes: Vec<Stroke>,
    played: usize,
    /// The number of strokes in all the repeats.
    total: usize,
}

impl Macros {
    pub fn recording_into(&self) -> Option<char> {
        self.recording.as_ref().map(|(name, _)| *name)
    }

    pub fn start_recording(&mut self, register: char) {
        self.recording = Some((register, Vec::new()));
    }

    pub fn record(&mut self, stroke: impl FnOnce() -> Stroke) {
        if let Some((_, strokes)) = &mut self.recording
            && !self.is_playing
        {
            strokes.push(stroke());
        }
    }

    /// The register and its new text, without the `q` that ended the recording.
    pub fn finish_recording(&mut self) -> Option<(char, String)> {
        let (register, mut strokes) = self.recording.take()?;
        strokes.pop();
        Some((register, strokes::encode(&strokes)))
    }

    /// The keys of `text` come before the rest of any macro that is running.
    pub fn play(&mut self, text: &str, times: usize) {
        let strokes = strokes::decode(text);
        if !strokes.is_empty() {
            self.running.push(Playback { total: strokes.len() * times, strokes, played: 0 });
        }
    }

    pub fn has_strokes(&self) -> bool {
        !self.running.is_empty()
    }

    pub fn next_stroke(&mut self) -> Option<Stroke> {
        let playback = self.running.last_mut()?;
        let stroke = playback.strokes[playback.played % playback.strokes.len()].clone();
        playback.played += 1;
        if playback.played == playback.total {
            self.running.pop();
        }
        Some(stroke)
    }

    pub fn depth(&self) -> usize {
        self.running.len()
    }

    pub fn stop(&mut self) {
        self.running.clear();
    }
}
