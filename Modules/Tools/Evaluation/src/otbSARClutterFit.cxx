// SPDX-License-Identifier: Apache-2.0
#include "otbSARClutterFit.h"

#include "otbSARError.h"
#include "otbSARPlot.h"
#include "otbSARSampleGrid.h"
#include "otbSARSpecialFunctions.h"

#include <iomanip>
#include <numeric>

namespace otb::sar
{
namespace
{

constexpr double GoodRatio = 1.5;

DecibelHistogram HistogramOf(const Scene& scene, float step)
{
  DecibelHistogram histogram;
  const Index width = std::min<Index>(scene.image.width, 1 << 20);
  const Index height = (4 << 20) / width;
  std::vector<FixedDecibel> decibels(width);
  std::vector<float> values(width);
  for (Index top = 0; top < scene.image.height; top += height)
  {
    for (Index x = 0; x < scene.image.width; x += width)
    {
      const Rect tile = Rect{x, top, width, height}.Within(scene.image);
      const auto amplitude = scene.read(tile);
      for (Index y = tile.y; y < tile.Bottom(); ++y)
      {
        for (Index i = 0; i < tile.width; ++i)
        {
          const float value = *amplitude.At(x + i, y);
          values[i] = value > 0 ? value + step * Dither(x + i, y) : value;
        }
        ToFixedDecibels(values.data(), tile.width, 0, decibels.data());
        histogram.Add(decibels.data(), tile.width);
      }
    }
    scene.progress(std::min(static_cast<double>(top + height) / static_cast<double>(scene.image.height), 1.0));
  }
  return histogram;
}

double CountAbove(const DecibelHistogram& histogram, double decibels)
{
  return static_cast<double>(histogram.Count(
      static_cast<int>(std::clamp<double>(std::ceil(decibels * StepsPerDecibel), -FixedLimit, FixedLimit + 1)),
      FixedLimit + 1));
}

double WorstRatio(const ClutterFit::Law& law)
{
  return std::accumulate(law.ratios.begin(), law.ratios.end(), 1.0,
                         [](double worst, double ratio)
                         { return std::fmax(worst, std::fmax(ratio, 1 / (ratio + 1e-3))); });
}

} // namespace

ClutterFit::ClutterFit(ClutterQuantity quantity, const std::vector<Scene>& sides, float step)
{
  for (const Scene& side : sides)
  {
    m_Count += CountAbove(m_Sides.emplace_back(HistogramOf(side, step)), -1e9);
  }
  if (m_Count < 1000 || CountAbove(m_Sides[0], -1e9) < 100 || m_Sides[0].Cumulants()[1] < 0.003)
  {
    throw Error(
        "There is no clutter to fit: ", static_cast<Index>(m_Count),
        " pixels are neither zero nor left out, and a fit needs 1000 that vary. Check -region, -nodata and -mask.");
  }
  m_Laws = CandidateLaws(quantity, m_Sides);
  sides[0].threads.ForEach(static_cast<Index>(m_Laws.size()), [&](Index index) { MeasureFit(m_Laws[index]); });
}

void ClutterFit::MeasureFit(Law& law) const
{
  for (std::size_t side = 0; side < m_Sides.size(); ++side)
  {
    if (const double count = CountAbove(m_Sides[side], -1e9); count > 0)
    {
      law.distance.Add(GoodnessOfFit(m_Sides[side], law.logSurvivals[side], count / m_Count));
    }
  }
  const double median = 1.0 * m_Sides[0].QuantileOfNonZero(0.5) / StepsPerDecibel;
  std::transform(Rates.begin(), Rates.end(), law.ratios.begin(),
                 [&](double rate)
                 {
                   // A law that gives the positive side less than the rate flags all of that side.
                   const double threshold = SolveFallingOrInfinity(
                       [&](double decibels) { return law.logSurvivals[0](decibels) - std::log(rate); }, median, 3);
                   return rate * m_Count < 20 ? std::numeric_limits<double>::quiet_NaN()
                                              : CountAbove(m_Sides[0], threshold) / (rate * m_Count);
                 });
}

const ClutterFit::Law& ClutterFit::Best() const
{
  const auto least = [&](const auto& valueOf)
  {
    return std::min_element(m_Laws.begin(), m_Laws.end(),
                            [&](const Law& a, const Law& b) { return valueOf(a) < valueOf(b); });
  };
  const double nearest = least([](const Law& law) { return law.distance.kullbackLeibler; })->distance.kullbackLeibler;
  const auto good =
      std::find_if(m_Laws.begin(), m_Laws.end(),
                   [&](const Law& law)
                   { return WorstRatio(law) < GoodRatio && law.distance.kullbackLeibler < 1.5 * nearest + 3e-4; });
  return good != m_Laws.end() ? *good : *least(WorstRatio);
}

Findings ClutterFit::Describe() const
{
  Findings findings{{Text("Fits to ", static_cast<Index>(m_Count),
                          " pixels. A ratio is the share above the law's threshold, over the rate that it is for.")},
                    {}};
  for (const Law& law : m_Laws)
  {
    std::string ratios;
    for (std::size_t index = 0; index < Rates.size() && !std::isnan(law.ratios[index]); ++index)
    {
      ratios += Text(index == 0 ? "; ratio " : ", ", std::setprecision(3), law.ratios[index], " at ", Rates[index]);
    }
    findings.notes.push_back(Text("  ", law.name, ": ", law.parameters, "; ", law.distance.Describe(), ratios));
  }
  findings.notes.push_back(Text("Use the ", Best().name, " law: ", Best().use));
  if (WorstRatio(Best()) > 2)
  {
    findings.warnings.emplace_back(
        "No law follows the tail within a factor of 2. Targets, land and changes of level all "
        "count as clutter here: fit an even part with -region or -mask.");
  }
  return findings;
}

std::string ClutterFit::ToCsv() const
{
  std::string text = "law,best,parameters,kl,ks,mse,ratio_1e-2,ratio_1e-3,ratio_1e-4,ratio_1e-5,use\n";
  for (const Law& law : m_Laws)
  {
    text += Text(law.name, ",", &law == &Best() ? 1 : 0, ",\"", law.parameters, "\",", law.distance.kullbackLeibler,
                 ",", law.distance.kolmogorovSmirnov, ",", law.distance.meanSquareError);
    std::for_each(law.ratios.begin(), law.ratios.end(),
                  [&](double ratio) { text += std::isnan(ratio) ? "," : Text(",", ratio); });
    text += "," + law.use + "\n";
  }
  return text;
}

std::string ClutterFit::ToSvg() const
{
  constexpr int steps = 80;
  const double first = 1.0 * m_Sides[0].QuantileOfNonZero(0.1) / StepsPerDecibel;
  const double last = 1.0 * m_Sides[0].QuantileOfNonZero(1) / StepsPerDecibel + 1;
  Plot plot;
  plot.title = "The clutter's tail";
  plot.across = {"Power (dB)", first, last};
  plot.up = {"Share of the pixels above it", std::pow(10, -std::ceil(std::log10(m_Count))), 1, /*isLogarithmic=*/true};
  const auto add = [&](const std::string& name, bool isDots, const auto& shareAbove)
  {
    Plot::Curve& curve = plot.curves.emplace_back(Plot::Curve{name, {}, isDots});
    for (int step = 0; step <= steps; ++step)
    {
      const double decibels = first + (last - first) * step / steps;
      curve.points.push_back({decibels, shareAbove(decibels)});
    }
  };
  for (const Law& law : m_Laws)
  {
    add(law.name + (&law == &Best() ? " (best)" : ""), false,
        [&](double decibels) { return std::exp(std::max(law.logSurvivals[0](decibels), -100.0)); });
  }
  add("Measured", true, [&](double decibels) { return CountAbove(m_Sides[0], decibels) / m_Count; });
  return plot.ToSvg();
}

} // namespace otb::sar
