// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARQuietLaw_h
#define otbSARQuietLaw_h

#include <vector>

namespace otb::sar
{

/** The law of the coarse map where nothing has changed, in dB. It is normal-inverse Gaussian (Barndorff-Nielsen,
 * Scandinavian Journal of Statistics 24, 1997), since passes with different looks skew it, and few looks lengthen its
 * tails. */
struct QuietLaw
{
  /** The Gaussian of this deviation about the mode of some values, of which there must be several. */
  static QuietLaw AboutMode(std::vector<float> values, double deviation);

  /** Fits the centre and the deviation again, to the values within so many deviations. */
  void Refit(const std::vector<float>& values, double deviations);

  /** The law of the negated values. */
  QuietLaw Mirrored() const
  {
    return {-centre, deviation, -skewness, excessKurtosis};
  }

  double LogSurvival(double decibels) const;

  double centre = 0;
  double deviation = 0;
  double skewness = 0;
  double excessKurtosis = 0;
};

} // namespace otb::sar

#endif
