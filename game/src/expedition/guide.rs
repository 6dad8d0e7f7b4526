//! Follows the player's progress along the journey in every frame, and knows what is within their reach.

use super::charting::{Charting, SWEEP_RAYS};
use super::forage::{self, Forage};
use super::sites::{self, Haul};
use super::{commissions, pack, wording};
use crate::environment::terrain::{AtHeight, Terrain};
use crate::geometry::compass::distance;
use crate::geometry::lines::{flat, lifted};
use crate::life::Habitat;
use crate::rivers::Course;
use glam::{DVec3, Vec3Swizzles};
use thalweg_cli::Rng;
use thalweg_engine::Seed;
use thalweg_engine::render::{Figure, FigureKind, Gait};
use thalweg_saves::expedition::{Expedition, Gathered, Item, Items, Journey, Obstacle, Passing, Site, SiteKind, Stage};

/// The first goal is the stream this far below its spring.
pub const STREAM_M: f64 = 220.0;
const AT_STREAM_M: f64 = 30.0;
const AT_SPRING_M: f64 = 18.0;
const AT_SEA_M: f64 = 90.0;
/// Progress counts within this distance of the course.
const VALLEY_M: f64 = 500.0;
/// The compass points at the course this far ahead.
const LEAD_M: f64 = 180.0;
const WARNING_M: f64 = 260.0;
const CHECK_S: f64 = 0.25;
const SIGHTING_M: f64 = 600.0;
const DRAW_M: f64 = 900.0;
const GATHER_M: f64 = 4.0;
const SEARCH_M: f64 = 6.0;

/// The player, as far as the guide needs to know.
#[derive(Clone, Copy)]
pub struct Traveller {
    pub eye: DVec3,
    pub gait: Gait,
    pub sight_m: f64,
    pub age_h: f64,
    pub played_s: f64,
}

/// Something within the player's reach.
#[derive(Clone, Copy)]
pub enum Target {
    Site(usize),
    Find(Item, u64),
}

pub struct Guide {
    pub course: Course,
    /// How far down the course the player is, and how far from it.
    pub position_m: (f64, f64),
    forage: Forage,
    charting: Charting,
    since_check_s: f64,
    /// The distance covered by boat, on foot and by glider in the obstacle that the player is in.
    passed_m: [f64; 3],
}

impl Guide {
    pub fn new(journey: &Journey, seed: &Seed) -> Self {
        Self {
            course: Course::new(journey.course.iter().copied()),
            position_m: (0.0, f64::MAX),
            forage: Forage::new(Rng(0).named(&seed.to_string())),
            charting: Charting::default(),
            since_check_s: CHECK_S,
            passed_m: [0.0; 3],
        }
    }

    /// Returns notices for the player.
    pub fn update(
        &mut self,
        expedition: &mut Expedition,
        habitat: Habitat,
        traveller: Traveller,
        elapsed_s: f64,
    ) -> Vec<String> {
        self.forage.update(habitat, &mut expedition.gathered, traveller.age_h);
        self.charting.cast_ray(&mut expedition.chart, habitat.terrain, traveller.eye, traveller.sight_m);
        self.since_check_s += elapsed_s;
        if self.since_check_s < CHECK_S {
            return Vec::new();
        }
        self.since_check_s = 0.0;
        self.position_m = self.course.locate(traveller.eye.xz());
        let mut notices = self.advance(&mut expedition.journey, traveller);
        if expedition.journey.stage == Stage::AtSea {
            notices.extend(commissions::thank(expedition));
        }
        // The spring is to be found by following the stream, so nothing is pointed out before that is reached.
        let is_looking = expedition.journey.stage > Stage::ToStream;
        for site in expedition.journey.sites.iter_mut().filter(|site| is_looking && !site.is_known) {
            let top = DVec3::from(site.entrance) + 4.0 * DVec3::Y;
            if top.distance(traveller.eye) < SIGHTING_M.min(traveller.sight_m)
                && habitat.terrain.is_in_sight(traveller.eye, top)
            {
                site.is_known = true;
                notices.push(format!("In sight: {}", site.name));
            }
        }
        notices
    }

    /// Charts the whole view at once. That takes some milliseconds, so call it only when play stops.
    pub fn look_around(&mut self, expedition: &mut Expedition, terrain: &dyn Terrain, traveller: Traveller) {
        (0..SWEEP_RAYS)
            .for_each(|_| self.charting.cast_ray(&mut expedition.chart, terrain, traveller.eye, traveller.sight_m));
    }

    fn advance(&mut self, journey: &mut Journey, traveller: Traveller) -> Vec<String> {
        let (along_m, off_m) = self.position_m;
        let from_m = |along_m: f64| self.course.at(along_m).xz().distance(traveller.eye.xz());
        match journey.stage {
            Stage::ToStream | Stage::ToSpring
                if from_m(0.0) < AT_SPRING_M || journey.sites.first().is_some_and(|spring| spring.is_searched) =>
            {
                journey.stage = Stage::Downstream;
                journey.sites.iter_mut().take(2).for_each(|site| site.is_known = true);
                vec![format!("You have found the spring. The sea is {} away", distance(self.course.length_m()))]
            }
            Stage::ToStream if off_m < AT_STREAM_M && (AT_STREAM_M..2.0 * STREAM_M).contains(&along_m) => {
                journey.stage = Stage::ToSpring;
                vec!["This is the stream. Its spring is uphill".into()]
            }
            Stage::Downstream
                if from_m(f64::MAX) < AT_SEA_M || (off_m < VALLEY_M && along_m >= self.course.length_m() - 1.0) =>
            {
                self.pass(journey, self.course.length_m(), traveller.gait);
                journey.stage = Stage::AtSea;
                journey.played_s[1] = traveller.played_s;
                Vec::new()
            }
            Stage::Downstream if off_m < VALLEY_M && along_m > journey.reached_m => {
                let leg = wording::current_leg(journey);
                self.pass(journey, along_m, traveller.gait);
                let to_sea = distance(self.course.length_m() - along_m);
                let ended = (wording::current_leg(journey) > leg).then(|| &journey.legs[leg].to);
                Vec::from_iter(
                    ended
                        .map(|to| format!("Leg {} of {} done: {to}. {to_sea} to the sea", leg + 1, journey.legs.len())),
                )
            }
            _ => Vec::new(),
        }
    }

    /// Moves the farthest point on to `along_m`, and records how each obstacle before it was mostly passed.
    fn pass(&mut self, journey: &mut Journey, along_m: f64, gait: Gait) {
        const PASSINGS: [Passing; 3] = [Passing::Ran, Passing::Carried, Passing::Glided];
        let way = match gait {
            Gait::Boating => 0,
            Gait::Gliding => 2,
            _ => 1,
        };
        for obstacle in journey.obstacles.iter_mut().filter(|it| it.passing.is_none() && it.along_m[0] < along_m) {
            self.passed_m[way] += along_m.min(obstacle.along_m[1]) - journey.reached_m.max(obstacle.along_m[0]);
            if along_m >= obstacle.along_m[1] {
                let passed_m = std::mem::take(&mut self.passed_m);
                obstacle.passing = (0..3).max_by(|a, b| passed_m[*a].total_cmp(&passed_m[*b])).map(|way| PASSINGS[way]);
            }
        }
        journey.reached_m = along_m;
    }

    /// Where the compass points for the journey, and the distance that is left of this leg. It points nowhere while
    /// the player has only to follow the stream up.
    pub fn heading(&self, journey: &Journey, feet: DVec3) -> Option<(DVec3, f64)> {
        let (along_m, off_m) = self.position_m;
        let straight = |to: DVec3| Some((to, to.xz().distance(feet.xz())));
        match journey.stage {
            Stage::ToStream => straight(self.course.at(STREAM_M)),
            Stage::ToSpring if off_m > 2.0 * AT_STREAM_M || along_m > 2.0 * STREAM_M => {
                straight(self.course.at(0.5 * STREAM_M))
            }
            Stage::Downstream => {
                let end_m = journey.legs[wording::current_leg(journey)].along_m;
                Some((self.course.at(along_m + LEAD_M), (end_m - along_m).max(0.0) + off_m.min(self.course.length_m())))
            }
            _ => None,
        }
    }

    /// The obstacle that the player is in or is about to meet, and the distance to its start.
    pub fn obstacle_ahead<'a>(&self, journey: &'a Journey) -> Option<(&'a Obstacle, f64)> {
        let (along_m, off_m) = self.position_m;
        let is_next = |it: &&Obstacle| (it.along_m[0] - WARNING_M..it.along_m[1]).contains(&along_m);
        let next = journey
            .obstacles
            .iter()
            .find(is_next)
            .filter(|_| journey.stage == Stage::Downstream && off_m < 0.5 * VALLEY_M)?;
        Some((next, (next.along_m[0] - along_m).max(0.0)))
    }

    /// The nearest thing to gather, with its position.
    pub fn nearest_find(
        &self,
        expedition: &Expedition,
        feet: DVec3,
        is_wanted: impl Fn(Item) -> bool,
    ) -> Option<(Item, Figure)> {
        let finds = self.forage.finds(&expedition.gathered).filter(|find| is_wanted(find.item));
        finds
            .min_by_key(|find| (100.0 * feet.distance(find.figure.position.into())) as u64)
            .map(|find| (find.item, find.figure))
    }

    pub fn target(&self, expedition: &Expedition, feet: DVec3) -> Option<Target> {
        let is_near = |site: &Site| {
            !site.is_searched
                && flat(site.position).distance(feet.xz()) < SEARCH_M
                && (site.position[1] - feet.y).abs() < SEARCH_M
        };
        let find = self.nearest_find(expedition, feet, |item| pack::count(&expedition.pack, item) < pack::MAX_COUNT);
        let find = find.filter(|(_, figure)| feet.distance(figure.position.into()) < GATHER_M);
        expedition
            .journey
            .sites
            .iter()
            .position(is_near)
            .map(Target::Site)
            .or(find.map(|(item, figure)| Target::Find(item, figure.variety)))
    }

    /// What taking the target would do, as a prompt says it.
    pub fn prompt(&self, expedition: &Expedition, feet: DVec3) -> Option<String> {
        self.target(expedition, feet).map(|target| match target {
            Target::Site(index) => format!("search {}", expedition.journey.sites[index].name),
            Target::Find(item, _) => format!("gather {}", pack::name(item)),
        })
    }

    /// Searches or gathers what is within reach, if anything is.
    pub fn take(&self, expedition: &mut Expedition, feet: DVec3, age_h: f64) -> Option<Result<Haul, &'static str>> {
        Some(match self.target(expedition, feet)? {
            Target::Site(index) => sites::search(expedition, &self.course, index),
            Target::Find(item, id) => {
                expedition.gathered.push(Gathered { id, age_h });
                let mut notices = pack::add(&mut expedition.pack, &Items::from([(item, forage::YIELD)]));
                notices.insert(
                    0,
                    format!("Gathered {}: you have {}", pack::name(item), pack::count(&expedition.pack, item)),
                );
                Ok(Haul { story: String::new(), notices, heard_of: None })
            }
        })
    }

    /// Adds the sites, the tents and the things to gather near the player to `figures`.
    pub fn add_figures(&self, expedition: &Expedition, terrain: &dyn Terrain, feet: DVec3, figures: &mut Vec<Figure>) {
        let mut add = |kind: FigureKind, position: [f64; 3], yaw_deg: f32, is_underground: bool| {
            let at = flat(position);
            let terrain = AtHeight { terrain, height_m: if is_underground { position[1] + 1.0 } else { f64::MAX } };
            if let Some(ground_m) = (at.distance(feet.xz()) < DRAW_M).then(|| terrain.ground_m(at)).flatten() {
                let mut figure = Figure::new(kind, lifted(at, ground_m));
                (figure.yaw_deg, figure.variety) = (yaw_deg, at.x.to_bits());
                figures.push(figure);
            }
        };
        for site in &expedition.journey.sites {
            add(sites::figure_kind(site.kind), site.position, site.yaw_deg, site.kind == SiteKind::Cave);
        }
        for camp in &expedition.camps {
            add(FigureKind::Tent, *camp, 360.0 * Rng(camp[0].to_bits()).with(0).unit(0), false);
        }
        figures.extend(self.forage.finds(&expedition.gathered).map(|find| find.figure));
    }
}
