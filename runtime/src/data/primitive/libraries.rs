//! The built-in languages and libraries that can export a primitive.

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    pub struct Libraries: u32 {
        const BSL = 1 << 0;
        const BSL_PLUS = 1 << 1;
        const ISL = 1 << 2;
        const ISL_PLUS = 1 << 3;
        const ASL = 1 << 4;
        /// `racket/base`.
        const SCHEME = 1 << 5;
        /// Seen only by the prelude and the compiler. These names begin with `%`.
        const INTERNAL = 1 << 6;
        const IMAGE = 1 << 7;
        const UNIVERSE = 1 << 8;
        const ABSTRACTION = 1 << 9;
        const BATCH_IO = 1 << 10;
        const ITUNES = 1 << 11;
        const WEB_IO = 1 << 12;
        const DIR = 1 << 13;
        const POSN = 1 << 14;
        const RACKET_LIST = 1 << 15;
        const RACKET_STRING = 1 << 16;
        const RACKET_MATH = 1 << 17;
        const RACKET_BOOL = 1 << 18;
        const SRFI_1 = 1 << 19;
        const SRFI_2 = 1 << 20;
        const SRFI_69 = 1 << 21;
        const SRFI_125 = 1 << 22;
        const SRFI_128 = 1 << 23;
        /// What `racket` has beyond `racket/base` and the libraries above.
        const RACKET = 1 << 24;
        const RACKUNIT = 1 << 25;
        /// What `picturing-programs` has beyond images and worlds.
        const PICTURING = 1 << 26;
        /// `htdp/image`.
        const OLD_IMAGE = 1 << 27;
        /// The small libraries that courses use. Each exports only some of these names.
        const COURSE = 1 << 28;
        /// The libraries for writing macros. Each exports only some of these names.
        const SYNTAX = 1 << 29;
        /// What `mzscheme` has and `racket/base` has not.
        const MZSCHEME = 1 << 30;

        const BEGINNING = Self::BSL.bits() | Self::BSL_PLUS.bits();
        const FROM_ISL_PLUS = Self::ISL_PLUS.bits() | Self::ASL.bits();
        const FROM_ISL = Self::ISL.bits() | Self::FROM_ISL_PLUS.bits();
        const TEACHING = Self::BEGINNING.bits() | Self::FROM_ISL.bits();
    }
}
