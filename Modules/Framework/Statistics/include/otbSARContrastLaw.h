// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARContrastLaw_h
#define otbSARContrastLaw_h

#include "otbSARScoreTable.h"
#include "otbSARTailSearch.h"

#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace otb::sar
{

/** The law of a clutter pixel's contrast in dB. */
struct ContrastLaw
{
  std::function<double(double)> logSurvival;
  /** For the log: the law's name and its parameters, then indented lines if it needs more. */
  std::string name;
  std::vector<std::string> details;
  bool followsTail = true;
  /** Whether logSurvival takes a quadrature, and is better interpolated. */
  bool isCostly = false;

  /** The contrast that is exceeded with probability pfa. */
  double Threshold(double pfa, const TailUnits& units) const;
};

/** The sample of one kind of clutter, to which a law is fitted. */
struct ClassSample
{
  const DecibelHistogram& contrasts;
  TailUnits units;
  /** The step to which a typical pixel is rounded, in dB. */
  double roundingStep = 0;
  /** See ClutterSample::TextureSpreads. */
  std::optional<double> textureSpread = std::nullopt;
};

/** The scores of a law of contrasts. Tail probabilities are multiplied by `chances`. */
ScoreTable TableOf(const ContrastLaw& law, const TailUnits& units, double chances = 1);

/** What keeps a law that was fitted to this many pixels from holding its rate. */
std::vector<std::string> DoubtsAbout(const ContrastLaw& law, Index pixels, const std::string& remedy);

} // namespace otb::sar

#endif
