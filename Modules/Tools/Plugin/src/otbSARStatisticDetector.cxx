// SPDX-License-Identifier: Apache-2.0
#include "otbSARStatisticDetector.h"

#include "otbSARCalibratedCFAR.h"
#include "otbSARGMMDetectionImageFilter.h"
#include "otbSARGivenLaw.h"
#include "otbSARMixtureTail.h"

namespace otb::sar
{

struct StatisticDetector::State
{
  CalibratedCFAR calibrated;
  Plane<float> statistic;
};

StatisticDetector::StatisticDetector() : m_State(std::make_unique<State>())
{
}

StatisticDetector::~StatisticDetector() = default;

std::optional<ClutterLaw> StatisticDetector::Law() const
{
  return std::nullopt;
}

void StatisticDetector::CheckSettings() const
{
  Superclass::CheckSettings();
  CheckRange("The radius of the statistic", StatisticRadius(), 0, MaximumStatisticRadius);
  if (GetEstimator() != Estimator::Calibrated)
  {
    throw Error("This detector has no published procedure. Use -estimator calibrated.");
  }
  if (StatisticRadius() > GetRing().GuardRadius())
  {
    throw Error("The statistic spreads a target over ", 2 * StatisticRadius() + 1,
                " pixels, which is more than the guard of ", GetRing().guard,
                ", so it would hide itself. Raise -guard and -window.");
  }
}

void StatisticDetector::ComputeBlock(const PlaneView<const float>& amplitudes, const Rect& block) const
{
  Plane<float> padded(block.Padded(StatisticRadius()));
  padded.Fill(LeftOut);
  CopyPixels(amplitudes, padded, padded.rect.Within(amplitudes.rect));
  Plane<float> values(block);
  values.Fill(-1); // So that a pixel which is not written is noticed.
  try
  {
    ComputeStatistic(padded, values);
  }
  catch (const itk::ExceptionObject& failure)
  {
    throw Error("The statistic of ", GetNameOfClass(), " has failed: ", failure.GetDescription());
  }
  for (Index y = block.y; y < block.Bottom(); ++y)
  {
    const float* own = values.At(block.x, y);
    const float* amplitude = padded.At(block.x, y);
    float* kept = m_State->statistic.At(block.x, y);
    int faults = 0;
    for (Index i = 0; i < block.width; ++i)
    {
      kept[i] = std::isnan(amplitude[i]) ? LeftOut : own[i];
      faults += static_cast<int>(kept[i] < 0) + static_cast<int>(kept[i] > std::numeric_limits<float>::max());
    }
    if (faults > 0)
    {
      throw Error("The statistic of ", GetNameOfClass(), " is negative, infinite or unset in row ", y,
                  ". Check the detector's settings; its ComputeStatistic must give each pixel an amplitude or NaN.");
    }
  }
}

PlaneView<const float> StatisticDetector::StatisticOf(const PlaneView<const float>& amplitudes, const Rect& region)
{
  constexpr Index side = 256;
  m_State->statistic.Reset(region);
  const Rect blocks = region.Cells(side);
  ThreadsOf(*this).ForEach(blocks.Area(), [&](Index index)
                           { ComputeBlock(amplitudes, blocks.Nth(index).Pixels(side).Within(region)); });
  return m_State->statistic;
}

Findings StatisticDetector::Fit()
{
  const Scene scene = SceneOfInputs([this] { return Amplitudes(); });
  const auto read = [&](const Rect& rect)
  { return Statistic{StatisticOf(scene.read(rect.Padded(StatisticRadius()).Within(scene.image)), rect)}; };
  const auto fitter = [law = Law()](const ClassSample& sample)
  { return law ? FitGivenLaw(sample, *law) : FitMixtureLaw(sample, GMMDetectionImageFilter::DefaultComponents); };
  CalibratedCFAR::Settings settings;
  settings.sampling.ring = GetRing();
  settings.sampling.spread = StatisticRadius();
  settings.pfa = GetPfa();
  Findings findings = m_State->calibrated.Fit(scene.Through(read), settings, fitter);
  if (const std::optional<ClutterLaw> law = Law(); law && !findings.warnings.empty())
  {
    findings.warnings.push_back(Text("The detector's own law, ", law->name,
                                     ", may not suit its statistic on this clutter. Then the false-alarm rate does not "
                                     "hold: compare with SARGMMDetection."));
  }
  return findings;
}

double StatisticDetector::SpeckleLooks() const
{
  return m_State->calibrated.SpeckleLooks();
}

Index StatisticDetector::DetectionMargin() const
{
  return StatisticRadius() + CalibratedCFAR::Margin(GetRing(), /*hasOwnTexture=*/false);
}

Index StatisticDetector::DetectionBytesPerPixel() const
{
  return CalibratedCFAR::BytesPerPixel + Index{sizeof(float)};
}

void StatisticDetector::Detect(const Rect& region, const Decisions& decisions)
{
  const Rect rings = region.Padded(DetectionMargin() - StatisticRadius()).Within(ImageRect());
  m_State->calibrated.Detect({StatisticOf(Amplitudes(), rings)}, ImageRect(), region, ThreadsOf(*this), decisions);
}

} // namespace otb::sar
