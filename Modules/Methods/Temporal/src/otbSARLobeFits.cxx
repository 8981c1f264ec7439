// SPDX-License-Identifier: Apache-2.0
#include "otbSARLobeFits.h"

#include <cmath>
#include <numeric>

namespace otb::sar
{

double LobeFits::HalfWidth(int width) const
{
  return std::max(0.375 * std::pow(M_SQRT2, width) * m_Length, 1.5);
}

LobeFits::LobeFits(const std::vector<float>& values, int length, int sign)
  : m_Length(length), m_Stride(std::max(length / 8, 1)), m_PerStride(1.0 / m_Stride)
{
  // The response hardly changes over a stride, so the values are summed in bins of that length.
  const auto count = static_cast<double>(values.size());
  const auto mean = static_cast<float>(std::accumulate(values.begin(), values.end(), 0.0) / count);
  const Index bins = DivideRoundingUp(static_cast<Index>(values.size()), m_Stride);
  std::vector<float> sums(bins);
  std::vector<float> counts(bins);
  m_Energy = 1e-30;
  for (std::size_t index = 0; index < values.size(); ++index)
  {
    sums[index / m_Stride] += values[index] - mean;
    counts[index / m_Stride] += 1;
    m_Energy += std::pow(values[index] - mean, 2);
  }
  const Index outside = Index{8} * length / m_Stride;
  m_Origin = static_cast<double>(outside) - (m_Stride - 1) / (2.0 * m_Stride);
  m_Places = bins + 2 * outside;
  m_Fits.resize(WidthCount * m_Places);

  for (int width = 0; width < WidthCount; ++width)
  {
    const double halfWidth = HalfWidth(width) / m_Stride;
    const auto reach = static_cast<Index>(2 * halfWidth);
    // For each place: the sums of the response's first four powers, and of the first two times the values.
    std::array<std::vector<float>, 6> totals;
    totals.fill(std::vector<float>(m_Places));
    for (Index offset = -reach; offset <= reach; ++offset)
    {
      const double angle = M_PI * static_cast<double>(offset) / halfWidth;
      const auto height = static_cast<float>(offset == 0 ? 1 : std::sin(angle) / angle);
      const float square = height * height;
      const std::array factors{height, square, square * height, square * square, height, square};
      const Index first = std::max<Index>(-outside - offset, 0);
      const Index last = std::min(bins, m_Places - outside - offset);
      for (std::size_t term = 0; first < last && term < totals.size(); ++term)
      {
        const float* source = term < 4 ? counts.data() : sums.data();
        float* total = &totals[term][first + outside + offset];
        std::transform(source + first, source + last, total, total,
                       [factor = factors[term]](float value, float sum) { return sum + factor * value; });
      }
    }
    // The ridge keeps a sidelobe from explaining a series with a response of any strength.
    const double ridge = 0.01 * HalfWidth(width);
    for (Index place = 0; place < m_Places; ++place)
    {
      const auto total = [&](int term) -> double { return totals[term][place]; };
      const double linear = total(1) - total(0) * total(0) / count + ridge;
      const double mixed = total(2) - total(0) * total(1) / count;
      const double squared = total(3) - total(1) * total(1) / count + ridge;
      const double determinant = linear * squared - mixed * mixed;
      const double ofLinear = (squared * total(4) - mixed * total(5)) / determinant;
      const double ofSquare = (linear * total(5) - mixed * total(4)) / determinant;
      m_Fits[width * m_Places + place] =
          sign * (ofLinear + ofSquare) >= 0 ? static_cast<float>(ofLinear * total(4) + ofSquare * total(5)) : 0;
    }
  }
}

} // namespace otb::sar
