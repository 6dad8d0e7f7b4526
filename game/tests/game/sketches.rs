//! The drawing board, the choice of a start, and land that is made again when its sketch is edited.
#![cfg(target_os = "linux")]

use crate::desk::Desk;
use crate::{Home, Running, eventually};
use glam::{DVec2, Vec3Swizzles};
use serde_json::{Value, json};
use thalweg_engine::{Recipe, ShapeKind};

/// Writes a small island with a peak at the origin, as an editor that saves by renaming does.
fn write_island(home: &Home, height_m: impl Into<Value>) {
    let coast = json!([[[-1500, -1500], [1500, -1500], [1500, 1500], [-1500, 1500]]]);
    let sketch = json!({"features": [
        {"properties": {"kind": "land"}, "geometry": {"type": "Polygon", "coordinates": coast}},
        {"properties": {"kind": "peak", "height_m": height_m.into(), "radius_m": 1400}, "geometry": {"type": "Point", "coordinates": [0, 0]}},
    ]});
    std::fs::write(home.path("new"), sketch.to_string()).unwrap();
    std::fs::rename(home.path("new"), home.path("island.geojson")).unwrap();
}

fn saved(home: &Home, name: &str) -> Option<Value> {
    let save = home.saves().into_iter().find(|save| save["name"] == name)?;
    serde_json::from_slice(&std::fs::read(home.path(save["path"].as_str()?).join("save.json")).ok()?).ok()
}

fn recipe_of(save: &Value) -> Recipe {
    Recipe::from_saved("save", save["recipe"].as_str().unwrap()).unwrap()
}

#[test]
fn a_drawn_island_is_saved_as_a_file_and_walked_into_at_the_chosen_start() {
    let mut desk = Desk::start("");
    desk.choose("New World");
    desk.click("Draw a Map");
    desk.await_screen("board");
    let [left, top, right, bottom] = desk.control("canvas").pixels;
    assert!(top >= 0.0 && bottom <= 540.0 && desk.control("Walk into It").pixels[3] < 540.0);
    let click = |across: f64, down: f64| desk.click_at([left + across * (right - left), top + down * (bottom - top)]);
    for (across, down) in [(0.4, 0.4), (0.7, 0.4), (0.7, 0.7), (0.4, 0.7), (0.4, 0.4)] {
        click(across, down);
    }
    desk.click("town");
    click(0.5, 0.5);
    click(0.9, 0.9);
    desk.click("Undo");
    desk.click("Save");
    eventually("the sketch is saved", || desk.home.path("sketches/my-world.geojson").exists());
    desk.click("start");
    click(0.6, 0.55);
    desk.click("Walk into It");
    eventually("the world loads", || desk.home.has_landed());
    // The board starts 20 km wide around the origin.
    assert!(desk.feet().xz().distance(DVec2::new(2000.0, 1000.0)) < 100.0, "{}", desk.feet());
    let from_file = Recipe::load(desk.home.path("sketches/my-world.geojson").to_str().unwrap()).unwrap();
    let kinds: Vec<ShapeKind> = from_file.sketch().unwrap().shapes.iter().map(|shape| shape.kind).collect();
    assert_eq!(kinds, [ShapeKind::Land, ShapeKind::Town]);
    assert_eq!(recipe_of(&desk.home.save().unwrap()).sketch(), from_file.sketch());
    desk.game.take().unwrap().stop();
}

#[test]
fn a_saves_land_changes_only_with_consent_and_a_copy_is_kept() {
    let mut desk = Desk::with_screen("960x540");
    write_island(&desk.home, 100);
    desk.launch("--world island.geojson --save Isle --at 0,0", &[]);
    desk.await_screen("playing");
    let peak_m =
        |name: &str| saved(&desk.home, name).map(|save| recipe_of(&save).sketch().unwrap().shapes[1].height_m.unwrap());

    write_island(&desk.home, "tall");
    eventually("the mistake is logged", || desk.home.text("thalweg.log").contains("\"tall\" is not a number"));
    write_island(&desk.home, 200);
    desk.await_screen("confirm_remake");
    desk.choose("Keep This Land");
    desk.await_screen("playing");
    assert_eq!((peak_m("Isle"), desk.home.saves().len()), (Some(100.0), 1));

    write_island(&desk.home, 300);
    desk.await_screen("confirm_remake");
    desk.choose("Change It after");
    eventually("the land changes", || peak_m("Isle") == Some(300.0));
    write_island(&desk.home, 400);
    eventually("the next edit needs no consent", || peak_m("Isle") == Some(400.0));
    assert_eq!((peak_m("Isle, old land"), desk.home.saves().len()), (Some(100.0), 2));
    let feet_m = saved(&desk.home, "Isle").unwrap()["player"]["position"][1].as_f64().unwrap();
    assert!((340.0..420.0).contains(&feet_m), "the player is at {feet_m} m");
    desk.game.take().unwrap().stop();
}

#[test]
fn a_flight_follows_an_edit_without_a_hole() {
    let home = Home::new();
    write_island(&home, 100);
    let flight =
        "fly --headless --no-draw --world island.geojson --at 0,0 --speed 0 --seconds 900 --set view.distance_m=2000";
    let messages = std::fs::File::create(home.path("messages")).unwrap();
    let game = Running::start(home.command(&format!("{flight} --report report.json")).stderr(messages));
    // An edit counts only once the first sketch has been read, and nothing tells when that is.
    let mut height_m = 300;
    let mut polls = 0;
    eventually("the land is made again", || {
        polls += 1;
        if polls % 30 == 0 {
            height_m += 1;
            write_island(&home, height_m);
        }
        home.text("messages").contains("made again")
    });
    game.stop();
    let report = home.json("report.json");
    assert!(report["hole_frames"] == 0 && report["player"]["end"][1].as_f64().unwrap() > 250.0, "{}", report["player"]);
}
