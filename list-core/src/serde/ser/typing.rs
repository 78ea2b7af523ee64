//! Finds out, while a value is written, whether serde will give its type when it is read back.
//!
//! Under `flatten`, in an untagged or internally tagged enum, and for a type such as
//! `serde_json::Value`, serde gives none. We call such a value *untyped*. A style must write it more
//! explicitly, because with no type `(key 1)` is a number, and not a sequence of one number.
//!
//! Serde's calls do not say which values are untyped: an untagged variant that holds a `Vec` makes the
//! same calls as the `Vec`. But the calls then come from the enum's `Serialize`. So we compare the
//! name of the type that is being serialized, from `std::any::type_name`, with what the calls describe.
//!
//! Rust does not promise the text of those names. If it changed, more values would count as untyped,
//! which only makes their text more explicit.

use std::any::type_name;

/// Whether serde will give a value's type when it is read back.
///
/// The variants are in order, so that `max` gives the less typed of two.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::serde) enum Typing {
    /// Serde will give the type.
    Typed,
    /// The value is in an untagged enum or in a transparent wrapper, and we cannot tell which.
    MaybeUntyped,
    /// Serde will give no type.
    Untyped,
}

/// Whether `T` is `str` itself. Derived code passes the names of fields and the tags of enums as a `str`,
/// while a string in the user's data comes as a `String` or a `&str`.
pub(super) fn is_unsized_str<T: ?Sized>() -> bool {
    type_name::<T>() == type_name::<str>()
}

/// The name of a Rust type, such as `alloc::boxed::Box<app::Config>`.
#[derive(Clone, Copy)]
pub(super) struct TypeName(&'static str);

impl TypeName {
    pub fn of<T: ?Sized>() -> Self {
        Self(type_name::<T>())
    }

    /// Returns the typing of a value of this type that serializes as a collection, tuple or unit.
    /// The name of a type that really is one starts with one of `prefixes`.
    ///
    /// For the prefix of `Vec<u8>`, a `Box<Vec<u8>>` is typed, a `Wrapper<Vec<u8>>` may be untyped,
    /// and an `Either<u8, Vec<u8>>` is untyped.
    pub fn typing_if_type_starts_with(self, prefixes: &[&str]) -> Typing {
        // A prefix may be the name of a reference, such as `&Vec<u8>`. Only what follows the `&` counts.
        let has_prefix = |name: Self| {
            prefixes.iter().any(|prefix| name.0.starts_with(prefix.trim_start_matches('&')))
        };
        let is_builtin = |name: Self| name.self_and_pointees().any(has_prefix);
        let wraps_builtin = |name: Self| name.only_parameter().is_some_and(is_builtin);
        if is_builtin(self) {
            Typing::Typed
        } else if self.self_and_pointees().any(wraps_builtin) {
            Typing::MaybeUntyped
        } else {
            Typing::Untyped
        }
    }

    /// Returns the typing of a value of this type that serializes as the struct or enum `serde_name`.
    pub fn typing_by_name(self, serde_name: &str) -> Typing {
        // Rust's types start with a capital, so any other name comes from `#[serde(rename)]`.
        let is_renamed = !serde_name.starts_with(char::is_uppercase);
        let has_serde_name = |name: Self| name.identifier().eq_ignore_ascii_case(serde_name);
        if is_renamed || self.self_and_pointees().any(has_serde_name) {
            Typing::Typed
        } else {
            Typing::MaybeUntyped
        }
    }

    /// Yields this type and each that it points to: for `&Box<T>`, itself, `Box<T>` and `T`.
    fn self_and_pointees(self) -> impl Iterator<Item = Self> {
        std::iter::successors(Some(self), |name| name.pointee())
    }

    /// Returns the `T` of a reference, or of a generic type of the standard library such as `Box<T>`.
    fn pointee(self) -> Option<Self> {
        if let Some(target) = self.0.strip_prefix('&') {
            return Some(Self(target.strip_prefix("mut ").unwrap_or(target)));
        }
        let is_standard = ["alloc::", "core::", "std::"].iter().any(|std| self.0.starts_with(std));
        if is_standard { self.parameters() } else { None }
    }

    /// Returns all that follows the first `<` and any lifetimes. The closing `>` stays, which does no
    /// harm, because only the start of a name is ever compared.
    fn parameters(self) -> Option<Self> {
        let (_, parameters) = self.0.split_once('<')?;
        Some(Self(parameters.trim_start_matches("'_, ")))
    }

    /// Returns the `T` of `Name<T>`, and `None` for a type with no parameter or with several.
    fn only_parameter(self) -> Option<Self> {
        let parameters = self.parameters()?;
        // Only a comma outside all brackets separates parameters: `Name<(A, B)>` has just one.
        let mut open_brackets = 0;
        for c in parameters.0.chars() {
            match c {
                '<' | '(' | '[' => open_brackets += 1,
                '>' | ')' | ']' => open_brackets -= 1,
                ',' if open_brackets == 0 => return None,
                _ => {}
            }
        }
        Some(parameters)
    }

    /// Returns the `Config` of `app::Config<u8>`.
    fn identifier(self) -> &'static str {
        let path = self.0.split(['<', '>']).next().unwrap_or_default();
        path.rsplit("::").next().unwrap_or_default()
    }
}
