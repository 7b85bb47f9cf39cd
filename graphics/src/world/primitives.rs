//! The stage, as the prelude's loop sees it. A world or a universe is known by a number.

use std::fs::File;
use std::path::{Path, PathBuf};

use htdpc_runtime::data::io::WriteMode;
use htdpc_runtime::data::io::worlds::Audience;
use htdpc_runtime::data::print::Style;
use htdpc_runtime::data::terminal::printable;
use htdpc_runtime::library::primitives::kernel::Count;
use htdpc_runtime::memory::value::Text;
use htdpc_runtime::{Error, Result, Runtime, Value, primitives};

use super::actor::Actor;
use super::net::{Client, Server};
use super::schedule;
use super::screen::Screen;
use super::script;
use super::stage::Stage;
use super::window::Window;
use crate::image::Image;

/// The name that Racket gives to what a `record?` clause records.
const RECORDING: &str = "i-animated.gif";

primitives!(
    /// Starts a world, with a window if anyone is watching. `record` is the `record?` clause's value.
    #[primitive("%open-world", INTERNAL, Impure)]
    fn open_world(
        runtime: &mut Runtime,
        title: Text,
        width: Count,
        height: Count,
        fullscreen: bool,
        record: Value,
    ) -> Result<usize> {
        let size = [width, height].map(|side| side.0.clamp(1, u16::MAX.into()) as u16);
        let is_watched = runtime.worlds.options.audience == Audience::Desktop;
        let window = is_watched.then(|| Window::open(&title.to_string(), size, fullscreen));
        let mut screen = Screen::new(size, window.transpose()?);
        if let Some(path) = runtime.worlds.options.record.take() {
            screen.record_to(&path, File::create(&path))?;
        }
        if let Some(path) = recording_path(runtime, record) {
            screen.record_to(&path, runtime.files.create(&path, WriteMode::Replace))?;
        }
        with_stage(runtime, |stage, runtime| {
            let mut actor = Actor::default();
            actor.screen = Some(screen);
            if let Some(text) = &runtime.worlds.options.script {
                let script =
                    script::parse(text).map_err(|it| Error::new(format!("--events: {it}")))?;
                actor.schedule.play(script, stage.now);
            }
            if !is_watched {
                actor.schedule.limit(stage.now);
            }
            Ok(stage.add(actor))
        })
    }

    /// A list of a world's width and height.
    #[primitive("%world-size", INTERNAL, Impure)]
    fn world_size(runtime: &mut Runtime, id: Count) -> Result<Value> {
        let size = with_stage(runtime, |stage, _| {
            Ok(stage.actor(id.0)?.screen.as_ref().map_or([0, 0], |screen| screen.size))
        })?;
        Ok(runtime.heap.list(size.map(|side| Value::count(side.into()))).value())
    }

    #[primitive("%open-universe", INTERNAL, Impure)]
    fn open_universe(runtime: &mut Runtime, port: Count) -> Result<usize> {
        with_stage(runtime, |stage, runtime| {
            let mut actor = Actor::default();
            actor.server = Some(Server::new(port.0 as u16));
            if runtime.worlds.options.audience == Audience::Tester {
                actor.schedule.limit(stage.now);
            }
            Ok(stage.add(actor))
        })
    }

    /// `period` is in seconds.
    #[primitive("%start-ticking", INTERNAL, Impure)]
    fn start_ticking(runtime: &mut Runtime, id: Count, period: f64) -> Result<()> {
        with_stage(runtime, |stage, _| {
            let now = stage.now;
            stage.actor(id.0)?.schedule.tick_every(period, now);
            Ok(())
        })
    }

    #[primitive("%register", INTERNAL, Impure)]
    fn register(
        runtime: &mut Runtime,
        id: Count,
        host: Text,
        port: Count,
        name: Value,
    ) -> Result<()> {
        let client =
            Client::new(host.to_string(), port.0 as u16, runtime.render(name, Style::Write)?);
        with_stage(runtime, |stage, _| stage.actor(id.0).map(|actor| actor.client = Some(client)))
    }

    #[primitive("%show", INTERNAL, Impure)]
    fn show(runtime: &mut Runtime, id: Count, picture: Value) -> Result<()> {
        let picture = Image::from_value(picture);
        with_stage(runtime, |stage, _| {
            let now = stage.now;
            if let (Some(screen), Some(picture)) = (&mut stage.actor(id.0)?.screen, picture) {
                screen.show(picture, now);
            }
            Ok(())
        })
    }

    /// Sends a message from a world to its universe, or from a universe to the world `peer`.
    #[primitive("%send", INTERNAL, Impure)]
    fn send(runtime: &mut Runtime, id: Count, message: Value, peer: Option<Count>) -> Result<()> {
        let message = runtime.render(message, Style::Write)?;
        with_stage(runtime, |stage, _| {
            match (stage.actor(id.0)?, peer) {
                (Actor { server: Some(server), .. }, Some(peer)) => server.send(peer.0, &message),
                (Actor { client: Some(client), .. }, None) => client.send(&message),
                _ => {}
            }
            Ok(())
        })
    }

    #[primitive("%dismiss", INTERNAL, Impure)]
    fn dismiss(runtime: &mut Runtime, id: Count, peer: Count) -> Result<()> {
        with_stage(runtime, |stage, _| {
            stage.actor(id.0)?.server.iter_mut().for_each(|server| server.dismiss(peer.0));
            Ok(())
        })
    }

    /// Waits for something to happen to one of a list of worlds and universes. Returns its number,
    /// followed by the event.
    #[primitive("%next-event", INTERNAL, Impure)]
    fn next_event(runtime: &mut Runtime, cast: Value) -> Result<Value> {
        let cast: Vec<_> =
            cast.as_list().into_iter().flatten().filter_map(Value::as_count).collect();
        let (id, event) = with_stage(runtime, |stage, runtime| stage.next_event(&cast, runtime))?;
        let event = event.to_value(runtime)?;
        Ok(runtime.heap.pair(Value::count(id), event))
    }

    /// Stops a world or a universe. It closes after `delay` seconds if it has a window, and
    /// otherwise at once.
    #[primitive("%stop", INTERNAL, Impure)]
    fn stop(runtime: &mut Runtime, id: Count, delay: f64) -> Result<()> {
        with_stage(runtime, |stage, _| {
            let (now, actor) = (stage.now, stage.actor(id.0)?);
            let delay = if actor.has_window() { delay } else { 0.0 };
            actor.linger_until(now.saturating_add(schedule::seconds(delay)));
            Ok(())
        })
    }

    #[primitive("%close", INTERNAL, Impure)]
    fn close(runtime: &mut Runtime, id: Count) -> Result<()> {
        with_stage(runtime, |stage, _| stage.remove(id.0))
    }

    /// A number that changes whenever an error may have ended every world.
    #[primitive("%stage-number", INTERNAL, Impure)]
    fn stage_number(runtime: &mut Runtime) -> usize {
        runtime.worlds.stage_number
    }

    /// Writes a line to standard error, in place of one of Racket's console windows.
    #[primitive("%log", INTERNAL, Impure)]
    fn log(runtime: &mut Runtime, line: Text) -> Result<()> {
        runtime.ports.flush()?;
        let line = printable(&format!("{line}\n"));
        runtime.ports.stderr().write(&line)
    }
);

/// The runtime keeps the stage without knowing its type, and drops it when an error ends a run.
fn with_stage<T>(
    runtime: &mut Runtime,
    work: impl FnOnce(&mut Stage, &Runtime) -> Result<T>,
) -> Result<T> {
    let kept = runtime.worlds.stage.take().and_then(|stage| stage.downcast().ok());
    let mut stage: Box<Stage> = kept.unwrap_or_default();
    let result = work(&mut stage, runtime);
    runtime.worlds.stage = Some(stage);
    result
}

/// Where a `record?` clause's value asks for a recording. A test records only to a named folder.
fn recording_path(runtime: &Runtime, request: Value) -> Option<PathBuf> {
    let folder = request.as_text().map(|folder| PathBuf::from(folder.to_string()));
    let folder = folder.filter(|it| runtime.files.metadata(it).is_ok_and(|it| it.is_dir()));
    let by_default = request != Value::FALSE && runtime.worlds.options.audience != Audience::Tester;
    folder.map(|folder| folder.join(RECORDING)).or(by_default.then(|| Path::new(RECORDING).into()))
}
