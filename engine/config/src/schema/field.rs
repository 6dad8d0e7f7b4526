//! Defines the `Field` trait, by which a key's value is read, written and described, and the error for an invalid
//! value.

use toml::Value;

/// The inclusive range of a number, or of every number in a list.
pub type Limits = (f64, f64);
pub const UNLIMITED: Limits = (f64::MIN, f64::MAX);

/// An invalid value: the path of its key, and what is wrong with it.
#[derive(Debug)]
pub struct KeyError {
    pub path: Vec<String>,
    pub problem: String,
}

impl KeyError {
    pub fn at(path: &str, problem: impl Into<String>) -> Self {
        Self {
            path: path.split('.').filter(|part| !part.is_empty()).map(Into::into).collect(),
            problem: problem.into(),
        }
    }

    pub(super) fn wrong(value: &Value, expected: &str) -> Self {
        Self::at("", format!("{value} is not allowed; use {expected}"))
    }

    /// Prepends a parent key or list index to the error's path.
    pub fn under(mut self, key: impl ToString) -> Self {
        self.path.insert(0, key.to_string());
        self
    }
}

/// The description of one settings or recipe key. It has enough information to build a menu control for the key.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct KeyInfo {
    /// The key's dotted path, such as `view.distance_m`.
    pub key: String,
    /// What the key means, including its unit.
    pub about: String,
    /// The values that the key accepts, described in words.
    pub accepts: String,
    /// The key's default value, as TOML text.
    pub default: String,
    /// The minimum and maximum of a numeric key, or of each number in a list.
    pub range: Option<[f64; 2]>,
    /// The allowed words, if the key is a choice among a few. Otherwise this is empty.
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

/// A value that can be read from and written to a TOML file.
// Hidden, because it is not public API, and would otherwise appear on every settings type.
#[doc(hidden)]
pub trait Field {
    const CHOICES: &'static [&'static str] = &[];

    /// Merges `value` into `self`, so that any keys that `value` omits keep their current values.
    fn read(&mut self, value: &Value, limits: Limits) -> Result<(), KeyError>;
    fn write(&self) -> Value;
    fn accepts(limits: Limits) -> String;
    /// Lists the keys nested in this value.
    fn keys(_prefix: &str, _out: &mut Vec<KeyInfo>) {}
}

/// The candidate that is spelled most like `word`.
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> &'a str {
    let word = word.to_lowercase();
    let similarity = |candidate: &str| {
        let leaf = candidate.rsplit('.').next().unwrap_or(candidate);
        let like =
            |other: &str| strsim::jaro_winkler(&word, other) + strsim::normalized_damerau_levenshtein(&word, other);
        like(candidate).max(like(leaf))
    };
    candidates.into_iter().max_by(|a, b| similarity(a).total_cmp(&similarity(b))).unwrap_or_default()
}

/// A remark for a message that names the candidate of which `word` may be a misspelling. It is empty if there is none.
pub fn spelling_hint<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> String {
    let nearest = nearest(word, candidates);
    let is_alike = strsim::normalized_damerau_levenshtein(&word.to_lowercase(), nearest) > 0.55;
    if is_alike { format!(" (the nearest is `{nearest}`)") } else { String::new() }
}

/// Every key of `T`, depth first.
pub fn keys_of<T: Field>() -> Vec<KeyInfo> {
    let mut keys = Vec::new();
    T::keys("", &mut keys);
    keys
}

pub fn unknown_key<T: Field>(key: &str) -> KeyError {
    let keys = keys_of::<T>();
    let nearest = nearest(key, keys.iter().map(|known| known.key.as_str()));
    KeyError::at("", format!("unknown key; the nearest known one is `{nearest}`")).under(key)
}

/// The index of `value` in `names`, ignoring case.
pub fn choose(value: &Value, names: &[&str]) -> Result<usize, KeyError> {
    let text = value.as_str().unwrap_or_default().trim();
    let found = names.iter().position(|name| name.eq_ignore_ascii_case(text));
    found.ok_or_else(|| KeyError::wrong(value, &format!("one of {}", names.join(", "))))
}
