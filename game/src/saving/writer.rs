//! Writes saves on a background thread, so that a slow disk never delays a frame.

use super::thumbnail;
use crate::picture::Picture;
use crate::platform::background::Background;
use std::time::Duration;
use thalweg_engine::{Error, HeightMap, Result};
use thalweg_saves::{Save, Slot};

pub struct Writer {
    /// The save slot, or `None` while a background write owns it.
    slot: Option<Slot>,
    writing: Option<Background<(Slot, Result<()>)>>,
    last_started: Option<Duration>,
    failing: bool,
    /// The thumbnail to store with the next write.
    pub picture: Option<Picture>,
    /// The height map to store with each write, if the world has one.
    pub map: Option<HeightMap>,
}

impl Writer {
    pub fn new(slot: Slot) -> Self {
        Self {
            map: slot.map.clone(),
            slot: Some(slot),
            writing: None,
            last_started: None,
            failing: false,
            picture: None,
        }
    }

    /// Starts a write if one is due and none is in progress. Returns notices for the player, which have also been
    /// logged: that saving has failed, works again, or has set a file aside.
    pub fn tick(&mut self, now: Duration, every: Duration, snapshot: impl FnOnce() -> Save) -> Vec<String> {
        let mut notices = Vec::new();
        if let Some(Ok((mut slot, outcome))) = Background::poll(&mut self.writing) {
            notices = std::mem::take(&mut slot.news);
            self.slot = Some(slot);
            if std::mem::replace(&mut self.failing, outcome.is_err()) != outcome.is_err() {
                let change = match outcome {
                    Ok(()) => "Saving works again".into(),
                    Err(error) => format!("The world is not being saved: {error}"),
                };
                log::warn!("{change}");
                notices.push(change);
            }
        }
        if let Some(mut slot) = self.slot.take_if(|_| self.last_started.is_none_or(|last| now >= last + every)) {
            let save = snapshot();
            let picture = self.picture.take();
            slot.map = self.map.clone();
            self.last_started = Some(now);
            self.writing = Some(Background::start(move || {
                let outcome = write(&mut slot, &save, picture);
                Ok((slot, outcome))
            }));
        }
        notices
    }

    /// Starts the final write, which waits for any write in progress and then releases the slot's lock.
    pub fn finish(self, save: Save) -> Background<()> {
        Background::start(move || {
            let slot = self.writing.map(Background::wait).transpose()?.map(|(slot, _)| slot).or(self.slot);
            let mut slot = slot.ok_or_else(|| Error::Failed("the save was lost to an earlier failure".into()))?;
            slot.map = self.map;
            write(&mut slot, &save, self.picture)
        })
    }
}

fn write(slot: &mut Slot, save: &Save, picture: Option<Picture>) -> Result<()> {
    slot.write(save)?;
    if let Some(Err(error)) = picture.map(|picture| thumbnail::write(&picture, &slot.folder)) {
        log::warn!("the world is saved, but not its picture: {error}");
    }
    Ok(())
}
