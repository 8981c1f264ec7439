// SPDX-License-Identifier: Apache-2.0
//
// The plan, all in dB: from a sample of the scene, fit the median noise against brightness. A pixel's noise level is
// that curve, plus the excess of the pixels around it. Fit the median peak over that level against brightness too, for
// each pair of windows. A pixel's contrast is its best peak above both, and one law is fitted to the tail of these
// contrasts.
#include "otbSARCalibratedSeriesDetector.h"

#include "otbSARNormalisedLaw.h"
#include "otbSARError.h"
#include "otbSARQuantile.h"

namespace otb::sar
{
namespace
{

constexpr Index FewestPixels = 1000;
// The bins of brightness. They stop short of the brightest pixels, which movers may have made so.
constexpr std::array<double, 11> BinEdges{0.01, 0.04, 0.1, 0.2, 0.3, 0.45, 0.6, 0.75, 0.85, 0.92, 0.97};
// In dB. Further above the last bin, a pixel is a structure, whose noise may grow with its brightness.
constexpr float StructureHeight = 5;
// How much noisier than usual the surroundings of a pixel are, in dB. Chance alone stays under ChanceExcess. From
// ClearExcess on, the whole excess is added to the noise level of the pixel.
constexpr float ChanceExcess = 1.2F;
constexpr float ClearExcess = 2.2F;

std::vector<float> DecibelsOf(const Plane<float>& plane, const Rect& row)
{
  std::vector<float> decibels(row.width, LeftOut);
  if (const Rect part = row.Within(plane.rect); part.Area() > 0)
  {
    ToDecibels(plane.At(part.x, part.y), part.width, &decibels[part.x - row.x]);
  }
  return decibels;
}

void Order(float* __restrict lower, float* __restrict upper, Index count)
{
  for (Index i = 0; i < count; ++i)
  {
    const float a = lower[i];
    const float b = upper[i];
    lower[i] = a < b ? a : b;
    upper[i] = a > b ? a : b;
  }
}

} // namespace

CalibratedSeriesDetector::Curve::Curve(std::vector<std::array<float, 2>> points, float leastSlope)
{
  std::sort(points.begin(), points.end());
  for (std::size_t bin = 0; bin + 1 < BinEdges.size(); ++bin)
  {
    const auto edge = [&](std::size_t index)
    { return points.begin() + static_cast<Index>(BinEdges[index] * static_cast<double>(points.size())); };
    std::vector<float> own(edge(bin + 1) - edge(bin));
    std::transform(edge(bin), edge(bin + 1), own.begin(), [](const auto& point) { return point[1]; });
    brightnesses.push_back((*(edge(bin) + static_cast<Index>(own.size() / 2)))[0]);
    values.push_back(Quantile(own, 0.5));
  }
  // Noise grows at most in step with brightness. A steeper curve would come from two kinds of ground that are about as
  // bright, and would flip with a pixel's own noise.
  const auto follow = [&](std::size_t from, std::size_t to)
  {
    const float step = brightnesses[to] - brightnesses[from];
    values[to] = values[from] + std::clamp(values[to] - values[from], std::min(step, leastSlope * step),
                                           std::max(step, leastSlope * step));
  };
  for (std::size_t distance = 0, middle = values.size() / 2; distance < middle; ++distance)
  {
    follow(middle - distance, middle - distance - 1);
    follow(middle + distance, std::min(middle + distance + 1, values.size() - 1));
  }
  const std::size_t before = values.size() - 4;
  lastSlope = std::clamp((values.back() - values[before]) / std::max(brightnesses.back() - brightnesses[before], 1e-6F),
                         0.0F, 1.0F);
}

float CalibratedSeriesDetector::Curve::operator()(float brightness) const
{
  const auto above =
      std::count_if(brightnesses.begin(), brightnesses.end(), [&](float knot) { return knot <= brightness; });
  if (above == 0)
  {
    return values[0];
  }
  const float beyond = brightness - brightnesses[above - 1];
  return values[above - 1] +
         beyond * (above == static_cast<Index>(values.size())
                       ? lastSlope
                       : (values[above] - values[above - 1]) / (brightnesses[above] - brightnesses[above - 1]));
}

CalibratedSeriesDetector::CalibratedSeriesDetector(const SceneWith<Frames>& scene, Index frames,
                                                   const FrameMapper& mapper, Polarity polarity, double pfa,
                                                   Findings& findings)
  : m_Margin(Margin(mapper.Settings().radius))
{
  std::vector<SeriesSummary> sample;
  std::vector<Rect> blocks;
  std::vector<double> tieShares;
  const auto visit = [&](const Rect& block)
  {
    const Rect padded = block.Padded(m_Margin).Within(scene.image);
    SeriesSummary summary;
    const Frames pixels = scene.read(padded.Padded(mapper.Settings().radius).Within(scene.image));
    summary.Compute(mapper, polarity, true, pixels, padded, scene.threads);
    const Index usable =
        std::count_if(summary.noise.data, summary.noise.data + padded.Area(), [](float noise) { return noise > 0; });
    if (usable == 0)
    {
      return usable;
    }
    sample.push_back(std::move(summary));
    blocks.push_back(block);
    tieShares.push_back(ShareOfTies(pixels, block));
    // A block that is nearly all left out still takes its memory.
    return std::max(usable * block.Area() / padded.Area(), block.Area() / 8);
  };
  SampleFrames(scene, frames, visit);
  FitCurves(sample, scene.threads);
  // Noise of about 2.5 rounding steps has that many ties. A mean over a window has finer values.
  if (mapper.Settings().radius == 0 && Quantile(tieShares, 0.5) > 0.11)
  {
    findings.warnings.emplace_back(
        "The frames are rounded so coarsely that many pixels keep their value from one to the "
        "next, so the false-alarm rate may not hold. Use finer values, or set -radius 1.");
  }

  DecibelHistogram histogram;
  for (std::size_t index = 0; index < blocks.size(); ++index)
  {
    const Plane<float> contrasts(blocks[index]);
    const Plane<std::uint8_t> best(blocks[index]);
    scene.threads.ForEachRow(blocks[index], [&](const Rect& row)
                             { Contrasts(sample[index], row, contrasts.At(row.x, row.y), best.At(row.x, row.y)); });
    std::for_each(contrasts.data, contrasts.data + contrasts.rect.Area(),
                  [&](float contrast)
                  {
                    histogram.Add(std::isnan(contrast)
                                      ? FixedLeftOut
                                      : static_cast<FixedDecibel>(std::clamp<float>(
                                            std::floor(contrast * StepsPerDecibel), FixedZero, FixedLimit)));
                  });
  }
  const std::optional<TailUnits> units = TailUnits::Of(histogram);
  if (!units)
  {
    throw Error(
        "Nearly all pixels change alike from frame to frame, so there is no noise to fit. Use -estimator published.");
  }
  // With a mixture of Gaussians, the law would follow the movers of a busy road too.
  const ContrastLaw law = FitNormalisedGaussian({histogram, *units});
  m_SpeckleLooks = LooksOfScale(units->scale);
  m_Threshold.emplace(TableOf(law, *units), pfa);
  findings.Add({{Text("The law of the peaks is fitted to ", histogram.Total(), " pixels. The threshold is ",
                      m_Threshold->Value(), " dB above the usual peak of pixels as bright."),
                 Text("  law: ", law.name)},
                DoubtsAbout(law, histogram, *units, "Mask water and structures that glint or drift.")});
}

void CalibratedSeriesDetector::FitCurves(const std::vector<SeriesSummary>& sample, const Threads& threads)
{
  // Of several blocks, every third row is enough.
  const Index rowStep = sample.size() > 1 ? 3 : 1;
  std::vector<std::pair<const SeriesSummary*, Rect>> rows;
  for (const SeriesSummary& summary : sample)
  {
    const Rect& block = summary.noise.rect;
    for (Index y = block.y; y < block.Bottom(); y += rowStep)
    {
      rows.emplace_back(&summary, Rect{block.x, y, block.width, 1});
    }
  }
  const auto pointsOf = [&](const auto& planeOf)
  {
    std::vector<std::vector<std::array<float, 2>>> parts(rows.size());
    threads.ForEach(static_cast<Index>(rows.size()),
                    [&](Index index)
                    {
                      const auto& [summary, row] = rows[index];
                      const std::vector<float> brightness = DecibelsOf(summary->brightness, row);
                      const std::vector<float> values = DecibelsOf(planeOf(*summary), row);
                      const std::vector<float> levels =
                          m_Noise ? NoiseLevels(*summary, row, brightness) : std::vector<float>(row.width);
                      for (Index i = 0; i < row.width; ++i)
                      {
                        if (values[i] > DecibelsOfZero)
                        {
                          parts[index].push_back({brightness[i], values[i] - levels[i]});
                        }
                      }
                    });
    std::vector<std::array<float, 2>> points;
    std::for_each(parts.begin(), parts.end(),
                  [&](const auto& part) { points.insert(points.end(), part.begin(), part.end()); });
    if (static_cast<Index>(points.size()) < FewestPixels)
    {
      throw Error("Too few pixels change from frame to frame: a fit needs ", FewestPixels,
                  ". Use larger frames, a smaller mask, or -estimator published.");
    }
    return points;
  };
  m_Noise.emplace(pointsOf([](const SeriesSummary& summary) -> const Plane<float>& { return summary.noise; }), 0);
  double product = 0;
  double square = 1e-30;
  for (const auto& [summary, row] : rows)
  {
    const auto [own, around] = ExcessesOf(*summary, row);
    for (Index i = 0; i < row.width; ++i)
    {
      if (std::abs(own[i] - around[i]) < 2 * ClearExcess && std::abs(around[i]) < ClearExcess)
      {
        product += own[i] * around[i];
        square += around[i] * around[i];
      }
    }
  }
  m_Trust = static_cast<float>(std::clamp(product / square, 0.0, 1.0));

  for (std::size_t pair = 0; pair < sample[0].peaks.size(); ++pair)
  {
    const auto points =
        pointsOf([&](const SeriesSummary& summary) -> const Plane<float>& { return summary.peaks[pair]; });
    Curve& curve = m_Peaks.emplace_back(points, -1);
    curve.lastSlope = 0;
    std::vector<float> heights(points.size());
    std::transform(points.begin(), points.end(), heights.begin(),
                   [&](const auto& point) { return point[1] - curve(point[0]); });
    m_Weights.push_back(std::max(Quantile(heights, 0.95), 0.01F));
  }
  std::transform(m_Weights.begin(), m_Weights.end(), m_Weights.begin(),
                 [first = m_Weights[0]](float spread) { return first / spread; });
}

std::vector<float> CalibratedSeriesDetector::ExcessNoise(const SeriesSummary& summary, const Rect& row) const
{
  std::vector<float> excess = DecibelsOf(summary.noise, row);
  const std::vector<float> brightness = DecibelsOf(summary.brightness, row);
  std::transform(excess.begin(), excess.end(), brightness.begin(), excess.begin(),
                 [&](float noise, float level)
                 { return noise > DecibelsOfZero ? noise - (*m_Noise)(level) : LeftOut; });
  return excess;
}

CalibratedSeriesDetector::Excesses CalibratedSeriesDetector::ExcessesOf(const SeriesSummary& summary,
                                                                        const Rect& row) const
{
  const Rect wide{row.x - m_Margin, row.y, row.width + 2 * m_Margin, 1};
  std::array rows{ExcessNoise(summary, wide.Moved(0, -m_Margin)), ExcessNoise(summary, wide),
                  ExcessNoise(summary, wide.Moved(0, m_Margin))};
  Excesses excesses{{rows[1].begin() + m_Margin, rows[1].end() - m_Margin}, std::vector<float>(row.width)};
  // The median of eight points follows an edge, and a track through two of them does not move it. A missing point takes
  // the place of its opposite.
  std::array<std::vector<float>, 8> points;
  for (Index point = 0; point < 4; ++point)
  {
    const float* one = &rows[point / 3][point % 3 * m_Margin];
    const float* opposite = &rows[2 - point / 3][(2 - point % 3) * m_Margin];
    const auto either = [](float a, float b) { return std::isnan(a) ? (std::isnan(b) ? 0 : b) : a; };
    points[point].resize(row.width);
    points[7 - point].resize(row.width);
    std::transform(one, one + row.width, opposite, points[point].begin(), either);
    std::transform(opposite, opposite + row.width, one, points[7 - point].begin(), either);
  }
  for (std::size_t round = 0; round < points.size(); ++round)
  {
    for (std::size_t point = round % 2; point + 1 < points.size(); point += 2)
    {
      Order(points[point].data(), points[point + 1].data(), row.width);
    }
  }
  std::transform(points[3].begin(), points[3].end(), points[4].begin(), excesses.around.begin(),
                 [](float a, float b) { return (a + b) / 2; });
  return excesses;
}

std::vector<float> CalibratedSeriesDetector::NoiseLevels(const SeriesSummary& summary, const Rect& row,
                                                         const std::vector<float>& brightness) const
{
  auto [own, levels] = ExcessesOf(summary, row);
  for (Index i = 0; i < row.width; ++i)
  {
    levels[i] *= std::clamp((std::abs(levels[i]) - ChanceExcess) / (ClearExcess - ChanceExcess), m_Trust, 1.0F);
    if (brightness[i] > m_Noise->brightnesses.back() + StructureHeight)
    {
      levels[i] = std::fmax(levels[i], own[i]);
    }
    levels[i] += (*m_Noise)(brightness[i]);
  }
  return levels;
}

void CalibratedSeriesDetector::Contrasts(const SeriesSummary& summary, const Rect& row, float* contrast,
                                         std::uint8_t* best) const
{
  const std::vector<float> brightness = DecibelsOf(summary.brightness, row);
  const std::vector<float> levels = NoiseLevels(summary, row, brightness);
  for (std::size_t pair = 0; pair < m_Peaks.size(); ++pair)
  {
    const std::vector<float> peaks = DecibelsOf(summary.peaks[pair], row);
    for (Index i = 0; i < row.width; ++i)
    {
      const float own = peaks[i] == DecibelsOfZero
                            ? DecibelsOfZero
                            : (peaks[i] - m_Peaks[pair](brightness[i]) - levels[i]) * m_Weights[pair];
      if (pair == 0 || own > contrast[i])
      {
        contrast[i] = own;
        best[i] = static_cast<std::uint8_t>(pair);
      }
    }
  }
}

void CalibratedSeriesDetector::Detect(const SeriesSummary& summary, const Rect& row, const Decisions& decisions,
                                      std::uint8_t* best) const
{
  std::vector<float> contrasts(row.width);
  Contrasts(summary, row, contrasts.data(), best);
  m_Threshold->Apply(row, contrasts.data(), decisions);
  if (decisions.thresholds.WantRow(row.y))
  {
    const std::vector<float> brightness = DecibelsOf(summary.brightness, row);
    const std::vector<float> levels = NoiseLevels(summary, row, brightness);
    const float threshold = m_Threshold->ValueFor(decisions);
    decisions.SetThresholds(row, [&](Index i) { return threshold + levels[i] - (*m_Noise)(brightness[i]); });
  }
}

} // namespace otb::sar
