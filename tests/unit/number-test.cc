#include "shim-core.h"

#include <cmath>
#include <gtest/gtest.h>
#include <random>

namespace {

std::string format(double value) {
  char text[64];
  return {text, static_cast<size_t>(shim_format_number(value, text))};
}

TEST(Number, IsShortWhereItCanBe) {
  for (const char *text : {"0", "1", "-1.5", "0.1", "0.001", "1200", "123456789012", "2.5e-07",
                           "-0.0001", "0.30000000000000004"})
    EXPECT_EQ(text, format(std::strtod(text, nullptr)));
}

TEST(Number, AlwaysReadsBackExactly) {
  std::mt19937_64 random(1);
  for (int k = 0; k < 300000; k++) {
    double value =
        std::ldexp(static_cast<double>(random() >> 11), static_cast<int>(random() % 140) - 120);
    ASSERT_EQ(value, std::strtod(format(value).c_str(), nullptr));
  }
  for (int power = -60; power <= 60; power++)
    for (double base : {std::pow(10.0, power), std::ldexp(1, power)})
      for (double value : {base, -std::nextafter(base, 0), std::nextafter(base, 1e300)})
        ASSERT_EQ(value, std::strtod(format(value).c_str(), nullptr));
}

} // namespace
