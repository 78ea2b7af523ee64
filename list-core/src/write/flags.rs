//! What the flags of a format string do to a datum.

use std::fmt::{self, Alignment, Formatter, Write};

use super::{WriteOptions, WriteStyle};
use crate::{Datum, Mode, Number};

pub(super) fn format<M: Mode>(
    datum: &Datum<M>,
    style: WriteStyle,
    f: &mut Formatter<'_>,
) -> fmt::Result {
    let options = WriteOptions::new().style(style);
    let has_flags = f.width().is_some() || f.precision().is_some() || f.sign_plus();
    match (datum.as_number(), f.alternate(), f.width()) {
        (Some(number), ..) if has_flags => return format_number(number, f),
        (_, true, width) => options.pretty(width.unwrap_or(80)).to_fmt_writer(f, datum),
        (_, false, None) => options.to_fmt_writer(f, datum),
        (_, false, Some(_)) => {
            return pad(&options.to_string(datum).map_err(|_| fmt::Error)?, Alignment::Left, f);
        }
    }
    .map_err(|_| fmt::Error)
}

fn format_number(number: &Number, f: &mut Formatter<'_>) -> fmt::Result {
    let text = rounded(number, f.precision());
    let digits = text.strip_prefix('-').unwrap_or(&text);
    if !digits.starts_with(|c: char| c.is_ascii_digit()) {
        // As in `+inf.0` and `-i`, the sign is part of the name, and zeros cannot follow it.
        pad(&text, Alignment::Right, f)
    } else if f.alternate() {
        write!(f, "{}{text}", if f.sign_plus() && digits == text { "+" } else { "" })
    } else {
        f.pad_integral(digits == text, "", digits)
    }
}

/// Exact numbers ignore a precision, as Rust's integers do. This works on the text, so that printing
/// needs no arithmetic on big numbers.
fn rounded(number: &Number, precision: Option<usize>) -> String {
    let text = number.to_string();
    let Some(decimals) = precision.filter(|_| !number.is_exact()) else { return text };
    let round = |part: &str| match part.parse::<f64>() {
        Ok(x) if part.contains(['.', 'e']) => format!("{x:.decimals$}"),
        _ => part.to_owned(),
    };
    let Some(parts) = text.strip_suffix('i') else { return round(&text) };
    let mut signs = parts.rmatch_indices(['+', '-']).map(|(index, _)| index);
    let (real, signed) = parts.split_at(signs.find(|&at| !parts[..at].ends_with('e')).unwrap_or(0));
    let (sign, magnitude) = signed.split_at(1);
    let [real, magnitude] = [(real, "0"), (magnitude, "1")]
        .map(|(part, missing)| round(if part.is_empty() { missing } else { part }));
    format!("{real}{sign}{magnitude}i")
}

/// `Formatter::pad` would cut the text to the precision. With `#`, the width is a margin instead.
fn pad(text: &str, default: Alignment, f: &mut Formatter<'_>) -> fmt::Result {
    let width = f.width().filter(|_| !f.alternate()).unwrap_or(0);
    let (room, fill) = (width.saturating_sub(text.chars().count()), f.fill());
    let before = match f.align().unwrap_or(default) {
        Alignment::Left => 0,
        Alignment::Center => room / 2,
        Alignment::Right => room,
    };
    (0..before).try_for_each(|_| f.write_char(fill))?;
    f.write_str(text)?;
    (before..room).try_for_each(|_| f.write_char(fill))
}
