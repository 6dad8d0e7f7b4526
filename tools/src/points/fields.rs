//! Splits a line of a position list into fields.

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Separator {
    Character(u8),
    Spaces,
}

impl Separator {
    /// The separator that an Excel `sep=;` line declares, if `line` is such a line.
    pub fn declared_by(line: &str) -> Option<Self> {
        match line.trim_matches('"').strip_prefix("sep=")?.as_bytes() {
            [character] => Some(Self::Character(*character)),
            _ => None,
        }
    }

    /// Guesses a line's separator. Commas have the lowest priority, because next to another separator they are decimal
    /// commas.
    pub fn of(line: &str) -> Self {
        let unquoted: String = line.split('"').step_by(2).collect::<Vec<_>>().join("q");
        let is_comma_padded = unquoted.split(',').any(|part| part.trim() != part || part.is_empty());
        let is_spaced = unquoted.split_whitespace().count() > 1 && !unquoted.contains(char::is_alphabetic);
        match [b';', b'|', b'\t'].into_iter().find(|character| unquoted.contains(char::from(*character))) {
            Some(b'\t') if is_comma_padded && unquoted.contains(",\t") => Self::Character(b','),
            Some(character) => Self::Character(character),
            None if unquoted.contains(',') && (is_comma_padded || !is_spaced) => Self::Character(b','),
            None => Self::Spaces,
        }
    }

    pub fn is_in(self, line: &str) -> bool {
        matches!(self, Self::Character(character) if line.contains(char::from(character)))
    }
}

/// Splits a line into fields, and strips the quotes and spaces around each.
pub fn split(line: &str, separator: Option<Separator>) -> Vec<String> {
    let line = line.replace(['“', '”'], "\"");
    // A position that is copied from a program may come in brackets.
    let line = line.strip_prefix(['(', '[']).and_then(|rest| rest.strip_suffix([')', ']'])).unwrap_or(&line);
    let unquote = |field: &str| field.trim().trim_matches(['"', '\'']).trim().to_string();
    let fields: Vec<String> = match separator.unwrap_or_else(|| Separator::of(line)) {
        Separator::Spaces => line.split_whitespace().map(unquote).collect(),
        Separator::Character(character) if !line.contains('"') => {
            line.split(char::from(character)).map(unquote).collect()
        }
        Separator::Character(character) => {
            let mut builder = csv::ReaderBuilder::new();
            let mut reader = builder
                .delimiter(character)
                .has_headers(false)
                .buffer_capacity(line.len())
                .from_reader(line.as_bytes());
            reader.records().flatten().flat_map(|record| record.iter().map(unquote).collect::<Vec<_>>()).collect()
        }
    };
    match &fields[..] {
        // A spreadsheet that did not know the separator has taken the whole row for one cell.
        [whole] if line.starts_with('"') && !whole.contains('"') => split(whole, None),
        _ => fields,
    }
}
