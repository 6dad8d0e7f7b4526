//! Draws the illustrated map of a journey: the land that was seen, the river, the route, the player's own pictures
//! and a profile of the descent. The page is written as SVG, and rasterised over the images.

use super::wording::{obstacle_name, passing_name};
use crate::geometry::compass::distance;
use crate::geometry::lines::flat;
use crate::photo::album::Card;
use crate::picture::Picture;
use crate::rivers::Course;
use glam::{DVec2, IVec2, Vec2, Vec3Swizzles};
use resvg::tiny_skia::{FilterQuality, IntSize, Pixmap, PixmapPaint, Rect, Transform};
use resvg::usvg;
use thalweg_engine::{Area, Error, MapLayer, Result, World};
use thalweg_saves::Save;
use thalweg_saves::expedition::{CommissionState, Expedition, SiteKind, Stage};
use xmlwriter::XmlWriter;

const PAGE: [u32; 2] = [2400, 1600];
/// The corner and the size of the map, and of the profile below it, in pixels.
const MAP: [Vec2; 2] = [Vec2::new(70.0, 210.0), Vec2::new(1760.0, 1100.0)];
const PROFILE: [Vec2; 2] = [Vec2::new(70.0, 1370.0), Vec2::new(1760.0, 140.0)];
/// The corner of the first picture, and the room for each.
const PICTURES: [Vec2; 2] = [Vec2::new(1890.0, 210.0), Vec2::new(440.0, 270.0)];
const MAX_PICTURES: usize = 4;
/// The land is drawn with one sample for this many pixels each way.
const SAMPLE_PX: f32 = 2.0;
const MARGIN: f64 = 1.25;
const PAPER: [u8; 3] = [236, 224, 196];
const PAPER_HEX: &str = "#ece0c4";
const INK: &str = "#3a2c1c";
const WATER: &str = "#2a6496";
const ROUTE: &str = "#b8321e";
/// How much of the land's colour shows through the paper, where it has not been seen and where it has.
const TINTS: [f32; 2] = [0.14, 0.78];
const FONT: &str = "Ubuntu";

/// Converts the world's x and z to pixels.
struct Projection {
    corner: DVec2,
    metres_per_px: f64,
}

impl Projection {
    fn around(course: &Course) -> Self {
        let [low, high] = course
            .points
            .iter()
            .fold([DVec2::MAX, DVec2::MIN], |[low, high], point| [low.min(point.xz()), high.max(point.xz())]);
        let metres_per_px = ((MARGIN * (high - low) + 800.0) / MAP[1].as_dvec2()).max_element();
        Self { corner: low.midpoint(high) - 0.5 * MAP[1].as_dvec2() * metres_per_px, metres_per_px }
    }

    fn px(&self, at: DVec2) -> Vec2 {
        MAP[0] + ((at - self.corner) / self.metres_per_px).as_vec2()
    }
}

fn is_on_map(px: Vec2) -> bool {
    px.cmpgt(MAP[0]).all() && px.cmplt(MAP[0] + MAP[1]).all()
}

struct Page {
    svg: XmlWriter,
    /// The boxes that labels have taken.
    taken: Vec<Rect>,
}

impl Page {
    fn element(&mut self, name: &str, attributes: &[(&str, &dyn std::fmt::Display)]) {
        self.svg.start_element(name);
        attributes.iter().for_each(|(key, value)| self.svg.write_attribute(key, value));
        self.svg.end_element();
    }

    fn line(&mut self, points: impl IntoIterator<Item = Vec2>, style: &str) {
        let points: Vec<String> = points.into_iter().map(|point| format!("{:.1},{:.1}", point.x, point.y)).collect();
        self.element(
            "polyline",
            &[
                ("points", &points.join(" ")),
                ("style", &format!("fill:none;stroke-linejoin:round;stroke-linecap:round;{style}")),
            ],
        );
    }

    fn frame(&mut self, [corner, size]: [Vec2; 2], width: f32) {
        let style = format!("fill:none;stroke:{INK};stroke-width:{width}");
        self.element(
            "rect",
            &[("x", &corner.x), ("y", &corner.y), ("width", &size.x), ("height", &size.y), ("style", &style)],
        );
    }

    fn text(&mut self, at: Vec2, size: f32, anchor: &str, colour: &str, text: &str) {
        // The first pass is a halo, and the second makes a light font bolder.
        for (stroke, width) in [(PAPER_HEX, 0.25 * size), (colour, 0.03 * size)] {
            let style = format!(
                "font-family:{FONT};font-size:{size}px;text-anchor:{anchor};fill:{colour};stroke:{stroke};stroke-width:{width};stroke-linejoin:round"
            );
            self.svg.start_element("text");
            [("x", at.x), ("y", at.y)].iter().for_each(|(key, value)| self.svg.write_attribute(key, value));
            self.svg.write_attribute("style", &style);
            // The writer escapes `<`, and leaves `&` to its caller.
            self.svg.write_text(&text.replace(char::is_control, " ").replace('&', "&amp;").replace('>', "&gt;"));
            self.svg.end_element();
        }
    }

    /// Draws a symbol, which is an SVG path around the origin, and its label if there is room on either side.
    fn marker(&mut self, at: Vec2, symbol: &str, colour: &str, size: f32, label: &str) {
        if !is_on_map(at) {
            return;
        }
        let style = format!("fill:{colour};stroke:{PAPER_HEX};stroke-width:2");
        self.element(
            "path",
            &[("d", &symbol), ("transform", &format!("translate({} {})", at.x, at.y)), ("style", &style)],
        );
        let extent = Vec2::new(0.52 * size * label.chars().count() as f32, size);
        let corners = [
            [18.0, -0.5 * size],
            [-18.0 - extent.x, -0.5 * size],
            [-0.5 * extent.x, -18.0 - size],
            [-0.5 * extent.x, 18.0],
        ];
        let boxes = corners
            .into_iter()
            .map(|offset| at + Vec2::from(offset))
            .filter(|corner| is_on_map(*corner) && is_on_map(corner + extent));
        let mut boxes = boxes.filter_map(|corner| Rect::from_xywh(corner.x, corner.y, extent.x, extent.y));
        if let Some(free) = boxes.find(|it| self.taken.iter().all(|other| other.intersect(it).is_none())) {
            self.taken.push(free);
            let anchor = if free.left() > at.x {
                ("start", free.left())
            } else if free.right() < at.x {
                ("end", free.right())
            } else {
                ("middle", at.x)
            };
            self.text(Vec2::new(anchor.1, free.bottom() - 0.2 * size), size, anchor.0, colour, label);
        }
    }
}

const DOT: &str = "M-9 0a9 9 0 1 0 18 0a9 9 0 1 0 -18 0";
const HOUSE: &str = "M-11 10V-2L0 -13L11 -2V10Z";
const SUMMIT: &str = "M-12 9L0 -13L12 9Z";
const ARCH: &str = "M-11 9V0a11 11 0 0 1 22 0V9H5V1a5 5 0 0 0 -10 0V9Z";
const WAVES: &str = "M-12 4L-6 -7L0 1L6 -7L12 4L6 9L0 5L-6 9Z";

fn draw_map(page: &mut Page, save: &Save, expedition: &Expedition, course: &Course, projection: &Projection) {
    let (behind, ahead) = course.points.split_at(course.segment_at(expedition.journey.reached_m) + 2);
    for (points, style) in [(ahead, "stroke-width:3;stroke-dasharray:1 12"), (behind, "stroke-width:7")] {
        page.line(points.iter().map(|point| projection.px(point.xz())), &format!("stroke:{WATER};{style}"));
    }
    for line in &save.journal.record.route {
        let points: Vec<Vec2> = line.iter().map(|point| projection.px(IVec2::from(*point).as_dvec2())).collect();
        for inside in points.split(|point| !is_on_map(*point)) {
            page.line(inside.iter().copied(), &format!("stroke:{ROUTE};stroke-width:3;stroke-dasharray:9 7"));
        }
    }
    let on_course = |along_m: f64| projection.px(course.at(along_m).xz());
    page.marker(on_course(0.0), DOT, WATER, 34.0, "The spring");
    page.marker(on_course(f64::MAX), DOT, WATER, 34.0, "The sea");
    for place in &save.discoveries {
        let at = projection.px(flat(place.position));
        match place.kind.as_str() {
            "village" | "town" => page.marker(at, HOUSE, ROUTE, 30.0, &place.name),
            "peak" | "volcano" => page.marker(at, SUMMIT, INK, 26.0, &place.name),
            _ => {}
        }
    }
    for site in expedition.journey.sites.iter().skip(1).filter(|site| site.is_searched) {
        let symbol = match site.kind {
            SiteKind::Hut => HOUSE,
            SiteKind::Cairn => SUMMIT,
            SiteKind::Ruin | SiteKind::Cave => ARCH,
            SiteKind::Spring => DOT,
        };
        page.marker(projection.px(flat(site.position)), symbol, INK, 23.0, &site.name);
    }
    for (obstacle, passing) in expedition.journey.obstacles.iter().filter_map(|it| Some((it, it.passing?))) {
        let label = format!("{}, {}", obstacle_name(obstacle), passing_name(passing));
        page.marker(on_course(obstacle.along_m[0].midpoint(obstacle.along_m[1])), WAVES, WATER, 22.0, &label);
    }
    let bar_m = 10f64.powf((400.0 * projection.metres_per_px).log10().floor());
    let bar = MAP[0] + Vec2::new(40.0, MAP[1].y - 36.0);
    page.line(
        [bar, bar + Vec2::X * (bar_m / projection.metres_per_px) as f32],
        &format!("stroke:{INK};stroke-width:6"),
    );
    page.text(bar - Vec2::Y * 14.0, 24.0, "start", INK, &distance(bar_m));
    page.marker(MAP[0] + Vec2::new(MAP[1].x - 60.0, 70.0), "M0 -34L13 16L0 7L-13 16Z", INK, 28.0, "N");
    page.frame(MAP, 3.0);
}

fn draw_profile(page: &mut Page, expedition: &Expedition, course: &Course) {
    let spring_m = course.points[0].y.max(1.0);
    let px = |along_m: f64| {
        PROFILE[0]
            + PROFILE[1] * DVec2::new(along_m / course.length_m(), 1.0 - course.at(along_m).y / spring_m).as_vec2()
    };
    let outline = course
        .along_m
        .iter()
        .map(|along_m| px(*along_m))
        .chain([PROFILE[0] + PROFILE[1], PROFILE[0] + PROFILE[1] * Vec2::Y]);
    page.line(outline, &format!("fill:{WATER};fill-opacity:0.22;stroke:{WATER};stroke-width:3"));
    page.text(PROFILE[0] + Vec2::new(0.0, -10.0), 24.0, "start", INK, &format!("{spring_m:.0} m"));
    for (index, leg) in expedition.journey.legs.iter().enumerate() {
        let foot = px(leg.along_m).with_y(PROFILE[0].y + PROFILE[1].y);
        page.line([px(leg.along_m), foot + Vec2::Y * 8.0], &format!("stroke:{INK};stroke-width:1.5"));
        page.text(foot + Vec2::Y * 34.0, 22.0, "middle", INK, &(index + 1).to_string());
    }
}

fn paste(pixmap: &mut Pixmap, picture: &Picture, [corner, size]: [Vec2; 2]) -> Option<()> {
    let rgba = picture.pixels.as_chunks().0.iter().flat_map(|[red, green, blue]| [*red, *green, *blue, 255]).collect();
    let image = Pixmap::from_vec(rgba, IntSize::from_wh(picture.size[0], picture.size[1])?)?;
    let scale = size / glam::UVec2::from(picture.size).as_vec2();
    let paint = PixmapPaint { quality: FilterQuality::Bicubic, ..PixmapPaint::default() };
    pixmap.draw_pixmap(
        0,
        0,
        image.as_ref(),
        &paint,
        Transform::from_row(scale.x, 0.0, 0.0, scale.y, corner.x, corner.y),
        None,
    );
    Some(())
}

fn land(world: &World, expedition: &Expedition, projection: &Projection) -> Result<Picture> {
    let size = (MAP[1] / SAMPLE_PX).as_uvec2();
    let area = Area::new(
        projection.corner.into(),
        f64::from(SAMPLE_PX) * projection.metres_per_px,
        size.x as usize,
        size.y as usize,
    );
    let tinted = |(index, colour): (usize, [u8; 3])| {
        let seen = super::charting::seen_fraction(
            &expedition.chart,
            area.position(index % size.x as usize, index / size.x as usize).into(),
        );
        let tint = TINTS[0] + (TINTS[1] - TINTS[0]) * seen;
        [0, 1, 2].map(|channel| (f32::from(PAPER[channel]) * (1.0 - tint) + f32::from(colour[channel]) * tint) as u8)
    };
    Ok(Picture {
        size: size.into(),
        pixels: world.map(&area, MapLayer::Shaded, |_| {})?.into_iter().enumerate().flat_map(tinted).collect(),
    })
}

/// This call blocks for some seconds. `cards` is the whole album.
pub fn draw(world: &World, save: &Save, expedition: &Expedition, cards: &[Card]) -> Result<Picture> {
    let failed = |cause: &dyn std::fmt::Display| Error::Failed(format!("cannot draw the journey's map: {cause}"));
    let journey = &expedition.journey;
    let course = Course::new(journey.course.iter().copied());
    let projection = Projection::around(&course);
    let mut pixmap = Pixmap::new(PAGE[0], PAGE[1]).ok_or_else(|| failed(&"no memory"))?;
    pixmap.fill(resvg::tiny_skia::Color::from_rgba8(PAPER[0], PAPER[1], PAPER[2], 255));
    paste(&mut pixmap, &land(world, expedition, &projection)?, MAP);

    let options = xmlwriter::Options { indent: xmlwriter::Indent::None, ..Default::default() };
    let mut page = Page { svg: XmlWriter::new(options), taken: Vec::new() };
    page.svg.start_element("svg");
    page.svg.write_attribute("xmlns", "http://www.w3.org/2000/svg");
    [("width", PAGE[0]), ("height", PAGE[1])].iter().for_each(|(key, value)| page.svg.write_attribute(key, value));
    page.frame([Vec2::splat(24.0), glam::UVec2::from(PAGE).as_vec2() - 48.0], 5.0);
    page.text(Vec2::new(70.0, 125.0), 70.0, "start", INK, &format!("{}, from its spring to the sea", journey.river));
    let searched = journey.sites.iter().filter(|site| site.is_searched).count();
    let taken = journey.commissions.iter().filter(|it| it.state >= CommissionState::Taken).count();
    let summary = format!(
        "{}  ·  {} of water in {:.0} minutes  ·  {searched} of {} sites searched  ·  {taken} of {} commissions  ·  {:.0} km² charted",
        save.name,
        distance(journey.reached_m),
        (if journey.stage == Stage::AtSea { journey.played_s[1] } else { save.played_s } - journey.played_s[0]) / 60.0,
        journey.sites.len(),
        journey.commissions.len(),
        expedition.chart.area_km2(),
    );
    page.text(Vec2::new(72.0, 180.0), 30.0, "start", INK, &summary);
    draw_map(&mut page, save, expedition, &course, &projection);
    draw_profile(&mut page, expedition, &course);

    let own: Vec<&Card> = cards.iter().filter(|card| card.played_s >= journey.played_s[0]).collect();
    let shown = own
        .iter()
        .step_by(own.len().div_ceil(MAX_PICTURES).max(1))
        .filter_map(|card| Some((card, card.picture().ok()?)));
    let mut corner = PICTURES[0];
    for (card, picture) in shown {
        let size = glam::UVec2::from(picture.size).as_vec2();
        let size = size * (PICTURES[1] / size).min_element();
        paste(&mut pixmap, &picture, [corner, size]);
        page.frame([corner, size], 2.0);
        page.text(corner + Vec2::new(0.0, size.y + 30.0), 24.0, "start", INK, &card.caption);
        corner.y += size.y + 60.0;
    }
    // The legs fill whatever room the pictures leave.
    for (index, leg) in journey.legs.iter().enumerate().take(((PAGE[1] as f32 - 60.0 - corner.y) / 34.0) as usize) {
        page.text(
            corner + Vec2::Y * 34.0 * (index as f32 + 0.7),
            24.0,
            "start",
            INK,
            &format!("{}.  To {}", index + 1, leg.to),
        );
    }

    let font = usvg::FontdbResolver::new(|| {
        let mut fonts = fontdb::Database::new();
        fonts.load_font_source(fontdb::Source::Binary(
            egui::FontDefinitions::default().font_data["Ubuntu-Light"].font.clone(),
        ));
        // These have the scripts that a world's name may need.
        fonts.load_system_fonts();
        fonts
    });
    let resolvers = usvg::Resolvers { font: &font, ..Default::default() };
    let tree = usvg::Tree::from_str(&page.svg.end_document(), &Default::default(), &resolvers)
        .map_err(|cause| failed(&cause))?;
    resvg::render(&tree, Transform::identity(), &mut pixmap.as_mut());
    Ok(Picture {
        size: PAGE,
        pixels: pixmap.pixels().iter().flat_map(|pixel| [pixel.red(), pixel.green(), pixel.blue()]).collect(),
    })
}
