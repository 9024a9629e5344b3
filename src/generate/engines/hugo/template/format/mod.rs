//! Printing values as Go's `fmt` does.

mod number;
mod printer;
mod quote;

use printer::{Printer, Spec};

use super::{Result, Value};

/// What a template that is not HTML prints for nil.
pub const NO_VALUE: &str = "<no value>";

/// Go takes a larger width or precision for a mistake.
const WIDTH_LIMIT: usize = 1_000_000;

/// The value under `%v`. One that is too large or too deeply nested is cut short.
pub fn print(value: &Value) -> String {
    let mut printer = Printer::default();
    printer.plain(value);
    printer.out
}

/// What `print` gives: a space goes between two values of which neither is text.
pub fn print_all(values: &[Value]) -> Result<String> {
    let mut printer = Printer::default();
    for (index, value) in values.iter().enumerate() {
        if index > 0 && value.as_str().is_none() && values[index - 1].as_str().is_none() {
            printer.out.push(' ');
        }
        printer.plain(value);
    }
    printer.finish()
}

/// What `println` gives.
pub fn print_line(values: &[Value]) -> Result<String> {
    let mut printer = Printer::default();
    for (index, value) in values.iter().enumerate() {
        if index > 0 {
            printer.out.push(' ');
        }
        printer.plain(value);
    }
    printer.out.push('\n');
    printer.finish()
}

pub fn printf(format: &str, arguments: &[Value]) -> Result<String> {
    let mut printer = Printer::default();
    printer.out.reserve(format.len() + 32);
    let mut reader =
        Reader { rest: format, arguments, next: 0, is_reordered: false, has_bad_index: false };
    while let Some((text, rest)) = reader.rest.split_once('%') {
        printer.out.push_str(text);
        reader.rest = rest;
        reader.directive(&mut printer);
    }
    printer.out.push_str(reader.rest);
    if !reader.is_reordered && reader.next < arguments.len() {
        for (index, extra) in arguments[reader.next..].iter().enumerate() {
            printer.out.push_str(if index == 0 { "%!(EXTRA " } else { ", " });
            printer.typed(extra, Spec::PLAIN);
        }
        printer.out.push(')');
    }
    printer.finish()
}

/// Reads the directives of a format.
struct Reader<'a> {
    rest: &'a str,
    arguments: &'a [Value],
    next: usize,
    is_reordered: bool,
    has_bad_index: bool,
}

impl Reader<'_> {
    /// Reads and prints what follows one `%`.
    fn directive(&mut self, printer: &mut Printer) {
        self.has_bad_index = false;
        let spec = self.spec(&mut printer.out);
        let mut characters = self.rest.chars();
        let Some(verb) = characters.next() else { return printer.out.push_str("%!(NOVERB)") };
        self.rest = characters.as_str();
        if verb == '%' {
            printer.out.push('%');
        } else if self.has_bad_index {
            printer.out.push_str(&format!("%!{verb}(BADINDEX)"));
        } else if let Some(argument) = self.arguments.get(self.next) {
            self.next += 1;
            printer.argument(argument, Spec { verb, plus: spec.plus && verb != 'v', ..spec });
        } else {
            printer.out.push_str(&format!("%!{verb}(MISSING)"));
        }
    }

    fn spec(&mut self, out: &mut String) -> Spec {
        let mut spec = Spec::PLAIN;
        loop {
            match self.rest.as_bytes().first() {
                Some(b'#') => spec.sharp = true,
                Some(b'0') => spec.zero = true,
                Some(b'+') => spec.plus = true,
                Some(b'-') => spec.minus = true,
                Some(b' ') => spec.space = true,
                _ => break,
            }
            self.rest = &self.rest[1..];
        }
        self.index();
        if !self.skip('*') {
            spec.width = self.number();
        } else if let Some(width) = self.number_argument() {
            spec.minus |= width < 0;
            spec.width = width.unsigned_abs() as usize;
        } else {
            out.push_str("%!(BADWIDTH)");
        }
        if self.rest.len() > 1 && self.skip('.') {
            self.index();
            spec.precision = if self.skip('*') {
                self.number_argument().and_then(|it| it.try_into().ok())
            } else {
                Some(self.number())
            };
            if spec.precision.is_none() {
                out.push_str("%!(BADPREC)");
            }
        }
        self.index();
        spec.zero &= !spec.minus;
        spec
    }

    fn skip(&mut self, mark: char) -> bool {
        let Some(rest) = self.rest.strip_prefix(mark) else { return false };
        self.rest = rest;
        true
    }

    /// Reads digits. Go gives up on the whole format at a number that is too large.
    fn number(&mut self) -> usize {
        let (digits, rest) =
            self.rest.split_at(self.rest.bytes().take_while(u8::is_ascii_digit).count());
        let number = if digits.is_empty() { 0 } else { digits.parse().unwrap_or(usize::MAX) };
        self.rest = if number > WIDTH_LIMIT { "" } else { rest };
        number
    }

    fn number_argument(&mut self) -> Option<i64> {
        let argument = self.arguments.get(self.next)?;
        self.next += 1;
        match argument {
            Value::Int(number) if number.unsigned_abs() <= WIDTH_LIMIT as u64 => Some(*number),
            _ => None,
        }
    }

    /// Reads the choice of an argument, such as `[2]`.
    fn index(&mut self) {
        if !self.skip('[') {
            return;
        }
        self.is_reordered = true;
        let (digits, rest) = self.rest.split_once(']').unwrap_or(("", self.rest));
        self.rest = rest;
        match digits.parse::<usize>() {
            Ok(number) if (1..=self.arguments.len()).contains(&number) => self.next = number - 1,
            _ => self.has_bad_index = true,
        }
    }
}
