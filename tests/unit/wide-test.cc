#include "shim-kernels.h"
#include "shim-wide.h"

#include <cmath>
#include <gtest/gtest.h>
#include <random>

namespace {

std::vector<float> normals(int count, unsigned seed) {
  std::mt19937 random(seed);
  std::normal_distribution<float> normal;
  std::vector<float> numbers(count);
  for (float &number : numbers) number = normal(random);
  return numbers;
}

double column_dot(const std::vector<float> &x, const std::vector<float> &y, int width, int i,
                  int j) {
  double sum = 0;
  for (size_t at = 0; at < x.size(); at += width) sum += double(x[at + i]) * y[at + j];
  return sum;
}

class WideKernels : public testing::TestWithParam<const char *> {};

TEST_P(WideKernels, TheSparseProductAgreesWithAPlainLoop) {
  const int rows = 41, width = 240; // runs of 8, 4, 2 and 1 lines
  std::vector<int64_t> offsets = {0};
  std::vector<int32_t> targets;
  std::vector<double> weights, left, right;
  for (int row = 0; row < rows; row++) {
    // Some rows are empty, and one is summed in pieces. No weight or diagonal fits a float.
    for (int k = 0; k < (row == 7 ? 1100 : row % 5 * 3); k++) {
      targets.push_back((row + k * k) % rows);
      weights.push_back(1e100 * (k % 7 - 3));
    }
    offsets.push_back(int64_t(targets.size()));
    left.push_back(1e-50 * (1 + row % 3));
    right.push_back(1e-50 / (1 + row % 4));
  }
  std::vector<float> x = normals(rows * width, 1);
  for (bool scaled : {false, true})
    for (float keep : {0.0F, 1.0F, -1.0F}) {
      std::vector<float> before = normals(rows * width, 2), y = before;
      if (keep == 0) y.assign(y.size(), NAN);
      ShimWideProduct product = {
          rows, width, offsets.data(), targets.data(), nullptr, nullptr, nullptr, 0.5, keep};
      if (scaled) {
        product.weights = weights.data();
        product.left = left.data();
        product.right = right.data();
      }
      if (!shim_multiply_wide(GetParam(), product, x.data(), y.data()))
        GTEST_SKIP() << "this processor lacks " << GetParam();
      for (int k = 0; k < rows * width; k++) {
        double sum = keep * before[k], size = 1;
        for (int64_t at = offsets[k / width]; at < offsets[k / width + 1]; at++) {
          double term = 0.5 * x[targets[at] * width + k % width] *
                        (scaled ? left[k / width] * weights[at] * right[targets[at]] : 1);
          sum += term;
          size += std::abs(term);
        }
        ASSERT_NEAR(y[k], sum, 2e-6 * size) << "row " << k / width << ", keep " << keep;
      }
    }
}

TEST_P(WideKernels, TheDenseProductAgreesWithAPlainLoop) {
  for (int rows : {0, 1, 37}) {
    std::vector<float> a = normals(rows * 16, 1), b = normals(rows * 16, 2), out(256, NAN);
    if (!shim_multiply_line(GetParam(), rows, a.data(), b.data(), out.data()))
      GTEST_SKIP() << "this processor lacks " << GetParam();
    for (int k = 0; k < 256; k++) ASSERT_NEAR(out[k], column_dot(a, b, 16, k / 16, k % 16), 2e-5);
  }
}

INSTANTIATE_TEST_SUITE_P(All, WideKernels, testing::Values("portable", SHIM_VECTOR_SETS));

TEST(Wide, OrthonormalisingIsAQrFactorisationHoweverCloseTheColumnsAre) {
  const int rows = 5003, width = 48;
  for (float shared : {0.0F, 30.0F, 1000.0F, 30000.0F}) {
    std::vector<float> x = normals(rows * width, 1), common = normals(rows, 2);
    for (int k = 0; k < rows * width; k++) x[k] += shared * common[k / width];
    std::vector<float> q = x, threaded = x;
    ASSERT_EQ(0, shim_orthonormalise(rows, width, 1, q.data()));
    ASSERT_EQ(0, shim_orthonormalise(rows, width, 3, threaded.data()));
    EXPECT_EQ(q, threaded);
    for (int i = 0; i < width; i++) {
      double length = std::sqrt(column_dot(x, x, width, i, i));
      EXPECT_GT(column_dot(q, x, width, i, i), 0);
      for (int j = 0; j < width; j++) {
        ASSERT_NEAR(column_dot(q, q, width, i, j), i == j, 1e-3) << shared;
        ASSERT_TRUE(j <= i || std::abs(column_dot(q, x, width, j, i)) < 1e-4 * length) << shared;
      }
    }
  }
}

TEST(Wide, ColumnsBeyondTheRowsBecomeZero) {
  const int width = 32;
  for (int rows = 1; rows <= width; rows++) {
    std::vector<float> q = normals(rows * width, rows);
    ASSERT_EQ(0, shim_orthonormalise(rows, width, 1, q.data()));
    int kept = 0;
    for (int i = 0; i < width; i++) {
      bool zero = column_dot(q, q, width, i, i) == 0;
      kept += !zero;
      for (int j = 0; j < width; j++)
        ASSERT_NEAR(column_dot(q, q, width, i, j), i == j && !zero, 1e-2) << rows << " rows";
    }
    EXPECT_EQ(kept, rows);
  }
}

} // namespace
