/* Every call that only Linux or glibc has, each with a way that any POSIX system offers. Meson's
 * option `portable` forces that second way, so that it can be tested on Linux. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <sys/stat.h>

#if defined(__linux__) && defined(__GLIBC__) && !defined(PS_PORTABLE)
#define PS_LINUX
#endif

/* As qsort, with `data` for the comparison. The order of equal items is not defined. */
void ps_sort_with(void *items, size_t count, size_t size,
                  int (*compare)(const void *a, const void *b, void *data), void *data);

/* These three only make the work faster. The portable way does nothing. */

/* Asks for huge pages. `memory` is the start of a page. */
void ps_advise_huge_pages(void *memory, size_t bytes);

/* Sets up malloc for a process that only does our work. */
void ps_tune_heap(void);

/* Starts OpenMP's threads for the calling thread, each on a processor of its own. */
void ps_spread_team(int threads);

/* Opens a file for writing that has no name yet, and so leaves nothing behind if the process is
 * killed. Returns -1 if the system or the folder cannot hold one. */
int ps_open_unnamed(const char *folder);

/* Gives such a file a name in that folder. */
bool ps_name_file(int file, const char *path);

/* Opens a scratch file that is in memory if it can be; -1 on failure. */
int ps_open_in_memory(void);

/* Starts to write a file's changes to the disk, if that can be done without waiting. */
void ps_start_writeback(int file);

/* Whether two looks at a file show the same time of its last writing; and of its last change,
 * which includes one of its name or its mode. */
bool ps_same_modification_time(const struct stat *a, const struct stat *b);
bool ps_same_change_time(const struct stat *a, const struct stat *b);

/* The folder of the running program, which was started as `name`. Free it. NULL if unknown. */
char *ps_program_folder(const char *name);

/* The folder of the library that holds `address`. Free it. NULL if unknown. */
char *ps_library_folder(const void *address);

/* A function that the library which holds `address` may export; or NULL. */
void *ps_library_function(const void *address, const char *name);
