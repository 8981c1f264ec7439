// SPDX-License-Identifier: Apache-2.0
#include "otbSARHull.h"

#include "otbSARQuantile.h"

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
std::vector<Echo> EchoesOf(const Piece& piece, const Chip& chip, Point pixelSize)
{
  std::vector<Echo> echoes;
  for (const cv::Point pixel : piece.Body())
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

/** The power of a piece over that of the sea, turned so that its axis runs along the rows. The middle is its centre. */
cv::Mat1f Upright(const Piece& piece, const Chip& chip, Point pixelSize, cv::Point2d axis, double step)
{
  const std::vector<cv::Point> body = piece.Body();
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

/** Of each column with `dimension` 0, and of each row with 1. */
std::vector<float> MeansAlong(const cv::Mat1f& values, int dimension)
{
  cv::Mat1f means;
  cv::reduce(values, means, dimension, cv::REDUCE_AVG);
  return {means.begin(), means.end()};
}

/** From where a profile first rises through a level to where it last falls through it, in its own steps. */
struct Span
{
  Span(const std::vector<float>& profile, float level)
  {
    const auto reaches = [level](float value) { return value >= level; };
    const auto crossing = [&](auto begin, auto end)
    {
      const auto found = std::find_if(begin, end, reaches);
      return static_cast<double>(found - begin) - (found == begin ? 0 : (*found - level) / (*found - *(found - 1)));
    };
    first = crossing(profile.begin(), profile.end());
    last = static_cast<double>(profile.size() - 1) - crossing(profile.rbegin(), profile.rend());
  }

  cv::Range Steps() const
  {
    return {cvRound(first), cvRound(last) + 1};
  }

  double first = 0;
  double last = 0;
};

/** Where the mean power of these rows is above a share of its upper quartile on the hull. */
Span LengthIn(const cv::Mat1f& rows, float share)
{
  const std::vector<float> profile = MeansAlong(rows, 0);
  const float top = *std::max_element(profile.begin(), profile.end());
  Span span(profile, top / 300);
  for (int round = 0; round < 2; ++round)
  {
    std::vector<float> onHull(profile.begin() + span.Steps().start, profile.begin() + span.Steps().end);
    span = Span(profile, std::max(Quantile(onHull, 0.75) * share, top / 100));
  }
  return span;
}

/** Where the median power of these columns is within 4 dB of its peak. A sidelobe crosses the hull at few of them. */
Span WidthIn(const cv::Mat1f& columns)
{
  std::vector<float> profile(columns.rows);
  for (int row = 0; row < columns.rows; ++row)
  {
    std::vector<float> powers(columns[row], columns[row] + columns.cols);
    profile[row] = Quantile(powers, 0.5);
  }
  // A hull that shows as a few scatterers has no median.
  if (*std::max_element(profile.begin(), profile.end()) <= 0)
  {
    profile = MeansAlong(columns, 1);
  }
  return {profile, *std::max_element(profile.begin(), profile.end()) * 0.4F};
}

} // namespace

Measurement MeasureHull(const Piece& piece, const Chip& chip, cv::Point2d spread, const ShipScene& scene)
{
  const Point size = scene.scale.pixel;
  const Shape& shape = piece.shape;
  const cv::Point2d axis = AxisOf(EchoesOf(piece, chip, size), shape, std::max(size.x, size.y));
  const double step = std::max(std::min(size.x, size.y) / 2, shape.length / 500);
  const cv::Mat1f upright = Upright(piece, chip, size, axis, step);
  // 10 dB; but clipping takes the top off a hull, and not off its wake.
  const float share = piece.white ? 0.3F : 0.1F;
  const Span across = WidthIn(upright.colRange(LengthIn(upright, share).Steps()));
  const Span along = LengthIn(upright.rowRange(across.Steps()), share);

  const cv::Point2d normal(-axis.y, axis.x);
  const auto extentOf = [&](cv::Point2d direction, cv::Point2d pixels)
  { return std::hypot(direction.x * pixels.x * size.x, direction.y * pixels.y * size.y); };
  // At -10 dB, a response of width w adds 1.1 w to an even hull, and 1.8 w to one that ends in points. Across, widths
  // add in squares.
  const double length =
      std::max((along.last - along.first) * step - 1.5 * extentOf(axis, spread), extentOf(axis, {1, 1}));
  const double blurred = (across.last - across.first) * step;
  const double blur = 1.15 * extentOf(normal, spread);
  const double width =
      std::max(std::sqrt(std::max(blurred * blurred - blur * blur, 0.0)), std::min(extentOf(normal, {1, 1}), length));
  const cv::Point2d centre = shape.centre + axis * step * (along.first + along.last + 1 - upright.cols) / 2 +
                             normal * step * (across.first + across.last + 1 - upright.rows) / 2;
  const Rect& rect = chip.rect;
  return BoxAround({static_cast<double>(rect.x) +
                        std::clamp<double>(centre.x / size.x, 0, static_cast<double>(rect.width - 1)) + 0.5,
                    static_cast<double>(rect.y) +
                        std::clamp<double>(centre.y / size.y, 0, static_cast<double>(rect.height - 1)) + 0.5},
                   {axis.x / size.x, axis.y / size.y}, length, width, scene.ground);
}

} // namespace otb::sar
