//! How a dialect spells booleans and names, and which atoms it leaves to the type.

use crate::serde::Error;
use crate::{Dialect, Marker, ReadOptions, Value, WriteOptions};

/// A list that starts with one of these is most likely code that was pasted with its quote.
pub(super) const QUOTES: [&str; 2] = ["quote", "quasiquote"];

pub(super) struct Words {
    reading: ReadOptions,
    /// Of false and true.
    pub spellings: [&'static str; 2],
    /// The datums that those are read as.
    truths: [Value; 2],
}

pub(super) enum Numeral {
    Integer(i64),
    Float(f64),
}

impl Words {
    pub fn new(dialect: Dialect) -> Self {
        let spellings = match dialect {
            Dialect::Scheme | Dialect::R7rs | Dialect::Dsssl => ["#f", "#t"],
            Dialect::Data | Dialect::SmtLib => ["false", "true"],
            Dialect::KiCad => ["no", "yes"],
            Dialect::EmacsLisp => ["nil", "t"],
        };
        let reading = ReadOptions::new().dialect(dialect);
        Self {
            reading,
            spellings,
            truths: spellings.map(|word| reading.read(word).unwrap_or_default()),
        }
    }

    pub fn truth(&self, b: bool) -> Value {
        self.truths[usize::from(b)].clone()
    }

    pub fn as_bool(&self, datum: &Value) -> Option<bool> {
        self.truths.iter().position(|truth| truth == datum).map(|index| index == 1)
    }

    /// Whether `()` is also false, as in Emacs Lisp.
    pub fn has_nil(&self) -> bool {
        self.truths[0].is_null()
    }

    /// The number that an atom of another kind stands for. KiCad reads one from any text that looks so,
    /// and to Emacs a character is an integer.
    pub fn number_in(&self, atom: &Value, is_whole: bool) -> Option<Numeral> {
        match self.reading.dialect {
            Dialect::EmacsLisp => Some(Numeral::Integer(u32::from(atom.as_char()?).into())),
            Dialect::KiCad => {
                let text = atom.name().or(atom.float_spelling())?;
                let float = text.parse().ok().filter(|x: &f64| x.is_finite()).map(Numeral::Float);
                text.parse().ok().filter(|_| is_whole).map(Numeral::Integer).or(float)
            }
            _ => None,
        }
    }

    /// The text that a number stands for in KiCad.
    pub fn text_in(&self, atom: &Value) -> Option<String> {
        let is_text = self.reading.dialect == Dialect::KiCad && atom.as_number().is_some();
        is_text.then(|| WriteOptions::new().dialect(Dialect::KiCad).to_string(atom).ok())?
    }

    /// The character that an integer stands for in Emacs Lisp.
    pub fn char_in(&self, atom: &Value) -> Option<char> {
        let code = u32::try_from(atom).ok().filter(|_| self.reading.dialect == Dialect::EmacsLisp);
        code.and_then(char::from_u32)
    }

    /// The datum for `prefix` and `name`, if every Lisp reads that without bars or escapes.
    fn bare(&self, prefix: &str, name: &str) -> Option<Value> {
        let is_initial = |c: char| c.is_alphabetic() || "!$%&*/<=>^_~".contains(c);
        let is_plain = name.starts_with(is_initial)
            && !(prefix.is_empty() && QUOTES.contains(&name))
            && name.chars().all(|c| is_initial(c) || c.is_ascii_digit() || "+-.?".contains(c));
        let datum = self.reading.read(is_plain.then(|| [prefix, name].concat())?).ok()?;
        let read_name = if prefix.is_empty() { datum.as_symbol() } else { datum.property_name() };
        (read_name == Some(name) && self.as_bool(&datum).is_none()).then_some(datum)
    }

    /// A name as a symbol after `prefix`, or else as a string. A number stays as it is.
    pub fn key(&self, prefix: &str, key: &Value) -> Value {
        key.name()
            .map_or(key.clone(), |name| self.bare(prefix, name).unwrap_or_else(|| name.into()))
    }
}

/// The string of Emacs's `#("text" 0 4 (face bold))`, and any other datum as it is.
pub(super) fn without_properties(datum: &Value) -> &Value {
    match datum.slots() {
        Some([tag, text, ..]) if *tag == Marker::Propertized.into() => text,
        _ => datum,
    }
}

/// Whether a head is a struct's name, whatever the case and the word separators.
pub(super) fn is_name_of(head: &Value, name: &str) -> bool {
    let letters =
        |text| str::chars(text).filter(|c| !"-_".contains(*c)).flat_map(char::to_lowercase);
    head.name().is_some_and(|head| letters(head).eq(letters(name)))
}

/// A key is read without its colon, so a field named with one would never be found.
pub(super) fn check_field_name(field: &str) -> Result<(), Error> {
    match field.strip_prefix(':').filter(|name| !name.is_empty()) {
        Some(name) => {
            Err(Error::new(format_args!("name the field `{name}`; it then takes `{field}` too")))
        }
        None => Ok(()),
    }
}
