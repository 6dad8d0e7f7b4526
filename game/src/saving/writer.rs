//! Writes saves on a thread of its own, so that a slow disk never costs a frame.

use super::picture::Picture;
use crate::platform::background::Background;
use std::time::Duration;
use thalweg_engine::{Error, Result};
use thalweg_saves::{Save, Slot};

pub struct Writer {
    /// Here while no write is under way.
    slot: Option<Slot>,
    writing: Option<Background<(Slot, Result<()>)>>,
    last_started: Option<Duration>,
    failing: bool,
    /// It goes with the next write.
    pub picture: Option<Picture>,
}

impl Writer {
    pub fn new(slot: Slot) -> Self {
        Self { slot: Some(slot), writing: None, last_started: None, failing: false, picture: None }
    }

    /// Starts a write if one is due and none is under way. Returns news, which has been logged too: that saving
    /// fails, works again, or has set a file aside.
    pub fn tick(&mut self, now: Duration, every: Duration, snapshot: impl FnOnce() -> Save) -> Vec<String> {
        let mut news = Vec::new();
        if let Some(Ok((mut slot, outcome))) = Background::poll(&mut self.writing) {
            news = std::mem::take(&mut slot.news);
            self.slot = Some(slot);
            if std::mem::replace(&mut self.failing, outcome.is_err()) != outcome.is_err() {
                let change = match outcome {
                    Ok(()) => "Saving works again".into(),
                    Err(error) => format!("The world is not being saved: {error}"),
                };
                log::warn!("{change}");
                news.push(change);
            }
        }
        if let Some(mut slot) = self.slot.take_if(|_| self.last_started.is_none_or(|last| now >= last + every)) {
            let save = snapshot();
            let picture = self.picture.take();
            self.last_started = Some(now);
            self.writing = Some(Background::start(move || {
                let outcome = write(&mut slot, &save, picture);
                Ok((slot, outcome))
            }));
        }
        news
    }

    /// Writes a last time and gives up the lock.
    pub fn finish(self, save: Save) -> Background<()> {
        Background::start(move || {
            let slot = self.writing.map(Background::wait).transpose()?.map(|(slot, _)| slot).or(self.slot);
            let mut slot = slot.ok_or_else(|| Error::Failed("the save was lost to an earlier failure".into()))?;
            write(&mut slot, &save, self.picture)
        })
    }
}

fn write(slot: &mut Slot, save: &Save, picture: Option<Picture>) -> Result<()> {
    slot.write(save)?;
    if let Some(Err(error)) = picture.map(|picture| picture.write(&slot.folder)) {
        log::warn!("the world is saved, but not its picture: {error}");
    }
    Ok(())
}
