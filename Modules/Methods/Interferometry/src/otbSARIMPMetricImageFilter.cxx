// SPDX-License-Identifier: Apache-2.0
#include "otbSARIMPMetricImageFilter.h"

#include "otbSARInterferogram.h"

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

struct IMPMetricImageFilter::State
{
  std::optional<Interferogram> interferogram;
};

IMPMetricImageFilter::IMPMetricImageFilter() : m_State(std::make_unique<State>())
{
  for (int output = 0; output < OutputCount; ++output)
  {
    AddImageOutput<FloatImage>(LeftOut);
  }
}

IMPMetricImageFilter::~IMPMetricImageFilter() = default;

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
  return m_State->interferogram.emplace(SceneOfInputs([this] { return Buffers(); }), m_Balancing, m_Radius)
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
  m_State->interferogram->Visit(Buffers(), region, Interferogram::Share, ThreadsOf(*this), store);
}

} // namespace otb::sar
