//! Parses numbers with the decimal and thousands separators of different locales.

#[derive(Debug, PartialEq)]
pub enum NumberError {
    NotANumber,
    /// The comma could be a decimal comma or a thousands separator, as in `1,500`.
    Ambiguous,
}

/// The characters that can separate groups of three digits, besides a point or a comma.
const GROUP_SEPARATORS: [char; 5] = [' ', '\u{a0}', '\u{202f}', '\'', '’'];

/// Parses a number. A single point is always read as a decimal point.
pub fn number(field: &str) -> Result<f64, NumberError> {
    let parse = |text: &str| text.parse().ok().filter(|number: &f64| number.is_finite()).ok_or(NumberError::NotANumber);
    let field = field.replace('−', "-");
    if let Ok(plain) = parse(&field) {
        return Ok(plain);
    }
    if !field.contains(|character: char| character.is_ascii_digit()) {
        return Err(NumberError::NotANumber);
    }
    let count = |mark: char| field.matches(mark).count();
    let decimal = field.rfind(['.', ',']).filter(|last| count(char::from(field.as_bytes()[*last])) == 1);
    let whole = &field[..decimal.unwrap_or(field.len())];
    let fraction = decimal.map_or("0", |mark| &field[mark + 1..]);
    let groups: Vec<&str> =
        whole.split(|character| GROUP_SEPARATORS.contains(&character) || ['.', ','].contains(&character)).collect();
    let is_group = |group: &str| group.len() == 3 && group.bytes().all(|byte| byte.is_ascii_digit());
    let lead = groups[0].trim_start_matches(['-', '+']);
    let may_lead = (1..=3).contains(&lead.len()) && !lead.starts_with('0');
    if groups.len() > 1 && !(may_lead && groups[1..].iter().all(|group| is_group(group))) {
        return Err(NumberError::NotANumber);
    }
    let value = parse(&format!("{}.{fraction}", groups.concat()))?;
    if groups.len() == 1 && may_lead && is_group(fraction) { Err(NumberError::Ambiguous) } else { Ok(value) }
}

/// Whether a field is a number with a decimal comma, such as `1.200,5`.
pub fn has_decimal_comma(field: &str) -> bool {
    field.matches(',').count() == 1 && field.rfind(',') > field.rfind('.') && number(field).is_ok()
}

/// Whether a field's point could be a thousands separator to someone who writes decimal commas, as in `1.500`.
pub fn may_mark_thousands(field: &str) -> bool {
    !field.contains(',') && number(&field.replace('.', ",")) == Err(NumberError::Ambiguous)
}
