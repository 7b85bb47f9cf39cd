//! What is particular to X11 and Wayland. Their libraries are loaded when the first window opens.

use winit::event::KeyEvent;
pub use winit::platform::x11::EventLoopBuilderExtX11 as AnyThread;
use winit::window::Window;

use super::x11::XServer;

const SCALE: &str = "WINIT_X11_SCALE_FACTOR";

pub struct System {
    x_server: Option<XServer>,
}

impl System {
    /// Looks for the things that winit would panic without.
    pub fn connect() -> Result<System, String> {
        let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
        let is_x11 = !(is_set("WAYLAND_DISPLAY") || is_set("WAYLAND_SOCKET"));
        if is_x11 && !is_set("DISPLAY") {
            return Err("there is no display".into());
        }
        xkbcommon_dl::xkbcommon_option().ok_or("the library libxkbcommon is missing")?;
        if is_x11 && xkbcommon_dl::x11::xkbcommon_x11_option().is_none() {
            return Err("the library libxkbcommon-x11 is missing".into());
        }
        if let Some(scale) = std::env::var(SCALE).ok().filter(|it| is_x11 && !is_scale(it)) {
            return Err(format!("{SCALE} must be a positive number or randr, not {scale}"));
        }
        let x_server = is_x11.then(XServer::connect).flatten();
        if let Some(extension) = x_server.as_ref().and_then(XServer::missing_extension) {
            return Err(format!("the X server lacks the extension {extension}"));
        }
        Ok(System { x_server })
    }

    pub fn welcome(&self, window: &Window) {
        if let Some(server) = &self.x_server {
            server.focus_if_unmanaged(u64::from(window.id()) as u32);
        }
    }
}

fn is_scale(text: &str) -> bool {
    let number = text.parse().is_ok_and(winit::dpi::validate_scale_factor);
    number || text.is_empty() || text.eq_ignore_ascii_case("randr")
}

/// Racket's name for a key here, given its usual one.
pub fn rename_key(_: &KeyEvent, usual: Option<String>) -> Option<String> {
    usual
}
