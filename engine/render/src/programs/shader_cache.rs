//! Caches shader programs, and compiles the next set of them in small steps while the active set goes on drawing.

use super::program::Program;
use super::sources::ProgramKind;
use super::variant::ShaderVariant;
use thalweg_error::Result;

/// Unused programs are kept until the cache holds more than this many, so that going back to earlier settings costs
/// nothing.
const MAX_PROGRAMS: usize = 64;

/// Everything that a driver specialises a program for, which identifies a set of programs.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct ProgramSetKey {
    pub variant: ShaderVariant,
    pub samples: u32,
}

/// The programs for one key. Each member is a kind of program and the index of its slot in the cache.
struct ProgramSet {
    set_key: ProgramSetKey,
    members: Vec<(ProgramKind, usize)>,
    warmed_up: usize,
}

/// The work that a compile step leaves for the caller.
pub enum CompileStep {
    Nothing,
    /// The caller must draw once with this program of the pending set, because drivers finish compiling a program on
    /// its first use.
    WarmUp(ProgramKind),
}

#[derive(Default)]
pub struct ShaderCache {
    slots: Vec<Option<Program>>,
    active: Option<ProgramSet>,
    pending: Option<ProgramSet>,
}

/// A borrowed view of the programs of one set.
#[derive(Clone, Copy)]
pub struct Programs<'a> {
    slots: &'a [Option<Program>],
    set: &'a ProgramSet,
}

impl<'a> Programs<'a> {
    pub fn set_key(self) -> ProgramSetKey {
        self.set.set_key
    }

    pub fn get(self, kind: ProgramKind) -> &'a Program {
        let slot = self.set.members.iter().find(|(member, _)| *member == kind).map(|(_, slot)| *slot);
        slot.and_then(|slot| self.slots[slot].as_ref())
            .expect("a program set holds every program that its variant draws with")
    }
}

impl ShaderCache {
    pub fn active(&self) -> Option<Programs<'_>> {
        self.active.as_ref().map(|set| Programs { slots: &self.slots, set })
    }

    pub fn pending(&self) -> Option<Programs<'_>> {
        self.pending.as_ref().map(|set| Programs { slots: &self.slots, set })
    }

    /// Makes `set_key` the pending set, unless it is pending or active already. Any other pending set is abandoned.
    pub fn request(&mut self, gl: &glow::Context, set_key: ProgramSetKey) -> Result<()> {
        self.pending.take_if(|set| set.set_key != set_key);
        if self.pending.is_some() || self.active.as_ref().is_some_and(|set| set.set_key == set_key) {
            return Ok(());
        }
        if self.slots.iter().flatten().count() > MAX_PROGRAMS {
            self.evict_unused(gl);
        }
        let kinds = ProgramKind::all().filter(|kind| kind.is_used_by(set_key.variant));
        let members = kinds.map(|kind| Ok((kind, self.find_or_create(gl, kind, set_key)?))).collect::<Result<_>>()?;
        self.pending = Some(ProgramSet { set_key, members, warmed_up: 0 });
        Ok(())
    }

    fn find_or_create(&mut self, gl: &glow::Context, kind: ProgramKind, set_key: ProgramSetKey) -> Result<usize> {
        let sources = kind.sources(set_key.variant);
        let is_same = |entry: &Option<Program>| entry.as_ref().is_some_and(|program| program.sources == sources);
        if let Some(slot) = self.slots.iter().position(is_same) {
            return Ok(slot);
        }
        let slot = self.slots.iter().position(Option::is_none).unwrap_or(self.slots.len());
        self.slots.resize_with(self.slots.len().max(slot + 1), || None);
        self.slots[slot] = Some(Program::new(gl, kind, sources)?);
        Ok(slot)
    }

    fn evict_unused(&mut self, gl: &glow::Context) {
        let is_used = |slot: usize| self.active.iter().flat_map(|set| &set.members).any(|(_, used)| *used == slot);
        for (slot, entry) in self.slots.iter_mut().enumerate() {
            if let Some(program) = entry.take_if(|_| !is_used(slot)) {
                program.delete(gl);
            }
        }
    }

    /// Does one step of work on the pending set, and activates the set once it is complete. The program that is
    /// furthest behind goes first, which leaves the driver the most time between two steps of one program.
    pub fn step(&mut self, gl: &glow::Context) -> Result<CompileStep> {
        let Some(set) = &mut self.pending else { return Ok(CompileStep::Nothing) };
        let is_member = |slot: usize| set.members.iter().any(|(_, member)| *member == slot);
        let members = self.slots.iter_mut().enumerate().filter(|(slot, _)| is_member(*slot));
        let unfinished = members.filter_map(|(_, entry)| entry.as_mut()).filter(|program| !program.is_finished());
        if let Some(program) = unfinished.min_by_key(|program| program.progress()) {
            return program.step(gl).map(|()| CompileStep::Nothing);
        }
        if let Some((kind, _)) = set.members.get(set.warmed_up) {
            set.warmed_up += 1;
            return Ok(CompileStep::WarmUp(*kind));
        }
        self.active = self.pending.take();
        Ok(CompileStep::Nothing)
    }
}
