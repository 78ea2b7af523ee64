//! Writing atoms in SMT-LIB.
//!
//! SMT-LIB has no literals for negative numbers or ratios, so those are written as terms, such as
//! `(- 1)` and `(/ 1.0 3.0)`. A keyword whose name starts with `#` stands for an atom that Scheme
//! has no counterpart for, such as the bit-vector `#x0F`.

use num_bigint::BigInt;
use num_traits::{One, Pow, Signed, Zero};

use super::bit_vector::BitVectorLiteral;
use super::{
    EXACT_DECIMAL_PREFIX, is_quotable, is_reserved, is_simple_name, is_simple_symbol, solver_atoms,
    string,
};
use crate::dialect::spelling::{self, NoSpelling};
use crate::lexer::lexical::PlainNumber;
use crate::repr::{Content, TextKind};

/// As `write_atom`, but a string gets an escape such as `\u{e9}` for all but printable ASCII.
pub fn write_atom_in_term(text: &mut String, atom: Content<'_>) -> Result<(), NoSpelling> {
    match atom {
        Content::Text(TextKind::String, content) => {
            let escaped = string::escape_unprintable(content).ok_or(NoSpelling)?;
            push_string(text, &escaped);
            Ok(())
        }
        other => write_atom(text, other),
    }
}

/// Appends an atom, if SMT-LIB has a way to write it.
pub fn write_atom(text: &mut String, atom: Content<'_>) -> Result<(), NoSpelling> {
    match atom {
        Content::Null => text.push_str("()"),
        Content::Bool(b) => text.push_str(if b { "true" } else { "false" }),
        Content::Integer(n) => push_signed(text, itoa::Buffer::new().format(n)),
        Content::Float(x, decimals) if x.is_finite() => {
            let mut decimal = String::new();
            spelling::push_decimal(&mut decimal, x, decimals);
            push_signed(text, &decimal);
        }
        Content::Text(TextKind::Number, number) => write_big_number(text, number)?,
        Content::Text(TextKind::String, string) if is_quotable(string) => push_string(text, string),
        Content::Text(TextKind::Symbol, name) => write_symbol(text, name)?,
        Content::Text(TextKind::Keyword, name) => write_keyword(text, name)?,
        _ => return Err(NoSpelling),
    }
    Ok(())
}

fn push_string(text: &mut String, content: &str) {
    text.extend(["\"", &content.replace('"', "\"\""), "\""]);
}

/// Appends a symbol, between bars if it needs them. There are no escapes between bars, so some
/// names cannot be written.
fn write_symbol(text: &mut String, name: &str) -> Result<(), NoSpelling> {
    // In SMT-LIB, `let` is a reserved word but `|let|` is an ordinary symbol. To keep them distinct,
    // the reader leaves the bars in that symbol's name. So they are not added again here.
    let between_bars = name.strip_prefix('|').and_then(|rest| rest.strip_suffix('|'));
    let is_barred_reserved_word = between_bars.is_some_and(is_reserved);
    if is_simple_symbol(name) || is_barred_reserved_word {
        text.push_str(name);
    } else if is_quotable(name) && !name.contains(['|', '\\']) {
        text.extend(["|", name, "|"]);
    } else {
        return Err(NoSpelling);
    }
    Ok(())
}

/// Appends a keyword, or the atom that it stands for. Fails unless it is of one of these kinds:
///
/// | `name` | Written as | Kind of atom |
/// |---|---|---|
/// | `named` | `:named` | A keyword of SMT-LIB |
/// | `#x0F` | `#x0F` | A bit-vector |
/// | `#=3ms` | `3ms` | An atom that only solvers print |
/// | `#e10…01.0` | `10…01.0` | A whole decimal that no float can hold |
fn write_keyword(text: &mut String, name: &str) -> Result<(), NoSpelling> {
    if is_simple_name(name) {
        text.extend([":", name]);
    } else if BitVectorLiteral::parse(name).is_some() {
        text.push_str(name);
    } else if let Some(solver_atom) = solver_atoms::spelling_of_keyword(name) {
        text.push_str(solver_atom);
    } else if let Some(decimal) = name.strip_prefix(EXACT_DECIMAL_PREFIX)
        && decimal.ends_with(".0")
        && PlainNumber::parse(decimal).is_some()
    {
        push_signed(text, decimal);
    } else {
        return Err(NoSpelling);
    }
    Ok(())
}

/// Appends a number that is given in Scheme's syntax: a big integer, or a ratio such as `1/3`.
/// Fails on a complex number, such as `1+2i`.
fn write_big_number(text: &mut String, number: &str) -> Result<(), NoSpelling> {
    let is_complex = number.ends_with('i');
    if is_complex {
        return Err(NoSpelling);
    }
    let parse = |digits: &str| digits.parse::<BigInt>().map_err(|_| NoSpelling);
    match number.split_once('/') {
        Some((numerator, denominator)) => {
            push_ratio(text, &parse(numerator)?, &parse(denominator)?)
        }
        None => push_signed(text, number),
    }
    Ok(())
}

/// Appends the text of a number, but writes `-1` as `(- 1)`.
fn push_signed(text: &mut String, number: &str) {
    match number.strip_prefix('-') {
        Some(magnitude) => text.extend(["(- ", magnitude, ")"]),
        None => text.push_str(number),
    }
}

/// Appends a ratio as a decimal if that is exact, and otherwise as a division: 3/40 is `0.075`, and
/// 1/3 is `(/ 1.0 3.0)`.
fn push_ratio(text: &mut String, numerator: &BigInt, denominator: &BigInt) {
    let magnitude = numerator.abs();
    let unsigned = match decimal_places_needed(denominator) {
        Some(places) => ratio_as_decimal(magnitude, denominator, places),
        None => format!("(/ {magnitude}.0 {denominator}.0)"),
    };
    let sign = if numerator.is_negative() { "-" } else { "" };
    push_signed(text, &format!("{sign}{unsigned}"));
}

/// Returns a non-negative ratio with `places` digits after the point: 3/40 with 3 places is `0.075`.
fn ratio_as_decimal(numerator: BigInt, denominator: &BigInt, places: usize) -> String {
    // Multiplying by a power of ten drops the point: `75`.
    let scaled = (numerator * BigInt::from(10).pow(places) / denominator).to_string();
    // Zeros in front ensure that there is a digit to go before the point: `0075`.
    let missing_zeros = (places + 1).saturating_sub(scaled.len());
    let digits = "0".repeat(missing_zeros) + &scaled;
    let (whole, fraction) = digits.split_at(digits.len() - places);
    format!("{whole}.{fraction}")
}

/// Returns how many digits follow the point when a ratio with this denominator is written as a decimal,
/// or `None` if the digits never end. They end only if the denominator is 2^m * 5^n, and then there are
/// max(m, n) of them. So 40, which is 2^3 * 5, needs 3.
fn decimal_places_needed(denominator: &BigInt) -> Option<usize> {
    // Each trailing zero bit is a factor of two.
    let twos = denominator.trailing_zeros().unwrap_or(0);
    let mut other_factors = denominator >> twos;
    let mut fives = 0;
    while (&other_factors % 5_u8).is_zero() {
        other_factors /= 5_u8;
        fives += 1;
    }
    if other_factors.is_one() { Some(twos.max(fives) as usize) } else { None }
}
