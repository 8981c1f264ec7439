// SPDX-License-Identifier: Apache-2.0
#include "otbSARChip.h"

#include <opencv2/imgproc.hpp>

namespace otb::sar
{
namespace
{

constexpr int SeaSample = 1100;

/** A picture may have a white line for a frame. */
void RemoveFrame(const Rect& rect, const Rect& image, float ceiling, cv::Mat1f& amplitudes)
{
  const std::array<std::pair<bool, cv::Mat1f>, 4> sides{
      {{rect.y == 0, amplitudes.row(0)},
       {rect.Bottom() == image.height, amplitudes.row(amplitudes.rows - 1)},
       {rect.x == 0, amplitudes.col(0)},
       {rect.Right() == image.width, amplitudes.col(amplitudes.cols - 1)}}};
  for (auto [isBorder, line] : sides)
  {
    if (isBorder && 2 * static_cast<std::size_t>(cv::countNonZero(line > 0.75 * ceiling)) > line.total())
    {
      line.setTo(LeftOut);
    }
  }
}

cv::Mat1b LandIn(const ShipScene& scene, const Rect& rect)
{
  const Plane<std::uint8_t> flags(rect);
  scene.land->Draw(flags);
  cv::Mat1b land = MatrixOf<std::uint8_t>(flags) != 0;
  if (scene.userMask)
  {
    const std::lock_guard lock(*scene.reading);
    scene.userMask->Draw(flags);
    land |= MatrixOf<std::uint8_t>(flags) != 0;
  }
  return land;
}

/** A pixel; more where pixels are finer than the parts of a ship, or far finer along one axis. */
cv::Point2d SigmaFor(const ShipScale& scale)
{
  const double units = scale.Choose(std::clamp(std::max(scale.pixel.x, scale.pixel.y) / 2, 2.0, 7.0), 1);
  return {std::clamp(units / scale.pixel.x, 1.0, 10.0), std::clamp(units / scale.pixel.y, 1.0, 10.0)};
}

DarkBody SeaOf(const cv::Mat1f& smooth)
{
  const std::vector<float> sample = SampleOf(smooth, Known(smooth), SeaSample);
  return DarkBody(sample.empty() ? std::vector{1.0F} : sample);
}

/** How much brighter than 1 the sea of a smoothed contrast is at each pixel, as on the windy side of a front. Empty if
 * it is even.
 *
 * It is the opening of the image by a square that no hull can fill, which keeps an edge and follows no ship, however
 * crowded. Land and what lies beyond the chip count as dark. */
cv::Mat1f SeaGains(const cv::Mat1f& smooth, float greatest, const ShipScale& scale)
{
  constexpr int cell = 4;
  const auto radiusAlong = [&](double pixel)
  { return static_cast<int>(std::clamp(scale.Choose(160, 60) / (cell * pixel), 2.0, 100.0)); };
  const cv::Size side(2 * radiusAlong(scale.pixel.x) + 1, 2 * radiusAlong(scale.pixel.y) + 1);
  if (smooth.cols < cell * side.width || smooth.rows < cell * side.height)
  {
    return {};
  }
  cv::Mat1f gains = smooth.clone();
  cv::patchNaNs(gains);
  cv::resize(gains, gains, {smooth.cols / cell, smooth.rows / cell}, 0, 0, cv::INTER_AREA);
  cv::blur(gains, gains, {3, 3});
  cv::erode(gains, gains, cv::Mat1b::ones(side), {-1, -1}, 1, cv::BORDER_CONSTANT, 0);
  if (cv::norm(gains, cv::NORM_INF) < 1.15)
  {
    return {};
  }
  // Two cells more reach over the blurred edge. The least of many cells lies a tenth under their mean.
  cv::dilate(gains, gains, cv::Mat1b::ones(side + cv::Size(4, 4)));
  gains = cv::max(cv::min(1.1 * gains, greatest), 1);
  cv::resize(gains, gains, smooth.size(), 0, 0, cv::INTER_LINEAR);
  return gains;
}

cv::Mat1f AtSea(const cv::Mat1f& values, const cv::Mat1b& land)
{
  cv::Mat1f atSea = values.clone();
  atSea.setTo(LeftOut, land);
  return atSea;
}

} // namespace

Chip::Chip(const ShipScene& scene, const Rect& area)
  : rect(area), land(LandIn(scene, area)), sigma(SigmaFor(scene.scale))
{
  for (const Scene& polarisation : scene.amplitudes)
  {
    cv::Mat1f& pixels = amplitudes.emplace_back(land.size());
    {
      const std::lock_guard lock(*scene.reading);
      CopyPixels(polarisation.read(rect), PlaneView<float>{pixels[0], rect}, rect);
    }
    if (scene.ceiling)
    {
      RemoveFrame(rect, polarisation.image, *scene.ceiling, pixels);
    }
    smooth = Smoothed(AtSea(pixels, land), sigma);
    // A sea may be black.
    double greatest = 0;
    cv::minMaxLoc(smooth, nullptr, &greatest, nullptr, nullptr, Known(smooth));
    const auto floor = static_cast<float>(scene.ceiling ? *scene.ceiling / 255 : std::max(1e-4 * greatest, 1e-30));
    const float sea = seaAmplitudes.emplace_back(std::max(SeaOf(smooth).level, floor));
    cv::Mat1f own = pixels / sea;
    smooth /= sea;
    // A picture's white stays 6 dB above any sea.
    const float greatestGain = scene.ceiling ? std::max(*scene.ceiling / (2 * sea), 1.0F) : 10;
    cv::Mat1f& gains = seaGains.emplace_back(SeaGains(smooth, greatestGain, scene.scale));
    if (gains.empty())
    {
      gains = cv::Mat1f::ones(own.size());
    }
    cv::divide(own, gains, own);
    if (withLand.empty())
    {
      withLand = own;
      cv::divide(smooth, gains, smooth);
      continue;
    }
    std::transform(own.begin(), own.end(), withLand.begin(), withLand.begin(),
                   [](float a, float b)
                   { return std::isnan(a + b) ? std::fmax(a, b) : std::sqrt((a * a + b * b) / 2); });
  }
  contrast = AtSea(withLand, land);
  if (amplitudes.size() > 1)
  {
    smooth = Smoothed(contrast, sigma);
  }
  const DarkBody sea = SeaOf(smooth);
  deviation = sea.spread;
  glowLevel = std::max(sea.level + 3.5F * sea.spread, 1.4F);
  const cv::Mat1b isSea = smooth <= glowLevel;
  for (std::size_t index = 0; index < amplitudes.size(); ++index)
  {
    const cv::Mat1b counted = isSea & Known(amplitudes[index]);
    seaPowers.push_back(cv::norm(amplitudes[index] / seaGains[index], cv::NORM_L2SQR, counted) /
                        std::max(cv::countNonZero(counted), 1));
  }
  if (scene.ceiling)
  {
    m_Ceiling = *scene.ceiling / seaAmplitudes[0];
  }
}

std::optional<float> Chip::WhiteAt(cv::Point pixel) const
{
  return m_Ceiling ? std::optional(*m_Ceiling / seaGains[0](pixel)) : std::nullopt;
}

cv::Point2d Chip::PointSpread() const
{
  const cv::Mat1b isSea = smooth <= glowLevel;
  const auto variogram = [&](cv::Point lag)
  {
    const cv::Rect first(0, 0, contrast.cols - lag.x, contrast.rows - lag.y);
    if (first.empty())
    {
      return 0.0;
    }
    const cv::Mat1b pairs = isSea(first) & isSea(first + lag);
    return cv::norm(contrast(first), contrast(first + lag), cv::NORM_L2SQR, pairs) /
           std::max(cv::countNonZero(pairs), 1);
  };
  // Under a Gaussian response of width w, the powers of neighbours have the correlation exp(-2 ln 2 / w^2). The far lag
  // is short, so that the texture of the sea plays little part.
  const auto widthAlong = [&](cv::Point step)
  {
    const double correlation = 1 - variogram(step) / variogram(5 * step);
    return correlation > 0.25 ? std::sqrt(-2 * M_LN2 / std::log(std::min(correlation, 0.95))) : 1.0;
  };
  return {widthAlong({1, 0}), widthAlong({0, 1})};
}

} // namespace otb::sar
