//! Recognises the tables that Emacs prints, which `Plist` reads as well as property lists.
//!
//! | Kind | Example |
//! |---|---|
//! | Association list | `((a . 1) ("b" 2 3))`, in which the value of `"b"` is the list `(2 3)` |
//! | Hash table | `#s(hash-table size 65 test equal data ("a" 1 "b" (2 3)))` |

use crate::{Marker, Value};

/// Whether the datum is a proper list of pairs. A list of property lists, such as `((:a 1) (:b 2))`, is
/// one too, but does not count: it is far more likely a sequence that was given in place of one map.
pub(super) fn is_association_list(datum: &Value) -> bool {
    let is_property_list = |entry: &Value| entry[0].property_name().is_some() && entry.is_list();
    datum.iter().all(Value::is_pair) && !datum.iter().all(is_property_list) && datum.is_list()
}

/// Whether the datum is a list that does not end in `()`, such as `(a . 1)`.
pub(super) fn is_dotted(datum: &Value) -> bool {
    datum.is_pair() && !datum.is_list()
}

/// Returns the list of a hash table's keys and values, which alternate. Returns `None` for any other datum.
#[inline]
pub(super) fn hash_table_data(datum: &Value) -> Option<&Value> {
    static NO_DATA: Value = Value::NIL;

    // The parser stores `#s(hash-table …)` as a vector that starts with a marker.
    let [marker, record_type, properties @ ..] = datum.slots()? else { return None };
    if *marker != Marker::Record.into() || record_type.as_symbol() != Some("hash-table") {
        return None;
    }
    let mut names_and_values = properties.chunks_exact(2);
    if !names_and_values.remainder().is_empty() {
        return None;
    }
    let data = names_and_values.find(|property| property[0].as_symbol() == Some("data"));
    // Emacs also reads a table that lacks this property, as an empty one.
    Some(data.map_or(&NO_DATA, |property| &property[1]))
}
