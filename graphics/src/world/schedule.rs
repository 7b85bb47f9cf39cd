//! The events that depend on time alone. Every time here is on the stage's clock.

use std::collections::VecDeque;
use std::time::Duration;

use super::event::Event;
use super::script::Script;

/// How long a world that nobody can close may run.
const UNATTENDED_LIMIT: Duration = Duration::from_secs(30);

#[derive(Default)]
pub struct Schedule {
    ticker: Option<Ticker>,
    script: VecDeque<(Duration, Event)>,
    end: Option<Duration>,
}

/// Counts from an origin, so that rounding errors do not add up.
struct Ticker {
    seconds: f64,
    origin: Duration,
    count: u64,
}

impl Ticker {
    fn next(&self) -> Duration {
        self.origin.saturating_add(seconds(self.seconds * (self.count + 1) as f64))
    }
}

impl Schedule {
    pub fn tick_every(&mut self, seconds: f64, now: Duration) {
        self.ticker = Some(Ticker { seconds: seconds.max(1e-6), origin: now, count: 0 });
    }

    pub fn play(&mut self, Script(events): Script, now: Duration) {
        self.script =
            events.into_iter().map(|(at, event)| (now.saturating_add(at), event)).collect();
    }

    /// Ends after the usual time, or with the script if that is longer.
    pub fn limit(&mut self, now: Duration) {
        let script_end = self.script.back().map_or(now, |(time, _)| *time);
        self.end.get_or_insert(script_end.max(now.saturating_add(UNATTENDED_LIMIT)));
    }

    pub fn ending_at(time: Duration) -> Schedule {
        Schedule { end: Some(time), ..Schedule::default() }
    }

    pub fn postpone(&mut self, delay: Duration) {
        let origin = self.ticker.as_mut().map(|ticker| &mut ticker.origin);
        let times = self.script.iter_mut().map(|(time, _)| time).chain(origin).chain(&mut self.end);
        times.for_each(|time| *time = time.saturating_add(delay));
    }

    pub fn next_time(&self) -> Option<Duration> {
        let times = [self.ticker.as_ref().map(Ticker::next), self.script.front().map(|it| it.0)];
        times.into_iter().chain([self.end]).flatten().min()
    }

    /// The earliest event that is due. Of those at one instant, a tick comes first and the end last.
    pub fn take_due(&mut self, now: Duration) -> Option<Event> {
        let time = self.next_time().filter(|&time| time <= now)?;
        if let Some(ticker) = self.ticker.as_mut().filter(|ticker| ticker.next() == time) {
            ticker.count += 1;
            Some(Event::Tick)
        } else if let Some((_, event)) = self.script.pop_front_if(|(at, _)| *at == time) {
            Some(event)
        } else {
            *self = Schedule::default();
            Some(Event::Close)
        }
    }

    /// Lets a slow world slow down, instead of owing ever more ticks.
    pub fn forgive_missed_ticks(&mut self, now: Duration) {
        if let Some(ticker) = &mut self.ticker
            && ticker.next() <= now
        {
            (ticker.origin, ticker.count) = (now.saturating_sub(seconds(ticker.seconds)), 0);
        }
    }
}

/// A time too long to represent is one that never comes.
pub fn seconds(seconds: f64) -> Duration {
    Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX)
}
