//! What every key can do: be read, be written and describe itself; and what goes wrong.

use toml::Value;

/// The inclusive range of a number, or of every number in a list.
pub type Limits = (f64, f64);
pub const UNLIMITED: Limits = (f64::MIN, f64::MAX);

/// A wrong value, and the dotted path of its key.
#[derive(Debug)]
pub struct Fault {
    pub path: Vec<String>,
    pub problem: String,
}

impl Fault {
    pub fn at(path: &str, problem: impl Into<String>) -> Self {
        Self {
            path: path.split('.').filter(|part| !part.is_empty()).map(Into::into).collect(),
            problem: problem.into(),
        }
    }

    pub(super) fn wrong(value: &Value, expected: &str) -> Self {
        Self::at("", format!("{value} is not allowed; use {expected}"))
    }

    pub fn under(mut self, key: impl ToString) -> Self {
        self.path.insert(0, key.to_string());
        self
    }
}

/// What there is to know about one key of the settings or of a recipe: enough for a control in a menu.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct KeyInfo {
    /// Dotted, such as `view.distance_m`.
    pub key: String,
    /// What it means, with its unit.
    pub about: String,
    /// What it takes, in words.
    pub accepts: String,
    /// As TOML.
    pub default: String,
    /// The least and the most, for a number or for each number of a list.
    pub range: Option<[f64; 2]>,
    /// The words that it takes, if it is one of a few.
    pub choices: &'static [&'static str],
}

impl KeyInfo {
    pub(crate) fn new<T: Field>(key: String, about: &str, default: &T, limits: Limits) -> Self {
        Self {
            key,
            about: about.trim().into(),
            accepts: T::accepts(limits),
            default: default.write().to_string(),
            range: (limits != UNLIMITED).then_some(limits.into()),
            choices: T::CHOICES,
        }
    }
}

/// A value that can stand in a TOML file.
// Hidden, because it would show on every type of the settings, and is not offered.
#[doc(hidden)]
pub trait Field {
    const CHOICES: &'static [&'static str] = &[];

    /// Lays `value` over what is there, so that keys left out keep their values.
    fn read(&mut self, value: &Value, limits: Limits) -> Result<(), Fault>;
    fn write(&self) -> Value;
    fn accepts(limits: Limits) -> String;
    /// Lists the keys nested in this value.
    fn keys(_prefix: &str, _out: &mut Vec<KeyInfo>) {}
}

/// The candidate that is spelled most like `word`.
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> &'a str {
    let word = word.to_lowercase();
    let likeness = |candidate: &str| {
        let leaf = candidate.rsplit('.').next().unwrap_or(candidate);
        let like =
            |other: &str| strsim::jaro_winkler(&word, other) + strsim::normalized_damerau_levenshtein(&word, other);
        like(candidate).max(like(leaf))
    };
    candidates.into_iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b))).unwrap_or_default()
}

/// Every key of `T`, depth first.
pub fn keys_of<T: Field>() -> Vec<KeyInfo> {
    let mut keys = Vec::new();
    T::keys("", &mut keys);
    keys
}

pub fn unknown_key<T: Field>(key: &str) -> Fault {
    let keys = keys_of::<T>();
    let nearest = nearest(key, keys.iter().map(|known| known.key.as_str()));
    Fault::at("", format!("unknown key; the nearest known one is `{nearest}`")).under(key)
}

/// Which of `names` a value is.
pub fn choose(value: &Value, names: &[&str]) -> Result<usize, Fault> {
    let text = value.as_str().unwrap_or_default().trim();
    let found = names.iter().position(|name| name.eq_ignore_ascii_case(text));
    found.ok_or_else(|| Fault::wrong(value, &format!("one of {}", names.join(", "))))
}
