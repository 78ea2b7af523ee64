//! Folding a datum from the bottom up: a post-order walk with its own stack, and no recursion.
//!
//! The caller divides the parts into *leaves*, which have a result of their own, and *branches*,
//! whose result combines the results of their children. For `(a . b)`, the fold pushes the results
//! for `a` and `b` on a stack, and then replaces those two by the result for the pair.
//!
//! A branch is *open* while its children are being folded. A branch that several paths may lead to
//! is *recorded* by address, so that its result can be used again, and so that a cycle is noticed.
//!
//! A user's Rust value may provide a *stand-in*, a datum that is compared in its place. A `Held` is
//! a reference to a part, or a clone of it if the datum is mutable.

use std::vec::Drain;

use super::sharing::{Progress, Reached};
use crate::repr::Held;
use crate::table::AddressMap;
use crate::{Datum, Error, ErrorKind, Mode};

/// How often a fold goes through a branch that several paths lead to, and whether it uses stand-ins.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum FoldPolicy {
    /// It folds the branch once, and clones the result.
    Once,
    /// It does the same as `Once`, and also folds a Rust value's stand-in in place of that value.
    OnceWithStandIns,
    /// It folds the branch once for each path. The datum must have no cycle.
    OnEveryPath,
}

impl FoldPolicy {
    /// Returns what is folded for `part`: the part itself, or its stand-in if those are wanted.
    #[inline]
    fn part_to_fold<M: Mode>(self, part: Held<'_, M>) -> Reached<'_, M> {
        match self {
            Self::OnceWithStandIns => Reached::stand_in_if_any(part),
            Self::Once | Self::OnEveryPath => Reached { part, is_stand_in: false },
        }
    }

    /// Whether the fold must record this branch, to use its result again.
    #[inline]
    fn must_record<M: Mode>(self, branch: &Reached<'_, M>) -> bool {
        self != Self::OnEveryPath && branch.may_be_shared()
    }
}

impl<M: Mode> Datum<M> {
    /// Computes a result for the datum from the bottom up. `fold_leaf` gives the result for a leaf,
    /// and `fold_branch` gives the result for a branch from the results for its children.
    ///
    /// For example, to count pairs: a branch is a pair, a leaf gives 0, and a branch gives 1 plus
    /// the sum for its children.
    ///
    /// `policy` says whether a shared branch is folded once or on every path to it, and whether
    /// stand-ins replace their Rust values. If it says "on every path", the datum must have no cycle,
    /// because the fold then records nothing and would never end.
    ///
    /// Fails if `fold_leaf` fails, or if the fold notices a cycle.
    pub(super) fn fold_up<T: Clone>(
        &self,
        is_branch: impl Fn(&Self) -> bool,
        policy: FoldPolicy,
        fold_leaf: impl Fn(&Self) -> Result<T, Error>,
        fold_branch: impl Fn(&Self, Drain<'_, T>) -> T,
    ) -> Result<T, Error> {
        let mut fold = Fold::new();
        let mut next = Held::new(self);
        loop {
            // `reached.part` is `next`, or its stand-in if the policy uses stand-ins.
            let reached = policy.part_to_fold(next);
            if !is_branch(&reached.part) {
                fold.results.push(fold_leaf(&reached.part)?);
            } else if policy.must_record(&reached) {
                fold.open_or_reuse(reached.part)?;
            } else {
                fold.open_unrecorded(reached.part);
            }

            match fold.close_finished_and_get_child(&fold_branch) {
                Some(child) => next = child,
                None => return Ok(fold.results.pop().expect("the whole datum has a result")),
            }
        }
    }
}

struct Fold<'a, M: Mode, T> {
    /// The innermost branch is last.
    open_branches: Vec<OpenBranch<'a, M>>,
    /// The results so far for the children of all the open branches.
    results: Vec<T>,
    /// How far the fold has come with each branch that may be shared, by the branch's address.
    recorded: AddressMap<Progress<T>>,
}

struct OpenBranch<'a, M: Mode> {
    branch: Held<'a, M>,
    is_recorded: bool,
    /// The index in `Fold::results` of the result for its first child.
    first_result: usize,
}

impl<'a, M: Mode, T: Clone> Fold<'a, M, T> {
    fn new() -> Self {
        Self { open_branches: Vec::new(), results: Vec::new(), recorded: AddressMap::default() }
    }

    #[inline]
    fn open_unrecorded(&mut self, branch: Held<'a, M>) {
        let first_result = self.results.len();
        self.open_branches.push(OpenBranch { branch, is_recorded: false, first_result });
    }

    /// Opens and records a branch that may be shared. If the branch has been folded before, pushes
    /// its result again instead. Fails if the branch is still open, since it then contains itself.
    #[inline]
    fn open_or_reuse(&mut self, branch: Held<'a, M>) -> Result<(), Error> {
        match self.recorded.get(&branch.address()) {
            Some(Progress::Open) => {
                return Err(Error::new(ErrorKind::Circular, "the datum is circular"));
            }
            Some(Progress::Done(result)) => self.results.push(result.clone()),
            None => {
                self.recorded.insert(branch.address(), Progress::Open);
                // The results for its children will be pushed from this index on.
                let first_result = self.results.len();
                self.open_branches.push(OpenBranch { branch, is_recorded: true, first_result });
            }
        }
        Ok(())
    }

    /// Returns the next child to fold, or `None` once no branch is open.
    ///
    /// On the way, it closes each branch that has no child left: `fold_branch` turns the results
    /// for the children into one result for the branch.
    #[inline]
    fn close_finished_and_get_child(
        &mut self,
        fold_branch: &impl Fn(&Datum<M>, Drain<'_, T>) -> T,
    ) -> Option<Held<'a, M>> {
        loop {
            let innermost = self.open_branches.last()?;
            // The stack has one result for each finished child, from the index `first_result` on.
            let children_done = self.results.len() - innermost.first_result;
            if let Some(child) = innermost.branch.child(children_done) {
                return Some(child);
            }

            let child_results = self.results.drain(innermost.first_result..);
            let result = fold_branch(&innermost.branch, child_results);
            if innermost.is_recorded {
                self.recorded.insert(innermost.branch.address(), Progress::Done(result.clone()));
            }
            self.results.push(result);
            self.open_branches.pop();
        }
    }
}
