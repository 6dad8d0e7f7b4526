//! Chooses the tutorial hint to show. Each control is taught once, when it first becomes useful. A hint is completed
//! when the player uses the control, or has had time to read the hint.

use thalweg_engine::render::Gait;

/// A hint is completed after it has been shown for this long.
const DISPLAY_S: f32 = 14.0;
/// A hint stays on screen for this long after it has stopped being due.
const LINGERING_S: f32 = 4.0;
/// The pause between one hint and the next, unless the next is urgent.
const GAP_S: f32 = 5.0;
/// The distances travelled at which the first hint ends (`MOVED_M`), and at which later hints become due.
const MOVED_M: f64 = 6.0;
const SPRINT_M: f64 = 25.0;
const JOURNAL_M: f64 = 70.0;
const GLIDER_M: f64 = 200.0;
const FLY_M: f64 = 900.0;
/// The times played at which the hints for photo mode, sculpting and the list of controls become due.
const PHOTO_S: f64 = 420.0;
const SCULPT_S: f64 = 600.0;
const HELP_S: f64 = 45.0;
const DAYLIGHT_H: std::ops::Range<f32> = 4.5..19.5;

/// The tutorial hints, in order of priority with the highest first.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Hint {
    Glide,
    Row,
    Swim,
    Move,
    Sprint,
    Journal,
    Boat,
    Map,
    Glider,
    Night,
    Help,
    Fly,
    Photo,
    Sculpt,
    Pack,
    Camp,
    Commission,
}

/// The state of play that decides which hints are due.
#[derive(Clone, Copy)]
pub struct HintContext {
    pub gait: Gait,
    /// The total distance travelled on foot, swimming, by boat, gliding and flying.
    pub travelled_m: f64,
    pub played_s: f64,
    pub hour: f32,
    pub is_expedition: bool,
    /// Whether the player has a glider that can be opened here.
    pub has_glider: bool,
    pub has_spade: bool,
    pub can_make: bool,
    pub has_commission: bool,
    pub is_by_water: bool,
    pub is_over_a_valley: bool,
    pub has_goals: bool,
    pub knows_places: bool,
}

impl Hint {
    const ALL: [Self; 17] = {
        use Hint::*;
        [
            Glide, Row, Swim, Move, Pack, Commission, Sprint, Journal, Boat, Map, Glider, Night, Camp, Help, Fly,
            Photo, Sculpt,
        ]
    };

    /// The name under which a save stores this hint once it is completed.
    fn name(self) -> &'static str {
        [
            "glide",
            "row",
            "swim",
            "move",
            "sprint",
            "journal",
            "boat",
            "map",
            "glider",
            "night",
            "help",
            "fly",
            "photo",
            "sculpt",
            "pack",
            "camp",
            "commission",
        ][self as usize]
    }

    fn is_due(self, context: &HintContext) -> bool {
        let is_on_foot = context.gait == Gait::OnFoot;
        match self {
            Self::Glide => context.gait == Gait::Gliding,
            Self::Row => context.gait == Gait::Boating,
            Self::Swim => context.gait == Gait::Swimming,
            Self::Move => context.travelled_m < MOVED_M,
            Self::Sprint => is_on_foot && context.travelled_m > SPRINT_M,
            Self::Journal => context.has_goals && context.travelled_m > JOURNAL_M,
            Self::Boat => context.is_by_water && context.gait != Gait::Boating,
            Self::Map => context.knows_places && context.travelled_m > JOURNAL_M,
            Self::Glider => {
                is_on_foot
                    && context.has_glider
                    && context.travelled_m > if context.is_over_a_valley { JOURNAL_M } else { GLIDER_M }
            }
            Self::Night => !context.is_expedition && !DAYLIGHT_H.contains(&context.hour),
            Self::Camp => context.is_expedition && !DAYLIGHT_H.contains(&context.hour),
            Self::Pack => context.can_make,
            Self::Commission => context.has_commission,
            Self::Help => context.played_s > HELP_S,
            Self::Fly => !context.is_expedition && context.travelled_m > FLY_M,
            Self::Photo => context.played_s > if context.is_expedition { 2.0 * HELP_S } else { PHOTO_S },
            Self::Sculpt => context.has_spade && context.played_s > SCULPT_S,
        }
    }

    fn is_completed(self, completed: &[String]) -> bool {
        completed.iter().any(|name| name == self.name())
    }

    /// Whether the hint may interrupt another. The urgent hints explain the mode of travel that the player has just
    /// entered.
    fn is_urgent(self) -> bool {
        matches!(self, Self::Glide | Self::Row | Self::Swim)
    }
}

#[derive(Default)]
pub struct Hints {
    pub current: Option<Hint>,
    /// Seconds since the current hint appeared or, if there is none, since the last one ended.
    since_s: f32,
    /// Seconds for which the current hint has not been due.
    not_due_s: f32,
    /// Whether any hint has been shown yet. The first one does not wait for `GAP_S`.
    has_begun: bool,
}

impl Hints {
    /// Adds `hint` to the names in `completed`, and hides it if it is on screen.
    pub fn complete(&mut self, hint: Hint, completed: &mut Vec<String>) {
        if !hint.is_completed(completed) {
            completed.push(hint.name().into());
        }
        if self.current.take_if(|shown| *shown == hint).is_some() {
            self.since_s = 0.0;
        }
    }

    pub fn update(&mut self, context: &HintContext, completed: &mut Vec<String>, elapsed_s: f32) {
        self.since_s += elapsed_s;
        let due = Hint::ALL.into_iter().find(|hint| hint.is_due(context) && !hint.is_completed(completed));
        let may_begin = self.current.is_none() && (self.since_s > GAP_S || !self.has_begun);
        if due.is_some_and(|due| Some(due) != self.current && (may_begin || due.is_urgent())) {
            *self = Self { current: due, has_begun: true, ..Self::default() };
        }
        let Some(hint) = self.current else { return };
        self.not_due_s = if hint.is_due(context) { 0.0 } else { self.not_due_s + elapsed_s };
        // The hint about moving has no time limit. It stays until the player has moved.
        if (self.since_s > DISPLAY_S && hint != Hint::Move) || self.not_due_s > LINGERING_S {
            self.complete(hint, completed);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_hint_comes_once_and_only_when_it_is_needed() {
        let mut hints = Hints::default();
        let mut completed = Vec::new();
        let mut context = HintContext {
            gait: Gait::OnFoot,
            travelled_m: 0.0,
            played_s: 0.0,
            hour: 9.0,
            is_expedition: false,
            has_glider: true,
            has_spade: true,
            can_make: false,
            has_commission: false,
            is_by_water: false,
            is_over_a_valley: false,
            has_goals: false,
            knows_places: false,
        };
        let mut a_minute_of = |context: HintContext| {
            let mut shown = Vec::new();
            for _ in 0..60 {
                hints.update(&context, &mut completed, 1.0);
                shown.extend(hints.current);
            }
            shown.dedup();
            shown
        };
        assert_eq!(a_minute_of(context), [Hint::Move]);
        context.travelled_m = 30.0;
        assert_eq!(a_minute_of(context), [Hint::Move, Hint::Sprint]);
        assert_eq!(a_minute_of(context), []);
        context.is_by_water = true;
        assert_eq!(a_minute_of(context), [Hint::Boat]);
        assert_eq!(a_minute_of(HintContext { gait: Gait::Boating, hour: 23.0, ..context }), [Hint::Row, Hint::Night]);
    }
}
