//! The list procedures, by family, much as SRFI 1 groups them.
//!
//! Each procedure is also at the crate's root and in the prelude. You can search by its Scheme
//! name.
//!
//! The procedures take lists by reference and return owned results. Where possible, a result
//! *shares* parts of the arguments and does not copy them. What Scheme calls an error becomes an
//! [`Error`](crate::Error) that names the procedure and the cause. A `_mut` procedure reuses the
//! pairs of a `MutValue`. If it fails, it has changed nothing.

/// `cons`, `car`, `cdr` and their compositions, mutation, and the three equalities.
///
/// Only `tree_copy` copies. A selector such as `car` fails if it needs a pair and finds none.
pub mod pairs {
    #[doc(inline)]
    pub use crate::procedures::{cxr::*, pairs::*};
}

/// `make_list`, `iota`, `list_tabulate`, `unfold`, and circular lists.
///
/// Most of these make any list type that you ask for. They fail at once if the list would not fit
/// in memory.
pub mod constructing {
    #[doc(inline)]
    pub use crate::procedures::construct::*;
}

/// `length`, `list_ref`, `take`, `list_drop`, `last`, and the shape of a list.
///
/// The front of a list is copied, and a tail is shared. These procedures fail if the list is too
/// short. Those that need its end also fail if it is circular.
pub mod selecting {
    #[doc(inline)]
    pub use crate::procedures::{cut::*, select::*};
}

/// `append`, `reverse`, `zip`, and conversions to vectors and strings.
///
/// When lists are joined, the last is shared, and may be any datum. Each of the others is copied,
/// and must be a proper list.
pub mod joining {
    #[doc(inline)]
    pub use crate::procedures::{append::*, sequences::*, zip::*};
}

/// `fold`, `reduce`, `pair_fold` and `count`.
///
/// No fold recurses, so a right fold uses memory linear in the list's length. A fold fails at a
/// dotted tail or a cycle, and the callback may have run by then.
pub mod folding {
    #[doc(inline)]
    pub use crate::procedures::fold::*;
}

/// `map`, `for_each`, `filter_map` and `append_map`.
///
/// Calls go from left to right, and stop when the shortest list ends. Some lists may be circular,
/// but not all. Reaching a dotted tail is an error.
pub mod mapping {
    #[doc(inline)]
    pub use crate::procedures::{append_map::*, map::*};
}

/// `filter`, `remove`, `partition` and `delete`.
///
/// The kept elements stay in order, and are shared. The list must be proper.
pub mod filtering {
    #[doc(inline)]
    pub use crate::procedures::{delete::*, filter::*};
}

/// `find`, `any`, `every`, `member` and `take_while`.
///
/// A search returns its first match, shared with the list, or `None`. It stops there, so it fails
/// on a dotted or circular list only if nothing matches.
pub mod searching {
    #[doc(inline)]
    pub use crate::procedures::{member::*, search::*};
}

/// `sort` and the related procedures, for lists and vectors.
///
/// All these sorts are stable. They need a proper list or a vector.
pub mod sorting {
    #[doc(inline)]
    pub use crate::procedures::sort::*;
}

/// `assq`, `assoc` and `alist_delete`, on lists of pairs or of tuples.
///
/// A lookup returns the first entry with the key, and shares it. Reaching an element that is not a
/// pair is an error. To skip such elements, use [`Datum::get`](crate::Datum::get).
pub mod association_lists {
    #[doc(inline)]
    pub use crate::procedures::alist::*;
}

/// `lset_union`, `lset_intersection` and the other operations on lists as sets.
///
/// Each operation has only a comparator, so its time is proportional to the product of the lengths.
/// The lists must be proper.
pub mod sets {
    #[doc(inline)]
    pub use crate::procedures::lset::*;
}

/// Names from old editions of the MIT Scheme manual, for porting.
///
/// Each calls a current procedure, and has the same errors. Most take the list first.
pub mod obsolete {
    #[doc(inline)]
    pub use crate::procedures::obsolete::*;
}
