// SPDX-License-Identifier: Apache-2.0
#include "otbSARContrastLaw.h"

#include "otbSARError.h"
#include "otbSARSpecialFunctions.h"

#include <cmath>

namespace otb::sar
{

double ContrastLaw::LogSurvival(double contrast) const
{
  return std::min(shape(fit.stretch(contrast)) + std::log(fit.weight), 0.0);
}

double ContrastLaw::Threshold(double pfa, const TailUnits& units) const
{
  return SolveFalling([&](double contrast) { return LogSurvival(contrast) - std::log(pfa); },
                      units.centre + units.scale, units.scale);
}

ScoreTable TableOf(const ContrastLaw& law, const TailUnits& units, double chances)
{
  const double lowest = units.centre - 8 * units.scale;
  const double highest = std::max(units.centre + 64 * units.scale, law.Threshold(LowestPfa / chances, units) + 1);
  const auto shape = law.isCostly ? InterpolateTail(law.shape, lowest, highest, 400) : law.shape;
  return {[&](double contrast) { return shape(law.fit.stretch(contrast)) + std::log(law.fit.weight * chances); },
          lowest, highest};
}

std::vector<std::string> DoubtsAbout(const ContrastLaw& law, const DecibelHistogram& contrasts, const TailUnits& units,
                                     const std::string& remedy)
{
  // Targets that can be told from clutter lie above the threshold for 1e-6. An excess below it may be either.
  constexpr double upperRate = 1e-4;
  constexpr double lowerRate = 1e-6;
  constexpr double leastExcess = 3;
  // In dB. That of 6 looks; most unfiltered products have fewer. A Lee filter stretches the tail by 1 dB or more.
  constexpr double smoothScale = 2.1;
  constexpr double filteredRise = 0.9;
  // With fewer pixels, the fitted tail is uncertain by more than a factor of 2 at a rate of 1e-5.
  constexpr Index fewPixels = 50000;
  const Index pixels = contrasts.Total();
  const auto edgeAt = [&](double pfa) { return BinOfThreshold(law.Threshold(pfa, units)); };
  const auto seen = static_cast<double>(contrasts.Count(edgeAt(upperRate), edgeAt(lowerRate)));
  const double expected = (upperRate - lowerRate) * static_cast<double>(pixels);
  const bool hasExcess = seen - 4 * std::sqrt(seen) > leastExcess * expected;

  std::vector<std::string> doubts;
  if (!law.fit.followsBody)
  {
    doubts.push_back("That law fits its clutter badly, so the rate may not hold there and targets may be missed. " +
                     remedy);
  }
  else if (units.scale < smoothScale && (hasExcess || law.fit.stretch.Highest() > filteredRise))
  {
    doubts.emplace_back(
        "The clutter is very smooth and yet has spikes, as after a speckle filter. They will be taken for "
        "targets, so the false-alarm rate does not hold. If the image was filtered, use the original; if not, mask the "
        "rough parts.");
  }
  else if (hasExcess)
  {
    doubts.push_back(Text("There are ", std::lround(seen / expected),
                          " times as many pixels with scores from 4 to 6 as the law allows. They are taken for weak "
                          "targets; if they are clutter, the false-alarm rate is too high. ",
                          remedy));
  }
  if (pixels < fewPixels)
  {
    doubts.push_back(Text("The clutter law rests on only ", pixels,
                          " pixels, so low false-alarm rates are approximate. A larger image mends that."));
  }
  return doubts;
}

} // namespace otb::sar
