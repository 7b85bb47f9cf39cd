//! Encodings, `#lang` lines and DrRacket's header.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    htdpc_front::source::is_teaching_file(bytes);
    htdpc_fuzz::read_file(bytes);
});
