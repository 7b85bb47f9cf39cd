//! The window system's event loop, which wants to be in charge and can be made only once in a
//! process. So it is kept here, on the program's thread, and is run a step at a time by [`pump`].

use std::cell::RefCell;
use std::collections::HashMap;
use std::fmt::Display;
use std::rc::Rc;
use std::time::Duration;

use htdpc_runtime::{Error, Result};
use winit::application::ApplicationHandler;
use winit::error::OsError;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::platform::pump_events::{EventLoopExtPumpEvents, PumpStatus};
use winit::window::{Window, WindowAttributes, WindowId};

use super::surface::Surface;
use super::system::System;

/// The desktop, or why there is none.
type Attempt = std::result::Result<Desktop, String>;

thread_local! {
    /// Never freed, since the process may end while its libraries are unloading.
    static DESKTOP: &'static RefCell<Attempt> = Box::leak(Box::new(Desktop::connect().into()));
}

struct Desktop {
    event_loop: EventLoop<()>,
    clerk: Clerk,
    system: System,
}

/// Does what can be done only inside the event loop.
#[derive(Default)]
struct Clerk {
    request: Option<WindowAttributes>,
    opened: Option<std::result::Result<Window, OsError>>,
    inboxes: HashMap<WindowId, Vec<WindowEvent>>,
}

impl ApplicationHandler for Clerk {
    fn resumed(&mut self, _: &ActiveEventLoop) {}

    fn window_event(&mut self, _: &ActiveEventLoop, id: WindowId, event: WindowEvent) {
        if let Some(inbox) = self.inboxes.get_mut(&id) {
            inbox.push(event);
        }
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        if let Some(attributes) = self.request.take() {
            let opened = event_loop.create_window(attributes);
            self.inboxes.extend(opened.as_ref().ok().map(|window| (window.id(), Vec::new())));
            self.opened = Some(opened);
        }
    }
}

impl Desktop {
    fn connect() -> Attempt {
        let system = System::connect()?;
        let event_loop = (system.event_loop())
            .map_err(|error| format!("there is no usable display ({})", without_place(&error)))?;
        Ok(Desktop { event_loop, clerk: Clerk::default(), system })
    }

    fn pump(&mut self, wait: Duration) -> Result<()> {
        match self.event_loop.pump_app_events(Some(wait), &mut self.clerk) {
            PumpStatus::Continue => Ok(()),
            PumpStatus::Exit(_) => Err(Error::new("big-bang: the display has gone away")),
        }
    }

    fn open(&mut self, attributes: WindowAttributes) -> Result<Window> {
        self.clerk.request = Some(attributes);
        loop {
            // The loop runs its handler only when something wakes it.
            let _ = self.event_loop.create_proxy().send_event(());
            self.pump(Duration::from_millis(10))?;
            if let Some(opened) = self.clerk.opened.take() {
                let window = opened.map_err(|error| no_window(without_place(&error)))?;
                self.system.welcome(&window);
                return Ok(window);
            }
        }
    }
}

fn with_desktop<T>(work: impl FnOnce(&mut Desktop) -> Result<T>) -> Result<T> {
    DESKTOP.with(|attempt| work(attempt.borrow_mut().as_mut().map_err(no_window)?))
}

pub fn open(attributes: WindowAttributes) -> Result<(Inbox, Window)> {
    let window = with_desktop(|desktop| desktop.open(attributes))?;
    Ok((Inbox(window.id()), window))
}

pub fn surface(window: &Rc<Window>) -> Result<Box<dyn Surface>> {
    with_desktop(|desktop| desktop.system.surface(window.clone()).map_err(no_window))
}

/// Collects the events of all windows, and waits at most this long for the first.
pub fn pump(wait: Duration) -> Result<()> {
    with_desktop(|desktop| desktop.pump(wait))
}

/// Where [`pump`] leaves one window's events. It is to be dropped after the window.
pub struct Inbox(WindowId);

impl Inbox {
    pub fn take(&self) -> Result<Vec<WindowEvent>> {
        with_desktop(|desktop| {
            Ok(desktop.clerk.inboxes.insert(self.0, Vec::new()).unwrap_or_default())
        })
    }
}

impl Drop for Inbox {
    fn drop(&mut self) {
        // The window goes only once the display hears of it. If the display is gone, so is the window.
        let _ = with_desktop(|desktop| {
            desktop.clerk.inboxes.remove(&self.0);
            desktop.pump(Duration::ZERO)
        });
    }
}

/// winit's errors begin with a place in its own source.
fn without_place(error: &impl Display) -> String {
    let text = error.to_string();
    let cause = text.split_once(".rs:").and_then(|(_, rest)| rest.split_once(": "));
    cause.map_or(text.as_str(), |(_, cause)| cause).to_owned()
}

fn no_window(cause: impl Display) -> Error {
    Error::new(format!(
        "big-bang: cannot open a window: {cause}; use --headless to run without one"
    ))
}
