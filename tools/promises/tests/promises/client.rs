//! Every documented item of a release, with its type. `write_client.py` wrote it, and it only has to compile.

#![allow(unused, irrefutable_let_patterns, clippy::all, clippy::undocumented_unsafe_blocks)]

use std::borrow::Cow;
use std::ffi::{CStr, c_void};
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::io::{Read, Write};
use std::ops::{Deref, RangeInclusive};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;
use std::time::{Duration, Instant};
use thalweg_engine as api;

mod struct_area {
    use super::*;
    use api::Area as item;
    fn new(a0: [f64; 2], a1: f64, a2: usize, a3: usize) -> api::Area {
        <api::Area>::new(a0, a1, a2, a3)
    }
    fn part<'this>(a0: &'this api::Area, a1: [usize; 2], a2: [usize; 2]) -> api::Area {
        <api::Area>::part(a0, a1, a2)
    }
    fn size<'this>(a0: &'this api::Area) -> [usize; 2] {
        <api::Area>::size(a0)
    }
    fn spacing_m<'this>(a0: &'this api::Area) -> f64 {
        <api::Area>::spacing_m(a0)
    }
    fn position<'this>(a0: &'this api::Area, a1: usize, a2: usize) -> [f64; 2] {
        <api::Area>::position(a0, a1, a2)
    }
    fn check<'this>(a0: &'this api::Area) -> Result<(), api::Error> {
        <api::Area>::check(a0)
    }
    fn bound_7() {
        fn has<T: Clone>() {}
        has::<api::Area>()
    }
    fn bound_10() {
        fn has<T: Debug>() {}
        has::<api::Area>()
    }
    fn bound_12() {
        fn has<T: PartialEq>() {}
        has::<api::Area>()
    }
    fn bound_15() {
        fn has<T: Copy>() {}
        has::<api::Area>()
    }
    fn bound_19() {
        fn has<T: Send>() {}
        has::<api::Area>()
    }
    fn bound_20() {
        fn has<T: Sync>() {}
        has::<api::Area>()
    }
    fn bound_21() {
        fn has<T: Unpin>() {}
        has::<api::Area>()
    }
}

mod struct_chunk_key {
    use super::*;
    use api::ChunkKey as item;
    fn field_0(this: &item) {
        let item { level, .. } = this else { return };
        let _: &u8 = level;
    }
    fn field_1(this: &item) {
        let item { x, .. } = this else { return };
        let _: &i32 = x;
    }
    fn field_2(this: &item) {
        let item { z, .. } = this else { return };
        let _: &i32 = z;
    }
    fn new(a0: u8, a1: i32, a2: i32) -> api::ChunkKey {
        <api::ChunkKey>::new(a0, a1, a2)
    }
    fn containing(a0: u8, a1: impl Into<[f64; 2]>) -> api::ChunkKey {
        <api::ChunkKey>::containing(a0, a1)
    }
    fn size_m(a0: api::ChunkKey) -> f64 {
        <api::ChunkKey>::size_m(a0)
    }
    fn spacing_m(a0: api::ChunkKey) -> f32 {
        <api::ChunkKey>::spacing_m(a0)
    }
    fn origin_m(a0: api::ChunkKey) -> [f64; 2] {
        <api::ChunkKey>::origin_m(a0)
    }
    fn distance_m(a0: api::ChunkKey, a1: impl Into<[f64; 2]>) -> f64 {
        <api::ChunkKey>::distance_m(a0, a1)
    }
    fn bound_7() {
        fn has<T: Clone>() {}
        has::<api::ChunkKey>()
    }
    fn bound_10() {
        fn has<T: Debug>() {}
        has::<api::ChunkKey>()
    }
    fn bound_12() {
        fn has<T: Display>() {}
        has::<api::ChunkKey>()
    }
    fn bound_14() {
        fn has<T: Hash>() {}
        has::<api::ChunkKey>()
    }
    fn bound_17() {
        fn has<T: Ord>() {}
        has::<api::ChunkKey>()
    }
    fn bound_22() {
        fn has<T: PartialEq>() {}
        has::<api::ChunkKey>()
    }
    fn bound_25() {
        fn has<T: PartialOrd>() {}
        has::<api::ChunkKey>()
    }
    fn bound_31() {
        fn has<T: Copy>() {}
        has::<api::ChunkKey>()
    }
    fn bound_32() {
        fn has<T: Eq>() {}
        has::<api::ChunkKey>()
    }
    fn bound_36() {
        fn has<T: Send>() {}
        has::<api::ChunkKey>()
    }
    fn bound_37() {
        fn has<T: Sync>() {}
        has::<api::ChunkKey>()
    }
    fn bound_38() {
        fn has<T: Unpin>() {}
        has::<api::ChunkKey>()
    }
}

mod struct_chunk_mesh {
    use super::*;
    use api::ChunkMesh as item;
    fn finished<'this>(a0: &'this api::ChunkMesh) -> Option<&'this Arc<api::FinishedMesh>> {
        <api::ChunkMesh>::finished(a0)
    }
    fn key<'this>(a0: &'this api::ChunkMesh) -> api::ChunkKey {
        <api::ChunkMesh>::key(a0)
    }
    fn ground<'this>(a0: &'this api::ChunkMesh) -> &'this Arc<api::DrawnGround> {
        <api::ChunkMesh>::ground(a0)
    }
    fn geometry<'this>(a0: &'this api::ChunkMesh) -> &'this [u8] {
        <api::ChunkMesh>::geometry(a0)
    }
    fn texels<'this>(a0: &'this api::ChunkMesh) -> &'this [u8] {
        <api::ChunkMesh>::texels(a0)
    }
    fn vertices<'this>(a0: &'this api::ChunkMesh) -> &'this [api::Vertex] {
        <api::ChunkMesh>::vertices(a0)
    }
    fn props<'this>(a0: &'this api::ChunkMesh) -> &'this [api::Prop] {
        <api::ChunkMesh>::props(a0)
    }
    fn ground_indices<'this>(a0: &'this api::ChunkMesh) -> &'this [u16] {
        <api::ChunkMesh>::ground_indices(a0)
    }
    fn water_indices<'this>(a0: &'this api::ChunkMesh) -> &'this [u16] {
        <api::ChunkMesh>::water_indices(a0)
    }
    fn bound_12() {
        fn has<T: Send>() {}
        has::<api::ChunkMesh>()
    }
    fn bound_13() {
        fn has<T: Sync>() {}
        has::<api::ChunkMesh>()
    }
    fn bound_14() {
        fn has<T: Unpin>() {}
        has::<api::ChunkMesh>()
    }
}

mod struct_climate {
    use super::*;
    use api::Climate as item;
    fn field_0(this: &item) {
        let item { temperature_c, .. } = this else { return };
        let _: &f32 = temperature_c;
    }
    fn field_1(this: &item) {
        let item { rainfall_mm, .. } = this else { return };
        let _: &f32 = rainfall_mm;
    }
    fn field_2(this: &item) {
        let item { biome, .. } = this else { return };
        let _: &usize = biome;
    }
    fn bound_0() {
        fn has<T: Clone>() {}
        has::<api::Climate>()
    }
    fn bound_3() {
        fn has<T: Debug>() {}
        has::<api::Climate>()
    }
    fn bound_5() {
        fn has<T: Default>() {}
        has::<api::Climate>()
    }
    fn bound_7() {
        fn has<T: PartialEq>() {}
        has::<api::Climate>()
    }
    fn bound_13() {
        fn has<T: Send>() {}
        has::<api::Climate>()
    }
    fn bound_14() {
        fn has<T: Sync>() {}
        has::<api::Climate>()
    }
    fn bound_15() {
        fn has<T: Unpin>() {}
        has::<api::Climate>()
    }
}

mod struct_drawn_ground {
    use super::*;
    use api::DrawnGround as item;
    fn key<'this>(a0: &'this api::DrawnGround) -> api::ChunkKey {
        <api::DrawnGround>::key(a0)
    }
    fn style<'this>(a0: &'this api::DrawnGround) -> api::Style {
        <api::DrawnGround>::style(a0)
    }
    fn height_m<'this>(a0: &'this api::DrawnGround, a1: impl Into<[f64; 2]>) -> f32 {
        <api::DrawnGround>::height_m(a0, a1)
    }
    fn water_m<'this>(a0: &'this api::DrawnGround, a1: impl Into<[f64; 2]>) -> Option<f32> {
        <api::DrawnGround>::water_m(a0, a1)
    }
    fn top_m<'this>(a0: &'this api::DrawnGround, a1: impl Into<[f64; 2]>) -> f32 {
        <api::DrawnGround>::top_m(a0, a1)
    }
    fn hollow<'this>(a0: &'this api::DrawnGround, a1: impl Into<[f64; 2]>) -> Option<api::Hollow> {
        <api::DrawnGround>::hollow(a0, a1)
    }
    fn solids<'this>(a0: &'this api::DrawnGround) -> &'this [api::Prop] {
        <api::DrawnGround>::solids(a0)
    }
    fn material<'this>(a0: &'this api::DrawnGround, a1: impl Into<[f64; 2]>) -> Option<api::Material> {
        <api::DrawnGround>::material(a0, a1)
    }
    fn bound_9() {
        fn has<T: Debug>() {}
        has::<api::DrawnGround>()
    }
    fn bound_13() {
        fn has<T: Send>() {}
        has::<api::DrawnGround>()
    }
    fn bound_14() {
        fn has<T: Sync>() {}
        has::<api::DrawnGround>()
    }
    fn bound_15() {
        fn has<T: Unpin>() {}
        has::<api::DrawnGround>()
    }
}

mod struct_edits {
    use super::*;
    use api::Edits as item;
    fn load(a0: impl AsRef<Path>) -> Result<api::Edits, api::Error> {
        <api::Edits>::load(a0)
    }
    fn add_file<'this>(a0: &'this mut api::Edits, a1: impl AsRef<Path>) -> Result<(), api::Error> {
        <api::Edits>::add_file(a0, a1)
    }
    fn add_lines<'this>(a0: &'this mut api::Edits, a1: &str, a2: impl Read) -> Result<(), api::Error> {
        <api::Edits>::add_lines(a0, a1, a2)
    }
    fn write_lines<'this>(a0: &'this api::Edits, a1: impl Write) -> Result<(), std::io::Error> {
        <api::Edits>::write_lines(a0, a1)
    }
    const _: usize = item::LIMIT;
    fn new() -> api::Edits {
        <api::Edits>::new()
    }
    fn len<'this>(a0: &'this api::Edits) -> usize {
        <api::Edits>::len(a0)
    }
    fn is_empty<'this>(a0: &'this api::Edits) -> bool {
        <api::Edits>::is_empty(a0)
    }
    fn push<'this>(a0: &'this mut api::Edits, a1: api::Stroke) -> Result<(), api::Error> {
        <api::Edits>::push(a0, a1)
    }
    fn truncate<'this>(a0: &'this mut api::Edits, a1: usize) {
        <api::Edits>::truncate(a0, a1)
    }
    fn iter<'this>(a0: &'this api::Edits) -> impl Iterator<Item = api::Stroke> {
        <api::Edits>::iter(a0)
    }
    fn iter_from<'this>(a0: &'this api::Edits, a1: usize) -> impl Iterator<Item = api::Stroke> {
        <api::Edits>::iter_from(a0, a1)
    }
    fn shared_with<'this>(a0: &'this api::Edits, a1: &api::Edits) -> usize {
        <api::Edits>::shared_with(a0, a1)
    }
    fn digest<'this>(a0: &'this api::Edits) -> u64 {
        <api::Edits>::digest(a0)
    }
    fn bound_16() {
        fn has<T: Clone>() {}
        has::<api::Edits>()
    }
    fn bound_19() {
        fn has<T: Debug>() {}
        has::<api::Edits>()
    }
    fn bound_21() {
        fn has<T: Default>() {}
        has::<api::Edits>()
    }
    fn bound_23() {
        fn has<T: PartialEq>() {}
        has::<api::Edits>()
    }
    fn bound_28() {
        fn has<T: Send>() {}
        has::<api::Edits>()
    }
    fn bound_29() {
        fn has<T: Sync>() {}
        has::<api::Edits>()
    }
    fn bound_30() {
        fn has<T: Unpin>() {}
        has::<api::Edits>()
    }
}

mod struct_finished_mesh {
    use super::*;
    use api::FinishedMesh as item;
    fn field_0(this: &item) {
        let item { key, .. } = this else { return };
        let _: &api::ChunkKey = key;
    }
    fn field_1(this: &item) {
        let item { style, .. } = this else { return };
        let _: &api::Style = style;
    }
    fn field_2(this: &item) {
        let item { ground, .. } = this else { return };
        let _: &api::TriangleMesh = ground;
    }
    fn field_3(this: &item) {
        let item { skirts, .. } = this else { return };
        let _: &Vec<u32> = skirts;
    }
    fn field_4(this: &item) {
        let item { parent_heights, .. } = this else { return };
        let _: &Vec<f32> = parent_heights;
    }
    fn field_5(this: &item) {
        let item { water, .. } = this else { return };
        let _: &api::TriangleMesh = water;
    }
    fn field_6(this: &item) {
        let item { cave, .. } = this else { return };
        let _: &api::TriangleMesh = cave;
    }
    fn field_7(this: &item) {
        let item { cave_colours, .. } = this else { return };
        let _: &Vec<[u8; 4]> = cave_colours;
    }
    fn field_8(this: &item) {
        let item { cave_skirts, .. } = this else { return };
        let _: &Vec<u32> = cave_skirts;
    }
    fn field_9(this: &item) {
        let item { cave_water, .. } = this else { return };
        let _: &api::TriangleMesh = cave_water;
    }
    fn field_10(this: &item) {
        let item { props, .. } = this else { return };
        let _: &Vec<api::Prop> = props;
    }
    fn field_11(this: &item) {
        let item { texels, .. } = this else { return };
        let _: &Vec<[u8; 4]> = texels;
    }
    fn field_12(this: &item) {
        let item { water_colours, .. } = this else { return };
        let _: &[[u8; 3]; 2] = water_colours;
    }
    fn ground_image<'this>(a0: &'this api::FinishedMesh) -> Vec<[u8; 4]> {
        <api::FinishedMesh>::ground_image(a0)
    }
    fn normal_image<'this>(a0: &'this api::FinishedMesh) -> Vec<[u8; 4]> {
        <api::FinishedMesh>::normal_image(a0)
    }
    fn water_image<'this>(a0: &'this api::FinishedMesh) -> Vec<[u8; 4]> {
        <api::FinishedMesh>::water_image(a0)
    }
    fn bound_4() {
        fn has<T: Clone>() {}
        has::<api::FinishedMesh>()
    }
    fn bound_7() {
        fn has<T: Debug>() {}
        has::<api::FinishedMesh>()
    }
    fn bound_11() {
        fn has<T: Send>() {}
        has::<api::FinishedMesh>()
    }
    fn bound_12() {
        fn has<T: Sync>() {}
        has::<api::FinishedMesh>()
    }
    fn bound_13() {
        fn has<T: Unpin>() {}
        has::<api::FinishedMesh>()
    }
}

mod struct_found {
    use super::*;
    use api::Found as item;
    fn field_0(this: &item) {
        let item { seed, .. } = this else { return };
        let _: &api::Seed = seed;
    }
    fn field_1(this: &item) {
        let item { place, .. } = this else { return };
        let _: &api::Place = place;
    }
    fn field_2(this: &item) {
        let item { score, .. } = this else { return };
        let _: &f32 = score;
    }
    fn field_3(this: &item) {
        let item { neighbours, .. } = this else { return };
        let _: &Vec<api::Neighbour> = neighbours;
    }
    fn bound_0() {
        fn has<T: Clone>() {}
        has::<api::Found>()
    }
    fn bound_3() {
        fn has<T: Debug>() {}
        has::<api::Found>()
    }
    fn bound_5() {
        fn has<T: PartialEq>() {}
        has::<api::Found>()
    }
    fn bound_11() {
        fn has<T: Send>() {}
        has::<api::Found>()
    }
    fn bound_12() {
        fn has<T: Sync>() {}
        has::<api::Found>()
    }
    fn bound_13() {
        fn has<T: Unpin>() {}
        has::<api::Found>()
    }
}

mod struct_geo_keys {
    use super::*;
    use api::GeoKeys as item;
    fn field_0(this: &item) {
        let item { directory, .. } = this else { return };
        let _: &Vec<u16> = directory;
    }
    fn field_1(this: &item) {
        let item { doubles, .. } = this else { return };
        let _: &Vec<f64> = doubles;
    }
    fn field_2(this: &item) {
        let item { text, .. } = this else { return };
        let _: &String = text;
    }
    fn local() -> api::GeoKeys {
        <api::GeoKeys>::local()
    }
    fn bound_2() {
        fn has<T: Clone>() {}
        has::<api::GeoKeys>()
    }
    fn bound_5() {
        fn has<T: Debug>() {}
        has::<api::GeoKeys>()
    }
    fn bound_7() {
        fn has<T: Default>() {}
        has::<api::GeoKeys>()
    }
    fn bound_11() {
        fn has<T: PartialEq>() {}
        has::<api::GeoKeys>()
    }
    fn bound_19() {
        fn has<T: Send>() {}
        has::<api::GeoKeys>()
    }
    fn bound_20() {
        fn has<T: Sync>() {}
        has::<api::GeoKeys>()
    }
    fn bound_21() {
        fn has<T: Unpin>() {}
        has::<api::GeoKeys>()
    }
}

mod struct_georeference {
    use super::*;
    use api::Georeference as item;
    fn locate<'this>(a0: &'this api::Georeference, a1: [f64; 2]) -> [f64; 2] {
        <api::Georeference>::locate(a0, a1)
    }
    fn geo_transform<'this>(a0: &'this api::Georeference, a1: [f64; 2], a2: [f64; 2]) -> [f64; 6] {
        <api::Georeference>::geo_transform(a0, a1, a2)
    }
    fn crs<'this>(a0: &'this api::Georeference) -> Option<String> {
        <api::Georeference>::crs(a0)
    }
    fn geo_keys<'this>(a0: &'this api::Georeference) -> Option<api::GeoKeys> {
        <api::Georeference>::geo_keys(a0)
    }
    fn bound_5() {
        fn has<T: Clone>() {}
        has::<api::Georeference>()
    }
    fn bound_8() {
        fn has<T: Debug>() {}
        has::<api::Georeference>()
    }
    fn bound_10() {
        fn has<T: PartialEq>() {}
        has::<api::Georeference>()
    }
    fn bound_16() {
        fn has<T: Send>() {}
        has::<api::Georeference>()
    }
    fn bound_17() {
        fn has<T: Sync>() {}
        has::<api::Georeference>()
    }
    fn bound_18() {
        fn has<T: Unpin>() {}
        has::<api::Georeference>()
    }
}

mod struct_height_map {
    use super::*;
    use api::HeightMap as item;
    fn new(a0: Vec<f32>, a1: usize, a2: [f64; 2]) -> Result<api::HeightMap, api::Error> {
        <api::HeightMap>::new(a0, a1, a2)
    }
    fn measured<'this>(
        a0: &'this api::HeightMap,
        a1: Option<f64>,
        a2: Option<[f64; 2]>,
    ) -> Result<api::HeightMap, api::Error> {
        <api::HeightMap>::measured(a0, a1, a2)
    }
    fn size<'this>(a0: &'this api::HeightMap) -> [usize; 2] {
        <api::HeightMap>::size(a0)
    }
    fn spacing_m<'this>(a0: &'this api::HeightMap) -> [f64; 2] {
        <api::HeightMap>::spacing_m(a0)
    }
    fn range_m<'this>(a0: &'this api::HeightMap) -> Option<[f64; 2]> {
        <api::HeightMap>::range_m(a0)
    }
    fn heights<'this>(a0: &'this api::HeightMap) -> Vec<f32> {
        <api::HeightMap>::heights(a0)
    }
    fn no_data<'this>(a0: &'this api::HeightMap) -> Option<f64> {
        <api::HeightMap>::no_data(a0)
    }
    fn georeference<'this>(a0: &'this api::HeightMap) -> Option<api::Georeference> {
        <api::HeightMap>::georeference(a0)
    }
    fn digest<'this>(a0: &'this api::HeightMap) -> u64 {
        <api::HeightMap>::digest(a0)
    }
    fn warnings<'this>(a0: &'this api::HeightMap) -> Vec<String> {
        <api::HeightMap>::warnings(a0)
    }
    fn read(a0: &Path, a1: &api::MapOptions, a2: impl FnMut(f32)) -> Result<api::HeightMap, api::Error> {
        <api::HeightMap>::read(a0, a1, a2)
    }
    fn write<'this>(a0: &'this api::HeightMap, a1: &Path) -> Result<(), api::Error> {
        <api::HeightMap>::write(a0, a1)
    }
    fn bound_15() {
        fn has<T: Clone>() {}
        has::<api::HeightMap>()
    }
    fn bound_18() {
        fn has<T: Debug>() {}
        has::<api::HeightMap>()
    }
    fn bound_20() {
        fn has<T: PartialEq>() {}
        has::<api::HeightMap>()
    }
    fn bound_25() {
        fn has<T: Send>() {}
        has::<api::HeightMap>()
    }
    fn bound_26() {
        fn has<T: Sync>() {}
        has::<api::HeightMap>()
    }
    fn bound_27() {
        fn has<T: Unpin>() {}
        has::<api::HeightMap>()
    }
}

mod struct_hollow {
    use super::*;
    use api::Hollow as item;
    fn field_0(this: &item) {
        let item { floor_m, .. } = this else { return };
        let _: &f32 = floor_m;
    }
    fn field_1(this: &item) {
        let item { ceiling_m, .. } = this else { return };
        let _: &f32 = ceiling_m;
    }
    fn field_2(this: &item) {
        let item { water_m, .. } = this else { return };
        let _: &f32 = water_m;
    }
    fn field_3(this: &item) {
        let item { daylight, .. } = this else { return };
        let _: &f32 = daylight;
    }
    fn bound_0() {
        fn has<T: Clone>() {}
        has::<api::Hollow>()
    }
    fn bound_3() {
        fn has<T: Debug>() {}
        has::<api::Hollow>()
    }
    fn bound_5() {
        fn has<T: PartialEq>() {}
        has::<api::Hollow>()
    }
    fn bound_8() {
        fn has<T: Copy>() {}
        has::<api::Hollow>()
    }
    fn bound_12() {
        fn has<T: Send>() {}
        has::<api::Hollow>()
    }
    fn bound_13() {
        fn has<T: Sync>() {}
        has::<api::Hollow>()
    }
    fn bound_14() {
        fn has<T: Unpin>() {}
        has::<api::Hollow>()
    }
}

mod struct_job_handle {
    use super::*;
    use api::JobHandle as item;
    fn cancel<'this>(a0: &'this api::JobHandle) -> bool {
        <api::JobHandle>::cancel(a0)
    }
    fn bound_2() {
        fn has<T: Clone>() {}
        has::<api::JobHandle>()
    }
    fn bound_5() {
        fn has<T: Debug>() {}
        has::<api::JobHandle>()
    }
    fn bound_9() {
        fn has<T: Send>() {}
        has::<api::JobHandle>()
    }
    fn bound_10() {
        fn has<T: Sync>() {}
        has::<api::JobHandle>()
    }
    fn bound_11() {
        fn has<T: Unpin>() {}
        has::<api::JobHandle>()
    }
}

mod struct_job_pool {
    use super::*;
    use api::JobPool as item;
    fn new(a0: usize) -> Result<api::JobPool, api::Error> {
        <api::JobPool>::new(a0)
    }
    fn spawn<'this>(a0: &'this api::JobPool, a1: api::Priority, a2: impl FnOnce() + Send + 'static) -> api::JobHandle {
        <api::JobPool>::spawn(a0, a1, a2)
    }
    fn workers<'this>(a0: &'this api::JobPool) -> usize {
        <api::JobPool>::workers(a0)
    }
    fn take_panics<'this>(a0: &'this api::JobPool) -> Vec<String> {
        <api::JobPool>::take_panics(a0)
    }
    fn bound_9() {
        fn has<T: Send>() {}
        has::<api::JobPool>()
    }
    fn bound_10() {
        fn has<T: Sync>() {}
        has::<api::JobPool>()
    }
    fn bound_11() {
        fn has<T: Unpin>() {}
        has::<api::JobPool>()
    }
}

mod struct_key_info {
    use super::*;
    use api::KeyInfo as item;
    fn field_0(this: &item) {
        let item { key, .. } = this else { return };
        let _: &String = key;
    }
    fn field_1(this: &item) {
        let item { about, .. } = this else { return };
        let _: &String = about;
    }
    fn field_2(this: &item) {
        let item { accepts, .. } = this else { return };
        let _: &String = accepts;
    }
    fn field_3(this: &item) {
        let item { default, .. } = this else { return };
        let _: &String = default;
    }
    fn field_4(this: &item) {
        let item { range, .. } = this else { return };
        let _: &Option<[f64; 2]> = range;
    }
    fn field_5(this: &item) {
        let item { choices, .. } = this else { return };
        let _: &&'static [&'static str] = choices;
    }
    fn bound_0() {
        fn has<T: Clone>() {}
        has::<api::KeyInfo>()
    }
    fn bound_3() {
        fn has<T: Debug>() {}
        has::<api::KeyInfo>()
    }
    fn bound_5() {
        fn has<T: PartialEq>() {}
        has::<api::KeyInfo>()
    }
    fn bound_11() {
        fn has<T: Send>() {}
        has::<api::KeyInfo>()
    }
    fn bound_12() {
        fn has<T: Sync>() {}
        has::<api::KeyInfo>()
    }
    fn bound_13() {
        fn has<T: Unpin>() {}
        has::<api::KeyInfo>()
    }
}

mod struct_map_options {
    use super::*;
    use api::MapOptions as item;
    fn field_0(this: &item) {
        let item { format, .. } = this else { return };
        let _: &Option<api::MapFormat> = format;
    }
    fn field_1(this: &item) {
        let item { size, .. } = this else { return };
        let _: &Option<[usize; 2]> = size;
    }
    fn field_2(this: &item) {
        let item { byte_order, .. } = this else { return };
        let _: &Option<api::ByteOrder> = byte_order;
    }
    fn field_3(this: &item) {
        let item { encoding, .. } = this else { return };
        let _: &Option<api::MapEncoding> = encoding;
    }
    fn bound_0() {
        fn has<T: Clone>() {}
        has::<api::MapOptions>()
    }
    fn bound_3() {
        fn has<T: Debug>() {}
        has::<api::MapOptions>()
    }
    fn bound_5() {
        fn has<T: Default>() {}
        has::<api::MapOptions>()
    }
    fn bound_7() {
        fn has<T: PartialEq>() {}
        has::<api::MapOptions>()
    }
    fn bound_10() {
        fn has<T: Copy>() {}
        has::<api::MapOptions>()
    }
    fn bound_14() {
        fn has<T: Send>() {}
        has::<api::MapOptions>()
    }
    fn bound_15() {
        fn has<T: Sync>() {}
        has::<api::MapOptions>()
    }
    fn bound_16() {
        fn has<T: Unpin>() {}
        has::<api::MapOptions>()
    }
}

mod struct_neighbour {
    use super::*;
    use api::Neighbour as item;
    fn field_0(this: &item) {
        let item { kind, .. } = this else { return };
        let _: &&'static str = kind;
    }
    fn field_1(this: &item) {
        let item { name, .. } = this else { return };
        let _: &Option<String> = name;
    }
    fn field_2(this: &item) {
        let item { position, .. } = this else { return };
        let _: &[f64; 3] = position;
    }
    fn field_3(this: &item) {
        let item { distance_m, .. } = this else { return };
        let _: &f64 = distance_m;
    }
    fn bound_0() {
        fn has<T: Clone>() {}
        has::<api::Neighbour>()
    }
    fn bound_3() {
        fn has<T: Debug>() {}
        has::<api::Neighbour>()
    }
    fn bound_5() {
        fn has<T: PartialEq>() {}
        has::<api::Neighbour>()
    }
    fn bound_11() {
        fn has<T: Send>() {}
        has::<api::Neighbour>()
    }
    fn bound_12() {
        fn has<T: Sync>() {}
        has::<api::Neighbour>()
    }
    fn bound_13() {
        fn has<T: Unpin>() {}
        has::<api::Neighbour>()
    }
}

mod struct_place {
    use super::*;
    use api::Place as item;
    fn field_0(this: &item) {
        let item { name, .. } = this else { return };
        let _: &String = name;
    }
    fn field_1(this: &item) {
        let item { kind, .. } = this else { return };
        let _: &api::PlaceKind = kind;
    }
    fn field_2(this: &item) {
        let item { position, .. } = this else { return };
        let _: &[f64; 3] = position;
    }
    fn field_3(this: &item) {
        let item { radius_m, .. } = this else { return };
        let _: &f32 = radius_m;
    }
    fn field_4(this: &item) {
        let item { height_m, .. } = this else { return };
        let _: &Option<f32> = height_m;
    }
    fn bound_0() {
        fn has<T: Clone>() {}
        has::<api::Place>()
    }
    fn bound_3() {
        fn has<T: Debug>() {}
        has::<api::Place>()
    }
    fn bound_5() {
        fn has<T: PartialEq>() {}
        has::<api::Place>()
    }
    fn bound_11() {
        fn has<T: Send>() {}
        has::<api::Place>()
    }
    fn bound_12() {
        fn has<T: Sync>() {}
        has::<api::Place>()
    }
    fn bound_13() {
        fn has<T: Unpin>() {}
        has::<api::Place>()
    }
}

mod struct_placed_prop {
    use super::*;
    use api::PlacedProp as item;
    fn field_0(this: &item) {
        let item { model, .. } = this else { return };
        let _: &api::Model = model;
    }
    fn field_1(this: &item) {
        let item { position, .. } = this else { return };
        let _: &[f64; 3] = position;
    }
    fn field_2(this: &item) {
        let item { yaw_deg, .. } = this else { return };
        let _: &f32 = yaw_deg;
    }
    fn field_3(this: &item) {
        let item { scale, .. } = this else { return };
        let _: &f32 = scale;
    }
    fn bound_0() {
        fn has<T: Clone>() {}
        has::<api::PlacedProp>()
    }
    fn bound_3() {
        fn has<T: Debug>() {}
        has::<api::PlacedProp>()
    }
    fn bound_5() {
        fn has<T: PartialEq>() {}
        has::<api::PlacedProp>()
    }
    fn bound_8() {
        fn has<T: Copy>() {}
        has::<api::PlacedProp>()
    }
    fn bound_12() {
        fn has<T: Send>() {}
        has::<api::PlacedProp>()
    }
    fn bound_13() {
        fn has<T: Sync>() {}
        has::<api::PlacedProp>()
    }
    fn bound_14() {
        fn has<T: Unpin>() {}
        has::<api::PlacedProp>()
    }
}

mod struct_prop {
    use super::*;
    use api::Prop as item;
    fn field_0(this: &item) {
        let item { position, .. } = this else { return };
        let _: &[f32; 3] = position;
    }
    fn field_1(this: &item) {
        let item { parent_height, .. } = this else { return };
        let _: &f32 = parent_height;
    }
    fn field_2(this: &item) {
        let item { axis, .. } = this else { return };
        let _: &[f32; 2] = axis;
    }
    fn field_3(this: &item) {
        let item { skew, .. } = this else { return };
        let _: &f32 = skew;
    }
    fn field_4(this: &item) {
        let item { colour, .. } = this else { return };
        let _: &[u8; 3] = colour;
    }
    fn model<'this>(a0: &'this api::Prop) -> api::Model {
        <api::Prop>::model(a0)
    }
    fn variant<'this>(a0: &'this api::Prop) -> usize {
        <api::Prop>::variant(a0)
    }
    fn tint<'this>(a0: &'this api::Prop) -> [f32; 3] {
        <api::Prop>::tint(a0)
    }
    fn transform<'this>(a0: &'this api::Prop) -> [[f32; 3]; 4] {
        <api::Prop>::transform(a0)
    }
    fn parent_scale<'this>(a0: &'this api::Prop) -> [f32; 2] {
        <api::Prop>::parent_scale(a0)
    }
    fn bound_6() {
        fn has<T: Clone>() {}
        has::<api::Prop>()
    }
    fn bound_9() {
        fn has<T: Debug>() {}
        has::<api::Prop>()
    }
    fn bound_11() {
        fn has<T: PartialEq>() {}
        has::<api::Prop>()
    }
    fn bound_16() {
        fn has<T: Copy>() {}
        has::<api::Prop>()
    }
    fn bound_21() {
        fn has<T: Send>() {}
        has::<api::Prop>()
    }
    fn bound_22() {
        fn has<T: Sync>() {}
        has::<api::Prop>()
    }
    fn bound_23() {
        fn has<T: Unpin>() {}
        has::<api::Prop>()
    }
}

mod struct_protected {
    use super::*;
    use api::Protected as item;
    fn field_0(this: &item) {
        let item { ends, .. } = this else { return };
        let _: &[[f64; 3]; 2] = ends;
    }
    fn field_1(this: &item) {
        let item { half_width_m, .. } = this else { return };
        let _: &f32 = half_width_m;
    }
    fn bound_0() {
        fn has<T: Clone>() {}
        has::<api::Protected>()
    }
    fn bound_3() {
        fn has<T: Debug>() {}
        has::<api::Protected>()
    }
    fn bound_5() {
        fn has<T: PartialEq>() {}
        has::<api::Protected>()
    }
    fn bound_8() {
        fn has<T: Copy>() {}
        has::<api::Protected>()
    }
    fn bound_12() {
        fn has<T: Send>() {}
        has::<api::Protected>()
    }
    fn bound_13() {
        fn has<T: Sync>() {}
        has::<api::Protected>()
    }
    fn bound_14() {
        fn has<T: Unpin>() {}
        has::<api::Protected>()
    }
}

mod struct_recipe {
    use super::*;
    use api::Recipe as item;
    fn load(a0: &str) -> Result<api::Recipe, api::Error> {
        <api::Recipe>::load(a0)
    }
    fn load_with<'a>(
        a0: &str,
        a1: impl IntoIterator<Item = (&'a str, &'a str)>,
        a2: impl FnMut(f32),
    ) -> Result<api::Recipe, api::Error> {
        <api::Recipe>::load_with(a0, a1, a2)
    }
    fn from_toml(a0: &str, a1: &str) -> Result<api::Recipe, api::Error> {
        <api::Recipe>::from_toml(a0, a1)
    }
    fn from_saved(a0: &str, a1: &str) -> Result<api::Recipe, api::Error> {
        <api::Recipe>::from_saved(a0, a1)
    }
    fn for_map(a0: &api::HeightMap) -> Result<api::Recipe, api::Error> {
        <api::Recipe>::for_map(a0)
    }
    fn for_sketch(a0: &api::Sketch) -> Result<api::Recipe, api::Error> {
        <api::Recipe>::for_sketch(a0)
    }
    fn set<'this>(a0: &'this mut api::Recipe, a1: &str, a2: &str) -> Result<(), api::Error> {
        <api::Recipe>::set(a0, a1, a2)
    }
    fn set_map<'this>(a0: &'this mut api::Recipe, a1: &api::HeightMap) -> Result<(), api::Error> {
        <api::Recipe>::set_map(a0, a1)
    }
    fn set_sketch<'this>(a0: &'this mut api::Recipe, a1: &api::Sketch) -> Result<(), api::Error> {
        <api::Recipe>::set_sketch(a0, a1)
    }
    fn sketch<'this>(a0: &'this api::Recipe) -> Option<&'this api::Sketch> {
        <api::Recipe>::sketch(a0)
    }
    fn map<'this>(a0: &'this api::Recipe) -> Option<&'this api::HeightMap> {
        <api::Recipe>::map(a0)
    }
    fn without_map<'this>(a0: &'this api::Recipe) -> api::Recipe {
        <api::Recipe>::without_map(a0)
    }
    fn warnings<'this>(a0: &'this api::Recipe) -> Vec<String> {
        <api::Recipe>::warnings(a0)
    }
    fn to_toml<'this>(a0: &'this api::Recipe) -> String {
        <api::Recipe>::to_toml(a0)
    }
    fn names() -> impl Iterator<Item = &'static str> {
        <api::Recipe>::names()
    }
    fn keys() -> Vec<api::KeyInfo> {
        <api::Recipe>::keys()
    }
    fn get<'this>(a0: &'this api::Recipe, a1: &str) -> Option<String> {
        <api::Recipe>::get(a0, a1)
    }
    fn description<'this>(a0: &'this api::Recipe) -> &'this str {
        <api::Recipe>::description(a0)
    }
    fn size_m<'this>(a0: &'this api::Recipe) -> Option<f32> {
        <api::Recipe>::size_m(a0)
    }
    fn biome_names<'this>(a0: &'this api::Recipe) -> impl Iterator<Item = &'this str> {
        <api::Recipe>::biome_names(a0)
    }
    fn bound_21() {
        fn has<T: Clone>() {}
        has::<api::Recipe>()
    }
    fn bound_24() {
        fn has<T: Debug>() {}
        has::<api::Recipe>()
    }
    fn bound_26() {
        fn has<T: PartialEq>() {}
        has::<api::Recipe>()
    }
    fn bound_31() {
        fn has<T: Send>() {}
        has::<api::Recipe>()
    }
    fn bound_32() {
        fn has<T: Sync>() {}
        has::<api::Recipe>()
    }
    fn bound_33() {
        fn has<T: Unpin>() {}
        has::<api::Recipe>()
    }
}

mod struct_recipe_watcher {
    use super::*;
    use api::RecipeWatcher as item;
    fn start(a0: &api::Recipe, a1: impl Fn() + Send + 'static) -> Option<api::RecipeWatcher> {
        <api::RecipeWatcher>::start(a0, a1)
    }
    fn poll<'this>(a0: &'this api::RecipeWatcher) -> Option<Result<api::Recipe, api::Error>> {
        <api::RecipeWatcher>::poll(a0)
    }
    fn bound_5() {
        fn has<T: Send>() {}
        has::<api::RecipeWatcher>()
    }
    fn bound_6() {
        fn has<T: Sync>() {}
        has::<api::RecipeWatcher>()
    }
    fn bound_7() {
        fn has<T: Unpin>() {}
        has::<api::RecipeWatcher>()
    }
}

mod struct_sample {
    use super::*;
    use api::Sample as item;
    fn field_0(this: &item) {
        let item { height_m, .. } = this else { return };
        let _: &f32 = height_m;
    }
    fn field_1(this: &item) {
        let item { water_m, .. } = this else { return };
        let _: &Option<f32> = water_m;
    }
    fn field_2(this: &item) {
        let item { biome, .. } = this else { return };
        let _: &String = biome;
    }
    fn field_3(this: &item) {
        let item { temperature_c, .. } = this else { return };
        let _: &f32 = temperature_c;
    }
    fn field_4(this: &item) {
        let item { rainfall_mm, .. } = this else { return };
        let _: &f32 = rainfall_mm;
    }
    fn field_5(this: &item) {
        let item { biome_index, .. } = this else { return };
        let _: &usize = biome_index;
    }
    fn bound_0() {
        fn has<T: Clone>() {}
        has::<api::Sample>()
    }
    fn bound_3() {
        fn has<T: Debug>() {}
        has::<api::Sample>()
    }
    fn bound_5() {
        fn has<T: Default>() {}
        has::<api::Sample>()
    }
    fn bound_7() {
        fn has<T: PartialEq>() {}
        has::<api::Sample>()
    }
    fn bound_13() {
        fn has<T: Send>() {}
        has::<api::Sample>()
    }
    fn bound_14() {
        fn has<T: Sync>() {}
        has::<api::Sample>()
    }
    fn bound_15() {
        fn has<T: Unpin>() {}
        has::<api::Sample>()
    }
}

mod struct_search {
    use super::*;
    use api::Search as item;
    fn field_0(this: &item) {
        let item { centre, .. } = this else { return };
        let _: &Option<[f64; 2]> = centre;
    }
    fn field_1(this: &item) {
        let item { radius_m, .. } = this else { return };
        let _: &Option<f64> = radius_m;
    }
    fn field_2(this: &item) {
        let item { limit, .. } = this else { return };
        let _: &usize = limit;
    }
    fn new(a0: &str) -> Result<api::Search, api::Error> {
        <api::Search>::new(a0)
    }
    fn run<'this>(
        a0: &'this api::Search,
        a1: &api::Recipe,
        a2: &[api::Seed],
        a3: &api::Settings,
        a4: impl FnMut(usize) -> bool,
    ) -> Result<Vec<api::Found>, api::Error> {
        <api::Search>::run(a0, a1, a2, a3, a4)
    }
    fn bound_3() {
        fn has<T: Clone>() {}
        has::<api::Search>()
    }
    fn bound_6() {
        fn has<T: Debug>() {}
        has::<api::Search>()
    }
    fn bound_10() {
        fn has<T: Send>() {}
        has::<api::Search>()
    }
    fn bound_11() {
        fn has<T: Sync>() {}
        has::<api::Search>()
    }
    fn bound_12() {
        fn has<T: Unpin>() {}
        has::<api::Search>()
    }
}

mod struct_seed {
    use super::*;
    use api::Seed as item;
    fn bound_0() {
        fn has<T: Clone>() {}
        has::<api::Seed>()
    }
    fn bound_3() {
        fn has<T: Debug>() {}
        has::<api::Seed>()
    }
    fn bound_5() {
        fn has<T: Display>() {}
        has::<api::Seed>()
    }
    fn bound_7() {
        fn has<T: From<&'static str>>() {}
        has::<api::Seed>()
    }
    fn bound_9() {
        fn has<T: From<i32>>() {}
        has::<api::Seed>()
    }
    fn bound_11() {
        fn has<T: From<i64>>() {}
        has::<api::Seed>()
    }
    fn bound_13() {
        fn has<T: From<u32>>() {}
        has::<api::Seed>()
    }
    fn bound_15() {
        fn has<T: From<u64>>() {}
        has::<api::Seed>()
    }
    fn bound_17() {
        fn has<T: PartialEq>() {}
        has::<api::Seed>()
    }
    fn bound_20() {
        fn has<T: Eq>() {}
        has::<api::Seed>()
    }
    fn bound_24() {
        fn has<T: Send>() {}
        has::<api::Seed>()
    }
    fn bound_25() {
        fn has<T: Sync>() {}
        has::<api::Seed>()
    }
    fn bound_26() {
        fn has<T: Unpin>() {}
        has::<api::Seed>()
    }
}

mod struct_settings {
    use super::*;
    use api::Settings as item;
    fn keys() -> Vec<api::KeyInfo> {
        <api::Settings>::keys()
    }
    fn range(a0: &str) -> Option<[f64; 2]> {
        <api::Settings>::range(a0)
    }
    fn get<'this>(a0: &'this api::Settings, a1: &str) -> Option<String> {
        <api::Settings>::get(a0, a1)
    }
    fn set<'this>(a0: &'this mut api::Settings, a1: &str, a2: &str) -> Result<(), api::Error> {
        <api::Settings>::set(a0, a1, a2)
    }
    fn to_toml<'this>(a0: &'this api::Settings) -> String {
        <api::Settings>::to_toml(a0)
    }
    fn simd_name<'this>(a0: &'this api::Settings) -> &'static str {
        <api::Settings>::simd_name(a0)
    }
    fn worker_count<'this>(a0: &'this api::Settings) -> usize {
        <api::Settings>::worker_count(a0)
    }
    fn load(a0: &str) -> Result<api::Settings, api::Error> {
        <api::Settings>::load(a0)
    }
    fn profiles() -> impl Iterator<Item = &'static str> {
        <api::Settings>::profiles()
    }
    fn bound_11() {
        fn has<T: Clone>() {}
        has::<api::Settings>()
    }
    fn bound_14() {
        fn has<T: Debug>() {}
        has::<api::Settings>()
    }
    fn bound_16() {
        fn has<T: Default>() {}
        has::<api::Settings>()
    }
    fn bound_18() {
        fn has<T: Deref>() {}
        has::<api::Settings>()
    }
    fn bound_21() {
        fn has<T: PartialEq>() {}
        has::<api::Settings>()
    }
    fn bound_27() {
        fn has<T: Send>() {}
        has::<api::Settings>()
    }
    fn bound_28() {
        fn has<T: Sync>() {}
        has::<api::Settings>()
    }
    fn bound_29() {
        fn has<T: Unpin>() {}
        has::<api::Settings>()
    }
}

mod struct_shape {
    use super::*;
    use api::Shape as item;
    fn field_0(this: &item) {
        let item { kind, .. } = this else { return };
        let _: &api::ShapeKind = kind;
    }
    fn field_1(this: &item) {
        let item { name, .. } = this else { return };
        let _: &String = name;
    }
    fn field_2(this: &item) {
        let item { points, .. } = this else { return };
        let _: &Vec<[f64; 2]> = points;
    }
    fn field_3(this: &item) {
        let item { holes, .. } = this else { return };
        let _: &Vec<Vec<[f64; 2]>> = holes;
    }
    fn field_4(this: &item) {
        let item { height_m, .. } = this else { return };
        let _: &Option<f32> = height_m;
    }
    fn field_5(this: &item) {
        let item { radius_m, .. } = this else { return };
        let _: &Option<f32> = radius_m;
    }
    fn new(a0: api::ShapeKind, a1: Vec<[f64; 2]>) -> api::Shape {
        <api::Shape>::new(a0, a1)
    }
    fn bound_2() {
        fn has<T: Clone>() {}
        has::<api::Shape>()
    }
    fn bound_5() {
        fn has<T: Debug>() {}
        has::<api::Shape>()
    }
    fn bound_7() {
        fn has<T: PartialEq>() {}
        has::<api::Shape>()
    }
    fn bound_13() {
        fn has<T: Send>() {}
        has::<api::Shape>()
    }
    fn bound_14() {
        fn has<T: Sync>() {}
        has::<api::Shape>()
    }
    fn bound_15() {
        fn has<T: Unpin>() {}
        has::<api::Shape>()
    }
}

mod struct_sketch {
    use super::*;
    use api::Sketch as item;
    fn field_0(this: &item) {
        let item { shapes, .. } = this else { return };
        let _: &Vec<api::Shape> = shapes;
    }
    fn load(a0: impl AsRef<Path>, a1: Option<&api::HeightMap>) -> Result<api::Sketch, api::Error> {
        <api::Sketch>::load(a0, a1)
    }
    fn to_geojson<'this>(a0: &'this api::Sketch) -> String {
        <api::Sketch>::to_geojson(a0)
    }
    fn bound_4() {
        fn has<T: Clone>() {}
        has::<api::Sketch>()
    }
    fn bound_7() {
        fn has<T: Debug>() {}
        has::<api::Sketch>()
    }
    fn bound_9() {
        fn has<T: Default>() {}
        has::<api::Sketch>()
    }
    fn bound_11() {
        fn has<T: PartialEq>() {}
        has::<api::Sketch>()
    }
    fn bound_17() {
        fn has<T: Send>() {}
        has::<api::Sketch>()
    }
    fn bound_18() {
        fn has<T: Sync>() {}
        has::<api::Sketch>()
    }
    fn bound_19() {
        fn has<T: Unpin>() {}
        has::<api::Sketch>()
    }
}

mod struct_slice {
    use super::*;
    use api::Slice as item;
    fn field_0<'a>(this: &item<'a>) {
        let item { part, .. } = this else { return };
        let _: &api::Part = part;
    }
    fn field_1<'a>(this: &item<'a>) {
        let item { offset, .. } = this else { return };
        let _: &usize = offset;
    }
    fn field_2<'a>(this: &item<'a>) {
        let item { bytes, .. } = this else { return };
        let _: &&'a [u8] = bytes;
    }
    fn bound_0<'a>() {
        fn has<T: Clone>() {}
        has::<api::Slice<'a>>()
    }
    fn bound_3<'a>() {
        fn has<T: Debug>() {}
        has::<api::Slice<'a>>()
    }
    fn bound_5<'a>() {
        fn has<T: Copy>() {}
        has::<api::Slice<'a>>()
    }
    fn bound_8<'a>() {
        fn has<T: Send>() {}
        has::<api::Slice<'a>>()
    }
    fn bound_9<'a>() {
        fn has<T: Sync>() {}
        has::<api::Slice<'a>>()
    }
    fn bound_10<'a>() {
        fn has<T: Unpin>() {}
        has::<api::Slice<'a>>()
    }
}

mod struct_spawn {
    use super::*;
    use api::Spawn as item;
    fn field_0(this: &item) {
        let item { position, .. } = this else { return };
        let _: &[f64; 3] = position;
    }
    fn field_1(this: &item) {
        let item { yaw_deg, .. } = this else { return };
        let _: &f32 = yaw_deg;
    }
    fn bound_0() {
        fn has<T: Clone>() {}
        has::<api::Spawn>()
    }
    fn bound_3() {
        fn has<T: Debug>() {}
        has::<api::Spawn>()
    }
    fn bound_5() {
        fn has<T: PartialEq>() {}
        has::<api::Spawn>()
    }
    fn bound_8() {
        fn has<T: Copy>() {}
        has::<api::Spawn>()
    }
    fn bound_12() {
        fn has<T: Send>() {}
        has::<api::Spawn>()
    }
    fn bound_13() {
        fn has<T: Sync>() {}
        has::<api::Spawn>()
    }
    fn bound_14() {
        fn has<T: Unpin>() {}
        has::<api::Spawn>()
    }
}

mod struct_spot {
    use super::*;
    use api::Spot as item;
    fn position<'this>(a0: &'this api::Spot<'_>) -> [f64; 2] {
        <api::Spot<'_>>::position(a0)
    }
    fn height_m<'this>(a0: &'this api::Spot<'_>) -> f32 {
        <api::Spot<'_>>::height_m(a0)
    }
    fn water_m<'this>(a0: &'this api::Spot<'_>) -> Option<f32> {
        <api::Spot<'_>>::water_m(a0)
    }
    fn water_fraction<'this>(a0: &'this api::Spot<'_>) -> f32 {
        <api::Spot<'_>>::water_fraction(a0)
    }
    fn road_fraction<'this>(a0: &'this api::Spot<'_>) -> f32 {
        <api::Spot<'_>>::road_fraction(a0)
    }
    fn is_surveyed<'this>(a0: &'this api::Spot<'_>) -> bool {
        <api::Spot<'_>>::is_surveyed(a0)
    }
    fn normal<'this>(a0: &'this api::Spot<'_>) -> [f32; 3] {
        <api::Spot<'_>>::normal(a0)
    }
    fn flow<'this>(a0: &'this api::Spot<'_>) -> f32 {
        <api::Spot<'_>>::flow(a0)
    }
    fn material<'this>(a0: &'this api::Spot<'_>, a1: api::Material) -> f32 {
        <api::Spot<'_>>::material(a0, a1)
    }
    fn colour<'this>(a0: &'this api::Spot<'_>) -> [f32; 3] {
        <api::Spot<'_>>::colour(a0)
    }
    fn srgb<'this>(a0: &'this api::Spot<'_>) -> [u8; 3] {
        <api::Spot<'_>>::srgb(a0)
    }
    fn biome<'this>(a0: &'this api::Spot<'_>) -> usize {
        <api::Spot<'_>>::biome(a0)
    }
    fn temperature_c<'this>(a0: &'this api::Spot<'_>) -> f32 {
        <api::Spot<'_>>::temperature_c(a0)
    }
    fn rainfall_mm<'this>(a0: &'this api::Spot<'_>) -> f32 {
        <api::Spot<'_>>::rainfall_mm(a0)
    }
    fn bound_19<'a>() {
        fn has<T: Unpin>() {}
        has::<api::Spot<'a>>()
    }
}

mod struct_stage_stats {
    use super::*;
    use api::StageStats as item;
    fn field_0(this: &item) {
        let item { queued, .. } = this else { return };
        let _: &usize = queued;
    }
    fn field_1(this: &item) {
        let item { done, .. } = this else { return };
        let _: &u64 = done;
    }
    fn field_2(this: &item) {
        let item { time, .. } = this else { return };
        let _: &Duration = time;
    }
    fn bound_0() {
        fn has<T: Clone>() {}
        has::<api::StageStats>()
    }
    fn bound_3() {
        fn has<T: Debug>() {}
        has::<api::StageStats>()
    }
    fn bound_5() {
        fn has<T: Default>() {}
        has::<api::StageStats>()
    }
    fn bound_7() {
        fn has<T: PartialEq>() {}
        has::<api::StageStats>()
    }
    fn bound_10() {
        fn has<T: Copy>() {}
        has::<api::StageStats>()
    }
    fn bound_14() {
        fn has<T: Send>() {}
        has::<api::StageStats>()
    }
    fn bound_15() {
        fn has<T: Sync>() {}
        has::<api::StageStats>()
    }
    fn bound_16() {
        fn has<T: Unpin>() {}
        has::<api::StageStats>()
    }
}

mod struct_stats {
    use super::*;
    use api::Stats as item;
    fn field_0(this: &item) {
        let item { resident, .. } = this else { return };
        let _: &usize = resident;
    }
    fn field_1(this: &item) {
        let item { drawn, .. } = this else { return };
        let _: &usize = drawn;
    }
    fn field_2(this: &item) {
        let item { missing, .. } = this else { return };
        let _: &usize = missing;
    }
    fn field_3(this: &item) {
        let item { cancelled, .. } = this else { return };
        let _: &u64 = cancelled;
    }
    fn field_4(this: &item) {
        let item { memory_bytes, .. } = this else { return };
        let _: &usize = memory_bytes;
    }
    fn field_5(this: &item) {
        let item { backlog_bytes, .. } = this else { return };
        let _: &usize = backlog_bytes;
    }
    fn bound_0() {
        fn has<T: Clone>() {}
        has::<api::Stats>()
    }
    fn bound_3() {
        fn has<T: Debug>() {}
        has::<api::Stats>()
    }
    fn bound_5() {
        fn has<T: Default>() {}
        has::<api::Stats>()
    }
    fn bound_7() {
        fn has<T: PartialEq>() {}
        has::<api::Stats>()
    }
    fn bound_10() {
        fn has<T: Copy>() {}
        has::<api::Stats>()
    }
    fn bound_14() {
        fn has<T: Send>() {}
        has::<api::Stats>()
    }
    fn bound_15() {
        fn has<T: Sync>() {}
        has::<api::Stats>()
    }
    fn bound_16() {
        fn has<T: Unpin>() {}
        has::<api::Stats>()
    }
}

mod struct_streamer {
    use super::*;
    use api::Streamer as item;
    fn world<'this, G: api::Gpu>(a0: &'this api::Streamer<G>) -> &'this api::World {
        <api::Streamer<G>>::world(a0)
    }
    fn settings<'this, G: api::Gpu>(a0: &'this api::Streamer<G>) -> &'this api::Settings {
        <api::Streamer<G>>::settings(a0)
    }
    fn view<'this, G: api::Gpu>(a0: &'this api::Streamer<G>) -> api::View {
        <api::Streamer<G>>::view(a0)
    }
    fn morph_distance_m<'this, G: api::Gpu>(a0: &'this api::Streamer<G>, a1: api::ChunkKey) -> Option<f32> {
        <api::Streamer<G>>::morph_distance_m(a0, a1)
    }
    fn skirt_depth_m<'this, G: api::Gpu>(a0: &'this api::Streamer<G>, a1: api::ChunkKey) -> f32 {
        <api::Streamer<G>>::skirt_depth_m(a0, a1)
    }
    fn wanted<'this, G: api::Gpu>(a0: &'this api::Streamer<G>) -> impl Iterator<Item = api::WantedChunk> {
        <api::Streamer<G>>::wanted(a0)
    }
    fn stats<'this, G: api::Gpu>(a0: &'this api::Streamer<G>) -> api::Stats {
        <api::Streamer<G>>::stats(a0)
    }
    fn stage_stats<'this, G: api::Gpu>(a0: &'this api::Streamer<G>, a1: api::Stage) -> api::StageStats {
        <api::Streamer<G>>::stage_stats(a0, a1)
    }
    fn stalls<'this, G: api::Gpu>(a0: &'this api::Streamer<G>) -> impl Iterator<Item = api::profile::Stall> {
        <api::Streamer<G>>::stalls(a0)
    }
    fn take_stalls<'this, G: api::Gpu>(a0: &'this mut api::Streamer<G>) -> Vec<api::profile::Stall> {
        <api::Streamer<G>>::take_stalls(a0)
    }
    fn record_frame<'a, 'this, G: api::Gpu>(
        a0: &'this mut api::Streamer<G>,
        a1: Duration,
        a2: Duration,
        a3: impl IntoIterator<Item = (&'a str, Duration)>,
    ) {
        <api::Streamer<G>>::record_frame(a0, a1, a2, a3)
    }
    fn pause<'this, G: api::Gpu>(a0: &'this mut api::Streamer<G>) {
        <api::Streamer<G>>::pause(a0)
    }
    fn new<G: api::Gpu>(a0: &api::World, a1: &api::Settings) -> Result<api::Streamer<G>, api::Error> {
        <api::Streamer<G>>::new(a0, a1)
    }
    fn for_host<G: api::Gpu>(a0: &api::World, a1: &api::Settings) -> Result<api::Streamer<G>, api::Error> {
        <api::Streamer<G>>::for_host(a0, a1)
    }
    fn for_collision<G: api::Gpu>(
        a0: &api::World,
        a1: &api::Settings,
        a2: f64,
    ) -> Result<api::Streamer<G>, api::Error> {
        <api::Streamer<G>>::for_collision(a0, a1, a2)
    }
    fn load_within_budget<'this, G: api::Gpu>(a0: &'this mut api::Streamer<G>) {
        <api::Streamer<G>>::load_within_budget(a0)
    }
    fn set_settings<'this, G: api::Gpu>(a0: &'this mut api::Streamer<G>, a1: &api::Settings) {
        <api::Streamer<G>>::set_settings(a0, a1)
    }
    fn set_edits<'this, G: api::Gpu>(a0: &'this mut api::Streamer<G>, a1: &api::Edits) {
        <api::Streamer<G>>::set_edits(a0, a1)
    }
    fn drawn_edits<'this, G: api::Gpu>(a0: &'this api::Streamer<G>) -> &'this api::Edits {
        <api::Streamer<G>>::drawn_edits(a0)
    }
    fn update<'this, G: api::Gpu>(
        a0: &'this mut api::Streamer<G>,
        a1: &api::Viewer,
        a2: &mut G,
        a3: impl FnMut() -> Duration,
    ) -> api::Update {
        <api::Streamer<G>>::update(a0, a1, a2, a3)
    }
    fn update_all<'this, G: api::Gpu>(
        a0: &'this mut api::Streamer<G>,
        a1: &[api::Viewer],
        a2: &mut G,
        a3: impl FnMut() -> Duration,
    ) -> api::Update {
        <api::Streamer<G>>::update_all(a0, a1, a2, a3)
    }
    fn set_spare_time<'this, G: api::Gpu>(a0: &'this mut api::Streamer<G>, a1: Duration) {
        <api::Streamer<G>>::set_spare_time(a0, a1)
    }
    fn look_through<'this, G: api::Gpu>(a0: &'this mut api::Streamer<G>, a1: u64) -> Result<(), api::Error> {
        <api::Streamer<G>>::look_through(a0, a1)
    }
    fn has_ground<'this, G: api::Gpu>(a0: &'this api::Streamer<G>, a1: u64) -> bool {
        <api::Streamer<G>>::has_ground(a0, a1)
    }
    fn visible<'this, G: api::Gpu>(
        a0: &'this api::Streamer<G>,
    ) -> impl Iterator<Item = (api::ChunkKey, &'this <G as api::Gpu>::Chunk)> {
        <api::Streamer<G>>::visible(a0)
    }
    fn ground_height<'this, G: api::Gpu>(a0: &'this api::Streamer<G>, a1: f64, a2: f64) -> Option<f32> {
        <api::Streamer<G>>::ground_height(a0, a1, a2)
    }
    fn ground_at<'this, G: api::Gpu>(
        a0: &'this api::Streamer<G>,
        a1: impl Into<[f64; 2]>,
    ) -> Option<&'this api::DrawnGround> {
        <api::Streamer<G>>::ground_at(a0, a1)
    }
    fn close<G: api::Gpu>(a0: api::Streamer<G>, a1: &mut G) {
        <api::Streamer<G>>::close(a0, a1)
    }
}

mod struct_stretch {
    use super::*;
    use api::Stretch as item;
    fn field_0(this: &item) {
        let item { kind, .. } = this else { return };
        let _: &api::StretchKind = kind;
    }
    fn field_1(this: &item) {
        let item { ends, .. } = this else { return };
        let _: &[[f64; 3]; 2] = ends;
    }
    fn field_2(this: &item) {
        let item { half_width_m, .. } = this else { return };
        let _: &f32 = half_width_m;
    }
    fn bound_0() {
        fn has<T: Clone>() {}
        has::<api::Stretch>()
    }
    fn bound_3() {
        fn has<T: Debug>() {}
        has::<api::Stretch>()
    }
    fn bound_5() {
        fn has<T: PartialEq>() {}
        has::<api::Stretch>()
    }
    fn bound_8() {
        fn has<T: Copy>() {}
        has::<api::Stretch>()
    }
    fn bound_12() {
        fn has<T: Send>() {}
        has::<api::Stretch>()
    }
    fn bound_13() {
        fn has<T: Sync>() {}
        has::<api::Stretch>()
    }
    fn bound_14() {
        fn has<T: Unpin>() {}
        has::<api::Stretch>()
    }
}

mod struct_stroke {
    use super::*;
    use api::Stroke as item;
    fn from_json(a0: &str) -> Result<api::Stroke, api::Error> {
        <api::Stroke>::from_json(a0)
    }
    fn to_json<'this>(a0: &'this api::Stroke) -> String {
        <api::Stroke>::to_json(a0)
    }
    const _: RangeInclusive<f64> = item::RADII_M;
    fn new(a0: api::Brush, a1: impl Into<[f64; 2]>, a2: f64, a3: f64) -> Result<api::Stroke, api::Error> {
        <api::Stroke>::new(a0, a1, a2, a3)
    }
    fn ramp(a0: impl Into<[f64; 3]>, a1: impl Into<[f64; 3]>, a2: f64) -> Result<api::Stroke, api::Error> {
        <api::Stroke>::ramp(a0, a1, a2)
    }
    fn brush<'this>(a0: &'this api::Stroke) -> api::Brush {
        <api::Stroke>::brush(a0)
    }
    fn at<'this>(a0: &'this api::Stroke) -> [f64; 2] {
        <api::Stroke>::at(a0)
    }
    fn radius_m<'this>(a0: &'this api::Stroke) -> f64 {
        <api::Stroke>::radius_m(a0)
    }
    fn amount<'this>(a0: &'this api::Stroke) -> f64 {
        <api::Stroke>::amount(a0)
    }
    fn end<'this>(a0: &'this api::Stroke) -> Option<[f64; 3]> {
        <api::Stroke>::end(a0)
    }
    fn bound_12() {
        fn has<T: Clone>() {}
        has::<api::Stroke>()
    }
    fn bound_15() {
        fn has<T: Debug>() {}
        has::<api::Stroke>()
    }
    fn bound_17() {
        fn has<T: PartialEq>() {}
        has::<api::Stroke>()
    }
    fn bound_20() {
        fn has<T: Copy>() {}
        has::<api::Stroke>()
    }
    fn bound_24() {
        fn has<T: Send>() {}
        has::<api::Stroke>()
    }
    fn bound_25() {
        fn has<T: Sync>() {}
        has::<api::Stroke>()
    }
    fn bound_26() {
        fn has<T: Unpin>() {}
        has::<api::Stroke>()
    }
}

mod struct_triangle_mesh {
    use super::*;
    use api::TriangleMesh as item;
    fn field_0(this: &item) {
        let item { positions, .. } = this else { return };
        let _: &Vec<[f32; 3]> = positions;
    }
    fn field_1(this: &item) {
        let item { normals, .. } = this else { return };
        let _: &Vec<[f32; 3]> = normals;
    }
    fn field_2(this: &item) {
        let item { uvs, .. } = this else { return };
        let _: &Vec<[f32; 2]> = uvs;
    }
    fn field_3(this: &item) {
        let item { indices, .. } = this else { return };
        let _: &Vec<u32> = indices;
    }
    fn push_vertex<'this>(a0: &'this mut api::TriangleMesh, a1: [f32; 3], a2: [f32; 3], a3: [f32; 2]) -> u32 {
        <api::TriangleMesh>::push_vertex(a0, a1, a2, a3)
    }
    fn clipped<'this>(a0: &'this api::TriangleMesh, a1: [f32; 2], a2: [f32; 2]) -> api::TriangleMesh {
        <api::TriangleMesh>::clipped(a0, a1, a2)
    }
    fn bound_3() {
        fn has<T: Clone>() {}
        has::<api::TriangleMesh>()
    }
    fn bound_6() {
        fn has<T: Debug>() {}
        has::<api::TriangleMesh>()
    }
    fn bound_8() {
        fn has<T: Default>() {}
        has::<api::TriangleMesh>()
    }
    fn bound_10() {
        fn has<T: PartialEq>() {}
        has::<api::TriangleMesh>()
    }
    fn bound_16() {
        fn has<T: Send>() {}
        has::<api::TriangleMesh>()
    }
    fn bound_17() {
        fn has<T: Sync>() {}
        has::<api::TriangleMesh>()
    }
    fn bound_18() {
        fn has<T: Unpin>() {}
        has::<api::TriangleMesh>()
    }
}

mod struct_update {
    use super::*;
    use api::Update as item;
    fn field_0(this: &item) {
        let item { uploaded_bytes, .. } = this else { return };
        let _: &usize = uploaded_bytes;
    }
    fn field_1(this: &item) {
        let item { upload_time, .. } = this else { return };
        let _: &Duration = upload_time;
    }
    fn field_2(this: &item) {
        let item { has_ground, .. } = this else { return };
        let _: &bool = has_ground;
    }
    fn field_3(this: &item) {
        let item { complete, .. } = this else { return };
        let _: &bool = complete;
    }
    fn field_4(this: &item) {
        let item { hole, .. } = this else { return };
        let _: &bool = hole;
    }
    fn field_5(this: &item) {
        let item { failure, .. } = this else { return };
        let _: &Option<api::Error> = failure;
    }
    fn bound_0() {
        fn has<T: Clone>() {}
        has::<api::Update>()
    }
    fn bound_3() {
        fn has<T: Debug>() {}
        has::<api::Update>()
    }
    fn bound_5() {
        fn has<T: Default>() {}
        has::<api::Update>()
    }
    fn bound_9() {
        fn has<T: Send>() {}
        has::<api::Update>()
    }
    fn bound_10() {
        fn has<T: Sync>() {}
        has::<api::Update>()
    }
    fn bound_11() {
        fn has<T: Unpin>() {}
        has::<api::Update>()
    }
}

mod struct_vertex {
    use super::*;
    use api::Vertex as item;
    fn field_0(this: &item) {
        let item { cell, .. } = this else { return };
        let _: &[u8; 2] = cell;
    }
    fn field_1(this: &item) {
        let item { skirt, .. } = this else { return };
        let _: &u8 = skirt;
    }
    fn field_2(this: &item) {
        let item { height, .. } = this else { return };
        let _: &f32 = height;
    }
    fn field_3(this: &item) {
        let item { parent_height, .. } = this else { return };
        let _: &f32 = parent_height;
    }
    fn bound_0() {
        fn has<T: Clone>() {}
        has::<api::Vertex>()
    }
    fn bound_3() {
        fn has<T: Debug>() {}
        has::<api::Vertex>()
    }
    fn bound_5() {
        fn has<T: PartialEq>() {}
        has::<api::Vertex>()
    }
    fn bound_10() {
        fn has<T: Copy>() {}
        has::<api::Vertex>()
    }
    fn bound_15() {
        fn has<T: Send>() {}
        has::<api::Vertex>()
    }
    fn bound_16() {
        fn has<T: Sync>() {}
        has::<api::Vertex>()
    }
    fn bound_17() {
        fn has<T: Unpin>() {}
        has::<api::Vertex>()
    }
}

mod struct_view {
    use super::*;
    use api::View as item;
    fn field_0(this: &item) {
        let item { centre, .. } = this else { return };
        let _: &[f64; 2] = centre;
    }
    fn field_1(this: &item) {
        let item { altitude_m, .. } = this else { return };
        let _: &f64 = altitude_m;
    }
    fn field_2(this: &item) {
        let item { distance_m, .. } = this else { return };
        let _: &f64 = distance_m;
    }
    fn field_3(this: &item) {
        let item { detail, .. } = this else { return };
        let _: &f32 = detail;
    }
    fn field_4(this: &item) {
        let item { style, .. } = this else { return };
        let _: &api::Style = style;
    }
    fn bound_0() {
        fn has<T: Clone>() {}
        has::<api::View>()
    }
    fn bound_3() {
        fn has<T: Debug>() {}
        has::<api::View>()
    }
    fn bound_5() {
        fn has<T: PartialEq>() {}
        has::<api::View>()
    }
    fn bound_8() {
        fn has<T: Copy>() {}
        has::<api::View>()
    }
    fn bound_12() {
        fn has<T: Send>() {}
        has::<api::View>()
    }
    fn bound_13() {
        fn has<T: Sync>() {}
        has::<api::View>()
    }
    fn bound_14() {
        fn has<T: Unpin>() {}
        has::<api::View>()
    }
}

mod struct_viewer {
    use super::*;
    use api::Viewer as item;
    fn field_0(this: &item) {
        let item { position, .. } = this else { return };
        let _: &[f64; 3] = position;
    }
    fn field_1(this: &item) {
        let item { forward, .. } = this else { return };
        let _: &[f32; 3] = forward;
    }
    fn field_2(this: &item) {
        let item { velocity, .. } = this else { return };
        let _: &[f32; 3] = velocity;
    }
    fn field_3(this: &item) {
        let item { screen_height_px, .. } = this else { return };
        let _: &u32 = screen_height_px;
    }
    fn field_4(this: &item) {
        let item { id, .. } = this else { return };
        let _: &u64 = id;
    }
    fn field_5(this: &item) {
        let item { reach_m, .. } = this else { return };
        let _: &Option<f64> = reach_m;
    }
    fn at(a0: [f64; 3]) -> api::Viewer {
        <api::Viewer>::at(a0)
    }
    fn bound_2() {
        fn has<T: Clone>() {}
        has::<api::Viewer>()
    }
    fn bound_5() {
        fn has<T: Debug>() {}
        has::<api::Viewer>()
    }
    fn bound_7() {
        fn has<T: PartialEq>() {}
        has::<api::Viewer>()
    }
    fn bound_10() {
        fn has<T: Copy>() {}
        has::<api::Viewer>()
    }
    fn bound_14() {
        fn has<T: Send>() {}
        has::<api::Viewer>()
    }
    fn bound_15() {
        fn has<T: Sync>() {}
        has::<api::Viewer>()
    }
    fn bound_16() {
        fn has<T: Unpin>() {}
        has::<api::Viewer>()
    }
}

mod struct_wanted_chunk {
    use super::*;
    use api::WantedChunk as item;
    fn field_0(this: &item) {
        let item { key, .. } = this else { return };
        let _: &api::ChunkKey = key;
    }
    fn field_1(this: &item) {
        let item { priority, .. } = this else { return };
        let _: &api::Priority = priority;
    }
    fn field_2(this: &item) {
        let item { is_split, .. } = this else { return };
        let _: &bool = is_split;
    }
    fn field_3(this: &item) {
        let item { is_drawn, .. } = this else { return };
        let _: &bool = is_drawn;
    }
    fn field_4(this: &item) {
        let item { state, .. } = this else { return };
        let _: &api::ChunkState = state;
    }
    fn bound_0() {
        fn has<T: Clone>() {}
        has::<api::WantedChunk>()
    }
    fn bound_3() {
        fn has<T: Debug>() {}
        has::<api::WantedChunk>()
    }
    fn bound_5() {
        fn has<T: PartialEq>() {}
        has::<api::WantedChunk>()
    }
    fn bound_8() {
        fn has<T: Copy>() {}
        has::<api::WantedChunk>()
    }
    fn bound_12() {
        fn has<T: Send>() {}
        has::<api::WantedChunk>()
    }
    fn bound_13() {
        fn has<T: Sync>() {}
        has::<api::WantedChunk>()
    }
    fn bound_14() {
        fn has<T: Unpin>() {}
        has::<api::WantedChunk>()
    }
}

mod struct_world {
    use super::*;
    use api::World as item;
    fn erode<'this>(
        a0: &'this api::World,
        a1: &mut [f32],
        a2: usize,
        a3: f64,
        a4: f64,
        a5: impl FnMut(usize),
    ) -> Result<(), api::Error> {
        <api::World>::erode(a0, a1, a2, a3, a4, a5)
    }
    fn erode_map<'this>(
        a0: &'this api::World,
        a1: &api::HeightMap,
        a2: f64,
        a3: impl FnMut(usize),
    ) -> Result<Vec<f32>, api::Error> {
        <api::World>::erode_map(a0, a1, a2, a3)
    }
    fn features<'this>(
        a0: &'this api::World,
        a1: [f64; 2],
        a2: f64,
    ) -> Result<impl Iterator<Item = api::Feature>, api::Error> {
        <api::World>::features(a0, a1, a2)
    }
    fn sculpted_water<'this>(a0: &'this api::World, a1: [f64; 2], a2: f64) -> Result<Vec<api::Feature>, api::Error> {
        <api::World>::sculpted_water(a0, a1, a2)
    }
    fn places<'this>(a0: &'this api::World, a1: [f64; 2], a2: f64) -> Result<Vec<api::Place>, api::Error> {
        <api::World>::places(a0, a1, a2)
    }
    fn protected<'this>(a0: &'this api::World, a1: [f64; 2], a2: f64) -> Result<Vec<api::Protected>, api::Error> {
        <api::World>::protected(a0, a1, a2)
    }
    fn geojson<'this>(
        a0: &'this api::World,
        a1: [f64; 2],
        a2: f64,
    ) -> Result<impl Iterator<Item = String>, api::Error> {
        <api::World>::geojson(a0, a1, a2)
    }
    fn heights<'this>(a0: &'this api::World, a1: &api::Area) -> Result<Vec<f32>, api::Error> {
        <api::World>::heights(a0, a1)
    }
    fn read<'this, V>(
        a0: &'this api::World,
        a1: &api::Area,
        a2: impl Fn(&api::Spot<'_>) -> V + Send + Sync + 'static,
        a3: impl FnMut(usize),
    ) -> Result<Vec<V>, api::Error>
    where
        V: Copy + Default + Send + 'static,
    {
        <api::World>::read(a0, a1, a2, a3)
    }
    fn height_bounds<'this>(a0: &'this api::World, a1: &api::Area) -> Result<[f64; 2], api::Error> {
        <api::World>::height_bounds(a0, a1)
    }
    fn height_bounds_with<'this>(
        a0: &'this api::World,
        a1: &api::Area,
        a2: impl FnMut(f32),
    ) -> Result<[f64; 2], api::Error> {
        <api::World>::height_bounds_with(a0, a1, a2)
    }
    fn map<'this>(
        a0: &'this api::World,
        a1: &api::Area,
        a2: api::MapLayer,
        a3: impl FnMut(usize),
    ) -> Result<Vec<[u8; 3]>, api::Error> {
        <api::World>::map(a0, a1, a2, a3)
    }
    fn overview<'this>(a0: &'this api::World) -> Result<(api::Area, Vec<[u8; 3]>), api::Error> {
        <api::World>::overview(a0)
    }
    fn style<'this>(a0: &'this api::World) -> api::Style {
        <api::World>::style(a0)
    }
    fn meshes<'this>(
        a0: &'this api::World,
        a1: &api::Area,
        a2: impl FnMut(&api::FinishedMesh),
    ) -> Result<(), api::Error> {
        <api::World>::meshes(a0, a1, a2)
    }
    fn stretches<'this>(a0: &'this api::World, a1: [f64; 2], a2: f64) -> Result<Vec<api::Stretch>, api::Error> {
        <api::World>::stretches(a0, a1, a2)
    }
    fn buildings<'this>(a0: &'this api::World, a1: [f64; 2], a2: f64) -> Result<Vec<api::PlacedProp>, api::Error> {
        <api::World>::buildings(a0, a1, a2)
    }
    fn climate<'this>(a0: &'this api::World, a1: [f64; 3]) -> Result<api::Climate, api::Error> {
        <api::World>::climate(a0, a1)
    }
    fn props<'this>(a0: &'this api::World, a1: [f64; 2], a2: [f64; 2]) -> Result<Vec<api::PlacedProp>, api::Error> {
        <api::World>::props(a0, a1, a2)
    }
    fn samples<'this>(a0: &'this api::World, a1: &[[f64; 2]], a2: f64) -> Result<Vec<api::Sample>, api::Error> {
        <api::World>::samples(a0, a1, a2)
    }
    fn spawn<'this>(a0: &'this api::World) -> Result<api::Spawn, api::Error> {
        <api::World>::spawn(a0)
    }
    fn open(a0: &api::Recipe, a1: impl Into<api::Seed>) -> api::World {
        <api::World>::open(a0, a1)
    }
    fn open_with(a0: &api::Recipe, a1: impl Into<api::Seed>, a2: &api::Settings, a3: Option<&Path>) -> api::World {
        <api::World>::open_with(a0, a1, a2, a3)
    }
    fn with_landform(
        a0: impl api::HeightField,
        a1: &api::Recipe,
        a2: impl Into<api::Seed>,
        a3: &api::Settings,
    ) -> api::World {
        <api::World>::with_landform(a0, a1, a2, a3)
    }
    fn with_edits<'this>(a0: &'this api::World, a1: &api::Edits) -> api::World {
        <api::World>::with_edits(a0, a1)
    }
    fn with_interrupt<'this>(a0: &'this api::World, a1: impl Fn() -> bool + Send + Sync + 'static) -> api::World {
        <api::World>::with_interrupt(a0, a1)
    }
    fn edits<'this>(a0: &'this api::World) -> &'this api::Edits {
        <api::World>::edits(a0)
    }
    fn recipe<'this>(a0: &'this api::World) -> &'this api::Recipe {
        <api::World>::recipe(a0)
    }
    fn seed<'this>(a0: &'this api::World) -> &'this api::Seed {
        <api::World>::seed(a0)
    }
    fn prepare<'this>(a0: &'this api::World, a1: impl FnMut(f32)) {
        <api::World>::prepare(a0, a1)
    }
    fn cache_hits<'this>(a0: &'this api::World) -> u64 {
        <api::World>::cache_hits(a0)
    }
    fn rest<'this>(a0: &'this api::World) {
        <api::World>::rest(a0)
    }
    fn bound_43() {
        fn has<T: Clone>() {}
        has::<api::World>()
    }
    fn bound_48() {
        fn has<T: Send>() {}
        has::<api::World>()
    }
    fn bound_49() {
        fn has<T: Sync>() {}
        has::<api::World>()
    }
    fn bound_50() {
        fn has<T: Unpin>() {}
        has::<api::World>()
    }
}

mod struct_assets_assets {
    use super::*;
    use api::assets::Assets as item;
    fn field_0(this: &item) {
        let item { models, .. } = this else { return };
        let _: &Vec<api::assets::ModelAsset> = models;
    }
    fn field_1(this: &item) {
        let item { textures, .. } = this else { return };
        let _: &Vec<api::assets::Texture> = textures;
    }
    fn field_2(this: &item) {
        let item { ground_textures, .. } = this else { return };
        let _: &Vec<api::assets::Texture> = ground_textures;
    }
    fn field_3(this: &item) {
        let item { ripples, .. } = this else { return };
        let _: &api::assets::Texture = ripples;
    }
    fn generate(a0: api::Style) -> api::assets::Assets {
        <api::assets::Assets>::generate(a0)
    }
    fn model<'this>(
        a0: &'this api::assets::Assets,
        a1: api::Model,
        a2: usize,
    ) -> Option<&'this api::assets::ModelAsset> {
        <api::assets::Assets>::model(a0, a1, a2)
    }
    fn bound_3() {
        fn has<T: Clone>() {}
        has::<api::assets::Assets>()
    }
    fn bound_6() {
        fn has<T: Debug>() {}
        has::<api::assets::Assets>()
    }
    fn bound_10() {
        fn has<T: Send>() {}
        has::<api::assets::Assets>()
    }
    fn bound_11() {
        fn has<T: Sync>() {}
        has::<api::assets::Assets>()
    }
    fn bound_12() {
        fn has<T: Unpin>() {}
        has::<api::assets::Assets>()
    }
}

mod struct_assets_impostor {
    use super::*;
    use api::assets::Impostor as item;
    fn field_0(this: &item) {
        let item { texture, .. } = this else { return };
        let _: &usize = texture;
    }
    fn field_1(this: &item) {
        let item { centre_m, .. } = this else { return };
        let _: &f32 = centre_m;
    }
    fn field_2(this: &item) {
        let item { radius_m, .. } = this else { return };
        let _: &f32 = radius_m;
    }
    fn field_3(this: &item) {
        let item { half_height_m, .. } = this else { return };
        let _: &f32 = half_height_m;
    }
    fn bound_0() {
        fn has<T: Clone>() {}
        has::<api::assets::Impostor>()
    }
    fn bound_3() {
        fn has<T: Debug>() {}
        has::<api::assets::Impostor>()
    }
    fn bound_5() {
        fn has<T: Copy>() {}
        has::<api::assets::Impostor>()
    }
    fn bound_8() {
        fn has<T: Send>() {}
        has::<api::assets::Impostor>()
    }
    fn bound_9() {
        fn has<T: Sync>() {}
        has::<api::assets::Impostor>()
    }
    fn bound_10() {
        fn has<T: Unpin>() {}
        has::<api::assets::Impostor>()
    }
}

mod struct_assets_model_asset {
    use super::*;
    use api::assets::ModelAsset as item;
    fn field_0(this: &item) {
        let item { model, .. } = this else { return };
        let _: &api::Model = model;
    }
    fn field_1(this: &item) {
        let item { variant, .. } = this else { return };
        let _: &usize = variant;
    }
    fn field_2(this: &item) {
        let item { bounds_m, .. } = this else { return };
        let _: &[[f32; 3]; 2] = bounds_m;
    }
    fn field_3(this: &item) {
        let item { tint, .. } = this else { return };
        let _: &[f32; 3] = tint;
    }
    fn field_4(this: &item) {
        let item { lods, .. } = this else { return };
        let _: &Vec<api::assets::ModelLevel> = lods;
    }
    fn field_5(this: &item) {
        let item { impostor, .. } = this else { return };
        let _: &Option<api::assets::Impostor> = impostor;
    }
    fn field_6(this: &item) {
        let item { colliders, .. } = this else { return };
        let _: &Vec<api::TriangleMesh> = colliders;
    }
    fn bound_0() {
        fn has<T: Clone>() {}
        has::<api::assets::ModelAsset>()
    }
    fn bound_3() {
        fn has<T: Debug>() {}
        has::<api::assets::ModelAsset>()
    }
    fn bound_7() {
        fn has<T: Send>() {}
        has::<api::assets::ModelAsset>()
    }
    fn bound_8() {
        fn has<T: Sync>() {}
        has::<api::assets::ModelAsset>()
    }
    fn bound_9() {
        fn has<T: Unpin>() {}
        has::<api::assets::ModelAsset>()
    }
}

mod struct_assets_model_level {
    use super::*;
    use api::assets::ModelLevel as item;
    fn field_0(this: &item) {
        let item { from_m, .. } = this else { return };
        let _: &f32 = from_m;
    }
    fn field_1(this: &item) {
        let item { parts, .. } = this else { return };
        let _: &Vec<api::assets::ModelPart> = parts;
    }
    fn bound_0() {
        fn has<T: Clone>() {}
        has::<api::assets::ModelLevel>()
    }
    fn bound_3() {
        fn has<T: Debug>() {}
        has::<api::assets::ModelLevel>()
    }
    fn bound_7() {
        fn has<T: Send>() {}
        has::<api::assets::ModelLevel>()
    }
    fn bound_8() {
        fn has<T: Sync>() {}
        has::<api::assets::ModelLevel>()
    }
    fn bound_9() {
        fn has<T: Unpin>() {}
        has::<api::assets::ModelLevel>()
    }
}

mod struct_assets_model_part {
    use super::*;
    use api::assets::ModelPart as item;
    fn field_0(this: &item) {
        let item { mesh, .. } = this else { return };
        let _: &api::TriangleMesh = mesh;
    }
    fn field_1(this: &item) {
        let item { colours, .. } = this else { return };
        let _: &Vec<[f32; 3]> = colours;
    }
    fn field_2(this: &item) {
        let item { sway_m, .. } = this else { return };
        let _: &Vec<f32> = sway_m;
    }
    fn field_3(this: &item) {
        let item { texture, .. } = this else { return };
        let _: &Option<usize> = texture;
    }
    fn field_4(this: &item) {
        let item { is_tinted, .. } = this else { return };
        let _: &bool = is_tinted;
    }
    fn field_5(this: &item) {
        let item { is_foliage, .. } = this else { return };
        let _: &bool = is_foliage;
    }
    fn field_6(this: &item) {
        let item { is_glass, .. } = this else { return };
        let _: &bool = is_glass;
    }
    fn bound_0() {
        fn has<T: Clone>() {}
        has::<api::assets::ModelPart>()
    }
    fn bound_3() {
        fn has<T: Debug>() {}
        has::<api::assets::ModelPart>()
    }
    fn bound_7() {
        fn has<T: Send>() {}
        has::<api::assets::ModelPart>()
    }
    fn bound_8() {
        fn has<T: Sync>() {}
        has::<api::assets::ModelPart>()
    }
    fn bound_9() {
        fn has<T: Unpin>() {}
        has::<api::assets::ModelPart>()
    }
}

mod struct_assets_texture {
    use super::*;
    use api::assets::Texture as item;
    fn field_0(this: &item) {
        let item { name, .. } = this else { return };
        let _: &String = name;
    }
    fn field_1(this: &item) {
        let item { side, .. } = this else { return };
        let _: &usize = side;
    }
    fn field_2(this: &item) {
        let item { albedo, .. } = this else { return };
        let _: &Vec<[u8; 4]> = albedo;
    }
    fn field_3(this: &item) {
        let item { normal, .. } = this else { return };
        let _: &Vec<[u8; 4]> = normal;
    }
    fn bound_0() {
        fn has<T: Clone>() {}
        has::<api::assets::Texture>()
    }
    fn bound_3() {
        fn has<T: Debug>() {}
        has::<api::assets::Texture>()
    }
    fn bound_7() {
        fn has<T: Send>() {}
        has::<api::assets::Texture>()
    }
    fn bound_8() {
        fn has<T: Sync>() {}
        has::<api::assets::Texture>()
    }
    fn bound_9() {
        fn has<T: Unpin>() {}
        has::<api::assets::Texture>()
    }
}

mod struct_profile_stall {
    use super::*;
    use api::profile::Stall as item;
    fn field_0(this: &item) {
        let item { at_s, .. } = this else { return };
        let _: &f64 = at_s;
    }
    fn field_1(this: &item) {
        let item { duration_ms, .. } = this else { return };
        let _: &f64 = duration_ms;
    }
    fn field_2(this: &item) {
        let item { cause, .. } = this else { return };
        let _: &api::profile::Cause = cause;
    }
    fn field_3(this: &item) {
        let item { message, .. } = this else { return };
        let _: &String = message;
    }
    fn field_4(this: &item) {
        let item { advice, .. } = this else { return };
        let _: &String = advice;
    }
    fn field_5(this: &item) {
        let item { set, .. } = this else { return };
        let _: &Option<String> = set;
    }
    fn field_6(this: &item) {
        let item { cold_start, .. } = this else { return };
        let _: &bool = cold_start;
    }
    fn bound_0() {
        fn has<T: Clone>() {}
        has::<api::profile::Stall>()
    }
    fn bound_3() {
        fn has<T: Debug>() {}
        has::<api::profile::Stall>()
    }
    fn bound_7() {
        fn has<T: PartialEq>() {}
        has::<api::profile::Stall>()
    }
    fn bound_15() {
        fn has<T: Send>() {}
        has::<api::profile::Stall>()
    }
    fn bound_16() {
        fn has<T: Sync>() {}
        has::<api::profile::Stall>()
    }
    fn bound_17() {
        fn has<T: Unpin>() {}
        has::<api::profile::Stall>()
    }
}

mod struct_profile_trace {
    use super::*;
    use api::profile::Trace as item;
    fn start(a0: &Path, a1: Instant) -> Result<api::profile::Trace, api::Error> {
        <api::profile::Trace>::start(a0, a1)
    }
    fn finish(a0: api::profile::Trace) -> Result<(), api::Error> {
        <api::profile::Trace>::finish(a0)
    }
    fn bound_5() {
        fn has<T: Send>() {}
        has::<api::profile::Trace>()
    }
    fn bound_6() {
        fn has<T: Sync>() {}
        has::<api::profile::Trace>()
    }
    fn bound_7() {
        fn has<T: Unpin>() {}
        has::<api::profile::Trace>()
    }
}

mod struct_profile_zone_guard {
    use super::*;
    use api::profile::ZoneGuard as item;
    fn bound_6() {
        fn has<T: Unpin>() {}
        has::<api::profile::ZoneGuard>()
    }
}

mod struct_render_camera {
    use super::*;
    use api::render::Camera as item;
    fn field_0(this: &item) {
        let item { position, .. } = this else { return };
        let _: &[f64; 3] = position;
    }
    fn field_1(this: &item) {
        let item { yaw_deg, .. } = this else { return };
        let _: &f32 = yaw_deg;
    }
    fn field_2(this: &item) {
        let item { pitch_deg, .. } = this else { return };
        let _: &f32 = pitch_deg;
    }
    fn new(a0: impl Into<[f64; 3]>, a1: f32, a2: f32) -> api::render::Camera {
        <api::render::Camera>::new(a0, a1, a2)
    }
    fn forward<'this>(a0: &'this api::render::Camera) -> [f32; 3] {
        <api::render::Camera>::forward(a0)
    }
    fn right<'this>(a0: &'this api::render::Camera) -> [f32; 3] {
        <api::render::Camera>::right(a0)
    }
    fn up<'this>(a0: &'this api::render::Camera) -> [f32; 3] {
        <api::render::Camera>::up(a0)
    }
    fn bound_5() {
        fn has<T: Clone>() {}
        has::<api::render::Camera>()
    }
    fn bound_8() {
        fn has<T: Debug>() {}
        has::<api::render::Camera>()
    }
    fn bound_10() {
        fn has<T: PartialEq>() {}
        has::<api::render::Camera>()
    }
    fn bound_13() {
        fn has<T: Copy>() {}
        has::<api::render::Camera>()
    }
    fn bound_17() {
        fn has<T: Send>() {}
        has::<api::render::Camera>()
    }
    fn bound_18() {
        fn has<T: Sync>() {}
        has::<api::render::Camera>()
    }
    fn bound_19() {
        fn has<T: Unpin>() {}
        has::<api::render::Camera>()
    }
}

mod struct_render_debugging {
    use super::*;
    use api::render::Debugging as item;
    fn field_0(this: &item) {
        let item { wireframe, .. } = this else { return };
        let _: &bool = wireframe;
    }
    fn field_1(this: &item) {
        let item { level_colours, .. } = this else { return };
        let _: &bool = level_colours;
    }
    fn field_2(this: &item) {
        let item { backdrop, .. } = this else { return };
        let _: &bool = backdrop;
    }
    fn field_3(this: &item) {
        let item { no_skirts, .. } = this else { return };
        let _: &bool = no_skirts;
    }
    fn field_4(this: &item) {
        let item { no_occlusion_culling, .. } = this else { return };
        let _: &bool = no_occlusion_culling;
    }
    fn bound_0() {
        fn has<T: Clone>() {}
        has::<api::render::Debugging>()
    }
    fn bound_3() {
        fn has<T: Debug>() {}
        has::<api::render::Debugging>()
    }
    fn bound_5() {
        fn has<T: Default>() {}
        has::<api::render::Debugging>()
    }
    fn bound_7() {
        fn has<T: Copy>() {}
        has::<api::render::Debugging>()
    }
    fn bound_10() {
        fn has<T: Send>() {}
        has::<api::render::Debugging>()
    }
    fn bound_11() {
        fn has<T: Sync>() {}
        has::<api::render::Debugging>()
    }
    fn bound_12() {
        fn has<T: Unpin>() {}
        has::<api::render::Debugging>()
    }
}

mod struct_render_drawn {
    use super::*;
    use api::render::Drawn as item;
    fn field_0(this: &item) {
        let item { triangles, .. } = this else { return };
        let _: &usize = triangles;
    }
    fn field_1(this: &item) {
        let item { calls, .. } = this else { return };
        let _: &usize = calls;
    }
    fn field_2(this: &item) {
        let item { gpu_time, .. } = this else { return };
        let _: &Option<Duration> = gpu_time;
    }
    fn field_3(this: &item) {
        let item { is_converging, .. } = this else { return };
        let _: &bool = is_converging;
    }
    fn field_4(this: &item) {
        let item { is_refining, .. } = this else { return };
        let _: &bool = is_refining;
    }
    fn bound_0() {
        fn has<T: Clone>() {}
        has::<api::render::Drawn>()
    }
    fn bound_3() {
        fn has<T: Debug>() {}
        has::<api::render::Drawn>()
    }
    fn bound_5() {
        fn has<T: Default>() {}
        has::<api::render::Drawn>()
    }
    fn bound_7() {
        fn has<T: Copy>() {}
        has::<api::render::Drawn>()
    }
    fn bound_10() {
        fn has<T: Send>() {}
        has::<api::render::Drawn>()
    }
    fn bound_11() {
        fn has<T: Sync>() {}
        has::<api::render::Drawn>()
    }
    fn bound_12() {
        fn has<T: Unpin>() {}
        has::<api::render::Drawn>()
    }
}

mod struct_render_figure {
    use super::*;
    use api::render::Figure as item;
    fn field_0(this: &item) {
        let item { kind, .. } = this else { return };
        let _: &api::render::FigureKind = kind;
    }
    fn field_1(this: &item) {
        let item { position, .. } = this else { return };
        let _: &[f64; 3] = position;
    }
    fn field_2(this: &item) {
        let item { yaw_deg, .. } = this else { return };
        let _: &f32 = yaw_deg;
    }
    fn field_3(this: &item) {
        let item { roll_deg, .. } = this else { return };
        let _: &f32 = roll_deg;
    }
    fn field_4(this: &item) {
        let item { pitch_deg, .. } = this else { return };
        let _: &f32 = pitch_deg;
    }
    fn field_5(this: &item) {
        let item { stride, .. } = this else { return };
        let _: &f32 = stride;
    }
    fn field_6(this: &item) {
        let item { effort, .. } = this else { return };
        let _: &f32 = effort;
    }
    fn field_7(this: &item) {
        let item { stoop, .. } = this else { return };
        let _: &f32 = stoop;
    }
    fn field_8(this: &item) {
        let item { variety, .. } = this else { return };
        let _: &u64 = variety;
    }
    fn field_9(this: &item) {
        let item { size_m, .. } = this else { return };
        let _: &f32 = size_m;
    }
    fn new(a0: api::render::FigureKind, a1: impl Into<[f64; 3]>) -> api::render::Figure {
        <api::render::Figure>::new(a0, a1)
    }
    fn bound_2() {
        fn has<T: Clone>() {}
        has::<api::render::Figure>()
    }
    fn bound_5() {
        fn has<T: Debug>() {}
        has::<api::render::Figure>()
    }
    fn bound_7() {
        fn has<T: PartialEq>() {}
        has::<api::render::Figure>()
    }
    fn bound_10() {
        fn has<T: Copy>() {}
        has::<api::render::Figure>()
    }
    fn bound_14() {
        fn has<T: Send>() {}
        has::<api::render::Figure>()
    }
    fn bound_15() {
        fn has<T: Sync>() {}
        has::<api::render::Figure>()
    }
    fn bound_16() {
        fn has<T: Unpin>() {}
        has::<api::render::Figure>()
    }
}

mod struct_render_frame {
    use super::*;
    use api::render::Frame as item;
    fn field_0(this: &item) {
        let item { camera, .. } = this else { return };
        let _: &api::render::Camera = camera;
    }
    fn field_1(this: &item) {
        let item { size, .. } = this else { return };
        let _: &[u32; 2] = size;
    }
    fn field_2(this: &item) {
        let item { hour, .. } = this else { return };
        let _: &f32 = hour;
    }
    fn field_3(this: &item) {
        let item { time_s, .. } = this else { return };
        let _: &f64 = time_s;
    }
    fn field_4(this: &item) {
        let item { clock_h, .. } = this else { return };
        let _: &Option<f64> = clock_h;
    }
    fn field_5(this: &item) {
        let item { dark_adaptation, .. } = this else { return };
        let _: &f32 = dark_adaptation;
    }
    fn field_6(this: &item) {
        let item { lamp, .. } = this else { return };
        let _: &f32 = lamp;
    }
    fn field_7(this: &item) {
        let item { exposure_ev, .. } = this else { return };
        let _: &f32 = exposure_ev;
    }
    fn field_8(this: &item) {
        let item { aperture_m, .. } = this else { return };
        let _: &f32 = aperture_m;
    }
    fn field_9(this: &item) {
        let item { focus_m, .. } = this else { return };
        let _: &f32 = focus_m;
    }
    fn field_10(this: &item) {
        let item { weather, .. } = this else { return };
        let _: &api::render::Weather = weather;
    }
    fn field_11(this: &item) {
        let item { character, .. } = this else { return };
        let _: &Option<api::render::Pose> = character;
    }
    fn field_12(this: &item) {
        let item { debugging, .. } = this else { return };
        let _: &api::render::Debugging = debugging;
    }
    fn field_13(this: &item) {
        let item { is_timed, .. } = this else { return };
        let _: &bool = is_timed;
    }
    fn new(a0: api::render::Camera, a1: [u32; 2]) -> api::render::Frame {
        <api::render::Frame>::new(a0, a1)
    }
    fn bound_2() {
        fn has<T: Clone>() {}
        has::<api::render::Frame>()
    }
    fn bound_5() {
        fn has<T: Debug>() {}
        has::<api::render::Frame>()
    }
    fn bound_7() {
        fn has<T: Copy>() {}
        has::<api::render::Frame>()
    }
    fn bound_10() {
        fn has<T: Send>() {}
        has::<api::render::Frame>()
    }
    fn bound_11() {
        fn has<T: Sync>() {}
        has::<api::render::Frame>()
    }
    fn bound_12() {
        fn has<T: Unpin>() {}
        has::<api::render::Frame>()
    }
}

mod struct_render_gl {
    use super::*;
    use api::render::Gl as item;
    fn load(a0: impl Fn(&CStr) -> *const c_void, a1: bool) -> api::render::Gl {
        unsafe { <api::render::Gl>::load(a0, a1) }
    }
    fn compile_in_background<'this>(
        a0: &'this mut api::render::Gl,
        a1: impl FnOnce(&mut dyn FnMut()) + Send + 'static,
    ) {
        unsafe { <api::render::Gl>::compile_in_background(a0, a1) }
    }
    fn is_core(a0: &CStr) -> bool {
        <api::render::Gl>::is_core(a0)
    }
    const _: bool = item::HAS_HEADLESS;
    fn headless(a0: bool) -> Result<api::render::Gl, api::Error> {
        <api::render::Gl>::headless(a0)
    }
    fn bound_7() {
        fn has<T: Clone>() {}
        has::<api::render::Gl>()
    }
    fn bound_14() {
        fn has<T: Unpin>() {}
        has::<api::render::Gl>()
    }
}

mod struct_render_gpu_chunk {
    use super::*;
    use api::render::GpuChunk as item;
    fn bound_2() {
        fn has<T: Send>() {}
        has::<api::render::GpuChunk>()
    }
    fn bound_3() {
        fn has<T: Sync>() {}
        has::<api::render::GpuChunk>()
    }
    fn bound_4() {
        fn has<T: Unpin>() {}
        has::<api::render::GpuChunk>()
    }
}

mod struct_render_pose {
    use super::*;
    use api::render::Pose as item;
    fn field_0(this: &item) {
        let item { feet, .. } = this else { return };
        let _: &[f64; 3] = feet;
    }
    fn field_1(this: &item) {
        let item { yaw_deg, .. } = this else { return };
        let _: &f32 = yaw_deg;
    }
    fn field_2(this: &item) {
        let item { gait, .. } = this else { return };
        let _: &api::render::Gait = gait;
    }
    fn field_3(this: &item) {
        let item { speed_m_s, .. } = this else { return };
        let _: &f32 = speed_m_s;
    }
    fn field_4(this: &item) {
        let item { stride, .. } = this else { return };
        let _: &f32 = stride;
    }
    fn field_5(this: &item) {
        let item { roll_deg, .. } = this else { return };
        let _: &f32 = roll_deg;
    }
    fn field_6(this: &item) {
        let item { shadow_only, .. } = this else { return };
        let _: &bool = shadow_only;
    }
    fn new(a0: impl Into<[f64; 3]>, a1: f32) -> api::render::Pose {
        <api::render::Pose>::new(a0, a1)
    }
    fn bound_2() {
        fn has<T: Clone>() {}
        has::<api::render::Pose>()
    }
    fn bound_5() {
        fn has<T: Debug>() {}
        has::<api::render::Pose>()
    }
    fn bound_7() {
        fn has<T: Copy>() {}
        has::<api::render::Pose>()
    }
    fn bound_10() {
        fn has<T: Send>() {}
        has::<api::render::Pose>()
    }
    fn bound_11() {
        fn has<T: Sync>() {}
        has::<api::render::Pose>()
    }
    fn bound_12() {
        fn has<T: Unpin>() {}
        has::<api::render::Pose>()
    }
}

mod struct_render_renderer {
    use super::*;
    use api::render::Renderer as item;
    fn draw<'this>(
        a0: &'this mut api::render::Renderer,
        a1: &api::Streamer<api::render::Renderer>,
        a2: &api::render::Frame,
    ) -> Result<api::render::Drawn, api::Error> {
        <api::render::Renderer>::draw(a0, a1, a2)
    }
    fn draw_still<'this>(
        a0: &'this mut api::render::Renderer,
        a1: &api::Streamer<api::render::Renderer>,
        a2: &api::render::Frame,
    ) -> Result<api::render::Drawn, api::Error> {
        <api::render::Renderer>::draw_still(a0, a1, a2)
    }
    fn prepare<'this>(
        a0: &'this mut api::render::Renderer,
        a1: &api::Settings,
        a2: api::Style,
        a3: [u32; 2],
    ) -> Result<bool, api::Error> {
        <api::render::Renderer>::prepare(a0, a1, a2, a3)
    }
    fn new(a0: &api::render::Gl) -> Result<api::render::Renderer, api::Error> {
        <api::render::Renderer>::new(a0)
    }
    fn set_figures<'this>(a0: &'this mut api::render::Renderer, a1: &[api::render::Figure]) {
        <api::render::Renderer>::set_figures(a0, a1)
    }
    fn name<'this>(a0: &'this api::render::Renderer) -> &'this str {
        <api::render::Renderer>::name(a0)
    }
    fn driver<'this>(a0: &'this api::render::Renderer) -> String {
        <api::render::Renderer>::driver(a0)
    }
    fn is_software<'this>(a0: &'this api::render::Renderer) -> bool {
        <api::render::Renderer>::is_software(a0)
    }
    fn is_integrated<'this>(a0: &'this api::render::Renderer) -> bool {
        <api::render::Renderer>::is_integrated(a0)
    }
    fn chunk_objects<'this>(a0: &'this api::render::Renderer) -> usize {
        <api::render::Renderer>::chunk_objects(a0)
    }
    fn drawn_size<'this>(a0: &'this api::render::Renderer, a1: [u32; 2], a2: &api::Settings) -> [u32; 2] {
        <api::render::Renderer>::drawn_size(a0, a1, a2)
    }
    fn present<'this>(a0: &'this api::render::Renderer, a1: [u32; 2]) {
        <api::render::Renderer>::present(a0, a1)
    }
    fn present_off_screen<'this>(a0: &'this mut api::render::Renderer, a1: [u32; 2]) -> Result<(), api::Error> {
        <api::render::Renderer>::present_off_screen(a0, a1)
    }
    fn read_pixels<'this>(a0: &'this mut api::render::Renderer, a1: [u32; 2]) -> Result<Vec<u8>, api::Error> {
        <api::render::Renderer>::read_pixels(a0, a1)
    }
    fn finish<'this>(a0: &'this api::render::Renderer) {
        <api::render::Renderer>::finish(a0)
    }
    fn check<'this>(a0: &'this api::render::Renderer) -> Result<(), api::Error> {
        <api::render::Renderer>::check(a0)
    }
    fn bound_19() {
        fn has<T: api::Gpu>() {}
        has::<api::render::Renderer>()
    }
    fn bound_28() {
        fn has<T: Unpin>() {}
        has::<api::render::Renderer>()
    }
}

mod struct_render_weather {
    use super::*;
    use api::render::Weather as item;
    fn field_0(this: &item) {
        let item { cloud, .. } = this else { return };
        let _: &f32 = cloud;
    }
    fn field_1(this: &item) {
        let item { cloud_per_km, .. } = this else { return };
        let _: &[f32; 2] = cloud_per_km;
    }
    fn field_2(this: &item) {
        let item { rain, .. } = this else { return };
        let _: &f32 = rain;
    }
    fn field_3(this: &item) {
        let item { snow, .. } = this else { return };
        let _: &f32 = snow;
    }
    fn field_4(this: &item) {
        let item { mist, .. } = this else { return };
        let _: &f32 = mist;
    }
    fn field_5(this: &item) {
        let item { mist_floor_m, .. } = this else { return };
        let _: &f32 = mist_floor_m;
    }
    fn field_6(this: &item) {
        let item { wetness, .. } = this else { return };
        let _: &f32 = wetness;
    }
    fn field_7(this: &item) {
        let item { snow_cover, .. } = this else { return };
        let _: &f32 = snow_cover;
    }
    fn field_8(this: &item) {
        let item { wind_m_s, .. } = this else { return };
        let _: &[f32; 2] = wind_m_s;
    }
    fn field_9(this: &item) {
        let item { dryness, .. } = this else { return };
        let _: &f32 = dryness;
    }
    fn field_10(this: &item) {
        let item { high_cloud, .. } = this else { return };
        let _: &f32 = high_cloud;
    }
    fn field_11(this: &item) {
        let item { storm, .. } = this else { return };
        let _: &f32 = storm;
    }
    fn field_12(this: &item) {
        let item { lightning, .. } = this else { return };
        let _: &f32 = lightning;
    }
    fn bound_0() {
        fn has<T: Clone>() {}
        has::<api::render::Weather>()
    }
    fn bound_3() {
        fn has<T: Debug>() {}
        has::<api::render::Weather>()
    }
    fn bound_5() {
        fn has<T: Default>() {}
        has::<api::render::Weather>()
    }
    fn bound_7() {
        fn has<T: PartialEq>() {}
        has::<api::render::Weather>()
    }
    fn bound_10() {
        fn has<T: Copy>() {}
        has::<api::render::Weather>()
    }
    fn bound_14() {
        fn has<T: Send>() {}
        has::<api::render::Weather>()
    }
    fn bound_15() {
        fn has<T: Sync>() {}
        has::<api::render::Weather>()
    }
    fn bound_16() {
        fn has<T: Unpin>() {}
        has::<api::render::Weather>()
    }
}

mod struct_settings_cache {
    use super::*;
    use api::settings::Cache as item;
    fn field_0(this: &item) {
        let item { limit_mib, .. } = this else { return };
        let _: &api::settings::Size<1048576> = limit_mib;
    }
    fn bound_0() {
        fn has<T: Clone>() {}
        has::<api::settings::Cache>()
    }
    fn bound_3() {
        fn has<T: Debug>() {}
        has::<api::settings::Cache>()
    }
    fn bound_5() {
        fn has<T: Default>() {}
        has::<api::settings::Cache>()
    }
    fn bound_7() {
        fn has<T: PartialEq>() {}
        has::<api::settings::Cache>()
    }
    fn bound_13() {
        fn has<T: Send>() {}
        has::<api::settings::Cache>()
    }
    fn bound_14() {
        fn has<T: Sync>() {}
        has::<api::settings::Cache>()
    }
    fn bound_15() {
        fn has<T: Unpin>() {}
        has::<api::settings::Cache>()
    }
}

mod struct_settings_game {
    use super::*;
    use api::settings::Game as item;
    fn field_0(this: &item) {
        let item { day_minutes, .. } = this else { return };
        let _: &f32 = day_minutes;
    }
    fn field_1(this: &item) {
        let item { autosave_s, .. } = this else { return };
        let _: &f32 = autosave_s;
    }
    fn field_2(this: &item) {
        let item { weather, .. } = this else { return };
        let _: &bool = weather;
    }
    fn field_3(this: &item) {
        let item { life, .. } = this else { return };
        let _: &bool = life;
    }
    fn bound_0() {
        fn has<T: Clone>() {}
        has::<api::settings::Game>()
    }
    fn bound_3() {
        fn has<T: Debug>() {}
        has::<api::settings::Game>()
    }
    fn bound_5() {
        fn has<T: Default>() {}
        has::<api::settings::Game>()
    }
    fn bound_7() {
        fn has<T: PartialEq>() {}
        has::<api::settings::Game>()
    }
    fn bound_13() {
        fn has<T: Send>() {}
        has::<api::settings::Game>()
    }
    fn bound_14() {
        fn has<T: Sync>() {}
        has::<api::settings::Game>()
    }
    fn bound_15() {
        fn has<T: Unpin>() {}
        has::<api::settings::Game>()
    }
}

mod struct_settings_graphics {
    use super::*;
    use api::settings::Graphics as item;
    fn field_0(this: &item) {
        let item { render_scale, .. } = this else { return };
        let _: &f32 = render_scale;
    }
    fn field_1(this: &item) {
        let item { target_fps, .. } = this else { return };
        let _: &f32 = target_fps;
    }
    fn field_2(this: &item) {
        let item { antialiasing, .. } = this else { return };
        let _: &u32 = antialiasing;
    }
    fn field_3(this: &item) {
        let item { materials, .. } = this else { return };
        let _: &bool = materials;
    }
    fn field_4(this: &item) {
        let item { shadows, .. } = this else { return };
        let _: &api::settings::Shadows = shadows;
    }
    fn field_5(this: &item) {
        let item { shadow_size, .. } = this else { return };
        let _: &u32 = shadow_size;
    }
    fn field_6(this: &item) {
        let item { occlusion, .. } = this else { return };
        let _: &bool = occlusion;
    }
    fn field_7(this: &item) {
        let item { clouds, .. } = this else { return };
        let _: &bool = clouds;
    }
    fn field_8(this: &item) {
        let item { deep_clouds, .. } = this else { return };
        let _: &bool = deep_clouds;
    }
    fn field_9(this: &item) {
        let item { height_fog, .. } = this else { return };
        let _: &bool = height_fog;
    }
    fn field_10(this: &item) {
        let item { tone_mapping, .. } = this else { return };
        let _: &bool = tone_mapping;
    }
    fn field_11(this: &item) {
        let item { ripples, .. } = this else { return };
        let _: &bool = ripples;
    }
    fn field_12(this: &item) {
        let item { reflections, .. } = this else { return };
        let _: &bool = reflections;
    }
    fn field_13(this: &item) {
        let item { spray, .. } = this else { return };
        let _: &bool = spray;
    }
    fn field_14(this: &item) {
        let item { precipitation, .. } = this else { return };
        let _: &f32 = precipitation;
    }
    fn field_15(this: &item) {
        let item { wind, .. } = this else { return };
        let _: &bool = wind;
    }
    fn field_16(this: &item) {
        let item { plant_distance_m, .. } = this else { return };
        let _: &f32 = plant_distance_m;
    }
    fn field_17(this: &item) {
        let item { thinning_m, .. } = this else { return };
        let _: &f32 = thinning_m;
    }
    fn field_18(this: &item) {
        let item { model_distance_m, .. } = this else { return };
        let _: &f32 = model_distance_m;
    }
    fn field_19(this: &item) {
        let item { grass, .. } = this else { return };
        let _: &f32 = grass;
    }
    fn bound_0() {
        fn has<T: Clone>() {}
        has::<api::settings::Graphics>()
    }
    fn bound_3() {
        fn has<T: Debug>() {}
        has::<api::settings::Graphics>()
    }
    fn bound_5() {
        fn has<T: Default>() {}
        has::<api::settings::Graphics>()
    }
    fn bound_7() {
        fn has<T: PartialEq>() {}
        has::<api::settings::Graphics>()
    }
    fn bound_13() {
        fn has<T: Send>() {}
        has::<api::settings::Graphics>()
    }
    fn bound_14() {
        fn has<T: Sync>() {}
        has::<api::settings::Graphics>()
    }
    fn bound_15() {
        fn has<T: Unpin>() {}
        has::<api::settings::Graphics>()
    }
}

mod struct_settings_input {
    use super::*;
    use api::settings::Input as item;
    fn field_0(this: &item) {
        let item { mouse_speed, .. } = this else { return };
        let _: &f32 = mouse_speed;
    }
    fn field_1(this: &item) {
        let item { invert_y, .. } = this else { return };
        let _: &bool = invert_y;
    }
    fn field_2(this: &item) {
        let item { stick_speed, .. } = this else { return };
        let _: &f32 = stick_speed;
    }
    fn field_3(this: &item) {
        let item { invert_stick, .. } = this else { return };
        let _: &bool = invert_stick;
    }
    fn bound_0() {
        fn has<T: Clone>() {}
        has::<api::settings::Input>()
    }
    fn bound_3() {
        fn has<T: Debug>() {}
        has::<api::settings::Input>()
    }
    fn bound_5() {
        fn has<T: Default>() {}
        has::<api::settings::Input>()
    }
    fn bound_7() {
        fn has<T: PartialEq>() {}
        has::<api::settings::Input>()
    }
    fn bound_13() {
        fn has<T: Send>() {}
        has::<api::settings::Input>()
    }
    fn bound_14() {
        fn has<T: Sync>() {}
        has::<api::settings::Input>()
    }
    fn bound_15() {
        fn has<T: Unpin>() {}
        has::<api::settings::Input>()
    }
}

mod struct_settings_interface {
    use super::*;
    use api::settings::Interface as item;
    fn field_0(this: &item) {
        let item { scale, .. } = this else { return };
        let _: &f32 = scale;
    }
    fn field_1(this: &item) {
        let item { hints, .. } = this else { return };
        let _: &bool = hints;
    }
    fn field_2(this: &item) {
        let item { scenery, .. } = this else { return };
        let _: &bool = scenery;
    }
    fn bound_0() {
        fn has<T: Clone>() {}
        has::<api::settings::Interface>()
    }
    fn bound_3() {
        fn has<T: Debug>() {}
        has::<api::settings::Interface>()
    }
    fn bound_5() {
        fn has<T: Default>() {}
        has::<api::settings::Interface>()
    }
    fn bound_7() {
        fn has<T: PartialEq>() {}
        has::<api::settings::Interface>()
    }
    fn bound_13() {
        fn has<T: Send>() {}
        has::<api::settings::Interface>()
    }
    fn bound_14() {
        fn has<T: Sync>() {}
        has::<api::settings::Interface>()
    }
    fn bound_15() {
        fn has<T: Unpin>() {}
        has::<api::settings::Interface>()
    }
}

mod struct_settings_jobs {
    use super::*;
    use api::settings::Jobs as item;
    fn field_0(this: &item) {
        let item { workers, .. } = this else { return };
        let _: &u32 = workers;
    }
    fn field_1(this: &item) {
        let item { simd, .. } = this else { return };
        let _: &api::settings::SimdChoice = simd;
    }
    fn bound_0() {
        fn has<T: Clone>() {}
        has::<api::settings::Jobs>()
    }
    fn bound_3() {
        fn has<T: Debug>() {}
        has::<api::settings::Jobs>()
    }
    fn bound_5() {
        fn has<T: Default>() {}
        has::<api::settings::Jobs>()
    }
    fn bound_7() {
        fn has<T: PartialEq>() {}
        has::<api::settings::Jobs>()
    }
    fn bound_13() {
        fn has<T: Send>() {}
        has::<api::settings::Jobs>()
    }
    fn bound_14() {
        fn has<T: Sync>() {}
        has::<api::settings::Jobs>()
    }
    fn bound_15() {
        fn has<T: Unpin>() {}
        has::<api::settings::Jobs>()
    }
}

mod struct_settings_keys {
    use super::*;
    use api::settings::Keys as item;
    fn field_0(this: &item) {
        let item { forward, .. } = this else { return };
        let _: &api::settings::Key = forward;
    }
    fn field_1(this: &item) {
        let item { back, .. } = this else { return };
        let _: &api::settings::Key = back;
    }
    fn field_2(this: &item) {
        let item { left, .. } = this else { return };
        let _: &api::settings::Key = left;
    }
    fn field_3(this: &item) {
        let item { right, .. } = this else { return };
        let _: &api::settings::Key = right;
    }
    fn field_4(this: &item) {
        let item { jump, .. } = this else { return };
        let _: &api::settings::Key = jump;
    }
    fn field_5(this: &item) {
        let item { descend, .. } = this else { return };
        let _: &api::settings::Key = descend;
    }
    fn field_6(this: &item) {
        let item { sprint, .. } = this else { return };
        let _: &api::settings::Key = sprint;
    }
    fn field_7(this: &item) {
        let item { fly, .. } = this else { return };
        let _: &api::settings::Key = fly;
    }
    fn field_8(this: &item) {
        let item { camera, .. } = this else { return };
        let _: &api::settings::Key = camera;
    }
    fn field_9(this: &item) {
        let item { sculpt, .. } = this else { return };
        let _: &api::settings::Key = sculpt;
    }
    fn field_10(this: &item) {
        let item { undo, .. } = this else { return };
        let _: &api::settings::Key = undo;
    }
    fn field_11(this: &item) {
        let item { redo, .. } = this else { return };
        let _: &api::settings::Key = redo;
    }
    fn field_12(this: &item) {
        let item { weaker, .. } = this else { return };
        let _: &api::settings::Key = weaker;
    }
    fn field_13(this: &item) {
        let item { stronger, .. } = this else { return };
        let _: &api::settings::Key = stronger;
    }
    fn field_14(this: &item) {
        let item { map, .. } = this else { return };
        let _: &api::settings::Key = map;
    }
    fn field_15(this: &item) {
        let item { journal, .. } = this else { return };
        let _: &api::settings::Key = journal;
    }
    fn field_16(this: &item) {
        let item { hurry_time, .. } = this else { return };
        let _: &api::settings::Key = hurry_time;
    }
    fn field_17(this: &item) {
        let item { help, .. } = this else { return };
        let _: &api::settings::Key = help;
    }
    fn field_18(this: &item) {
        let item { screenshot, .. } = this else { return };
        let _: &api::settings::Key = screenshot;
    }
    fn field_19(this: &item) {
        let item { overlay, .. } = this else { return };
        let _: &api::settings::Key = overlay;
    }
    fn field_20(this: &item) {
        let item { wireframe, .. } = this else { return };
        let _: &api::settings::Key = wireframe;
    }
    fn field_21(this: &item) {
        let item { level_colours, .. } = this else { return };
        let _: &api::settings::Key = level_colours;
    }
    fn field_22(this: &item) {
        let item { style, .. } = this else { return };
        let _: &api::settings::Key = style;
    }
    fn field_23(this: &item) {
        let item { new_world, .. } = this else { return };
        let _: &api::settings::Key = new_world;
    }
    fn field_24(this: &item) {
        let item { glider, .. } = this else { return };
        let _: &api::settings::Key = glider;
    }
    fn field_25(this: &item) {
        let item { boat, .. } = this else { return };
        let _: &api::settings::Key = boat;
    }
    fn field_26(this: &item) {
        let item { ask, .. } = this else { return };
        let _: &api::settings::Key = ask;
    }
    fn field_27(this: &item) {
        let item { photo, .. } = this else { return };
        let _: &api::settings::Key = photo;
    }
    fn field_28(this: &item) {
        let item { pack, .. } = this else { return };
        let _: &api::settings::Key = pack;
    }
    fn bound_0() {
        fn has<T: Clone>() {}
        has::<api::settings::Keys>()
    }
    fn bound_3() {
        fn has<T: Debug>() {}
        has::<api::settings::Keys>()
    }
    fn bound_5() {
        fn has<T: Default>() {}
        has::<api::settings::Keys>()
    }
    fn bound_7() {
        fn has<T: PartialEq>() {}
        has::<api::settings::Keys>()
    }
    fn bound_13() {
        fn has<T: Send>() {}
        has::<api::settings::Keys>()
    }
    fn bound_14() {
        fn has<T: Sync>() {}
        has::<api::settings::Keys>()
    }
    fn bound_15() {
        fn has<T: Unpin>() {}
        has::<api::settings::Keys>()
    }
}

mod struct_settings_memory {
    use super::*;
    use api::settings::Memory as item;
    fn field_0(this: &item) {
        let item { limit_mib, .. } = this else { return };
        let _: &api::settings::Size<1048576> = limit_mib;
    }
    fn bound_0() {
        fn has<T: Clone>() {}
        has::<api::settings::Memory>()
    }
    fn bound_3() {
        fn has<T: Debug>() {}
        has::<api::settings::Memory>()
    }
    fn bound_5() {
        fn has<T: Default>() {}
        has::<api::settings::Memory>()
    }
    fn bound_7() {
        fn has<T: PartialEq>() {}
        has::<api::settings::Memory>()
    }
    fn bound_13() {
        fn has<T: Send>() {}
        has::<api::settings::Memory>()
    }
    fn bound_14() {
        fn has<T: Sync>() {}
        has::<api::settings::Memory>()
    }
    fn bound_15() {
        fn has<T: Unpin>() {}
        has::<api::settings::Memory>()
    }
}

mod struct_settings_overruling {
    use super::*;
    use api::settings::Overruling as item;
    fn field_0(this: &item) {
        let item { key, .. } = this else { return };
        let _: &String = key;
    }
    fn field_1(this: &item) {
        let item { own, .. } = this else { return };
        let _: &String = own;
    }
    fn field_2(this: &item) {
        let item { of_profile, .. } = this else { return };
        let _: &String = of_profile;
    }
    fn bound_0() {
        fn has<T: Clone>() {}
        has::<api::settings::Overruling>()
    }
    fn bound_3() {
        fn has<T: Debug>() {}
        has::<api::settings::Overruling>()
    }
    fn bound_5() {
        fn has<T: PartialEq>() {}
        has::<api::settings::Overruling>()
    }
    fn bound_11() {
        fn has<T: Send>() {}
        has::<api::settings::Overruling>()
    }
    fn bound_12() {
        fn has<T: Sync>() {}
        has::<api::settings::Overruling>()
    }
    fn bound_13() {
        fn has<T: Unpin>() {}
        has::<api::settings::Overruling>()
    }
}

mod struct_settings_resolved {
    use super::*;
    use api::settings::Resolved as item;
    fn field_0(this: &item) {
        let item { settings, .. } = this else { return };
        let _: &api::Settings = settings;
    }
    fn field_1(this: &item) {
        let item { profile, .. } = this else { return };
        let _: &&'static str = profile;
    }
    fn field_2(this: &item) {
        let item { is_auto, .. } = this else { return };
        let _: &bool = is_auto;
    }
    fn field_3(this: &item) {
        let item { overruling, .. } = this else { return };
        let _: &Vec<api::settings::Overruling> = overruling;
    }
    fn bound_0() {
        fn has<T: Clone>() {}
        has::<api::settings::Resolved>()
    }
    fn bound_3() {
        fn has<T: Debug>() {}
        has::<api::settings::Resolved>()
    }
    fn bound_7() {
        fn has<T: Send>() {}
        has::<api::settings::Resolved>()
    }
    fn bound_8() {
        fn has<T: Sync>() {}
        has::<api::settings::Resolved>()
    }
    fn bound_9() {
        fn has<T: Unpin>() {}
        has::<api::settings::Resolved>()
    }
}

mod struct_settings_settings_source {
    use super::*;
    use api::settings::SettingsSource as item;
    fn field_0(this: &item) {
        let item { overrides, .. } = this else { return };
        let _: &Vec<(String, String)> = overrides;
    }
    fn field_1(this: &item) {
        let item { software_renderer, .. } = this else { return };
        let _: &bool = software_renderer;
    }
    fn field_2(this: &item) {
        let item { integrated_gpu, .. } = this else { return };
        let _: &bool = integrated_gpu;
    }
    fn field_3(this: &item) {
        let item { profile_horizon, .. } = this else { return };
        let _: &bool = profile_horizon;
    }
    fn named(a0: &str) -> Result<api::settings::SettingsSource, api::Error> {
        <api::settings::SettingsSource>::named(a0)
    }
    fn user(a0: PathBuf) -> api::settings::SettingsSource {
        <api::settings::SettingsSource>::user(a0)
    }
    fn auto_profile<'this>(a0: &'this api::settings::SettingsSource) -> &'static str {
        <api::settings::SettingsSource>::auto_profile(a0)
    }
    fn file<'this>(a0: &'this api::settings::SettingsSource) -> Option<&'this Path> {
        <api::settings::SettingsSource>::file(a0)
    }
    fn resolve<'this>(a0: &'this api::settings::SettingsSource) -> Result<api::Settings, api::Error> {
        <api::settings::SettingsSource>::resolve(a0)
    }
    fn inspect<'this>(a0: &'this api::settings::SettingsSource) -> Result<api::settings::Resolved, api::Error> {
        <api::settings::SettingsSource>::inspect(a0)
    }
    fn bound_7() {
        fn has<T: Clone>() {}
        has::<api::settings::SettingsSource>()
    }
    fn bound_10() {
        fn has<T: Debug>() {}
        has::<api::settings::SettingsSource>()
    }
    fn bound_12() {
        fn has<T: Default>() {}
        has::<api::settings::SettingsSource>()
    }
    fn bound_16() {
        fn has<T: Send>() {}
        has::<api::settings::SettingsSource>()
    }
    fn bound_17() {
        fn has<T: Sync>() {}
        has::<api::settings::SettingsSource>()
    }
    fn bound_18() {
        fn has<T: Unpin>() {}
        has::<api::settings::SettingsSource>()
    }
}

mod struct_settings_size {
    use super::*;
    use api::settings::Size as item;
    fn bytes<const UNIT: u64>(a0: api::settings::Size<UNIT>) -> usize {
        <api::settings::Size<UNIT>>::bytes(a0)
    }
    fn bound_2<const UNIT: u64>() {
        fn has<T: Clone>() {}
        has::<api::settings::Size<UNIT>>()
    }
    fn bound_5<const UNIT: u64>() {
        fn has<T: Debug>() {}
        has::<api::settings::Size<UNIT>>()
    }
    fn bound_7<const UNIT: u64>() {
        fn has<T: PartialEq>() {}
        has::<api::settings::Size<UNIT>>()
    }
    fn bound_10<const UNIT: u64>() {
        fn has<T: Copy>() {}
        has::<api::settings::Size<UNIT>>()
    }
    fn bound_11<const UNIT: u64>() {
        fn has<T: Eq>() {}
        has::<api::settings::Size<UNIT>>()
    }
    fn bound_15<const UNIT: u64>() {
        fn has<T: Send>() {}
        has::<api::settings::Size<UNIT>>()
    }
    fn bound_16<const UNIT: u64>() {
        fn has<T: Sync>() {}
        has::<api::settings::Size<UNIT>>()
    }
    fn bound_17<const UNIT: u64>() {
        fn has<T: Unpin>() {}
        has::<api::settings::Size<UNIT>>()
    }
}

mod struct_settings_sound {
    use super::*;
    use api::settings::Sound as item;
    fn field_0(this: &item) {
        let item { volume, .. } = this else { return };
        let _: &f32 = volume;
    }
    fn field_1(this: &item) {
        let item { weather, .. } = this else { return };
        let _: &f32 = weather;
    }
    fn field_2(this: &item) {
        let item { water, .. } = this else { return };
        let _: &f32 = water;
    }
    fn field_3(this: &item) {
        let item { wildlife, .. } = this else { return };
        let _: &f32 = wildlife;
    }
    fn field_4(this: &item) {
        let item { steps, .. } = this else { return };
        let _: &f32 = steps;
    }
    fn bound_0() {
        fn has<T: Clone>() {}
        has::<api::settings::Sound>()
    }
    fn bound_3() {
        fn has<T: Debug>() {}
        has::<api::settings::Sound>()
    }
    fn bound_5() {
        fn has<T: Default>() {}
        has::<api::settings::Sound>()
    }
    fn bound_7() {
        fn has<T: PartialEq>() {}
        has::<api::settings::Sound>()
    }
    fn bound_13() {
        fn has<T: Send>() {}
        has::<api::settings::Sound>()
    }
    fn bound_14() {
        fn has<T: Sync>() {}
        has::<api::settings::Sound>()
    }
    fn bound_15() {
        fn has<T: Unpin>() {}
        has::<api::settings::Sound>()
    }
}

mod struct_settings_stalls {
    use super::*;
    use api::settings::Stalls as item;
    fn field_0(this: &item) {
        let item { late_ms, .. } = this else { return };
        let _: &f32 = late_ms;
    }
    fn field_1(this: &item) {
        let item { frame_ms, .. } = this else { return };
        let _: &f32 = frame_ms;
    }
    fn bound_0() {
        fn has<T: Clone>() {}
        has::<api::settings::Stalls>()
    }
    fn bound_3() {
        fn has<T: Debug>() {}
        has::<api::settings::Stalls>()
    }
    fn bound_5() {
        fn has<T: Default>() {}
        has::<api::settings::Stalls>()
    }
    fn bound_7() {
        fn has<T: PartialEq>() {}
        has::<api::settings::Stalls>()
    }
    fn bound_13() {
        fn has<T: Send>() {}
        has::<api::settings::Stalls>()
    }
    fn bound_14() {
        fn has<T: Sync>() {}
        has::<api::settings::Stalls>()
    }
    fn bound_15() {
        fn has<T: Unpin>() {}
        has::<api::settings::Stalls>()
    }
}

mod struct_settings_tables {
    use super::*;
    use api::settings::Tables as item;
    fn field_0(this: &item) {
        let item { upload, .. } = this else { return };
        let _: &api::settings::Upload = upload;
    }
    fn field_1(this: &item) {
        let item { view, .. } = this else { return };
        let _: &api::settings::View = view;
    }
    fn field_2(this: &item) {
        let item { jobs, .. } = this else { return };
        let _: &api::settings::Jobs = jobs;
    }
    fn field_3(this: &item) {
        let item { memory, .. } = this else { return };
        let _: &api::settings::Memory = memory;
    }
    fn field_4(this: &item) {
        let item { cache, .. } = this else { return };
        let _: &api::settings::Cache = cache;
    }
    fn field_5(this: &item) {
        let item { graphics, .. } = this else { return };
        let _: &api::settings::Graphics = graphics;
    }
    fn field_6(this: &item) {
        let item { stalls, .. } = this else { return };
        let _: &api::settings::Stalls = stalls;
    }
    fn field_7(this: &item) {
        let item { window, .. } = this else { return };
        let _: &api::settings::Window = window;
    }
    fn field_8(this: &item) {
        let item { input, .. } = this else { return };
        let _: &api::settings::Input = input;
    }
    fn field_9(this: &item) {
        let item { keys, .. } = this else { return };
        let _: &api::settings::Keys = keys;
    }
    fn field_10(this: &item) {
        let item { game, .. } = this else { return };
        let _: &api::settings::Game = game;
    }
    fn field_11(this: &item) {
        let item { sound, .. } = this else { return };
        let _: &api::settings::Sound = sound;
    }
    fn field_12(this: &item) {
        let item { interface, .. } = this else { return };
        let _: &api::settings::Interface = interface;
    }
    fn bound_0() {
        fn has<T: Clone>() {}
        has::<api::settings::Tables>()
    }
    fn bound_3() {
        fn has<T: Debug>() {}
        has::<api::settings::Tables>()
    }
    fn bound_5() {
        fn has<T: Default>() {}
        has::<api::settings::Tables>()
    }
    fn bound_7() {
        fn has<T: PartialEq>() {}
        has::<api::settings::Tables>()
    }
    fn bound_13() {
        fn has<T: Send>() {}
        has::<api::settings::Tables>()
    }
    fn bound_14() {
        fn has<T: Sync>() {}
        has::<api::settings::Tables>()
    }
    fn bound_15() {
        fn has<T: Unpin>() {}
        has::<api::settings::Tables>()
    }
}

mod struct_settings_upload {
    use super::*;
    use api::settings::Upload as item;
    fn field_0(this: &item) {
        let item { bytes_per_frame, .. } = this else { return };
        let _: &api::settings::Size<1> = bytes_per_frame;
    }
    fn field_1(this: &item) {
        let item { ms_per_frame, .. } = this else { return };
        let _: &f32 = ms_per_frame;
    }
    fn field_2(this: &item) {
        let item { adaptive, .. } = this else { return };
        let _: &bool = adaptive;
    }
    fn bound_0() {
        fn has<T: Clone>() {}
        has::<api::settings::Upload>()
    }
    fn bound_3() {
        fn has<T: Debug>() {}
        has::<api::settings::Upload>()
    }
    fn bound_5() {
        fn has<T: Default>() {}
        has::<api::settings::Upload>()
    }
    fn bound_7() {
        fn has<T: PartialEq>() {}
        has::<api::settings::Upload>()
    }
    fn bound_13() {
        fn has<T: Send>() {}
        has::<api::settings::Upload>()
    }
    fn bound_14() {
        fn has<T: Sync>() {}
        has::<api::settings::Upload>()
    }
    fn bound_15() {
        fn has<T: Unpin>() {}
        has::<api::settings::Upload>()
    }
}

mod struct_settings_view {
    use super::*;
    use api::settings::View as item;
    fn field_0(this: &item) {
        let item { distance_m, .. } = this else { return };
        let _: &f32 = distance_m;
    }
    fn field_1(this: &item) {
        let item { horizon, .. } = this else { return };
        let _: &bool = horizon;
    }
    fn field_2(this: &item) {
        let item { water_s, .. } = this else { return };
        let _: &f32 = water_s;
    }
    fn field_3(this: &item) {
        let item { detail, .. } = this else { return };
        let _: &f32 = detail;
    }
    fn field_4(this: &item) {
        let item { error_px, .. } = this else { return };
        let _: &f32 = error_px;
    }
    fn field_5(this: &item) {
        let item { style, .. } = this else { return };
        let _: &api::Style = style;
    }
    fn field_6(this: &item) {
        let item { fov_deg, .. } = this else { return };
        let _: &f32 = fov_deg;
    }
    fn bound_0() {
        fn has<T: Clone>() {}
        has::<api::settings::View>()
    }
    fn bound_3() {
        fn has<T: Debug>() {}
        has::<api::settings::View>()
    }
    fn bound_5() {
        fn has<T: Default>() {}
        has::<api::settings::View>()
    }
    fn bound_7() {
        fn has<T: PartialEq>() {}
        has::<api::settings::View>()
    }
    fn bound_13() {
        fn has<T: Send>() {}
        has::<api::settings::View>()
    }
    fn bound_14() {
        fn has<T: Sync>() {}
        has::<api::settings::View>()
    }
    fn bound_15() {
        fn has<T: Unpin>() {}
        has::<api::settings::View>()
    }
}

mod struct_settings_watcher {
    use super::*;
    use api::settings::Watcher as item;
    fn start(a0: api::settings::SettingsSource, a1: impl Fn() + Send + 'static) -> api::settings::Watcher {
        <api::settings::Watcher>::start(a0, a1)
    }
    fn poll<'this>(a0: &'this api::settings::Watcher) -> Option<api::settings::News> {
        <api::settings::Watcher>::poll(a0)
    }
    fn set<'this>(a0: &'this api::settings::Watcher, a1: &str, a2: &str) {
        <api::settings::Watcher>::set(a0, a1, a2)
    }
    fn remove<'this>(a0: &'this api::settings::Watcher, a1: Vec<String>) {
        <api::settings::Watcher>::remove(a0, a1)
    }
    fn bound_9() {
        fn has<T: Send>() {}
        has::<api::settings::Watcher>()
    }
    fn bound_10() {
        fn has<T: Sync>() {}
        has::<api::settings::Watcher>()
    }
    fn bound_11() {
        fn has<T: Unpin>() {}
        has::<api::settings::Watcher>()
    }
}

mod struct_settings_window {
    use super::*;
    use api::settings::Window as item;
    fn field_0(this: &item) {
        let item { vsync, .. } = this else { return };
        let _: &bool = vsync;
    }
    fn field_1(this: &item) {
        let item { fullscreen, .. } = this else { return };
        let _: &bool = fullscreen;
    }
    fn bound_0() {
        fn has<T: Clone>() {}
        has::<api::settings::Window>()
    }
    fn bound_3() {
        fn has<T: Debug>() {}
        has::<api::settings::Window>()
    }
    fn bound_5() {
        fn has<T: Default>() {}
        has::<api::settings::Window>()
    }
    fn bound_7() {
        fn has<T: PartialEq>() {}
        has::<api::settings::Window>()
    }
    fn bound_13() {
        fn has<T: Send>() {}
        has::<api::settings::Window>()
    }
    fn bound_14() {
        fn has<T: Sync>() {}
        has::<api::settings::Window>()
    }
    fn bound_15() {
        fn has<T: Unpin>() {}
        has::<api::settings::Window>()
    }
}

mod enum_brush {
    use super::*;
    use api::Brush as item;
    fn variant_0(this: &item) -> bool {
        matches!(this, item::Raise { .. })
    }
    fn variant_1(this: &item) -> bool {
        matches!(this, item::Level { .. })
    }
    fn variant_2(this: &item) -> bool {
        matches!(this, item::Smooth { .. })
    }
    fn variant_3(this: &item) -> bool {
        matches!(this, item::Rain { .. })
    }
    fn variant_4(this: &item) -> bool {
        matches!(this, item::Ramp { .. })
    }
    fn variant_5(this: &item) -> bool {
        matches!(this, item::Plant { .. })
    }
    fn variant_6(this: &item) -> bool {
        matches!(this, item::Clear { .. })
    }
    fn variant_7(this: &item) -> bool {
        matches!(this, item::Spring { .. })
    }
    const _: &'static [api::Brush] = item::ALL;
    fn name(a0: api::Brush) -> &'static str {
        <api::Brush>::name(a0)
    }
    fn bound_11() {
        fn has<T: Clone>() {}
        has::<api::Brush>()
    }
    fn bound_14() {
        fn has<T: Debug>() {}
        has::<api::Brush>()
    }
    fn bound_16() {
        fn has<T: Hash>() {}
        has::<api::Brush>()
    }
    fn bound_19() {
        fn has<T: PartialEq>() {}
        has::<api::Brush>()
    }
    fn bound_22() {
        fn has<T: Copy>() {}
        has::<api::Brush>()
    }
    fn bound_23() {
        fn has<T: Eq>() {}
        has::<api::Brush>()
    }
    fn bound_27() {
        fn has<T: Send>() {}
        has::<api::Brush>()
    }
    fn bound_28() {
        fn has<T: Sync>() {}
        has::<api::Brush>()
    }
    fn bound_29() {
        fn has<T: Unpin>() {}
        has::<api::Brush>()
    }
}

mod enum_byte_order {
    use super::*;
    use api::ByteOrder as item;
    fn variant_0(this: &item) -> bool {
        matches!(this, item::Little { .. })
    }
    fn variant_1(this: &item) -> bool {
        matches!(this, item::Big { .. })
    }
    fn bound_2() {
        fn has<T: Clone>() {}
        has::<api::ByteOrder>()
    }
    fn bound_5() {
        fn has<T: Debug>() {}
        has::<api::ByteOrder>()
    }
    fn bound_7() {
        fn has<T: PartialEq>() {}
        has::<api::ByteOrder>()
    }
    fn bound_10() {
        fn has<T: Copy>() {}
        has::<api::ByteOrder>()
    }
    fn bound_11() {
        fn has<T: Eq>() {}
        has::<api::ByteOrder>()
    }
    fn bound_15() {
        fn has<T: Send>() {}
        has::<api::ByteOrder>()
    }
    fn bound_16() {
        fn has<T: Sync>() {}
        has::<api::ByteOrder>()
    }
    fn bound_17() {
        fn has<T: Unpin>() {}
        has::<api::ByteOrder>()
    }
}

mod enum_cave_kind {
    use super::*;
    use api::CaveKind as item;
    fn variant_0(this: &item) -> bool {
        matches!(this, item::Passage { .. })
    }
    fn variant_1(this: &item) -> bool {
        matches!(this, item::SeaCave { .. })
    }
    fn variant_2(this: &item) -> bool {
        matches!(this, item::Shelter { .. })
    }
    fn variant_3(this: &item) -> bool {
        matches!(this, item::Arch { .. })
    }
    const _: &'static [api::CaveKind] = item::ALL;
    fn name(a0: api::CaveKind) -> &'static str {
        <api::CaveKind>::name(a0)
    }
    fn bound_7() {
        fn has<T: Clone>() {}
        has::<api::CaveKind>()
    }
    fn bound_10() {
        fn has<T: Debug>() {}
        has::<api::CaveKind>()
    }
    fn bound_12() {
        fn has<T: Default>() {}
        has::<api::CaveKind>()
    }
    fn bound_14() {
        fn has<T: Hash>() {}
        has::<api::CaveKind>()
    }
    fn bound_17() {
        fn has<T: Ord>() {}
        has::<api::CaveKind>()
    }
    fn bound_22() {
        fn has<T: PartialEq>() {}
        has::<api::CaveKind>()
    }
    fn bound_25() {
        fn has<T: PartialOrd>() {}
        has::<api::CaveKind>()
    }
    fn bound_31() {
        fn has<T: Copy>() {}
        has::<api::CaveKind>()
    }
    fn bound_32() {
        fn has<T: Eq>() {}
        has::<api::CaveKind>()
    }
    fn bound_36() {
        fn has<T: Send>() {}
        has::<api::CaveKind>()
    }
    fn bound_37() {
        fn has<T: Sync>() {}
        has::<api::CaveKind>()
    }
    fn bound_38() {
        fn has<T: Unpin>() {}
        has::<api::CaveKind>()
    }
}

mod enum_chunk_state {
    use super::*;
    use api::ChunkState as item;
    fn variant_0(this: &item) -> bool {
        matches!(this, item::Queued { .. })
    }
    const _: fn(api::Stage) -> item = item::At;
    fn variant_2(this: &item) -> bool {
        matches!(this, item::Resident { .. })
    }
    fn bound_3() {
        fn has<T: Clone>() {}
        has::<api::ChunkState>()
    }
    fn bound_6() {
        fn has<T: Debug>() {}
        has::<api::ChunkState>()
    }
    fn bound_8() {
        fn has<T: PartialEq>() {}
        has::<api::ChunkState>()
    }
    fn bound_11() {
        fn has<T: Copy>() {}
        has::<api::ChunkState>()
    }
    fn bound_12() {
        fn has<T: Eq>() {}
        has::<api::ChunkState>()
    }
    fn bound_16() {
        fn has<T: Send>() {}
        has::<api::ChunkState>()
    }
    fn bound_17() {
        fn has<T: Sync>() {}
        has::<api::ChunkState>()
    }
    fn bound_18() {
        fn has<T: Unpin>() {}
        has::<api::ChunkState>()
    }
}

mod enum_error {
    use super::*;
    use api::Error as item;
    const _: fn(String) -> item = item::Input;
    const _: fn(String) -> item = item::Failed;
    fn bound_2() {
        fn has<T: Clone>() {}
        has::<api::Error>()
    }
    fn bound_5() {
        fn has<T: Debug>() {}
        has::<api::Error>()
    }
    fn bound_7() {
        fn has<T: Display>() {}
        has::<api::Error>()
    }
    fn bound_9() {
        fn has<T: std::error::Error>() {}
        has::<api::Error>()
    }
    fn bound_14() {
        fn has<T: PartialEq>() {}
        has::<api::Error>()
    }
    fn bound_17() {
        fn has<T: Eq>() {}
        has::<api::Error>()
    }
    fn bound_21() {
        fn has<T: Send>() {}
        has::<api::Error>()
    }
    fn bound_22() {
        fn has<T: Sync>() {}
        has::<api::Error>()
    }
    fn bound_23() {
        fn has<T: Unpin>() {}
        has::<api::Error>()
    }
}

mod enum_feature {
    use super::*;
    use api::Feature as item;
    fn field_0(this: &item) {
        let item::River { name, .. } = this else { return };
        let _: &String = name;
    }
    fn field_1(this: &item) {
        let item::River { points, .. } = this else { return };
        let _: &Vec<[f64; 3]> = points;
    }
    fn field_2(this: &item) {
        let item::River { width_m, .. } = this else { return };
        let _: &f32 = width_m;
    }
    fn field_3(this: &item) {
        let item::River { ends_in, .. } = this else { return };
        let _: &api::Mouth = ends_in;
    }
    fn field_4(this: &item) {
        let item::River { is_sculpted, .. } = this else { return };
        let _: &bool = is_sculpted;
    }
    fn field_5(this: &item) {
        let item::Lake { name, .. } = this else { return };
        let _: &Option<String> = name;
    }
    fn field_6(this: &item) {
        let item::Lake { level_m, .. } = this else { return };
        let _: &f32 = level_m;
    }
    fn field_7(this: &item) {
        let item::Lake { shores, .. } = this else { return };
        let _: &Vec<Vec<[f64; 3]>> = shores;
    }
    fn field_8(this: &item) {
        let item::Lake { is_sculpted, .. } = this else { return };
        let _: &bool = is_sculpted;
    }
    fn field_9(this: &item) {
        let item::Lake { limit, .. } = this else { return };
        let _: &Option<api::WaterLimit> = limit;
    }
    fn field_10(this: &item) {
        let item::Road { points, .. } = this else { return };
        let _: &Vec<[f64; 3]> = points;
    }
    fn field_11(this: &item) {
        let item::Road { width_m, .. } = this else { return };
        let _: &f32 = width_m;
    }
    fn field_12(this: &item) {
        let item::Street { points, .. } = this else { return };
        let _: &Vec<[f64; 3]> = points;
    }
    fn field_13(this: &item) {
        let item::Street { width_m, .. } = this else { return };
        let _: &f32 = width_m;
    }
    fn field_14(this: &item) {
        let item::Field { corners, .. } = this else { return };
        let _: &[[f64; 2]; 4] = corners;
    }
    fn field_15(this: &item) {
        let item::Passage { name, .. } = this else { return };
        let _: &String = name;
    }
    fn field_16(this: &item) {
        let item::Passage { kind, .. } = this else { return };
        let _: &api::CaveKind = kind;
    }
    fn field_17(this: &item) {
        let item::Passage { points, .. } = this else { return };
        let _: &Vec<[f64; 3]> = points;
    }
    fn field_18(this: &item) {
        let item::Passage { width_m, .. } = this else { return };
        let _: &f32 = width_m;
    }
    fn field_19(this: &item) {
        let item::Passage { water_m, .. } = this else { return };
        let _: &Option<f32> = water_m;
    }
    fn variant_0(this: &item) -> bool {
        matches!(this, item::River { .. })
    }
    fn variant_1(this: &item) -> bool {
        matches!(this, item::Lake { .. })
    }
    fn variant_2(this: &item) -> bool {
        matches!(this, item::Road { .. })
    }
    fn variant_3(this: &item) -> bool {
        matches!(this, item::Street { .. })
    }
    fn variant_4(this: &item) -> bool {
        matches!(this, item::Field { .. })
    }
    fn variant_5(this: &item) -> bool {
        matches!(this, item::Passage { .. })
    }
    const _: fn(api::Place) -> item = item::Place;
    fn bound_7() {
        fn has<T: Clone>() {}
        has::<api::Feature>()
    }
    fn bound_10() {
        fn has<T: Debug>() {}
        has::<api::Feature>()
    }
    fn bound_12() {
        fn has<T: PartialEq>() {}
        has::<api::Feature>()
    }
    fn bound_18() {
        fn has<T: Send>() {}
        has::<api::Feature>()
    }
    fn bound_19() {
        fn has<T: Sync>() {}
        has::<api::Feature>()
    }
    fn bound_20() {
        fn has<T: Unpin>() {}
        has::<api::Feature>()
    }
}

mod enum_map_encoding {
    use super::*;
    use api::MapEncoding as item;
    fn variant_0(this: &item) -> bool {
        matches!(this, item::Grey { .. })
    }
    fn variant_1(this: &item) -> bool {
        matches!(this, item::TerrainRgb { .. })
    }
    fn variant_2(this: &item) -> bool {
        matches!(this, item::Terrarium { .. })
    }
    fn bound_3() {
        fn has<T: Clone>() {}
        has::<api::MapEncoding>()
    }
    fn bound_6() {
        fn has<T: Debug>() {}
        has::<api::MapEncoding>()
    }
    fn bound_8() {
        fn has<T: PartialEq>() {}
        has::<api::MapEncoding>()
    }
    fn bound_11() {
        fn has<T: Copy>() {}
        has::<api::MapEncoding>()
    }
    fn bound_12() {
        fn has<T: Eq>() {}
        has::<api::MapEncoding>()
    }
    fn bound_16() {
        fn has<T: Send>() {}
        has::<api::MapEncoding>()
    }
    fn bound_17() {
        fn has<T: Sync>() {}
        has::<api::MapEncoding>()
    }
    fn bound_18() {
        fn has<T: Unpin>() {}
        has::<api::MapEncoding>()
    }
}

mod enum_map_format {
    use super::*;
    use api::MapFormat as item;
    fn variant_0(this: &item) -> bool {
        matches!(this, item::F32 { .. })
    }
    fn variant_1(this: &item) -> bool {
        matches!(this, item::R16 { .. })
    }
    fn variant_2(this: &item) -> bool {
        matches!(this, item::Png { .. })
    }
    fn variant_3(this: &item) -> bool {
        matches!(this, item::Exr { .. })
    }
    fn variant_4(this: &item) -> bool {
        matches!(this, item::Geotiff { .. })
    }
    fn variant_5(this: &item) -> bool {
        matches!(this, item::Asc { .. })
    }
    fn variant_6(this: &item) -> bool {
        matches!(this, item::Xyz { .. })
    }
    fn variant_7(this: &item) -> bool {
        matches!(this, item::Hgt { .. })
    }
    fn variant_8(this: &item) -> bool {
        matches!(this, item::Stored { .. })
    }
    fn variant_9(this: &item) -> bool {
        matches!(this, item::Jpeg { .. })
    }
    fn variant_10(this: &item) -> bool {
        matches!(this, item::Bil { .. })
    }
    fn variant_11(this: &item) -> bool {
        matches!(this, item::Bt { .. })
    }
    fn variant_12(this: &item) -> bool {
        matches!(this, item::Terragen { .. })
    }
    fn variant_13(this: &item) -> bool {
        matches!(this, item::Vrt { .. })
    }
    fn variant_14(this: &item) -> bool {
        matches!(this, item::Folder { .. })
    }
    fn variant_15(this: &item) -> bool {
        matches!(this, item::Zip { .. })
    }
    fn variant_16(this: &item) -> bool {
        matches!(this, item::Gzip { .. })
    }
    fn of(a0: &Path) -> Option<api::MapFormat> {
        <api::MapFormat>::of(a0)
    }
    fn is_meant_by(a0: &Path) -> bool {
        <api::MapFormat>::is_meant_by(a0)
    }
    fn bound_20() {
        fn has<T: Clone>() {}
        has::<api::MapFormat>()
    }
    fn bound_23() {
        fn has<T: Debug>() {}
        has::<api::MapFormat>()
    }
    fn bound_25() {
        fn has<T: PartialEq>() {}
        has::<api::MapFormat>()
    }
    fn bound_28() {
        fn has<T: Copy>() {}
        has::<api::MapFormat>()
    }
    fn bound_29() {
        fn has<T: Eq>() {}
        has::<api::MapFormat>()
    }
    fn bound_33() {
        fn has<T: Send>() {}
        has::<api::MapFormat>()
    }
    fn bound_34() {
        fn has<T: Sync>() {}
        has::<api::MapFormat>()
    }
    fn bound_35() {
        fn has<T: Unpin>() {}
        has::<api::MapFormat>()
    }
}

mod enum_map_layer {
    use super::*;
    use api::MapLayer as item;
    fn variant_0(this: &item) -> bool {
        matches!(this, item::Shaded { .. })
    }
    fn variant_1(this: &item) -> bool {
        matches!(this, item::Height { .. })
    }
    fn variant_2(this: &item) -> bool {
        matches!(this, item::Biome { .. })
    }
    fn variant_3(this: &item) -> bool {
        matches!(this, item::Temperature { .. })
    }
    fn variant_4(this: &item) -> bool {
        matches!(this, item::Rainfall { .. })
    }
    fn variant_5(this: &item) -> bool {
        matches!(this, item::Flow { .. })
    }
    fn variant_6(this: &item) -> bool {
        matches!(this, item::Plates { .. })
    }
    const _: &'static [api::MapLayer] = item::ALL;
    fn name(a0: api::MapLayer) -> &'static str {
        <api::MapLayer>::name(a0)
    }
    fn bound_10() {
        fn has<T: Clone>() {}
        has::<api::MapLayer>()
    }
    fn bound_13() {
        fn has<T: Debug>() {}
        has::<api::MapLayer>()
    }
    fn bound_15() {
        fn has<T: Default>() {}
        has::<api::MapLayer>()
    }
    fn bound_17() {
        fn has<T: Hash>() {}
        has::<api::MapLayer>()
    }
    fn bound_20() {
        fn has<T: Ord>() {}
        has::<api::MapLayer>()
    }
    fn bound_25() {
        fn has<T: PartialEq>() {}
        has::<api::MapLayer>()
    }
    fn bound_28() {
        fn has<T: PartialOrd>() {}
        has::<api::MapLayer>()
    }
    fn bound_34() {
        fn has<T: Copy>() {}
        has::<api::MapLayer>()
    }
    fn bound_35() {
        fn has<T: Eq>() {}
        has::<api::MapLayer>()
    }
    fn bound_39() {
        fn has<T: Send>() {}
        has::<api::MapLayer>()
    }
    fn bound_40() {
        fn has<T: Sync>() {}
        has::<api::MapLayer>()
    }
    fn bound_41() {
        fn has<T: Unpin>() {}
        has::<api::MapLayer>()
    }
}

mod enum_material {
    use super::*;
    use api::Material as item;
    fn variant_0(this: &item) -> bool {
        matches!(this, item::Grass { .. })
    }
    fn variant_1(this: &item) -> bool {
        matches!(this, item::ForestFloor { .. })
    }
    fn variant_2(this: &item) -> bool {
        matches!(this, item::Rock { .. })
    }
    fn variant_3(this: &item) -> bool {
        matches!(this, item::Scree { .. })
    }
    fn variant_4(this: &item) -> bool {
        matches!(this, item::Sand { .. })
    }
    fn variant_5(this: &item) -> bool {
        matches!(this, item::Mud { .. })
    }
    fn variant_6(this: &item) -> bool {
        matches!(this, item::Snow { .. })
    }
    const _: &'static [api::Material] = item::ALL;
    fn name(a0: api::Material) -> &'static str {
        <api::Material>::name(a0)
    }
    fn bound_10() {
        fn has<T: Clone>() {}
        has::<api::Material>()
    }
    fn bound_13() {
        fn has<T: Debug>() {}
        has::<api::Material>()
    }
    fn bound_15() {
        fn has<T: Default>() {}
        has::<api::Material>()
    }
    fn bound_17() {
        fn has<T: Hash>() {}
        has::<api::Material>()
    }
    fn bound_20() {
        fn has<T: Ord>() {}
        has::<api::Material>()
    }
    fn bound_25() {
        fn has<T: PartialEq>() {}
        has::<api::Material>()
    }
    fn bound_28() {
        fn has<T: PartialOrd>() {}
        has::<api::Material>()
    }
    fn bound_34() {
        fn has<T: Copy>() {}
        has::<api::Material>()
    }
    fn bound_35() {
        fn has<T: Eq>() {}
        has::<api::Material>()
    }
    fn bound_39() {
        fn has<T: Send>() {}
        has::<api::Material>()
    }
    fn bound_40() {
        fn has<T: Sync>() {}
        has::<api::Material>()
    }
    fn bound_41() {
        fn has<T: Unpin>() {}
        has::<api::Material>()
    }
}

mod enum_model {
    use super::*;
    use api::Model as item;
    fn variant_0(this: &item) -> bool {
        matches!(this, item::Oak { .. })
    }
    fn variant_1(this: &item) -> bool {
        matches!(this, item::Birch { .. })
    }
    fn variant_2(this: &item) -> bool {
        matches!(this, item::Spruce { .. })
    }
    fn variant_3(this: &item) -> bool {
        matches!(this, item::Pine { .. })
    }
    fn variant_4(this: &item) -> bool {
        matches!(this, item::Palm { .. })
    }
    fn variant_5(this: &item) -> bool {
        matches!(this, item::Cactus { .. })
    }
    fn variant_6(this: &item) -> bool {
        matches!(this, item::Bush { .. })
    }
    fn variant_7(this: &item) -> bool {
        matches!(this, item::Boulder { .. })
    }
    fn variant_8(this: &item) -> bool {
        matches!(this, item::Reed { .. })
    }
    fn variant_9(this: &item) -> bool {
        matches!(this, item::Grass { .. })
    }
    fn variant_10(this: &item) -> bool {
        matches!(this, item::Flower { .. })
    }
    fn variant_11(this: &item) -> bool {
        matches!(this, item::Cottage { .. })
    }
    fn variant_12(this: &item) -> bool {
        matches!(this, item::Farmhouse { .. })
    }
    fn variant_13(this: &item) -> bool {
        matches!(this, item::Tower { .. })
    }
    fn variant_14(this: &item) -> bool {
        matches!(this, item::Well { .. })
    }
    fn variant_15(this: &item) -> bool {
        matches!(this, item::Bridge { .. })
    }
    fn variant_16(this: &item) -> bool {
        matches!(this, item::Fern { .. })
    }
    fn variant_17(this: &item) -> bool {
        matches!(this, item::Pebbles { .. })
    }
    fn variant_18(this: &item) -> bool {
        matches!(this, item::Deadwood { .. })
    }
    fn variant_19(this: &item) -> bool {
        matches!(this, item::Spray { .. })
    }
    fn variant_20(this: &item) -> bool {
        matches!(this, item::Crag { .. })
    }
    fn variant_21(this: &item) -> bool {
        matches!(this, item::Stone { .. })
    }
    fn variant_22(this: &item) -> bool {
        matches!(this, item::Snag { .. })
    }
    fn variant_23(this: &item) -> bool {
        matches!(this, item::Cabin { .. })
    }
    fn variant_24(this: &item) -> bool {
        matches!(this, item::Adobe { .. })
    }
    fn variant_25(this: &item) -> bool {
        matches!(this, item::Longhouse { .. })
    }
    fn variant_26(this: &item) -> bool {
        matches!(this, item::Inn { .. })
    }
    fn variant_27(this: &item) -> bool {
        matches!(this, item::Mill { .. })
    }
    fn variant_28(this: &item) -> bool {
        matches!(this, item::Quay { .. })
    }
    fn variant_29(this: &item) -> bool {
        matches!(this, item::Stall { .. })
    }
    fn variant_30(this: &item) -> bool {
        matches!(this, item::Wall { .. })
    }
    fn variant_31(this: &item) -> bool {
        matches!(this, item::Hedge { .. })
    }
    const _: &'static [api::Model] = item::ALL;
    fn name(a0: api::Model) -> &'static str {
        <api::Model>::name(a0)
    }
    fn is_building(a0: api::Model) -> bool {
        <api::Model>::is_building(a0)
    }
    fn is_fence(a0: api::Model) -> bool {
        <api::Model>::is_fence(a0)
    }
    fn walls_m(a0: api::Model) -> &'static [[f32; 5]] {
        <api::Model>::walls_m(a0)
    }
    fn is_ground_cover(a0: api::Model) -> bool {
        <api::Model>::is_ground_cover(a0)
    }
    fn is_tree(a0: api::Model) -> bool {
        <api::Model>::is_tree(a0)
    }
    fn is_solid(a0: api::Model) -> bool {
        <api::Model>::is_solid(a0)
    }
    fn footprint_m(a0: api::Model) -> [f32; 2] {
        <api::Model>::footprint_m(a0)
    }
    fn door_m(a0: api::Model) -> Option<[f32; 2]> {
        <api::Model>::door_m(a0)
    }
    fn chimney_m(a0: api::Model) -> Option<[f32; 3]> {
        <api::Model>::chimney_m(a0)
    }
    fn height_m(a0: api::Model) -> f32 {
        <api::Model>::height_m(a0)
    }
    fn bound_46() {
        fn has<T: Clone>() {}
        has::<api::Model>()
    }
    fn bound_49() {
        fn has<T: Debug>() {}
        has::<api::Model>()
    }
    fn bound_51() {
        fn has<T: Default>() {}
        has::<api::Model>()
    }
    fn bound_53() {
        fn has<T: Hash>() {}
        has::<api::Model>()
    }
    fn bound_56() {
        fn has<T: Ord>() {}
        has::<api::Model>()
    }
    fn bound_61() {
        fn has<T: PartialEq>() {}
        has::<api::Model>()
    }
    fn bound_64() {
        fn has<T: PartialOrd>() {}
        has::<api::Model>()
    }
    fn bound_70() {
        fn has<T: Copy>() {}
        has::<api::Model>()
    }
    fn bound_71() {
        fn has<T: Eq>() {}
        has::<api::Model>()
    }
    fn bound_75() {
        fn has<T: Send>() {}
        has::<api::Model>()
    }
    fn bound_76() {
        fn has<T: Sync>() {}
        has::<api::Model>()
    }
    fn bound_77() {
        fn has<T: Unpin>() {}
        has::<api::Model>()
    }
}

mod enum_mouth {
    use super::*;
    use api::Mouth as item;
    fn variant_0(this: &item) -> bool {
        matches!(this, item::Sea { .. })
    }
    fn variant_1(this: &item) -> bool {
        matches!(this, item::Lake { .. })
    }
    fn variant_2(this: &item) -> bool {
        matches!(this, item::River { .. })
    }
    fn variant_3(this: &item) -> bool {
        matches!(this, item::Ground { .. })
    }
    const _: &'static [api::Mouth] = item::ALL;
    fn name(a0: api::Mouth) -> &'static str {
        <api::Mouth>::name(a0)
    }
    fn bound_7() {
        fn has<T: Clone>() {}
        has::<api::Mouth>()
    }
    fn bound_10() {
        fn has<T: Debug>() {}
        has::<api::Mouth>()
    }
    fn bound_12() {
        fn has<T: Default>() {}
        has::<api::Mouth>()
    }
    fn bound_14() {
        fn has<T: Hash>() {}
        has::<api::Mouth>()
    }
    fn bound_17() {
        fn has<T: Ord>() {}
        has::<api::Mouth>()
    }
    fn bound_22() {
        fn has<T: PartialEq>() {}
        has::<api::Mouth>()
    }
    fn bound_25() {
        fn has<T: PartialOrd>() {}
        has::<api::Mouth>()
    }
    fn bound_31() {
        fn has<T: Copy>() {}
        has::<api::Mouth>()
    }
    fn bound_32() {
        fn has<T: Eq>() {}
        has::<api::Mouth>()
    }
    fn bound_36() {
        fn has<T: Send>() {}
        has::<api::Mouth>()
    }
    fn bound_37() {
        fn has<T: Sync>() {}
        has::<api::Mouth>()
    }
    fn bound_38() {
        fn has<T: Unpin>() {}
        has::<api::Mouth>()
    }
}

mod enum_part {
    use super::*;
    use api::Part as item;
    fn variant_0(this: &item) -> bool {
        matches!(this, item::Geometry { .. })
    }
    fn variant_1(this: &item) -> bool {
        matches!(this, item::Texels { .. })
    }
    fn bound_2() {
        fn has<T: Clone>() {}
        has::<api::Part>()
    }
    fn bound_5() {
        fn has<T: Debug>() {}
        has::<api::Part>()
    }
    fn bound_7() {
        fn has<T: PartialEq>() {}
        has::<api::Part>()
    }
    fn bound_10() {
        fn has<T: Copy>() {}
        has::<api::Part>()
    }
    fn bound_11() {
        fn has<T: Eq>() {}
        has::<api::Part>()
    }
    fn bound_15() {
        fn has<T: Send>() {}
        has::<api::Part>()
    }
    fn bound_16() {
        fn has<T: Sync>() {}
        has::<api::Part>()
    }
    fn bound_17() {
        fn has<T: Unpin>() {}
        has::<api::Part>()
    }
}

mod enum_place_kind {
    use super::*;
    use api::PlaceKind as item;
    fn variant_0(this: &item) -> bool {
        matches!(this, item::Village { .. })
    }
    fn variant_1(this: &item) -> bool {
        matches!(this, item::Town { .. })
    }
    fn variant_2(this: &item) -> bool {
        matches!(this, item::Peak { .. })
    }
    fn variant_3(this: &item) -> bool {
        matches!(this, item::Lake { .. })
    }
    fn variant_4(this: &item) -> bool {
        matches!(this, item::Fall { .. })
    }
    fn variant_5(this: &item) -> bool {
        matches!(this, item::Cave { .. })
    }
    fn variant_6(this: &item) -> bool {
        matches!(this, item::Arch { .. })
    }
    fn variant_7(this: &item) -> bool {
        matches!(this, item::Canyon { .. })
    }
    fn variant_8(this: &item) -> bool {
        matches!(this, item::Volcano { .. })
    }
    fn variant_9(this: &item) -> bool {
        matches!(this, item::Karst { .. })
    }
    fn variant_10(this: &item) -> bool {
        matches!(this, item::Glacier { .. })
    }
    fn variant_11(this: &item) -> bool {
        matches!(this, item::Fjord { .. })
    }
    fn variant_12(this: &item) -> bool {
        matches!(this, item::Dunes { .. })
    }
    fn variant_13(this: &item) -> bool {
        matches!(this, item::Stack { .. })
    }
    const _: &'static [api::PlaceKind] = item::ALL;
    fn name(a0: api::PlaceKind) -> &'static str {
        <api::PlaceKind>::name(a0)
    }
    fn is_settled(a0: api::PlaceKind) -> bool {
        <api::PlaceKind>::is_settled(a0)
    }
    fn bound_19() {
        fn has<T: Clone>() {}
        has::<api::PlaceKind>()
    }
    fn bound_22() {
        fn has<T: Debug>() {}
        has::<api::PlaceKind>()
    }
    fn bound_24() {
        fn has<T: Default>() {}
        has::<api::PlaceKind>()
    }
    fn bound_26() {
        fn has<T: Hash>() {}
        has::<api::PlaceKind>()
    }
    fn bound_29() {
        fn has<T: Ord>() {}
        has::<api::PlaceKind>()
    }
    fn bound_34() {
        fn has<T: PartialEq>() {}
        has::<api::PlaceKind>()
    }
    fn bound_37() {
        fn has<T: PartialOrd>() {}
        has::<api::PlaceKind>()
    }
    fn bound_43() {
        fn has<T: Copy>() {}
        has::<api::PlaceKind>()
    }
    fn bound_44() {
        fn has<T: Eq>() {}
        has::<api::PlaceKind>()
    }
    fn bound_48() {
        fn has<T: Send>() {}
        has::<api::PlaceKind>()
    }
    fn bound_49() {
        fn has<T: Sync>() {}
        has::<api::PlaceKind>()
    }
    fn bound_50() {
        fn has<T: Unpin>() {}
        has::<api::PlaceKind>()
    }
}

mod enum_priority {
    use super::*;
    use api::Priority as item;
    fn variant_0(this: &item) -> bool {
        matches!(this, item::Urgent { .. })
    }
    fn variant_1(this: &item) -> bool {
        matches!(this, item::High { .. })
    }
    fn variant_2(this: &item) -> bool {
        matches!(this, item::Normal { .. })
    }
    fn variant_3(this: &item) -> bool {
        matches!(this, item::Low { .. })
    }
    fn bound_4() {
        fn has<T: Clone>() {}
        has::<api::Priority>()
    }
    fn bound_7() {
        fn has<T: Debug>() {}
        has::<api::Priority>()
    }
    fn bound_9() {
        fn has<T: Ord>() {}
        has::<api::Priority>()
    }
    fn bound_14() {
        fn has<T: PartialEq>() {}
        has::<api::Priority>()
    }
    fn bound_17() {
        fn has<T: PartialOrd>() {}
        has::<api::Priority>()
    }
    fn bound_23() {
        fn has<T: Copy>() {}
        has::<api::Priority>()
    }
    fn bound_24() {
        fn has<T: Eq>() {}
        has::<api::Priority>()
    }
    fn bound_28() {
        fn has<T: Send>() {}
        has::<api::Priority>()
    }
    fn bound_29() {
        fn has<T: Sync>() {}
        has::<api::Priority>()
    }
    fn bound_30() {
        fn has<T: Unpin>() {}
        has::<api::Priority>()
    }
}

mod enum_shape_kind {
    use super::*;
    use api::ShapeKind as item;
    fn variant_0(this: &item) -> bool {
        matches!(this, item::Land { .. })
    }
    fn variant_1(this: &item) -> bool {
        matches!(this, item::Ridge { .. })
    }
    fn variant_2(this: &item) -> bool {
        matches!(this, item::Peak { .. })
    }
    fn variant_3(this: &item) -> bool {
        matches!(this, item::Volcano { .. })
    }
    fn variant_4(this: &item) -> bool {
        matches!(this, item::Plateau { .. })
    }
    fn variant_5(this: &item) -> bool {
        matches!(this, item::River { .. })
    }
    fn variant_6(this: &item) -> bool {
        matches!(this, item::Lake { .. })
    }
    fn variant_7(this: &item) -> bool {
        matches!(this, item::Town { .. })
    }
    fn variant_8(this: &item) -> bool {
        matches!(this, item::Village { .. })
    }
    fn variant_9(this: &item) -> bool {
        matches!(this, item::Road { .. })
    }
    fn variant_10(this: &item) -> bool {
        matches!(this, item::Biome { .. })
    }
    const _: &'static [api::ShapeKind] = item::ALL;
    fn name(a0: api::ShapeKind) -> &'static str {
        <api::ShapeKind>::name(a0)
    }
    fn is_area(a0: api::ShapeKind) -> bool {
        <api::ShapeKind>::is_area(a0)
    }
    fn is_point(a0: api::ShapeKind) -> bool {
        <api::ShapeKind>::is_point(a0)
    }
    fn bound_17() {
        fn has<T: Clone>() {}
        has::<api::ShapeKind>()
    }
    fn bound_20() {
        fn has<T: Debug>() {}
        has::<api::ShapeKind>()
    }
    fn bound_22() {
        fn has<T: Default>() {}
        has::<api::ShapeKind>()
    }
    fn bound_24() {
        fn has<T: Hash>() {}
        has::<api::ShapeKind>()
    }
    fn bound_27() {
        fn has<T: Ord>() {}
        has::<api::ShapeKind>()
    }
    fn bound_32() {
        fn has<T: PartialEq>() {}
        has::<api::ShapeKind>()
    }
    fn bound_35() {
        fn has<T: PartialOrd>() {}
        has::<api::ShapeKind>()
    }
    fn bound_41() {
        fn has<T: Copy>() {}
        has::<api::ShapeKind>()
    }
    fn bound_42() {
        fn has<T: Eq>() {}
        has::<api::ShapeKind>()
    }
    fn bound_46() {
        fn has<T: Send>() {}
        has::<api::ShapeKind>()
    }
    fn bound_47() {
        fn has<T: Sync>() {}
        has::<api::ShapeKind>()
    }
    fn bound_48() {
        fn has<T: Unpin>() {}
        has::<api::ShapeKind>()
    }
}

mod enum_stage {
    use super::*;
    use api::Stage as item;
    fn variant_0(this: &item) -> bool {
        matches!(this, item::Continent { .. })
    }
    fn variant_1(this: &item) -> bool {
        matches!(this, item::District { .. })
    }
    fn variant_2(this: &item) -> bool {
        matches!(this, item::Noise { .. })
    }
    fn variant_3(this: &item) -> bool {
        matches!(this, item::Erosion { .. })
    }
    fn variant_4(this: &item) -> bool {
        matches!(this, item::EdgeStitch { .. })
    }
    fn variant_5(this: &item) -> bool {
        matches!(this, item::CornerStitch { .. })
    }
    fn variant_6(this: &item) -> bool {
        matches!(this, item::Sculpt { .. })
    }
    fn variant_7(this: &item) -> bool {
        matches!(this, item::Cave { .. })
    }
    fn variant_8(this: &item) -> bool {
        matches!(this, item::Mesh { .. })
    }
    fn variant_9(this: &item) -> bool {
        matches!(this, item::Load { .. })
    }
    fn variant_10(this: &item) -> bool {
        matches!(this, item::Upload { .. })
    }
    const _: &'static [api::Stage] = item::ALL;
    fn zone(a0: api::Stage) -> api::profile::Zone {
        <api::Stage>::zone(a0)
    }
    fn bound_14() {
        fn has<T: Clone>() {}
        has::<api::Stage>()
    }
    fn bound_17() {
        fn has<T: Debug>() {}
        has::<api::Stage>()
    }
    fn bound_19() {
        fn has<T: Hash>() {}
        has::<api::Stage>()
    }
    fn bound_22() {
        fn has<T: PartialEq>() {}
        has::<api::Stage>()
    }
    fn bound_25() {
        fn has<T: Copy>() {}
        has::<api::Stage>()
    }
    fn bound_26() {
        fn has<T: Eq>() {}
        has::<api::Stage>()
    }
    fn bound_30() {
        fn has<T: Send>() {}
        has::<api::Stage>()
    }
    fn bound_31() {
        fn has<T: Sync>() {}
        has::<api::Stage>()
    }
    fn bound_32() {
        fn has<T: Unpin>() {}
        has::<api::Stage>()
    }
}

mod enum_stretch_kind {
    use super::*;
    use api::StretchKind as item;
    fn variant_0(this: &item) -> bool {
        matches!(this, item::River { .. })
    }
    fn variant_1(this: &item) -> bool {
        matches!(this, item::Shore { .. })
    }
    fn variant_2(this: &item) -> bool {
        matches!(this, item::Road { .. })
    }
    fn variant_3(this: &item) -> bool {
        matches!(this, item::Lane { .. })
    }
    fn variant_4(this: &item) -> bool {
        matches!(this, item::Field { .. })
    }
    const _: &'static [api::StretchKind] = item::ALL;
    fn name(a0: api::StretchKind) -> &'static str {
        <api::StretchKind>::name(a0)
    }
    fn bound_8() {
        fn has<T: Clone>() {}
        has::<api::StretchKind>()
    }
    fn bound_11() {
        fn has<T: Debug>() {}
        has::<api::StretchKind>()
    }
    fn bound_13() {
        fn has<T: Default>() {}
        has::<api::StretchKind>()
    }
    fn bound_15() {
        fn has<T: Hash>() {}
        has::<api::StretchKind>()
    }
    fn bound_18() {
        fn has<T: Ord>() {}
        has::<api::StretchKind>()
    }
    fn bound_23() {
        fn has<T: PartialEq>() {}
        has::<api::StretchKind>()
    }
    fn bound_26() {
        fn has<T: PartialOrd>() {}
        has::<api::StretchKind>()
    }
    fn bound_32() {
        fn has<T: Copy>() {}
        has::<api::StretchKind>()
    }
    fn bound_33() {
        fn has<T: Eq>() {}
        has::<api::StretchKind>()
    }
    fn bound_37() {
        fn has<T: Send>() {}
        has::<api::StretchKind>()
    }
    fn bound_38() {
        fn has<T: Sync>() {}
        has::<api::StretchKind>()
    }
    fn bound_39() {
        fn has<T: Unpin>() {}
        has::<api::StretchKind>()
    }
}

mod enum_style {
    use super::*;
    use api::Style as item;
    fn variant_0(this: &item) -> bool {
        matches!(this, item::Auto { .. })
    }
    fn variant_1(this: &item) -> bool {
        matches!(this, item::Smooth { .. })
    }
    fn variant_2(this: &item) -> bool {
        matches!(this, item::Flat { .. })
    }
    fn variant_3(this: &item) -> bool {
        matches!(this, item::Blocky { .. })
    }
    const _: &'static [api::Style] = item::ALL;
    fn name(a0: api::Style) -> &'static str {
        <api::Style>::name(a0)
    }
    fn bound_7() {
        fn has<T: Clone>() {}
        has::<api::Style>()
    }
    fn bound_10() {
        fn has<T: Debug>() {}
        has::<api::Style>()
    }
    fn bound_12() {
        fn has<T: Default>() {}
        has::<api::Style>()
    }
    fn bound_14() {
        fn has<T: Hash>() {}
        has::<api::Style>()
    }
    fn bound_17() {
        fn has<T: Ord>() {}
        has::<api::Style>()
    }
    fn bound_22() {
        fn has<T: PartialEq>() {}
        has::<api::Style>()
    }
    fn bound_25() {
        fn has<T: PartialOrd>() {}
        has::<api::Style>()
    }
    fn bound_31() {
        fn has<T: Copy>() {}
        has::<api::Style>()
    }
    fn bound_32() {
        fn has<T: Eq>() {}
        has::<api::Style>()
    }
    fn bound_36() {
        fn has<T: Send>() {}
        has::<api::Style>()
    }
    fn bound_37() {
        fn has<T: Sync>() {}
        has::<api::Style>()
    }
    fn bound_38() {
        fn has<T: Unpin>() {}
        has::<api::Style>()
    }
}

mod enum_water_limit {
    use super::*;
    use api::WaterLimit as item;
    fn variant_0(this: &item) -> bool {
        matches!(this, item::Houses { .. })
    }
    fn variant_1(this: &item) -> bool {
        matches!(this, item::Size { .. })
    }
    const _: &'static [api::WaterLimit] = item::ALL;
    fn name(a0: api::WaterLimit) -> &'static str {
        <api::WaterLimit>::name(a0)
    }
    fn bound_5() {
        fn has<T: Clone>() {}
        has::<api::WaterLimit>()
    }
    fn bound_8() {
        fn has<T: Debug>() {}
        has::<api::WaterLimit>()
    }
    fn bound_10() {
        fn has<T: Default>() {}
        has::<api::WaterLimit>()
    }
    fn bound_12() {
        fn has<T: Hash>() {}
        has::<api::WaterLimit>()
    }
    fn bound_15() {
        fn has<T: Ord>() {}
        has::<api::WaterLimit>()
    }
    fn bound_20() {
        fn has<T: PartialEq>() {}
        has::<api::WaterLimit>()
    }
    fn bound_23() {
        fn has<T: PartialOrd>() {}
        has::<api::WaterLimit>()
    }
    fn bound_29() {
        fn has<T: Copy>() {}
        has::<api::WaterLimit>()
    }
    fn bound_30() {
        fn has<T: Eq>() {}
        has::<api::WaterLimit>()
    }
    fn bound_34() {
        fn has<T: Send>() {}
        has::<api::WaterLimit>()
    }
    fn bound_35() {
        fn has<T: Sync>() {}
        has::<api::WaterLimit>()
    }
    fn bound_36() {
        fn has<T: Unpin>() {}
        has::<api::WaterLimit>()
    }
}

mod enum_profile_cause {
    use super::*;
    use api::profile::Cause as item;
    fn variant_0(this: &item) -> bool {
        matches!(this, item::UploadBudget { .. })
    }
    fn variant_1(this: &item) -> bool {
        matches!(this, item::WorkersBusy { .. })
    }
    fn variant_2(this: &item) -> bool {
        matches!(this, item::Neighbour { .. })
    }
    fn variant_3(this: &item) -> bool {
        matches!(this, item::Parent { .. })
    }
    fn variant_4(this: &item) -> bool {
        matches!(this, item::Memory { .. })
    }
    fn variant_5(this: &item) -> bool {
        matches!(this, item::SlowFrame { .. })
    }
    const _: &'static [api::profile::Cause] = item::ALL;
    fn name(a0: api::profile::Cause) -> &'static str {
        <api::profile::Cause>::name(a0)
    }
    fn cure(a0: api::profile::Cause) -> &'static str {
        <api::profile::Cause>::cure(a0)
    }
    fn bound_10() {
        fn has<T: Clone>() {}
        has::<api::profile::Cause>()
    }
    fn bound_13() {
        fn has<T: Debug>() {}
        has::<api::profile::Cause>()
    }
    fn bound_17() {
        fn has<T: PartialEq>() {}
        has::<api::profile::Cause>()
    }
    fn bound_22() {
        fn has<T: Copy>() {}
        has::<api::profile::Cause>()
    }
    fn bound_23() {
        fn has<T: Eq>() {}
        has::<api::profile::Cause>()
    }
    fn bound_27() {
        fn has<T: Send>() {}
        has::<api::profile::Cause>()
    }
    fn bound_28() {
        fn has<T: Sync>() {}
        has::<api::profile::Cause>()
    }
    fn bound_29() {
        fn has<T: Unpin>() {}
        has::<api::profile::Cause>()
    }
}

mod enum_profile_plot {
    use super::*;
    use api::profile::Plot as item;
    fn variant_0(this: &item) -> bool {
        matches!(this, item::NoiseQueue { .. })
    }
    fn variant_1(this: &item) -> bool {
        matches!(this, item::ErosionQueue { .. })
    }
    fn variant_2(this: &item) -> bool {
        matches!(this, item::EdgeQueue { .. })
    }
    fn variant_3(this: &item) -> bool {
        matches!(this, item::CornerQueue { .. })
    }
    fn variant_4(this: &item) -> bool {
        matches!(this, item::SculptQueue { .. })
    }
    fn variant_5(this: &item) -> bool {
        matches!(this, item::CaveQueue { .. })
    }
    fn variant_6(this: &item) -> bool {
        matches!(this, item::MeshQueue { .. })
    }
    fn variant_7(this: &item) -> bool {
        matches!(this, item::UploadQueue { .. })
    }
    fn variant_8(this: &item) -> bool {
        matches!(this, item::Resident { .. })
    }
    fn variant_9(this: &item) -> bool {
        matches!(this, item::UploadBytes { .. })
    }
    fn variant_10(this: &item) -> bool {
        matches!(this, item::UploadBudget { .. })
    }
    fn variant_11(this: &item) -> bool {
        matches!(this, item::Backlog { .. })
    }
    fn variant_12(this: &item) -> bool {
        matches!(this, item::Memory { .. })
    }
    fn variant_13(this: &item) -> bool {
        matches!(this, item::MainMs { .. })
    }
    fn variant_14(this: &item) -> bool {
        matches!(this, item::DrawCalls { .. })
    }
    fn variant_15(this: &item) -> bool {
        matches!(this, item::Triangles { .. })
    }
    fn variant_16(this: &item) -> bool {
        matches!(this, item::LateShare { .. })
    }
    fn variant_17(this: &item) -> bool {
        matches!(this, item::RenderScale { .. })
    }
    fn variant_18(this: &item) -> bool {
        matches!(this, item::Detail { .. })
    }
    fn variant_19(this: &item) -> bool {
        matches!(this, item::GpuMs { .. })
    }
    fn bound_20() {
        fn has<T: Clone>() {}
        has::<api::profile::Plot>()
    }
    fn bound_23() {
        fn has<T: Debug>() {}
        has::<api::profile::Plot>()
    }
    fn bound_25() {
        fn has<T: PartialEq>() {}
        has::<api::profile::Plot>()
    }
    fn bound_28() {
        fn has<T: Copy>() {}
        has::<api::profile::Plot>()
    }
    fn bound_29() {
        fn has<T: Eq>() {}
        has::<api::profile::Plot>()
    }
    fn bound_33() {
        fn has<T: Send>() {}
        has::<api::profile::Plot>()
    }
    fn bound_34() {
        fn has<T: Sync>() {}
        has::<api::profile::Plot>()
    }
    fn bound_35() {
        fn has<T: Unpin>() {}
        has::<api::profile::Plot>()
    }
}

mod enum_profile_zone {
    use super::*;
    use api::profile::Zone as item;
    fn variant_0(this: &item) -> bool {
        matches!(this, item::Continent { .. })
    }
    fn variant_1(this: &item) -> bool {
        matches!(this, item::District { .. })
    }
    fn variant_2(this: &item) -> bool {
        matches!(this, item::Noise { .. })
    }
    fn variant_3(this: &item) -> bool {
        matches!(this, item::Erosion { .. })
    }
    fn variant_4(this: &item) -> bool {
        matches!(this, item::EdgeStitch { .. })
    }
    fn variant_5(this: &item) -> bool {
        matches!(this, item::CornerStitch { .. })
    }
    fn variant_6(this: &item) -> bool {
        matches!(this, item::Sculpt { .. })
    }
    fn variant_7(this: &item) -> bool {
        matches!(this, item::Cave { .. })
    }
    fn variant_8(this: &item) -> bool {
        matches!(this, item::Mesh { .. })
    }
    fn variant_9(this: &item) -> bool {
        matches!(this, item::Upload { .. })
    }
    fn variant_10(this: &item) -> bool {
        matches!(this, item::Plan { .. })
    }
    fn variant_11(this: &item) -> bool {
        matches!(this, item::Simulate { .. })
    }
    fn variant_12(this: &item) -> bool {
        matches!(this, item::Select { .. })
    }
    fn variant_13(this: &item) -> bool {
        matches!(this, item::Cover { .. })
    }
    fn variant_14(this: &item) -> bool {
        matches!(this, item::Draw { .. })
    }
    fn variant_15(this: &item) -> bool {
        matches!(this, item::Interface { .. })
    }
    fn variant_16(this: &item) -> bool {
        matches!(this, item::Present { .. })
    }
    fn variant_17(this: &item) -> bool {
        matches!(this, item::Compile { .. })
    }
    fn variant_18(this: &item) -> bool {
        matches!(this, item::Events { .. })
    }
    fn variant_19(this: &item) -> bool {
        matches!(this, item::Streaming { .. })
    }
    fn variant_20(this: &item) -> bool {
        matches!(this, item::Sound { .. })
    }
    fn variant_21(this: &item) -> bool {
        matches!(this, item::Measure { .. })
    }
    fn variant_22(this: &item) -> bool {
        matches!(this, item::Wait { .. })
    }
    fn variant_23(this: &item) -> bool {
        matches!(this, item::Hydrology { .. })
    }
    fn variant_24(this: &item) -> bool {
        matches!(this, item::Load { .. })
    }
    const _: &'static [api::profile::Zone] = item::ALL;
    fn name(a0: api::profile::Zone) -> &'static str {
        <api::profile::Zone>::name(a0)
    }
    fn colour(a0: api::profile::Zone) -> u32 {
        <api::profile::Zone>::colour(a0)
    }
    fn bound_29() {
        fn has<T: Clone>() {}
        has::<api::profile::Zone>()
    }
    fn bound_32() {
        fn has<T: Debug>() {}
        has::<api::profile::Zone>()
    }
    fn bound_34() {
        fn has<T: PartialEq>() {}
        has::<api::profile::Zone>()
    }
    fn bound_37() {
        fn has<T: Copy>() {}
        has::<api::profile::Zone>()
    }
    fn bound_38() {
        fn has<T: Eq>() {}
        has::<api::profile::Zone>()
    }
    fn bound_42() {
        fn has<T: Send>() {}
        has::<api::profile::Zone>()
    }
    fn bound_43() {
        fn has<T: Sync>() {}
        has::<api::profile::Zone>()
    }
    fn bound_44() {
        fn has<T: Unpin>() {}
        has::<api::profile::Zone>()
    }
}

mod enum_render_figure_kind {
    use super::*;
    use api::render::FigureKind as item;
    fn variant_0(this: &item) -> bool {
        matches!(this, item::Villager { .. })
    }
    fn variant_1(this: &item) -> bool {
        matches!(this, item::Sheep { .. })
    }
    fn variant_2(this: &item) -> bool {
        matches!(this, item::Cow { .. })
    }
    fn variant_3(this: &item) -> bool {
        matches!(this, item::Deer { .. })
    }
    fn variant_4(this: &item) -> bool {
        matches!(this, item::Goat { .. })
    }
    fn variant_5(this: &item) -> bool {
        matches!(this, item::Songbird { .. })
    }
    fn variant_6(this: &item) -> bool {
        matches!(this, item::Gull { .. })
    }
    fn variant_7(this: &item) -> bool {
        matches!(this, item::Eagle { .. })
    }
    fn variant_8(this: &item) -> bool {
        matches!(this, item::Fish { .. })
    }
    fn variant_9(this: &item) -> bool {
        matches!(this, item::Smoke { .. })
    }
    fn variant_10(this: &item) -> bool {
        matches!(this, item::Hut { .. })
    }
    fn variant_11(this: &item) -> bool {
        matches!(this, item::Ruin { .. })
    }
    fn variant_12(this: &item) -> bool {
        matches!(this, item::Cairn { .. })
    }
    fn variant_13(this: &item) -> bool {
        matches!(this, item::Tent { .. })
    }
    fn variant_14(this: &item) -> bool {
        matches!(this, item::Rock { .. })
    }
    fn variant_15(this: &item) -> bool {
        matches!(this, item::Reeds { .. })
    }
    fn variant_16(this: &item) -> bool {
        matches!(this, item::Flax { .. })
    }
    fn variant_17(this: &item) -> bool {
        matches!(this, item::Resin { .. })
    }
    fn variant_18(this: &item) -> bool {
        matches!(this, item::Flint { .. })
    }
    fn variant_19(this: &item) -> bool {
        matches!(this, item::Ripple { .. })
    }
    fn variant_20(this: &item) -> bool {
        matches!(this, item::Eddy { .. })
    }
    const _: &'static [api::render::FigureKind] = item::ALL;
    fn name(a0: api::render::FigureKind) -> &'static str {
        <api::render::FigureKind>::name(a0)
    }
    fn walls_m(a0: api::render::FigureKind) -> &'static [[f32; 5]] {
        <api::render::FigureKind>::walls_m(a0)
    }
    fn bound_26() {
        fn has<T: Clone>() {}
        has::<api::render::FigureKind>()
    }
    fn bound_29() {
        fn has<T: Debug>() {}
        has::<api::render::FigureKind>()
    }
    fn bound_31() {
        fn has<T: Default>() {}
        has::<api::render::FigureKind>()
    }
    fn bound_33() {
        fn has<T: Hash>() {}
        has::<api::render::FigureKind>()
    }
    fn bound_36() {
        fn has<T: Ord>() {}
        has::<api::render::FigureKind>()
    }
    fn bound_41() {
        fn has<T: PartialEq>() {}
        has::<api::render::FigureKind>()
    }
    fn bound_44() {
        fn has<T: PartialOrd>() {}
        has::<api::render::FigureKind>()
    }
    fn bound_50() {
        fn has<T: Copy>() {}
        has::<api::render::FigureKind>()
    }
    fn bound_51() {
        fn has<T: Eq>() {}
        has::<api::render::FigureKind>()
    }
    fn bound_55() {
        fn has<T: Send>() {}
        has::<api::render::FigureKind>()
    }
    fn bound_56() {
        fn has<T: Sync>() {}
        has::<api::render::FigureKind>()
    }
    fn bound_57() {
        fn has<T: Unpin>() {}
        has::<api::render::FigureKind>()
    }
}

mod enum_render_gait {
    use super::*;
    use api::render::Gait as item;
    fn variant_0(this: &item) -> bool {
        matches!(this, item::OnFoot { .. })
    }
    fn variant_1(this: &item) -> bool {
        matches!(this, item::InAir { .. })
    }
    fn variant_2(this: &item) -> bool {
        matches!(this, item::Swimming { .. })
    }
    fn variant_3(this: &item) -> bool {
        matches!(this, item::Flying { .. })
    }
    fn variant_4(this: &item) -> bool {
        matches!(this, item::Gliding { .. })
    }
    fn variant_5(this: &item) -> bool {
        matches!(this, item::Boating { .. })
    }
    fn bound_6() {
        fn has<T: Clone>() {}
        has::<api::render::Gait>()
    }
    fn bound_9() {
        fn has<T: Debug>() {}
        has::<api::render::Gait>()
    }
    fn bound_11() {
        fn has<T: PartialEq>() {}
        has::<api::render::Gait>()
    }
    fn bound_14() {
        fn has<T: Copy>() {}
        has::<api::render::Gait>()
    }
    fn bound_15() {
        fn has<T: Eq>() {}
        has::<api::render::Gait>()
    }
    fn bound_19() {
        fn has<T: Send>() {}
        has::<api::render::Gait>()
    }
    fn bound_20() {
        fn has<T: Sync>() {}
        has::<api::render::Gait>()
    }
    fn bound_21() {
        fn has<T: Unpin>() {}
        has::<api::render::Gait>()
    }
}

mod enum_settings_key {
    use super::*;
    use api::settings::Key as item;
    fn variant_0(this: &item) -> bool {
        matches!(this, item::A { .. })
    }
    fn variant_1(this: &item) -> bool {
        matches!(this, item::B { .. })
    }
    fn variant_2(this: &item) -> bool {
        matches!(this, item::C { .. })
    }
    fn variant_3(this: &item) -> bool {
        matches!(this, item::D { .. })
    }
    fn variant_4(this: &item) -> bool {
        matches!(this, item::E { .. })
    }
    fn variant_5(this: &item) -> bool {
        matches!(this, item::F { .. })
    }
    fn variant_6(this: &item) -> bool {
        matches!(this, item::G { .. })
    }
    fn variant_7(this: &item) -> bool {
        matches!(this, item::H { .. })
    }
    fn variant_8(this: &item) -> bool {
        matches!(this, item::I { .. })
    }
    fn variant_9(this: &item) -> bool {
        matches!(this, item::J { .. })
    }
    fn variant_10(this: &item) -> bool {
        matches!(this, item::K { .. })
    }
    fn variant_11(this: &item) -> bool {
        matches!(this, item::L { .. })
    }
    fn variant_12(this: &item) -> bool {
        matches!(this, item::M { .. })
    }
    fn variant_13(this: &item) -> bool {
        matches!(this, item::N { .. })
    }
    fn variant_14(this: &item) -> bool {
        matches!(this, item::O { .. })
    }
    fn variant_15(this: &item) -> bool {
        matches!(this, item::P { .. })
    }
    fn variant_16(this: &item) -> bool {
        matches!(this, item::Q { .. })
    }
    fn variant_17(this: &item) -> bool {
        matches!(this, item::R { .. })
    }
    fn variant_18(this: &item) -> bool {
        matches!(this, item::S { .. })
    }
    fn variant_19(this: &item) -> bool {
        matches!(this, item::T { .. })
    }
    fn variant_20(this: &item) -> bool {
        matches!(this, item::U { .. })
    }
    fn variant_21(this: &item) -> bool {
        matches!(this, item::V { .. })
    }
    fn variant_22(this: &item) -> bool {
        matches!(this, item::W { .. })
    }
    fn variant_23(this: &item) -> bool {
        matches!(this, item::X { .. })
    }
    fn variant_24(this: &item) -> bool {
        matches!(this, item::Y { .. })
    }
    fn variant_25(this: &item) -> bool {
        matches!(this, item::Z { .. })
    }
    fn variant_26(this: &item) -> bool {
        matches!(this, item::Digit0 { .. })
    }
    fn variant_27(this: &item) -> bool {
        matches!(this, item::Digit1 { .. })
    }
    fn variant_28(this: &item) -> bool {
        matches!(this, item::Digit2 { .. })
    }
    fn variant_29(this: &item) -> bool {
        matches!(this, item::Digit3 { .. })
    }
    fn variant_30(this: &item) -> bool {
        matches!(this, item::Digit4 { .. })
    }
    fn variant_31(this: &item) -> bool {
        matches!(this, item::Digit5 { .. })
    }
    fn variant_32(this: &item) -> bool {
        matches!(this, item::Digit6 { .. })
    }
    fn variant_33(this: &item) -> bool {
        matches!(this, item::Digit7 { .. })
    }
    fn variant_34(this: &item) -> bool {
        matches!(this, item::Digit8 { .. })
    }
    fn variant_35(this: &item) -> bool {
        matches!(this, item::Digit9 { .. })
    }
    fn variant_36(this: &item) -> bool {
        matches!(this, item::F1 { .. })
    }
    fn variant_37(this: &item) -> bool {
        matches!(this, item::F2 { .. })
    }
    fn variant_38(this: &item) -> bool {
        matches!(this, item::F3 { .. })
    }
    fn variant_39(this: &item) -> bool {
        matches!(this, item::F4 { .. })
    }
    fn variant_40(this: &item) -> bool {
        matches!(this, item::F5 { .. })
    }
    fn variant_41(this: &item) -> bool {
        matches!(this, item::F6 { .. })
    }
    fn variant_42(this: &item) -> bool {
        matches!(this, item::F7 { .. })
    }
    fn variant_43(this: &item) -> bool {
        matches!(this, item::F8 { .. })
    }
    fn variant_44(this: &item) -> bool {
        matches!(this, item::F9 { .. })
    }
    fn variant_45(this: &item) -> bool {
        matches!(this, item::F10 { .. })
    }
    fn variant_46(this: &item) -> bool {
        matches!(this, item::F11 { .. })
    }
    fn variant_47(this: &item) -> bool {
        matches!(this, item::F12 { .. })
    }
    fn variant_48(this: &item) -> bool {
        matches!(this, item::Space { .. })
    }
    fn variant_49(this: &item) -> bool {
        matches!(this, item::Tab { .. })
    }
    fn variant_50(this: &item) -> bool {
        matches!(this, item::Enter { .. })
    }
    fn variant_51(this: &item) -> bool {
        matches!(this, item::Shift { .. })
    }
    fn variant_52(this: &item) -> bool {
        matches!(this, item::Control { .. })
    }
    fn variant_53(this: &item) -> bool {
        matches!(this, item::Alt { .. })
    }
    fn variant_54(this: &item) -> bool {
        matches!(this, item::ArrowUp { .. })
    }
    fn variant_55(this: &item) -> bool {
        matches!(this, item::ArrowDown { .. })
    }
    fn variant_56(this: &item) -> bool {
        matches!(this, item::ArrowLeft { .. })
    }
    fn variant_57(this: &item) -> bool {
        matches!(this, item::ArrowRight { .. })
    }
    fn variant_58(this: &item) -> bool {
        matches!(this, item::Backquote { .. })
    }
    fn variant_59(this: &item) -> bool {
        matches!(this, item::Minus { .. })
    }
    fn variant_60(this: &item) -> bool {
        matches!(this, item::Equal { .. })
    }
    fn variant_61(this: &item) -> bool {
        matches!(this, item::BracketLeft { .. })
    }
    fn variant_62(this: &item) -> bool {
        matches!(this, item::BracketRight { .. })
    }
    fn variant_63(this: &item) -> bool {
        matches!(this, item::Backslash { .. })
    }
    fn variant_64(this: &item) -> bool {
        matches!(this, item::Semicolon { .. })
    }
    fn variant_65(this: &item) -> bool {
        matches!(this, item::Quote { .. })
    }
    fn variant_66(this: &item) -> bool {
        matches!(this, item::Comma { .. })
    }
    fn variant_67(this: &item) -> bool {
        matches!(this, item::Period { .. })
    }
    fn variant_68(this: &item) -> bool {
        matches!(this, item::Slash { .. })
    }
    fn variant_69(this: &item) -> bool {
        matches!(this, item::IntlBackslash { .. })
    }
    const _: &'static [api::settings::Key] = item::ALL;
    fn name(a0: api::settings::Key) -> &'static str {
        <api::settings::Key>::name(a0)
    }
    fn bound_73() {
        fn has<T: Clone>() {}
        has::<api::settings::Key>()
    }
    fn bound_76() {
        fn has<T: Debug>() {}
        has::<api::settings::Key>()
    }
    fn bound_78() {
        fn has<T: Default>() {}
        has::<api::settings::Key>()
    }
    fn bound_80() {
        fn has<T: Hash>() {}
        has::<api::settings::Key>()
    }
    fn bound_83() {
        fn has<T: Ord>() {}
        has::<api::settings::Key>()
    }
    fn bound_88() {
        fn has<T: PartialEq>() {}
        has::<api::settings::Key>()
    }
    fn bound_91() {
        fn has<T: PartialOrd>() {}
        has::<api::settings::Key>()
    }
    fn bound_97() {
        fn has<T: Copy>() {}
        has::<api::settings::Key>()
    }
    fn bound_98() {
        fn has<T: Eq>() {}
        has::<api::settings::Key>()
    }
    fn bound_102() {
        fn has<T: Send>() {}
        has::<api::settings::Key>()
    }
    fn bound_103() {
        fn has<T: Sync>() {}
        has::<api::settings::Key>()
    }
    fn bound_104() {
        fn has<T: Unpin>() {}
        has::<api::settings::Key>()
    }
}

mod enum_settings_news {
    use super::*;
    use api::settings::News as item;
    const _: fn(Box<api::settings::Resolved>) -> item = item::Reloaded;
    const _: fn(PathBuf) -> item = item::KeptCopy;
    const _: fn(api::Error) -> item = item::Failed;
    fn bound_3() {
        fn has<T: Debug>() {}
        has::<api::settings::News>()
    }
    fn bound_7() {
        fn has<T: Send>() {}
        has::<api::settings::News>()
    }
    fn bound_8() {
        fn has<T: Sync>() {}
        has::<api::settings::News>()
    }
    fn bound_9() {
        fn has<T: Unpin>() {}
        has::<api::settings::News>()
    }
}

mod enum_settings_shadows {
    use super::*;
    use api::settings::Shadows as item;
    fn variant_0(this: &item) -> bool {
        matches!(this, item::Off { .. })
    }
    fn variant_1(this: &item) -> bool {
        matches!(this, item::Mountains { .. })
    }
    fn variant_2(this: &item) -> bool {
        matches!(this, item::All { .. })
    }
    const _: &'static [api::settings::Shadows] = item::ALL;
    fn name(a0: api::settings::Shadows) -> &'static str {
        <api::settings::Shadows>::name(a0)
    }
    fn bound_6() {
        fn has<T: Clone>() {}
        has::<api::settings::Shadows>()
    }
    fn bound_9() {
        fn has<T: Debug>() {}
        has::<api::settings::Shadows>()
    }
    fn bound_11() {
        fn has<T: Default>() {}
        has::<api::settings::Shadows>()
    }
    fn bound_13() {
        fn has<T: Hash>() {}
        has::<api::settings::Shadows>()
    }
    fn bound_16() {
        fn has<T: Ord>() {}
        has::<api::settings::Shadows>()
    }
    fn bound_21() {
        fn has<T: PartialEq>() {}
        has::<api::settings::Shadows>()
    }
    fn bound_24() {
        fn has<T: PartialOrd>() {}
        has::<api::settings::Shadows>()
    }
    fn bound_30() {
        fn has<T: Copy>() {}
        has::<api::settings::Shadows>()
    }
    fn bound_31() {
        fn has<T: Eq>() {}
        has::<api::settings::Shadows>()
    }
    fn bound_35() {
        fn has<T: Send>() {}
        has::<api::settings::Shadows>()
    }
    fn bound_36() {
        fn has<T: Sync>() {}
        has::<api::settings::Shadows>()
    }
    fn bound_37() {
        fn has<T: Unpin>() {}
        has::<api::settings::Shadows>()
    }
}

mod enum_settings_simd_choice {
    use super::*;
    use api::settings::SimdChoice as item;
    fn variant_0(this: &item) -> bool {
        matches!(this, item::Auto { .. })
    }
    fn variant_1(this: &item) -> bool {
        matches!(this, item::Avx2 { .. })
    }
    fn variant_2(this: &item) -> bool {
        matches!(this, item::Baseline { .. })
    }
    const _: &'static [api::settings::SimdChoice] = item::ALL;
    fn name(a0: api::settings::SimdChoice) -> &'static str {
        <api::settings::SimdChoice>::name(a0)
    }
    fn bound_6() {
        fn has<T: Clone>() {}
        has::<api::settings::SimdChoice>()
    }
    fn bound_9() {
        fn has<T: Debug>() {}
        has::<api::settings::SimdChoice>()
    }
    fn bound_11() {
        fn has<T: Default>() {}
        has::<api::settings::SimdChoice>()
    }
    fn bound_13() {
        fn has<T: Hash>() {}
        has::<api::settings::SimdChoice>()
    }
    fn bound_16() {
        fn has<T: Ord>() {}
        has::<api::settings::SimdChoice>()
    }
    fn bound_21() {
        fn has<T: PartialEq>() {}
        has::<api::settings::SimdChoice>()
    }
    fn bound_24() {
        fn has<T: PartialOrd>() {}
        has::<api::settings::SimdChoice>()
    }
    fn bound_30() {
        fn has<T: Copy>() {}
        has::<api::settings::SimdChoice>()
    }
    fn bound_31() {
        fn has<T: Eq>() {}
        has::<api::settings::SimdChoice>()
    }
    fn bound_35() {
        fn has<T: Send>() {}
        has::<api::settings::SimdChoice>()
    }
    fn bound_36() {
        fn has<T: Sync>() {}
        has::<api::settings::SimdChoice>()
    }
    fn bound_37() {
        fn has<T: Unpin>() {}
        has::<api::settings::SimdChoice>()
    }
}

mod trait_gpu {
    use super::*;
    use api::Gpu as item;
    struct Own;
    impl item for Own {
        type Chunk = ();
        fn allocate(&mut self, mesh: &api::ChunkMesh) -> Self::Chunk {
            unreachable!()
        }
        fn write(&mut self, chunk: &mut Self::Chunk, slice: api::Slice<'_>) {
            unreachable!()
        }
        fn free(&mut self, chunk: Self::Chunk) {
            unreachable!()
        }
    }
}

mod trait_height_field {
    use super::*;
    use api::HeightField as item;
    struct Own;
    impl item for Own {
        fn height_m(&self, x: f64, z: f64) -> f32 {
            unreachable!()
        }
        fn finest_spacing_m(&self) -> f64 {
            unreachable!()
        }
    }
}

mod fn_check_position {
    use super::*;
    use api::check_position as item;
    fn check_position(a0: impl Into<[f64; 2]>) -> Result<(), api::Error> {
        api::check_position(a0)
    }
}

mod fn_let_threads_end {
    use super::*;
    use api::let_threads_end as item;
    fn let_threads_end() {
        api::let_threads_end()
    }
}

mod fn_profile_frame {
    use super::*;
    use api::profile::frame as item;
    fn frame(a0: Instant) {
        api::profile::frame(a0)
    }
}

mod fn_profile_message {
    use super::*;
    use api::profile::message as item;
    fn message(a0: &str) {
        api::profile::message(a0)
    }
}

mod fn_profile_plot {
    use super::*;
    use api::profile::plot as item;
    fn plot(a0: api::profile::Plot, a1: f64) {
        api::profile::plot(a0, a1)
    }
}

mod fn_profile_start_tracy {
    use super::*;
    use api::profile::start_tracy as item;
    fn start_tracy() -> Result<(), api::Error> {
        api::profile::start_tracy()
    }
}

mod fn_profile_zone {
    use super::*;
    use api::profile::zone as item;
    fn zone(a0: api::profile::Zone) -> api::profile::ZoneGuard {
        api::profile::zone(a0)
    }
}

mod fn_render_no_opengl {
    use super::*;
    use api::render::no_opengl as item;
    fn no_opengl(a0: impl Display) -> api::Error {
        api::render::no_opengl(a0)
    }
}

mod fn_spawn_helper {
    use super::*;
    use api::spawn_helper as item;
    fn spawn_helper(a0: &str, a1: impl FnOnce() + Send + 'static) -> Result<(), std::io::Error> {
        api::spawn_helper(a0, a1)
    }
}

mod fn_stay_loaded {
    use super::*;
    use api::stay_loaded as item;
    fn stay_loaded() {
        api::stay_loaded()
    }
}

mod type_result {
    use super::*;
    use api::Result as item;
}

mod constant_chunk_cells {
    use super::*;
    use api::CHUNK_CELLS as item;
    const _: usize = item;
}

mod constant_generator_revision {
    use super::*;
    use api::GENERATOR_REVISION as item;
    const _: u32 = item;
}

mod constant_walkable_slope {
    use super::*;
    use api::WALKABLE_SLOPE as item;
    const _: f32 = item;
}
