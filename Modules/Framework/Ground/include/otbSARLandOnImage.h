// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARLandOnImage_h
#define otbSARLandOnImage_h

#include "otbSARGroundModel.h"
#include "otbSARWorldLand.h"

namespace otb::sar
{

/** The world coastline, laid on an image. Lakes are water. For any number of threads. Memory: at most 12 MB. */
class LandOnImage
{
public:
  /** `detail` is the finest that is wanted, in pixels. Needs a placed image. Nothing if WorldLand has nothing. */
  static std::optional<LandOnImage> Of(const GroundModel& ground, double detail);

  bool HasLand() const
  {
    return m_HasLand;
  }

  /** The pixel's row is a ground row. */
  bool IsLand(Point pixel) const;

private:
  WorldLand m_World;
  bool m_HasLand = false;
  /** The nodes of a lattice on the image have their places in the cells of the world. Between them, places are linear.
   */
  double m_Spacing = 0;
  Rect m_Nodes;
  std::vector<Point> m_Places;
};

} // namespace otb::sar

#endif
