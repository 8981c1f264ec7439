// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARSurface_h
#define otbSARSurface_h

#include "otbSARCoastline.h"
#include "otbSARFindings.h"
#include "otbSARSensorGeometry.h"

namespace otb::sar
{

/** The height at which pixels are taken to lie. */
struct HeightChoice
{
  enum class Kind
  {
    /** The sea where the world coastline has it, and else the terrain. */
    Auto,
    /** The geoid EGM96. */
    Sea,
    /** The product's own heights. */
    Terrain,
    Fixed
  };

  static constexpr double Lowest = -1000;
  static constexpr double Highest = 10000;

  Kind kind = Kind::Terrain;
  /** Over the ellipsoid, for Fixed. */
  double metres = 0;
};

/** The ground that a SensorGeometry sees. For one thread at a time.
 *
 * With Auto it has no step at the coast, which would tear the outline of a land mask: the sea's level goes on inland
 * for as far as the coastline may err, and then slopes to the terrain. */
class Surface
{
public:
  /** `image` is in ground rows. */
  Surface(SensorGeometry geometry, HeightChoice choice, const Rect& image);

  const SensorGeometry& Geometry() const
  {
    return m_Geometry;
  }

  const Findings& Describe() const
  {
    return m_Findings;
  }

  /** Both to a centimetre. */
  double HeightOfPixel(Point pixel) const;
  double HeightOfPlace(Point lonLat) const;

private:
  void LoadGeoid();
  void LoadCoastline(const Rect& image);
  double HeightAt(Point pixel, Point lonLat) const;

  SensorGeometry m_Geometry;
  HeightChoice m_Choice;
  Findings m_Findings;
  std::shared_ptr<OGRCoordinateTransformation> m_Geoid;
  std::optional<Coastline> m_Coastline;
};

} // namespace otb::sar

#endif
