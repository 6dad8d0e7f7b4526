//! Tests that the upload budget adapts to the time that frames have to spare.

use super::machine::{Game, Machine, settings};
use crate::inspection::ChunkState;
use std::cell::Cell;
use std::time::Duration;
use thalweg_jobs::Priority;
use thalweg_pipeline::Stage;

const CAP_BYTES: usize = 256 << 10;
const CAPPED: &str = "jobs.workers=7 upload.bytes_per_frame=256KiB";

/// Runs frames until all chunks of urgent and high priority are resident.
fn load_urgent(game: &mut Game) {
    game.frame();
    while game.streamer.wanted().any(|chunk| chunk.priority <= Priority::High && chunk.state != ChunkState::Resident) {
        game.frame();
    }
}

fn max_upload_of_ten_frames(game: &mut Game) -> usize {
    game.frame();
    (0..10).map(|_| game.frame().uploaded_bytes).max().unwrap()
}

#[test]
fn uploads_give_way_to_a_busy_frame_and_take_the_wait_for_vsync_back() {
    let now = Cell::default();
    let mut game = Game::new(Machine { gpu_time: Duration::ZERO, ..Machine::FAST }, &settings(CAPPED), &now);
    load_urgent(&mut game);
    assert_eq!(max_upload_of_ten_frames(&mut game), CAP_BYTES);

    game.machine.draw_per_chunk = Duration::from_millis(2);
    assert_eq!(max_upload_of_ten_frames(&mut game), CAP_BYTES / 4);
    game.streamer.set_settings(&settings(&format!("{CAPPED} upload.adaptive=false")));
    assert_eq!(max_upload_of_ten_frames(&mut game), CAP_BYTES);
    game.streamer.set_settings(&settings(CAPPED));

    game.machine.draw_per_chunk = Duration::ZERO;
    assert_eq!(max_upload_of_ten_frames(&mut game), CAP_BYTES);
    game.streamer.set_settings(&settings("jobs.workers=7 upload.bytes_per_frame=8KiB"));
    assert_eq!(max_upload_of_ten_frames(&mut game), 8 << 10);
}

#[test]
fn urgent_chunks_get_the_whole_cap_and_pass_a_far_one_that_has_begun() {
    let now = Cell::default();
    let mut game = Game::new(Machine::FAST, &settings(CAPPED), &now);
    load_urgent(&mut game);
    game.machine.draw_per_chunk = Duration::from_millis(2);
    game.streamer.set_settings(&settings("jobs.workers=7 upload.bytes_per_frame=32KiB"));
    max_upload_of_ten_frames(&mut game);

    game.viewer.position[0] += 100.0;
    let is_urgent = |priority: Priority| priority <= Priority::High;
    let far_bytes_left = |game: &Game| -> Vec<usize> {
        let scene = &game.streamer.scene;
        let is_far =
            |key| scene.viewers.active().wanted.iter().any(|wanted| wanted.key == key && !is_urgent(wanted.priority));
        let begun = scene.backlog().filter(|transfer| transfer.storage.is_some() && is_far(transfer.mesh.key()));
        begun.map(|transfer| transfer.bytes_left()).collect()
    };
    let has_urgent_backlog = |game: &Game| {
        game.streamer.wanted().any(|chunk| is_urgent(chunk.priority) && chunk.state == ChunkState::At(Stage::Upload))
    };
    let mut frames_passing = 0;
    for _ in 0..60 {
        let before = far_bytes_left(&game);
        let uploaded_bytes = game.frame().uploaded_bytes;
        if has_urgent_backlog(&game) {
            assert!(uploaded_bytes > 31 << 10, "{uploaded_bytes}");
            frames_passing += usize::from(!before.is_empty() && far_bytes_left(&game) == before);
        }
    }
    assert!(frames_passing > 10, "{frames_passing}");
}
