// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARTestSupport_h
#define otbSARTestSupport_h

#include "otbSARPlane.h"

#include <gtest/gtest.h>
#include <hwy/targets.h>

#include <complex>
#include <random>

namespace otb::sar
{

/** Runs a check once for each instruction set that this machine has. */
template <class TCheck>
void OnEveryTarget(const TCheck& check)
{
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets())
  {
    SCOPED_TRACE(hwy::TargetName(target));
    hwy::SetSupportedTargetsForTest(target);
    check();
  }
  hwy::SetSupportedTargetsForTest(0);
}

template <class TVisitor>
void ForEachPixel(const Rect& rect, const TVisitor& visitor)
{
  for (Index index = 0; index < rect.Area(); ++index)
  {
    visitor(rect.Nth(index).x, rect.Nth(index).y);
  }
}

/** The modulus of a complex Gaussian of unit power. */
inline float RayleighAmplitude(std::mt19937& random)
{
  std::normal_distribution<float> part(0, std::sqrt(0.5F));
  return std::abs(std::complex<float>{part(random), part(random)});
}

inline Plane<float> Speckle(const Rect& rect, unsigned seed)
{
  std::mt19937 random(seed);
  Plane<float> amplitude(rect);
  std::generate_n(amplitude.data, rect.Area(), [&] { return RayleighAmplitude(random); });
  return amplitude;
}

} // namespace otb::sar

#endif
