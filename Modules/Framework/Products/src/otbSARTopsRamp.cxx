// SPDX-License-Identifier: Apache-2.0
#include "otbSARTopsRamp.h"

#include "otbSARRangeDoppler.h"

#include <cmath>

namespace otb::sar
{

void TopsRamp::Remove(const Rect& row, ComplexPixel* values) const
{
  const Index index = std::min(row.y / rowsPerBurst, static_cast<Index>(bursts.size()) - 1);
  const Burst& burst = bursts[index];
  const auto valueOf = [&](const Polynomial& polynomial, double column)
  { return sar::Polynomial(polynomial.coefficients, nearRangeTime + column * columnInterval - polynomial.origin); };
  const double time =
      (static_cast<double>(row.y - index * rowsPerBurst) - static_cast<double>(rowsPerBurst) / 2) * rowInterval -
      valueOf(burst.centroid, middleColumn) / valueOf(burst.fmRate, middleColumn);
  for (Index i = 0; i < row.width; ++i)
  {
    const double fmRate = valueOf(burst.fmRate, static_cast<double>(row.x + i));
    const double centroid = valueOf(burst.centroid, static_cast<double>(row.x + i));
    const double elapsed = time + centroid / fmRate;
    const double turns = (fmRate * burst.sweepRate / (fmRate - burst.sweepRate) * elapsed / 2 + centroid) * elapsed;
    values[i] *= std::polar(1.0F, static_cast<float>(2 * M_PI * (std::nearbyint(turns) - turns)));
  }
}

} // namespace otb::sar
