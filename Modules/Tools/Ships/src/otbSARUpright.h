// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARUpright_h
#define otbSARUpright_h

#include "otbSARPieces.h"

namespace otb::sar
{

/** A piece, turned so that its keel runs along the rows. */
struct Upright
{
  /** `body` is the piece's. */
  Upright(const Piece& piece, const std::vector<cv::Point>& body, const Chip& chip, Point pixelSize);

  /** Takes the other axis for the keel. */
  void TurnAcross();

  /** The direction of the keel, and the side of a pixel of `power`, in units. */
  cv::Point2d axis;
  double step;
  /** Above that of the sea, which is 1. Its middle is the centre of the piece's shape. */
  cv::Mat1f power;
};

} // namespace otb::sar

#endif
