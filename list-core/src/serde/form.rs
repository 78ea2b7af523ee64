//! What a list stands for when no type says so, as under `flatten` and in untagged enums.
//!
//! The deserializer goes by [`Form::of`], and the serializer marks whatever that would mistake. So
//! the two cannot disagree.

use crate::{Marker, Value, is_list};

pub(super) const UNIT: Marker = Marker::Void;
pub(super) const NONE: Marker = Marker::Null;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Form {
    Sequence,
    Map,
    Variant,
    Some,
}

impl Form {
    const MARKS: [(Self, &str); 3] =
        [(Self::Map, "map"), (Self::Variant, "variant"), (Self::Some, "some")];

    /// The form of a list or vector, and its content without any mark.
    pub fn of(datum: &Value) -> (Self, &Value) {
        let Some([head, rest]) = datum.fields() else { return (Self::Sequence, datum) };
        if let Some(&(form, _)) =
            Self::MARKS.iter().find(|(_, mark)| head.as_keyword() == Some(mark))
        {
            return (form, rest);
        }
        let is_symbol = |item: &Value| item.as_symbol().is_some();
        let is_field = |item: &Value| item.fields().is_some_and(|[key, _]| is_symbol(key));
        let form = if is_symbol(head) && !(datum.iter().all(is_symbol) && is_list(datum)) {
            Self::Variant
        } else if datum.iter().all(Value::is_pair)
            && (datum.iter().all(is_field) || !datum.iter().all(is_list))
        {
            Self::Map
        } else {
            Self::Sequence
        };
        (form, datum)
    }

    /// The content without the mark of this form, if it has that.
    pub fn unmarked(self, datum: &Value) -> Option<&Value> {
        let [head, rest] = datum.fields()?;
        Self::MARKS.contains(&(self, head.as_keyword()?)).then_some(rest)
    }

    /// The content as it is, if it will be taken for this form, and otherwise marked.
    pub fn express(self, content: Value) -> Value {
        let is_clear = match self {
            // `()` and `(x)` are how serde-lexpr writes options, and serde's buffer takes a unit for `None`.
            Self::Some => {
                let is_marker = content == NONE.into() || content == UNIT.into();
                !(is_marker
                    || content.is_null()
                    || only_element(&content).or(self.unmarked(&content)).is_some())
            }
            _ => {
                matches!(Self::of(&content), (form, inner) if form == self && inner.is_eq(&content))
            }
        };
        match Self::MARKS.iter().find(|(form, _)| *form == self) {
            _ if is_clear => content,
            Some((_, mark)) => Value::cons(Value::keyword(mark), content),
            None => Value::vector(&content),
        }
    }
}

pub(super) fn only_element(list: &Value) -> Option<&Value> {
    list.fields().filter(|[_, rest]| rest.is_null()).map(|[element, _]| element)
}
