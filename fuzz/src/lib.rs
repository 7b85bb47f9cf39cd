//! What the targets share.

use htdpc_front::source::Source;
use htdpc_runtime::data::diagnostic::{Diagnostic, Renderer};
use htdpc_runtime::data::source::SourceFile;
use htdpc_runtime::data::tables::{FileId, Language, Table};
use htdpc_runtime::data::terminal::Style;

/// An error must say something, point into its file, and be fit to show.
pub fn vet(error: &Diagnostic, files: &Table<FileId, SourceFile>) {
    assert!(!error.message.is_empty());
    for span in error.span.iter().chain(error.labels.iter().map(|(span, _)| span)) {
        let text = files[span.file].text.get(span.start as usize..span.end as usize);
        assert!(text.is_some(), "{error:?} points outside its file");
    }
    Renderer::new(files, Style::PLAIN).error(error);
}

/// Takes a file from its bytes to its data.
pub fn read_file(bytes: &[u8]) {
    let source = match Source::decode("main.rkt", bytes) {
        Ok(source) => source,
        Err(error) => return vet(&error, &Table::default()),
    };
    let header = source.header(FileId(0), Language::Advanced);
    if let Err(error) = header.and_then(|header| source.body(&header)) {
        vet(&error, &Table::from_iter([source.file]));
    }
}
