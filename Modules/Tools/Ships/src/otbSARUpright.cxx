// SPDX-License-Identifier: Apache-2.0
#include "otbSARUpright.h"

#include <opencv2/imgproc.hpp>

namespace otb::sar
{
namespace
{

/** A pixel, in units from the centre of its piece. */
struct Echo
{
  cv::Point2d place;
  /** Over that of the sea. */
  double power = 0;
};

/** The pixels of a piece that are not far under its level. Their power is capped, so that one bright scatterer and its
 * sidelobes do not outweigh the hull. */
std::vector<Echo> EchoesOf(const Piece& piece, const std::vector<cv::Point>& body, const Chip& chip, Point pixelSize)
{
  std::vector<Echo> echoes;
  for (const cv::Point pixel : body)
  {
    const double amplitude = std::min(chip.contrast(pixel), piece.level);
    if (amplitude > 0.3 * piece.level)
    {
      echoes.push_back(
          {cv::Point2d(pixel.x * pixelSize.x, pixel.y * pixelSize.y) - piece.shape.centre, amplitude * amplitude});
    }
  }
  return echoes;
}

/** The direction along which the echoes pile up most: the peak of their Radon transform's energy. */
cv::Point2d AxisOf(const std::vector<Echo>& echoes, const Shape& shape, double pixel)
{
  // Fine bins and a blur keep the rows of pixels from piling up by themselves.
  const double bin = pixel / 4;
  double reach = 0;
  std::for_each(echoes.begin(), echoes.end(), [&](const Echo& echo) { reach = std::max(reach, cv::norm(echo.place)); });
  const int middle = static_cast<int>(reach / bin) + 12;
  const auto pileAt = [&](double angle)
  {
    const cv::Point2d normal(-std::sin(angle) / bin, std::cos(angle) / bin);
    cv::Mat1d profile = cv::Mat1d::zeros(1, 2 * middle + 1);
    std::for_each(echoes.begin(), echoes.end(),
                  [&](const Echo& echo) { profile(middle + cvRound(echo.place.dot(normal))) += echo.power; });
    cv::GaussianBlur(profile, profile, {21, 1}, 2.6);
    return profile.dot(profile);
  };
  double best = std::atan2(shape.axis.y, shape.axis.x);
  double highest = pileAt(best);
  for (const auto& [steps, degrees] : {std::pair{15, 6.0}, {3, 1.5}, {2, 0.4}})
  {
    const double start = best;
    for (int step = -steps; step <= steps; ++step)
    {
      const double angle = start + step * degrees * M_PI / 180;
      if (const double pile = pileAt(angle); pile > highest)
      {
        highest = pile;
        best = angle;
      }
    }
  }
  return {std::cos(best), std::sin(best)};
}

cv::Mat1f Turned(const Piece& piece, const std::vector<cv::Point>& body, const Chip& chip, Point pixelSize,
                 cv::Point2d axis, double step)
{
  const cv::Rect bounds = cv::boundingRect(body);
  cv::Mat1f power = cv::Mat1f::zeros(bounds.size());
  cv::Point2d reach;
  for (const cv::Point pixel : body)
  {
    power(pixel - bounds.tl()) = std::max(chip.contrast(pixel) * chip.contrast(pixel) - 1, 0.0F);
    const cv::Point2d offset = cv::Point2d(pixel.x * pixelSize.x, pixel.y * pixelSize.y) - piece.shape.centre;
    reach = {std::max(reach.x, std::abs(offset.dot(axis))), std::max(reach.y, std::abs(offset.cross(axis)))};
  }
  const double margin = 2 * std::max(pixelSize.x, pixelSize.y);
  const cv::Point half(cvCeil((reach.x + margin) / step), cvCeil((reach.y + margin) / step));
  const cv::Point2d along = axis * step;
  const cv::Point2d across(-along.y, along.x);
  const cv::Point2d corner = piece.shape.centre - half.x * along - half.y * across;
  const cv::Matx23d toPixels(along.x / pixelSize.x, across.x / pixelSize.x, corner.x / pixelSize.x - bounds.x,
                             along.y / pixelSize.y, across.y / pixelSize.y, corner.y / pixelSize.y - bounds.y);
  cv::Mat1f upright;
  cv::warpAffine(power, upright, toPixels, {2 * half.x + 1, 2 * half.y + 1}, cv::INTER_LINEAR | cv::WARP_INVERSE_MAP);
  return upright;
}

} // namespace

Upright::Upright(const Piece& piece, const std::vector<cv::Point>& body, const Chip& chip, Point pixelSize)
  : axis(AxisOf(EchoesOf(piece, body, chip, pixelSize), piece.shape, std::max(pixelSize.x, pixelSize.y))),
    step(std::max(std::min(pixelSize.x, pixelSize.y) / 2, piece.shape.length / 500)),
    power(Turned(piece, body, chip, pixelSize, axis, step))
{
}

void Upright::TurnAcross()
{
  axis = {-axis.y, axis.x};
  cv::rotate(power.clone(), power, cv::ROTATE_90_COUNTERCLOCKWISE);
}

} // namespace otb::sar
