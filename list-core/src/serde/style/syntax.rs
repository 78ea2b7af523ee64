//! What a style and its dialect decide about single datums.
//!
//! That is how booleans and names are spelled, which atoms can fill a type of another kind, and which
//! lists are entries. An *entry* is a list that starts with its key, such as `(port 80)`.

use crate::serde::lists::{elements, is_sequence, only_element};
use crate::serde::{Error, READING};
use crate::{Dialect, Marker, ReadOptions, Value, WriteOptions};

/// A list that starts with one of these is most likely code that was pasted with its quote.
const QUOTES: [&str; 2] = ["quote", "quasiquote"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum StyleKind {
    /// `(name (key value) …)`
    Forms,
    /// `(:key value …)`
    Plist,
}

pub(super) struct StyleSyntax {
    kind: StyleKind,
    dialect: Dialect,
    true_word: BoolWord,
    false_word: BoolWord,
}

/// A dialect's word for true or for false.
struct BoolWord {
    spelling: &'static str,
    datum: Value,
}

/// The kind of number that a Rust type asks for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum WantedNumber {
    Integer,
    Float,
}

/// A number that is written as some other kind of atom.
pub(super) enum ImpliedNumber {
    Integer(i64),
    Float(f64),
}

impl StyleSyntax {
    pub fn new(kind: StyleKind, dialect: Dialect) -> Self {
        let (true_spelling, false_spelling) = match dialect {
            Dialect::Scheme | Dialect::R7rs | Dialect::Dsssl => ("#t", "#f"),
            Dialect::Data | Dialect::SmtLib => ("true", "false"),
            Dialect::KiCad => ("yes", "no"),
            Dialect::EmacsLisp => ("t", "nil"),
        };
        let word = |spelling: &'static str| {
            let datum = ReadOptions::new().dialect(dialect).read(spelling).unwrap_or_default();
            BoolWord { spelling, datum }
        };
        Self { kind, dialect, true_word: word(true_spelling), false_word: word(false_spelling) }
    }

    pub fn is_plist(&self) -> bool {
        self.kind == StyleKind::Plist
    }

    pub fn is_emacs(&self) -> bool {
        self.dialect == Dialect::EmacsLisp
    }

    /// Returns the datum that the dialect writes for a boolean, number or string.
    pub fn atom_datum(&self, atom: &Value) -> Value {
        match atom.as_bool() {
            Some(true) => self.true_word.datum.clone(),
            Some(false) => self.false_word.datum.clone(),
            None => self.negation_of(atom).unwrap_or_else(|| atom.clone()),
        }
    }

    /// Returns the list `(- 1)` for the number -1 in SMT-LIB, which has no negative literals.
    fn negation_of(&self, atom: &Value) -> Option<Value> {
        if self.dialect != Dialect::SmtLib || !atom.as_f64()?.is_sign_negative() {
            return None;
        }
        // The printer writes that list, so we read it from there.
        self.read(&WriteOptions::new().dialect(Dialect::SmtLib).to_string(atom).ok()?)
    }

    /// Returns the number -1 for the list `(- 1)` in SMT-LIB, and `None` for anything else.
    #[inline]
    pub fn as_negative_number(&self, datum: &Value) -> Option<Value> {
        if self.dialect != Dialect::SmtLib {
            return None;
        }
        let [head, operands] = datum.fields()?;
        let magnitude = only_element(operands)?;
        if head.as_symbol() != Some("-") || !magnitude.is_number() {
            return None;
        }
        // Negating the text works for numbers of any size.
        READING.read(format!("-{magnitude}")).ok().filter(Value::is_number)
    }

    /// Returns the boolean that a datum stands for in this dialect, if it stands for one.
    pub fn as_bool(&self, datum: &Value) -> Option<bool> {
        if *datum == self.true_word.datum {
            Some(true)
        } else if *datum == self.false_word.datum || self.is_json_false(datum) {
            Some(false)
        } else {
            None
        }
    }

    /// Whether the datum is one of the words that Emacs has for JSON's false, which must differ from
    /// `nil`. `json-read` gives `:json-false`, and `json-parse-string` gives `:false`.
    fn is_json_false(&self, datum: &Value) -> bool {
        self.is_emacs() && matches!(datum.as_keyword(), Some("json-false" | "false"))
    }

    /// Returns a text such as "`yes` or `no`", for error messages.
    pub fn describe_bools(&self) -> String {
        format!("`{}` or `{}`", self.true_word.spelling, self.false_word.spelling)
    }

    /// Whether the empty list is also false, as `nil` is in Emacs Lisp.
    pub fn is_nil_false(&self) -> bool {
        self.false_word.datum.is_null()
    }

    /// Returns the number that an atom stands for in this dialect, where a type asks for a number.
    /// Returns `None` if the dialect has no such rule for the atom, which is then read as it is.
    pub fn implied_number(&self, atom: &Value, wanted: WantedNumber) -> Option<ImpliedNumber> {
        match self.dialect {
            // To Emacs, the character `?a` is the integer 97.
            Dialect::EmacsLisp => Some(ImpliedNumber::Integer(u32::from(atom.as_char()?).into())),
            // KiCad reads a number from any text that looks like one, such as `0012`, `"7"` or `-0`.
            Dialect::KiCad => parse_number(atom.name().or(atom.float_spelling())?, wanted),
            _ => None,
        }
    }

    /// Returns the spelling of a number in KiCad, where a name such as `1.10` needs no quotes.
    pub fn number_as_text(&self, atom: &Value) -> Option<String> {
        if self.dialect != Dialect::KiCad || !atom.is_number() {
            return None;
        }
        WriteOptions::new().dialect(Dialect::KiCad).to_string(atom).ok()
    }

    /// Returns the character for an integer in Emacs Lisp, which prints characters as integers.
    pub fn integer_as_char(&self, atom: &Value) -> Option<char> {
        if self.dialect != Dialect::EmacsLisp {
            return None;
        }
        char::from_u32(u32::try_from(atom).ok()?)
    }

    /// Returns a name as the symbol `name`, or as a string if the symbol would need escapes or mean
    /// something else, as `nil` does in Emacs Lisp. A datum that is no name, such as a number, stays as
    /// it is.
    pub fn name_datum(&self, name: &Value) -> Value {
        let Some(text) = name.name() else { return name.clone() };
        self.plain_symbol(text).unwrap_or_else(|| text.into())
    }

    /// Returns a name as the key `:name`, or as a string if that key would need escapes. A datum that is
    /// no name, such as a number, stays as it is.
    pub fn property_datum(&self, name: &Value) -> Value {
        let Some(text) = name.name() else { return name.clone() };
        self.plain_property(text).unwrap_or_else(|| text.into())
    }

    /// Returns the symbol itself if the dialect writes it without escapes and it has no other meaning
    /// here, and otherwise its name as a string. Unlike `name_datum`, this allows names such as `+` or `a:b`.
    pub fn symbol_datum(&self, symbol: &Value) -> Value {
        let name = symbol.as_symbol().unwrap_or_default();
        let text = WriteOptions::new().dialect(self.dialect).to_string(symbol);
        let is_written_bare = text.is_ok_and(|text| text == name);
        let reads_back = is_written_bare && self.read(name).as_ref() == Some(symbol);

        let could_start_negation = self.dialect == Dialect::SmtLib && name == "-";
        let has_other_meaning = self.as_bool(symbol).is_some()
            || symbol.property_name().is_some()
            || QUOTES.contains(&name)
            || could_start_negation;
        if reads_back && !has_other_meaning { symbol.clone() } else { name.into() }
    }

    /// Returns the keyword for a variant that is renamed to `:ping`. Returns `None` if the name has no
    /// colon, would need escapes, or would be read as a boolean, as `:false` is in Emacs Lisp.
    pub fn keyword_datum(&self, symbol: &Value) -> Option<Value> {
        let keyword = self.plain_property(symbol.property_name()?)?;
        self.as_bool(&keyword).is_none().then_some(keyword)
    }

    /// Returns the symbol, if any Lisp reads it without escapes and it has no other meaning here.
    fn plain_symbol(&self, name: &str) -> Option<Value> {
        if !is_plain_name(name) || QUOTES.contains(&name) {
            return None;
        }
        let datum = self.read(name)?;
        let is_only_a_name = datum.as_symbol() == Some(name) && self.as_bool(&datum).is_none();
        is_only_a_name.then_some(datum)
    }

    /// Returns what the dialect reads from `:name`, a keyword or a symbol, if it needs no escapes.
    fn plain_property(&self, name: &str) -> Option<Value> {
        if !is_plain_name(name) {
            return None;
        }
        self.read(&[":", name].concat()).filter(|datum| datum.property_name() == Some(name))
    }

    fn read(&self, text: &str) -> Option<Value> {
        ReadOptions::new().dialect(self.dialect).read(text).ok()
    }

    /// Whether the datum starts with an atom that can be its key, as `(port 80)` does. SMT-LIB's `(- 1)`
    /// is a number, and so no entry.
    pub fn is_entry(&self, datum: &Value) -> bool {
        starts_with_atom(datum) && self.as_negative_number(datum).is_none()
    }

    /// Whether the datum is a list or vector of entries, such as `((a 1) (b 2))`. It may be empty.
    pub fn is_sequence_of_entries(&self, datum: &Value) -> bool {
        is_sequence(datum) && elements(datum).all(|element| self.is_entry(element))
    }

    /// Whether the datum is a symbol followed by any number of entries, such as `(server (port 1))`.
    pub fn is_symbol_with_entries(&self, datum: &Value) -> bool {
        let Some([head, rest]) = datum.fields() else { return false };
        head.is_symbol() && rest.is_list() && self.is_sequence_of_entries(rest)
    }
}

/// Parses a finite number as Rust does. An integer is tried first only if one is wanted, so that
/// `-0` keeps its sign as a float.
fn parse_number(text: &str, wanted: WantedNumber) -> Option<ImpliedNumber> {
    if wanted == WantedNumber::Integer
        && let Ok(n) = text.parse()
    {
        return Some(ImpliedNumber::Integer(n));
    }
    let x: f64 = text.parse().ok()?;
    x.is_finite().then_some(ImpliedNumber::Float(x))
}

/// Whether every Lisp reads this name as a symbol, without bars or escapes.
fn is_plain_name(name: &str) -> bool {
    let can_start = |c: char| c.is_alphabetic() || "!$%&*/<=>^_~".contains(c);
    let can_follow = |c: char| can_start(c) || c.is_ascii_digit() || "+-.?".contains(c);
    name.starts_with(can_start) && name.chars().all(can_follow)
}

/// Whether the datum is a pair whose car is an atom other than `()`.
pub(super) fn starts_with_atom(datum: &Value) -> bool {
    datum.fields().is_some_and(|[head, _]| !head.is_container() && !head.is_null())
}

/// Returns the text of a symbol, string or keyword. For `:name` and `#:name` that is `name`.
pub(super) fn name_of(datum: &Value) -> Option<&str> {
    datum.property_name().or_else(|| datum.name())
}

/// Refuses `'x`. It is the list `(quote x)`, and so would pass for an entry or a sequence of two.
pub(super) fn check_unquoted(datum: &Value) -> Result<(), Error> {
    let Some([head, rest]) = datum.fields() else { return Ok(()) };
    let starts_with_quote = head.as_symbol().is_some_and(|name| QUOTES.contains(&name));
    if starts_with_quote && rest.is_pair() && rest.iter().nth(1).is_none() {
        return Err(Error::new("this is data, and takes no quote").at(datum));
    }
    Ok(())
}

/// Returns the string of Emacs's `#("text" 0 4 (face bold))`, and any other datum as it is.
pub(super) fn without_text_properties(datum: &Value) -> &Value {
    match datum.slots() {
        Some([tag, text, ..]) if *tag == Marker::Propertized.into() => text,
        _ => datum,
    }
}

/// Refuses a field that is renamed to `:name`. A key is read without its colon, so it would never
/// match such a field.
pub(super) fn check_no_leading_colon(field: &str) -> Result<(), Error> {
    match field.strip_prefix(':') {
        None | Some("") => Ok(()),
        Some(name) => {
            Err(Error::new(format_args!("name the field `{name}`; it then takes `{field}` too")))
        }
    }
}
