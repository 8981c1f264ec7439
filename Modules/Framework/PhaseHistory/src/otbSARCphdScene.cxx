// SPDX-License-Identifier: Apache-2.0
#include "otbSARCphdScene.h"

#include "otbSARError.h"

namespace otb::sar
{
namespace
{

Vector3 VectorOf(const Xml& element)
{
  return {std::array{element.Number("X"), element.Number("Y"), element.Number("Z")}.data()};
}

class AreaPolynomial
{
public:
  explicit AreaPolynomial(const Xml& element)
  {
    constexpr int highestOrder = 32;
    for (const Xml& child : element.Children("", "Coef"))
    {
      const Term term{child.Number(""), child.Count("exponent1"), child.Count("exponent2")};
      if (std::max(term.orderX, term.orderY) > highestOrder || m_Terms.size() > 1100)
      {
        element.Refuse(Text("a polynomial of its dwell has an order over ", highestOrder));
      }
      m_Terms.insert(m_Terms.end(), term.coefficient != 0 ? 1 : 0, term);
    }
  }

  double operator()(Point point) const
  {
    double sum = 0;
    for (const auto& [coefficient, orderX, orderY] : m_Terms)
    {
      sum += coefficient * std::pow(point.x, orderX) * std::pow(point.y, orderY);
    }
    return sum;
  }

private:
  struct Term
  {
    double coefficient;
    int orderX;
    int orderY;
  };
  std::vector<Term> m_Terms;
};

} // namespace

Xml Identified(const Xml& parent, const char* path, const char* name, const std::string& identifier)
{
  for (const Xml& child : parent.Children(path, name))
  {
    if (child.Words("Identifier") == identifier)
    {
      return child;
    }
  }
  parent.Refuse(Text("it has no ", path, ".", name, " for \"", identifier, "\""));
}

CphdScene::CphdScene(const Xml& root) : m_Root(root), m_Origin(VectorOf(root.Child("SceneCoordinates.IARP.ECF")))
{
  const Place place = PlaceOf(m_Origin);
  if (!(std::abs(place.height) < 1e5))
  {
    root.Refuse("its IARP is not on the Earth");
  }
  const Xml surface = root.Child("SceneCoordinates.ReferenceSurface");
  if (surface.Has("Planar"))
  {
    m_Axes = {VectorOf(surface.Child("Planar.uIAX")), VectorOf(surface.Child("Planar.uIAY"))};
    if (!(std::abs(itk::CrossProduct(m_Axes[0], m_Axes[1]).GetNorm() - 1) < 0.01))
    {
      root.Refuse("uIAX and uIAY are no unit vectors at right angles");
    }
    return;
  }
  const auto degrees = [&](const char* path) { return surface.Child("HAE").Number(path) * 180 / M_PI; };
  m_ToLonLat = {{place.lonLat.x, degrees("uIAXLL.Lon"), degrees("uIAYLL.Lon"), place.lonLat.y, degrees("uIAXLL.Lat"),
                 degrees("uIAYLL.Lat")}};
  if (!(std::abs(itk::CrossProduct(PositionOf({1, 0}) - m_Origin, PositionOf({0, 1}) - m_Origin).GetNorm() - 1) < 0.1))
  {
    root.Refuse("uIAXLL and uIAYLL are no steps of a metre, in radians");
  }
}

Vector3 CphdScene::PositionOf(Point coordinates) const
{
  return m_ToLonLat ? EarthCentred({(*m_ToLonLat)(coordinates), PlaceOf(m_Origin).height})
                    : m_Origin + m_Axes[0] * coordinates.x + m_Axes[1] * coordinates.y;
}

Point CphdScene::CoordinatesOf(const Vector3& position) const
{
  if (!m_ToLonLat)
  {
    return {(position - m_Origin) * m_Axes[0], (position - m_Origin) * m_Axes[1]};
  }
  const Point lonLat = PlaceOf(position).lonLat;
  return m_ToLonLat->Inverse()({LongitudeNear(lonLat.x, m_ToLonLat->coefficients[0]), lonLat.y});
}

std::vector<Vector3> CphdScene::AreaOf(const Xml& channel) const
{
  const Xml area = channel.Has("ImageArea") ? channel.Child("ImageArea") : m_Root.Child("SceneCoordinates.ImageArea");
  const Point low{area.Number("X1Y1.X"), area.Number("X1Y1.Y")};
  const Point high{area.Number("X2Y2.X"), area.Number("X2Y2.Y")};
  if (!(low.x < high.x && low.y < high.y && std::max({-low.x, -low.y, high.x, high.y}) < 5e6))
  {
    area.Refuse("its ImageArea is empty, or larger than the Earth");
  }
  return {PositionOf(low), PositionOf({low.x, high.y}), PositionOf(high), PositionOf({high.x, low.y})};
}

std::function<TimeSpan(const Vector3&)> CphdScene::DwellOf(const Xml& channel) const
{
  if (!channel.Has("DwellTimes"))
  {
    return {};
  }
  const AreaPolynomial centre(
      Identified(m_Root, "Dwell", "CODTime", channel.Words("DwellTimes.CODId")).Child("CODTimePoly"));
  const AreaPolynomial length(
      Identified(m_Root, "Dwell", "DwellTime", channel.Words("DwellTimes.DwellId")).Child("DwellTimePoly"));
  // The fitted polynomial of a staring beam is seldom exactly constant.
  constexpr double leastSlide = 0.02;
  std::vector<double> times;
  for (const Vector3& corner : AreaOf(channel))
  {
    times.push_back(centre(CoordinatesOf(corner)));
  }
  const auto [earliest, latest] = std::minmax_element(times.begin(), times.end());
  if (!(*latest - *earliest > leastSlide * std::abs(length({}))))
  {
    return {};
  }
  return [scene = *this, centre, length](const Vector3& point)
  {
    const Point place = scene.CoordinatesOf(point);
    const double middle = centre(place);
    const double half = length(place) / 2;
    return TimeSpan{middle - half, middle + half};
  };
}

} // namespace otb::sar
