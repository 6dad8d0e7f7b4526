// Unloads the library as an editor does when it reloads a plug-in: right after the last handle is freed.

#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "thalweg.h"

enum { RELOADS = 20, SIDE = 64, PAUSE_US = 20000 };

// Gives a pointer to the function `name` in `library`.
#define FIND(name) (__extension__(__typeof__(name) *) dlsym(library, #name))

static void expect(int holds, const char *what) {
    if (!holds) {
        (void)fprintf(stderr, "unload.c: %s\n", what);
        abort();
    }
}

int main(int count, char **arguments) {
    expect(count == 2, "give the library's path");
    static float heights[SIDE * SIDE];
    for (int reload = 0; reload < RELOADS; reload++) {
        void *library = dlopen(arguments[1], RTLD_NOW);
        expect(library != NULL, "it does not load");
        __typeof__(thalweg_options_new) *options_new = FIND(thalweg_options_new);
        __typeof__(thalweg_options_free) *options_free = FIND(thalweg_options_free);
        __typeof__(thalweg_world_open) *world_open = FIND(thalweg_world_open);
        __typeof__(thalweg_world_read) *world_read = FIND(thalweg_world_read);
        __typeof__(thalweg_world_free) *world_free = FIND(thalweg_world_free);

        ThalwegOptions *options = NULL;
        expect(options_new("low", &options) == THALWEG_OK, "there are no options");
        ThalwegWorld *world = NULL;
        const ThalwegArea area = {.spacing_m = 8, .columns = SIDE, .rows = SIDE};
        expect(world_open("blocks", "1", options, &world) == THALWEG_OK, "no world opens");
        expect(world_read(world, &area, THALWEG_HEIGHT, heights, (size_t)SIDE * SIDE) == THALWEG_OK, "no heights are read");
        world_free(world);
        options_free(options);
        expect(dlclose(library) == 0, "it does not close");
        // Its workers end now, in code that has to be there still.
        usleep(PAUSE_US);
        void *kept = dlopen(arguments[1], RTLD_NOW | RTLD_NOLOAD);
        expect(kept != NULL && dlclose(kept) == 0, "its code is gone");
    }
    return 0;
}
