//! Conversions between typed lists and datums.

use std::fmt::Display;

use crate::data::convert_elements;
use crate::{Datum, Error, List, Mode, RaList};

/// Implements the conversions to and from a proper list, for each typed list.
macro_rules! conversions {
    ($($list:ident),+) => {$(
        impl<M: Mode, T: Clone + Into<Self>> From<&$list<T>> for Datum<M> {
            /// Makes a proper list of the items.
            fn from(items: &$list<T>) -> Self {
                items.iter().cloned().collect()
            }
        }

        impl<M: Mode, T: Clone + Into<Self>> From<$list<T>> for Datum<M> {
            fn from(items: $list<T>) -> Self {
                Self::from(&items)
            }
        }

        impl<M: Mode, T> TryFrom<&Datum<M>> for $list<T>
        where
            T: for<'b> TryFrom<&'b Datum<M>, Error: Display>,
        {
            type Error = Error;

            /// Converts each element of a proper list. An error names the first element that cannot
            /// be converted.
            fn try_from(list: &Datum<M>) -> Result<Self, Error> {
                convert_elements(list)
            }
        }
    )+};
}

conversions!(List, RaList);
