// SPDX-License-Identifier: Apache-2.0
#include "otbSARSwathSearch.h"

#include "otbSARCandidateFinder.h"
#include "otbSARChannels.h"
#include "otbSARDetectorOptions.h"
#include "otbSARError.h"
#include "otbSARScreening.h"
#include "otbSARSignature.h"

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace otb::sar
{
namespace
{

bool IsCrossPolarised(const InputImage& input)
{
  const std::string polarisation = PolarisationIn(input.Band().label);
  return !polarisation.empty() && polarisation[0] != polarisation[1];
}

/** Of two images, the cross-polarised one; else the second. Land stands out best in it. */
std::size_t CrossPolarisedOf(const InputScene& scene)
{
  return scene.Images().size() > 1 && !IsCrossPolarised(scene.Input(0)) ? 1 : 0;
}

/** The amplitude of the highest value, if the image has 8 bits. */
std::optional<float> HighestOf(const InputImage& input)
{
  GDALDataset* dataset = input.description.dataset.get();
  PixelFormat format = input.radiometry.format;
  if (dataset == nullptr || format.Parts() != 1 || dataset->GetRasterBand(1)->GetRasterDataType() != GDT_Byte)
  {
    return std::nullopt;
  }
  format.component = 0;
  format.noData.reset();
  const float stored = 255;
  float amplitude = 0;
  ToAmplitude(format, &stored, 1, 1, &amplitude);
  return amplitude;
}

/** The blocks that the overview has left in GDAL's cache are the last of the image, and the land needs their room. */
void ReleaseBlockCache()
{
  while (GDALFlushCacheBlock() != FALSE)
  {
  }
#ifdef __GLIBC__
  malloc_trim(0);
#endif
}

ShipScene ShipSceneOf(InputScene& scene)
{
  ShipScene ships{{},      CrossPolarisedOf(scene), scene.Ground(), ShipScale(scene.Ground()),
                  nullptr, scene.GetUserMask(),     std::nullopt};
  for (std::size_t index = 0; index < scene.Images().size(); ++index)
  {
    FloatImage& image = *scene.Unmasked(index);
    // A chip is too small to share out.
    UseOneThread(*image.GetSource());
    ships.amplitudes.push_back(SceneOf(image));
  }
  return ships;
}

ShipRules GetShipRules(const RunContext& context, const Ring& ring)
{
  const ObjectRules rules = GetObjectRules(context.options, context.outputs);
  return {context.options.IsAuto("merge") ? std::nullopt : std::optional(rules.merge), rules.minimumArea,
          rules.maximumArea, rules.mostObjects, ring.guard};
}

/** The amplitude at which an image has a sigma nought of 1, if that is known. Throws Error if its table is damaged. */
std::optional<LookupGrid> CalibrationOf(const InputImage& input)
{
  if (HasWord(input.Band().label, {"sigma0", "sigmanought"}))
  {
    return LookupGrid({{{0, 0}, 1}});
  }
  // A measurement that no longer holds whole counts has been calibrated or scaled by someone else.
  if (input.product && input.product->readCalibration && input.Band().isInteger)
  {
    return input.product->readCalibration(input.radiometry.band);
  }
  return std::nullopt;
}

} // namespace

SwathSearch::SwathSearch(const RunContext& context, InputScene& scene, const DetectorMaker& makeDetector)
  : m_Context(context), m_Scene(scene), m_Ships(ShipSceneOf(scene))
{
  const Options& options = context.options;
  const Ring ring = GetRing(options, m_Ships.scale.ClutterRing());
  const double pfa = options.GetReal("pfa", LowestPfa, HighestPfa);
  m_Rules = GetShipRules(context, ring);
  LogGround(context, scene.Ground());

  FloatImage& image = *scene.Image<FloatImage>(m_Ships.overviewed);
  Scene pixels = SceneOf(image);
  pixels.threads = m_Ships.threads = ThreadsOf(*image.GetSource());
  const Progress::Pointer progress = context.log.StartProgress("Finding the land");
  pixels.progress = [&](double share) { progress->Advance(share); };
  const Overview overview(pixels, HighestOf(scene.Input(m_Ships.overviewed)));
  image.ReleaseData();
  ReleaseBlockCache();
  m_Ships.ceiling = overview.ceiling;
  m_Ships.land =
      std::make_shared<Land>(options.GetChoice<LandSource>("land"), overview, scene.Ground(), pixels.threads);
  progress->Finish();
  context.log.Add(m_Ships.land->Describe());
  if (m_Ships.land->IsEverywhere())
  {
    return;
  }
  if (m_Ships.land->IsAnywhere())
  {
    scene.LeaveOut(m_Ships.land);
  }
  if (overview.ceiling)
  {
    context.log.Note(
        "The image is clipped at 8 bits, so white blobs count as objects even where no pixel passes the threshold.");
  }
  m_Patches.emplace(overview, *m_Ships.land, m_Ships.scale, ring, pfa, pixels.threads);
  m_Detector = DetectorOfPolarisations(options, scene, makeDetector, ring);
  ConfigureDetector(options, *m_Detector, ring);
}

std::vector<Candidate> SwathSearch::Run(OutputFiles& files, DetectionReport* report)
{
  CFARImageFilter& detector = *m_Detector;
  FilterStream stream(files, m_Scene, detector, RastersOf(detector, m_Context.outputs));
  RequestWhatOutputsRead(detector, m_Context.outputs, /*wantsObjects=*/true);
  // Candidates are measured on their chips.
  detector.SetAttributesEnabled(false);
  EstimateStatistics(m_Context.log, detector);

  CandidateFinder finder(m_Ships, m_Rules, std::move(m_Patches.value()));
  const auto collect = [&](const Rect& tile)
  {
    const Decisions decisions{BufferOf(*detector.GetMaskOutput()), BufferOf(*detector.GetScoreOutput())};
    m_Counts.Add(tile, decisions.mask);
    if (report != nullptr)
    {
      report->AddTile(tile, decisions);
    }
    finder.Add(tile, decisions);
  };
  stream.Run(m_Context, m_Scene.Ground().Image(), "Detecting", collect);
  std::vector<Candidate> candidates = finder.Finish();
  m_Context.log.Add(detector.GetThresholdMap().Blindness(detector.GetSpeckleThreshold()));
  if (const std::string range = detector.GetThresholdMap().DescribeRange(); !range.empty())
  {
    m_Context.log.Note(range);
  }
  Screen(candidates);
  Calibrate(candidates);
  return candidates;
}

void SwathSearch::Screen(std::vector<Candidate>& candidates) const
{
  RejectInterference(candidates);
  RejectSidelobes(m_Ships, candidates);
  RejectSpecks(m_Ships, candidates);
  if (!m_Ships.ceiling)
  {
    RejectClutter(m_Detector->GetSpeckleThreshold(), candidates);
  }
  if (const auto faint = std::count_if(candidates.begin(), candidates.end(),
                                       [](const Candidate& each) { return each.reason == Reason::Faint; });
      faint > 0 && !m_Ships.scale.knowsMetres)
  {
    m_Context.log.Warn(Text(faint, " small or grey objects are set aside as faint. If a pixel is 5 m or more, they may "
                                   "be boats: set -pixelsize."));
  }
  if (const auto& product = m_Scene.Input(0).product;
      product && product->PlacesAmbiguities() && m_Ships.ground.IsPlaced())
  {
    RejectAmbiguities(m_Ships, *product, candidates);
    return;
  }
  m_Context.log.Note(
      "The image has no orbit and PRF, so azimuth ambiguities cannot be told from ships. A whole product has them.");
}

void SwathSearch::Calibrate(std::vector<Candidate>& candidates) const
{
  if (const auto& product = m_Scene.Input(0).product)
  {
    SetTimes(*product, m_Ships.ground, candidates);
  }
  const std::size_t count = m_Scene.Images().size();
  for (std::size_t index = 0; index < count && m_Ships.scale.knowsMetres; ++index)
  {
    try
    {
      if (const std::optional<LookupGrid> calibration = CalibrationOf(m_Scene.Input(index)))
      {
        SetCrossSections(index, count > 1 && index == CrossPolarisedOf(m_Scene) ? 1 : 0, *calibration, m_Ships.ground,
                         candidates);
      }
    }
    catch (const Error& error)
    {
      m_Context.log.Warn(Text("Ships get no radar cross-section. ", error.what()));
    }
  }
}

} // namespace otb::sar
