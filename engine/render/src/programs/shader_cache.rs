//! Keeps the programs in use, and makes the next set in small steps while the old one goes on drawing.

use super::program::Program;
use super::sources::Kind;
use super::variant::Variant;
use thalweg_error::Result;

/// Programs that are out of use are kept up to this number in all, so that going back costs nothing.
const MOST_PROGRAMS: usize = 64;

/// All that a driver compiles a program for.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Look {
    pub variant: Variant,
    pub samples: u32,
}

/// A look's programs, by their places on the shelf.
struct Set {
    look: Look,
    members: Vec<(Kind, usize)>,
    warmed: usize,
}

/// What is left of a step for the caller to do.
pub enum Step {
    Nothing,
    /// Draw once with this program of the coming set, since drivers finish a program on its first use.
    Warm(Kind),
}

#[derive(Default)]
pub struct ShaderCache {
    shelf: Vec<Option<Program>>,
    in_use: Option<Set>,
    coming: Option<Set>,
}

/// One set's programs.
#[derive(Clone, Copy)]
pub struct Programs<'a> {
    shelf: &'a [Option<Program>],
    set: &'a Set,
}

impl<'a> Programs<'a> {
    pub fn look(self) -> Look {
        self.set.look
    }

    pub fn get(self, kind: Kind) -> &'a Program {
        let place = self.set.members.iter().find(|(member, _)| *member == kind).map(|(_, place)| *place);
        place.and_then(|place| self.shelf[place].as_ref()).expect("a set has every program that its look draws with")
    }
}

impl ShaderCache {
    pub fn in_use(&self) -> Option<Programs<'_>> {
        self.in_use.as_ref().map(|set| Programs { shelf: &self.shelf, set })
    }

    pub fn coming(&self) -> Option<Programs<'_>> {
        self.coming.as_ref().map(|set| Programs { shelf: &self.shelf, set })
    }

    /// Gives up any other look that was coming.
    pub fn order(&mut self, gl: &glow::Context, look: Look) -> Result<()> {
        self.coming.take_if(|set| set.look != look);
        if self.coming.is_some() || self.in_use.as_ref().is_some_and(|set| set.look == look) {
            return Ok(());
        }
        if self.shelf.iter().flatten().count() > MOST_PROGRAMS {
            self.clear_unused(gl);
        }
        let kinds = Kind::all().filter(|kind| kind.serves(look.variant));
        let members = kinds.map(|kind| Ok((kind, self.place(gl, kind, look)?))).collect::<Result<_>>()?;
        self.coming = Some(Set { look, members, warmed: 0 });
        Ok(())
    }

    fn place(&mut self, gl: &glow::Context, kind: Kind, look: Look) -> Result<usize> {
        let sources = kind.sources(look.variant);
        let is_same = |kept: &Option<Program>| kept.as_ref().is_some_and(|program| program.sources == sources);
        if let Some(place) = self.shelf.iter().position(is_same) {
            return Ok(place);
        }
        let place = self.shelf.iter().position(Option::is_none).unwrap_or(self.shelf.len());
        self.shelf.resize_with(self.shelf.len().max(place + 1), || None);
        self.shelf[place] = Some(Program::new(gl, kind, sources)?);
        Ok(place)
    }

    fn clear_unused(&mut self, gl: &glow::Context) {
        let is_used = |place: usize| self.in_use.iter().flat_map(|set| &set.members).any(|(_, used)| *used == place);
        for (place, kept) in self.shelf.iter_mut().enumerate() {
            if let Some(program) = kept.take_if(|_| !is_used(place)) {
                program.delete(gl);
            }
        }
    }

    /// The program that is furthest behind goes first, which leaves a driver most time between one's steps.
    pub fn step(&mut self, gl: &glow::Context) -> Result<Step> {
        let Some(set) = &mut self.coming else { return Ok(Step::Nothing) };
        let is_member = |place: usize| set.members.iter().any(|(_, member)| *member == place);
        let members = self.shelf.iter_mut().enumerate().filter(|(place, _)| is_member(*place));
        let unfinished = members.filter_map(|(_, kept)| kept.as_mut()).filter(|program| !program.is_finished());
        if let Some(program) = unfinished.min_by_key(|program| program.progress()) {
            return program.step(gl).map(|()| Step::Nothing);
        }
        if let Some((kind, _)) = set.members.get(set.warmed) {
            set.warmed += 1;
            return Ok(Step::Warm(*kind));
        }
        self.in_use = self.coming.take();
        Ok(Step::Nothing)
    }
}
