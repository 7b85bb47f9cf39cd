//! What is particular to X11 and Wayland. Their libraries are loaded when the first window opens.

use std::env;
use std::rc::Rc;

use winit::error::EventLoopError;
use winit::event::KeyEvent;
use winit::event_loop::EventLoop;
use winit::keyboard::{Key, KeyLocation};
use winit::platform::x11::EventLoopBuilderExtX11;
use winit::window::Window;

use super::surface::{self, Surface};
use super::x11::{self, XServer};

const SCALE: &str = "WINIT_X11_SCALE_FACTOR";

/// The keys with names that Racket passes on under GTK, apart from the keypad's and F1 to F15.
const NAMED_KEYS: &str = "left right up down escape shift rshift control rcontrol prior next end \
    home insert numpad-enter";

pub enum System {
    Wayland,
    X11(Rc<XServer>),
}

impl System {
    /// winit can be started only once, and would panic without some things. So this looks first.
    pub fn connect() -> Result<System, String> {
        let is_set = |name| env::var_os(name).is_some_and(|value| !value.is_empty());
        // An inherited socket serves for just one connection, which must be winit's.
        let refusal = if is_set("WAYLAND_SOCKET") {
            None
        } else if is_set("WAYLAND_DISPLAY") {
            let refusal = wayland_client::Connection::connect_to_env().err();
            refusal.map(|error| format!("there is no usable display ({error})"))
        } else {
            Some("there is no display".to_owned())
        };
        if let Some(refusal) = refusal.as_ref().filter(|_| !is_set("DISPLAY")) {
            return Err(refusal.clone());
        }
        xkbcommon_dl::xkbcommon_option().ok_or("the library libxkbcommon is missing")?;
        if refusal.is_none() { Ok(System::Wayland) } else { System::connect_to_x11() }
    }

    fn connect_to_x11() -> Result<System, String> {
        xkbcommon_dl::x11::xkbcommon_x11_option()
            .ok_or("the library libxkbcommon-x11 is missing")?;
        if let Some(scale) = env::var(SCALE).ok().filter(|it| !is_scale(it)) {
            return Err(format!("{SCALE} must be a positive number or randr, not {scale}"));
        }
        let server =
            XServer::connect().map_err(|error| format!("there is no usable display ({error})"))?;
        match server.missing_extension() {
            Some(extension) => Err(format!("the X server lacks the extension {extension}")),
            None => Ok(System::X11(Rc::new(server))),
        }
    }

    pub fn event_loop(&self) -> Result<EventLoop<()>, EventLoopError> {
        let mut builder = EventLoop::builder();
        if let System::X11(_) = self {
            builder.with_x11();
        }
        builder.with_any_thread(true).build()
    }

    pub fn surface(&self, window: Rc<Window>) -> Result<Box<dyn Surface>, String> {
        match self {
            System::Wayland => surface::of_softbuffer(window),
            System::X11(server) => match x11::Canvas::new(server.clone(), x11_id(&window)) {
                Ok(canvas) => Ok(Box::new(canvas)),
                Err(error) => Err(error.to_string()),
            },
        }
    }

    pub fn welcome(&self, window: &Window) {
        if let System::X11(server) = self {
            server.focus_if_unmanaged(x11_id(window));
        }
    }
}

fn x11_id(window: &Window) -> u32 {
    u64::from(window.id()) as u32
}

fn is_scale(text: &str) -> bool {
    let number = text.parse().is_ok_and(winit::dpi::validate_scale_factor);
    number || text.is_empty() || text.eq_ignore_ascii_case("randr")
}

/// Racket's name for a key here, given its usual one.
pub fn rename_key(event: &KeyEvent, usual: Option<String>) -> Option<String> {
    match (&event.logical_key, event.location) {
        // A press goes through GTK's input method, which makes a character of it. A release does not.
        (Key::Character(text), KeyLocation::Numpad)
            if event.state.is_pressed() || matches!(text.as_str(), "." | "," | "=") =>
        {
            Some(text.to_string())
        }
        (Key::Character(_), _) => usual,
        _ => usual.filter(|name| {
            let function_key = name.strip_prefix('f').and_then(|it| it.parse::<u8>().ok());
            name.len() == 1
                || function_key.is_some_and(|number| number <= 15)
                || NAMED_KEYS.split(' ').any(|key| key == name)
        }),
    }
}
