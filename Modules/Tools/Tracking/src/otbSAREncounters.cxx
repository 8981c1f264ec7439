// SPDX-License-Identifier: Apache-2.0
#include "otbSAREncounters.h"

#include <optional>

namespace otb::sar
{
namespace
{

constexpr Index LongestEncounter = 100;
// The frames in which two sightings still pull at each other, as they merge or part.
constexpr Index Fringe = 3;
// In sizes of the sightings.
constexpr double TouchingDistance = 3;
constexpr double MergingDistance = 8;

/** The motion of a trail on its way into a frame, or out of it. Nothing if it has too few fixes there. */
std::optional<LocalMotion> MotionBeside(const Trail& trail, Index frame, bool isBefore)
{
  constexpr std::size_t fewest = 4;
  constexpr std::size_t most = 14;
  const auto split = trail.fixes.begin() + trail.IndexOf(isBefore ? frame - Fringe + 1 : frame + Fringe);
  const std::vector<Fix> side = isBefore
                                    ? std::vector(split - std::min<Index>(most, split - trail.fixes.begin()), split)
                                    : std::vector(split, split + std::min<Index>(most, trail.fixes.end() - split));
  return side.size() < fewest ? std::nullopt : std::optional(LocalMotion(side, isBefore ? side.size() - 1 : 0, most));
}

/** Under 1 if one mover may have had both motions without a turn between them. */
double MisfitOf(const LocalMotion& before, const LocalMotion& after, double size)
{
  const auto frames = static_cast<double>(after.frame - before.frame);
  const double error = cv::norm(after.place - before.place - frames * (before.velocity + after.velocity) / 2) +
                       frames * cv::norm(after.velocity - before.velocity) / 2;
  return error / (2 * size + 0.2 * frames);
}

/** From frame `first` to `last`, the mover of `in` is merged with that of `host`, and then comes out as `out`, which
 * may be the same trail. */
struct Encounter
{
  Trail& host;
  Trail& in;
  Trail& out;
  Index first;
  Index last;

  /** Returns false, and changes nothing, unless the two movers can be told apart on both sides. */
  bool Resolve() const
  {
    const auto hostBefore = MotionBeside(host, first, true);
    const auto hostAfter = MotionBeside(host, last, false);
    const auto before = MotionBeside(in, first, true);
    const auto after = MotionBeside(out, last, false);
    if (!hostBefore || !hostAfter || !before || !after)
    {
      return false;
    }
    const double size = std::max(host.size, in.size);
    const double asLinked = std::max(MisfitOf(*hostBefore, *hostAfter, size), MisfitOf(*before, *after, size));
    const double swapped = std::max(MisfitOf(*hostBefore, *after, size), MisfitOf(*before, *hostAfter, size));
    if (std::min(asLinked, swapped) > 1)
    {
      return false;
    }
    const auto tailOf = [](const Trail& trail, Index frame) {
      return Trail{{trail.fixes.begin() + trail.IndexOf(frame), trail.fixes.end()}, trail.size};
    };
    Trail hostTail = tailOf(host, hostAfter->frame);
    Trail tail = tailOf(out, after->frame);
    if (&out != &in)
    {
      out.fixes.clear();
    }
    host.fixes.resize(host.IndexOf(hostBefore->frame + 1));
    in.fixes.resize(in.IndexOf(before->frame + 1));
    host.Append(swapped < asLinked ? tail : hostTail);
    in.Append(swapped < asLinked ? hostTail : tail);
    return true;
  }
};

bool AreNear(const Trail& one, const Trail& other, Index frame, double sizes)
{
  return frame >= std::max(one.First(), other.First()) && frame <= std::min(one.Last(), other.Last()) &&
         cv::norm(one.PlaceAt(frame) - other.PlaceAt(frame)) < sizes * std::max(one.size, other.size);
}

/** For a trail that ends beside another: looks for one that starts beside that soon after. */
bool ResumeAfterMerge(std::vector<Trail>& trails, Trail& in, Trail& host)
{
  return std::any_of(trails.begin(), trails.end(),
                     [&](Trail& out)
                     {
                       return !out.fixes.empty() && &out != &host && &out != &in && out.First() > in.Last() - Fringe &&
                              out.First() < in.Last() + LongestEncounter &&
                              AreNear(out, host, out.First(), MergingDistance) &&
                              Encounter{host, in, out, in.Last(), out.First()}.Resolve();
                     });
}

/** For two trails that both go on: checks each time that they touch. */
void CheckForSwaps(Trail& one, Trail& other)
{
  for (Index frame = std::max(one.First(), other.First()); frame < std::min(one.Last(), other.Last()); ++frame)
  {
    const Index first = frame;
    while (AreNear(one, other, frame, TouchingDistance))
    {
      ++frame;
    }
    if (frame > first && frame - first < LongestEncounter)
    {
      Encounter{one, other, other, first, frame - 1}.Resolve();
    }
  }
}

} // namespace

void Untangle(std::vector<Trail>& trails)
{
  for (Trail& in : trails)
  {
    // A trail that has been resumed may end in another encounter.
    for (bool isResumed = !in.fixes.empty(); isResumed;)
    {
      isResumed = std::any_of(trails.begin(), trails.end(),
                              [&](Trail& host)
                              {
                                return &host != &in && !host.fixes.empty() &&
                                       AreNear(in, host, in.Last(), MergingDistance) &&
                                       ResumeAfterMerge(trails, in, host);
                              });
    }
  }
  Tidy(trails);
  for (auto one = trails.begin(); one != trails.end(); ++one)
  {
    for (auto other = one + 1; other != trails.end() && other->First() < one->Last(); ++other)
    {
      CheckForSwaps(*one, *other);
    }
  }
}

} // namespace otb::sar
