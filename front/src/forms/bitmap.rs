//! The form that puts a picture's file into the program.

use htdpc_runtime::data::tables::Constant;

use crate::expand::{Expander, Use, forms};
use crate::syntax::Result;
use crate::tree::Kind;

forms!(
    /// The picture in a PNG, JPEG, GIF or BMP file beside the program. The file is read when the
    /// program is compiled, so an executable carries it. If it is missing then, it is read when the
    /// program runs.
    #[form("bitmap", IMAGE, Expression)]
    #[usage(r#"(bitmap "file.png")"#)]
    #[example(r#"(save-image (square 4 255 "red") "a.png") (bitmap "a.png")"#, "#true\n#<image>")]
    fn bitmap(cx: &mut Expander, form: Use) -> Result<Kind> {
        let [operand] = form.parts else {
            return Err(form.miscounted(form.span, "the name of one file", form.parts));
        };
        if let Some(path) = operand.as_symbol() {
            let complaint = format!("{path} names a file in Racket's own folders");
            return Err(form.misshapen(form.span, complaint));
        }
        let name = operand.as_string();
        let name = name.ok_or_else(|| form.expected_at(form.span, "a string", Some(operand)))?;
        let (build, contents) = (form.build(), cx.files.loader.read(&cx.files.sibling(name)));
        let mut operands = vec![build.string(name)];
        operands.extend(contents.map(|bytes| build.constant(Constant::Bytes(bytes))));
        Ok(form.stands_for(build.call("%bitmap", operands)))
    }
);
