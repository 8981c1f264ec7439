// SPDX-License-Identifier: Apache-2.0
#include "otbSARClassicalDetector.h"

#include "otbSARDecibels.h"
#include "otbSAROrderedLevels.h"
#include "otbSARSpecialFunctions.h"
#include "otbSARWindowTotals.h"

namespace otb::sar
{
namespace
{

// RingThresholds works in decibels, so a height in deviations is made positive by adding this.
constexpr float DeviationOffset = 8;
// 140 dB above the typical pixel. The sums of its fourth power stay finite.
constexpr float GreatestAmplitude = 1e7F;
// Keeps a ring of zeros from making a ratio infinite, which would be left out.
constexpr float LeastLevel = 1e-20F;

/** Sets `usable` to 0 and the value to 0 where a value is not above `floor`, and else `usable` to 1. */
void SplitUsable(float* __restrict values, Index count, float floor, float* __restrict usable)
{
  for (Index i = 0; i < count; ++i)
  {
    usable[i] = values[i] > floor ? 1 : 0;
    values[i] = values[i] > floor ? values[i] : 0;
  }
}

/** Divides `values` by the greatest of the parts' means, or with a sign of -1 the least. A part that is cut to under
 * half of the fullest is too noisy to use. Gives how many parts are used, and the pixels of the smallest of them. */
void DivideByExtreme(const RingParts<float> parts, Index width, float sign, float* __restrict values,
                     float* __restrict counts, std::uint8_t* __restrict used)
{
  const auto greater = [](float a, float b) { return a > b ? a : b; };
  for (Index i = 0; i < width; ++i)
  {
    const float fullest = greater(greater(parts[0][0][i], parts[1][0][i]), greater(parts[2][0][i], parts[3][0][i]));
    float level = -std::numeric_limits<float>::max();
    float fewest = fullest;
    float count = 0;
    for (const auto& part : parts)
    {
      const float own = part[0][i];
      const float mean = sign * part[1][i] / own;
      const bool isUsed = 2 * own >= fullest;
      level = isUsed ? greater(level, mean) : level;
      fewest = isUsed ? -greater(-fewest, -own) : fewest;
      count += isUsed ? 1.0F : 0.0F;
    }
    values[i] /= sign * level + LeastLevel;
    counts[i] = fewest;
    used[i] = static_cast<std::uint8_t>(count);
  }
}

RingLaw LawOf(const ClassicalDetector::Settings& settings, double count, int parts)
{
  count = settings.allowsForRing ? count : std::numeric_limits<double>::infinity();
  switch (settings.method)
  {
  case CFARMethod::GreatestOf:
  case CFARMethod::SmallestOf:
    return ExtremeOfLaw(settings.scene.looks, count, parts, settings.method == CFARMethod::GreatestOf);
  case CFARMethod::OrderedStatistic:
    return OrderedLaw(settings.scene.looks, count);
  case CFARMethod::Gaussian:
  case CFARMethod::LogNormal:
    return StudentLaw(count);
  case CFARMethod::Weibull:
    return LogWeibullLaw(count);
  default:
    return CellAveragingLaw(settings.scene.looks, count);
  }
}

} // namespace

struct ClassicalDetector::Job
{
  PlaneView<const float> amplitude;
  Rect region;
  Threads threads;
  Decisions decisions;
};

ClassicalDetector::ClassicalDetector(const Settings& settings) : m_Settings(settings)
{
  const CFARMethod method = settings.method;
  if (method == CFARMethod::K)
  {
    m_LeastKRatio = std::exp(m_KScores.emplace(settings.scene).LeastHeight(-std::log10(settings.pfa)));
    return;
  }
  const bool hasParts = method == CFARMethod::GreatestOf || method == CFARMethod::SmallestOf;
  m_Thresholds.emplace([settings](double count, int parts) { return LawOf(settings, count, parts); },
                       method >= CFARMethod::Gaussian ? DeviationOffset : 0,
                       settings.ring.Pixels() / (hasParts ? RingThresholds::MostParts : 1), settings.pfa);
}

void ClassicalDetector::Detect(const PlaneView<const float>& amplitude, const Rect& region, const Threads& threads,
                               const Decisions& decisions) const
{
  const Job job{amplitude, region, threads, decisions};
  switch (m_Settings.method)
  {
  case CFARMethod::CellAveraging:
    return DetectCA(job);
  case CFARMethod::GreatestOf:
  case CFARMethod::SmallestOf:
    return DetectGOOrSO(job);
  case CFARMethod::OrderedStatistic:
    return DetectOS(job);
  case CFARMethod::K:
    return DetectK(job);
  default:
    return DetectTwoParameter(job);
  }
}

void ClassicalDetector::Convert(const Job& job, const Rect& row, bool isLogarithm, float* values) const
{
  const float* amplitude = job.amplitude.At(row.x, row.y);
  job.amplitude.PrefetchBelow(row);
  const bool squares = !isLogarithm && (m_Settings.method != CFARMethod::Gaussian || m_Settings.takesIntensity);
  std::transform(amplitude, amplitude + row.width, values,
                 [squares, perUnit = 1 / m_Settings.unit](float value)
                 {
                   const float scaled = std::min(value * perUnit, GreatestAmplitude);
                   return scaled * (squares ? scaled : 1);
                 });
  if (isLogarithm)
  {
    ToDecibels(values, row.width, values);
  }
}

void ClassicalDetector::DetectCA(const Job& job) const
{
  const auto load = [&](const Rect& row, ChannelRows<float> samples)
  {
    Convert(job, row, false, samples[1]);
    SplitUsable(samples[1], row.width, -1, samples[0]);
  };
  const auto store = [&](const Rect& row, ChannelRows<float> totals)
  {
    std::vector<float> ratios(row.width);
    Convert(job, row, false, ratios.data());
    const float* counts = totals[0];
    const float* sums = totals[1];
    for (std::size_t i = 0; i < ratios.size(); ++i)
    {
      ratios[i] *= counts[i] / (sums[i] + LeastLevel * counts[i]);
    }
    m_Thresholds->Apply(row, ratios.data(), counts, nullptr, job.decisions);
  };
  SumRings<float>({job.amplitude.rect, 2, load}, m_Settings.ring, job.region, job.threads, store);
}

void ClassicalDetector::DetectGOOrSO(const Job& job) const
{
  const auto load = [&](const Rect& row, ChannelRows<float> samples)
  {
    Convert(job, row, false, samples[1]);
    SplitUsable(samples[1], row.width, -1, samples[0]);
  };
  const float sign = m_Settings.method == CFARMethod::GreatestOf ? 1 : -1;
  const auto store = [&](const Rect& row, const RingParts<float>& parts)
  {
    std::vector<float> ratios(row.width);
    std::vector<float> counts(row.width);
    std::vector<std::uint8_t> used(row.width);
    Convert(job, row, false, ratios.data());
    DivideByExtreme(parts, row.width, sign, ratios.data(), counts.data(), used.data());
    m_Thresholds->Apply(row, ratios.data(), counts.data(), used.data(), job.decisions);
  };
  SumRingParts<float>({job.amplitude.rect, 2, load}, m_Settings.ring, job.region, job.threads, store);
}

void ClassicalDetector::DetectOS(const Job& job) const
{
  const Plane<float> levels(job.region);
  const Plane<float> counts(job.region);
  FindOrderedLevels(job.amplitude, m_Settings.ring, job.threads, levels, counts);
  job.threads.ForEachRow(job.region,
                         [&](const Rect& row)
                         {
                           float* ratios = levels.At(row.x, row.y);
                           std::transform(ratios, ratios + row.width, job.amplitude.At(row.x, row.y), ratios,
                                          [least = std::sqrt(LeastLevel) * m_Settings.unit](float level, float value)
                                          {
                                            const float ratio = std::min(value / (level + least), GreatestAmplitude);
                                            return ratio * ratio;
                                          });
                           m_Thresholds->Apply(row, ratios, counts.At(row.x, row.y), nullptr, job.decisions);
                         });
}

void ClassicalDetector::DetectTwoParameter(const Job& job) const
{
  const bool isLogarithm = m_Settings.method != CFARMethod::Gaussian;
  const auto load = [&](const Rect& row, ChannelRows<float> samples)
  {
    Convert(job, row, isLogarithm, samples[1]);
    SplitUsable(samples[1], row.width, DecibelsOfZero, samples[0]);
    std::transform(samples[1], samples[1] + row.width, samples[2], [](float value) { return value * value; });
  };
  const auto store = [&](const Rect& row, ChannelRows<float> totals)
  {
    std::vector<float> heights(row.width);
    Convert(job, row, isLogarithm, heights.data());
    const float* counts = totals[0];
    const float* sums = totals[1];
    const float* squares = totals[2];
    const auto momentsAt = [=](std::size_t i)
    {
      const float perCount = 1 / counts[i];
      const float mean = sums[i] * perCount;
      // The sums cannot tell a variance under a millionth of the squared mean.
      return std::pair{mean,
                       std::sqrt(std::max(squares[i] * perCount - mean * mean, 1e-6F * mean * mean + LeastLevel))};
    };
    for (std::size_t i = 0; i < heights.size(); ++i)
    {
      const auto [mean, deviation] = momentsAt(i);
      heights[i] = (heights[i] - mean) / deviation + DeviationOffset;
    }
    const auto heightOf = [&](Index i, float deviations)
    {
      const auto [mean, deviation] = momentsAt(i);
      return isLogarithm ? deviations * deviation
                         : (m_Settings.takesIntensity ? 10.0F : 20.0F) *
                               std::log10(1 + deviations * deviation / (mean + LeastLevel));
    };
    m_Thresholds->Apply(row, heights.data(), counts, nullptr, job.decisions, heightOf);
  };
  SumRings<float>({job.amplitude.rect, 3, load}, m_Settings.ring, job.region, job.threads, store);
}

void ClassicalDetector::DetectK(const Job& job) const
{
  const auto load = [&](const Rect& row, ChannelRows<float> samples)
  {
    Convert(job, row, false, samples[1]);
    SplitUsable(samples[1], row.width, 0, samples[0]);
    Convert(job, row, true, samples[2]);
    SplitUsable(samples[2], row.width, DecibelsOfZero, samples[0]);
  };
  // Without scores, only the pixels that might be detections need theirs.
  const auto leastRatio =
      static_cast<float>(job.decisions.score.data != nullptr && !job.decisions.isScoreSparse ? 0 : m_LeastKRatio);
  const auto store = [&](const Rect& row, ChannelRows<float> totals)
  {
    std::vector<float> scores(row.width);
    Convert(job, row, false, scores.data());
    const float* counts = totals[0];
    const float* sums = totals[1];
    for (std::size_t i = 0; i < scores.size(); ++i)
    {
      const float ratio = scores[i] * counts[i] / (sums[i] + LeastLevel);
      scores[i] = counts[i] < RingThresholds::FewestPixels ? LeftOut : (ratio <= leastRatio ? 0 : ratio);
    }
    const auto scoreOf = [&](std::size_t i, double height)
    {
      const double deficit = std::log(sums[i] / counts[i] + LeastLevel) - totals[2][i] / counts[i] * LogPowerPerDecibel;
      return (*m_KScores)(height, deficit, m_Settings.allowsForRing ? counts[i] : 1e30);
    };
    for (std::size_t i = 0; i < scores.size(); ++i)
    {
      if (scores[i] > 0)
      {
        scores[i] = static_cast<float>(scoreOf(i, std::log(scores[i])));
      }
    }
    job.decisions.SetFromScores(row, scores.data(), m_Settings.pfa);
    const auto thresholdOf = [&](Index i)
    { return job.decisions.thresholds.Solve([&](double height) { return scoreOf(i, height * LogPowerPerDecibel); }); };
    job.decisions.SetThresholds(row, thresholdOf);
  };
  SumRings<float>({job.amplitude.rect, 3, load}, m_Settings.ring, job.region, job.threads, store);
}

} // namespace otb::sar
