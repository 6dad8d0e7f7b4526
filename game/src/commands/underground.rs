//! Checks that `--underground` has found a cave.

use crate::environment::terrain::AtHeight;
use crate::session::Session;
use glam::{DVec3, Vec3Swizzles};
use thalweg_engine::{Error, Feature, Result, Style};

const SEARCH_M: f64 = 10_000.0;

/// Fails if the player has landed outside a cave after asking for one, and names the nearest.
pub fn check(session: &Session) -> Result<()> {
    let (player, streamer) = (&session.player, &session.streamer);
    let at = player.feet.xz();
    let terrain = AtHeight { terrain: streamer, height_m: player.eye().position[1] };
    if !player.lands_underground || player.waiting || terrain.hollow(at).is_some() {
        return Ok(());
    }
    let middle = |feature| match feature {
        Feature::Passage { name, points, .. } => Some((name, DVec3::from(points[points.len() / 2]).xz())),
        _ => None,
    };
    let passages = streamer.world().features(at.into(), SEARCH_M)?.filter_map(middle);
    let cure = match passages.min_by_key(|(_, middle)| middle.distance(at) as u64) {
        _ if streamer.view().style == Style::Blocky => "the blocky style has none, so use another".into(),
        _ if streamer.ground_at(at).is_some_and(|ground| ground.hollow(at).is_some()) => "use a lower --height".into(),
        Some((name, middle)) => format!("for {name}, use --at={:.0},{:.0}", middle.x, middle.y),
        None => "look for one with `thalweg-tools find \"a cave\" --world wilds`".into(),
    };
    Err(Error::Input(format!("--underground: the camera at {:.0},{:.0} is in no cave; {cure}", at.x, at.y)))
}
