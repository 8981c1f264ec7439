// SPDX-License-Identifier: Apache-2.0
#include "otbSARIMPMetricImageFilter.h"

namespace otb::sar
{
namespace
{

enum Output
{
  Metric,
  Magnitude,
  Phase,
  Coherence,
  OutputCount
};

/** Does nothing if the output is off. */
template <class TValue>
void FillRow(const PlaneView<float>& output, const Rect& row, const TValue& valueAt)
{
  if (output.data != nullptr)
  {
    float* values = output.At(row.x, row.y);
    for (Index i = 0; i < row.width; ++i)
    {
      values[i] = valueAt(i);
    }
  }
}

} // namespace

IMPMetricImageFilter::IMPMetricImageFilter()
{
  for (int output = 0; output < OutputCount; ++output)
  {
    AddImageOutput<FloatImage>(LeftOut);
  }
}

FloatImage* IMPMetricImageFilter::GetMetricOutput()
{
  return OutputAs<FloatImage>(Metric);
}

FloatImage* IMPMetricImageFilter::GetMagnitudeOutput()
{
  return OutputAs<FloatImage>(Magnitude);
}

FloatImage* IMPMetricImageFilter::GetPhaseOutput()
{
  return OutputAs<FloatImage>(Phase);
}

FloatImage* IMPMetricImageFilter::GetCoherenceOutput()
{
  return OutputAs<FloatImage>(Coherence);
}

Index IMPMetricImageFilter::GetMargin() const
{
  return m_Radius;
}

Index IMPMetricImageFilter::WorkingBytesPerPixel() const
{
  return 0;
}

Findings IMPMetricImageFilter::EstimateStatistics()
{
  return m_Interferogram.emplace(SceneOfInputs([this] { return Buffers(); }), m_Balancing, m_Radius)
      .Balance()
      .Describe();
}

void IMPMetricImageFilter::Generate(const Rect& region)
{
  std::array<PlaneView<float>, OutputCount> outputs;
  for (std::size_t output = 0; output < outputs.size(); ++output)
  {
    outputs[output] = OutputBuffer<FloatImage>(output);
  }
  const auto store = [&](const Rect& row, Interferogram::Row means)
  {
    const float* share = means[Interferogram::Share];
    float* root = means[Interferogram::Residue];
    ToRootOfMetric(means, row.width, root);
    FillRow(outputs[Metric], row, [&](Index i) { return root[i] * root[i] / share[i]; });
    ToRootOfMagnitude(means, row.width, root);
    FillRow(outputs[Magnitude], row, [&](Index i) { return root[i] * root[i] / share[i]; });
    FillRow(outputs[Phase], row,
            [&](Index i) { return std::atan2(means[Interferogram::Imaginary][i], means[Interferogram::Real][i]); });
    FillRow(outputs[Coherence], row,
            [&](Index i)
            {
              const float power =
                  std::sqrt(means[Interferogram::ForePower][i]) * std::sqrt(means[Interferogram::AftPower][i]);
              return std::min(root[i] * root[i] / std::max(power, std::numeric_limits<float>::min()), 1.0F);
            });
  };
  m_Interferogram->Visit(Buffers(), region, Interferogram::Share, ThreadsOf(*this), store);
}

} // namespace otb::sar
