// SPDX-License-Identifier: Apache-2.0
#include "otbSARSicdGeometry.h"

#include "otbSARRangeDoppler.h"

#include <cmath>

namespace otb::sar
{
namespace
{

using Coefficients = std::vector<double>;

/** A polynomial of one variable is the first row. */
std::vector<Coefficients> PolynomialIn(const Xml& element, bool hasTwoVariables)
{
  constexpr int highestExponent = 64;
  std::vector<Coefficients> rows(1);
  for (const Xml& term : element.Children("", "Coef"))
  {
    const std::size_t i = term.Count("exponent1");
    const std::size_t j = hasTwoVariables ? term.Count("exponent2") : 0;
    if (std::max(i, j) > highestExponent)
    {
      element.Refuse("a polynomial has too high an order");
    }
    rows.resize(std::max(rows.size(), j + 1));
    rows[j].resize(std::max(rows[j].size(), i + 1));
    rows[j][i] = term.Number("");
  }
  return rows;
}

/** A polynomial of one variable, with its slope. */
struct Curve
{
  Coefficients value;
  Coefficients slope;

  Curve(const Xml& parent, const char* path) : value(PolynomialIn(parent.Child(path), false)[0])
  {
    for (std::size_t power = 1; power < value.size(); ++power)
    {
      slope.push_back(static_cast<double>(power) * value[power]);
    }
  }
};

Vector3 VectorIn(const Xml& parent, const char* path)
{
  const Xml parts = parent.Child(path);
  return {std::array{parts.Number("X"), parts.Number("Y"), parts.Number("Z")}.data()};
}

/** The parts of the XML that every grid needs. Image coordinates are metres from the scene's centre point (SCP): x
 * from row to row, and y from column to column. */
struct Collection
{
  std::array<Curve, 3> track;
  std::vector<Coefficients> apertureTime;
  Vector3 centre;

  explicit Collection(const Xml& sicd)
    : track{{{sicd, "Position.ARPPoly.X"}, {sicd, "Position.ARPPoly.Y"}, {sicd, "Position.ARPPoly.Z"}}},
      apertureTime(PolynomialIn(sicd.Child("Grid.TimeCOAPoly"), true)),
      centre(VectorIn(sicd, "GeoData.SCP.ECF"))
  {
  }

  StateVector RadarAt(double time) const
  {
    StateVector radar;
    radar.time = time;
    for (const int axis : {0, 1, 2})
    {
      radar.position[axis] = Polynomial(track[axis].value, time);
      radar.velocity[axis] = Polynomial(track[axis].slope, time);
    }
    return radar;
  }

  /** How the radar sees a position from the middle of the aperture of an image coordinate. */
  Observation See(Point coordinate, const Vector3& position) const
  {
    Coefficients byY(apertureTime.size());
    std::transform(apertureTime.begin(), apertureTime.end(), byY.begin(),
                   [&](const Coefficients& row) { return Polynomial(row, coordinate.x); });
    const StateVector radar = RadarAt(Polynomial(byY, coordinate.y));
    const Vector3 sight = radar.position - position;
    return {radar, sight.GetNorm(), radar.velocity * sight / sight.GetNorm()};
  }
};

using Observer = std::function<Observation(Point coordinate)>;

Observer PolarFormatObserver(const Xml& sicd, const Collection& collection)
{
  return [=, angle = Curve(sicd, "PFA.PolarAngPoly"), scale = Curve(sicd, "PFA.SpatialFreqSFPoly")](Point at)
  {
    Observation seen = collection.See(at, collection.centre);
    const double theta = Polynomial(angle.value, seen.radar.time);
    const double radial = at.x * std::cos(theta) + at.y * std::sin(theta);
    const double tangential = at.y * std::cos(theta) - at.x * std::sin(theta);
    seen.range += Polynomial(scale.value, theta) * radial;
    seen.rangeRate += (Polynomial(scale.slope, theta) * radial + Polynomial(scale.value, theta) * tangential) *
                      Polynomial(angle.slope, seen.radar.time);
    return seen;
  };
}

Observer ObserverOf(const Xml& sicd)
{
  const Collection collection(sicd);
  const std::string type = sicd.Words("Grid.Type");
  if (type == "RGZERO")
  {
    return [=, time = Curve(sicd, "RMA.INCA.TimeCAPoly"), range = sicd.Positive("RMA.INCA.R_CA_SCP")](Point at) {
      return Observation{collection.RadarAt(Polynomial(time.value, at.y)), range + at.x};
    };
  }
  if (type == "RGAZIM" && sicd.Has("PFA"))
  {
    return PolarFormatObserver(sicd, collection);
  }
  if (type == "RGAZIM")
  {
    return [=, scale = sicd.Number("RgAzComp.AzSF")](Point at)
    {
      Observation seen = collection.See(at, collection.centre);
      seen.range += at.x;
      seen.rangeRate -= seen.radar.velocity.GetNorm() * scale * at.y;
      return seen;
    };
  }
  return [=, row = VectorIn(sicd, "Grid.Row.UVectECF"), column = VectorIn(sicd, "Grid.Col.UVectECF")](Point at)
  { return collection.See(at, collection.centre + row * at.x + column * at.y); };
}

} // namespace

std::optional<SensorGeometry> SicdGeometry(const Xml& sicd)
{
  if (sicd.Words("CollectionInfo.CollectType") == "BISTATIC" || !sicd.Has("Position.ARPPoly"))
  {
    return std::nullopt;
  }
  const Xml data = sicd.Child("ImageData");
  const Point centre{data.Number("SCPPixel.Col") - data.Number("FirstCol") + 0.5,
                     data.Number("SCPPixel.Row") - data.Number("FirstRow") + 0.5};
  const Point spacing{sicd.Positive("Grid.Col.SS"), sicd.Positive("Grid.Row.SS")};
  const auto observe = [=, observer = ObserverOf(sicd)](Point pixel) {
    return observer({(pixel.y - centre.y) * spacing.y, (pixel.x - centre.x) * spacing.x});
  };
  return RangeDopplerGeometry(observe, sicd.Words("SCPCOA.SideOfTrack") != "L",
                              [height = sicd.Number("GeoData.SCP.LLH.HAE")](Point /*pixel*/) { return height; });
}

} // namespace otb::sar
