//! `racket/runtime-path`.

use std::path::{self, Path};

use htdpc_runtime::platform::plain_spelling;

use crate::expand::{Body, Expander, Use, forms};
use crate::names::Role;
use crate::syntax::Result;

forms!(
    /// Gives a name to a complete path. A relative one begins at the folder of this file.
    #[form("define-runtime-path", COURSE, Definition)]
    #[usage("(define-runtime-path name expression)")]
    #[example("(define-runtime-path here \".\") (directory-exists? here)", "#t")]
    fn define_runtime_path(cx: &mut Expander, form: Use, body: &mut Body) -> Result<()> {
        let (name, rest) = form.first("a name")?;
        let name = form.identifier("a name", name)?;
        let relative = form.sole(form.span, "after the name", rest)?.clone();
        let (build, folder) = (form.build(), folder_from_main(cx));
        let variable = body.variable(cx, &name, Role::DEFINED);
        body.define(cx, variable, move |cx| {
            Ok(build.call("%runtime-path", [cx.expression(&relative), build.string(folder)]))
        });
        Ok(())
    }
);

/// The way to this file's folder from the main file's, where a program's relative paths begin.
fn folder_from_main(cx: &Expander) -> String {
    let complete = |path: &Path| path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let (own, main) = (complete(&cx.files.sibling(".")), complete(&cx.files.main.path));
    let within = main.parent().and_then(|folder| own.strip_prefix(folder).ok());
    plain_spelling(&Path::new(".").join(within.unwrap_or(&own))).to_string_lossy().into_owned()
}
