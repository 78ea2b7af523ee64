//! Whether a part will be read back with a type to guide that.
//!
//! Under `flatten`, in an untagged or internally tagged enum, and for a type such as
//! `serde_json::Value`, it will not. Serde's calls do not say so: an untagged variant makes the very
//! calls of its content. Only the type that makes them differs, and its name is all that can be seen
//! of it. Rust does not promise that text; if it changed, parts would be taken for opaque, which
//! makes their text more explicit.

use std::any::type_name;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Opacity {
    Typed,
    /// An untagged enum may hold it, or a wrapper that changes nothing.
    Doubtful,
    Opaque,
}

/// Derived code passes the names of fields, and the tags of enums, as `str` itself.
pub(super) fn is_name<T: ?Sized>() -> bool {
    type_name::<T>() == type_name::<str>()
}

/// The name of the type whose `Serialize` is running.
#[derive(Clone, Copy)]
pub(super) struct Holder(&'static str);

impl Holder {
    pub fn of<T: ?Sized>() -> Self {
        Self(type_name::<T>())
    }

    /// It, and what it points to through references and the wrappers of std.
    fn peeled(self) -> impl Iterator<Item = &'static str> {
        let inner = |name: &&'static str| match name.strip_prefix('&') {
            Some(target) => Some(target.strip_prefix("mut ").unwrap_or(target)),
            None if ["alloc::", "core::", "std::"].iter().any(|std| name.starts_with(std)) => {
                name.split_once('<').map(|(_, rest)| rest.trim_start_matches("'_, "))
            }
            None => None,
        };
        std::iter::successors(Some(self.0), inner)
    }

    /// When it passes itself off as a type whose name starts with one of these.
    pub fn posing_as(self, starts: &[&str]) -> Opacity {
        let is_target =
            |name: &str| starts.iter().any(|start| name.starts_with(start.trim_start_matches('&')));
        let is_wrapper = |name: &'static str| {
            sole_parameter(name).is_some_and(|inner| Self(inner).peeled().any(is_target))
        };
        if self.peeled().any(is_target) {
            Opacity::Typed
        } else if self.peeled().any(is_wrapper) {
            Opacity::Doubtful
        } else {
            Opacity::Opaque
        }
    }

    /// When it gives this as its name. One in lower case is taken for a `rename`.
    pub fn calling_itself(self, name: &str) -> Opacity {
        let has_name = |path: &str| {
            let last = path.split(['<', '>']).next().and_then(|path| path.rsplit("::").next());
            last.is_some_and(|last| last.eq_ignore_ascii_case(name))
        };
        let is_stranger = name.starts_with(char::is_uppercase) && !self.peeled().any(has_name);
        if is_stranger { Opacity::Doubtful } else { Opacity::Typed }
    }
}

/// What follows the `<` of a type that has one parameter.
fn sole_parameter(name: &'static str) -> Option<&'static str> {
    let (parameters, mut depth) = (name.split_once('<')?.1.trim_start_matches("'_, "), 0);
    let has_second = parameters.chars().any(|c| {
        depth += i32::from("<([".contains(c)) - i32::from(">)]".contains(c));
        depth == 0 && c == ','
    });
    (!has_second).then_some(parameters)
}
