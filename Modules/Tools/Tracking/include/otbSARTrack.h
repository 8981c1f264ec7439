// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARTrack_h
#define otbSARTrack_h

#include "otbSARFrameGeometry.h"
#include "otbSARLayers.h"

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

/** Measures tracks on the ground. */
class TrackFields
{
public:
  /** `interval` is in seconds, and needs a ground that knows metres. The ground must outlive this. */
  TrackFields(const GroundModel& ground, std::optional<double> interval) : m_Ground(ground), m_Interval(interval)
  {
  }

  static std::vector<ObjectField> Fields();
  std::vector<FieldValue> ValuesOf(Index number, const Track& track) const;

private:
  const GroundModel& m_Ground;
  std::optional<double> m_Interval;
};

/** From OpenCV's pixel places to GDAL's. */
inline Point OnImage(cv::Point2d place)
{
  return {place.x + 0.5, place.y + 0.5};
}

} // namespace otb::sar

#endif
