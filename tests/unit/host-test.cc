#include "shim-host.h"

#include <cstring>
#include <gtest/gtest.h>

namespace {

TEST(Host, GetsTheEmbeddingBackAsVertexAttributes) {
  ShimEmbedded seen = shim_embed_own_graph(true);
  ASSERT_STREQ("", seen.error);
  EXPECT_NEAR(6.7257, seen.eigenvalues[0], 1e-4);
  EXPECT_NEAR(4.9771, seen.eigenvalues[1], 1e-4);
  EXPECT_NEAR(-4.4872, seen.eigenvalues[2], 1e-4);
  EXPECT_LT(seen.residual, 1e-12);
  EXPECT_TRUE(seen.name_kept);
}

TEST(Host, WithoutAnAttributeTableIsToldWhatToDo) {
  EXPECT_NE(nullptr, std::strstr(shim_embed_own_graph(false).error, "igraph_set_attribute_table"));
}

TEST(Host, GetsWhatIgraphsOwnEmbeddingGives) {
  EXPECT_LT(shim_differ_from_igraph(false), 1e-7);
  EXPECT_LT(shim_differ_from_igraph(true), 1e-7);
}

TEST(Host, CanCancelFromProgressAndRunAgain) {
  for (bool async : {false, true}) {
    ShimCancelled seen = shim_cancel(async);
    EXPECT_TRUE(seen.cancelled);
    EXPECT_TRUE(seen.ran_again);
    EXPECT_TRUE(seen.same_thread);
    EXPECT_GE(seen.signals, 3);
  }
}

TEST(Host, FindsItsOwnStateAsItLeftIt) { EXPECT_STREQ("", shim_disturbed()); }

TEST(Host, RunsOperationsFromTwoThreadsAtOnce) { EXPECT_TRUE(shim_run_at_once()); }

TEST(Host, OptionsFromTextAreChecked) {
  EXPECT_STREQ("", shim_set_option("dim", "auto"));
  EXPECT_STREQ("--dim takes auto or a whole number from 1 to 512, not '0'",
               shim_set_option("dim", "0"));
  EXPECT_STREQ("--sampling takes degree, uniform or top, not 'best'",
               shim_set_option("sampling", "best"));
  EXPECT_STREQ("embed has no option 'colour'", shim_set_option("colour", "red"));
}

TEST(Host, BrokenPreconditionsAreRefusedWithACritical) {
  EXPECT_STREQ("", shim_accepted_misuses());
}

} // namespace
