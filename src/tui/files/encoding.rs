//! Seeing and correcting the guess at a file's encoding, and converting the file to UTF-8.

use ratatui::text::Line;

use super::outside::Reconciled;
use super::recode::recode;
use super::{outside, save};
use crate::source::{Charset, Encoding, Error, ErrorKind, Result, SourceFile, encoding_choices};
use crate::tui::app::App;
use crate::tui::dialogs::{Confirm, Item, Notice, Picker};

const SAMPLE_LINES: usize = 6;
const SAMPLE_LENGTH: usize = 100;

pub fn notice(app: &App) -> Option<Notice> {
    let encoding = app.document()?.saved.encoding;
    let text = format!("Not UTF-8: is this page in {}?", encoding.name());
    encoding.is_guessed().then(|| Notice::new(text, choose))
}

/// Lists the encodings that the open file could be in, each with a sample of its text.
pub fn choose(app: &mut App) -> Result<()> {
    let path = app.document().ok_or_else(App::no_page)?.path().to_owned();
    pick(app, path, false)
}

pub fn convert(app: &mut App) -> Result<()> {
    let saved = &app.document().ok_or_else(App::no_page)?.saved;
    let path = saved.path.clone();
    match saved.encoding {
        Encoding::Utf8 | Encoding::Utf8WithMark => app.say(format!("{path} is UTF-8 already")),
        Encoding::Guessed(_) => pick(app, path, true)?,
        _ => ask_to_convert(app, &path, None)?,
    }
    Ok(())
}

/// Shows how the text is being read, since a conversion makes that final. `refusal` says why the
/// file could not be saved as it is.
pub fn ask_to_convert(app: &mut App, path: &str, refusal: Option<String>) -> Result<()> {
    let document = app.load(path)?;
    let encoding = document.saved.encoding;
    let doubt = if encoding.is_guessed() { ", which is a guess" } else { "" };
    let reading = format!("{path} is read as {}{doubt}. Is the text below right?", encoding.name());
    let question = match refusal {
        Some(refusal) => Confirm::new("Not saved", format!("{refusal}.\n{reading}")),
        None => Confirm::new("Convert to UTF-8", reading),
    };
    let mut question = with_conversion(question, path, &document.saved.text, None);
    if encoding.charset().is_some() {
        let path = path.to_owned();
        question = question.choice('e', "Choose another encoding", |app| pick(app, path, true));
    }
    app.show(question);
    Ok(())
}

fn pick(app: &mut App, path: String, then_convert: bool) -> Result<()> {
    let saved = &app.load(&path)?.saved;
    let Some(current) = saved.encoding.charset() else {
        let message = format!("the file is {}, and can be nothing else", saved.encoding.name());
        return Err(Error::new(message).in_file(path));
    };
    let bytes = saved.encode()?;
    let mut charsets = Vec::new();
    let mut items = Vec::new();
    for charset in [current].into_iter().chain(Charset::all().filter(|it| *it != current)) {
        let Some(text) = charset.decode(&bytes) else { continue };
        let label = format!("{:<14}", charset.name());
        let sample = samples(&text).next().unwrap_or_default();
        let sample: String = sample.chars().take(SAMPLE_LENGTH / 2).collect();
        items.push(Item::new(label, sample).with_note(charset.script()));
        charsets.push(charset);
    }
    let title = format!("Which reading of {path} is right?");
    app.show(Picker::new(title, items, move |app, index| {
        take(app, &path, charsets[index], then_convert)
    }));
    Ok(())
}

fn take(app: &mut App, path: &str, charset: Charset, then_convert: bool) -> Result<()> {
    require_no_conflict(app, path)?;
    let saved = app.load(path)?.saved.clone();
    let Some(file) = saved.read_as(Encoding::Chosen(charset)) else {
        let text = charset.decode(&saved.encode()?).ok_or_else(|| unreadable(path, charset))?;
        let message = format!(
            "Saving {path} as {} would change bytes that you did not edit, so it can be read that \
             way only by converting it. Is the text below right?",
            charset.name()
        );
        let question = Confirm::new("Convert to UTF-8", message);
        app.show(with_conversion(question, path, &text, Some(charset)));
        return Ok(());
    };
    let remembered = encoding_choices::remember(app.model.root(), &file);
    super::recode::read_again(app.load(path)?, file);
    app.model.touch(path);
    app.say(format!("{path} is read as {}", charset.name()));
    app.report(remembered);
    if then_convert { ask_to_convert(app, path, None) } else { Ok(()) }
}

/// `reading` is the encoding to convert from, if that is not the one in use.
fn with_conversion(question: Confirm, path: &str, text: &str, reading: Option<Charset>) -> Confirm {
    let path = path.to_owned();
    let details = samples(text).take(SAMPLE_LINES).map(Line::from).collect();
    question.with_details(details).guarded().choice('c', "Convert to UTF-8 and save", move |app| {
        require_no_conflict(app, &path)?;
        let document = app.load(&path)?;
        let text = match reading {
            Some(charset) => recode(&document.saved, document.text(), charset),
            None => document.text().to_owned(),
        };
        save::write(app, SourceFile::new(path, text, Encoding::Utf8))
    })
}

fn require_no_conflict(app: &mut App, path: &str) -> Result<()> {
    if outside::take_outside_change(app, path)? == Reconciled::Conflict {
        let help = format!("settle that first, with {}", app.key_for("app.notices"));
        return Err(Error::of(ErrorKind::Conflict, "the file has changed on disk")
            .in_file(path)
            .with_help(help));
    }
    Ok(())
}

fn unreadable(path: &str, charset: Charset) -> Error {
    Error::new(format!("the file is not {}", charset.name())).in_file(path)
}

/// The lines that are not all ASCII, each from shortly before the first character that is not.
fn samples(text: &str) -> impl Iterator<Item = String> {
    text.lines().filter_map(|line| {
        let first = line.find(|c: char| !c.is_ascii())?;
        Some(line[first.saturating_sub(10)..].trim().chars().take(SAMPLE_LENGTH).collect())
    })
}
