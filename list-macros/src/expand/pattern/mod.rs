//! Compiles a pattern to statements that test the *subject*, the value matched, and take it apart.
//!
//! The subject is a datum, or if it is *typed* a `List<T>`. Each part of it gets a fresh variable.
//! The `match_` methods take a pattern and that variable, and *emit* tests: they append statements
//! to the current block, which run `on_mismatch` if the part does not match.
//!
//! ```text
//! (if ,x)   let Some((car1, cdr1)) = part.split() else { <on_mismatch> };
//!           let true = car1.is_symbol("if") else { <on_mismatch> };   … and so on
//! ```
//!
//! To *bind* one of the user's variables is to record an expression for its value.
//!
//! The tests may run in an inner block, but the user's variables are references that are used after
//! it. So they refer into *holders*: variables that are declared before that block.

mod children;
mod holes;
mod lists;
mod repetition;
mod runs;
mod search;

use std::mem;

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use syn::{Lifetime, Result};

use super::spans::local;
use crate::syntax::notation::Notation;
use crate::syntax::pattern::{Pattern, SubjectKind};
use crate::syntax::rust_code::mentions;
use crate::text::call::Call;

pub struct CompiledPattern {
    /// The declarations of the holders. They go outside any block around the tests.
    pub holders: TokenStream,
    pub tests: TokenStream,
    /// The user's variables.
    pub variables: Vec<Ident>,
    /// For each variable, an expression for its value once the tests have passed.
    pub values: Vec<TokenStream>,
    /// The variables that are found by a search, such as `x` in `,@_ ,x ,@_`. A lint needs them.
    pub searched_variables: Vec<Ident>,
}

/// Describes a list or vector within the pattern of a derived form, for an error at run time.
pub type DescribePart<'a> = &'a dyn Fn(&Pattern) -> String;

/// One of the user's variables, and an expression for its value.
struct Binding {
    name: Ident,
    value: TokenStream,
    kind: BindingKind,
}

/// What a variable holds, which decides what a `...` collects its values in.
#[derive(Clone, Copy)]
enum BindingKind {
    /// A reference to a part of the subject. These are collected in a datum list.
    Part,
    /// The result of a conversion. These are collected in a `List`.
    Converted,
    /// The field of a derived form. These are collected in a `Vec`, which they can be moved out of.
    Field,
}

/// Statements that are compiled apart from the rest, for use in a loop or a labelled block.
#[derive(Default)]
struct Block {
    code: TokenStream,
    /// The variables that the statements bind.
    bindings: Vec<Binding>,
}

pub struct PatternCompiler<'a> {
    call: &'a Call,
    /// The path of `__private`.
    private: TokenStream,
    subject_kind: SubjectKind,
    /// This is `None` for `scheme_match!`, which gives no error message for a mismatch.
    describe_form_part: Option<DescribePart<'a>>,
    /// The Rust code of each `if …` and `= …` in the patterns.
    conditions: TokenStream,
    /// The variable that holds the subject of the current pattern.
    subject: Ident,
    /// The expression to run if a test fails: a `break` or a `return`.
    on_mismatch: TokenStream,
    /// An expression for each `Step` from the subject to the current part.
    path: Vec<TokenStream>,
    /// What has been emitted and bound so far, in the innermost block.
    block: Block,
    holders: Vec<Ident>,
    /// The variables that the searches so far have bound, such as `x` in `,@_ ,x ,@_`.
    searched_variables: Vec<Ident>,
    fresh_name_count: usize,
}

impl<'a> PatternCompiler<'a> {
    pub fn for_match(call: &'a Call, subject_kind: SubjectKind, on_mismatch: TokenStream) -> Self {
        Self {
            call,
            private: call.private(),
            subject_kind,
            describe_form_part: None,
            conditions: TokenStream::new(),
            subject: local("subject"),
            on_mismatch,
            path: Vec::new(),
            block: Block::default(),
            holders: Vec::new(),
            searched_variables: Vec::new(),
            fresh_name_count: 0,
        }
    }

    /// Makes a compiler for a derived form. A test that fails returns a `Mismatch` as the `Err`.
    pub fn for_form(call: &'a Call, describe_part: DescribePart<'a>) -> Self {
        let private = call.private();
        let on_mismatch =
            quote!(return ::core::result::Result::Err(#private::Mismatch::WRONG_SHAPE));
        let compiler = Self::for_match(call, SubjectKind::Datum, on_mismatch);
        Self { describe_form_part: Some(describe_part), ..compiler }
    }

    /// Compiles the tests that each subject, given by its variable, matches its pattern.
    pub fn compile(mut self, subjects: &[Ident], patterns: &[Pattern]) -> Result<CompiledPattern> {
        self.conditions = patterns.iter().map(Pattern::conditions).collect();
        for (subject, pattern) in subjects.iter().zip(patterns) {
            if self.knows_variable_types() {
                self.match_subject(pattern, subject)?;
            } else {
                self.bind_placeholders(pattern);
            }
        }
        let holders = self.holders;
        let Block { code, bindings } = self.block;
        let (variables, values) = bindings.into_iter().map(|each| (each.name, each.value)).unzip();
        Ok(CompiledPattern {
            holders: quote!(#(let mut #holders;)*),
            tests: code,
            variables,
            values,
            searched_variables: self.searched_variables,
        })
    }

    /// Emits all the tests for one subject, which is in the variable `subject`.
    fn match_subject(&mut self, pattern: &Pattern, subject: &Ident) -> Result<()> {
        self.subject = subject.clone();
        let root = self.fresh_name();
        let private = &self.private;
        let part_type = if self.is_typed() { quote!(TypedPart) } else { quote!(Part) };
        self.emit(quote!(let #root = #private::#part_type::new(#subject);));
        self.match_part(pattern, &root)
    }

    /// Whether the pattern shows enough to give each variable its right type.
    ///
    /// A typed pattern needs its dots for that: in `(a . ,x)`, the dot makes `x` a list. The dots
    /// are lost where tokens have no positions, as in rust-analyzer.
    fn knows_variable_types(&self) -> bool {
        !self.is_typed() || self.call.has_positions
    }

    /// Binds each variable of the pattern to a placeholder, whose type is left to inference.
    fn bind_placeholders(&mut self, pattern: &Pattern) {
        let private = self.private.clone();
        for variable in pattern.variables() {
            self.bind(&variable, quote!(#private::placeholder()), BindingKind::Part);
        }
    }

    fn match_part(&mut self, pattern: &Pattern, part: &Ident) -> Result<()> {
        match pattern {
            Notation::Atom(atom) => self.match_atom(atom, part, Span::call_site()),
            Notation::Hole(hole) => self.match_hole(hole, part),
            Notation::List(..) | Notation::Vector(_) => self.match_container(pattern, part),
        }
    }

    fn is_typed(&self) -> bool {
        self.subject_kind == SubjectKind::TypedList
    }

    fn is_derived_form(&self) -> bool {
        self.describe_form_part.is_some()
    }

    fn fresh_name(&mut self) -> Ident {
        self.fresh_name_count += 1;
        local(&format!("part{}", self.fresh_name_count))
    }

    fn fresh_label(&mut self) -> Lifetime {
        Lifetime::new(&format!("'{}", self.fresh_name()), Span::mixed_site())
    }

    fn emit(&mut self, statements: TokenStream) {
        self.block.code.extend([statements]);
    }

    /// Emits `let Some(names) = option else { <on_mismatch> };`.
    fn require_some(&mut self, names: &TokenStream, option: &TokenStream) {
        let on_mismatch = &self.on_mismatch;
        self.emit(
            quote!(let ::core::option::Option::Some(#names) = #option else { #on_mismatch };),
        );
    }

    fn require_true(&mut self, condition: &TokenStream) {
        let on_mismatch = &self.on_mismatch;
        self.emit(quote!(let true = #condition else { #on_mismatch };));
    }

    /// Moves a value into a new holder, and returns the holder's name.
    fn store_in_holder(&mut self, value: &TokenStream) -> Ident {
        let holder = self.fresh_name();
        self.holders.push(holder.clone());
        self.emit(quote!(#holder = #value;));
        holder
    }

    /// Records the value of a user's variable, for the caller to define once all the tests have passed.
    ///
    /// If an `if` or `=` in the pattern uses the variable, it is also defined at once.
    fn bind(&mut self, name: &Ident, mut value: TokenStream, kind: BindingKind) {
        if mentions(&self.conditions, name) {
            self.emit(quote!(let #name = #value;));
            value = quote!(#name);
        }
        self.block.bindings.push(Binding { name: name.clone(), value, kind });
    }

    /// Brings the variables of an inner block out into the current one.
    ///
    /// `tuple` is an expression that runs the inner block, and gives the values of its `bindings`.
    fn bind_from_tuple(&mut self, bindings: &[Binding], tuple: &TokenStream) {
        let locals = Vec::from_iter(bindings.iter().map(|_| self.fresh_name()));
        self.emit(quote!(let (#(#locals,)*) = #tuple;));
        for (binding, local) in bindings.iter().zip(locals) {
            self.bind(&binding.name, quote!(#local), binding.kind);
        }
    }

    /// Compiles a block of tests that the caller can put in a loop or under a label.
    ///
    /// All that `compile` emits and binds goes into the new block, and not into the current one. A test
    /// that fails in the new block runs the given `on_mismatch`.
    fn compile_block(
        &mut self,
        on_mismatch: TokenStream,
        compile: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<Block> {
        let outer_on_mismatch = mem::replace(&mut self.on_mismatch, on_mismatch);
        let outer_block = mem::take(&mut self.block);
        compile(self)?;
        self.on_mismatch = outer_on_mismatch;
        let new_block = mem::replace(&mut self.block, outer_block);
        Ok(new_block)
    }
}

impl Block {
    /// Returns the tuple of the values of the block's variables.
    fn values(&self) -> TokenStream {
        let values = self.bindings.iter().map(|binding| &binding.value);
        quote!((#(#values,)*))
    }
}
