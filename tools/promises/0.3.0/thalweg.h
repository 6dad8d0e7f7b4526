// Thalweg: endless eroded terrain with rivers that run downhill. docs/c.md is the guide.
//
// Units are metres. +X is east, +Y up and +Z south, and sea level is 0. Text and paths are UTF-8.
//
// A call that returns a ThalwegStatus other than THALWEG_OK leaves its reason in thalweg_last_error. A null pointer is
// THALWEG_BAD_INPUT, except for an array of no elements and in the calls that free. Any other pointer must be valid
// for what its call says. Callbacks run on the calling thread, and must not throw or jump out.
//
// cbindgen makes this file: run `UPDATE_DOCS=1 tools/test.sh header` after changing engine/c/src.

#ifndef THALWEG_H
#define THALWEG_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// The side of each image of a ThalwegChunk, in texels.
#define THALWEG_IMAGE_SIDE 129

// The first three are the exit statuses of the programs.
typedef enum ThalwegStatus {
    THALWEG_OK = 0,
    // The input was fine, but the machine or the engine failed.
    THALWEG_FAILED = 1,
    // An argument, file, key or value is wrong.
    THALWEG_BAD_INPUT = 2,
    // A fault in Thalweg itself. A streamer that has met one can only be freed.
    THALWEG_PANIC = 3,
} ThalwegStatus;

typedef enum ThalwegPart {
    THALWEG_GEOMETRY = 0,
    // Its slices are whole rows.
    THALWEG_TEXELS = 1,
} ThalwegPart;

typedef enum ThalwegLayer {
    // Of the ground.
    THALWEG_HEIGHT = 0,
    // The height of the sea, lake or river, and NaN on dry land.
    THALWEG_WATER = 1,
    // The yearly mean, in degrees Celsius.
    THALWEG_TEMPERATURE = 2,
    // Millimetres in a year.
    THALWEG_RAINFALL = 3,
    // How much water runs over the ground in rain, from 0 to 1.
    THALWEG_FLOW = 4,
    // The share of the sample's pixel that is wet, from 0 to 1.
    THALWEG_WATER_FRACTION = 5,
    // The share of the sample's pixel that roads and streets cover.
    THALWEG_ROADS = 6,
    // 1 where the height is from your own height map, and 0 where it is made up.
    THALWEG_COVERAGE = 7,
} ThalwegLayer;

// Settings, changes to a recipe, and a cache folder. Whatever takes them keeps a copy.
typedef struct ThalwegOptions ThalwegOptions;

// Keeps the ground around viewers made and handed over. No call on it waits, and it takes one call at a time.
typedef struct ThalwegStreamer ThalwegStreamer;

// A world never changes. Its calls block while ground is made, and several threads may call at once.
typedef struct ThalwegWorld ThalwegWorld;

// An indexed triangle mesh.
typedef struct ThalwegTriangles {
    // Three floats for each vertex, in metres.
    const float *positions;
    // Three floats for each vertex.
    const float *normals;
    // Two floats for each vertex. 0, 0 is the start of an image's first row.
    const float *uvs;
    size_t vertex_count;
    // Three to a triangle, anticlockwise as seen from the front.
    const uint32_t *indices;
    size_t index_count;
} ThalwegTriangles;

// A square albedo map with its normal map. Both are RGBA8.
typedef struct ThalwegTexture {
    const char *name;
    size_t side;
    // In sRGB. Alpha is the opacity.
    const uint8_t *albedo;
    // In tangent space, with green towards the first row.
    const uint8_t *normal;
} ThalwegTexture;

// The triangles of a model that share a material. Draw both sides of them. Their albedo is the product of the vertex
// colour, the texture and, for a tinted part, the instance's tint.
typedef struct ThalwegModelPart {
    struct ThalwegTriangles triangles;
    // Three floats for each vertex, in linear light. They may be above 1.
    const float *colours;
    // Null, or one of the assets' `textures`.
    const struct ThalwegTexture *texture;
    bool is_tinted;
    // Discard its texels whose alpha is below a half.
    bool is_foliage;
    bool is_glass;
} ThalwegModelPart;

// One level of detail of a model.
typedef struct ThalwegLod {
    // The distance from which to draw it, in a picture that is 1080 pixels high.
    float from_m;
    const struct ThalwegModelPart *parts;
    size_t part_count;
} ThalwegLod;

// One variant of a plant, a rock or a building. Its origin is at its foot.
typedef struct ThalwegModel {
    // Such as "oak". Both variants have the same.
    const char *name;
    // The corners of the box around it.
    float low[3];
    float high[3];
    // From the finest to the coarsest. A model that the world's style does not show has none.
    const struct ThalwegLod *lods;
    size_t lod_count;
    // Convex hulls. A model that one walks through has none.
    const struct ThalwegTriangles *colliders;
    size_t collider_count;
} ThalwegModel;

// Every model and texture.
typedef struct ThalwegAssets {
    // The two variants of the model that thalweg_model_name numbers N are at 2 N and 2 N + 1.
    const struct ThalwegModel *models;
    size_t model_count;
    const struct ThalwegTexture *textures;
    size_t texture_count;
    // A tiling detail texture for each material, numbered as for thalweg_material_name, and last one for a forest from
    // above. Twice its linear albedo is a factor on the ground's colour. Its alphas are a height and the roughness.
    const struct ThalwegTexture *ground_textures;
    size_t ground_texture_count;
    // Its normal map is the water's ripples.
    struct ThalwegTexture ripples;
} ThalwegAssets;

// A grid of samples. Columns run east, and rows south.
typedef struct ThalwegArea {
    // Of the north-west sample.
    double x;
    double z;
    double spacing_m;
    size_t columns;
    size_t rows;
} ThalwegArea;

// Where a chunk lies. It has 128 by 128 cells.
typedef struct ThalwegSquare {
    // Of its north-west corner.
    double x;
    double z;
    double size_m;
    // 0 is the finest, and each level doubles the size.
    uint32_t level;
} ThalwegSquare;

// A plant, a rock or a building in a chunk.
typedef struct ThalwegInstance {
    // An index into the `models` of ThalwegAssets.
    uint32_t model;
    // From the model's space to the chunk's, as a 4 by 4 matrix in column-major order. It has no shear.
    float transform[16];
    // In linear light.
    float tint[3];
} ThalwegInstance;

// One chunk, ready to draw and to collide with. Positions are metres east of its corner, above sea level, and south of
// its corner. Its pointers last until your callback returns.
typedef struct ThalwegChunk {
    struct ThalwegSquare square;
    // The ground, with the bed under any water, and then the skirts that close the cracks between chunks.
    struct ThalwegTriangles ground;
    // The same vertices, without the skirts' triangles.
    struct ThalwegTriangles collision;
    // For each vertex of the ground, the height to blend towards with distance, so that levels change unseen.
    const float *parent_heights_m;
    // The surface of the sea, lakes and rivers. It has no indices in a dry chunk.
    struct ThalwegTriangles water;
    // RGBA8 in sRGB, with the ambient occlusion in alpha.
    const uint8_t *ground_image;
    // RGBA8, with the normal's east, north and up in red, green and blue.
    const uint8_t *normal_image;
    // RGBA8 in sRGB, with the opacity in alpha. It is null in a dry chunk.
    const uint8_t *water_image;
    // The layers that docs/library.md describes, for a shader of your own.
    const uint8_t *texels;
    size_t texel_bytes;
    // Those of both variants of a model are next to each other.
    const struct ThalwegInstance *instances;
    size_t instance_count;
    // The rock of caves and arches, which fills the holes that they leave in the ground, and then its skirts. Most
    // chunks have no indices here.
    struct ThalwegTriangles cave;
    // The same vertices, without the skirts' triangles.
    struct ThalwegTriangles cave_collision;
    // RGBA8 for each vertex of `cave`: its colour in sRGB, and the square root of the daylight that reaches it.
    const uint8_t *cave_colours;
    // The surface of the water in caves.
    struct ThalwegTriangles cave_water;
} ThalwegChunk;

typedef struct ThalwegSpawn {
    // The x, height and z of the ground.
    double position[3];
    // The way to the view, clockwise from north.
    float yaw_deg;
} ThalwegSpawn;

typedef struct ThalwegPoint {
    double x;
    double z;
} ThalwegPoint;

// What there is at one place.
typedef struct ThalwegSample {
    float height_m;
    // NaN on dry land.
    float water_m;
    float temperature_c;
    float rainfall_mm;
    // See thalweg_biome_name.
    uint32_t biome;
} ThalwegSample;

// A tree, bush, boulder or building.
typedef struct ThalwegProp {
    // Its foot.
    double position[3];
    // The way its length runs, clockwise from north.
    float yaw_deg;
    float scale;
    // See thalweg_model_name.
    uint32_t model;
} ThalwegProp;

// A plant, rock or building in a chunk.
typedef struct ThalwegMeshProp {
    // Metres east of the chunk's corner, height, and metres south of the corner.
    float position[3];
    float parent_height_m;
    // The x and z of the way its length runs. The vector's length is its scale.
    float axis[2];
    // Rise over run along a bridge; for plants, how much wider they stand in for thinned neighbours.
    float skew;
    // In sRGB.
    uint8_t colour[3];
    // See thalweg_mesh_prop_model.
    uint8_t packed;
} ThalwegMeshProp;

// Your engine's side of a streamer. The time spent in these calls counts against the upload budget.
typedef struct ThalwegHost {
    // Handed to each call.
    void *user;
    // Copies a whole chunk, and returns whatever you will know it by. Do not show it until it is visible.
    void *(*add)(void *user, const struct ThalwegChunk *chunk);
    // Takes back a chunk that is no longer drawn.
    void (*remove)(void *user, void *chunk);
} ThalwegHost;

typedef struct ThalwegVertex {
    // Cells east and south of the chunk's corner.
    uint8_t cell[2];
    // 1 on the lower edge of the skirt around the chunk.
    uint8_t skirt;
    uint8_t reserved;
    float height_m;
    // Blend towards it with distance, so that levels change unseen.
    float parent_height_m;
} ThalwegVertex;

// One chunk. Its pointers last until `allocate` returns.
typedef struct ThalwegMesh {
    struct ThalwegSquare square;
    // The size of THALWEG_GEOMETRY: the four arrays below, in that order, padded to whole words.
    size_t geometry_bytes;
    // The size of THALWEG_TEXELS: an RGBA8 picture 129 wide, which docs/library.md describes. 0 for collision.
    size_t texel_bytes;
    const struct ThalwegVertex *vertices;
    size_t vertex_count;
    const struct ThalwegMeshProp *props;
    size_t prop_count;
    // Three to a triangle, anticlockwise as seen from the front.
    const uint16_t *ground_indices;
    size_t ground_index_count;
    const uint16_t *water_indices;
    size_t water_index_count;
} ThalwegMesh;

// Your storage for meshes. The time spent in these calls counts against the upload budget.
typedef struct ThalwegStorage {
    // Handed to each call.
    void *user;
    // Makes room for a mesh, and returns whatever you will know it by.
    void *(*allocate)(void *user, const struct ThalwegMesh *mesh);
    // Copies one slice of a part. A chunk is not visible until it has had them all.
    void (*write)(void *user, void *chunk, enum ThalwegPart part, size_t offset, const uint8_t *bytes, size_t count);
    // Takes back a chunk that is no longer drawn.
    void (*release)(void *user, void *chunk);
} ThalwegStorage;

typedef struct ThalwegViewer {
    // Tells it from the others, from one update to the next.
    uint64_t id;
    // Of the eye.
    double position[3];
    // The way it looks, or zeros. Detail comes there first.
    float forward[3];
    // In metres a second. Detail is loaded ahead.
    float velocity[3];
    // The height of its picture, by which triangles are sized. 0 stands for 1080.
    uint32_t screen_height_px;
} ThalwegViewer;

// What one update did.
typedef struct ThalwegUpdate {
    // What was handed over, and what that took. Both are 0 until the first viewer has ground: loading has no frames
    // to protect, and goes faster than the budget.
    size_t uploaded_bytes;
    double upload_s;
    // Meshes and eroded ground together, which `memory.limit_mib` bounds.
    size_t memory_bytes;
    // Null, or why a chunk could not be made or a viewer has to wait. It lasts until the next update.
    const char *failure;
    // Every viewer has its ground, at the detail wanted.
    bool has_ground;
    // Every wanted chunk has been handed over.
    bool is_complete;
    // A view that had been covered has a gap.
    bool has_hole;
} ThalwegUpdate;

// A chunk to draw.
typedef struct ThalwegVisible {
    // What `add` or `allocate` returned.
    void *chunk;
    struct ThalwegSquare square;
    // Lower the skirt's vertices of a packed mesh by this much, to close cracks.
    float skirt_depth_m;
    // By this distance its vertices should have reached their parent's height. Infinite on the coarsest level.
    float morph_distance_m;
} ThalwegVisible;

// The very surface of the meshes at one place.
typedef struct ThalwegGround {
    // NaN where no ground is there yet.
    float height_m;
    // NaN on dry land, and in packed meshes from level 3 up, where water counts as ground.
    float water_m;
    // Of the chunk that it is from.
    uint32_t level;
} ThalwegGround;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// Generates the models and textures in a world's style, which takes about half a second. They last until they are freed.
enum ThalwegStatus thalweg_assets_new(const struct ThalwegWorld *world,
                                      struct ThalwegAssets **out);

void thalweg_assets_free(struct ThalwegAssets *assets);

// Calls `each` for every chunk that an area touches, on the level of its spacing and in no fixed order. The chunks fit
// together without skirts, and have every tree, bush, boulder and building.
enum ThalwegStatus thalweg_world_chunks(const struct ThalwegWorld *world,
                                        const struct ThalwegArea *area,
                                        void (*each)(void *user, const struct ThalwegChunk *chunk),
                                        void *user);

// Writes one ThalwegLayer of an area, row by row. `capacity` counts the elements that `out` has room for.
enum ThalwegStatus thalweg_world_read(const struct ThalwegWorld *world,
                                      const struct ThalwegArea *area,
                                      uint32_t layer,
                                      float *out,
                                      size_t capacity);

// The same for the share of one material. All of them sum to 1.
enum ThalwegStatus thalweg_world_read_material(const struct ThalwegWorld *world,
                                               const struct ThalwegArea *area,
                                               uint32_t material,
                                               float *out,
                                               size_t capacity);

// The same for the number of the strongest biome.
enum ThalwegStatus thalweg_world_read_biomes(const struct ThalwegWorld *world,
                                             const struct ThalwegArea *area,
                                             uint8_t *out,
                                             size_t capacity);

// The same for the ground's colour, as three sRGB bytes for each sample. `capacity` counts bytes.
enum ThalwegStatus thalweg_world_read_colours(const struct ThalwegWorld *world,
                                              const struct ThalwegArea *area,
                                              uint8_t *out,
                                              size_t capacity);

// Erodes a height map in place, by the world's seed and its erosion times `strength`, from 0 to 4. NaN marks a gap. On
// an error the map is unchanged.
enum ThalwegStatus thalweg_world_erode(const struct ThalwegWorld *world,
                                       float *heights,
                                       size_t columns,
                                       size_t rows,
                                       double spacing_m,
                                       double strength);

// A dry, walkable place with a view.
enum ThalwegStatus thalweg_world_spawn(const struct ThalwegWorld *world, struct ThalwegSpawn *out);

// Writes a sample for each of `count` points, as the level with this spacing has it. 0.25 is the finest.
enum ThalwegStatus thalweg_world_samples(const struct ThalwegWorld *world,
                                         const struct ThalwegPoint *points,
                                         size_t count,
                                         double spacing_m,
                                         struct ThalwegSample *out);

// Calls `each` for every prop between two corners that are at most 20 km apart along each axis.
enum ThalwegStatus thalweg_world_props(const struct ThalwegWorld *world,
                                       struct ThalwegPoint north_west,
                                       struct ThalwegPoint south_east,
                                       void (*each)(void *user, const struct ThalwegProp *prop),
                                       void *user);

// The rivers, lakes, villages, roads, landmarks and caves that touch a circle, as GeoJSON. `write` gets its text piece by piece.
enum ThalwegStatus thalweg_world_features(const struct ThalwegWorld *world,
                                          struct ThalwegPoint centre,
                                          double radius_m,
                                          void (*write)(void *user, const char *piece),
                                          void *user);

// The number of its model. See thalweg_model_name.
enum ThalwegStatus thalweg_mesh_prop_model(const struct ThalwegMeshProp *prop, uint32_t *out);

// Biomes are numbered from 0. The name lasts as long as the world.
enum ThalwegStatus thalweg_biome_name(const struct ThalwegWorld *world, uint32_t biome, const char **out);

// Materials are numbered from 0: "grass", "forest_floor", "rock" and so on.
enum ThalwegStatus thalweg_material_name(uint32_t material, const char **out);

// Models are numbered from 0: "oak", "birch" and so on. More may come.
enum ThalwegStatus thalweg_model_name(uint32_t model, const char **out);

// `config` is "software", "low", "default", "ultra" or a settings file.
enum ThalwegStatus thalweg_options_new(const char *config, struct ThalwegOptions **out);

// Changes one setting, such as "upload.bytes_per_frame" to "512 KiB". With the prefix "world." it changes one key of
// the recipe, which is checked when a world is opened.
enum ThalwegStatus thalweg_options_set(struct ThalwegOptions *options, const char *key, const char *value);

// Has solved continents, and any packed meshes, kept in a folder. By default nothing is written.
enum ThalwegStatus thalweg_options_set_cache_folder(struct ThalwegOptions *options, const char *folder);

void thalweg_options_free(struct ThalwegOptions *options);

// Why this thread's last failed call failed, and the cure. It is never null, and lasts until the next failure.
const char *thalweg_last_error(void);

// Such as "0.3.0".
const char *thalweg_version(void);

// Call it last in `main`, once every handle is freed. On Windows it waits for threads that are ending, which could
// otherwise hang the exit. Elsewhere it does nothing.
void thalweg_let_threads_end(void);

// A streamer that hands over whole chunks, ready to draw. It takes over the chunks that the world has made so far.
enum ThalwegStatus thalweg_streamer_for_host(const struct ThalwegWorld *world,
                                             const struct ThalwegOptions *options,
                                             const struct ThalwegHost *host,
                                             struct ThalwegStreamer **out);

// The same with packed meshes, which are smaller and come in slices, for shaders of your own to decode.
enum ThalwegStatus thalweg_streamer_new(const struct ThalwegWorld *world,
                                        const struct ThalwegOptions *options,
                                        const struct ThalwegStorage *storage,
                                        struct ThalwegStreamer **out);

// A streamer for a server, which keeps only what there is to collide with, out to `reach_m` from each viewer. Where
// thalweg_streamer_ground is all that you need, give a `storage` of zeros.
enum ThalwegStatus thalweg_streamer_for_collision(const struct ThalwegWorld *world,
                                                  const struct ThalwegOptions *options,
                                                  const struct ThalwegStorage *storage,
                                                  double reach_m,
                                                  struct ThalwegStreamer **out);

// Does one frame's streaming for `count` viewers, within `upload.bytes_per_frame` and `upload.ms_per_frame`. A viewer
// who is not listed has gone. On an error nothing is done.
enum ThalwegStatus thalweg_streamer_update(const struct ThalwegStreamer *streamer,
                                           const struct ThalwegViewer *viewers,
                                           size_t count,
                                           struct ThalwegUpdate *out);

// Writes the chunks that cover one viewer's view, and their `count`. If they do not fit, it fails and writes only that.
enum ThalwegStatus thalweg_streamer_visible(const struct ThalwegStreamer *streamer,
                                            uint64_t viewer_id,
                                            struct ThalwegVisible *out,
                                            size_t capacity,
                                            size_t *count);

// Whether the ground under one viewer is there at the detail wanted, as of the last update.
enum ThalwegStatus thalweg_streamer_has_ground(const struct ThalwegStreamer *streamer, uint64_t viewer_id, bool *out);

// The finest ground that any viewer has at a place.
enum ThalwegStatus thalweg_streamer_ground(const struct ThalwegStreamer *streamer,
                                           double x,
                                           double z,
                                           struct ThalwegGround *out);

// Applies the settings from the next update on.
enum ThalwegStatus thalweg_streamer_set_options(const struct ThalwegStreamer *streamer,
                                                const struct ThalwegOptions *options);

// Takes the strokes of a world in place of its own. Only the chunks that the change touches are made again.
enum ThalwegStatus thalweg_streamer_set_edits(const struct ThalwegStreamer *streamer, const struct ThalwegWorld *world);

// Releases every chunk, and stops the workers.
enum ThalwegStatus thalweg_streamer_free(struct ThalwegStreamer *streamer);

// `recipe` is a built-in name such as "earth", a recipe file, a sketch or a height map. `seed` is an integer or any text.
enum ThalwegStatus thalweg_world_open(const char *recipe,
                                      const char *seed,
                                      const struct ThalwegOptions *options,
                                      struct ThalwegWorld **out);

// A world on a copy of a height map, whose north-west sample lies at 0,0. NaN marks a gap.
enum ThalwegStatus thalweg_world_from_heights(const float *heights,
                                              size_t columns,
                                              size_t rows,
                                              double spacing_m,
                                              const char *seed,
                                              const struct ThalwegOptions *options,
                                              struct ThalwegWorld **out);

// The same world with more strokes, one a line, as an edits file has them. The two share their workers and chunks.
enum ThalwegStatus thalweg_world_with_edits(const struct ThalwegWorld *world,
                                            const char *lines,
                                            struct ThalwegWorld **out);

// The same, for the strokes of a file.
enum ThalwegStatus thalweg_world_with_edits_file(const struct ThalwegWorld *world,
                                                 const char *path,
                                                 struct ThalwegWorld **out);

// What had to be assumed about its height map, a sentence a line. The text lasts as long as the world.
enum ThalwegStatus thalweg_world_warnings(const struct ThalwegWorld *world, const char **out);

// Streamers, and worlds that were made from it, go on.
void thalweg_world_free(struct ThalwegWorld *world);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* THALWEG_H */
