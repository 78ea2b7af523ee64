//! Seeded calls, from the templates in `procedures.tsv`.

use fastrand::Rng;

pub struct Generator {
    rng: Rng,
    /// Whether the latest call has a dotted list, or an atom, where a list is expected.
    pub is_improper: bool,
}

impl Generator {
    pub fn new(seed: u64) -> Self {
        Self { rng: Rng::with_seed(seed), is_improper: false }
    }

    pub fn call(&mut self, name: &str, template: &str) -> String {
        self.is_improper = false;
        let template = template.replace('F', name);
        let mut pieces = template.split('$');
        let mut call = pieces.next().unwrap().to_owned();
        for piece in pieces {
            let (kind, rest) = piece.split_at(piece.find([' ', ')']).unwrap());
            call += &(self.argument(kind) + rest);
        }
        format!("(call-with-values (lambda () {call}) list)")
    }

    fn one_of(&mut self, choices: &[&str]) -> String {
        choices[self.rng.usize(..choices.len())].to_owned()
    }

    fn several(
        &mut self,
        counts: std::ops::Range<usize>,
        mut make: impl FnMut(&mut Self) -> String,
    ) -> String {
        Vec::from_iter((0..self.rng.usize(counts)).map(|_| make(self))).join(" ")
    }

    fn number(&mut self) -> String {
        self.rng.u8(..5).to_string()
    }

    fn element(&mut self) -> String {
        self.one_of(&["0", "1", "1", "2", "a", "a", "b", "#f", "()", "(1)", "(a (b))", "(1 . 2)"])
    }

    /// A new list, which one time in eight is dotted.
    fn list(
        &mut self,
        lengths: std::ops::Range<usize>,
        element: impl FnMut(&mut Self) -> String,
    ) -> String {
        let elements = self.several(lengths, element);
        let is_dotted = self.rng.u8(..8) == 0;
        self.is_improper |= is_dotted;
        match (is_dotted, elements.is_empty()) {
            (true, true) => "'z".to_owned(),
            (true, false) => format!("(tree-copy '({elements} . z))"),
            (false, _) => format!("(tree-copy '({elements}))"),
        }
    }

    fn tree(&mut self, cons: &str, depth: usize) -> String {
        if depth == 0 || self.rng.u8(..8) == 0 {
            return self.rng.u8(..100).to_string();
        }
        format!("({cons} {} {})", self.tree(cons, depth - 1), self.tree(cons, depth - 1))
    }

    fn argument(&mut self, kind: &str) -> String {
        if let Some(kind) = kind.strip_prefix("maybe-") {
            return if self.rng.bool() { self.argument(kind) } else { String::new() };
        }
        match kind {
            "k" | "number" => self.number(),
            "path" => self.rng.u8(1..32).to_string(),
            "bounds" => self.several(0..3, Self::number),
            "range" => self.several(0..3, |this| this.one_of(&["1", "-2", "1/2", "2.5", "-0.1"])),
            "atom" => self.one_of(&["0", "1", "'a", "'b", "#f", "'()"]),
            "any" => format!("(tree-copy '{})", self.element()),
            "anys" => self.several(0..4, |this| this.argument("any")),
            "string" => self.one_of(&["\"\"", "\"a\"", "\"word\""]),
            "vector" => format!("(vector {})", self.several(0..6, Self::number)),
            "tree" => self.tree("cons", 4),
            "list" => self.list(0..6, Self::element),
            "long" => self.list(0..14, Self::element),
            "chars" => self.list(0..4, |this| this.one_of(&["#\\a", "#\\b", "#\\space"])),
            "shape" if self.rng.u8(..4) == 0 => format!(
                "(cons* {} (circular-list 1 {}))",
                self.argument("anys"),
                self.argument("anys")
            ),
            "shape" => self.argument("list"),
            "numbers" => self.list(0..7, Self::number),
            "keyed" | "alist" => {
                self.list(0..7, |this| format!("({} . {})", this.number(), this.element()))
            }
            "rows" => self.list(0..4, |this| format!("({})", this.several(3..8, Self::element))),
            "lists" => self.several(1..4, |this| this.argument("list")),
            "number-lists" => self.several(1..4, |this| this.argument("numbers")),
            "sets" => self
                .several(0..4, |this| format!("(delete-duplicates {})", this.argument("numbers"))),
            "ra-tree" => self.tree("ra:cons", 4),
            "ra" => {
                let end = self.one_of(&["'()", "'()", "'()", "'z"]);
                let cars = ["1", "'a", "(ra:list 1 (ra:cons 2 3))"];
                (0..self.rng.u8(..6))
                    .fold(end, |rest, _| format!("(ra:cons {} {rest})", self.one_of(&cars)))
            }
            "ras" => {
                let len = self.rng.usize(..4);
                self.several(1..4, |this| {
                    format!("(ra:list {})", this.several(len..len + 1, Self::number))
                })
            }
            "function" => self.one_of(&["-", "list"]),
            "tail" => "(lambda (seed) 'end)".to_owned(),
            "deletor" => self.one_of(&["list-deletor", "list-deletor!"]),
            "test" => {
                self.one_of(&["even?", "odd?", "positive?", "(lambda (n) (and (< n 4) (list n)))"])
            }
            "variadic-test" => self.one_of(&[
                "(lambda row (odd? (apply + row)))",
                "(lambda row (and (apply <= 1 row) row))",
            ]),
            "order" => self.one_of(&["<", ">"]),
            "relation" => self.one_of(&["=", "eqv?", "<", ">="]),
            "reflexive" => self.one_of(&["=", "<=", ">="]),
            _ => panic!("unknown kind {kind}"),
        }
    }
}
