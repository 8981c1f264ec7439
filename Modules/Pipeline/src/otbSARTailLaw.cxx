// SPDX-License-Identifier: Apache-2.0
#include "otbSARTailLaw.h"

#include <algorithm>
#include <cmath>

namespace otb::sar
{
namespace
{

double InverseTransform(double y, double bend)
{
  if (bend == 0 || (bend < 0 && y > 0))
  {
    return y - bend * y * y / 2;
  }
  return std::log1p(std::max(bend * y, -1.0)) / bend;
}

} // namespace

double TailLaw::Transform(double u, double bend)
{
  if (bend == 0 || (bend < 0 && u > 0))
  {
    return 2 * u / (1 + std::sqrt(1 - 2 * bend * u));
  }
  return std::expm1(bend * u) / bend;
}

double TailLaw::LogSurvival(double contrast) const
{
  return mixture.LogSurvival(Transform((contrast - centre) / scale, bend));
}

double TailLaw::Threshold(double pfa) const
{
  return centre + scale * InverseTransform(mixture.Threshold(pfa), bend);
}

} // namespace otb::sar
