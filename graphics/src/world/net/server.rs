//! The universe's side.

use std::collections::{BTreeMap, VecDeque};
use std::io;
use std::net::{IpAddr, Ipv4Addr, TcpListener};

use htdpc_runtime::Result;
use htdpc_runtime::data::io::OutputPort;
use htdpc_runtime::platform::{self, BorrowedStream};

use super::link::{Link, registered_name};
use crate::world::event::{Event, PeerId};

const MAX_WORLDS: usize = 512;
/// Beyond this, the connection that has been silent the longest makes way.
const MAX_UNREGISTERED: usize = 128;

pub struct Server {
    pub port: u16,
    listener: Option<TcpListener>,
    unregistered: VecDeque<Link>,
    worlds: BTreeMap<PeerId, Link>,
    next_peer: PeerId,
}

impl Server {
    pub fn new(port: u16) -> Server {
        let (unregistered, worlds) = Default::default();
        Server { port, listener: None, unregistered, worlds, next_peer: 0 }
    }

    /// Listens on loopback, unless an address is given. Returns a line for the log.
    pub fn listen(&mut self, address: Option<IpAddr>) -> io::Result<String> {
        let listener =
            TcpListener::bind((address.unwrap_or(Ipv4Addr::LOCALHOST.into()), self.port))?;
        listener.set_nonblocking(true)?;
        let line = format!("universe: listening on {}\n", listener.local_addr()?);
        self.listener = Some(listener);
        Ok(line)
    }

    pub fn admit(&mut self, link: Link) {
        self.unregistered.push_back(link);
    }

    pub fn links(&self) -> impl Iterator<Item = &Link> {
        self.unregistered.iter().chain(self.worlds.values())
    }

    pub fn listener(&self) -> Option<BorrowedStream<'_>> {
        self.listener.as_ref().map(platform::borrow_stream)
    }

    /// Does nothing if that world has left.
    pub fn send(&mut self, peer: PeerId, message: &str) {
        if let Some(link) = self.worlds.get_mut(&peer) {
            link.send(message);
        }
    }

    pub fn dismiss(&mut self, peer: PeerId) {
        if let Some(mut link) = self.worlds.remove(&peer) {
            link.finish();
        }
    }

    pub fn finish(&mut self) {
        self.worlds.values_mut().for_each(Link::finish);
    }

    pub fn poll(&mut self, events: &mut VecDeque<Event>, log: &OutputPort) -> Result<()> {
        for (&peer, link) in &mut self.worlds {
            events.extend(link.exchange().into_iter().map(|it| Event::Message(peer, it)));
        }
        for (peer, link) in self.worlds.extract_if(.., |_, link| link.fault.is_some()) {
            log.write(&format!("universe: a world left: {}\n", link.fault.unwrap_or_default()))?;
            events.push_back(Event::Disconnect(peer));
        }
        if let Some((stream, _)) = self.listener.as_ref().and_then(|it| it.accept().ok()) {
            Link::over(stream).into_iter().for_each(|link| self.admit(link));
        }
        let surplus = self.unregistered.len().saturating_sub(MAX_UNREGISTERED);
        for (position, link) in std::mem::take(&mut self.unregistered).into_iter().enumerate() {
            if let Err(reason) = self.greet(link, position < surplus, events) {
                log.write(&format!("universe: a newcomer was dropped: {reason}\n"))?;
            }
        }
        Ok(())
    }

    /// Registers a newcomer or keeps it waiting, according to what it has sent, or says why neither.
    fn greet(
        &mut self,
        mut link: Link,
        is_surplus: bool,
        events: &mut VecDeque<Event>,
    ) -> std::result::Result<(), &'static str> {
        let mut messages = link.exchange().into_iter();
        let Some(greeting) = messages.next() else {
            link.fault
                .or(is_surplus.then_some("it was silent while many others came"))
                .map_or(Ok(()), Err)?;
            self.unregistered.push_back(link);
            return Ok(());
        };
        let name =
            registered_name(&greeting).ok_or("it did not begin with (REGISTER ((name …)))")?;
        if self.worlds.len() >= MAX_WORLDS {
            return Err("the universe is full");
        }
        let peer = self.next_peer;
        self.next_peer += 1;
        link.send("(OKAY)");
        self.worlds.insert(peer, link);
        events.push_back(Event::New(peer, name.clone()));
        events.extend(messages.map(|message| Event::Message(peer, message)));
        Ok(())
    }
}
