//! Implements `Field` for each type of value that a key can have.

use super::field::{Field, KeyError, KeyInfo, Limits};
use toml::Value;

fn number<T: Field>(value: &Value, limits: Limits, parse: fn(&str) -> Option<f64>) -> Result<f64, KeyError> {
    let expected = T::accepts(limits);
    let found = match value {
        Value::Integer(whole) => Some(*whole as f64),
        Value::Float(real) => Some(*real),
        Value::String(text) if text.contains(',') => {
            return Err(KeyError::wrong(value, &format!("a decimal point and no comma, in {expected}")));
        }
        Value::String(text) => parse(text.trim()),
        _ => None,
    };
    match found {
        Some(found) if found.is_nan() => Err(KeyError::at("", format!("NaN is not a number; use {expected}"))),
        Some(found) if found < 0.0 && limits.0 >= 0.0 => {
            Err(KeyError::at("", format!("{value} is negative; use {expected}")))
        }
        Some(found) if (limits.0..=limits.1).contains(&found) => Ok(found),
        Some(_) => Err(KeyError::at("", format!("{value} is out of range; use {expected}"))),
        None => Err(KeyError::wrong(value, &expected)),
    }
}

impl Field for f32 {
    fn read(&mut self, value: &Value, limits: Limits) -> Result<(), KeyError> {
        *self = number::<Self>(value, limits, |text| text.parse().ok())? as f32;
        Ok(())
    }
    fn write(&self) -> Value {
        // The value is widened through its shortest decimal form, so that 0.1 is not printed as 0.10000000149. That
        // form is used only if it reads back exactly: reading rounds twice, to f64 and then to f32, which turns
        // 7.038531e-26 into a neighbouring float.
        let shortest = self.to_string().parse::<f64>().ok().filter(|shortest| *shortest as f32 == *self);
        Value::Float(shortest.unwrap_or(f64::from(*self)))
    }
    fn accepts(limits: Limits) -> String {
        format!("a number from {} to {}", limits.0, limits.1)
    }
}

impl Field for u32 {
    fn read(&mut self, value: &Value, limits: Limits) -> Result<(), KeyError> {
        let found = number::<Self>(value, limits, |text| text.parse().ok())?;
        if found.fract() != 0.0 {
            return Err(KeyError::wrong(value, &Self::accepts(limits)));
        }
        *self = found as u32;
        Ok(())
    }
    fn write(&self) -> Value {
        Value::Integer((*self).into())
    }
    fn accepts(limits: Limits) -> String {
        format!("a whole number from {} to {}", limits.0, limits.1)
    }
}

/// A size counted in units of `UNIT` bytes, which may also be written as text such as "2 MiB".
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Size<const UNIT: u64>(pub(crate) u64);
pub type Bytes = Size<1>;
// The size is a literal because the API reference would show an expression under a private name.
pub type Mebibytes = Size<1_048_576>;

impl<const UNIT: u64> Size<UNIT> {
    /// The size in bytes.
    pub fn bytes(self) -> usize {
        usize::try_from(self.0 * UNIT).unwrap_or(usize::MAX)
    }

    fn parse(text: &str) -> Option<f64> {
        let (amount, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
        let unit_bytes = match unit.to_lowercase().as_str() {
            "" => UNIT,
            "b" | "byte" | "bytes" => 1,
            "k" | "kib" => 1 << 10,
            "m" | "mib" => 1 << 20,
            "g" | "gib" => 1 << 30,
            "kb" => 1_000,
            "mb" => 1_000_000,
            "gb" => 1_000_000_000,
            _ => return None,
        };
        Some(amount.trim().parse::<f64>().ok()? * unit_bytes as f64 / UNIT as f64)
    }
}

impl<const UNIT: u64> Field for Size<UNIT> {
    fn read(&mut self, value: &Value, limits: Limits) -> Result<(), KeyError> {
        self.0 = number::<Self>(value, limits, Self::parse)?.ceil() as u64;
        Ok(())
    }
    fn write(&self) -> Value {
        Value::Integer(self.0 as i64)
    }
    fn accepts(limits: Limits) -> String {
        let unit = if UNIT == 1 { "bytes" } else { "MiB" };
        let example = if UNIT == 1 { "2 MiB" } else { "1 GiB" };
        format!("{} to {} {unit}, or a size such as \"{example}\"", limits.0, limits.1)
    }
}

impl Field for bool {
    fn read(&mut self, value: &Value, limits: Limits) -> Result<(), KeyError> {
        *self = value.as_bool().ok_or_else(|| KeyError::wrong(value, &Self::accepts(limits)))?;
        Ok(())
    }
    fn write(&self) -> Value {
        Value::Boolean(*self)
    }
    fn accepts(_: Limits) -> String {
        "true or false".into()
    }
}

impl Field for String {
    fn read(&mut self, value: &Value, _: Limits) -> Result<(), KeyError> {
        *self = value.as_str().ok_or_else(|| KeyError::wrong(value, "text in quotes"))?.into();
        Ok(())
    }
    fn write(&self) -> Value {
        Value::String(self.clone())
    }
    fn accepts(_: Limits) -> String {
        "text".into()
    }
}

/// An sRGB colour, written `"#rrggbb"`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Colour(pub u32);

impl Colour {
    /// Converts to linear light, using the gamma of 2 that the whole engine uses.
    #[inline]
    pub fn linear(self) -> glam::Vec3 {
        let [_, red, green, blue] = self.0.to_be_bytes().map(|byte| f32::from(byte) / 255.0);
        glam::Vec3::new(red * red, green * green, blue * blue)
    }
}

impl Field for Colour {
    fn read(&mut self, value: &Value, limits: Limits) -> Result<(), KeyError> {
        let digits = value.as_str().and_then(|text| text.strip_prefix('#'));
        let digits = digits.filter(|digits| digits.len() == 6 && !digits.starts_with('+'));
        let parsed = digits.and_then(|digits| u32::from_str_radix(digits, 16).ok());
        self.0 = parsed.ok_or_else(|| KeyError::wrong(value, &Self::accepts(limits)))?;
        Ok(())
    }
    fn write(&self) -> Value {
        Value::String(format!("#{:06x}", self.0))
    }
    fn accepts(_: Limits) -> String {
        "a colour such as \"#5a7a3c\"".into()
    }
}

impl Field for [f32; 2] {
    fn read(&mut self, value: &Value, limits: Limits) -> Result<(), KeyError> {
        let Some([first, second]) = value.as_array().map(Vec::as_slice) else {
            return Err(KeyError::wrong(value, &Self::accepts(limits)));
        };
        self[0].read(first, limits)?;
        self[1].read(second, limits)
    }
    fn write(&self) -> Value {
        Value::Array(self.iter().map(Field::write).collect())
    }
    fn accepts(limits: Limits) -> String {
        format!("two numbers from {} to {}", limits.0, limits.1)
    }
}

/// The maximum length of any list. It bounds the time that a valid recipe can take to generate.
pub const MAX_LIST_LENGTH: usize = 32;

impl<T: Field + Default> Field for Vec<T> {
    /// Replaces the list, unless its entries are tables with a `name`. Each such table edits the entry with the same
    /// name, or is appended if there is none.
    fn read(&mut self, value: &Value, limits: Limits) -> Result<(), KeyError> {
        let items = value.as_array().ok_or_else(|| KeyError::wrong(value, &Self::accepts(limits)))?;
        if items.is_empty() || T::default().write().get("name").is_none() {
            self.clear();
        }
        let inherited = self.len();
        for (index, item) in items.iter().enumerate() {
            let named =
                item.get("name").and_then(|name| self.iter().position(|old| old.write().get("name") == Some(name)));
            let slot = named.unwrap_or(self.len());
            if slot == MAX_LIST_LENGTH {
                let problem = match inherited {
                    0 => format!("the list is too long; use at most {MAX_LIST_LENGTH} entries"),
                    _ => format!(
                        "the list is too long, as the base's {inherited} entries count too; add at most {} to them, or \
                         start from `base = \"none\"` and use at most {MAX_LIST_LENGTH}",
                        MAX_LIST_LENGTH - inherited
                    ),
                };
                return Err(KeyError::at("", problem));
            }
            if named.is_none() {
                self.push(T::default());
            }
            self[slot].read(item, limits).map_err(|error| error.under(index))?;
        }
        Ok(())
    }
    fn write(&self) -> Value {
        Value::Array(self.iter().map(Field::write).collect())
    }
    fn accepts(limits: Limits) -> String {
        format!("a list, each {}", T::accepts(limits))
    }
    fn keys(prefix: &str, out: &mut Vec<KeyInfo>) {
        T::keys(prefix, out);
    }
}
