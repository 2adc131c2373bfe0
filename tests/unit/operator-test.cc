// The solver and the estimators on operators other than a plain graph, and refinement on hard ones.
#include "graphs.h"

#include <algorithm>
#include <cmath>
#include <gtest/gtest.h>

namespace {

struct Embedding {
  std::vector<double> values, positions;
};

Embedding embed(const Graph &graph, ShimEmbedOptions options) {
  Embedding x{std::vector<double>(options.dim), std::vector<double>(graph.vertices * options.dim)};
  EXPECT_EQ(0, shim_embed(graph.shim(), options, x.values.data(), x.positions.data()));
  return x;
}

// LAPACK's eigenvalues, by falling magnitude.
std::vector<double> spectrum(const Graph &graph) {
  std::vector<double> values(graph.vertices);
  EXPECT_EQ(0, shim_dense_eigenvalues(graph.shim(), values.data()));
  std::sort(values.begin(), values.end(),
            [](double a, double b) { return std::abs(a) > std::abs(b); });
  return values;
}

TEST(Operator, TheSolverNeedsOnlyAProductAtAnyScaleAndPrecision) {
  const int order = 700, count = 6;
  for (double unit : {1.0, 1e-30, 1e30})
    for (double tolerance : {1e-3, 1e-10}) {
      std::vector<double> diagonal(order), values(count), vectors(order * count);
      for (int k = 0; k < order; k++) diagonal[k] = (k % 2 ? -unit : unit) / (k + 1);
      ASSERT_EQ(0, shim_eigen_of_diagonal(diagonal.data(), order, count, tolerance, values.data(),
                                          vectors.data()));
      for (int k = 0; k < count; k++) {
        EXPECT_NEAR(values[k] / diagonal[k], 1, tolerance);
        EXPECT_NEAR(std::abs(vectors[k * count + k]), 1, tolerance);
      }
    }
}

class Rectangular : public testing::Test {
protected:
  static const int LEFT = 200, VERTICES = 800, DIM = 3;
  std::mt19937 random{1};
  Graph graph = Graph::of(VERTICES, [this](int i, int j) {
    return i < LEFT && j >= LEFT && random() % 100 < (i % DIM == j % DIM ? 60U : 5U);
  });

  // The share of what the truncated SVD explains of the matrix B: 2 <B, X Y'> - |X Y'|^2.
  double fit(const Embedding &x) {
    ShimEmbedding view{VERTICES, DIM, DIM, x.positions.data()};
    double explained = 0, most = 0;
    for (size_t k = 0; k < graph.ends.size(); k += 2)
      explained += 2 * entry(view, graph.ends[k], graph.ends[k + 1]);
    for (int i = 0; i < LEFT; i++)
      for (int j = LEFT; j < VERTICES; j++) explained -= std::pow(entry(view, i, j), 2);
    std::vector<double> values = spectrum(graph); // each singular value, with both signs
    for (int k = 0; k < DIM; k++) most += values[2 * k] * values[2 * k];
    return explained / most;
  }
};

TEST_F(Rectangular, AseIsTheTruncatedSvd) {
  EXPECT_NEAR(fit(embed(graph, {DIM, VERTICES, false, LEFT, 1})), 1, 1e-9);
}

TEST_F(Rectangular, PredictionComesCloseAndRefinementCloser) {
  double predicted = fit(embed(graph, {DIM, 400, false, LEFT, 1}));
  EXPECT_GT(predicted, 0.95);
  EXPECT_LT(predicted, 0.998);
  EXPECT_NEAR(fit(embed(graph, {DIM, 400, true, LEFT, 1})), 1, 0.002);
}

void expect_refined_fit(const Graph &graph, int dim) {
  std::vector<double> right = spectrum(graph);
  for (uint64_t seed = 1; seed <= 5; seed++) {
    Embedding x = embed(graph, {dim, graph.vertices / 8, true, 0, seed});
    double explained = 0, most = 0;
    for (int k = 0; k < dim; k++) {
      explained += x.values[k] * x.values[k];
      most += right[k] * right[k];
    }
    EXPECT_NEAR(explained / most, 1, 0.002) << "seed " << seed;
  }
}

TEST(Refinement, ReachesItsFitAmongCloseEigenvalues) {
  std::vector<double> points = normals(2 * 1000, 1);
  auto apart = [&](int i, int j) {
    return std::hypot(std::erf(points[2 * i] / M_SQRT2) - std::erf(points[2 * j] / M_SQRT2),
                      std::erf(points[2 * i + 1] / M_SQRT2) -
                          std::erf(points[2 * j + 1] / M_SQRT2));
  };
  expect_refined_fit(Graph::of(1000, [&](int i, int j) { return apart(i, j) < 0.11; }), 16);
}

TEST(Refinement, FindsMoreCopiesOfAnEigenvalueThanABlockHolds) {
  expect_refined_fit(Graph::blocks(50, 1, 0.5, 0, 1).copies(20), 20);
}

TEST(Refinement, FindsACliqueThatTheSubsampleMissed) {
  std::mt19937 random(1);
  expect_refined_fit(
      Graph::of(1000, [&](int i, int j) { return j < 14 || (i >= 14 && random() % 100 == 0); }), 2);
}

} // namespace
