//! The names of key and mouse events, and the primitives that recognise them.

use htdpc_runtime::library::teachpacks::checks::bad_argument;
use htdpc_runtime::memory::value::{Characters, Text};
use htdpc_runtime::{Result, Runtime, Value, primitives};

pub const MOUSE_EVENTS: [&str; 6] = ["button-down", "button-up", "drag", "move", "enter", "leave"];

/// The keys that stand for no character, the commonest first.
const NAMED_KEYS: &str = "left right up down escape shift rshift control rcontrol menu start cancel \
    clear pause capital prior next end home select print execute snapshot insert help numlock \
    scroll numpad0 numpad1 numpad2 numpad3 numpad4 numpad5 numpad6 numpad7 numpad8 numpad9 \
    numpad-enter multiply add separator subtract decimal divide f1 f2 f3 f4 f5 f6 f7 f8 f9 f10 f11 \
    f12 f13 f14 f15 f16 f17 f18 f19 f20 f21 f22 f23 f24 wheel-up wheel-down wheel-left wheel-right";

const PAD_KEYS: [&str; 11] =
    ["up", "down", "left", "right", "w", "s", "a", "d", " ", "shift", "rshift"];

pub fn is_key_name(name: &str) -> bool {
    name.chars().count() == 1 || NAMED_KEYS.split(' ').any(|key| key == name)
}

fn among<'a>(value: Value, names: impl IntoIterator<Item = &'a str>) -> Option<Text> {
    let text = value.as_text()?;
    let is_text = |name: &str| text.characters() == Characters::Narrow(name.as_bytes());
    names.into_iter().any(is_text).then_some(text)
}

fn as_key(value: Value) -> Option<Text> {
    value.as_text().filter(|text| text.len() == 1).or_else(|| among(value, NAMED_KEYS.split(' ')))
}

fn as_mouse_event(value: Value) -> Option<Text> {
    among(value, MOUSE_EVENTS)
}

primitives!(
    /// Whether the value names a key: a string of one character, or a name such as "left".
    #[primitive("key-event?", UNIVERSE, Pure)]
    #[example(r#"(key-event? "escape")"#, "#true")]
    fn is_key_event(_: &mut Runtime, value: Value) -> bool {
        as_key(value).is_some()
    }

    /// Whether two key events are the same key.
    #[primitive("key=?", UNIVERSE, Pure)]
    #[example(r#"(key=? "left" "a")"#, "#false")]
    fn same_key(runtime: &mut Runtime, key: Value, other: Value) -> Result<bool> {
        let convert = |value, place| {
            as_key(value).ok_or_else(|| bad_argument(runtime, "key=?", "a KEY-EVTS", place, value))
        };
        Ok(convert(key, "first")? == convert(other, "second")?)
    }

    /// Whether the value is "button-down", "button-up", "drag", "move", "enter" or "leave".
    #[primitive("mouse-event?", UNIVERSE, Pure)]
    #[example(r#"(mouse-event? "click")"#, "#false")]
    fn is_mouse_event(_: &mut Runtime, value: Value) -> bool {
        as_mouse_event(value).is_some()
    }

    /// Whether two mouse events are of the same kind.
    #[primitive("mouse=?", UNIVERSE, Pure)]
    #[example(r#"(mouse=? "drag" "drag")"#, "#true")]
    fn same_mouse_event(runtime: &mut Runtime, event: Value, other: Value) -> Result<bool> {
        let convert = |value, place| {
            let complain = || bad_argument(runtime, "mouse=?", "a MouseEvent", place, value);
            as_mouse_event(value).ok_or_else(complain)
        };
        Ok(convert(event, "first")? == convert(other, "second")?)
    }

    /// Whether the value names a key of the game pad: an arrow, w, a, s, d, the space bar or shift.
    #[primitive("pad-event?", UNIVERSE, Pure)]
    #[example(r#"(pad-event? "w")"#, "#true")]
    fn is_pad_event(_: &mut Runtime, value: Value) -> bool {
        among(value, PAD_KEYS).is_some()
    }

    /// Whether both values name the same key of the game pad.
    #[primitive("pad=?", UNIVERSE, Pure)]
    #[example(r#"(pad=? "w" "up")"#, "#false")]
    fn same_pad_event(_: &mut Runtime, key: Value, other: Value) -> bool {
        among(key, PAD_KEYS).is_some_and(|key| Some(key) == other.as_text())
    }
);
