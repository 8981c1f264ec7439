// SPDX-License-Identifier: Apache-2.0
// Mutated text must give a sound value or an Error. The sanitizers watch for the rest.
#ifndef otbSARFuzz_h
#define otbSARFuzz_h

#include "otbSARError.h"

#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <functional>
#include <random>

namespace otb::sar
{

inline std::string Mutated(const std::vector<std::string>& seeds, std::mt19937& random)
{
  using namespace std::string_literals;
  static const std::vector<std::string> tokens{",",
                                               ";",
                                               "\t",
                                               "\n",
                                               "\r",
                                               "\"",
                                               "\"\"",
                                               ".",
                                               "-",
                                               "+",
                                               "e",
                                               "0",
                                               "9",
                                               " ",
                                               ":",
                                               "&",
                                               "=",
                                               "?",
                                               "#",
                                               "(",
                                               ")",
                                               "nan",
                                               "inf",
                                               "1e999",
                                               "99999999999999999999",
                                               "\0"s,
                                               "\xFF\xFE",
                                               "\xFE\xFF",
                                               "\xEF\xBB\xBF",
                                               "\xC2",
                                               "\xD8"};
  std::string text = seeds[random() % seeds.size()];
  for (auto edits = random() % 4; edits > 0; --edits)
  {
    const std::size_t place = random() % (text.size() + 1);
    const std::string& other = seeds[random() % seeds.size()];
    const std::array<std::string, 4> pieces{"", tokens[random() % tokens.size()],
                                            std::string(1, static_cast<char>(random())),
                                            other.substr(random() % other.size(), random() % 12)};
    text.replace(place, random() % 3, pieces[random() % pieces.size()]);
  }
  return text;
}

/** Both outcomes must be common, or the run has shown nothing. */
inline void Fuzz(int rounds, const std::vector<std::string>& seeds,
                 const std::function<void(const std::string&)>& parse)
{
  std::mt19937 random(1);
  int refused = 0;
  for (int round = 0; round < rounds && !testing::Test::HasFailure(); ++round)
  {
    const std::string text = Mutated(seeds, random);
    SCOPED_TRACE(testing::PrintToString(text));
    try
    {
      parse(text);
    }
    catch (const Error&)
    {
      ++refused;
    }
  }
  EXPECT_GT(refused, rounds / 10);
  EXPECT_LT(refused, rounds * 9 / 10);
}

/** The C library must take the same text to its end. */
inline void ExpectWholeNumber(const std::string& text, double value)
{
  char* end = nullptr;
  EXPECT_EQ(value, std::strtod(text.c_str(), &end));
  EXPECT_EQ(text.find_first_not_of(" \t\n\v\f\r", end - text.c_str()), std::string::npos);
  EXPECT_TRUE(std::isfinite(value));
}

} // namespace otb::sar

#endif
