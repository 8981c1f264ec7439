// SPDX-License-Identifier: Apache-2.0
#include "otbSARTemporalDetectionImageFilter.h"

#include "otbSARCalibratedSeriesDetector.h"
#include "otbSARError.h"
#include "otbSARCrossing.h"
#include "otbSARSeriesDetector.h"

namespace otb::sar
{

constexpr std::size_t MapOutput = 3;
constexpr std::size_t TimeOutput = 4;

struct TemporalDetectionImageFilter::State
{
  std::optional<FrameMapper> mapper;
  std::unique_ptr<SeriesDetector> detector;
  /** These describe the region that was last generated. */
  Frames frames;
  SeriesSummary summary;
  Plane<std::uint8_t> flags;
  Plane<float> scores;
  Plane<Crossing> crossings;
  Plane<Motion> motions;
};

TemporalDetectionImageFilter::TemporalDetectionImageFilter() : m_State(std::make_unique<State>())
{
  AddImageOutput<BandsImage>(LeftOut);
  AddImageOutput<FloatImage>(LeftOut);
  SetPfa(DefaultSeriesPfa);
}

TemporalDetectionImageFilter::~TemporalDetectionImageFilter() = default;

BandsImage* TemporalDetectionImageFilter::GetMapOutput()
{
  return OutputAs<BandsImage>(MapOutput);
}

FloatImage* TemporalDetectionImageFilter::GetTimeOutput()
{
  return OutputAs<FloatImage>(TimeOutput);
}

void TemporalDetectionImageFilter::CheckSettings() const
{
  Superclass::CheckSettings();
  CheckRange("The threshold", m_Decision.threshold, 0.01, ScoreTable::MaximumScore);
}

Findings TemporalDetectionImageFilter::Fit()
{
  const bool isCalibrated = GetEstimator() == Estimator::Calibrated;
  Findings findings =
      PrepareMapper(m_State->mapper, SceneOfFrames(), GetFrameCount(), GetKernel(), isCalibrated, GetGreatestShift());
  if (isCalibrated)
  {
    m_State->detector = std::make_unique<CalibratedSeriesDetector>(SceneOfFrames(), GetFrameCount(), *m_State->mapper,
                                                                   m_Decision.polarity, GetPfa(), findings);
  }
  else
  {
    m_State->detector = std::make_unique<PublishedSeriesDetector>(SceneOfFrames(), GetFrameCount(), *m_State->mapper,
                                                                  m_Decision.threshold, findings);
  }
  return findings;
}

Index TemporalDetectionImageFilter::DetectorMargin() const
{
  return GetEstimator() == Estimator::Calibrated ? CalibratedSeriesDetector::Margin(GetKernel().radius) : 0;
}

Index TemporalDetectionImageFilter::RuleMargin() const
{
  return m_Decision.rule == TemporalRule::Neighbourhood ? TrackReach : 0;
}

double TemporalDetectionImageFilter::SpeckleLooks() const
{
  return m_State->detector->SpeckleLooks();
}

Index TemporalDetectionImageFilter::DetectionMargin() const
{
  return GetKernel().radius + std::max(DetectorMargin() + RuleMargin(), TrackReach);
}

Index TemporalDetectionImageFilter::DetectionBytesPerPixel() const
{
  return static_cast<Index>(1 + sizeof(Crossing) + sizeof(Motion) + (3 + GetKernel().windows.size()) * sizeof(float));
}

std::vector<float> TemporalDetectionImageFilter::SeriesAt(Index x, Index y) const
{
  std::vector<float> values;
  const auto take = [&](const Rect& /*pixel*/, const SeriesView& series, const float* shares)
  {
    for (Index frame = 0; shares[0] > 0 && frame < series.frames; ++frame)
    {
      values.push_back(*series[frame]);
    }
  };
  if (const Rect pixel{x, y, 1, 1}; pixel.Within(m_State->frames[0].rect) == pixel)
  {
    m_State->mapper->Visit(m_State->frames, pixel, Threads(1), take);
  }
  return values;
}

void TemporalDetectionImageFilter::FindCrossings(const Rect& row, const std::uint8_t* best)
{
  for (Index x = row.x; x < row.Right(); ++x)
  {
    *m_State->crossings.At(x, row.y) = *m_State->flags.At(x, row.y) == MaskDetection
                                           ? FindCrossing(*m_State->mapper, SeriesAt(x, row.y),
                                                          GetKernel().windows[best[x - row.x]], m_Decision.polarity)
                                           : Crossing{};
  }
}

void TemporalDetectionImageFilter::ApplyRule(const Rect& row, std::uint8_t* mask) const
{
  std::copy_n(m_State->flags.At(row.x, row.y), row.width, mask);
  for (Index i = 0; m_Decision.rule == TemporalRule::Neighbourhood && i < row.width; ++i)
  {
    if (mask[i] == MaskDetection && !FollowsTrack(m_State->crossings, row.x + i, row.y, m_Decision.azimuth))
    {
      mask[i] = MaskClutter;
    }
  }
}

void TemporalDetectionImageFilter::FindMotions(const Rect& row, const std::uint8_t* mask)
{
  for (Index x = row.x; x < row.Right(); ++x)
  {
    if (mask[x - row.x] == MaskDetection)
    {
      const auto fit = [&](bool isDown)
      {
        std::vector<std::vector<float>> lines;
        for (Index offset = -TrackReach; offset <= TrackReach; ++offset)
        {
          lines.push_back(isDown ? SeriesAt(x, row.y + offset) : SeriesAt(x + offset, row.y));
        }
        return FindMotion(lines, *m_State->crossings.At(x, row.y), m_Decision.polarity);
      };
      Motion& motion = *m_State->motions.At(x, row.y) = fit(m_Decision.azimuth == Axis::Rows);
      motion.crossDelay = GetAttributesEnabled() ? fit(m_Decision.azimuth != Axis::Rows).delay : 0;
    }
  }
}

void TemporalDetectionImageFilter::Detect(const Rect& region, const Decisions& decisions)
{
  const Threads threads = ThreadsOf(*this);
  const PlaneView<float> times = OutputBuffer<FloatImage>(TimeOutput);
  const bool needsMotions = GetAttributesEnabled() || times.data != nullptr;
  const bool needsCrossings = needsMotions || RuleMargin() > 0;
  const Rect tested = region.Padded(RuleMargin()).Within(ImageRect());
  m_State->frames = Buffers();
  m_State->summary.Compute(*m_State->mapper, m_Decision.polarity, GetEstimator() == Estimator::Calibrated,
                           m_State->frames, tested.Padded(DetectorMargin()).Within(ImageRect()), threads);
  m_State->flags.Reset(tested);
  m_State->scores.Reset(tested);
  m_State->crossings.Reset(needsCrossings ? tested : Rect{});
  threads.ForEachRow(tested,
                     [&](const Rect& row)
                     {
                       std::vector<std::uint8_t> best(row.width);
                       m_State->detector->Detect(
                           m_State->summary, row,
                           {m_State->flags, m_State->scores, /*isScoreSparse=*/false, decisions.thresholds},
                           best.data());
                       if (needsCrossings)
                       {
                         FindCrossings(row, best.data());
                       }
                     });

  m_State->motions.Reset(needsMotions ? region : Rect{});
  threads.ForEachRow(region,
                     [&](const Rect& row)
                     {
                       ApplyRule(row, decisions.mask.At(row.x, row.y));
                       if (needsMotions)
                       {
                         FindMotions(row, decisions.mask.At(row.x, row.y));
                       }
                     });
  if (decisions.score.data != nullptr)
  {
    CopyPixels(m_State->scores, decisions.score, region);
  }
  for (Index index = 0; index < times.rect.Area(); ++index)
  {
    const Rect pixel = times.rect.Nth(index);
    times.data[index] =
        *decisions.mask.At(pixel.x, pixel.y) == MaskDetection ? CrossingTime(pixel.x, pixel.y) : LeftOut;
  }
  if (const PlaneView<float> map = OutputBuffer<BandsImage>(MapOutput); map.data != nullptr)
  {
    m_State->mapper->WriteMap(m_State->frames, threads, map);
  }
}

float TemporalDetectionImageFilter::CrossingTime(Index x, Index y) const
{
  return std::clamp(m_State->motions.At(x, y)->time + 1, 1.0F, static_cast<float>(m_State->frames.size()));
}

ObjectAttributes TemporalDetectionImageFilter::AttributesOf(Index x, Index y) const
{
  float peak = 0;
  for (const PlaneView<const float>& frame : m_State->frames)
  {
    peak = std::max(peak, *frame.At(x, y));
  }
  const Motion& motion = *m_State->motions.At(x, y);
  // The sidelobes of a strong mover are flagged too, and pass at times of their own. They must not outvote its peak.
  const std::vector<float> series = SeriesAt(x, y);
  const auto [lowest, highest] = std::minmax_element(series.begin(), series.end());
  const double weight = motion.weight * std::pow(*highest - *lowest, 2);
  return ObjectAttributes(peak,
                          {weight, weight * motion.delay, weight * motion.delay * motion.delay, weight * motion.time,
                           weight * motion.crossDelay},
                          CrossingTime(x, y));
}

auto TemporalDetectionImageFilter::ObjectMotionOf(const ObjectAttributes& attributes, double variance)
    -> std::optional<ObjectMotion>
{
  // The crossing times of an object's pixels would not do, since a sidelobe passes at a time of its own.
  const auto mean = [&](std::size_t term) { return attributes.Sum(term) / attributes.Sum(0); };
  const double slowness = std::hypot(mean(1), mean(4));
  const ObjectMotion motion{mean(3), mean(1) / slowness / slowness, mean(4) / slowness / slowness};
  const bool agree = mean(2) - mean(1) * mean(1) < std::pow(0.2 * slowness, 2);
  // In pixels along azimuth: from the first to the last, and how far the mover got between their crossings.
  const double length = std::sqrt(12 * variance + 1) - 1;
  const double way = (attributes.Greatest() - attributes.Least()) * std::abs(motion.alongAzimuth);
  const bool takeTheirTime = length > 0.9 && way > length / 3 && way < 2 * length + 1;
  // The fit tries delays half a frame apart.
  return slowness > 0.4 && agree && takeTheirTime ? std::optional(motion) : std::nullopt;
}

void TemporalDetectionImageFilter::PrintSelf(std::ostream& stream, itk::Indent indent) const
{
  Superclass::PrintSelf(stream, indent);
  const SettingsPrinter print{stream, indent};
  print("Rule", m_Decision.rule, {"neighbourhood", "threshold"});
  print("Polarity", m_Decision.polarity, {"any", "bright", "dark"});
  print("Azimuth", m_Decision.azimuth, {"rows", "columns"});
  print("Threshold", m_Decision.threshold);
}

} // namespace otb::sar
