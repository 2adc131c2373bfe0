#include "shim-tables.h"

#include <gtest/gtest.h>

namespace {

TEST(Table, GoesToArrowAndBack) { EXPECT_STREQ("", shim_arrow_round_trip()); }

TEST(Table, ReleasedWaysStillWork) { EXPECT_STREQ("", shim_released_tables()); }

TEST(Igraph, GetsItsGraphBackWithEveryAttribute) { EXPECT_STREQ("", shim_igraph_round_trip()); }

TEST(Options, ARunKeepsThoseItStartedWith) { EXPECT_STREQ("", shim_snapshot()); }

TEST(Options, BecomeKeywordsOutsideQuotedInput) {
  EXPECT_STREQ("`max_dim` or `dim`", shim_as_keywords("--max-dim or --dim"));
  EXPECT_STREQ("the edges' weights; `weighted` keeps 'a --b' and 'O'Neil --c'",
               shim_as_keywords("the edges' weights; --weighted keeps 'a --b' and 'O'Neil --c'"));
}

} // namespace
