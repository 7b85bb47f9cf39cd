//! The world's side. What it prints while it registers is what Racket prints.

use std::collections::VecDeque;
use std::net::{IpAddr, TcpStream, ToSocketAddrs};
use std::time::{Duration, Instant};

use htdpc_runtime::data::interrupt;
use htdpc_runtime::{Result, Runtime};

use super::Link;
use crate::world::event::Event;

const TRIES: usize = 3;
const PAUSE: Duration = Duration::from_millis(500);
/// How long a universe has to accept a connection, and then to answer.
const PATIENCE: Duration = Duration::from_secs(5);

pub struct Client {
    host: String,
    port: u16,
    /// As it is written.
    name: String,
    state: State,
}

enum State {
    Unconnected,
    Registering(Link, Instant),
    Registered(Link),
    Offline,
}

impl Client {
    pub fn new(host: String, port: u16, name: String) -> Client {
        Client { host, port, name, state: State::Unconnected }
    }

    pub fn is_unconnected(&self) -> bool {
        matches!(self.state, State::Unconnected)
    }

    pub fn is_registering(&self) -> bool {
        matches!(self.state, State::Registering(..))
    }

    /// The port, if the universe is on this machine.
    pub fn loopback_port(&self) -> Option<u16> {
        let is_loopback = self.host.parse().is_ok_and(|address: IpAddr| address.is_loopback());
        (is_loopback || self.host == "localhost").then_some(self.port)
    }

    pub fn link(&self) -> Option<&Link> {
        match &self.state {
            State::Registering(link, _) | State::Registered(link) => Some(link),
            State::Unconnected | State::Offline => None,
        }
    }

    /// Asks to register, over `local` if the universe is in this process.
    pub fn connect(&mut self, mut local: Option<Link>, runtime: &Runtime) -> Result<()> {
        let may_dial = runtime.files.confinement.is_none();
        for attempt in 1..=TRIES {
            runtime.ports.write(&format!("trying to register with {} ...\n", self.host))?;
            runtime.ports.flush()?;
            if let Some(mut link) = local.take().or_else(|| may_dial.then(|| self.dial())?) {
                link.send(&format!("(REGISTER ((name {})))", self.name));
                self.state = State::Registering(link, Instant::now());
                return Ok(());
            }
            if may_dial && attempt < TRIES {
                interrupt::waiting(|| std::thread::sleep(PAUSE));
            }
            interrupt::check()?;
        }
        self.give_up(&format!("after {TRIES} tries"), runtime)
    }

    fn dial(&self) -> Option<Link> {
        let mut addresses = (self.host.as_str(), self.port).to_socket_addrs().ok()?;
        Link::over(addresses.find_map(|it| TcpStream::connect_timeout(&it, PATIENCE).ok())?).ok()
    }

    fn give_up(&mut self, reason: &str, runtime: &Runtime) -> Result<()> {
        self.state = State::Offline;
        runtime
            .ports
            .write(&format!("unable to register with {} {reason}\nworking off-line\n", self.host))
    }

    pub fn send(&mut self, message: &str) {
        if let State::Registered(link) = &mut self.state {
            link.send(message);
        }
    }

    pub fn finish(&mut self) {
        if let State::Registered(link) = &mut self.state {
            link.finish();
        }
    }

    pub fn poll(&mut self, events: &mut VecDeque<Event>, runtime: &Runtime) -> Result<()> {
        match std::mem::replace(&mut self.state, State::Offline) {
            State::Registering(mut link, since) => {
                let mut messages = link.exchange().into_iter();
                match messages.next() {
                    None if link.fault.is_none() && since.elapsed() < PATIENCE => {
                        self.state = State::Registering(link, since);
                    }
                    Some(answer) if matches!(answer.as_list(), Some([it]) if it.as_symbol() == Some("OKAY")) =>
                    {
                        runtime
                            .ports
                            .write("... successfully registered and ready to receive\n")?;
                        events.extend(messages.map(Event::Receive));
                        self.state = State::Registered(link);
                    }
                    _ => self.give_up("due to protocol problems", runtime)?,
                }
            }
            State::Registered(mut link) => {
                events.extend(link.exchange().into_iter().map(Event::Receive));
                if let Some(fault) = link.fault {
                    runtime
                        .ports
                        .stderr()
                        .write(&format!("the universe disappeared: {fault}\n"))?;
                    events.push_back(Event::Close);
                } else {
                    self.state = State::Registered(link);
                }
            }
            idle => self.state = idle,
        }
        Ok(())
    }
}
