//! Sound, weather and discovery, through the commands.

use crate::Home;

const STILL: &str = "fly --headless --no-draw --config software --speed 0";

/// Of both ears, from -1 to 1.
fn samples(home: &Home, name: &str) -> Vec<f64> {
    let mut wav = hound::WavReader::open(home.path(name)).unwrap();
    assert_eq!((wav.spec().channels, wav.spec().sample_rate, wav.spec().bits_per_sample), (2, 48_000, 16));
    wav.samples::<i16>().map(|sample| f64::from(sample.unwrap()) / 32_768.0).collect()
}

#[test]
#[ignore = "slow; tools/check-release.sh runs it"]
fn a_flights_sound_is_as_long_as_the_flight_and_a_fall_is_far_louder_than_a_meadow() {
    let home = Home::new();
    let rms = |at: &str| {
        home.run(&format!("{STILL} --seconds 3 --at {at} --audio heard.wav"));
        let heard = samples(&home, "heard.wav");
        assert_eq!(heard.len(), 2 * 3 * 48_000);
        assert!(heard[0].abs() < 1e-3 && heard[heard.len() - 1] == 0.0, "it starts or ends with a click");
        (heard.iter().map(|sample| sample * sample).sum::<f64>() / heard.len() as f64).sqrt()
    };
    let meadow = rms("-19500,-1000");
    assert!(meadow > 1e-3 && rms("6683,-7135") > 2.0 * meadow);
    let refusals = [
        ("--audio no/such.wav", 1, "folder"),
        ("--audio long.wav --seconds 99999", 2, "--seconds"),
        ("--weather hail", 2, "rain"),
    ];
    for (arguments, status, cure) in refusals {
        let refused = home.command(&format!("{STILL} {arguments}")).output().unwrap();
        assert!(
            refused.status.code() == Some(status) && String::from_utf8_lossy(&refused.stderr).contains(cure),
            "{refused:?}"
        );
    }
}

#[test]
fn a_lake_is_discovered_by_swimming_in_it_and_the_save_has_its_time_and_picture() {
    let home = Home::new();
    home.run("fly --headless --config software --speed 0 --seconds 4 --size 160x90 --at 13900,-3900 --save Swim");
    let save = home.save().unwrap();
    assert_eq!(save["discoveries"][0]["name"], "Lake Thorna");
    assert!(save["played_s"].as_f64().unwrap() >= 3.9 && save["played_at"].is_i64());
    assert!(std::path::Path::new(home.saves()[0]["path"].as_str().unwrap()).join("picture.png").exists());
}

#[test]
#[ignore = "slow; tools/check-release.sh runs it"]
fn a_shot_is_clear_unless_asked_and_is_the_same_each_time_with_all_that_lives_in_it() {
    let home = Home::new();
    let shot = |how: &str| {
        home.run(&format!(
            "shot --config software --set view.distance_m=500 --size 320x180 --at -6440,-9745 --out view.png {how}"
        ));
        std::fs::read(home.path("view.png")).unwrap()
    };
    let plain = shot("");
    assert!(plain == shot("--weather clear"));
    assert!(plain != shot("--weather rain") && plain != shot("--set game.life=false"));
}

#[test]
fn a_shot_underground_is_refused_outside_a_cave_and_taken_where_the_message_says() {
    let home = Home::new();
    let shot = "shot --world wilds --size 64x36 --set view.distance_m=300 --underground --out cave.png";
    let refused = home.command(shot).output().unwrap();
    let message = String::from_utf8(refused.stderr).unwrap();
    assert!(refused.status.code() == Some(2) && !home.path("cave.png").exists(), "{message}");
    home.run(&format!("{shot} {}", message.split_whitespace().last().unwrap()));
    assert!(home.path("cave.png").exists());
}
