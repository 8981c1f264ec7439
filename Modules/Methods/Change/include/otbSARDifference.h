// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARDifference_h
#define otbSARDifference_h

#include "otbSARClutterSample.h"
#include "otbSARSteadyScatterers.h"

namespace otb::sar
{

/** Computes z, the window mean of the test intensity less `gain` times the reference's, in memory that is kept from one
 * region to the next. */
class Difference
{
public:
  static constexpr int MaximumRadius = 25;
  static constexpr Index BytesPerPixel = 5;

  Difference(double gain, float unit, int radius);

  /** How far from a pixel the passes are read. */
  static Index Margin(int radius)
  {
    return radius + SteadyScatterers::Margin;
  }

  /** From now on, in Compute alone. */
  void Damp(SteadyScatterers steady)
  {
    m_Steady = std::move(steady);
  }

  /** The square root of |z| in units of its own, and its side. Pixels of the window that are left out count as zero,
   * which keeps the rate beside them from rising. `passes` hold `region` and the margin. The views last until the next
   * call. */
  Statistic Compute(const Passes& passes, const Rect& image, const Rect& region, const Threads& threads);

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
  std::optional<SteadyScatterers> m_Steady;
  Plane<float> m_Roots;
  Plane<std::uint8_t> m_Sides;
};

} // namespace otb::sar

#endif
