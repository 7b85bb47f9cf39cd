//! The keywords that begin clauses.

use htdpc_runtime::data::primitive::Libraries;

use crate::expand::{Handler, SpecialForm};
use crate::names::FormEntry;

/// Declares each keyword with its usages, its purpose and an example. The usages are the shapes that
/// its clause may have. A part named `function` may be a function's name even in the Beginning levels.
macro_rules! keywords {
    ($($($name:literal)|+: $($usage:literal)+, $purpose:literal, $example:expr => $printed:literal;)*) => {
        pub static ALL: &[SpecialForm] = &[$(SpecialForm {
            entry: FormEntry {
                names: &[$($name),+],
                libraries: Libraries::UNIVERSE,
                usage: &[$($usage),+],
                purpose: $purpose,
                examples: &[($example, $printed)],
            },
            handler: Handler::Word(super::out_of_context),
        }),*];
    };
}

/// An example of a world, with more definitions and more clauses.
macro_rules! world {
    ($definitions:literal, $clauses:literal) => {
        concat!(
            r#"(require 2htdp/image) (define (dot n) (circle n "solid" "red")) "#,
            $definitions,
            "(big-bang 1 [to-draw dot]",
            $clauses,
            ")"
        )
    };
}

/// An example of a universe, with more clauses.
macro_rules! universe {
    ($clauses:literal) => {
        concat!(
            "(define (join n world) (+ n 1)) (define (hear n world message) n) ",
            "(define (serve n) (universe n [on-new join] [on-msg hear]",
            $clauses,
            "))"
        )
    };
}

keywords! {
    "to-draw" | "on-draw": "[to-draw function]" "[to-draw function width height]",
        "In big-bang: makes the picture of a state. The first one sets the window's size.",
        world!("", "") => "1";
    "on-tick": "[on-tick function]" "[on-tick function seconds]" "[on-tick function seconds limit]",
        "In big-bang or universe: makes the next state at each tick, 28 times a second by default.",
        world!("", " [on-tick add1 1 4]") => "5";
    "on-key": "[on-key function]",
        "In big-bang: makes the next state from the state and the key that was pressed.",
        world!("(define (grow n key) (+ n 1)) ", " [on-key grow]") => "1";
    "on-release": "[on-release function]",
        "In big-bang: makes the next state from the state and the key that was let go.",
        world!("(define (grow n key) (+ n 1)) ", " [on-release grow]") => "1";
    "on-pad": "[on-pad function]",
        "In big-bang: like on-key, for the keys that pad-event? accepts.",
        "(define (main w) (big-bang w [to-draw identity] [on-pad (pad-handler [up add1])]))" => "";
    "on-mouse": "[on-mouse function]",
        "In big-bang: makes the next state from the state, x, y and the kind of mouse event.",
        world!("(define (follow n x y kind) (abs x)) ", " [on-mouse follow]") => "1";
    "on-receive": "[on-receive function]",
        "In big-bang: makes the next state from the state and a message from the universe.",
        world!("(define (hear n message) message) ", " [on-receive hear]") => "1";
    "stop-when": "[stop-when function]" "[stop-when function function]",
        "In big-bang: says whether a state is the last. A second function draws the last picture.",
        world!("", " [on-tick add1] [stop-when even? dot]") => "2";
    "check-with": "[check-with function]",
        "In big-bang or universe: a test that every state has to pass.",
        world!("", " [check-with integer?]") => "1";
    "display-mode": "[display-mode mode]" "[display-mode mode function]",
        "In big-bang: 'normal or 'fullscreen. The function gets the state, the width and the height.",
        world!("", " [display-mode 'fullscreen]") => "1";
    "close-on-stop": "[close-on-stop seconds]",
        "In big-bang: how long the window stays once the world has stopped. #true is no time.",
        world!("", " [stop-when odd?] [close-on-stop 2]") => "1";
    "record?": "[record? folder]",
        "In big-bang: saves the animation as i-animated.gif, in the folder if one is named.",
        world!("", " [record? #false]") => "1";
    "state": "[state show?]",
        "In big-bang or universe: shows each state on standard error.",
        world!("", " [state #true]") => "1";
    "name": "[name title]",
        "In big-bang: the window's title, and the name that the world registers under.",
        world!("", " [name \"Dot\"]") => "1";
    "register": "[register host]",
        "In big-bang: joins the universe on that host.",
        "(define (main w) (big-bang w [to-draw identity] [register LOCALHOST]))" => "";
    "port": "[port number]",
        "In big-bang or universe: the port of the universe, 4567 by default.",
        universe!(" [port 8000]") => "";
    "on-new": "[on-new function]",
        "In universe: makes a bundle or a state from the state and a world that has joined.",
        universe!("") => "";
    "on-msg": "[on-msg function]",
        "In universe: makes a bundle or a state from the state, a world and its message.",
        universe!("") => "";
    "on-disconnect": "[on-disconnect function]",
        "In universe: makes a bundle or a state from the state and a world that has left.",
        universe!(" [on-disconnect join]") => "";
    "to-string": "[to-string function]",
        "In universe: describes each state, on standard error.",
        universe!(" [to-string number->string]") => "";
    "up": "[up function]",
        "In pad-handler: handles the up arrow and w.",
        "(define move (pad-handler [up add1]))" => "";
    "down": "[down function]",
        "In pad-handler: handles the down arrow and s.",
        "(define move (pad-handler [down add1]))" => "";
    "left": "[left function]",
        "In pad-handler: handles the left arrow and a.",
        "(define move (pad-handler [left add1]))" => "";
    "right": "[right function]",
        "In pad-handler: handles the right arrow and d.",
        "(define move (pad-handler [right add1]))" => "";
    "space": "[space function]",
        "In pad-handler: handles the space bar.",
        "(define move (pad-handler [space add1]))" => "";
    "shift": "[shift function]",
        "In pad-handler: handles both shift keys.",
        "(define move (pad-handler [shift add1]))" => "";
}
