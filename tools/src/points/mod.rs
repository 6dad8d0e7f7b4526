//! Parses lists of positions, as people type them and as spreadsheets save them.

mod fields;
mod numbers;

use fields::Separator;
use numbers::{NumberError, has_decimal_comma, may_mark_thousands, number};
use thalweg_engine::check_position;

/// The names that a header may give the x and z columns, ignoring any unit.
const EAST: [&str; 3] = ["x", "east", "easting"];
const SOUTH: [&str; 3] = ["z", "south", "southing"];
/// The values that a spreadsheet writes for a failed formula. They start with `#`, but are not comments.
const FAILED_CELLS: [&str; 7] = ["#N/A", "#DIV/0!", "#REF!", "#VALUE!", "#NAME?", "#NUM!", "#NULL!"];
const NOT_TWO: &str = "a position is two numbers with a comma between, such as -500,20.5";
const MAY_BE_DECIMAL: &str = "this is ambiguous, as a comma may be a decimal comma; use decimal points, or put \
    semicolons between the columns. If there are more columns, name x and z in a header";

/// A line-by-line parser, which remembers what the earlier lines have shown about the format.
#[derive(Default)]
pub struct PointList {
    /// The separator that Excel's `sep=` line declared.
    separator: Option<Separator>,
    header: Option<Header>,
    has_begun: bool,
    has_decimal_commas: bool,
}

struct Header {
    columns: usize,
    separator: Separator,
    /// The indices of the x and z columns, if the header names them.
    named: Option<[usize; 2]>,
}

pub enum Line {
    Point([f64; 2]),
    /// An empty line, a comment, or a header that names the columns.
    Nothing,
    /// Text before the first point.
    Title,
    /// A comment that has as many fields as the header.
    RowLikeComment,
}

impl PointList {
    /// Parses the next line. The error says what is wrong with it.
    pub fn read(&mut self, line: &str) -> Result<Line, String> {
        let line = line.trim_matches(|character: char| character.is_whitespace() && character != '\t');
        if let Some(separator) = Separator::declared_by(line) {
            self.separator = Some(separator);
            return Ok(Line::Nothing);
        }
        // A header that names the columns determines the separator, whatever other characters a row contains.
        let named = self.header.as_ref().filter(|header| header.named.is_some());
        let separator = self.separator.or(named.map(|header| header.separator).filter(|own| own.is_in(line)));
        // Under such a header, a row's label may begin with `#` without being a comment.
        let is_comment = line.starts_with('#')
            && !FAILED_CELLS.iter().any(|cell| line.starts_with(cell))
            && (named.is_none() || self.point(&fields::split(line, separator)).is_err());
        let line = if is_comment { line.trim_start_matches('#') } else { line };
        let fields = fields::split(line, separator);
        let is_row_like =
            named.is_some_and(|header| header.columns == fields.len()) && fields.iter().any(|field| is_value(field));
        if is_comment && is_row_like {
            return Ok(Line::RowLikeComment);
        }
        if fields.iter().all(|field| field.is_empty()) || (is_comment && self.has_begun) {
            return Ok(Line::Nothing);
        }
        let header = Header::of(&fields, separator.unwrap_or_else(|| Separator::of(line)));
        if header.named.is_some() {
            self.header = Some(header);
            return Ok(Line::Nothing);
        }
        if is_comment {
            return Ok(Line::Nothing);
        }
        self.has_decimal_commas |= fields.iter().any(|field| has_decimal_comma(field));
        let at = match self.point(&fields) {
            Ok(at) => at,
            Err(_) if !self.has_begun && is_prose(&fields, self.header.as_ref()) => {
                self.header = self.header.take().filter(|known| known.named.is_some()).or(Some(header));
                return Ok(Line::Title);
            }
            Err(problem) => return Err(problem),
        };
        check_position(at).map_err(|error| error.to_string())?;
        self.has_begun = true;
        Ok(Line::Point(at))
    }

    fn point(&self, fields: &[String]) -> Result<[f64; 2], String> {
        let read = |field: &String| {
            if self.has_decimal_commas && may_mark_thousands(field) {
                return Err(format!(
                    "`{field}` is ambiguous among decimal commas, as its point may mark thousands; leave that mark out"
                ));
            }
            number(field).map_err(|error| match error {
                NumberError::NotANumber if field.is_empty() => "a cell is empty; give both x and z".into(),
                NumberError::NotANumber => format!("`{field}` is no number; {NOT_TWO}"),
                NumberError::Ambiguous => format!(
                    "`{field}` is ambiguous, as its comma may be a decimal comma or mark thousands; use a decimal point"
                ),
            })
        };
        let used = fields.iter().rposition(|field| !field.is_empty()).map_or(0, |last| last + 1);
        if let Some(Header { columns, named: Some([east, south]), .. }) = self.header {
            return match (fields.get(east), fields.get(south)) {
                _ if used > columns => Err(format!("it has more fields than the header, so {MAY_BE_DECIMAL}")),
                (Some(east), Some(south)) => Ok([read(east)?, read(south)?]),
                _ => Err("it has fewer fields than the header; give both x and z".into()),
            };
        }
        let numbers: Vec<&String> =
            fields.iter().filter(|field| number(field) != Err(NumberError::NotANumber)).collect();
        let has_typo = fields.iter().any(|field| starts_as_number(field) && !numbers.contains(&field));
        match numbers[..] {
            [east, south] if !has_typo => Ok([read(east)?, read(south)?]),
            [_, _, _, ..] => Err(format!("it has {} numbers, so {MAY_BE_DECIMAL}", numbers.len())),
            _ => Err(NOT_TWO.into()),
        }
    }
}

impl Header {
    fn of(fields: &[String], separator: Separator) -> Self {
        let column = |names: [&str; 3]| {
            let is_match = |field: &String| {
                let field = field.to_lowercase();
                let mut words = field.split(|character: char| !character.is_alphanumeric());
                words.any(|word| names.contains(&word))
            };
            fields.iter().position(is_match)
        };
        let named = column(EAST).zip(column(SOUTH)).filter(|(east, south)| east != south);
        let has_numbers = fields.iter().any(|field| number(field).is_ok());
        Self { columns: fields.len(), separator, named: named.filter(|_| !has_numbers).map(Into::into) }
    }
}

fn starts_as_number(field: &str) -> bool {
    field.trim_start_matches(['-', '+', '.', '−']).starts_with(|first: char| first.is_ascii_digit())
}

/// Whether a field is a number, or a typing mistake or formula error where a number was meant.
fn is_value(field: &str) -> bool {
    starts_as_number(field) || field.parse::<f64>().is_ok() || FAILED_CELLS.contains(&field)
}

/// Whether a line is a title, a header or a row of units, as opposed to a position with a mistake in it.
fn is_prose(fields: &[String], header: Option<&Header>) -> bool {
    let written: Vec<&String> = fields.iter().filter(|field| !field.is_empty()).collect();
    if header.is_some_and(|header| header.named.is_some()) {
        return !written.iter().any(|field| is_value(field));
    }
    let numbers = written.iter().filter(|field| number(field).is_ok()).count();
    !is_value(written[0]) && written[0].contains(char::is_alphabetic) && numbers < 2
}
