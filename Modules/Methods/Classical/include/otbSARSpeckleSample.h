// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARSpeckleSample_h
#define otbSARSpeckleSample_h

#include "otbSARKLaw.h"
#include "otbSARScene.h"

namespace otb::sar
{

/** The speckle of a scene, from blocks of 64 x 64 pixels. Those with targets or edges are left out. */
struct SpeckleSample
{
  /** Throws Error if the scene has no speckle. */
  explicit SpeckleSample(const Scene& scene);

  IntensityMoments moments;
  /** A power of two near the typical amplitude. */
  float unit = 1;
};

} // namespace otb::sar

#endif
