//! Applying the flags of a format string, as in `{:>8.2}` or `{:#60}`, to a datum.
//!
//! A number takes the flags as Rust's numbers do. Other datums take only a width and an alignment.
//! The flag `#` asks for pretty-printing, and the width is then that of the page, so that nothing
//! is padded.

use std::fmt::{self, Alignment, Formatter, Write};

use super::printer::DEFAULT_WIDTH;
use super::{WriteOptions, WriteStyle};
use crate::{Datum, Mode, Number};

/// Writes a datum to a formatter, as the formatter's flags ask.
pub(super) fn format<M: Mode>(
    datum: &Datum<M>,
    style: WriteStyle,
    f: &mut Formatter<'_>,
) -> fmt::Result {
    let has_number_flags = f.width().is_some() || f.precision().is_some() || f.sign_plus();
    if has_number_flags && let Some(number) = datum.as_number() {
        return format_number(number, f);
    }

    // The default dialect can write every datum, so an error below can only be the formatter's own.
    let options = WriteOptions::new().style(style);
    if f.alternate() {
        let page_width = f.width().unwrap_or(DEFAULT_WIDTH);
        options.pretty(page_width).to_fmt_writer(f, datum).map_err(|_| fmt::Error)
    } else if f.width().is_some() {
        let text = options.to_string(datum).map_err(|_| fmt::Error)?;
        pad(&text, Alignment::Left, f)
    } else {
        options.to_fmt_writer(f, datum).map_err(|_| fmt::Error)
    }
}

/// Writes a number with the formatter's precision, sign, fill and alignment.
fn format_number(number: &Number, f: &mut Formatter<'_>) -> fmt::Result {
    let text = match f.precision() {
        // Exact numbers ignore a precision, as Rust's integers do.
        Some(decimals) if !number.is_exact() => round_inexact(&number.to_string(), decimals),
        _ => number.to_string(),
    };
    let is_negative = text.starts_with('-');
    let unsigned = text.strip_prefix('-').unwrap_or(&text);
    let starts_with_digit = unsigned.starts_with(|c: char| c.is_ascii_digit());
    if !starts_with_digit {
        // A name such as `+inf.0` or `-i` is padded whole, and ignores the flags `+` and `0`.
        pad(&text, Alignment::Right, f)
    } else if f.alternate() {
        // With `#`, the width is that of the page, so only the flag `+` is left to apply.
        let plus = if f.sign_plus() && !is_negative { "+" } else { "" };
        write!(f, "{plus}{text}")
    } else {
        // Despite its name, `pad_integral` applies the sign, zeros and fill to any digits.
        f.pad_integral(!is_negative, "", unsigned)
    }
}

/// Rounds the text of an inexact number, which may be complex: `1.26-2.0i` with one decimal is
/// `1.3-2.0i`.
///
/// This works on the text, so that printing links no arithmetic on big numbers.
fn round_inexact(text: &str, decimals: usize) -> String {
    let Some(without_i) = text.strip_suffix('i') else { return round_real(text, decimals) };
    let (real, imaginary) = without_i.split_at(imaginary_sign_index(without_i));
    let (sign, magnitude) = imaginary.split_at(1);
    // `+i` leaves out both the real part 0 and the magnitude 1.
    let real = round_real(if real.is_empty() { "0" } else { real }, decimals);
    let magnitude = round_real(if magnitude.is_empty() { "1" } else { magnitude }, decimals);
    format!("{real}{sign}{magnitude}i")
}

/// Returns the index of the sign that starts the imaginary part: the last one that is not in an
/// exponent.
fn imaginary_sign_index(complex: &str) -> usize {
    let mut sign_indices = complex.rmatch_indices(['+', '-']).map(|(index, _)| index);
    sign_indices.find(|&index| !complex[..index].ends_with('e')).unwrap_or(0)
}

/// Rounds the text of a finite float. Any other text, such as `1` or `+inf.0`, is returned
/// unchanged.
fn round_real(text: &str, decimals: usize) -> String {
    match text.parse::<f64>() {
        Ok(x) if text.contains(['.', 'e']) => format!("{x:.decimals$}"),
        _ => text.to_owned(),
    }
}

/// Writes `text`, padded to the formatter's width. Unlike `Formatter::pad`, this never cuts the
/// text to the precision.
fn pad(text: &str, default_alignment: Alignment, f: &mut Formatter<'_>) -> fmt::Result {
    // With `#`, the width is that of the page, and asks for no padding.
    let width = if f.alternate() { 0 } else { f.width().unwrap_or(0) };
    let padding = width.saturating_sub(text.chars().count());
    let padding_before = match f.align().unwrap_or(default_alignment) {
        Alignment::Left => 0,
        Alignment::Center => padding / 2,
        Alignment::Right => padding,
    };
    write_fill(padding_before, f)?;
    f.write_str(text)?;
    write_fill(padding - padding_before, f)
}

fn write_fill(count: usize, f: &mut Formatter<'_>) -> fmt::Result {
    for _ in 0..count {
        f.write_char(f.fill())?;
    }
    Ok(())
}
