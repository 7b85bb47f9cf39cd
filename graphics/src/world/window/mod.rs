//! Windows on a desktop. What winit does not hide of each system is in `system`.

mod desktop;
mod input;
#[cfg(target_os = "linux")]
mod linux;
mod surface;
#[cfg(windows)]
mod windows;
#[cfg(target_os = "linux")]
mod x11;

use std::collections::VecDeque;
use std::num::NonZeroU32;
use std::rc::Rc;

use htdpc_runtime::{Error, Result};
use winit::dpi::{LogicalSize, PhysicalSize};
use winit::event::WindowEvent;
use winit::window::{Fullscreen, Window as Native, WindowAttributes};

pub use desktop::pump;

use super::event::Event;
use crate::color::pixel::Pixel;
use desktop::Inbox;
use input::Pointer;
#[cfg(target_os = "linux")]
use linux as system;
use surface::Surface;
#[cfg(windows)]
use windows as system;

pub struct Window {
    surface: Box<dyn Surface>,
    native: Rc<Native>,
    /// In the program's pixels, which a dense display scales up.
    size: [u16; 2],
    /// In the display's pixels. Asking for it would panic once the window has been destroyed.
    physical_size: PhysicalSize<u32>,
    pointer: Pointer,
    damaged: bool,
    /// Declared last, so that it is dropped after the window.
    inbox: Inbox,
}

impl Window {
    pub fn open(title: &str, mut size: [u16; 2], fullscreen: bool) -> Result<Window> {
        let attributes = WindowAttributes::default()
            .with_title(title.replace('\0', ""))
            .with_inner_size(LogicalSize::new(size[0], size[1]))
            .with_resizable(fullscreen)
            .with_fullscreen(fullscreen.then_some(Fullscreen::Borderless(None)));
        let (inbox, native) = desktop::open(attributes)?;
        let (physical_size, native) = (native.inner_size(), Rc::new(native));
        let monitor = || native.current_monitor().or_else(|| native.available_monitors().next());
        if fullscreen && let Some(monitor) = monitor() {
            size = monitor.size().to_logical::<u16>(monitor.scale_factor()).into();
        }
        Ok(Window {
            surface: desktop::surface(&native)?,
            native,
            size,
            physical_size,
            pointer: Pointer::default(),
            damaged: false,
            inbox,
        })
    }

    pub fn size(&self) -> [u16; 2] {
        self.size
    }

    /// Hands over the events that [`pump`] has collected.
    pub fn take_events(&mut self, events: &mut VecDeque<Event>) -> Result<()> {
        let scale = self.native.scale_factor();
        for event in self.inbox.take()? {
            if let WindowEvent::Resized(size) = event {
                self.physical_size = size;
            }
            self.damaged |= matches!(event, WindowEvent::RedrawRequested | WindowEvent::Resized(_));
            events.extend(self.pointer.translate(event, scale, self.size));
        }
        Ok(())
    }

    /// Whether the contents have been lost since the last call.
    pub fn take_damage(&mut self) -> bool {
        std::mem::take(&mut self.damaged)
    }

    /// `draw` gets the pixels, the length of a row, and the display's scale.
    pub fn paint(&mut self, draw: impl Fn(&mut [Pixel], usize, f64) -> Result<()>) -> Result<()> {
        let (size, scale) = (self.physical_size, self.native.scale_factor());
        let (Some(width), Some(height)) =
            (NonZeroU32::new(size.width), NonZeroU32::new(size.height))
        else {
            return Ok(());
        };
        let mut drawn = Ok(());
        let shown = self
            .surface
            .paint([width, height], &mut |pixels| drawn = draw(pixels, size.width as usize, scale));
        drawn?;
        shown.map_err(|cause| Error::new(format!("big-bang: cannot draw in the window: {cause}")))
    }
}
