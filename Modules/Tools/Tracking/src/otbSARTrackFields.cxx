// SPDX-License-Identifier: Apache-2.0
#include "otbSARTrackFields.h"

#include "otbSARSensorGeometry.h"

namespace otb::sar
{

Point FrameTiming::VelocityOf(Point image, bool isEcho) const
{
  // A frame of a sliding beam sees a mover that runs with it later and later.
  const double dilation = 1 + image.y * delayPerMetre;
  const double along = image.y / dilation;
  // The echo of a mover at v runs at 2 v - v^2 / V, where V is the platform's speed.
  const double echoFactor = 1 + std::sqrt(platformSpeed ? 1 - along / *platformSpeed : 1);
  return dilation > 0 ? Point{image.x / dilation, isEcho && azimuth ? along / echoFactor : along} : Nowhere;
}

namespace
{

/** From steps of a track's image to those of its mover. `pixel` is in metres. */
cv::Matx22d ToMover(const FrameTiming& timing, Point pixel, const Track& track)
{
  const bool isDown = timing.azimuth != Axis::Columns;
  const cv::Point2d step =
      (track.fixes.back().place - track.fixes.front().place) / static_cast<double>(track.fixes.size() - 1);
  const double along = timing.interval ? (isDown ? step.y * pixel.y : step.x * pixel.x) / *timing.interval : 0;
  const Point image{1, along == 0 ? 1e-9 : along};
  const Point mover = timing.VelocityOf(image, track.source != Track::Source::Shadow);
  return isDown ? cv::Matx22d(mover.x, 0, 0, mover.y / image.y) : cv::Matx22d(mover.y / image.y, 0, 0, mover.x);
}

} // namespace

std::vector<ObjectField> TrackFields::Fields()
{
  using Type = ObjectField::Type;
  return {{"track", Type::Whole},      {"first", Type::Whole},      {"last", Type::Whole},
          {"speed", Type::Real, 4},    {"unit", Type::Words},       {"heading", Type::Real, 1},
          {"px_frame", Type::Real, 4}, {"contrast", Type::Real, 1}, {"source", Type::Words}};
}

std::vector<FieldValue> TrackFields::ValuesOf(Index number, const Track& track) const
{
  const std::vector<cv::Point2d> points = track.Waypoints();
  const auto [column, row] = m_Ground.AxesAt(OnImage(points[points.size() / 2]));
  const cv::Matx22d toGround = cv::Matx22d(column.x, row.x, column.y, row.y) *
                               ToMover(m_Timing, {std::hypot(column.x, column.y), std::hypot(row.x, row.y)}, track);
  double way = 0;
  for (std::size_t index = 1; index < points.size(); ++index)
  {
    way += cv::norm(toGround * (points[index] - points[index - 1]));
  }
  const cv::Point2d travel = toGround * (points.back() - points.front());
  // One that has come back has no heading.
  const double heading = cv::norm(travel) < way / 5
                             ? LeftOut
                             : std::fmod(std::round(std::atan2(travel.x, travel.y) * 1800 / CV_PI) + 3600, 3600) / 10;
  const double speed =
      m_Timing.interval ? way / static_cast<double>(track.fixes.size() - 1) / *m_Timing.interval : track.Pace();
  constexpr std::array sources{"shadow", "echo", "kernel"};
  return {static_cast<double>(number),
          static_cast<double>(track.fixes.front().frame + 1),
          static_cast<double>(track.fixes.back().frame + 1),
          speed,
          m_Timing.interval ? "m/s" : "px/frame",
          heading,
          track.Pace(),
          MeanContrast(track.fixes),
          sources.at(static_cast<int>(track.source))};
}

} // namespace otb::sar
