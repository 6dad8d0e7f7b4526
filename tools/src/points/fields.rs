//! Cuts a line into fields.

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Separator {
    Letter(u8),
    Spaces,
}

impl Separator {
    /// By Excel's `sep=;`.
    pub fn declared_by(line: &str) -> Option<Self> {
        match line.trim_matches('"').strip_prefix("sep=")?.as_bytes() {
            [letter] => Some(Self::Letter(*letter)),
            _ => None,
        }
    }

    /// Commas come after the others, since beside those they are decimal commas.
    pub fn of(line: &str) -> Self {
        let unquoted: String = line.split('"').step_by(2).collect::<Vec<_>>().join("q");
        let is_comma_padded = unquoted.split(',').any(|part| part.trim() != part || part.is_empty());
        let is_spaced = unquoted.split_whitespace().count() > 1 && !unquoted.contains(char::is_alphabetic);
        match [b';', b'|', b'\t'].into_iter().find(|letter| unquoted.contains(char::from(*letter))) {
            Some(b'\t') if is_comma_padded && unquoted.contains(",\t") => Self::Letter(b','),
            Some(letter) => Self::Letter(letter),
            None if unquoted.contains(',') && (is_comma_padded || !is_spaced) => Self::Letter(b','),
            None => Self::Spaces,
        }
    }

    pub fn is_in(self, line: &str) -> bool {
        matches!(self, Self::Letter(letter) if line.contains(char::from(letter)))
    }
}

/// Each without its quotes and the spaces around it.
pub fn split(line: &str, separator: Option<Separator>) -> Vec<String> {
    let line = line.replace(['“', '”'], "\"");
    // A position that is copied from a program may come in brackets.
    let line = line.strip_prefix(['(', '[']).and_then(|rest| rest.strip_suffix([')', ']'])).unwrap_or(&line);
    let bare = |field: &str| field.trim().trim_matches(['"', '\'']).trim().to_string();
    let fields: Vec<String> = match separator.unwrap_or_else(|| Separator::of(line)) {
        Separator::Spaces => line.split_whitespace().map(bare).collect(),
        Separator::Letter(letter) if !line.contains('"') => line.split(char::from(letter)).map(bare).collect(),
        Separator::Letter(letter) => {
            let mut builder = csv::ReaderBuilder::new();
            let mut reader =
                builder.delimiter(letter).has_headers(false).buffer_capacity(line.len()).from_reader(line.as_bytes());
            reader.records().flatten().flat_map(|record| record.iter().map(bare).collect::<Vec<_>>()).collect()
        }
    };
    match &fields[..] {
        // A spreadsheet that did not know the separator has taken the whole row for one cell.
        [whole] if line.starts_with('"') && !whole.contains('"') => split(whole, None),
        _ => fields,
    }
}
