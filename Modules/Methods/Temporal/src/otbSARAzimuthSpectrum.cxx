// SPDX-License-Identifier: Apache-2.0
//
// The plan: average the periodograms of lines from sampled blocks. The phase of the correlation of neighbours gives the
// Doppler centroid, and the turn of that phase along azimuth shows a TOPS ramp. The bins above the spectrum's floor
// give the bandwidth.
#include "otbSARAzimuthSpectrum.h"

#include "otbSARError.h"
#include "otbSARQuantile.h"
#include "otbSARSampleGrid.h"

#include <vnl/algo/vnl_fft_1d.h>

#include <numeric>

namespace otb::sar
{
namespace
{

using Complex = std::complex<double>;
constexpr int Bins = 256;
constexpr int RampLag = 8;
// Of the peak power. A spectrum that stays above this has no gap; a Hamming weight of 0.75 ends at a quarter.
constexpr double HighestFloor = 0.04;
// Less than this is no centroid: the spectrum is flat.
constexpr double LeastCorrelation = 0.02;

struct Sample
{
  std::vector<double> powers = std::vector<double>(Bins);
  /** For each block: the correlation of neighbours along azimuth. */
  std::vector<Complex> correlations;
  /** How that turns over RampLag pixels, summed; and the sum of the squares of its terms. */
  Complex turn = 0;
  double turnSquares = 0;

  /** Each line along azimuth counts alike, however bright. */
  Index Add(const PlaneView<const ComplexPixel>& pixels, const Rect& block, Axis azimuth)
  {
    const bool down = azimuth == Axis::Rows;
    const Index length = down ? block.height : block.width;
    vnl_fft_1d<double> transform(Bins);
    std::vector<Complex> products(length);
    Index lines = 0;
    for (Index line = 0; line < (down ? block.width : block.height); ++line)
    {
      std::vector<Complex> values(Bins);
      double energy = 0;
      double peak = 0;
      for (Index i = 0; i < length; ++i)
      {
        const ComplexPixel value =
            down ? *pixels.At(block.x + line, block.y + i) : *pixels.At(block.x + i, block.y + line);
        values[i] = std::isnan(value.real()) ? 0 : value;
        energy += std::norm(values[i]);
        peak = std::max(peak, std::norm(values[i]));
      }
      // An echo has neighbours. A lone pixel that is all of its line is broken, and would fill the spectrum's gap.
      if (peak >= 0.9999 * energy || length < Bins / 8)
      {
        continue;
      }
      ++lines;
      for (Index i = 0; i + 1 < length; ++i)
      {
        const Complex product = values[i + 1] * std::conj(values[i]);
        products[i] += product / std::max(std::abs(product), 1e-300);
      }
      for (Index i = 0; i < length; ++i)
      {
        values[i] *= std::sin(M_PI * (static_cast<double>(i) + 0.5) / static_cast<double>(length)); // Against leakage.
      }
      transform.transform(values.data(), -1);
      std::transform(powers.begin(), powers.end(), values.begin(), powers.begin(),
                     [&](double sum, Complex value) { return sum + std::norm(value) / energy; });
    }
    if (lines > 0)
    {
      correlations.push_back(std::accumulate(products.begin(), products.end(), Complex()) /
                             static_cast<double>(lines * length));
    }
    for (Index i = 0; i + RampLag < length; ++i)
    {
      const Complex term = products[i + RampLag] * std::conj(products[i]);
      turn += term;
      turnSquares += std::norm(term);
    }
    return lines * length;
  }

  void RefuseRamp() const
  {
    // This turns the centroid by a twentieth of the spectrum in 150 pixels.
    constexpr double visibleRamp = 0.002;
    if (const double ramp = std::arg(turn) / RampLag; std::abs(turn) > 6 * std::sqrt(turnSquares) &&
                                                      std::abs(ramp) > visibleRamp &&
                                                      std::abs(turn.imag()) > 0.25 * std::sqrt(turnSquares))
    {
      throw Error("The Doppler centroid runs along azimuth, by ", ramp / (2 * M_PI),
                  " cycles a pixel for each pixel. That is the ramp of Sentinel-1 TOPS "
                  "(IW, EW) and sliding-spotlight data, which would mix the frames. Name the whole Sentinel-1 product, "
                  "whose annotation describes it. Deramp other data first, or give a stripmap or staring image.");
    }
  }
};

} // namespace

AzimuthSpectrum::AzimuthSpectrum(const SceneWith<PlaneView<const ComplexPixel>>& scene, Axis azimuth,
                                 std::optional<double> centroid, std::optional<double> bandwidth, bool isAtBaseband)
  : m_Powers(Bins)
{
  Sample sample;
  SampleBlocks(scene.image, Bins, 2 << 20,
               [&](const Rect& block) { return sample.Add(scene.read(block), block, azimuth); });
  if (sample.correlations.empty())
  {
    throw Error("The image has no echo along ", Bins / 8, " pixels of azimuth. Check -nodata and -azimuth.");
  }
  if (!isAtBaseband)
  {
    sample.RefuseRamp();
  }

  for (int bin = 0; bin < Bins; ++bin)
  {
    for (int offset = -2; offset <= 2; ++offset)
    {
      m_Powers[bin] += (3 - std::abs(offset)) * sample.powers[(bin + offset + Bins) % Bins];
    }
  }
  const double peak = *std::max_element(m_Powers.begin(), m_Powers.end());
  std::transform(m_Powers.begin(), m_Powers.end(), m_Powers.begin(), [&](double power) { return power / peak; });

  const Complex correlation = std::accumulate(sample.correlations.begin(), sample.correlations.end(), Complex()) /
                              static_cast<double>(sample.correlations.size());
  const bool isFlat = std::abs(correlation) < LeastCorrelation;
  m_Centroid = centroid.value_or(isFlat ? 0 : std::arg(correlation) / (2 * M_PI));
  const double floor = *std::min_element(m_Powers.begin(), m_Powers.end());
  const double edge = floor > HighestFloor ? 0 : 1.3 * floor + 0.002;
  // Smoothing has widened each edge by about two bins.
  const auto filled =
      static_cast<double>(std::count_if(m_Powers.begin(), m_Powers.end(), [&](double power) { return power > edge; }));
  m_Bandwidth = bandwidth.value_or(filled == Bins ? 1 : std::max(filled - 4, 1.0) / Bins);
  if (m_Bandwidth < 0.02)
  {
    throw Error("The image has no speckle: it hardly varies along azimuth. Check -channel and -azimuth.");
  }
  m_Findings.notes.push_back(
      Text("Doppler centroid: ", m_Centroid, " cycles a pixel. Bandwidth: ", m_Bandwidth, " of the sampling rate."));
  if (isFlat && !centroid)
  {
    m_Findings.warnings.emplace_back(
        "The azimuth spectrum is flat, so it shows no centroid, and 0 is taken. If that is "
        "wrong the frames are out of order: give -centroid.");
  }
  std::vector<double> offsets(sample.correlations.size());
  std::transform(sample.correlations.begin(), sample.correlations.end(), offsets.begin(),
                 [&](Complex own) { return std::abs(std::arg(own * std::conj(correlation))) / (2 * M_PI); });
  if (!isFlat && !isAtBaseband && Quantile(offsets, 0.75) > 0.05 * m_Bandwidth)
  {
    m_Findings.warnings.emplace_back(
        "The Doppler centroid varies across the scene, so the first and last frames will be "
        "uneven. Split smaller parts of it.");
  }
}

double AzimuthSpectrum::Weight(double frequency) const
{
  const double place = (frequency - std::floor(frequency)) * Bins;
  const auto bin = static_cast<int>(place);
  const double power = m_Powers[bin % Bins] + (place - bin) * (m_Powers[(bin + 1) % Bins] - m_Powers[bin % Bins]);
  return std::max(std::sqrt(power), 0.03);
}

} // namespace otb::sar
