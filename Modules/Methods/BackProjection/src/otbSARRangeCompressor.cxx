// SPDX-License-Identifier: Apache-2.0
#include "otbSARRangeCompressor.h"

#include <boost/math/quadrature/gauss.hpp>
#include <boost/math/special_functions/legendre.hpp>
#include <opencv2/core.hpp>

namespace otb::sar
{
namespace
{

constexpr double KnotsPerSample = 1.25;

constexpr Index KernelReach = 2;
using Quadrature = boost::math::quadrature::gauss<double, 15>;

double ProfileKernel(double steps)
{
  constexpr double half = KernelReach + 0.5;
  constexpr double sharpness = 0.97 * M_PI * 2 * half * (1 - 0.5 / KnotsPerSample);
  return std::exp(sharpness * (std::sqrt(std::max(1 - steps * steps / (half * half), 0.0)) - 1));
}

/** The kernel of the knot `step` after another, within half a step of that one: its first four Legendre terms, as the
 * coefficients of powers. */
std::array<double, 4> CubicOfKernel(int step)
{
  const auto term = [&](int order)
  {
    return (order + 0.5) *
           Quadrature::integrate([&](double x)
                                 { return ProfileKernel(x / 2 - step) * boost::math::legendre_p(order, x); });
  };
  return {term(0) - term(2) / 2, 2 * term(1) - 3 * term(3), 6 * term(2), 20 * term(3)};
}

void FilterKnots(const float* __restrict values, std::array<float, 3> taps, float sign, Index count,
                 float* __restrict series)
{
  for (Index knot = 0; knot < count; ++knot)
  {
    series[knot] = taps[0] * values[knot] + taps[1] * (values[knot + 1] + sign * values[knot - 1]) +
                   taps[2] * (values[knot + 2] + sign * values[knot - 2]);
  }
}

} // namespace

RangeCompressor::RangeCompressor(const EchoChannel& channel, double bandShare, const Taper& taper)
  : m_Channel(channel), m_BandShare(bandShare), m_Taper(taper)
{
  Index longest = 0;
  for (const Pulse& pulse : channel.pulses)
  {
    longest = std::max(longest, BandOf(pulse).second);
  }
  // Factors of two are the quickest.
  const int twos = longest > 256 ? 16 : 1;
  m_Knots = Index{twos} *
            cv::getOptimalDFTSize(static_cast<int>(std::ceil(KnotsPerSample * static_cast<double>(longest) / twos)));
  for (Index frequency = 0; frequency <= longest / 2; ++frequency)
  {
    const double rate = 2 * M_PI * static_cast<double>(frequency) / static_cast<double>(m_Knots);
    const auto term = [&](double steps) { return ProfileKernel(steps) * std::cos(rate * steps); };
    m_Unshading.push_back(static_cast<float>(0.5 / Quadrature::integrate(term, 0.0, KernelReach + 0.5)));
  }
  for (int step = 0; step <= KernelReach; ++step)
  {
    const std::array<double, 4> cubic = CubicOfKernel(step);
    for (std::size_t power = 0; power < cubic.size(); ++power)
    {
      m_Taps[power][step] = static_cast<float>(cubic[power]);
    }
  }
  m_Weights = WeightsOf(longest);
}

std::pair<Index, Index> RangeCompressor::BandOf(const Pulse& pulse) const
{
  const Index count = std::max<Index>(std::llround(m_BandShare * static_cast<double>(pulse.samples)), 2);
  return {(pulse.samples - count) / 2, count};
}

std::vector<float> RangeCompressor::WeightsOf(Index samples) const
{
  std::vector<float> weights(samples);
  const auto integralTo = [&](Index edge)
  { return m_Taper.Integral(static_cast<double>(edge) / static_cast<double>(samples)); };
  for (Index sample = 0; sample < samples; ++sample)
  {
    weights[sample] = static_cast<float>(integralTo(sample + 1) - integralTo(sample));
  }
  return weights;
}

Index RangeCompressor::Stride() const
{
  // An odd number of cache lines, so that the series do not compete for one set of the cache.
  return (DivideRoundingUp(m_Knots + ProfileBatch::Padding, MostLanes) | 1) * MostLanes;
}

Index RangeCompressor::BytesPerPulse() const
{
  return ProfileBatch::Series * Stride() * Index{sizeof(float)};
}

bool RangeCompressor::CompressPulse(const Pulse& pulse, float* series) const
{
  const auto [first, count] = BandOf(pulse);
  std::vector<ComplexPixel> samples(count);
  m_Channel.read(pulse, first, count, samples.data());
  const std::vector<float> own =
      count == static_cast<Index>(m_Weights.size()) ? std::vector<float>() : WeightsOf(count);
  const std::vector<float>& weights = own.empty() ? m_Weights : own;

  std::vector<ComplexPixel> knots(m_Knots);
  for (Index sample = 0; sample < count; ++sample)
  {
    const Index frequency = sample - count / 2;
    knots[frequency < 0 ? frequency + m_Knots : frequency] =
        samples[sample] * (weights[sample] * m_Unshading[std::abs(frequency)]);
  }
  const cv::Mat_<ComplexPixel> row(1, static_cast<int>(m_Knots), knots.data());
  cv::dft(row, row, cv::DFT_INVERSE);

  const Index stride = Stride();
  std::vector<float> values(stride + 2 * KernelReach);
  for (const Index part : {0, 1})
  {
    const float* parts = reinterpret_cast<const float*>(knots.data()) + part;
    Index knot = (2 * m_Knots - KernelReach) % m_Knots;
    for (float& value : values)
    {
      value = parts[2 * knot];
      knot = knot + 1 == m_Knots ? 0 : knot + 1;
    }
    for (Index power = 0; power < 4; ++power)
    {
      FilterKnots(&values[KernelReach], m_Taps[power], power % 2 == 0 ? 1 : -1, stride,
                  series + (2 * power + part) * stride);
    }
  }
  return std::any_of(samples.begin(), samples.end(), [](ComplexPixel sample) { return sample != ComplexPixel(); });
}

std::vector<Index> RangeCompressor::Compress(Index first, Index count, const Threads& threads,
                                             ProfileBatch& batch) const
{
  batch.knots = m_Knots;
  batch.stride = Stride();
  batch.coefficients.Reset({0, 0, batch.stride, count * ProfileBatch::Series});
  for (auto* values : {&batch.referencePaths, &batch.knotsPerMetre, &batch.cyclesPerMetre})
  {
    values->assign(count + MostLanes, 0);
  }
  batch.antennas.fill(batch.referencePaths);
  std::vector<std::uint8_t> isEmpty(count);
  threads.ForEach(count,
                  [&](Index index)
                  {
                    const Pulse& pulse = m_Channel.pulses[first + index];
                    isEmpty[index] =
                        CompressPulse(pulse, batch.coefficients.At(0, index * ProfileBatch::Series)) ? 0 : 1;
                  });

  std::vector<Index> empty;
  for (Index index = 0; index < count; ++index)
  {
    const Pulse& pulse = m_Channel.pulses[first + index];
    for (const int axis : {0, 1, 2})
    {
      batch.antennas[axis][index] = pulse.transmitter[axis];
      batch.antennas[3 + axis][index] = pulse.receiver[axis];
    }
    const auto [firstSample, samples] = BandOf(pulse);
    const Index middleSample = firstSample + samples / 2;
    batch.referencePaths[index] = pulse.PathTo(pulse.reference);
    batch.knotsPerMetre[index] = static_cast<double>(m_Knots) / pulse.AmbiguousPath();
    batch.cyclesPerMetre[index] =
        (pulse.firstFrequency + pulse.frequencyStep * static_cast<double>(middleSample)) / SpeedOfLight;
    empty.insert(empty.end(), isEmpty[index], first + index);
  }
  return empty;
}

} // namespace otb::sar
