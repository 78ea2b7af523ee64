//! [`Eqv`], the key of a table that goes by identity.

use std::fmt;
use std::hash::{Hash, Hasher};

use crate::{Datum, Mode};

/// A datum whose `Eq` and `Hash` are Scheme's `eqv?`. Use it to compare keys by identity.
///
/// A pair, vector, string, bytevector or foreign value equals only itself and its clones. It is
/// hashed in constant time, and changing it does not change its hash. Numbers, characters, symbols
/// and keywords are compared by value. See [`Datum::is_eqv`].
///
/// # Examples
///
/// This counts the distinct pairs of a structure that has two equal pairs and a cycle:
///
/// ```
/// use std::collections::HashSet;
/// use scheme_lists::{Eqv, prelude::*};
///
/// let tree = scheme! { mut ((a) (a)) };
/// tree.cdr()?.set_cdr(&tree)?;
///
/// let mut seen = HashSet::new();
/// let mut pending = vec![tree];
/// while let Some(part) = pending.pop() {
///     if part.is_pair() && seen.insert(Eqv(part.clone())) {
///         pending.extend([part.car()?, part.cdr()?]);
///     }
/// }
/// assert_eq!(seen.len(), 4);
/// # Ok::<(), Error>(())
/// ```
pub struct Eqv<M: Mode>(pub Datum<M>);

impl<M: Mode> PartialEq for Eqv<M> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.0.is_eqv(&other.0)
    }
}

impl<M: Mode> Eq for Eqv<M> {}

impl<M: Mode> Hash for Eqv<M> {
    /// Hashes numbers, symbols and keywords by value, and any other datum by identity, as `eqv?`
    /// compares them.
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        let datum = &self.0;
        // Two numbers, symbols or keywords can be `eqv?` although their addresses differ.
        let goes_by_value = datum.as_number().is_some()
            || datum.as_symbol().is_some()
            || datum.as_keyword().is_some();
        if goes_by_value {
            datum.hash_shallow(state);
        } else {
            // For a character or a constant such as `#t`, the address is the value itself.
            datum.address().hash(state);
        }
    }
}

impl<M: Mode> Clone for Eqv<M> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<M: Mode> fmt::Debug for Eqv<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Eqv").field(&self.0).finish()
    }
}
