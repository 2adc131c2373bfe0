#include "control-group.h"

#include <glib.h>
#include <math.h>
#include <string.h>

/* The words of a file, split at `separators`; none if it cannot be read. */
static char **read_words(const char *folder, const char *name, const char *separators) {
  g_autofree char *path = g_build_filename(folder, name, NULL), *text = NULL;
  return g_strsplit_set(g_file_get_contents(path, &text, NULL, NULL) ? g_strstrip(text) : "",
                        separators, -1);
}

/* A word of a file as a limit. "max", -1 and a missing file all stand for none. */
static double read_limit(const char *folder, const char *name, guint word) {
  g_auto(GStrv) words = read_words(folder, name, " ");
  double limit = word < g_strv_length(words) ? g_ascii_strtod(words[word], NULL) : 0;
  return limit > 0 ? limit : INFINITY;
}

static double share_of(double quota, double period) {
  return isinf(period) ? INFINITY : quota / period;
}

/* Lowers `limits` to those of one group's folder. The files differ between versions 1 and 2. */
static void take_folder(ControlGroup *limits, const char *folder) {
  limits->bytes = fmin(limits->bytes, fmin(read_limit(folder, "memory.max", 0),
                                           read_limit(folder, "memory.limit_in_bytes", 0)));
  double version_2 = share_of(read_limit(folder, "cpu.max", 0), read_limit(folder, "cpu.max", 1)),
         version_1 = share_of(read_limit(folder, "cpu.cfs_quota_us", 0),
                              read_limit(folder, "cpu.cfs_period_us", 0));
  limits->processors = fmin(limits->processors, fmin(version_2, version_1));
}

static gboolean lists(const char *items, const char *item) {
  g_auto(GStrv) all = g_strsplit(items, ",", -1);
  return g_strv_contains((const char *const *)all, item);
}

/* The path of the process's group in a controller's hierarchy. The controller "" stands for the one
 * hierarchy of version 2. `groups` are the lines of /proc/self/cgroup, which read
 * NUMBER:CONTROLLERS:PATH. */
static char *group_of(char **groups, const char *controller) {
  for (; *groups; groups++) {
    g_auto(GStrv) fields = g_strsplit(*groups, ":", 3);
    if (g_strv_length(fields) == 3 && (*controller ? lists(fields[1], controller) : !*fields[1]))
      return g_strdup(fields[2]);
  }
  return NULL;
}

/* Lowers `limits` to those of `group` and of each group above it. The mount at `folder` shows the
 * hierarchy from the group `top` down. In a container, `top` may be the process's own group under
 * another name. */
static void take_mount(ControlGroup *limits, const char *folder, const char *top,
                       const char *group) {
  gsize skipped = strcmp(top, "/") == 0 ? 0 : strlen(top);
  gboolean below = strncmp(group, top, skipped) == 0 && (group[skipped] == '/' || !group[skipped]);
  g_autofree char *path = g_build_filename(folder, below ? group + skipped : "", NULL);
  take_folder(limits, folder);
  for (char *end = path + strlen(path); end && end > path + strlen(folder);
       end = strrchr(path, '/')) {
    *end = '\0';
    take_folder(limits, path);
  }
}

ControlGroup control_group_read(const char *root) {
  /* The fields of a line of mountinfo, before its " - " and after. */
  enum { TOP = 3, PLACE = 4 };
  enum { TYPE = 0, OPTIONS = 2 };
  static const char *const controllers[] = {"", "memory", "cpu"};
  ControlGroup limits = {INFINITY, INFINITY};
  g_auto(GStrv) groups = read_words(root, "proc/self/cgroup", "\n"),
                mounts = read_words(root, "proc/self/mountinfo", "\n");
  for (char **line = mounts; *line; line++) {
    const char *rest = strstr(*line, " - cgroup");
    if (!rest) continue;
    g_auto(GStrv) before = g_strsplit(*line, " ", -1),
                  after = g_strsplit(rest + strlen(" - "), " ", -1);
    if (g_strv_length(before) <= PLACE || g_strv_length(after) <= OPTIONS) continue;
    g_autofree char *place = g_strcompress(before[PLACE]), *top = g_strcompress(before[TOP]),
                    *folder = g_build_filename(root, place, NULL);
    for (gsize k = 0; k < G_N_ELEMENTS(controllers); k++) {
      gboolean mounted =
          k == 0 ? strcmp(after[TYPE], "cgroup2") == 0 : lists(after[OPTIONS], controllers[k]);
      g_autofree char *group = mounted ? group_of(groups, controllers[k]) : NULL;
      if (group) take_mount(&limits, folder, top, group);
    }
  }
  return limits;
}

static gpointer read_own(gpointer limits) {
  *(ControlGroup *)limits = control_group_read("/");
  return limits;
}

ControlGroup control_group_own(void) {
  static GOnce once = G_ONCE_INIT;
  static ControlGroup limits;
  return *(const ControlGroup *)g_once(&once, read_own, &limits);
}
