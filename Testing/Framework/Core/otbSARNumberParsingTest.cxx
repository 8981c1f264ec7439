// SPDX-License-Identifier: Apache-2.0
#include "otbSARFuzz.h"
#include "otbSARNumberParsing.h"

namespace otb::sar
{

TEST(Fuzz, Numbers)
{
  Fuzz(20000, {"1e-6", "0.001", "+12.5E2", "-.5"},
       [](const std::string& text) { ExpectWholeNumber(text, ParseReal("-x", text, -1e9, 1e9)); });
  Fuzz(20000, {"41", "-7", "+1001"},
       [](const std::string& text)
       { ExpectWholeNumber(text, static_cast<double>(ParseInteger("-x", text, -9999, 9999))); });
}

} // namespace otb::sar
