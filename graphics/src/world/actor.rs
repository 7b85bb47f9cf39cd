//! One running world or universe, with the sources of its events.

use std::collections::VecDeque;
use std::time::Duration;

use htdpc_runtime::data::io::worlds::Audience;
use htdpc_runtime::{Error, Result, Runtime};

use super::event::Event;
use super::net::{Client, Link, Server};
use super::schedule::Schedule;
use super::screen::Screen;

/// A world, which has a screen and perhaps a client, or a universe, which has a server.
#[derive(Default)]
pub struct Actor {
    pub schedule: Schedule,
    pub screen: Option<Screen>,
    pub client: Option<Client>,
    pub server: Option<Server>,
    pub events: VecDeque<Event>,
    has_begun: bool,
    /// Whether it is a universe that a world in this process has joined.
    has_local_world: bool,
}

impl Actor {
    /// Stops the clock and the network, and closes after a while.
    pub fn linger_until(&mut self, time: Duration) {
        self.hang_up();
        self.events.clear();
        self.schedule = Schedule::ending_at(time);
    }

    pub fn has_window(&self) -> bool {
        self.screen.as_ref().is_some_and(|screen| screen.window.is_some())
    }

    pub fn hang_up(&mut self) {
        self.client.take().iter_mut().for_each(Client::finish);
        self.server.take().iter_mut().for_each(Server::finish);
    }

    /// Connects a world in this process to this universe, and returns the world's end.
    pub fn link_locally(&mut self, now: Duration, runtime: &Runtime) -> Option<Link> {
        let [theirs, ours] = Link::local_pair().ok()?;
        self.server.as_mut()?.admit(ours);
        self.has_local_world = true;
        if runtime.worlds.options.audience != Audience::Desktop {
            self.schedule.limit(now);
        }
        Some(theirs)
    }

    /// Opens a new universe's port.
    pub fn begin(&mut self, runtime: &Runtime) -> Result<()> {
        let is_new = !std::mem::replace(&mut self.has_begun, true);
        // Tests run side by side, so one that brings its own worlds leaves the port free.
        let keeps_to_itself = runtime.files.confinement.is_some()
            || self.has_local_world && runtime.worlds.options.audience == Audience::Tester;
        let Some(server) = self.server.as_mut().filter(|_| is_new && !keeps_to_itself) else {
            return Ok(());
        };
        let line = server.listen(runtime.worlds.options.listen).map_err(|error| {
            Error::new(format!("universe: cannot listen on port {}: {error}", server.port))
                .with_hint("stop the other universe, or choose another port with a port clause")
        })?;
        runtime.ports.stderr().write(&line)
    }

    /// Collects the events of one round. A world's clock stands still while it registers.
    pub fn gather(
        &mut self,
        elapsed: Duration,
        now: Duration,
        is_real: bool,
        runtime: &Runtime,
    ) -> Result<()> {
        if self.is_registering() {
            self.schedule.postpone(elapsed);
        } else if let Some(window) = self.screen.as_mut().and_then(|it| it.window.as_mut()) {
            window.take_events(&mut self.events)?;
        }
        if let Some(client) = &mut self.client {
            client.poll(&mut self.events, runtime)?;
        }
        if let Some(server) = &mut self.server {
            server.poll(&mut self.events, runtime.ports.stderr())?;
        }
        while let Some(event) = self.schedule.take_due(now) {
            let is_real_tick = is_real && event == Event::Tick;
            self.events.push_back(event);
            if is_real_tick {
                self.schedule.forgive_missed_ticks(now);
                break;
            }
        }
        Ok(())
    }

    pub fn is_registering(&self) -> bool {
        self.client.as_ref().is_some_and(Client::is_registering)
    }

    pub fn involves_outsiders(&self) -> bool {
        let is_listening = self.server.as_ref().is_some_and(|server| server.listener().is_some());
        is_listening && !self.has_local_world || self.links().any(|link| !link.is_local)
    }

    pub fn links(&self) -> impl Iterator<Item = &Link> {
        let served = self.server.iter().flat_map(Server::links);
        served.chain(self.client.as_ref().and_then(Client::link))
    }
}
