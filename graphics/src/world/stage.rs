//! The running worlds and universes, and the clock that they share.
//!
//! Events are gathered in rounds. A round takes what each source has ready, so that none can starve
//! another, and the screens are brought up to date between rounds.
//!
//! The clock is virtual when nothing outside the process is involved: it then jumps to the next
//! event. A desktop, a peer in another process or a universe that awaits one makes it real.

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use htdpc_runtime::data::interrupt;
use htdpc_runtime::data::io::worlds::Audience;
use htdpc_runtime::{Error, Result, Runtime, platform};

use super::actor::Actor;
use super::event::Event;
use super::net::Link;
use super::window;

/// How long a message takes on the virtual clock, so that an endless exchange still uses up time.
const LATENCY: Duration = Duration::from_millis(1);
/// The longest wait while two kinds of source need watching.
const GLANCE: Duration = Duration::from_millis(4);
/// The longest wait of all, which bounds how late an interrupt is noticed.
const NAP: Duration = Duration::from_millis(100);

pub type ActorId = usize;

#[derive(Default)]
pub struct Stage {
    actors: BTreeMap<ActorId, Actor>,
    next_id: ActorId,
    pub now: Duration,
    /// When `now` was last set, if the clock is real.
    synced: Option<Instant>,
}

impl Stage {
    pub fn add(&mut self, actor: Actor) -> ActorId {
        self.next_id += 1;
        self.actors.insert(self.next_id, actor);
        self.next_id
    }

    pub fn actor(&mut self, id: ActorId) -> Result<&mut Actor> {
        self.actors.get_mut(&id).ok_or_else(|| Error::new("big-bang: this world has ended"))
    }

    pub fn remove(&mut self, id: ActorId) -> Result<()> {
        let Some(mut actor) = self.actors.remove(&id) else { return Ok(()) };
        if self.actors.is_empty() {
            self.synced = None;
        }
        actor.hang_up();
        actor.screen.as_mut().map_or(Ok(()), |screen| screen.finish(self.now))
    }

    /// Waits until something happens to one of the `cast`.
    pub fn next_event(&mut self, cast: &[ActorId], runtime: &Runtime) -> Result<(ActorId, Event)> {
        loop {
            interrupt::check()?;
            for &id in cast {
                if let Some(event) = self.actor(id)?.events.pop_front() {
                    return Ok((id, event));
                }
            }
            self.begin(cast, runtime)?;
            self.round(cast, runtime)?;
        }
    }

    /// Makes the connections of those who are new. It is put off until now so that worlds and
    /// universes that are launched together find each other, whatever their order.
    fn begin(&mut self, cast: &[ActorId], runtime: &Runtime) -> Result<()> {
        for &id in cast {
            let Some(client) = self.actor(id)?.client.as_ref().filter(|it| it.is_unconnected())
            else {
                continue;
            };
            let port = client.loopback_port();
            let serves =
                |actor: &&mut Actor| actor.server.as_ref().is_some_and(|it| Some(it.port) == port);
            let (universe, now) = (self.actors.values_mut().find(serves), self.now);
            let local = universe.and_then(|universe| universe.link_locally(now, runtime));
            if let Some(client) = &mut self.actor(id)?.client {
                client.connect(local, runtime)?;
            }
        }
        self.actors.values_mut().try_for_each(|actor| actor.begin(runtime))
    }

    fn round(&mut self, cast: &[ActorId], runtime: &Runtime) -> Result<()> {
        for screen in self.actors.values_mut().filter_map(|actor| actor.screen.as_mut()) {
            screen.refresh(self.now)?;
        }
        let is_real = runtime.worlds.options.audience == Audience::Desktop
            || self.cast(cast).any(Actor::involves_outsiders);
        let before = self.now;
        if is_real {
            self.wait(cast, runtime)?;
        } else {
            self.jump(cast)?;
        }
        let now = self.now;
        for &id in cast {
            self.actor(id)?.gather(now - before, now, is_real, runtime)?;
        }
        Ok(())
    }

    /// Moves the virtual clock to the next thing that happens.
    fn jump(&mut self, cast: &[ActorId]) -> Result<()> {
        self.synced = None;
        let in_transit = self.cast(cast).flat_map(Actor::links).any(Link::is_busy)
            || self.await_sockets(cast, Duration::ZERO)?;
        let arrival = in_transit.then(|| self.now.saturating_add(LATENCY));
        let next = self.next_time(cast).into_iter().chain(arrival).min();
        self.now = next.unwrap_or(self.now).max(self.now);
        Ok(())
    }

    /// Waits in real time for the next thing that happens, or for a short while.
    fn wait(&mut self, cast: &[ActorId], runtime: &Runtime) -> Result<()> {
        runtime.ports.flush()?;
        self.sync();
        let mut time =
            self.next_time(cast).map_or(NAP, |next| next.saturating_sub(self.now).min(NAP));
        let has_window = self.cast(cast).any(Actor::has_window);
        if self.cast(cast).flat_map(Actor::links).any(Link::is_busy) {
            time = time.min(GLANCE);
        }
        if !has_window {
            // `poll` counts whole milliseconds, and must not return early.
            self.await_sockets(cast, time + Duration::from_nanos(999_999))?;
        } else if self.sockets(cast).is_empty() {
            window::pump(time)?;
        } else {
            let has_mail = self.await_sockets(cast, Duration::ZERO)?;
            window::pump(if has_mail { Duration::ZERO } else { time.min(GLANCE) })?;
        }
        self.sync();
        Ok(())
    }

    fn sync(&mut self) {
        let instant = Instant::now();
        let elapsed = self.synced.replace(instant).map_or(Duration::ZERO, |last| instant - last);
        self.now = self.now.saturating_add(elapsed);
    }

    /// Whether anything arrives within the time.
    fn await_sockets(&self, cast: &[ActorId], time: Duration) -> Result<bool> {
        let sockets = self.sockets(cast);
        if sockets.is_empty() && time.is_zero() {
            return Ok(false);
        }
        let ready = interrupt::waiting(|| platform::wait_for_input(&sockets, time));
        Ok(ready.map_err(|error| Error::new(format!("universe: {error}")))?.contains(&true))
    }

    fn sockets(&self, cast: &[ActorId]) -> Vec<platform::BorrowedStream<'_>> {
        let listeners = self.cast(cast).filter_map(|actor| actor.server.as_ref()?.listener());
        self.cast(cast).flat_map(Actor::links).map(Link::socket).chain(listeners).collect()
    }

    fn next_time(&self, cast: &[ActorId]) -> Option<Duration> {
        let running = self.cast(cast).filter(|actor| !actor.is_registering());
        running.filter_map(|actor| actor.schedule.next_time()).min()
    }

    fn cast<'a>(&'a self, cast: &[ActorId]) -> impl Iterator<Item = &'a Actor> {
        cast.iter().filter_map(|id| self.actors.get(id))
    }
}
