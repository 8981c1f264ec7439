// SPDX-License-Identifier: Apache-2.0
#include "otbSARPasses.h"

#include "otbSARError.h"
#include "otbSARRegistration.h"
#include "otbSARSampleGrid.h"

namespace otb::sar
{

PassSample::PassSample(const SceneWith<Passes>& scene, Index usablePixels) : threads(scene.threads)
{
  const auto visit = [&](const Rect& rect)
  {
    const Passes passes = scene.read(rect);
    Patch patch{Plane<float>(rect), Plane<float>(rect)};
    CopyPixels(passes.reference, patch.reference, rect);
    CopyPixels(passes.test, patch.test, rect);
    Index tested = 0;
    for (Index index = 0; index < rect.Area(); ++index)
    {
      const float reference = patch.reference.data[index];
      const float test = patch.test.data[index];
      patch.usable += reference > 0 && test > 0 ? 1 : 0;
      tested += reference + test > 0 ? 1 : 0;
    }
    if (tested == 0)
    {
      return tested;
    }
    patches.push_back(std::move(patch));
    // A patch that is nearly empty counts for more than it has, which bounds the memory.
    return std::max(patches.back().usable, rect.Area() / 4);
  };
  SampleBlocks(scene.image, Registration::PatchSide, usablePixels, visit);
  if (std::none_of(patches.begin(), patches.end(), [](const Patch& patch) { return patch.usable > 0; }))
  {
    throw Error("No pixel has an echo in both images: all are zero, no-data or masked. Check -nodata and -mask.");
  }
}

void RefuseCopies()
{
  throw Error(
      "The two images are the same in most of the scene, but for a gain, so there is no clutter to fit. Give two "
      "different passes; if they are two bands of one file, add -channel 1:2.");
}

} // namespace otb::sar
