// Runs the host of docs/c.md, which tools/test-bindings.sh copies into manual.h, on an engine that checks what it is
// given.

#include "thalweg.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define EXPECT(condition) expect((condition), #condition, __LINE__)
#define OK(call) EXPECT((call) == THALWEG_OK)

// The limit on frames only guards against a hang.
enum { MOST_FRAMES = 100000 };
// The middle of a bridge, in a town on a river.
static const double X = -6380.3;
static const double Z = -9682.6;

// What the engine keeps of a chunk.
typedef struct {
    double x, z;
    bool is_over_the_place;
    float ground_m, water_m, deck_m;
    size_t ground_indices, water_indices;
} Node;

static int live_nodes;
static Node drawn_here;
static size_t far_water_indices;

static void expect(bool holds, const char *what, int line) {
    if (!holds) {
        fprintf(stderr, "line %d: %s\nthe last error was: %s\n", line, what, thalweg_last_error());
        exit(1);
    }
}

// The height of the highest triangle that faces up at an x and z, or NaN.
static float ray_down(const ThalwegTriangles *mesh, float x, float z) {
    float hit_m = NAN;
    for (size_t first = 0; first < mesh->index_count; first += 3) {
        const float *corners[3];
        for (size_t corner = 0; corner < 3; corner++) {
            EXPECT(mesh->indices[first + corner] < mesh->vertex_count);
            corners[corner] = mesh->positions + (size_t)3 * mesh->indices[first + corner];
        }
        float sum = 0;
        float height_m = 0;
        bool is_inside = true;
        for (size_t corner = 0; corner < 3; corner++) {
            const float *from = corners[(corner + 1) % 3];
            const float *to = corners[(corner + 2) % 3];
            const float weight = (from[2] - z) * (to[0] - x) - (from[0] - x) * (to[2] - z);
            is_inside = is_inside && weight >= 0;
            sum += weight;
            height_m += weight * corners[corner][1];
        }
        if (is_inside && sum > 0) {
            hit_m = fmaxf(hit_m, height_m / sum);
        }
    }
    return hit_m;
}

static Node *new_node(double x, double z) {
    Node *node = malloc(sizeof *node);
    EXPECT(node != NULL);
    *node = (Node){.x = x, .z = z, .ground_m = NAN, .water_m = NAN, .deck_m = NAN};
    live_nodes++;
    return node;
}

static void free_node(Node *node) {
    free(node);
    live_nodes--;
}

static void add_mesh(Node *node, const ThalwegTriangles *mesh, const uint8_t *image, bool is_transparent) {
    *(is_transparent ? &node->water_indices : &node->ground_indices) = mesh->index_count;
    EXPECT((image != NULL) == (mesh->index_count > 0));
    for (size_t vertex = 0; vertex < mesh->vertex_count; vertex++) {
        const float *normal = mesh->normals + 3 * vertex;
        EXPECT(fabsf(normal[0] * normal[0] + normal[1] * normal[1] + normal[2] * normal[2] - 1) < 1e-3F);
        EXPECT(mesh->uvs[2 * vertex] > 0 && mesh->uvs[2 * vertex + 1] < 1);
    }
    if (is_transparent) {
        node->water_m = ray_down(mesh, (float)(X - node->x), (float)(Z - node->z));
    }
}

static void add_triangle_collider(Node *node, const ThalwegTriangles *mesh) {
    EXPECT(mesh->index_count < node->ground_indices);
    node->ground_m = ray_down(mesh, (float)(X - node->x), (float)(Z - node->z));
    node->is_over_the_place = !isnan(node->ground_m);
}

static void add_instance(Node *node, const ThalwegModel *model, const float *transform, const float *tint) {
    EXPECT(node != NULL && transform[15] == 1 && tint[1] > 0 && model->high[1] > 0);
    const ThalwegModelPart *part = &model->lods[model->lod_count - 1].parts[0];
    EXPECT(part->triangles.index_count > 0 && part->colours[0] > 0);
    EXPECT(strcmp(model->name, "oak") != 0 || (part->is_foliage && strstr(part->texture->name, "impostor") != NULL));
}

static void add_convex_collider(Node *node, const ThalwegTriangles *hull, const float *transform) {
    const float east = (float)(X - node->x) - transform[12];
    const float south = (float)(Z - node->z) - transform[14];
    const float along = east * transform[0] + south * transform[2];
    const float across = east * transform[8] + south * transform[10];
    node->deck_m = fmaxf(node->deck_m, transform[13] + ray_down(hull, along, across));
}

static void draw_node(const Node *node) {
    if (node->is_over_the_place) {
        drawn_here = *node;
    }
    if (hypot(node->x - X, node->z - Z) > 2000) {
        far_water_indices += node->water_indices;
    }
}

#include "manual.h"

static void count_cottages(void *cottages, const ThalwegChunk *chunk) {
    for (size_t index = 0; index < chunk->instance_count; index++) {
        const char *name = NULL;
        OK(thalweg_model_name(chunk->instances[index].model / 2, &name));
        *(int *)cottages += strcmp(name, "cottage") == 0;
    }
}

static void note_arch(void *at, const char *piece) {
    const char *const KEY = "\"coordinates\":[";
    if (strstr(piece, "\"kind\":\"arch\"") != NULL) {
        char *comma = NULL;
        ((ThalwegPoint *)at)->x = strtod(strstr(piece, KEY) + strlen(KEY), &comma);
        ((ThalwegPoint *)at)->z = -strtod(comma + 1, NULL);
    }
}

static void count_overhanging(void *count, const ThalwegChunk *chunk) {
    EXPECT(chunk->cave_collision.index_count <= chunk->cave.index_count);
    for (size_t vertex = 0; vertex < chunk->cave.vertex_count; vertex++) {
        *(int *)count += chunk->cave.normals[3 * vertex + 1] < -0.5F && chunk->cave_colours[4 * vertex + 3] < 255;
    }
}

static void an_arch_has_a_shaded_ceiling(const ThalwegOptions *options) {
    ThalwegWorld *world = NULL;
    ThalwegSpawn spawn;
    ThalwegPoint arch = {NAN, NAN};
    OK(thalweg_world_open("wilds", "1", options, &world));
    OK(thalweg_world_spawn(world, &spawn));
    OK(thalweg_world_features(world, (ThalwegPoint){spawn.position[0], spawn.position[2]}, 25000, note_arch, &arch));
    int overhanging = 0;
    const ThalwegArea area = {.x = arch.x - 30, .z = arch.z - 30, .spacing_m = 1, .columns = 60, .rows = 60};
    OK(thalweg_world_chunks(world, &area, count_overhanging, &overhanging));
    EXPECT(overhanging > 10);
    thalweg_world_free(world);
}

int main(void) {
    ThalwegOptions *options = NULL;
    ThalwegWorld *world = NULL;
    ThalwegAssets *assets = NULL;
    OK(thalweg_options_new("low", &options));
    OK(thalweg_options_set(options, "view.distance_m", "4000"));
    OK(thalweg_world_open("earth", "1", options, &world));
    OK(thalweg_assets_new(world, &assets));

    ThalwegHost host = {.user = assets, .add = add_chunk};
    ThalwegStreamer *streamer = NULL;
    EXPECT(thalweg_streamer_for_host(world, options, &host, &streamer) == THALWEG_BAD_INPUT);
    host.remove = remove_chunk;
    OK(thalweg_streamer_for_host(world, options, &host, &streamer));
    const ThalwegViewer camera = {.position = {X, 10, Z}};
    for (int frames = 0; !draw_frame(streamer, &camera).is_complete; frames++) {
        EXPECT(frames < MOST_FRAMES);
        nanosleep(&(struct timespec){.tv_nsec = 5000000}, NULL);
    }

    ThalwegGround ground;
    OK(thalweg_streamer_ground(streamer, X, Z, &ground));
    EXPECT(fabsf(drawn_here.ground_m - ground.height_m) < 0.002F);
    EXPECT(fabsf(drawn_here.water_m - ground.water_m) < 0.01F && ground.water_m > ground.height_m + 1);
    EXPECT(drawn_here.deck_m > ground.water_m + 0.5F && far_water_indices > 0);
    OK(thalweg_streamer_free(streamer));
    EXPECT(live_nodes == 0);

    int cottages = 0;
    const ThalwegArea town = {.x = -6600, .z = -9950, .spacing_m = 2, .columns = 150, .rows = 150};
    OK(thalweg_world_chunks(world, &town, count_cottages, &cottages));
    EXPECT(cottages > 20);
    an_arch_has_a_shaded_ceiling(options);

    thalweg_assets_free(assets);
    thalweg_assets_free(NULL);
    thalweg_world_free(world);
    thalweg_options_free(options);
    thalweg_let_threads_end();
    return 0;
}
