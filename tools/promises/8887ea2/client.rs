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
    fn bound_2() {
        fn has<T: Clone>() {}
        has::<api::Area>()
    }
    fn bound_5() {
        fn has<T: Debug>() {}
        has::<api::Area>()
    }
    fn bound_7() {
        fn has<T: PartialEq>() {}
        has::<api::Area>()
    }
    fn bound_10() {
        fn has<T: Copy>() {}
        has::<api::Area>()
    }
    fn bound_14() {
        fn has<T: Send>() {}
        has::<api::Area>()
    }
    fn bound_15() {
        fn has<T: Sync>() {}
        has::<api::Area>()
    }
    fn bound_16() {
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
    fn size_m(a0: api::ChunkKey) -> f64 {
        <api::ChunkKey>::size_m(a0)
    }
    fn origin_m(a0: api::ChunkKey) -> [f64; 2] {
        <api::ChunkKey>::origin_m(a0)
    }
    fn bound_3() {
        fn has<T: Clone>() {}
        has::<api::ChunkKey>()
    }
    fn bound_6() {
        fn has<T: Debug>() {}
        has::<api::ChunkKey>()
    }
    fn bound_8() {
        fn has<T: Display>() {}
        has::<api::ChunkKey>()
    }
    fn bound_10() {
        fn has<T: Hash>() {}
        has::<api::ChunkKey>()
    }
    fn bound_13() {
        fn has<T: Ord>() {}
        has::<api::ChunkKey>()
    }
    fn bound_18() {
        fn has<T: PartialEq>() {}
        has::<api::ChunkKey>()
    }
    fn bound_21() {
        fn has<T: PartialOrd>() {}
        has::<api::ChunkKey>()
    }
    fn bound_27() {
        fn has<T: Copy>() {}
        has::<api::ChunkKey>()
    }
    fn bound_28() {
        fn has<T: Eq>() {}
        has::<api::ChunkKey>()
    }
    fn bound_32() {
        fn has<T: Send>() {}
        has::<api::ChunkKey>()
    }
    fn bound_33() {
        fn has<T: Sync>() {}
        has::<api::ChunkKey>()
    }
    fn bound_34() {
        fn has<T: Unpin>() {}
        has::<api::ChunkKey>()
    }
}

mod struct_chunk_mesh {
    use super::*;
    use api::ChunkMesh as item;
    fn key<'this>(a0: &'this api::ChunkMesh) -> api::ChunkKey {
        <api::ChunkMesh>::key(a0)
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
    fn bound_10() {
        fn has<T: Send>() {}
        has::<api::ChunkMesh>()
    }
    fn bound_11() {
        fn has<T: Sync>() {}
        has::<api::ChunkMesh>()
    }
    fn bound_12() {
        fn has<T: Unpin>() {}
        has::<api::ChunkMesh>()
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
    fn new(a0: usize) -> api::Result<api::JobPool> {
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
    fn bound_2() {
        fn has<T: Clone>() {}
        has::<api::Prop>()
    }
    fn bound_5() {
        fn has<T: Debug>() {}
        has::<api::Prop>()
    }
    fn bound_7() {
        fn has<T: PartialEq>() {}
        has::<api::Prop>()
    }
    fn bound_12() {
        fn has<T: Copy>() {}
        has::<api::Prop>()
    }
    fn bound_17() {
        fn has<T: Send>() {}
        has::<api::Prop>()
    }
    fn bound_18() {
        fn has<T: Sync>() {}
        has::<api::Prop>()
    }
    fn bound_19() {
        fn has<T: Unpin>() {}
        has::<api::Prop>()
    }
}

mod struct_recipe {
    use super::*;
    use api::Recipe as item;
    fn load(a0: &str) -> api::Result<api::Recipe> {
        <api::Recipe>::load(a0)
    }
    fn from_toml(a0: &str, a1: &str) -> api::Result<api::Recipe> {
        <api::Recipe>::from_toml(a0, a1)
    }
    fn set<'this>(a0: &'this mut api::Recipe, a1: &str, a2: &str) -> api::Result<()> {
        <api::Recipe>::set(a0, a1, a2)
    }
    fn to_toml<'this>(a0: &'this api::Recipe) -> String {
        <api::Recipe>::to_toml(a0)
    }
    fn bound_5() {
        fn has<T: Clone>() {}
        has::<api::Recipe>()
    }
    fn bound_8() {
        fn has<T: Debug>() {}
        has::<api::Recipe>()
    }
    fn bound_10() {
        fn has<T: PartialEq>() {}
        has::<api::Recipe>()
    }
    fn bound_16() {
        fn has<T: Send>() {}
        has::<api::Recipe>()
    }
    fn bound_17() {
        fn has<T: Sync>() {}
        has::<api::Recipe>()
    }
    fn bound_18() {
        fn has<T: Unpin>() {}
        has::<api::Recipe>()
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
    fn load(a0: &str) -> api::Result<api::Settings> {
        <api::Settings>::load(a0)
    }
    fn set<'this>(a0: &'this mut api::Settings, a1: &str, a2: &str) -> api::Result<()> {
        <api::Settings>::set(a0, a1, a2)
    }
    fn to_toml<'this>(a0: &'this api::Settings) -> String {
        <api::Settings>::to_toml(a0)
    }
    fn worker_count<'this>(a0: &'this api::Settings) -> usize {
        <api::Settings>::worker_count(a0)
    }
    fn bound_5() {
        fn has<T: Clone>() {}
        has::<api::Settings>()
    }
    fn bound_8() {
        fn has<T: Debug>() {}
        has::<api::Settings>()
    }
    fn bound_10() {
        fn has<T: Default>() {}
        has::<api::Settings>()
    }
    fn bound_12() {
        fn has<T: PartialEq>() {}
        has::<api::Settings>()
    }
    fn bound_18() {
        fn has<T: Send>() {}
        has::<api::Settings>()
    }
    fn bound_19() {
        fn has<T: Sync>() {}
        has::<api::Settings>()
    }
    fn bound_20() {
        fn has<T: Unpin>() {}
        has::<api::Settings>()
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

mod struct_streamer {
    use super::*;
    use api::Streamer as item;
    fn new<G: api::Gpu>(a0: &api::World, a1: &api::Settings) -> api::Result<api::Streamer<G>> {
        <api::Streamer<G>>::new(a0, a1)
    }
    fn set_settings<'this, G: api::Gpu>(a0: &'this mut api::Streamer<G>, a1: &api::Settings) {
        <api::Streamer<G>>::set_settings(a0, a1)
    }
    fn update<'this, G: api::Gpu>(
        a0: &'this mut api::Streamer<G>,
        a1: &api::Viewer,
        a2: &mut G,
        a3: impl FnMut() -> Duration,
    ) -> api::Update {
        <api::Streamer<G>>::update(a0, a1, a2, a3)
    }
    fn visible<'this, G: api::Gpu>(
        a0: &'this api::Streamer<G>,
    ) -> impl Iterator<Item = (api::ChunkKey, &'this G::Chunk)> {
        <api::Streamer<G>>::visible(a0)
    }
    fn ground_height<'this, G: api::Gpu>(a0: &'this api::Streamer<G>, a1: f64, a2: f64) -> Option<f32> {
        <api::Streamer<G>>::ground_height(a0, a1, a2)
    }
    fn close<G: api::Gpu>(a0: api::Streamer<G>, a1: &mut G) {
        <api::Streamer<G>>::close(a0, a1)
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

mod struct_world {
    use super::*;
    use api::World as item;
    fn heights<'this>(a0: &'this api::World, a1: &api::Area) -> api::Result<Vec<f32>> {
        <api::World>::heights(a0, a1)
    }
    fn samples<'this>(a0: &'this api::World, a1: &[[f64; 2]], a2: f64) -> api::Result<Vec<api::Sample>> {
        <api::World>::samples(a0, a1, a2)
    }
    fn open(a0: &api::Recipe, a1: impl Into<api::Seed>) -> api::World {
        <api::World>::open(a0, a1)
    }
    fn open_with(a0: &api::Recipe, a1: impl Into<api::Seed>, a2: &api::Settings, a3: Option<&Path>) -> api::World {
        <api::World>::open_with(a0, a1, a2, a3)
    }
    fn recipe<'this>(a0: &'this api::World) -> &'this api::Recipe {
        <api::World>::recipe(a0)
    }
    fn seed<'this>(a0: &'this api::World) -> &'this api::Seed {
        <api::World>::seed(a0)
    }
    fn spawn<'this>(a0: &'this api::World) -> api::Result<api::Spawn> {
        <api::World>::spawn(a0)
    }
    fn bound_9() {
        fn has<T: Clone>() {}
        has::<api::World>()
    }
    fn bound_14() {
        fn has<T: Send>() {}
        has::<api::World>()
    }
    fn bound_15() {
        fn has<T: Sync>() {}
        has::<api::World>()
    }
    fn bound_16() {
        fn has<T: Unpin>() {}
        has::<api::World>()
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
    const _: &[api::Model] = item::ALL;
    fn name(a0: api::Model) -> &'static str {
        <api::Model>::name(a0)
    }
    fn bound_19() {
        fn has<T: Clone>() {}
        has::<api::Model>()
    }
    fn bound_22() {
        fn has<T: Debug>() {}
        has::<api::Model>()
    }
    fn bound_24() {
        fn has<T: Default>() {}
        has::<api::Model>()
    }
    fn bound_26() {
        fn has<T: Hash>() {}
        has::<api::Model>()
    }
    fn bound_29() {
        fn has<T: Ord>() {}
        has::<api::Model>()
    }
    fn bound_34() {
        fn has<T: PartialEq>() {}
        has::<api::Model>()
    }
    fn bound_37() {
        fn has<T: PartialOrd>() {}
        has::<api::Model>()
    }
    fn bound_43() {
        fn has<T: Copy>() {}
        has::<api::Model>()
    }
    fn bound_44() {
        fn has<T: Eq>() {}
        has::<api::Model>()
    }
    fn bound_48() {
        fn has<T: Send>() {}
        has::<api::Model>()
    }
    fn bound_49() {
        fn has<T: Sync>() {}
        has::<api::Model>()
    }
    fn bound_50() {
        fn has<T: Unpin>() {}
        has::<api::Model>()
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

mod type_result {
    use super::*;
    use api::Result as item;
}
