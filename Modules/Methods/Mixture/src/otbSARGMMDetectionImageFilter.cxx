// SPDX-License-Identifier: Apache-2.0
#include "otbSARGMMDetectionImageFilter.h"

#include "otbSARError.h"
#include "otbSARExpectationMaximisation.h"
#include "otbSARMixtureTail.h"
#include "otbSARCalibratedCFAR.h"
#include "otbSARGaussianMixture.h"

#include <cmath>

namespace otb::sar
{
namespace
{

AmplitudeHistogram HistogramOfAllPixels(const Scene& scene)
{
  constexpr Index tilePixels = 2 << 20;
  const Index width = std::min(scene.image.width, tilePixels);
  const Index height = tilePixels / width;
  const Index workers = std::min<Index>(scene.threads.Count(), 8);
  std::vector<AmplitudeHistogram> histograms(workers);
  for (Index y = 0; y < scene.image.height; y += height)
  {
    for (Index x = 0; x < scene.image.width; x += width)
    {
      const Rect tile = Rect{x, y, width, height}.Within(scene.image);
      const auto amplitude = scene.read(tile);
      scene.threads.ForEach(workers,
                            [&](Index worker)
                            {
                              for (Index row = y + worker; row < tile.Bottom(); row += workers)
                              {
                                histograms[worker].Add(amplitude.At(x, row), tile.width);
                              }
                            });
    }
    scene.progress(static_cast<double>(y + height) / static_cast<double>(scene.image.height));
  }
  std::for_each(histograms.begin() + 1, histograms.end(), [&](const auto& other) { histograms[0].Merge(other); });
  return histograms[0];
}

} // namespace

struct GMMDetectionImageFilter::State
{
  std::optional<CFARThreshold> publishedThreshold;
  CalibratedCFAR calibrated;
};

GMMDetectionImageFilter::GMMDetectionImageFilter() : m_State(std::make_unique<State>())
{
}

GMMDetectionImageFilter::~GMMDetectionImageFilter() = default;

void GMMDetectionImageFilter::CheckSettings() const
{
  Superclass::CheckSettings();
  CheckRange("The number of components", m_Components, 1, MaximumComponents);
}

Findings GMMDetectionImageFilter::Fit()
{
  m_State->publishedThreshold.reset();
  const Scene scene = SceneOfInputs([this] { return Amplitudes(); });
  return GetEstimator() == Estimator::Published ? FitPublished(scene) : FitCalibrated(scene);
}

Findings GMMDetectionImageFilter::FitPublished(const Scene& scene)
{
  const auto bins = HistogramOfAllPixels(scene).Bins();
  if (bins.empty())
  {
    throw Error("No pixel is left to test: all are no-data or masked. Check -nodata and -mask.");
  }
  const GaussianMixture mixture = FitByExpectationMaximisation(bins, m_Components);

  // A table in decibels resolves a narrow clutter component and a wide target component alike.
  const auto logSurvival = [&](double decibels) { return mixture.LogSurvival(std::pow(10.0, decibels / 20)); };
  const double lowest = 20 * std::log10(std::max(mixture.Threshold(HighestPfa), bins[1].mean)) - 60;
  const double highest = 20 * std::log10(std::max(mixture.Threshold(LowestPfa), bins.back().mean)) + 1;
  m_State->publishedThreshold.emplace(ScoreTable(logSurvival, lowest, highest), GetPfa());

  Findings findings;
  findings.notes.emplace_back("Gaussian mixture of the amplitudes of the whole image, fitted by EM:");
  findings.Add({mixture.Describe(), {}});
  findings.notes.push_back(Text("  threshold: amplitude ", mixture.Threshold(GetPfa())));
  findings.warnings.emplace_back("The published estimator uses one threshold and no ring, and does not hold the "
                                 "false-alarm rate. Use -estimator calibrated for that.");
  return findings;
}

Findings GMMDetectionImageFilter::FitCalibrated(const Scene& scene)
{
  const auto read = [&](const Rect& rect) { return Statistic{scene.read(rect)}; };
  const auto fitter = [&](const ClassSample& sample) { return FitMixtureLaw(sample, m_Components); };
  CalibratedCFAR::Settings settings;
  settings.sampling.ring = GetRing();
  settings.pfa = GetPfa();
  return m_State->calibrated.Fit(scene.Through(read), settings, fitter);
}

double GMMDetectionImageFilter::SpeckleLooks() const
{
  return m_State->calibrated.SpeckleLooks();
}

Index GMMDetectionImageFilter::DetectionMargin() const
{
  return GetEstimator() == Estimator::Published ? 0 : CalibratedCFAR::Margin(GetRing(), /*hasOwnTexture=*/false);
}

Index GMMDetectionImageFilter::DetectionBytesPerPixel() const
{
  return CalibratedCFAR::BytesPerPixel;
}

void GMMDetectionImageFilter::Detect(const Rect& region, const Decisions& decisions)
{
  const PlaneView<const float> amplitude = Amplitudes();
  const Threads threads = ThreadsOf(*this);
  if (m_State->publishedThreshold)
  {
    m_State->publishedThreshold->ApplyToAmplitudes(amplitude, region, threads, decisions);
    return;
  }
  m_State->calibrated.Detect({amplitude}, ImageRect(), region, threads, decisions);
}

void GMMDetectionImageFilter::PrintSelf(std::ostream& stream, itk::Indent indent) const
{
  Superclass::PrintSelf(stream, indent);
  const SettingsPrinter print{stream, indent};
  print("Components", m_Components);
}

} // namespace otb::sar
