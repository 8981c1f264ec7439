// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARRepeatedObjects_h
#define otbSARRepeatedObjects_h

#include "otbSARBlob.h"
#include "otbSARBursts.h"

#include <ogr_geometry.h>

namespace otb::sar
{

/** Holds the objects on ground that two bursts show, and keeps the larger view of each. Memory: those objects. */
class RepeatedObjects
{
public:
  /** Two views are of one object if their outlines on the ground come within `merge` pixels, or 3 if that is more. */
  RepeatedObjects(Bursts bursts, Index merge);

  /** Returns false, and holds nothing, if only one burst shows the object's ground. */
  bool Hold(const Blob& blob);

  Index Count() const
  {
    return static_cast<Index>(m_Views.size());
  }

  /** One view of each object, the largest first. */
  std::vector<Blob> Distinct();

private:
  struct View
  {
    Blob blob;
    std::size_t burst;
    /** In ground rows. */
    Rect bounds;
  };

  /** Convex, and in ground rows. */
  std::shared_ptr<OGRGeometry> OutlineOf(const View& view) const;

  Bursts m_Bursts;
  Index m_Slack;
  std::vector<View> m_Views;
};

} // namespace otb::sar

#endif
