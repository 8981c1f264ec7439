// SPDX-License-Identifier: Apache-2.0
#include "otbSARHull.h"

#include "otbSARQuantile.h"
#include "otbSARUpright.h"

namespace otb::sar
{
namespace
{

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

Measurement MeasureHull(const Piece& piece, const std::vector<cv::Point>& body, const Chip& chip, cv::Point2d spread,
                        const ShipScene& scene)
{
  const Point size = scene.scale.pixel;
  const Shape& shape = piece.shape;
  const Upright turned(piece, body, chip, size);
  const cv::Point2d axis = turned.axis;
  const double step = turned.step;
  const cv::Mat1f& upright = turned.power;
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
