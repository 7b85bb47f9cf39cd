//! What is particular to Windows.

use std::rc::Rc;

use winit::error::EventLoopError;
use winit::event::KeyEvent;
use winit::event_loop::EventLoop;
use winit::keyboard::{Key, KeyCode, NamedKey};
use winit::platform::windows::EventLoopBuilderExtWindows;
use winit::window::Window;

use super::surface::{self, Surface};

pub struct System;

impl System {
    pub fn connect() -> Result<System, String> {
        Ok(System)
    }

    pub fn event_loop(&self) -> Result<EventLoop<()>, EventLoopError> {
        EventLoop::builder().with_any_thread(true).build()
    }

    pub fn surface(&self, window: Rc<Window>) -> Result<Box<dyn Surface>, String> {
        surface::of_softbuffer(window)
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
        Key::Named(Control) if event.physical_key == KeyCode::ControlRight => "rcontrol",
        _ if usual.as_deref() == Some("separator") => "decimal",
        _ => return usual,
    };
    Some(name.to_owned())
}
