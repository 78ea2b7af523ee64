//! Macros for the many methods of `serde::Deserializer` that only call another method.

/// Defines methods that drop all their arguments but the visitor, and call another method.
///
/// `deserialize_tuple(usize) => deserialize_seq;` defines `deserialize_tuple`, which ignores its
/// `usize` and calls `deserialize_seq`. Several methods may come before one arrow.
macro_rules! forward {
    ($($($method:ident($($ignored:ty),*))+ => $target:ident;)+) => {$($(
        fn $method<V: Visitor<'de>>(self, $(_: $ignored,)* visitor: V) -> Result<V::Value, Error> {
            self.$target(visitor)
        }
    )+)+};
}

/// Defines the methods that are the same in every mapping. `Self` must have a field `depth`.
macro_rules! common_methods {
    () => {
        // The visitor of each integer type checks the range itself.
        forward! {
            deserialize_i8() deserialize_i16() deserialize_i32() deserialize_i128()
            deserialize_u8() deserialize_u16() deserialize_u32() deserialize_u64() deserialize_u128()
                => deserialize_i64;
            deserialize_string() => deserialize_str;
            deserialize_byte_buf() => deserialize_bytes;
            deserialize_unit_struct(&'static str) => deserialize_unit;
        }

        /// A newtype is written as its content. It still counts as a level, because a recursive
        /// newtype would otherwise read the same datum for ever.
        fn deserialize_newtype_struct<V: Visitor<'de>>(
            self,
            _name: &'static str,
            visitor: V,
        ) -> Result<V::Value, Error> {
            visitor.visit_newtype_struct(Self { depth: self.depth.deeper()?, ..self })
        }
    };
}

pub(super) use {common_methods, forward};
