//! Gives a number to a serde visitor, in a Rust type that can hold it.

use serde_core::de::Visitor;

use super::invalid_type;
use crate::Value;
use crate::serde::Error;

/// Gives an integer as the first of `i64`, `u64`, `i128` and `u128` that holds it, because not every
/// visitor takes 128 bits. Any other real number is given as an `f64`.
pub(in crate::serde) fn visit_number<'de, V: Visitor<'de>>(
    datum: &Value,
    visitor: V,
) -> Result<V::Value, Error> {
    if let Some(n) = datum.as_i64() {
        visitor.visit_i64(n)
    } else if let Ok(n) = u64::try_from(datum) {
        visitor.visit_u64(n)
    } else if let Ok(n) = i128::try_from(datum) {
        visitor.visit_i128(n)
    } else if let Ok(n) = u128::try_from(datum) {
        visitor.visit_u128(n)
    } else {
        visit_f64(datum, visitor)
    }
}

/// Gives any real number as the nearest `f64`.
pub(in crate::serde) fn visit_f64<'de, V: Visitor<'de>>(
    datum: &Value,
    visitor: V,
) -> Result<V::Value, Error> {
    match nearest_f64(datum) {
        Some(x) => visitor.visit_f64(x),
        None => Err(invalid_type(datum, &visitor)),
    }
}

/// Gives a real number as an `f32`. Fails for a finite number that would turn into infinity.
pub(in crate::serde) fn visit_f32<'de, V: Visitor<'de>>(
    datum: &Value,
    visitor: V,
) -> Result<V::Value, Error> {
    match f32::try_from(datum) {
        // `try_from` lets through an exact number that is too large even for an `f64`. The guard refuses it.
        Ok(x) if nearest_f64(datum).is_some() => visitor.visit_f32(x),
        _ => Err(invalid_type(datum, &visitor)),
    }
}

/// Converts a real number. Returns `None` for any other datum, and for an exact number that is too large,
/// which must not turn into infinity.
fn nearest_f64(datum: &Value) -> Option<f64> {
    let number = datum.as_number()?;
    let nearest = number.to_f64()?;
    let has_overflowed = number.is_exact() && !nearest.is_finite();
    if has_overflowed { None } else { Some(nearest) }
}
