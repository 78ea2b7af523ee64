//! Who owns each comment of the old text.
//!
//! A *gap* is the white space and comments between two elements, or between an element and a
//! bracket. `gaps.rs` cuts it into pieces, and each piece has one owner:
//!
//! 1. The *trailing* piece, the rest of an element's line, belongs to that element.
//! 2. But if that element starts on an earlier line, the piece belongs to the largest part that
//!    ends the element and starts on this line. In `(needs⏎ (curl 8)) ; HTTP`, that is `(curl 8)`.
//! 3. The comment lines directly *above* an element, and the *inline* comments before it on its
//!    line, belong to that element.
//! 4. Any other comment belongs to the list that it is in: those that a blank line *detaches* from
//!    the next element, those before the closing bracket, and those in an empty list.
//!
//! Ownership depends on the old text alone. It is worked out for a list when it is first needed.

use std::ops::Range;

use super::gaps::{BeforeGap, Gap, LINE_ENDS, is_blank};
use super::node_tables::{NodeMap, NodeSet};
use crate::ReadOptions;
use crate::read::{NodeId, SourceMap};

pub(super) struct Comments<'a> {
    source_map: &'a SourceMap,
    options: ReadOptions,
    /// The length of any byte-order mark and script header, which no gap includes.
    pub preamble_len: usize,
    /// The lists whose gaps have been cut. With each, all the lists around it are here too.
    cut_lists: NodeSet,
    /// The gaps around each element of those lists.
    gaps: NodeMap<GapsAround>,
    /// The trailing comments that belong to an inner part, as `; HTTP` does in rule 2. Each is
    /// entered for its owner, and for each list around the owner that closes before the comment.
    inner_comments: NodeMap<InnerComment>,
}

#[derive(Clone, Copy, Default)]
struct GapsAround {
    before: Gap,
    after: Gap,
}

/// A trailing comment that closing brackets separate from its owner.
struct InnerComment {
    owner: NodeId,
    range: Range<usize>,
}

impl<'a> Comments<'a> {
    pub fn new(source_map: &'a SourceMap, options: ReadOptions) -> Self {
        Self {
            source_map,
            options,
            preamble_len: options.preamble_len(&source_map.text),
            cut_lists: NodeSet::default(),
            gaps: NodeMap::new(),
            inner_comments: NodeMap::new(),
        }
    }

    /// Returns whether a piece of a gap is more than white space.
    pub fn has_comment_in(&self, piece: Range<usize>) -> bool {
        !is_blank(&self.source_map.text[piece])
    }

    /// Returns the range of a list's elements and gaps. That of the root is the file's body.
    pub fn contents_range(&self, list: NodeId) -> Range<usize> {
        if list == NodeId::ROOT {
            self.preamble_len..self.source_map.text.len()
        } else {
            self.source_map.between_brackets(list)
        }
    }

    pub fn gap_before(&mut self, node: NodeId) -> Gap {
        self.gaps_around(node).before
    }

    pub fn gap_after(&mut self, node: NodeId) -> Gap {
        self.gaps_around(node).after
    }

    /// Returns the rest of a part's line, if the part owns that. It may be mere white space. In
    /// `(needs⏎ (curl 8)) ; HTTP`, the part `(curl 8)` gets the comment, and `(needs …)` an empty range.
    pub fn trailing_of(&mut self, node: NodeId) -> Range<usize> {
        let gap = self.gap_after(node);
        match self.inner_comments.get(node) {
            Some(comment) if comment.owner == node => comment.range.clone(),
            Some(_) => 0..0,
            None => gap.trailing(),
        }
    }

    /// Returns the comment that follows a list but belongs to a part within it, such as that of
    /// `(needs⏎ (curl 8)) ; HTTP`. The range is empty if there is none.
    pub fn trailing_of_inner_part(&mut self, list: NodeId) -> Range<usize> {
        self.cut_lists_around(list);
        match self.inner_comments.get(list) {
            Some(comment) if comment.owner != list => comment.range.clone(),
            _ => 0..0,
        }
    }

    /// Returns whether a part owns a comment before or after it.
    pub fn has_own_comments(&mut self, node: NodeId) -> bool {
        let before = self.gap_before(node);
        let trailing = self.trailing_of(node);
        self.has_comment_in(before.above())
            || self.has_comment_in(before.inline())
            || self.has_comment_in(trailing)
    }

    /// Returns whether a list has comments that would remain if all its elements were removed.
    /// All but trailing comments remain.
    pub fn has_comments_when_emptied(&mut self, list: NodeId) -> bool {
        if self.source_map.is_leaf(list) {
            return self.has_comment_in(self.contents_range(list));
        }
        self.source_map.children(list).any(|child| {
            let gaps = self.gaps_around(child);
            self.has_comment_in(gaps.before.all_but_trailing())
                || self.has_comment_in(gaps.after.all_but_trailing())
        })
    }

    fn gaps_around(&mut self, node: NodeId) -> GapsAround {
        if let Some(&gaps) = self.gaps.get(node) {
            return gaps;
        }
        self.cut_lists_around(node);
        // A mark, such as the `'` of `'a`, is part of the opener and so has no gaps.
        self.gaps.get(node).copied().unwrap_or_default()
    }

    /// Cuts the gaps of all the lists around a part, because its comment may follow the closing
    /// bracket of any of them.
    fn cut_lists_around(&mut self, node: NodeId) {
        let mut list = self.source_map.parent(node);
        // This ends at the root at the latest, because the root is its own parent.
        while self.cut_lists.insert(list) {
            self.cut_gaps(list);
            list = self.source_map.parent(list);
        }
    }

    /// Cuts the gaps before and after each element of a list into their pieces, and records them. A
    /// trailing comment may turn out to belong to a part within its element.
    fn cut_gaps(&mut self, list: NodeId) {
        let map = self.source_map;
        let options = self.options;
        let contents = self.contents_range(list);
        // A gap ends where the next element starts, counting any dot or label before that element.
        let gap_end = |next: Option<NodeId>| match next {
            Some(element) => map.dot_before(element).start,
            None => contents.end,
        };

        // A *mark* is a first child that the opener spells, as `'` spells `quote`. It has no gaps.
        let mut next = map.first_child_after_mark(list);
        let first_gap = contents.start..gap_end(next);
        let mut before =
            Gap::new(&map.text, first_gap, options, self.what_precedes_first_gap(list));
        while let Some(element) = next {
            next = map.next_sibling(element);
            let next_gap = map.range(element).end..gap_end(next);
            let after = Gap::new(&map.text, next_gap, options, BeforeGap::Element);
            self.gaps.insert(element, GapsAround { before, after });
            if self.has_comment_in(after.trailing()) {
                self.record_if_owned_by_inner_part(element, after.trailing());
            }
            before = after;
        }
    }

    fn what_precedes_first_gap(&self, list: NodeId) -> BeforeGap {
        if list != NodeId::ROOT {
            return BeforeGap::Opener;
        }
        // A script header such as `#!/bin/guile … !#` takes up its last line, as an element does.
        let has_script_header = self.source_map.text[..self.preamble_len].contains('#');
        if has_script_header { BeforeGap::Element } else { BeforeGap::TopOfFile }
    }

    /// Checks whether the comment after `element` belongs to a part within it, and if so records that
    /// (rule 2). The owner is the largest part that ends the element and starts on the comment's line:
    /// in `(needs⏎ (curl 8)) ; HTTP`, that is `(curl 8)`.
    fn record_if_owned_by_inner_part(&mut self, element: NodeId, comment: Range<usize>) {
        let map = self.source_map;
        let previous_line_end = map.text[..comment.start].rfind(LINE_ENDS);
        let line_start = previous_line_end.map_or(0, |line_end| line_end + 1);

        // Descend through last children, until one starts on the comment's line.
        let mut owner = element;
        let mut lists_around_owner = Vec::new();
        while map.range(owner).start < line_start {
            lists_around_owner.push(owner);
            match map.children(owner).last() {
                Some(last) if map.range(last).end > line_start => owner = last,
                // The line has only closing brackets, or the end of a long string.
                _ => return,
            }
        }
        if owner == element {
            return;
        }
        // Record the comment for the enclosing lists too. If `(needs …)` is copied whole, the
        // printer looks the comment up under that list.
        for node in lists_around_owner.into_iter().chain([owner]) {
            self.inner_comments.insert(node, InnerComment { owner, range: comment.clone() });
        }
    }
}
