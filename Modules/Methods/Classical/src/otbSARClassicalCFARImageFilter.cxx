// SPDX-License-Identifier: Apache-2.0
#include "otbSARClassicalCFARImageFilter.h"

#include "otbSARError.h"
#include "otbSARSampleGrid.h"
#include "otbSARSpeckleSample.h"
#include "otbSARClassicalDetector.h"

namespace otb::sar
{

struct ClassicalCFARImageFilter::State
{
  std::optional<ClassicalDetector> detector;
};

ClassicalCFARImageFilter::ClassicalCFARImageFilter() : m_State(std::make_unique<State>())
{
}

ClassicalCFARImageFilter::~ClassicalCFARImageFilter() = default;

void ClassicalCFARImageFilter::CheckSettings() const
{
  Superclass::CheckSettings();
  CheckRange("The number of looks", m_Looks.value_or(1), 0.1, KLaw::MaximumShape);
}

Findings ClassicalCFARImageFilter::Fit()
{
  const Scene scene = SceneOfInputs([this] { return Amplitudes(); });
  const SpeckleSample sample(scene);
  const KLaw textured = KLaw::Estimate(sample.moments, m_Looks);
  const double looks = m_Looks.value_or(m_Method == CFARMethod::K
                                            ? textured.looks
                                            : std::clamp(ShapeFor(sample.moments.logDeficit), 0.1, KLaw::MaximumShape));
  ClassicalDetector::Settings settings{};
  settings.method = m_Method;
  settings.ring = GetRing();
  settings.pfa = GetPfa();
  settings.scene = {looks, textured.order};
  settings.allowsForRing = GetEstimator() == Estimator::Calibrated;
  settings.takesIntensity = m_TakesIntensity;
  settings.unit = sample.unit;
  m_State->detector.emplace(settings);
  m_SceneLooks = looks;

  Findings findings;
  if (m_Method == CFARMethod::Gaussian)
  {
    findings.notes.push_back(Text("The ", m_TakesIntensity ? "intensities" : "amplitudes", " are taken as Gaussian."));
  }
  else if (m_Method != CFARMethod::LogNormal && m_Method != CFARMethod::Weibull)
  {
    findings.notes.push_back(
        Text("Looks: ", looks, m_Looks ? ", as given." : ", as estimated.",
             m_Method == CFARMethod::K ? Text(" The scene's texture has an order of ", textured.order, ".") : ""));
  }
  findings.Add(CheckRate(scene));
  return findings;
}

Findings ClassicalCFARImageFilter::CheckRate(const Scene& scene) const
{
  // Common enough to be counted in a small sample, and for targets not to matter much.
  constexpr double rate = 1e-3;
  Index tested = 0;
  Index flagged = 0;
  const auto visit = [&](const Rect& block)
  {
    const Plane<std::uint8_t> mask(block);
    const Plane<float> scores(block);
    m_State->detector->Detect(scene.read(block.Padded(DetectionMargin()).Within(scene.image)), block, scene.threads,
                              {mask, scores, /*isScoreSparse=*/false, /*thresholds=*/{}, -std::log10(rate)});
    const Index added = std::count_if(scores.data, scores.data + block.Area(), [](float score) { return score >= 0; });
    flagged +=
        std::count_if(scores.data, scores.data + block.Area(), [&](float score) { return score >= -std::log10(rate); });
    tested += added;
    return added;
  };
  SampleBlocks(scene.image, 256, 1 << 19, visit);
  if (tested == 0)
  {
    throw Error("No pixel has clutter in its ring. Use a larger image, a smaller -guard or a smaller mask.");
  }
  const double expected = rate * static_cast<double>(tested);
  const std::string finding = Text("In a sample of ", tested, " pixels, ", flagged, " pass the threshold for ", rate,
                                   ", against ", expected, " expected.");
  if (expected > 30 && (flagged > 2 * expected || flagged < expected / 2))
  {
    return {{},
            {finding + " Unless these are targets, the clutter does not follow this method's law, and the rate does "
                       "not hold. Ask SARClutterFit, or use SARGMMDetection."}};
  }
  return {{finding}, {}};
}

Index ClassicalCFARImageFilter::DetectionMargin() const
{
  return GetRing().OuterRadius();
}

Index ClassicalCFARImageFilter::DetectionBytesPerPixel() const
{
  // For the blocks of columns in hand, which with many threads are all of a tile.
  return m_Method == CFARMethod::OrderedStatistic ? 8 : 0;
}

void ClassicalCFARImageFilter::Detect(const Rect& region, const Decisions& decisions)
{
  m_State->detector->Detect(Amplitudes(), region, ThreadsOf(*this), decisions);
}

void ClassicalCFARImageFilter::PrintSelf(std::ostream& stream, itk::Indent indent) const
{
  Superclass::PrintSelf(stream, indent);
  const SettingsPrinter print{stream, indent};
  print("Method", m_Method, {"ca", "go", "so", "os", "gaussian", "lognormal", "weibull", "k"});
  print("Looks", m_Looks);
  print("TakesIntensity", m_TakesIntensity);
}

} // namespace otb::sar
