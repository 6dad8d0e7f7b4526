//! Declares every setting, with its default and range. Settings never change the world's heights.

use crate::schema::{Bytes, Field, KeyInfo, Mebibytes, Size, choice, keys_of, table};
use crate::text;
use std::sync::LazyLock;
use thalweg_error::Result;
use thalweg_kernels::simd;

choice! {
    /// How the ground is meshed and shaded. `Auto` takes the style that the recipe names.
    #[non_exhaustive]
    Style { Auto = "auto", Smooth = "smooth", Flat = "flat", Blocky = "blocky", }
}
choice! {
    /// The widest vector instructions to use.
    #[non_exhaustive]
    SimdChoice { Auto = "auto", Avx2 = "avx2", Baseline = "baseline", }
}
choice! {
    /// What casts shadows.
    #[non_exhaustive]
    Shadows { Off = "off", Mountains = "mountains", All = "all", }
}
choice! {
    /// The keys that an action can be bound to, named by their position on a US keyboard.
    #[non_exhaustive]
    Key {
        A = "A", B = "B", C = "C", D = "D", E = "E", F = "F", G = "G", H = "H", I = "I", J = "J", K = "K", L = "L",
        M = "M", N = "N", O = "O", P = "P", Q = "Q", R = "R", S = "S", T = "T", U = "U", V = "V", W = "W", X = "X",
        Y = "Y", Z = "Z", Digit0 = "0", Digit1 = "1", Digit2 = "2", Digit3 = "3", Digit4 = "4", Digit5 = "5",
        Digit6 = "6", Digit7 = "7", Digit8 = "8", Digit9 = "9", F1 = "F1", F2 = "F2", F3 = "F3", F4 = "F4",
        F5 = "F5", F6 = "F6", F7 = "F7", F8 = "F8", F9 = "F9", F10 = "F10", F11 = "F11", F12 = "F12",
        Space = "Space", Tab = "Tab", Enter = "Enter", Shift = "Shift", Control = "Control", Alt = "Alt",
        ArrowUp = "ArrowUp", ArrowDown = "ArrowDown", ArrowLeft = "ArrowLeft", ArrowRight = "ArrowRight",
        Backquote = "Backquote", Minus = "Minus", Equal = "Equal", BracketLeft = "BracketLeft",
        BracketRight = "BracketRight", Backslash = "Backslash", Semicolon = "Semicolon", Quote = "Quote",
        Comma = "Comma", Period = "Period", Slash = "Slash", IntlBackslash = "IntlBackslash",
    }
}

table! {
    /// The `[upload]` table.
    #[non_exhaustive]
    Upload {
        /// Hard cap on the bytes copied to the GPU in one frame. A larger chunk is uploaded in slices over several
        /// frames.
        bytes_per_frame: Bytes = Size(2 << 20), 4096 => 1 << 30;
        /// Cap on the milliseconds that uploads and deletions may take in one frame.
        ms_per_frame: f32 = 1.0, 0.01 => 100;
        /// Upload only as much as the frame has time to spare for, and never more than the two caps.
        adaptive: bool = true;
    }
}

table! {
    /// The `[view]` table.
    #[non_exhaustive]
    View {
        /// How far terrain is drawn, in metres.
        distance_m: f32 = 16_000.0, 100 => 250_000;
        /// Let the view distance grow beyond `view.distance_m` as the camera climbs, up to 128 km. In the game, the
        /// `default` and `ultra` profiles turn this on, unless you set `view.distance_m`.
        horizon: bool = false;
        /// How long water takes to move after sculpting, in seconds: for a lake to fill, and a new stream to run.
        water_s: f32 = 4.0, 0 => 60;
        /// The LOD distance: a chunk splits into finer chunks when the viewer is within this many chunk widths of it.
        detail: f32 = 1.0, 0.5 => 4;
        /// The maximum error of the triangle mesh against the true terrain, in pixels on screen.
        error_px: f32 = 1.0, 0.25 => 16;
        /// How the ground is drawn; `auto` follows the recipe.
        style: Style = Style::Auto;
        /// Vertical field of view, in degrees. Below 24, finer terrain is loaded in the direction of view.
        fov_deg: f32 = 60.0, 2 => 110;
    }
}

table! {
    /// The `[jobs]` table.
    #[non_exhaustive]
    Jobs {
        /// The number of worker threads; 0 chooses it from the number of CPU cores.
        workers: u32 = 0, 0 => 256;
        /// The widest vector (SIMD) instructions to use. Every choice gives the same terrain.
        simd: SimdChoice = SimdChoice::Auto;
    }
}

table! {
    /// The `[memory]` table.
    #[non_exhaustive]
    Memory {
        /// The memory limit for terrain data and meshes together, in MiB. Detail is lowered to stay within it.
        limit_mib: Mebibytes = Size(384), 32 => 65_536;
    }
}

table! {
    /// The `[cache]` table.
    #[non_exhaustive]
    Cache {
        /// The disk space for caching generated continents and meshes, in MiB; 0 turns the cache off.
        limit_mib: Mebibytes = Size(256), 0 => 65_536;
    }
}

table! {
    /// The `[graphics]` table.
    #[non_exhaustive]
    Graphics {
        /// The resolution at which the scene is rendered, as a fraction of the window's resolution.
        render_scale: f32 = 1.0, 0.25 => 2;
        /// The game lowers its quality as needed to hold this frame rate; 0 turns that off. The `auto` profile sets 60.
        target_fps: f32 = 0.0, 0 => 1000;
        /// Temporal anti-aliasing. A higher value averages more frames, which is steadier but slower to follow a
        /// change;
        /// 1 turns it off.
        antialiasing: u32 = 4, 1 => 8;
        /// Textured ground materials. Off draws plain colours with a cheaper shader.
        materials: bool = true;
        /// What casts shadows. `mountains` draws only the terrain's large, distant shadows, and `all` adds detailed
        /// shadows near the camera, including those of plants and buildings.
        shadows: Shadows = Shadows::All;
        /// The width and height of each shadow map, in texels.
        shadow_size: u32 = 2048, 256 => 8192;
        /// Ambient occlusion, which darkens valleys and hollows.
        occlusion: bool = true;
        /// Draw clouds.
        clouds: bool = true;
        /// Draw clouds as volumes, which can also be seen from above. Off draws them as a flat layer.
        deep_clouds: bool = true;
        /// Draw height fog: mist that lies over low ground.
        height_fog: bool = true;
        /// Filmic tone mapping, which compresses highlights.
        tone_mapping: bool = true;
        /// Ripples, foam and surf on water.
        ripples: bool = true;
        /// Water reflects the land, and refracts the view of its bed.
        reflections: bool = true;
        /// Spray under waterfalls.
        spray: bool = true;
        /// The fraction of raindrops and snowflakes that is drawn.
        precipitation: f32 = 1.0, 0 => 1;
        /// Plants move in the wind.
        wind: bool = true;
        /// How far trees are drawn, in metres; 0 draws no plants or rocks.
        plant_distance_m: f32 = 4000.0, 0 => 16_000;
        /// Beyond this many metres from the camera, only a fraction of the trees is drawn.
        thinning_m: f32 = 512.0, 64 => 2048;
        /// Plants within this many metres of the camera are drawn with their full-detail models.
        model_distance_m: f32 = 90.0, 0 => 500;
        /// The fraction of ground cover that is drawn: grass, flowers, reeds, ferns, stones and fallen wood.
        grass: f32 = 1.0, 0 => 1;
    }
}

table! {
    /// The `[window]` table.
    #[non_exhaustive]
    Window {
        /// Synchronise frames with the display's refresh (vsync).
        vsync: bool = true;
        /// Run in full-screen mode.
        fullscreen: bool = false;
    }
}

table! {
    /// The `[input]` table.
    #[non_exhaustive]
    Input {
        /// Mouse sensitivity, in degrees of turn per count of mouse movement.
        mouse_speed: f32 = 0.12, 0.01 => 2;
        /// Moving the mouse forward looks down.
        invert_y: bool = false;
        /// The turn rate with the gamepad's right stick pushed all the way, in degrees per second.
        stick_speed: f32 = 160.0, 20 => 600;
        /// Pushing the stick forward looks down.
        invert_stick: bool = false;
    }
}

table! {
    /// The `[keys]` table.
    #[non_exhaustive]
    Keys {
        /// Move forward.
        forward: Key = Key::W;
        /// Move back.
        back: Key = Key::S;
        /// Move left.
        left: Key = Key::A;
        /// Move right.
        right: Key = Key::D;
        /// Jump, or rise.
        jump: Key = Key::Space;
        /// Dive, or sink.
        descend: Key = Key::Control;
        /// Sprint.
        sprint: Key = Key::Shift;
        /// Fly or land.
        fly: Key = Key::F;
        /// First or third person.
        camera: Key = Key::V;
        /// Start or stop sculpting.
        sculpt: Key = Key::B;
        /// Undo sculpting.
        undo: Key = Key::Z;
        /// Redo sculpting.
        redo: Key = Key::Y;
        /// Weaker brush.
        weaker: Key = Key::Q;
        /// Stronger brush.
        stronger: Key = Key::E;
        /// Map.
        map: Key = Key::M;
        /// Journal.
        journal: Key = Key::J;
        /// Run the clock fast.
        hurry_time: Key = Key::T;
        /// Show the controls.
        help: Key = Key::F1;
        /// Screenshot.
        screenshot: Key = Key::F2;
        /// Performance overlay.
        overlay: Key = Key::F3;
        /// Wireframe.
        wireframe: Key = Key::F4;
        /// Colour by level.
        level_colours: Key = Key::F5;
        /// Next style.
        style: Key = Key::F6;
        /// A new world of the same recipe, after asking.
        new_world: Key = Key::F9;
        /// Glider.
        glider: Key = Key::G;
        /// Boat.
        boat: Key = Key::R;
        /// Talk to a villager, gather or search.
        ask: Key = Key::C;
        /// Photo mode.
        photo: Key = Key::P;
        /// The pack, on an expedition.
        pack: Key = Key::I;
    }
}

table! {
    /// The `[sound]` table.
    #[non_exhaustive]
    Sound {
        /// The master volume. At 0, no sound device is opened.
        volume: f32 = 0.8, 0 => 1;
        /// The volume of wind and rain.
        weather: f32 = 1.0, 0 => 1;
        /// The volume of rivers, waterfalls and surf.
        water: f32 = 1.0, 0 => 1;
        /// The volume of birds and insects.
        wildlife: f32 = 1.0, 0 => 1;
        /// The volume of footsteps and oars.
        steps: f32 = 1.0, 0 => 1;
    }
}

table! {
    /// The `[interface]` table.
    #[non_exhaustive]
    Interface {
        /// Multiplies the size of menus and text.
        scale: f32 = 1.0, 0.5 => 3;
        /// Show a hint for each control when it is first needed.
        hints: bool = true;
        /// Show an animated landscape behind the main menu.
        scenery: bool = true;
    }
}

table! {
    /// The `[stalls]` table.
    #[non_exhaustive]
    Stalls {
        /// Requested terrain that takes longer than this many milliseconds to arrive counts as a stall.
        late_ms: f32 = 500.0, 1 => 60_000;
        /// A frame that takes longer than this many milliseconds is a stall.
        frame_ms: f32 = 25.0, 0.1 => 10_000;
    }
}

table! {
    /// The `[game]` table.
    #[non_exhaustive]
    Game {
        /// The length of one day and night, in minutes of real time; 0 stops the time of day.
        day_minutes: f32 = 40.0, 0 => 1440;
        /// Seconds between autosaves.
        autosave_s: f32 = 5.0, 0.01 => 3600;
        /// Simulate changing weather: cloud, rain, snow and mist. Off always shows the recipe's fair-weather sky.
        weather: bool = true;
        /// Show villagers, animals and smoke.
        life: bool = true;
    }
}

table! {
    /// All the tables of the settings, for reading. A [`Settings`] dereferences to this type.
    #[non_exhaustive]
    Tables {
        /// The per-frame upload budget.
        upload: Upload = Upload::default();
        /// View distance, LOD and camera.
        view: View = View::default();
        /// The worker pool.
        jobs: Jobs = Jobs::default();
        /// The memory limit.
        memory: Memory = Memory::default();
        /// The disk cache.
        cache: Cache = Cache::default();
        /// Render quality and visual effects.
        graphics: Graphics = Graphics::default();
        /// The thresholds above which a delay is reported as a stall.
        stalls: Stalls = Stalls::default();
        /// The window.
        window: Window = Window::default();
        /// The mouse and the gamepad.
        input: Input = Input::default();
        /// Key bindings.
        keys: Keys = Keys::default();
        /// Time, weather, life and saving.
        game: Game = Game::default();
        /// Sound volumes.
        sound: Sound = Sound::default();
        /// Menus and hints.
        interface: Interface = Interface::default();
    }
}

/// The settings that control how the world is streamed and drawn. `docs/settings.md` lists every key.
///
/// Read a key as a field, such as `settings.view.distance_m`. Change it with [`Settings::set`], which validates the
/// value.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Settings(pub(crate) Tables);

impl std::ops::Deref for Settings {
    type Target = Tables;

    fn deref(&self) -> &Tables {
        &self.0
    }
}

impl Settings {
    /// Describes every setting. Each table is listed before the keys in it.
    pub fn keys() -> Vec<KeyInfo> {
        keys_of::<Tables>()
    }

    /// The minimum and maximum value of a numeric key.
    pub fn range(key: &str) -> Option<[f64; 2]> {
        static KEYS: LazyLock<Vec<KeyInfo>> = LazyLock::new(Settings::keys);
        KEYS.iter().find(|info| info.key == key)?.range
    }

    /// The value of one key as TOML text, in a form that [`Settings::set`] accepts.
    pub fn get(&self, key: &str) -> Option<String> {
        text::get(&self.0, key)
    }

    /// Sets one key, such as `upload.bytes_per_frame`, from text such as `2 MiB`.
    pub fn set(&mut self, key: &str, value: &str) -> Result<()> {
        text::set(&mut self.0, key, value)
    }

    /// Every key with its value, as a TOML file.
    pub fn to_toml(&self) -> String {
        text::to_toml(&self.write())
    }

    /// The instruction set that `jobs.simd` selects on this machine: `avx512`, `avx2` or `baseline`.
    pub fn simd_name(&self) -> &'static str {
        simd::name(simd_level(self))
    }

    /// The number of worker threads. If `jobs.workers` is 0, this is the number of cores on a machine with one or two,
    /// and otherwise one less than the number of cores, up to 16.
    pub fn worker_count(&self) -> usize {
        let cores = std::thread::available_parallelism().map_or(2, usize::from);
        match self.jobs.workers {
            0 if cores <= 2 => cores,
            0 => (cores - 1).min(16),
            chosen => chosen as usize,
        }
    }
}

/// The factor by which a narrow field of view extends every LOD distance in the direction of view. It is a power of
/// two, so that zooming seldom loads anything, and is capped to keep the number of chunks within the memory limit.
pub fn zoom(settings: &Settings) -> f32 {
    [24.0, 12.0, 5.0].into_iter().filter(|below_deg| settings.view.fov_deg < *below_deg).fold(1.0, |zoom, _| 2.0 * zoom)
}

/// The SIMD level that `jobs.simd` selects on this machine.
pub fn simd_level(settings: &Settings) -> simd::SimdLevel {
    match settings.jobs.simd {
        SimdChoice::Auto => simd::SimdLevel::new(),
        SimdChoice::Avx2 => simd::at_most_avx2(),
        SimdChoice::Baseline => simd::SimdLevel::baseline(),
    }
}
