//! The steps so far, and a reader's place among them.

use std::collections::VecDeque;

use super::scene::{LEAST_WEIGHT, Step};

/// The weight of the steps that are kept to go back to.
const MOST_KEPT: usize = 150_000 * LEAST_WEIGHT;
/// The weight of the new steps that one search may wait for, so that it ends even if the program
/// does not.
const MOST_AWAITED: usize = 50_000 * LEAST_WEIGHT;

/// Where a reader wants to go.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Goal {
    Next,
    Previous,
    First,
    Last,
    /// The step that gives the current expression its value.
    Over,
    /// The next call of the function with this name.
    Call(String),
    /// The next step that comes from this line, or else the first.
    Line(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Search {
    Arrived,
    /// The program has to go on. Add its next step, or its end, and then resume.
    Waiting,
    /// There is no such step, and the place is as it was.
    Missing,
    /// The search has gone as far as one may, and that is now the place.
    Tired,
}

#[derive(Default)]
pub struct History {
    steps: VecDeque<Step>,
    /// How many earlier steps have been dropped.
    forgotten: usize,
    /// An index of `steps`.
    place: usize,
    has_ended: bool,
    /// The first step that the current search has not looked at.
    unseen: usize,
    weight_kept: usize,
    weight_awaited: usize,
}

impl History {
    pub fn push(&mut self, step: Step) {
        self.weight_kept += step.weight;
        self.weight_awaited += step.weight;
        self.steps.push_back(step);
        while self.weight_kept > MOST_KEPT && self.place > 0 {
            self.weight_kept -= self.steps.pop_front().map_or(0, |oldest| oldest.weight);
            self.forgotten += 1;
            self.place -= 1;
            self.unseen = self.unseen.saturating_sub(1);
        }
    }

    pub fn end(&mut self) {
        self.has_ended = true;
    }

    /// The current step and its number, from 1.
    pub fn current(&self) -> Option<(&Step, usize)> {
        Some((self.steps.get(self.place)?, self.forgotten + self.place + 1))
    }

    /// The number of steps in all, once that is known.
    pub fn total(&self) -> Option<usize> {
        self.has_ended.then_some(self.forgotten + self.steps.len())
    }

    pub fn seek(&mut self, goal: &Goal) -> Search {
        (self.unseen, self.weight_awaited) = (self.place + 1, 0);
        self.resume(goal)
    }

    pub fn resume(&mut self, goal: &Goal) -> Search {
        let Some(last) = self.steps.len().checked_sub(1) else {
            return if self.has_ended { Search::Missing } else { Search::Waiting };
        };
        let found = (self.unseen..=last).find(|&index| self.ends_search(goal, index));
        self.unseen = last + 1;
        let place = match (goal, found) {
            (Goal::First, _) => Some(0),
            (Goal::Previous, _) => self.place.checked_sub(1),
            (Goal::Over, Some(outside)) => Some((outside - 1).max(self.place + 1)),
            (_, Some(index)) => Some(index),
            _ if !self.has_ended && self.weight_awaited < MOST_AWAITED => return Search::Waiting,
            _ if !self.has_ended => {
                self.place = last;
                return Search::Tired;
            }
            (Goal::Last | Goal::Over, None) => Some(last),
            (Goal::Line(_), None) => (0..=last).find(|&index| self.ends_search(goal, index)),
            (Goal::Next | Goal::Call(_), None) => None,
        };
        self.place = place.unwrap_or(self.place);
        if place.is_some() { Search::Arrived } else { Search::Missing }
    }

    fn ends_search(&self, goal: &Goal, index: usize) -> bool {
        let step = &self.steps[index];
        match goal {
            Goal::Next | Goal::Previous | Goal::First => true,
            Goal::Last => false,
            Goal::Over => step.shallowest <= self.steps[self.place].depth,
            Goal::Call(name) => step.callee.as_deref() == Some(name),
            Goal::Line(line) => step.line == Some(*line) || step.other_lines.contains(&Some(*line)),
        }
    }
}
