//! Reads OpenEXR images.

use super::pixels::damaged;
use crate::raster::{Progress, Raster, check_size};
use anyhow::{Context, Result};
use exr::prelude::{MetaData, ReadChannels, ReadLayers, ReadSpecificChannel, Text, Vec2};
use std::path::Path;

/// The heights are read from the first of these channels that the image has, or failing that from its last channel.
const CHANNELS: [&str; 3] = ["R", "Y", "Z"];

pub fn read(path: &Path, progress: Progress) -> Result<Raster> {
    let headers = MetaData::read_from_file(path, false).map_err(damaged)?.headers;
    for header in &headers {
        check_size([header.layer_size.0, header.layer_size.1])?;
    }
    let layer = headers.iter().find(|header| !header.deep).context("it has only deep data; flatten it")?;
    let names = || layer.channels.list.iter().map(|channel| &channel.name);
    let named = CHANNELS.iter().find_map(|wanted| names().find(|name| Text::eq(name, wanted)));
    let channel = named.or(names().next_back()).ok_or_else(|| damaged("it has no channels"))?;

    let raster = read_channel(path, channel, true, progress)?;
    // Some programs fill an unused alpha channel with 0, so a fully transparent image is read again without its alpha.
    if raster.values.iter().all(|value| value.is_nan()) {
        read_channel(path, channel, false, progress)
    } else {
        Ok(raster)
    }
}

fn read_channel(path: &Path, channel: &Text, use_alpha: bool, progress: Progress) -> Result<Raster> {
    // The decoder cannot read one channel twice. If the heights are in `A`, a name that matches no channel is used.
    let alpha = if channel.eq("A") { "no alpha" } else { "A" };
    let create = |Vec2(columns, rows), _: &_| Raster {
        size: [columns, rows],
        values: vec![0.0; columns * rows],
        ..Raster::default()
    };
    let set = move |raster: &mut Raster, Vec2(column, row): Vec2<usize>, (value, alpha): (f32, f32)| {
        raster.values[row * raster.size[0] + column] = if use_alpha && alpha == 0.0 { f32::NAN } else { value };
    };
    let channels = exr::prelude::read().no_deep_data().largest_resolution_level().specific_channels();
    let pixels = channels.required(channel.clone()).optional(alpha, 1.0).collect_pixels(create, set);
    let reader =
        pixels.first_valid_layer().all_attributes().non_parallel().on_progress(|fraction| progress(fraction as f32));
    Ok(reader.from_file(path).map_err(damaged)?.layer_data.channel_data.pixels)
}
