//! Finds the samples that lie in a height map's basins: land below sea level that is not joined to the sea.

use crate::water_changes::WaterChanges;
use thalweg_kernels::grid::Rect;
use thalweg_landforms::Land;
use thalweg_landforms::features::local_coordinates;

/// Returns whether each sample of `rect` lies in a basin that `changes` has not flooded. The result is empty if none
/// does.
pub(crate) fn mask(land: Land, rect: Rect, changes: &WaterChanges) -> Vec<bool> {
    let mut is_in_basin = Vec::new();
    for features in land.features().filter(|features| features.basins.lakes().next().is_some()) {
        let [xs, zs] = local_coordinates(features.origin, rect);
        for rings in features.basins.lakes().filter(|rings| !changes.has_flooded(features, rings[0].bounds())) {
            features.basins.for_each_inside(rings, &xs, &zs, |index| {
                is_in_basin.resize(rect.area(), false);
                is_in_basin[index] = true;
            });
        }
    }
    is_in_basin
}
