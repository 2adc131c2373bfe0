#include "shim-core.h"

#include <charconv>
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

std::string format_single(double value) {
  char text[64];
  return {text, static_cast<size_t>(shim_format_single(value, text))};
}

TEST(Single, HasTheFormsOfADouble) {
  for (const char *text : {"0", "1", "2", "-1.5", "0.1", "0.001", "1200", "12.345678", "2.5e-07",
                           "1e-05", "-0.0001", "0.33333334", "16777216", "1e+20", "-1.2345678e-30"})
    EXPECT_EQ(text, format_single(std::strtod(text, nullptr)));
  EXPECT_EQ("0.3", format_single(0.30000000000000004));
}

TEST(Single, KeepsAllDigitsBeyondTheRangeOfFloats) {
  for (double value : {1.234567890123e-40, -1.234567890123e-300, 1.234567890123e39})
    EXPECT_EQ(format(value), format_single(value));
}

// The standard library's shortest digits are the reference. From 2^24 on, they may lie exactly
// between two floats, which ours never do.
void check_single(float value) {
  std::string text = format_single(value);
  ASSERT_EQ(value, std::strtof(text.c_str(), nullptr));
  ASSERT_EQ(value, static_cast<float>(std::strtod(text.c_str(), nullptr)));
  char shortest[64] = "";
  std::to_chars(shortest, shortest + sizeof shortest, value, std::chars_format::scientific);
  if (std::fabs(value) < 0x1p24F) {
    ASSERT_EQ(std::strtod(shortest, nullptr), std::strtod(text.c_str(), nullptr)) << text;
  }
}

TEST(Single, IsTheShortestThatReadsBack) {
  std::mt19937 random(1);
  for (int power = -126; power <= 127; power++) {
    float base = std::ldexp(1.0F, power);
    for (float value : {base, -std::nextafter(base, INFINITY), base * (2 - 0x1p-23F)})
      check_single(value);
    for (int k = 0; k < 500; k++)
      check_single(base * (1 + static_cast<float>(random() >> 9) * 0x1p-23F));
  }
  for (int power = -37; power <= 38; power++) check_single(static_cast<float>(std::pow(10, power)));
}

// Its shortest digits, 7.038531e-26, become its neighbour if they are read as a double first.
TEST(Single, SurvivesBeingRoundedTwice) {
  float value = std::strtof("7.038531e-26", nullptr);
  EXPECT_EQ(value, static_cast<float>(std::strtod(format_single(value).c_str(), nullptr)));
}

} // namespace
