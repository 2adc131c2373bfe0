#include "shim-core.h"

#include <algorithm>
#include <cmath>
#include <gtest/gtest.h>
#include <map>
#include <random>

namespace {

using Pairs = std::vector<std::pair<int32_t, int32_t>>;

// Low vertices are hubs, so there are loops, repeats, and buckets both huge and empty.
Pairs skewed_pairs(int vertices, int count) {
  std::mt19937 random(1);
  auto vertex = [&] {
    return static_cast<int32_t>(vertices * std::pow(std::ldexp(random(), -32), 6));
  };
  Pairs pairs = {{vertices - 1, 0}};
  for (int k = 1; k < count; k++) pairs.push_back({vertex(), vertex()});
  return pairs;
}

void expect_built_as_by_a_map(int vertices, const Pairs &pairs, bool directed, bool weighted) {
  std::map<std::pair<int, int>, double> sums;
  std::vector<int32_t> ends;
  std::vector<double> weights, right;
  for (auto [from, to] : pairs) {
    ends.insert(ends.end(), {from, to});
    weights.push_back(std::sqrt(ends.size()));
    if (from == to) continue;
    if (directed) to += vertices;
    sums[{from, to}] += weights.back();
    sums[{to, from}] += weights.back();
  }
  for (auto [pair, sum] : sums)
    right.insert(right.end(), {1.0 * pair.first, 1.0 * pair.second, weighted ? sum : 1});
  for (int threads : {1, 3}) {
    std::vector<double> ours(3 * ends.size());
    ours.resize(3 * shim_build({vertices, static_cast<int64_t>(pairs.size()), ends.data()},
                               weighted ? weights.data() : nullptr, directed, threads,
                               ours.data()));
    EXPECT_TRUE(ours == right) << vertices << " vertices, " << threads << " threads";
  }
}

TEST(Build, SortsRowsAndAddsRepeatsInTheirOrder) {
  // The last has too many rows for a word to hold the usual share of a row beside a target.
  for (auto [vertices, count] : {std::pair{1, 3}, {2, 60000}, {1025, 50000}, {4200000, 3000}}) {
    Pairs pairs = skewed_pairs(vertices, count);
    expect_built_as_by_a_map(vertices, pairs, false, true);
    expect_built_as_by_a_map(vertices, pairs, true, false);
    std::sort(pairs.begin(), pairs.end());
    expect_built_as_by_a_map(vertices, pairs, false, false);
    pairs.erase(std::unique(pairs.begin(), pairs.end()), pairs.end());
    expect_built_as_by_a_map(vertices, pairs, true, true);
  }
}

} // namespace
