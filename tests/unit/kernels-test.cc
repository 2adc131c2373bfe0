#include "graphs.h"
#include "shim-kernels.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <gtest/gtest.h>

namespace {

class Kernels : public testing::TestWithParam<std::tuple<const char *, const char *>> {};

TEST_P(Kernels, AgreeWithThePortableOnes) {
  auto [set, kernel] = GetParam();
  std::vector<double> ours(SHIM_KERNEL_ROOM), portable(SHIM_KERNEL_ROOM);
  for (int rows : {1, 2, 7, 34, 201})
    for (bool weighted : {false, true}) {
      int count = shim_run_kernel(set, kernel, rows, weighted, ours.data());
      if (count < 0) GTEST_SKIP() << "this processor lacks " << set;
      ASSERT_EQ(count, shim_run_kernel("portable", kernel, rows, weighted, portable.data()));
      for (int k = 0; k < SHIM_KERNEL_ROOM; k++)
        ASSERT_NEAR(ours[k], portable[k], 1e-11) << rows << " rows, number " << k;
    }
  EXPECT_GE(std::count_if(ours.begin(), ours.end(), [](double value) { return value != 1; }), 16);
}

INSTANTIATE_TEST_SUITE_P(All, Kernels,
                         testing::Combine(testing::Values(SHIM_VECTOR_SETS),
                                          testing::Values("scatter", "relabel", "signed_sums",
                                                          "screen_pairs", "keep_nearest",
                                                          "add_entries")));

class EachSet : public testing::TestWithParam<const char *> {};

TEST_P(EachSet, PanelKernelsAgreeWithPlainLoopsInBothPrecisions) {
  std::vector<double> ours(SHIM_KERNEL_ROOM), plain(ours);
  for (const char *kernel : {"multiply", "multiply_slices", "dots", "combine"})
    for (bool single : {false, true})
      for (int rows : {1, 2, 7, 34, 201, 1203}) // the last has rows that are summed in pieces
        for (int variant = 0; variant < SHIM_PANEL_VARIANTS; variant++) {
          int count = shim_run_panel_kernel(GetParam(), kernel, single, rows, variant, ours.data(),
                                            plain.data());
          if (count < 0) GTEST_SKIP() << "this processor lacks " << GetParam();
          ASSERT_GE(count, 4);
          for (int k = 0; k < count; k++)
            ASSERT_NEAR(ours[k], plain[k], (single ? 3e-6 : 1e-14) * (rows + 10))
                << kernel << ", " << rows << " rows, variant " << variant << ", number " << k;
        }
}

const int LARGEST = 192; // the order up to which the small eigensolver is used

using Entry = std::function<double(int, int)>;

void expect_eigenpairs(const char *set, int order, const Entry &entry, double unit) {
  std::vector<double> vectors(order * order), values(order), right(order);
  for (int i = 0; i < order; i++)
    for (int j = 0; j <= i; j++)
      vectors[i * order + j] = vectors[j * order + i] = unit * entry(i, j);
  std::vector<double> matrix = vectors, copy = vectors;
  int status = shim_small_eigen(set, order, vectors.data(), values.data());
  if (status < 0) GTEST_SKIP() << "this processor lacks " << set;
  ASSERT_EQ(0, status);
  ASSERT_EQ(0, shim_lapack_eigenvalues(order, copy.data(), right.data()));
  double slack = 1e-13 * std::max(-right.front(), right.back());
  for (int k = 0; k < order; k++) {
    ASSERT_NEAR(values[k], right[k], slack);
    for (int i = 0; i < order; i++) {
      double image = 0, dot = 0;
      for (int j = 0; j < order; j++) {
        image += matrix[i * order + j] * vectors[k * order + j];
        dot += vectors[i * order + j] * vectors[k * order + j];
      }
      ASSERT_NEAR(image, values[k] * vectors[k * order + i], slack);
      ASSERT_NEAR(dot, i == k, 1e-13);
    }
  }
}

TEST_P(EachSet, SmallEigenAgreesWithLapackOnAwkwardMatricesOfAnyScale) {
  std::vector<double> x = normals(LARGEST * LARGEST, 1, 1);
  const std::pair<const char *, Entry> kinds[] = {
      {"random", [&](int i, int j) { return x[i * LARGEST + j]; }},
      {"zero", [](int, int) { return 0; }},
      {"complete graph", [](int i, int j) { return i != j; }},
      {"path", [](int i, int j) { return i == j + 1; }},
      {"equal blocks", [](int i, int j) { return i != j && i / 4 == j / 4; }},
      {"rank one", [&](int i, int j) { return x[i] * x[j]; }},
      {"Wilkinson", [](int i, int j) { return i == j ? std::abs(i - 10) : i == j + 1; }},
      {"falling", [&](int i, int j) { return x[i * LARGEST + j] * std::pow(0.01, i + j); }},
      {"rising",
       [&](int i, int j) { return x[i * LARGEST + j] * std::pow(0.7, 2 * LARGEST - i - j); }}};
  for (const auto &[name, entry] : kinds)
    for (int order : {1, 2, 3, 4, 21, LARGEST})
      for (double unit : {1.0, 1e-150, 1e150}) {
        if (order == LARGEST && unit != 1) continue;
        SCOPED_TRACE(testing::Message() << name << ", order " << order << ", unit " << unit);
        expect_eigenpairs(GetParam(), order, entry, unit);
      }
}

TEST_P(EachSet, VariatesAgreeWithLibmAndToTheBitWithThePortableOnes) {
  std::vector<double> ours(SHIM_KERNEL_ROOM), portable(ours), plain(ours);
  int count = shim_variates(GetParam(), 100, ours.data(), plain.data());
  if (count < 0) GTEST_SKIP() << "this processor lacks " << GetParam();
  ASSERT_EQ(count, shim_variates("portable", 100, portable.data(), plain.data()));
  EXPECT_TRUE(ours == portable);
  for (int k = 0; k < count; k++) ASSERT_NEAR(ours[k], plain[k], 1e-15 * plain[k]) << k;
}

INSTANTIATE_TEST_SUITE_P(All, EachSet, testing::Values("portable", SHIM_VECTOR_SETS));

} // namespace
