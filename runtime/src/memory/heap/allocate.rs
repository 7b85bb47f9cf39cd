//! Making and changing objects from Rust.

use std::rc::Rc;

use num_bigint::{BigInt, Sign};

use super::Heap;
use crate::memory::value::layout::{
    CLOSURE_CAPTURES, MAX_LIMBS, NEGATIVE, OBJECT_TAG, POSITIVE, VARIADIC, WORD,
};
use crate::memory::value::{
    Foreign, FunctionId, Header, Kind, List, Object, Pair, StructureId, Value,
};

/// Objects of this many bytes start out old, since they would be costly to promote.
const LARGE: usize = 1 << 20;

impl Heap {
    #[inline]
    fn bump(&mut self, words: usize) -> *mut u64 {
        let registers = self.registers();
        let address = registers.next;
        registers.next += words * WORD;
        address as *mut u64
    }

    /// An object whose contents the caller must write.
    #[inline]
    fn allocate(&mut self, header: Header) -> (Value, *mut u64) {
        let words = header.words();
        let address = if words * WORD < LARGE { self.bump(words) } else { self.bump_old(words) };
        // SAFETY: the words are freshly allocated.
        unsafe {
            if header.is(Kind::String) {
                *address.add(words - 1) = 0;
            }
            *address = header.bits();
        }
        (Value::from_bits(address as u64 | OBJECT_TAG), address.wrapping_add(1))
    }

    #[cold]
    fn bump_old(&mut self, words: usize) -> *mut u64 {
        let address = self.old_next;
        self.old_next += words * WORD;
        assert!(self.old_next <= self.old.end, "a large allocation skipped `ensure_room`");
        self.charge(words * WORD);
        address as *mut u64
    }

    /// Brings the next collection nearer, for memory that was taken outside the nursery.
    #[inline]
    pub fn charge(&mut self, bytes: usize) {
        let registers = self.registers();
        registers.limit = registers.limit.saturating_sub(bytes);
    }

    #[inline]
    pub fn cons(&mut self, first: Value, rest: List) -> List {
        let address = self.bump(2);
        // SAFETY: both words are freshly allocated.
        unsafe { *address.cast() = [first, rest.value()] };
        List::starting_at(address)
    }

    /// Scheme's `cons`, which makes a dotted pair if `rest` is not a list.
    #[inline]
    pub fn pair(&mut self, first: Value, rest: Value) -> Value {
        match rest.as_list() {
            Some(list) => self.cons(first, list).value(),
            None => self.object(Kind::Dotted, 0, &[first, rest]).value(),
        }
    }

    #[inline]
    pub fn list(&mut self, items: impl IntoIterator<Item = Value>) -> List {
        self.list_onto(items, List::EMPTY)
    }

    /// The pairs go side by side, so each one's rest is known before the next is made.
    #[inline]
    pub(crate) fn list_onto(&mut self, items: impl IntoIterator<Item = Value>, tail: List) -> List {
        let start = self.bump(0);
        let end = items.into_iter().fold(start, |pair, item| {
            let next = pair.wrapping_add(2);
            // SAFETY: the nursery is free from `start` on, and nothing else can allocate meanwhile.
            unsafe { *pair.cast() = [item, List::starting_at(next).value()] };
            next
        });
        if end == start {
            return tail;
        }
        // SAFETY: this is the rest of the last pair.
        unsafe { *end.sub(1) = tail.value().bits() };
        self.registers().next = end as usize;
        List::starting_at(start)
    }

    /// The list must have an end.
    #[inline]
    pub(crate) fn reversed(&mut self, items: List) -> List {
        let (end, reversed) = items.fold((self.bump(0), List::EMPTY), |(pair, rest), item| {
            // SAFETY: as in `list_onto`.
            unsafe { *pair.cast() = [item, rest.value()] };
            (pair.wrapping_add(2), List::starting_at(pair))
        });
        self.registers().next = end as usize;
        reversed
    }

    #[inline]
    pub fn object(&mut self, kind: Kind, variant: u32, fields: &[Value]) -> Object {
        self.object_from(kind, variant, fields.len(), |index| fields[index])
    }

    /// An object of `length` fields, which `field` supplies in order. Panics for a closure, whose
    /// fields hold addresses, and for a dotted pair that is not two fields.
    #[inline]
    pub fn object_from(
        &mut self,
        kind: Kind,
        variant: u32,
        length: usize,
        field: impl FnMut(usize) -> Value,
    ) -> Object {
        assert!(kind != Kind::Closure && (kind != Kind::Dotted || length == 2));
        self.any_object(kind, variant, length, field)
    }

    #[inline]
    fn any_object(
        &mut self,
        kind: Kind,
        variant: u32,
        length: usize,
        mut field: impl FnMut(usize) -> Value,
    ) -> Object {
        let header = Header::new(kind, variant, length);
        assert!(header.holds_values());
        let (value, fields) = self.allocate(header);
        let mut has_pointer = false;
        for index in 0..length {
            let field = field(index);
            has_pointer |= field.is_pointer();
            // SAFETY: the object has room for `length` fields.
            unsafe { *fields.add(index) = field.bits() };
        }
        if length >= LARGE / WORD && !has_pointer && value.address() as usize == self.old_scanned {
            // The next collection would find nothing in it.
            self.old_scanned = self.old_next;
        }
        Object(value)
    }

    #[inline]
    pub fn structure(&mut self, id: StructureId, fields: &[Value]) -> Value {
        self.object(Kind::Structure, id.0, fields).value()
    }

    /// A closure for the interpreter, which finds the code by the function's id.
    #[inline]
    pub fn closure(&mut self, function: FunctionId, captures: &[Value]) -> Value {
        self.native_closure(function, VARIADIC, 0, captures)
    }

    #[inline]
    pub(crate) fn native_closure(
        &mut self,
        function: FunctionId,
        variant: u32,
        code: usize,
        captures: &[Value],
    ) -> Value {
        let fixed = [Value::from_bits(code as u64), Value::count(function.0 as usize)];
        let length = CLOSURE_CAPTURES - 1 + captures.len();
        let field = |index: usize| *fixed.get(index).unwrap_or_else(|| &captures[index - 2]);
        self.any_object(Kind::Closure, variant, length, field).value()
    }

    /// A closure whose callee is the primitive at `address`, with `code` for calls that have
    /// `variant` arguments.
    ///
    /// # Safety
    /// `address` must be that of a static `Primitive`.
    pub(crate) unsafe fn primitive_closure(
        &mut self,
        address: usize,
        variant: u32,
        code: usize,
    ) -> Value {
        let words = [code as u64, (address as u64).wrapping_neg()];
        self.any_object(Kind::Closure, variant, 2, |index| Value::from_bits(words[index])).value()
    }

    #[inline]
    fn raw_object(&mut self, kind: Kind, word: u64) -> Value {
        let (value, contents) = self.allocate(Header::new(kind, 0, 1));
        // SAFETY: the object has room for one word.
        unsafe { *contents = word };
        value
    }

    #[inline]
    pub fn flonum(&mut self, x: f64) -> Value {
        Value::immediate_flonum(x).unwrap_or_else(|| self.raw_object(Kind::Flonum, x.to_bits()))
    }

    #[inline]
    pub fn integer(&mut self, n: i64) -> Value {
        Value::fixnum(n).unwrap_or_else(|| {
            self.integer_from_limbs(n < 0, 1, |limbs| {
                limbs[0] = n.unsigned_abs();
                1
            })
        })
    }

    /// An integer whose magnitude `fill` writes at the start of `room` limbs, returning how many it
    /// takes. Leading zeros are allowed, and the room that is left over is given back.
    #[inline]
    pub fn integer_from_limbs(
        &mut self,
        negative: bool,
        room: usize,
        fill: impl FnOnce(&mut [u64]) -> usize,
    ) -> Value {
        assert!(room <= 4 * MAX_LIMBS);
        let address = self.bump(0);
        // SAFETY: this much of the nursery is always free, and mapped memory is initialised.
        let limbs = unsafe { std::slice::from_raw_parts_mut(address.add(1), room) };
        let used = fill(limbs);
        let length = limbs[..used].iter().rposition(|&limb| limb != 0).map_or(0, |top| top + 1);
        let small = match limbs[..length] {
            [] => Some(0),
            [limb] => i64::try_from(limb).ok().map(|n| if negative { -n } else { n }),
            _ => None,
        };
        if let Some(small) = small.and_then(Value::fixnum) {
            return small;
        }
        if length > MAX_LIMBS {
            return self.bignum(Rc::new(copy_out(negative, &limbs[..length])));
        }
        let variant = if negative { NEGATIVE } else { POSITIVE };
        self.allocate(Header::new(Kind::Bignum, variant, length)).0
    }

    pub fn bignum(&mut self, n: Rc<BigInt>) -> Value {
        let limbs = n.iter_u64_digits();
        if limbs.len() <= MAX_LIMBS {
            return self.integer_from_limbs(n.sign() == Sign::Minus, limbs.len(), |room| {
                room.iter_mut().zip(limbs).for_each(|(to, limb)| *to = limb);
                room.len()
            });
        }
        let bytes = size_of::<BigInt>() + n.bits().div_ceil(8) as usize;
        self.external(Kind::Bignum, Rc::into_raw(n) as u64, bytes)
    }

    pub fn foreign(&mut self, object: Rc<dyn Foreign>) -> Value {
        let bytes = object.bytes();
        self.external(Kind::Foreign, Box::into_raw(Box::new(object)) as u64, bytes)
    }

    fn external(&mut self, kind: Kind, pointer: u64, bytes: usize) -> Value {
        let value = self.raw_object(kind, pointer);
        self.side.adopt(value, true, bytes);
        self.charge(bytes);
        value
    }

    /// A string of `length` Latin-1 characters, which `fill` writes.
    #[inline]
    pub fn narrow_text(&mut self, length: usize, fill: impl FnOnce(&mut [u8])) -> Value {
        let (value, contents) = self.allocate(Header::new(Kind::String, 0, length));
        // SAFETY: the object has room for the bytes, and mapped memory is always initialised.
        fill(unsafe { std::slice::from_raw_parts_mut(contents.cast(), length) });
        value
    }

    pub fn text_from(&mut self, chars: impl Iterator<Item = char> + Clone) -> Value {
        let measure = |(length, widest): (usize, char), c| (length + 1, widest.max(c));
        let (length, widest) = chars.clone().fold((0, '\0'), measure);
        if u8::try_from(widest).is_ok() {
            return self.narrow_text(length, |bytes| {
                bytes.iter_mut().zip(chars).for_each(|(byte, c)| *byte = c as u8);
            });
        }
        let (value, contents) = self.allocate(Header::new(Kind::String, 1, length));
        for (index, c) in chars.chain(std::iter::repeat(widest)).take(length).enumerate() {
            // SAFETY: the object has room for `length` characters.
            unsafe { *contents.cast::<char>().add(index) = c };
        }
        value
    }

    pub fn text(&mut self, text: &str) -> Value {
        if text.is_ascii() {
            self.narrow_text(text.len(), |bytes| bytes.copy_from_slice(text.as_bytes()))
        } else {
            self.text_from(text.chars())
        }
    }

    /// Panics for a closure, whose fields hold addresses.
    #[inline]
    pub fn set(&mut self, object: Object, index: usize, value: Value) {
        assert!(!object.header().is(Kind::Closure));
        self.store(object.slot(index), value);
    }

    pub fn set_first(&mut self, pair: Pair, first: Value) {
        self.store(pair.first_slot(), first);
    }

    /// Only a list may go here, or the pair's tag would lie.
    pub fn set_rest(&mut self, pair: Pair, rest: List) {
        self.rests_changed = true;
        self.link(pair, rest);
    }

    /// Like `set_rest`, for a pair that `rest` cannot lead back to.
    pub(crate) fn link(&mut self, pair: Pair, rest: List) {
        self.store(pair.rest_slot(), rest.value());
    }

    /// The value as a list, if it is certain to have an end.
    #[inline]
    pub(crate) fn finite_list(&self, value: Value) -> Option<List> {
        value.as_list().filter(|_| !self.rests_changed)
    }

    /// Whether some list might have no end. Only [`Heap::set_rest`] can make one so.
    #[inline]
    pub fn may_hold_cycles(&self) -> bool {
        self.rests_changed
    }

    /// The write barrier. Generated code has its own copy.
    #[inline]
    fn store(&mut self, slot: *mut Value, value: Value) {
        // SAFETY: the slot is a field of a live object.
        unsafe { *slot = value };
        // The next collection reads all of a new large object anyway.
        let is_scanned = (slot as usize) < self.old_scanned;
        if value.is_pointer() && value.address() > slot.cast() && is_scanned {
            let link = self.bump(2);
            let previous = std::mem::replace(&mut self.registers().remembered, link as usize);
            // SAFETY: both words are freshly allocated.
            unsafe { *link.cast() = [slot as usize, previous] };
        }
    }
}

#[cold]
fn copy_out(negative: bool, limbs: &[u64]) -> BigInt {
    let bytes: Vec<u8> = limbs.iter().flat_map(|limb| limb.to_le_bytes()).collect();
    BigInt::from_bytes_le(if negative { Sign::Minus } else { Sign::Plus }, &bytes)
}
