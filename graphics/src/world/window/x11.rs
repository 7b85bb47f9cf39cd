//! A second connection to the X server, for what winit does not do.

use x11rb::connection::{Connection, RequestConnection};
use x11rb::protocol::xproto::{ConnectionExt, InputFocus, Window};
use x11rb::rust_connection::RustConnection;

/// It is kept open, because a server may reset itself when its only client leaves.
pub struct XServer {
    connection: RustConnection,
    root: Window,
}

impl XServer {
    pub fn connect() -> Option<XServer> {
        let (connection, screen) = x11rb::connect(None).ok()?;
        let root = connection.setup().roots.get(screen)?.root;
        Some(XServer { connection, root })
    }

    /// An extension that winit needs and the server lacks.
    pub fn missing_extension(&self) -> Option<&'static str> {
        let mut needed = ["RANDR", "XInputExtension", "XKEYBOARD"].into_iter();
        needed.find(|name| matches!(self.connection.extension_information(name), Ok(None)))
    }

    /// A server with no window manager, as under Xvfb, gives no window the focus and so no keys.
    pub fn focus_if_unmanaged(&self, window: Window) -> Option<()> {
        let XServer { connection, root } = self;
        let focus = connection.get_input_focus().ok()?.reply().ok()?.focus;
        [x11rb::NONE, InputFocus::POINTER_ROOT.into(), *root].contains(&focus).then_some(())?;
        let request =
            connection.set_input_focus(InputFocus::POINTER_ROOT, window, x11rb::CURRENT_TIME);
        request.ok()?.check().ok()
    }
}
