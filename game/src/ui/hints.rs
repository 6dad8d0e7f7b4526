//! Teaches each control once, when it is first of use. A lesson is over when the player does it, or has had time to read it.

use thalweg_engine::render::Gait;

const READING_S: f32 = 14.0;
/// It stays this long after its moment has passed, and the next waits this long.
const LINGERING_S: f32 = 4.0;
const PAUSE_S: f32 = 5.0;
/// Metres travelled by which each is due.
const MOVED_M: f64 = 6.0;
const SPRINT_M: f64 = 25.0;
const JOURNAL_M: f64 = 70.0;
const GLIDER_M: f64 = 200.0;
const FLY_M: f64 = 900.0;
/// Seconds of play by which each is due.
const PHOTO_S: f64 = 420.0;
const SCULPT_S: f64 = 600.0;
const HELP_S: f64 = 45.0;
const NIGHT_H: std::ops::Range<f32> = 4.5..19.5;

/// The most urgent first.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Lesson {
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
}

/// What the lessons go by.
#[derive(Clone, Copy)]
pub struct Situation {
    pub gait: Gait,
    /// By any means.
    pub travelled_m: f64,
    pub played_s: f64,
    pub hour: f32,
    pub is_by_water: bool,
    pub is_over_a_valley: bool,
    pub has_goals: bool,
    pub knows_places: bool,
}

impl Lesson {
    const ALL: [Self; 14] = {
        use Lesson::*;
        [Glide, Row, Swim, Move, Sprint, Journal, Boat, Map, Glider, Night, Help, Fly, Photo, Sculpt]
    };

    /// As a save has it.
    fn name(self) -> &'static str {
        [
            "glide", "row", "swim", "move", "sprint", "journal", "boat", "map", "glider", "night", "help", "fly",
            "photo", "sculpt",
        ][self as usize]
    }

    fn is_due(self, now: &Situation) -> bool {
        let is_on_foot = now.gait == Gait::OnFoot;
        match self {
            Self::Glide => now.gait == Gait::Gliding,
            Self::Row => now.gait == Gait::Boating,
            Self::Swim => now.gait == Gait::Swimming,
            Self::Move => now.travelled_m < MOVED_M,
            Self::Sprint => is_on_foot && now.travelled_m > SPRINT_M,
            Self::Journal => now.has_goals && now.travelled_m > JOURNAL_M,
            Self::Boat => now.is_by_water && now.gait != Gait::Boating,
            Self::Map => now.knows_places && now.travelled_m > JOURNAL_M,
            Self::Glider => is_on_foot && now.travelled_m > if now.is_over_a_valley { JOURNAL_M } else { GLIDER_M },
            Self::Night => !NIGHT_H.contains(&now.hour),
            Self::Help => now.played_s > HELP_S,
            Self::Fly => now.travelled_m > FLY_M,
            Self::Photo => now.played_s > PHOTO_S,
            Self::Sculpt => now.played_s > SCULPT_S,
        }
    }

    fn is_taught(self, taught: &[String]) -> bool {
        taught.iter().any(|name| name == self.name())
    }

    /// Those on how to get about in what one has just got into.
    fn is_urgent(self) -> bool {
        matches!(self, Self::Glide | Self::Row | Self::Swim)
    }
}

#[derive(Default)]
pub struct Hints {
    pub lesson: Option<Lesson>,
    /// How long it has shown, or since the last one ended.
    since_s: f32,
    undue_s: f32,
    has_begun: bool,
}

impl Hints {
    /// The player has done it.
    pub fn learn(&mut self, lesson: Lesson, taught: &mut Vec<String>) {
        if !lesson.is_taught(taught) {
            taught.push(lesson.name().into());
        }
        if self.lesson.take_if(|shown| *shown == lesson).is_some() {
            self.since_s = 0.0;
        }
    }

    pub fn watch(&mut self, now: &Situation, taught: &mut Vec<String>, elapsed_s: f32) {
        self.since_s += elapsed_s;
        let due = Lesson::ALL.into_iter().find(|lesson| lesson.is_due(now) && !lesson.is_taught(taught));
        let may_begin = self.lesson.is_none() && (self.since_s > PAUSE_S || !self.has_begun);
        if due.is_some_and(|due| Some(due) != self.lesson && (may_begin || due.is_urgent())) {
            *self = Self { lesson: due, has_begun: true, ..Self::default() };
        }
        let Some(lesson) = self.lesson else { return };
        self.undue_s = if lesson.is_due(now) { 0.0 } else { self.undue_s + elapsed_s };
        // The first stays until it is done.
        if (self.since_s > READING_S && lesson != Lesson::Move) || self.undue_s > LINGERING_S {
            self.learn(lesson, taught);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_lesson_comes_once_and_only_when_it_is_needed() {
        let mut tutor = Hints::default();
        let mut taught = Vec::new();
        let mut now = Situation {
            gait: Gait::OnFoot,
            travelled_m: 0.0,
            played_s: 0.0,
            hour: 9.0,
            is_by_water: false,
            is_over_a_valley: false,
            has_goals: false,
            knows_places: false,
        };
        let mut a_minute_of = |now: Situation| {
            let mut shown = Vec::new();
            for _ in 0..60 {
                tutor.watch(&now, &mut taught, 1.0);
                shown.extend(tutor.lesson);
            }
            shown.dedup();
            shown
        };
        assert_eq!(a_minute_of(now), [Lesson::Move]);
        now.travelled_m = 30.0;
        assert_eq!(a_minute_of(now), [Lesson::Move, Lesson::Sprint]);
        assert_eq!(a_minute_of(now), []);
        now.is_by_water = true;
        assert_eq!(a_minute_of(now), [Lesson::Boat]);
        assert_eq!(a_minute_of(Situation { gait: Gait::Boating, hour: 23.0, ..now }), [Lesson::Row, Lesson::Night]);
    }
}
