//! From the window system's events to Racket's.

use winit::event::{KeyEvent, MouseScrollDelta, WindowEvent};
use winit::keyboard::{Key, KeyLocation, NamedKey};

use super::system::rename_key;
use crate::world::event::Event;
use crate::world::names::is_key_name;

/// How far a touchpad scrolls for one step of a wheel.
const PIXELS_PER_STEP: f64 = 40.0;

/// What is known of the mouse from earlier events.
#[derive(Default)]
pub struct Pointer {
    position: [i32; 2],
    buttons_held: usize,
    /// It has come into the window, but where is not known until it moves.
    entering: bool,
    /// The parts of a step that have been scrolled, leftward and upward.
    scrolled: [f64; 2],
}

impl Pointer {
    pub fn translate(&mut self, event: WindowEvent, scale: f64, size: [u16; 2]) -> Option<Event> {
        let kind = match event {
            WindowEvent::CloseRequested | WindowEvent::Destroyed => return Some(Event::Close),
            WindowEvent::KeyboardInput { event, is_synthetic, .. } => {
                // A key that was down before the window had the focus was not meant for it.
                let make = match event.state.is_pressed() {
                    true if is_synthetic => return None,
                    true => Event::Key,
                    false => Event::Release,
                };
                return rename_key(&event, key_name(&event)).map(make);
            }
            WindowEvent::MouseWheel { delta, .. } => return self.scroll(delta),
            WindowEvent::CursorEntered { .. } => {
                self.entering = true;
                return None;
            }
            WindowEvent::CursorLeft { .. } => "leave",
            WindowEvent::CursorMoved { position, .. } => {
                self.position = [position.x, position.y].map(|it| (it / scale).floor() as i32);
                match self.buttons_held {
                    _ if std::mem::take(&mut self.entering) => "enter",
                    0 => "move",
                    _ => "drag",
                }
            }
            WindowEvent::MouseInput { state, .. } if state.is_pressed() => {
                self.buttons_held += 1;
                "button-down"
            }
            WindowEvent::MouseInput { .. } => {
                self.buttons_held = self.buttons_held.saturating_sub(1);
                "button-up"
            }
            _ => return None,
        };
        let [x, y] = self.position;
        let is_inside = (0..=size[0].into()).contains(&x) && (0..=size[1].into()).contains(&y);
        (is_inside || matches!(kind, "enter" | "leave")).then_some(Event::Mouse { x, y, kind })
    }

    /// A step of the wheel is a key event.
    fn scroll(&mut self, delta: MouseScrollDelta) -> Option<Event> {
        let [across, up] = match delta {
            MouseScrollDelta::LineDelta(x, y) => [x, y].map(f64::from),
            MouseScrollDelta::PixelDelta(by) => [by.x, by.y].map(|it| it / PIXELS_PER_STEP),
        };
        self.scrolled = [self.scrolled[0] + across, self.scrolled[1] + up];
        let name = match self.scrolled {
            [_, up] if up >= 1.0 => "wheel-up",
            [_, up] if up <= -1.0 => "wheel-down",
            [left, _] if left >= 1.0 => "wheel-left",
            [left, _] if left <= -1.0 => "wheel-right",
            _ => return None,
        };
        self.scrolled = [0.0; 2];
        Some(Event::Key(name.into()))
    }
}

fn key_name(event: &KeyEvent) -> Option<String> {
    let name = match (&event.logical_key, event.location) {
        (Key::Character(text), KeyLocation::Numpad) => match text.as_str() {
            "*" => "multiply",
            "+" => "add",
            "," => "separator",
            "-" => "subtract",
            "." => "decimal",
            "/" => "divide",
            digit => &format!("numpad{digit}"),
        },
        (Key::Character(text), _) => text,
        (Key::Named(NamedKey::Enter), KeyLocation::Numpad) => "numpad-enter",
        (Key::Named(NamedKey::Shift), KeyLocation::Right) => "rshift",
        (Key::Named(NamedKey::Control), KeyLocation::Right) => "rcontrol",
        (Key::Named(key), _) => match key {
            NamedKey::ArrowLeft => "left",
            NamedKey::ArrowRight => "right",
            NamedKey::ArrowUp => "up",
            NamedKey::ArrowDown => "down",
            NamedKey::Space => " ",
            NamedKey::Enter => "\r",
            NamedKey::Tab => "\t",
            NamedKey::Backspace => "\u{8}",
            NamedKey::Delete => "\u{7F}",
            NamedKey::PageUp => "prior",
            NamedKey::PageDown => "next",
            NamedKey::CapsLock => "capital",
            NamedKey::ScrollLock => "scroll",
            NamedKey::PrintScreen => "snapshot",
            NamedKey::ContextMenu => "menu",
            // Escape, Home, F1 and the rest have the same names in both systems, or none in Racket.
            _ => &format!("{key:?}").to_lowercase(),
        },
        _ => return None,
    };
    is_key_name(name).then(|| name.to_owned())
}
