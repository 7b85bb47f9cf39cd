//! Putting pixels in a window.

use std::num::NonZeroU32;
use std::rc::Rc;

use softbuffer::{Context, SoftBufferError};
use winit::window::Window;

use crate::color::pixel::Pixel;

/// An error is the cause, in words.
pub trait Surface {
    /// Has `draw` fill a frame, a row after another, and shows that.
    fn paint(
        &mut self,
        size: [NonZeroU32; 2],
        draw: &mut dyn FnMut(&mut [Pixel]),
    ) -> Result<(), String>;
}

pub fn of_softbuffer(window: Rc<Window>) -> Result<Box<dyn Surface>, String> {
    let context = Context::new(window.clone()).map_err(describe)?;
    Ok(Box::new(softbuffer::Surface::new(&context, window).map_err(describe)?))
}

impl Surface for softbuffer::Surface<Rc<Window>, Rc<Window>> {
    fn paint(
        &mut self,
        [width, height]: [NonZeroU32; 2],
        draw: &mut dyn FnMut(&mut [Pixel]),
    ) -> Result<(), String> {
        self.resize(width, height).map_err(describe)?;
        let mut buffer = self.buffer_mut().map_err(describe)?;
        draw(&mut buffer);
        buffer.present().map_err(describe)
    }
}

/// The error's own text would show the message as Rust's `Some("…")`.
fn describe(error: SoftBufferError) -> String {
    match error {
        SoftBufferError::PlatformError(Some(message), _) => message,
        error => error.to_string(),
    }
}
