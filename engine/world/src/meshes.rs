//! Meshes all of an area on one LOD level, for a scene that is exported or baked.

use crate::area::Area;
use crate::caller::sort_in_morton_order;
use crate::chunks::for_chunks;
use crate::world::World;
use thalweg_config::Style;
use thalweg_error::Result;
use thalweg_kernels::grid::ChunkKey;
use thalweg_recipes::spec_of;
use thalweg_stages::mesh::{self, FinishedMesh, MeshOptions};
use thalweg_stages::surface::finished::Stitched;

impl World {
    /// The style in which this world is meshed with the settings that it was opened with. It is never `Auto`.
    pub fn style(&self) -> Style {
        self.scene_options().style
    }

    /// Calls `each` with the mesh of every chunk that an area touches, in no fixed order. The area's spacing picks the
    /// LOD level, as for [`World::read`].
    ///
    /// The meshes fit together without skirts. They stay within a twenty-fifth of a cell of the samples in the smooth
    /// style, and have every tree, bush, boulder and building, but no ground cover such as grass.
    pub fn meshes(&self, area: &Area, mut each: impl FnMut(&FinishedMesh)) -> Result<()> {
        let level = area.level()?;
        let [columns, rows] = area.size();
        let [first, last] =
            [area.position(0, 0), area.position(columns - 1, rows - 1)].map(|at| ChunkKey::containing(level, at));
        let row_of_keys = |z: i32| (first.x..=last.x).map(move |x| ChunkKey::new(level, x, z));
        let mut keys: Vec<ChunkKey> = (first.z..=last.z).flat_map(row_of_keys).collect();
        sort_in_morton_order(&mut keys);
        let meshing = self.scene_options();
        let make_payload = move |chunk: &Stitched| mesh::run(mesh::Inputs { chunk, meshing: &meshing });
        for_chunks(self, keys, make_payload, |_, mesh| mesh.finished().into_iter().for_each(|finished| each(finished)))
    }

    fn scene_options(&self) -> MeshOptions {
        MeshOptions::new(&self.0.settings, spec_of(self.recipe()).style, 1).for_scene()
    }
}
