// SPDX-License-Identifier: Apache-2.0
#include "otbSARRangeCompressor.h"

#include <opencv2/core.hpp>

#include <numeric>

namespace otb::sar
{
namespace
{

constexpr double KnotsPerSample = 1.25;

/** The spherical Bessel function j_order(x), by its series, to 1e-9 for |x| <= pi / 2. */
double SphericalBessel(int order, double x)
{
  double term = 1;
  for (int factor = 1; factor <= order; ++factor)
  {
    term *= x / (2 * factor + 1);
  }
  double sum = 0;
  for (int index = 1; index <= 8; ++index)
  {
    sum += term;
    term *= -x * x / (2 * index * (2 * (index + order) + 1));
  }
  return sum;
}

/** exp(j rate t) for |t| <= 1/2, by its first four Legendre terms, as coefficients of the powers of t. */
std::array<float, 4> CubicOf(double rate)
{
  const auto legendre = [&](int order) { return (2 * order + 1) * SphericalBessel(order, rate / 2); };
  return {static_cast<float>(legendre(0) + legendre(2) / 2), static_cast<float>(2 * legendre(1) + 3 * legendre(3)),
          static_cast<float>(-6 * legendre(2)), static_cast<float>(-20 * legendre(3))};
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
  m_Knots = cv::getOptimalDFTSize(static_cast<int>(std::ceil(KnotsPerSample * static_cast<double>(longest))));
  for (Index frequency = -(m_Knots / 2); frequency <= m_Knots / 2; ++frequency)
  {
    m_Cubics.push_back(CubicOf(2 * M_PI * static_cast<double>(frequency) / static_cast<double>(m_Knots)));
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

  cv::Mat_<ComplexPixel> spectra(4, static_cast<int>(m_Knots), ComplexPixel());
  for (Index sample = 0; sample < count; ++sample)
  {
    const Index frequency = sample - count / 2;
    const Index bin = frequency < 0 ? frequency + m_Knots : frequency;
    const std::array<float, 4>& cubic = m_Cubics[frequency + m_Knots / 2];
    const ComplexPixel value = samples[sample] * weights[sample];
    const ComplexPixel turned{-value.imag(), value.real()};
    for (int power = 0; power < 4; ++power)
    {
      spectra[power][bin] = (power % 2 == 0 ? value : turned) * cubic[power];
    }
  }
  cv::dft(spectra, spectra, cv::DFT_INVERSE | cv::DFT_ROWS);
  for (Index index = 0; index < ProfileBatch::Series; ++index, series += Stride())
  {
    const float* parts = reinterpret_cast<const float*>(spectra[static_cast<int>(index / 2)]) + index % 2;
    for (Index knot = 0; knot < m_Knots; ++knot)
    {
      series[knot] = parts[2 * knot];
    }
    for (Index knot = m_Knots; knot < Stride(); ++knot)
    {
      series[knot] = series[knot - m_Knots];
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
