// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARPasses_h
#define otbSARPasses_h

#include "otbSARFindings.h"
#include "otbSARScene.h"

#include <vector>

namespace otb::sar
{

/** The amplitudes of two passes. A pixel that is NaN in either is left out. */
struct Passes
{
  PlaneView<const float> reference;
  PlaneView<const float> test;
};

/** Copies of square patches that are spread over a pair. Memory: 8 bytes a pixel. */
struct PassSample
{
  struct Patch
  {
    Plane<float> reference;
    Plane<float> test;
    /** How many pixels have an echo in both. */
    Index usable = 0;

    Passes View() const
    {
      return {reference, test};
    }
  };

  /** Throws Error if no pixel is usable. */
  PassSample(const SceneWith<Passes>& scene, Index usablePixels);

  std::vector<Patch> patches;
  Threads threads;
};

/** Throws the Error for a pair that has no clutter between its passes. */
[[noreturn]] void RefuseCopies();

/** How two passes compare. */
struct PassComparison
{
  /** Throws Error if one is a copy of the other. */
  explicit PassComparison(const PassSample& sample);

  /** The typical ratio of the test image's intensity to the reference's. Changes to under half the scene hardly move
   * it. */
  double gain = 1;
  /** A power of two near the test image's typical amplitude. */
  float unit = 1;
};

/** How well the passes are registered, as a whole and in parts. After the nearest pixels were taken, half a pixel along
 * each axis is no fault. */
Findings CheckAlignment(const PassSample& sample, bool isResampled);

} // namespace otb::sar

#endif
