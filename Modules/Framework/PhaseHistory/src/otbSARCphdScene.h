// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARCphdScene_h
#define otbSARCphdScene_h

#include "otbSARPhaseHistory.h"
#include "otbSARXml.h"

namespace otb::sar
{

/** The image area coordinates (IAC) of a CPHD file, and what it says in them. Every member throws Error. */
class CphdScene
{
public:
  explicit CphdScene(const Xml& root);

  const Vector3& Origin() const
  {
    return m_Origin;
  }

  /** Both take a channel's element Parameters, and give the members of an EchoChannel. */
  std::vector<Vector3> AreaOf(const Xml& channel) const;
  std::function<TimeSpan(const Vector3&)> DwellOf(const Xml& channel) const;

private:
  Vector3 PositionOf(Point coordinates) const;
  Point CoordinatesOf(const Vector3& position) const;

  Xml m_Root;
  Vector3 m_Origin;
  /** The axes of a planar surface; or else, for one of constant height, the map to longitude and latitude. */
  std::array<Vector3, 2> m_Axes{};
  std::optional<Geotransform> m_ToLonLat;
};

/** The child of this name under `path` that has this Identifier. */
Xml Identified(const Xml& parent, const char* path, const char* name, const std::string& identifier);

} // namespace otb::sar

#endif
