#include "graphs.h"
#include "shim-layout.h"

#include <algorithm>
#include <cmath>
#include <gtest/gtest.h>
#include <numeric>

namespace {

// Compares the tree's sums with those over all pairs.
void expect_all_pairs(const std::vector<float> &points, double slack) {
  std::vector<float> forces(points.size());
  double total = 0, exact_total = 0, error = 0, size = 0;
  ASSERT_EQ(0, shim_repulsion(points.data(), int(points.size() / 2), forces.data(), &total));
  for (size_t i = 0; i < points.size(); i += 2) {
    double force_x = 0, force_y = 0;
    for (size_t j = 0; j < points.size(); j += 2) {
      double across = points[i] - points[j], up = points[i + 1] - points[j + 1],
             kernel = i == j ? 0 : 1 / (1 + across * across + up * up);
      exact_total += kernel;
      force_x += kernel * kernel * across;
      force_y += kernel * kernel * up;
    }
    error += std::hypot(forces[i] - force_x, forces[i + 1] - force_y);
    size += std::hypot(force_x, force_y);
  }
  EXPECT_NEAR(total / exact_total, 1, slack);
  EXPECT_LE(error, slack * size + 1e-6 * exact_total);
}

TEST(Repulsion, IsCloseToTheSumOverAllPairs) {
  for (double spread : {2.0, 10.0, 100.0})
    for (int count : {2, 49, 3000}) {
      std::vector<double> points = normals(2 * count, 1, spread);
      expect_all_pairs({points.begin(), points.end()}, 0.05);
    }
}

TEST(Repulsion, TakesPointsThatCoincide) {
  std::vector<float> points(2000, 3);
  expect_all_pairs(points, 1e-5);
  points[0] = 40;
  expect_all_pairs(points, 1e-5);
}

// The share of the ten nearest that are found, among random directions.
double recall(int count, int dim) {
  enum { WANTED = 10, CHECKED = 200 };
  std::vector<double> x = normals(count * dim, 1);
  auto row = [&](int k) { return x.begin() + int64_t(k) * dim; };
  auto dot = [&](int a, int b) { return std::inner_product(row(a), row(a + 1), row(b), 0.0); };
  for (int k = 0; k < count; k++) {
    double length = std::sqrt(dot(k, k));
    std::for_each(row(k), row(k + 1), [=](double &value) { value /= length; });
  }
  std::vector<float> rows(x.begin(), x.end());
  std::vector<int32_t> nearest(size_t(count) * WANTED);
  EXPECT_EQ(0, shim_nearest(rows.data(), count, dim, WANTED, nearest.data()));
  int found = 0;
  for (int own = 0; own < CHECKED; own++) {
    std::vector<double> cosines(count);
    for (int other = 0; other < count; other++)
      cosines[other] = other == own ? -2 : dot(own, other);
    std::vector<double> sorted = cosines;
    std::nth_element(sorted.begin(), sorted.end() - WANTED, sorted.end());
    for (int k = 0; k < WANTED; k++)
      found += cosines[nearest[own * WANTED + k]] >= sorted[count - WANTED] - 1e-6;
  }
  return double(found) / WANTED / CHECKED;
}

TEST(Nearest, IsExactForAFewThousandRows) { EXPECT_EQ(1, recall(3000, 20)); }

TEST(Nearest, FindsMostAmongMany) { EXPECT_GT(recall(20000, 6), 0.95); }

} // namespace
