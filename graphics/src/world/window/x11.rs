//! A second connection to the X server, for what winit does not do.

use std::error::Error;
use std::num::NonZeroU32;
use std::rc::Rc;

use x11rb::connection::{Connection, RequestConnection};
use x11rb::errors::{ConnectError, ReplyError};
use x11rb::protocol::xproto::{
    ConnectionExt, Gcontext, ImageFormat, ImageOrder, InputFocus, Window,
};
use x11rb::rust_connection::RustConnection;

use super::surface::Surface;
use crate::color::pixel::Pixel;

/// It is kept open, because a server may reset itself when its only client leaves.
pub struct XServer {
    connection: RustConnection,
    root: Window,
}

impl XServer {
    pub fn connect() -> Result<XServer, ConnectError> {
        let (connection, screen) = x11rb::connect(None)?;
        let root = connection.setup().roots.get(screen).ok_or(ConnectError::InvalidScreen)?.root;
        Ok(XServer { connection, root })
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

/// softbuffer could draw here too. But it loads libX11 before `main`, whether or not a window will
/// open, and that is a fifth of the time for a small program.
pub struct Canvas {
    server: Rc<XServer>,
    window: Window,
    context: Gcontext,
    depth: u8,
    pixels: Vec<Pixel>,
}

impl Canvas {
    /// Every server takes a request of this many bytes of pixels.
    const STRIP_BYTES: usize = 252 << 10;

    pub fn new(server: Rc<XServer>, window: Window) -> Result<Canvas, Box<dyn Error>> {
        let connection = &server.connection;
        let depth = connection.get_geometry(window)?.reply()?.depth;
        if !matches!(depth, 24 | 32) {
            return Err(format!("the X server has {depth} bits of colour, and not 24").into());
        }
        let context = connection.generate_id()?;
        connection.create_gc(context, window, &Default::default())?.check()?;
        Ok(Canvas { server, window, context, depth, pixels: Vec::new() })
    }

    fn send(&self, width: usize) -> Result<(), ReplyError> {
        let connection = &self.server.connection;
        let is_reversed = connection.setup().image_byte_order == ImageOrder::MSB_FIRST;
        let encode =
            |&pixel: &Pixel| if is_reversed { pixel.to_be_bytes() } else { pixel.to_le_bytes() };
        let rows = (Canvas::STRIP_BYTES / size_of::<Pixel>() / width).max(1);
        for (index, strip) in self.pixels.chunks(rows * width).enumerate() {
            let bytes = Vec::from_iter(strip.iter().map(encode));
            let request = connection.put_image(
                ImageFormat::Z_PIXMAP,
                self.window,
                self.context,
                width as u16,
                (strip.len() / width) as u16,
                0,
                (index * rows) as i16,
                0,
                self.depth,
                bytes.as_flattened(),
            );
            // If the window has been destroyed, an event says so.
            request?.ignore_error();
        }
        // Waiting for an answer keeps frames from piling up.
        connection.get_input_focus()?.reply().map(drop)
    }
}

impl Surface for Canvas {
    fn paint(
        &mut self,
        size: [NonZeroU32; 2],
        draw: &mut dyn FnMut(&mut [Pixel]),
    ) -> Result<(), String> {
        let [width, height] = size.map(|side| side.get() as usize);
        self.pixels.resize(width * height, 0);
        draw(&mut self.pixels);
        self.send(width).map_err(|error| error.to_string())
    }
}

impl Drop for Canvas {
    fn drop(&mut self) {
        // This fails only if the server is gone.
        let _ = self.server.connection.free_gc(self.context);
    }
}
