//! Tests the governor against a simulated machine, whose frame times are the only clock.

use super::*;
use crate::performance::timing::FRAME;
use thalweg_cli::Rng;
use thalweg_engine::settings::Shadows;

/// A simulated machine. Its times are milliseconds per frame at full quality.
#[derive(Clone, Copy)]
struct Machine {
    /// The GPU time that scales with the square of the render scale. The next three times scale with the detail, which
    /// is measured by the plants' draw distance.
    pixels_ms: f32,
    triangles_ms: f32,
    main_ms: f32,
    /// The GPU time of each of the four effects that the governor can lower.
    effect_ms: f32,
    /// Whether the GPU lowers its clock until it is 85% busy.
    scales_clock: bool,
    /// The time that the main thread spends waiting for a CPU core.
    contention_ms: f32,
    are_workers_busy: bool,
    has_gpu_timer: bool,
    /// One frame in twenty takes this much longer.
    hitch_ms: f32,
}

const FAST: Machine = Machine {
    pixels_ms: 4.0,
    triangles_ms: 1.0,
    main_ms: 1.0,
    effect_ms: 0.0,
    scales_clock: false,
    contention_ms: 0.0,
    are_workers_busy: false,
    has_gpu_timer: true,
    hitch_ms: 0.0,
};
const SLOW_GPU: Machine = Machine { pixels_ms: 34.0, ..FAST };

struct Game {
    governor: Governor,
    user: Settings,
    rng: Rng,
}

struct Outcome {
    reasons: Vec<Reason>,
    /// The fraction of the frames that came on time.
    on_time: f32,
    scale: f32,
    detail: f32,
}

impl Game {
    fn new(changes: &[(&str, &str)]) -> Self {
        let mut user = Settings::load("auto").unwrap();
        changes.iter().for_each(|(key, value)| user.set(key, value).unwrap());
        Self { governor: Governor::default(), user, rng: Rng(1) }
    }

    /// Simulates one frame. With vsync and a queue of frames, the slower of the main thread and the GPU sets the
    /// interval. Every time varies randomly by up to 10%.
    fn frame(&mut self, machine: Machine) -> Timing {
        let settings = self.governor.settings(&self.user);
        assert!(
            settings.graphics.render_scale <= self.user.graphics.render_scale
                && settings.view.detail <= self.user.view.detail
        );
        let detail = settings.graphics.plant_distance_m / self.user.graphics.plant_distance_m;
        let pixels = settings.graphics.render_scale.powi(2);
        let graphics = &settings.graphics;
        let effects =
            [graphics.deep_clouds, graphics.reflections, graphics.grass == 1.0, graphics.shadows == Shadows::All];
        let effects_ms = machine.effect_ms * effects.into_iter().filter(|is_on| *is_on).count() as f32;
        let min_gpu_ms = if machine.scales_clock { 0.85 * FRAME.as_secs_f32() * 1e3 } else { 0.0 };
        let hitch_ms = if self.rng.below(20) == 0 { machine.hitch_ms } else { 0.0 };
        let mut varied = |ms: f32| Duration::from_secs_f32(ms * self.rng.roll(0.9, 1.1) / 1e3);
        let gpu = varied((machine.pixels_ms * pixels + machine.triangles_ms * detail + effects_ms).max(min_gpu_ms));
        let main_cpu = varied(machine.main_ms * detail);
        let main = main_cpu + varied(machine.contention_ms * detail + hitch_ms);
        let interval = FRAME.max(gpu).max(main);
        Timing {
            interval,
            min_interval: FRAME,
            main,
            main_cpu,
            present: interval - main,
            gpu: machine.has_gpu_timer.then_some(gpu),
            are_workers_busy: machine.are_workers_busy,
        }
    }

    fn play(&mut self, machine: Machine, seconds: u64) -> Outcome {
        let mut reasons = Vec::new();
        let mut intervals = Vec::new();
        let mut played = Duration::ZERO;
        while played < Duration::from_secs(seconds) {
            let frame = self.frame(machine);
            played += frame.interval;
            intervals.push(frame.interval);
            reasons.extend(self.governor.observe(frame).map(|change| change.reason));
        }
        let on_time =
            intervals.iter().filter(|interval| **interval < FRAME.mul_f32(1.1)).count() as f32 / intervals.len() as f32;
        let settings = self.governor.settings(&self.user);
        Outcome { reasons, on_time, scale: settings.graphics.render_scale, detail: settings.view.detail }
    }
}

#[test]
fn the_dearest_effects_go_before_any_render_scale_does() {
    let mut game = Game::new(&[]);
    let outcome = game.play(Machine { pixels_ms: 9.0, effect_ms: 2.5, ..FAST }, 5);
    let graphics = &game.governor.settings(&game.user).graphics;
    assert!(!graphics.deep_clouds && !graphics.reflections && graphics.shadows == Shadows::All);
    assert_eq!((outcome.scale, outcome.detail), (1.0, 1.0));
    assert!(game.governor.take_notice().unwrap().contains("without deep clouds, reflections"));
    assert_eq!(game.governor.take_notice(), None);
}

#[test]
fn a_gpu_that_never_looks_idle_still_gets_its_quality_back() {
    let mut game = Game::new(&[]);
    assert!(game.play(Machine { scales_clock: true, ..SLOW_GPU }, 5).scale < 0.7);
    let recovered = game.play(Machine { scales_clock: true, ..FAST }, 90);
    assert_eq!(recovered.on_time, 1.0);
    assert_eq!(*game.governor.settings(&game.user), game.user);
}

#[test]
fn running_out_of_memory_caps_the_settings_once_and_for_the_whole_run() {
    let mut game = Game::new(&[("graphics.shadow_size", "8192")]);
    game.play(FAST, 1);
    assert_eq!([game.governor.save_memory(), game.governor.save_memory()], [true, false]);
    game.user.set("graphics.shadow_size", "4096").unwrap();
    let settings = game.governor.settings(&game.user);
    assert_eq!((settings.graphics.shadow_size, settings.memory.limit_mib.bytes() >> 20), (1024, 160));
}

#[test]
fn a_slow_gpu_costs_no_detail_and_no_more_render_scale_than_it_must_and_gets_it_back() {
    let mut game = Game::new(&[]);
    let first = game.play(SLOW_GPU, 3);
    assert!(first.reasons.iter().all(|reason| *reason == Reason::Gpu) && first.detail == 1.0);
    assert!((0.58..0.68).contains(&first.scale), "{}", first.scale);
    let steady = game.play(SLOW_GPU, 600);
    assert!(steady.reasons.len() <= 16 && steady.on_time > 0.99, "{:?}, {}", steady.reasons, steady.on_time);
    assert_eq!(game.play(FAST, 180).scale, 1.0);
    assert_eq!(*game.governor.settings(&game.user), game.user);
}

#[test]
fn detail_follows_once_the_scale_is_halved_and_neither_leaves_its_range() {
    let mut game = Game::new(&[]);
    let slow = game.play(Machine { pixels_ms: 40.0, triangles_ms: 9.0, ..FAST }, 10);
    assert!((0.5..0.55).contains(&slow.scale) && slow.detail < 1.0, "{} and {}", slow.scale, slow.detail);
    let hopeless = game.play(Machine { pixels_ms: 2000.0, ..FAST }, 60);
    assert_eq!((hopeless.scale, hopeless.detail), (0.25, 0.5));
    let recovered = game.play(FAST, 60);
    assert_eq!((recovered.scale, recovered.detail), (1.0, 1.0));
}

#[test]
fn a_triangle_bound_gpu_keeps_its_render_scale() {
    let mut game = Game::new(&[]);
    let machine = Machine { pixels_ms: 0.1, triangles_ms: 28.0, ..FAST };
    let outcome = game.play(machine, 10);
    assert!(outcome.scale == 1.0 && outcome.detail < 0.7, "{} and {}", outcome.scale, outcome.detail);
    // The only late frames are those of the raises that the governor tries.
    let steady = game.play(machine, 600);
    assert!(steady.on_time > 0.99 && steady.scale == 1.0, "{} at {}", steady.on_time, steady.scale);
}

#[test]
fn a_slow_main_thread_and_busy_workers_are_told_apart_and_cost_only_detail() {
    let contended = Machine { contention_ms: 24.0, are_workers_busy: true, ..FAST };
    let slow_main = Machine { main_ms: 24.0, are_workers_busy: true, ..FAST };
    for (machine, reason) in [(slow_main, Reason::MainThread), (contended, Reason::Workers)] {
        let mut game = Game::new(&[]);
        let outcome = game.play(machine, 8);
        assert_eq!((outcome.reasons[0], outcome.scale), (reason, 1.0));
        assert!(outcome.detail < 0.7 && game.play(machine, 600).on_time > 0.95);
    }
    assert_eq!(Game::new(&[]).play(contended, 2).reasons, [], "filling a view is no reason");
}

#[test]
fn with_no_gpu_timer_raises_are_tried_ever_more_rarely() {
    let mut game = Game::new(&[]);
    let machine = Machine { has_gpu_timer: false, ..SLOW_GPU };
    game.play(machine, 120);
    let later = game.play(machine, 600);
    assert!(later.reasons.len() <= 10 && later.on_time > 0.99, "{:?}, {}", later.reasons, later.on_time);
    assert_eq!(game.play(Machine { has_gpu_timer: false, ..FAST }, 300).scale, 1.0);
}

#[test]
fn what_lower_quality_cannot_cure_costs_none() {
    let other_programs = Machine { contention_ms: 24.0, ..FAST };
    for machine in [FAST, Machine { hitch_ms: 60.0, ..FAST }, other_programs] {
        assert_eq!(Game::new(&[]).play(machine, 60).reasons, []);
    }
    let beyond_the_display = [("graphics.target_fps", "240")];
    assert_eq!(Game::new(&beyond_the_display).play(Machine { pixels_ms: 12.0, ..FAST }, 60).reasons, []);
}

#[test]
fn it_is_off_under_a_named_profile_and_a_new_setting_takes_effect_as_given() {
    let mut game = Game::new(&[]);
    assert!(game.play(SLOW_GPU, 3).scale < 1.0);
    game.user.set("upload.ms_per_frame", "3").unwrap();
    let settings = game.governor.settings(&game.user);
    assert!(settings.upload.ms_per_frame == 3.0 && settings.graphics.render_scale < 1.0);
    game.user = Settings::load("default").unwrap();
    assert_eq!(game.play(SLOW_GPU, 10).scale, 1.0);
}
