// SPDX-License-Identifier: Apache-2.0
#include "otbSARPointResponse.h"

#include <boost/math/special_functions/sinc.hpp>

#include <numeric>

namespace otb::sar
{

double PointResponse(double offset, double width)
{
  // At this weight, the half-power width is just the reciprocal of the band.
  constexpr double weight = 0.75;
  const auto sinc = [](double cells) { return boost::math::sinc_pi(M_PI * cells); };
  const double cells = offset / width;
  return sinc(cells) + (1 - weight) / (2 * weight) * (sinc(cells - 1) + sinc(cells + 1));
}

std::vector<float> PointResponseTaps(Index radius, double width)
{
  std::vector<float> taps;
  for (Index offset = -radius; offset <= radius; ++offset)
  {
    taps.push_back(static_cast<float>(PointResponse(static_cast<double>(offset), width)));
  }
  const float norm = std::sqrt(std::inner_product(taps.begin(), taps.end(), taps.begin(), 0.0F));
  std::for_each(taps.begin(), taps.end(), [norm](float& tap) { tap /= norm; });
  return taps;
}

Plane<ComplexPixel> Convolved(const PlaneView<const ComplexPixel>& source, const std::vector<float>& alongRows,
                              const std::vector<float>& downColumns)
{
  const auto filter =
      [](const PlaneView<const ComplexPixel>& from, const std::vector<float>& taps, Index right, Index down)
  {
    const auto radius = static_cast<Index>(taps.size() / 2);
    const Rect& rect = from.rect;
    Plane<ComplexPixel> to({rect.x + radius * right, rect.y + radius * down, rect.width - 2 * radius * right,
                            rect.height - 2 * radius * down});
    to.Fill(0);
    for (Index y = to.rect.y; y < to.rect.Bottom(); ++y)
    {
      for (Index offset = -radius; offset <= radius; ++offset)
      {
        const ComplexPixel* values = from.At(to.rect.x + offset * right, y + offset * down);
        ComplexPixel* sums = to.At(to.rect.x, y);
        std::transform(values, values + to.rect.width, sums, sums,
                       [tap = taps[offset + radius]](ComplexPixel value, ComplexPixel sum)
                       { return sum + tap * value; });
      }
    }
    return to;
  };
  return filter(filter(source, alongRows, 1, 0), downColumns, 0, 1);
}

} // namespace otb::sar
