//! Caches shader programs, and gets the next set of them ready in small steps while the active set goes on drawing.

use super::compiler_thread::CompilerThread;
use super::kind::ProgramKind;
use super::look::{Look, Specialisation};
use super::program::Program;
use std::rc::Rc;
use std::sync::mpsc::{Receiver, TryRecvError};
use thalweg_error::Result;

/// Unused programs are kept until the cache holds more than this many, so that going back to earlier settings costs
/// nothing.
const MAX_PROGRAMS: usize = 64;

enum State {
    /// The compiler thread has the program.
    Submitted(Receiver<Result<Program>>),
    /// The program is compiled on the main thread, a step at a time, or has come back from the compiler thread.
    Cold(Program),
    /// The program has been drawn with once, which makes a driver finish compiling it.
    Warm(Program),
}

struct Entry {
    kind: ProgramKind,
    sources: [String; 2],
    /// This is `None` until work on the program begins.
    state: Option<State>,
}

/// The programs of one look: for each of [`ProgramKind::ALL`] that it uses, the index of its slot in the cache.
struct ProgramSet {
    look: Look,
    slots: [Option<usize>; ProgramKind::ALL.len()],
}

/// Which programs to work on.
#[derive(Clone, Copy, PartialEq)]
pub enum Scope {
    /// Those of the look that was last requested.
    Needed,
    /// Those, and then the ones that other settings would need.
    All,
}

/// What one step of compiling has come to.
pub enum CompileStep<'a> {
    Worked,
    /// The caller must draw once with this program, in this look.
    WarmUp(ProgramKind, &'a Program, Look),
    /// The remaining work is with the driver or the compiler thread.
    Waiting,
    Done,
}

pub struct ShaderCache {
    compiler_thread: Option<Rc<CompilerThread>>,
    reports_link_progress: bool,
    entries: Vec<Option<Entry>>,
    active: Option<ProgramSet>,
    pending: Option<ProgramSet>,
}

/// A borrowed view of the programs of one set.
#[derive(Clone, Copy)]
pub struct Programs<'a> {
    entries: &'a [Option<Entry>],
    set: &'a ProgramSet,
}

impl<'a> Programs<'a> {
    pub fn look(self) -> Look {
        self.set.look
    }

    pub fn get(self, kind: ProgramKind) -> &'a Program {
        let slot =
            ProgramKind::ALL.iter().zip(self.set.slots).find_map(|(known, slot)| slot.filter(|_| *known == kind));
        match slot.and_then(|slot| self.entries[slot].as_ref()?.state.as_ref()) {
            Some(State::Warm(program)) => program,
            _ => unreachable!("an active set has every program that its look draws with"),
        }
    }
}

impl Entry {
    fn is_warm(&self) -> bool {
        matches!(self.state, Some(State::Warm(_)))
    }

    /// Does one step on the main thread, unless the program is waiting for the driver or the compiler thread. Returns
    /// whether it did one.
    fn step(&mut self, gl: &glow::Context, reports_link_progress: bool) -> Result<bool> {
        self.state = match self.state.take() {
            None => Some(State::Cold(Program::new(gl, self.kind)?)),
            Some(State::Submitted(answer)) => match answer.try_recv() {
                Ok(program) => Some(State::Cold(program?)),
                Err(TryRecvError::Disconnected) => None,
                Err(TryRecvError::Empty) => {
                    self.state = Some(State::Submitted(answer));
                    return Ok(false);
                }
            },
            Some(State::Cold(program)) if program.is_finished() => Some(State::Warm(program)),
            Some(State::Cold(program)) if reports_link_progress && program.is_linking(gl) => {
                self.state = Some(State::Cold(program));
                return Ok(false);
            }
            Some(State::Cold(mut program)) => {
                program.step(gl, &self.sources)?;
                Some(State::Cold(program))
            }
            warm @ Some(State::Warm(_)) => warm,
        };
        Ok(true)
    }
}

impl ShaderCache {
    pub fn new(compiler_thread: Option<Rc<CompilerThread>>, reports_link_progress: bool) -> Self {
        Self { compiler_thread, reports_link_progress, entries: Vec::new(), active: None, pending: None }
    }

    pub fn active(&self) -> Option<Programs<'_>> {
        self.active.as_ref().map(|set| Programs { entries: &self.entries, set })
    }

    /// Whether the look that was last requested is the active one.
    pub fn is_ready(&self) -> bool {
        self.active.is_some() && self.pending.is_none()
    }

    /// Makes `look` the pending one, unless it is pending or active already. Any other pending look is abandoned.
    pub fn request(&mut self, gl: &glow::Context, look: Look) {
        self.pending.take_if(|set| set.look != look);
        if self.pending.is_some() || self.active.as_ref().is_some_and(|set| set.look == look) {
            return;
        }
        if self.entries.iter().flatten().count() > MAX_PROGRAMS {
            self.evict_unused(gl);
        }
        let slots = ProgramKind::ALL.map(|kind| kind.is_used_by(look).then(|| self.find_or_add(kind, look)));
        self.pending = Some(ProgramSet { look, slots });
        // On a GPU, the same few programs serve all other settings too.
        if look.specialisation == Specialisation::None {
            for kind in ProgramKind::ALL.into_iter().filter(|kind| !kind.is_forward_only()) {
                self.find_or_add(kind, look);
            }
        }
    }

    fn find_or_add(&mut self, kind: ProgramKind, look: Look) -> usize {
        let find = |is_same: &dyn Fn(&Entry) -> bool| {
            self.entries
                .iter()
                .position(|entry| entry.as_ref().is_some_and(|entry| entry.kind == kind && is_same(entry)))
        };
        if let Some(slot) = find(&|_| look.specialisation == Specialisation::None) {
            return slot;
        }
        let sources = kind.sources(look);
        if let Some(slot) = find(&|entry| entry.sources == sources) {
            return slot;
        }
        let state = self.compiler_thread.as_ref().map(|thread| State::Submitted(thread.submit(kind, sources.clone())));
        let slot = self.entries.iter().position(Option::is_none).unwrap_or(self.entries.len());
        self.entries.resize_with(self.entries.len().max(slot + 1), || None);
        self.entries[slot] = Some(Entry { kind, sources, state });
        slot
    }

    fn evict_unused(&mut self, gl: &glow::Context) {
        let is_used = |slot: usize| self.active.iter().any(|set| set.slots.contains(&Some(slot)));
        for (slot, entry) in self.entries.iter_mut().enumerate() {
            let is_submitted = |entry: &mut Entry| matches!(entry.state, Some(State::Submitted(_)));
            let evicted = entry.take_if(|entry| !is_used(slot) && !is_submitted(entry));
            if let Some(State::Cold(program) | State::Warm(program)) = evicted.and_then(|entry| entry.state) {
                program.delete(gl);
            }
        }
    }

    /// Does one step of work, and activates the pending look once its programs are warm.
    pub fn step(&mut self, gl: &glow::Context, scope: Scope) -> Result<CompileStep<'_>> {
        let is_cold = |slot: &usize| self.entries[*slot].as_ref().is_some_and(|entry| !entry.is_warm());
        if let Some(set) = self.pending.take_if(|set| !set.slots.iter().flatten().any(is_cold)) {
            self.active = Some(set);
        }
        let (look, slots): (Look, Vec<usize>) = match (&self.pending, &self.active) {
            (Some(set), _) => (set.look, set.slots.iter().flatten().copied().filter(is_cold).collect()),
            (None, Some(set)) if scope == Scope::All && set.look.specialisation == Specialisation::None => {
                (set.look, (0..self.entries.len()).filter(is_cold).collect())
            }
            _ => return Ok(CompileStep::Done),
        };
        for &slot in &slots {
            let Some(entry) = &mut self.entries[slot] else { continue };
            if entry.step(gl, self.reports_link_progress)? {
                return Ok(match &self.entries[slot] {
                    Some(Entry { kind, state: Some(State::Warm(program)), .. }) => {
                        CompileStep::WarmUp(*kind, program, look)
                    }
                    _ => CompileStep::Worked,
                });
            }
        }
        Ok(if slots.is_empty() { CompileStep::Done } else { CompileStep::Waiting })
    }
}
