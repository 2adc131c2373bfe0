#include "base/scratch.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/statvfs.h>
#include <unistd.h>

const char *ps_scratch_folder(void) {
  const char *named = getenv("TMPDIR");
  return named && *named ? named : "/var/tmp";
}

int ps_scratch_open(void) {
  char path[PATH_MAX];
  if (snprintf(path, sizeof path, "%s/predsub-XXXXXX", ps_scratch_folder()) >= PATH_MAX) {
    errno = ENAMETOOLONG;
    return -1;
  }
  int file = mkostemp(path, O_CLOEXEC);
  if (file >= 0) unlink(path);
  return file;
}

double ps_scratch_room(int file) {
  struct statvfs disk;
  struct rlimit size;
  if (fstatvfs(file, &disk) != 0 || getrlimit(RLIMIT_FSIZE, &size) != 0) return 0;
  return fmin((double)disk.f_bavail * (double)disk.f_frsize, (double)size.rlim_cur);
}

static bool transfer(int file, bool writing, char *bytes, int64_t size, int64_t *offset) {
  while (size > 0) {
    ssize_t count = writing ? pwrite(file, bytes, (size_t)size, *offset)
                            : pread(file, bytes, (size_t)size, *offset);
    if (count < 0 && errno == EINTR) continue;
    if (count == 0) errno = EIO;
    if (count <= 0) return false;
    bytes += count;
    size -= count;
    *offset += count;
  }
  return true;
}

bool ps_scratch_write(int file, const void *bytes, int64_t size, int64_t *offset) {
  /* Writing beyond this limit would end the process with SIGXFSZ. */
  struct rlimit limit;
  if (getrlimit(RLIMIT_FSIZE, &limit) == 0 && (rlim_t)(*offset + size) > limit.rlim_cur) {
    errno = EFBIG;
    return false;
  }
  return transfer(file, true, (char *)bytes, size, offset);
}

bool ps_scratch_read(int file, void *bytes, int64_t size, int64_t *offset) {
  return transfer(file, false, bytes, size, offset);
}
