//! Defines the macros that declare tables of keys and enums of choices.

/// Declares a TOML table: `name: Type = default, lowest => highest;` with the range optional.
macro_rules! table {
    ($(#[$meta:meta])* $name:ident {
        $($(#[doc = $doc:literal])+ $field:ident: $kind:ty = $default:expr $(, $low:expr => $high:expr)?;)+
    }) => {
        $(#[$meta])*
        #[derive(Debug, Clone, PartialEq)]
        pub struct $name { $($(#[doc = $doc])+ pub $field: $kind,)+ }

        impl Default for $name {
            fn default() -> Self {
                Self { $($field: $default,)+ }
            }
        }

        const _: () = {
            use $crate::schema::{KeyError, Field, KeyInfo, Limits, UNLIMITED, unknown_key};
            impl Field for $name {
                fn read(&mut self, value: &toml::Value, _: Limits) -> Result<(), KeyError> {
                    let names = || [$(stringify!($field)),+].join(", ");
                    let wrong = || KeyError::at("", format!("{value} is not allowed; this is a table of keys: {}", names()));
                    for (key, value) in value.as_table().ok_or_else(wrong)? {
                        match key.as_str() {
                            $(stringify!($field) => self.$field
                                .read(value, [$(($low as f64, $high as f64),)? UNLIMITED][0])
                                .map_err(|error| error.under(key))?,)+
                            _ => return Err(unknown_key::<Self>(key)),
                        }
                    }
                    Ok(())
                }
                fn write(&self) -> toml::Value {
                    toml::Value::Table([$((stringify!($field).into(), self.$field.write()),)+].into_iter().collect())
                }
                fn accepts(_: Limits) -> String {
                    "a table".into()
                }
                fn keys(prefix: &str, out: &mut Vec<KeyInfo>) {
                    let defaults = Self::default();
                    $(
                        let key = format!("{prefix}{}", stringify!($field));
                        let limits = [$(($low as f64, $high as f64),)? UNLIMITED][0];
out.push(KeyInfo::new(key.clone(), concat!($($doc),+), &defaults.$field, limits));
                        <$kind>::keys(&format!("{key}."), out);
                    )+
                }
            }
        };
    };
}
pub(crate) use table;

/// Declares an enum in which each variant has a name as text. The first variant is the default.
#[macro_export]
macro_rules! named {
    ($(#[$meta:meta])* $name:ident { $($(#[$variant_meta:meta])* $variant:ident = $word:literal,)+ }) => {
        $(#[$meta])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum $name { $(#[doc = concat!("`", $word, "`")] $(#[$variant_meta])* $variant,)+ }

        impl $name {
            /// Every choice.
            pub const ALL: &[Self] = &[$(Self::$variant,)+];

            /// The word that stands for this choice in files.
            pub fn name(self) -> &'static str {
                [$($word,)+][self as usize]
            }
        }

        impl Default for $name {
            fn default() -> Self {
                Self::ALL[0]
            }
        }
    };
}

/// Declares a `named!` enum that can be a key's value. In a file it is written as the name of a variant.
macro_rules! choice {
    ($(#[$meta:meta])* $name:ident { $($(#[$variant_meta:meta])* $variant:ident = $word:literal,)+ }) => {
        $crate::named! { $(#[$meta])* $name { $($(#[$variant_meta])* $variant = $word,)+ } }

        const _: () = {
            use $crate::schema::{KeyError, Field, Limits, choose};
            impl Field for $name {
                const CHOICES: &'static [&'static str] = &[$($word,)+];

                fn read(&mut self, value: &toml::Value, _: Limits) -> Result<(), KeyError> {
                    *self = Self::ALL[choose(value, Self::CHOICES)?];
                    Ok(())
                }
                fn write(&self) -> toml::Value {
                    self.name().into()
                }
                fn accepts(_: Limits) -> String {
                    format!("one of {}", Self::CHOICES.join(", "))
                }
            }
        };
    };
}
pub(crate) use choice;
