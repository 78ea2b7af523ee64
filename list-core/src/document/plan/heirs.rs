//! Deciding, once every element is known, which of them gets the comments of each old part.

use super::{Element, List, Text};
use crate::document::origins::Nodes;
use crate::read::SourceMap;

/// The old parts in a new list, and in the new lists within it.
#[derive(Clone, Copy, PartialEq)]
enum OldParts {
    None,
    One(usize),
    Several,
}

impl OldParts {
    fn of(element: &Element<'_>, lists: &[Self]) -> Self {
        match (element.from, element.text) {
            (Some(node), _) => Self::One(node),
            (None, Text::Rebuilt(index)) => lists[index],
            (None, _) => Self::None,
        }
    }

    fn and(self, other: Self) -> Self {
        match (self, other) {
            (Self::None, only) | (only, Self::None) => only,
            _ => Self::Several,
        }
    }
}

/// Sets `inherits` and `brings`. Returns the old parts that stand anywhere.
pub(super) fn assign(lists: &mut [List<'_>], layout: &SourceMap) -> Nodes {
    let mut old_parts = vec![OldParts::None; lists.len()];
    for (index, list) in lists.iter().enumerate().rev() {
        let each = list.elements().map(|element| OldParts::of(element, &old_parts));
        old_parts[index] = each.fold(OldParts::None, OldParts::and);
    }
    let elements = lists.iter().flat_map(List::elements);
    let standing = Nodes::from_iter(elements.filter_map(|element| element.from));

    // The old parts whose comments have been given out.
    let mut given = Nodes::default();
    for step in lists.iter_mut().flat_map(|list| &mut list.steps) {
        let (Some(place), Some(element)) = step else { continue };
        // A wrapper round one part stands for that part.
        let is_home =
            element.inherits || OldParts::of(element, &old_parts) == OldParts::One(*place);
        let is_successor =
            !standing.contains(place) && element.from.is_none_or(|from| layout.holds(*place, from));
        element.inherits = is_home || is_successor;
        given.extend(is_home.then_some(*place));
    }
    for (_, element) in lists.iter_mut().flat_map(|list| &mut list.steps) {
        if let Some(element) = element {
            element.brings = element.from.filter(|&from| given.insert(from));
        }
    }
    standing
}
