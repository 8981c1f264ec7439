// SPDX-License-Identifier: Apache-2.0
#include "otbSARClassicalDetector.h"

#include "otbSARDecibels.h"
#include "otbSAROrderedLevels.h"
#include "otbSARSpecialFunctions.h"
#include "otbSARWindowTotals.h"
#include "otbSARVectorised.h"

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
void SplitUsable(float* values, Index count, float floor, float* usable)
{
  ForEachLane(count,
              [=](Index i)
              {
                const float value = values[i];
                usable[i] = value > floor ? 1 : 0;
                values[i] = value > floor ? value : 0;
              });
}

/** A row that lasts until this thread asks for the same one again. */
template <int Number, class T = float>
T* SpareRow(Index width)
{
  thread_local Plane<T> row;
  row.Reset({0, 0, width, 1});
  return row.data;
}

/** Divides `values` by the greatest of the parts' means, or with a sign of -1 the least. A part that is cut to under
 * half of the fullest is too noisy to use. Gives how many parts are used, and the pixels of the smallest of them. */
void DivideByExtreme(const RingParts<float>& parts, Index width, float sign, float* values, float* counts,
                     std::uint8_t* used)
{
  const auto greater = [](float a, float b) { return a > b ? a : b; };
  const auto divide = [=](Index i)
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
  };
  ForEachLane(width, divide);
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
  ForEachLane(row.width,
              [=, perUnit = 1 / m_Settings.unit](Index i)
              {
                const float scaled = std::min(amplitude[i] * perUnit, float{GreatestAmplitude});
                values[i] = scaled * (squares ? scaled : 1);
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
    float* ratios = SpareRow<0>(row.width);
    Convert(job, row, false, ratios);
    const float* counts = totals[0];
    const float* sums = totals[1];
    ForEachLane(row.width, [=](Index i) { ratios[i] *= counts[i] / (sums[i] + LeastLevel * counts[i]); });
    m_Thresholds->Apply(row, ratios, counts, nullptr, job.decisions);
  };
  SumRings<float>({job.amplitude.rect, 2, load, /*startsWithCounts=*/true}, m_Settings.ring, job.region, job.threads,
                  store);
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
    float* ratios = SpareRow<0>(row.width);
    float* counts = SpareRow<1>(row.width);
    auto* used = SpareRow<0, std::uint8_t>(row.width);
    Convert(job, row, false, ratios);
    DivideByExtreme(parts, row.width, sign, ratios, counts, used);
    m_Thresholds->Apply(row, ratios, counts, used, job.decisions);
  };
  SumRingParts<float>({job.amplitude.rect, 2, load, /*startsWithCounts=*/true}, m_Settings.ring, job.region,
                      job.threads, store);
}

void ClassicalDetector::DetectOS(const Job& job) const
{
  const auto load = [&](const Rect& row, ChannelRows<float> samples)
  {
    job.amplitude.PrefetchBelow(row);
    ForEachLane(row.width, [usable = samples[0], amplitude = job.amplitude.At(row.x, row.y)](Index i)
                { usable[i] = std::isfinite(amplitude[i]) ? 1 : 0; });
  };
  const auto sweep = [&](const Rect& block)
  {
    const Plane<float> counts(block);
    SumRings<float>({job.amplitude.rect, 1, load, /*startsWithCounts=*/true}, m_Settings.ring, block, Threads(),
                    [&](const Rect& row, ChannelRows<float> totals)
                    { std::copy_n(totals[0], row.width, counts.At(row.x, row.y)); });
    const Plane<float> levels(block);
    const auto decide = [&](const Rect& row)
    {
      float* ratios = SpareRow<0>(row.width);
      ForEachLane(row.width,
                  [ratios, level = levels.At(row.x, row.y), amplitude = job.amplitude.At(row.x, row.y),
                   least = std::sqrt(LeastLevel) * m_Settings.unit](Index i)
                  {
                    const float ratio = std::min(amplitude[i] / (level[i] + least), float{GreatestAmplitude});
                    ratios[i] = ratio * ratio;
                  });
      m_Thresholds->Apply(row, ratios, counts.At(row.x, row.y), nullptr, job.decisions);
    };
    const OrderedLevels ordered(job.amplitude, m_Settings.ring, block, counts);
    // What is clutter even against a level that is too low needs no true level.
    const bool screens = !job.decisions.WantsAllScores();
    if (screens)
    {
      ordered.FindLowerBounds(levels);
      Threads().ForEachRow(block, decide);
    }
    ordered.Find(screens ? job.decisions.mask : PlaneView<std::uint8_t>(), levels);
    Threads().ForEachRow(block, decide);
  };
  job.threads.ForEachColumnBlock(job.region, std::max(256, m_Settings.ring.window), sweep);
}

void ClassicalDetector::DetectTwoParameter(const Job& job) const
{
  const bool isLogarithm = m_Settings.method != CFARMethod::Gaussian;
  const auto load = [&](const Rect& row, ChannelRows<float> samples)
  {
    Convert(job, row, isLogarithm, samples[1]);
    SplitUsable(samples[1], row.width, DecibelsOfZero, samples[0]);
    ForEachLane(row.width, [=](Index i) { samples[2][i] = samples[1][i] * samples[1][i]; });
  };
  const auto store = [&](const Rect& row, ChannelRows<float> totals)
  {
    float* heights = SpareRow<0>(row.width);
    Convert(job, row, isLogarithm, heights);
    const float* counts = totals[0];
    const float* sums = totals[1];
    const float* squares = totals[2];
    const auto momentsAt = [=](Index i)
    {
      const float perCount = 1 / counts[i];
      const float mean = sums[i] * perCount;
      // The sums cannot tell a variance under a millionth of the squared mean.
      return std::pair{mean,
                       std::sqrt(std::max(squares[i] * perCount - mean * mean, 1e-6F * mean * mean + LeastLevel))};
    };
    ForEachLane(row.width,
                [=](Index i)
                {
                  const auto [mean, deviation] = momentsAt(i);
                  heights[i] = (heights[i] - mean) / deviation + DeviationOffset;
                });
    const auto heightOf = [&](Index i, float deviations)
    {
      const auto [mean, deviation] = momentsAt(i);
      return isLogarithm ? deviations * deviation
                         : (m_Settings.takesIntensity ? 10.0F : 20.0F) *
                               std::log10(1 + deviations * deviation / (mean + LeastLevel));
    };
    m_Thresholds->Apply(row, heights, counts, nullptr, job.decisions, heightOf);
  };
  SumRings<float>({job.amplitude.rect, 3, load, /*startsWithCounts=*/true}, m_Settings.ring, job.region, job.threads,
                  store);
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
  const double leastScored =
      job.decisions.leastScore > 0 ? std::exp(m_KScores->LeastHeight(job.decisions.leastScore)) : 0;
  const auto leastRatio = static_cast<float>(job.decisions.WantsAllScores() ? leastScored : m_LeastKRatio);
  const auto store = [&](const Rect& row, ChannelRows<float> totals)
  {
    float* scores = SpareRow<0>(row.width);
    Convert(job, row, false, scores);
    const float* counts = totals[0];
    const float* sums = totals[1];
    ForEachLane(row.width,
                [=](Index i)
                {
                  const float ratio = scores[i] * counts[i] / (sums[i] + LeastLevel);
                  scores[i] = counts[i] < RingThresholds::FewestPixels ? LeftOut : (ratio <= leastRatio ? 0 : ratio);
                });
    const auto scoreOf = [&](Index i, double height)
    {
      const double deficit = std::log(sums[i] / counts[i] + LeastLevel) - totals[2][i] / counts[i] * LogPowerPerDecibel;
      return (*m_KScores)(height, deficit, m_Settings.allowsForRing ? counts[i] : 1e30);
    };
    const bool isQuiet = HoldsForAll(row.width, [=](Index i) { return !(scores[i] > 0); });
    for (Index i = 0; !isQuiet && i < row.width; ++i)
    {
      if (scores[i] > 0)
      {
        scores[i] = static_cast<float>(scoreOf(i, std::log(scores[i])));
      }
    }
    job.decisions.SetFromScores(row, scores, m_Settings.pfa);
    const auto thresholdOf = [&](Index i)
    { return job.decisions.thresholds.Solve([&](double height) { return scoreOf(i, height * LogPowerPerDecibel); }); };
    job.decisions.SetThresholds(row, thresholdOf);
  };
  SumRings<float>({job.amplitude.rect, 3, load, /*startsWithCounts=*/true}, m_Settings.ring, job.region, job.threads,
                  store);
}

} // namespace otb::sar
