// SPDX-License-Identifier: Apache-2.0
//
// The plan: take a ClutterSample, and fit a law to the tail of each texture class. Drop the pixels around those that
// the law calls certain targets, and fit again. Turn each law into a CFARThreshold. To detect, compute each pixel's
// LocalContrast and compare it with the threshold of its class.
#include "otbSARCalibratedCFAR.h"

#include "otbSARError.h"

namespace otb::sar
{
namespace
{

// The user is warned of a rounding step above this share of TailUnits::scale, and of a scale above this many dB.
// Single-look speckle has a scale of 5 dB.
constexpr double CoarseRounding = 0.25;
constexpr double WidestClutter = 30;
// In dB. The level around a ship is often this far above the typical one.
constexpr double LevelMargin = 3;

struct ClassFit
{
  ContrastLaw law;
  TailUnits units;
  DecibelHistogram contrasts;
  /** The class whose pixels these are. One that borrows a law has another's. */
  std::size_t source = 0;
};

std::vector<std::optional<ClassFit>> FitEach(const std::vector<DecibelHistogram>& histograms,
                                             const ClutterSample& clutter, const CalibratedCFAR::Fitter& fitter,
                                             const Threads& threads)
{
  std::vector<std::optional<ClassFit>> fits(histograms.size());
  const std::vector<std::optional<double>> spreads = clutter.TextureSpreads();
  const Threads share(static_cast<unsigned>(threads.Count() / static_cast<Index>(fits.size())));
  threads.ForEach(static_cast<Index>(fits.size()),
                  [&](Index index)
                  {
                    const DecibelHistogram& histogram = histograms[index];
                    if (const std::optional<TailUnits> units = TailUnits::Of(histogram))
                    {
                      fits[index] = {fitter({histogram, *units, clutter.RoundingInDecibels(), spreads[index], share}),
                                     *units, histogram, static_cast<std::size_t>(index)};
                    }
                  });
  return fits;
}

/** A class without speckle, such as a saturated or painted area, borrows the law of the next rougher one. */
std::vector<ClassFit> FitClasses(const ClutterSample& clutter, int side, const CalibratedCFAR::Fitter& fitter,
                                 const Threads& threads)
{
  const std::vector<DecibelHistogram> histograms = clutter.Histograms(side);
  const std::vector<std::optional<ClassFit>> own = FitEach(histograms, clutter, fitter, threads);
  if (!own.back())
  {
    throw Error("The image has no speckle: nearly all its pixels equal their surroundings, so there is no clutter "
                "to fit. Check -channel and -nodata, and use an image that is neither constant nor saturated.");
  }
  std::vector<ClassFit> fits(own.size());
  for (std::size_t index = fits.size(); index-- > 0;)
  {
    fits[index] = own[index] ? *own[index] : fits[index + 1];
  }
  return fits;
}

/** In dB. A crowd's skirts may have passed for a long tail, so the stretch is left out, and a lower height will do
 * where nearly all that is above it is targets. */
double HeightOfCertainTargets(const ClassFit& fit)
{
  // No more than 3 pixels of the largest sample pass the threshold for the first rate by chance.
  constexpr double rarest = 1e-7;
  constexpr double commonest = 1e-4;
  constexpr double leastExcess = 50;
  ContrastLaw law = fit.law;
  law.fit.stretch = {};
  const double lower = law.Threshold(commonest, fit.units);
  const Index above = fit.contrasts.Count(BinOfThreshold(lower), FixedLimit + 1);
  const double certain = law.Threshold(rarest, fit.units);
  return static_cast<double>(above) > leastExcess * commonest * static_cast<double>(fit.contrasts.Total())
             ? std::min(certain, std::max(lower, SpeckleThreshold(LooksOfScale(fit.units.scale), rarest)))
             : certain;
}

void RefitWithoutTargets(ClutterSample& clutter, int side, const CalibratedCFAR::Fitter& fitter, const Threads& threads,
                         std::vector<ClassFit>& fits)
{
  std::vector<double> thresholds(fits.size());
  std::transform(fits.begin(), fits.end(), thresholds.begin(), HeightOfCertainTargets);
  if (clutter.DropAroundTargets(thresholds, side) == 0)
  {
    return;
  }
  const std::vector<std::optional<ClassFit>> cleaned = FitEach(clutter.Histograms(side), clutter, fitter, threads);
  for (std::size_t index = 0; index < fits.size(); ++index)
  {
    // Among crowded targets too little may be left, and the first fit stands. It stands too if the body has
    // narrowed, since then it was the rough part of a mixed class that went.
    if (cleaned[index] && cleaned[index]->contrasts.Total() > fits[index].contrasts.Total() / 4 &&
        cleaned[index]->units.scale > 0.85 * fits[index].units.scale)
    {
      fits[index] = *cleaned[index];
    }
  }
}

/** A class between two others that no law follows to its end is a mixture of them, such as the cells of a coast. It
 * takes the law of the rougher. */
void ReplaceMixedClasses(std::vector<ClassFit>& fits)
{
  for (std::size_t index = fits.size() - 1; index-- > 1;)
  {
    if (const TailFit& fit = fits[index].law.fit;
        !fit.followsBody || fit.stretch.Highest() >= TailStretch::GreatestRise)
    {
      fits[index] = fits[index + 1];
    }
  }
}

/** What keeps a fit from holding its rate, or from finding targets. `threshold` is a contrast in dB. */
std::vector<std::string> AllDoubtsAbout(const ClassFit& fit, const ClutterSample& clutter, double threshold,
                                        const std::string& remedy)
{
  std::vector<std::string> doubts = DoubtsAbout(fit.law, fit.contrasts, fit.units, remedy);
  if (clutter.RoundingInDecibels() > CoarseRounding * fit.units.scale)
  {
    doubts.emplace_back("The clutter takes only a few distinct values, so no threshold can give the false-alarm rate "
                        "exactly. Use a product with finer values.");
  }
  if (const auto headroom = clutter.Headroom(); headroom && threshold - fit.units.centre + LevelMargin > *headroom)
  {
    doubts.push_back(
        Text("The pixels are clipped ", std::lround(*headroom),
             " dB above the typical one, which is near or below the threshold, so even the brightest targets may "
             "be missed. Raise -pfa, or use the unclipped product."));
  }
  if (fit.units.scale > WidestClutter)
  {
    doubts.push_back(Text("The clutter spreads over ", std::lround(2 * fit.units.scale),
                          " dB, as no radar image does. Check -inscale, and that the band declares its scale factor."));
  }
  return doubts;
}

} // namespace

Findings CalibratedCFAR::Fit(const SceneWith<Statistic>& scene, const Settings& settings, const Fitter& fitter)
{
  ClutterSample clutter(scene, settings.sampling);
  m_ContrastSettings = clutter.ContrastSettings();
  m_HasOwnTexture = settings.sampling.hasOwnTexture;
  m_Classes = clutter.Classes();
  m_Thresholds.clear();
  Findings findings = clutter.DoubtsAboutClasses();
  for (const auto& [side, prefix] : settings.sides)
  {
    std::vector<ClassFit> fits = FitClasses(clutter, side, fitter, scene.threads);
    RefitWithoutTargets(clutter, side, fitter, scene.threads, fits);
    m_SpeckleLooks = LooksOfScale(fits[0].units.scale);
    ReplaceMixedClasses(fits);
    std::vector<CFARThreshold>& thresholds = m_Thresholds[side];
    for (const ClassFit& fit : fits)
    {
      const float threshold =
          thresholds.emplace_back(TableOf(fit.law, fit.units, static_cast<double>(settings.sides.size())), settings.pfa)
              .Value();
      const std::string heading = Text(prefix, "Clutter class ", thresholds.size(), " of ", fits.size());
      if (fit.source + 1 != thresholds.size())
      {
        findings.notes.push_back(Text(heading, " takes the law of class ", fit.source + 1, "."));
        continue;
      }
      findings.notes.push_back(Text(heading, ", fitted to ", fit.contrasts.Total(), " pixels: ", fit.law.name));
      findings.Add({fit.law.details, AllDoubtsAbout(fit, clutter, threshold, settings.remedy)}, prefix);
      if (const double rise = fit.law.fit.stretch.Highest(); rise > 0)
      {
        findings.notes.push_back(Text("  tail: stretched by up to ", rise, " dB"));
      }
      findings.notes.push_back(Text("  threshold: ", threshold, " dB above the local level"));
    }
  }
  return findings;
}

void CalibratedCFAR::Detect(const Statistic& statistic, const Rect& image, const Rect& region, const Threads& threads,
                            const Decisions& decisions)
{
  m_Contrast.Prepare(m_ContrastSettings, statistic.amplitude, image, region, threads,
                     NeedsTexture() ? Texture::AreaOf(region, image, m_HasOwnTexture) : Rect{});
  const ClassMap classes(m_Classes, {m_Contrast.Coarse(), image, statistic.texture}, region, threads);
  const auto detectRow = [&](const Rect& row, const float* contrasts, const float* levels)
  {
    const auto detectRun = [&](int textureClass, const Rect& run)
    {
      const float* contrast = contrasts + (run.x - row.x);
      if (statistic.sides.data == nullptr)
      {
        m_Thresholds.at(0)[textureClass].Apply(run, contrast, decisions);
      }
      else
      {
        DetectBySide(textureClass, run, contrast, statistic.sides.At(run.x, run.y), decisions);
      }
      if (decisions.thresholds.WantRow(run.y))
      {
        SetThresholds(textureClass, run, levels + (run.x - row.x), decisions);
      }
    };
    classes.ForEachRun(row, detectRun);
  };
  const float least = LeastThatMatters(decisions);
  const auto wantsRow = [&](Index y) { return least <= 0 || decisions.thresholds.WantRow(y); };
  const PlaneView<float> scores = decisions.WantsAllScores() ? decisions.score : PlaneView<float>();
  m_Contrast.Visit(threads, {least, decisions.mask, scores, wantsRow}, detectRow);
}

float CalibratedCFAR::LeastThatMatters(const Decisions& decisions) const
{
  // With more than one pixel in 100 to test, hardly a vector could be skipped.
  if (decisions.WantsAllScores() && decisions.leastScore < 2)
  {
    return 0;
  }
  float least = std::numeric_limits<float>::infinity();
  for (const auto& [side, thresholds] : m_Thresholds)
  {
    for (const CFARThreshold& threshold : thresholds)
    {
      least = std::min(least, threshold.LeastThatMatters(decisions));
    }
  }
  return least;
}

void CalibratedCFAR::SetThresholds(int textureClass, const Rect& run, const float* levels,
                                   const Decisions& decisions) const
{
  float threshold = std::numeric_limits<float>::lowest();
  for (const auto& [side, thresholds] : m_Thresholds)
  {
    threshold = std::max(threshold, thresholds[textureClass].ValueFor(decisions));
  }
  // Chance stays under half the target height, even at the border. Under 3 dB a loss matters little, and from 8 dB on
  // it matters however rough the clutter is.
  const float deadBand = StepsPerDecibel * std::clamp(m_ContrastSettings.targetHeight / 2, 3.0F, 8.0F);
  decisions.SetThresholds(
      run, [&](Index i) { return threshold + m_Contrast.Coarse().DepthUnder(levels[i], run.x + i, run.y, deadBand); });
}

void CalibratedCFAR::DetectBySide(int textureClass, const Rect& run, const float* contrast, const std::uint8_t* sides,
                                  const Decisions& decisions) const
{
  const auto thresholdOf = [&](int side)
  { return m_Thresholds.count(side) > 0 ? &m_Thresholds.at(side)[textureClass] : nullptr; };
  CFARThreshold::ApplyBySide({thresholdOf(0), thresholdOf(1)}, run, contrast, sides, decisions);
}

} // namespace otb::sar
