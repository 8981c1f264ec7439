// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARLobeFits_h
#define otbSARLobeFits_h

#include "otbSARPlane.h"

#include <array>
#include <vector>

namespace otb::sar
{

/** How well a constant, a sinc response and its square fit a series by least squares, for each width and each time of
 * its peak. That is the intensity of a steady echo that passes over clutter, whatever their phases. */
class LobeFits
{
public:
  static constexpr int WidthCount = 8;

  /** For windows of `length` frames. With a `sign` of 1 or -1, only responses of that sign count. */
  LobeFits(const std::vector<float>& values, int length, int sign);

  /** The frames from one time that is tried to the next. */
  int Stride() const
  {
    return m_Stride;
  }
  /** From the peak to the first null, in frames. */
  double HalfWidth(int width) const;

  /** The part of Energy that the response explains. Times count from the first value, and may lie outside the series.
   */
  float Explained(int width, double time) const
  {
    const double place = time * m_PerStride + m_Origin;
    if (place < 0 || place >= static_cast<double>(m_Places - 1))
    {
      return 0;
    }
    const auto knot = static_cast<Index>(place);
    const float* fits = &m_Fits[width * m_Places + knot];
    return fits[0] + static_cast<float>(place - static_cast<double>(knot)) * (fits[1] - fits[0]);
  }

  /** The sum of the squares of the values about their mean. */
  double Energy() const
  {
    return m_Energy;
  }

private:
  int m_Length;
  int m_Stride;
  double m_PerStride;
  double m_Origin;
  Index m_Places;
  double m_Energy;
  std::vector<float> m_Fits;
};

} // namespace otb::sar

#endif
