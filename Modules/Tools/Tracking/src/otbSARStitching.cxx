// SPDX-License-Identifier: Apache-2.0
#include "otbSARStitching.h"

#include "otbSARAssignment.h"

namespace otb::sar
{
namespace
{

constexpr Index LongestGap = 20;
constexpr Index LongestStop = 500;
constexpr double ClearContrast = 10;
// A trail may run on for a few frames, on its old velocity, after the next has begun.
constexpr Index LongestOverlap = 4;

/** Positive if one trail may go on as the other, and at most 1. */
double FitOf(const Trail& before, const Trail& after)
{
  constexpr std::size_t radius = 7;
  const LocalMotion end(before.fixes, before.IndexOf(after.First()) - 1, radius);
  const Index gap = after.First() - end.frame;
  const LocalMotion start(after.fixes, 0, radius);
  const double size = std::max(before.size, after.size);
  const cv::Point2d jump = start.place - end.place;
  const auto frames = static_cast<double>(gap);
  if (gap > LongestGap)
  {
    // A mover that stands for long becomes part of the background, an echo at once. A faint one that is lost at full
    // speed has not stopped.
    const double pace = std::max(cv::norm(end.velocity), cv::norm(start.velocity));
    const bool mayHaveStopped =
        pace < 1 || std::min(MeanContrast(before.fixes), MeanContrast(after.fixes)) > ClearContrast;
    const bool waits = mayHaveStopped && cv::norm(jump) < 3 * size + 4 * pace &&
                       std::min(ReachOf(before.fixes), ReachOf(after.fixes)) > 5 * size;
    return waits ? 0.1 * (1 - frames / (LongestStop + 1)) : 0;
  }
  // At some time in the gap, the one velocity changed to the other.
  const cv::Point2d change = frames * (end.velocity - start.velocity);
  const cv::Point2d rest = jump - frames * start.velocity;
  const double share = std::clamp(rest.dot(change) / (change.dot(change) + 1e-9), 0.0, 1.0);
  const double error = cv::norm(rest - share * change) + 0.2 * cv::norm(change);
  return 1 - error / (2 * size + 0.15 * frames);
}

/** Whether a trail lies on another in a frame, or just before or behind it: both ends of a long vehicle may be sighted.
 */
bool IsOnSameMover(const Fix& fix, double size, const Trail& other)
{
  if (fix.frame < other.First() || fix.frame > other.Last())
  {
    return false;
  }
  const cv::Point2d offset = fix.place - other.PlaceAt(fix.frame);
  const cv::Point2d velocity = LocalMotion(other.fixes, other.IndexOf(fix.frame), 7).velocity;
  const double pace = cv::norm(velocity);
  return cv::norm(offset) < 3 * size ||
         (pace > 1 && cv::norm(offset) < 5 * size && std::abs(offset.cross(velocity)) < 2.1 * size * pace);
}

bool IsDoubleOf(const Trail& trail, const Trail& longer)
{
  const auto isOnIt = [&](const Fix& fix) { return IsOnSameMover(fix, std::max(trail.size, longer.size), longer); };
  return 10 * std::count_if(trail.fixes.begin(), trail.fixes.end(), isOnIt) >=
         7 * static_cast<Index>(trail.fixes.size());
}

} // namespace

void Stitch(std::vector<Trail>& trails)
{
  std::vector<Pairing> possible;
  for (std::size_t before = 0; before < trails.size(); ++before)
  {
    const Trail& early = trails[before];
    for (std::size_t after = before + 1; after < trails.size() && trails[after].First() <= early.Last() + LongestStop;
         ++after)
    {
      if (const double fit = trails[after].First() > early.Last() - LongestOverlap ? FitOf(early, trails[after]) : 0;
          fit > 0)
      {
        possible.push_back({before, after, fit});
      }
    }
  }
  std::vector<Pairing> joints = BestPairings(possible);
  std::sort(joints.begin(), joints.end(), [](const Pairing& a, const Pairing& b) { return a.row > b.row; });
  std::for_each(joints.begin(), joints.end(),
                [&](const Pairing& joint) { trails[joint.row].Append(trails[joint.column]); });
  Tidy(trails);
}

void DropDoubles(std::vector<Trail>& trails)
{
  for (auto one = trails.begin(); one != trails.end(); ++one)
  {
    for (auto other = one + 1;
         other != trails.end() && !one->fixes.empty() && (other->fixes.empty() || other->First() < one->Last());
         ++other)
    {
      const bool isShorter = one->fixes.size() < other->fixes.size();
      if (Trail& shorter = isShorter ? *one : *other;
          !shorter.fixes.empty() && IsDoubleOf(shorter, isShorter ? *other : *one))
      {
        shorter.fixes.clear();
      }
    }
  }
  Tidy(trails);
}

} // namespace otb::sar
