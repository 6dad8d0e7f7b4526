// Opens a world, asks about its ground, and streams meshes around two players who walk apart.
//
//   cargo build --release -p thalweg-c
//   cc -Iengine/c/include engine/c/examples/walk.c target/release/libthalweg.a -lm -o walk

#include "thalweg.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { SIDE = 65, PLAYERS = 2, STEPS = 120, MOST_VISIBLE = 1024 };
static const double STEP_M = 0.1;
static const double EYE_M = 1.7;
static const long FRAME_NS = 16000000;

// What a renderer would keep on its GPU.
typedef struct {
    unsigned char *parts[2];
    size_t triangles;
} Chunk;

static void check(ThalwegStatus status) {
    if (status != THALWEG_OK) {
        fprintf(stderr, "error: %s\n", thalweg_last_error());
        exit((int)status);
    }
}

static void *take_memory(size_t bytes) {
    void *memory = malloc(bytes);
    if (memory == NULL) {
        abort();
    }
    return memory;
}

static void *allocate_chunk(void *user, const ThalwegMesh *mesh) {
    (void)user;
    Chunk *chunk = take_memory(sizeof *chunk);
    chunk->parts[THALWEG_GEOMETRY] = take_memory(mesh->geometry_bytes);
    chunk->parts[THALWEG_TEXELS] = take_memory(mesh->texel_bytes);
    chunk->triangles = mesh->ground_index_count / 3;
    return chunk;
}

static void write_slice(void *user, void *chunk, ThalwegPart part, size_t offset, const uint8_t *bytes, size_t count) {
    (void)user;
    memcpy(((Chunk *)chunk)->parts[part] + offset, bytes, count);
}

static void release_chunk(void *user, void *chunk) {
    (void)user;
    free(((Chunk *)chunk)->parts[THALWEG_GEOMETRY]);
    free(((Chunk *)chunk)->parts[THALWEG_TEXELS]);
    free(chunk);
}

static void describe_ground(const ThalwegWorld *world, double x, double z) {
    static float heights[SIDE * SIDE];
    const ThalwegArea area = {.x = x, .z = z, .spacing_m = 1.0, .columns = SIDE, .rows = SIDE};
    check(thalweg_world_read(world, &area, THALWEG_HEIGHT, heights, sizeof heights / sizeof *heights));

    const ThalwegPoint point = {x, z};
    ThalwegSample sample;
    const char *biome = NULL;
    check(thalweg_world_samples(world, &point, 1, 1.0, &sample));
    check(thalweg_biome_name(world, sample.biome, &biome));
    printf("at %.0f, %.0f there is %s, %.1f m high; %d m east it is %.1f m\n", x, z, biome, heights[0], SIDE - 1,
           heights[SIDE - 1]);
}

static size_t draw(const ThalwegStreamer *streamer, uint64_t player) {
    static ThalwegVisible visible[MOST_VISIBLE];
    size_t count = 0;
    check(thalweg_streamer_visible(streamer, player, visible, MOST_VISIBLE, &count));
    size_t triangles = 0;
    for (size_t index = 0; index < count; index++) {
        triangles += ((const Chunk *)visible[index].chunk)->triangles;
    }
    return triangles;
}

static void step_east(const ThalwegStreamer *streamer, ThalwegViewer *player, double east_m) {
    ThalwegGround ground;
    check(thalweg_streamer_ground(streamer, player->position[0], player->position[2], &ground));
    player->position[1] = ground.height_m + EYE_M;
    player->position[0] += east_m;
}

static void walk(const ThalwegStreamer *streamer, const ThalwegSpawn *spawn) {
    ThalwegViewer players[PLAYERS] = {{.id = 0}, {.id = 1}};
    for (int player = 0; player < PLAYERS; player++) {
        memcpy(players[player].position, spawn->position, sizeof spawn->position);
    }
    for (int steps = 0; steps < STEPS;) {
        ThalwegUpdate update;
        check(thalweg_streamer_update(streamer, players, PLAYERS, &update));
        if (update.failure != NULL) {
            fprintf(stderr, "error: %s\n", update.failure);
            exit(THALWEG_FAILED);
        }
        if (update.has_ground) {
            step_east(streamer, &players[0], STEP_M);
            step_east(streamer, &players[1], -STEP_M);
            steps++;
        }
        nanosleep(&(struct timespec){.tv_nsec = FRAME_NS}, NULL);
    }
    for (int player = 0; player < PLAYERS; player++) {
        printf("player %d sees %zu triangles\n", player, draw(streamer, players[player].id));
    }
}

int main(int argc, char **argv) {
    ThalwegOptions *options = NULL;
    check(thalweg_options_new("low", &options));
    check(thalweg_options_set(options, "upload.bytes_per_frame", "512 KiB"));

    ThalwegWorld *world = NULL;
    ThalwegSpawn spawn;
    check(thalweg_world_open(argc > 1 ? argv[1] : "earth", "7", options, &world));
    check(thalweg_world_spawn(world, &spawn));
    describe_ground(world, spawn.position[0], spawn.position[2]);

    const ThalwegStorage storage = {.allocate = allocate_chunk, .write = write_slice, .release = release_chunk};
    ThalwegStreamer *streamer = NULL;
    check(thalweg_streamer_new(world, options, &storage, &streamer));
    walk(streamer, &spawn);

    check(thalweg_streamer_free(streamer));
    thalweg_world_free(world);
    thalweg_options_free(options);
    thalweg_let_threads_end();
    return 0;
}
