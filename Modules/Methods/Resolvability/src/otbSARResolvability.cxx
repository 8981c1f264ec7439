// SPDX-License-Identifier: Apache-2.0
//
// The plan: for a given amplitude ratio and place of the dip, the phases that resolve the targets are an interval, in
// closed form. So the double integral is a mean, over the nodes of the PairLaw, of the chance of such intervals.
#include "otbSARResolvability.h"

#include "otbSARError.h"

#include <utility>

#include <algorithm>
#include <array>
#include <cmath>

namespace otb::sar
{
namespace
{

/** In units of the separation, the targets are at -1/2 and 1/2, and the second is the stronger. */
class Responses
{
public:
  /** The amplitudes of the two responses at a place. */
  using Pair = std::array<double, 2>;

  // Beyond 12 resolutions nothing changes, and the responses would underflow.
  Responses(double k, double separation)
    : m_K(k), m_Beta(4 * M_LN2 * std::pow(std::min(separation, 12.0), 2)), m_Targets{At(-0.5), At(0.5)}
  {
  }

  Pair At(double place) const
  {
    return {std::exp(-m_Beta * (place + 0.5) * (place + 0.5) / 2),
            std::exp(-m_Beta * (place - 0.5) * (place - 0.5) / 2)};
  }

  /** The intensity (9) is linear in the phase's cosine, so the cosines that give a deep enough dip are an interval. */
  Pair Cosines(const Pair& dip, double ratio) const
  {
    Pair interval{-1, 1};
    for (const Pair& target : m_Targets)
    {
      const double constant = ratio * ratio * (m_K * target[0] * target[0] - dip[0] * dip[0]) +
                              m_K * target[1] * target[1] - dip[1] * dip[1];
      const double slope = 2 * ratio * (m_K * target[0] * target[1] - dip[0] * dip[1]);
      interval = slope < 0 ? Pair{interval[0], std::min(interval[1], -constant / slope)}
                           : Pair{std::max(interval[0], -constant / slope), interval[1]};
    }
    return interval;
  }

  bool IsResolvedAtEstimate(double ratio, double cosine) const
  {
    const double place = (ratio * ratio - 1) / ((m_Beta - 2) * (ratio * ratio + 1) - 4 * ratio * cosine);
    if (!(std::abs(place) < 0.5))
    {
      return false;
    }
    const Pair dip = At(place);
    const Pair interval = Cosines(dip, ratio);
    const auto curvatureAt = [&](double offset) { return 2 * m_Beta * offset * offset - 1; };
    const double curvature = ratio * ratio * dip[0] * dip[0] * curvatureAt(place + 0.5) +
                             dip[1] * dip[1] * curvatureAt(place - 0.5) +
                             2 * ratio * cosine * dip[0] * dip[1] * curvatureAt(place);
    return curvature > 0 && cosine >= interval[0] && cosine <= interval[1];
  }

private:
  double m_K;
  double m_Beta;
  std::array<Pair, 2> m_Targets;
};

double ShareOf(const PairLaw::Node& node, const Responses::Pair& cosines)
{
  return cosines[0] < cosines[1] ? node.ShareBelow(std::acos(cosines[0])) - node.ShareBelow(std::acos(cosines[1])) : 0;
}

/** The minimum is deep enough if any place is. The intervals of neighbouring places join. */
double ShareAtAny(const PairLaw::Node& node, const Responses& responses, const std::vector<Responses::Pair>& dips)
{
  std::vector<Responses::Pair> runs;
  bool joins = false;
  for (const Responses::Pair& dip : dips)
  {
    const Responses::Pair cosines = responses.Cosines(dip, node.ratio);
    if (const bool isEmpty = !(cosines[0] < cosines[1]); !std::exchange(joins, !isEmpty) && !isEmpty)
    {
      runs.push_back(cosines);
    }
    else if (!isEmpty)
    {
      runs.back() = {std::min(runs.back()[0], cosines[0]), std::max(runs.back()[1], cosines[1])};
    }
  }
  std::sort(runs.begin(), runs.end());
  double share = 0;
  double covered = -1;
  for (const Responses::Pair& run : runs)
  {
    share += ShareOf(node, {std::max(run[0], covered), run[1]});
    covered = std::max(covered, run[1]);
  }
  return share;
}

/** The estimate moves with the phase, so the phases are scanned, and each change between resolved and unresolved is
 * bisected. */
double ShareAtEstimate(const PairLaw::Node& node, const Responses& responses)
{
  const auto isResolved = [&](double phase) { return responses.IsResolvedAtEstimate(node.ratio, std::cos(phase)); };
  const std::size_t stride = node.phases.size() > 100 ? 2 : 1;
  double share = 0;
  bool before = isResolved(0);
  for (std::size_t from = 0; from + 1 < node.phases.size(); from += stride)
  {
    const std::size_t to = std::min(from + stride, node.phases.size() - 1);
    const bool after = isResolved(node.phases[to]);
    std::array bracket{node.phases[from], node.phases[to]};
    for (int round = 0; before != after && round < 10; ++round)
    {
      const double middle = (bracket[0] + bracket[1]) / 2;
      bracket[isResolved(middle) == before ? 0 : 1] = middle;
    }
    const double split = before == after ? node.shares[to] : node.ShareBelow((bracket[0] + bracket[1]) / 2);
    share += (before ? split - node.shares[from] : 0) + (after ? node.shares[to] - split : 0);
    before = after;
  }
  return share;
}

} // namespace

double ResolvedShare(const PairLaw& law, DipRule rule, double k, double separation)
{
  CheckRange("The dip ratio", k, 1e-6, 1 - 1e-6);
  const Responses responses(k, separation);
  const int places = rule == DipRule::Exact ? (law.Nodes().size() > 100 ? 100 : 24) : 0;
  std::vector<Responses::Pair> dips;
  for (int place = -places; place <= places; ++place)
  {
    dips.push_back(responses.At(place / (2.0 * places + 1)));
  }
  double sum = 0;
  for (const PairLaw::Node& node : law.Nodes())
  {
    sum += rule == DipRule::Fast ? ShareAtEstimate(node, responses) : ShareAtAny(node, responses, dips);
  }
  return std::clamp(sum / static_cast<double>(law.Nodes().size()), 0.0, 1.0);
}

double SeparationFor(const PairLaw& law, DipRule rule, double k, double probability, double tolerance)
{
  // The bracket holds every probability: at 0 no pair is resolved, and at 12 resolutions all are.
  double near = 0;
  double far = 12;
  while (far - near > tolerance)
  {
    const double middle = (near + far) / 2;
    (ResolvedShare(law, rule, k, middle) >= probability ? far : near) = middle;
  }
  return (near + far) / 2;
}

} // namespace otb::sar
