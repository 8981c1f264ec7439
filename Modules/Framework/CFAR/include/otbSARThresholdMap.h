// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARThresholdMap_h
#define otbSARThresholdMap_h

#include "otbSARFindings.h"
#include "otbSARPlane.h"

namespace otb::sar
{

/** A detector's thresholds on a lattice of pixels tied to the image, in dB above the clutter's level there. NaN is a
 * pixel that was not tested. Its size does not grow with the image. */
class ThresholdMap
{
public:
  static constexpr Index GreatestSide = 256;
  /** A threshold this many dB above that of plain speckle makes a place blind: a target needs ten times the power. */
  static constexpr double BlindExcess = 10;

  /** Forgets all thresholds. */
  void Reset(const Rect& image);

  void CopyFrom(const ThresholdMap& other);

  /** The pixels from one point of the lattice to the next. The first lies on pixel (0, 0). */
  Index Step() const
  {
    return m_Step;
  }

  const PlaneView<float>& Points() const
  {
    return m_Points;
  }

  /** The finite thresholds, in no order. */
  std::vector<float> Values() const;

  /** A sentence on the range of the thresholds; empty if there is none. */
  std::string DescribeRange() const;

  /** Warns of the share and the place of the blind points. */
  Findings Blindness(double speckleThreshold) const;

private:
  /** The bounds of the largest group of touching points above `limit`. */
  Rect LargestPartAbove(float limit) const;

  Rect m_Image;
  Index m_Step = 1;
  Plane<float> m_Points;
};

/** The threshold of Gamma speckle, in dB above the mean of its decibels. */
double SpeckleThreshold(double looks, double pfa);

/** The looks of the speckle whose 90th percentile lies this many dB above its median. */
double LooksOfScale(double scale);

} // namespace otb::sar

#endif
