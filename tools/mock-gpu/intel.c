// Stands in for the Linux kernel's driver of an Intel Iris Xe, so that Mesa's real driver runs on a machine with no
// GPU. Load it with LD_PRELOAD. Mesa compiles the shaders and builds its command buffers, and nothing executes them.
//
// Two environment variables make the GPU fail:
//   MOCK_GPU_MEMORY_MIB      No more memory is granted once this much has been asked for in all.
//   MOCK_GPU_HANG_AT_BATCH   The GPU hangs in the command buffer with this number, and the kernel resets it.

#include <errno.h>
#include <i915_drm.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>
#include <xf86drm.h>

// The device's file. Mapping it gives fresh memory, which serves as the GPU's buffers.
static char device_path[] = "/dev/zero";

// Tiger Lake GT2, with 96 execution units.
enum { VENDOR_ID = 0x8086, DEVICE_ID = 0x9a49, SUBSLICES = 6, UNITS_PER_SUBSLICE = 16, TIMESTAMP_HZ = 19200000 };

static atomic_uint last_handle;
static atomic_ullong bytes_granted;
static atomic_ullong batches_run;

static drmDevicePtr the_device(void) {
    static char *paths[DRM_NODE_MAX] = {[DRM_NODE_PRIMARY] = device_path, [DRM_NODE_RENDER] = device_path};
    static drmPciBusInfo slot = {.dev = 2};
    static drmPciDeviceInfo identity = {.vendor_id = VENDOR_ID, .device_id = DEVICE_ID, .revision_id = 1};
    static drmDevice device = {
        .nodes = paths,
        .available_nodes = 1 << DRM_NODE_PRIMARY | 1 << DRM_NODE_RENDER,
        .bustype = DRM_BUS_PCI,
        .businfo.pci = &slot,
        .deviceinfo.pci = &identity,
    };
    return &device;
}

// These replace the functions of libdrm that would look for devices in /sys, or ask the kernel for the driver's name.

int drmGetDevices2(uint32_t flags, drmDevicePtr devices[], int max_devices) {
    if (devices && max_devices > 0) devices[0] = the_device();
    return 1;
}

int drmGetDevice2(int fd, uint32_t flags, drmDevicePtr *device) {
    *device = the_device();
    return 0;
}

int drmGetNodeTypeFromFd(int fd) { return DRM_NODE_RENDER; }

drmVersionPtr drmGetVersion(int fd) {
    static char name[] = "i915";
    static drmVersion version = {.version_major = 1, .version_minor = 6, .name = name, .name_len = sizeof name - 1};
    return &version;
}

void drmFreeDevices(drmDevicePtr devices[], int count) {}
void drmFreeDevice(drmDevicePtr *device) {}
void drmFreeVersion(drmVersionPtr version) {}

static bool is_over_limit(const char *variable, unsigned long long amount) {
    const char *limit = getenv(variable);
    return limit && amount >= strtoull(limit, NULL, 10);
}

static int parameter(int name) {
    switch (name) {
    case I915_PARAM_CHIPSET_ID: return DEVICE_ID;
    case I915_PARAM_CS_TIMESTAMP_FREQUENCY: return TIMESTAMP_HZ;
    case I915_PARAM_MMAP_GTT_VERSION: return 4;
    // All that the driver asks besides is whether the kernel has some feature.
    default: return name != I915_PARAM_HAS_USERPTR_PROBE;
    }
}

// The driver asks twice: first for the length of the answer, and then for the answer. Only the topology is known.
static void answer_query(struct drm_i915_query_item *item) {
    const struct drm_i915_query_topology_info header = {
        .max_slices = 1,
        .max_subslices = SUBSLICES,
        .max_eus_per_subslice = UNITS_PER_SUBSLICE,
        .subslice_offset = 1,
        .subslice_stride = 1,
        .eu_offset = 2,
        .eu_stride = UNITS_PER_SUBSLICE / 8,
    };
    // One bit for each slice, each subslice and each execution unit that is present.
    unsigned char masks[2 + SUBSLICES * UNITS_PER_SUBSLICE / 8];
    memset(masks, 0xff, sizeof masks);
    masks[0] = 1;
    masks[1] = (1 << SUBSLICES) - 1;

    if (item->query_id != DRM_I915_QUERY_TOPOLOGY_INFO) {
        item->length = -EINVAL;
    } else if (item->length == 0) {
        item->length = sizeof header + sizeof masks;
    } else {
        char *answer = (char *)(uintptr_t)item->data_ptr;
        memcpy(answer, &header, sizeof header);
        memcpy(answer + sizeof header, masks, sizeof masks);
    }
}

// Returns 0 or an error number. A request that is not listed succeeds, and leaves its argument as it is.
static int answer(unsigned request, void *argument) {
    union {
        struct drm_get_cap capability;
        struct drm_syncobj_create fence;
        struct drm_i915_getparam parameter;
        struct drm_i915_query query;
        struct drm_i915_gem_create buffer;
        struct drm_i915_gem_madvise advice;
        struct drm_i915_gem_get_aperture aperture;
        struct drm_i915_gem_context_create context;
        struct drm_i915_gem_context_param setting;
        struct drm_i915_reset_stats resets;
    } *as = argument;

    switch (request) {
    case DRM_IOCTL_GET_CAP: as->capability.value = 1; break;
    case DRM_IOCTL_SYNCOBJ_CREATE: as->fence.handle = ++last_handle; break;
    case DRM_IOCTL_I915_GETPARAM: *as->parameter.value = parameter(as->parameter.param); break;
    case DRM_IOCTL_I915_GEM_MADVISE: as->advice.retained = true; break;
    case DRM_IOCTL_I915_GEM_GET_APERTURE: as->aperture.aper_size = as->aperture.aper_available_size = 1ULL << 32; break;
    case DRM_IOCTL_I915_GEM_CONTEXT_CREATE:
    case DRM_IOCTL_I915_GEM_CONTEXT_CREATE_EXT: as->context.ctx_id = ++last_handle; break;
    case DRM_IOCTL_I915_GEM_CONTEXT_GETPARAM:
        if (as->setting.param == I915_CONTEXT_PARAM_GTT_SIZE) as->setting.value = 1ULL << 48;
        break;
    case DRM_IOCTL_I915_QUERY:
        for (unsigned item = 0; item < as->query.num_items; item++) {
            answer_query((struct drm_i915_query_item *)(uintptr_t)as->query.items_ptr + item);
        }
        break;
    case DRM_IOCTL_I915_GEM_CREATE:
        if (is_over_limit("MOCK_GPU_MEMORY_MIB", (bytes_granted + as->buffer.size) >> 20)) return ENOMEM;
        bytes_granted += as->buffer.size;
        as->buffer.handle = ++last_handle;
        break;
    case DRM_IOCTL_I915_GEM_EXECBUFFER2: batches_run++; break;
    case DRM_IOCTL_I915_GET_RESET_STATS:
        as->resets.batch_active = is_over_limit("MOCK_GPU_HANG_AT_BATCH", batches_run);
        break;
    default: break;
    }
    return 0;
}

static bool is_the_device(int fd) {
    struct stat file;
    struct stat device;
    return fstat(fd, &file) == 0 && S_ISCHR(file.st_mode) && stat(device_path, &device) == 0 &&
           file.st_rdev == device.st_rdev;
}

int ioctl(int fd, unsigned long request, ...) {
    va_list rest;
    va_start(rest, request);
    void *argument = va_arg(rest, void *);
    va_end(rest);
    if (!is_the_device(fd)) return (int)syscall(SYS_ioctl, fd, request, argument);
    const int error = answer((unsigned)request, argument);
    if (error == 0) return 0;
    errno = error;
    return -1;
}
