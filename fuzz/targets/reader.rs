//! The reader, in each lexical syntax.
#![no_main]

use htdpc_runtime::data::reader::{Options, read_all};
use htdpc_runtime::data::source::SourceFile;
use htdpc_runtime::data::tables::{FileId, Language, Table};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let files = Table::from_iter([SourceFile { name: "main.rkt".into(), text: text.into() }]);
    let beginning = Options { case_sensitive: false, ..Options::of(Language::Beginning) };
    for options in [beginning, Options::TEACHING, Options::SCHEME] {
        if let Err(error) = read_all(text, FileId(0), options) {
            htdpc_fuzz::vet(&error.diagnostic, &files);
        }
    }
});
