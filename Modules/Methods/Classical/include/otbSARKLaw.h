// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARKLaw_h
#define otbSARKLaw_h

#include "otbSARFamilyTable.h"

#include <optional>

namespace otb::sar
{

/** What the estimators need of some positive intensities, each over their mean. */
struct IntensityMoments
{
  /** Minus the mean logarithm, and the covariance of the values and their logarithms. */
  double logDeficit = 0;
  double logCovariance = 0;
};

/** The log deficit of a Gamma law of this shape; and the other way round, which is the maximum-likelihood estimate. */
double LogDeficitOf(double shape);
double ShapeFor(double logDeficit);

/** Speckle of some looks times a Gamma texture, of mean 1. The law does not tell which is which. */
struct KLaw
{
  static constexpr double MaximumShape = 200;

  double looks = 1;
  /** Infinite without texture. */
  double order = 1;

  /** With `looks` unset both are estimated, and the smaller is taken for the looks unless it is well under 1. */
  static KLaw Estimate(const IntensityMoments& moments, std::optional<double> looks = std::nullopt);

  double LogSurvival(double intensity) const;
};

/** Scores under the K law whose mean is that of a pixel's ring. A ring says little of the order, so that is the
 * scene's, as far as the ring allows within three of its deviations. */
class KScores
{
public:
  explicit KScores(const KLaw& scene);

  /** The score of a `height`, the logarithm of the intensity over the ring's mean, for a ring of `count` pixels with
   * this log deficit. The noise of the mean is allowed for. */
  double operator()(double height, double logDeficit, double count) const;

  /** No lower height reaches this score. */
  double LeastHeight(double score) const;

private:
  double m_OwnDeficit;
  /** The log deficit of the scene's texture, and the deviation that one pixel gives its estimate. */
  double m_SceneDeficit;
  double m_DeficitNoise;
  GridTable m_LogScores;
  /** The relative variance that one pixel of the ring gives a score. */
  GridTable m_Noises;
};

} // namespace otb::sar

#endif
