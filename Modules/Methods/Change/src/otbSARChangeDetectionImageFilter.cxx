// SPDX-License-Identifier: Apache-2.0
#include "otbSARChangeDetectionImageFilter.h"

#include "otbSARDifferenceFits.h"
#include "otbSARError.h"

namespace otb::sar
{

constexpr std::size_t DifferenceOutput = 3;

ChangeDetectionImageFilter::ChangeDetectionImageFilter()
{
  SetNumberOfRequiredInputs(2);
  AddImageOutput<FloatImage>(LeftOut);
}

void ChangeDetectionImageFilter::SetPasses(const FloatImage* reference, const FloatImage* test)
{
  SetImageInput(0, reference);
  SetImageInput(1, test);
}

FloatImage* ChangeDetectionImageFilter::GetDifferenceOutput()
{
  return OutputAs<FloatImage>(DifferenceOutput);
}

Passes ChangeDetectionImageFilter::Buffers() const
{
  return {BufferOf(InputAs<FloatImage>(0)), BufferOf(InputAs<FloatImage>(1))};
}

bool ChangeDetectionImageFilter::Tests(ChangeDirection side) const
{
  return m_Direction == side || m_Direction == ChangeDirection::Both;
}

Findings ChangeDetectionImageFilter::Fit()
{
  CheckRange("The smoothing radius", m_Radius, 0, Difference::MaximumRadius);
  CheckRange("The gain", m_Gain.value_or(1), 1e-30, 1e30);
  const SceneWith<Passes> passes = SceneOfInputs([this] { return Buffers(); });
  const PassComparison comparison(passes);
  Findings findings = comparison.findings;
  findings.notes.push_back(
      m_Gain ? Text("Gain: ", *m_Gain, " as given; the estimate is ", comparison.gain, ".")
             : Text("Gain: ", comparison.gain, ", the typical ratio of the test intensity to the reference's."));
  if (m_Gain && std::abs(std::log2(*m_Gain / comparison.gain)) > 1)
  {
    findings.warnings.emplace_back(
        "The given gain is over 3 dB from the estimate, so all that is bright will look changed. It is a ratio of "
        "intensities, test over reference. Check it, or leave it out.");
  }
  m_Difference.emplace(m_Gain.value_or(comparison.gain), comparison.unit, m_Radius);
  const auto scene = passes.Through(
      [&](const Rect& rect)
      { return m_Difference->Compute(passes.read(rect.Padded(m_Radius).Within(passes.image)), rect, passes.threads); });
  findings.Add(CompareLaws(scene, m_Difference->Scale()));

  m_Published.reset();
  if (GetEstimator() == Estimator::Published)
  {
    findings.Add(m_Published.emplace(m_Law, GetRing()).CountFallbacks(scene));
    findings.warnings.emplace_back(PublishedWarning);
    return findings;
  }
  CalibratedCFAR::Settings settings;
  settings.sampling.ring = GetRing();
  settings.sampling.spread = m_Radius;
  settings.pfa = GetPfa();
  settings.sides = {{0, "Appearing: "}, {1, "Vanishing: "}};
  if (m_Direction != ChangeDirection::Both)
  {
    settings.sides.erase(Tests(ChangeDirection::Appear) ? 1 : 0);
  }
  settings.remedy = m_Law == DifferenceLaw::Gamma ? "Mask towns and water, and check -inscale." : "Try -law gamma.";
  findings.Add(m_Calibrated.Fit(scene, settings, DifferenceFitter(m_Law, GetRing(), m_Radius)));
  return findings;
}

Index ChangeDetectionImageFilter::DetectionMargin() const
{
  return m_Radius + (GetEstimator() == Estimator::Published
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
  const Statistic statistic =
      m_Difference->Compute(Buffers(), region.Padded(DetectionMargin() - m_Radius).Within(ImageRect()), threads);
  if (m_Published)
  {
    m_Published->Detect(statistic, {Tests(ChangeDirection::Appear), Tests(ChangeDirection::Vanish)}, GetPfa(), region,
                        threads, decisions);
  }
  else
  {
    m_Calibrated.Detect(statistic, ImageRect(), region, threads, decisions);
  }
  if (const PlaneView<float> difference = OutputBuffer<FloatImage>(DifferenceOutput); difference.data != nullptr)
  {
    m_Difference->WriteMean(Buffers(), threads, difference);
  }
}

int ChangeDetectionImageFilter::KindOf(Index x, Index y) const
{
  return m_Difference->SideAt(x, y);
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
  print("Direction", m_Direction, {"appear", "vanish", "both"});
  print("Law", m_Law, {"gamma", "uniform", "gaussian"});
  print("Radius", m_Radius);
  print("Gain", m_Gain);
}

} // namespace otb::sar
