//! Among tokens, Rust's literals mean what they mean in Rust.

use list_core::Value;
use proc_macro2::Literal;
use syn::{Error, Lit, Result};

const INTEGER_TYPES: [&str; 12] =
    ["i8", "i16", "i32", "i64", "i128", "isize", "u8", "u16", "u32", "u64", "u128", "usize"];

pub fn is_number(spelling: &str) -> bool {
    spelling.starts_with(|c: char| c.is_ascii_digit() || c == '-')
}

/// The Scheme text of a number with a sign.
pub fn signed(sign: &str, literal: &Literal) -> Result<String> {
    // An infinity, which a float that is too large becomes, has a sign already.
    scheme_text(literal).map(|text| format!("{sign}{}", text.trim_start_matches('+')))
}

/// The Scheme text of a literal. One that only looks like a number, such as `12pt`, stays as it is.
pub fn scheme_text(literal: &Literal) -> Result<String> {
    let spelling = literal.to_string();
    if spelling.bytes().all(|byte| byte.is_ascii_digit()) {
        return Ok(spelling);
    }
    let parsed = Lit::new(literal.clone());
    let number = |digits: &str, is_float: bool| match parsed.suffix() {
        "f32" => digits.parse::<f32>().map_or(spelling.clone(), |x| Value::from(x).to_string()),
        "f64" => digits.parse::<f64>().map_or(spelling.clone(), |x| Value::from(x).to_string()),
        "" => digits.to_owned(),
        suffix if !is_float && INTEGER_TYPES.contains(&suffix) => digits.to_owned(),
        _ => spelling.clone(),
    };
    let datum = match &parsed {
        Lit::Int(n) => return Ok(number(n.base10_digits(), false)),
        Lit::Float(x) => return Ok(number(x.base10_digits(), true)),
        Lit::Str(string) => Value::from(string.value()),
        Lit::Char(c) => Value::from(c.value()),
        Lit::Byte(byte) => Value::from(byte.value()),
        Lit::ByteStr(bytes) => Value::bytevector(bytes.value()),
        _ if is_number(&spelling) => return Ok(spelling),
        _ => {
            return Err(Error::new(
                literal.span(),
                "this literal has no Scheme meaning; for a \
                 symbol and a string, put a space between them",
            ));
        }
    };
    if !parsed.suffix().is_empty() {
        return Err(Error::new(
            literal.span(),
            format!("put a space before `{}`", parsed.suffix()),
        ));
    }
    Ok(datum.to_string())
}
