// SPDX-License-Identifier: Apache-2.0
#include "otbSARScreening.h"

#include "otbSARNeighbours.h"
#include "otbSARQuantile.h"

namespace otb::sar
{

void RejectInterference(std::vector<Candidate>& candidates)
{
  // In pixels; and in amplitude, 2 dB.
  constexpr Index reach = 100;
  constexpr double brighter = 1.25;
  const Neighbours neighbours(candidates);
  std::vector<Candidate*> rejected;
  for (Candidate& candidate : candidates)
  {
    if (!candidate.IsShip() && !candidate.isStripe && candidate.reason != Reason::TooLarge)
    {
      continue;
    }
    // Lines are seldom anything else, but a few dashes may be ships at anchor.
    std::vector<double> contrasts;
    double evidence = 0;
    const Rect bounds = BoundsOf(candidate.hull);
    for (const std::size_t index :
         neighbours.In(bounds.Padded(candidate.reason == Reason::Structure ? 3 * reach : reach)))
    {
      const Candidate& other = candidates[index];
      // One line may come in several pieces.
      if (other.isStripe && other.glow != candidate.glow && BoundsOf(other.hull).Within(bounds.Padded(1)).Area() == 0)
      {
        contrasts.push_back(other.contrast);
        evidence += other.IsShip() ? 0.4 : 1;
      }
    }
    if (evidence >= 2 && (candidate.isStripe || candidate.contrast < brighter * Quantile(contrasts, 0.75)))
    {
      rejected.push_back(&candidate);
    }
  }
  std::for_each(rejected.begin(), rejected.end(),
                [](Candidate* candidate) { candidate->reason = Reason::Interference; });
}

} // namespace otb::sar
