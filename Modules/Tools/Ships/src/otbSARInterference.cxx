// SPDX-License-Identifier: Apache-2.0
#include "otbSARScreening.h"

#include "otbSARNeighbours.h"
#include "otbSARQuantile.h"

namespace otb::sar
{

void RejectInterference(std::vector<Candidate>& candidates)
{
  // In pixels; and in amplitude, 2 dB.
  constexpr Index reach = 60;
  constexpr double brighter = 1.25;
  const Neighbours neighbours(candidates);
  for (Candidate& candidate : candidates)
  {
    if (!candidate.IsShip() && !candidate.isStripe && candidate.reason != Reason::TooLarge)
    {
      continue;
    }
    std::vector<double> contrasts;
    for (const std::size_t index :
         neighbours.In(BoundsOf(candidate.hull).Padded(candidate.isStripe ? 5 * reach : reach)))
    {
      if (candidates[index].isStripe && candidates[index].glow != candidate.glow)
      {
        contrasts.push_back(candidates[index].contrast);
      }
    }
    if (contrasts.size() >= 2 && (candidate.isStripe || candidate.contrast < brighter * Quantile(contrasts, 0.5)))
    {
      candidate.reason = Reason::Interference;
    }
  }
}

} // namespace otb::sar
