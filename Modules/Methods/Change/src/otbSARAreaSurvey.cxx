// SPDX-License-Identifier: Apache-2.0
#include "otbSARAreaSurvey.h"

#include "otbSARError.h"
#include "otbSARQuantile.h"

#include <numeric>

namespace otb::sar
{
namespace
{

constexpr Index CellsPerBlock = CoarseRatio::BlockSide / CoarseRatio::CellSide;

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

/** The bin after which a histogram splits with the greatest variance between its parts (Otsu, IEEE Transactions on
 * Systems, Man, and Cybernetics 9, 1979). */
std::size_t OtsuBin(const std::vector<double>& counts)
{
  double total = 0;
  double totalSum = 0;
  for (std::size_t bin = 0; bin < counts.size(); ++bin)
  {
    total += counts[bin];
    totalSum += counts[bin] * static_cast<double>(bin);
  }
  double below = 0;
  double sum = 0;
  std::pair<double, std::size_t> best;
  for (std::size_t bin = 0; bin < counts.size(); ++bin)
  {
    below += counts[bin];
    sum += counts[bin] * static_cast<double>(bin);
    best = std::max(best, {std::pow(totalSum * below - sum * total, 2) / std::max(below * (total - below), 1.0), bin});
  }
  return best.first > 0 ? best.second : 0;
}

} // namespace

AreaSurvey::AreaSurvey(const PassSample& sample, std::optional<double> gain)
  : m_Ratio(RoughRatio(sample)), m_Patches(sample.patches.size())
{
  constexpr std::size_t fewestCells = 100;
  sample.threads.ForEach(static_cast<Index>(m_Patches.size()),
                         [&](Index index) { m_Patches[index].whole = WholeCells(sample.patches[index]); });
  const auto fit = [&]
  {
    ComputeMaps(sample);
    const std::vector<float> values = ValuesOf(/*isSmoothed=*/true, [](const Surveyed&, const Rect& cell)
                                               { return cell.x % 3 == 0 && cell.y % 2 == 0; });
    m_Law = values.size() < fewestCells ? QuietLaw() : QuietLaw::AboutMode(values, LocalDeviation());
    return m_HasEnough = values.size() >= fewestCells;
  };
  // The floor makes the gain more than a shift of the log-ratio, so it takes rounds.
  for (int round = 0; round < 4; ++round)
  {
    m_Ratio.weight *= static_cast<float>(std::pow(10, m_Law.centre / 20));
    if (!fit() || !HasLaw())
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

void AreaSurvey::ComputeMaps(const PassSample& sample)
{
  sample.threads.ForEach(static_cast<Index>(m_Patches.size()),
                         [&](Index index)
                         {
                           const PassSample::Patch& patch = sample.patches[index];
                           m_Patches[index].map.Compute(m_Ratio, patch.View(), patch.test.rect, patch.test.rect,
                                                        Threads());
                         });
  std::vector<float> roughnesses;
  for (Surveyed& patch : m_Patches)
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
  for (Surveyed& patch : m_Patches)
  {
    for (Index index = 0; index < patch.spreads.rect.Area(); ++index)
    {
      patch.spreads.data[index] = SpreadOf(patch.map, patch.spreads.rect.Nth(index));
    }
  }
}

float AreaSurvey::SpreadOf(const CoarseRatio& map, const Rect& block) const
{
  // Chance moves the roughness by 4 to 7 %.
  constexpr float deadBand = 1.2F;
  const float spread = map.RoughnessOf(block) / m_Roughness;
  return spread > deadBand || spread < 1 / deadBand ? std::max(spread, 0.4F) : 1;
}

std::vector<float> AreaSurvey::ValuesOf(bool isSmoothed,
                                        const std::function<bool(const Surveyed&, const Rect&)>& keeps) const
{
  std::vector<float> values;
  for (const Surveyed& patch : m_Patches)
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

double AreaSurvey::LocalDeviation() const
{
  constexpr Index lag = 5;
  std::vector<float> steps;
  for (const Surveyed& patch : m_Patches)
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
  return steps.empty() ? 0 : Quantile(steps, 0.5) / 0.954;
}

void AreaSurvey::FitShape()
{
  // A block shows a slight change that one cell cannot. Its neighbours may hold the edge of that.
  for (Surveyed& patch : m_Patches)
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
  const auto isQuiet = [&](const Surveyed& patch, const Rect& cell)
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

double AreaSurvey::SmallestChange(const PassSample& sample, std::array<bool, 2> sides) const
{
  constexpr float binsPerDecibel = 20;
  std::vector<double> counts(60 * static_cast<std::size_t>(binsPerDecibel));
  Plane<float> fine;
  for (const PassSample::Patch& patch : sample.patches)
  {
    fine.Reset(patch.test.rect);
    m_Ratio.Fine(patch.View(), fine.rect, fine.rect, fine);
    for (Index index = 0; index < fine.rect.Area(); ++index)
    {
      if (const float value = fine.data[index]; !std::isnan(value))
      {
        // The size of speckle is the same on both sides, but a change that is not sought must not count.
        const float size = sides[value < 0 ? 1 : 0]
                               ? std::abs(value)
                               : std::min(std::abs(value), static_cast<float>(2 * m_Law.deviation));
        ++counts[std::min(static_cast<std::size_t>(size * binsPerDecibel), counts.size() - 1)];
      }
    }
  }
  return std::max(LeastAutomaticChange,
                  std::round(10 * 1.2 * static_cast<double>(OtsuBin(counts) + 1) / binsPerDecibel) / 10);
}

double AreaSurvey::ShareOf(std::array<bool, 2> sides, double least, Index distance,
                           const std::function<bool(float, float)>& counts) const
{
  // In deviations. Chance passes it in a few cells of 10,000.
  constexpr double sure = 3.7;
  double tested = 0;
  double changed = 0;
  for (const Surveyed& patch : m_Patches)
  {
    const PlaneView<float>& map = patch.map.Map();
    for (Index y = map.rect.y; y < map.rect.Bottom(); ++y)
    {
      for (Index x = map.rect.x; x < map.rect.Right(); ++x)
      {
        const float value = *map.At(x, y);
        tested += value != 0 ? 1 : 0;
        if (!sides[value < 0 ? 1 : 0] ||
            std::abs(value) <
                std::max(least, sure * m_Law.deviation * *patch.spreads.At(x / CellsPerBlock, y / CellsPerBlock)))
        {
          continue;
        }
        const Rect around = Rect{x, y, 1, 1}.Padded(distance).Within(map.rect);
        const auto at = [&](Index column, Index row) { return std::copysign(1.0F, value) * *map.At(column, row); };
        const auto [lowest, highest] = std::minmax(
            {at(x, y), at(around.x, y), at(around.Right() - 1, y), at(x, around.y), at(x, around.Bottom() - 1)});
        changed += counts(lowest, highest) ? 1 : 0;
      }
    }
  }
  return changed / std::max(tested, 1.0);
}

double AreaSurvey::ShareChanged(std::array<bool, 2> sides, double least, double most) const
{
  return ShareOf(sides, least, 3, [most](float /*lowest*/, float highest) { return highest < most; });
}

double AreaSurvey::ShareInCores(std::array<bool, 2> sides) const
{
  return ShareOf(sides, LeastAutomaticChange, 2,
                 [](float lowest, float highest)
                 { return lowest > std::max<double>(LeastAutomaticChange, highest / 2); });
}

Findings WarnOfAreas(const PassSample& sample)
{
  const AreaSurvey survey(sample, std::nullopt);
  if (!survey.HasLaw() || survey.ShareInCores({true, true}) < AreaSurvey::NotableCores)
  {
    return {};
  }
  return {{},
          {Text("About ", std::setprecision(2), 100 * survey.ShareChanged({true, true}, LeastAutomaticChange),
                " % of the scene has changed, some of it in areas such as floods or fields. The difference finds small "
                "targets, and misses these. Set -statistic ratio -direction both to find them.")}};
}

} // namespace otb::sar
