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

/// Exact numbers ignore a precision, as Rust's integers do.
fn rounded(number: &Number, precision: Option<usize>) -> String {
    match (precision.filter(|_| !number.is_exact()), number.to_f64()) {
        (Some(decimals), Some(x)) if x.is_finite() => format!("{x:.decimals$}"),
        (Some(_), None) => {
            let [real, imaginary] =
                [number.real_part(), number.imag_part()].map(|part| rounded(&part, precision));
            format!(
                "{real}{}{imaginary}i",
                if imaginary.starts_with(['+', '-']) { "" } else { "+" }
            )
        }
        _ => number.to_string(),
    }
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
