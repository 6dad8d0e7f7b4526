//! A minimal viewer with no GL: it streams meshes around a moving viewer, under the upload budget, into
//! storage of its own, and draws the last view as text.

#![allow(clippy::print_stdout)]

use std::time::{Duration, Instant};
use thalweg_engine::{ChunkMesh, Gpu, Recipe, Result, Settings, Slice, Streamer, Vertex, Viewer, World};

/// A real one would make buffers in `allocate` and copy each slice into them in `write`.
struct Memory;

impl Gpu for Memory {
    type Chunk = Vec<Vertex>;

    fn allocate(&mut self, mesh: &ChunkMesh) -> Vec<Vertex> {
        mesh.vertices().to_vec()
    }

    fn write(&mut self, _: &mut Vec<Vertex>, _: Slice) {}

    fn free(&mut self, _: Vec<Vertex>) {}
}

pub fn main() -> Result<()> {
    let world = World::open(&Recipe::load("endless")?, 7);
    let mut viewer = Viewer::at(world.spawn()?.position);
    let mut streamer = Streamer::new(&world, &Settings::load("low")?)?;
    let clock = Instant::now();
    for frame in 0.. {
        // North for a second, and then wait for the view to fill.
        viewer.position[2] -= if frame < 60 { 1.0 } else { 0.0 };
        let update = streamer.update(&viewer, &mut Memory, || clock.elapsed());
        update.failure.map_or(Ok(()), Err)?;
        if frame >= 60 && update.complete {
            break;
        }
        std::thread::sleep(Duration::from_millis(16));
    }

    // Each vertex marks its cell of the screen with how near it is.
    let mut screen = [[f64::MAX; 100]; 24];
    let [eye_x, eye_y, eye_z] = viewer.position;
    for (key, vertices) in streamer.visible() {
        let [west, north] = key.origin_m();
        let cell_m = key.size_m() / 128.0;
        for vertex in vertices {
            let right = west + f64::from(vertex.cell[0]) * cell_m - eye_x;
            let ahead = eye_z - north - f64::from(vertex.cell[1]) * cell_m;
            let column = 50.0 + 50.0 * right / ahead;
            let top = 16.0 - 40.0 * (f64::from(vertex.height) - eye_y - 50.0) / ahead;
            if ahead > 1.0 && (0.0..100.0).contains(&column) {
                screen
                    .iter_mut()
                    .skip(top as usize)
                    .for_each(|row| row[column as usize] = row[column as usize].min(ahead));
            }
        }
    }
    let shade = |distance_m: f64| {
        [(500.0, '#'), (1500.0, '+'), (4000.0, ':'), (1e5, '.')]
            .iter()
            .find(|(far_m, _)| distance_m < *far_m)
            .map_or(' ', |(_, mark)| *mark)
    };
    screen.iter().for_each(|row| println!("{}", String::from_iter(row.map(shade))));
    assert!(screen[23].iter().any(|distance_m| *distance_m < 1e5), "there is ground in view");
    streamer.close(&mut Memory);
    Ok(())
}
