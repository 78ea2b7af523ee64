//! The list procedures, by family, much as SRFI 1 groups them.
//!
//! Each is also at the root of the crate, and in the prelude. Search for one by its Scheme name.
//!
//! All take their lists by reference and return owned results, which share what they can. What
//! Scheme calls an error is an [`Error`](crate::Error) that names the procedure and the cause. One
//! whose name ends in `_mut` reuses the pairs of a `MutValue`, and if it fails has changed nothing.

/// `cons`, `car`, `cdr` and their compositions, mutation, and the three equalities.
///
/// Nothing here copies, but `tree_copy`. A selector fails where it needs a pair and finds none.
pub mod pairs {
    #[doc(inline)]
    pub use crate::procedures::{cxr::*, pairs::*};
}

/// `make_list`, `iota`, `list_tabulate`, `unfold`, and circular lists.
///
/// Most make whichever type of list is asked for. They fail at once on a length that could not
/// fit in memory.
pub mod constructing {
    #[doc(inline)]
    pub use crate::procedures::construct::*;
}

/// `length`, `list_ref`, `take`, `list_drop`, `last`, and the shape of a list.
///
/// A front part is a copy, and a back part is shared. They fail if the list is too short, and
/// those that need its end also if it is circular.
pub mod selecting {
    #[doc(inline)]
    pub use crate::procedures::{cut::*, select::*};
}

/// `append`, `reverse`, `zip`, and conversions to vectors and strings.
///
/// The last list of a join is shared, and may be any datum. Each of the others is copied, and
/// must be a proper list.
pub mod joining {
    #[doc(inline)]
    pub use crate::procedures::{append::*, sequences::*, zip::*};
}

/// `fold`, `reduce`, `pair_fold` and `count`.
///
/// None recurses, so a right fold takes memory for the list's length. They fail on reaching a
/// dotted tail or on going around a cycle, and the callback may have run by then.
pub mod folding {
    #[doc(inline)]
    pub use crate::procedures::fold::*;
}

/// `map`, `for_each`, `filter_map` and `append_map`.
///
/// Calls go from left to right. With several lists they stop at the shortest, and some may be
/// circular, but not all. A dotted tail that is reached is an error.
pub mod mapping {
    #[doc(inline)]
    pub use crate::procedures::{append_map::*, map::*};
}

/// `filter`, `remove`, `partition` and `delete`.
///
/// What is kept stays in order, and the elements are shared. They need a proper list.
pub mod filtering {
    #[doc(inline)]
    pub use crate::procedures::{delete::*, filter::*};
}

/// `find`, `any`, `every`, `member` and `take_while`.
///
/// A miss is `None`, and a hit shares the list. A search looks no further than its hit, so it
/// fails on a dotted or circular list only if there is none.
pub mod searching {
    #[doc(inline)]
    pub use crate::procedures::{member::*, search::*};
}

/// `sort` and the related procedures, for lists and vectors.
///
/// All are stable. They need a proper list or a vector.
pub mod sorting {
    #[doc(inline)]
    pub use crate::procedures::sort::*;
}

/// `assq`, `assoc` and `alist_delete`, on lists of pairs or of tuples.
///
/// The first entry with the key wins, and is shared. They fail on reaching an element that is no
/// pair; to skip those, use [`Datum::get`](crate::Datum::get).
pub mod association_lists {
    #[doc(inline)]
    pub use crate::procedures::alist::*;
}

/// `lset_union`, `lset_intersection` and the other operations on lists as sets.
///
/// With only a comparator to go by, each takes time proportional to the product of the lengths.
/// They need proper lists.
pub mod sets {
    #[doc(inline)]
    pub use crate::procedures::lset::*;
}

/// Names from old editions of the MIT Scheme manual, for porting.
///
/// Each is a current procedure, most with the list first, and fails as that does.
pub mod obsolete {
    #[doc(inline)]
    pub use crate::procedures::obsolete::*;
}
