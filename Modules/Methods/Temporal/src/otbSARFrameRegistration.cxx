// SPDX-License-Identifier: Apache-2.0
#include "otbSARError.h"
#include "otbSARFrameMapper.h"
#include "otbSARRegistration.h"
#include "otbSARSampleGrid.h"

namespace otb::sar
{
namespace
{

/** The correlation of the logarithms of a cell and of the same cell moved. NaN if it has none. */
double CellCorrelation(const PlaneView<const float>& first, const PlaneView<const float>& second, const Rect& cell,
                       Index right, Index down)
{
  std::array<double, 6> sums{};
  auto& [count, a, b, aa, ab, bb] = sums;
  for (Index index = 0; index < cell.Area(); ++index)
  {
    const Rect pixel = cell.Nth(index);
    const double one = std::log(*first.At(pixel.x, pixel.y));
    const double other = std::log(*second.At(pixel.x + right, pixel.y + down));
    if (std::isfinite(one + other))
    {
      sums = {count + 1, a + one, b + other, aa + one * one, ab + one * other, bb + other * other};
    }
  }
  return (count * ab - a * b) / std::sqrt((count * aa - a * a) * (count * bb - b * b));
}

/** Whether clearly most cells of a patch match better with a shift than without. A mover, or a scatterer that shows
 * from one aspect, makes a peak of correlation too, but in few cells. */
bool IsWidespread(const PlaneView<const float>& first, const PlaneView<const float>& second, const Rect& patch,
                  const Registration::Shift& shift)
{
  constexpr Index side = 12;
  const Index right = std::lround(shift.columns);
  const Index down = std::lround(shift.rows);
  const Rect common = patch.Within(patch.Moved(-right, -down));
  double votes = 0;
  double lead = 0;
  for (Index y = common.y; y < common.Bottom(); y += side)
  {
    for (Index x = common.x; x < common.Right(); x += side)
    {
      const Rect cell = Rect{x, y, side, side}.Within(common);
      if (const double gain =
              CellCorrelation(first, second, cell, right, down) - CellCorrelation(first, second, cell, 0, 0);
          std::isfinite(gain))
      {
        ++votes;
        lead += gain > 0 ? 1 : -1;
      }
    }
  }
  return lead > 3 * std::sqrt(votes);
}

/** A patch of the frames that are checked, with the middle one last. */
std::vector<Plane<float>> CopyOf(const Frames& pixels, const std::vector<Index>& frames, const Rect& patch)
{
  std::vector<Plane<float>> copies;
  for (const Index frame : frames)
  {
    const Plane<float>& copy = copies.emplace_back(patch);
    for (Index index = 0; index < patch.Area(); ++index)
    {
      copy.data[index] = *pixels[frame].At(patch.Nth(index).x, patch.Nth(index).y);
    }
  }
  return copies;
}

struct Offset
{
  /** In pixels, less what chance may have added. */
  double length = 0;
  std::string finding;
};

} // namespace

std::vector<Index> FramesToCheck(Index frames)
{
  constexpr Index mostChecked = 24;
  const Index count = std::min(frames, mostChecked);
  std::vector<Index> checked(count);
  std::generate(checked.begin(), checked.end(),
                [&, index = Index{0}]() mutable { return index++ * (frames - 1) / (count - 1); });
  checked.push_back(frames / 2);
  return checked;
}

Findings CheckRegistration(const SceneWith<Frames>& scene, Index frames, double greatestShift)
{
  if (std::isinf(greatestShift))
  {
    return {};
  }
  constexpr double visibleShift = 0.4;
  const std::vector<Index> chosen = FramesToCheck(frames);
  const auto checked = static_cast<Index>(chosen.size()) - 1;
  std::vector<Registration> registrations(checked);
  std::vector<std::vector<Plane<float>>> patches;
  const auto visit = [&](const Rect& patch)
  {
    std::vector<Plane<float>> copies = CopyOf(scene.read(patch), chosen, patch);
    const auto usable =
        std::count_if(copies.back().data, copies.back().data + patch.Area(), [](float value) { return value > 0; });
    if (usable > 0)
    {
      scene.threads.ForEach(checked,
                            [&](Index index) { registrations[index].Add(copies.back(), copies[index], patch); });
      patches.push_back(std::move(copies));
    }
    return static_cast<Index>(usable);
  };
  SampleBlocks(scene.image, Registration::PatchSide, 3 * Registration::PatchSide * Registration::PatchSide, visit);

  Offset sure;
  Offset doubtful;
  for (Index index = 0; index < checked; ++index)
  {
    const Registration::Shift shift = registrations[index].Result().value_or(Registration::Shift());
    const auto shows = [&](const auto& copies)
    { return IsWidespread(copies.back(), copies[index], copies.back().rect, shift); };
    Offset& worst = shift.Length() < 2 || std::any_of(patches.begin(), patches.end(), shows) ? sure : doubtful;
    // Frames that share no speckle match in a broad peak, whose top wanders.
    if (const double length = shift.Length() - 2 * shift.error; length > worst.length)
    {
      worst = {length,
               Text("frame ", chosen[index] + 1, " lies ", shift.Describe(), " from frame ", chosen.back() + 1)};
    }
  }
  const std::string remedy = "Set -register true, or align them with SARRegistration";
  if (sure.length > greatestShift)
  {
    throw Error("The frames are not registered: ", sure.finding, ", so all that stands still would seem to move. ",
                remedy, "; or raise -maxshift to go on.");
  }
  Findings findings;
  if (doubtful.length > greatestShift)
  {
    findings.warnings.push_back(Text("By a few features, which may be movers, ", doubtful.finding,
                                     ". If the whole scene shifts, the result is wrong. ", remedy, "."));
  }
  if (sure.length > visibleShift)
  {
    findings.warnings.push_back(
        Text("The frames are poorly registered: ", sure.finding, ". Edges and bright points may be flagged."));
  }
  return findings;
}

} // namespace otb::sar
