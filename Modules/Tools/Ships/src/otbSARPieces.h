// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARPieces_h
#define otbSARPieces_h

#include "otbSARChip.h"
#include "otbSARShape.h"

namespace otb::sar
{

/** Touching pixels that are brighter than the sea, around at least one seed. */
struct Glow
{
  cv::Rect bounds;
  /** The diagonal of the bounds, and the area over that, in units. */
  double length = 0;
  double width = 0;
  /** The upper quartile of the smoothed contrast, and the sum of the squares of the contrast itself. */
  float level = 0;
  double energy = 0;
  /** The smoothed contrast on the low stretches of its ridge: of a line, the level of the wall itself. */
  float base = 0;
  /** The length of its edge over that of its diagonal: 2 for a straight line, and far more for a crowd. */
  double winding = 0;
  bool touchesLand = false;
};

/** One hill of a glow, or several that belong together. */
struct Piece
{
  std::size_t glow = 0;
  /** All that drains to it; and of that, what is bright beside the piece itself. */
  std::vector<cv::Point> pixels;
  std::vector<cv::Point> core;
  /** It was cut out of a line or a patch that is far dimmer. */
  bool isOnClutter = false;
  /** It is what was left of such a line or patch, with no valley to the piece that was cut out. */
  bool isRest = false;
  /** It is one of several hulls side by side. */
  bool isAbreast = false;

  /** The pixels that lie near the core. The rest is far sidelobes, or bright sea. */
  std::vector<cv::Point> Body() const;

  /** Measures what follows, from the core. */
  void Describe(const Chip& chip, const ShipScale& scale);

  Shape shape;
  /** Convex, and in units. */
  std::vector<cv::Point2f> outline;
  /** Of the smoothed contrast; and of the contrast itself, its upper quartile and the sum of its squares. */
  float peak = 0;
  float level = 0;
  double energy = 0;
  /** As that of a glow, along the core. */
  float base = 0;
  /** Set in a picture: the contrast at which it is clipped there. */
  std::optional<float> white;
};

struct Segmentation
{
  std::vector<Glow> glows;
  std::vector<Piece> pieces;
};

/** The pixels of the glows around these seeds. */
cv::Mat1b GlowsAround(const Chip& chip, const cv::Mat1b& seeds);

/** Splits each glow where it has a valley that is 6 dB deep on both sides. */
Segmentation SplitGlows(const Chip& chip, const cv::Mat1b& glows, const ShipScale& scale);

/** Joins the pieces that look like one hull, or with `merge` those within so many pixels. The strongest comes first. */
void JoinPieces(const Chip& chip, const ShipScale& scale, std::optional<Index> merge, std::vector<Piece>& pieces);

/** Splits each piece that is several hulls side by side. */
void SplitAbreast(const Chip& chip, const ShipScale& scale, std::vector<Piece>& pieces);

} // namespace otb::sar

#endif
