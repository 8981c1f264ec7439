// SPDX-License-Identifier: Apache-2.0
#include "otbSARTrack.h"

namespace otb::sar
{

double MeanContrast(const std::vector<Fix>& fixes)
{
  double sum = 0;
  double count = 0;
  for (const Fix& fix : fixes)
  {
    sum += std::isnan(fix.contrast) ? 0 : fix.contrast;
    count += std::isnan(fix.contrast) ? 0 : 1;
  }
  return sum / count;
}

std::vector<cv::Point2d> Track::Waypoints() const
{
  constexpr double spacing = 6;
  std::vector<cv::Point2d> points{fixes.front().place};
  for (const Fix& fix : fixes)
  {
    if (cv::norm(fix.place - points.back()) >= spacing && cv::norm(fix.place - fixes.back().place) >= spacing / 2)
    {
      points.push_back(fix.place);
    }
  }
  points.push_back(fixes.back().place);
  return points;
}

double Track::Pace() const
{
  const std::vector<cv::Point2d> points = Waypoints();
  double way = 0;
  for (std::size_t index = 1; index < points.size(); ++index)
  {
    way += cv::norm(points[index] - points[index - 1]);
  }
  return way / static_cast<double>(fixes.size() - 1);
}

constexpr double LaneCell = 4;

Lanes::Lanes(const std::vector<Track>& tracks)
{
  for (const Track& track : tracks)
  {
    std::for_each(track.fixes.begin(), track.fixes.end(),
                  [this](const Fix& fix)
                  { m_Cells.emplace(cvFloor(fix.place.x / LaneCell), cvFloor(fix.place.y / LaneCell)); });
  }
}

bool Lanes::Hold(cv::Point2d place) const
{
  for (int index = 0; index < 25; ++index)
  {
    if (m_Cells.count({cvFloor(place.x / LaneCell) + index % 5 - 2, cvFloor(place.y / LaneCell) + index / 5 - 2}) > 0)
    {
      return true;
    }
  }
  return false;
}

} // namespace otb::sar
