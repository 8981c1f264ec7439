// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARAreaStatistics_h
#define otbSARAreaStatistics_h

#include "otbSARLogRatio.h"
#include "otbSARQuietLaw.h"

#include <optional>

namespace otb::sar
{

/** In dB. Fields and water differ by less between any two dates. */
constexpr double LeastAutomaticChange = 3;

/** What a sample tells of the log-ratio of a pair. Up to about 40 % of the scene may have changed. */
class AreaStatistics
{
public:
  /** `gain` is that of the intensities. */
  AreaStatistics(const PassSample& sample, std::optional<double> gain);

  /** False if the sample is too small, or too full of holes. */
  bool HasEnough() const
  {
    return m_HasEnough;
  }
  /** False then, and if the passes are copies. What follows needs it. */
  bool HasLaw() const
  {
    return m_Law.deviation > 1e-4;
  }

  const LogRatio& Ratio() const
  {
    return m_Ratio;
  }
  double EstimatedGain() const
  {
    return m_EstimatedGain;
  }

  /** Of the coarse map over its Spread. */
  const QuietLaw& Law() const
  {
    return m_Law;
  }

  /** How many times the usual speckle a block has. Water has more than land that stays coherent. */
  float SpreadOf(const CoarseRatio& map, const Rect& block) const;

  /** A little above Otsu's threshold of the fine map's size, on the sides that are sought. */
  double SmallestChange(const PassSample& sample, std::array<bool, 2> sides) const;

  /** The share of the sample that has surely changed by `least` dB, away from any change of `most`. */
  double ShareChanged(std::array<bool, 2> sides, double least,
                      double most = std::numeric_limits<double>::infinity()) const;

  /** The share of the sample that lies 4 pixels deep in areas which have surely changed. A vehicle has no such core. */
  double ShareInCores(std::array<bool, 2> sides) const;
  /** With more, the user is told of the areas. */
  static constexpr double NotableCores = 0.002;

private:
  static constexpr Index CellsPerBlock = CoarseRatio::BlockSide / CoarseRatio::CellSide;

  /** The maps of one patch. `whole` is 1 on the cells that the law is fitted to: their smoothing met hardly any pixel
   * without an echo. */
  struct MeasuredPatch
  {
    CoarseRatio map;
    Plane<float> spreads;
    Plane<std::uint8_t> whole;
  };

  void ComputeMaps(const PassSample& sample);
  /** Of a plane of each patch, over the spread, on some of the cells that `keeps` takes. */
  std::vector<float> ValuesOf(bool isSmoothed,
                              const std::function<bool(const MeasuredPatch&, const Rect&)>& keeps) const;
  /** From the steps between cells that share no speckle. An area that has changed moves it only by its edge. */
  double LocalDeviation() const;
  void FitShape();
  /** The share of the cells that have surely changed by `least` dB on one of the sides, and that `counts` takes. It
   * gets the least and the greatest change on that side among the cell and those at a distance. */
  double ShareOf(std::array<bool, 2> sides, double least, Index distance,
                 const std::function<bool(float, float)>& counts) const;

  LogRatio m_Ratio;
  bool m_HasEnough = false;
  double m_EstimatedGain = 1;
  float m_Roughness = LeftOut;
  QuietLaw m_Law;
  std::vector<MeasuredPatch> m_Patches;
};

/** For a detector of small targets: warns if large areas have changed. */
Findings WarnOfAreas(const PassSample& sample);

} // namespace otb::sar

#endif
