//! A text together with its datums: finding where a part was written, and reprinting after an edit.
//!
//! A user edits a document by making new forms, which share their unchanged parts with the old
//! ones. Reprinting is a *tree diff* of the old and new forms, followed by a *printer* that copies
//! as much of the old text as it can. The result is then read back, as a check.
//!
//! - A *node* is a datum as it was written in the old text. The *root* is the whole text.
//! - A *gap* is the white space and comments between two elements.
//! - A *slot* is the position that an old element had in its list.
//! - The *origin* of a new list is the old list that it was made from, judging by its elements.
//! - The *counterpart* of any new element is the old part that it is, or is taken to be an edit of.
//!
//! The main rule is that **white space stays with the slot, and comments go with their owner**.
//! When an owner is removed, the comment after it goes too, but the comments above it stay.
//! In the examples of these files, `⏎` stands for a line end.
//!
//! # The stages
//!
//! | Stage | Takes | Gives |
//! |---|---|---|
//! | `read::source_map` | The old text | The tree of nodes |
//! | `index` | A part of the new forms | Its node, if it is an old part |
//! | `gaps`, `comments` | A node | The gaps around it, and the comments that it owns |
//! | `diff` | The old and the new forms | A `plan`, which says what goes in each slot |
//! | `print` | The plan | The new text |
//!
//! The modules `diff` and `print` each open with a list of their own steps.
//!
//! # One edit, through all the stages
//!
//! A user drops `(ftp 21)`, moves `(http #x50)` down, and appends `(ssh 22)`:
//!
//! ```text
//! (ports                      (ports
//!   (http #x50) ; open          (smtp 25)
//!   (ftp 21) ; old      =>      (imap 143)
//!   (smtp 25)                   (http #x50) ; open
//!   (imap 143))                 (ssh 22))
//! ```
//!
//! 1. `index` finds the nodes of `(smtp 25)`, `(imap 143)` and `(http #x50)` by their addresses.
//!    It finds none for `(ssh 22)`, nor for the new list around them.
//! 2. `diff::origins` sees that the new list's elements come from the old `(ports …)`. So that is
//!    its origin, and it will use those brackets and slots.
//! 3. `diff::matching` matches those three elements by their nodes, and `ports` by its value.
//! 4. `diff::align` keeps `ports`, `(smtp 25)` and `(imap 143)` in their slots, because they are
//!    still in order. The steps are: fill, remove, remove, fill, fill, insert, insert.
//! 5. `diff::text_source` chooses to copy the old elements, so `#x50` does not become `80`.
//! 6. `diff::comment_transfer` notes that the inserted `(http #x50)` brings its comments.
//! 7. `print` follows the steps. `print::old_gaps` copies the gap of each filled slot, and drops
//!    the removed lines. `print::new_gaps` puts each inserted element on a line of its own, as its
//!    neighbour is. `comments` says that `; open` belongs to `(http #x50)`, so it is written there.
//!
//! # Changing where comments go
//!
//! | To change | Edit | Tests |
//! |---|---|---|
//! | Which lines count as trailing, detached or above | `GapCutter` in `gaps.rs` | `tests/api/comments.rs` |
//! | Which part owns a comment | `comments.rs` | `tests/api/comments.rs` |
//! | Which new element gets an old part's comments | `diff/comment_transfer.rs` | `tests/api/comments.rs` |
//! | Which comments remain when their owner goes | `print/old_gaps.rs` | `tests/api/gaps.rs` |
//! | Where a comment that moves is written | `print/old_gaps.rs`, `print/output` | `tests/api/gaps.rs` |
//! | Which old element a new one is taken for | `diff/matching.rs`, `diff/align.rs` | `tests/api/alignment.rs` |
//!
//! Two things are easy to miss. The printer assumes that a gap with detached lines has a blank line,
//! so check the callers of `Gap::detached` if you change what is detached. And a comment that stays
//! with a slot depends on which element `diff/align.rs` counts as the one that moved.
//!
//! A test case is one row of old text, new forms and expected text: see `assert_edits` in
//! `tests/api/documents.rs`. Run `cargo test --test api -- comments gaps alignment documents`.
//! That includes random edits, which `tests/support/comments.rs` checks against its own statement
//! of who owns a comment and which comments may disappear. `docs/documents.md` has the same rules
//! for users. If you change one of those rules, change it in both files too.

mod comments;
mod diff;
mod gaps;
mod index;
mod located;
mod node_tables;
mod plan;
mod print;

use std::fmt;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use comments::Comments;
use diff::{Capitals, GuessTable, Origins};
use index::NodeIndex;
pub use located::Located;

use crate::data::excerpt;
use crate::error::EnclosingPart;
use crate::lexer::Encoding;
use crate::read::{NodeId, SourceMap, SourcePart};
use crate::{Error, ReadError, ReadOptions, Span, Value, WriteError, WriteOptions};

/// A file's text together with its datums. Use it to find where a part was written, or to change
/// the file and keep its comments and layout.
///
/// The datums are ordinary [`Value`]s. A rewrite shares the parts that it leaves unchanged, so the
/// document recognises them by their identity, and can reuse their text.
///
/// # Examples
///
/// ```
/// # use scheme_lists::{Document, prelude::*};
/// let document = Document::read("(window (size 80   24)) ; columns, rows")?;
/// let rows = &document.forms()["window"]["size"][1];
/// assert_eq!(document.span_of(rows).unwrap().start().to_string(), "1:20");
///
/// let taller = document.forms().rewrite(|part| {
///     scheme_match! { part, (size ,columns ,_) => Some(quasiquote! { (size ,columns 50) }), _ => None }
/// });
/// assert_eq!(document.reprint(&taller)?, "(window (size 80   50)) ; columns, rows");
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone)]
pub struct Document {
    forms: Value,
    source_map: Arc<SourceMap>,
    /// This is built when it is first needed.
    index: Arc<OnceLock<NodeIndex>>,
    /// For each new list that `span_of` has searched, the old lists that it may have been made
    /// from.
    cached_guesses: Arc<Mutex<GuessTable>>,
    options: ReadOptions,
    encoding: Encoding,
    /// How many documents the program had read before this one. A [`Located`] remembers an address,
    /// and uses this number to ignore a later document that has reused that address.
    serial_number: usize,
}

impl ReadOptions {
    /// Reads every datum of a text or of a file's bytes, and keeps the text with them.
    ///
    /// # Errors
    ///
    /// Fails on bad input.
    pub fn document(self, input: impl AsRef<[u8]>) -> Result<Document, ReadError> {
        Document::new(input.as_ref(), self)
    }
}

impl Document {
    /// Reads a text or a file's bytes. For another dialect, see [`ReadOptions::document`].
    ///
    /// # Errors
    ///
    /// Fails on bad syntax, or on a circular datum.
    pub fn read(input: impl AsRef<[u8]>) -> Result<Self, ReadError> {
        Self::new(input.as_ref(), ReadOptions::new())
    }

    /// Reads the datums in a text or a file's bytes, and records where each one was written.
    pub(crate) fn new(bytes: &[u8], options: ReadOptions) -> Result<Self, ReadError> {
        let (forms, source_map) = options.read_with_layout(bytes)?;
        Ok(Self {
            forms,
            source_map: Arc::new(source_map),
            // These two start empty, and are filled when a span or a reprint needs them.
            index: Arc::default(),
            cached_guesses: Arc::default(),
            options,
            encoding: Encoding::of(bytes).unwrap_or(Encoding::Utf8),
            // The documents are numbered, so that a `Located` can tell which are newer than itself.
            serial_number: located::next_serial_number(),
        })
    }

    /// Returns the list of the document's top-level datums.
    pub fn forms(&self) -> &Value {
        &self.forms
    }

    /// Returns the text, with any byte-order mark. The ranges of spans are offsets in this text.
    #[must_use]
    pub fn text(&self) -> &str {
        &self.source_map.text
    }

    fn index(&self) -> &NodeIndex {
        self.index.get_or_init(|| NodeIndex::new(&self.forms, &self.source_map))
    }

    /// Returns the span of the part with this identity, if it is a part of the document.
    pub(crate) fn span_at(&self, identity: usize) -> Option<Span> {
        let part = self.index().find(identity, &self.source_map)?;
        Some(Span::new(Arc::clone(&self.source_map), part))
    }

    /// Returns where a part was written, in constant time.
    ///
    /// The part may be any list, vector or tail of the document, even if it is now in another
    /// datum. An atom must be borrowed from one of the document's own pairs or vectors, because a
    /// copy of a small atom has no identity.
    ///
    /// If a rewrite made the list, this searches it for parts of the document, and returns the span
    /// of the list that they came from. In a long list, the earliest such parts decide. Each list
    /// is searched only once, and for that the document may keep it alive as long as itself.
    #[must_use]
    pub fn span_of(&self, part: &Value) -> Option<Span> {
        if let Some(span) = self.span_at(part.identity()) {
            return Some(span);
        }
        let old_list = self.guess_old_list_for(part)?;
        Some(Span::new(Arc::clone(&self.source_map), SourcePart::Whole(old_list)))
    }

    /// Returns the old list that a new one was most likely made from, judging by the old parts in
    /// it. The guesses about each list are cached, so that later calls need not search it again.
    fn guess_old_list_for(&self, list: &Value) -> Option<NodeId> {
        // Take the cache out of its mutex, so that no lock is held during `prune` below. That drops
        // lists, and the destructor of a foreign value in one of them may use this document.
        let cache = self.replace_cached_guesses(GuessTable::default());
        // Looking at only the first elements of a long list keeps each call cheap.
        let mut origins = Origins::sampling_long_lists(self.index(), &self.source_map, cache);
        origins.examine_new_lists(list);
        let old_list = origins.best_guess_for(list);

        // Forget the lists that the user has dropped, and put the cache back.
        let mut cache = origins.into_guesses();
        cache.prune();
        self.replace_cached_guesses(cache);
        old_list
    }

    fn replace_cached_guesses(&self, new: GuessTable) -> GuessTable {
        let mut stored = self.cached_guesses.lock().unwrap_or_else(PoisonError::into_inner);
        std::mem::replace(&mut *stored, new)
    }

    /// Returns the span of the part that an error is about: one that a conversion or a derived
    /// `Form` refused, or one that was given to [`Error::at`]. If a rewrite made that part, this
    /// returns the span of the nearest enclosing list that has one.
    #[must_use]
    pub fn locate(&self, error: &Error) -> Option<Span> {
        let own_span = error.culprit().and_then(|identity| self.span_at(identity));
        let span_of_enclosing = |part: &EnclosingPart| match part {
            EnclosingPart::Form(form) => self.span_of(form),
            EnclosingPart::Identity(identity) => self.span_at(*identity),
        };
        own_span.or_else(|| error.enclosing_parts().iter().find_map(span_of_enclosing))
    }

    /// Returns the text of a list of forms, which is usually made from [`forms`](Self::forms).
    ///
    /// A part that was kept keeps its spelling, comments and layout. A new element is laid out like
    /// its neighbours. Before the text is returned, it is read back and checked to equal `forms`.
    /// The time is nearly linear in the size of the text and of the lists that were rebuilt.
    ///
    /// # Errors
    ///
    /// Fails if `forms` is not a proper list, or is evidently one form and not a list of forms.
    /// Also fails if the dialect cannot write a new part, or if a new symbol with capital letters
    /// would come after `#!fold-case`.
    pub fn reprint(&self, forms: &Value) -> Result<String, WriteError> {
        if forms.is_eq(&self.forms) {
            return Ok(self.text().to_owned());
        }
        if !forms.is_list() || self.looks_like_one_form(forms) {
            return Err(WriteError::NoForms);
        }
        // An atom that has moved across `#!fold-case` may read back in another case. That is rare,
        // so it is only dealt with in a second attempt.
        for capitals in [Capitals::Copy, Capitals::Respell] {
            let text = self.diff_and_print(forms, capitals)?;
            if self.reads_back(&text, forms) {
                return Ok(text);
            }
        }
        Err(WriteError::Unwritable { dialect: self.options.dialect, part: excerpt(forms) })
    }

    /// Does the same as [`reprint`](Self::reprint), and encodes the text as the input was encoded.
    ///
    /// # Errors
    ///
    /// Fails where [`reprint`](Self::reprint) fails.
    pub fn reprint_bytes(&self, forms: &Value) -> Result<Vec<u8>, WriteError> {
        self.reprint(forms).map(|text| self.encoding.encode(text))
    }

    fn diff_and_print(&self, forms: &Value, capitals: Capitals) -> Result<String, WriteError> {
        let source_map = &*self.source_map;
        let mut comments = Comments::new(source_map, self.options);
        let plan =
            diff::diff(&self.forms, forms, source_map, self.index(), &mut comments, capitals);
        print::print(&plan, source_map, comments, self.options)
    }

    /// Returns whether reading `text` gives the datums in the list `forms`.
    fn reads_back(&self, text: &str, forms: &Value) -> bool {
        // The reader's limits are lifted. They are for hostile input, and the user built these forms.
        let unlimited = self
            .options
            .max_depth(usize::MAX)
            .max_digits(usize::MAX)
            .max_exact_exponent(usize::MAX)
            .max_label_expansion(usize::MAX);
        let Ok(read_forms) = unlimited.read_all(text) else { return false };
        read_forms.len() == forms.iter().count()
            && read_forms.iter().zip(forms).all(|(read, form)| self.is_same_in_dialect(read, form))
    }

    /// Returns whether two datums are equal, or are written alike in the document's dialect, as
    /// `#f` and `()` are in Emacs Lisp.
    fn is_same_in_dialect(&self, a: &Value, b: &Value) -> bool {
        if a == b {
            return true;
        }
        let options = WriteOptions::new().dialect(self.options.dialect);
        matches!((options.to_string(a), options.to_string(b)), (Ok(a), Ok(b)) if a == b)
    }

    /// Detects a likely mistake: passing `reprint` one form, such as `(board …)`, instead of a list
    /// of forms. Its head and its other elements would each be written as a top-level form.
    fn looks_like_one_form(&self, datum: &Value) -> bool {
        let head = &datum[0];
        if !head.is_symbol() {
            return false;
        }
        let mut origins = Origins::new(self.index(), &self.source_map);
        origins.examine_new_lists(datum);
        // It is one form if it is an old top-level form, or was made from one.
        let old_list = origins.node_or_origin_of(datum);
        if old_list.is_some_and(|node| self.source_map.is_top_level(node)) {
            return true;
        }
        // Any other list with old parts is accepted as a list of forms.
        if origins.has_old_parts(datum) {
            return false;
        }
        // The list has no old parts. `(board 1)` is taken for one form if the file has a form
        // `(board …)`, and has no bare `board` at its top level.
        let has_arguments = datum.get(1).is_some();
        let has_form_with_head = self.forms.iter().any(|form| form.is_pair() && form[0] == *head);
        let has_bare_head = self.forms.iter().any(|form| form == head);
        has_arguments && has_form_with_head && !has_bare_head
    }
}

impl fmt::Debug for Document {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Document").field(&self.forms).finish()
    }
}
