// Every call, as a C program makes it. It leaves its grids and features in the working folder, where
// tools/test-bindings.sh compares them with the exporter's.

#include "thalweg.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define EXPECT(condition) expect((condition), #condition, __LINE__)
#define OK(call) EXPECT((call) == THALWEG_OK)
#define REFUSED(call, words) EXPECT((call) == THALWEG_BAD_INPUT && strstr(thalweg_last_error(), (words)) != NULL)

// The limit on updates only guards against a hang.
enum { SIDE = 200, COUNT = SIDE * SIDE, BUDGET_BYTES = 65536, MOST_UPDATES = 300000, MOST_VISIBLE = 512 };

static const ThalwegArea AREA = {.x = -6600, .z = -9800, .spacing_m = 1.5, .columns = SIDE, .rows = SIDE};
static const char *const HILL = "{\"brush\": \"raise\", \"x\": -6000, \"z\": -9000, \"radius_m\": 60, \"amount\": 9}\n";
static float grid[COUNT];

static void expect(bool holds, const char *what, int line) {
    if (!holds) {
        fprintf(stderr, "line %d: %s\nthe last error was: %s\n", line, what, thalweg_last_error());
        exit(1);
    }
}

static void save_grid(const char *name) {
    FILE *file = fopen(name, "wb");
    EXPECT(file != NULL && fwrite(grid, sizeof grid, 1, file) == 1 && fclose(file) == 0);
}

static void write_piece(void *file, const char *piece) {
    EXPECT(fputs(piece, file) >= 0);
}

static void count_cottage(void *cottages, const ThalwegProp *prop) {
    const char *name = NULL;
    OK(thalweg_model_name(prop->model, &name));
    *(int *)cottages += strcmp(name, "cottage") == 0;
}

static void opening_is_refused(ThalwegOptions *options, const ThalwegWorld *world) {
    ThalwegOptions *no_options = options;
    REFUSED(thalweg_options_new("defualt", &no_options), "`default`");
    EXPECT(no_options == NULL);
    REFUSED(thalweg_options_new(NULL, &no_options), "`config` is null");
    REFUSED(thalweg_options_new("low", NULL), "`out` is null");
    REFUSED(thalweg_options_set(NULL, "jobs.workers", "1"), "`options` is null");
    REFUSED(thalweg_options_set(options, NULL, "1"), "`key` is null");
    REFUSED(thalweg_options_set(options, "jobs.workers", NULL), "`value` is null");
    REFUSED(thalweg_options_set(options, "jobs.workers", "-1"), "jobs.workers");
    REFUSED(thalweg_options_set_cache_folder(options, NULL), "`folder` is null");

    ThalwegWorld *other = NULL;
    REFUSED(thalweg_world_open("eart", "1", options, &other), "the nearest is `earth`");
    REFUSED(thalweg_world_open("caf\xe9", "1", options, &other), "`recipe` is not UTF-8");
    REFUSED(thalweg_world_open("earth", NULL, options, &other), "`seed` is null");
    REFUSED(thalweg_world_open("earth", "1", NULL, &other), "`options` is null");
    REFUSED(thalweg_world_from_heights(NULL, 2, 2, 1, "1", options, &other), "`heights` is null");
    REFUSED(thalweg_world_from_heights(grid, SIZE_MAX, 2, 1, "1", options, &other), "`heights` cannot have");
    REFUSED(thalweg_world_from_heights(grid, 0, 0, 1, "1", options, &other), "0 heights");
    REFUSED(thalweg_world_with_edits(world, "{\"brush\": \"rase\"}", &other), "line 1");
    REFUSED(thalweg_world_with_edits(NULL, HILL, &other), "`world` is null");
    REFUSED(thalweg_world_with_edits_file(world, "missing.jsonl", &other), "missing.jsonl");
    EXPECT(other == NULL);
}

static void questions_are_refused(const ThalwegWorld *world) {
    REFUSED(thalweg_world_read(NULL, &AREA, THALWEG_HEIGHT, grid, COUNT), "`world` is null");
    REFUSED(thalweg_world_read(world, NULL, THALWEG_HEIGHT, grid, COUNT), "`area` is null");
    REFUSED(thalweg_world_read(world, &AREA, THALWEG_HEIGHT, NULL, COUNT), "`out` is null");
    REFUSED(thalweg_world_read(world, &AREA, THALWEG_HEIGHT, grid, COUNT - 1), "room for 40000");
    REFUSED(thalweg_world_read(world, &AREA, 99, grid, COUNT), "`layer` is 99");
    REFUSED(thalweg_world_read_material(world, &AREA, 99, grid, COUNT), "`material` is 99");
    REFUSED(thalweg_world_read(world, &(ThalwegArea){0, 0, NAN, 1, 1}, THALWEG_HEIGHT, grid, COUNT), "spacing");
    REFUSED(thalweg_world_read(world, &(ThalwegArea){0, 0, 1, 0, 1}, THALWEG_HEIGHT, grid, COUNT), "size of 0");
    REFUSED(thalweg_world_read(world, &(ThalwegArea){0, 0, 1, SIZE_MAX, 9}, THALWEG_HEIGHT, grid, COUNT), "range");
    REFUSED(thalweg_world_erode(world, grid, SIDE, SIDE, 1, 5), "strength");
    REFUSED(thalweg_world_spawn(world, NULL), "`out` is null");
    REFUSED(thalweg_world_warnings(world, NULL), "`out` is null");

    const ThalwegPoint here = {0, 0};
    const ThalwegPoint beyond = {2e9, 0};
    ThalwegSample sample;
    REFUSED(thalweg_world_samples(world, &beyond, 1, 1, &sample), "out of range");
    REFUSED(thalweg_world_samples(world, NULL, 1, 1, &sample), "`points` is null");
    OK(thalweg_world_samples(world, NULL, 0, 1, NULL));
    REFUSED(thalweg_world_props(world, here, here, NULL, NULL), "`each` is null");
    REFUSED(thalweg_world_features(world, here, 1, NULL, NULL), "`write` is null");
    REFUSED(thalweg_world_features(world, here, -1, write_piece, NULL), "radius");

    const char *name = NULL;
    REFUSED(thalweg_biome_name(world, 200, &name), "`biome` is 200");
    REFUSED(thalweg_material_name(200, &name), "`material` is 200");
    REFUSED(thalweg_model_name(200, &name), "`model` is 200");
    REFUSED(thalweg_mesh_prop_model(NULL, &(uint32_t){0}), "`prop` is null");
}

static void layers_agree_with_samples(const ThalwegWorld *world) {
    const ThalwegPoint corner = {AREA.x, AREA.z};
    ThalwegSample sample;
    OK(thalweg_world_samples(world, &corner, 1, AREA.spacing_m, &sample));
    const float expected[] = {sample.height_m, sample.water_m, sample.temperature_c, sample.rainfall_mm};
    for (uint32_t layer = THALWEG_HEIGHT; layer <= THALWEG_RAINFALL; layer++) {
        OK(thalweg_world_read(world, &AREA, layer, grid, COUNT));
        EXPECT(grid[0] == expected[layer] || (isnan(grid[0]) && isnan(expected[layer])));
    }
    static uint8_t biomes[COUNT];
    OK(thalweg_world_read_biomes(world, &AREA, biomes, COUNT));
    EXPECT(biomes[0] == sample.biome);

    float total = 0;
    const char *name = NULL;
    for (uint32_t material = 0; thalweg_material_name(material, &name) == THALWEG_OK; material++) {
        OK(thalweg_world_read_material(world, &AREA, material, grid, COUNT));
        total += grid[0];
    }
    EXPECT(fabsf(total - 1) < 0.001F);

    int cottages = 0;
    OK(thalweg_world_props(world, corner, (ThalwegPoint){AREA.x + 300, AREA.z + 300}, count_cottage, &cottages));
    EXPECT(cottages > 3);
}

static void biomes_that_share_a_name_keep_their_own_numbers(const ThalwegOptions *options) {
    FILE *file = fopen("nameless.toml", "w");
    EXPECT(file != NULL);
    write_piece(file, "base = 'endless'\n[[biomes]]\nweight = 40\n[[biomes]]\nweight = 40\n");
    EXPECT(fclose(file) == 0);
    ThalwegWorld *world = NULL;
    OK(thalweg_world_open("nameless.toml", "1", options, &world));

    const ThalwegArea line = {.spacing_m = 64, .columns = SIDE, .rows = 1};
    uint8_t biomes[SIDE];
    OK(thalweg_world_read_biomes(world, &line, biomes, SIDE));
    uint32_t last_biome = 0;
    for (int column = 0; column < SIDE; column++) {
        const ThalwegPoint point = {column * line.spacing_m, 0};
        ThalwegSample sample;
        OK(thalweg_world_samples(world, &point, 1, line.spacing_m, &sample));
        EXPECT(sample.biome == biomes[column]);
        last_biome = sample.biome > last_biome ? sample.biome : last_biome;
    }
    const char *name = NULL;
    OK(thalweg_biome_name(world, last_biome, &name));
    REFUSED(thalweg_biome_name(world, last_biome + 1, &name), "use a number below");
    thalweg_world_free(world);
}

static void write_exports(const ThalwegOptions *options, const ThalwegWorld *world) {
    ThalwegWorld *sculpted = NULL;
    OK(thalweg_world_with_edits_file(world, "strokes.jsonl", &sculpted));
    OK(thalweg_world_read(sculpted, &AREA, THALWEG_HEIGHT, grid, COUNT));
    save_grid("sculpted.f32");
    thalweg_world_free(sculpted);

    ThalwegWorld *on_map = NULL;
    OK(thalweg_world_from_heights(grid, SIDE, SIDE, 30, "1", options, &on_map));
    OK(thalweg_world_erode(world, grid, SIDE, SIDE, 2, 1));
    save_grid("eroded.f32");
    OK(thalweg_world_read(on_map, &(ThalwegArea){0, 0, 8, SIDE, SIDE}, THALWEG_HEIGHT, grid, COUNT));
    save_grid("map.f32");
    thalweg_world_free(on_map);

    FILE *file = fopen("features.json", "w");
    EXPECT(file != NULL);
    OK(thalweg_world_features(world, (ThalwegPoint){AREA.x, AREA.z}, 3000, write_piece, file));
    EXPECT(fclose(file) == 0);
}

typedef struct {
    ThalwegStreamer *streamer;
    int chunks;
    size_t frame_bytes;
    size_t texel_bytes;
} Tally;

// A chunk is the count of the bytes that it still awaits.
static void *allocate_chunk(void *user, const ThalwegMesh *mesh) {
    Tally *tally = user;
    REFUSED(thalweg_streamer_free(tally->streamer), "in another call");
    for (size_t index = 0; index < mesh->ground_index_count; index++) {
        EXPECT(mesh->ground_indices[index] < mesh->vertex_count);
    }
    EXPECT(mesh->vertices[mesh->vertex_count - 1].cell[0] <= 128);
    for (size_t index = 0; index < mesh->prop_count; index++) {
        uint32_t model = 0;
        const char *name = NULL;
        OK(thalweg_mesh_prop_model(&mesh->props[index], &model));
        OK(thalweg_model_name(model, &name));
    }
    size_t *awaited = malloc(sizeof *awaited);
    EXPECT(awaited != NULL);
    *awaited = mesh->geometry_bytes + mesh->texel_bytes;
    tally->texel_bytes += mesh->texel_bytes;
    tally->chunks++;
    return awaited;
}

static void write_slice(void *user, void *chunk, ThalwegPart part, size_t offset, const uint8_t *bytes, size_t count) {
    EXPECT(bytes != NULL && offset % (part == THALWEG_TEXELS ? 129 * 4 : 4) == 0);
    *(size_t *)chunk -= count;
    ((Tally *)user)->frame_bytes += count;
}

static void release_chunk(void *user, void *chunk) {
    ((Tally *)user)->chunks--;
    free(chunk);
}

// Returns the most that an update handed over once there was ground.
static size_t complete(Tally *tally, const ThalwegViewer *viewers, size_t count) {
    size_t fullest = 0;
    ThalwegUpdate update = {0};
    for (int updates = 0; !update.is_complete; updates++) {
        const bool had_ground = update.has_ground;
        tally->frame_bytes = 0;
        OK(thalweg_streamer_update(tally->streamer, viewers, count, &update));
        EXPECT(update.failure == NULL && !update.has_hole && updates < MOST_UPDATES);
        if (had_ground && tally->frame_bytes > fullest) {
            fullest = tally->frame_bytes;
            EXPECT(update.uploaded_bytes == fullest);
        }
        nanosleep(&(struct timespec){.tv_nsec = 1000000}, NULL);
    }
    return fullest;
}

static float ground_m(const Tally *tally, const ThalwegViewer *viewer) {
    ThalwegGround ground;
    OK(thalweg_streamer_ground(tally->streamer, viewer->position[0], viewer->position[2], &ground));
    EXPECT(ground.level == 0);
    return ground.height_m;
}

static void streaming_keeps_to_its_budget(ThalwegOptions *options, const ThalwegWorld *world) {
    Tally tally = {0};
    ThalwegStorage storage = {&tally, allocate_chunk, write_slice, NULL};
    REFUSED(thalweg_streamer_new(world, options, &storage, &tally.streamer), "`storage.release` is null");
    REFUSED(thalweg_streamer_new(world, options, NULL, &tally.streamer), "`storage` is null");
    storage.release = release_chunk;
    OK(thalweg_streamer_new(world, options, &storage, &tally.streamer));
    OK(thalweg_options_set(options, "upload.bytes_per_frame", "64 KiB"));
    OK(thalweg_options_set(options, "view.distance_m", "500"));
    OK(thalweg_streamer_set_options(tally.streamer, options));

    ThalwegViewer viewers[] = {{.id = 5, .position = {-6000, 0, -9000}}, {.id = 5, .position = {3000, 0, -11000}}};
    ThalwegUpdate update;
    REFUSED(thalweg_streamer_update(tally.streamer, viewers, 2, &update), "two viewers have the id 5");
    REFUSED(thalweg_streamer_update(tally.streamer, &(ThalwegViewer){.position = {0, NAN}}, 1, &update), "viewer 0");
    REFUSED(thalweg_streamer_update(tally.streamer, NULL, 1, &update), "`viewers` is null");
    REFUSED(thalweg_streamer_update(NULL, viewers, 1, &update), "`streamer` is null");
    viewers[1].id = 6;
    const size_t fullest = complete(&tally, viewers, 2);
    EXPECT(fullest > BUDGET_BYTES / 2 && fullest <= BUDGET_BYTES);

    static ThalwegVisible visible[MOST_VISIBLE];
    size_t count = 0;
    REFUSED(thalweg_streamer_visible(tally.streamer, 7, visible, MOST_VISIBLE, &count), "no viewer 7");
    REFUSED(thalweg_streamer_visible(tally.streamer, 6, NULL, 0, &count), "`capacity` is 0");
    EXPECT(count > 10);
    OK(thalweg_streamer_visible(tally.streamer, 6, visible, count, &count));
    for (size_t index = 0; index < count; index++) {
        EXPECT(*(size_t *)visible[index].chunk == 0 && visible[index].square.x + visible[index].square.size_m > 2000);
    }
    OK(thalweg_streamer_free(tally.streamer));
    EXPECT(tally.chunks == 0 && tally.texel_bytes > 0);
}

static void collision_follows_edits(const ThalwegOptions *options, const ThalwegWorld *world) {
    Tally tally = {0};
    const ThalwegStorage none = {0};
    REFUSED(thalweg_streamer_for_collision(world, options, &none, 0, &tally.streamer), "reach");
    OK(thalweg_streamer_for_collision(world, options, &none, 32, &tally.streamer));
    const ThalwegViewer viewer = {.id = 1, .position = {-6000, 0, -9000}};
    EXPECT(isnan(ground_m(&tally, &viewer)));
    complete(&tally, &viewer, 1);
    bool has_ground = false;
    OK(thalweg_streamer_has_ground(tally.streamer, 1, &has_ground));
    EXPECT(has_ground);
    const float before_m = ground_m(&tally, &viewer);

    ThalwegWorld *sculpted = NULL;
    OK(thalweg_world_with_edits(world, HILL, &sculpted));
    OK(thalweg_streamer_set_edits(tally.streamer, sculpted));
    thalweg_world_free(sculpted);
    complete(&tally, &viewer, 1);
    EXPECT(fabsf(ground_m(&tally, &viewer) - before_m - 9) < 0.1F);
    OK(thalweg_streamer_free(tally.streamer));
}

int main(void) {
    ThalwegOptions *options = NULL;
    ThalwegWorld *world = NULL;
    EXPECT(strlen(thalweg_last_error()) == 0 && strchr(thalweg_version(), '.') != NULL);
    OK(thalweg_options_new("default", &options));
    OK(thalweg_options_set_cache_folder(options, "cache"));
    OK(thalweg_options_set(options, "world.detail.gullies", "0.5"));
    OK(thalweg_world_open("earth", "1", options, &world));

    opening_is_refused(options, world);
    questions_are_refused(world);
    layers_agree_with_samples(world);
    biomes_that_share_a_name_keep_their_own_numbers(options);
    write_exports(options, world);
    streaming_keeps_to_its_budget(options, world);
    collision_follows_edits(options, world);

    thalweg_world_free(world);
    thalweg_options_free(options);
    thalweg_world_free(NULL);
    thalweg_options_free(NULL);
    OK(thalweg_streamer_free(NULL));
    thalweg_let_threads_end();
    return 0;
}
