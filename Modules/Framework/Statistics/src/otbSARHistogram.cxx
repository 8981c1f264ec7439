// SPDX-License-Identifier: Apache-2.0
#include "otbSARHistogram.h"

#include <cmath>
#include <cstring>
#include <numeric>

namespace otb::sar
{

void DecibelHistogram::Add(const FixedDecibel* values, Index count)
{
  std::for_each(values, values + count, [&](FixedDecibel value) { Add(value); });
}

void DecibelHistogram::Merge(const DecibelHistogram& other)
{
  std::transform(m_Counts.begin(), m_Counts.end(), other.m_Counts.begin(), m_Counts.begin(), std::plus<>());
}

Index DecibelHistogram::Count(int first, int last) const
{
  const auto position = [&](int value)
  { return m_Counts.begin() + std::clamp<int>(value - FixedLeftOut, 1, static_cast<int>(m_Counts.size())); };
  return std::accumulate(position(first), position(std::max(first, last)), Index{0});
}

Index DecibelHistogram::Total() const
{
  return Count(FixedZero, FixedLimit + 1);
}

int DecibelHistogram::QuantileOfNonZero(double share) const
{
  const double wanted = share * static_cast<double>(Count(-FixedLimit, FixedLimit + 1));
  int value = -FixedLimit;
  for (Index seen = 0; value < FixedLimit; ++value)
  {
    seen += m_Counts[value - FixedLeftOut];
    if (static_cast<double>(seen) >= wanted)
    {
      break;
    }
  }
  return value;
}

std::array<double, 3> DecibelHistogram::Cumulants() const
{
  const auto total = static_cast<double>(Count(-FixedLimit, FixedLimit + 1));
  const auto moment = [&](int order, double about)
  {
    double sum = 0;
    for (int value = -FixedLimit; value <= FixedLimit; ++value)
    {
      if (const Index count = m_Counts[value - FixedLeftOut]; count > 0)
      {
        sum += static_cast<double>(count) * std::pow(static_cast<double>(value) / StepsPerDecibel - about, order);
      }
    }
    return sum / total;
  };
  const double mean = moment(1, 0);
  return {mean, moment(2, mean), moment(3, mean)};
}

void AmplitudeHistogram::Add(const float* amplitude, Index count)
{
  for (Index i = 0; i < count; ++i)
  {
    if (std::isfinite(amplitude[i]))
    {
      std::uint32_t bits = 0;
      if (amplitude[i] > 0)
      {
        std::memcpy(&bits, amplitude + i, sizeof bits);
      }
      BinSums& sums = m_Sums[bits >> RemainderBits];
      ++sums.count;
      sums.remainders += bits & ((1U << RemainderBits) - 1);
    }
  }
}

void AmplitudeHistogram::Merge(const AmplitudeHistogram& other)
{
  for (std::size_t bin = 0; bin < m_Sums.size(); ++bin)
  {
    m_Sums[bin].count += other.m_Sums[bin].count;
    m_Sums[bin].remainders += other.m_Sums[bin].remainders;
  }
}

std::vector<AmplitudeHistogram::Bin> AmplitudeHistogram::Bins() const
{
  const auto floatOf = [](std::uint32_t bits)
  {
    float value = 0;
    std::memcpy(&value, &bits, sizeof value);
    return static_cast<double>(value);
  };
  std::vector<Bin> bins;
  for (std::uint32_t bin = 0; bin < m_Sums.size(); ++bin)
  {
    if (m_Sums[bin].count > 0)
    {
      const auto count = static_cast<double>(m_Sums[bin].count);
      const double edge = floatOf(bin << RemainderBits);
      const double unit = floatOf((bin << RemainderBits) + 1) - edge;
      bins.push_back({edge + unit * static_cast<double>(m_Sums[bin].remainders) / count, count});
    }
  }
  return bins;
}

} // namespace otb::sar
