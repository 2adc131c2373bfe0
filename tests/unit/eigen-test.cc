#include "graphs.h"

#include <algorithm>
#include <cmath>
#include <gtest/gtest.h>
#include <thread>

namespace {

struct Pairs {
  std::vector<double> values, vectors;
};

Pairs solve(const Graph &graph, int count, int positive, double tolerance, uint64_t seed = 1,
            int threads = 2) {
  Pairs pairs{std::vector<double>(count), std::vector<double>(graph.vertices * count)};
  EXPECT_EQ(0, shim_eigen(graph.shim(), count, positive, tolerance, seed, threads,
                          pairs.values.data(), pairs.vectors.data()));
  return pairs;
}

// What LAPACK says the answer is, ascending. Ties in magnitude go to the positive value.
std::vector<double> expected(const Graph &graph, int count, int positive) {
  std::vector<double> all(graph.vertices);
  EXPECT_EQ(0, shim_dense_eigenvalues(graph.shim(), all.data()));
  if (positive < 0) {
    std::sort(all.begin(), all.end(),
              [](double a, double b) { return std::abs(a + 1e-9) > std::abs(b + 1e-9); });
    all.resize(count);
    std::sort(all.begin(), all.end());
  } else {
    all.erase(all.begin() + (count - positive), all.end() - positive);
  }
  return all;
}

void expect_exact(const Graph &graph, int count, int positive, double tolerance = 1e-10,
                  uint64_t seed = 1) {
  Pairs pairs = solve(graph, count, positive, tolerance, seed);
  double slack = tolerance > 0 ? 2 * tolerance : 2e-6;
  std::vector<double> product(pairs.vectors.size());
  for (size_t k = 0; k < graph.ends.size(); k++)
    for (int c = 0; c < count; c++)
      product[graph.ends[k] * count + c] += pairs.vectors[graph.ends[k ^ 1] * count + c];
  for (int c = 0; c < count; c++) {
    double residual = 0;
    for (int row = 0; row < graph.vertices; row++)
      residual +=
          std::pow(product[row * count + c] - pairs.values[c] * pairs.vectors[row * count + c], 2);
    EXPECT_LE(std::sqrt(residual), slack * std::max(1.0, std::abs(pairs.values[c])))
        << "pair " << c;
    for (int other = 0; other <= c; other++) {
      double dot = 0;
      for (int row = 0; row < graph.vertices; row++)
        dot += pairs.vectors[row * count + c] * pairs.vectors[row * count + other];
      EXPECT_NEAR(dot, other == c, slack / 100);
    }
  }
  std::sort(pairs.values.begin(), pairs.values.end());
  std::vector<double> right = expected(graph, count, positive);
  bool rough = tolerance >= 1e-3; // such a run may be in single precision
  for (int c = 0; c < count; c++)
    EXPECT_NEAR(pairs.values[c], right[c], std::max(1e-7, rough * tolerance * std::abs(right[c])))
        << "value " << c;
}

TEST(Eigen, MatchesLapackForEverySignature) {
  Graph graph = Graph::blocks(601, 3, 0.02, 0.08, 1);
  for (int count : {1, 2, 7, 24})
    for (int positive : {-1, 0, count / 2, count}) expect_exact(graph, count, positive);
}

TEST(Eigen, SmallGraphsGetTheDenseAnswerUnderEverySeed) {
  for (unsigned seed = 0; seed < 100; seed++)
    expect_exact(Graph::blocks(100, 1, 0.2, 0, seed), 2, -1, 0, seed);
}

TEST(Eigen, FindsTheLargerOfTwoCloseEnds) {
  for (unsigned seed = 0; seed < 20; seed++)
    expect_exact(Graph::blocks(300, 1, 0.2, 0, seed), 2, -1, 1e-8, seed);
}

TEST(Eigen, MissesNoRepeatedEigenvalue) {
  expect_exact(Graph::cycle(20), 5, 5);
  expect_exact(Graph::cycle(400), 5, 5);
  for (double tolerance : {0.0, 1e-10}) {
    expect_exact(Graph::blocks(600, 12, 1, 0, 1), 12, -1, tolerance);
    expect_exact(Graph::blocks(60, 1, 0.5, 0, 1).copies(13), 13, -1, tolerance);
  }
  expect_exact(Graph::blocks(60, 1, 0.3, 0, 2).copies(9), 22, 13);
  expect_exact(Graph::of(512, [](int i, int j) { return __builtin_popcount(i ^ j) == 1; }), 20, -1);
}

TEST(Eigen, ResolvesTightClustersOfSignal) {
  for (unsigned seed = 0; seed < 4; seed++)
    expect_exact(Graph::blocks(720, 12, 0.98, 0.001, seed), 12, -1, 0, seed);
}

TEST(Eigen, HandlesRankDeficiency) {
  for (double tolerance : {0.0, 1e-10}) {
    expect_exact(Graph::of(500, [](int i, int) { return i == 0; }), 5, -1, tolerance);
    expect_exact(Graph::of(401, [](int i, int j) { return (i + j) % 2; }), 3, -1, tolerance);
    expect_exact(Graph::of(400, [](int, int j) { return j == 1; }), 6, 3, tolerance);
    expect_exact(Graph::blocks(300, 1, 1, 0, 1), 6, -1, tolerance);
  }
}

TEST(Eigen, SinglePrecisionKeepsTheToleranceAsked) {
  Graph graph = Graph::blocks(901, 3, 0.02, 0.08, 1);
  for (double tolerance : {1e-3, 1e-2}) {
    for (int count : {1, 9, 24})
      for (int positive : {-1, count / 2}) expect_exact(graph, count, positive, tolerance);
    expect_exact(Graph::blocks(60, 1, 0.5, 0, 1).copies(19), 20, -1, tolerance);
    expect_exact(Graph::of(500, [](int i, int) { return i == 0; }), 5, -1, tolerance);
  }
}

TEST(Eigen, StatisticalRuleIsTightOnSignalAndNearTheEdgeOnNoise) {
  Graph graph = Graph::blocks(900, 2, 0.12, 0.04, 3);
  std::vector<double> values = solve(graph, 5, 5, 0).values, right = expected(graph, 5, 5);
  for (int c = 0; c < 5; c++) EXPECT_NEAR(values[c] / right[4 - c], 1, c < 2 ? 1e-10 : 0.03);
}

TEST(Eigen, IsReentrantAndIndependentOfThreads) {
  Graph graph = Graph::blocks(9000, 3, 0.006, 0.001, 4);
  Pairs alone = solve(graph, 5, -1, 0, 7, 1), first;
  std::thread other([&] { first = solve(graph, 5, -1, 0, 7, 3); });
  Pairs second = solve(graph, 5, -1, 0, 7, 2);
  other.join();
  EXPECT_TRUE(alone.vectors == first.vectors);
  EXPECT_TRUE(alone.vectors == second.vectors);
}

} // namespace
