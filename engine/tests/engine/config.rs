use thalweg_config::{PROFILES, SettingsSource};
use thalweg_engine::{Error, Recipe, Result, Settings};
use thalweg_recipes::{RECIPES, spec_of};

const CLEAN: &str = "# Réglages\n[upload]\nbytes_per_frame = 3145728\nms_per_frame = 2.0\n";

fn load<T>(bytes: &[u8], load: fn(&str) -> Result<T>) -> Result<T> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("mine.toml"), bytes).unwrap();
    load(folder.path().join("mine.toml").to_str().unwrap())
}

#[test]
fn files_are_read_as_people_save_them() {
    let clean = load(CLEAN.as_bytes(), Settings::load).unwrap();
    assert_eq!(
        (clean.upload.bytes_per_frame.bytes(), clean.upload.ms_per_frame, &clean.view),
        (3 << 20, 2.0, &Settings::default().view)
    );
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
    let marked = format!("\u{feff}{}", CLEAN.replace('\n', "\r\n"));
    let variants = [
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        CLEAN.chars().map(|letter| letter as u8).collect(),
        CLEAN.replace('\n', "\r").into_bytes(),
        CLEAN.replace("2.0", "2").into_bytes(),
        CLEAN.replace("3145728", "\"3 MiB\"").into_bytes(),
        CLEAN.replace("3145728", "'3072kib'").into_bytes(),
    ];
    for variant in variants {
        assert_eq!(load(&variant, Settings::load).as_ref(), Ok(&clean), "{variant:?}");
    }
    let unmarked = utf16(CLEAN, u16::to_le_bytes);
    assert_refused(load(&unmarked, Settings::load), &["mine.toml", "UTF-16", "save it as UTF-8"]);
}

fn assert_refused<T: std::fmt::Debug>(outcome: Result<T>, phrases: &[&str]) {
    let Err(Error::Input(message)) = outcome else { panic!("{outcome:?} should name {phrases:?}") };
    assert!(phrases.iter().all(|phrase| message.contains(phrase)), "{message}");
}

#[test]
fn a_legacy_code_page_serves_in_comments_but_never_garbles_a_value() {
    let in_comment = load(b"description = \"No #1\" # c'est l'\xe9t\xe9\n", Recipe::load).unwrap();
    assert_eq!(spec_of(&in_comment).description, "No #1");
    assert_refused(
        load(b"\ndescription = \"#1 \xcb\xe5\xf1\"\n", Recipe::load),
        &["mine.toml, line 2", "save it as UTF-8"],
    );
}

#[test]
fn bad_settings_name_the_file_line_key_and_cure() {
    let cases = [
        ("bytes_per_fram = 9999", "nearest known one is `bytes_per_frame`"),
        ("ms_per_frame = 500", "from 0.01 to 100"),
        ("ms_per_frame = nan", "NaN"),
        ("ms_per_frame = -1", "negative"),
        ("ms_per_frame = 1,5", "decimal comma"),
        ("ms_per_frame = '1,5'", "no comma"),
        ("bytes_per_frame = 2 MiB", "needs quotes"),
        ("bytes_per_frame = '2 lorries'", "\"2 MiB\""),
    ];
    for (line, cure) in cases {
        assert_refused(
            load(format!("\n[upload]\n{line}\n").as_bytes(), Settings::load),
            &["mine.toml, line 3", line.split(' ').next().unwrap(), cure],
        );
    }
    assert_refused(load(&vec![b'#'; (1 << 20) + 1], Settings::load), &["mine.toml", "1 MiB"]);
    assert_refused(load(b"distance_m = 900", Settings::load), &["`view.distance_m`"]);
    assert_refused(Settings::load("ultar"), &["`ultra`"]);
    assert_refused(Settings::default().set("view.style", "round"), &["view.style", "smooth, flat, blocky"]);
}

#[test]
fn bad_recipes_name_the_key() {
    let cases = [
        ("water_level_m = 5000", ["water_level_m", "no land"]),
        ("[continents]\nland = 0", ["continents.land", "no land"]),
        ("base = 'endless'\n[endless]\ncurve = [[0, -9], [1, -5]]", ["endless.curve", "no land"]),
        ("[[relief]]\noctaves = 99", ["line 2: `relief.0.octaves`", "1 to 12"]),
        ("[[biomes]]\nname = 'bog'\nwetness = [1, 0]", ["biomes.bog.wetness", "lower number first"]),
        ("[sky]\nzenith = 'blue'", ["sky.zenith", "#"]),
    ];
    cases.into_iter().for_each(|(text, phrases)| assert_refused(load(text.as_bytes(), Recipe::load), &phrases));
    assert_refused(Recipe::load("erth"), &["`earth`", "archipelago"]);
}

#[test]
fn resolved_files_read_back_the_same() {
    for (name, _) in RECIPES {
        let recipe = Recipe::load(name).unwrap();
        assert_eq!(Recipe::from_toml(name, &recipe.to_toml()), Ok(recipe));
    }
    for (name, _) in PROFILES {
        assert_eq!(load(Settings::load(name).unwrap().to_toml().as_bytes(), Settings::load), Settings::load(name));
    }
    assert_eq!(Settings::load("default"), Ok(Settings::default()));
}

#[test]
fn biomes_without_names_stay_apart_and_repeated_names_merge_only_in_a_file() {
    let weights = |recipe: &Recipe| spec_of(recipe).biomes.iter().map(|biome| biome.weight).collect::<Vec<_>>();
    let nameless = Recipe::from_toml("mine", "base = 'none'\nbiomes = [{ weight = 2 }, { weight = 3 }]").unwrap();
    assert_eq!(weights(&nameless), [2.0, 3.0]);
    assert_eq!(Recipe::from_toml("mine", &nameless.to_toml()).as_ref(), Ok(&nameless));
    let repeated = "base = 'none'\nbiomes = [{ name = 'land', weight = 2 }, { name = 'land', weight = 3 }]";
    assert_eq!(weights(&Recipe::from_toml("mine", repeated).unwrap()), [3.0]);
    assert_eq!(Recipe::from_saved("mine", repeated), Ok(nameless));
}

#[test]
fn the_profile_is_picked_by_the_renderer_unless_the_file_names_one() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("settings.toml");
    let mut source = SettingsSource::user(file.clone());
    let governed = |profile: &str| Ok(crate::settings(profile, &[("graphics.target_fps", "60")]));
    assert_eq!(source.resolve(), governed("default"));
    assert_eq!(Settings::load("auto"), governed("default"));
    source.integrated_gpu = true;
    assert_eq!(source.resolve(), governed("low"));
    source.software_renderer = true;
    assert_eq!(source.resolve(), governed("software"));
    std::fs::write(&file, "profile = 'auto'").unwrap();
    assert_eq!(source.resolve(), governed("software"));
    std::fs::write(&file, "graphics.target_fps = 0").unwrap();
    assert_eq!(source.resolve(), Settings::load("software"));
    std::fs::write(file, "profile = 'low'").unwrap();
    assert_eq!(source.resolve(), Settings::load("low"));
}

#[test]
fn every_key_gives_a_value_that_it_takes_back() {
    let ultra = Settings::load("ultra").unwrap();
    let mut settings = Settings::default();
    for known in Settings::keys() {
        assert_eq!(Settings::default().get(&known.key), Some(known.default));
        settings.set(&known.key, &ultra.get(&known.key).unwrap()).unwrap();
    }
    assert_eq!(settings, ultra);
    assert_eq!(ultra.get("view.no_such_key"), None);

    let find = |key: &str| Recipe::keys().into_iter().find(|known| known.key == key).unwrap();
    assert_eq!(find("continents.land").range, Some([0.0, 1.0]));
    assert_eq!(find("landform").choices, ["continents", "endless", "blocks", "mainlands", "map"]);
    assert_eq!(Recipe::load("blocks").unwrap().get("landform").unwrap(), "\"blocks\"");
}

#[test]
fn too_many_biomes_are_counted_with_those_of_the_base() {
    let biomes: String = (0..24).map(|number| format!("[[biomes]]\nname = 'b{number}'\n")).collect();
    let message = Recipe::from_toml("many", &biomes).unwrap_err().to_string();
    assert!(message.contains("the base's 9 entries count too; add at most 23"), "{message}");
}
