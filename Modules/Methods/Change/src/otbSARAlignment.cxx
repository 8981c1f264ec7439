// SPDX-License-Identifier: Apache-2.0
#include "otbSARPasses.h"

#include "otbSARError.h"
#include "otbSARRegistration.h"

namespace otb::sar
{
namespace
{

using Shift = Registration::Shift;

constexpr std::size_t MostPatches = 48;

struct Match
{
  Rect patch;
  Shift shift;
};

/** Warns of the patches that are off. One alone may match by chance, so another must agree with it. */
Findings DescribeParts(const std::vector<Match>& matches, double visibleShift)
{
  std::vector<Match> parts;
  for (const Match& match : matches)
  {
    const auto agrees = [&](const Match& other)
    {
      return other.shift.Length() > visibleShift + 2 * other.shift.error &&
             std::hypot(other.shift.columns - match.shift.columns, other.shift.rows - match.shift.rows) < 1.5;
    };
    if (agrees(match) && std::count_if(matches.begin(), matches.end(), agrees) > 1)
    {
      parts.push_back(match);
    }
  }
  if (parts.empty())
  {
    return {};
  }
  Rect bounds = parts[0].patch;
  std::for_each(parts.begin(), parts.end(), [&](const Match& part) { bounds = bounds.Joined(part.patch); });
  const auto worst = std::max_element(
      parts.begin(), parts.end(), [](const Match& a, const Match& b) { return a.shift.Length() < b.shift.Length(); });
  return {{},
          {Text("The images are misregistered in part: in ", parts.size(), " of ", matches.size(),
                " patches, within columns ", bounds.x, " to ", bounds.Right() - 1, " and rows ", bounds.y, " to ",
                bounds.Bottom() - 1, ", the test image lies up to ", worst->shift.Describe(), " from the reference.")}};
}

} // namespace

Findings CheckAlignment(const PassSample& sample, bool isResampled)
{
  std::vector<const PassSample::Patch*> patches;
  for (const PassSample::Patch& patch : sample.patches)
  {
    if (2 * patch.usable > patch.test.rect.Area() && patches.size() < MostPatches)
    {
      patches.push_back(&patch);
    }
  }
  std::vector<Registration> each(patches.size());
  std::vector<std::optional<Shift>> shifts(patches.size());
  sample.threads.ForEach(static_cast<Index>(each.size()),
                         [&](Index index)
                         {
                           each[index].Add(patches[index]->reference, patches[index]->test, patches[index]->test.rect);
                           shifts[index] = each[index].Result();
                         });
  Registration all;
  std::vector<Match> matches;
  for (std::size_t index = 0; index < each.size(); ++index)
  {
    all.Merge(each[index]);
    if (const std::optional<Shift>& shift = shifts[index])
    {
      matches.push_back({patches[index]->test.rect, *shift});
    }
  }
  const std::optional<Shift> whole = all.Typical();
  if (!whole)
  {
    return {{},
            {Text("The two images show no common detail within ", Registration::Reach,
                  " pixels, so their registration cannot be checked. See that they show the same ground, and are "
                  "co-registered.")}};
  }
  const double visibleShift = isResampled ? 0.9 : 0.4;
  // A part may be the edge of a smooth field, so it takes a little more.
  Findings findings = DescribeParts(matches, visibleShift + 0.3);
  if (whole->Length() < visibleShift + whole->error)
  {
    findings.notes.push_back(Text("The test image lies ", whole->Describe(), " from the reference."));
  }
  else
  {
    findings.warnings = {
        Text("The images are misregistered: the test image lies ", whole->Describe(), " from the reference.")};
  }
  for (std::string& warning : findings.warnings)
  {
    warning +=
        Text(" Edges and bright points will show as changes. ",
             isResampled ? "Mask that ground, or co-register them with a terrain model." : "Set -register true.");
  }
  return findings;
}

} // namespace otb::sar
