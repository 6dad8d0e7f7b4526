//! The words with which an expedition describes its goals, obstacles and commissions.

use crate::geometry::compass::distance;
use crate::photo::judge::{CREATURE, describe};
use crate::rivers::Course;
use thalweg_saves::expedition::{Commission, Journey, Obstacle, ObstacleKind, Passing, Stage};

/// The index of the leg that the player is on. It is the number of legs once the sea is reached.
pub fn current_leg(journey: &Journey) -> usize {
    match journey.stage {
        Stage::ToStream | Stage::ToSpring => 0,
        Stage::Downstream => {
            journey.legs.partition_point(|leg| leg.along_m <= journey.reached_m).min(journey.legs.len() - 1)
        }
        Stage::AtSea => journey.legs.len(),
    }
}

pub fn objective(journey: &Journey) -> String {
    match journey.stage {
        Stage::ToStream => format!("Find the stream where {} begins", journey.river),
        Stage::ToSpring => "Follow the stream uphill to its spring".into(),
        Stage::Downstream => format!("Follow the water down to {}", journey.legs[current_leg(journey)].to),
        Stage::AtSea => "You have reached the sea. Your journal offers another river".into(),
    }
}

pub fn obstacle_name(obstacle: &Obstacle) -> String {
    let common = match obstacle.kind {
        ObstacleKind::Rapids => "Rapids",
        ObstacleKind::Fall => "A fall",
        ObstacleKind::Lake => "A lake",
        ObstacleKind::Gorge => "A gorge",
    };
    obstacle.name.clone().unwrap_or(common.into())
}

/// Says what lies ahead, and what the ways past it are.
pub fn obstacle_advice(obstacle: &Obstacle, course: &Course, has_rope: bool) -> String {
    let [from_m, to_m] = obstacle.along_m;
    let (length, drop_m) = (distance(to_m - from_m), course.at(from_m).y - course.at(to_m).y);
    match obstacle.kind {
        ObstacleKind::Rapids => format!("{length} of white water. Steer between the rocks, carry round, or glide over"),
        ObstacleKind::Fall if has_rope => {
            format!("A drop of {drop_m:.0} m. Your rope will lower the boat, or glide from the lip")
        }
        ObstacleKind::Fall => format!("A drop of {drop_m:.0} m would swamp a boat. Carry round, or glide from the lip"),
        ObstacleKind::Lake => {
            format!("{length} with no current. Row to the outflow, walk the shore, or glide from a hill")
        }
        ObstacleKind::Gorge => format!("{length} between steep walls. Run it, or climb out and take the rim"),
    }
}

pub fn passing_name(passing: Passing) -> &'static str {
    match passing {
        Passing::Ran => "by boat",
        Passing::Carried => "on foot",
        Passing::Glided => "by glider",
    }
}

/// Such as `Mount Selun at dawn`.
pub fn picture(commission: &Commission) -> String {
    let article = if commission.subject.kind == CREATURE { "a " } else { "" };
    let condition = commission.condition.map(|condition| format!(" {}", describe(condition))).unwrap_or_default();
    format!("{article}{}{condition}", commission.subject.name)
}

pub fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// What a new journey begins with.
pub fn briefing(journey: &Journey, course: &Course) -> String {
    format!(
        "Somewhere ahead, {} rises from the ground. Find its spring, and follow the water {} to the sea. The blue mark on the compass leads the way.",
        journey.river,
        distance(course.length_m()),
    )
}
