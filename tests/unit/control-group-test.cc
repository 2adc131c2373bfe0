// The limits of a control group, from files laid out as the kernel lays them out.
extern "C" {
#include "support/control-group.h"
}

#include <cmath>
#include <filesystem>
#include <fstream>
#include <gtest/gtest.h>
#include <map>

namespace {

ControlGroup limits_under(const std::map<std::string, std::string> &files) {
  std::string root = testing::TempDir() + "control-group-XXXXXX";
  EXPECT_NE(nullptr, mkdtemp(root.data()));
  for (const auto &[name, text] : files) {
    std::filesystem::path path = std::filesystem::path(root) / name;
    std::filesystem::create_directories(path.parent_path());
    std::ofstream(path) << text << "\n";
  }
  ControlGroup limits = control_group_read(root.c_str());
  std::filesystem::remove_all(root);
  return limits;
}

TEST(ControlGroup, Version2TakesTheLeastLimitAlongThePath) {
  ControlGroup limits = limits_under({
      {"proc/self/cgroup", "0::/slurm/job_7/step_0"},
      {"proc/self/mountinfo", "25 1 8:1 / / rw - ext4 /dev/sda1 rw\n"
                              "30 25 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw"},
      {"sys/fs/cgroup/slurm/memory.max", "9000000000"},
      {"sys/fs/cgroup/slurm/job_7/memory.max", "4000000000"},
      {"sys/fs/cgroup/slurm/job_7/cpu.max", "max 100000"},
      {"sys/fs/cgroup/slurm/job_7/step_0/memory.max", "max"},
      {"sys/fs/cgroup/slurm/job_7/step_0/cpu.max", "250000 100000"},
      {"sys/fs/cgroup/slurm/job_8/memory.max", "1000"},
  });
  EXPECT_EQ(4e9, limits.bytes);
  EXPECT_EQ(2.5, limits.processors);
}

TEST(ControlGroup, Version1HasAHierarchyForEachController) {
  ControlGroup limits = limits_under({
      {"proc/self/cgroup", "5:cpuset:/other\n4:memory:/slurm/job_7\n2:cpu,cpuacct:/user\n0::/"},
      {"proc/self/mountinfo", "31 30 0:27 / /cg/memory rw - cgroup cgroup rw,memory\n"
                              "32 30 0:28 / /cg/cpu,cpuacct rw - cgroup cgroup rw,cpu,cpuacct"},
      {"cg/memory/memory.limit_in_bytes", "9223372036854771712"},
      {"cg/memory/slurm/job_7/memory.limit_in_bytes", "2000000000"},
      {"cg/cpu,cpuacct/cpu.cfs_quota_us", "-1"},
      {"cg/cpu,cpuacct/cpu.cfs_period_us", "100000"},
      {"cg/cpu,cpuacct/user/cpu.cfs_quota_us", "50000"},
      {"cg/cpu,cpuacct/user/cpu.cfs_period_us", "100000"},
  });
  EXPECT_EQ(2e9, limits.bytes);
  EXPECT_EQ(0.5, limits.processors);
}

TEST(ControlGroup, AContainerSeesItsOwnGroupAtTheTop) {
  ControlGroup limits = limits_under({
      {"proc/self/cgroup", "4:memory:/docker/abc"},
      {"proc/self/mountinfo", "31 30 0:27 /docker/abc /my\\040groups ro - cgroup cgroup rw,memory"},
      {"my groups/memory.limit_in_bytes", "500000000"},
  });
  EXPECT_EQ(5e8, limits.bytes);
  EXPECT_TRUE(std::isinf(limits.processors));
}

TEST(ControlGroup, WithoutTheFilesThereIsNoLimit) {
  ControlGroup limits = limits_under({{"proc/self/mountinfo", "cut short - cgroup"}});
  EXPECT_TRUE(std::isinf(limits.bytes) && std::isinf(limits.processors));
}

} // namespace
