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
  /** ln P(contrast > x) under the law of the family, before TailFit::weight. */
  std::function<double(double)> shape;
  TailFit fit;
  /** For the log: the law's name and its parameters, then indented lines if it needs more. */
  std::string name;
  std::vector<std::string> details;
  /** Whether `shape` takes a quadrature, and is better interpolated. */
  bool isCostly = false;

  /** ln P(contrast > x), for a clutter pixel. */
  double LogSurvival(double contrast) const;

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
  /** Those that the fit may use. */
  Threads threads{};
};

/** The scores of a law of contrasts. Tail probabilities are multiplied by `chances`. */
ScoreTable TableOf(const ContrastLaw& law, const TailUnits& units, double chances = 1);

/** What keeps a law that was fitted to these contrasts from holding its rate. */
std::vector<std::string> DoubtsAbout(const ContrastLaw& law, const DecibelHistogram& contrasts, const TailUnits& units,
                                     const std::string& remedy);

} // namespace otb::sar

#endif
