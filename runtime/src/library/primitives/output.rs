//! Printing, to the current output port or to another.

use std::rc::Rc;

use crate::data::io::OutputPort;
use crate::data::number::Natural;
use crate::data::print::Style;
use crate::library::declare::Rest;
use crate::memory::value::Text;
use crate::{Result, Runtime, Value, argument, outcome, primitives};

pub type Output = Rc<OutputPort>;

argument!(Output, "an output-port", Value::as_foreign);
outcome!(Output, Anything, |port, runtime| runtime.heap.foreign(port));

primitives!(
    /// A string made from a pattern. In it, ~a stands for the next argument as display shows it,
    /// ~s as write does and ~v as print does; ~n is a line break and ~~ is a tilde.
    #[primitive("format", TEACHING | SCHEME, Impure)]
    #[example(r#"(format "~a is ~a" "x" 5)"#, r#""x is 5""#)]
    fn format(runtime: &mut Runtime, pattern: Text, values: Rest<Value>) -> Result<String> {
        runtime.format("format", &pattern.to_str(), values.values)
    }

    /// Prints the string that format would make.
    #[primitive("printf", ASL | SCHEME, Impure)]
    #[example(r#"(printf "~a is ~s~n" "x" "y")"#, r#"x is "y""#)]
    fn printf(runtime: &mut Runtime, pattern: Text, values: Rest<Value>) -> Result<()> {
        runtime.ports.write(&runtime.format("printf", &pattern.to_str(), values.values)?)
    }

    /// Like printf, to a port.
    #[primitive("fprintf", SCHEME, Impure)]
    #[example(r#"(fprintf (current-output-port) "~a~n" 5)"#, "5")]
    fn fprintf(
        runtime: &mut Runtime,
        port: Output,
        pattern: Text,
        values: Rest<Value>,
    ) -> Result<()> {
        port.write(&runtime.format("fprintf", &pattern.to_str(), values.values)?)
    }

    /// Like printf, to the error port.
    #[primitive("eprintf", SCHEME, Impure)]
    #[example(r#"(void? (eprintf ""))"#, "#t")]
    fn eprintf(runtime: &mut Runtime, pattern: Text, values: Rest<Value>) -> Result<()> {
        let text = runtime.format("eprintf", &pattern.to_str(), values.values)?;
        runtime.ports.flush()?;
        runtime.ports.stderr().write(&text)
    }

    /// Prints a value for people to read: strings and characters appear bare.
    #[primitive("display", ASL | SCHEME, Impure)]
    #[example(r#"(display (list 1 "two"))"#, "(1 two)")]
    fn display(runtime: &mut Runtime, value: Value, port: Option<Output>) -> Result<()> {
        runtime.print_to(chosen(runtime, &port), value, Style::Display)
    }

    /// Prints a value in the notation that read accepts.
    #[primitive("write", ASL | SCHEME, Impure)]
    #[example(r#"(write (list 1 "two"))"#, r#"(1 "two")"#)]
    fn write(runtime: &mut Runtime, value: Value, port: Option<Output>) -> Result<()> {
        runtime.print_to(chosen(runtime, &port), value, Style::Write)
    }

    /// Prints a value as it would appear as the result of an expression.
    #[primitive("print", ASL | SCHEME, Impure)]
    #[example(r#"(print (list 1 "two"))"#, r#"(list 1 "two")"#)]
    fn print(
        runtime: &mut Runtime,
        value: Value,
        port: Option<Output>,
        _quote_depth: Option<Natural>,
    ) -> Result<()> {
        runtime.print_to(chosen(runtime, &port), value, Style::Print)
    }

    /// Like display, followed by a line break.
    #[primitive("displayln", SCHEME, Impure)]
    #[example(r#"(displayln "hello")"#, "hello")]
    fn displayln(runtime: &mut Runtime, value: Value, port: Option<Output>) -> Result<()> {
        print_line(runtime, chosen(runtime, &port), value, Style::Display)
    }

    /// Like write, followed by a line break.
    #[primitive("writeln", SCHEME, Impure)]
    #[example(r#"(writeln "hello")"#, r#""hello""#)]
    fn writeln(runtime: &mut Runtime, value: Value, port: Option<Output>) -> Result<()> {
        print_line(runtime, chosen(runtime, &port), value, Style::Write)
    }

    /// Like print, followed by a line break.
    #[primitive("println", SCHEME, Impure)]
    #[example("(println 'hello)", "'hello")]
    fn println(runtime: &mut Runtime, value: Value, port: Option<Output>) -> Result<()> {
        print_line(runtime, chosen(runtime, &port), value, Style::Print)
    }

    /// Prints a line break.
    #[primitive("newline", ASL | SCHEME, Impure)]
    #[example("(with-output-to-string newline)", r#""\n""#)]
    fn newline(runtime: &mut Runtime, port: Option<Output>) -> Result<()> {
        chosen(runtime, &port).write("\n")
    }

    /// Like write, but on as many lines as the value needs, and followed by a line break.
    #[primitive("pretty-print", ASL, Impure)]
    #[example("(pretty-print '(a (b c)))", "(a (b c))")]
    fn teaching_pretty_print(runtime: &mut Runtime, value: Value) -> Result<()> {
        pretty_write(runtime, value, None)
    }

    /// Like println, but on as many lines as the value needs.
    #[primitive("pretty-print", RACKET, Impure)]
    #[example("(pretty-print '(a (b c)))", "'(a (b c))")]
    fn pretty_print(runtime: &mut Runtime, value: Value, port: Option<Output>) -> Result<()> {
        chosen(runtime, &port).write(&(runtime.render_pretty(value, Style::Print)? + "\n"))
    }

    /// Like writeln, but on as many lines as the value needs.
    #[primitive("pretty-write", RACKET, Impure)]
    #[example("(pretty-write '(a (b c)))", "(a (b c))")]
    fn pretty_write(runtime: &mut Runtime, value: Value, port: Option<Output>) -> Result<()> {
        chosen(runtime, &port).write(&(runtime.render_pretty(value, Style::Write)? + "\n"))
    }

    /// Like displayln, but on as many lines as the value needs.
    #[primitive("pretty-display", RACKET, Impure)]
    #[example(r#"(pretty-display '("a" b))"#, "(a b)")]
    fn pretty_display(runtime: &mut Runtime, value: Value, port: Option<Output>) -> Result<()> {
        chosen(runtime, &port).write(&(runtime.render_pretty(value, Style::Display)? + "\n"))
    }

    /// Prints a string, and returns its length.
    #[primitive("write-string", SCHEME, Impure)]
    #[example(r#"(write-string "length ")"#, "length 7")]
    fn write_string(runtime: &mut Runtime, string: Text, port: Option<Output>) -> Result<usize> {
        chosen(runtime, &port).write(&string.to_str()).map(|()| string.len())
    }

    /// Prints one character.
    #[primitive("write-char", SCHEME, Impure)]
    #[example(r"(write-char #\a)", "a")]
    fn write_char(runtime: &mut Runtime, character: char, port: Option<Output>) -> Result<()> {
        chosen(runtime, &port).write(character.encode_utf8(&mut [0; char::MAX_LEN_UTF8]))
    }

    /// Sends on whatever a port has buffered.
    #[primitive("flush-output", SCHEME, Impure)]
    #[example("(void? (flush-output))", "#t")]
    fn flush_output(runtime: &mut Runtime, port: Option<Output>) -> Result<()> {
        chosen(runtime, &port).flush()
    }

    /// A string of the values as display shows them.
    #[primitive("%displayed", INTERNAL, Impure)]
    fn displayed(runtime: &mut Runtime, values: Rest<Value>) -> Result<String> {
        render_all(runtime, values.values, Style::Display, "")
    }

    /// A string of the values as write shows them, with spaces between.
    #[primitive("%written", INTERNAL, Impure)]
    fn written(runtime: &mut Runtime, values: Rest<Value>) -> Result<String> {
        render_all(runtime, values.values, Style::Write, " ")
    }

    /// A string of the values as print shows them, with spaces between.
    #[primitive("%printed", INTERNAL, Impure)]
    fn printed(runtime: &mut Runtime, values: Rest<Value>) -> Result<String> {
        render_all(runtime, values.values, Style::Print, " ")
    }
);

fn chosen<'a>(runtime: &'a Runtime, port: &'a Option<Output>) -> &'a OutputPort {
    port.as_ref().unwrap_or_else(|| runtime.ports.output())
}

fn print_line(runtime: &Runtime, port: &OutputPort, value: Value, style: Style) -> Result<()> {
    runtime.print_to(port, value, style)?;
    port.write("\n")
}

fn render_all(runtime: &Runtime, values: &[Value], style: Style, between: &str) -> Result<String> {
    let mut text = String::new();
    for (index, &value) in values.iter().enumerate() {
        text.push_str(if index == 0 { "" } else { between });
        text.push_str(&runtime.render(value, style)?);
        runtime.heap.ensure_room(text.len(), 1)?;
    }
    Ok(text)
}
