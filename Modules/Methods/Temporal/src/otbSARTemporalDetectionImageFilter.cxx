// SPDX-License-Identifier: Apache-2.0
#include "otbSARTemporalDetectionImageFilter.h"

#include "otbSARCalibratedSeriesDetector.h"
#include "otbSARError.h"

namespace otb::sar
{

constexpr std::size_t MapOutput = 3;
constexpr std::size_t TimeOutput = 4;

TemporalDetectionImageFilter::TemporalDetectionImageFilter()
{
  AddImageOutput<BandsImage>(LeftOut);
  AddImageOutput<FloatImage>(LeftOut);
  SetPfa(DefaultSeriesPfa);
}

BandsImage* TemporalDetectionImageFilter::GetMapOutput()
{
  return OutputAs<BandsImage>(MapOutput);
}

FloatImage* TemporalDetectionImageFilter::GetTimeOutput()
{
  return OutputAs<FloatImage>(TimeOutput);
}

Findings TemporalDetectionImageFilter::Fit()
{
  CheckRange("The threshold", m_Decision.threshold, 0.01, ScoreTable::MaximumScore);
  const bool isCalibrated = GetEstimator() == Estimator::Calibrated;
  Findings findings = PrepareMapper(isCalibrated);
  if (isCalibrated)
  {
    m_Detector = std::make_unique<CalibratedSeriesDetector>(SceneOfFrames(), GetFrameCount(), Mapper(),
                                                            m_Decision.polarity, GetPfa(), findings);
  }
  else
  {
    m_Detector = std::make_unique<PublishedSeriesDetector>(SceneOfFrames(), GetFrameCount(), Mapper(),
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
  if (const Rect pixel{x, y, 1, 1}; pixel.Within(m_Frames[0].rect) == pixel)
  {
    Mapper().Visit(m_Frames, pixel, Threads(1), take);
  }
  return values;
}

void TemporalDetectionImageFilter::FindCrossings(const Rect& row, const std::uint8_t* best)
{
  for (Index x = row.x; x < row.Right(); ++x)
  {
    *m_Crossings.At(x, row.y) =
        *m_Flags.At(x, row.y) == MaskDetection
            ? FindCrossing(Mapper(), SeriesAt(x, row.y), GetKernel().windows[best[x - row.x]], m_Decision.polarity)
            : Crossing{};
  }
}

void TemporalDetectionImageFilter::ApplyRule(const Rect& row, std::uint8_t* mask) const
{
  std::copy_n(m_Flags.At(row.x, row.y), row.width, mask);
  for (Index i = 0; m_Decision.rule == TemporalRule::Neighbourhood && i < row.width; ++i)
  {
    if (mask[i] == MaskDetection && !FollowsTrack(m_Crossings, row.x + i, row.y, m_Decision.azimuth))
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
      std::vector<std::vector<float>> lines;
      for (Index offset = -TrackReach; offset <= TrackReach; ++offset)
      {
        lines.push_back(m_Decision.azimuth == Axis::Rows ? SeriesAt(x, row.y + offset) : SeriesAt(x + offset, row.y));
      }
      *m_Motions.At(x, row.y) = FindMotion(lines, *m_Crossings.At(x, row.y), m_Decision.polarity);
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
  m_Frames = Buffers();
  m_Summary.Compute(Mapper(), m_Decision.polarity, GetEstimator() == Estimator::Calibrated, m_Frames,
                    tested.Padded(DetectorMargin()).Within(ImageRect()), threads);
  m_Flags.Reset(tested);
  m_Scores.Reset(tested);
  m_Crossings.Reset(needsCrossings ? tested : Rect{});
  threads.ForEachRow(tested,
                     [&](const Rect& row)
                     {
                       std::vector<std::uint8_t> best(row.width);
                       m_Detector->Detect(m_Summary, row,
                                          {m_Flags, m_Scores, /*isScoreSparse=*/false, decisions.thresholds},
                                          best.data());
                       if (needsCrossings)
                       {
                         FindCrossings(row, best.data());
                       }
                     });

  m_Motions.Reset(needsMotions ? region : Rect{});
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
    CopyPixels(m_Scores, decisions.score, region);
  }
  for (Index index = 0; index < times.rect.Area(); ++index)
  {
    const Rect pixel = times.rect.Nth(index);
    times.data[index] =
        *decisions.mask.At(pixel.x, pixel.y) == MaskDetection ? CrossingTime(pixel.x, pixel.y) : LeftOut;
  }
  if (const PlaneView<float> map = OutputBuffer<BandsImage>(MapOutput); map.data != nullptr)
  {
    Mapper().WriteMap(m_Frames, threads, map);
  }
}

float TemporalDetectionImageFilter::CrossingTime(Index x, Index y) const
{
  return std::clamp(m_Motions.At(x, y)->time + 1, 1.0F, static_cast<float>(m_Frames.size()));
}

ObjectAttributes TemporalDetectionImageFilter::AttributesOf(Index x, Index y) const
{
  float peak = 0;
  for (const PlaneView<const float>& frame : m_Frames)
  {
    peak = std::max(peak, *frame.At(x, y));
  }
  const Motion& motion = *m_Motions.At(x, y);
  return ObjectAttributes(peak, {motion.weight, motion.weight * motion.delay}, CrossingTime(x, y));
}

double TemporalDetectionImageFilter::PixelsPerFrame(const ObjectAttributes& attributes)
{
  // The crossing times of an object's pixels would not do, since a sidelobe passes at a time of its own.
  const double delay = attributes.Sum(1) / attributes.Sum(0);
  return std::abs(delay) > 0.01 ? 1 / delay : std::numeric_limits<double>::quiet_NaN();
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
