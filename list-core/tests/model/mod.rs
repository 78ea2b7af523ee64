//! Mutable data against a plain model of it. The bytes of a script choose each operation, so both
//! a seeded test and the fuzzer can drive it.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::rc::Rc;

use list_core::prelude::*;

const REGISTERS: usize = 6;

/// A managed value with two fields.
struct Holder(RefCell<[MutValue; 2]>);

impl Managed for Holder {
    fn trace(&self, tracer: &mut Tracer) {
        self.0
            .try_borrow()
            .iter()
            .for_each(|fields| fields.iter().for_each(|field| tracer.visit(field)));
    }

    fn clear(&self) {
        drop(self.0.take());
    }
}

/// A leaf, whose token shows whether it is still alive.
struct Leaf(Rc<usize>);

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Leaf,
    Pair,
    Vector,
    Holder,
}

struct Node {
    kind: Kind,
    fields: [Option<usize>; 2],
    token: Rc<usize>,
}

#[derive(Default)]
struct World {
    nodes: Vec<Node>,
    /// Each datum, with the node that models it. `None` is `()`.
    registers: [(MutValue, Option<usize>); REGISTERS],
}

fn field(datum: &MutValue, index: usize) -> MutValue {
    match datum.view() {
        View::Pair(pair) => [pair.car(), pair.cdr()][index].clone(),
        View::Vector(vector) => vector.get(index).unwrap(),
        _ => datum.downcast_ref::<Holder>().unwrap().0.borrow()[index].clone(),
    }
}

impl World {
    fn make(&mut self, kind: Kind, a: usize, b: usize) -> (MutValue, Option<usize>) {
        let [(first, first_node), (second, second_node)] =
            [a, b].map(|register| self.registers[register].clone());
        let token = Rc::new(self.nodes.len());
        let (datum, fields) = match kind {
            Kind::Leaf => (MutValue::foreign(Leaf(Rc::clone(&token))), [None; 2]),
            Kind::Pair => (cons(first, second), [first_node, second_node]),
            Kind::Vector => (MutValue::vector([first, second]), [first_node, second_node]),
            Kind::Holder => (
                MutValue::managed(Holder(RefCell::new([first, second]))),
                [first_node, second_node],
            ),
        };
        self.nodes.push(Node { kind, fields, token });
        (datum, Some(self.nodes.len() - 1))
    }

    fn store(&mut self, target: usize, index: usize, source: usize) {
        let ((datum, Some(node)), (item, item_node)) =
            (&self.registers[target], self.registers[source].clone())
        else {
            return;
        };
        match self.nodes[*node].kind {
            Kind::Leaf => return,
            Kind::Pair => [set_car, set_cdr][index](datum, item).unwrap(),
            Kind::Vector => datum.as_vector().unwrap().set(index, item).unwrap(),
            Kind::Holder => datum.downcast_ref::<Holder>().unwrap().0.borrow_mut()[index] = item,
        }
        self.nodes[*node].fields[index] = item_node;
    }

    /// The pairs of a proper list, by the model.
    fn spine(&self, mut next: Option<usize>) -> Option<Vec<usize>> {
        let mut pairs = Vec::new();
        while let Some(node) = next {
            if self.nodes[node].kind != Kind::Pair || pairs.contains(&node) {
                return None;
            }
            pairs.push(node);
            next = self.nodes[node].fields[1];
        }
        Some(pairs)
    }

    /// Runs `append-reverse!`, or a `filter!` that keeps every other pair.
    fn relink(&mut self, register: usize, tail: Option<usize>) {
        let (list, node) = self.registers[register].clone();
        let mut keeps = false;
        let result = match tail {
            Some(tail) => append_reverse_mut(&list, &self.registers[tail].0),
            None => filter_mut(
                |_| {
                    keeps = !keeps;
                    keeps
                },
                &list,
            ),
        };
        let Some(pairs) = self.spine(node) else { return assert!(result.is_err()) };
        let from_the_back: Vec<usize> =
            if tail.is_some() { pairs } else { pairs.into_iter().step_by(2).rev().collect() };
        let mut rest = tail.and_then(|tail| self.registers[tail].1);
        for pair in from_the_back {
            self.nodes[pair].fields[1] = rest.replace(pair);
        }
        self.registers[register] = (result.unwrap(), rest);
    }

    /// All that is reachable is intact, and after a collection no other leaf is alive.
    fn check(&self) {
        collect_cycles();
        let (mut reached, mut pending) = (BTreeSet::new(), self.registers.to_vec());
        while let Some((datum, node)) = pending.pop() {
            assert_eq!(datum.is_null(), node.is_none());
            let Some(node) = node.filter(|&node| reached.insert(node)) else { continue };
            match self.nodes[node].kind {
                Kind::Leaf => assert_eq!(*datum.downcast_ref::<Leaf>().unwrap().0, node),
                _ => pending.extend(
                    (0..2).map(|index| (field(&datum, index), self.nodes[node].fields[index])),
                ),
            }
        }
        for (index, node) in
            self.nodes.iter().enumerate().filter(|(_, node)| node.kind == Kind::Leaf)
        {
            assert_eq!(Rc::strong_count(&node.token) == 2, reached.contains(&index));
        }
    }
}

pub fn run(script: &[u8]) {
    let mut world = World::default();
    for &[operation, a, b] in script.as_chunks().0 {
        let (index, a, b) =
            (usize::from(operation >> 7), usize::from(a) % REGISTERS, usize::from(b) % REGISTERS);
        match operation % 16 {
            choice @ 0..6 => {
                let kind =
                    [Kind::Leaf, Kind::Pair, Kind::Pair, Kind::Pair, Kind::Vector, Kind::Holder]
                        [usize::from(choice)];
                world.registers[b] = world.make(kind, a, b);
            }
            6..9 => world.store(a, index, b),
            9 => world.registers[a] = world.registers[b].clone(),
            10 | 11 => world.registers[a] = Default::default(),
            12 => {
                if let (datum, Some(node)) = &world.registers[b]
                    && world.nodes[*node].kind != Kind::Leaf
                {
                    world.registers[a] = (field(datum, index), world.nodes[*node].fields[index]);
                }
            }
            13 => world.relink(a, Some(b)),
            14 => world.relink(a, None),
            _ => world.check(),
        }
    }
    world.check();
    world.registers = Default::default();
    world.check();
}
