// SPDX-License-Identifier: Apache-2.0
#include "otbSARMedianReferenceImageFilter.h"

#include "otbSARError.h"
#include "otbSARPasses.h"

#include <cmath>

namespace otb::sar
{

MedianReferenceImageFilter::MedianReferenceImageFilter()
{
  SetNumberOfRequiredInputs(1);
  AddImageOutput<FloatImage>(LeftOut);
}

void MedianReferenceImageFilter::SetPasses(const std::vector<const FloatImage*>& passes, bool areResampled)
{
  SetNumberOfIndexedInputs(passes.size());
  for (std::size_t index = 0; index < passes.size(); ++index)
  {
    SetImageInput(index, passes[index]);
  }
  m_AreResampled = areResampled;
  Modified();
}

FloatImage* MedianReferenceImageFilter::GetReferenceOutput()
{
  return OutputAs<FloatImage>(0);
}

Findings MedianReferenceImageFilter::EstimateStatistics()
{
  Findings findings;
  m_Weights = {1};
  for (std::size_t index = 1; index < GetNumberOfIndexedInputs(); ++index)
  {
    const std::string prefix = Text("Further reference ", index, ", against the first: ");
    try
    {
      const PassSample sample(
          SceneOfInputs(
              [this, index] {
                return Passes{BufferOf(InputAs<FloatImage>(0)), BufferOf(InputAs<FloatImage>(index))};
              }),
          1 << 19);
      const double gain = PassComparison(sample).gain;
      m_Weights.push_back(static_cast<float>(1 / std::sqrt(gain)));
      findings.Add({{Text("its gain is ", gain, ".")}, CheckAlignment(sample, m_AreResampled).warnings}, prefix);
    }
    catch (const Error& error)
    {
      throw Error(prefix, error.ForApplication());
    }
  }
  return findings;
}

void MedianReferenceImageFilter::Generate(const Rect& region)
{
  const PlaneView<float> output = OutputBuffer<FloatImage>(0);
  std::vector<PlaneView<const float>> passes;
  for (std::size_t index = 0; index < m_Weights.size(); ++index)
  {
    passes.push_back(BufferOf(InputAs<FloatImage>(index)));
  }
  const auto combineRow = [&](const Rect& row)
  {
    std::vector<float> amplitudes;
    for (Index x = row.x; x < row.Right(); ++x)
    {
      amplitudes.clear();
      for (std::size_t index = 0; index < passes.size(); ++index)
      {
        if (const float amplitude = *passes[index].At(x, row.y) * m_Weights[index]; !std::isnan(amplitude))
        {
          amplitudes.push_back(amplitude);
        }
      }
      std::sort(amplitudes.begin(), amplitudes.end());
      const std::size_t count = amplitudes.size();
      *output.At(x, row.y) = std::isnan(*passes[0].At(x, row.y))
                                 ? LeftOut
                                 : (count % 2 == 1 ? amplitudes[count / 2]
                                                   : std::hypot(amplitudes[count / 2 - 1], amplitudes[count / 2]) *
                                                         static_cast<float>(M_SQRT1_2));
    }
  };
  ThreadsOf(*this).ForEachRow(region, combineRow);
}

void MedianReferenceImageFilter::PrintSelf(std::ostream& stream, itk::Indent indent) const
{
  Superclass::PrintSelf(stream, indent);
  SettingsPrinter{stream, indent}("Resampled", m_AreResampled);
}

} // namespace otb::sar
