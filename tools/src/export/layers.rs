//! Writes the layer files that accompany the heights.

use super::job::{Job, Layer, SPLAT_CHANNELS};
use super::mesh::{self, Surface};
use super::paths::with_suffix;
use super::terrain3d;
use crate::common::bad_input;
use crate::heightmap::{Format, Grid, Range, write};
use anyhow::Result;
use std::io::Write;
use std::path::{Path, PathBuf};
use thalweg_cli::files::AtomicFile;
use thalweg_cli::sidecars::GeoMetadata;
use thalweg_cli::{self as cli, PixelFormat, sidecars};
use thalweg_engine::{Area, Georeference, Material, PlacedProp, Spot};

const MAX_PLANTS_WIDTH_M: f64 = 17_000.0;

pub fn check(layers: &[Layer], width_m: f64) -> Result<()> {
    if layers.contains(&Layer::Plants) && width_m > MAX_PLANTS_WIDTH_M {
        return Err(bad_input(format!(
            "{width_m} m is too wide for one file of plants; keep to {MAX_PLANTS_WIDTH_M} m with --size, --spacing or --tile"
        )));
    }
    Ok(())
}

#[derive(Clone, Copy, Default)]
struct Texel {
    /// The water level, or `f32::MIN` on dry land.
    water_m: f32,
    materials: [u8; Material::ALL.len()],
    normal: [u8; 3],
    biome: u8,
    flow: u8,
    colour: [u8; 3],
    wet: u8,
    road: u8,
    is_surveyed: bool,
}

fn byte(fraction: f32) -> u8 {
    (fraction * 255.0).round_ties_even() as u8
}

/// The layers that take long to measure are left at 0 unless they are among `layers`.
fn texel(spot: &Spot, layers: &[Layer]) -> Texel {
    // Rounding the running sum keeps the total at exactly 255.
    let mut sum = 0.0;
    let materials = std::array::from_fn(|index| {
        let before = byte(sum);
        sum += spot.material(Material::ALL[index]);
        byte(sum) - before
    });
    let [east, up, south] = spot.normal();
    Texel {
        water_m: spot.water_m().unwrap_or(f32::MIN),
        materials,
        normal: [east, -south, up].map(|part| byte(0.5 + 0.5 * part)),
        biome: spot.biome() as u8,
        flow: byte(spot.flow()),
        colour: spot.srgb(),
        wet: if layers.contains(&Layer::Water) { byte(spot.water_fraction()) } else { 0 },
        road: if layers.contains(&Layer::Roads) { byte(spot.road_fraction()) } else { 0 },
        is_surveyed: layers.contains(&Layer::Coverage) && spot.is_surveyed(),
    }
}

/// What one file of a layer holds.
#[derive(Clone, Copy, PartialEq)]
pub enum Content {
    /// The weights of one material, identified by its index in `Material::ALL`.
    Material(usize),
    Biome,
    WaterMask,
    WaterSurface,
    Flow,
    Normals,
    Plants,
    Colour,
    Roads,
    /// One of the splat maps, counted from 0.
    Splat(usize),
    Control,
    Coverage,
}

impl Content {
    pub fn of(layers: &[Layer]) -> Vec<Self> {
        let files = |layer: &Layer| match layer {
            Layer::Materials => (0..Material::ALL.len()).map(Self::Material).collect(),
            Layer::Biome => vec![Self::Biome],
            Layer::Water => vec![Self::WaterMask, Self::WaterSurface],
            Layer::Flow => vec![Self::Flow],
            Layer::Normals => vec![Self::Normals],
            Layer::Plants => vec![Self::Plants],
            Layer::Colour => vec![Self::Colour],
            Layer::Roads => vec![Self::Roads],
            Layer::Splat => (0..Material::ALL.len().div_ceil(SPLAT_CHANNELS)).map(Self::Splat).collect(),
            Layer::Control => vec![Self::Control],
            Layer::Coverage => vec![Self::Coverage],
        };
        layers.iter().flat_map(files).collect()
    }

    /// The path of this content's file, which is derived from the path of the heights.
    pub fn path(self, heights: &Path) -> PathBuf {
        let (name, extension) = match self {
            Self::Material(index) => (Material::ALL[index].name(), Some("png")),
            Self::Biome => ("biome", Some("png")),
            Self::WaterMask => ("water", Some("png")),
            Self::WaterSurface => ("water_surface", None),
            Self::Flow => ("flow", Some("png")),
            Self::Normals => ("normals", Some("png")),
            Self::Plants => ("plants", Some("csv")),
            Self::Colour => ("colour", Some("png")),
            Self::Roads => ("roads", Some("png")),
            Self::Splat(index) => (&*format!("splat{index}"), Some("png")),
            Self::Control => ("control", Some("exr")),
            Self::Coverage => ("coverage", Some("png")),
        };
        with_suffix(heights, &format!("_{name}"), extension)
    }

    /// The format of this content's file, given the format of the heights. `None` for a file that no GIS reads as a
    /// raster.
    pub fn format(self, heights: Format) -> Option<Format> {
        match self {
            Self::Plants | Self::Control => None,
            Self::WaterSurface => Some(heights),
            _ => Some(Format::Png),
        }
    }
}

/// The layers of one area, ready to be written.
pub struct Layers<'a> {
    job: &'a Job<'a>,
    area: &'a Area,
    ground: &'a Grid,
    texels: Vec<Texel>,
}

impl<'a> Layers<'a> {
    pub fn read(job: &'a Job, area: &'a Area, ground: &'a Grid) -> Result<Self> {
        let has_images = job.layers.iter().any(|layer| *layer != Layer::Plants);
        let layers = job.layers.to_vec();
        let texels =
            if has_images { job.world.read(area, move |spot| texel(spot, &layers), |_| {})? } else { Vec::new() };
        Ok(Self { job, area, ground, texels })
    }

    /// The water level at each sample, or the ground height where it is dry. `None` if the water layer was not
    /// requested.
    pub fn water_surface(&self) -> Option<Vec<f32>> {
        let tops = self.texels.iter().zip(&self.ground.heights).map(|(texel, ground_m)| texel.water_m.max(*ground_m));
        self.job.layers.contains(&Layer::Water).then(|| tops.collect())
    }

    fn splat_map(&self, index: usize) -> Vec<u8> {
        let mut rows: Vec<&[Texel]> = self.texels.chunks_exact(self.area.size()[0]).collect();
        if self.job.is_south_first() {
            rows.reverse();
        }
        let channels = index * SPLAT_CHANNELS..(index + 1) * SPLAT_CHANNELS;
        let pixel = |texel: &Texel| {
            let materials = texel.materials;
            channels.clone().map(move |material| materials.get(material).copied().unwrap_or(0))
        };
        rows.into_iter().flatten().flat_map(pixel).collect()
    }

    /// Writes every requested layer. `path` is the path of the heights, from which the layers' paths are derived.
    pub fn write(&self, path: &Path, range: Range) -> Result<()> {
        let Self { job, area, ground, texels } = self;
        let geo_metadata = ground.location.geo_metadata(Format::Png, None);
        let write_image = |file: AtomicFile, pixels: PixelFormat, bytes: Vec<u8>| {
            sidecars::fill(file, &geo_metadata, |out| cli::encode_png(out, area.size(), pixels, &bytes))
        };
        for content in Content::of(job.layers) {
            let file = AtomicFile::for_part_of_output(&content.path(path))?;
            let grey = |file, value: &dyn Fn(&Texel) -> u8| {
                write_image(file, PixelFormat::Grey, texels.iter().map(value).collect())
            };
            match content {
                Content::Material(index) => grey(file, &|texel| texel.materials[index])?,
                Content::Biome => grey(file, &|texel| texel.biome)?,
                Content::Flow => grey(file, &|texel| texel.flow)?,
                Content::WaterMask => grey(file, &|texel| texel.wet)?,
                Content::Roads => grey(file, &|texel| texel.road)?,
                Content::Coverage => grey(file, &|texel| 255 * u8::from(texel.is_surveyed))?,
                Content::Colour => {
                    write_image(file, PixelFormat::Rgb, texels.iter().flat_map(|texel| texel.colour).collect())?
                }
                Content::Splat(index) => {
                    // The georeference describes rows that start in the north.
                    let geo_metadata = if job.is_south_first() { &GeoMetadata::NONE } else { &geo_metadata };
                    let pixels = self.splat_map(index);
                    sidecars::fill(file, geo_metadata, |out| {
                        cli::encode_png(out, area.size(), PixelFormat::Rgba, &pixels)
                    })?
                }
                Content::Control => {
                    let control = |index: usize| terrain3d::control_texel(&texels[index].materials);
                    file.fill(|out| write::red_exr(out, area.size(), control))?
                }
                Content::Normals => {
                    write_image(file, PixelFormat::Rgb, texels.iter().flat_map(|texel| texel.normal).collect())?
                }
                Content::Plants => plants(job, area, ground.location.georeference.as_ref(), file)?,
                Content::WaterSurface if job.format.is_mesh() => mesh::write(job, area, Surface::Water, file)?,
                Content::WaterSurface => {
                    let heights = self.water_surface().unwrap_or_default();
                    job.write_raster(file, &Grid { heights, location: ground.location.clone(), ..**ground }, range)?;
                }
            }
        }
        Ok(())
    }
}

/// Writes the area's props as CSV. A prop on the east or south border belongs to the next tile.
fn plants(job: &Job, area: &Area, georeference: Option<&Georeference>, file: AtomicFile) -> Result<()> {
    let [last_column, last_row] = area.size().map(|samples| samples - usize::from(job.shares_borders()));
    let props = job.world.props(area.position(0, 0), area.position(last_column, last_row))?;
    Ok(file.fill(|out| {
        writeln!(out, "kind,x,y,z,yaw_deg,scale{}", georeference.map_or("", |_| ",map_x,map_y"))?;
        for PlacedProp { model, position: [x, y, z], yaw_deg, scale, .. } in props {
            let on_map = georeference.map(|own| own.locate([x, z])).map(|[east, north]| format!(",{east},{north}"));
            writeln!(
                out,
                "{},{x:.2},{y:.2},{z:.2},{yaw_deg:.0},{scale:.2}{}",
                model.name(),
                on_map.unwrap_or_default()
            )?;
        }
        Ok(())
    })?)
}
