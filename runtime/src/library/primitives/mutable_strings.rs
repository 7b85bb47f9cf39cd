//! Changing strings. The optimiser treats a program that reaches any of these with more care.

use super::arguments::At;
use super::slices::{destination, slice};
use crate::data::number::Natural;
use crate::memory::value::Text;
use crate::{Result, Runtime, primitives};

primitives!(
    /// Changes the character of a string at a position. A literal cannot change.
    #[primitive("string-set!", SCHEME, Impure)]
    #[example(r#"(let ([s (string-copy "cat")]) (string-set! s 0 #\b) s)"#, r#""bat""#)]
    fn set(
        runtime: &mut Runtime,
        string: Text,
        index: At<Natural, 2>,
        character: At<char, 3>,
    ) -> Result<()> {
        check_mutable(runtime, "string-set!", string)?;
        let At(Natural(index)) = index;
        if index >= string.len() {
            return Err(runtime.out_of_range("string-set!", string.value(), string.len(), index));
        }
        runtime.heap.set_character(string, index, character.0);
        Ok(())
    }

    /// Changes every character of a string to one.
    #[primitive("string-fill!", SCHEME, Impure)]
    #[example(r#"(let ([s (string-copy "cat")]) (string-fill! s #\z) s)"#, r#""zzz""#)]
    fn fill(runtime: &mut Runtime, string: Text, character: At<char, 2>) -> Result<()> {
        check_mutable(runtime, "string-fill!", string)?;
        (0..string.len()).for_each(|index| runtime.heap.set_character(string, index, character.0));
        Ok(())
    }

    /// Copies the characters of the second string, or some of them, to a position in the first.
    #[primitive("string-copy!", SCHEME, Impure)]
    #[example(r#"(let ([s (string-copy "cat")]) (string-copy! s 1 "ow") s)"#, r#""cow""#)]
    fn copy_into(
        runtime: &mut Runtime,
        target: Text,
        position: Natural,
        source: Text,
        start: Option<Natural>,
        end: Option<Natural>,
    ) -> Result<()> {
        const NAME: &str = "string-copy!";
        check_mutable(runtime, NAME, target)?;
        let part = slice(NAME, source.len(), start, end)?;
        let room = destination(NAME, "string", target.len(), position, part.len())?;
        // The two may be one string.
        let characters: Vec<char> = part.map(|index| source.at(index)).collect();
        room.zip(characters).for_each(|(index, c)| runtime.heap.set_character(target, index, c));
        Ok(())
    }
);

fn check_mutable(runtime: &mut Runtime, name: &str, string: Text) -> Result<()> {
    if runtime.is_mutable(string) {
        return Ok(());
    }
    Err(runtime
        .expects(name, "a mutable-string", string.value())
        .with_hint("a literal cannot change, but a string-copy of it can"))
}
