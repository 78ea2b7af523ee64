//! The tree diff, which compares the new forms with the old ones and makes a [`Plan`].
//!
//! A *node* is a datum as it was written in the old text, and a *slot* is the position that an old
//! element had in its list. A *planned list* is a new list with its steps: fill a slot, remove a
//! slot, or insert an element. The diff has four phases:
//!
//! 1. `origins` works bottom-up, and finds the old list that each new list was made from.
//! 2. `steps` works top-down, and plans one list at a time. `matching` finds which new element is
//!    which old one, `align` gives out the slots, and `text_source` chooses each element's text.
//!    An element that must be rebuilt adds another list to the plan, so nothing recurses.
//! 3. `orphans` finds small atoms that have moved to another list, so that their comments follow.
//! 4. `comment_transfer` decides which element gets the comments of each old part.
//!
//! The diff does not enter a part that the new forms share with the old ones, unless labels or
//! `#!fold-case` prevent a copy of its text. So its time depends on the lists that were rebuilt.

mod align;
mod comment_transfer;
mod matching;
mod old_tree;
mod origins;
mod orphans;
mod sides;
mod steps;
mod text_source;
mod votes;

use old_tree::OldTree;
pub(super) use origins::Origins;
use orphans::Orphans;
pub(super) use votes::GuessTable;

use super::comments::Comments;
use super::index::NodeIndex;
use super::node_tables::NodeMap;
use super::plan::{ListId, ListScope, Plan, PlannedList};
use crate::Value;
use crate::read::{NodeId, SourceMap};
use crate::table::AddressMap;

/// What to do with the old atoms of a changed form that have capital letters in their text.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Capitals {
    /// Copy their text, like that of any other atom.
    Copy,
    /// Print them afresh, because `#!fold-case` may give their text another meaning now.
    Respell,
}

/// Makes the plan for writing `new_forms`. The other arguments describe the old document.
pub(super) fn diff<'a>(
    old_forms: &'a Value,
    new_forms: &'a Value,
    source_map: &'a SourceMap,
    index: &'a NodeIndex,
    comments: &mut Comments<'a>,
    capitals: Capitals,
) -> Plan<'a> {
    let mut planner = Planner {
        source_map,
        comments,
        capitals,
        old_tree: OldTree::new(old_forms, source_map),
        origins: Origins::new(index, source_map),
        orphans: Orphans::default(),
        plan: Plan::default(),
        finished_list_count: 0,
        planned_list_by_old_list: NodeMap::new(),
        shareable_lists: AddressMap::default(),
    };
    // Phase 1 finds the old list that each new list was made from.
    planner.origins.examine_new_lists(new_forms);

    // Phase 2 plans the steps. It starts with the file, which is the list of the top-level forms.
    let file_scope = ListScope { nearest_old_list: NodeId::ROOT, has_labels: false };
    planner.add_list(new_forms, Some(NodeId::ROOT), file_scope);
    planner.plan_pending_lists();

    // Phase 3 follows the *orphans*: small atoms that have comments and have left their lists. The
    // new lists that they have moved into join the plan, and need steps too.
    planner.rebuild_lists_with_orphans();
    planner.plan_pending_lists();
    planner.orphans.assign_to_new_atoms(&mut planner.plan);

    // Phase 4 gives out the comments.
    comment_transfer::assign_comments(&mut planner.plan, source_map);
    planner.plan
}

struct Planner<'a, 'c> {
    source_map: &'a SourceMap,
    comments: &'c mut Comments<'a>,
    capitals: Capitals,
    old_tree: OldTree<'a>,
    origins: Origins<'a>,
    orphans: Orphans<'a>,
    plan: Plan<'a>,
    /// How many of the plan's lists have their steps. The later ones are pending.
    finished_list_count: usize,
    /// For each old list whose brackets and slots are reused, the planned list that reuses them.
    planned_list_by_old_list: NodeMap<ListId>,
    /// The planned lists in forms with labels such as `#0=`, by the addresses of their datums. A
    /// list that is found here again is written as `#0#`.
    shareable_lists: AddressMap<ListId>,
}

impl<'a> Planner<'a, '_> {
    /// Adds a list to the plan, with no steps yet. It will use the brackets and slots of
    /// `old_list`, if that is given. `scope` describes the old text around the list.
    fn add_list(
        &mut self,
        datum: &'a Value,
        old_list: Option<NodeId>,
        mut scope: ListScope,
    ) -> ListId {
        let id = ListId(self.plan.lists.len());
        if let Some(old_list) = old_list {
            scope.nearest_old_list = old_list;
            self.planned_list_by_old_list.insert(old_list, id);
        }
        // Remember the list, so that a second appearance can refer to it as `#0#`.
        if scope.has_labels {
            self.shareable_lists.insert(datum.address(), id);
        }
        let list = PlannedList { datum, old_list, steps: Vec::new(), needs_label: false, scope };
        self.plan.lists.push(list);
        id
    }

    /// Works out the steps of each pending list, including the lists that this adds to the plan.
    fn plan_pending_lists(&mut self) {
        while self.finished_list_count < self.plan.lists.len() {
            let id = ListId(self.finished_list_count);
            self.plan[id].steps = self.plan_steps(id);
            self.finished_list_count += 1;
        }
    }
}
