//! Draws the compass strip with the waypoint's marker, and below it the time of day, the altitude and the current
//! place.

use super::widgets::{ACCENT, GOOD, TEXT, WATER, WAYPOINT, caption, diamond, tag};
use crate::expedition::pack::{self, BLUEPRINTS};
use crate::expedition::{commissions, wording};
use crate::geometry::compass::{degrees_of, distance, turn_deg};
use crate::session::Session;
use egui::{Align2, Color32, Context, Painter, Pos2, Rect, pos2, vec2};
use glam::{DVec3, Vec2, Vec3Swizzles};
use thalweg_engine::render::Gait;
use thalweg_saves::expedition::{Site, Stage};

const HALF_DEG: f32 = 70.0;
const POINTS_PER_DEG: f32 = 2.4;
const LINE_POINTS: f32 = 20.0;
const COMPASS_POINTS: [&str; 8] = ["N", "NE", "E", "SE", "S", "SW", "W", "NW"];
/// The nearest site that is known and has not been searched is marked within this distance.
const SITE_M: f64 = 1200.0;
/// So is the nearest material that a tool needs.
const FIND_M: std::ops::Range<f64> = 5.0..45.0;

struct Strip {
    painter: Painter,
    middle: Pos2,
    yaw_deg: f32,
    /// The number of lines of text that have been drawn below the strip so far.
    lines: f32,
}

impl Strip {
    fn position_of(&self, bearing_deg: f32) -> Pos2 {
        self.middle + vec2(turn_deg(self.yaw_deg, bearing_deg).clamp(-HALF_DEG, HALF_DEG) * POINTS_PER_DEG, 0.0)
    }

    /// Draws a marker for a target at `offset` from the player, and adds a line with its name and distance. If the
    /// target's bearing is beyond the strip, the marker sits at the strip's end, with an arrow.
    fn draw_marker(&mut self, offset: DVec3, name: &str, colour: Color32) {
        self.draw_diamond(offset, colour);
        self.add_line(&format!("{name}   {}", distance(offset.xz().length())), colour);
    }

    fn draw_diamond(&self, offset: DVec3, colour: Color32) {
        let bearing_deg = degrees_of(offset.xz());
        let at = self.position_of(bearing_deg);
        diamond(&self.painter, at, 7.0, colour);
        let off_deg = turn_deg(self.yaw_deg, bearing_deg);
        if off_deg.abs() > HALF_DEG {
            let arrow = if off_deg < 0.0 { "‹" } else { "›" };
            caption(
                &self.painter,
                at + vec2(20.0 * off_deg.signum(), -1.0),
                Align2::CENTER_CENTER,
                arrow,
                22.0,
                colour,
            );
        }
    }

    fn add_line(&mut self, text: &str, colour: Color32) {
        let at = self.middle + vec2(0.0, 27.0 + LINE_POINTS * self.lines);
        tag(&self.painter, at, text, 13.0, colour);
        self.lines += 1.0;
    }
}

pub fn show(egui: &Context, session: &Session) {
    let player = &session.player;
    let middle = pos2(egui.content_rect().center().x, 20.0);
    let painter = egui.layer_painter(egui::LayerId::background());
    let mut strip = Strip { painter, middle, yaw_deg: player.yaw_deg, lines: 0.0 };
    let size = vec2(2.0 * HALF_DEG * POINTS_PER_DEG + 28.0, 22.0);
    strip.painter.rect_filled(Rect::from_center_size(middle, size), 11, Color32::from_black_alpha(110));
    for tick in (0..24u8).filter(|tick| turn_deg(player.yaw_deg, f32::from(*tick) * 15.0).abs() < HALF_DEG) {
        let name = if tick % 3 == 0 { COMPASS_POINTS[usize::from(tick / 3)] } else { "·" };
        let colour = if tick == 0 { ACCENT } else { TEXT };
        caption(&strip.painter, strip.position_of(f32::from(tick) * 15.0), Align2::CENTER_CENTER, name, 14.0, colour);
    }
    strip.painter.vline(middle.x, middle.y + 8.0..=middle.y + 15.0, (2.0, ACCENT));

    let here = session.explorer.here.first().map(|name| format!("    {name}")).unwrap_or_default();
    strip.add_line(&format!("{}    {:.0} m{here}", format_clock(session.state.hour), player.feet.y), TEXT);
    if let Some(waypoint) = &session.state.journal.waypoint {
        strip.draw_marker(DVec3::from(waypoint.position) - player.feet, &waypoint.name, WAYPOINT);
    }
    mark_expedition(&mut strip, session);
    if let Some(metres) = session.metres_to_sea().filter(|_| player.gait == Gait::Boating) {
        strip.add_line(&format!("{} to the sea", distance(metres)), WATER);
    }
    if let Some(outlet) = session.explorer.outlet.filter(|_| player.gait == Gait::Boating && session.guide.is_none()) {
        strip.draw_marker(outlet - player.feet, "The lake's outflow", WATER);
    }
    if player.gait == Gait::Gliding {
        let from = crate::geometry::compass::direction(-Vec2::from(session.surroundings.weather.wind_m_s).as_dvec2());
        let climb_m_s = player.velocity.y;
        strip.add_line(
            &format!("{climb_m_s:+.1} m/s    wind from the {from}"),
            if climb_m_s > 0.0 { GOOD } else { TEXT },
        );
    }
}

fn mark_expedition(strip: &mut Strip, session: &Session) {
    let Some((guide, expedition)) = session.guide.as_ref().zip(session.state.expedition.as_ref()) else { return };
    let (journey, feet) = (&expedition.journey, session.player.feet);
    if let Some((target, left_m)) = guide.heading(journey, feet) {
        let goal = if journey.stage == Stage::Downstream { "End of the leg" } else { "The stream" };
        strip.draw_diamond(target - feet, WATER);
        strip.add_line(&format!("{goal}   {}", distance(left_m)), WATER);
    }
    // Inside a cave, the way leads on from the entrance to the cache.
    let aim = |site: &Site| {
        let [entrance, cache] = [site.entrance, site.position].map(DVec3::from);
        if feet.distance(cache) < entrance.distance(cache) + 5.0 { cache - feet } else { entrance - feet }
    };
    let sites = journey.sites.iter().filter(|site| site.is_known && !site.is_searched && aim(site).length() < SITE_M);
    if let Some(site) = sites.min_by_key(|site| aim(site).length() as u32) {
        strip.draw_marker(aim(site), &wording::capitalised(&site.name), ACCENT);
    }
    if let Some(village) =
        commissions::unasked_near(journey, feet).filter(|village| !session.explorer.here.contains(&village.name))
    {
        strip.draw_marker(DVec3::from(village.position) - feet, &village.name, ACCENT);
    }
    let is_needed = |item| BLUEPRINTS.iter().any(|blueprint| blueprint.lacking(&expedition.pack).contains_key(&item));
    if let Some((item, find)) = guide.nearest_find(expedition, feet, is_needed)
        && FIND_M.contains(&feet.distance(find.position.into()))
        && !session.player.is_in_craft()
    {
        strip.draw_marker(DVec3::from(find.position) - feet, &wording::capitalised(pack::name(item)), GOOD);
    }
}

pub fn format_clock(hour: f32) -> String {
    format!("{:02}:{:02}", hour as u32, (hour.fract() * 60.0) as u32)
}
