// SPDX-License-Identifier: Apache-2.0
#include "otbSARChangeDetectionImageFilter.h"

#include "otbSARAreaStatistics.h"
#include "otbSARDifferenceFits.h"
#include "otbSARError.h"
#include "otbSARCalibratedCFAR.h"
#include "otbSARDifference.h"
#include "otbSARRingMoments.h"

namespace otb::sar
{

struct ChangeDetectionImageFilter::State
{
  std::optional<Difference> difference;
  CalibratedCFAR calibrated;
  std::optional<RingMoments> published;
};

ChangeDetectionImageFilter::ChangeDetectionImageFilter() : m_State(std::make_unique<State>())
{
}

ChangeDetectionImageFilter::~ChangeDetectionImageFilter() = default;

void ChangeDetectionImageFilter::CheckSettings() const
{
  Superclass::CheckSettings();
  CheckRange("The smoothing radius", m_Radius, 0, Difference::MaximumRadius);
}

Findings ChangeDetectionImageFilter::FitTo(const PassSample& sample)
{
  const PassComparison comparison(sample);
  const double gain = GetGain().value_or(comparison.gain);
  Findings findings = DescribeGain(comparison.gain);
  findings.Add(WarnOfAreas(sample));
  m_State->difference.emplace(gain, comparison.unit, m_Radius);
  if (GetEstimator() == Estimator::Calibrated)
  {
    m_State->difference->Damp(SteadyScatterers(sample, gain));
  }
  const SceneWith<Passes> passes = SceneOfInputs([this] { return Buffers(); });
  const auto scene = passes.Through(
      [&](const Rect& rect)
      {
        return m_State->difference->Compute(passes.read(rect.Padded(Difference::Margin(m_Radius)).Within(passes.image)),
                                            passes.image, rect, passes.threads.For(rect.Area()));
      });
  findings.Add(CompareLaws(scene, m_State->difference->Scale()));

  m_State->published.reset();
  if (GetEstimator() == Estimator::Published)
  {
    findings.Add(m_State->published.emplace(m_Law, GetRing()).CountFallbacks(scene));
    findings.warnings.emplace_back(PublishedWarning);
    return findings;
  }
  CalibratedCFAR::Settings settings;
  settings.sampling.ring = GetRing();
  settings.sampling.spread = m_Radius;
  settings.pfa = GetPfa();
  settings.sides = {{0, "Appearing: "}, {1, "Vanishing: "}};
  if (const auto [appears, vanishes] = Sides(); appears != vanishes)
  {
    settings.sides.erase(appears ? 1 : 0);
  }
  settings.remedy = m_Law == DifferenceLaw::Gamma ? "Mask towns and water, and check -inscale." : "Try -law gamma.";
  findings.Add(m_State->calibrated.Fit(scene, settings, DifferenceFitter(m_Law, GetRing(), m_Radius)));
  return findings;
}

double ChangeDetectionImageFilter::SpeckleLooks() const
{
  return m_State->published ? 1 : m_State->calibrated.SpeckleLooks();
}

Index ChangeDetectionImageFilter::DetectionMargin() const
{
  return Difference::Margin(m_Radius) + (GetEstimator() == Estimator::Published
                                             ? GetRing().OuterRadius()
                                             : CalibratedCFAR::Margin(GetRing(), /*hasOwnTexture=*/false));
}

Index ChangeDetectionImageFilter::DetectionBytesPerPixel() const
{
  return CalibratedCFAR::BytesPerPixel + Difference::BytesPerPixel;
}

void ChangeDetectionImageFilter::Detect(const Rect& region, const Decisions& decisions)
{
  const Threads threads = ThreadsOf(*this);
  const Statistic statistic = m_State->difference->Compute(
      Buffers(), ImageRect(), region.Padded(DetectionMargin() - Difference::Margin(m_Radius)).Within(ImageRect()),
      threads);
  if (m_State->published)
  {
    m_State->published->Detect(statistic, Sides(), GetPfa(), region, threads, decisions);
  }
  else
  {
    m_State->calibrated.Detect(statistic, ImageRect(), region, threads, decisions);
  }
  if (const PlaneView<float> difference = DifferenceBuffer(); difference.data != nullptr)
  {
    m_State->difference->WriteMean(Buffers(), threads, difference);
  }
}

int ChangeDetectionImageFilter::KindOf(Index x, Index y) const
{
  return m_State->difference->SideAt(x, y);
}

ObjectAttributes ChangeDetectionImageFilter::AttributesOf(Index x, Index y) const
{
  const int side = KindOf(x, y);
  return ObjectAttributes::OfKind(side, *(side == 0 ? Buffers().test : Buffers().reference).At(x, y));
}

void ChangeDetectionImageFilter::PrintSelf(std::ostream& stream, itk::Indent indent) const
{
  Superclass::PrintSelf(stream, indent);
  const SettingsPrinter print{stream, indent};
  print("Law", m_Law, {"gamma", "uniform", "gaussian"});
  print("Radius", m_Radius);
}

} // namespace otb::sar
