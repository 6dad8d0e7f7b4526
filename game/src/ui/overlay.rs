//! Draws the performance overlay: frame times, the upload budget, the pipeline's queues, stalls and maps of the chunks.

use super::settings;
use super::widgets::{ACCENT, TEXT, WARNING, caption, panel, panel_beside};
use crate::live_settings::LiveSettings;
use crate::performance::frame_cost::{FrameCost, Quality};
use crate::performance::recorder::Recent;
use crate::session::Session;
use egui::{Align2, Color32, Context, Rect, RichText, Sense, Ui, pos2, vec2};
use glam::DVec2;
use std::collections::VecDeque;
use thalweg_engine::{ChunkKey, ChunkState, Stage};

const WIDTH: f32 = 380.0;
/// In a window shorter than this, the sliders and the stalls are beside the statistics and not below them.
const ONE_COLUMN_HEIGHT: f32 = 800.0;
const GRAPH_MS: f32 = 50.0;
const MAP_POINTS: f32 = 220.0;
const MIN_MAP_WIDTH_M: f64 = 300.0;
const RESIDENT: Color32 = Color32::from_gray(70);
const QUEUED: Color32 = Color32::from_gray(150);

/// Returns the colour that the stage's zone has in Tracy.
fn colour(stage: Stage) -> Color32 {
    let [_, red, green, blue] = stage.zone().colour().to_be_bytes();
    Color32::from_rgb(red, green, blue)
}

pub(super) fn show(egui: &Context, session: &Session, live_settings: &mut LiveSettings, recent: &Recent) {
    let is_one_column = egui.content_rect().height() >= ONE_COLUMN_HEIGHT;
    let apply_style = |ui: &mut Ui| {
        ui.set_width(WIDTH);
        ui.style_mut().override_font_id = Some(egui::FontId::proportional(13.0));
        ui.spacing_mut().item_spacing.y = 4.0;
    };
    if !is_one_column {
        panel_beside(egui, "budget and stalls", WIDTH + 30.0, |ui| {
            apply_style(ui);
            budget_and_stalls(ui, session, live_settings);
        });
    }
    panel(egui, "overlay", Align2::RIGHT_TOP, 10, |ui| {
        apply_style(ui);
        frames(ui, &recent.frames_ms);
        cost(ui, &recent.cost);
        if let Some(note) =
            recent.quality_note.as_ref().filter(|_| *session.streamer.settings() != live_settings.settings)
        {
            ui.colored_label(ACCENT, format!("To hold the frame rate: {note}"));
        }
        let streamer = &session.streamer;
        let budget = &live_settings.settings.upload;
        let mib = |bytes: usize| bytes as f32 / 1_048_576.0;
        let used_bytes = session.streamed.uploaded_bytes;
        let used_ms = session.streamed.upload_time.as_secs_f32() * 1e3;
        let used = (used_bytes as f32 / budget.bytes_per_frame.bytes() as f32).max(used_ms / budget.ms_per_frame);
        ui.add(
            egui::ProgressBar::new(used)
                .desired_height(16.0)
                .corner_radius(2)
                .text(format!("budget used: {} KiB, {used_ms:.2} ms", used_bytes / 1024)),
        );
        let memory_mib = mib(streamer.stats().memory_bytes);
        let limit_mib = live_settings.settings.memory.limit_mib.bytes() >> 20;
        ui.label(format!("{} chunks, {memory_mib:.0} of {limit_mib} MiB", streamer.stats().resident));
        ui.label(format!("at {:.0}, {:.0}; seed {}", session.player.feet.x, session.player.feet.z, session.state.seed));
        ui.horizontal_top(|ui| {
            chunk_maps(ui, session);
            ui.vertical(|ui| queues(ui, session));
        });
        if is_one_column {
            budget_and_stalls(ui, session, live_settings);
        }
    });
}

fn budget_and_stalls(ui: &mut Ui, session: &Session, live_settings: &mut LiveSettings) {
    egui::Grid::new("budget").show(ui, |ui| settings::rows(ui, live_settings, settings::BUDGET));
    ui.label(RichText::new("Pause to reach the sliders.").weak());
    for (index, stall) in session.streamer.stalls().take(3).enumerate() {
        ui.colored_label(WARNING, format!("{:.0} s: {}", stall.at_s, stall.message));
        if index == 0 {
            ui.colored_label(ACCENT, stall.advice);
        }
    }
}

fn frames(ui: &mut Ui, recent_ms: &VecDeque<f32>) {
    let mut slowest: Vec<f32> = recent_ms.iter().copied().collect();
    slowest.sort_unstable_by(|a, b| b.total_cmp(a));
    let rate =
        |times: &mut dyn ExactSizeIterator<Item = &f32>| 1000.0 * times.len() as f32 / times.sum::<f32>().max(1e-3);
    let low = |one_in: usize| rate(&mut slowest.iter().take(slowest.len().div_ceil(one_in)));
    ui.label(format!(
        "{:.0} fps     1% low {:.0}     0.1% low {:.0}",
        rate(&mut recent_ms.iter().rev().take(60)),
        low(100),
        low(1000)
    ));
    let (graph, _) = ui.allocate_exact_size(vec2(WIDTH, 50.0), Sense::hover());
    let height = |ms: f32| graph.bottom() - graph.height() * (ms / GRAPH_MS).min(1.0);
    let mut bars = egui::Mesh::default();
    bars.add_colored_rect(graph, Color32::from_black_alpha(120));
    for (age, ms) in recent_ms.iter().rev().take(WIDTH as usize / 2).enumerate() {
        let right = graph.right() - 2.0 * age as f32;
        bars.add_colored_rect(
            Rect::from_min_max(pos2(right - 2.0, height(*ms)), pos2(right, graph.bottom())),
            if *ms > 20.0 { WARNING } else { colour(Stage::Mesh) },
        );
    }
    ui.painter().add(bars);
    ui.painter().hline(graph.x_range(), height(1000.0 / 60.0), (1.0, Color32::from_white_alpha(90)));
}

fn cost(ui: &mut Ui, cost: &FrameCost) {
    let thousands = cost.draws.triangles / 1000;
    let gpu = cost.gpu.map(|gpu| format!("GPU {:.1} ms, ", gpu.as_secs_f64() * 1e3)).unwrap_or_default();
    ui.label(format!("main {:.1} ms, {gpu}{} calls, {thousands} k triangles", cost.main_ms(), cost.draws.calls));
    let Quality { render_scale, detail, drawn_size: [width, height], .. } = cost.quality;
    let late = cost.late_share.map_or("filling".into(), |fraction| format!("{:.0}% late", 100.0 * fraction));
    ui.label(format!("drawn at {width}×{height}, scale {render_scale:.2}, detail {detail:.2}, {late}"));
}

fn queues(ui: &mut Ui, session: &Session) {
    let stats = session.streamer.stats();
    for &stage in Stage::ALL {
        let name = stage.zone().name().replace('_', " ");
        let queued = session.streamer.stage_stats(stage).queued;
        let backlog =
            if stage == Stage::Upload { format!(" ({} KiB)", stats.backlog_bytes / 1024) } else { String::new() };
        ui.colored_label(colour(stage), format!("{name}  {queued}{backlog}"));
    }
    ui.colored_label(Color32::LIGHT_GRAY, format!("missing  {}", stats.missing));
    ui.colored_label(Color32::GRAY, format!("drawn  {}", stats.drawn));
}

/// Draws the state of each chunk on four maps, with north up. Their widths range from the ground around the player to
/// the whole view, so that every LOD level can be seen.
fn chunk_maps(ui: &mut Ui, session: &Session) {
    let view = session.streamer.view();
    let (frame, _) = ui.allocate_exact_size(egui::Vec2::splat(MAP_POINTS), Sense::hover());
    let state_colour = |state: ChunkState| match state {
        ChunkState::Resident => RESIDENT,
        ChunkState::At(stage) => colour(stage),
        _ => QUEUED,
    };
    let leaves = session.streamer.wanted().filter(|wanted| !wanted.is_split);
    let chunks: Vec<(ChunkKey, Color32)> = leaves.map(|wanted| (wanted.key, state_colour(wanted.state))).collect();
    for index in 0..4u8 {
        let corner = frame.min + vec2((index % 2).into(), (index / 2).into()) * MAP_POINTS / 2.0;
        let map = Rect::from_min_size(corner, egui::Vec2::splat(MAP_POINTS / 2.0)).shrink(2.0);
        let width_m = MIN_MAP_WIDTH_M * (2.0 * view.distance_m / MIN_MAP_WIDTH_M).powf(f64::from(index) / 3.0);
        let to_screen = |at: DVec2| {
            map.center()
                + egui::Vec2::from(((at - DVec2::from(view.centre)) / width_m).as_vec2().to_array()) * map.width()
        };
        let painter = ui.painter_at(map);
        let mut mesh = egui::Mesh::default();
        for (key, colour) in &chunks {
            let north_west = DVec2::from(key.origin_m());
            let square = Rect::from_min_max(to_screen(north_west), to_screen(north_west + key.size_m()));
            let gap = if square.width() > 3.0 { 0.5 } else { 0.0 };
            mesh.add_colored_rect(square.shrink(gap), *colour);
        }
        painter.add(mesh);
        painter.circle_filled(map.center(), 2.0, ACCENT);
        let width = format!("{:.1} km", width_m / 1000.0);
        caption(&painter, map.left_bottom() + vec2(3.0, -1.0), Align2::LEFT_BOTTOM, &width, 11.0, TEXT);
    }
}
