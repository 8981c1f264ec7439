// SPDX-License-Identifier: Apache-2.0
#include "otbSARGMMDetectionImageFilter.h"

#include "otbSARContrastSurvey.h"
#include "otbSARError.h"
#include "otbSARExpectationMaximisation.h"
#include "otbSARTailFit.h"

#include <cmath>

namespace otb::sar
{
namespace
{

// Under this, the fitted tail is uncertain by more than a factor of 2 at a rate of 1e-5.
constexpr Index FewPixels = 50000;

// Both concern TailLaw::scale, which is 5 dB for single-look speckle: a step as a share of it, and its own dB.
constexpr double CoarseRounding = 0.25;
constexpr double WidestClutter = 30;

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

/** A class without speckle, such as a saturated or painted area, borrows the law of the next rougher one. */
std::vector<TailFit> FitClasses(const ContrastSurvey& survey, int components)
{
  const std::vector<DecibelHistogram> histograms = survey.Histograms();
  std::vector<TailFit> fits(histograms.size());
  std::optional<TailFit> fit;
  for (std::size_t index = histograms.size(); index-- > 0;)
  {
    if (auto own = FitTail(histograms[index], components, survey.RoundingInDecibels()))
    {
      fit = std::move(own);
    }
    if (!fit)
    {
      throw Error("The image has no speckle: nearly all its pixels equal their surroundings, so there is no clutter "
                  "to fit. Check -channel and -nodata, and use an image that is neither constant nor saturated.");
    }
    fits[index] = {fit->law, histograms[index].Total(), fit->followsTail};
  }
  return fits;
}

/** What keeps a fit from holding its rate, or from finding targets. `threshold` is a contrast in dB. */
std::vector<std::string> DoubtsAbout(const TailFit& fit, const ContrastSurvey& survey, double threshold)
{
  std::vector<std::string> doubts;
  if (!fit.followsTail)
  {
    doubts.emplace_back("That mixture fits its clutter badly, so the rate may not hold there and targets may be "
                        "missed. Mask land and crowded harbours.");
  }
  if (fit.pixels < FewPixels)
  {
    doubts.push_back(Text("The clutter law rests on only ", fit.pixels,
                          " pixels, so low false-alarm rates are approximate. A larger image mends that."));
  }
  if (survey.RoundingInDecibels() > CoarseRounding * fit.law.scale)
  {
    doubts.emplace_back("The clutter takes only a few distinct values, so no threshold can give the false-alarm rate "
                        "exactly. Use a product with finer values.");
  }
  if (const auto headroom = survey.Headroom(); headroom && threshold - fit.law.centre > *headroom)
  {
    doubts.push_back(Text("The pixels are clipped ", std::lround(*headroom),
                          " dB above the typical one, which is below that threshold, so even the brightest targets may "
                          "be missed. Raise -pfa, or use the unclipped product."));
  }
  if (fit.law.scale > WidestClutter)
  {
    doubts.push_back(Text("The clutter spreads over ", std::lround(2 * fit.law.scale),
                          " dB, as no radar image does. Check -inscale, and that the band declares its scale factor."));
  }
  return doubts;
}

void Append(std::vector<std::string>& lines, const std::vector<std::string>& more)
{
  lines.insert(lines.end(), more.begin(), more.end());
}

} // namespace

Report GMMDetectionImageFilter::Fit(const Scene& scene)
{
  if (m_Components < 1 || m_Components > MaximumComponents)
  {
    throw Error("The mixture has ", m_Components, " components. Give it from 1 to ", MaximumComponents, ".");
  }
  m_AmplitudeMixture = {};
  m_Verdicts.clear();
  return GetEstimator() == Estimator::Published ? FitPublished(scene) : FitCalibrated(scene);
}

Report GMMDetectionImageFilter::FitPublished(const Scene& scene)
{
  const auto bins = HistogramOfAllPixels(scene).Bins();
  if (bins.empty())
  {
    throw Error("No pixel is left to test: all are no-data or masked. Check -nodata and -mask.");
  }
  m_AmplitudeMixture = FitByExpectationMaximisation(bins, m_Components);

  // A table in decibels resolves a narrow clutter component and a wide target component alike.
  const auto logSurvival = [&](double decibels)
  { return m_AmplitudeMixture.LogSurvival(std::pow(10.0, decibels / 20)); };
  const double lowest = 20 * std::log10(std::max(m_AmplitudeMixture.Threshold(HighestPfa), bins[1].mean)) - 60;
  const double highest = 20 * std::log10(std::max(m_AmplitudeMixture.Threshold(LowestPfa), bins.back().mean)) + 1;
  m_Verdicts.emplace_back(ScoreTable(logSurvival, lowest, highest), GetPfa());

  Report report;
  report.findings.emplace_back("Gaussian mixture of the amplitudes of the whole image, fitted by EM:");
  Append(report.findings, m_AmplitudeMixture.Describe());
  report.findings.push_back(Text("  threshold: amplitude ", m_AmplitudeMixture.Threshold(GetPfa())));
  report.warnings.emplace_back("The published estimator uses one threshold and no ring, and does not hold the "
                               "false-alarm rate. Use -estimator calibrated for that.");
  return report;
}

Report GMMDetectionImageFilter::FitCalibrated(const Scene& scene)
{
  ContrastSurvey survey(scene, GetRing());
  m_ContrastSettings = survey.ContrastSettings();
  m_Classes = survey.Classes();

  std::vector<TailFit> fits = FitClasses(survey, m_Components);
  std::vector<double> targetThresholds(fits.size());
  std::transform(fits.begin(), fits.end(), targetThresholds.begin(),
                 [](const TailFit& fit) { return fit.law.Threshold(TailFitDepth); });
  if (survey.DropAroundTargets(targetThresholds) > 0)
  {
    // Among crowded targets too little may be left, and the first fit stands.
    const std::vector<DecibelHistogram> cleaned = survey.Histograms();
    for (std::size_t index = 0; index < fits.size(); ++index)
    {
      if (cleaned[index].Total() > fits[index].pixels / 4)
      {
        fits[index] = FitTail(cleaned[index], m_Components, survey.RoundingInDecibels()).value_or(fits[index]);
      }
    }
  }

  Report report;
  for (const TailFit& fit : fits)
  {
    const TailLaw& law = fit.law;
    const double highest = std::max(law.centre + 64 * law.scale, law.Threshold(LowestPfa) + 1);
    const ScoreTable table([&](double contrast) { return law.LogSurvival(contrast); }, law.centre - 8 * law.scale,
                           highest);
    m_Verdicts.emplace_back(table, GetPfa());

    report.findings.push_back(Text("Gaussian mixture of clutter class ", m_Verdicts.size(), " of ", fits.size(),
                                   ", fitted to ", fit.pixels, " pixels (centre ", law.centre, " dB, scale ", law.scale,
                                   " dB, bend ", law.bend, "):"));
    Append(report.findings, law.mixture.Describe());
    report.findings.push_back(Text("  threshold: ", m_Verdicts.back().Threshold(), " dB above the local level"));
    Append(report.warnings, DoubtsAbout(fit, survey, m_Verdicts.back().Threshold()));
  }
  return report;
}

Index GMMDetectionImageFilter::DetectionMargin() const
{
  return GetEstimator() == Estimator::Published ? 0 : ContrastSurvey::Margin(GetRing());
}

void GMMDetectionImageFilter::Detect(const PlaneView<const float>& amplitude, const Rect& region,
                                     const PlaneView<std::uint8_t>& mask, const PlaneView<float>& score)
{
  const Threads threads = ThreadsOf(*this);
  if (GetEstimator() == Estimator::Published)
  {
    threads.ForEachRow(region,
                       [&](const Rect& row)
                       {
                         std::vector<float> decibels(row.width);
                         ToDecibels(amplitude.At(row.x, row.y), row.width, decibels.data());
                         m_Verdicts[0].Apply(row, decibels.data(), mask, score);
                       });
    return;
  }

  const Rect image = WholeImage(*GetInput());
  const ClassMap classes(m_Classes, amplitude, image, region, threads);
  m_Contrast.Prepare(m_ContrastSettings, amplitude, image, region, threads);
  m_Contrast.Visit(threads,
                   [&](const Rect& row, const float* contrast)
                   {
                     classes.ForEachRun(row,
                                        [&](int textureClass, const Rect& run) {
                                          m_Verdicts[textureClass].Apply(run, contrast + (run.x - row.x), mask, score);
                                        });
                   });
}

} // namespace otb::sar
