//! Among tokens, Rust's literals mean what they mean in Rust.

use list_core::Value;
use proc_macro2::{Literal, TokenTree};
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

/// What to say if `word`, which became `text`, is not the number that it would be taken for.
pub fn slip(word: &[TokenTree], text: &str) -> Option<String> {
    if let [TokenTree::Literal(_)] = word
        && let [b'0', _, ..] = text.as_bytes()
        && text.bytes().all(|byte| byte.is_ascii_digit())
    {
        let number = list_core::read(text).ok()?;
        return Some(format!(
            "`{text}` is read as the number {number}; write that, or `|{text}|` for the symbol that \
             the dialects `KiCad` and `Data` read"
        ));
    }
    let is_rusty = |token: &TokenTree| {
        let TokenTree::Literal(literal) = token else { return false };
        let spelling = literal.to_string();
        is_number(&spelling) && spelling.contains(['_', 'b', 'o', 'x', 'f', 'i', 'u'])
    };
    if !word.iter().any(is_rusty) {
        return None;
    }
    let datum = list_core::read(text).ok()?;
    if datum.as_number().is_some() {
        let TokenTree::Literal(literal) = word.last()? else { return None };
        let suffix = Lit::new(literal.clone()).suffix().to_owned();
        return (!fits(&datum, &suffix)).then(|| {
            format!("this number does not fit `{suffix}`, and is read as `{datum}`; change it, or remove the suffix")
        });
    }
    let meant = String::from_iter(word.iter().map(without_rust_notation));
    list_core::read(&meant).ok()?.as_number()?;
    Some(format!(
        "`{text}` mixes Rust's notation with Scheme's, and is read as a symbol; \
         write `{meant}` for the number, or `|{text}|` for the symbol"
    ))
}

fn fits(number: &Value, suffix: &str) -> bool {
    macro_rules! by_suffix {
        ($($integer:ident)+) => {
            match suffix {
                $(stringify!($integer) => $integer::try_from(number).is_ok(),)+
                "f32" | "f64" => number.as_f64().is_some_and(f64::is_finite),
                _ => true,
            }
        };
    }
    by_suffix!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize)
}

/// A token with any number in it in decimal, with no underscores and no type.
fn without_rust_notation(token: &TokenTree) -> String {
    let TokenTree::Literal(literal) = token else { return token.to_string() };
    let parsed = Lit::new(literal.clone());
    let digits = match &parsed {
        // The digits after a point keep their zeros.
        Lit::Int(n)
            if literal
                .to_string()
                .get(..2)
                .is_some_and(|start| ["0x", "0o", "0b"].contains(&start)) =>
        {
            n.base10_digits().to_owned()
        }
        _ => literal.to_string().strip_suffix(parsed.suffix()).unwrap_or_default().replace('_', ""),
    };
    let is_type = |suffix: &str| INTEGER_TYPES.contains(&suffix) || matches!(suffix, "f32" | "f64");
    digits + if is_type(parsed.suffix()) { "" } else { parsed.suffix() }
}
