//! The bit patterns of values, shared by the runtime and the code generator.
//!
//! ```text
//!      …0  small integer, 63 bits
//!    …001  pointer to a pair, [first, rest], whose rest is a list
//!    …011  pointer to an object that begins with a header
//!    …101  inexact real, rotated so that three exponent bits serve as the tag
//!   …0111  constant, character, symbol or keyword
//!   …1111  header; never a value, which lets the collector scan the heap word by word
//! ```

pub const WORD: usize = 8;

pub const FIXNUM_MIN: i64 = i64::MIN >> 1;
pub const FIXNUM_MAX: i64 = i64::MAX >> 1;

pub const TAG_MASK: u64 = 0b111;
pub const PAIR_TAG: u64 = 0b001;
pub const OBJECT_TAG: u64 = 0b011;
pub const FLONUM_TAG: u64 = 0b101;
/// The two pointer tags differ only in the middle bit, so `bits & POINTER_MASK == PAIR_TAG`
/// recognises both.
pub const POINTER_MASK: u64 = 0b101;

/// Adding this to a double's bits, then rotating left by [`FLONUM_ROTATION`], leaves
/// [`FLONUM_TAG`] in the low bits for zeros, infinities, NaN and magnitudes from about 1e-19 to
/// 3e19. Other doubles are boxed. (Melançon, Feeley and Serrano call this self-tagging.)
pub const FLONUM_BIAS: u64 = (1 + 2 * FLONUM_TAG) << 58;
pub const FLONUM_ROTATION: u32 = 5;

/// The one bit in which the two booleans differ.
pub const TRUTH_BIT: u64 = 0x10;
pub const CHARACTER_TAG: u8 = 0x67;
pub const SYMBOL_TAG: u8 = 0x77;
/// A keyword has the index of the symbol with its name.
pub(crate) const KEYWORD_TAG: u8 = 0xE7;
/// Where a character's code or a symbol's index begins.
pub const PAYLOAD_SHIFT: u32 = 8;

/// The word of a closure that holds its code; the next holds its function's id, or the negated
/// address of its primitive.
pub const CLOSURE_CODE: usize = 1;
pub const CLOSURE_CAPTURES: usize = 3;
/// The variant of a closure that does not take one fixed number of arguments.
pub const VARIADIC: u32 = Header::MAX_VARIANT;

/// The variant of a big integer whose object refers to Rust's memory. The other two hold its limbs.
pub const EXTERNAL: u32 = 0;
pub const POSITIVE: u32 = 1;
pub const NEGATIVE: u32 = 2;
/// An integer is [`EXTERNAL`] if and only if it has more limbs than this.
pub const MAX_LIMBS: usize = 64;

/// A bit in the variant of a string whose characters have moved to Rust's memory.
pub(crate) const SPILLED: u32 = 2;

/// What an object is. The numbers are adjacent, and so are the kinds from `Flonum` on, which hold raw
/// bytes, so one comparison finds either group.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u8)]
pub enum Kind {
    /// The variant is the structure type's id.
    Structure,
    Vector,
    /// The variant is the number of arguments that the code takes, or [`VARIADIC`].
    Closure,
    /// A pair whose rest is not a list. Keeping these apart makes `list?` a tag test.
    Dotted,
    Box,
    Promise,
    /// A hash table or a part of one; the variant says which.
    Table,
    /// The result of `values` with other than one argument.
    Values,
    Ratio,
    Complex,
    Flonum,
    /// The variant is [`POSITIVE`], [`NEGATIVE`] or [`EXTERNAL`].
    Bignum,
    /// The variant is 0 for Latin-1 bytes and 1 for 32-bit characters, perhaps with `SPILLED`.
    String,
    Foreign,
}

impl Kind {
    pub const ALL: [Kind; 14] = [
        Kind::Structure,
        Kind::Vector,
        Kind::Closure,
        Kind::Dotted,
        Kind::Box,
        Kind::Promise,
        Kind::Table,
        Kind::Values,
        Kind::Ratio,
        Kind::Complex,
        Kind::Flonum,
        Kind::Bignum,
        Kind::String,
        Kind::Foreign,
    ];
}

/// An object's first word: `length:32 variant:24 kind:4 1111`. One 32-bit comparison tests the
/// kind and the variant together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Header(u64);

impl Header {
    pub const MAX_VARIANT: u32 = (1 << 24) - 1;
    pub const MAX_LENGTH: usize = u32::MAX as usize;
    pub const KIND_SHIFT: u32 = 4;
    pub const VARIANT_SHIFT: u32 = 8;
    pub const LENGTH_SHIFT: u32 = 32;
    const MARK: u64 = 0b1111;

    /// `length` counts a string's characters and any other object's fields.
    #[inline]
    pub const fn new(kind: Kind, variant: u32, length: usize) -> Header {
        assert!(variant <= Self::MAX_VARIANT && length <= Self::MAX_LENGTH);
        let shape = (variant as u64) << Self::VARIANT_SHIFT | (kind as u64) << Self::KIND_SHIFT;
        Header((length as u64) << Self::LENGTH_SHIFT | shape | Self::MARK)
    }

    #[inline]
    pub(crate) const fn from_word(word: u64) -> Option<Header> {
        if word & Self::MARK == Self::MARK { Some(Header(word)) } else { None }
    }

    #[inline]
    pub const fn bits(self) -> u64 {
        self.0
    }

    #[inline]
    pub const fn is(self, kind: Kind) -> bool {
        self.0 as u8 == Header::new(kind, 0, 0).0 as u8
    }

    #[inline]
    pub const fn kind(self) -> Kind {
        Kind::ALL[(self.0 as u8 >> Self::KIND_SHIFT) as usize]
    }

    #[inline]
    pub const fn variant(self) -> u32 {
        self.0 as u32 >> Self::VARIANT_SHIFT
    }

    #[inline]
    pub const fn length(self) -> usize {
        (self.0 >> Self::LENGTH_SHIFT) as usize
    }

    #[inline]
    pub(crate) const fn holds_values(self) -> bool {
        (self.0 as u8 >> Self::KIND_SHIFT) < Kind::Flonum as u8
    }

    /// The object's size in words, this header included.
    #[inline]
    pub const fn words(self) -> usize {
        if self.is(Kind::String) {
            // The last word is padded with zeros, and even an empty string has one.
            2 + (self.length() << (2 * (self.variant() & 1))) / WORD
        } else {
            1 + self.length()
        }
    }
}
