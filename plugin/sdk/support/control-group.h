/* The limits that a job's control group sets, as under Slurm, systemd or a container. Versions 1
 * and 2 are both read. A limit may be set on the process's own group or on any above it. */
#pragma once

/* Infinite where there is no limit. */
typedef struct {
  double bytes;
  double processors; /* the share of processor time, which need not be whole */
} ControlGroup;

/* `root` is the folder that stands for "/". */
ControlGroup control_group_read(const char *root);

/* Those of this process, as they were at the first call. */
ControlGroup control_group_own(void);
