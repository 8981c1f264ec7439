// SPDX-License-Identifier: Apache-2.0
#include "otbSARScreening.h"

#include "otbSARNeighbours.h"

namespace otb::sar
{

void RejectSpecks(const ShipScene& scene, std::vector<Candidate>& candidates)
{
  // In pixels. A speck of one or two is a boat as sharp as the picture can show it.
  constexpr Index reach = 300;
  constexpr double longestSpeck = 12;
  if (!scene.ceiling || scene.scale.IsCoarse())
  {
    return;
  }
  const Neighbours neighbours(candidates);
  for (Candidate& speck : candidates)
  {
    const double pixels = speck.hull.length / scene.scale.PixelSide();
    if (!speck.IsShip() || pixels < 3 || pixels > longestSpeck || speck.hull.length > 2.2 * speck.hull.width)
    {
      continue;
    }
    const std::vector<std::size_t> near = neighbours.In(BoundsOf(speck.hull).Padded(reach));
    if (std::any_of(near.begin(), near.end(),
                    [&](std::size_t index)
                    { return candidates[index].IsShip() && candidates[index].energy > 20 * speck.energy; }))
    {
      speck.reason = Reason::Faint;
    }
  }
}

void RejectClutter(double speckleThreshold, std::vector<Candidate>& candidates)
{
  // In amplitude: 3 dB. The chip's sea is a mean amplitude, and some 1 dB above the level that the threshold is over.
  constexpr double windyGain = 1.4;
  const double threshold = std::pow(10, (speckleThreshold - 1) / 20);
  for (Candidate& each : candidates)
  {
    if (each.IsShip() && each.seaGain > windyGain && each.sharpContrast < threshold * each.seaGain &&
        each.contrast < (1 + threshold) / 2 * each.seaGain)
    {
      each.reason = Reason::Clutter;
    }
  }
}

} // namespace otb::sar
