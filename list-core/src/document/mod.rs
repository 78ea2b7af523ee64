//! A text with its datums: `index` finds a part's place, `comments` says whose each comment is,
//! `origins` and `plan` match changed forms with the old ones, and `reprint` writes what differs.

mod comments;
mod gaps;
mod index;
mod located;
mod origins;
mod output;
mod plan;
mod reprint;
mod shift;

use std::fmt;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use index::{Index, PartNode};
pub use located::Located;
use origins::{Findings, Origins};

use crate::data::excerpt;
use crate::lexer::Encoding;
use crate::read::SourceMap;
use crate::{Error, ReadError, ReadOptions, Span, Value, WriteError, WriteOptions};

/// A file's text and its datums, to point at parts of it and to change them.
///
/// The datums are ordinary [`Value`]s. A rewrite shares what it leaves unchanged, so the document
/// can tell by identity which parts still have their text.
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
    layout: Arc<SourceMap>,
    /// Made when it is first needed.
    index: Arc<OnceLock<Index>>,
    /// What `span_of` has learnt of the lists that rewrites made.
    findings: Arc<Mutex<Findings>>,
    options: ReadOptions,
    encoding: Encoding,
    /// How many documents were read before it.
    number: usize,
}

impl ReadOptions {
    /// Reads every datum of a text or of a file's bytes, and keeps the text beside them.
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

    pub(crate) fn new(bytes: &[u8], options: ReadOptions) -> Result<Self, ReadError> {
        let (forms, layout) = options.read_with_layout(bytes)?;
        let encoding = Encoding::of(bytes).unwrap_or(Encoding::Utf8);
        Ok(Self {
            forms,
            layout: Arc::new(layout),
            index: Arc::default(),
            findings: Arc::default(),
            options,
            encoding,
            number: located::next_document_number(),
        })
    }

    /// The list of its datums.
    pub fn forms(&self) -> &Value {
        &self.forms
    }

    /// The text, with any byte-order mark, which the ranges of spans refer to.
    #[must_use]
    pub fn text(&self) -> &str {
        &self.layout.text
    }

    fn index(&self) -> &Index {
        self.index.get_or_init(|| Index::new(&self.forms, &self.layout))
    }

    fn span(&self, PartNode { node, is_rest }: PartNode) -> Span {
        Span::new(Arc::clone(&self.layout), node, is_rest)
    }

    /// The span of the part with this identity.
    pub(crate) fn span_at(&self, identity: usize) -> Option<Span> {
        self.index().place(identity, &self.layout).map(|place| self.span(place))
    }

    /// Where a part was written, in constant time.
    ///
    /// That may be any list, vector or tail of the document, wherever it stands now. An atom must
    /// be borrowed from one of the document's own pairs or vectors: a copy of a small one has no
    /// identity. For a list that a rewrite made, this looks through it for parts of the document,
    /// and gives the place of the list that they came from; in a long list, the earliest count. It looks through each only once, and
    /// so may keep such a list alive for as long as the document.
    #[must_use]
    pub fn span_of(&self, part: &Value) -> Option<Span> {
        let made_from =
            || Some(self.span(PartNode { node: self.source_of(part)?, is_rest: false }));
        self.span_at(part.identity()).or_else(made_from)
    }

    fn source_of(&self, list: &Value) -> Option<usize> {
        // No lock is held while lists are dropped, since a destructor may come here again.
        let swap = |findings: Findings| {
            let mut kept = self.findings.lock().unwrap_or_else(PoisonError::into_inner);
            std::mem::replace(&mut *kept, findings)
        };
        let mut origins = Origins::sampling(self);
        origins.findings = swap(Findings::default());
        origins.survey(list);
        let node = origins.nearest(list);
        origins.findings.tidy();
        swap(origins.findings);
        node
    }

    /// Where the part was written that a conversion or a derived `Form` refused. If a rewrite made
    /// that part, this gives the nearest list round it that has a place.
    #[must_use]
    pub fn locate(&self, error: &Error) -> Option<Span> {
        error
            .culprit()
            .and_then(|identity| self.span_at(identity))
            .or_else(|| error.enclosing_forms().iter().find_map(|list| self.span_of(list)))
    }

    /// The text of a list of forms, most likely made from [`forms`](Self::forms).
    ///
    /// What was kept keeps its spelling, comments and layout, and a new element is laid out like
    /// its neighbours. The result has been read back, and is equal to `forms`. The time is nearly linear in the
    /// text and in the lists that were rebuilt.
    ///
    /// # Errors
    ///
    /// Fails if `forms` is no proper list, or is evidently one form and not a list of them. Also if
    /// the dialect cannot write a new part, or a new symbol with capitals would stand after `#!fold-case`.
    pub fn reprint(&self, forms: &Value) -> Result<String, WriteError> {
        if forms.is_eq(&self.forms) {
            return Ok(self.text().to_owned());
        }
        if !forms.is_list() || self.is_one_form(forms) {
            return Err(WriteError::NoForms);
        }
        for respells in [false, true] {
            let text = reprint::reprint(self, forms, respells)?;
            if self.reads_back(&text, forms) {
                return Ok(text);
            }
        }
        Err(WriteError::Unwritable { dialect: self.options.dialect, part: excerpt(forms) })
    }

    fn reads_back(&self, text: &str, forms: &Value) -> bool {
        // By their text, because a dialect may write two datums alike, as Emacs Lisp does `#f` and `()`.
        let writing = WriteOptions::new().dialect(self.options.dialect);
        let is_same = |(a, b): (&Value, &Value)| {
            a == b || writing.to_string(a).is_ok_and(|a| writing.to_string(b).is_ok_and(|b| a == b))
        };
        let reading = self
            .options
            .max_depth(usize::MAX)
            .max_digits(usize::MAX)
            .max_exact_exponent(usize::MAX);
        reading.max_label_expansion(usize::MAX).read_all(text).is_ok_and(|read| {
            read.len() == forms.iter().count() && read.iter().zip(forms).all(is_same)
        })
    }

    /// Whether this starts with a symbol, and is a top-level form, is made from one, or is all new
    /// and has the head of one.
    fn is_one_form(&self, datum: &Value) -> bool {
        datum[0].is_symbol() && {
            let mut origins = Origins::new(self);
            origins.survey(datum);
            let node = origins.node_of(datum).or(origins.origin_of(datum));
            let is_head = |form: &Value| form.is_pair() && form[0] == datum[0];
            node.is_some_and(|node| self.layout.parent(node) == SourceMap::ROOT)
                || !origins.has_old_parts(datum)
                    && datum.get(1).is_some()
                    && self.forms.iter().any(is_head)
                    && !self.forms.iter().any(|form| *form == datum[0])
        }
    }

    /// As [`reprint`](Self::reprint), in the encoding that the document was read from.
    ///
    /// # Errors
    ///
    /// Fails as that does.
    pub fn reprint_bytes(&self, forms: &Value) -> Result<Vec<u8>, WriteError> {
        self.reprint(forms).map(|text| self.encoding.encode(text))
    }
}

impl fmt::Debug for Document {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Document").field(&self.forms).finish()
    }
}
