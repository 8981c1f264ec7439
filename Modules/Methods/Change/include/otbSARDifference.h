// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARDifference_h
#define otbSARDifference_h

#include "otbSARClutterSample.h"
#include "otbSARFindings.h"

namespace otb::sar
{

/** The amplitudes of two passes. A pixel that is NaN in either is left out. */
struct Passes
{
  PlaneView<const float> reference;
  PlaneView<const float> test;
};

/** How two passes compare, in a sample of about a million pixels. */
struct PassComparison
{
  /** Throws Error if they have no usable pixel in common, or if one is a copy of the other. */
  explicit PassComparison(const SceneWith<Passes>& scene);

  /** The typical ratio of the test image's intensity to the reference's. Changes to under half the scene hardly move
   * it. */
  double gain = 1;
  /** A power of two near the test image's typical amplitude. */
  float unit = 1;
  /** How well the passes are registered. */
  Findings findings;
};

/** Computes z, the window mean of the test intensity less `gain` times the reference's, in memory that is kept from one
 * region to the next. */
class Difference
{
public:
  static constexpr int MaximumRadius = 25;
  static constexpr Index BytesPerPixel = 5;

  Difference(double gain, float unit, int radius);

  /** The square root of |z| in units of its own, and its side. Pixels of the window that are left out count as zero,
   * which keeps the rate beside them from rising. `passes` hold `region` and the radius. The views last until the next
   * call. */
  Statistic Compute(const Passes& passes, const Rect& region, const Threads& threads);

  /** 0 where the last Compute found z positive, and 1 where negative. */
  int SideAt(Index x, Index y) const
  {
    return *m_Sides.At(x, y);
  }

  /** What the square of Compute's amplitude must be multiplied by to give |z|. */
  double Scale() const;

  /** z itself, as the mean of the pixels that are not left out. */
  void WriteMean(const Passes& passes, const Threads& threads, const PlaneView<float>& mean) const;

private:
  void Subtract(const Passes& passes, const Rect& row, float* difference) const;

  float m_Unit;
  float m_ReferenceWeight;
  int m_Radius;
  Plane<float> m_Roots;
  Plane<std::uint8_t> m_Sides;
};

} // namespace otb::sar

#endif
