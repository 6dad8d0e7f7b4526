//! Keeps a world open that matches the node's properties, and remembers what is wrong with them. Bad input leaves the
//! last good world or settings in force.

use crate::opening::{Opened, Opening, Source};
use crate::project_files::reword_in_project;
use crate::tuning::Tuning;
use godot::prelude::*;
use std::collections::BTreeMap;
use thalweg_engine::{Error, Result, Settings};

/// What a problem is about. A problem lasts until the next attempt at the same thing.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Topic {
    World,
    Assumptions,
    Settings,
    Look,
    Transform,
    Streaming,
    Walker,
}

#[derive(Default)]
pub struct Problems {
    by_topic: BTreeMap<Topic, String>,
    pub have_changed: bool,
}

impl Problems {
    /// Prints a new problem once. Returns the value, if there is one.
    pub fn check<T>(&mut self, topic: Topic, outcome: Result<T>) -> Option<T> {
        let message = outcome.as_ref().err().map(Error::to_string);
        if message.as_ref() != self.by_topic.get(&topic) {
            self.have_changed = true;
            self.by_topic.remove(&topic);
            if let Some(message) = message {
                if topic == Topic::Assumptions {
                    godot_warn!("Thalweg: {message}")
                } else {
                    godot_error!("Thalweg: {message}")
                }
                self.by_topic.insert(topic, message);
            }
        }
        outcome.ok()
    }

    pub fn list(&self) -> PackedStringArray {
        self.by_topic.values().map(GString::from).collect()
    }
}

#[derive(Default)]
pub struct Loader {
    pub problems: Problems,
    pub settings: Settings,
    pub opened: Option<Opened>,
    tuning: Option<Tuning>,
    /// What is being opened, or was opened last.
    source: Option<Source>,
    opening: Option<Opening>,
    /// What `opened` came from, unless its files are to be read again.
    opened_from: Option<Source>,
}

/// How a world that has just opened differs from the one before.
#[derive(Clone, Copy, PartialEq)]
pub enum Novelty {
    Land,
    Style,
}

impl Loader {
    /// Returns whether the settings have changed.
    pub fn tune(&mut self, tuning: Tuning) -> bool {
        if self.tuning.as_ref() == Some(&tuning) {
            return false;
        }
        let settings = self.problems.check(Topic::Settings, tuning.settings());
        self.tuning = Some(tuning);
        settings.map(|settings| self.settings = settings).is_some()
    }

    /// Makes the next [`Loader::open`] read the files again.
    pub fn forget_source(&mut self) {
        self.source = None;
        self.opened_from = None;
    }

    /// Goes on opening `source`, one world at a time. Returns what is new, if a world has opened.
    pub fn open(&mut self, source: Source, may_wait: bool) -> Option<Novelty> {
        let mut has_opened = None;
        loop {
            let is_wanted = self.source.as_ref() == Some(&source);
            match &self.opening {
                None if is_wanted => return has_opened,
                None => {
                    let started = Opening::start(&source, &self.settings);
                    self.source = Some(source.clone());
                    match started {
                        Ok(opening) => self.opening = Some(opening),
                        Err(error) => self.accept(Err(error)),
                    }
                }
                Some(opening) => {
                    let Some(mut outcome) = opening.poll(may_wait) else { return has_opened };
                    self.opening = None;
                    if is_wanted {
                        has_opened = outcome.as_mut().ok().map(|opened| self.carry_strokes(&source, opened));
                        self.accept(outcome);
                    }
                }
            }
        }
    }

    /// Takes in an edit of the recipe's files. Returns true if the open world has been replaced by one for which the same
    /// models serve.
    pub fn follow_files(&mut self) -> bool {
        let Some(opened) = self.opened.as_mut().filter(|_| self.opening.is_none()) else { return false };
        let Some(outcome) = opened.live_recipe.as_mut().and_then(|live| live.poll(&opened.world)) else { return false };
        let outcome = outcome.map_err(|error| Error::Input(reword_in_project(&error.to_string())));
        let Some((world, spawn)) = self.problems.check(Topic::World, outcome) else { return false };
        if world.style() != opened.world.style() {
            self.source = None;
            return false;
        }
        opened.warnings = world.recipe().warnings();
        (opened.world, opened.spawn) = (world, spawn);
        self.report_assumptions();
        true
    }

    fn report_assumptions(&mut self) {
        let warnings = self.opened.as_ref().map(|opened| opened.warnings.join("\n")).filter(|text| !text.is_empty());
        self.problems.check(Topic::Assumptions, warnings.map_or(Ok(()), |text| Err(Error::Input(text))));
    }

    /// Gives a world that differs only in its style the strokes that scripts have added.
    fn carry_strokes(&mut self, source: &Source, opened: &mut Opened) -> Novelty {
        let before = self.opened_from.replace(source.clone()).map(|before| Source { style: source.style, ..before });
        let Some(same) = self.opened.as_ref().filter(|_| before.as_ref() == Some(source)) else { return Novelty::Land };
        opened.world = opened.world.with_edits(same.world.edits());
        Novelty::Style
    }

    fn accept(&mut self, outcome: Result<Opened>) {
        if let Some(opened) = self.problems.check(Topic::World, outcome) {
            self.opened = Some(opened);
            self.report_assumptions();
        }
    }
}
