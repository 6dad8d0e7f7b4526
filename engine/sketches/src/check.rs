//! Checks that a sketch can be a world. Each error names a feature and the cure.

use crate::geometry::{self, densified, inset_m};
use crate::rivers::{self, inland_m};
use crate::shape::{Path, Shape, ShapeKind, height_m, radius_m};
use crate::sketch::{Sketch, shapes_of, tolerance_m, width_m};
use glam::DVec2;
use std::ops::RangeInclusive;
use thalweg_config::schema::spelling_hint;

const WIDTHS_M: RangeInclusive<f64> = 1000.0..=600_000.0;
/// The steepest mean slope from a summit to its foot or to the sea, as rise over run.
const MAX_SLOPE: f64 = 2.0;
/// A lower lake would have its bed below sea level.
const MIN_LAKE_LEVEL_M: f32 = 4.0;
/// A river may not pass within this fraction of a mountain's radius from its summit, unless it rises there.
const SUMMIT_FRACTION: f64 = 0.15;

/// Checks a sketch that is a world by itself. `biomes` are the recipe's biome names. Returns one sentence for each
/// assumption that was made.
pub fn check(sketch: &Sketch, biomes: &[&str]) -> Result<Vec<String>, String> {
    if sketch.shapes.is_empty() {
        return Err("it has no features; draw some `land`".into());
    }
    let width_m = width_m(sketch);
    let has_land = shapes_of(sketch, ShapeKind::Land).next().is_some();
    if width_m > *WIDTHS_M.end() || (has_land && width_m < *WIDTHS_M.start()) {
        let [width_km, min_km, max_km] = [width_m, *WIDTHS_M.start(), *WIDTHS_M.end()].map(|m| m.round() / 1000.0);
        return Err(format!(
            "it is {width_km} km wide; draw it from {min_km} to {max_km} km wide, in metres or degrees"
        ));
    }
    let checker = Checker { sketch, tolerance_m: tolerance_m(sketch) };
    let mut warnings = Vec::new();
    for shape in &sketch.shapes {
        check_biome(shape, biomes)
            .and(checker.check(shape))
            .map_err(|problem| format!("{}: {problem}", shape.label()))?;
        if shape.height_m.is_none() && height_m(shape) > 0.0 {
            warnings.push(format!("{} has no `height_m`, so it is {} m high", shape.label(), height_m(shape)));
        }
    }
    for course in rivers::courses(sketch)? {
        let river = &sketch.shapes[course.shape];
        checker.check_course(&course.points).map_err(|problem| format!("{}: {problem}", river.label()))?;
        if course.is_reversed {
            warnings.push(format!("{} is drawn from its mouth to its source, so it is turned round", river.label()));
        }
    }
    Ok(warnings)
}

pub(crate) fn check_biome(shape: &Shape, biomes: &[&str]) -> Result<(), String> {
    let name = shape.name.to_lowercase();
    if shape.kind != ShapeKind::Biome || biomes.iter().any(|biome| biome.to_lowercase() == name) {
        return Ok(());
    }
    let hint = spelling_hint(&name, biomes.iter().copied());
    Err(format!("its `name` is no biome of the recipe{hint}; use one of {}", biomes.join(", ")))
}

/// Checks that a settlement or a road keeps out of the drawn lakes.
pub(crate) fn check_is_dry(sketch: &Sketch, shape: &Shape, tolerance_m: f64) -> Result<(), String> {
    let points = densified(&shape.points, false, tolerance_m);
    let covers =
        |lake: &&Shape| points.iter().any(|at| geometry::contains(lake, *at) && inset_m(lake, *at) > tolerance_m);
    let lake = shapes_of(sketch, ShapeKind::Lake).find(covers);
    lake.map_or(Ok(()), |lake| Err(format!("it lies in {}; move it onto the shore", lake.label())))
}

struct Checker<'a> {
    sketch: &'a Sketch,
    tolerance_m: f64,
}

impl Checker<'_> {
    fn check(&self, shape: &Shape) -> Result<(), String> {
        if matches!(shape.kind, ShapeKind::Land | ShapeKind::Biome) {
            return Ok(());
        }
        let points = densified(&shape.points, shape.kind.is_area(), self.tolerance_m);
        let inland: Vec<f64> = points.iter().map(|at| inland_m(self.sketch, *at)).collect();
        let [least_m, most_m] = [f64::min, f64::max].map(|pick| inland.iter().copied().reduce(pick).unwrap_or(0.0));
        let covers_land =
            || shapes_of(self.sketch, ShapeKind::Land).any(|land| geometry::contains(shape, land.first()));
        if most_m < -self.tolerance_m && !(shape.kind == ShapeKind::Plateau && covers_land()) {
            return Err(if -most_m > width_m(self.sketch) {
                format!(
                    "it lies {:.0} km out at sea; check that its coordinates have east before north",
                    -most_m / 1000.0
                )
            } else {
                "it lies at sea; move it onto the land, or draw `land` around it".into()
            });
        }
        match shape.kind {
            ShapeKind::Ridge | ShapeKind::Peak | ShapeKind::Volcano => self.check_summit(shape, &points, most_m),
            ShapeKind::Lake if least_m <= 0.0 => {
                Err("it reaches the sea; move it inland, or make it a bay of the `land`".into())
            }
            ShapeKind::Lake if shape.height_m.is_some_and(|level_m| level_m < MIN_LAKE_LEVEL_M) => Err(format!(
                "its `level_m` is too low; use {MIN_LAKE_LEVEL_M} or more, or make it a hole in the `land`"
            )),
            ShapeKind::Road if least_m < -self.tolerance_m => Err("it crosses the sea; end it at the coast".into()),
            ShapeKind::Road | ShapeKind::Town | ShapeKind::Village => {
                check_is_dry(self.sketch, shape, self.tolerance_m)
            }
            _ => Ok(()),
        }
    }

    /// `inland_m` is the greatest distance of the shape's `points` from the sea.
    fn check_summit(&self, shape: &Shape, points: &[DVec2], inland_m: f64) -> Result<(), String> {
        let summit_m = height_m(shape);
        let needed_m = (f64::from(summit_m) / MAX_SLOPE).ceil();
        if inland_m < needed_m {
            return Err(format!(
                "it is too near the sea to be {summit_m} m high; lower it, or move it {needed_m} m inland"
            ));
        }
        if f64::from(radius_m(shape)) < needed_m {
            return Err(format!(
                "it is too narrow to be {summit_m} m high; lower it, or use a `radius_m` of {needed_m} or more"
            ));
        }
        let covers = |area: &&Shape| points.iter().all(|at| geometry::contains(area, *at));
        if let Some(lake) = shapes_of(self.sketch, ShapeKind::Lake).find(covers) {
            return Err(format!("it lies in {}; move it, or cut an island out of the lake", lake.label()));
        }
        let mut higher = shapes_of(self.sketch, ShapeKind::Plateau).filter(|plateau| height_m(plateau) >= summit_m);
        higher.find(covers).map_or(Ok(()), |plateau| {
            Err(format!(
                "it is no higher than {}, on which it stands; heights count from sea level, so raise it",
                plateau.label()
            ))
        })
    }

    /// Checks a river that runs from its source to its mouth.
    fn check_course(&self, line: &Path) -> Result<(), String> {
        let source = DVec2::from(line[0]);
        for shape in &self.sketch.shapes {
            let top_m = SUMMIT_FRACTION * f64::from(radius_m(shape));
            let is_past_source = |at: DVec2| at.distance(source) > top_m.max(self.tolerance_m);
            let cure = match shape.kind {
                ShapeKind::Peak | ShapeKind::Volcano
                    if geometry::nearest(line, false, shape.first()).distance(shape.first()) < top_m
                        && is_past_source(shape.first()) =>
                {
                    format!("lead it at least {top_m:.0} m around the summit, or start it there")
                }
                ShapeKind::Ridge if geometry::crossings(line, &shape.points).any(is_past_source) => {
                    "lead it around, or split the ridge in two to leave a gap".into()
                }
                _ => continue,
            };
            return Err(format!("it runs over {}, and water cannot climb; {cure}", shape.label()));
        }
        let points = densified(line, false, self.tolerance_m);
        let first_on_land = points.iter().position(|at| inland_m(self.sketch, *at) > 0.0).unwrap_or(0);
        let mut from_sea = points[first_on_land..]
            .iter()
            .map(|at| inland_m(self.sketch, *at))
            .skip_while(|inland_m| *inland_m > -self.tolerance_m);
        if from_sea.any(|inland_m| inland_m > self.tolerance_m) {
            return Err("it crosses the sea and comes ashore again; end it where it first reaches the coast".into());
        }
        self.check_lake_levels(&points)
    }

    fn check_lake_levels(&self, course: &[DVec2]) -> Result<(), String> {
        let mut lakes: Vec<(usize, f32, &Shape)> = shapes_of(self.sketch, ShapeKind::Lake)
            .filter_map(|lake| {
                let level_m = lake.height_m?;
                Some((course.iter().position(|at| inset_m(lake, *at) > -self.tolerance_m)?, level_m, lake))
            })
            .collect();
        lakes.sort_by_key(|(reached_at, ..)| *reached_at);
        lakes.windows(2).find(|pair| pair[1].1 >= pair[0].1).map_or(Ok(()), |pair| {
            let [upper, lower] = [pair[0].2.label(), pair[1].2.label()];
            Err(format!("it would climb from {upper} to {lower}; give the second lake a lower `level_m`"))
        })
    }
}
