// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARTrack_h
#define otbSARTrack_h

#include "otbSARFrameGeometry.h"
#include "otbSARPlane.h"

#include <set>

namespace otb::sar
{

/** Where a mover was in one frame, on the common grid. */
struct Fix
{
  Index frame = 0;
  cv::Point2d place;
  /** How far it stood out, in deviations of the noise. NaN where its place comes from other frames. */
  float contrast = LeftOut;
};

/** Over the fixes that have one; else NaN. */
double MeanContrast(const std::vector<Fix>& fixes);

struct Track
{
  enum class Source
  {
    Shadow,
    Echo,
    /** An object of the temporal kernel. */
    Kernel
  };

  Source source = Source::Echo;
  /** One for each frame from the first to the last, and at least two. */
  std::vector<Fix> fixes;

  /** Some of the places, far enough apart for their noise not to lengthen the way. */
  std::vector<cv::Point2d> Waypoints() const;
  /** In pixels a frame, over the whole track and its stops. */
  double Pace() const;
};

/** The ground that some tracks pass, at any time, to within about ten pixels. */
class Lanes
{
public:
  explicit Lanes(const std::vector<Track>& tracks);

  bool Hold(cv::Point2d place) const;

private:
  std::set<std::pair<int, int>> m_Cells;
};

/** From OpenCV's pixel places to GDAL's. */
inline Point OnImage(cv::Point2d place)
{
  return {place.x + 0.5, place.y + 0.5};
}

} // namespace otb::sar

#endif
