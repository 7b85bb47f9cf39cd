//! rackunit's way to test what a file does not provide.

use crate::expand::{Body, Expander, ModulePath, Use, forms};
use crate::syntax::Result;

forms!(
    /// Imports names from the top level of a module, whether or not it provides them.
    #[form("require/expose", RACKUNIT, TopLevel("require/expose: this belongs at the top level"))]
    #[usage("(require/expose module (name ...))")]
    #[example("(module m racket (define secret 7)) (require/expose 'm (secret)) secret", "7")]
    fn require_expose(cx: &mut Expander, form: Use, _: &mut Body) -> Result<()> {
        let [path, names] = form.parts else {
            return Err(form.miscounted(form.span, "a module and a list of names", form.parts));
        };
        let names = form.list("the names in parentheses", names)?;
        let path = ModulePath::parse(path)?;
        let insides = cx.insides_of(&path)?;
        for name in names {
            let name = form.identifier("a name", name)?;
            let missing = || form.error(name.span, format!("{path} does not define {name}"));
            let found = insides.iter().find(|it| it.0 == name.name).ok_or_else(missing)?;
            cx.import(name.span, name.scopes, vec![found.clone()])?;
        }
        Ok(())
    }
);
