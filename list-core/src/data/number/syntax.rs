//! Recognising the number syntax of R7RS, section 7.1.1, by recursive descent.
//!
//! A number has optional *prefixes* for radix and exactness, such as `#x` and `#e`. Then comes one
//! real number, or two for a complex number: `1+2i` is *rectangular* and `1@2` is *polar*. A real
//! number is a sign and a *magnitude*, such as `12`, `1/2`, `1.5e3` or `inf.0`. Each `split_`
//! function takes one such piece from the start of a text, and returns it with the rest of the text.
//!
//! The methods belong to a `Notation`, which has the radix, and the *exponent marks*: the letters,
//! such as `e`, that may start an exponent. All functions return `None` if the text does not fit.
//!
//! This module only cuts the text into pieces, and `evaluate` computes the value. The printer needs
//! only the first step, to know which symbols look like numbers and must go between bars.

/// The letters that can start an exponent in R6RS, where they also choose a precision.
pub(super) const R6RS_EXPONENT_MARKS: &[char] = &['e', 'E', 's', 'S', 'f', 'F', 'd', 'D', 'l', 'L'];
const R7RS_EXPONENT_MARKS: &[char] = &['e', 'E'];

/// Text that has the form of a number.
pub(crate) struct Syntax<'a> {
    pub(super) radix: u32,
    /// `None` if there is no `#e` or `#i`.
    pub(super) exactness: Option<Exactness>,
    pub(super) coordinates: Coordinates<'a>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Exactness {
    Exact,
    Inexact,
}

#[derive(Clone, Copy)]
pub(super) enum Coordinates<'a> {
    /// A part that is not written is `0`.
    Rectangular {
        real: RealSyntax<'a>,
        imaginary: RealSyntax<'a>,
    },
    Polar {
        radius: RealSyntax<'a>,
        angle: RealSyntax<'a>,
    },
}

#[derive(Clone, Copy)]
pub(super) struct RealSyntax<'a> {
    pub is_negative: bool,
    pub magnitude: Magnitude<'a>,
}

#[derive(Clone, Copy)]
pub(super) enum Magnitude<'a> {
    /// An integer has the denominator `1`.
    Ratio {
        numerator: &'a str,
        denominator: &'a str,
    },
    Decimal(Decimal<'a>),
    /// Infinity or NaN.
    NonFinite(f64),
}

/// A magnitude with a point or an exponent. The examples are for `12.5e-3`.
#[derive(Clone, Copy)]
pub(super) struct Decimal<'a> {
    /// `12.5e-3`
    pub text: &'a str,
    /// `12`, which may be empty.
    pub whole: &'a str,
    /// `5`, which may be empty.
    pub fraction: &'a str,
    /// `-3`, or `0` if there is no exponent.
    pub exponent: &'a str,
}

impl<'a> Syntax<'a> {
    /// Cuts `text` into the pieces of a number, or returns `None` if `text` is not one.
    ///
    /// With `has_precisions`, an exponent may also follow `s`, `f`, `d` or `l`, as in R6RS.
    pub fn of(text: &'a str, has_precisions: bool) -> Option<Self> {
        let (prefixes, rest) = split_prefixes(text)?;
        let radix = prefixes.radix.unwrap_or(10);
        let exponent_marks = if has_precisions { R6RS_EXPONENT_MARKS } else { R7RS_EXPONENT_MARKS };
        let coordinates = Notation { radix, exponent_marks }.parse_coordinates(rest)?;
        Some(Self { radix, exactness: prefixes.exactness, coordinates })
    }

    /// As [`of`](Self::of), for text in which only `e` can start an exponent.
    #[inline]
    pub(super) fn of_r7rs(text: &'a str) -> Option<Self> {
        let has_precisions = false;
        Self::of(text, has_precisions)
    }
}

impl<'a> Magnitude<'a> {
    const fn integer(digits: &'a str) -> Self {
        Self::Ratio { numerator: digits, denominator: "1" }
    }
}

#[derive(Default)]
struct Prefixes {
    radix: Option<u32>,
    exactness: Option<Exactness>,
}

/// Splits off the prefixes, such as `#x#e`, in either order. Returns `None` for an unknown prefix,
/// and for a second radix or a second exactness.
fn split_prefixes(mut text: &str) -> Option<(Prefixes, &str)> {
    let mut prefixes = Prefixes::default();
    while let [b'#', letter, ..] = text.as_bytes() {
        match letter.to_ascii_lowercase() {
            b'b' if prefixes.radix.is_none() => prefixes.radix = Some(2),
            b'o' if prefixes.radix.is_none() => prefixes.radix = Some(8),
            b'd' if prefixes.radix.is_none() => prefixes.radix = Some(10),
            b'x' if prefixes.radix.is_none() => prefixes.radix = Some(16),
            b'e' if prefixes.exactness.is_none() => prefixes.exactness = Some(Exactness::Exact),
            b'i' if prefixes.exactness.is_none() => prefixes.exactness = Some(Exactness::Inexact),
            _ => return None,
        }
        text = &text[2..];
    }
    Some((prefixes, text))
}

/// How the real numbers after the prefixes are written.
#[derive(Clone, Copy)]
struct Notation {
    radix: u32,
    exponent_marks: &'static [char],
}

impl Notation {
    /// Recognises the whole of `text` as one of the forms `+2i`, `1`, `1@2` and `1+2i`, which it
    /// tries in that order. A real or imaginary part that is not written is zero.
    fn parse_coordinates(self, text: &str) -> Option<Coordinates<'_>> {
        let zero = RealSyntax { is_negative: false, magnitude: Magnitude::integer("0") };
        if let Some(imaginary) = self.parse_imaginary(text) {
            return Some(Coordinates::Rectangular { real: zero, imaginary });
        }

        // What follows the first real number decides between the other three forms.
        let (first, rest) = self.split_real(text)?;
        if rest.is_empty() {
            Some(Coordinates::Rectangular { real: first, imaginary: zero })
        } else if let Some(angle) = rest.strip_prefix('@') {
            Some(Coordinates::Polar { radius: first, angle: self.parse_real(angle)? })
        } else {
            Some(Coordinates::Rectangular { real: first, imaginary: self.parse_imaginary(rest)? })
        }
    }

    /// Recognises the whole of `text` as an imaginary part, and returns its coefficient: `-2.5` for
    /// `-2.5i`. It must have a sign, so `2i` is not a number.
    fn parse_imaginary(self, text: &str) -> Option<RealSyntax<'_>> {
        let coefficient = text.strip_suffix(['i', 'I'])?;
        let (sign, unsigned) = split_sign(coefficient);
        if sign.is_empty() {
            return None;
        }
        if unsigned.is_empty() {
            // `+i` is short for `+1i`.
            return Some(RealSyntax {
                is_negative: sign == "-",
                magnitude: Magnitude::integer("1"),
            });
        }
        self.parse_real(coefficient)
    }

    /// Recognises the whole of `text` as a real number.
    fn parse_real(self, text: &str) -> Option<RealSyntax<'_>> {
        let (real, rest) = self.split_real(text)?;
        rest.is_empty().then_some(real)
    }

    /// Splits off a real number: an optional sign, and a magnitude.
    fn split_real(self, text: &str) -> Option<(RealSyntax<'_>, &str)> {
        let (sign, unsigned) = split_sign(text);
        // Infinity and NaN need a sign: `inf.0` is a symbol.
        let non_finite = if sign.is_empty() { None } else { split_non_finite(unsigned) };
        let (magnitude, rest) = non_finite.or_else(|| self.split_finite(unsigned))?;
        Some((RealSyntax { is_negative: sign == "-", magnitude }, rest))
    }

    /// Splits off a ratio, a decimal or an integer. What follows the first digits decides which.
    fn split_finite(self, text: &str) -> Option<(Magnitude<'_>, &str)> {
        let (digits, rest) = split_digits(text, self.radix);

        let is_decimal = rest.starts_with('.') || rest.starts_with(self.exponent_marks);
        // Only radix 10 has decimals.
        if self.radix == 10 && is_decimal {
            return self.split_decimal(text);
        }

        // Only a decimal, such as `.5`, may start without a digit.
        if digits.is_empty() {
            return None;
        }
        let Some(after_slash) = rest.strip_prefix('/') else {
            return Some((Magnitude::integer(digits), rest));
        };
        let (denominator, rest) = split_digits(after_slash, self.radix);
        if denominator.is_empty() {
            return None;
        }
        Some((Magnitude::Ratio { numerator: digits, denominator }, rest))
    }

    /// Splits off a decimal, such as `1.5`, `.5`, `1.` or `1e-3`.
    fn split_decimal(self, text: &str) -> Option<(Magnitude<'_>, &str)> {
        let (whole, rest) = split_digits(text, 10);
        let (fraction, rest) = match rest.strip_prefix('.') {
            Some(after_point) => split_digits(after_point, 10),
            None => ("", rest),
        };
        if whole.is_empty() && fraction.is_empty() {
            return None;
        }

        let (exponent, rest) = match rest.strip_prefix(self.exponent_marks) {
            Some(after_mark) => split_exponent(after_mark)?,
            None => ("0", rest),
        };

        let decimal_len = text.len() - rest.len();
        let decimal = Decimal { text: &text[..decimal_len], whole, fraction, exponent };
        Some((Magnitude::Decimal(decimal), rest))
    }
}

/// Splits off `inf.0` or `nan.0`, in upper or lower case.
fn split_non_finite(text: &str) -> Option<(Magnitude<'_>, &str)> {
    for (name, value) in [("inf.0", f64::INFINITY), ("nan.0", f64::NAN)] {
        if let Some((start, rest)) = text.split_at_checked(name.len())
            && start.eq_ignore_ascii_case(name)
        {
            return Some((Magnitude::NonFinite(value), rest));
        }
    }
    None
}

/// Splits off an optional sign and at least one decimal digit.
fn split_exponent(text: &str) -> Option<(&str, &str)> {
    let (sign, unsigned) = split_sign(text);
    let (digits, _) = split_digits(unsigned, 10);
    if digits.is_empty() {
        return None;
    }
    Some(text.split_at(sign.len() + digits.len()))
}

/// Splits off all the leading digits, of which there may be none.
fn split_digits(text: &str, radix: u32) -> (&str, &str) {
    let first_other = text.bytes().position(|byte| !char::from(byte).is_digit(radix));
    text.split_at(first_other.unwrap_or(text.len()))
}

/// Splits off `+` or `-`. The sign is empty if there is none.
pub(super) fn split_sign(text: &str) -> (&str, &str) {
    if text.starts_with(['+', '-']) { text.split_at(1) } else { ("", text) }
}
