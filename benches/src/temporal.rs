//! Measures how well frames accumulate: shimmer in a forest, the quality of upscaling, and ghosts in motion.
//!
//! With `THALWEG_PICTURES` set to a folder, every frame of the motion benchmark is written there, to be looked at.

use crate::runner::HELD_OUT_SEEDS;
use crate::stage::{Picture, SIZE, Stage};
use crate::table::Table;
use anyhow::{Context, Result};
use glam::DVec3;
use thalweg_engine::render::{Figure, FigureKind, Frame, Gait, Gl, Pose};

/// A pixel jumps if it changes by more than this many of its 255 levels.
const JUMP_LEVELS: u8 = 32;
const EYE: DVec3 = DVec3::new(0.0, 1.7, 0.0);
const SETTLING_FRAMES: usize = 16;
const TURNING_FRAMES: usize = 8;
const MOTION_FRAMES: u32 = 24;

/// The turn that moves the middle of the picture by a tenth of a pixel, at a vertical field of view of 60°.
fn tenth_of_a_pixel_deg() -> f32 {
    (0.1 * 2.0 * 30f32.to_radians().tan() / SIZE[1] as f32).to_degrees()
}

pub fn shimmer(table: &mut Table) -> Result<()> {
    let gl = Gl::headless(false)?;
    let (mut in_play, mut in_stills) = (Vec::new(), Vec::new());
    for seed in HELD_OUT_SEEDS {
        let mut stage = Stage::in_forest(&gl, seed)?;
        stage.load("default", 1.0)?;
        let eye = stage.ground(0.0, 0.0) + EYE;
        let turned = |step: usize| Stage::frame(eye, step as f32 * tenth_of_a_pixel_deg(), 0.0);
        in_stills.push(stage.still(&turned(1))?.percent_off(&stage.still(&turned(0))?, JUMP_LEVELS));
        let steps = std::iter::repeat_n(0, SETTLING_FRAMES).chain(0..=TURNING_FRAMES);
        let frames: Vec<Picture> = steps.map(|step| stage.play(&turned(step))).collect::<Result<_>>()?;
        let jumps = frames[SETTLING_FRAMES..].windows(2).map(|pair| pair[0].percent_off(&pair[1], JUMP_LEVELS));
        in_play.push(jumps.sum::<f64>() / TURNING_FRAMES as f64);
        frames[SETTLING_FRAMES].keep(&format!("forest-{seed}"))?;
        stage.close();
    }
    table.worst("Pixels that jump in a turn of 0.1 pixel, in forest: in play", "3 seeds", in_play, "%", 0.05);
    table.worst("The same: between two stills", "3 seeds", in_stills, "%", 0.05);
    Ok(())
}

/// A scene in motion: given the stage and the time, it returns the frame and the figures.
type Motion = fn(&Stage, f64) -> (Frame, Vec<Figure>);

/// The camera follows the character, which moves north at `speed_m_s`.
fn followed(stage: &Stage, time_s: f64, gait: Gait, speed_m_s: f64, height_m: f64) -> Frame {
    let ground = stage.ground(0.0, -speed_m_s * time_s);
    let feet = if gait == Gait::OnFoot { ground } else { ground.with_y(stage.forest.y + height_m) };
    let mut pose = Pose::new(feet, 0.0);
    (pose.gait, pose.speed_m_s, pose.stride) = (gait, speed_m_s as f32, 9.0 * time_s as f32);
    let mut frame = Stage::frame(feet + DVec3::new(0.0, 2.4, 4.5), 20.0 * time_s as f32, -12.0);
    (frame.character, frame.time_s) = (Some(pose), time_s);
    frame
}

/// The camera rests, and a deer runs past it.
fn deer(stage: &Stage, time_s: f64) -> (Frame, Vec<Figure>) {
    let mut deer = Figure::new(FigureKind::Deer, stage.ground(5.0 * time_s - 1.0, -4.0));
    (deer.yaw_deg, deer.effort, deer.stride) = (90.0, 1.0, 12.0 * time_s as f32);
    let mut frame = Stage::frame(stage.ground(0.0, 0.0) + EYE, 0.0, -10.0);
    frame.time_s = time_s;
    (frame, vec![deer])
}

/// Plays a motion at 60 Hz, and returns its last frame.
fn played(stage: &mut Stage, name: &str, motion: Motion) -> Result<Picture> {
    let mut last = None;
    for index in 0..=MOTION_FRAMES {
        let (frame, figures) = motion(stage, f64::from(index) / 60.0);
        stage.renderer.set_figures(&figures);
        last.insert(stage.play(&frame)?).keep(&format!("{name}-{index:02}"))?;
    }
    last.context("there are no frames")
}

/// Prints a separate table, which has no targets. It compares the last frame of each motion with a still of the same
/// moment at the full render scale. The baseline is a frame of that moment with no history at all.
pub fn motion(_: &mut Table) -> Result<()> {
    println!("\n| Profile | Render scale | Motion | RMS error in levels | With no history |\n|---|---|---|---|---|");
    let motions: [(&str, Motion); 3] = [
        ("walking", |stage, time_s| (followed(stage, time_s, Gait::OnFoot, 4.5, 0.0), Vec::new())),
        ("gliding", |stage, time_s| (followed(stage, time_s, Gait::Gliding, 16.0, 30.0), Vec::new())),
        ("deer", deer),
    ];
    let mut stage = Stage::in_forest(&Gl::headless(false)?, HELD_OUT_SEEDS[0])?;
    for (profile, scales, motions) in [("default", &[1.0, 0.5][..], &motions[..]), ("software", &[0.7], &motions[2..])]
    {
        stage.load(profile, 1.0)?;
        let mut references = Vec::new();
        for (name, motion) in motions {
            let (frame, figures) = motion(&stage, f64::from(MOTION_FRAMES) / 60.0);
            stage.renderer.set_figures(&figures);
            let still = stage.still(&frame)?;
            still.keep(&format!("{profile}-{name}-still"))?;
            references.push((frame, still));
        }
        for &scale in scales {
            stage.load(profile, scale)?;
            for ((name, motion), (frame, reference)) in motions.iter().zip(&references) {
                let elsewhere = Stage::frame(stage.forest + DVec3::Y * 5000.0, 0.0, 80.0);
                stage.play(&elsewhere)?;
                let error = played(&mut stage, &format!("{profile}-{name}-{scale}"), *motion)?.rms_off(reference);
                stage.play(&elsewhere)?;
                let alone = stage.play(frame)?.rms_off(reference);
                println!("| `{profile}` | {scale} | {name} | {error:.1} | {alone:.1} |");
            }
        }
    }
    stage.close();
    Ok(())
}
