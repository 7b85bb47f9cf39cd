//! What is particular to Windows.

use winit::event::KeyEvent;
use winit::keyboard::{Key, NamedKey};
pub use winit::platform::windows::EventLoopBuilderExtWindows as AnyThread;
use winit::window::Window;

pub struct System;

impl System {
    pub fn connect() -> Result<System, String> {
        Ok(System)
    }

    /// The console that started the program would otherwise keep the keyboard.
    pub fn welcome(&self, window: &Window) {
        window.focus_window();
    }
}

/// Racket's name for a key here, given its usual one.
pub fn rename_key(event: &KeyEvent, usual: Option<String>) -> Option<String> {
    use NamedKey::{Alt, AltGraph, CapsLock, ContextMenu, Control, Enter, PrintScreen, Shift};
    let is_release = !event.state.is_pressed();
    let name = match event.logical_key {
        Key::Named(Alt | AltGraph) => "menu",
        Key::Named(Enter) => "\r",
        Key::Named(CapsLock | ContextMenu | PrintScreen) => return None,
        // Racket tells the sides apart by which is down, and so cannot on a release.
        Key::Named(Shift) if is_release => "shift",
        Key::Named(Control) if is_release => "control",
        _ if usual.as_deref() == Some("separator") => "decimal",
        _ => return usual,
    };
    Some(name.to_owned())
}
