//! Compiling a pattern to statements that test the subject and take it apart.

use std::mem;

use list_core::Value;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Lifetime, Result, parse_quote};

use super::literal::constant;
use super::template::lend;
use super::{blamed_on, local, located_at, typed};
use crate::syntax::notation::{Element, Notation};
use crate::syntax::pattern::{Capture, Demand, Pattern};
use crate::syntax::slips;
use crate::text::call::Call;

pub struct Compiled {
    /// Declarations to put outside any block round the tests, so that references can leave it.
    pub holders: TokenStream,
    pub tests: TokenStream,
    pub names: Vec<Ident>,
    pub values: Vec<TokenStream>,
    /// The variables that were bound in a search.
    pub found: Vec<Ident>,
}

/// For a derived form: what to say is expected, where a list or vector within it has another shape.
pub type Describe<'a> = &'a dyn Fn(&Pattern) -> String;

/// The tests run `fail` unless each subject matches its pattern.
pub fn compile(
    call: &Call,
    row: &[(&Ident, &Pattern)],
    fail: TokenStream,
    describe: Option<Describe<'_>>,
) -> Result<Compiled> {
    let library = &call.library;
    let mut compiler = Compiler {
        call,
        private: quote!(#library::__private),
        describe,
        expressions: row.iter().flat_map(|(_, pattern)| pattern.expressions()).collect(),
        subject: local("subject"),
        fail,
        path: Vec::new(),
        code: TokenStream::new(),
        bindings: Vec::new(),
        holders: Vec::new(),
        found: Vec::new(),
        names_made: 0,
    };
    for &(subject, pattern) in row {
        compiler.subject = subject.clone();
        compiler.root(pattern)?;
    }
    let Compiler { holders, code: tests, bindings, found, .. } = compiler;
    let (names, values) = bindings.into_iter().map(|binding| (binding.name, binding.value)).unzip();
    Ok(Compiled { holders: quote!(#(let mut #holders;)*), tests, names, values, found })
}

/// A variable, and an expression for its value.
struct Binding {
    name: Ident,
    value: TokenStream,
    kind: Kind,
}

/// What a variable holds, which decides what `...` gathers it in.
#[derive(Clone, Copy)]
enum Kind {
    /// A reference to a datum, gathered in a datum.
    Datum,
    /// Gathered in a `List`.
    Converted,
    /// Gathered in a `Vec`, which it can be moved out of.
    Field,
}

struct Compiler<'a> {
    call: &'a Call,
    private: TokenStream,
    describe: Option<Describe<'a>>,
    /// All the Rust code in the pattern.
    expressions: TokenStream,
    subject: Ident,
    fail: TokenStream,
    /// The code for each `Step` from the subject to the part at hand.
    path: Vec<TokenStream>,
    code: TokenStream,
    bindings: Vec<Binding>,
    holders: Vec<Ident>,
    found: Vec<Ident>,
    names_made: usize,
}

impl Compiler<'_> {
    fn emit(&mut self, code: TokenStream) {
        self.code.extend([code]);
    }

    fn fresh(&mut self) -> Ident {
        self.names_made += 1;
        local(&format!("part{}", self.names_made))
    }

    fn label(&mut self) -> Lifetime {
        Lifetime::new(&format!("'{}", self.fresh()), Span::mixed_site())
    }

    /// Moves a value to where it lasts as long as the bindings that refer to it.
    fn hold(&mut self, value: &TokenStream) -> Ident {
        let holder = self.fresh();
        self.holders.push(holder.clone());
        self.emit(quote!(#holder = #value;));
        holder
    }

    fn require(&mut self, names: &TokenStream, option: &TokenStream) {
        let fail = &self.fail;
        self.emit(quote!(let ::core::option::Option::Some(#names) = #option else { #fail };));
    }

    fn check(&mut self, condition: &TokenStream) {
        let fail = &self.fail;
        self.emit(quote!(let true = #condition else { #fail };));
    }

    /// A variable that the pattern's own expressions use is in scope from here on.
    fn bind(&mut self, name: &Ident, mut value: TokenStream, kind: Kind) {
        if slips::mentioned(&self.expressions, std::slice::from_ref(name)).is_some() {
            self.emit(quote!(let #name = #value;));
            value = quote!(#name);
        }
        self.bindings.push(Binding { name: name.clone(), value, kind });
    }

    /// The code and the bindings of `body` alone, in which a mismatch runs `fail`.
    fn apart(
        &mut self,
        fail: TokenStream,
        body: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<(TokenStream, Vec<Binding>)> {
        let outer = (
            mem::replace(&mut self.fail, fail),
            mem::take(&mut self.code),
            mem::take(&mut self.bindings),
        );
        body(self)?;
        self.fail = outer.0;
        Ok((mem::replace(&mut self.code, outer.1), mem::replace(&mut self.bindings, outer.2)))
    }

    /// Binds the variables to the tuple that `block` gives.
    fn bind_all(&mut self, bindings: &[Binding], block: &TokenStream) {
        let locals = Vec::from_iter(bindings.iter().map(|_| self.fresh()));
        self.emit(quote!(let (#(#locals,)*) = #block;));
        bindings
            .iter()
            .zip(locals)
            .for_each(|(binding, local)| self.bind(&binding.name, quote!(#local), binding.kind));
    }

    fn root(&mut self, pattern: &Pattern) -> Result<()> {
        let (root, Self { private, subject, call, .. }) = (self.fresh(), &*self);
        let part = match (call.is_typed.get(), call.has_positions) {
            (false, _) => quote!(Part),
            (true, true) => quote!(TypedPart),
            // A sketch cannot tell a tail from an element, so it leaves the types to inference.
            (true, false) => {
                let value = quote!(#private::unknown());
                pattern
                    .variables()
                    .iter()
                    .for_each(|name| self.bind(name, value.clone(), Kind::Datum));
                return Ok(());
            }
        };
        self.emit(quote!(let #root = #private::#part::new(#subject);));
        self.pattern(pattern, &root)
    }

    /// A reference to a part, for as long as the bindings last.
    fn lend(&mut self, part: &TokenStream) -> TokenStream {
        let holder =
            self.hold(&if self.call.is_typed.get() { quote!(#part.held()) } else { part.clone() });
        quote!(#holder.lend())
    }

    fn pattern(&mut self, pattern: &Pattern, part: &Ident) -> Result<()> {
        let (elements, tail) = match pattern {
            Notation::Atom(atom) => return self.atom(atom, part, Span::call_site()),
            Notation::Hole(capture) => return self.capture(capture, part),
            Notation::List(elements, tail) => (elements, Some(&**tail)),
            Notation::Vector(elements) => (elements, None),
        };
        let outer_fail = self.fail.clone();
        if let Some(describe) = self.describe.filter(|_| !self.path.is_empty()) {
            let (private, path, expected) = (&self.private, &self.path, describe(pattern));
            self.fail = quote!(return ::core::result::Result::Err(#private::Mismatch::wrong_inner_shape(#part.lend(), &[#(#path),*], #expected)));
        }
        match tail {
            Some(tail) => self.list(elements, tail, part)?,
            None => _ = self.sequence(elements, &quote!(#part.slots), 0)?,
        }
        self.fail = outer_fail;
        Ok(())
    }

    /// Compiles the pattern for a part that is one `Step` further in.
    fn child(&mut self, pattern: &Pattern, part: &Ident, step: &TokenStream) -> Result<()> {
        let private = &self.private;
        self.path.push(quote!(#private::Step::#step));
        self.pattern(pattern, part)?;
        self.path.pop();
        Ok(())
    }

    /// Tests an element of a typed list with `==`.
    fn compare(&mut self, part: &Ident, value: &TokenStream, span: Span) {
        self.check(&quote_spanned!(blamed_on(span)=> (*#part.held().lend() == #value)));
    }

    fn atom(&mut self, atom: &Value, part: &Ident, span: Span) -> Result<()> {
        if self.call.is_typed.get() && atom.is_symbol() {
            self.compare(part, &typed::symbol(self.call, atom, span)?, span);
            return Ok(());
        }
        let test = if atom.is_null() {
            quote!(is_null())
        } else if let Some(name) = atom.as_symbol() {
            quote!(is_symbol(#name))
        } else if let Some(text) = atom.as_str() {
            quote!(is_string(#text))
        } else if let Some(n) = atom.as_i64() {
            quote!(is_integer(#n))
        } else {
            let atom = constant(self.call, atom, false)?;
            quote!(is_atom(&#atom))
        };
        self.check(&quote!(#part.#test));
        Ok(())
    }

    fn capture(&mut self, Capture { name, demand, test }: &Capture, part: &Ident) -> Result<()> {
        let private = self.private.clone();
        let (mut name, mut converted, mut kind) = (name.as_ref(), None, Kind::Datum);
        match demand {
            Demand::Nothing => {}
            Demand::OneOf(alternatives) => {
                // The name of the whole comes first, since their tests may use it.
                if let Some(name) = name.take() {
                    let whole = self.lend(&quote!(::core::clone::Clone::clone(&#part)));
                    self.bind(name, whole, kind);
                }
                self.one_of(alternatives, part)?;
            }
            Demand::Is(literal, span) => self.compare(part, literal, *span),
            Demand::Equals(value, span) if self.call.is_typed.get() => {
                self.check(&quote_spanned!(blamed_on(*span)=> #private::is_same(#part.held().lend(), &(#value))));
            }
            Demand::Equals(value, span) => {
                slips::warn_of_late_test(self.call, value, &self.found);
                let other = lend(&quote!(#part.beside), value, *span);
                self.check(&quote!(#part.is_equal(&#other)));
            }
            Demand::Converts(target) => {
                let (holder, result) = (self.hold(&quote!(#part)), self.fresh());
                let mut conversion = quote_spanned!(blamed_on(target.span())=> #private::convert::<_, #target>(#holder.lend()));
                if slips::mentioned(&target.to_token_stream(), &[parse_quote!(Located)]).is_some() {
                    let subject = &self.subject;
                    conversion = quote!(#private::within(#subject, || #conversion));
                }
                self.require(&quote!(#result), &conversion);
                (converted, kind) = (Some(result), Kind::Converted);
            }
            Demand::Field(target, role) => {
                let (result, error) = (self.fresh(), local("error"));
                let show = quote!(|#error| #private::Cause(#error).__text());
                let field = quote_spanned!(blamed_on(target.span())=> #private::convert_field::<_, #target, _>);
                let path = &self.path;
                self.emit(
                    quote!(let #result = #field(#part.lend(), &[#(#path),*], #role, #show)?;),
                );
                (converted, kind) = (Some(result), Kind::Field);
            }
        }
        if let Some(name) = name {
            let value =
                converted.map_or_else(|| self.lend(&quote!(#part)), |result| quote!(#result));
            self.bind(name, value, kind);
        }
        if let Some(test) = test {
            slips::warn_of_late_test(self.call, test, &self.found);
            let fail = &self.fail;
            self.emit(quote!(match () { () if #test => {} () => #fail }));
        }
        Ok(())
    }

    fn one_of(&mut self, alternatives: &[Pattern], part: &Ident) -> Result<()> {
        let (done, mut attempts, mut first) = (self.label(), Vec::new(), None::<Vec<Binding>>);
        for pattern in alternatives {
            let (missed, copy) = (self.label(), self.fresh());
            let (tests, mut bindings) =
                self.apart(quote!(break #missed), |this| this.pattern(pattern, &copy))?;
            bindings.sort_by_key(|binding| binding.name.to_string());
            let values = bindings.iter().map(|binding| &binding.value);
            attempts.push(quote!(#missed: {
                let #copy = ::core::clone::Clone::clone(&#part);
                #tests
                break #done (#(#values,)*);
            }));
            first.get_or_insert(bindings);
        }
        let fail = &self.fail;
        self.bind_all(&first.unwrap_or_default(), &quote!(#done: { #(#attempts)* #fail }));
        Ok(())
    }

    fn list(&mut self, elements: &[Element<Capture>], tail: &Pattern, list: &Ident) -> Result<()> {
        let (front, rest) =
            elements.split_at(elements.iter().take_while(|element| element.is_single()).count());
        let (mut cdr, mut postponed) = (list.clone(), Vec::new());
        // The spine and the atoms come first: they are cheap, and settle most mismatches.
        for (index, element) in front.iter().enumerate() {
            let (pair, car) = (mem::replace(&mut cdr, self.fresh()), self.fresh());
            let mut split = quote!(#pair.split());
            // Only a typed part can fail to compile here, and moving spans is slow.
            if self.call.is_typed.get() {
                split = located_at(element.span, split);
            }
            self.require(&quote!((#car, #cdr)), &split);
            match &element.part {
                Notation::Atom(atom) => self.atom(atom, &car, element.span)?,
                other => postponed.push((other, car, quote!(Element(#index)))),
            }
        }
        let offset = front.len();
        match rest {
            [] if matches!(tail, Notation::Atom(_)) => self.pattern(tail, &cdr)?,
            [] => postponed.push((tail, cdr.clone(), quote!(Rest(#offset)))),
            // The rest of a proper list is already the list to bind.
            [whole] if whole.part.as_wildcard().is_some() && tail.is_null() => {
                self.check(&quote!(#cdr.is_list()));
                postponed.push((&whole.part, cdr.clone(), quote!(Rest(#offset))));
            }
            _ => {
                postponed
                    .drain(..)
                    .try_for_each(|(pattern, part, step)| self.child(pattern, &part, &step))?;
                let (run, end) =
                    (self.sequence(rest, &quote!(#cdr.elements), offset)?, self.fresh());
                self.emit(quote!(let #end = #run.rest();));
                postponed.push((tail, end, quote!(Rest(#run.position()))));
            }
        }
        postponed.iter().try_for_each(|(pattern, part, step)| self.child(pattern, part, step))
    }

    /// Matches all the elements of the run that `start` makes, and returns that.
    fn sequence(
        &mut self,
        mut elements: &[Element<Capture>],
        start: &TokenStream,
        offset: usize,
    ) -> Result<Ident> {
        let singles = |elements: &[Element<Capture>]| {
            elements.iter().filter(|element| element.is_single()).count()
        };
        let (run, least) = (self.fresh(), singles(elements));
        self.require(&quote!(mut #run), &quote!(#start(#offset, #least)));
        if least == elements.len() {
            self.check(&quote!((#run.left() == #least)));
        }
        while let Some(element) = elements.split_off_first() {
            let spared = singles(elements);
            if element.is_optional {
                self.check(&quote!((#run.left() <= #spared + 1)));
            }
            match elements.iter().position(|later| !later.is_single()) {
                _ if element.is_single() => self.next(&element.part, &run)?,
                None => self.repetition(&element.part, &run, &quote!(#spared))?,
                Some(0) => self.repetition(&element.part, &run, &quote!(#run.left()))?,
                Some(len) => {
                    let wanted;
                    (wanted, elements) = elements.split_at(len);
                    self.search(&element.part, wanted, &run, spared)?;
                }
            }
        }
        Ok(run)
    }

    fn next(&mut self, pattern: &Pattern, run: &Ident) -> Result<()> {
        let element = self.fresh();
        self.require(&quote!(#element), &quote!(#run.pop()));
        self.child(pattern, &element, &quote!(Element(#run.position() - 1)))
    }

    /// Finds the first place where `wanted` matches, with `spared` or more elements from there on.
    /// What comes before it is bound to `skipped`.
    fn search(
        &mut self,
        skipped: &Pattern,
        wanted: &[Element<Capture>],
        run: &Ident,
        spared: usize,
    ) -> Result<()> {
        let [start, place, left] = [(); 3].map(|()| self.fresh());
        let (done, missed) = (self.label(), self.label());
        let names = skipped.variables();
        // A test that looks at what was skipped needs it made anew at each place.
        let is_tested = wanted
            .iter()
            .flat_map(|element| element.part.expressions())
            .any(|test| slips::mentioned(&test, &names).is_some());
        let (tests, bindings) = self.apart(quote!(break #missed), |this| {
            if is_tested {
                this.emit(quote!(let mut #start = ::core::clone::Clone::clone(&#start);));
                this.repetition(skipped, &start, &quote!(#run.left()))?;
            }
            wanted.iter().try_for_each(|element| this.next(&element.part, &place))
        })?;
        let (fail, values) =
            (&self.fail, Vec::from_iter(bindings.iter().map(|binding| &binding.value)));
        let search = quote!(#done: loop {
            #missed: {
                let mut #place = ::core::clone::Clone::clone(&#run);
                #tests
                #left = #run.left();
                #run = #place;
                break #done (#(#values,)*);
            }
            let ::core::option::Option::Some(_) = #run.pop_before(#spared) else { #fail };
        });
        self.emit(quote!(let (mut #start, #left); #start = ::core::clone::Clone::clone(&#run);));
        self.bind_all(&bindings, &search);
        self.found.extend(wanted.iter().flat_map(|element| element.part.variables()));
        if is_tested || names.is_empty() {
            return Ok(());
        }
        self.repetition(skipped, &start, &quote!(#left))
    }

    /// Matches all but the last `spared` elements, and gathers each variable's values in a list.
    fn repetition(&mut self, each: &Pattern, run: &Ident, spared: &TokenStream) -> Result<()> {
        let (private, element, outer_holders) =
            (self.private.clone(), self.fresh(), mem::take(&mut self.holders));
        let (tests, inner) = self.apart(self.fail.clone(), |this| {
            this.child(each, &element, &quote!(Element(#run.position() - 1)))
        })?;
        let holders = mem::replace(&mut self.holders, outer_holders);
        let lists = Vec::from_iter(inner.iter().map(|_| self.fresh()));
        let mut pushes = TokenStream::new();
        for (Binding { value, kind, .. }, list) in inner.iter().zip(&lists) {
            let (builder, item) = match kind {
                Kind::Datum => {
                    (quote!(#private::Builder), quote!(::core::clone::Clone::clone(#value)))
                }
                Kind::Converted => (quote!(#private::TypedBuilder), value.clone()),
                Kind::Field => (quote!(::std::vec::Vec), value.clone()),
            };
            self.emit(quote!(let mut #list: #builder<_> = ::core::default::Default::default();));
            pushes.extend(quote!(#list.push(#item);));
        }
        self.emit(quote! {
            while let ::core::option::Option::Some(#element) = #run.pop_before(#spared) {
                #(let mut #holders;)*
                #tests
                #pushes
            }
        });
        for (Binding { name, kind, .. }, list) in inner.iter().zip(lists) {
            let library = &self.call.library;
            let value = match kind {
                Kind::Datum => {
                    let holder = self.hold(&quote!(#list.finish(#library::Datum::NIL)));
                    quote!(&#holder)
                }
                Kind::Converted => quote!(#private::finish_typed(#list)),
                Kind::Field => quote!(#list),
            };
            self.bind(name, value, *kind);
        }
        Ok(())
    }
}
