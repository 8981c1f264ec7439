// SPDX-License-Identifier: Apache-2.0
//
// The plan: one complex transform takes the logarithms of both patches, as its real and imaginary parts. Their partly
// whitened cross-spectrum gives the correlation surface, whose peak counts if it stands clear of the values around it.
#include "otbSARRegistration.h"
#include "otbSARDecibels.h"
#include "otbSARError.h"

#include <vnl/algo/vnl_fft_2d.h>

#include <numeric>

namespace otb::sar
{
namespace
{

constexpr int Side = Registration::PatchSide;

/** What counts as a peak of the correlation surface. */
struct PeakRule
{
  /** In deviations of the surface, whose highest value by chance is about 4. */
  double height;
  /** Those are measured between these distances from the peak. */
  Index inner;
  Index outer;
};
constexpr PeakRule SharpPeak{7, 2, 10};
constexpr PeakRule BroadPeak{6.5, 8, 26};

using Spectrum = vnl_matrix<std::complex<float>>;

/** Tapered, since the patch's own edges would match at no shift. */
std::vector<float> CentredLogarithms(const PlaneView<const float>& image, const PlaneView<const float>& other,
                                     const Rect& patch)
{
  std::vector<float> logs(patch.Area());
  double sum = 0;
  double count = 0;
  for (Index y = 0; y < patch.height; ++y)
  {
    float* row = &logs[y * patch.width];
    for (Index x = 0; x < patch.width; ++x)
    {
      const float value = *image.At(patch.x + x, patch.y + y);
      row[x] = value > 0 && *other.At(patch.x + x, patch.y + y) > 0 ? value : LeftOut;
    }
  }
  ToDecibels(logs.data(), patch.Area(), logs.data());
  for (const float value : logs)
  {
    sum += std::isnan(value) ? 0 : value;
    count += std::isnan(value) ? 0 : 1;
  }
  const auto mean = static_cast<float>(sum / count);
  const auto taper = [](Index place, Index length)
  { return std::min(static_cast<float>(std::min(place + 1, length - place)) / 12, 1.0F); };
  std::vector<float> across(patch.width);
  std::generate(across.begin(), across.end(), [&, x = Index{0}]() mutable { return taper(x++, patch.width); });
  for (Index y = 0; y < patch.height; ++y)
  {
    float* row = &logs[y * patch.width];
    std::transform(row, row + patch.width, across.begin(), row,
                   [mean, down = taper(y, patch.height)](float value, float weight)
                   { return std::isnan(value) ? 0 : down * weight * (value - mean); });
  }
  return logs;
}

std::optional<Registration::Shift> PeakOf(const std::vector<double>& surface, const PeakRule& rule)
{
  const auto at = [&](Index x, Index y) { return surface[(y + Side) % Side * Side + (x + Side) % Side]; };
  const Rect lags = Rect{0, 0, 1, 1}.Padded(Registration::Reach);
  Rect peak{0, 0, 1, 1};
  for (Rect lag{lags.x, lags.y, 1, 1}; lag.y < lags.Bottom(); ++lag.y)
  {
    for (lag.x = lags.x; lag.x < lags.Right(); ++lag.x)
    {
      peak = at(lag.x, lag.y) > at(peak.x, peak.y) ? lag : peak;
    }
  }
  const double top = at(peak.x, peak.y);
  // Chance is measured near the peak, since it can do more at the lags where more of a small patch overlaps.
  const Rect near = peak.Padded(rule.outer);
  double squares = 0;
  double count = 0;
  for (Index index = 0; index < near.Area(); ++index)
  {
    if (const Rect lag = near.Nth(index); std::max(std::abs(lag.x - peak.x), std::abs(lag.y - peak.y)) > rule.inner)
    {
      squares += at(lag.x, lag.y) * at(lag.x, lag.y);
      ++count;
    }
  }
  const double deviation = std::sqrt(squares / count);
  if (!(top > rule.height * deviation))
  {
    return std::nullopt;
  }
  // The top of a tent through three values. A parabola would pull a narrow peak towards the whole pixel.
  const auto refine = [&](double before, double after)
  { return (after - before) / std::max(2 * (top - std::min(before, after)), 1e-30); };
  const double fall =
      top -
      std::max(at(peak.x - 2, peak.y) + at(peak.x + 2, peak.y), at(peak.x, peak.y - 2) + at(peak.x, peak.y + 2)) / 2;
  return Registration::Shift{static_cast<double>(peak.x) + refine(at(peak.x - 1, peak.y), at(peak.x + 1, peak.y)),
                             static_cast<double>(peak.y) + refine(at(peak.x, peak.y - 1), at(peak.x, peak.y + 1)),
                             deviation / fall};
}

/** Under a Gaussian of about 2 pixels. The surface wraps round. */
std::vector<double> Blurred(std::vector<double> surface)
{
  constexpr std::array taps{1.0, 3.0, 5.0, 7.0, 7.0, 7.0, 5.0, 3.0, 1.0};
  std::vector<double> turned(surface.size());
  for (int axis = 0; axis < 2; ++axis)
  {
    for (std::size_t index = 0; index < surface.size(); ++index)
    {
      const std::size_t row = index / Side;
      double sum = 0;
      for (std::size_t tap = 0; tap < taps.size(); ++tap)
      {
        sum += taps[tap] * surface[row * Side + (index + Side + tap - taps.size() / 2) % Side];
      }
      turned[index % Side * Side + row] = sum;
    }
    std::swap(surface, turned);
  }
  return surface;
}

/** Where the passes share no speckle and no points, only their fields and slopes match, in a broad peak. */
std::optional<Registration::Shift> PeakOf(const std::vector<double>& surface)
{
  const std::optional<Registration::Shift> sharp = PeakOf(surface, SharpPeak);
  return sharp ? sharp : PeakOf(Blurred(surface), BroadPeak);
}

} // namespace

std::string Registration::Shift::Describe() const
{
  // Adding zero turns -0 into 0.
  return Text(std::round(10 * columns) / 10 + 0.0, " columns and ", std::round(10 * rows) / 10 + 0.0, " rows");
}

void Registration::Add(const PlaneView<const float>& first, const PlaneView<const float>& second, const Rect& patch)
{
  const std::vector<float> reals = CentredLogarithms(first, second, patch);
  const std::vector<float> imaginaries = CentredLogarithms(second, first, patch);
  Spectrum both(Side, Side, 0);
  for (Index y = 0; y < patch.height; ++y)
  {
    std::transform(&reals[y * patch.width], &reals[y * patch.width] + patch.width, &imaginaries[y * patch.width],
                   both[y], [](float real, float imaginary) { return ComplexPixel(real, imaginary); });
  }
  vnl_fft_2d<float> transform(Side, Side);
  transform.fwd_transform(both);
  Spectrum product(Side, Side);
  for (int row = 0; row < Side; ++row)
  {
    for (int column = 0; column < Side; ++column)
    {
      const std::complex<float> mirror = std::conj(both((Side - row) % Side, (Side - column) % Side));
      const std::complex<float> cross =
          std::conj(both(row, column) + mirror) * (both(row, column) - mirror) * ComplexPixel(0, -1);
      // Partly whitened, so that fields and slopes do not drown the detail.
      const float root = std::sqrt(std::sqrt(cross.real() * cross.real() + cross.imag() * cross.imag()));
      product(row, column) = cross / std::max(root * std::sqrt(root), 1e-6F);
    }
  }
  transform.bwd_transform(product);
  std::vector<double> surface(m_Pooled.size());
  std::transform(product.begin(), product.end(), surface.begin(), [](ComplexPixel value) { return value.real(); });
  std::transform(surface.begin(), surface.end(), m_Pooled.begin(), m_Pooled.begin(), std::plus<>());
  if (const std::optional<Shift> shift = PeakOf(surface))
  {
    m_Shifts.push_back(*shift);
  }
}

void Registration::Merge(const Registration& other)
{
  std::transform(other.m_Pooled.begin(), other.m_Pooled.end(), m_Pooled.begin(), m_Pooled.begin(), std::plus<>());
  m_Shifts.insert(m_Shifts.end(), other.m_Shifts.begin(), other.m_Shifts.end());
}

std::optional<Registration::Shift> Registration::Typical() const
{
  const std::optional<Shift> pooled = PeakOf(m_Pooled);
  return pooled ? pooled : Result();
}

std::optional<Registration::Shift> Registration::Result() const
{
  constexpr std::size_t fewestForMedian = 3;
  if (m_Shifts.size() < fewestForMedian)
  {
    return PeakOf(m_Pooled);
  }
  std::vector<Shift> shifts = m_Shifts;
  std::stable_sort(shifts.begin(), shifts.end(),
                   [](const Shift& a, const Shift& b) { return a.Length() < b.Length(); });
  return shifts[shifts.size() / 2];
}

} // namespace otb::sar
