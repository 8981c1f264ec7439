// SPDX-License-Identifier: Apache-2.0
#include "otbSARContrastLaw.h"

#include "otbSARError.h"
#include "otbSARSpecialFunctions.h"

namespace otb::sar
{

double ContrastLaw::Threshold(double pfa, const TailUnits& units) const
{
  return SolveFalling([&](double contrast) { return logSurvival(contrast) - std::log(pfa); },
                      units.centre + units.scale, units.scale);
}

ScoreTable TableOf(const ContrastLaw& law, const TailUnits& units, double chances)
{
  const double lowest = units.centre - 8 * units.scale;
  const double highest = std::max(units.centre + 64 * units.scale, law.Threshold(LowestPfa / chances, units) + 1);
  const auto logSurvival = law.isCostly ? InterpolateTail(law.logSurvival, lowest, highest, 400) : law.logSurvival;
  return {[&](double contrast) { return logSurvival(contrast) + std::log(chances); }, lowest, highest};
}

std::vector<std::string> DoubtsAbout(const ContrastLaw& law, Index pixels, const std::string& remedy)
{
  // With fewer pixels, the fitted tail is uncertain by more than a factor of 2 at a rate of 1e-5.
  constexpr Index fewPixels = 50000;
  std::vector<std::string> doubts;
  if (!law.followsTail)
  {
    doubts.push_back("That law fits its clutter badly, so the rate may not hold there and targets may be missed. " +
                     remedy);
  }
  if (pixels < fewPixels)
  {
    doubts.push_back(Text("The clutter law rests on only ", pixels,
                          " pixels, so low false-alarm rates are approximate. A larger image mends that."));
  }
  return doubts;
}

} // namespace otb::sar
