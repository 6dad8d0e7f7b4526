//! The files beside the heights: materials, biomes, water, flow, normals and plants.

use super::{Job, beside};
use crate::bad_input;
use crate::heightmap::{HeightMap, Range};
use anyhow::Result;
use glam::{DVec2, Vec2, Vec3};
use std::io::Write;
use std::path::Path;
use thalweg_engine::cli::{self, Pixels};
use thalweg_engine::config::recipe::Material;
use thalweg_engine::files::AtomicFile;
use thalweg_engine::terrain::grid::FLOW;
use thalweg_engine::terrain::math::byte;
use thalweg_engine::terrain::paint::{MATERIALS, Paint};
use thalweg_engine::terrain::scatter::{self, Planting};
use thalweg_engine::terrain::surface::{Stitched, Surface};
use thalweg_engine::{Area, ChunkKey, Spot};

/// Plants are placed on this level's ground, whatever the export's spacing.
const PLANT_LEVEL: u8 = 2;
const WIDEST_PLANTED_M: f64 = 17_000.0;

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Layer {
    /// A grey PNG for each ground material; together they sum to 255
    Materials,
    /// A grey PNG whose values index `biomes` in the printed JSON
    Biome,
    /// A mask, and the water's surface in the heights' format
    Water,
    /// How much water runs over the ground
    Flow,
    /// Red east, green north, blue up
    Normals,
    /// Trees, bushes, boulders and buildings, as CSV
    Plants,
}

pub fn check(layers: &[Layer], width_m: f64) -> Result<()> {
    if layers.contains(&Layer::Plants) && width_m > WIDEST_PLANTED_M {
        return Err(bad_input(format!(
            "{width_m} m is too wide for one file of plants; keep to {WIDEST_PLANTED_M} m with --size, --spacing or --tile"
        )));
    }
    Ok(())
}

pub fn normal(surface: &Surface, spot: &Spot) -> Vec3 {
    Vec3::new(
        -spot.blend(surface, |index| surface.gradient(index).x),
        1.0,
        -spot.blend(surface, |index| surface.gradient(index).y),
    )
    .normalize()
}

#[derive(Clone, Copy, Default)]
struct Texel {
    /// `f32::MIN` on dry land.
    water_m: f32,
    materials: [u8; MATERIALS],
    normal: [u8; 3],
    biome: u8,
    flow: u8,
}

fn texels(chunk: &Stitched, spots: &[Spot]) -> Vec<Texel> {
    let surface = &chunk.surface();
    let paint = Paint::new(chunk.region, surface);
    let texel = |spot: &Spot| {
        // Rounding the running sum keeps the total at exactly 255.
        let mut sum = 0.0;
        let up = normal(surface, spot);
        let (column, row) = spot.nearest();
        let materials = paint.materials.each_ref().map(|shares| {
            let before = byte(sum);
            sum += spot.blend(surface, |index| shares[index]).max(0.0);
            byte(sum) - before
        });
        Texel {
            water_m: spot.water_m(surface).unwrap_or(f32::MIN),
            materials,
            normal: [up.x, -up.z, up.y].map(|part| byte(0.5 + 0.5 * part)),
            biome: paint.biomes.strongest(column, row) as u8,
            flow: surface.patch.marks[spot.nearest_index(surface)][FLOW],
        }
    };
    spots.iter().map(texel).collect()
}

pub(super) fn write(job: &Job, area: &Area, ground: &HeightMap, path: &Path, range: Range) -> Result<()> {
    let layers = &job.export.layers;
    let texels = if layers.iter().any(|layer| *layer != Layer::Plants) {
        job.world.read_area(area, texels, &|_| {})?
    } else {
        Vec::new()
    };
    let picture = |name: &str, pixels: Pixels, bytes: Vec<u8>| {
        cli::write_png(
            AtomicFile::create(&beside(path, &format!("_{name}"), Some("png")))?,
            area.size(),
            pixels,
            &bytes,
        )
    };
    let grey =
        |name: &str, value: &dyn Fn(&Texel) -> u8| picture(name, Pixels::Grey, texels.iter().map(value).collect());
    for layer in layers {
        match layer {
            Layer::Materials => Material::ALL
                .iter()
                .try_for_each(|material| grey(material.name(), &|texel| texel.materials[*material as usize]))?,
            Layer::Biome => grey("biome", &|texel| texel.biome)?,
            Layer::Flow => grey("flow", &|texel| texel.flow)?,
            Layer::Normals => picture("normals", Pixels::Rgb, texels.iter().flat_map(|texel| texel.normal).collect())?,
            Layer::Plants => plants(job, area, &beside(path, "_plants", Some("csv")))?,
            Layer::Water => grey("water", &|texel| 255 * u8::from(texel.water_m > f32::MIN))?,
        }
    }
    if layers.contains(&Layer::Water) && !job.format.is_mesh() {
        let heights =
            texels.iter().zip(&ground.heights).map(|(texel, ground_m)| texel.water_m.max(*ground_m)).collect();
        let surface = HeightMap { heights, size: ground.size, georeference: ground.georeference.clone() };
        job.write_raster(AtomicFile::create(&beside(path, "_water_surface", None))?, &surface, range)?;
    }
    Ok(())
}

/// A plant on the east or south border belongs to the next tile.
fn plants(job: &Job, area: &Area, path: &Path) -> Result<()> {
    let unshared = usize::from(job.export.engine.is_some_and(|engine| !engine.shares_borders()));
    let low = area.position(0, 0);
    let high = area.position(area.size()[0] - 1 + unshared, area.size()[1] - 1 + unshared);
    let first = ChunkKey::containing(PLANT_LEVEL, low);
    let last = ChunkKey::containing(PLANT_LEVEL, high);
    let rows = move |chunk: &Stitched| {
        let surface = chunk.surface();
        let everything = Planting { widest_m: f32::MAX, thinning_m: f32::MAX, cover: 0.0 };
        let mut text = String::new();
        for prop in scatter::scatter(chunk.region, chunk.key, &surface, &Paint::new(chunk.region, &surface), everything)
        {
            let at = chunk.key.corner() + DVec2::new(prop.position[0].into(), prop.position[2].into());
            let axis = Vec2::from(prop.axis);
            let height_m =
                if prop.model().is_building() { prop.position[1] } else { Spot::new(chunk.key, at).height_m(&surface) };
            if at.cmpge(low).all() && at.cmplt(high).all() {
                let yaw_deg = axis.x.atan2(-axis.y).to_degrees().rem_euclid(360.0);
                text += &format!(
                    "{},{:.2},{height_m:.2},{:.2},{yaw_deg:.0},{:.2}\n",
                    prop.model().name(),
                    at.x,
                    at.y,
                    axis.length()
                );
            }
        }
        text
    };
    let keys = (first.z..=last.z).flat_map(|z| (first.x..=last.x).map(move |x| ChunkKey::new(PLANT_LEVEL, x, z)));
    let mut blocks = Vec::new();
    job.world.for_chunks(keys, rows, |key, text| {
        blocks.push((key, text));
        Ok(())
    })?;
    blocks.sort_unstable();
    Ok(AtomicFile::create(path)?.fill(|out| {
        writeln!(out, "kind,x,y,z,yaw_deg,scale")?;
        blocks.iter().try_for_each(|(_, text)| out.write_all(text.as_bytes()))
    })?)
}
