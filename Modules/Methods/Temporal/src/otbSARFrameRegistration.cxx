// SPDX-License-Identifier: Apache-2.0
#include "otbSARError.h"
#include "otbSARFrameMapper.h"
#include "otbSARRegistration.h"
#include "otbSARSampleGrid.h"

namespace otb::sar
{

Findings CheckRegistration(const SceneWith<Frames>& scene, Index frames, double greatestShift)
{
  constexpr Index mostChecked = 24;
  constexpr double visibleShift = 0.4;
  const Index checked = std::min(frames, mostChecked);
  const auto frameOf = [&](Index index) { return index * (frames - 1) / (checked - 1); };
  std::vector<Registration> registrations(checked);
  const auto visit = [&](const Rect& patch)
  {
    const Frames pixels = scene.read(patch);
    scene.threads.ForEach(checked, [&](Index index)
                          { registrations[index].Add(pixels[frames / 2], pixels[frameOf(index)], patch); });
    Index usable = 0;
    for (Index index = 0; index < patch.Area(); ++index)
    {
      usable += *pixels[frames / 2].At(patch.Nth(index).x, patch.Nth(index).y) > 0 ? 1 : 0;
    }
    return usable;
  };
  SampleBlocks(scene.image, Registration::PatchSide, 3 * Registration::PatchSide * Registration::PatchSide, visit);

  Registration::Shift worst;
  Index worstFrame = 0;
  for (Index index = 0; index < checked; ++index)
  {
    if (const auto shift = registrations[index].Result(); shift && shift->Length() > worst.Length())
    {
      worst = *shift;
      worstFrame = frameOf(index);
    }
  }
  const std::string finding =
      Text("frame ", worstFrame + 1, " lies ", worst.Describe(), " from frame ", frames / 2 + 1);
  if (worst.Length() > greatestShift)
  {
    throw Error("The frames are not registered: ", finding,
                ", so all that stands still would seem to move. Register them, or raise -maxshift to go on.");
  }
  return worst.Length() > visibleShift ? Findings{{},
                                                  {Text("The frames are poorly registered: ", finding,
                                                        ". Edges and bright points may be flagged.")}}
                                       : Findings{};
}

} // namespace otb::sar
