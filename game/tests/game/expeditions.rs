//! Expeditions and the camera, from the command line and in the real window.

use crate::Home;

const SHORT: &str = "--mode expedition --length short";

#[test]
fn a_new_save_takes_its_mode_and_keeps_it() {
    let home = Home::new();
    let fly = |more: &str| {
        home.command(&format!("fly --headless --no-draw --seconds 0.1 --config software {more}")).output().unwrap()
    };
    assert!(fly(&format!("--save A {SHORT}")).status.success() && fly("--save B").status.success());
    assert!(String::from_utf8_lossy(&fly("--save A --mode free").stderr).contains("keeps its own mode"));
    let mut modes: Vec<String> = home.saves().iter().map(|save| format!("{} {}", save["name"], save["mode"])).collect();
    modes.sort();
    assert_eq!(modes, [r#""A" "expedition""#, r#""B" "free""#]);
    for (arguments, cure) in
        [("--length short", "--mode expedition"), ("--world blocks --mode expedition", "free mode")]
    {
        let refused = fly(arguments);
        assert!(
            refused.status.code() == Some(2) && String::from_utf8_lossy(&refused.stderr).contains(cure),
            "{refused:?}"
        );
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_camp_and_a_photo_are_reached_by_focus_alone_and_outlive_a_kill() {
    use crate::desk::Desk;
    use crate::eventually;

    // A gamepad's bumpers and its A button arrive as Tab and Enter.
    let tab_to = |desk: &Desk, name: &str| {
        let is_reached = (0..40).any(|_| {
            desk.control(name).focused || {
                desk.send("key Tab");
                false
            }
        });
        assert!(is_reached, "the focus does not reach `{name}`");
        desk.send("key Return");
    };
    let mut desk = Desk::with_screen("640x360");
    desk.launch(&format!("--save Trip {SHORT}"), &[]);
    desk.await_screen("playing");
    desk.xdotool("key f g");
    desk.open("i", "pack");
    tab_to(&desk, "Dusk");
    eventually("the camp is saved", || desk.home.save().is_some_and(|save| save["expedition"]["camps"][0].is_array()));
    assert!(desk.home.save().unwrap()["hour"].as_f64().unwrap() > 16.0 && desk.player()["flying"] == false);

    desk.open("p", "photo");
    // The meadow underfoot, clear of the panel and the notice. From higher up, the valley shows there.
    let ground =
        || Vec::from_iter(desk.pixels().chunks(3 * 640).take(310).skip(285).flat_map(|row| row[300..990].to_vec()));
    let view = ground();
    desk.xdotool("keydown e");
    eventually("the camera rises", || {
        view.iter().zip(ground()).filter(|(a, b)| a.abs_diff(*b) > 30).count() > view.len() / 3
    });
    desk.xdotool("keyup e");
    tab_to(&desk, "4:5");
    desk.xdotool("key F2");
    let screenshots = desk.home.path("screenshots");
    let photo = || {
        std::fs::read_dir(&screenshots)
            .ok()?
            .flatten()
            .find(|file| file.path().extension().is_some_and(|it| it == "png"))
    };
    eventually("the picture is developed", || photo().is_some());
    desk.game = None;
    let decoder = png::Decoder::new(std::io::Cursor::new(std::fs::read(photo().unwrap().path()).unwrap()));
    let (width, height) = decoder.read_info().unwrap().info().size();
    assert!(height > 300 && width == (0.8 * f64::from(height)).round() as u32, "{width}x{height}");

    desk.launch("--save Trip", &[]);
    desk.await_screen("playing");
    desk.open("j", "journal");
    desk.control("Travel");
    tab_to(&desk, "Album");
    let name = photo().unwrap().file_name().into_string().unwrap();
    eventually("the album has the picture", || desk.ui().has_label(name.rsplitn(3, ' ').last().unwrap()));
    desk.game.take().unwrap().stop();
}
