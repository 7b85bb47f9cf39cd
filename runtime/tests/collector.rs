//! The collector against a model: the same random steps build and change a graph in the heap and in
//! a vector that never moves or frees anything. After each collection the two must be the same
//! graph, down to sharing and identity codes.
#![allow(unsafe_code)]

use std::any::Any;
use std::collections::HashMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::{Rc, Weak};

use fastrand::Rng;
use htdpc_runtime::Value;
use htdpc_runtime::memory::heap::{Heap, Root, Tracer};
use htdpc_runtime::memory::value::layout::MAX_LIMBS;
use htdpc_runtime::memory::value::{Foreign, FunctionId, Kind};
use num_bigint::BigInt;

const STEPS: usize = 1500;
/// An object of this many fields starts out old. The model follows only the first few.
const LARGE: usize = 1 << 17;
const MODELLED_FIELDS: usize = 6;
/// At least one of so many major collections takes in the tenured objects.
const MAJORS_TO_RELEASE: usize = 9;

#[derive(Clone, Copy)]
enum Model {
    Immediate(Value),
    Node(usize),
}

enum Shape {
    Pair,
    Object(Kind),
    Text(String),
    Flonum(f64),
    /// A big integer or a foreign object.
    External(Weak<dyn Any>),
}

struct Node {
    shape: Shape,
    fields: Vec<Model>,
    identity: Option<u64>,
    /// How many major collections it has been out of reach for.
    majors_dead: usize,
}

/// Claims enough memory that a few of them bring on a major collection.
struct Ballast;

impl Foreign for Ballast {
    fn printed(&self) -> String {
        "#<ballast>".to_owned()
    }

    fn bytes(&self) -> usize {
        2 << 20
    }
}

/// One value in both worlds.
type Twin = (Value, Model);

struct World {
    heap: Heap,
    random: Rng,
    nodes: Vec<Node>,
    /// The three kinds of root: an engine's, the driver's and the slots.
    stack: Vec<Twin>,
    roots: Vec<(Root, Model)>,
    slots: Vec<Model>,
}

impl World {
    fn step(&mut self) {
        match self.random.u8(..20) {
            0..8 => {
                let twin = self.allocate();
                self.stack.push(twin);
            }
            8..11 => self.mutate(),
            11..15 if !self.stack.is_empty() => {
                self.stack.swap_remove(self.random.usize(..self.stack.len()));
            }
            15..17 => self.change_roots(),
            17..19 => {
                let twin = self.pick();
                self.check_identity(twin, true);
            }
            _ => self.collect(),
        }
    }

    fn all_roots(&mut self) -> Vec<Twin> {
        let mut twins = self.stack.clone();
        twins.extend(self.roots.iter().map(|&(root, model)| (self.heap.rooted(root), model)));
        twins.extend(self.heap.slots().iter().copied().zip(self.slots.iter().copied()));
        twins
    }

    /// A root, or something a few steps from one.
    fn pick(&mut self) -> Twin {
        let small = Value::count(self.random.usize(..100));
        let mut choices = self.all_roots();
        choices.extend([small, Value::EMPTY].map(|value| (value, Model::Immediate(value))));
        let mut twin = self.random.choice(choices).unwrap();
        while let (value, Model::Node(id)) = twin
            && !self.nodes[id].fields.is_empty()
            && self.random.bool()
        {
            let index = self.random.usize(..self.nodes[id].fields.len());
            twin = (self.field(value, id, index), self.nodes[id].fields[index]);
        }
        twin
    }

    fn field(&self, value: Value, id: usize, index: usize) -> Value {
        match self.nodes[id].shape {
            Shape::Object(kind) => value.as_object(kind).unwrap().get(index),
            _ => value.as_list_pair().map(|pair| [pair.first(), pair.rest()][index]).unwrap(),
        }
    }

    fn allocate(&mut self) -> Twin {
        let (value, shape, fields) = match self.random.u16(..300) {
            0 => self.object(Kind::Vector, LARGE),
            1..130 => self.pair(),
            130..230 => {
                let kind = self.random.choice([Kind::Structure, Kind::Vector, Kind::Table]);
                let length = self.random.usize(..=MODELLED_FIELDS);
                self.object(kind.unwrap(), length)
            }
            _ => {
                let (value, shape) = self.leaf();
                (value, shape, Vec::new())
            }
        };
        self.nodes.push(Node { shape, fields, identity: None, majors_dead: 0 });
        (value, Model::Node(self.nodes.len() - 1))
    }

    fn pair(&mut self) -> (Value, Shape, Vec<Model>) {
        let first = self.pick();
        let rest = self.stack.last().copied().filter(|(value, _)| value.as_list().is_some());
        let rest = rest.unwrap_or_else(|| self.pick());
        let is_list = rest.0.as_list().is_some();
        let shape = if is_list { Shape::Pair } else { Shape::Object(Kind::Dotted) };
        (self.heap.pair(first.0, rest.0), shape, vec![first.1, rest.1])
    }

    fn object(&mut self, kind: Kind, length: usize) -> (Value, Shape, Vec<Model>) {
        let twins = [self.pick(), self.pick(), self.pick()];
        let object = self.heap.object_from(kind, 0, length, |index| twins[index % 3].0);
        let fields = (0..length.min(MODELLED_FIELDS)).map(|index| twins[index % 3].1);
        (object.value(), Shape::Object(kind), fields.collect())
    }

    /// Objects of raw bytes, which the collector must not take for pointers or headers.
    fn leaf(&mut self) -> (Value, Shape) {
        match self.random.u8(..5) {
            0 | 1 => {
                let widest = if self.random.bool() { 'ÿ' } else { char::MAX };
                let length = self.random.usize(..20);
                let text: String = (0..length).map(|_| self.random.char(..=widest)).collect();
                (self.heap.text(&text), Shape::Text(text))
            }
            2 => {
                let x = f64::from_bits(1e300_f64.to_bits() ^ self.random.u64(..1 << 40));
                (self.heap.flonum(x), Shape::Flonum(x))
            }
            3 => {
                let n = Rc::new(BigInt::from(1) << (64 * MAX_LIMBS));
                (self.heap.bignum(n.clone()), Shape::External(Rc::downgrade(&n) as _))
            }
            _ => {
                let ballast = Rc::new(Ballast);
                (self.heap.foreign(ballast.clone()), Shape::External(Rc::downgrade(&ballast) as _))
            }
        }
    }

    fn mutate(&mut self) {
        let (target, Model::Node(id)) = self.pick() else { return };
        let (value, model) = if self.random.bool() { self.allocate() } else { self.pick() };
        let node = &mut self.nodes[id];
        let Some(index) = self.random.choice(0..node.fields.len()) else { return };
        match (&node.shape, index, value.as_list()) {
            (Shape::Object(kind), ..) => {
                self.heap.set(target.as_object(*kind).unwrap(), index, value);
            }
            (_, 0, _) => self.heap.set_first(target.as_pair().unwrap(), value),
            (_, _, Some(list)) => self.heap.set_rest(target.as_pair().unwrap(), list),
            _ => return,
        }
        node.fields[index] = model;
    }

    fn change_roots(&mut self) {
        let (value, model) = self.pick();
        match (self.random.u8(..4), self.random.choice(0..self.roots.len())) {
            (0, Some(index)) => {
                self.heap.release_roots(self.roots[index].0);
                self.roots.truncate(index);
            }
            (1, Some(index)) => {
                self.heap.set_root(self.roots[index].0, value);
                self.roots[index].1 = model;
            }
            (2, _) if self.slots.len() < 8 => {
                self.heap.push_slot(value);
                self.slots.push(model);
            }
            (2, _) => {
                let index = self.random.usize(..self.slots.len());
                (self.heap.slots()[index], self.slots[index]) = (value, model);
            }
            _ => self.roots.push((self.heap.root(value), model)),
        }
    }

    fn check_identity(&mut self, (value, model): Twin, issue: bool) {
        let Model::Node(id) = model else { return };
        if issue || self.nodes[id].identity.is_some() {
            let identity = self.heap.identity(value);
            assert_eq!(*self.nodes[id].identity.get_or_insert(identity), identity);
        }
    }

    fn collect(&mut self) {
        let mut major = false;
        let roots = |tracer: &mut Tracer| {
            major = tracer.is_major();
            self.stack.iter_mut().for_each(|(value, _)| tracer.visit(value));
        };
        // SAFETY: between steps, the only values are on the stack or in the heap's own roots.
        unsafe { self.heap.collect_garbage(0, roots) }.unwrap();
        let reachable = self.compare();
        for (id, node) in self.nodes.iter_mut().enumerate() {
            node.majors_dead += usize::from(major && !reachable.contains_key(&id));
            if let Shape::External(contents) = &node.shape
                && node.majors_dead >= MAJORS_TO_RELEASE
            {
                assert_eq!(contents.strong_count(), 0);
            }
        }
    }

    /// Walks both graphs together, and returns where each reachable node is.
    fn compare(&mut self) -> HashMap<usize, Value> {
        let (mut places, mut occupants) = (HashMap::new(), HashMap::new());
        let mut pending = self.all_roots();
        while let Some((value, model)) = pending.pop() {
            let id = match model {
                Model::Node(id) => id,
                Model::Immediate(expected) => {
                    assert_eq!(value, expected);
                    continue;
                }
            };
            if let Some(earlier) = places.insert(id, value) {
                assert_eq!(earlier, value, "one object became two");
                continue;
            }
            assert_eq!(occupants.insert(value, id), None, "two objects became one");
            self.nodes[id].assert_describes(value);
            self.check_identity((value, model), false);
            let fields = self.nodes[id].fields.iter().enumerate();
            pending.extend(fields.map(|(index, model)| (self.field(value, id, index), *model)));
        }
        places
    }
}

impl Node {
    fn assert_describes(&self, value: Value) {
        match &self.shape {
            Shape::Pair => assert!(value.as_list_pair().is_some()),
            Shape::Object(kind) => {
                assert!(
                    [self.fields.len(), LARGE].contains(&value.as_object(*kind).unwrap().len())
                );
            }
            Shape::Text(text) => assert_eq!(value.as_text().unwrap().to_string(), *text),
            Shape::Flonum(x) => assert_eq!(value.as_flonum(), Some(*x)),
            Shape::External(contents) => {
                assert_eq!(contents.strong_count(), 1);
                let found: Rc<dyn Any> = match value.as_bignum() {
                    Some(n) => n,
                    None => value.as_any_foreign().unwrap(),
                };
                assert!(contents.ptr_eq(&Rc::downgrade(&found)));
            }
        }
    }
}

fn run(seeds: std::ops::Range<u64>, collect_always: bool) {
    let (mut minor, mut major) = (0, 0);
    for seed in seeds {
        println!("seed {seed}");
        let heap = Heap::new(1 << 30, collect_always).unwrap();
        let (nodes, stack, roots, slots) = Default::default();
        let mut world = World { heap, random: Rng::with_seed(seed), nodes, stack, roots, slots };
        (0..STEPS).for_each(|_| world.step());
        world.collect();
        minor += world.heap.statistics().minor_collections;
        major += world.heap.statistics().major_collections;
        drop(world.heap);
        let leaked =
            |node: &Node| matches!(&node.shape, Shape::External(c) if c.strong_count() > 0);
        assert!(!world.nodes.iter().any(leaked));
    }
    assert!(minor > 0 && major > 0, "{minor} minor and {major} major collections");
}

#[test]
fn the_heap_matches_its_model() {
    run(0..12, false);
}

#[test]
fn the_heap_matches_its_model_when_freed_memory_is_poisoned() {
    run(100..112, true);
}

#[test]
fn safe_code_cannot_forge_a_closure_or_half_a_pair() {
    let attempts: [fn(&mut Heap); 4] = [
        |heap| _ = heap.object(Kind::Closure, 0, &[Value::count(0); 2]),
        |heap| _ = heap.object(Kind::Dotted, 0, &[Value::VOID]),
        |heap| _ = heap.object(Kind::Vector, u32::MAX, &[]),
        |heap| {
            let closure = heap.closure(FunctionId(0), &[]).as_object(Kind::Closure);
            closure.into_iter().for_each(|closure| heap.set(closure, 1, Value::count(8)));
        },
    ];
    for (index, attempt) in attempts.into_iter().enumerate() {
        let mut heap = Heap::new(1 << 20, false).unwrap();
        assert!(catch_unwind(AssertUnwindSafe(|| attempt(&mut heap))).is_err(), "attempt {index}");
    }
}
