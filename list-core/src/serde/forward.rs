//! The methods that every deserializer here has in common.

/// Defines methods that are another's under a second name.
macro_rules! forward {
    ($($($method:ident($($ignored:ty),*))+ => $target:ident;)+) => {$($(
        fn $method<V: Visitor<'de>>(self, $(_: $ignored,)* visitor: V) -> Result<V::Value, Error> {
            self.$target(visitor)
        }
    )+)+};
}

/// Defines those for types that no mapping tells from their kin. `Self` has a `depth`.
macro_rules! forward_to_kin {
    () => {
        forward! {
            deserialize_i8() deserialize_i16() deserialize_i32() deserialize_i128()
            deserialize_u8() deserialize_u16() deserialize_u32() deserialize_u64() deserialize_u128()
                => deserialize_i64;
            deserialize_string() => deserialize_str;
            deserialize_byte_buf() => deserialize_bytes;
            deserialize_unit_struct(&'static str) => deserialize_unit;
        }

        fn deserialize_newtype_struct<V: Visitor<'de>>(
            self,
            _: &'static str,
            visitor: V,
        ) -> Result<V::Value, Error> {
            visitor.visit_newtype_struct(Self { depth: deeper(self.depth)?, ..self })
        }
    };
}

pub(super) use {forward, forward_to_kin};
