//! Compiles a pattern to statements that test the subject and take it apart.
//!
//! Each part of the subject gets a fresh variable that holds a `Part`. The `match_` methods take a
//! pattern and that variable, and emit statements that run `on_mismatch` if it does not match:
//!
//! ```text
//! (if ,x)   let Some((car1, cdr1)) = part.split() else { <on_mismatch> };
//!           let true = car1.is_symbol("if") else { <on_mismatch> };   … and so on
//! ```
//!
//! The user's variables are references into *holders*: variables that are declared before the tests,
//! so that they outlive them. `holes`, `lists` and `runs` compile the kinds of pattern.

mod holes;
mod lists;
mod runs;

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
    /// Those of the variables that a search binds.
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
    /// A reference to a datum. These are collected in a datum list.
    Datum,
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
    /// Only a derived form has this, since only that explains a mismatch.
    describe_part: Option<DescribePart<'a>>,
    /// All the Rust code in the patterns.
    rust_code: TokenStream,
    /// The variable that holds the subject of the current pattern.
    subject: Ident,
    /// The expression to run if a test fails: a `break` or a `return`.
    on_mismatch: TokenStream,
    /// An expression for each `Step` from the subject to the current part.
    steps: Vec<TokenStream>,
    block: Block,
    holders: Vec<Ident>,
    searched_variables: Vec<Ident>,
    fresh_names: usize,
}

impl<'a> PatternCompiler<'a> {
    pub fn for_match(call: &'a Call, subject_kind: SubjectKind, on_mismatch: TokenStream) -> Self {
        Self {
            call,
            private: call.private(),
            subject_kind,
            describe_part: None,
            rust_code: TokenStream::new(),
            subject: local("subject"),
            on_mismatch,
            steps: Vec::new(),
            block: Block::default(),
            holders: Vec::new(),
            searched_variables: Vec::new(),
            fresh_names: 0,
        }
    }

    /// Makes a compiler whose code returns a `Mismatch` from the enclosing function.
    pub fn for_form(call: &'a Call, describe_part: DescribePart<'a>) -> Self {
        let private = call.private();
        let on_mismatch =
            quote!(return ::core::result::Result::Err(#private::Mismatch::WRONG_SHAPE));
        let compiler = Self::for_match(call, SubjectKind::Datum, on_mismatch);
        Self { describe_part: Some(describe_part), ..compiler }
    }

    /// Compiles the tests that each subject, given by its variable, matches its pattern.
    pub fn compile(mut self, subjects: &[Ident], patterns: &[Pattern]) -> Result<CompiledPattern> {
        self.rust_code = patterns.iter().map(Pattern::conditions).collect();
        for (subject, pattern) in subjects.iter().zip(patterns) {
            self.match_subject(pattern, subject)?;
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

    fn match_subject(&mut self, pattern: &Pattern, subject: &Ident) -> Result<()> {
        self.subject = subject.clone();
        let root = self.fresh_name();
        let private = self.private.clone();
        if self.is_typed() && !self.call.has_positions {
            // An editor cannot tell a tail from an element, so the variables' types are left to inference.
            for variable in pattern.variables() {
                self.bind(&variable, quote!(#private::placeholder()), BindingKind::Datum);
            }
            return Ok(());
        }
        let part_type = if self.is_typed() { quote!(TypedPart) } else { quote!(Part) };
        self.emit(quote!(let #root = #private::#part_type::new(#subject);));
        self.match_part(pattern, &root)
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

    fn fresh_name(&mut self) -> Ident {
        self.fresh_names += 1;
        local(&format!("part{}", self.fresh_names))
    }

    fn fresh_label(&mut self) -> Lifetime {
        Lifetime::new(&format!("'{}", self.fresh_name()), Span::mixed_site())
    }

    fn emit(&mut self, statements: TokenStream) {
        self.block.code.extend([statements]);
    }

    /// Emits a test that the option is `Some`, which binds its content to `names`.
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
    fn hold(&mut self, value: &TokenStream) -> Ident {
        let holder = self.fresh_name();
        self.holders.push(holder.clone());
        self.emit(quote!(#holder = #value;));
        holder
    }

    /// Records the value of a user's variable. If a later test uses the variable, it is defined here.
    fn bind(&mut self, name: &Ident, mut value: TokenStream, kind: BindingKind) {
        if mentions(&self.rust_code, name) {
            self.emit(quote!(let #name = #value;));
            value = quote!(#name);
        }
        self.block.bindings.push(Binding { name: name.clone(), value, kind });
    }

    /// Binds the variables of an inner block again, to the tuple of their values that `tuple` gives.
    fn bind_from_tuple(&mut self, bindings: &[Binding], tuple: &TokenStream) {
        let locals = Vec::from_iter(bindings.iter().map(|_| self.fresh_name()));
        self.emit(quote!(let (#(#locals,)*) = #tuple;));
        for (binding, local) in bindings.iter().zip(locals) {
            self.bind(&binding.name, quote!(#local), binding.kind);
        }
    }

    /// Runs `compile`, and returns what that emits and binds as a block of its own.
    ///
    /// Within the block, a failed test runs `on_mismatch`.
    fn compile_block(
        &mut self,
        on_mismatch: TokenStream,
        compile: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<Block> {
        let outer_on_mismatch = mem::replace(&mut self.on_mismatch, on_mismatch);
        let outer_block = mem::take(&mut self.block);
        compile(self)?;
        self.on_mismatch = outer_on_mismatch;
        Ok(mem::replace(&mut self.block, outer_block))
    }
}

impl Block {
    /// Returns the tuple of the values of the block's variables.
    fn values(&self) -> TokenStream {
        let values = self.bindings.iter().map(|binding| &binding.value);
        quote!((#(#values,)*))
    }
}
