// SPDX-License-Identifier: Apache-2.0
#include "otbSARTrail.h"

namespace otb::sar
{

LocalMotion::LocalMotion(const std::vector<Fix>& fixes, std::size_t middle, std::size_t radius)
  : frame(fixes[middle].frame)
{
  const std::size_t first = middle - std::min(middle, radius);
  const std::size_t end = std::min(middle + radius + 1, fixes.size());
  // What lies beyond a long gap tells nothing of the motion here. A lone fix has none.
  constexpr double longestWait = 20;
  cv::Matx22d normal(0, 0, 0, 1e-9);
  cv::Matx22d sums;
  for (std::size_t index = first; index < end; ++index)
  {
    const cv::Matx21d terms(1, static_cast<double>(fixes[index].frame - fixes[middle].frame));
    if (std::abs(terms(1)) <= static_cast<double>(radius) + longestWait)
    {
      normal += terms * terms.t();
      sums += terms * cv::Matx12d(fixes[index].place.x, fixes[index].place.y);
    }
  }
  const cv::Matx22d fit = normal.inv() * sums;
  place = {fit(0, 0), fit(0, 1)};
  velocity = {fit(1, 0), fit(1, 1)};
}

double ReachOf(const std::vector<Fix>& fixes)
{
  double reach = 0;
  std::for_each(fixes.begin(), fixes.end(),
                [&](const Fix& fix) { reach = std::max(reach, cv::norm(fix.place - fixes[0].place)); });
  return reach;
}

std::size_t Trail::IndexOf(Index frame) const
{
  return std::partition_point(fixes.begin(), fixes.end(), [&](const Fix& fix) { return fix.frame < frame; }) -
         fixes.begin();
}

cv::Point2d Trail::PlaceAt(Index frame) const
{
  const std::size_t index = IndexOf(frame);
  const Fix& next = fixes[index];
  if (next.frame == frame)
  {
    return next.place;
  }
  const Fix& last = fixes[index - 1];
  return last.place + (next.place - last.place) * static_cast<double>(frame - last.frame) /
                          static_cast<double>(next.frame - last.frame);
}

std::vector<Fix> Trail::Smoothed() const
{
  constexpr std::size_t radius = 5;
  Trail smooth = *this;
  for (std::size_t index = 0; index < fixes.size(); ++index)
  {
    smooth.fixes[index].place = LocalMotion(fixes, index, radius).place;
  }
  std::vector<Fix> all;
  for (Index frame = First(); frame <= Last(); ++frame)
  {
    const Fix& next = fixes[IndexOf(frame)];
    all.push_back({frame, smooth.PlaceAt(frame), next.frame == frame ? next.contrast : LeftOut});
  }
  return all;
}

void Trail::Append(Trail& later)
{
  fixes.resize(IndexOf(later.First()));
  fixes.insert(fixes.end(), later.fixes.begin(), later.fixes.end());
  size += (later.size - size) * static_cast<double>(later.fixes.size()) / static_cast<double>(fixes.size());
  later.fixes.clear();
}

void Tidy(std::vector<Trail>& trails)
{
  trails.erase(std::remove_if(trails.begin(), trails.end(), [](const Trail& trail) { return trail.fixes.empty(); }),
               trails.end());
  std::stable_sort(trails.begin(), trails.end(), [](const Trail& a, const Trail& b) { return a.First() < b.First(); });
}

} // namespace otb::sar
