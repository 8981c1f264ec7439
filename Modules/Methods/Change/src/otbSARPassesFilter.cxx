// SPDX-License-Identifier: Apache-2.0
#include "otbSARPassesFilter.h"

#include "otbSARError.h"
#include "otbSARPasses.h"

namespace otb::sar
{
namespace
{

constexpr std::size_t DifferenceOutput = 3;

} // namespace

PassesFilter::PassesFilter()
{
  SetNumberOfRequiredInputs(2);
  AddImageOutput<FloatImage>(LeftOut);
}

void PassesFilter::SetPasses(const FloatImage* reference, const FloatImage* test)
{
  SetImageInput(0, reference);
  SetImageInput(1, test);
}

FloatImage* PassesFilter::GetDifferenceOutput()
{
  return OutputAs<FloatImage>(DifferenceOutput);
}

PlaneView<float> PassesFilter::DifferenceBuffer()
{
  return OutputBuffer<FloatImage>(DifferenceOutput);
}

Passes PassesFilter::Buffers() const
{
  return {BufferOf(InputAs<FloatImage>(0)), BufferOf(InputAs<FloatImage>(1))};
}

std::array<bool, 2> PassesFilter::Sides() const
{
  return {m_Direction != ChangeDirection::Vanish, m_Direction != ChangeDirection::Appear};
}

void PassesFilter::CheckSettings() const
{
  Superclass::CheckSettings();
  CheckRange("The gain", m_Gain.value_or(1), 1e-30, 1e30);
}

Findings PassesFilter::Fit()
{
  const PassSample sample(SceneOfInputs([this] { return Buffers(); }), 1 << 20);
  Findings findings = CheckAlignment(sample, m_Resampled);
  findings.Add(FitTo(sample));
  return findings;
}

Findings PassesFilter::DescribeGain(double estimate) const
{
  Findings findings;
  findings.notes.push_back(
      m_Gain ? Text("Gain: ", *m_Gain, " as given; the estimate is ", estimate, ".")
             : Text("Gain: ", estimate, ", the typical ratio of the test intensity to the reference's."));
  if (m_Gain && std::abs(std::log2(*m_Gain / estimate)) > 1)
  {
    findings.warnings.emplace_back(
        "The given gain is over 3 dB from the estimate, so all that is bright will look changed. It is a ratio of "
        "intensities, test over reference. Unless most of the scene has changed, mend it or leave it out.");
  }
  return findings;
}

void PassesFilter::PrintSelf(std::ostream& stream, itk::Indent indent) const
{
  Superclass::PrintSelf(stream, indent);
  const SettingsPrinter print{stream, indent};
  print("Direction", m_Direction, {"appear", "vanish", "both"});
  print("Gain", m_Gain);
  print("Resampled", m_Resampled);
}

} // namespace otb::sar
