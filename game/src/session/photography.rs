//! Ties photo mode into the session: describes the picture that the camera would take, and files one that it has taken.

use super::Session;
use crate::arguments::Size;
use crate::environment::weather::Sky;
use crate::expedition::{commissions, wording};
use crate::photo::album::{self, Card};
use crate::photo::judge::{Exposure, Sighting};
use crate::photo::viewfinder::{FOCAL_MM, SHORT_LENS_MM, Setup, Viewfinder};
use crate::picture::Picture;
use crate::platform::background::Background;
use glam::{UVec2, Vec2, Vec3};
use std::path::PathBuf;
use thalweg_engine::{Gpu, Place};
use thalweg_saves::expedition::Item;

/// A caption names one of this many nearest places.
const CAPTION_PLACES: usize = 40;

/// A photo that is being written, with its card and its path.
pub type Filing = Background<(Card, PathBuf)>;

impl<G: Gpu> Session<G> {
    pub fn max_focal_mm(&self) -> f32 {
        if self.has(Item::Lens) { *FOCAL_MM.end() } else { SHORT_LENS_MM }
    }

    /// Enters, updates or leaves photo mode. `push` moves the camera right, up and forward.
    pub fn set_photo(&mut self, setup: Option<Setup>, push: Vec3, elapsed_s: f32) {
        let Some(setup) = setup else { return self.photo = None };
        let setup = Setup { focal_mm: setup.focal_mm.min(self.max_focal_mm()), ..setup };
        let mut viewfinder =
            self.photo.take().map_or_else(|| Viewfinder::new(self.camera), |(viewfinder, _)| viewfinder);
        viewfinder.fly(&self.streamer, push, elapsed_s);
        viewfinder.measure_centre(&self.streamer, &self.figures);
        self.photo = Some((viewfinder, setup));
    }

    /// The picture that the camera would take in an image of this size. It is `None` outside photo mode.
    pub fn exposure(&self, size: Size) -> Option<Exposure> {
        let (viewfinder, setup) = self.photo.as_ref()?;
        let frame = setup.frame_in(UVec2::from(size).as_vec2().max(Vec2::ONE));
        let focus_m = setup.focus_m.unwrap_or(viewfinder.centre_m);
        Some(Exposure {
            camera: viewfinder.camera,
            half_size: frame / frame.y * setup.half_height(),
            exposure_ev: setup.exposure_ev,
            aperture_m: setup.aperture_m(focus_m),
            focus_m,
            hour: self.hour(),
            weather: (self.sky == Sky::Natural).then_some(self.surroundings.weather),
        })
    }

    /// The index of each open commission nearby, and what the picture in the viewfinder lacks for it.
    pub fn review(&self, size: Size) -> Vec<(usize, Vec<String>)> {
        let both = self.state.expedition.as_ref().zip(self.exposure(size));
        both.map(|(expedition, exposure)| commissions::review(expedition, &exposure, &self.streamer, &self.figures))
            .unwrap_or_default()
    }

    /// Names the nearest place that a picture shows, or else where it was taken.
    fn caption(&self, exposure: &Exposure) -> String {
        let mut places: Vec<&Place> = self.explorer.places().iter().collect();
        places.sort_by_key(|place| self.player.feet.distance(place.position.into()) as u64);
        let size_m = |place: &Place| [2.0 * place.radius_m, place.height_m.unwrap_or(20.0)];
        let is_shown = |place: &&Place| {
            exposure.sighting(&self.streamer, place.position.into(), size_m(place)) >= Sighting::Blurred
        };
        let shown = places.iter().copied().take(CAPTION_PLACES).find(is_shown).map(|place| place.name.clone());
        let near = || places.first().map(|place| format!("Near {}", place.name));
        shown.or_else(|| self.explorer.here.first().cloned()).or_else(near).unwrap_or_else(|| self.state.name.clone())
    }

    /// Starts writing the picture in the viewfinder, and says what it lacks for any commission.
    pub fn file_photo(&mut self, photo: Picture, screenshots: PathBuf) -> Option<Filing> {
        let exposure = self.exposure(photo.size)?;
        let mut card = Card {
            caption: self.caption(&exposure),
            position: exposure.camera.position,
            played_s: self.state.played_s,
            ..Card::default()
        };
        let asked =
            self.state.expedition.iter().flat_map(|expedition| &expedition.journey.commissions).collect::<Vec<_>>();
        let (fulfilled, lacking): (Vec<_>, Vec<_>) =
            self.review(photo.size).into_iter().partition(|(_, faults)| faults.is_empty());
        for (index, _) in &fulfilled {
            card.fulfils.push(asked[*index].viewpoint);
            card.caption = wording::capitalised(&wording::picture(asked[*index]));
        }
        let missed = lacking.iter().filter(|_| fulfilled.is_empty());
        self.notices.extend(missed.map(|(index, faults)| {
            format!("Not the picture that {} asked for. {}", asked[*index].patron, faults.join(". "))
        }));
        let save = self.folder.clone();
        Some(Background::start(move || album::store(&photo, card, &screenshots, save.as_deref())))
    }

    /// Adds a photo that is on the disk to the album, and credits its commissions.
    pub fn add_to_album(&mut self, card: Card) {
        for viewpoint in &card.fulfils {
            let credited =
                self.state.expedition.as_mut().and_then(|expedition| commissions::credit(expedition, *viewpoint));
            self.notices.extend(
                credited.map(|it| format!("That is the picture that {} asked for. Show it to any villager", it.patron)),
            );
            self.state.journal.waypoint.take_if(|waypoint| waypoint.position == *viewpoint);
        }
        let mut open = self.state.expedition.iter().flat_map(|it| it.journey.open_commissions());
        if self.state.journal.waypoint.is_none() && !card.fulfils.is_empty() {
            self.state.journal.waypoint = open.next().map(commissions::viewpoint_of);
        }
        self.album.push(card);
    }
}
