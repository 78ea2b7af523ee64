//! Translates Rust's literals to Scheme text. Among tokens they mean what they mean in Rust, so
//! `0xFF` is 255, `'a'` is a character and `b"ab"` is a bytevector.

use list_core::Value;
use proc_macro2::Literal;
use syn::{Error, Lit, Result};

const INTEGER_TYPES: [&str; 12] =
    ["i8", "i16", "i32", "i64", "i128", "isize", "u8", "u16", "u32", "u64", "u128", "usize"];

/// Whether this is the spelling of a numeric literal. One that a macro made may start with a sign.
pub fn is_number(spelling: &str) -> bool {
    spelling.starts_with(|c: char| c.is_ascii_digit() || c == '-')
}

pub fn is_numeric_type(suffix: &str) -> bool {
    INTEGER_TYPES.contains(&suffix) || matches!(suffix, "f32" | "f64")
}

/// Returns the Scheme text of a literal after `+` or `-`.
pub fn signed_scheme_text(sign: &str, literal: &Literal) -> Result<String> {
    let text = scheme_text(literal)?;
    // A float that is too large becomes `+inf.0`, which has a sign already.
    Ok(format!("{sign}{}", text.trim_start_matches('+')))
}

/// Returns the Scheme text of a literal. One that only looks like a number, such as `12pt`, is kept
/// as it is spelled, and so becomes a symbol.
pub fn scheme_text(literal: &Literal) -> Result<String> {
    let spelling = literal.to_string();
    // Plain integers are the bulk of large literals, and need no parsing.
    if spelling.bytes().all(|byte| byte.is_ascii_digit()) {
        return Ok(spelling);
    }
    let parsed = Lit::new(literal.clone());
    if is_number(&spelling) {
        return Ok(number_text(&parsed).unwrap_or(spelling));
    }
    let datum = match &parsed {
        Lit::Str(string) => Value::from(string.value()),
        Lit::Char(c) => Value::from(c.value()),
        Lit::Byte(byte) => Value::from(byte.value()),
        Lit::ByteStr(bytes) => Value::bytevector(bytes.value()),
        _ => {
            let message = "Scheme has no datum for this kind of Rust literal; if you mean a symbol \
                           and then a string, put a space between them";
            return Err(Error::new(literal.span(), message));
        }
    };
    if !parsed.suffix().is_empty() {
        let message =
            format!("this literal runs into `{}`; put a space between them", parsed.suffix());
        return Err(Error::new(literal.span(), message));
    }
    Ok(datum.to_string())
}

/// Returns the decimal text of a numeric literal, such as `255` for `0xFFu8`.
///
/// Returns `None` if Rust would refuse the suffix, as in `12pt` and `1.5u8`.
fn number_text(literal: &Lit) -> Option<String> {
    let digits = match literal {
        Lit::Int(integer) => integer.base10_digits(),
        Lit::Float(float) => float.base10_digits(),
        _ => return None,
    };
    let is_integer = matches!(literal, Lit::Int(_));
    match literal.suffix() {
        "" => Some(digits.to_owned()),
        // A float suffix makes even an integer inexact: `1f64` becomes `1.0`.
        "f32" => Some(Value::from(digits.parse::<f32>().ok()?).to_string()),
        "f64" => Some(Value::from(digits.parse::<f64>().ok()?).to_string()),
        suffix if is_integer && INTEGER_TYPES.contains(&suffix) => Some(digits.to_owned()),
        _ => None,
    }
}
