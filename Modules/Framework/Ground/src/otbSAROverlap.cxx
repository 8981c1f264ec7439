// SPDX-License-Identifier: Apache-2.0
#include "otbSAROverlap.h"

#include "otbSARError.h"
#include "otbSARGdal.h"

#include <cmath>

namespace otb::sar
{
namespace
{

bool ShareSystem(const Georeferencing& a, const Georeferencing& b)
{
  if (a.crs.empty() || b.crs.empty())
  {
    return true;
  }
  const OGRSpatialReference other = FromWkt(b.crs);
  return FromWkt(a.crs).IsSame(&other) != FALSE;
}

/** Where `other` lies, in the pixels of `first`. */
Rect PlaceOn(const Grid& first, const Grid& other)
{
  const Geotransform& toMap = other.georeferencing.transform;
  if (first.georeferencing.transform.IsIdentity() || toMap.IsIdentity())
  {
    if (!(first.image == other.image))
    {
      throw Error("The images differ in size: ", first.name, " has ", first.image.width, " x ", first.image.height,
                  " pixels and ", other.name, " has ", other.image.width, " x ", other.image.height,
                  ", and no map grid tells how they overlap. Co-register them, and cut them to the same extent.");
    }
    return other.image;
  }
  const Geotransform toFirst = first.georeferencing.transform.Inverse();
  const Point start = toFirst(toMap({0, 0}));
  const auto isOnGrid = [&](Index x, Index y)
  {
    const Point corner{static_cast<double>(x), static_cast<double>(y)};
    const Point found = toFirst(toMap(corner));
    return std::hypot(found.x - corner.x - std::round(start.x), found.y - corner.y - std::round(start.y)) < 0.05;
  };
  const bool sharesSystem = ShareSystem(first.georeferencing, other.georeferencing);
  if (!sharesSystem || !isOnGrid(0, 0) || !isOnGrid(other.image.width, 0) || !isOnGrid(0, other.image.height))
  {
    throw Error(first.name, " and ", other.name, " lie on different grids: their ",
                sharesSystem ? "pixels differ in size, direction or origin" : "coordinate systems differ",
                ". Resample the second with: otbcli_Superimpose -inr \"", first.file, "\" -inm \"", other.file,
                "\" -interpolator nn -out resampled.tif");
  }
  return other.image.Moved(std::llround(start.x), std::llround(start.y));
}

} // namespace

std::vector<Rect> CommonWindows(const std::vector<Grid>& grids)
{
  std::vector<Rect> places;
  Rect common = grids[0].image;
  for (const Grid& grid : grids)
  {
    places.push_back(places.empty() ? common : PlaceOn(grids[0], grid));
    common = common.Within(places.back());
    if (common.Area() == 0)
    {
      throw Error(grids[0].name, " and ", grid.name, " do not overlap. Give images of the same ground.");
    }
  }
  std::transform(places.begin(), places.end(), places.begin(),
                 [&](const Rect& place) { return common.Moved(-place.x, -place.y); });
  return places;
}

} // namespace otb::sar
