// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARMoverStatistic_h
#define otbSARMoverStatistic_h

#include "otbSARClutterSample.h"
#include "otbSARInterferogram.h"
#include "otbSARJointLaw.h"
#include "otbSARMoverChoices.h"

#include <optional>

namespace otb::sar
{

/** A sample of about a million pixels of a pair's interferogram. */
struct InterferogramSample
{
  InterferogramSample(const SceneWith<Channels>& scene, const Interferogram& interferogram);

  DecibelHistogram metric;
  DecibelHistogram residue;
  /** How many independent looks a window holds: fewer than its pixels, if the image is oversampled. */
  double looks = 1;
};

/** Computes a statistic for parts of a pair, in memory that is kept from one part to the next. */
class MoverPlanes
{
public:
  /** `joint` is needed for MagnitudePhase alone. */
  MoverPlanes(const Interferogram& interferogram, MoverStatistic statistic, const Ring& ring,
              std::optional<JointLaw> joint);

  /** How far from a pixel the channels are read. */
  static Index Margin(MoverStatistic statistic, int radius, const Ring& ring);

  struct Extras
  {
    bool texture = false;
    bool interferogram = false;
  };

  /** The views last until the next call. */
  Statistic Compute(const Channels& channels, const Rect& image, const Rect& region, const Threads& threads,
                    Extras extras);

  /** The interferogram at a pixel, and its median over a sample of the ring as far as that was computed. Both need
   * Extras::interferogram. */
  ComplexPixel InterferogramAt(Index x, Index y) const;
  ComplexPixel ClutterAround(Index x, Index y) const;

private:
  void ToSurprise(const Rect& region, const Threads& threads);

  const Interferogram& m_Interferogram;
  MoverStatistic m_Statistic;
  Ring m_Ring;
  std::optional<JointLaw> m_Joint;
  Plane<float> m_Root;
  Plane<float> m_Residue;
  Plane<float> m_MagnitudeDecibels;
  Plane<ComplexPixel> m_Complex;
};

} // namespace otb::sar

#endif
