//! From bytes to the core language, and on to the interpreter's instructions. Nothing is run.
#![no_main]

use std::io;
use std::path::{Path, PathBuf};

use htdpc_front::interpret::Interpreter;
use htdpc_front::{Frontend, Loader, Options};

struct NoFiles;

impl Loader for NoFiles {
    fn read(&self, _: &Path) -> io::Result<Vec<u8>> {
        Err(io::ErrorKind::NotFound.into())
    }

    fn identify(&self, path: &Path) -> io::Result<PathBuf> {
        Ok(path.to_owned())
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut front = Frontend::new(NoFiles, Options::default());
    let expansion = front.expand_main(Path::new("main.rkt"), bytes);
    match front.lower(expansion) {
        Ok(_) => drop(Interpreter::new(front.program())),
        Err(errors) => errors.all().iter().for_each(|error| htdpc_fuzz::vet(error, front.files())),
    }
});
