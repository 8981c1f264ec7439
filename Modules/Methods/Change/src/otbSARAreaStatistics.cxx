// SPDX-License-Identifier: Apache-2.0
#include "otbSARAreaStatistics.h"

#include "otbSARQuantile.h"

#include <numeric>

namespace otb::sar
{
namespace
{

/** A first guess of the gain, and a floor 26 dB under the typical pixel. */
LogRatio RoughRatio(const PassSample& sample)
{
  std::vector<float> ratios;
  std::vector<float> means;
  for (const PassSample::Patch& patch : sample.patches)
  {
    const Index step = patch.usable > 1000 ? 31 : 1;
    for (Index index = 0; index < patch.test.rect.Area(); index += step)
    {
      if (const float before = patch.reference.data[index], after = patch.test.data[index]; before > 0 && after > 0)
      {
        ratios.push_back(after / before);
        means.push_back(std::sqrt(after) * std::sqrt(before));
      }
    }
  }
  const float weight = ratios.empty() ? 1 : Quantile(ratios, 0.5);
  return {weight, means.empty() ? 1 : 0.05F * std::sqrt(weight) * Quantile(means, 0.5)};
}

Plane<std::uint8_t> WholeCells(const PassSample::Patch& patch)
{
  const Rect& rect = patch.test.rect;
  Plane<float> echoes(rect.Cells(CoarseRatio::CellSide));
  echoes.Fill(0);
  for (Index y = rect.y; y < rect.Bottom(); ++y)
  {
    for (Index x = rect.x; x < rect.Right(); ++x)
    {
      // Noise removal leaves scattered zeros, so a zero in one pass counts for less than a missing pixel.
      const float before = *patch.reference.At(x, y);
      const float after = *patch.test.At(x, y);
      *echoes.At(x / 2, y / 2) += before > 0 && after > 0 ? 0.25F : (before + after > 0 ? 0.1F : 0);
    }
  }
  Plane<std::uint8_t> whole(echoes.rect);
  std::vector<float> shares(echoes.rect.width);
  for (Index y = echoes.rect.y; y < echoes.rect.Bottom(); ++y)
  {
    FilterRow(echoes, CoarseRatio::Taps, {echoes.rect.x, y, echoes.rect.width, 1}, shares.data());
    std::transform(shares.begin(), shares.end(), whole.At(echoes.rect.x, y), [](float share) { return share > 0.9F; });
  }
  return whole;
}

/** The central moments of order 2, 3 and 4. */
std::array<double, 3> MomentsOf(const std::vector<float>& values)
{
  const auto count = static_cast<double>(values.size());
  const double mean = std::accumulate(values.begin(), values.end(), 0.0) / count;
  std::array<double, 3> moments{};
  for (const float value : values)
  {
    const double offset = value - mean;
    const double share = offset * offset / count;
    moments = {moments[0] + share, moments[1] + share * offset, moments[2] + share * offset * offset};
  }
  return moments;
}

/** The sum of a power of the coarse map's weights. */
double WeightsTo(int power)
{
  const auto add = [&](double sum, float tap) { return sum + std::pow(tap, power); };
  return std::pow(std::accumulate(CoarseRatio::Taps.begin(), CoarseRatio::Taps.end(), 0.0, add), 2);
}

} // namespace

AreaStatistics::AreaStatistics(const PassSample& sample, std::optional<double> gain)
  : m_Ratio(RoughRatio(sample)), m_Patches(sample.patches.size())
{
  constexpr std::size_t fewestCells = 100;
  sample.threads.ForEach(static_cast<Index>(m_Patches.size()),
                         [&](Index index) { m_Patches[index].whole = WholeCells(sample.patches[index]); });
  const auto fit = [&]
  {
    ComputeMaps(sample);
    const std::vector<float> values = ValuesOf(/*isSmoothed=*/true, [](const MeasuredPatch&, const Rect& cell)
                                               { return cell.x % 3 == 0 && cell.y % 2 == 0; });
    const double deviation = LocalDeviation();
    m_HasEnough = values.size() >= fewestCells && !std::isnan(deviation);
    m_Law = m_HasEnough ? QuietLaw::AboutMode(values, deviation) : QuietLaw();
  };
  // The floor makes the gain more than a shift of the log-ratio, so it takes rounds.
  for (int round = 0; round < 4; ++round)
  {
    m_Ratio.weight *= static_cast<float>(std::pow(10, m_Law.centre / 20));
    fit();
    if (!HasLaw())
    {
      return;
    }
    if (std::abs(m_Law.centre) < m_Law.deviation / 10)
    {
      break;
    }
  }
  m_EstimatedGain = std::pow(m_Ratio.weight, 2) * std::pow(10, m_Law.centre / 10);
  if (gain)
  {
    m_Ratio.weight = static_cast<float>(std::sqrt(*gain));
    fit();
  }
  FitShape();
  // A mode that is far from a given gain is itself a change.
  m_Law.centre = gain && std::abs(m_Law.centre) > LeastAutomaticChange ? 0 : m_Law.centre;
}

void AreaStatistics::ComputeMaps(const PassSample& sample)
{
  sample.threads.ForEach(static_cast<Index>(m_Patches.size()),
                         [&](Index index)
                         {
                           const PassSample::Patch& patch = sample.patches[index];
                           m_Patches[index].map.Compute(m_Ratio, patch.View(), patch.test.rect, patch.test.rect,
                                                        Threads());
                         });
  std::vector<float> roughnesses;
  for (MeasuredPatch& patch : m_Patches)
  {
    patch.spreads.Reset(patch.whole.rect.Cells(CellsPerBlock));
    for (Index index = 0; index < patch.spreads.rect.Area(); ++index)
    {
      if (const float roughness = patch.map.RoughnessOf(patch.spreads.rect.Nth(index)); roughness > 0)
      {
        roughnesses.push_back(roughness);
      }
    }
  }
  m_Roughness = roughnesses.empty() ? LeftOut : Quantile(roughnesses, 0.5);
  for (MeasuredPatch& patch : m_Patches)
  {
    for (Index index = 0; index < patch.spreads.rect.Area(); ++index)
    {
      patch.spreads.data[index] = SpreadOf(patch.map, patch.spreads.rect.Nth(index));
    }
  }
}

float AreaStatistics::SpreadOf(const CoarseRatio& map, const Rect& block) const
{
  // Chance moves the roughness by 4 to 7 %.
  constexpr float deadBand = 1.2F;
  const float spread = map.RoughnessOf(block) / m_Roughness;
  return spread > deadBand || spread < 1 / deadBand ? std::max(spread, 0.4F) : 1;
}

std::vector<float> AreaStatistics::ValuesOf(bool isSmoothed,
                                            const std::function<bool(const MeasuredPatch&, const Rect&)>& keeps) const
{
  std::vector<float> values;
  for (const MeasuredPatch& patch : m_Patches)
  {
    const PlaneView<float>& plane = isSmoothed ? patch.map.Map() : patch.map.Cells();
    for (Index y = plane.rect.y; y < plane.rect.Bottom(); ++y)
    {
      for (Index x = plane.rect.x; x < plane.rect.Right(); ++x)
      {
        if (*patch.whole.At(x, y) != 0 && keeps(patch, {x, y, 1, 1}))
        {
          values.push_back(*plane.At(x, y) / *patch.spreads.At(x / CellsPerBlock, y / CellsPerBlock));
        }
      }
    }
  }
  return values;
}

double AreaStatistics::LocalDeviation() const
{
  constexpr Index lag = 5;
  std::vector<float> steps;
  for (const MeasuredPatch& patch : m_Patches)
  {
    const PlaneView<float>& map = patch.map.Map();
    for (Index y = map.rect.y; y + lag < map.rect.Bottom(); y += 2)
    {
      for (Index x = map.rect.x; x < map.rect.Right(); x += 2)
      {
        if (*patch.whole.At(x, y) != 0 && *patch.whole.At(x, y + lag) != 0)
        {
          steps.push_back(std::abs(*map.At(x, y) - *map.At(x, y + lag)) /
                          *patch.spreads.At(x / CellsPerBlock, y / CellsPerBlock));
        }
      }
    }
  }
  // Half of the steps between two Gaussian values are under 0.954 deviations.
  return steps.empty() ? LeftOut : Quantile(steps, 0.5) / 0.954;
}

void AreaStatistics::FitShape()
{
  // A block shows a slight change that one cell cannot. Its neighbours may hold the edge of that.
  for (MeasuredPatch& patch : m_Patches)
  {
    const Rect& blocks = patch.spreads.rect;
    for (Index index = 0; index < blocks.Area(); ++index)
    {
      const Rect block = blocks.Nth(index);
      const Rect cells = block.Pixels(CellsPerBlock).Padded(CellsPerBlock / 2).Within(patch.whole.rect);
      const double offset = patch.map.WideOf(block) - m_Law.centre / CoarseRatio::WideSpread;
      for (Index y = cells.y;
           y < cells.Bottom() && std::abs(offset) > 2.8 * m_Law.deviation * patch.spreads.data[index]; ++y)
      {
        std::fill_n(patch.whole.At(cells.x, y), cells.width, 0);
      }
    }
  }
  const auto isQuiet = [&](const MeasuredPatch& patch, const Rect& cell)
  {
    const double limit = 4.5 * m_Law.deviation * *patch.spreads.At(cell.x / CellsPerBlock, cell.y / CellsPerBlock);
    const Rect around = cell.Padded(2).Within(patch.whole.rect);
    const auto isLow = [&](Index x, Index y) { return std::abs(*patch.map.Map().At(x, y) - m_Law.centre) < limit; };
    return isLow(around.x, around.y) && isLow(around.Right() - 1, around.y) && isLow(around.x, around.Bottom() - 1) &&
           isLow(around.Right() - 1, around.Bottom() - 1) && isLow(cell.x, cell.y);
  };
  const std::vector<float> cells = ValuesOf(/*isSmoothed=*/false, isQuiet);
  if (cells.size() < 1000)
  {
    return;
  }
  m_Law.Refit(ValuesOf(/*isSmoothed=*/true, isQuiet), 3);
  // The cells have the same shape, only stronger, and there are many more of them. Where they are correlated, fewer
  // count.
  const auto [variance, third, fourth] = MomentsOf(cells);
  const double correlated = std::clamp(m_Law.deviation * m_Law.deviation / (variance * WeightsTo(2)), 1.0, 4.0);
  m_Law.skewness = third / std::pow(variance, 1.5) * WeightsTo(3) / std::pow(WeightsTo(2), 1.5) * std::sqrt(correlated);
  m_Law.excessKurtosis = (fourth / (variance * variance) - 3) * WeightsTo(4) / std::pow(WeightsTo(2), 2) * correlated;
}

} // namespace otb::sar
