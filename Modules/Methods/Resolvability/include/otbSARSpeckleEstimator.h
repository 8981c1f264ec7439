// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARSpeckleEstimator_h
#define otbSARSpeckleEstimator_h

#include "otbSARGridTable.h"
#include "otbSARPlane.h"

#include <array>

namespace otb::sar
{

/** Sums over cells. The first two are from column to column and from row to row; the third is for the looks. */
struct SpeckleSums
{
  std::array<double, 3> totals{};
  std::array<double, 3> counts{};

  void Add(const SpeckleSums& other);
};

/** Estimates the correlation of neighbouring pixels and the looks, from cells of 32 x 32 pixels.
 *
 * Of a complex image it uses the phases alone, so texture and bright targets do not matter. Each line's correlation
 * keeps a phase of its own, so a Doppler centroid and the TOPS ramp do not either. Of a detected image it uses the
 * differences of the logarithms between neighbours, and between pixels 8 apart. */
class SpeckleEstimator
{
public:
  static constexpr Index CellSide = 32;

  /** NaN where there are too few pixels. */
  struct Estimate
  {
    std::array<double, 2> correlations;
    double looks;
  };

  explicit SpeckleEstimator(bool isComplex);

  /** `cell` is at most CellSide a side. Zeros and NaN take no part. */
  static SpeckleSums Measure(const PlaneView<const ComplexPixel>& pixels, const Rect& cell);
  static SpeckleSums Measure(const PlaneView<const float>& amplitudes, const Rect& cell);

  /** Looks are held from 1 to 100. */
  Estimate operator()(const SpeckleSums& sums) const;

private:
  bool m_IsComplex;
  /** The square of the correlation, over the inverse root of the looks and what the sums give. */
  GridTable m_Squares;
};

} // namespace otb::sar

#endif
