// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARGroundGrid_h
#define otbSARGroundGrid_h

#include "otbSAREarth.h"

#include <cmath>
#include <functional>

namespace otb::sar
{

/** A smooth function over a rectangle, as the polynomial through its values at 7 x 7 Chebyshev points. */
template <class T>
class SmoothField
{
public:
  SmoothField(const Rect& domain, const std::function<T(Point)>& function)
    : m_Half{static_cast<double>(domain.width) / 2, static_cast<double>(domain.height) / 2},
      m_Middle{static_cast<double>(domain.x) + m_Half.x, static_cast<double>(domain.y) + m_Half.y}
  {
    for (std::size_t index = 0; index < m_Values.size(); ++index)
    {
      m_Values[index] =
          function({m_Middle.x + m_Half.x * Nodes[index % Side], m_Middle.y + m_Half.y * Nodes[index / Side]});
    }
  }

  T operator()(Point point) const
  {
    const std::array<double, Side> across = BasisAt((point.x - m_Middle.x) / m_Half.x);
    const std::array<double, Side> down = BasisAt((point.y - m_Middle.y) / m_Half.y);
    const T& middle = m_Values[m_Values.size() / 2];
    T sum(0.0);
    for (std::size_t index = 0; index < m_Values.size(); ++index)
    {
      sum += (m_Values[index] - middle) * (across[index % Side] * down[index / Side]);
    }
    return middle + sum;
  }

private:
  static constexpr std::size_t Side = 7;
  static constexpr std::array<double, Side> Nodes{-1, -0.866, -0.5, 0, 0.5, 0.866, 1};

  static std::array<double, Side> BasisAt(double place)
  {
    std::array<double, Side> basis{};
    for (std::size_t node = 0; node < Side; ++node)
    {
      double numerator = 1;
      double denominator = 1;
      for (std::size_t other = 0; other < Side; ++other)
      {
        numerator *= other == node ? 1 : place - Nodes[other];
        denominator *= other == node ? 1 : Nodes[node] - Nodes[other];
      }
      basis[node] = numerator / denominator;
    }
    return basis;
  }

  Point m_Half;
  Point m_Middle;
  std::array<T, Side * Side> m_Values{};
};

/** The pixels of an image on ground of one height.
 *
 * On the Earth they are those of an oblique Mercator projection that is turned with the image. So the geotransform has
 * no rotation, which OTB would lose. In a local frame it has one. */
class GroundGrid
{
public:
  /** The work on an image is done in blocks of at most this size. */
  static constexpr Rect LargestBlock{0, 0, 64, 32};

  /** The axes' centre is that of the image. Throws Error if it is larger than a projection can hold. */
  GroundGrid(const GroundAxes& axes, Point spacing, const Rect& image);

  const Rect& Image() const
  {
    return m_Image;
  }
  /** The largest block that suits the image, and the image in whole such blocks. */
  Rect Block() const;
  Rect Domain() const;

  const Georeferencing& GetGeoreferencing() const
  {
    return m_Georeferencing;
  }

  /** Within the domain. The centre of the first pixel is (0.5, 0.5). */
  Vector3 PositionOf(Point pixel) const
  {
    return m_Positions(pixel);
  }

private:
  Rect m_Image;
  Georeferencing m_Georeferencing;
  SmoothField<Vector3> m_Positions;
};

} // namespace otb::sar

#endif
