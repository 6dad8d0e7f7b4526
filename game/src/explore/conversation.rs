//! Gives each villager a name and a trade, and the things that they say in turn.

use crate::environment::nearby::NearbyFeatures;
use crate::life::Speaker;
use thalweg_cli::Rng;
use thalweg_engine::{Model, StretchKind};

const FIRST_SYLLABLES: [&str; 20] = [
    "Ad", "Bry", "Cor", "Dar", "Ed", "Fen", "Gwy", "Hal", "Is", "Jor", "Kes", "Lin", "Mer", "Nel", "Os", "Per", "Ro",
    "Sel", "Tam", "Wen",
];
const LAST_SYLLABLES: [&str; 12] = ["a", "en", "ith", "wyn", "ric", "lo", "sa", "mund", "ra", "is", "by", "ell"];

/// A trade, and two remarks that go with it.
type Trade = (&'static str, [&'static str; 2]);

const INNKEEPER: Trade = (
    "innkeeper",
    [
        "Sit by the fire as long as you like. Nobody is turned out of this house.",
        "Everyone who comes down the road tells me where they have been. I need never go myself.",
    ],
);
const MILLER: Trade = (
    "miller",
    [
        "The wheel turns as long as it rains in the hills, and it always rains in the hills.",
        "I can tell by the sound of the race when the snow is melting.",
    ],
);
const FISHER: Trade = (
    "fisher",
    [
        "The fish lie in the slack water behind the rocks. A boat can rest there too.",
        "The deep water is on the outside of a bend. Keep to it, and you will not touch bottom.",
    ],
);
const FARMER: Trade = (
    "farmer",
    [
        "All this soil came down the valley, a spoonful at a time.",
        "A field wants a dry week and a wet night, and gets them the other way round.",
    ],
);
const ANYWHERE: [Trade; 5] = [
    (
        "shepherd",
        [
            "Deer bolt if you come within twenty paces. Sheep only look offended.",
            "From the tops you can see where every stream is going.",
        ],
    ),
    ("smith", ["There is good flint wherever the rock lies bare.", "Water wears out iron, but it takes its time."]),
    (
        "weaver",
        [
            "Flax has a blue flower, and likes an open meadow.",
            "Three handfuls of flax make a rope that will hold a boat.",
        ],
    ),
    (
        "carpenter",
        [
            "Resin from an old stump will keep anything afloat.",
            "Every beam in this place came down the hill on my back.",
        ],
    ),
    (
        "carter",
        [
            "Our roads never climb faster than a horse can pull.",
            "A slope that faces the wind will lift a hawk all day. I have watched it from the cart.",
        ],
    ),
];

/// Each villager has two of these.
const REMARKS: [&str; 14] = [
    "My grandmother walked to the sea once. She said that it was mostly water.",
    "Go up any hill at sunrise, and the valleys are full of milk.",
    "Every stream you cross is on its way to the same place.",
    "The river moves its bed a little every year. One day it will want my garden.",
    "If you are lost, walk downhill. You will come to water, and then to somebody.",
    "My brother went to look for the spring, and stayed for the view.",
    "There are eagles where the ground is steep. Look up now and then.",
    "I like the hour before dusk best, when the light comes in sideways.",
    "You can hear a fall long before you see it.",
    "The stones in the river are round because they have come a long way. So is my uncle.",
    "We had a traveller last year who drew maps. He left out my house.",
    "When the gulls come inland, bring the washing in.",
    "A road is only a path that a great many people have agreed with.",
    "I have never needed a clock. The shadow of that hill tells me when to eat.",
];

/// What a villager says next.
#[derive(Debug, PartialEq)]
pub enum Topic {
    Words(String),
    Directions,
    Weather,
}

pub struct Person {
    pub name: String,
    trade: Trade,
    rng: Rng,
}

impl Person {
    pub fn new(speaker: &Speaker, nearby: &NearbyFeatures) -> Self {
        let mut rng = Rng(speaker.figure.variety).named("person");
        let name =
            [&FIRST_SYLLABLES[..], &LAST_SYLLABLES].map(|syllables| syllables[rng.below(syllables.len())]).concat();
        let has_line = |kind: StretchKind| nearby.lines.iter().any(|line| line.kind == kind);
        let local = [
            (MILLER, nearby.buildings.iter().any(|building| building.model == Model::Mill)),
            (FISHER, !nearby.rivers.is_empty() || has_line(StretchKind::Shore)),
            (FARMER, has_line(StretchKind::Field)),
        ];
        let trades: Vec<Trade> =
            local.into_iter().filter(|(_, is_plied)| *is_plied).map(|(trade, _)| trade).chain(ANYWHERE).collect();
        Self { name, trade: if speaker.keeps_inn { INNKEEPER } else { trades[rng.below(trades.len())] }, rng }
    }

    /// Such as `Tamsa the miller`.
    pub fn title(&self) -> String {
        format!("{} the {}", self.name, self.trade.0)
    }

    /// The first thing that anyone says is the way to somewhere.
    pub fn topic(&self, turn: usize, home: &str, nearby: &NearbyFeatures) -> Topic {
        let climate = &nearby.climate;
        let living = match (climate.temperature_c, climate.rainfall_mm) {
            (..5.0, _) => "The winters are long here, so we build thick and low.",
            (_, ..500.0) => "It hardly rains here. Without the water from the hills there would be no one to talk to.",
            (20.0.., _) => "It is hot and wet here, and whatever you drop takes root.",
            _ => "It is mild enough here, and there is always water.",
        };
        let mut rng = self.rng;
        let remark = rng.below(REMARKS.len());
        let mut others = vec![
            Topic::Words(self.trade.1[rng.below(2)].into()),
            Topic::Words(REMARKS[remark].into()),
            Topic::Weather,
            Topic::Words(match rng.below(3) {
                0 => format!("I was born in {home}. {living}"),
                _ => REMARKS[(remark + 1 + rng.below(REMARKS.len() - 1)) % REMARKS.len()].into(),
            }),
        ];
        others.rotate_left(rng.below(4));
        others.insert(0, Topic::Directions);
        others.swap_remove(turn % others.len())
    }
}

/// A forecast, from the hours until the next rain or snow. It is `None` if none comes within two days.
pub fn forecast(falls_in_h: Option<f64>, is_snow: bool) -> String {
    let fall = if is_snow { "snow" } else { "rain" };
    match falls_in_h {
        None => "It will stay dry today and tomorrow. You can take my word for it.".into(),
        Some(..1.0) => format!("This is our {fall}. It does not ask whether you are ready."),
        Some(hours) if hours < 12.0 => {
            format!("There will be {fall} in about {} hours. My knee is never wrong.", hours.round().max(2.0))
        }
        Some(_) => format!("It will hold for now, but there is {fall} coming in a day or so."),
    }
}
