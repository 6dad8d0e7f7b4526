//! Stores photos. A photo goes to the screenshots folder, and a small copy of it, its card, to the save's folder. A
//! card carries its own caption and position, so the album does not wait for an autosave and survives a crash.

use crate::picture::Picture;
use serde::{Deserialize, Serialize};
use std::path::{Path, PathBuf};
use thalweg_cli::files;
use thalweg_cli::{PixelFormat, encode_png};
use thalweg_engine::{Error, Result};

const PREFIX: &str = "photo-";
/// The keyword of the PNG text chunk that holds a card's JSON.
const KEYWORD: &str = "thalweg";
const CARD_PX: u32 = 640;
const MAX_NAME_CHARS: usize = 50;

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Card {
    pub caption: String,
    pub position: [f64; 3],
    pub played_s: f64,
    /// The viewpoints of the commissions that the photo fulfils.
    pub fulfils: Vec<[f64; 3]>,
    /// The name of the full photo in the screenshots folder.
    pub file: String,
    #[serde(skip)]
    pub path: PathBuf,
}

fn png(picture: &Picture, path: &Path) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let encoded = encode_png(&mut bytes, picture.size.map(|side| side as usize), PixelFormat::Rgb, &picture.pixels);
    encoded.map(|()| bytes).map_err(|cause| files::cannot_write(path, &cause))
}

/// Writes a picture into `folder`, named after `title` and the time. Returns its path.
pub fn save(picture: &Picture, folder: &Path, title: &str) -> Result<PathBuf> {
    let path = unused_path(folder, title)?;
    files::write_atomic(&path, &png(picture, &path)?).map(|()| path)
}

/// Such as `Lake Thorna 2031-05-04 18.30.12.png`, with only characters that every system allows.
fn unused_path(folder: &Path, title: &str) -> Result<PathBuf> {
    files::create_folder(folder)?;
    let words = title
        .split(|letter: char| !letter.is_alphanumeric() && !"'-,".contains(letter))
        .filter(|word| !word.is_empty());
    let title: String = words.collect::<Vec<_>>().join(" ").chars().take(MAX_NAME_CHARS).collect();
    let stem = format!("{title} {}", jiff::ZonedDateTime::now().strftime("%Y-%m-%d %H.%M.%S"));
    let names =
        (1..).map(
            |number| {
                if number == 1 { format!("{}.png", stem.trim()) } else { format!("{} ({number}).png", stem.trim()) }
            },
        );
    Ok(names.map(|name| folder.join(name)).find(|path| !path.exists()).unwrap_or_default())
}

/// Writes a photo, and its card if the world has a save. Returns the card, and the photo's path.
pub fn store(photo: &Picture, mut card: Card, screenshots: &Path, save: Option<&Path>) -> Result<(Card, PathBuf)> {
    let path = unused_path(screenshots, &card.caption)?;
    card.file = path.file_name().unwrap_or_default().to_string_lossy().into();
    // Both are encoded before either is written, which leaves a crash the least time to come between them.
    let photo_bytes = png(photo, &path)?;
    let card_bytes =
        card_png(&photo.reduced(CARD_PX), &card).map_err(|cause| files::cannot_write(&path, &cause.into()))?;
    let carded = save.map_or(Ok(()), |folder| {
        card.path = folder.join(format!("{PREFIX}{}.png", jiff::Timestamp::now().as_microsecond()));
        files::create_folder(folder).and_then(|()| files::write_atomic(&card.path, &card_bytes))
    });
    files::write_atomic(&path, &photo_bytes).and(carded).map(|()| (card, path))
}

fn card_png(picture: &Picture, card: &Card) -> Result<Vec<u8>, png::EncodingError> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, picture.size[0], picture.size[1]);
    encoder.set_color(png::ColorType::Rgb);
    encoder.add_itxt_chunk(KEYWORD.into(), serde_json::json!(card).to_string())?;
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&picture.pixels)?;
    writer.finish().map(|()| bytes)
}

type Reader = png::Reader<std::io::Cursor<Vec<u8>>>;

fn unreadable(path: &Path, cause: &dyn std::fmt::Display) -> Error {
    Error::Failed(format!(
        "{} is left out of the album: {cause}; restore it from a backup, or delete it",
        path.display()
    ))
}

fn open(path: &Path) -> Result<Reader> {
    let bytes = files::read(path).map_err(|cause| unreadable(path, &cause))?;
    png::Decoder::new(std::io::Cursor::new(bytes)).read_info().map_err(|cause| unreadable(path, &cause))
}

impl Card {
    fn read(path: PathBuf) -> Result<Self> {
        let reader = open(&path)?;
        let text = reader
            .info()
            .utf8_text
            .iter()
            .find(|chunk| chunk.keyword == KEYWORD)
            .and_then(|chunk| chunk.get_text().ok());
        let text = text.ok_or_else(|| unreadable(&path, &"it has lost its caption"))?;
        Ok(Self { path: path.clone(), ..serde_json::from_str(&text).map_err(|cause| unreadable(&path, &cause))? })
    }

    pub fn picture(&self) -> Result<Picture> {
        let bytes = files::read(&self.path).map_err(|cause| unreadable(&self.path, &cause))?;
        Picture::from_png(&bytes, CARD_PX).map_err(|cause| unreadable(&self.path, &cause))
    }
}

/// The cards in a save's folder, oldest first. One that cannot be read is logged, and left where it is.
pub fn list(save: &Path) -> Vec<Card> {
    let entries = std::fs::read_dir(save).into_iter().flatten().flatten();
    let is_card = |name: &str| name.starts_with(PREFIX) && name.ends_with(".png");
    let mut paths: Vec<PathBuf> =
        entries.filter(|entry| entry.file_name().to_str().is_some_and(is_card)).map(|entry| entry.path()).collect();
    paths.sort();
    paths.into_iter().filter_map(|path| Card::read(path).inspect_err(|error| log::warn!("{error}")).ok()).collect()
}
