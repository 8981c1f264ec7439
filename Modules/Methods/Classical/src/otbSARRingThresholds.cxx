// SPDX-License-Identifier: Apache-2.0
#include "otbSARRingThresholds.h"

#include "otbSARSpecialFunctions.h"
#include "otbSARVectorised.h"

namespace otb::sar
{

RingThresholds::RingThresholds(std::function<RingLaw(double, int)> lawOf, double offset, double fullCount, double pfa)
  : m_LawOf(std::move(lawOf)), m_Offset(offset), m_Pfa(pfa), m_Counts{static_cast<float>(fullCount)}
{
  // The ring's noise goes with its inverse size, so large rings need few steps.
  while (m_Counts.back() > std::min<double>(FewestPixels, fullCount))
  {
    const float count = m_Counts.back();
    m_Counts.push_back(std::max<float>(std::floor(count / std::min(1.1F + count / 1000, 3.0F)), FewestPixels));
  }
  m_Slots = std::vector<Slot>(m_Counts.size() * MostParts);
}

const CFARThreshold& RingThresholds::ThresholdOf(std::size_t size, int parts) const
{
  Slot& slot = m_Slots[size * MostParts + parts - 1];
  std::call_once(
      slot.made,
      [&]
      {
        const auto logSurvival = [law = m_LawOf(m_Counts[size], parts), this](double decibels)
        { return law(std::pow(10.0, std::clamp(decibels, -400.0, 400.0) / 20) - m_Offset); };
        const auto exceededBy = [&](double share)
        {
          return std::min(
              SolveFallingOrInfinity([&](double decibels) { return logSurvival(decibels) - std::log(share); }, 0, 6),
              300.0);
        };
        // The knots crowd where the law falls.
        const double centre = exceededBy(0.5);
        const double width = exceededBy(0.01) - centre;
        const double lowest = centre - 6 * width;
        const double highest = exceededBy(LowestPfa) + 80;
        const auto warp = [&](double decibels) { return std::asinh((decibels - centre) / width); };
        const auto spline = InterpolateTail([&](double t) { return logSurvival(centre + width * std::sinh(t)); },
                                            warp(lowest), warp(highest), 80);
        slot.threshold.emplace(ScoreTable([&](double decibels) { return spline(warp(decibels)); }, lowest, highest),
                               m_Pfa);
      });
  return *slot.threshold;
}

void RingThresholds::Apply(const Rect& row, float* values, const float* counts, const std::uint8_t* parts,
                           const Decisions& decisions, const Height& heightOf) const
{
  for (Index first = 0, last = 0; first < row.width; first = last)
  {
    const std::size_t size =
        std::find_if(m_Counts.begin(), m_Counts.end(), [&](float count) { return count <= counts[first]; }) -
        m_Counts.begin();
    const float least = size < m_Counts.size() ? m_Counts[size] : 0;
    const float greatest = size > 0 ? std::nextafter(m_Counts[size - 1], 0.0F) : std::numeric_limits<float>::infinity();
    const auto isInRange = [=](Index i) { return std::clamp(counts[i], least, greatest) == counts[i]; };
    const std::uint8_t part = parts != nullptr ? parts[first] : 1;
    const auto hasSameParts = [=](Index i) { return parts[i] == part; };
    // Most rows are alike from end to end.
    const bool isOneRun =
        first == 0 && HoldsForAll(row.width, isInRange) && (parts == nullptr || HoldsForAll(row.width, hasSameParts));
    for (last = isOneRun ? row.width : first + 1;
         last < row.width && isInRange(last) && (parts == nullptr || hasSameParts(last));)
    {
      ++last;
    }
    if (size == m_Counts.size())
    {
      std::fill(values + first, values + last, LeftOut);
    }
    const Rect run{row.x + first, row.y, last - first, 1};
    const CFARThreshold& threshold = ThresholdOf(size < m_Counts.size() ? size : 0, std::max<int>(part, 1));
    threshold.ApplyToAmplitudes(run, values + first, decisions);
    if (decisions.thresholds.WantRow(row.y))
    {
      const float decibels = threshold.ValueFor(decisions);
      const auto argument = static_cast<float>(std::pow(10.0, decibels / 20) - m_Offset);
      decisions.SetThresholds(run, [&](Index i) { return heightOf ? heightOf(first + i, argument) : decibels / 2; });
    }
  }
}

} // namespace otb::sar
