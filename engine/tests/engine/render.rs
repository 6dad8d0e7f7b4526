//! Tests the renderer by drawing off screen, and asserting on pixels and on GL errors.

use crate::studio::{BACKDROP, SIZE, Studio, differing, mean, rms_difference};
use crate::{fill, world};
use glam::{DVec3, Vec3};
use glow::HasContext;
use thalweg_engine::render::{Camera, Frame, Gait, Gl, Pose, Renderer};

/// Counts the backdrop pixels that have ground above them. A height field has no overhangs, so for a level camera each
/// of those is a crack.
fn cracks(pixels: &[[u8; 3]]) -> usize {
    let width = SIZE[0] as usize;
    let backdrop = |pixel: &&[u8; 3]| **pixel == BACKDROP;
    (0..width)
        .map(|column| pixels[column..].iter().step_by(width).skip_while(backdrop).skip(3).filter(backdrop).count())
        .sum()
}

#[test]
fn every_triangle_of_every_pass_is_counted() {
    let gl = crate::studio::context();
    let mut studio = Studio::on(&gl, world("earth", 1), &[("graphics.shadows", "all")]);
    let viewer = studio.viewer();
    fill(&mut studio.streamer, &mut studio.renderer, &viewer, |_, _| {});
    let mut frame = Frame::new(studio.camera, SIZE);
    frame.character = Some(Pose::new(studio.camera.position, 0.0));
    let functions = thalweg_render::functions_of(&gl);
    // The first frame also warms up the shaders, so it has extra triangles to count.
    for _ in 0..2 {
        // SAFETY: the context is current on this thread, and with no query buffer bound GL writes one u64 to the
        // address.
        unsafe {
            let query = functions.create_query().unwrap();
            functions.begin_query(glow::PRIMITIVES_GENERATED, query);
            let drawn = studio.renderer.draw(&studio.streamer, &frame).unwrap();
            functions.end_query(glow::PRIMITIVES_GENERATED);
            let mut generated = 0u64;
            let address = (&raw mut generated).expose_provenance();
            functions.get_query_parameter_u64_with_offset(query, glow::QUERY_RESULT, address);
            assert_eq!(drawn.triangles as u64, generated);
        }
    }
}

#[test]
fn culling_what_hills_hide_saves_triangles_and_changes_no_pixel() {
    let mut studio = Studio::new(world("earth", 1), &[("graphics.plant_distance_m", "3000"), ("view.detail", "1")]);
    let [x, z] = [4096.0, -20_480.0];
    let ground_m = studio.streamer.world().samples(&[[x, z]], 0.25).unwrap()[0].height_m;
    studio.camera.position = [x, f64::from(ground_m) + 5.0, z];
    studio.shoot();
    let mut triangles = [0, 0];
    for _ in 0..6 {
        studio.camera.yaw_deg += 60.0;
        let [culled, whole] = [false, true].map(|is_whole| {
            studio.debugging.no_occlusion_culling = is_whole;
            let pixels = studio.draw();
            triangles[usize::from(is_whole)] += studio.drawn.triangles;
            pixels
        });
        // Where two triangles have the same depth, the draw order decides which one shows, so a few pixels may differ.
        assert!(differing(&culled, &whole) <= 2, "{:?}", studio.camera);
    }
    assert!(10 * triangles[0] < 8 * triangles[1], "{triangles:?}");
}

#[test]
fn a_view_takes_far_fewer_calls_than_it_has_chunks() {
    let mut studio = Studio::new(world("earth", 1), &[("view.detail", "1.5"), ("memory.limit_mib", "1024")]);
    studio.camera.position[1] += 30.0;
    studio.shoot();
    studio.draw();
    let chunks = studio.streamer.stats().drawn;
    assert!(chunks > 300 && 4 * studio.drawn.calls < chunks, "{} calls for {chunks} chunks", studio.drawn.calls);
    assert!(10 * studio.renderer.chunk_objects() < chunks);
}

#[test]
fn a_gpus_shaders_draw_the_same_image_and_follow_a_change_of_effects_at_once() {
    let gl = crate::studio::context();
    let changes = [("view.distance_m", "3000"), ("graphics.shadow_size", "512")];
    let mut software = Studio::on(&gl, world("earth", 1), &changes);
    let mut gpu = Studio::on(&gl, world("earth", 1), &changes);
    gpu.renderer = thalweg_render::renderer_as_minimal_gpu(&gl).unwrap();
    // Until it has shadows, the software renderer shades forward, with haze and sky from its vertices.
    let mut max_error = 3.5;
    let error = rms_difference(&software.shoot(), &gpu.shoot());
    assert!(error < max_error, "{error}");
    gpu.is_still = false;
    for (key, value) in [("ripples", "true"), ("clouds", "false"), ("shadows", "all"), ("tone_mapping", "false")] {
        for studio in [&mut software, &mut gpu] {
            studio.settings.set(&format!("graphics.{key}"), value).unwrap();
        }
        if key == "shadows" {
            max_error = 0.2;
            // Shadows have programs of their own, which are compiled while the frames go on.
            gpu.shoot();
            assert!((0..10_000).map(|_| (gpu.draw(), gpu.drawn.is_converging)).any(|(_, is_pending)| !is_pending));
        }
        let error = rms_difference(&software.shoot(), &gpu.shoot());
        assert!(error < max_error, "{key}: {error}");
    }
}

#[test]
#[ignore = "slow; tools/check-release.sh runs it"]
fn frames_in_play_come_to_the_still_image_while_shaders_and_far_shadows_catch_up() {
    let mut studio =
        Studio::new(world("earth", 1), &[("graphics.shadows", "mountains"), ("graphics.shadow_size", "512")]);
    studio.hour = 18.2;
    let before = studio.shoot();
    studio.is_still = false;
    studio.settings.set("graphics.tone_mapping", "false").unwrap();
    assert_eq!(differing(&before, &studio.shoot()), 0, "the old shaders go on drawing");
    // This change of the light is too small for the far shadow maps to be redrawn at once.
    studio.hour = 18.3;
    let in_play = (0..60).map(|_| studio.draw()).last().unwrap();
    studio.is_still = true;
    let still = studio.draw();
    assert!(differing(&in_play, &still) < 20 && differing(&before, &still) > 10_000);
}

#[test]
fn no_crack_shows_between_levels_in_any_style_even_while_streaming() {
    let mut studio =
        Studio::new(world("jagged", 1), &[("graphics.plant_distance_m", "0"), ("upload.ms_per_frame", "9")]);
    studio.debugging.backdrop = true;
    studio.camera.position[1] += 25.0;
    for style in ["smooth", "flat", "blocky"] {
        studio.settings.set("view.style", style).unwrap();
        let mut without_skirts = 0;
        for _ in 0..6 {
            studio.camera.yaw_deg += 60.0;
            studio.debugging.no_skirts = false;
            assert_eq!(cracks(&studio.shoot()), 0, "{style} at {:?}", studio.camera);
            studio.debugging.no_skirts = true;
            without_skirts += cracks(&studio.draw());
        }
        assert!(without_skirts > 0, "this view could not show a crack");
    }
    studio.settings.set("view.style", "smooth").unwrap();
    studio.debugging.no_skirts = false;
    studio.shoot();
    for _ in 0..25 {
        let x = studio.camera.position[0] + 25.0;
        let z = studio.camera.position[2];
        studio.camera.position = [x, f64::from(studio.streamer.ground_height(x, z).unwrap().max(0.0)) + 60.0, z];
        studio.streamer.update(&studio.viewer(), &mut studio.renderer, Default::default);
        assert_eq!(cracks(&studio.draw()), 0, "in flight at {:?}", studio.camera);
    }
}

#[test]
fn the_day_passes_and_every_effect_changes_the_image() {
    let mut studio = Studio::new(world("earth", 1), &[]);
    let [noon, dusk, night] = [12.0, 18.6, 0.0].map(|hour| {
        studio.hour = hour;
        studio.shoot()
    });
    let sky = mean(&noon[..320 * 20]);
    let ground = mean(&noon[320 * 165..]);
    assert!(sky.z > sky.x + 15.0 && ground.y > ground.z + 15.0, "{sky} over {ground}");
    assert!(mean(&dusk).x / mean(&dusk).z > mean(&noon).x / mean(&noon).z);
    assert!((8.0..0.5 * mean(&noon).z).contains(&mean(&night).z));

    studio.hour = 17.5;
    studio.time_s = 3.0;
    let changes = [
        "occlusion=false",
        "deep_clouds=true",
        "clouds=false",
        "height_fog=false",
        "tone_mapping=false",
        "wind=true",
        "ripples=true",
        "model_distance_m=60",
        "thinning_m=512",
        "grass=1",
        "shadows=mountains",
        "shadows=all",
        "materials=true",
        "antialiasing=4",
        "plant_distance_m=0",
    ];
    let mut before = studio.shoot();
    for (key, value) in changes.map(|change| change.split_once('=').unwrap()) {
        studio.settings.set(&format!("graphics.{key}"), value).unwrap();
        let after = studio.shoot();
        assert!(differing(&before, &after) > 10, "{key} = {value} does nothing");
        before = after;
    }
}

#[test]
fn a_lake_shows_from_every_height_and_from_below() {
    let mut studio = Studio::new(world("earth", 1), &[("graphics.plant_distance_m", "0")]);
    let home = crate::home(studio.streamer.world());
    let deepest = |node: &usize| {
        home.features
            .polylines
            .lake_at(home.nodes.position(*node))
            .map(|level_m| (level_m - home.nodes.heights[*node]) as i32)
            .filter(|_| home.nodes.heights[*node] < 500.0)
    };
    let position = home.nodes.position((0..home.nodes.heights.len()).step_by(3).max_by_key(deepest).unwrap());
    let level_m = f64::from(home.features.polylines.lake_at(position).unwrap());
    let position = home.features.to_world(position);
    for (height_m, pitch_deg) in [(3.0, -89.0), (150.0, -89.0), (2500.0, -89.0), (-3.0, 0.0)] {
        studio.camera = Camera::new([position.x, level_m + height_m, position.y], 0.0, pitch_deg);
        let middle = mean(&studio.shoot()[320 * 90 + 158..][..4]);
        assert!(middle.z > middle.x + 20.0, "{middle} from {height_m} m");
    }
}

#[test]
fn the_character_is_drawn_and_moves_its_limbs() {
    let mut studio = Studio::new(world("blocks", 1), &[("view.distance_m", "300")]);
    let empty = studio.shoot();
    let feet = DVec3::from(studio.camera.position) + Vec3::from(studio.camera.forward()).as_dvec3() * 3.0 - DVec3::Y;
    let poses =
        [(Gait::OnFoot, 0.0), (Gait::OnFoot, 1.5), (Gait::InAir, 0.0), (Gait::Swimming, 0.0), (Gait::Flying, 0.0)].map(
            |(gait, stride)| {
                let mut pose = Pose::new(feet, studio.camera.yaw_deg + 90.0);
                pose.gait = gait;
                pose.speed_m_s = 6.0;
                pose.stride = stride;
                studio.character = Some(pose);
                studio.draw()
            },
        );
    assert!(
        poses.iter().all(|pose| differing(pose, &empty) > 500)
            && poses.windows(2).all(|pair| differing(&pair[0], &pair[1]) > 200)
    );
}

#[test]
#[ignore = "slow; tools/check-release.sh runs it"]
fn far_from_the_origin_a_millimetre_still_moves_the_image_smoothly() {
    let mut studio = Studio::new(
        world("blocks", 1),
        &[("view.style", "smooth"), ("graphics.materials", "true"), ("view.distance_m", "300")],
    );
    // The camera crosses the end of the textures' period half way through its steps.
    let x = 4096.0 * 122_070.0 - 0.0045;
    let z = -5e8;
    let ground_m = studio.streamer.world().samples(&[[x, z]], 0.25).unwrap()[0].height_m.max(0.0);
    studio.camera = Camera::new([x, f64::from(ground_m) + 1.7, z], 0.0, -60.0);
    let mut before = studio.shoot();
    let steps = [(); 9].map(|()| {
        studio.camera.position[0] += 0.001;
        let after = studio.shoot();
        differing(&std::mem::replace(&mut before, after.clone()), &after)
    });
    assert!(
        *steps.iter().min().unwrap() > 0 && *steps.iter().max().unwrap() < 2 * steps.iter().min().unwrap() + 100,
        "{steps:?}"
    );
}

#[test]
fn running_out_of_memory_is_reported_once_and_the_renderer_goes_on() {
    let gl = crate::studio::context();
    let mut studio = Studio::on(&gl, world("plains", 1), &[("view.distance_m", "300")]);
    let before = studio.shoot();
    let functions = thalweg_render::functions_of(&gl);
    // SAFETY: the context is current. Mesa refuses a texture of 128 GiB for lack of memory.
    unsafe {
        let (target, no_data) = (glow::TEXTURE_2D_ARRAY, glow::PixelUnpackData::Slice(None));
        functions.bind_texture(target, functions.create_texture().ok());
        functions.tex_image_3d(target, 0, glow::RGBA32F as i32, 2048, 2048, 2048, 0, glow::RGBA, glow::FLOAT, no_data);
    }
    let refusal = studio.renderer.draw(&studio.streamer, &Frame::new(studio.camera, SIZE)).unwrap_err().to_string();
    assert!(refusal.contains("out of memory") && refusal.contains("graphics.shadow_size"), "{refusal}");
    assert_eq!(studio.renderer.check(), Ok(()));
    assert_eq!(differing(&before, &studio.shoot()), 0);
}

#[test]
fn a_wrong_call_is_reported_in_the_drivers_words_and_newer_functions_are_withheld() {
    let context = crate::studio::context();
    let renderer = Renderer::new(&context).unwrap();
    assert_eq!(renderer.check(), Ok(()));
    assert!(Gl::headless(true).is_err(), "a second context would take the first one's place");
    // SAFETY: the context is current, and GL ignores a call with a wrong constant.
    unsafe { thalweg_render::functions_of(&context).enable(glow::TRIANGLES) };
    assert!(renderer.check().unwrap_err().to_string().contains("glEnable"));
    assert_eq!(renderer.check(), Ok(()));
    // SAFETY: the context is current. The function is from OpenGL 4.1, which this driver has.
    let newer =
        std::panic::AssertUnwindSafe(|| unsafe { thalweg_render::functions_of(&context).depth_range_f32(0.0, 1.0) });
    assert!(std::panic::catch_unwind(newer).is_err());
}
